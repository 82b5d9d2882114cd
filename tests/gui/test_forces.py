import cmath
import math

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox

from mechdraw.figure.paper.shapes import Label
from mechdraw.files.mech.reader import parse
from mechdraw.wording.notation import plain
from tests.gui.test_wheels import rim
from tests.gui.user import LEFT


def words(user):
    return [plain(shape.text) for shape in user.canvas.shapes if isinstance(shape, Label)]


def switch(user, text):
    box = next(
        box for box in user.workspace.properties.findChildren(QCheckBox) if box.text() == text and box.isVisible()
    )
    QTest.mouseClick(box, LEFT, pos=QPoint(8, box.height() // 2))
    user.wait()


def test_the_band_brake_from_an_empty_canvas(user):
    user.canvas.zoom(0.04, user.pixel(0))
    user.key("F")
    user.click(1000 + 1500j)
    user.key("W")
    user.click("A")
    user.type("0.5 m")
    user.key("V")
    user.click(rim(user, "k1", 100))
    user.key("W")
    user.click("A")
    user.type("0.2 m")
    user.key("L")
    user.click(200 + 500j, 2200 + 500j)
    user.key("F")
    user.click("B")
    user.key("T")
    user.click(("B", "C", 0.4))
    user.key("D")
    for ends, value in ((("B", "A"), "dx 0.8 m"), (("B", "A"), "dy 1 m"), (("B", "D"), "0.8 m"), (("B", "C"), "2 m")):
        user.click(*ends)
        user.type(value)
    user.key("B")
    user.click("D", rim(user, "k1", 170), "D")
    user.key("M")
    user.click(rim(user, "k1", 60))
    user.type("-1 rad/s")
    user.key("N")
    hub = rim(user, "k2", 0)
    user.click(hub, hub - 1500j)
    user.type("G = 200 N")
    user.click("C", user.points["C"] - 400j)
    user.type("F = ?")
    user.key("V")
    user.click(user.points["D"] + cmath.rect(300, math.radians(120)))
    switch(user, "Slips on k1")
    user.fill(user.workspace.properties.fields["Friction"], "0.2")
    assert "F = 69.98 N" in words(user)
    assert parse(user.document.dumps()) == user.mechanism


def test_a_force_stays_with_its_link(user):
    user.draw_four_bar()
    user.key("N")
    middle = (user.points["B"] + user.points["C"]) / 2
    user.click(("B", "C"), middle - 30j)
    user.type("P = 100 N")
    at = user.mechanism.loads["P"].at
    user.key("V")
    user.drag("B", 40j, -30 + 25j)
    assert user.points[at] == pytest.approx((user.points["B"] + user.points["C"]) / 2, abs=1)
    assert abs(user.points[at] - middle) > 10
    study = user.document.study
    effort = study.results.statics.size(user.mechanism.unknowns[0])
    assert effort * study.motion.omega("2")[0] == pytest.approx(100 * study.velocities[at].imag, rel=1e-3)


def test_a_spring_is_drawn_and_given_its_stiffness(user):
    user.draw_four_bar()
    user.key("Z")
    user.click("C", user.points["C"] + 40)
    user.key("V")
    user.click(user.points["C"] + 20)
    user.fill(user.workspace.properties.fields["Stiffness"], "2 N/mm")
    user.fill(user.workspace.properties.fields["Free length"], "10")
    (spring,) = user.mechanism.loads.values()
    stretch = abs(user.points[spring.points[1]] - user.points["C"]) - 10
    pull = next(
        own.force for own in user.document.study.results.statics.stated.actions if own.action.kind == "internal"
    )
    assert abs(pull) == pytest.approx(2 * stretch)


@pytest.fixture
def panel(user):
    user.open("example:two-inclines")
    user.show_tab("Explore")
    user.workspace.side.explore.parameter.setCurrentText("f")
    return user.workspace.side.explore


def test_the_friction_for_a_given_effort_is_found(user, panel):
    user.fill(panel.goal, "much")
    assert "much" in panel.message.text()
    user.fill(panel.goal, "750")
    assert float(user.mechanism.parameters["f"]) == pytest.approx(0.12007966)


def test_a_result_is_plotted_over_a_parameter(user, panel):
    user.fill(panel.start, "0")
    user.fill(panel.end, "0.3")
    assert panel.table.cells[0] == pytest.approx([0, 375 * math.sqrt(2)])
    assert not panel.picture.pixmap().isNull()
