"""The commands of the Class menu."""

from PySide6.QtWidgets import QMenu

from mechdraw.base.translation import tr
from mechdraw.gui.actions import Actions
from mechdraw.gui.files.filing import Filing
from mechdraw.gui.panels.practice import PracticePanel


def add_class_actions(actions: Actions, menu: QMenu, filing: Filing, practice: PracticePanel) -> None:
    async def toggle_practice() -> None:
        actions["practice"].setChecked(practice.is_on)
        await practice.toggle()

    actions.add(menu, "practice", tr("&Practice"), toggle_practice, "Ctrl+T").setCheckable(True)
