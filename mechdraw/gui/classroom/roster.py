"""Finds the same students in two tables, brings their cells together, and tells where their values differ."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from mechdraw.base.errors import MechanismError
from mechdraw.base.quantities import Quantity, shown, typed
from mechdraw.files.tables.cells import cell_quantity
from mechdraw.files.tables.headings import Lookup
from mechdraw.files.tables.layout import is_remark
from mechdraw.gui.classroom.grid import Grid
from mechdraw.gui.classroom.strays import stray_columns
from mechdraw.model.edits.parameters import with_parameters
from mechdraw.model.mechanism import Mechanism

Pairs = dict[int, int]  # rows of one table, each with the same student's in another


class Difference(NamedTuple):
    row: int
    name: str  # of the parameter
    on_sheet: str


def _name_columns(grid: Grid, lookup: Lookup) -> list[int]:
    """Those before the first quantity."""
    strays, end = stray_columns(grid, lookup), min(grid.named(lookup), default=len(grid.headings))
    return [n for n in range(end) if n not in strays and not is_remark(grid.headings[n])]


def _names(grid: Grid, columns: Sequence[int]) -> list[str]:
    """Their words may come in any order."""
    joined = (" ".join(row[n] for n in columns) for row in grid.rows)
    return [" ".join(sorted(words.replace(",", " ").casefold().split())) for words in joined]


def _by_names(ours: Sequence[str], theirs: Sequence[str]) -> Pairs:
    """Two students of one name are told apart only by standing in the same rows."""
    counts, rows = Counter(ours) | Counter(theirs), {name: row for row, name in enumerate(theirs)}
    pairs = {}
    for row, name in enumerate(ours):
        if name and counts[name] == 1 and name in rows:
            pairs[row] = rows[name]
        elif name and row < len(theirs) and theirs[row] == name:
            pairs[row] = row
    return pairs


def paired(grid: Grid, other: Grid, lookup: Lookup) -> Pairs:
    """By their whole names; or if that finds more, without a column such as the group, which one table lacks."""
    ours, theirs = _name_columns(grid, lookup), _name_columns(other, lookup)
    shared = {grid.headings[n].casefold() for n in ours} & {other.headings[n].casefold() for n in theirs}

    def short_names(table: Grid, columns: list[int]) -> list[str]:
        return _names(table, [n for n in columns if table.headings[n].casefold() in shared])

    whole = _by_names(_names(grid, ours), _names(other, theirs))
    return max(whole, _by_names(short_names(grid, ours), short_names(other, theirs)), key=len)


def joined(grid: Grid, other: Grid, columns: Sequence[int], pairs: Pairs, at: int | None = None) -> Grid:
    """With some columns of another table. A student who is not in that one gets empty cells."""
    at = len(grid.headings) if at is None else at

    def line(own: tuple[str, ...], source: tuple[str, ...] | None) -> list[str]:
        return [*own[:at], *(source[n] if source else "" for n in columns), *own[at:]]

    rows = (line(row, other.rows[pairs[n]] if n in pairs else None) for n, row in enumerate(grid.rows))
    return Grid.of(line(grid.headings, other.headings), rows)


def merged(m: Mechanism, students: Grid, old: Grid, answers: Collection[int], lookup: Lookup) -> tuple[Grid, int]:
    """The `students` with their answers and remarks from an `old` table; then those who are only there, and how many.

    No answer is dropped.
    """
    pairs = paired(students, old, lookup)
    for row in range(min(len(students.rows), len(old.rows))):
        is_left = row not in pairs and row not in pairs.values()
        if is_left and (values := _values(m, old, row, lookup)) and values == _values(m, students, row, lookup):
            pairs[row] = row  # only the name has changed
    names, named = _name_columns(old, lookup), old.named(lookup)
    others = (n for n, text in enumerate(old.headings) if n not in (*names, *named) and text not in students.headings)
    carried = sorted([*answers, *others])
    grid = joined(students, old, carried, pairs)
    left = [n for n, row in enumerate(old.rows) if n not in pairs.values() and any(row[k] for k in answers)]
    cells = {}
    for place, row in enumerate(left, len(grid.rows)):
        values = _values(m, old, row, lookup)
        for n, heading in students.named(lookup).items():
            value = shown(values.get(heading.name, m.parameters.get(heading.name, "")))
            bare = value.removesuffix(heading.unit).strip()
            cells[place, n] = value if isinstance(typed(bare), str) else bare
        cells[place, 0] = " ".join(old.rows[row][n] for n in names)
        cells |= {(place, n): old.rows[row][k] for n, k in enumerate(carried, len(students.headings))}
    return grid.with_cells(cells), len(left)


def _values(m: Mechanism, grid: Grid, row: int, lookup: Lookup) -> dict[str, Quantity]:
    """Of the parameters that have columns. A cell that cannot be read stays as it is."""
    values: dict[str, Quantity] = {}
    for n, heading in grid.named(lookup).items():
        if heading.name in m.parameters:
            cell = values[heading.name] = grid.cell(row, n)
            with suppress(MechanismError):
                values[heading.name] = cell and cell_quantity(cell, heading.unit, True)
    return values


def differences(m: Mechanism, grid: Grid, sheets: Grid, lookup: Lookup) -> Iterator[Difference]:
    """Where a student is marked with another value than their worksheet has. With no column, it is the drawing's."""
    for row, theirs in paired(grid, sheets, lookup).items():
        own, given = _values(m, grid, row, lookup), _values(m, sheets, theirs, lookup)
        for name, value in given.items():
            if value != "" and not _is_same(m, name, own.get(name, m.parameters[name]), value):
                yield Difference(row, name, shown(value))


def _is_same(m: Mechanism, name: str, one: Quantity, other: Quantity) -> bool:
    if one == other:
        return True
    try:
        a, b = (m.scope.value(with_parameters(m, {name: own}).parameters[name]).number for own in (one, other))
    except MechanismError:
        return False
    return math.isclose(a, b, rel_tol=1e-9)
