"""Hands each key of the canvas to the typed value, to the tool or to a one-key shortcut."""

import sys
from copy import copy
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QAction, QKeyEvent

from mechdraw.base.errors import Part
from mechdraw.gui.canvas.layouts import COMMAND_KEYS, action_for, meant
from mechdraw.gui.canvas.protocol import CanvasTool
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.model.mechanism import Mechanism

_SPACE_WAITS = 600  # ms for which a space after a tool's letter may still be followed by "="
_POINTED_ELSEWHERE = 40  # pixels; the user has gone on with the tool, and is typing no name
_MODIFIERS = (Qt.Key.Key_Shift, Qt.Key.Key_Control, Qt.Key.Key_Alt, Qt.Key.Key_AltGr, Qt.Key.Key_Meta)


def is_plain(event: QKeyEvent) -> bool:
    """Whether a key is no command and opens no menu."""
    is_function_key = Qt.Key.Key_F1 <= event.key() <= Qt.Key.Key_F35
    if event.key() in _MODIFIERS or (is_function_key and event.key() != Qt.Key.Key_F2):
        return False
    has_alt = bool(event.modifiers() & Qt.KeyboardModifier.AltModifier)
    if event.modifiers() & COMMAND_KEYS:
        return has_alt and bool(_character(event))  # AltGr, which many layouts need for °, arrives as Ctrl with Alt
    # On macOS, Alt is the Option key, which types signs such as °.
    return not has_alt or (sys.platform == "darwin" and bool(_character(event)))


def _character(event: QKeyEvent) -> str:
    return event.text() if event.text().isprintable() else ""


@dataclass
class _Interrupted:
    """A stroke that a tool's letter has ended, kept in case that letter was the start of a name."""

    tool: CanvasTool  # a copy, as it was
    left: CanvasTool
    selection: tuple[Part, ...]
    mechanism: Mechanism
    pointer: complex
    text: str = ""


class Keyboard(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.canvas, self.document = canvas, canvas.document
        self._interrupted: _Interrupted | None = None
        self._space: QAction | None = None  # what a space does, while it is held back
        self._space_timer = QTimer(self, singleShot=True, interval=_SPACE_WAITS)
        self._space_timer.timeout.connect(self._release_space)
        self.document.changed.connect(self._on_change)

    def press(self, event: QKeyEvent) -> None:
        """The key waits its turn, for what it means depends on all that came before it."""
        if event.key() in _MODIFIERS:
            return
        codes = event.nativeScanCode(), event.nativeVirtualKey(), event.nativeModifiers()
        own = QKeyEvent(event.type(), event.key(), event.modifiers(), *codes, event.text())
        # A key that is held down must not pile up behind slow work.
        is_repeat = event.isAutoRepeat() and not self.canvas.entry.is_open
        self.document.tasks.in_turn(partial(self._take, own), "repeat" if is_repeat else None)

    def forget(self) -> None:
        """The letters were shortcuts after all."""
        self._interrupted = self._space = None

    def _on_change(self) -> None:
        """The tool's letter may have finished the stroke, and a name takes that back too."""
        last, held = self.document.history.to_undo, self._interrupted
        if not (held and last and last.before is held.mechanism and self.canvas.tool is held.left):
            self.forget()

    def settle(self) -> None:
        """The user has gone on with something that is no part of a name."""
        self._release_space()
        self.forget()

    def _release_space(self) -> None:
        action, self._space = self._space, None
        if action is not None:
            action.trigger()

    async def _take(self, event: QKeyEvent) -> None:
        canvas = self.canvas
        if canvas.entry.is_open or not canvas.tool.holds_values:
            canvas.aim = canvas.cursor_at
        if canvas.entry.is_open:
            await canvas.entry.take_key(event)
        elif is_plain(event):
            canvas.notice = None
            await self._take_on_canvas(event)
        canvas.after_input()

    async def _take_on_canvas(self, event: QKeyEvent) -> None:
        canvas, character = self.canvas, _character(event)
        action = action_for(meant(event), canvas.actions())
        if action is not None and not action.isEnabled():
            action = None
        if self._interrupted and await self._continues_name(self._interrupted, character, action):
            return
        if event.key() == Qt.Key.Key_Escape:
            canvas.forget_refusal()
            if not await canvas.tool.escape():
                canvas.backed_out.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            await canvas.tool.finish()
        elif character.strip() and canvas.tool.wants(character, is_shortcut=action is not None):
            canvas.tool.type(character)
        elif action is not None:
            if character.isalpha() and canvas.tool.takes_values:
                tool, document = canvas.tool, self.document
                self._interrupted = _Interrupted(
                    copy(tool), tool, document.selection, document.mechanism, canvas.cursor_at, character
                )
            action.trigger()

    async def _continues_name(self, interrupted: _Interrupted, character: str, action: QAction | None) -> bool:
        """`b = 10` starts with the Cord tool's letter. That switches tools at once, and "=" takes it back."""
        if abs(self.canvas.cursor_at - interrupted.pointer) > _POINTED_ELSEWHERE:
            self.settle()
            return False
        has_space = interrupted.text.endswith(" ")
        is_parameter = interrupted.text + character in self.document.mechanism.parameters
        if character and (action is None or is_parameter) and (character == "=" or not has_space):
            self.forget()
            if self.document.mechanism is not interrupted.mechanism:
                await self.document.undo()
            await self.canvas.resume(interrupted.tool)
            self.document.select(interrupted.selection)
            interrupted.tool.type(interrupted.text + character)
            return True
        if character and action is not None and not has_space:
            interrupted.text += character
            if character == " ":
                self._space = action
                self._space_timer.start()
            else:
                action.trigger()
            return True
        self.settle()
        return False
