"""The side panel's first page: the tree of parts, and under it the properties of the selection."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from mechdraw.base.translation import tr
from mechdraw.gui.commands import Commands
from mechdraw.gui.panels.part_tree import PartTree
from mechdraw.gui.panels.properties import PropertiesPanel
from mechdraw.gui.shell.buttons import rule, title

_LEAST_SHARE = 0.22  # of the height, for a long tree


class PartsPanel(QWidget):
    """The properties get the height that they need, so that it is the tree that scrolls."""

    def __init__(self, commands: Commands) -> None:
        super().__init__()
        self.document = commands.document
        self.tree = PartTree(commands)
        self.properties = PropertiesPanel(commands.canvas)
        self.heading = title("")
        self.heading.setContentsMargins(8, 7, 8, 2)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for widget in (self.tree, rule(QFrame.Shape.HLine), self.heading):
            layout.addWidget(widget)
        layout.addWidget(self.properties, 1)
        self.tree.grown.connect(self._share_height)
        self.properties.rebuilt.connect(self._share_height)

    def _share_height(self) -> None:
        self.heading.setText(tr("Properties") if self.document.selection else tr("Document"))
        left = self.height() - self.heading.sizeHint().height() - self.properties.wanted_height - 2
        height = min(self.tree.wanted_height, max(left, round(_LEAST_SHARE * self.height())))
        if height != self.tree.height():
            self.tree.setFixedHeight(height)
            self.tree.show_selection()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_height()
