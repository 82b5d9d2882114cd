"""The window's actions by their ids, which stay the same in every language."""

from collections.abc import Callable, Collection, Iterable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from mechdraw.gui import theme
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.work.tasks import Step

Key = QKeySequence.StandardKey


def _shortcuts(keys: Iterable[str | Key]) -> list[QKeySequence]:
    """Each once, for a platform's standard key may be one that is also given by name."""
    sequences: list[QKeySequence] = []
    for key in keys:
        sequences += QKeySequence.keyBindings(key) if isinstance(key, Key) else [QKeySequence(key)]
    return list({sequence.toString(): sequence for sequence in sequences}.values())


def _are_plain(keys: Collection[str | Key]) -> bool:
    return bool(keys) and all(isinstance(key, str) and "Ctrl" not in key and key != "F1" for key in keys)


def _tooltip(action: QAction) -> str:
    title = action.text().replace("&", "").removesuffix("…")
    shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    return f"{title} ({shortcut})" if shortcut else title


class Actions(dict[str, QAction]):
    def __init__(self, canvas: Canvas, is_allowed: Callable[[str], bool]) -> None:
        super().__init__()
        self._canvas, self._is_allowed = canvas, is_allowed
        self._icons: dict[QAction, str] = {}

    def add(
        self,
        menu: QMenu | None,
        name: str,
        title: str,
        command: Step,
        *keys: str | Key,
        icon: str = "",
        at_once: bool = False,
    ) -> QAction:
        """A command waits its turn, unless it has nothing to do with the document and can be done `at_once`."""
        action = self[name] = QAction(title, self._canvas) if menu is None else menu.addAction(title)
        action.setShortcuts(_shortcuts(keys))
        action.setToolTip(_tooltip(action))
        if at_once:
            action.triggered.connect(lambda: command())
        else:
            action.triggered.connect(lambda: self._canvas.document.act(partial(self._if_allowed, name, command)))
        if _are_plain(keys):
            # Plain keys belong to the canvas, so that tables and lists keep theirs.
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self._canvas.addAction(action)
        if icon:
            self._icons[action] = icon
        return action

    def _if_allowed(self, name: str, command: Step) -> object:
        """Practice may have begun while the command waited."""
        return command() if self._is_allowed(name) else None

    def show_icons(self) -> None:
        for action, icon in self._icons.items():
            action.setIcon(theme.icon(icon))
