"""The small box on the canvas in which a value is typed."""

from collections.abc import Awaitable, Callable

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from mechdraw.base.translation import tr

# Takes the text, and whether Enter (not Tab) ended it. False keeps the box open.
Accept = Callable[[str, bool], Awaitable[bool]]
COMMITS = "commits"  # a property of the lines whose text goes into the document
PASSING_FOCUS = (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason)


def is_typed_in(widget: QWidget | None) -> bool:
    """Whether a widget holds text that is typed, and not yet committed."""
    return isinstance(widget, QLineEdit) and bool(widget.property(COMMITS)) and widget.isModified()


def take_focus(widget: QWidget) -> None:
    """Input that had to wait its turn must not take the keyboard from a field in which the user is typing by now."""
    focused = widget.window().focusWidget()
    if isinstance(focused, Entry) or not is_typed_in(focused):
        widget.setFocus()


class Entry(QLineEdit):
    key_pressed = Signal(object)  # keys come back to `take_key`, once what was done before them is finished
    left = Signal()  # the focus has gone to a panel

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._accept: Accept | None = None
        self._cancel: Callable[[], None] | None = None
        self.setFixedWidth(150)
        self.setProperty(COMMITS, True)
        self.setAccessibleName(tr("Typed value"))
        self.hide()

    @property
    def is_open(self) -> bool:
        return self._accept is not None

    @property
    def is_typed(self) -> bool:
        """Whether it holds more than what was proposed."""
        return self.is_open and self.isModified() and bool(self.text().strip())

    def ask(
        self, text: str, pixel: complex, accept: Accept, cancel: Callable[[], None] | None = None, keep: int = 0
    ) -> None:
        """Opens beside a pixel. All but the first `keep` characters are selected, so that typing replaces them."""
        self._accept, self._cancel = accept, cancel
        self.setText(text)
        self.setSelection(keep, len(text) - keep)
        self.adjustSize()
        x = min(max(pixel.real + 16, 0), self._canvas.width() - self.width())
        y = min(max(pixel.imag - self.height() - 14, 0), self._canvas.height() - self.height())
        self.move(int(x), int(y))
        self.show()
        take_focus(self)

    def dismiss(self) -> None:
        self._accept = self._cancel = None
        self.setModified(False)
        if self.window().focusWidget() is self:
            self._canvas.setFocus()
        self.hide()

    def give_up(self) -> None:
        cancel = self._cancel
        self.dismiss()
        if cancel:
            cancel()

    async def submit(self, final: bool) -> bool:
        accept = self._accept
        if accept is None or not await accept(self.text().strip(), final):
            self.selectAll()
            return False
        if self._accept is accept:
            self.dismiss()
        return True

    async def take_key(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab):
            await self.submit(event.key() != Qt.Key.Key_Tab)
        elif event.key() == Qt.Key.Key_Escape:
            self.give_up()
        else:
            self.keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            self.key_pressed.emit(event)
            return True
        return super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if self.is_open and event.reason() not in PASSING_FOCUS and not self._canvas.hasFocus():
            self.left.emit()
