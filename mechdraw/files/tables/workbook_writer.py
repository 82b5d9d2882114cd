"""One of our CSV tables as an xlsx workbook, in which numbers are numbers and text is never a formula."""

import io
import re
from collections.abc import Iterator

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from mechdraw.base.errors import MechanismError
from mechdraw.base.progress import with_progress
from mechdraw.base.translation import tr
from mechdraw.files.tables.csv_files import unguarded

_Value = str | float | bool | None

_CELL = re.compile(r'((?:"[^"]*")+|[^",\n]*)([,\n])')
# As Python writes one. A name such as 007, or of more digits than a spreadsheet keeps, stays text.
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})|-?\d+\.\d+|-?\d(\.\d+)?e[-+]\d\d\d?")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MOST_ROWS, _MOST_COLUMNS = 1_048_576, 16_384
_NARROWEST, _WIDEST = 11, 60  # characters


def workbook(table: str) -> bytes:
    rows = list(_rows(table))
    if len(rows) > _MOST_ROWS or len(rows[0]) > _MOST_COLUMNS:
        raise MechanismError(tr("the table is too large for a workbook; write it as CSV"))
    book = Workbook(write_only=True)
    sheet = book.create_sheet("mechdraw")
    sheet.freeze_panes = "A2"
    for number, column in enumerate(zip(*rows[:200], strict=False), 1):
        longest = max((len(value) for value in column if isinstance(value, str)), default=0)
        sheet.column_dimensions[get_column_letter(number)].width = min(max(longest + 2, _NARROWEST), _WIDEST)

    def text_cell(words: str, is_heading: bool) -> Cell:
        cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("", words))
        cell.data_type = "s"  # or "=…" would be a formula, and "#N/A" an error
        if words.lstrip().startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # it stays text when it is edited, too
        if is_heading:
            cell.font = Font(name="Calibri", size=11, bold=True)
        return cell

    for row in with_progress(rows, len(rows)):
        sheet.append([text_cell(value, row is rows[0]) if isinstance(value, str) else value for value in row])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _rows(table: str) -> Iterator[list[_Value]]:
    """The csv module would not tell the quoted name "1.10" from a number."""
    row: list[_Value] = []
    for match in _CELL.finditer(table):
        row.append(_value(match[1]))
        if match[2] == "\n":
            yield row
            row = []


def _value(cell: str) -> _Value:
    if cell.startswith('"'):
        return unguarded(cell[1:-1].replace('""', '"')) or None
    if _NUMBER.fullmatch(cell):
        return float(cell)
    return {"true": True, "false": False}.get(cell.lower(), unguarded(cell) or None)
