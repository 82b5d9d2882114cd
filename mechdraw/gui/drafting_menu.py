"""What the canvas's context menu offers for a figure: colours, shapes, the style and a textbook's names."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtGui import QAction, QColor, QIcon, QPixmap
from PySide6.QtWidgets import QMenu

from mechdraw.base.errors import Part
from mechdraw.base.translation import tr
from mechdraw.figure.paper.colours import Use
from mechdraw.gui import theme
from mechdraw.gui.document import Document
from mechdraw.gui.panels.choices import choices_of
from mechdraw.gui.panels.looks import links_of, set_style, style_choices
from mechdraw.gui.work.tasks import Step
from mechdraw.model.edits.looks import with_look
from mechdraw.model.edits.textbook_names import with_textbook_names
from mechdraw.model.elements.fields import Choice
from mechdraw.model.elements.looks import PLAIN, can_act

_SWATCH = 12  # pixels


def add_drafting_items(menu: QMenu, document: Document, part: Part | None) -> None:
    """For the selected links; or, on the open canvas, for the whole figure."""
    m = document.mechanism
    if not m.points:
        return
    menu.addSeparator()
    if part is not None:
        links = links_of(m, document.selection)
        _add_looks(menu, document, links, "colour", tr("Colour"))
        _add_looks(menu, document, links, "shape", tr("Shape"))
        return
    choices, current = style_choices(m.figure)
    styles = menu.addMenu(tr("Style"))
    for title, choice in choices:
        _add_choice(styles, document, title, partial(set_style, document, choice), choice == current)
    _add_looks(menu, document, m.links, "shape", tr("Shape of all links"))
    name_points = partial(document.apply, tr("Name the points"), with_textbook_names)
    _add(menu, document, tr("Name the points O₂, A, B, O₄…"), name_points)


def _add_looks(menu: QMenu, document: Document, among: Iterable[str], key: str, title: str) -> None:
    m, field = document.mechanism, PLAIN.field(key)
    assert isinstance(field, Choice)
    if not (links := [link for link in among if can_act(m, link, key)]):
        return
    present = {getattr(m.looks.get(link, PLAIN), key) for link in links}
    label, choices = tr("Change {property}", property=tr(field.label).lower()), menu.addMenu(title)
    for words, value in choices_of(field):
        change = partial(document.restyle, label, partial(with_look, links=links, key=key, value=value))
        action = _add_choice(choices, document, words, change, present == {value})
        if key == "colour" and isinstance(value, str):
            action.setIcon(_swatch(value))


def _swatch(colour: str) -> QIcon:
    swatch = QPixmap(_SWATCH, _SWATCH)
    swatch.fill(QColor(theme.colours()[Use.LINE.of(colour)]))
    return QIcon(swatch)


def _add(menu: QMenu, document: Document, title: str, command: Step) -> QAction:
    action = menu.addAction(title)
    action.triggered.connect(lambda: document.act(command))
    return action


def _add_choice(menu: QMenu, document: Document, title: str, command: Step, is_present: bool) -> QAction:
    action = _add(menu, document, title, command)
    action.setCheckable(is_present)  # the others need no empty boxes
    action.setChecked(is_present)
    return action
