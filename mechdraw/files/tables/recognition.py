"""Finds the headings, the units and the records in a table that a person has laid out."""

import re
from collections.abc import Callable, Collection, Iterator
from functools import cache
from itertools import pairwise, zip_longest
from typing import NamedTuple

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.base.unit_names import NO_UNIT, read_unit
from mechdraw.files.tables.cells import is_numeric
from mechdraw.files.tables.csv_files import MAX_COLUMNS, Table, line_name
from mechdraw.files.tables.headings import Heading, Lookup, marked_parts, read_heading
from mechdraw.files.tables.layout import REMARKS, Layout, Line, is_declared
from mechdraw.model.threads import is_designation

_Reader = Callable[[str], Heading | None]

_HEADING_DEPTH = 30  # rows or columns in which the headings are looked for
_SUMMARY = re.compile(
    r"((grand |sub)?totals?|sum|(class )?average|avg|mean|median|celkem|(celkový |mezi)?součet|suma|průměr|medián"
    r"|итого?|общий итог|всего|сумма|среднее( значение)?|медиана|σ|∑)[ .:]*"
    r"|(total|average|celkem|průměr|итого|всего|среднее) (for|of|za|по|за) .*"
)
_UNITS = re.compile(r"(units?|jednotk[ay]|rozměr|ед\. ?изм|единиц[аы]( измерения)?|размерность)[.:]*")


class _Merit(NamedTuple):
    """Of a line as the headings. An earlier field counts for more than any later one."""

    has_values: bool  # a title or a name may end like a heading, but has no number next to it
    exact_names: int
    names: int


class _Candidate(NamedTuple):
    lines: list[Line]
    start: int  # the line of the headings
    across: bool
    merit: _Merit


def lay_out(table: Table, lookup: Lookup, may_run_across: bool) -> Layout | None:
    """None if no heading names a quantity."""
    read = cache(lambda text: read_heading(text, lookup))
    best = max(_candidates(table, read, may_run_across), key=lambda own: own.merit, default=None)
    if best is None or not best.merit.names:
        return None
    lines, start = best.lines, best.start
    if best.across and start == len(lines) - 1:  # the names stand after their values
        lines, start = [lines[-1], *lines[:-1]], 0
    headings, width = lines[start], len(lines[start].cells)
    before = [line.padded(width) for line in lines[:start]]
    after = [line.padded(width) for line in lines[start + 1 :]]

    named = _named(headings, read)
    records, asides = _without_asides(after, headings, named)
    for line in _unit_lines(before[-1:], records, named, width):
        named = {n: _with_unit(heading, line, n) for n, heading in named.items()}
        records = [own for own in records if own is not line]
    others = [n for n in range(width) if n not in named and _holds_something(records, n)]
    layout = Layout(headings, named, others, records, best.across, [*_data_before(before, read), *asides])
    _refuse_unknown_units(layout, read)
    _refuse_repeated_names(layout)
    return layout


def _candidates(table: Table, read: _Reader, may_run_across: bool) -> Iterator[_Candidate]:
    rows = [Line(line_name(number), number, cells) for number, cells in table]
    for start in range(min(len(rows), _HEADING_DEPTH)):
        yield _Candidate(rows, start, False, _merit(rows, start, read))
    if may_run_across:
        columns = _columns(table)
        for start in range(min(len(columns), _HEADING_DEPTH)):
            yield _Candidate(columns, start, True, _merit(columns, start, read))


def _columns(table: Table) -> list[Line]:
    columns = enumerate(zip_longest(*(cells for _, cells in table), fillvalue=""), 1)
    return [Line(tr("column {letters}", letters=_letters(n)), n, list(cells)) for n, cells in columns if any(cells)]


def _letters(number: int) -> str:
    """A spreadsheet's name for a column: A to Z, then AA."""
    letters = ""
    while number:
        number, last = divmod(number - 1, 26)
        letters = chr(ord("A") + last) + letters
    return letters


def _merit(lines: list[Line], start: int, read: _Reader) -> _Merit:
    line, *following = lines[start : start + 4]
    named = {n: heading for n, cell in enumerate(line.cells[:MAX_COLUMNS]) if (heading := read(cell))}
    has_values = any(_is_value(_first_after_units(following, n)) for n in named)
    exact_names = {heading.name for heading in named.values() if heading.is_exact}
    return _Merit(has_values, len(exact_names), len({heading.name for heading in named.values()}))


def _first_after_units(lines: list[Line], n: int) -> str:
    cells = (line.cells[n] for line in lines if n < len(line.cells))
    return next((cell for cell in cells if is_numeric(cell) or not _is_unit(cell)), "")


def _named(headings: Line, read: _Reader) -> dict[int, Heading]:
    """Beside "v61", "points for v61" is something else."""
    found = {n: heading for n, cell in enumerate(headings.cells) if (heading := read(cell))}
    bare = _bare_names(found.values())
    return {n: heading for n, heading in found.items() if not (heading.is_described and heading.name in bare)}


def _bare_names(headings: Collection[Heading]) -> set[str]:
    return {heading.name for heading in headings if not heading.is_described}


def _holds_something(records: list[Line], n: int) -> bool:
    return any(line.cells[n].strip("-–—") for line in records)


def _refuse_unknown_units(layout: Layout, read: _Reader) -> None:
    """A heading that would name a quantity, were it not for what stands in the place of its unit."""
    bare = _bare_names(layout.named.values())
    for n in layout.others:
        heading = layout.headings.cells[n]
        words, written = marked_parts(heading)
        meant = read(words) if written and not is_declared(heading) else None
        if meant and meant.name not in bare and layout.holds_numbers(n):
            message = tr('in the heading "{heading}", "{unit}" is not a unit', heading=heading, unit=written)
            raise MechanismError(message, quoted=heading).within(layout.headings.place)


def _refuse_repeated_names(layout: Layout) -> None:
    seen: dict[str, str] = {}
    for n, (name, *_) in layout.named.items():
        text = layout.headings.cells[n]
        if name in seen:
            message = tr(
                'the headings "{one}" and "{other}" both stand for {name}', one=seen[name], other=text, name=name
            )
            raise MechanismError(message, quoted=text).within(layout.headings.place)
        seen[name] = text


def _is_value(cell: str) -> bool:
    return is_numeric(cell) or is_designation(cell)


def _is_unit(cell: str) -> bool:
    return read_unit(cell) is not None


def _label(line: Line, named: Collection[int]) -> str:
    return next((cell for n, cell in enumerate(line.cells) if cell and n not in named), "").casefold()


def _data_before(lines: list[Line], read: _Reader) -> Iterator[str]:
    """A title may stand before the headings. A value there, as in "f; 0.2" or "f = 0.2", would be lost."""
    for line in lines:
        parts = [part.strip() for cell in line.cells for part in re.split("[=:]", cell)]
        cells = [part for part in parts if part]
        stated = any(read(name) and _is_value(then) for name, then in pairwise(cells))
        if stated or sum(map(is_numeric, cells)) > 1:
            yield tr("{place} stands before the headings, so its values are not used", place=line.place)


def _without_asides(lines: list[Line], headings: Line, named: Collection[int]) -> tuple[list[Line], list[str]]:
    """Without totals, lines of remarks, and the headings over again; and a note on each that held numbers."""
    kept: list[Line] = []
    notes = []
    for line in lines:
        leading = line.cells[: max(named) + 1]
        label = _label(line, named)
        words = " ".join(cell for cell in leading if cell and not is_numeric(cell) and cell[0] != "#") or label
        are_numbers = [is_numeric(line.cells[n]) for n in named]
        # "Mean" between "least" and "greatest" sums up nothing, and Jan Suma has a first name.
        if _SUMMARY.fullmatch(words.casefold()) and (len(kept) > 1 or line is lines[-1]):
            notes.append(
                tr(
                    '{place}, "{words}", is taken to sum up the others, and is passed over',
                    place=line.place,
                    words=words,
                )
            )
        elif REMARKS.fullmatch(label) and not all(are_numbers):
            if any(are_numbers):
                notes.append(tr("{place} is taken for remarks, and is passed over", place=line.place))
        elif any(line.cells[n] != headings.cells[n] for n in named):
            kept.append(line)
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

    def has_only_units(line: Line) -> bool:
        cells = [line.cells[n] for n in named]
        return all(map(_is_unit, cells)) and any(map(read_unit, cells))

    for line in records[1:-1]:
        if gives_units(line):
            message = tr("units stand among the values; put them in or next to the headings")
            raise MechanismError(message).within(line.place)
    first_and_last = [records[0], records[-1]] if len(records) > 1 else records
    return [*filter(has_only_units, before), *filter(gives_units, first_and_last)]


def _with_unit(heading: Heading, line: Line, n: int) -> Heading:
    unit = read_unit(line.cells[n])
    if unit is None:
        message = tr('"{cell}", for {name}, is not a unit', cell=line.cells[n], name=heading.name)
        raise MechanismError(message).within(line.place)
    if unit and heading.unit not in ("", unit):
        message = tr("{name} has two units, {one} and {other}", name=heading.name, one=heading.unit, other=unit)
        raise MechanismError(message).within(line.place)
    return heading._replace(unit=unit or heading.unit)
