"""The small box on the canvas in which a value is typed."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

Accept = Callable[[str, bool], bool]  # takes the text, and whether Enter (not Tab) ended it; False keeps the box open


class Entry(QLineEdit):
    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._accept: Accept | None = None
        self._cancel: Callable[[], None] | None = None
        self.setFixedWidth(150)
        self.setAccessibleName("Typed value")
        self.hide()

    def ask(
        self, text: str, pixel: complex, accept: Accept, cancel: Callable[[], None] | None = None, keep: int = 0
    ) -> None:
        """Opens beside a pixel. All but the first `keep` characters are selected, so that typing replaces them."""
        self._accept, self._cancel = accept, cancel
        self.setText(text)
        self.setSelection(keep, len(text) - keep)
        self.adjustSize()
        x = min(max(pixel.real + 16, 0), self._canvas.width() - self.width())
        self.move(int(x), int(min(max(pixel.imag - self.height() - 14, 0), self._canvas.height() - self.height())))
        self.show()
        self.setFocus()

    def dismiss(self) -> None:
        if self.hasFocus():
            self._canvas.setFocus()
        self._accept = self._cancel = None
        self.hide()

    def submit(self, final: bool) -> bool:
        accept = self._accept
        if accept is None or not accept(self.text().strip(), final):
            self.selectAll()
            return False
        if self._accept is accept:
            self.dismiss()
        return True

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab):
                self.submit(event.key() != Qt.Key.Key_Tab)
                return True
            if event.key() == Qt.Key.Key_Escape:
                cancel = self._cancel
                self.dismiss()
                if cancel:
                    cancel()
                return True
        return super().event(event)
