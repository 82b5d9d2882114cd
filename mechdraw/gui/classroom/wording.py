"""The dialog for what every worksheet says: its title, its task and its method."""

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.gui.canvas.callout import sentence
from mechdraw.gui.classroom.page import plain_label
from mechdraw.model.elements.settings import ANY_METHOD, VELOCITY_METHODS, WorksheetSettings
from mechdraw.model.mechanism import Mechanism
from mechdraw.wording.notation import plain, say

_Button = QDialogButtonBox.StandardButton
_LONGEST_TITLE = 200


class WordingDialog(QDialog):
    def __init__(self, parent: QWidget, m: Mechanism) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("The task"))
        self.mechanism = m
        self.title = QLineEdit(m.title, maxLength=max(_LONGEST_TITLE, len(m.title)))
        self.task = QPlainTextEdit(tabChangesFocus=True)
        self.task.setPlainText(m.worksheets.task)
        self.task.setPlaceholderText(tr("It stands above the given values. Mathematics goes between dollar signs."))
        self.task.setMinimumWidth(70 * self.fontMetrics().averageCharWidth())
        self.method = QComboBox()
        self.method.addItem(tr("the one that the drawing shows"))
        for method in VELOCITY_METHODS:
            self.method.addItem(plain(say(f"method-{method}")), method)
        self.method.addItem(tr("any: the sheet names none"), ANY_METHOD)
        self.method.setCurrentIndex(max(self.method.findData(m.worksheets.method), 0))
        self.message = plain_label()
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.buttons.accepted.connect(self._try)
        self.buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        for label, field in ((tr("Title"), self.title), (tr("Task"), self.task), (tr("Method"), self.method)):
            field.setAccessibleName(label)
            form.addRow(label, field)
        form.addRow(self.message)
        form.addRow(self.buttons)
        self.task.setFocus()

    @property
    def settings(self) -> WorksheetSettings:
        return WorksheetSettings(self.task.toPlainText().strip(), self.method.currentData())

    def _try(self) -> None:
        try:
            self.settings.check(self.mechanism)
        except MechanismError as error:
            self.message.setText(sentence(error))
        else:
            self.accept()
