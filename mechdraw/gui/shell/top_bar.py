"""The bar over the canvas: files, undo, and the overlays' toggles in groups by task."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QComboBox, QLabel, QSizePolicy, QToolBar, QWidget

from mechdraw.base.translation import tr
from mechdraw.gui.menus import OVERLAY_GROUPS, Menus, OverlayGroup
from mechdraw.gui.panels.choices import offer
from mechdraw.gui.shell.buttons import FlatButton, MoreSegment, SearchButton, Segment, segmented


class TopBar(QToolBar):
    """What does not fit a narrow window goes behind the arrow at its end."""

    def __init__(self, menus: Menus) -> None:
        super().__init__(tr("Commands"))
        self.menus, self.document = menus, menus.document
        self.setMovable(False)
        self.toggleViewAction().setVisible(False)
        self.point = QComboBox()
        for name in ("open", "save", "export", "undo", "redo", "fit"):
            self.addWidget(FlatButton(menus.actions[name]))
        self._add_gap(8)
        constructions, forces, others = OVERLAY_GROUPS
        self._add_toggles(constructions)
        self._add_point()
        self._add_gap(8)
        self._add_toggles(forces)
        self._add_gap(4)
        self._add_toggles(others, "plots")
        self._add_gap(0).setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.search = SearchButton(menus.actions["search"])
        self.addWidget(segmented([self.search]))
        self.document.changed.connect(self._list_points)
        self.document.tasks.failed.connect(self._list_points)
        self._list_points()

    def _add_gap(self, width: int) -> QWidget:
        gap = QWidget()
        gap.setMinimumSize(width, 32)
        self.addWidget(gap)
        return gap

    def _add_toggles(self, group: OverlayGroup, *further: str) -> None:
        overlays = self.menus.overlays
        shown = [overlays[kind.name] for kind in group.kinds if kind.has_button]
        rest = [overlays[kind.name] for kind in group.kinds if not kind.has_button]
        segments = [Segment(action) for action in (*shown, *(self.menus.actions[name] for name in further))]
        self.addWidget(segmented([*segments, MoreSegment(tr(group.more), rest)]))

    def _add_point(self) -> None:
        label = QLabel(tr("for"))
        label.setContentsMargins(2, 0, 4, 0)
        self.addWidget(label)
        self.point.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.point.setToolTip(tr("The point whose velocity is constructed"))
        self.point.setAccessibleName(self.point.toolTip())
        self.point.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.point.setMinimumContentsLength(2)
        self.point.setMaximumWidth(110)
        construct_for = self.menus.commands.construct_for
        self.point.textActivated.connect(lambda point: self.document.act(partial(construct_for, point)))
        self.addWidget(self.point)

    def _list_points(self) -> None:
        m = self.document.mechanism
        points = [point for point in m.points if m.frame not in m.carriers[point] or point == m.figure.point]
        offer(self.point, [(point, point) for point in points], self.document.scene.point)

    def paintEvent(self, event: QPaintEvent) -> None:
        """Flat, with a hairline under it."""
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().window())
            painter.fillRect(0, self.height() - 1, self.width(), 1, self.palette().color(QPalette.ColorRole.Mid))
