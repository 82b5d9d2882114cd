"""Shortcuts on any keyboard layout: the top row counts as digits, and a letter of another script as the Latin one."""

import sys
from collections.abc import Callable, Iterable

from PySide6.QtCore import QEvent, QKeyCombination, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QWidget

Modifier = Qt.KeyboardModifier
COMMAND_KEYS = Modifier.ControlModifier | Modifier.MetaModifier

# What a US keyboard has on each key: by the PC's scan codes, and by the virtual key codes of macOS.
_ROWS = {2: "1234567890", 16: "QWERTYUIOP", 30: "ASDFGHJKL", 44: "ZXCVBNM"}
_PC_KEYS = {first + n: character for first, row in _ROWS.items() for n, character in enumerate(row)}
_MAC_KEYS = {code: own for code, own in enumerate("ASDFHGZXCV BQWERYT123465 97 80 OU IP LJ K    NM") if own != " "}
_X11_OFFSET = 8  # also under Wayland


def _us_character(event: QKeyEvent) -> str | None:
    if sys.platform == "darwin":
        return _MAC_KEYS.get(event.nativeVirtualKey())
    return _PC_KEYS.get(event.nativeScanCode() - (0 if sys.platform == "win32" else _X11_OFFSET))


def _as_written(event: QKeyEvent) -> QKeyCombination:
    modifiers = event.modifiers() & ~(Modifier.KeypadModifier | Modifier.GroupSwitchModifier)
    return QKeyCombination(modifiers, Qt.Key(event.key()))


def meant(event: QKeyEvent) -> QKeyCombination:
    """The shortcut that a key stands for."""
    written, character = _as_written(event), _us_character(event)
    if character is None:
        return written
    key, modifiers = Qt.Key(ord(character)), written.keyboardModifiers()
    if character.isalpha():
        is_other_script = 0x250 <= event.key() <= sys.maxunicode
        return QKeyCombination(modifiers, key) if is_other_script else written
    if modifiers == Modifier.ControlModifier | Modifier.ShiftModifier and event.key() == key:
        return QKeyCombination(Modifier.ControlModifier, key)
    # A French keyboard has its only minus under the 6, and needs it to zoom out.
    if modifiers == Modifier.ControlModifier and event.key() != Qt.Key.Key_Minus:
        return QKeyCombination(modifiers, key)
    return written


def action_for(keys: QKeyCombination, actions: Iterable[QAction]) -> QAction | None:
    sequence = QKeySequence(keys)
    return next((action for action in actions if sequence in action.shortcuts()), None)


class MenuLetters(QObject):
    """In an open menu, a letter chooses an item, and is no tool's key."""

    def watch(self, menu: QMenu) -> None:
        menu.aboutToShow.connect(lambda: menu.installEventFilter(self))

    def eventFilter(self, target: QObject, event: QEvent) -> bool:
        is_override = event.type() == QEvent.Type.ShortcutOverride
        if is_override and isinstance(event, QKeyEvent) and not event.modifiers() & COMMAND_KEYS:
            event.accept()
            return True
        return False


class LayoutShortcuts(QObject):
    """Triggers a window's Ctrl shortcuts where the layout has another sign on the key than the menu shows."""

    def __init__(self, window: QWidget, actions: Callable[[], Iterable[QAction]]) -> None:
        super().__init__(window)
        self._window, self._actions = window, actions

    def claims(self, event: QKeyEvent) -> bool:
        """To be asked before Qt looks for a shortcut. If it does, the key press that follows triggers the action."""
        keys = meant(event)
        if not event.modifiers() & COMMAND_KEYS or keys == _as_written(event):
            return False
        if action_for(keys, self._actions()) is None:
            return False
        (QApplication.focusWidget() or self._window).installEventFilter(self)
        return True

    def eventFilter(self, target: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        target.removeEventFilter(self)
        action = action_for(meant(event), self._actions()) if event.modifiers() & COMMAND_KEYS else None
        if action is not None and action.isEnabled():
            action.trigger()
        return action is not None
