"""Chooses what the random user does next, as arguments for xdotool."""

from collections import Counter

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QDialogButtonBox,
    QFileDialog,
    QGraphicsView,
    QLineEdit,
    QMenu,
    QMessageBox,
    QScrollBar,
    QSlider,
    QTabBar,
    QWidget,
)

from mechdraw.figure.paper.shapes import bounds
from mechdraw.gui.shell.command_search import CommandSearch

VALUES = ["40", "9 cm", "4,5", "0", "-5", "1e9", "1e-9", "60 deg", "<30", "a", "a/2", "b = 10", "f = 0.2", "l=70", "?"]
VALUES += ["30 rpm cw", "-30 rpm", "200 N", "3 Nm", "0.2", "750", "h", "dx 20", "Tr38x10", "M24", "1:2", "3 4", "inf"]
VALUES += ["much", "1/0", "<b>x&", "Q", "2", "13; 23", "=", "(", "thread = M20", "120", "25", "0.1 m/s"]
KEYS = ["Escape", "Return", "Tab", "space", "Delete", "Down", "Up", "Left", "Right", "Home", "F2", "ctrl+z", "ctrl+y"]
_KEY_NAMES = {"Del": "Delete", "Backspace": "BackSpace", "PgDown": "Next", "PgUp": "Prior", "Space": "space"}
_KEY_NAMES |= {"+": "plus", "-": "minus"}
_CONTROLS = (QAbstractButton, QAbstractItemView, QComboBox, QGraphicsView, QLineEdit, QScrollBar, QSlider, QTabBar)


def move_to(widget, at):
    place = widget.mapToGlobal(at)
    return ["mousemove", "--", str(place.x()), str(place.y())]


def click(widget, at, button="1"):
    return [*move_to(widget, at), "click", "--delay", "0", button]


def typing(text):
    return ["type", "--delay", "1", "--args", "1", "--", text]


def key(name):
    return ["key", "--delay", "1", name]


class Moves:
    """Each gives a kind of action, for the counts, and its arguments."""

    def __init__(self, chance, folder):
        self.chance, self.folder = chance, folder
        self._tried = Counter()

    def next(self, window):
        popup, modal = QApplication.activePopupWidget(), QApplication.activeModalWidget()
        others = [own for own in window.findChildren(QWidget) if own.isWindow() and own.isVisible()]
        others = [own for own in others if own.windowType() == Qt.WindowType.Dialog]
        if popup is not None:
            return "popup", self._in_popup(popup)
        if isinstance(modal, QFileDialog):
            return "file dialog", self._in_file_dialog(modal)
        if modal is not None or others:
            dialog = modal or others[-1]
            return f"dialog {type(dialog).__name__}", self._in_dialog(dialog)
        if window.current.work.isVisible() and self.chance.random() < 0.04:
            return "cancel", click(window.current.work.cancel, window.current.work.cancel.rect().center())
        if not window.isActiveWindow():
            return "click", self._click(window)
        weights = {
            self._click: 20,
            self._stroke: 20,
            self._drag: 7,
            self._context_menu: 5,
            self._wheel: 2,
            self._value: 7,
            self._key: 8,
            self._shortcut: 9,
            self._menu: 9,
            self._panel: 18,
            self._tab: 5,
        }
        (move,) = self.chance.choices(list(weights), list(weights.values()))
        return move.__name__.strip("_").replace("_", " "), move(window)

    def escape(self):
        dialog = QApplication.activePopupWidget() or QApplication.activeModalWidget()
        return None if dialog is None else [*self._focus(dialog), *key("Escape")]

    def _focus(self, dialog):
        is_popup = dialog is QApplication.activePopupWidget()
        return [] if is_popup or dialog.isActiveWindow() else ["windowactivate", str(dialog.winId()), "sleep", "0.1"]

    def _seldom_tried(self, choices, name):
        """So that a short run gets round as much as it can."""
        choice = min(self.chance.sample(choices, min(len(choices), 4)), key=lambda own: self._tried[name(own)])
        self._tried[name(choice)] += 1
        return choice

    def _inside(self, rectangle):
        x, y = (self.chance.uniform(0.1, 0.9) for _ in "xy")
        return rectangle.topLeft() + QPoint(int(x * rectangle.width()), int(y * rectangle.height()))

    def _in_popup(self, popup):
        if isinstance(popup, CommandSearch):
            return typing(self.chance.choice("aeioprst")) + key("Down") * self.chance.randrange(5) + key("Return")
        if not isinstance(popup, QMenu):
            return click(popup, self._inside(popup.rect()))
        items = [action for action in popup.actions() if action.isEnabled() and action.text()]
        if not items or self.chance.random() < 0.05:
            return key("Escape")
        at = popup.actionGeometry(self._seldom_tried(items, lambda action: action.text())).center()
        return [*move_to(popup, at - QPoint(12, 0)), *click(popup, at)]

    def _in_file_dialog(self, dialog):
        if self.chance.random() < 0.15:
            return self.escape()
        ending = dialog.defaultSuffix()
        if ending:
            name = self.chance.choice([f"out{self.chance.randrange(30)}.{ending}"] * 8 + ["a.txt", "none/a"])
        else:
            pattern = {"Open": "*.mech", "Picture to trace": "*.png"}.get(dialog.windowTitle(), "*.csv")
            name = self.chance.choice([*sorted(file.name for file in self.folder.glob(pattern)) * 3, "damaged.mech"])
        return [*self._focus(dialog), *key("ctrl+a"), *typing(str(self.folder / name)), *key("Return")]

    def _in_dialog(self, dialog):
        roll, box = self.chance.random(), dialog.findChild(QDialogButtonBox)
        if box is not None and roll < (0.8 if isinstance(dialog, QMessageBox) else 0.2):
            button = self.chance.choice(box.buttons()[:1] + box.buttons())
            return click(button, button.rect().center())
        if roll > 0.92:
            return [*self._focus(dialog), *key("Escape")]
        return self._operate([dialog, *dialog.findChildren(QWidget)])

    def _place(self, window):
        """On a point or on some other shape, more often than in the open."""
        canvas, roll = window.current.canvas, self.chance.random()
        pixels = []
        if roll < 0.45:
            pixels = [canvas.pixel_of(name) for name in window.current.document.study.pose.points]
        elif roll < 0.8 and (shapes := [shape for shape in canvas.shapes if shape.tag.part]):
            corners = bounds(self.chance.choice(shapes))
            pixels = [canvas.view.pixel_of_paper(sum(corners[:2]) / len(corners[:2]))]
        places = [QPoint(round(at.real), round(at.imag)) for at in pixels if abs(at) < 10_000]
        places = [place for place in places if canvas.rect().contains(place)]
        return self.chance.choice(places) if places else self._inside(canvas.rect())

    def _click(self, window):
        once, roll = click(window.current.canvas, self._place(window)), self.chance.random()
        if roll < 0.12:
            return ["keydown", "shift", *once, "keyup", "shift"]
        return once * 2 if roll < 0.27 else once

    def _stroke(self, window):
        words = key("Escape") if window.current.canvas.entry.is_open and self.chance.random() < 0.8 else []
        words += key(self._seldom_tried(list("vvrlllptfsgmdwckbnzx"), str))
        for _ in range(self.chance.randint(1, 3)):
            words += click(window.current.canvas, self._place(window))
        return words + self._value(window) if self.chance.random() < 0.4 else words

    def _drag(self, window, widget=None):
        button = self.chance.choice("111123") if widget is None else "1"
        start = self._place(window) if widget is None else self._inside(widget.rect())
        widget = widget or window.current.canvas
        words = [*move_to(widget, start), "mousedown", button]
        for _ in range(3):
            words += [*move_to(widget, self._inside(widget.rect())), "sleep", "0.01"]
        if self.chance.random() < 0.15:
            words += key(self.chance.choice(KEYS))
        return [*words, "mouseup", button]

    def _context_menu(self, window):
        return click(window.current.canvas, self._place(window), "3")

    def _wheel(self, window):
        return click(window.current.canvas, self._place(window), self.chance.choice("45")) * self.chance.randint(1, 4)

    def _value(self, window=None):
        end = self.chance.choice(["Return", "Return", "Return", "Tab", "Escape", None, None])
        return typing(self.chance.choice(VALUES)) + (key(end) if end else [])

    def _key(self, window):
        return key(self.chance.choice(KEYS))

    def _shortcut(self, window):
        actions = [action for action in window.current.menus.actions.values() if not action.shortcut().isEmpty()]
        keys = self._seldom_tried(actions, lambda action: action.text()).shortcut()[0]
        name, modifiers = QKeySequence(keys.key()).toString(), keys.keyboardModifiers()
        names = [_KEY_NAMES.get(name, name.lower() if len(name) == 1 else name)]
        names += ["shift"] if modifiers & Qt.KeyboardModifier.ShiftModifier else []
        names += ["ctrl"] if modifiers & Qt.KeyboardModifier.ControlModifier else []
        return key("+".join(reversed(names)))

    def _menu(self, window):
        bar = window.menuBar()
        return click(bar, bar.actionGeometry(self.chance.choice(bar.actions()[:1] + bar.actions())).center())

    def _tab(self, window):
        return self._operate([window.tabs, *window.current.rail.buttons.values()])

    def _panel(self, window):
        places = [
            window,
            window.current.bar,
            window.current.plots,
            window.current.side,
            window.current.side,
            window.current.side,
        ]
        places = [place for place in places if place is not None and place.isVisible()]
        return self._operate(self.chance.choice(places).findChildren(QWidget))

    def _operate(self, widgets):
        usable = [own for own in widgets if isinstance(own, _CONTROLS) and own.isEnabled() and _visible_part(own)]
        if not usable:
            return key("Escape")
        widget = self.chance.choice(usable)
        if isinstance(widget, QSlider | QGraphicsView):
            return self._drag(None, widget)
        words = click(widget, self._inside(_visible_part(widget)))
        if isinstance(widget, QLineEdit) or widget.inherits("QTableWidget"):
            words += key("ctrl+a") + self._value()
        return words


def _visible_part(widget):
    region = (widget.viewport() if hasattr(widget, "viewport") else widget).visibleRegion()
    return None if region.isEmpty() else region.boundingRect()
