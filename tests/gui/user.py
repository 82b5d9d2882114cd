"""Works the window as a person does, by mouse and key events alone, and counts the actions."""

import time
from itertools import pairwise

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QLineEdit, QMessageBox, QToolButton

from mechdraw.figure.paper.shapes import Label
from mechdraw.gui.files.exporting import ExportDialog

LEFT, RIGHT, NO_BUTTON = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.NoButton
PLAIN = Qt.KeyboardModifier.NoModifier
_GIVE_UP = 60  # seconds, after which the window counts as hung


def wait_until(holds):
    """Sleeps between turns of the event loop, so that workers get the interpreter."""
    start = time.monotonic()
    QApplication.processEvents()
    while not holds():
        assert time.monotonic() - start < _GIVE_UP, "the window did not get there"
        time.sleep(0.002)
        QApplication.processEvents()


class User:
    """An action is a click, a drag, a shortcut or one typed value. Places are in millimetres."""

    def __init__(self, window):
        self.window = window
        self.actions = 0
        self.is_patient = True  # whether each action waits until the window has done all its work
        self.messages, self.answers, self.previews = [], [], []
        self.in_export = lambda dialog: None
        self._timer = QTimer(window, interval=10)
        self._timer.timeout.connect(self._respond)
        self._timer.start()

    @property
    def workspace(self):
        return self.window.current

    @property
    def canvas(self):
        return self.workspace.canvas

    @property
    def document(self):
        return self.workspace.document

    @property
    def mechanism(self):
        return self.document.mechanism

    @property
    def points(self):
        return {name: 1000 * at for name, at in self.document.study.pose.points.items()}

    @property
    def notice(self):
        return str(self.canvas.problem() or "")

    def wait(self):
        if self.is_patient:
            self.finish()
        else:
            QApplication.processEvents()

    def finish(self):
        def is_idle():
            has_work = not all(own.document.tasks.is_idle for own in self.window.workspaces)
            return not has_work and QApplication.activeModalWidget() is None

        wait_until(is_idle)
        QApplication.processEvents()

    def pixel(self, where):
        """Of a place, of a point, of a place between two points, or of a label given as "@id"."""
        if isinstance(where, tuple):
            a, b, share = (*where, 0.5)[:3]
            return self.pixel(a) + share * (self.pixel(b) - self.pixel(a))
        if not isinstance(where, str):
            return self.canvas.view.pixel(where / 1000)
        if where.startswith("@"):
            label = next(s for s in self.canvas.shapes if isinstance(s, Label) and s.id == f"label-{where[1:]}")
            return self.canvas.view.pixel_of_paper(label.at)
        return self.canvas.pixel_of(where)

    def mouse(self, kind, pixel, button=NO_BUTTON, held=NO_BUTTON, keys=PLAIN):
        at = QPointF(round(pixel.real), round(pixel.imag))
        assert self.canvas.rect().contains(at.toPoint()), "that is off the canvas"
        assert self.canvas.childAt(at.toPoint()) is None, "that is hidden behind a widget"
        if kind == QEvent.Type.MouseButtonPress:
            self.canvas.setFocus()
        QApplication.sendEvent(self.canvas, QMouseEvent(kind, at, self.canvas.mapToGlobal(at), button, held, keys))
        self.wait()

    def point_at(self, where):
        self.mouse(QEvent.Type.MouseMove, self.pixel(where))

    def click(self, *places, keys=PLAIN, button=LEFT):
        for where in places:
            pixel = self.pixel(where)
            self.mouse(QEvent.Type.MouseMove, pixel, keys=keys)
            self.mouse(QEvent.Type.MouseButtonPress, pixel, button, button, keys)
            self.mouse(QEvent.Type.MouseButtonRelease, pixel, button, keys=keys)
            self.actions += 1

    def double_click(self, where):
        pixel = self.pixel(where)
        self.click(where)
        self.mouse(QEvent.Type.MouseButtonDblClick, pixel, LEFT, LEFT)
        self.mouse(QEvent.Type.MouseButtonRelease, pixel, LEFT)

    def drag(self, start, *way, button=LEFT, release=True):
        pixels = [self.pixel(where) for where in (start, *way)]
        self.mouse(QEvent.Type.MouseButtonPress, pixels[0], button, button)
        for a, b in pairwise(pixels):
            for n in range(1, 5):
                self.mouse(QEvent.Type.MouseMove, a + (b - a) * n / 4, held=button)
        if release:
            self.mouse(QEvent.Type.MouseButtonRelease, pixels[-1], button)
        self.actions += 1

    def key(self, *shortcuts):
        for shortcut in shortcuts:
            combination = QKeySequence(shortcut)[0]
            QTest.keyClick(self._focus(), combination.key(), combination.keyboardModifiers())
            self.wait()
            self.actions += 1

    def type(self, text, end=Qt.Key.Key_Return):
        for character in text:
            if character.isascii():
                QTest.keyClicks(self._focus(), character)
            else:
                QApplication.sendEvent(self._focus(), QKeyEvent(QEvent.Type.KeyPress, 0, PLAIN, character))
        if end is not None:
            QTest.keyClick(self._focus(), end)
        self.wait()
        self.actions += 1

    def _focus(self):
        QApplication.processEvents()  # a closed dialog hands the focus back through the event queue
        if QApplication.activeWindow() is not self.window:
            self.window.activateWindow()
            QTest.qWaitForWindowActive(self.window)
        return QApplication.focusWidget()

    def menu(self, where, item):
        self.click(where, button=RIGHT)
        popup = QApplication.activePopupWidget()
        action = next(action for action in popup.actions() if action.text() == item)
        QTest.mouseClick(popup, LEFT, pos=popup.actionGeometry(action).center())
        self.wait()

    def press(self, widget):
        QTest.mouseClick(widget, LEFT)
        self.wait()
        self.actions += 1

    def press_tool_button(self, words):
        buttons = [button for button in self.workspace.findChildren(QToolButton) if button.isVisible()]
        self.press(next(button for button in buttons if button.text() == words))

    def show_tab(self, title):
        """A page of the side panel."""
        button = next(button for button in self.workspace.rail.buttons.values() if button.text() == title)
        if not button.isChecked():
            self.press(button)

    def choose_part(self, part, keys=PLAIN):
        """In the tree, whose group is unfolded first."""
        self.show_tab("Parts")
        tree = self.workspace.side.parts.tree
        item = next(item for item in tree.items if item.row.part == part)
        for row in [item] if item.group.isExpanded() else [item.group, item]:
            tree.scrollToItem(row)
            QTest.mouseClick(tree.viewport(), LEFT, keys, tree.visualItemRect(row).center())
            self.wait()
            self.actions += 1

    def close_popup(self):
        QTest.keyClick(QApplication.activePopupWidget(), Qt.Key.Key_Escape)

    def fill(self, field, text, end=Qt.Key.Key_Return):
        self.press(field)
        QTest.keyClick(field, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        self.type(text, end)

    def answer(self, *answers):
        """Prepares for the dialogs that come next: a path for a file dialog, a button for a message."""
        self.answers += answers

    def _respond(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None:
            return
        if isinstance(dialog, ExportDialog):
            self._export(dialog)
            return
        if not self.answers:
            dialog.reject()
            raise AssertionError(f"an unexpected dialog: {dialog.windowTitle()}")
        if isinstance(dialog, QMessageBox):
            self.messages.append(dialog.text())
            QTest.mouseClick(dialog.button(self.answers.pop(0)), LEFT)
        else:
            field = dialog.findChild(QLineEdit, "fileNameEdit")
            field.setText(str(self.answers.pop(0)))
            QTest.keyClick(field, Qt.Key.Key_Return)

    def _export(self, dialog):
        """Makes its choices, and saves once the preview shows them."""
        if dialog.preview.figure is None and "Laying out" in dialog.message.text():
            return
        if not dialog.isActiveWindow():
            dialog.activateWindow()  # until then, a typed letter would reach the canvas and start a tool
        elif not dialog.property("chosen"):
            dialog.setProperty("chosen", True)
            self.in_export(dialog)
        elif not self.document.tasks.is_taken:
            self.previews.append(dialog.message.text())
            buttons = QDialogButtonBox.StandardButton
            save = dialog.buttons.button(buttons.Save)
            QTest.mouseClick(save if save.isEnabled() else dialog.buttons.button(buttons.Cancel), LEFT)

    def open(self, path):
        before = self.mechanism
        self.window.open(str(path))
        self.finish()
        assert self.mechanism is not before

    def draw_four_bar(self):
        """With typed lengths 40, 120 and 80, and its second pivot wherever they lead."""
        self.key("L")
        self.click(0)
        for towards, length in ((20 + 35j, "40"), (130 + 70j, "120"), (100 + 0j, "80")):
            self.point_at(towards)
            self.type(length)
        self.key("F")
        self.click("A", "D")
        self.key("M")
        self.click("A")
