"""A line of a panel whose typed value is applied or refused, whatever the user does next."""

from collections.abc import Awaitable, Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit
from shiboken6 import isValid

from mechdraw.gui.canvas.entry import COMMITS, PASSING_FOCUS
from mechdraw.gui.canvas.widget import Canvas

Commit = Callable[[str], Awaitable[bool]]  # False, or a MechanismError, refuses the text


class Field(QLineEdit):
    def __init__(self, canvas: Canvas, commit: Commit, value: str = "", hint: str = "") -> None:
        super().__init__(placeholderText=hint)
        self.canvas, self._commit = canvas, commit
        self.setProperty(COMMITS, True)
        self.show_value(value)
        canvas.document.typing_ended.connect(self.commit)

    def show_value(self, value: str) -> None:
        """The document's value, which waits while the user is in the field."""
        self._value = value
        if not (self.isModified() or self.hasFocus()) and value != self.text():
            self.setText(value)
            self.setCursorPosition(0)

    def hand_over(self) -> tuple[str, int] | None:
        """The typed text and its cursor, for a field that takes this one's place."""
        if not self.isModified():
            return None
        self.setModified(False)
        return self.text(), self.cursorPosition()

    def resume(self, text: str, cursor: int | None = None) -> None:
        """Goes on with typing that began in another field, or was refused."""
        self.setText(text)
        self.setModified(True)
        self.setFocus()
        if cursor is None:
            self.selectAll()
        else:
            self.setCursorPosition(cursor)

    def commit(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.canvas.document.act(partial(self._apply, self.text().strip(), by_enter=False))

    async def _apply(self, text: str, by_enter: bool) -> None:
        is_taken = await self.canvas.apply_typed(text, self._commit)
        if not isValid(self):
            return
        has_moved_on = not (self.isVisible() and self.canvas.hasFocus()) or self.canvas.document.tasks.has_queue
        if by_enter and not is_taken and not has_moved_on:
            self.resume(text)
        elif not self.isModified():
            self.setText(self._value)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            text, is_typed = self.text().strip(), self.isModified()
            self.setModified(False)
            self.canvas.setFocus()
            if is_typed:
                self.canvas.document.act(partial(self._apply, text, by_enter=True))
        elif event.key() == Qt.Key.Key_Escape:
            self.setModified(False)
            self.canvas.setFocus()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in PASSING_FOCUS:
            was_typed = self.isModified()
            self.commit()
            if not was_typed:
                self.show_value(self._value)
