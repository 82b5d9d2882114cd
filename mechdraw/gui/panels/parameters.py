"""The table of named parameters."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from mechdraw.gui.document import Document
from mechdraw.model.parameters import define, rename_parameter, undefine, with_parameters
from mechdraw.model.quantities import shown, typed


class ParametersPanel(QTableWidget):
    """A name typed in the last row adds a parameter, and clearing a name deletes one."""

    def __init__(self, document: Document) -> None:
        super().__init__(0, 2)
        self.document = document
        self.setHorizontalHeaderLabels(["Name", "Value"])
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setEditTriggers(self.editTriggers() | QAbstractItemView.EditTrigger.SelectedClicked)
        self.setToolTip("Type a name in the last row to add a parameter. Clear a name to delete one.")
        self.itemChanged.connect(self._edited)
        document.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        rows = [*((name, shown(value)) for name, value in self.document.mechanism.parameters.items()), ("", "")]
        self.blockSignals(True)
        self.setRowCount(len(rows))
        for row, cells in enumerate(rows):
            for column, words in enumerate(cells):
                if (item := self.item(row, column)) is None:
                    self.setItem(row, column, item := QTableWidgetItem())
                item.setText(words)
                editable = Qt.ItemFlag.ItemIsEditable if cells[0] or not column else Qt.ItemFlag.NoItemFlags
                item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | editable)
        self.blockSignals(False)

    def _edited(self, item: QTableWidgetItem) -> None:
        names, words = list(self.document.mechanism.parameters), item.text().strip()
        name = names[item.row()] if item.row() < len(names) else ""
        if not name:
            new, _, value = (part.strip() for part in words.partition("="))
            if new and (value or new not in names):
                self.document.apply("Add parameter", lambda m: define(m, new, typed(value or "0", m.notation.decimal)))
        elif item.column():
            self.document.apply(f"Set {name}", lambda m: with_parameters(m, {name: typed(words, m.notation.decimal)}))
        elif words:
            self.document.apply("Rename parameter", lambda m: rename_parameter(m, name, words))
        else:
            self.document.apply("Delete parameter", lambda m: undefine(m, name))
        self.refresh()
