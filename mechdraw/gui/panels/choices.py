"""Drop-down boxes whose choices are Python values."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtWidgets import QComboBox

from mechdraw.gui.document import Document

Choices = Iterable[tuple[str, object]]


class _Values:
    """Keeps Qt from converting them."""

    def __init__(self, values: list[object]) -> None:
        self.values = values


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
    box = QComboBox()
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.activated.connect(lambda index: document.act(partial(choose, box.property("values").values[index])))
    return box
