"""A table that a person has laid out, once its headings, its units and its records are known."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from difflib import get_close_matches
from itertools import pairwise
from typing import NamedTuple

from mechdraw.base.quantities import typed
from mechdraw.base.translation import tr
from mechdraw.files.tables.cells import is_numeric
from mechdraw.files.tables.headings import Heading, heading_parts
from mechdraw.model.threads import is_designation

REMARKS = re.compile(r"(notes?|remarks?|comments?|pozn|poznámk[ay]|komentář|прим|примечани[ея]|комментари[йи])[.:]*")
_NAMING = re.compile(
    r"(\b(no|nr|number|id|č|číslo|osobní|poř|pořadí|pořadové|номер|п|variant[ay]?|var|варианта?|вар|zadání|name|jméno"
    r"|имя|фамилия|фио|studenta?|студента?|group|skupin[ay]|kruh|групп[аы]|date|datum|дата)\b|[№#./: ])+"
)
_MEASURE = re.compile(r"[-+−]?\d+([.,]\d+|([.,]\d+)? ?[^\W\d]\S*|([.,]\d+)? ?[°%])")  # 0.25 or 30 mm
AS_REMARK, AS_NAME = "(remark)", "(ID)"  # after any heading, they say that its column holds no quantity


def is_declared(heading: str) -> bool:
    return heading.endswith((AS_REMARK, AS_NAME))


def is_remark(heading: str) -> bool:
    return heading.endswith(AS_REMARK) or REMARKS.fullmatch(heading.casefold()) is not None


def is_naming(heading: str) -> bool:
    """Whether it stands over the names or the numbers of students or variants."""
    return heading.endswith(AS_NAME) or _NAMING.fullmatch(heading.casefold()) is not None


class Line(NamedTuple):
    """A row, or a column of a table that runs across."""

    place: str
    number: int
    cells: list[str]

    def joined(self, positions: Sequence[int]) -> str:
        return " ".join(self.cells[n] for n in positions if self.cells[n])

    def padded(self, width: int) -> "Line":
        return self._replace(cells=self.cells + [""] * (width - len(self.cells)))


class Record(NamedTuple):
    line: Line
    name: str
    fault: str


class Layout(NamedTuple):
    headings: Line
    named: dict[int, Heading]
    others: list[int]  # the positions that hold something, but are not a quantity's
    lines: list[Line]  # without units, totals and remarks; each at least as long as the headings
    across: bool
    notes: list[str]  # on the lines that were passed over

    def holds_numbers(self, n: int) -> bool:
        return any(is_numeric(line.cells[n]) for line in self.lines)

    def is_remark(self, n: int) -> bool:
        return is_remark(self.headings.cells[n])

    def is_naming(self, n: int) -> bool:
        return is_naming(self.headings.cells[n])

    def is_misspelt(self, n: int, known: Collection[str]) -> bool:
        """Whether a heading that names no quantity was meant to."""
        if not self.holds_numbers(n):
            return False
        words, unit = heading_parts(self.headings.cells[n])
        # A code page has no Greek letters, so they are saved as question marks.
        if unit or re.search(r"(^| )\?", words):
            return True
        return bool(get_close_matches(words.casefold(), [name.casefold() for name in known], cutoff=0.75))

    def looks_like_data(self, n: int) -> bool:
        """Whether cells hold more than names or a count."""
        cells = [line.cells[n] for line in self.lines if line.cells[n]]
        if all(cell.rstrip(".)").isdecimal() for cell in cells):
            numbers = [int(cell.rstrip(".)")) for cell in cells]
            return any(b - a != 1 for a, b in pairwise(numbers)) and min(numbers) > len(numbers)
        return any(is_designation(cell) or _MEASURE.fullmatch(cell) for cell in cells)

    def unused(self, labels: Sequence[int]) -> list[str]:
        """A note for each line and each position that holds something, but gives no quantity."""
        notes = list(self.notes)
        for n in self.others:
            is_aside = n == min(labels, default=None) or self.is_remark(n)
            if self.is_naming(n) or is_declared(self.headings.cells[n]) or (is_aside and not self.looks_like_data(n)):
                continue
            where = self._position_name(n)
            if n in labels:
                notes.append(tr("{where} is no parameter or result, so it is taken as part of the names", where=where))
            else:
                notes.append(tr("{where} is no parameter or result, so it is not used", where=where))
        return notes

    def _position_name(self, n: int) -> str:
        if heading := self.headings.cells[n]:
            return f'"{heading}"'
        return tr("the row with no heading") if self.across else tr("the column with no heading")

    def records(self, labels: Sequence[int], unnamed: Callable[[int, Line], str]) -> list[Record]:
        """Those that share a name are told apart by their places."""
        names = [line.joined(labels) for line in self.lines]
        faults = [self._overflow(line) for line in self.lines]
        if len(names) > 2 and all(names[:-1]) and not names[-1] and self._ends_with_summary():
            faults[-1] = tr("it has no name, and holds the sum or the mean of the others")
        names = [names[n] or unnamed(n + 1, line) for n, line in enumerate(self.lines)]
        counts = Counter(names)
        return [
            Record(line, name if counts[name] == 1 else f"{name} ({line.place})", fault)
            for line, name, fault in zip(self.lines, names, faults, strict=True)
        ]

    def _overflow(self, line: Line) -> str:
        headings, cells = self.headings.cells, line.cells
        end = max(n for n, heading in enumerate(headings, 1) if heading)
        is_split_number = len(cells) > end and cells[end].isdigit() and cells[end - 1].lstrip("-−").isdigit()
        if any(cells[len(headings) :]) or is_split_number:
            return tr("it has more cells than there are headings; a decimal comma needs quotes among commas")
        return ""

    def _ends_with_summary(self) -> bool:
        filled = [n for n in self.named if self.lines[-1].cells[n]]
        return all(_ends_with_sum_or_mean([line.cells[n] for line in self.lines]) for n in filled)


def _ends_with_sum_or_mean(cells: list[str]) -> bool:
    numbers = [value for value in map(typed, cells) if not isinstance(value, str)]
    if len(numbers) < len(cells):
        return False
    *others, last = numbers
    total = sum(others)
    return any(abs(summary - last) <= 1e-3 * abs(last) for summary in (total, total / len(others)))
