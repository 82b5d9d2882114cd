"""Finds the headings, the units and the records in a table that a person has laid out."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from difflib import get_close_matches
from functools import cache
from itertools import pairwise, zip_longest
from typing import NamedTuple

from mechdraw.base.errors import MechanismError
from mechdraw.base.quantities import typed
from mechdraw.base.unit_names import NO_UNIT, read_unit
from mechdraw.files.tables.cells import is_numeric
from mechdraw.files.tables.csv_files import MAX_COLUMNS, Table
from mechdraw.files.tables.headings import heading_parts, marked_parts
from mechdraw.model.threads import is_designation

Lookup = Callable[[str], str | None]  # the name of the quantity that a symbol stands for

_HEADING_DEPTH = 30  # rows or columns in which the headings are looked for
_GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "θ": "theta", "φ": "phi", "ψ": "psi", "ω": "omega"}
_SPELT = str.maketrans({**_GREEK, **{letter.upper(): name for letter, name in _GREEK.items()}})
_LATIN = str.maketrans("аеорсухАВЕКМНОРСТХ", "aeopcyxABEKMHOPCTX")  # Cyrillic letters that look the same
_SUMMARY = re.compile(
    r"((grand |sub)?totals?|sum|(class )?average|avg|mean|median|celkem|(celkový |mezi)?součet|suma|průměr|medián"
    r"|итого?|общий итог|всего|сумма|среднее( значение)?|медиана|σ|∑)[ .:]*"
    r"|(total|average|celkem|průměr|итого|всего|среднее) (for|of|za|по|за) .*"
)
_REMARKS = re.compile(r"(notes?|remarks?|comments?|pozn|poznámk[ay]|komentář|прим|примечани[ея]|комментари[йи])[.:]*")
_NAMING = re.compile(
    r"(\b(no|nr|number|id|č|číslo|osobní|poř|pořadí|pořadové|номер|п|variant[ay]?|var|варианта?|вар|zadání|name|jméno"
    r"|имя|фамилия|фио|studenta?|студента?|group|skupin[ay]|kruh|групп[аы]|date|datum|дата)\b|[№#./: ])+"
)
_MEASURE = re.compile(r"[-+−]?\d+([.,]\d+|([.,]\d+)? ?[^\W\d]\S*|([.,]\d+)? ?[°%])")  # 0.25 or 30 mm
_UNITS = re.compile(r"(units?|jednotk[ay]|rozměr|ед\. ?изм|единиц[аы]( измерения)?|размерность)[.:]*")


class Line(NamedTuple):
    """A row, or a column of a table that runs across."""

    place: str
    number: int
    cells: list[str]


class Heading(NamedTuple):
    name: str
    unit: str
    is_exact: bool = True  # in letter case and alphabet
    is_described: bool = False  # has words before its symbol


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
        return _REMARKS.fullmatch(self.headings.cells[n].casefold()) is not None

    def is_naming(self, n: int) -> bool:
        return _NAMING.fullmatch(self.headings.cells[n].casefold()) is not None

    def is_misspelt(self, n: int, known: Collection[str]) -> bool:
        """Whether a heading that names no quantity was meant to."""
        words, unit = heading_parts(self.headings.cells[n])
        # A code page has no Greek letters, so they are saved as question marks.
        if not self.holds_numbers(n) or re.search(r"(^| )\?", words):
            return self.holds_numbers(n)
        return bool(unit or get_close_matches(words.casefold(), [name.casefold() for name in known], cutoff=0.75))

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
            heading = self.headings.cells[n]
            is_data, is_first = self.looks_like_data(n), n == min(labels, default=None)
            if self.is_naming(n) or (not is_data and (is_first or self.is_remark(n))):
                continue
            where = f'"{heading}"' if heading else f"the {'row' if self.across else 'column'} with no heading"
            fate = "taken as part of the names" if n in labels else "not used"
            notes.append(f"{where} is no parameter or result, so it is {fate}")
        return notes

    def records(self, labels: Sequence[int], unnamed: Callable[[int, Line], str]) -> list[Record]:
        """Those that share a name are told apart by their places."""
        names = [" ".join(filter(None, (line.cells[n] for n in labels))) for line in self.lines]
        faults = [self._overflow(line) for line in self.lines]
        if len(names) > 2 and all(names[:-1]) and not names[-1] and self._ends_with_summary():
            faults[-1] = "it has no name, and holds the sum or the mean of the others"
        names = [name or unnamed(n, line) for n, (name, line) in enumerate(zip(names, self.lines, strict=True), 1)]
        counts = Counter(names)
        return [
            Record(line, name if counts[name] == 1 else f"{name} ({line.place})", fault)
            for line, name, fault in zip(self.lines, names, faults, strict=True)
        ]

    def _overflow(self, line: Line) -> str:
        headings, cells = self.headings.cells, line.cells
        end = max(n for n, heading in enumerate(headings, 1) if heading)
        is_split = len(cells) > end and cells[end].isdigit() and cells[end - 1].lstrip("-−").isdigit()
        if any(cells[len(headings) :]) or is_split:
            return "it has more cells than there are headings; a decimal comma needs quotes among commas"
        return ""

    def _ends_with_summary(self) -> bool:
        def sums_up(cells: list[str]) -> bool:
            numbers = [value for value in map(typed, cells) if not isinstance(value, str)]
            if len(numbers) < len(cells):
                return False
            *others, last = numbers
            return any(abs(sum(others) / count - last) <= 1e-3 * abs(last) for count in (1, len(others)))

        return all(sums_up([line.cells[n] for line in self.lines]) for n in self.named if self.lines[-1].cells[n])


def by_name(known: Collection[str]) -> Lookup:
    """In any letter case, unless that leaves a choice."""
    counts = Counter(name.casefold() for name in known)
    folded = {name.casefold(): name for name in known if counts[name.casefold()] == 1}
    return lambda symbol: symbol if symbol in known else folded.get(symbol.casefold())


def _heading(text: str, lookup: Lookup) -> Heading | None:
    """The quantity under a heading such as "Q [N]" or "Вес Q , Н", whose last word is the symbol."""
    if not text or len(text) > 200 or is_numeric(text):
        return None
    readings = [(text.rstrip(": "), ""), heading_parts(text)]
    for is_described in (False, True):
        # In "a m" the m is a unit, if there is an a; in "mass m" it is the symbol.
        for words, unit in reversed(readings) if is_described else readings:
            symbol = words.rpartition(" ")[2] if is_described else words
            spelt = unicodedata.normalize("NFKC", symbol).translate(_SPELT)
            for spelling in (symbol, spelt, spelt.replace("_", ""), spelt.translate(_LATIN)):
                name = lookup(spelling)
                is_exact = name in (symbol, spelt)
                # "Group A" is not the length a.
                if name and (is_exact or unit or not is_described or len(name) > 1 or text.isupper()):
                    return Heading(name, unit, is_exact, is_described)
    return None


def _letters(number: int) -> str:
    return _letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""


def lay_out(table: Table, lookup: Lookup, may_run_across: bool) -> Layout | None:
    """None if no heading names a quantity."""
    read = cache(lambda text: _heading(text, lookup))
    ways = [[Line(f"line {number}", number, cells) for number, cells in table]]
    if may_run_across:
        columns = enumerate(zip_longest(*(cells for _, cells in table), fillvalue=""), 1)
        ways.append([Line(f"column {_letters(n)}", n, list(cells)) for n, cells in columns if any(cells)])

    def merit(choice: tuple[int, int]) -> tuple[bool, int, int]:
        """A title or a name may end like a heading, but has no number next to it."""
        line, *following = ways[choice[0]][choice[1] : choice[1] + 4]
        named = {n: heading for n, cell in enumerate(line.cells[:MAX_COLUMNS]) if (heading := read(cell))}
        under = (
            (c for own in following for c in own.cells[n : n + 1] if is_numeric(c) or not _is_unit(c)) for n in named
        )
        has_values = any(_is_value(next(cells, "")) for cells in under)
        return has_values, len({h.name for h in named.values() if h.is_exact}), len({h.name for h in named.values()})

    choices = [(way, n) for way, lines in enumerate(ways) for n in range(min(len(lines), _HEADING_DEPTH))]
    if not choices or not merit(best := max(choices, key=merit))[2]:
        return None
    way, start = best
    if way and start == len(ways[way]) - 1:  # the names stand after their values
        ways[way].insert(0, ways[way].pop())
        start = 0
    headings = ways[way][start]
    found = {n: heading for n, cell in enumerate(headings.cells) if (heading := read(cell))}
    # Beside "v61", "points for v61" is something else.
    plain = {heading.name for heading in found.values() if not heading.is_described}
    named = {n: h for n, h in found.items() if not (h.is_described and h.name in plain)}
    lines = [line._replace(cells=line.cells + [""] * (len(headings.cells) - len(line.cells))) for line in ways[way]]
    records, notes = _without_asides(lines[start + 1 :], headings, named)
    notes = [*_data_before(lines[:start], read), *notes]
    for line in _unit_lines(lines[start - 1 : start] if start else [], records, named, len(headings.cells)):
        named = {n: _with_unit(heading, line, n) for n, heading in named.items()}
        records = [own for own in records if own is not line]
    others = [n for n in range(len(headings.cells)) if n not in named and any(r.cells[n].strip("-–—") for r in records)]
    for n in others:
        words, written = marked_parts(headings.cells[n])
        if (
            written
            and (meant := read(words))
            and meant.name not in plain
            and any(is_numeric(r.cells[n]) for r in records)
        ):
            raise MechanismError(f'{headings.place}: in the heading "{headings.cells[n]}", "{written}" is not a unit')
    seen: dict[str, int] = {}
    for n, heading in named.items():
        if (first := seen.setdefault(heading.name, n)) != n:
            both = f'"{headings.cells[first]}" and "{headings.cells[n]}"'
            raise MechanismError(f"{headings.place}: the headings {both} both stand for {heading.name}")
    return Layout(headings, named, others, records, bool(way), notes)


def _is_value(cell: str) -> bool:
    return is_numeric(cell) or is_designation(cell)


def _is_unit(cell: str) -> bool:
    return read_unit(cell) is not None


def _label(line: Line, named: Collection[int]) -> str:
    return next((cell for n, cell in enumerate(line.cells) if cell and n not in named), "").casefold()


def _data_before(lines: list[Line], read: Callable[[str], Heading | None]) -> Iterator[str]:
    """A title may stand before the headings. A value there, as in "f; 0.2" or "f = 0.2", would be lost."""
    for line in lines:
        cells = [part.strip() for cell in line.cells for part in re.split("[=:]", cell) if part.strip()]
        stated = any(read(name) and _is_value(then) for name, then in pairwise(cells))
        if stated or sum(map(is_numeric, cells)) > 1:
            yield f"{line.place} stands before the headings, so its values are not used"


def _without_asides(lines: list[Line], headings: Line, named: Collection[int]) -> tuple[list[Line], list[str]]:
    """Without totals, lines of remarks, and the headings over again; and a note on each that held numbers."""
    kept: list[Line] = []
    notes = []
    for line in lines:
        words = " ".join(c for c in line.cells[: max(named) + 1] if c and not is_numeric(c) and c[0] != "#")
        label = _label(line, named)
        # "Mean" between "least" and "greatest" sums up nothing, and Jan Suma has a first name.
        is_summary = _SUMMARY.fullmatch(words.casefold() or label) and (len(kept) > 1 or line is lines[-1])
        is_remark = _REMARKS.fullmatch(label) and not all(is_numeric(line.cells[n]) for n in named)
        if not (is_summary or is_remark or all(line.cells[n] == headings.cells[n] for n in named)):
            kept.append(line)
        elif is_summary:
            notes.append(f'{line.place}, "{words or label}", is taken to sum up the others, and is passed over')
        elif is_remark and any(is_numeric(line.cells[n]) for n in named):
            notes.append(f"{line.place} is taken for remarks, and is passed over")
    return kept, notes


def _unit_lines(before: list[Line], records: list[Line], named: Collection[int], width: int) -> list[Line]:
    """Units stand next to the headings, or after the last record."""

    def gives_units(line: Line) -> bool:
        cells = [line.cells[n] for n in named]
        if any(_is_value(cell) and not _is_unit(cell) for cell in cells) or set(cells) <= {"", "1"}:
            return False
        if any(read_unit(cell) or re.fullmatch(r"\[[^\d]*\]", cell) for cell in cells):
            return True
        # Dashes beside a name are a student's missing answers.
        label = _label(line, named)
        return bool(_UNITS.fullmatch(label)) or (line is records[0] and width > len(named) and label in NO_UNIT)

    for line in records[1:-1]:
        if gives_units(line):
            raise MechanismError(f"{line.place}: units stand among the values; put them in or next to the headings")
    above = [line for line in before if all(_is_unit(line.cells[n]) for n in named)]
    above = [line for line in above if any(read_unit(line.cells[n]) for n in named)]
    return above + [line for line in records[:1] + records[1:][-1:] if gives_units(line)]


def _with_unit(heading: Heading, line: Line, n: int) -> Heading:
    unit = read_unit(line.cells[n])
    if unit is None:
        raise MechanismError(f'{line.place}: "{line.cells[n]}", for {heading.name}, is not a unit')
    if unit and heading.unit not in ("", unit):
        raise MechanismError(f"{line.place}: {heading.name} has two units, {heading.unit} and {unit}")
    return heading._replace(unit=unit or heading.unit)
