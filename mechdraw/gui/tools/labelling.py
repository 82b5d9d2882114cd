"""The tool that finishes a figure: it drags and rewords labels, hides things and writes notes."""

import re
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt

from mechdraw.base.errors import Notice, Part
from mechdraw.base.mathematics.parser import escaped
from mechdraw.base.quantities import Quantity
from mechdraw.base.translation import tr, translatable
from mechdraw.export.painting import Easel
from mechdraw.figure.paper.shapes import Box, Label, bounds
from mechdraw.gui.canvas.palette import ask_for_text
from mechdraw.gui.canvas.picking import part_at
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.field_edits import set_field, set_label
from mechdraw.gui.tools.base import Keys, Tool
from mechdraw.gui.work.tasks import Step
from mechdraw.model.edits.labelling import label_of
from mechdraw.model.elements.fields import Field, MathText
from mechdraw.model.elements.settings import Note
from mechdraw.model.mechanism import TABLES
from mechdraw.wording.mathematics import typeset, typeset_name, typeset_note


class LabelTool(Tool):
    name, title, key = "label", translatable("Labels and notes"), "X"
    tip = translatable(
        "Drag a label, or double-click to reword it. Shift-click a label or a part to hide it, or a note to delete it. "
        "Click a rim to label it, or in the open for a note."
    )

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.held: tuple[Label, complex] | None = None  # and the place on the paper where it was taken

    def _label_at(self, paper: complex) -> Label | None:
        labels = (shape for shape in self.canvas.shapes if isinstance(shape, Label))
        return next((label for label in labels if Box.around(bounds(label)).grown(0.5).holds(paper)), None)

    def _group_at(self, paper: complex) -> str:
        # Picking goes by parts, so each named group stands in as one.
        shapes = [shape for shape in self.canvas.shapes if shape.tag.group]
        as_parts = [replace(s, tag=s.tag._replace(part=Part("groups", s.tag.group))) for s in shapes]
        return str(part.key) if (part := part_at(as_parts, paper)) else ""

    def note_items(self, pixel: complex) -> list[tuple[str, Step]]:
        """For the context menu, in any tool: what can be done with a note at a pixel."""
        label = self._label_at(self.canvas.view.paper(pixel))
        if label is None or (index := self._note_index(label)) is None:
            return []
        change = partial(self.double_click, pixel, Keys.NoModifier)
        return [(tr("Change this note"), change), (tr("Delete this note"), partial(self._set_note, index, ""))]

    def _note_index(self, label: Label) -> int | None:
        found = re.fullmatch(r"label-note-(\d+)", label.id)
        return int(found[1]) - 1 if found else None

    def _place(self, pixel: complex) -> tuple[Quantity, Quantity]:
        m = self.document.mechanism
        at = self.canvas.view.world(pixel) / m.scope.metres
        return f"{at.real:.6g} {m.units}", f"{at.imag:.6g} {m.units}"

    async def move(self, pixel: complex, keys: Keys) -> None:
        pass

    async def press(self, pixel: complex, keys: Keys) -> None:
        paper, figure = self.canvas.view.paper(pixel), self.document.mechanism.figure
        label = self._label_at(paper)
        self.canvas.entry.dismiss()
        if not keys & Qt.KeyboardModifier.ShiftModifier:
            self.held = (label, paper) if label else None
            if label is None and (part := part_at(self.canvas.shapes, paper)) and part.table == "circles":
                self._reword(part, pixel)
            elif label is None:
                place = self._place(pixel)
                ask_for_text(self.canvas, "", pixel, lambda words: self._add_note(words, place), typeset_note)
        elif label and (index := self._note_index(label)) is not None:
            await self.document.set_figure(tr("Delete note"), notes=figure.notes[:index] + figure.notes[index + 1 :])
        elif name := label.id if label else self._group_at(paper):
            await self.document.set_figure(tr("Hide"), hide=(*figure.hide, name))

    async def _add_note(self, words: str, place: tuple[Quantity, Quantity]) -> bool:
        if not words:
            return True
        notes = self.document.mechanism.figure.notes
        return await self.document.set_figure(tr("Add note"), notes=(*notes, Note(words, place)))

    async def double_click(self, pixel: complex, keys: Keys) -> None:
        label, m = self._label_at(self.canvas.view.paper(pixel)), self.document.mechanism
        if label is None or keys & Qt.KeyboardModifier.ShiftModifier:
            return  # the first click has opened the box for a note, or hidden something
        if (index := self._note_index(label)) is not None:
            ask_for_text(self.canvas, m.figure.notes[index].text, pixel, partial(self._set_note, index), typeset_note)
        elif part := self._named_by(label):
            words = label_of(m, part) or escaped(str(part.key))
            ask_for_text(self.canvas, words, pixel, partial(set_label, self.document, part), typeset_name)
        elif not (label.tag.part and self._reword(label.tag.part, pixel)):
            self.canvas.tell(Notice(tr("this label cannot be reworded; hide it, and write a note in its place")))

    def _reword(self, part: Part, pixel: complex) -> bool:
        """Asks for an element's text, if it has one."""
        if field := self._text_field(part):
            words = getattr(self.document.mechanism.element(part), field.attribute)
            setter = typeset_name if part.table in ("loads", "circles") else typeset
            ask_for_text(self.canvas, words, pixel, partial(set_field, self.document, part, field), setter)
        return field is not None

    def _named_by(self, label: Label) -> Part | None:
        """The point or the link whose name it shows."""
        for kind, table in (("point", "points"), ("link", "links")):
            name = label.id.removeprefix(f"label-{kind}-")
            if name != label.id and name in getattr(self.document.mechanism, table):
                return Part(table, name)
        return None

    def _text_field(self, part: Part) -> Field | None:
        """Of an element that has just one text of the user's own."""
        fields = self.document.mechanism.element(part).fields if part.table in TABLES else ()
        texts = [field for field in fields if isinstance(field, MathText)]
        return texts[0] if len(texts) == 1 else None

    async def _set_note(self, index: int, words: str) -> bool:
        """One that is emptied is deleted."""
        notes = list(self.document.mechanism.figure.notes)
        notes[index : index + 1] = [notes[index].changed(text=words)] if words else []
        return await self.document.set_figure(tr("Change note") if words else tr("Delete note"), notes=tuple(notes))

    def _dragged(self, pixel: complex) -> Label | None:
        if self.held is None:
            return None
        label, taken_at = self.held
        return replace(label, at=label.at + self.canvas.view.paper(pixel) - taken_at)

    async def release(self, pixel: complex, keys: Keys) -> None:
        label = self._dragged(pixel)
        if label is not None and self.held is not None and abs(label.at - self.held[0].at) > 0.5:
            await self._put_down(label)
        self.held = None

    async def _put_down(self, label: Label) -> None:
        figure = self.document.mechanism.figure
        if (index := self._note_index(label)) is not None:
            notes = list(figure.notes)
            notes[index] = replace(notes[index], at=self._place(self.canvas.view.pixel_of_paper(label.at)))
            await self.document.set_figure(tr("Move note"), notes=tuple(notes))
        elif (anchor := self.canvas.anchor_of(label.id)) is not None:
            offset = label.at - anchor
            labels = dict(figure.labels) | {label.id: (round(offset.real, 1), round(offset.imag, 1))}
            await self.document.set_figure(tr("Move label"), labels=tuple(labels.items()))

    def cancel(self) -> bool:
        self.canvas.entry.dismiss()
        busy, self.held = self.held is not None, None
        return busy

    def paint(self, easel: Easel) -> None:
        if label := self._dragged(self.canvas.cursor_at):
            easel.paint([replace(label, colour="accent")])
        elif label := self._label_at(self.canvas.view.paper(self.canvas.cursor_at)):
            easel.glow([label], "accent", 0.25)
