"""The table of named parameters."""

from functools import partial

from PySide6.QtCore import QModelIndex, QPersistentModelIndex
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from mechdraw.base.errors import MechanismError, require
from mechdraw.base.quantities import shown
from mechdraw.base.translation import tr
from mechdraw.gui.canvas.entry import COMMITS
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.panels.field import Commit
from mechdraw.gui.tools.inline import set_parameter
from mechdraw.model.edits.parameters import rename_parameter, undefine

_NAME, _VALUE = 0, 1


class _Cells(QStyledItemDelegate):
    def createEditor(
        self, parent: QWidget, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QWidget:
        editor = super().createEditor(parent, option, index)
        editor.setProperty(COMMITS, True)
        return editor

    def initStyleOption(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> None:
        super().initStyleOption(option, index)
        if index.row() == index.model().rowCount() - 1 and not option.text:
            option.text = tr("Add one, as in a = 40 mm")
            option.palette.setBrush(QPalette.ColorRole.Text, option.palette.placeholderText())


class ParametersPanel(QTableWidget):
    """A name typed in the last row adds a parameter, and clearing a name deletes one."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(0, 2)
        self.canvas, self.document = canvas, canvas.document
        self._names: list[str] = []  # of the rows as they are shown, which may be behind the document
        self.setHorizontalHeaderLabels([tr("Name"), tr("Value")])
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().hide()
        self.setFrameShape(QTableWidget.Shape.NoFrame)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        # Qt's own trigger for a click waits for a double click, and drops what is typed meanwhile.
        self.clicked.connect(self._begin_editing)
        self.setToolTip(
            tr("Type a name, or name = value, in the last row to add a parameter. Clear a name to delete one.")
        )
        self.setItemDelegate(_Cells(self))
        self.itemChanged.connect(self._edited)
        self.document.changed.connect(self.refresh)
        self.document.typing_ended.connect(self._commit_editor)
        self.refresh()

    def _begin_editing(self, index: QModelIndex) -> None:
        if self._editor() is None:
            self.edit(index)

    def _editor(self) -> QLineEdit | None:
        editor = self.indexWidget(self.currentIndex())
        return editor if isinstance(editor, QLineEdit) else None

    def _commit_editor(self) -> None:
        if (editor := self._editor()) is not None and editor.isModified():
            editor.setModified(False)
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def commitData(self, editor: QWidget) -> None:
        if isinstance(editor, QLineEdit):
            editor.setModified(False)
        super().commitData(editor)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        self.document.tasks.refresh(self.refresh)

    def refresh(self) -> None:
        if (editor := self._editor()) is not None and editor.isModified():
            return  # no row may move under what is being typed
        parameters = self.document.mechanism.parameters
        self._names = list(parameters)
        rows = [*((name, shown(value)) for name, value in parameters.items()), ("", "")]
        self.blockSignals(True)
        self.setRowCount(len(rows))
        for row, cells in enumerate(rows):
            for column, words in enumerate(cells):
                if (item := self.item(row, column)) is None:
                    self.setItem(row, column, item := QTableWidgetItem())
                item.setText(words)
        self.clearSpans()
        self.setSpan(len(rows) - 1, _NAME, 1, 2)  # a value alone would have no name
        self.blockSignals(False)

    def _edited(self, item: QTableWidgetItem) -> None:
        if item.row() >= len(self._names):
            commit: Commit = self._add
        else:
            commit = partial(self._set if item.column() == _VALUE else self._rename, self._names[item.row()])
        self.document.act(partial(self.canvas.apply_typed, item.text().strip(), commit))
        self.document.tasks.refresh(self.refresh)

    async def _add(self, words: str) -> bool:
        name, _, value = (part.strip() for part in words.partition("="))
        if name in self.document.mechanism.parameters and not value:
            raise MechanismError(tr("there is a parameter {name} already", name=name))
        return not words or await set_parameter(self.document, name, value or "0")

    async def _set(self, name: str, words: str) -> bool:
        require(name, self.document.mechanism.parameters, tr("parameter"))
        return await set_parameter(self.document, name, words)

    async def _rename(self, name: str, new: str) -> bool:
        require(name, self.document.mechanism.parameters, tr("parameter"))
        if new:
            return await self.document.apply(tr("Rename parameter"), lambda m: rename_parameter(m, name, new))
        return await self.document.apply(tr("Delete parameter"), lambda m: undefine(m, name))
