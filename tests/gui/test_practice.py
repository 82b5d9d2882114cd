import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from mechdraw.base.errors import Part
from mechdraw.figure.paper.shapes import Label
from mechdraw.wording.notation import plain
from tests.gui.user import LEFT


def labels(user):
    return [plain(shape.text) for shape in user.canvas.shapes if isinstance(shape, Label)]


def meet(a, along_a, b, along_b):
    return a + along_a * ((b - a) / along_b).imag / (along_a / along_b).imag


def solve_four_bar(user, parallel_to):
    """Rotated velocities for the coupler point, drawing the parallel to the side that is given."""
    user.open("example:four-bar")
    user.key("Ctrl+T")
    panel, p = user.workspace.practice, user.points

    def mode(name):
        user.press(panel.buttons[name])

    user.click("A", "B", "D", "C")
    pole = meet(p["A"], p["B"], p["D"], p["C"] - p["D"])
    mode("place")
    user.click(pole)
    mode("perpendicular")
    user.click(("A", "B"), "B")
    mode("place")
    user.point_at(p["B"] + 0.6j * p["B"])
    user.type("0.4 m/s")
    user.point_at(0.5 * p["B"])
    user.type("0.4")
    tip = p["B"] * (1 - 0.4 / 0.15 * 10 / 40)  # 1 cm stands for 0.15 m/s
    mode("line")
    user.click("E", pole)
    mode("parallel")
    user.click((*parallel_to, 0.7), tip)
    mode("place")
    end = meet(tip, p[parallel_to[1]] - p[parallel_to[0]], p["E"], pole - p["E"])
    user.click(end)
    user.type(f"{abs(end - p['E']) / 10 * 0.15:.3f}")
    user.press(panel.buttons["check"])
    return panel


def test_a_right_solution_passes_and_the_answer_stays_hidden_meanwhile(user, qtbot):
    panel = solve_four_bar(user, "BE")
    assert "All of it is right" in panel.message.text()
    assert not user.document.scene.constructions
    assert not any("≡" in label for label in labels(user))
    shown = " ".join(label.text() for label in user.window.findChildren(QLabel) if label.isVisible())
    assert "10\u00a0rad/s" in shown
    assert "0.2139" not in shown
    user.key("Esc", "Ctrl+2", "Space")
    assert panel.is_on
    assert not user.workspace.bar.is_playing
    user.press(panel.buttons["start"])
    assert user.document.scene.constructions
    assert user.workspace.bar.isEnabled()


def test_one_deliberate_mistake_is_the_step_that_is_named(user):
    panel = solve_four_bar(user, "BC")
    assert "first step that went wrong is <b><i>v</i>′<sub>31</sub><sub><i>E</i></sub></b>" in panel.message.text()
    rows = [panel.list.item(row).text() for row in range(panel.list.count())]
    assert ["✓" in row for row in rows] == [True, True, True, False, False]
    assert "follows from an earlier mistake" in rows[-1]
    user.press(panel.buttons["hint"])
    assert "parallel to <i>B</i><i>E</i>" in panel.message.text()


def test_clicking_a_pole_shows_how_it_was_found_and_offers_other_routes(user):
    user.open("example:six-bar")
    user.key("Ctrl+9")
    user.click(112.03j)
    assert user.document.selection[0].table == "poles"
    properties = user.workspace.properties
    assert "62 = 61 + 12" in " ".join(label.text() for label, _ in properties._readings)
    lit = [s for s in user.canvas.shapes if s.tag.part in user.document.selection and s.tag.layer == "construction"]
    assert len(lit) >= 2
    QTest.mouseClick(properties.route, LEFT)
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Return):
        QTest.keyClick(properties.route.view(), key)
    user.wait()
    assert user.document.scene.source["6", "2"].via == ("1", "4")


def test_the_circle_diagram_fills_in_with_the_steps(user):
    user.open("example:six-bar")

    def chords():
        shapes = [s for s in user.canvas.shapes if s.tag.group == "circle-diagram" and isinstance(s.tag.part, Part)]
        return sum((shape.tag.step or 0) <= user.canvas.step for shape in shapes)

    counts = []
    for _ in range(3):
        user.key("Down")
        counts.append(chords())
    assert counts == [7, 8, 9]


def test_the_comparison_table_and_the_notation(user, qtbot):
    user.open("example:six-bar")
    user.show_tab("Options")
    QTest.mouseClick(user.workspace.side.options.boxes["decimal"], LEFT)
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Return):
        QTest.keyClick(user.workspace.side.options.boxes["decimal"].view(), key)
    QTest.qWait(400)
    user.show_tab("Compare")
    qtbot.waitUntil(lambda: user.workspace.side.compare.toPlainText().count("0,112\n") == 6, timeout=30_000)
    assert user.workspace.side.compare.toPlainText().count("0,1349\n") == 2


@pytest.mark.parametrize("key", ["Ctrl+4", "Ctrl+5"])
def test_a_polygon_is_brought_into_view(user, key):
    user.open("example:four-bar")
    user.key(key)
    assert {"b", "c", "e"} <= set(labels(user))


def test_an_acceleration_polygon_can_be_practised_to_the_end(user):
    user.open("example:slider-crank")
    user.key("Ctrl+2", "Ctrl+5", "Ctrl+T")
    panel, p = user.workspace.practice, user.points
    exercise, rod = panel.attempt.exercise, p["C"] - p["B"]
    assert "−2.171" in panel.given.text()  # ω31, which the normal part needs
    origin, pace = 1000 * exercise.tasks[0].foot, 1000 * exercise.pace
    b, normal = origin - pace * 3 * p["B"] / 30, 2.171**2 * 0.1
    for mode, picks in (("parallel", [("A", "B"), origin]), ("place", [])):
        user.press(panel.buttons[mode])
        user.click(*picks)
    user.point_at(b)
    user.type("3")
    for mode, picks in (("parallel", [("B", "C"), b]), ("lay off", [b])):
        user.press(panel.buttons[mode])
        user.click(*picks)
    user.point_at(b - rod * 0.3)
    user.type(f"{normal:.4f}")
    n = b - pace * normal * rod / 100
    c = meet(n, 1j * rod, origin, 1)
    for mode, picks in (("perpendicular", [("B", "C"), n]), ("parallel", [p["C"] + 4, origin]), ("place", [c])):
        user.press(panel.buttons[mode])
        user.click(*picks)
    user.type(f"{abs(c - origin) / pace:.3f}")
    user.press(panel.buttons["check"])
    assert "All of it is right" in panel.message.text()
    user.key("Ctrl+Z")
    assert len(panel.attempt.answers) == 2
