"""A list of every command, tool and example, which narrows as the user types."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from html import unescape
from typing import NamedTuple

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QIcon, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFrame, QLabel, QLineEdit, QMenu, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from mechdraw.base.translation import tr, translatable
from mechdraw.files.store import EXAMPLE
from mechdraw.gui import theme
from mechdraw.gui.menus import Menus
from mechdraw.gui.panels.gallery import titles

_WIDTH, _HEIGHT = 560, 400  # pixels
# Other words that people look for a command by.
_ALSO = {
    "tool-link": translatable("bar rod crank coupler rocker lever"),
    "tool-plate": translatable("bell crank bent ternary link triangle body"),
    "tool-pivot": translatable("ground support hinge bearing"),
    "tool-slider": translatable("piston prismatic block"),
    "tool-cylinder": translatable("ram actuator piston stroke"),
    "tool-wheel": translatable("gear teeth pulley circle disc drum"),
    "tool-roll": translatable("gear mesh rack train"),
    "tool-cord": translatable("rope chain band cable"),
    "tool-driver": translatable("motor input speed rpm rad/s units"),
    "tool-force": translatable("load weight couple moment torque kN kgf lbf newtons units"),
    "tool-label": translatable("text note mathematics formula greek subscript"),
    "tool-dimension": translatable("length distance constraint"),
    "tool-angle": translatable("theta arc value degrees"),
    "tool-circle": translatable("road wheel tyre tire disc round"),
    "weld": translatable("bell crank bent lever arm rigid merge"),
    "tool-axes": translatable("coordinates axis"),
    "show-poles": translatable("instant centres center"),
    "show-angular-velocities": translatable("velocity speed rpm omega output shaft gear ratio"),
    "show-velocities": translatable("velocity speed vector"),
    "show-reactions": translatable("statics friction"),
    "show-paths": translatable("coupler curve trace"),
    "export": translatable("svg pdf png tikz latex dxf gif animation picture scale bar caption paper slide 16:9"),
    "report": translatable("report answer"),
    "play": translatable("animate run"),
    "plots": translatable("graph chart diagram"),
    "looks": translatable("color hatching bent beam plate outline line depth"),
    "page-parts": translatable("tree units title scale friction teeth involute gear"),
}


class Entry(NamedTuple):
    title: str
    place: str  # the menu that has it
    run: Callable[[], object]
    words: str = ""  # further ones to find it by
    keys: str = ""
    icon: QIcon | None = None
    is_enabled: bool = True


def _plain(title: str) -> str:
    return re.sub("&(.)", r"\1", title)


def _in_menu(menu: QMenu, place: str, names: dict[QAction, str]) -> Iterator[Entry]:
    for action in menu.actions():
        if action in names and names[action] != "search":
            tip = unescape(re.sub("<[^>]*>", " ", action.toolTip()))
            also = tr(_ALSO[names[action]]) if names[action] in _ALSO else ""
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            title = _plain(action.text()) + (" ✓" if action.isChecked() else "")
            yield Entry(title, place, action.trigger, f"{also} {tip}", keys, action.icon(), action.isEnabled())
    for inner in menu.findChildren(QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly):
        yield from _in_menu(inner, f"{place} › {_plain(inner.title())}", names)


def entries(menus: Menus) -> list[Entry]:
    names = {action: name for name, action in menus.actions.items()}
    found = [entry for menu in menus.top for entry in _in_menu(menu, _plain(menu.title()), names)]
    for name, title in titles().items():
        found.append(Entry(title, tr("Examples"), partial(menus.host.open, EXAMPLE + name), name))
    return found


def _begin_words(query: list[str], text: str) -> bool:
    words = re.findall(r"\w+", text.casefold())
    # "Gears" finds "gear".
    return all(any(word.startswith(typed) or typed == word + "s" for word in words) for typed in query)


def matching(known: list[Entry], typed: str) -> list[Entry]:
    """Those with the words in their title come first, and commands before examples."""
    query = re.findall(r"\w+", typed.casefold())
    found = [entry for entry in known if _begin_words(query, f"{entry.title} {entry.place} {entry.words}")]
    examples = tr("Examples")
    return sorted(
        found, key=lambda own: (not own.is_enabled, own.place == examples, not _begin_words(query, own.title))
    )


class CommandSearch(QFrame):
    def __init__(self, menus: Menus, over: QWidget) -> None:
        super().__init__(over, Qt.WindowType.Popup, frameShape=QFrame.Shape.StyledPanel)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._known, self.found = entries(menus), list[Entry]()
        self.field = QLineEdit(placeholderText=tr("Type what you want to do, such as gear, ghost or export"))
        self.field.setAccessibleName(tr("Search commands"))
        self.field.setTextMargins(4, 4, 4, 4)
        self.list = QTreeWidget(columnCount=3)
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setAccessibleName(tr("Commands"))
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setColumnWidth(0, 290)
        self.list.setColumnWidth(1, 130)
        words = tr("No command has these words. A right click on a part lists what can be done with it.")
        self.nothing = QLabel(words, wordWrap=True)
        layout = QVBoxLayout(self)
        for widget in (self.field, self.nothing, self.list):
            layout.addWidget(widget)
        self.field.textChanged.connect(self._narrow)
        self.list.itemClicked.connect(self._run)
        self._narrow("")
        self.resize(_WIDTH, _HEIGHT)
        self.move(over.mapToGlobal(QPoint(max(over.width() - _WIDTH, 0) // 2, 8)))
        self.field.setFocus()

    def _narrow(self, typed: str) -> None:
        self.found = matching(self._known, typed)
        self.list.clear()
        for entry in self.found:
            item = QTreeWidgetItem(self.list, [entry.title, entry.place, entry.keys])
            item.setIcon(0, entry.icon if entry.icon and not entry.icon.isNull() else theme.icon("blank"))
            item.setForeground(1, self.palette().placeholderText())
            item.setDisabled(not entry.is_enabled)
        if self.found and self.found[0].is_enabled:
            self.list.setCurrentIndex(self.list.model().index(0, 0))
        self.nothing.setVisible(not self.found)

    def _run(self, item: QTreeWidgetItem | None) -> None:
        if item is not None and not item.isDisabled():
            entry = self.found[self.list.indexOfTopLevelItem(item)]
            self.close()
            entry.run()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._run(self.list.currentItem())
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self.list.keyPressEvent(event)
        else:
            super().keyPressEvent(event)
