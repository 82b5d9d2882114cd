"""The commands of the Class menu."""

from functools import partial
from typing import TYPE_CHECKING, cast

from PySide6.QtWidgets import QMenu, QWidget

from mechdraw.base.translation import tr
from mechdraw.gui.actions import Actions
from mechdraw.gui.files.filing import Filing
from mechdraw.gui.panels.practice import PracticePanel

if TYPE_CHECKING:
    from mechdraw.gui.classroom.window import ClassWindow

_NAME = "class-window"


def add_class_actions(actions: Actions, menu: QMenu, filing: Filing, practice: PracticePanel) -> None:
    async def toggle_practice() -> None:
        actions["practice"].setChecked(practice.is_on)
        await practice.toggle()

    actions.add(menu, "worksheets", tr("&Worksheets…"), partial(_show, filing, is_marking=False))
    actions.add(menu, "mark-class", tr("&Mark a class…"), partial(_show, filing, is_marking=True))
    menu.addSeparator()
    actions.add(menu, "practice", tr("&Practice"), toggle_practice, "Ctrl+T").setCheckable(True)
    filing.document.opened.connect(partial(close_class_window, filing))


def class_window(filing: Filing) -> "ClassWindow | None":
    """The document's, if it has been opened."""
    return cast("ClassWindow | None", filing.canvas.findChild(QWidget, _NAME))


def close_class_window(filing: Filing) -> None:
    if window := class_window(filing):
        window.discard()


def _show(filing: Filing, is_marking: bool) -> None:
    from mechdraw.gui.classroom.window import ClassWindow  # at first use, so that the program starts sooner

    window = class_window(filing) or ClassWindow(filing)
    window.setObjectName(_NAME)
    window.present(window.marking if is_marking else window.worksheets)
