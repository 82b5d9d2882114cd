"""A form of fields and readings that follows the document and its selection."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLabel, QLineEdit, QScrollArea, QWidget

from mechdraw.figure.notation import Text, text
from mechdraw.gui import theme
from mechdraw.gui.canvas import Canvas
from mechdraw.gui.tools.inline import spelt
from mechdraw.model.errors import MechanismError, Part
from mechdraw.model.mechanism import Mechanism
from mechdraw.model.quantities import Quantity


class Form(QScrollArea):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self.canvas, self.document = canvas, canvas.document
        self.fields: dict[str, QLineEdit] = {}
        self.switches: dict[str, QCheckBox] = {}
        self._readings: list[tuple[QLabel, Callable[[], str | Text]]] = []
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document.selected.connect(self.rebuild, Qt.ConnectionType.QueuedConnection)
        self.document.changed.connect(self.rebuild, Qt.ConnectionType.QueuedConnection)
        self.document.shown.connect(self._update_readings)
        self.rebuild()

    def rebuild(self) -> None:
        page, selection = QWidget(), self.document.selection
        focused = next((name for name, field in self.fields.items() if field.hasFocus()), None)
        self.form, self.fields, self._readings = QFormLayout(page), {}, []
        self._built_for = self.document.mechanism, selection
        self.form.setContentsMargins(6, 4, 6, 4)
        self.form.setVerticalSpacing(3)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._fill(selection)
        self.setWidget(page)
        self._update_readings()
        if focused is not None:
            self.fields.get(focused, self.canvas).setFocus()

    def _fill(self, selection: tuple[Part, ...]) -> None:
        raise NotImplementedError

    def _is_current(self) -> bool:
        return self._built_for[0] is self.document.mechanism and self._built_for[1] == self.document.selection

    def _field(self, label: str, value: str, commit: Callable[[str], object], hint: str = "") -> None:
        field = self.fields[label] = QLineEdit(value, placeholderText=hint)
        field.setCursorPosition(0)

        def finished() -> None:
            if field.isModified() and self._is_current():
                field.setModified(False)
                commit(field.text().strip())

        field.editingFinished.connect(finished)
        field.returnPressed.connect(self.canvas.setFocus)
        QShortcut(Qt.Key.Key_Escape, field, self._leave_field).setContext(Qt.ShortcutContext.WidgetShortcut)
        self.form.addRow(QLabel(label, textFormat=Qt.TextFormat.PlainText), field)

    def _leave_field(self) -> None:
        for field in self.fields.values():
            field.setModified(False)
        self.canvas.setFocus()
        self.document.selected.emit()

    def _reading(self, label: str, read: Callable[[], str | Text]) -> None:
        value = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._readings.append((value, read))
        if label:
            self.form.addRow(QLabel(label, textFormat=Qt.TextFormat.PlainText), value)
        else:
            self.form.addRow(value)

    def _update_readings(self) -> None:
        for label, read in self._readings if self._is_current() else ():
            try:
                label.setText(theme.html(text(read())))
            except MechanismError:
                label.setText("–")

    def _optional(
        self, label: str, value: Quantity | None, commit: Callable[[str], object], hint: str = "none"
    ) -> None:
        self._field(label, "" if value is None else spelt(self.document.mechanism, value), commit, hint)

    def _switch(self, label: str, on: bool, change: Callable[[Mechanism, bool], Mechanism]) -> None:
        box = self.switches[label] = QCheckBox(label.replace("&", "&&"))
        box.setChecked(on)

        def clicked(on: bool) -> None:
            if not self.document.apply("Change property", lambda m: change(m, on)):
                box.setChecked(not on)

        box.clicked.connect(clicked)
        self.form.addRow(box)
