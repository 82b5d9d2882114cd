"""The tabs of the open documents."""

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QAbstractButton, QTabBar

from mechdraw.base.translation import tr
from mechdraw.gui import theme

_WIDEST, _NARROWEST, _CROSS = 200, 70, 18  # pixels
_UNSAVED = "● "
Role = QPalette.ColorRole


class _CloseButton(QAbstractButton):
    def __init__(self) -> None:
        super().__init__()
        self.setFixedSize(_CROSS, _CROSS)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setAccessibleName(tr("Close document"))
        self.setToolTip(self.accessibleName())

    def sizeHint(self) -> QSize:
        return self.size()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setOpacity(1 if self.underMouse() else 0.55)
            theme.icon("close").paint(painter, self.rect())


class DocumentTabs(QTabBar):
    def __init__(self) -> None:
        super().__init__(expanding=False, drawBase=False, elideMode=Qt.TextElideMode.ElideMiddle)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAccessibleName(tr("Open documents"))

    def tabInserted(self, index: int) -> None:
        button = _CloseButton()
        button.clicked.connect(lambda: self.tabCloseRequested.emit(self.tabAt(button.geometry().center())))
        self.setTabButton(index, QTabBar.ButtonPosition.RightSide, button)

    def name_tab(self, index: int, name: str, is_unsaved: bool) -> None:
        words = _UNSAVED + name if is_unsaved else name
        if words != self.tabData(index):
            self.setTabData(index, words)
            self.setTabText(index, words.replace("&", "&&"))

    def tabSizeHint(self, index: int) -> QSize:
        metrics = self.fontMetrics()
        # It has room for the dot, so that the tabs stand still when a document is edited.
        words = _UNSAVED + (self.tabData(index) or "").removeprefix(_UNSAVED)
        return QSize(min(metrics.horizontalAdvance(words) + _CROSS + 22, _WIDEST), metrics.height() + 12)

    def minimumTabSizeHint(self, index: int) -> QSize:
        return self.tabSizeHint(index).boundedTo(QSize(_NARROWEST, 100))

    def minimumSizeHint(self) -> QSize:
        return super().minimumSizeHint().boundedTo(self.sizeHint())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        index = self.tabAt(event.position().toPoint())
        if event.button() == Qt.MouseButton.MiddleButton and index >= 0:
            self.tabCloseRequested.emit(index)
        else:
            super().mouseReleaseEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index in range(self.count()):
                self._paint_tab(painter, self.tabRect(index), self.tabData(index) or "", index == self.currentIndex())

    def _paint_tab(self, painter: QPainter, place: QRect, words: str, is_in_front: bool) -> None:
        palette = self.palette()
        painter.setPen(palette.color(Role.Dark if is_in_front else Role.Mid))
        painter.setBrush(palette.base() if is_in_front else palette.window())
        painter.drawRoundedRect(QRectF(place).adjusted(1.5, 1.5, -1.5, -1.5), 5, 5)
        room = place.adjusted(10, 0, -_CROSS - 8, 0)
        painter.setPen(palette.color(Role.WindowText if is_in_front else Role.PlaceholderText))
        shown = self.fontMetrics().elidedText(words, self.elideMode(), room.width())
        painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, shown)
