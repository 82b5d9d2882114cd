"""A lecturer's slide, drawn on an empty canvas."""

import cmath
import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import mechdraw
from mechdraw.figure.paper.shapes import Label
from mechdraw.model.edits.adding import with_figure
from mechdraw.wording.notation import plain
from tests.gui.user import wait_until

MOST_ACTIONS = 45


def choose(user, where, *titles):
    """The right click counts, and so does the click on each title."""
    user.click(where, button=Qt.MouseButton.RightButton)
    for title in titles:
        menu = QApplication.activePopupWidget()
        action = next(action for action in menu.actions() if action.text().startswith(title))
        place = menu.actionGeometry(action).center()
        QTest.mouseMove(menu, place)
        QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=place)
        wait_until(lambda menu=menu: QApplication.activePopupWidget() is not menu)
        user.actions += 1
    user.wait()


def draw_slide(user):
    # The crank and the coupler, the bell crank, their pivots and the driver.
    user.key("L")
    user.click(0, 30 + 40j, 100 + 90j)
    user.key("P")
    user.click("C", 100 + 0j, 150 + 10j)
    user.key("F")
    user.click("A", "D")
    user.key("M")
    user.click("A")

    choose(user, 60 + 110j, "Name the points")
    choose(user, 60 + 110j, "Shape of all links", "rounded bars")
    choose(user, 60 + 110j, "Style", "slide")
    user.key("Ctrl+7")

    user.key("I")
    user.click("O2", 70 + 0j)
    user.key("A")
    user.click(("O2", "A", 0.6))
    user.key("Return")

    user.key("V")
    user.drag("A", cmath.rect(50, math.radians(120)))
    user.key("Ctrl+G")


def test_a_slide_is_drawn_in_few_actions_and_is_the_bundled_one(user):
    assert not user.mechanism.points
    draw_slide(user)
    assert user.actions <= MOST_ACTIONS and not user.notice

    # What was placed by eye is round in the bundled file.
    drawn, bundled = user.mechanism, mechdraw.load("example:slide")
    (axes, angle), (ghost,) = drawn.marks, drawn.ghosts
    assert angle.radius == pytest.approx(30, abs=0.5) and ghost.at[0] == pytest.approx(120, abs=1)
    rounded = drawn.changed(marks=(axes, angle.changed(radius=30)), ghosts=(ghost.changed(at=(120,)),))
    assert with_figure(rounded, point="C").changed(title=bundled.title) == bundled

    shapes = user.canvas.shapes
    words = {plain(shape.text) for shape in shapes if isinstance(shape, Label)}
    assert {"O2", "O4", "θ2", "x", "y", "A′", "B′", "C′"} <= words
    colours = {own.tag.part: own.style.stroke for own in shapes if own.tag.layer == "links"}
    assert len(set(colours.values()) - {"ink"}) == len(colours) == 3
