"""The dialogs that choose what varies from student to student, and what is asked."""

from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QScrollArea,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.gui.canvas.callout import sentence
from mechdraw.gui.classroom.grid import MOST_STUDENTS
from mechdraw.gui.classroom.page import plain_label
from mechdraw.marking.asking import is_always_asked, offers
from mechdraw.marking.variation import Range, Variable
from mechdraw.model.mechanism import Mechanism

_Button = QDialogButtonBox.StandardButton
_TALLEST = 380  # pixels of a list, beyond which it scrolls
_USUAL_CLASS = 5


def _text(words: str) -> QLabel:
    return QLabel(words, textFormat=Qt.TextFormat.PlainText)


class _ListDialog(QDialog):
    """A list of ticks. It stays open, and says why, until what is ticked will do."""

    def __init__(self, parent: QWidget, title: str, words: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.ticks: dict[str, QCheckBox] = {}
        self.message = plain_label()
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.buttons.accepted.connect(self._try)
        self.buttons.rejected.connect(self.reject)
        self.list = QGridLayout()
        self.body = QVBoxLayout(self)
        self.body.addWidget(plain_label(words))

    def add_tick(self, row: int, name: str, meaning: str, is_ticked: bool) -> QCheckBox:
        tick = self.ticks[name] = QCheckBox(name.replace("&", "&&"))
        tick.setChecked(is_ticked)
        self.list.addWidget(tick, row, 0)
        self.list.addWidget(_text(meaning), row, 1)
        return tick

    def arrange(self) -> None:
        inner, area = QWidget(), QScrollArea(widgetResizable=True)
        self.list.setColumnStretch(1, 1)
        self.list.setRowStretch(self.list.rowCount(), 1)
        self.list.setHorizontalSpacing(12)
        inner.setLayout(self.list)
        area.setWidget(inner)
        area.setFrameShape(QFrame.Shape.NoFrame)
        wanted = inner.sizeHint()
        area.setMinimumSize(min(max(wanted.width() + 24, 400), 900), min(wanted.height(), _TALLEST))
        self.body.addWidget(area, 1)
        self.body.addWidget(self.message)
        self.body.addWidget(self.buttons)

    @property
    def ticked(self) -> list[str]:
        return [name for name, tick in self.ticks.items() if tick.isChecked()]

    def check(self) -> None:
        if not self.ticked:
            raise MechanismError(tr("tick at least one"))

    def _try(self) -> None:
        try:
            self.check()
        except MechanismError as error:
            self.message.setText(sentence(error))
        else:
            self.accept()


class AskingDialog(_ListDialog):
    def __init__(self, parent: QWidget, m: Mechanism, asked: Collection[str]) -> None:
        words = tr("Tick what each student is to find. These become the drawing's named results.")
        super().__init__(parent, tr("What is asked"), words)
        for row, offer in enumerate(offers(m)):
            tick = self.add_tick(row, offer.name, offer.meaning, offer.name in asked)
            tick.setEnabled(not is_always_asked(m, offer.name))
        self.arrange()


class Column(NamedTuple):
    """A variable with the unit of its column, and its value in that unit."""

    variable: Variable
    unit: str
    number: float


class VaryingDialog(_ListDialog):
    def __init__(
        self, parent: QWidget, columns: Sequence[Column], last: Mapping[str, Range], ticked: Collection[str], rows: int
    ) -> None:
        words = tr(
            "Tick what differs from student to student. Then type the values, or have them drawn from the ranges."
        )
        super().__init__(parent, tr("What varies"), words)
        self.is_random = True
        self.students = QSpinBox(minimum=max(rows, 1), maximum=MOST_STUDENTS, value=rows or _USUAL_CLASS)
        self.students.setAccessibleName(tr("Students"))
        count = QHBoxLayout()
        count.addWidget(_text(tr("Students")))
        count.addWidget(self.students)
        count.addStretch()
        self.body.addLayout(count)
        titles = tr("Now"), tr("From"), tr("To"), tr("In steps of")
        for number, title in enumerate(titles, 2):
            self.list.addWidget(_text(title), 0, number)
        self.fields: dict[str, list[QLineEdit]] = {}
        for row, (variable, unit, now) in enumerate(columns, 1):
            tick = self.add_tick(row, variable.name, variable.meaning, variable.name in ticked)
            self.list.addWidget(_text(f"{now:.5g}"), row, 2)
            self.list.addWidget(_text(unit), row, 6)
            offered = last.get(variable.name) or Range.around(now, variable.is_whole)
            self.fields[variable.name] = [QLineEdit(text) for text in offered.texts]
            for number, field in enumerate(self.fields[variable.name]):
                field.setAccessibleName(f"{variable.name}: {titles[number + 1]}")
                field.setFixedWidth(10 * self.fontMetrics().averageCharWidth())
                field.textEdited.connect(partial(_tick, tick))
                self.list.addWidget(field, row, 3 + number)
        self.buttons.button(_Button.Ok).setText(tr("Fill at random"))
        self.typing = self.buttons.addButton(tr("Type the values"), QDialogButtonBox.ButtonRole.ActionRole)
        self.typing.clicked.connect(self._type)
        self.arrange()

    def ranges(self) -> dict[str, Range]:
        ranges = {}
        for name in self.ticked:
            try:
                ranges[name] = Range.read(*(field.text() for field in self.fields[name]))
            except MechanismError as error:
                raise error.within(tr("parameter {key}", key=name)) from None
        return ranges

    def check(self) -> None:
        super().check()
        if self.is_random:
            self.ranges()

    def _type(self) -> None:
        self.is_random = False
        self._try()
        self.is_random = not self.result()


def _tick(tick: QCheckBox, _: str) -> None:
    tick.setChecked(True)
