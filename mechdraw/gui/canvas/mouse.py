"""Hands the canvas's mouse to the tool, in turn. Panning and zooming never wait."""

from collections.abc import Awaitable, Callable
from copy import copy

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent, QSinglePointEvent, QWheelEvent

from mechdraw.gui.canvas.keyboard import Keyboard
from mechdraw.gui.canvas.layouts import COMMAND_KEYS
from mechdraw.gui.canvas.protocol import Keys
from mechdraw.gui.canvas.scrolling import NOTCH, Scrolling
from mechdraw.gui.canvas.widget import Canvas

_LEFT = Qt.MouseButton.LeftButton
_PAN_FROM = 4  # pixels


def _pixel(event: QSinglePointEvent) -> complex:
    return complex(event.position().x(), event.position().y())


class Mouse:
    def __init__(self, canvas: Canvas, keyboard: Keyboard) -> None:
        self.canvas, self.keyboard = canvas, keyboard
        self._held_at: complex | None = None  # the last pixel with the left button down
        self._pan: tuple[complex, bool] | None = None  # the last pixel, and whether it has moved yet
        self._pressed_at = 0j
        self._view_at_press = copy(canvas.view)
        self._scrolling = Scrolling()

    def _in_turn(
        self, handle: Callable[[complex, Keys], Awaitable[object]], pixel: complex, keys: Keys, key: str | None = None
    ) -> None:
        canvas, seen = self.canvas, copy(self.canvas.view)

        async def step() -> None:
            # The view may have moved while this waited, and the user aimed at a place in the drawing.
            canvas.cursor_at = pixel if canvas.view == seen else canvas.view.pixel(seen.world(pixel))
            try:
                await handle(canvas.cursor_at, keys)
            finally:
                canvas.after_input()

        canvas.document.tasks.in_turn(step, key)

    def press(self, event: QMouseEvent) -> None:
        self.keyboard.settle()
        if event.button() == _LEFT:
            self._held_at, self._view_at_press = _pixel(event), copy(self.canvas.view)
            self._in_turn(self._press, _pixel(event), event.modifiers())
        else:
            self._pan = _pixel(event), False

    async def _press(self, pixel: complex, keys: Keys) -> None:
        self.keyboard.forget()
        self.canvas.notice = None
        self.canvas.is_pressed, self._pressed_at = True, pixel
        if await self.canvas.tool.before_press():
            await self.canvas.tool.press(pixel, keys)

    def move(self, event: QMouseEvent) -> None:
        pixel = _pixel(event)
        if self._held_at is not None and event.buttons() & _LEFT:
            self._held_at = pixel
        elif self._held_at is not None:
            self._release(self._held_at, event.modifiers())  # a dialog has taken the release
        if self._pan is not None and not event.buttons() & ~_LEFT:
            self._pan = None
        if self._pan is None:
            self._in_turn(lambda at, keys: self.canvas.tool.move(at, keys), pixel, event.modifiers(), key="move")
            return
        last, has_moved = self._pan
        if has_moved or abs(pixel - last) > _PAN_FROM:
            self.canvas.pan(pixel - last)
            self._pan = pixel, True

    def _release(self, pixel: complex, keys: Keys) -> None:
        self._held_at = None
        self._in_turn(self._let_go, pixel, keys)

    async def _let_go(self, pixel: complex, keys: Keys) -> None:
        was_pressed, self.canvas.is_pressed = self.canvas.is_pressed, False
        await self.canvas.tool.release(pixel, keys)
        if was_pressed and abs(pixel - self._pressed_at) <= _PAN_FROM:
            self.canvas.picked.emit()

    def release(self, event: QMouseEvent) -> None:
        if event.button() == _LEFT:
            self._release(_pixel(event), event.modifiers())
        elif self._pan is not None:
            has_moved, self._pan = self._pan[1], None
            if event.button() == Qt.MouseButton.RightButton and not has_moved:
                self._in_turn(self._right_click, _pixel(event), event.modifiers())

    async def _right_click(self, pixel: complex, keys: Keys) -> None:
        await self.canvas.commit_typed()
        # A menu that came up after later input would be a surprise.
        if not await self.canvas.tool.finish() and not self.canvas.document.tasks.has_queue:
            self.canvas.menu_wanted.emit(pixel)

    def double_click(self, event: QMouseEvent) -> None:
        if event.button() == _LEFT:
            # The first click may have opened the side panel, and so moved the drawing.
            pixel = self.canvas.view.pixel(self._view_at_press.world(_pixel(event)))
            self._in_turn(self._double_click, pixel, event.modifiers())
        else:
            self.press(event)

    async def _double_click(self, pixel: complex, keys: Keys) -> None:
        await self.canvas.commit_typed()
        await self.canvas.tool.double_click(pixel, keys)

    def scroll(self, event: QWheelEvent) -> None:
        """A wheel zooms. Two fingers on a touchpad pan, and zoom with Ctrl held."""
        if self._scrolling.is_by_fingers(event) and not event.modifiers() & COMMAND_KEYS:
            delta = event.pixelDelta() if not event.pixelDelta().isNull() else event.angleDelta() / 3
            self.canvas.pan(complex(delta.x(), delta.y()))
        else:
            self.canvas.zoom(1.2 ** (event.angleDelta().y() / NOTCH), _pixel(event))
