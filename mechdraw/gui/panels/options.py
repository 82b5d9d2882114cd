"""The user's choices of route and of notation."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QScrollArea, QWidget

from mechdraw.gui.document import Document
from mechdraw.model.restructure import renumbered

Choices = Iterable[tuple[str, object]]


def offer(box: QComboBox, choices: Choices, current: object) -> None:
    """Fills a box, keeping each choice's value as the Python object that it is."""
    choices = list(choices)
    box.clear()
    box.addItems([words for words, _ in choices])
    box.setCurrentIndex(next((n for n, (_, value) in enumerate(choices) if value == current), 0))
    box.setProperty("values", _Values([value for _, value in choices]))


class _Values:
    def __init__(self, values: list[object]) -> None:
        self.values = values


def choice_box(chosen: Callable[[object], object]) -> QComboBox:
    box = QComboBox()
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.activated.connect(lambda index: chosen(box.property("values").values[index]))
    return box


class OptionsPanel(QScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        page = QWidget()
        form = QFormLayout(page)
        form.setContentsMargins(6, 4, 6, 4)
        form.setVerticalSpacing(3)
        self.boxes: dict[str, QComboBox] = {}
        self.through = QLineEdit(placeholderText="automatic, or as in 3 4 6")
        self.through.returnPressed.connect(self._set_through)
        for key, label in (("turn", "Turn velocities"), ("at", "Triangles at"), ("link", "Centrodes of")):
            self.boxes[key] = choice_box(lambda value, key=key: document.set_figure("Change route", **{key: value}))  # type: ignore[misc]
            form.addRow(label, self.boxes[key])
        form.insertRow(2, "through links", self.through)
        for key, label in (("pole", "Poles"), ("order", "Indices"), ("decimal", "Decimals"), ("language", "Sentences")):
            self.boxes[key] = choice_box(lambda value, key=key: self._set_notation(key, value))  # type: ignore[misc]
            form.addRow(label, self.boxes[key])
        self.boxes["frame"] = choice_box(self._number_frame)
        form.addRow("Frame", self.boxes["frame"])
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        document.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        m, automatic = self.document.mechanism, ("automatic", None)
        offer(self.boxes["turn"], [("by +90° (anticlockwise)", 90), ("by −90° (clockwise)", -90)], m.figure.turn)
        offer(self.boxes["at"], [automatic, *((f"point {point}", point) for point in m.points)], m.figure.at)
        offer(self.boxes["link"], [automatic, *((f"link {link}", link) for link in list(m.links)[1:])], m.figure.link)
        offer(self.boxes["pole"], [("P (pole)", "P"), ("I (instant centre)", "I")], m.notation.pole)
        offer(self.boxes["order"], [("41: moving link first", "41"), ("14: frame first", "14")], m.notation.order)
        offer(self.boxes["decimal"], [("point: 0.5", "."), ("comma: 0,5", ",")], m.notation.decimal)
        offer(self.boxes["language"], [("English", "en"), ("čeština", "cs"), ("русский", "ru")], m.notation.language)
        own = [] if m.frame in ("0", "1") else [(f"is link {m.frame}", m.frame)]
        offer(self.boxes["frame"], [*own, ("is link 1", "1"), ("is link 0", "0")], m.frame)
        self.through.setText(" ".join(m.figure.through))

    def _set_through(self) -> None:
        self.document.set_figure("Change route", through=tuple(self.through.text().replace(",", " ").split()))

    def _set_notation(self, key: str, value: object) -> None:
        m = self.document.mechanism
        self.document.restyle("Change notation", replace(m, notation=replace(m.notation, **{key: str(value)})))

    def _number_frame(self, number: object) -> None:
        if number != self.document.mechanism.frame:
            self.document.apply("Renumber links", lambda m: renumbered(m, int(str(number))))
