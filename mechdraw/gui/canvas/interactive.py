"""The canvas with its mouse and its keyboard."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QEnterEvent, QKeyEvent, QMouseEvent, QNativeGestureEvent, QWheelEvent
from PySide6.QtWidgets import QLineEdit

from mechdraw.gui.canvas.keyboard import Keyboard, is_plain
from mechdraw.gui.canvas.mouse import Mouse
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.document import Document


class InteractiveCanvas(Canvas):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.keyboard = Keyboard(self)
        self.mouse = Mouse(self, self.keyboard)
        self.entry.key_pressed.connect(self.keyboard.press)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)

    def enterEvent(self, event: QEnterEvent) -> None:
        """The one-key shortcuts work wherever the cursor is on the canvas, unless a value is being typed."""
        if self.isActiveWindow() and not isinstance(self.window().focusWidget(), QLineEdit):
            self.setFocus()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouse.press(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mouse.move(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.mouse.release(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mouse.double_click(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.mouse.scroll(event)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and is_plain(event):
            if event.type() == QEvent.Type.ShortcutOverride:
                event.accept()
                return True
            if event.type() == QEvent.Type.KeyPress and not self._moves_focus(event):
                self.keyboard.press(event)
                return True
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom(1 + event.value(), complex(event.position().x(), event.position().y()))
            return True
        return super().event(event)

    def _moves_focus(self, event: QKeyEvent) -> bool:
        """Tab does, unless it may end a value."""
        may_end_value = self.entry.is_open or self.document.tasks.has_queue
        return event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab) and not may_end_value
