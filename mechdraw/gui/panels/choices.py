"""Drop-down boxes whose choices are Python values."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox

from mechdraw.base.translation import tr
from mechdraw.gui.document import Document
from mechdraw.model.elements.fields import Choice, Option

Choices = Iterable[tuple[str, object]]


class _Values:
    """Keeps Qt from converting them."""

    def __init__(self, values: list[object]) -> None:
        self.values = values


class _Box(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # the wheel scrolls the panel, and must not edit whatever passes under the cursor


def choices_of(field: Choice) -> list[tuple[str, object]]:
    """One that may be left out can be left to the program."""
    unset: list[tuple[str, object]] = [] if field.is_required or field.default else [(tr("automatic"), field.default)]
    return [*unset, *((tr(field.titles[word]) if isinstance(field, Option) else word, word) for word in field.choices)]


def offer(box: QComboBox, choices: Choices, current: object) -> None:
    choices = list(choices)
    captions = [words for words, _ in choices]
    if captions != [box.itemText(index) for index in range(box.count())]:
        box.clear()
        box.addItems(captions)
    box.setCurrentIndex(next((n for n, (_, value) in enumerate(choices) if value == current), 0))
    box.setProperty("values", _Values([value for _, value in choices]))


def choice_box(document: Document, choose: Callable[[object], object]) -> QComboBox:
    """`choose` is done in turn."""
    box = _Box()
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.activated.connect(lambda index: document.act(partial(choose, box.property("values").values[index])))
    return box
