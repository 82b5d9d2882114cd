"""The user's choices of route and of notation."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFormLayout, QScrollArea, QWidget

from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.panels.choices import choice_box, offer
from mechdraw.gui.panels.field import Field
from mechdraw.model.edits.renaming import renumbered


class OptionsPanel(QScrollArea):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self.document = document = canvas.document
        page = QWidget()
        form = QFormLayout(page)
        form.setContentsMargins(6, 4, 6, 4)
        form.setVerticalSpacing(3)
        self.boxes: dict[str, QComboBox] = {}
        self.through = Field(canvas, self._set_through, hint="automatic, or as in 3 4 6")
        for key, label in (("turn", "Turn velocities"), ("at", "Triangles at"), ("link", "Centrodes of")):
            self.boxes[key] = choice_box(document, partial(self._set_route, key))
            form.addRow(label, self.boxes[key])
        form.insertRow(2, "through links", self.through)
        for key, label in (("pole", "Poles"), ("order", "Indices"), ("decimal", "Decimals"), ("language", "Sentences")):
            self.boxes[key] = choice_box(document, partial(self._set_notation, key))
            form.addRow(label, self.boxes[key])
        self.boxes["frame"] = choice_box(document, self._number_frame)
        form.addRow("Frame", self.boxes["frame"])
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        document.changed.connect(self.refresh)
        document.refused.connect(self.refresh)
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
        self.through.show_value(" ".join(m.figure.through))

    async def _set_through(self, links: str) -> bool:
        return await self.document.set_figure("Change route", through=tuple(links.replace(",", " ").split()))

    async def _set_route(self, key: str, value: object) -> None:
        await self.document.set_figure("Change route", **{key: value})

    async def _set_notation(self, key: str, value: object) -> None:
        await self.document.restyle(
            "Change notation", lambda m: replace(m, notation=replace(m.notation, **{key: str(value)}))
        )

    async def _number_frame(self, number: object) -> None:
        if number != self.document.mechanism.frame:
            await self.document.apply("Renumber links", lambda m: renumbered(m, int(str(number))))
