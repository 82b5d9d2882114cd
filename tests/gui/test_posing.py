"""A tipper is posed, limited and dimensioned by the angle of its body."""

import cmath
import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from pytest import approx

from mechdraw.base.errors import Part
from tests.gui.user import LEFT

TIPPER = """
format = 2
units = "mm"
[points]
A = [0, 0]
B = [100, 0]
C = [62.5, -10]
D = [45, 0]
E = [50, 0]
[links]
1 = ["A", "C"]
2 = ["A", "B", "D", "E"]
3 = ["C"]
4 = ["D"]
[[joints]]
type = "prismatic"
links = ["4", "3"]
at = "D"
along = ["C", "D"]
cylinder = true
[[drivers]]
links = ["4", "3"]
speed = "0.1 m/s"
limits = [0, 6]
[[dimensions]]
type = "on-line"
point = "E"
line = ["A", "B"]
[[ghosts]]
at = [5]
"""


def cylinder_length(degrees):
    return abs(cmath.rect(45, math.radians(degrees)) - (62.5 - 10j))


def body_angle(user):
    return math.degrees(cmath.phase(user.points["B"]))


@pytest.fixture
def tipper(user, tmp_path):
    (tmp_path / "tipper.mech").write_text(TIPPER, encoding="utf-8")
    user.open(tmp_path / "tipper.mech")
    user.choose_part(Part("joints", 0))
    user.fill(user.workspace.properties.fields["End stops"], "0; 50 deg")
    return user


def test_stops_and_poses_are_typed_as_angles(tipper):
    user, stroke = tipper, cylinder_length(50) - cylinder_length(0)
    assert user.mechanism.drivers[0].limits == approx((0, stroke), abs=1e-4)
    user.fill(user.workspace.bar.position, "30 deg")
    assert body_angle(user) == approx(30)
    user.choose_part(Part("links", "2"))
    field = user.workspace.properties.fields["Angle of AB"]
    assert field.text() == "30°"
    user.fill(field, "50")
    assert body_angle(user) == approx(50, abs=1e-3) and not user.notice
    user.fill(field, "60")
    assert "AB does not reach 60°; as driver 1 moves, it turns from 0° to 50°" in user.notice
    user.key("Esc", "Home")
    assert field.text() == "0°"


def test_an_angle_dimension_turns_the_body_whole_and_leaves_its_stops_and_ghosts(tipper):
    user = tipper
    user.key("D")
    user.click(("A", "B", 0.8))
    user.type("30 deg")
    assert [user.points[name] for name in "BDE"] == approx([cmath.rect(arm, math.pi / 6) for arm in (100, 45, 50)])
    now = cylinder_length(30)
    assert user.mechanism.drivers[0].limits == approx((cylinder_length(0) - now, cylinder_length(50) - now), abs=1e-4)
    assert user.mechanism.ghosts[0].at == approx((cylinder_length(0) + 5 - now,))


def test_a_link_is_turned_by_the_driver_that_can(user):
    user.open("example:excavator")
    boom = user.points["C"]
    user.choose_part(Part("links", "2"))
    user.fill(user.workspace.properties.fields["Angle of EF"], "100")
    assert math.degrees(cmath.phase(user.points["F"] - user.points["E"])) == approx(100)
    assert user.points["C"] == approx(boom)


def test_a_guide_that_points_nearly_level_at_a_pivot_runs_through_it_exactly(user):
    user.key("L")
    user.click(0, 20 + 30j)
    user.point_at(130 + 2j)
    user.type("110")
    user.key("Esc", "F")
    user.click("A")
    assert 0 < abs(user.points["C"].imag) < 4
    user.key("S")
    user.click("C", "A")
    assert user.mechanism.joints[0].angle == 0 and user.points["C"].imag == approx(0, abs=1e-9)


def test_a_pivot_a_point_and_a_force_are_typed_while_pointing(user):
    user.key("L")
    user.click(0, 100)
    user.key("Esc", "F")
    user.click("A")
    user.point_at(50 + 50j)
    user.type("60,-10")
    assert user.points["C"] == approx(60 - 10j)
    user.key("T")
    user.point_at(80)
    user.type("44")
    assert user.points["D"] == approx(44) and "D" in user.mechanism.links["2"]
    user.key("N")
    user.click("D")
    user.point_at(45 - 30j)
    user.type("120 kN")
    (force,) = user.mechanism.loads.values()
    assert (force.at, force.value, force.angle) == ("D", "120 kN", -90)


def test_space_plays_after_a_choice_by_keys(user):
    user.open("example:four-bar")
    user.show_tab("Parts")
    QTest.mouseClick(box := user.workspace.properties.boxes["Style"], LEFT)
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Return):
        QTest.keyClick(box.view(), key)
    user.wait()
    assert user.window.focusWidget() is user.canvas


def test_a_number_is_a_selected_cylinders_speed_and_a_note_has_a_menu(tipper):
    user = tipper
    user.type("0.12 m/s")
    assert user.mechanism.drivers[0].speed == "0.12 m/s"
    user.key("X")
    user.click(30 + 12j)
    user.type("Tipper")
    user.key("V")
    assert len(user.mechanism.figure.notes) == 1
    user.menu(30 + 12j, "Delete this note")
    assert not user.mechanism.figure.notes
