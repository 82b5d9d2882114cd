"""The table on the screen, which is typed in as a spreadsheet is."""

from PySide6.QtCore import QEvent, QItemSelectionModel, QObject, QRect, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPalette
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from mechdraw.base.translation import tr
from mechdraw.files.tables.csv_files import MAX_CELL
from mechdraw.gui import theme
from mechdraw.gui.classroom.grid import HEADINGS, Place, copied
from mechdraw.gui.classroom.model import SIGNS, Finding, GridModel, Index, Tone

_Hint = QAbstractItemDelegate.EndEditHint
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_WRAPPED = int(Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignTop)
_MARGIN = 4  # pixels
_MOST_LINES = 5  # of a finding in its cell


class _Cells(QStyledItemDelegate):
    """A cell with a finding is tinted and signed. In a column that is wide enough, the words stand under its text."""

    def __init__(self, view: "GridView") -> None:
        super().__init__(view)
        self.view = view

    def _finding(self, index: Index) -> Finding | None:
        return self.view.cells.findings.get((index.row(), index.column()))

    def _words_height(self, index: Index) -> int:
        finding, metrics = self._finding(index), self.view.fontMetrics()
        width = self.view.columnWidth(index.column()) - 2 * _MARGIN
        if finding is None or width < 20 * metrics.averageCharWidth():
            return 0
        height = metrics.boundingRect(QRect(0, 0, width, 0), _WRAPPED, finding.words).height()
        return min(height, _MOST_LINES * metrics.lineSpacing())

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, self.view.fontMetrics().height() + 2 * _MARGIN + self._words_height(index))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        finding, metrics, palette = self._finding(index), self.view.fontMetrics(), option.palette
        painter.save()
        painter.setClipRect(option.rect)
        room = option.rect.adjusted(_MARGIN, _MARGIN, -_MARGIN, 0)
        painter.fillRect(option.rect, palette.base())
        if finding:
            painter.fillRect(option.rect, _tint(QColor(theme.colours()[finding.tone]), 55))
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, _tint(palette.color(QPalette.ColorRole.Highlight), 25 if finding else 55))
        if index == self.view.currentIndex():
            painter.setPen(palette.color(QPalette.ColorGroup.Active, QPalette.ColorRole.Highlight))
            for inset in (0, 1):
                painter.drawRect(option.rect.adjusted(inset, inset, -1 - inset, -1 - inset))
        painter.setPen(palette.color(QPalette.ColorRole.Text))
        text = f"{SIGNS[finding.tone]} {index.data()}" if finding else index.data()
        painter.drawText(
            room, Qt.AlignmentFlag.AlignTop, metrics.elidedText(text, Qt.TextElideMode.ElideRight, room.width())
        )
        if finding and self._words_height(index):
            painter.setOpacity(0.75)
            painter.drawText(room.adjusted(0, metrics.height(), 0, 0), _WRAPPED, finding.words)
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return _CellEditor(parent, maxLength=MAX_CELL)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """Enter and the arrows up and down take what is typed, and move on."""
        is_press = event.type() == QEvent.Type.KeyPress
        if is_press and isinstance(event, QKeyEvent) and event.key() in (*_ENTER, Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.view.commit()
            self.view.keyPressEvent(event)
            return True
        return super().eventFilter(editor, event)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Once: a check that ends meanwhile must not undo what is being typed."""
        if isinstance(editor, _CellEditor) and not editor.is_filled:
            editor.is_filled = True
            editor.setText(index.data())


class _CellEditor(QLineEdit):
    is_filled = False


class _HeadingEditor(QLineEdit):
    def __init__(self, view: "GridView", column: int) -> None:
        header = view.horizontalHeader()
        super().__init__(view.cells.grid.headings[column], header.viewport(), maxLength=MAX_CELL)
        self.view, self.column, self._is_done = view, column, False
        self.setAccessibleName(tr("Heading"))
        self.setGeometry(header.sectionViewportPosition(column), 0, header.sectionSize(column), header.height())
        self.editingFinished.connect(self.finish)

    def finish(self, keeps: bool = True) -> None:
        if not self._is_done:
            self._is_done = True
            if keeps:
                self.view.cells.put({(HEADINGS, self.column): self.text()})
            self.view.setFocus()
            self.hide()
            self.deleteLater()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (*_ENTER, Qt.Key.Key_Escape):
            self.finish(keeps=event.key() in _ENTER)
        else:
            super().keyPressEvent(event)


def _tint(colour: QColor, alpha: int) -> QColor:
    colour.setAlpha(alpha)
    return colour


class GridView(QTableView):
    def __init__(self, cells: GridModel) -> None:
        super().__init__()
        self.cells = cells
        self._row_start: int | None = None  # the column in which a run of tabs began, and to which Enter returns
        self.setModel(cells)
        self.setItemDelegate(_Cells(self))
        self.setAccessibleName(tr("Table of students"))
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.horizontalHeader().sectionDoubleClicked.connect(self.edit_heading)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 2 * _MARGIN + 1)
        self.pressed.connect(self._end_run)
        self.go_to(0, 0)

    @property
    def place(self) -> Place:
        index = self.currentIndex()
        return max(index.row(), 0), max(index.column(), 0)

    @property
    def chosen(self) -> list[Place]:
        return sorted((index.row(), index.column()) for index in self.selectedIndexes()) or [self.place]

    def go_to(self, row: int, column: int) -> None:
        index = self.cells.index(min(row, self.cells.rowCount() - 1), min(column, self.cells.columnCount() - 1))
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def commit(self) -> None:
        """Takes whatever is being typed."""
        for heading in self.findChildren(_HeadingEditor):
            heading.finish()
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)

    def edit_heading(self, column: int) -> None:
        self.commit()
        self.scrollTo(self.cells.index(self.place[0], column))
        editor = _HeadingEditor(self, column)
        editor.show()
        editor.selectAll()
        editor.setFocus()

    def copy(self) -> None:
        """Whole columns come with their headings."""
        chosen, grid = self.chosen, self.cells.grid
        rows, columns = (sorted({place[n] for place in chosen}) for n in (0, 1))
        if len(rows) == self.cells.rowCount():
            rows = [HEADINGS, *range(len(grid.rows))]
        QApplication.clipboard().setText(copied([grid.cell(row, column) for column in columns] for row in rows))

    def clear(self) -> None:
        self.cells.put(dict.fromkeys(self.chosen, ""))

    def _end_run(self) -> None:
        self._row_start = None

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        """Tab moves on without opening the next cell, so that a row can be left at any point."""
        super().closeEditor(editor, _Hint.NoHint)
        if hint in (_Hint.EditNextItem, _Hint.EditPreviousItem):
            self._tab(hint == _Hint.EditNextItem)

    def _tab(self, forwards: bool) -> None:
        row, column = self.place
        if self._row_start is None:
            self._row_start = column
        width = self.cells.columnCount()
        self.go_to(*divmod(max(row * width + column + (1 if forwards else -1), 0), width))
        if self.place[0] != row:
            self._end_run()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, (row, column) = event.key(), self.place
        if key in _ENTER:
            self.go_to(row + 1, column if self._row_start is None else self._row_start)
            self._end_run()
        elif key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            self._tab(key == Qt.Key.Key_Tab)
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.clear()
        else:
            if key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
                self._end_run()
            super().keyPressEvent(event)

    def fit_columns(self, wide: set[int]) -> None:
        """`wide` columns have room for findings. Others have it once there is a fault in them."""
        metrics, grid = self.fontMetrics(), self.cells.grid
        letter = metrics.averageCharWidth()
        faulty = {column for (_, column), own in self.cells.findings.items() if own.tone is Tone.FAULT}
        for column in range(len(grid.headings)):
            texts = [
                self.cells.headerData(column, Qt.Orientation.Horizontal),
                *(row[column] for row in grid.rows[:200]),
            ]
            needed = max(map(metrics.horizontalAdvance, texts)) + 2 * letter + _MARGIN
            least = 34 if column in wide or column in faulty else 18 if column == 0 else 6
            self.setColumnWidth(column, min(max(needed, least * letter), 40 * letter))
        self.resizeRowsToContents()
