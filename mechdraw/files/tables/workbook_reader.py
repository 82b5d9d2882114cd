"""The sheets of an xlsx workbook, as the tables that CSV files of them would give, but with every digit."""

import copy
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import islice, product
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from mechdraw.base.errors import MechanismError
from mechdraw.base.progress import Cancelled, report_progress
from mechdraw.base.translation import tr
from mechdraw.base.unit_names import read_unit
from mechdraw.files.tables import csv_files
from mechdraw.files.tables.cells import is_numeric
from mechdraw.files.tables.csv_files import Table, check_size, line_name, trimmed
from mechdraw.files.tables.separators import Thousands
from mechdraw.model.threads import is_designation

MAX_UNPACKED = 20 * 2**20  # bytes, apart from pictures
_MOST_PARTS = 2_000
_MOST_PASSED = 5_000_000  # cells, the empty ones too
_LAST_ROW = 1_048_576
_MERGED = re.compile(rb"<(?:\w{1,20}:)?mergeCell\s+ref=[\"']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})")
_Place = tuple[int, int]  # a row and a column, from 1

# It warns of each feature of Excel's that it would lose on saving, and we never save what we read.
warnings.filterwarnings("ignore", module=r"openpyxl\.")


class _Number(str):
    """The text of a cell that holds a number, so that its point is surely a decimal one."""


@contextmanager
def _guarded() -> Iterator[None]:
    try:
        yield
    except (MechanismError, Cancelled):
        raise
    except Exception:  # zipfile, zlib, the XML parser and openpyxl each raise their own, and many built-in ones
        raise MechanismError(
            tr("the workbook is damaged; open it in a spreadsheet, and save it again as .xlsx or as CSV UTF-8")
        ) from None


class _Archive(zipfile.ZipFile):
    def check(self) -> None:
        names = self.namelist()
        if "content.xml" in names and "mimetype" in names:
            raise MechanismError(tr("this is an OpenDocument file, such as .ods; save it as .xlsx or as CSV UTF-8"))
        if "xl/workbook.xml" not in names:
            raise MechanismError(tr("this archive is no .xlsx workbook; save the table as .xlsx or as CSV UTF-8"))
        parts = self.infolist()
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
            raise zipfile.BadZipFile  # no spreadsheet packs it so, and other methods unpack without a bound
        if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts if not _is_picture(part)) > MAX_UNPACKED:
            raise _too_large()
        for part in parts:
            self._require_stated_size(part)

    def _require_stated_size(self, part: zipfile.ZipInfo) -> None:
        """A part that is read at once is unpacked whole, whatever size it states. In pieces, a lie shows in time."""
        probe = copy.copy(part)
        probe.file_size += 1
        with self.open(probe) as file:
            size = sum(map(len, iter(lambda: file.read(2**20), b"")))
        if size != part.file_size:
            raise zipfile.BadZipFile


def _is_picture(part: zipfile.ZipInfo) -> bool:
    """A picture hardly packs, so the limit on the file itself holds for it."""
    return part.filename.startswith("xl/media/") and part.file_size < 2 * part.compress_size


def _too_large() -> MechanismError:
    return MechanismError(
        tr(
            "the workbook is too large (it may unpack to {most} MB); copy the table into a new one",
            most=MAX_UNPACKED // 2**20,
        )
    )


class Workbook:
    def __init__(self, data: bytes) -> None:
        with _guarded():
            self._archive = _Archive(io.BytesIO(data))
            self._archive.check()
            self._values, self._formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only, keep_links=False)
                for only in (True, False)
            )
            # Programs that cannot calculate store 0 for each formula, and ask the spreadsheet to do it.
            settings = self._archive.read("xl/workbook.xml")
            self._is_uncalculated = re.search(rb'fullCalcOnLoad="(1|true)"', settings) is not None
            self.names = [sheet.title for sheet in self._values.worksheets]
            self.shown = [sheet.title for sheet in self._values.worksheets if sheet.sheet_state == "visible"]
            active = getattr(self._values.active, "title", None)
        self.likely_first = sorted(self.shown, key=lambda name: name != active)

    def table(self, name: str) -> Table:
        try:
            with _guarded():
                cells = self._cells(name)
                self._spread_merged(name, cells)
            return _table(cells)
        except MechanismError as error:
            raise error.within(tr('sheet "{name}"', name=name)) from None

    def _cells(self, name: str) -> dict[_Place, str]:
        cells: dict[_Place, str] = {}
        rows = width = passed = characters = 0
        both = zip(_rows(self._values[name]), _rows(self._formulas[name]), strict=True)
        for line, (values, formulas) in enumerate(both, 1):
            if not values:
                continue
            report_progress()
            if (passed := passed + len(values)) > _MOST_PASSED:
                raise _too_large()
            try:
                filled = self._filled(values, formulas)
                if filled:
                    rows, width = rows + 1, max(width, *filled)
                    check_size(rows, width)
            except MechanismError as error:
                raise error.within(line_name(line)) from None
            if (characters := characters + sum(map(len, filled.values()))) > csv_files.MAX_CHARACTERS:
                raise csv_files.long_table()
            cells |= {(line, column): text for column, text in filled.items()}
        return cells

    def _filled(self, values: tuple[Any, ...], formulas: tuple[Any, ...]) -> dict[int, str]:
        pairs = enumerate(zip(values, formulas, strict=True), 1)
        texts = {column: self._text(cell, source) for column, (cell, source) in pairs if source.value is not None}
        return {column: text for column, text in texts.items() if text}

    def _text(self, cell: Any, source: Any) -> str:
        value = cell.value
        has_no_value = (value is None and cell.data_type != "str") or (self._is_uncalculated and not value)
        if source.data_type == "f" and has_no_value:
            value = source.value if isinstance(source.value, str) else "=…"
        if value is None:
            return ""
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, int | float):
            return _Number(_number_text(value, cell.number_format or ""))
        if isinstance(value, datetime.datetime):
            return str(value).removesuffix(" 00:00:00")
        if len(str(value)) > csv_files.MAX_CELL:
            raise csv_files.long_cell()
        return trimmed(str(value))

    def _spread_merged(self, name: str, cells: dict[_Place, str]) -> None:
        """A value holds for all the cells that it is merged over. A title or a heading stays in its first one."""
        sheet: Any = self._values[name]  # a sheet that is read as a stream does not list its merged cells
        last_row, last_column = (max((place[n] for place in cells), default=0) for n in (0, 1))
        rows_of_values = {row for (row, _), text in cells.items() if isinstance(text, _Number)}
        spread = 0
        for area in _MERGED.findall(self._archive.read(sheet._worksheet_path)):
            left, top, right, bottom = (bound or 0 for bound in range_boundaries(area.decode()))
            text = cells.get((top, left), "")
            is_value = isinstance(text, _Number) or is_designation(text)
            if not text or not (is_value or top in rows_of_values):
                continue
            rows = range(top, min(bottom, last_row) + 1)
            columns = range(left, min(right if is_value or is_numeric(text) else left, last_column) + 1)
            spread += len(rows) * len(columns)
            if spread > csv_files.MAX_CELLS:
                raise _too_large()
            cells.update(dict.fromkeys(product(rows, columns), text))


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs state a wrong size, which would cut the table short
    return islice(sheet.iter_rows(), _LAST_ROW)


def _number_text(value: float, style: str) -> str:
    """With the percent sign or the unit that the cell's style shows after it."""
    is_percent, unit = _shown_after(style)
    if is_percent:
        return f"{100 * value:.15g}%"
    return f"{value:.15g} {unit}".strip()


@cache
def _shown_after(style: str) -> tuple[bool, str]:
    """Whether a style shows hundredths, and the unit in one such as 0.0 "cm"."""
    first, literal = style.partition(";")[0], r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]'
    words = "".join(quoted + escaped for quoted, escaped in re.findall(literal, first)).strip()
    bare = re.sub(literal, "", first)
    return "%" in bare, words if read_unit(words) else "°" * ("°" in bare)


def _table(cells: dict[_Place, str]) -> Table:
    lines = sorted({row for row, _ in cells})
    width = max((column for _, column in cells), default=0)
    check_size(len(lines), width)
    thousands = Thousands.among({text for text in cells.values() if not isinstance(text, _Number)}, "\t")
    table = []
    for line in lines:
        row = (cells.get((line, column), "") for column in range(1, width + 1))
        try:
            table.append((line, [str(text) if isinstance(text, _Number) else thousands.removed(text) for text in row]))
        except MechanismError as error:
            raise error.within(line_name(line)) from None
    return table
