"""A class's table as it stands in the window: headings, and a row of text for each student. It knows no widget."""

import csv
import io
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from mechdraw.base.errors import MechanismError
from mechdraw.base.quantities import typed
from mechdraw.base.translation import tr
from mechdraw.files.tables import csv_files
from mechdraw.files.tables.cells import is_numeric
from mechdraw.files.tables.csv_files import Cell, Table, csv_rows, trimmed, without_thousands_marks
from mechdraw.files.tables.headings import Heading, Lookup, heading_parts, read_heading
from mechdraw.files.tables.layout import Layout, is_naming

Place = tuple[int, int]  # a row and a column, from 0
HEADINGS = -1  # their row
MOST_STUDENTS = 2_000
MOST_COLUMNS = 100


class Grid(NamedTuple):
    """Never changed in place, for undo keeps it. Rows are as long as the headings; the last is not empty."""

    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...] = ()

    @classmethod
    def of(cls, headings: Sequence[str], rows: Iterable[Sequence[str]] = ()) -> "Grid":
        """Raises if it is too large."""
        lines = [tuple(headings), *map(tuple, rows)]
        while len(lines) > 1 and not any(lines[-1]):
            lines.pop()
        width = max(1, *map(len, lines))
        _check_size(len(lines) - 1, width)
        if any(len(cell) > csv_files.MAX_CELL for line in lines for cell in line):
            raise csv_files.long_cell()
        first, *others = (line + ("",) * (width - len(line)) for line in lines)
        return cls(first, tuple(others))

    @classmethod
    def laid_out(cls, layout: Layout) -> "Grid":
        """Without a file's title and totals, with its units in the headings, and with a row for each student."""
        columns = sorted([*layout.named, *layout.others])
        headings = [_heading(layout.headings.cells[n], layout.named.get(n)) for n in columns]
        overflow = len(layout.headings.cells)
        rows = [[*(line.cells[n] for n in columns), *filter(None, line.cells[overflow:])] for line in layout.lines]
        if columns[0] in layout.named and not any(map(is_naming, headings)):
            return cls.of([tr("Name"), *headings], (["", *row] for row in rows))
        return cls.of(headings, rows)

    @classmethod
    def listing(cls, table: Table) -> "Grid":
        """Of a table in which no heading names a quantity: a list of students, with or without headings."""
        first, *rows = (cells for _, cells in table)
        below = rows[0] if rows else []
        stands_over_numbers = any(is_numeric(b) and not is_numeric(a) for a, b in zip(first, below, strict=False))
        if stands_over_numbers or any(cell and is_naming(cell) for cell in first):
            return cls.of(first, rows)
        return cls.of([tr("Name")] * max(map(len, [first, *rows])), [first, *rows])

    def cell(self, row: int, column: int) -> str:
        if row == HEADINGS:
            return self.headings[column]
        return self.rows[row][column] if row < len(self.rows) else ""

    def is_filled(self, row: int) -> bool:
        return 0 <= row < len(self.rows) and any(self.rows[row])

    def named(self, lookup: Lookup) -> dict[int, Heading]:
        """The columns whose headings name a quantity. Beside "vB", "points for vB" does not."""
        found = {n: heading for n, text in enumerate(self.headings) if (heading := read_heading(text, lookup))}
        bare = {heading.name for heading in found.values() if not heading.is_described}
        return {n: heading for n, heading in found.items() if not (heading.is_described and heading.name in bare)}

    def with_cells(self, cells: Mapping[Place, str]) -> "Grid":
        """It grows to hold them."""
        filled = [place for place, text in cells.items() if text]
        height = max([len(self.rows), *(row + 1 for row, _ in filled)])
        width = max([len(self.headings), *(column + 1 for _, column in filled)])
        _check_size(height, width)
        lines = [[*line, *[""] * (width - len(line))] for line in (self.headings, *self.rows)]
        lines += [[""] * width for _ in range(height - len(self.rows))]
        for (row, column), text in cells.items():
            if row < height and column < width:
                lines[row + 1][column] = trimmed(text)
        return Grid.of(lines[0], lines[1:])

    def reheaded(self, rename: Callable[[str], str]) -> "Grid":
        return self._replace(headings=tuple(map(rename, self.headings)))

    def with_row(self, at: int) -> "Grid":
        return Grid.of(self.headings, [*self.rows[:at], (), *self.rows[at:]])

    def without_rows(self, rows: Collection[int]) -> "Grid":
        return Grid.of(self.headings, (row for n, row in enumerate(self.rows) if n not in rows))

    def with_column(self, heading: str, cell: str = "", at: int | None = None) -> "Grid":
        """Each student gets the `cell`."""
        at = len(self.headings) if at is None else at
        rows = ([*row[:at], cell if any(row) else "", *row[at:]] for row in self.rows)
        return Grid.of([*self.headings[:at], heading, *self.headings[at:]], rows)

    def without_columns(self, columns: Collection[int]) -> "Grid":
        lines = (self.headings, *self.rows)
        headings, *rows = ([cell for n, cell in enumerate(line) if n not in columns] for line in lines)
        return Grid.of(headings or [tr("Name")], rows)

    def table(self, decimal: str) -> Table:
        """As the commands would read it from a file. Its lines have the numbers that the rows show."""
        lines = [(number, list(row)) for number, row in enumerate((self.headings, *self.rows)) if any(row)]
        return without_thousands_marks(lines, ";" if decimal == "," else "\t")

    def csv(self, numeric: Collection[int]) -> str:
        """Only in the `numeric` columns is what looks like a number written as one."""
        rows = ([_saved(cell) if n in numeric else cell for n, cell in enumerate(row)] for row in self.rows)
        return csv_rows([self.headings, *rows])


def _check_size(rows: int, columns: int) -> None:
    if rows > MOST_STUDENTS or columns > MOST_COLUMNS:
        raise MechanismError(
            tr(
                "a table in this window may have {rows:,} students and {columns} columns at most",
                rows=MOST_STUDENTS,
                columns=MOST_COLUMNS,
            )
        )


def _heading(text: str, named: Heading | None) -> str:
    """As it was written, unless its unit stood in a row of its own."""
    if named is None or not named.unit:
        return text
    own = read_heading(text, lambda symbol: named.name if symbol.casefold() == named.name.casefold() else None)
    return text if own and own.unit == named.unit else f"{named.name} [{named.unit}]"


def _saved(cell: str) -> Cell:
    return typed(cell, ".") if cell else cell


def copied(rows: Iterable[Sequence[str]]) -> str:
    """As a spreadsheet puts cells on the clipboard."""
    text = io.StringIO()
    guarded = ([f"'{cell}" if _could_run(cell) else cell for cell in row] for row in rows)
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(guarded)
    return text.getvalue()


def _could_run(cell: str) -> bool:
    return cell.startswith(("=", "+", "-", "@")) and isinstance(typed(cell), str)


def has_own_headings(rows: list[list[str]]) -> bool:
    """Words over columns of numbers, such as "Student" and "Crank (mm)", though they name no quantity."""
    first, *others = rows
    is_over_numbers = any(is_numeric(cell) for row in others for cell in row[1:])
    is_marked = is_naming(first[0]) or any(heading_parts(cell)[1] for cell in first)
    return is_over_numbers and is_marked and not any(map(is_numeric, first))


def pasted(text: str) -> list[list[str]]:
    """The cells that a spreadsheet has put on the clipboard."""
    if len(text) > csv_files.MAX_CHARACTERS:
        raise csv_files.long_table()
    lines = io.StringIO(text.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "").rstrip("\n"))
    try:
        rows = [[csv_files.unguarded(cell) for cell in row] or [""] for row in csv.reader(lines, delimiter="\t")]
    except csv.Error:
        raise csv_files.long_cell() from None
    _check_size(len(rows), max(map(len, rows), default=0))
    return [list(row) for row in zip(*zip_longest(*rows, fillvalue=""), strict=True)]
