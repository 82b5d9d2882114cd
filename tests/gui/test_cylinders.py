"""Cylinders, end stops and scrubbers, by real events."""

import cmath
import math

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from pytest import approx

from tests.gui.test_motion import play


def length(user, ends):
    return abs(user.points[ends[0]] - user.points[ends[1]])


def test_a_boom_gets_a_cylinder_that_goes_out_and_back(user, monkeypatch):
    user.key("L")
    user.click(40j, 120 + 40j)
    user.key("Esc", "F")
    user.click("A")
    user.key("Y")
    user.click(-20j, ("A", "B", 2 / 3))
    assert user.document.solver.is_driven and length(user, "CD") == approx(100, abs=0.5)
    drawn = length(user, "CD")
    user.fill(user.workspace.properties.fields["End stops"], "-10; 2,5 cm")
    assert user.mechanism.drivers[0].limits == (-10, "2,5 cm")

    user.key("V")
    user.drag("B", 60 + 120j)
    assert length(user, "CD") == approx(drawn + 25)
    user.press(user.workspace.bar.keep)
    assert user.mechanism.drivers[0].limits == approx((-35, 0), abs=1e-9)

    lengths = [abs(points["C"] - points["D"]) - drawn for points in play(user, monkeypatch, 42)]
    went_in = next(frame for frame, own in enumerate(lengths) if own < -5)
    assert -10 - 1e-6 < min(lengths) < -5 and max(lengths) < 25 + 1e-6
    assert max(lengths[went_in:]) > 20
    user.key("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert list(user.mechanism.links) == ["1", "2"]


def test_a_first_length_scales_the_stroke_with_the_sketch(user):
    user.key("L")
    user.click(40j, 80 + 40j)
    user.key("Esc", "F")
    user.click("A")
    user.key("Y")
    user.click(-20j, "B")
    user.key("V")
    user.click(("A", "B"))
    user.fill(user.workspace.properties.fields["Length"], "8")
    assert length(user, "CB") == approx(10) and user.mechanism.drivers[0].limits == (-2, 3)


def test_a_crank_gets_stops_in_properties(user):
    user.open("example:four-bar")
    user.click("@driver-1")
    user.fill(user.workspace.properties.fields["End stops"], "70; 90")
    assert "outside its end stops" in user.notice and user.mechanism.drivers[0].limits is None
    user.fill(user.workspace.properties.fields["End stops"], "30; 90")
    user.fill(user.workspace.bar.position, "120")
    assert "at 90°, it meets its end stop" in user.notice.lower()
    assert user.points["B"] == approx(cmath.rect(40, math.pi / 2))


def test_each_cylinder_has_its_own_scrubber(user):
    user.open("example:excavator")
    rows, cylinders = user.workspace.bar.rows, ("BC", "DF", "GK")
    drawn = [length(user, ends) for ends in cylinders]
    strokes = [[1000 * limit for limit in driver.limits] for driver in user.mechanism.drivers]

    def travels():
        return [length(user, ends) - before for ends, before in zip(cylinders, drawn, strict=True)]

    user.fill(rows[0].position, "0.1")
    QTest.mouseClick(rows[2].slider, Qt.MouseButton.MiddleButton, pos=rows[2].slider.rect().topRight())
    user.wait()
    user.fill(rows[1].position, "-20 cm")
    assert travels() == approx([100, -200, strokes[2][1]])
    user.key("Right")
    user.fill(rows[0].position, "-9")
    assert "driver 1 meets its end stop" in user.notice
    user.key("Esc")
    moved = [strokes[0][0], -200 + (strokes[1][1] - strokes[1][0]) / 100, strokes[2][1]]
    assert travels() == approx(moved) and not user.document.is_modified
    assert [float(row.position.text().split()[0]) for row in rows[1:]] == approx([own / 1000 for own in moved[1:]])

    user.press(user.workspace.bar.keep)
    for driver, stroke, travel in zip(user.mechanism.drivers, strokes, moved, strict=True):
        assert [1000 * limit + travel for limit in driver.limits] == approx(stroke)
