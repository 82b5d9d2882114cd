"""A grid for Qt's table, with its history and with what has been found about its cells."""

from collections.abc import Callable, Mapping
from enum import StrEnum
from html import escape
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor

from mechdraw.base.errors import MechanismError
from mechdraw.gui import theme
from mechdraw.gui.classroom.grid import HEADINGS, MOST_STUDENTS, Grid, Place

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_LEAST_ROWS = 12  # on show, so that there is plainly room to type
_UNDOS = 200


class Tone(StrEnum):
    """The values name colours of the theme."""

    RIGHT = "pole"
    WRONG = "error"
    FAULT = "warning"


SIGNS = {Tone.RIGHT: "✓", Tone.WRONG: "✗", Tone.FAULT: "⚠"}


class Finding(NamedTuple):
    tone: Tone
    words: str


class GridModel(QAbstractTableModel):
    """There is always an empty row at the end, in which to type another student."""

    changed = Signal()
    refused = Signal(object)  # a MechanismError

    def __init__(self, parent: QObject, grid: Grid, defaults: Callable[[Grid], Mapping[int, str]]) -> None:
        """`defaults` gives what a new student's row starts with, by column."""
        super().__init__(parent)
        self.grid, self._defaults = grid, defaults
        self.findings: Mapping[Place, Finding] = {}
        self.earlier: list[Grid] = []
        self.later: list[Grid] = []
        self._size = self._size_for(grid)

    @staticmethod
    def _size_for(grid: Grid) -> tuple[int, int]:
        return min(max(len(grid.rows) + 1, _LEAST_ROWS), MOST_STUDENTS), len(grid.headings)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._size[0]

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._size[1]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def _text(self, row: int, column: int) -> str:
        return self.grid.cell(row, column) if 0 <= column < len(self.grid.headings) else ""

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        place = index.row(), index.column()
        if role in (Role.DisplayRole, Role.EditRole):
            return self._text(*place)
        return self._about(place, role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return section + 1 if role == Role.DisplayRole else None
        finding = self.findings.get((HEADINGS, section))
        if role == Role.DisplayRole:
            return (f"{SIGNS[finding.tone]} " if finding else "") + self._text(HEADINGS, section)
        if role == Role.ForegroundRole and finding:
            return QColor(theme.colours()["error"])
        return self._about((HEADINGS, section), role)

    def _about(self, place: Place, role: int) -> str | None:
        finding = self.findings.get(place)
        if finding and role == Role.ToolTipRole:
            return f"<p>{escape(finding.words)}</p>"
        return finding.words if finding and role == Role.AccessibleDescriptionRole else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.put({(index.row(), index.column()): str(value)})
        return True

    def put(self, cells: Mapping[Place, str]) -> None:
        """A row that was empty gets the defaults in its other cells."""

        def edit(grid: Grid) -> Grid:
            new = {row for (row, _), text in cells.items() if text.strip() and row >= 0 and not grid.is_filled(row)}
            defaults = self._defaults(grid) if new else {}
            return grid.with_cells({(row, n): text for row in new for n, text in defaults.items()} | dict(cells))

        self.edit(edit)

    def edit(self, change: Callable[[Grid], Grid]) -> bool:
        try:
            grid = change(self.grid)
        except MechanismError as error:
            self.refused.emit(error)
            return False
        if grid != self.grid:
            self.earlier, self.later = [*self.earlier[-_UNDOS:], self.grid], []
            self.show(grid)
        return True

    def rename(self, rename: Callable[[str], str]) -> None:
        """The headings follow the drawing, so it is no edit, and Undo brings no old one back."""
        self.earlier, self.later = ([grid.reheaded(rename) for grid in own] for own in (self.earlier, self.later))
        self.show(self.grid.reheaded(rename))

    def undo(self) -> None:
        if self.earlier:
            self.later.append(self.grid)
            self.show(self.earlier.pop())

    def redo(self) -> None:
        if self.later:
            self.earlier.append(self.grid)
            self.show(self.later.pop())

    def show(self, grid: Grid) -> None:
        """Without a reset, which would lose the cursor."""
        old, self.grid = self.grid, grid
        rows, columns = self._size_for(grid)
        self._resize(rows, self._size[1], 0)
        self._resize(rows, columns, 1)
        # Until the table has been checked again, a row that is the same keeps what was found about it.
        same = {HEADINGS} | {n for n, (a, b) in enumerate(zip(old.rows, grid.rows, strict=False)) if a == b}
        kept = {place: own for place, own in self.findings.items() if place[0] in same}
        self.find(kept if old.headings == grid.headings else {})
        self.changed.emit()

    def _resize(self, rows: int, columns: int, axis: int) -> None:
        old, new = self._size[axis], (rows, columns)[axis]
        if new > old:
            (self.beginInsertRows, self.beginInsertColumns)[axis](_ROOT, old, new - 1)
            self._size = rows, columns
            (self.endInsertRows, self.endInsertColumns)[axis]()
        elif new < old:
            (self.beginRemoveRows, self.beginRemoveColumns)[axis](_ROOT, new, old - 1)
            self._size = rows, columns
            (self.endRemoveRows, self.endRemoveColumns)[axis]()

    def find(self, findings: Mapping[Place, Finding]) -> None:
        self.findings = findings
        rows, columns = self._size
        self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, columns - 1)
