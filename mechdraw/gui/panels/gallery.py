"""The bundled examples as thumbnails."""

import math
from dataclasses import replace
from functools import cache

from PySide6.QtCore import QEvent, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap, QShowEvent
from PySide6.QtWidgets import QFrame, QLabel, QListView, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from mechdraw.analysis.study import Study
from mechdraw.base.resources import examples
from mechdraw.base.translation import tr
from mechdraw.export.painting import Easel
from mechdraw.figure.paper.shapes import Box, Label, extent
from mechdraw.figure.paper.sheet import Scales, Sheet
from mechdraw.figure.scene import Scene
from mechdraw.files.store import EXAMPLE, load
from mechdraw.gui import theme
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.kinematics.solver import Solver

_SIZE = QSize(132, 92)
_CELL = QSize(150, 132)


@cache
def titles() -> dict[str, str]:
    return {name: load(EXAMPLE + name).title for name in examples()}


def thumbnail(name: str) -> QPixmap:
    scene = Scene(Study(Solver(replace(load(EXAMPLE + name), drivers=()))), ())
    sheet = Sheet(scene.notation, 62 / scene.pose.size, Scales(), scene.pose.centre, Box(-99, -99, 99, 99))
    scene.draw(sheet)
    shapes = [shape for shape in sheet.finished() if not isinstance(shape, Label) and shape.tag.layer != "labels"]
    box = extent(shapes).grown(3)
    pixmap = QPixmap(_SIZE * 2)
    pixmap.fill(QColor(theme.colours()["paper"]))
    density = min(pixmap.width() / box.size.real, pixmap.height() / box.size.imag)
    middle = complex(pixmap.width(), pixmap.height()) / 2
    with QPainter(pixmap) as painter:
        Easel(painter, theme.colours(), density, middle - density * box.centre.conjugate()).paint(shapes)
    return pixmap


class Gallery(QListWidget):
    chosen = Signal(str)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setViewMode(QListView.ViewMode.IconMode)
        self.setMovement(QListView.Movement.Static)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setIconSize(_SIZE)
        self.setGridSize(_CELL)
        self.setWordWrap(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName(tr("Examples"))
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)
        self._drawn = 0
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._draw_next)

    def size_within(self, width: int, height: int) -> QSize:
        count = len(examples())
        columns = max(1, min(count, (width - 24) // _CELL.width()))
        rows = math.ceil(count / columns)
        return QSize(columns * _CELL.width() + 24, min(rows * _CELL.height() + 8, height))

    def showEvent(self, event: QShowEvent) -> None:
        """Pictures come one by one, so that the window opens at once."""
        if not self.count():
            self._list_examples()
        self._drawn = 0
        self._timer.start()

    def _list_examples(self) -> None:
        blank = QPixmap(_SIZE)
        blank.fill(Qt.GlobalColor.transparent)
        for name, title in titles().items():
            item = QListWidgetItem(QIcon(blank), title, self)
            item.setData(Qt.ItemDataRole.UserRole, EXAMPLE + name)
            item.setSizeHint(_CELL)

    def _draw_next(self) -> None:
        if self._drawn < self.count() and self.isVisible():
            self.item(self._drawn).setIcon(QIcon(thumbnail(list(titles())[self._drawn])))
            self._drawn += 1
        else:
            self._timer.stop()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self._drawn = 0
            self._timer.start()
        super().changeEvent(event)

    def _choose(self, item: QListWidgetItem) -> None:
        if self.isVisible():
            self.clearSelection()
            self.chosen.emit(item.data(Qt.ItemDataRole.UserRole))


class Welcome(QFrame):
    """Lies on an empty canvas until a tool is chosen."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas, frameShape=QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.canvas = canvas
        self.gallery = Gallery()
        self.gallery.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.gallery.setFrameShape(QFrame.Shape.NoFrame)
        start = tr("To draw, choose a tool at the left, or press <b>L</b> for a link. Or open an example:")
        self._words = QLabel(start, wordWrap=True, margin=10)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._words)
        layout.addWidget(self.gallery, 1)
        canvas.resized.connect(self._place)

    def _place(self) -> None:
        room = self.canvas.size()
        size = self.gallery.size_within(room.width() - 80, room.height() - 110)
        size += QSize(2, self._words.heightForWidth(size.width()))
        self.setGeometry(
            (room.width() - size.width()) // 2, (room.height() - size.height()) // 2, size.width(), size.height()
        )
