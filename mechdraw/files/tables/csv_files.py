"""CSV tables, in and out."""

import csv
import io
import os
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from mechdraw.base.errors import MechanismError
from mechdraw.files.store import read_text
from mechdraw.files.tables.headings import heading_parts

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


def csv_rows(rows: Iterable[Sequence[str | float | None]]) -> str:
    return "".join((",".join(map(_written, row)) or '""') + "\n" for row in rows)


def _written(cell: str | float | None) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else str(cell)
    # An apostrophe keeps a spreadsheet from running a user's text as a formula.
    text = f"'{cell}" if re.match(r"\s*[-+=@]", cell) else cell
    # Quotes hold a cell together under any separator, and tell a name such as 1.10 from a number.
    return '"' + text.replace('"', '""') + '"' if re.search('[,;"\t\r\n]', text) or _DECIMAL.fullmatch(text) else text


def for_spreadsheet(table: str, decimal: str) -> str:
    """One of our tables as a file that Excel opens properly where numbers are written with this `decimal`."""

    def local(part: re.Match[str]) -> str:
        return ";" if part[0] == "," else part[0].replace(".", ",") if _DECIMAL.fullmatch(part[0]) else part[0]

    if decimal == ",":
        table = re.sub(r'"[^"]*"|[^",\n]+|,', local, table)
    # Without the mark, Excel misreads anything but ASCII.
    return table if table.isascii() else "\ufeff" + table


def read_table(path: str | os.PathLike[str]) -> Table:
    """Cells may be parted by tabs, semicolons or commas. They come trimmed, and with no mark between thousands."""
    # A spreadsheet may save a million empty rows under a small table.
    name, text = os.fspath(path), read_text(path).rstrip(";,\t\n ")
    if len(text) > MAX_CHARACTERS:
        raise MechanismError(f"{name}: a table may have {MAX_CHARACTERS:,} characters at most")
    text = re.sub(r"(?m)^```\w*$", "", text)
    if declared := re.match(r'(?i)"?sep=([^"\n ])"?[;,\t]*(?=\n)', text):
        text = text[declared.end() :]
    delimiter = declared[1] if declared else _delimiter(text)
    try:
        table = _ungrouped(_rows(text, delimiter), delimiter)
    except MechanismError as error:
        raise MechanismError(f"{name}, {error}") from None
    if not table:
        raise MechanismError(f"{name}: the table is empty")
    return table


def _delimiter(text: str) -> str:
    lines = [line for line in re.sub(r'"[^"]*"', "x", text[:100_000]).split("\n") if line.strip(";,\t ")]
    # A title has no separator, or only the commas of prose.
    body = [line for line in lines if re.search(r"\t|;|,(?! [^\W\d])", line.strip(" "))]
    if 2 * sum(bool(re.search(r"[^;,]\t|^\t", line.rstrip())) for line in body) > len(body):
        return "\t"
    # Commas come last: where there are semicolons throughout, commas are decimal.
    if 2 * sum(";" in line for line in body) > len(body):
        # But a pole, "13.2; 22.9", stands unquoted among commas, under headings that have no semicolon.
        first = next(n for n, line in enumerate(lines) if ";" in line)
        is_inside = first and re.match(r"[^;]*, ?[-−(]*\d", lines[first])
        return "," if is_inside and len({line.count(",") for line in lines[first - 1 :]}) == 1 else ";"
    if not any("," in line for line in body):
        return next((mark for mark in "\t;" if any(mark in line for line in body)), ",")
    # A single column, with decimal commas.
    first = next((n for n, line in enumerate(lines) if re.match(r" *[-−]?\d", line)), 0)
    heading = heading_parts(lines[first - 1][:MAX_CELL].strip())[0] if first else ","
    return ";" if "," not in heading and all(re.fullmatch(r"[^,]*(,\d[^,]*)?", s) for s in lines[first:]) else ","


def _rows(text: str, delimiter: str) -> Table:
    reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=delimiter, skipinitialspace=True)
    table: Table = []
    line, width = 1, 0
    try:
        for row in reader:
            if row and row[-1].endswith(f"\n{_END}"):
                raise MechanismError('a quote (") is opened and never closed')
            if any(row) and row != [_END]:
                if any(row[MAX_COLUMNS:]):
                    raise MechanismError(f"a table may have {MAX_COLUMNS:,} columns at most")
                if max(map(len, row)) > MAX_CELL:
                    raise csv.Error
                cells = [cell and _trimmed(cell) for cell in row[:MAX_COLUMNS]]
                if any(cells):
                    table.append((line, cells))
                    width = max(width, next(n for n in range(len(cells), 0, -1) if cells[n - 1]))
                if len(table) > MAX_ROWS:
                    raise MechanismError(f"a table may have {MAX_ROWS:,} rows at most")
                if len(table) * width > MAX_CELLS:
                    raise MechanismError(f"a table may have {MAX_CELLS:,} cells at most")
            line = reader.line_num + 1
    except csv.Error:
        raise MechanismError(f"line {line}: a cell may have {MAX_CELL:,} characters at most") from None
    except MechanismError as error:
        raise MechanismError(f"line {line}: {error}") from None
    return [(line, cells[:width]) for line, cells in table]


def _trimmed(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).split())


def _ungrouped(table: Table, delimiter: str) -> Table:
    """Whether 3,000 is three or three thousand is told from the other numbers, or else refused."""
    texts = {cell for _, cells in table for cell in cells if "," in cell or "." in cell}

    def having(number: str) -> set[str]:
        return set(filter(re.compile(rf"[-+−–]?(?:{number})(?![\d.,])").match, texts))

    by_commas = having(r"[1-9]\d{0,2}(?:(?:,\d{3})+\.\d+|(?:,\d{3}){2,})")
    by_points = having(r"[1-9]\d{0,2}(?:\.\d{3})+,\d+")
    open_commas, open_points = having(r"[1-9]\d{0,2},\d{3}(?![eE])"), having(r"[1-9]\d{0,2}\.\d{3}(?![eE])")
    commas, points = having(r"[\d ]+,\d+") - open_commas | by_points, having(r"[\d ]+\.\d+") - open_points | by_commas
    if by_commas and not commas:
        by_commas, open_commas = by_commas | open_commas, set()
    elif (commas or not points) if delimiter == ";" else (commas and not points):
        commas, open_commas = commas | open_commas, set()
    for line, cells in table:
        for cell in cells:
            if cell in open_commas:
                raise MechanismError(
                    f'line {line}: the comma in "{cell}" may part thousands or decimals; write a decimal point, and '
                    "no thousands separator"
                )
            if commas and cell in open_points:
                raise MechanismError(
                    f'line {line}: the table has decimal commas, so the point in "{cell}" may part thousands; write '
                    "the number without it, or with a decimal comma"
                )
    plain = {cell: re.sub(r"(?<=\d),(?=\d{3})", "", cell) for cell in by_commas}
    plain |= {cell: re.sub(r"(?<=\d)\.(?=\d{3})", "", cell) for cell in by_points}
    return [(line, [plain.get(cell, cell) for cell in cells]) for line, cells in table]
