"""The side panels' docks, in groups of tabs."""

from collections.abc import Mapping
from enum import Enum

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from mechdraw.base.translation import tr, translatable


class Dock(Enum):
    """Saved layouts know a dock by its `object_name`, so that must not change."""

    PROPERTIES = "Properties", translatable("Properties")
    PARAMETERS = "Parameters", translatable("Parameters")
    OPTIONS = "Options", translatable("Options")
    STEPS = "Steps", translatable("Steps")
    COMPARE = "Compare", translatable("Compare")
    PRACTICE = "Practice", translatable("Practice")
    EXPLORE = "Explore", translatable("Explore")

    def __init__(self, object_name: str, title: str) -> None:
        self.object_name, self.title = object_name, title


def add_docks(window: QMainWindow, *groups: Mapping[Dock, QWidget]) -> dict[Dock, QDockWidget]:
    """The groups stand one above another, each with its first tab in front."""
    area, docks = Qt.DockWidgetArea.RightDockWidgetArea, {}
    for group in groups:
        for key, panel in group.items():
            dock = docks[key] = QDockWidget(tr(key.title), window)
            dock.setObjectName(key.object_name)
            dock.setWidget(panel)
            dock.setTitleBarWidget(QWidget())  # its tab names it, and a small screen needs the room
            window.addDockWidget(area, dock)
    for first, *others in groups:
        for other in others:
            window.tabifyDockWidget(docks[first], docks[other])
        docks[first].raise_()
    window.setTabPosition(area, QTabWidget.TabPosition.North)
    return docks
