"""Whole mechanisms from an empty canvas, by mouse and keys alone."""

import math
import xml.etree.ElementTree as ET

import pytest
from PySide6.QtCore import Qt

from tests.builders import circles


def test_six_bar_with_both_constructions_exported(user, tmp_path):
    user.key("F")
    user.click(0, 140)
    user.key("L")
    user.click("A")
    user.point_at(50 + 70j)
    user.type("9 cm", end=Qt.Key.Key_Tab)
    user.type("60°")
    user.point_at(150 + 85j)
    user.type("10 cm")
    user.point_at(160 + 125j)
    user.type("4 cm")
    crank, joint, end, swivel = "C", "D", "E", "B"  # named in the order of drawing
    user.key("S")
    user.click(swivel, (joint, end), end)
    user.click(user.points[end] + 40)
    user.key("D")
    user.click(("A", swivel, 0.4))
    user.type("13 cm")
    user.click(end, ("A", swivel, 0.4))
    user.type("12 cm")
    user.key("M")
    user.click("A")
    user.key("Ctrl+2")
    assert user.actions <= 35

    user.key("Ctrl+3")
    user.answer(tmp_path / "six.svg")
    user.key("Ctrl+E")
    assert user.points[crank] == pytest.approx(45 + 77.94229j)
    assert [c.result for c in user.document.scene.constructions] == pytest.approx([-0.112030] * 2, abs=5e-7)
    assert user.workspace.steps.results.text().count("0.112 m/s") == 4
    steps = [user.workspace.steps.list.item(row).text() for row in range(user.workspace.steps.list.count())]
    assert "41 = 45 + 51" in steps[1]
    assert "31 = 34 + 41" in steps[2]

    root = ET.parse(tmp_path / "six.svg").getroot()

    def place(path):
        circle = root.find(path)
        return complex(float(circle.get("cx")), -float(circle.get("cy")))

    origin = place(".//*[@id='point-A']")
    per_cm = abs(place(f".//*[@id='point-{crank}']") - origin) / 9
    assert (place(".//*[@id='pole-41']/*") - origin) / per_cm == pytest.approx(15.225753 - 0.412831j, abs=1e-3)
    assert (place(".//*[@id='pole-31']/*") - origin) / per_cm == pytest.approx(13.220424 + 22.898445j, abs=1e-3)
    words = ["".join(element.itertext()) for element in root.iter() if element.tag.endswith("text")]
    assert sum(line.startswith("v61 = 0.112 m/s by") for line in words) == 2


def test_a_dimensioned_driven_four_bar_in_fifteen_actions(user):
    user.draw_four_bar()
    user.key("D")
    user.click(("A", "D"))
    user.type("100")
    assert user.actions <= 15
    p = user.points
    assert abs(p["D"] - p["A"]) == pytest.approx(100)
    assert abs(p["B"] - p["A"]) == pytest.approx(40)
    assert p["C"] == pytest.approx(circles(p["B"], 120, p["D"], 80))
    assert user.document.solver.span.period == pytest.approx(math.tau)


def test_a_slider_crank_on_a_drawn_line_with_a_plate(user):
    user.key("G")
    user.click(60 - 10j, 200 - 10j)
    user.key("S")
    user.click(150 - 10j)
    user.key("L")
    user.click(0, 20 + 30j)
    user.key("P")
    user.click("E", "C", 90 + 70j)
    user.key("Return", "F")
    user.click("D")
    user.key("M")
    user.click("D")
    user.type("95 rpm")
    assert user.mechanism.links == {"1": ("A", "B", "D"), "2": ("C",), "3": ("D", "E"), "4": ("E", "C", "F")}
    # The rod's ends have equal velocities along it.
    b, rod = 1j * 95 * math.pi / 30 * (0.02 + 0.03j), 130 - 40j
    assert user.document.study.velocities["C"] == pytest.approx((b * rod.conjugate()).real / rod.real, rel=1e-3)


def test_a_block_dropped_on_a_lever_makes_a_quick_return(user):
    user.key("L")
    user.click(0, 60 + 120j)
    user.key("Esc")
    user.click(0 + 80j, 42 + 60j)
    user.key("S")
    user.click("D", ("A", "B", 0.85))
    assert not user.notice
    user.key("F")
    user.click("A", "C")
    user.key("M")
    user.click("C")
    assert user.mechanism.joints[0].along == ("A", "B")
    assert user.mechanism.carriers["D"] == ("3", "4")
    d, crank = user.points["D"] - user.points["A"], user.points["D"] - user.points["C"]
    assert user.document.study.motion.omega("2")[0] == pytest.approx((crank / d).real)


def test_a_hydraulic_cylinder_is_a_rod_welded_to_its_block(user):
    user.key("L")
    for start, end in ((0, 160 + 110j), (96 + 66j, 84 + 22j), (70 - 10j, 76 + 14j)):
        user.click(start, end)
        user.key("Esc")
    user.key("F")
    user.click("A", "E")
    user.key("S")
    user.click("D", ("E", "F"))
    user.key("V")
    user.menu("D", "Weld the links here into one")
    user.menu("D", "Drive the slide")
    p = user.points
    assert (user.document.solver.mobility.degrees, len(user.mechanism.links)) == (1, 4)
    stroke = (p["C"] - p["E"]) / abs(p["C"] - p["E"])
    assert (user.document.study.velocities["C"] / stroke).real == pytest.approx(0.1)


def test_a_rod_that_ends_on_a_fixed_pivot_is_drawn_on_through_its_swivel_block(user):
    user.key("L")
    user.click(0, 90 + 80j, 100)
    user.key("F")
    user.click("A", "C")
    user.key("S")
    user.click("C", ("B", "C"))
    assert (user.mechanism.links["3"], user.document.solver.mobility.degrees) == (("B", "D"), 1)
