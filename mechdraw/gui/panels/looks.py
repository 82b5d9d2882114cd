"""The rows of Properties that say how links look, and the choice of the whole figure's style."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QColorDialog, QComboBox, QDialog, QPushButton

from mechdraw.base.errors import Part
from mechdraw.base.translation import tr
from mechdraw.base.units import LENGTH
from mechdraw.figure.paper.colours import Use
from mechdraw.gui import dialogs, theme
from mechdraw.gui.document import Document
from mechdraw.gui.field_edits import spelt
from mechdraw.gui.panels.choices import Choices, choices_of
from mechdraw.gui.panels.form import Form
from mechdraw.gui.tools.outline import OutlineTool
from mechdraw.gui.typed import Typed
from mechdraw.model.edits.looks import with_look
from mechdraw.model.elements.fields import Choice, Field
from mechdraw.model.elements.looks import COLOURS, PLAIN, Colour, can_act
from mechdraw.model.elements.settings import STYLES, FigureSettings
from mechdraw.model.mechanism import Mechanism

_VARIOUS, _OTHER = object(), object()  # the links differ; a colour from the dialog
_ORDERS = range(3, -4, -1)
_SWATCH = 12  # pixels


def links_of(m: Mechanism, parts: Sequence[Part]) -> list[str]:
    """A wheel or a block stands for its link, and a cylinder for both of its links."""
    links = [str(part.key) for part in parts if part.table == "links"]
    links += [m.element(part).link for part in parts if part.table == "circles"]
    for joint in (m.element(part) for part in parts if part.table == "joints"):
        links += joint.links[::-1] if joint.cylinder else joint.links[:1]
    return list(dict.fromkeys(links))


def style_choices(settings: FigureSettings) -> tuple[Choices, object]:
    """With the present one. Plain black and white is set as `monochrome`, which older copies can read."""
    choices = [
        (tr(STYLES["textbook"]), ("textbook", False)),
        (tr(STYLES["black-and-white"]), ("textbook", True)),
        (tr(STYLES["slide"]), ("slide", False)),
        (tr("slide, black and white"), ("slide", True)),
    ]
    return choices, ("slide" if settings.is_slide else "textbook", settings.is_monochrome)


async def set_style(document: Document, choice: object) -> bool:
    assert isinstance(choice, tuple)
    return await document.set_figure(tr("Change style"), style=choice[0], monochrome=choice[1])


def _order_title(order: int) -> str:
    if order > 0:
        return tr("in front ({order})", order=order)
    return tr("behind ({order})", order=f"−{-order}") if order else tr("normal")


class LookRows(Form):
    def _look(self, m: Mechanism, selected: Sequence[str]) -> None:
        """A row for each key that can act on some of the links."""
        if m.frame in selected and Part("links", m.frame) not in self.document.selection:
            self._reading("", lambda: tr("The look below is the whole frame's. For a road wheel, use Marks ▸ Circle."))
        for field in PLAIN.fields:
            links = [link for link in selected if can_act(m, link, field.key)]
            if not links or not field.label or (field.key == "corner" and len(links) > 1):
                continue
            values = {getattr(m.looks.get(link, PLAIN), field.attribute) for link in links}
            if field.key == "width":
                words, hint = (spelt(m, *values), tr("automatic")) if len(values) == 1 else ("", tr("various"))
                self._field(tr(field.label), words, partial(self._set_width, links), hint)
                continue
            current = values.pop() if len(values) == 1 else _VARIOUS
            choices = self._look_choices(m, links[0], field, current)
            box = self._choice(tr(field.label), choices, current, partial(self._set_look, links, field))
            if isinstance(field, Colour):
                self._add_swatches(box, choices, Use.LINE if field.key == "colour" else Use.DEEP)

        if len(selected) == 1:
            self.outline_button = QPushButton(tr("Draw an outline or a hole"))
            self.outline_button.clicked.connect(lambda: self.document.act(partial(self._draw_outline, selected[0])))
            self.form.addRow(self.outline_button)

    async def _draw_outline(self, link: str) -> None:
        await self.canvas.use(OutlineTool(self.canvas, link))

    def _look_choices(self, m: Mechanism, link: str, field: Field, current: object) -> list[tuple[str, object]]:
        choices: list[tuple[str, object]] = [(tr("various"), _VARIOUS)] if current is _VARIOUS else []
        if isinstance(field, Choice):
            choices += choices_of(field)
        elif field.key == "corner":
            choices += [(tr("each point in turn"), None), *((point, point) for point in m.links[link])]
        else:
            choices += [(_order_title(order), order) for order in _ORDERS]
        if all(value != current for _, value in choices):
            choices.append((str(current), current))
        return [*choices, (tr("other…"), _OTHER)] if isinstance(field, Colour) else choices

    def _add_swatches(self, box: QComboBox, choices: Choices, use: Use) -> None:
        for index, (_, value) in enumerate(choices):
            if isinstance(value, str) and (value in COLOURS or value.startswith("#")):
                swatch = QPixmap(_SWATCH, _SWATCH)
                swatch.fill(QColor(value if value.startswith("#") else theme.colours()[use.of(value)]))
                box.setItemIcon(index, QIcon(swatch))

    async def _set_look(self, links: list[str], field: Field, value: object) -> bool:
        if value is _OTHER:
            value = await self._asked_colour(getattr(self.document.mechanism.looks.get(links[0]), field.attribute, ""))
        if value is _VARIOUS:
            return False
        label = tr("Change {property}", property=tr(field.label).lower())
        return await self.document.restyle(label, lambda m: with_look(m, links, field.attribute, value))

    async def _asked_colour(self, present: str | None) -> object:
        dialog = QColorDialog(QColor(present if present and present.startswith("#") else "#0068a8"), self)
        is_chosen = await dialogs.answered(dialog) == QDialog.DialogCode.Accepted
        return dialog.currentColor().name() if is_chosen else _VARIOUS

    async def _set_width(self, links: list[str], words: str) -> bool:
        def edit(m: Mechanism) -> Mechanism:
            if not words:
                return with_look(m, links, "width", None)
            value = Typed(m, words, LENGTH)
            return with_look(value.define(m), links, "width", value.quantity)

        return await self.document.apply(tr("Change width"), edit)
