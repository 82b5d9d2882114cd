"""The drawing tools, at the left of the canvas."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QGridLayout, QScrollArea, QSizePolicy, QWidget

from mechdraw.base.translation import tr
from mechdraw.gui.menus import Menus
from mechdraw.gui.shell.buttons import CaptionedButton, heading
from mechdraw.gui.tools.registry import TOOL_GROUPS

_COLUMNS = 2


class ToolPalette(QScrollArea):
    """It scrolls only in a very low window."""

    def __init__(self, menus: Menus) -> None:
        super().__init__()
        self._page = QWidget()
        self._grid = QGridLayout(self._page)
        self._grid.setContentsMargins(4, 4, 4, 4)
        self._grid.setSpacing(1)
        for group in TOOL_GROUPS:
            actions = [menus.tools[tool] for tool in group.captions]
            if group is TOOL_GROUPS[-1]:
                actions += [menus.actions["ghost"], menus.marks_action]
            buttons = self._add_group(tr(group.title) if group.title else "", actions)
        marks = buttons[-1]
        menus.marks_action.triggered.connect(lambda: marks.pop_up(menus.marks, QPoint(marks.width(), 0)))
        self._grid.setRowStretch(self._grid.rowCount(), 1)
        self.setWidget(self._page)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAccessibleName(tr("Tools"))
        self.verticalScrollBar().rangeChanged.connect(self._fit_width)

    def _add_group(self, title: str, actions: list[QAction]) -> list[CaptionedButton]:
        if title:
            label = heading(title)
            label.setContentsMargins(3, 6, 0, 0)
            self._grid.addWidget(label, self._grid.rowCount(), 0, 1, _COLUMNS)
        first, buttons = self._grid.rowCount(), list(map(CaptionedButton, actions))
        for index, button in enumerate(buttons):
            button.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            self._grid.addWidget(button, first + index // _COLUMNS, index % _COLUMNS)
        return buttons

    def _fit_width(self) -> None:
        widest = max(button.sizeHint().width() for button in self._page.findChildren(CaptionedButton))
        for column in range(_COLUMNS):
            self._grid.setColumnMinimumWidth(column, widest)
        bar = self.verticalScrollBar()
        self.setFixedWidth(self._grid.minimumSize().width() + (bar.sizeHint().width() if bar.maximum() else 0))

    def showEvent(self, event: QShowEvent) -> None:
        self._fit_width()
