"""The actions of docs/tutorial.md, for its test and for scripts/make_tutorial_images.py."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox

from tests.gui.user import LEFT, wait_until

SKETCH = {"A": 0, "B": 50 + 80j, "C": 150 + 80j, "D": 130, "E": 160 + 120j}  # in millimetres
DASHED = ("A", "D", 0.35)


def follow(user, folder, sketch=SKETCH):
    """Does the tutorial, and yields each step's number when that step is done. Its two files go to `folder`."""
    user.key("Ctrl+N")
    window = user.window
    user.show_tab("Parts")
    _choose(window.current.properties, "cm")
    user.wait()
    yield 1
    user.press_tool_button("Link")
    user.click(sketch["A"], sketch["B"], sketch["C"])
    user.key("Esc")
    yield 2
    user.key("F")
    user.click("A", sketch["D"])
    yield 3
    user.key("L")
    user.click("C", sketch["E"])
    user.key("Esc")
    yield 4
    user.key("S")
    user.click("D", ("C", "E"))
    yield 5
    user.click("E")
    user.click(user.points["E"] + 30)
    yield 6
    user.key("M")
    user.click("A")
    yield 7

    user.key("D")
    yield 8
    user.click(("A", "B"))
    user.type("a = 9")
    yield 9
    for line, value in ((("B", "C"), "b = 10"), (("C", "E"), "c = 4"), (DASHED, "d = 13")):
        user.click(line)
        user.type(value)
    yield 10
    user.click(DASHED)
    user.type("h")
    yield 11
    user.click("E", DASHED)
    yield 12
    user.type("e = 12")
    yield 13
    user.click(("A", "B"))
    user.type("<60")
    yield 14

    user.key("V")
    user.drag("B", user.points["A"] + 90j)
    yield 15
    user.key("Space")
    before = user.document.move
    wait_until(lambda: user.document.move != before)
    yield 16
    user.key("Space", "Home", "Esc")
    yield 17

    user.key("Ctrl+1")
    yield 18
    user.key("Ctrl+2")
    yield 19
    user.key("Down", "Down", "Down")
    yield 20
    user.key(*["Down"] * 8)
    yield 21

    user.show_tab("Compare")
    wait_until(lambda: "By pencil" in window.current.side.compare.toPlainText())
    yield 22
    user.key("Ctrl+T")
    yield 23
    tasks = window.current.practice.list
    _click_row(tasks, tasks.count() - 1)
    user.type("0.105 m/s")
    user.press(window.current.practice.buttons["check"])
    yield 24
    user.press(window.current.practice.buttons["clear"])
    user.key("Ctrl+T")
    yield 25

    user.answer(folder / "six-bar.mech")
    user.key("Ctrl+S")
    yield 26
    user.answer(folder / "six-bar.svg")
    user.key("Ctrl+E")
    yield 27


def _click_row(view, row):
    QTest.mouseClick(view.viewport(), LEFT, pos=view.visualRect(view.model().index(row, 0)).center())
    QApplication.processEvents()


def _choose(panel, item):
    box = next(box for box in panel.findChildren(QComboBox) if box.isVisible() and box.findText(item) >= 0)
    QTest.mouseClick(box, LEFT)
    QTest.keyClicks(box.view(), item)
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    QApplication.processEvents()
