"""Marks, drawn and changed by mouse and keys."""

import cmath
import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mechdraw.base.errors import Part
from mechdraw.geometry.marks import places_of, sector_of
from mechdraw.model.elements.marks import Angle


@pytest.fixture
def user(user):
    user.open("example:four-bar")
    user.key("Ctrl+1", "Ctrl+2")
    return user


def choose(user, title):
    user.press_tool_button("Marks ▸")
    popup = QApplication.activePopupWidget()
    action = next(action for action in popup.actions() if action.text().replace("&", "") == title)
    QTest.mouseClick(popup, Qt.MouseButton.LeftButton, pos=popup.actionGeometry(action).center())
    user.wait()


def places(user, index=-1):
    return [1000 * at for at in places_of(user.document.study.pose, user.mechanism.marks[index]).values()]


def test_angle_marks(user):
    user.key("A")
    user.click(("A", "B", 0.5))
    user.type(r"$\varphi$")
    user.click(("C", "D", 0.2), ("C", "B", 0.2))
    user.type("μ")
    user.click(("D", "C", 0.2))
    user.click(40 - 10j)  # a click elsewhere takes the proposed label
    crank, between, rocker = user.mechanism.marks
    assert crank == Angle(at="A", end="B", label=r"$\varphi$", radius=crank.radius)
    assert crank.radius == pytest.approx(20, abs=0.5)
    assert (between.at, between.start, between.end, between.label) == ("C", "B", "D", "μ")
    assert (rocker.at, rocker.label) == ("D", r"$\theta_4$")

    user.click(("D", "C", 0.4))
    user.key("Esc", "V")
    assert len(user.mechanism.marks) == 3
    user.drag(cmath.rect(20, 0.2), cmath.rect(25, 0.2))
    assert user.mechanism.marks[0].radius == pytest.approx(25, abs=0.5)
    user.key("Del")
    assert user.mechanism.marks == (between, rocker)
    user.key("Ctrl+Z", "Ctrl+Z")
    assert user.mechanism.marks[0] == crank


def test_a_line_moves_with_the_link_that_was_clicked(user):
    user.key("Q")
    user.click(("D", "C", 0.5), 125 + 45j)
    user.type("$s$")
    assert (user.mechanism.marks[0].link, user.mechanism.marks[0].label) == ("4", "$s$")
    user.key("V")
    distances = [abs(places(user)[1] - user.points[point]) for point in "CD"]
    user.drag("B", -20 + 35j)
    assert [abs(places(user)[1] - user.points[point]) for point in "CD"] == pytest.approx(distances)

    # In the moved pose, which stays: first its end, and then all of it.
    move = user.document.move
    user.drag(places(user)[1], 122 + 22j)
    start, end = places(user)
    assert end == pytest.approx(122 + 22j, abs=2)
    user.drag((start + 2 * end) / 3, (start + 2 * end) / 3 + 8j)
    assert places(user) == pytest.approx([start + 8j, end + 8j], abs=0.5) and user.document.move == move

    fields = user.workspace.properties.fields
    user.fill(fields["To"], "E")
    assert user.mechanism.marks[0].end == "E"
    user.fill(user.workspace.properties.fields["From"], "nowhere")
    assert "name of a point" in user.notice


def test_the_other_marks(user):
    user.key("I")
    user.click("A", 125 + 0j, "B", "C")
    choose(user, "Centre of mass")
    user.click(58 + 66j)
    choose(user, "Curved arrow")
    user.click("D", 120 + 0j)
    for way in (-1j, -1, 1j):
        user.point_at(100 + 12 * way)
    user.click(108 + 8j)
    choose(user, "Hatched ground")
    user.click(60 - 10j, 20 - 10j)
    fixed, moving, centre, arc, ground = user.mechanism.marks
    assert (fixed.link, fixed.angle, moving.link, moving.angle) == (None, 0, "3", 0)
    assert (centre.link, centre.label) == ("3", "$G_3$")
    assert math.degrees(sector_of(user.document.study.pose, arc).sweep) == pytest.approx(-315, abs=3) and arc.head
    assert ground.start[0] < ground.end[0]

    user.key("V")
    user.click(40 - 10j)
    assert user.document.selection == (Part("marks", 4),)
    user.key("Ctrl+C")
    user.point_at(40 + 20j)
    user.key("Ctrl+V")
    assert sum(places(user)) / 2 == pytest.approx(40 + 20j, abs=0.5) and len(user.mechanism.marks) == 6


def test_ghosts(user):
    user.drag("B", -40 + 0j)
    left_at = user.points
    user.key("Ctrl+G")
    (ghost,) = user.document.study.ghosts.poses
    assert {name: 1000 * at for name, at in ghost.pose.points.items()} == pytest.approx(left_at, abs=1e-4)
    assert not user.document.position.is_moved
    user.fill(user.workspace.properties.fields["Driver at"], "200; 270°")
    assert user.mechanism.ghosts[0].at == (200, "270°")

    user.click(("A", "B", 0.7))
    choose(user, "Ghosts at the extremes")
    assert "turns fully" in user.notice and len(user.mechanism.ghosts) == 1
    user.click(("D", "C"))
    choose(user, "Ghosts at the extremes")
    choose(user, "Evenly spaced ghosts")
    user.fill(user.workspace.properties.fields["Count"], "3")
    assert user.mechanism.ghosts[1].link == "4" and len(user.document.study.ghosts.poses) == 7

    # No frame of a drag solves them anew, whether it moves the mechanism or reshapes it.
    user.document._rest.setInterval(60_000)
    for key in "VR":
        user.key("Home", key)
        before = user.document.study.ghosts
        user.drag("B", 0 + 40j, release=False)
        assert user.document.is_moving and user.document.study.ghosts is before
        user.key("Esc")
    user.key("V")
    user.click(cmath.rect(30, math.radians(270)))
    user.key("Del")
    assert [ghost.size for ghost in user.mechanism.ghosts] == [2, 3]
    choose(user, "Remove ghosts")
    assert not user.document.study.ghosts.poses
