"""CSV tables, in and out."""

import csv
import io
import os
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.files.store import read_text
from mechdraw.files.tables.separators import Thousands, delimiter_of

Cell = str | float | None
Table = list[tuple[int, list[str]]]  # each row that is not empty, with its line number

MAX_CHARACTERS = 1_000_000
MAX_ROWS = 10_000
MAX_COLUMNS = 1_000
MAX_CELLS = 200_000
MAX_CELL = 2_000  # characters

_DECIMAL = re.compile(r"-?\d+\.\d+(e[-+]?\d+)?")
_INVISIBLE = re.compile("\x1b\\[[\\d;]*m|[\0-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_END = "\uffff"  # no character of any text; it stands after the last row, to show a quote that is left open


def csv_text(columns: Mapping[str, Sequence[float | None]]) -> str:
    """Numbers at full precision."""
    return csv_rows([list(columns), *zip(*columns.values(), strict=True)])


def csv_rows(rows: Iterable[Sequence[Cell]]) -> str:
    lines = (",".join(map(_written, row)) for row in rows)
    # A reader would pass over an empty line, so a lone empty cell is quoted.
    return "".join((line or '""') + "\n" for line in lines)


def _written(cell: Cell) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else str(cell)
    # An apostrophe keeps a spreadsheet from running a user's text as a formula.
    text = f"'{cell}" if re.match(r"\s*[-+=@]", cell) else cell
    # Quotes hold a cell together under any separator, and tell a name such as 1.10 from a number.
    if re.search('[,;"\t\r\n]', text) or _DECIMAL.fullmatch(text):
        return '"' + text.replace('"', '""') + '"'
    return text


def for_spreadsheet(table: str, decimal: str) -> str:
    """One of our tables as a file that Excel opens properly where numbers are written with this `decimal`."""

    def local(part: re.Match[str]) -> str:
        if part[0] == ",":
            return ";"
        return part[0].replace(".", ",") if _DECIMAL.fullmatch(part[0]) else part[0]

    if decimal == ",":
        table = re.sub(r'"[^"]*"|[^",\n]+|,', local, table)
    # Without the mark, Excel misreads anything but ASCII.
    return table if table.isascii() else "\ufeff" + table


def read_table(path: str | os.PathLike[str]) -> Table:
    """Cells may be parted by tabs, semicolons or commas. They come trimmed, and with no mark between thousands."""
    return parse_table(read_text(path), os.fspath(path))


def parse_table(text: str, name: str) -> Table:
    # A spreadsheet may save a million empty rows under a small table.
    text = text.rstrip(";,\t\n ")
    if len(text) > MAX_CHARACTERS:
        raise long_table().within(name)
    text = re.sub(r"(?m)^```\w*$", "", text)
    if declared := re.match(r'(?i)"?sep=([^"\n ])"?[;,\t]*(?=\n)', text):
        text = text[declared.end() :]
    delimiter = declared[1] if declared else delimiter_of(text)
    try:
        table = without_thousands_marks(_rows(text, delimiter), delimiter)
    except MechanismError as error:
        raise MechanismError(f"{name}, {error}") from None
    if not table:
        raise MechanismError(tr("the table is empty")).within(name)
    return table


def line_name(number: int) -> str:
    return tr("line {number}", number=number)


def _rows(text: str, delimiter: str) -> Table:
    reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=delimiter, skipinitialspace=True)
    table: Table = []
    line, width = 1, 0
    try:
        for row in reader:
            cells = _cells(row)
            if any(cells):
                table.append((line, cells))
                last_filled = next(n for n in reversed(range(len(cells))) if cells[n])
                width = max(width, last_filled + 1)
                check_size(len(table), width)
            line = reader.line_num + 1
    except csv.Error:
        raise long_cell().within(line_name(line)) from None
    except MechanismError as error:
        raise error.within(line_name(line)) from None
    return [(line, cells[:width]) for line, cells in table]


def _cells(row: list[str]) -> list[str]:
    if not any(row) or row == [_END]:
        return []
    if row[-1].endswith(f"\n{_END}"):
        raise MechanismError(tr('a quote (") is opened and never closed'))
    if any(row[MAX_COLUMNS:]):
        check_size(0, len(row))
    if max(map(len, row)) > MAX_CELL:
        raise long_cell()
    return [cell and trimmed(unguarded(cell)) for cell in row[:MAX_COLUMNS]]


def long_table() -> MechanismError:
    return MechanismError(tr("a table may have {most:,} characters at most", most=MAX_CHARACTERS))


def long_cell() -> MechanismError:
    return MechanismError(tr("a cell may have {most:,} characters at most", most=MAX_CELL))


def check_size(rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise MechanismError(tr("a table may have {most:,} columns at most", most=MAX_COLUMNS))
    if rows > MAX_ROWS:
        raise MechanismError(tr("a table may have {most:,} rows at most", most=MAX_ROWS))
    if rows * columns > MAX_CELLS:
        raise MechanismError(tr("a table may have {most:,} cells at most", most=MAX_CELLS))


def unguarded(cell: str) -> str:
    """Without the apostrophe that we write before what looks like a formula."""
    return cell[1:] if re.match(r"'\s*[-+=@]", cell) else cell


def trimmed(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).split())


def without_thousands_marks(table: Table, delimiter: str) -> Table:
    thousands = Thousands.among({cell for _, cells in table for cell in cells}, delimiter)
    plain: Table = []
    for line, cells in table:
        try:
            plain.append((line, list(map(thousands.removed, cells))))
        except MechanismError as error:
            raise error.within(line_name(line)) from None
    return plain
