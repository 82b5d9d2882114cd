import cmath
import math

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import mechdraw
from mechdraw.base.errors import Part
from mechdraw.files.mech.writer import dumps
from tests.builders import build, circles
from tests.gui.user import LEFT, PLAIN, RIGHT

SHIFT = Qt.KeyboardModifier.ShiftModifier


def length(user, a, b):
    return abs(user.points[a] - user.points[b])


def test_the_first_dimension_scales_a_rough_triangle(user):
    user.key("P")
    user.canvas.zoom(10, user.pixel(0))
    user.click(0, 10, 3 + 6j)
    user.key("Return", "D")
    shape = (user.points["C"] - user.points["A"]) / (user.points["B"] - user.points["A"])
    user.click(("A", "B"))
    user.type("123456")
    assert length(user, "A", "B") == pytest.approx(123456)
    assert (user.points["C"] - user.points["A"]) / (user.points["B"] - user.points["A"]) == pytest.approx(shape)
    assert all(user.canvas.view.shows(at / 1000) for at in user.points.values())


@pytest.mark.parametrize("tool", ["V", "R"])
@pytest.mark.parametrize("pin", ["B", "C"])
def test_typed_lengths_hold_when_a_pin_is_dragged(user, tool, pin):
    user.draw_four_bar()
    before = user.points
    user.key(tool)
    user.drag(pin, before[pin] - 25 + 8j)
    assert abs(user.points[pin] - before[pin]) > 10
    assert [length(user, *pair) for pair in ("AB", "BC", "CD")] == pytest.approx([40, 120, 80])
    assert (user.points["A"], user.points["D"]) == (before["A"], before["D"])


def test_moving_holds_untyped_lengths_and_reshaping_does_not(user):
    user.key("L")
    user.click(0, 20 + 40j, 120 + 80j, 140)
    user.key("F")
    user.click("A", "D")
    user.key("V")
    crank = length(user, "A", "B")
    user.drag("B", -20 + 70j)
    assert length(user, "A", "B") == pytest.approx(crank)
    assert cmath.phase(user.points["B"]) == pytest.approx(cmath.phase(-20 + 70j), abs=0.02)
    user.key("R")
    user.drag("B", -20 + 70j)
    assert user.points["B"] == pytest.approx(-20 + 70j)


def test_lengths_that_cannot_close_are_refused_and_light_up(user):
    user.draw_four_bar()
    before = user.mechanism
    user.key("D")
    user.click(("A", "D"))
    user.type("400")
    assert user.mechanism is before
    assert all(name in user.notice for name in ("AB = 40", "BC = 120", "CD = 80", "AD = 400"))
    assert {Part("dimensions", n) for n in range(3)} <= set(user.canvas.notice.parts)
    user.type("110")
    assert (length(user, "A", "D"), user.notice) == (pytest.approx(110), "")


def test_deleting_the_rocker_and_then_its_pivot(user):
    user.open("example:four-bar")
    start = user.mechanism
    user.click(("D", "C", 0.4))
    user.key("Del")
    assert (list(user.mechanism.links), list(user.points)) == (["1", "2", "3"], list("ABCDE"))
    assert "link 3 is free" in user.notice
    user.click("D")
    user.key("Del")
    assert (user.mechanism.links["1"], list(user.points)) == (("A",), list("ABCE"))
    user.key("Ctrl+Z", "Ctrl+Z")
    assert user.mechanism == start
    user.key("Ctrl+Y")
    assert "4" not in user.mechanism.links


@pytest.mark.parametrize(("point", "links"), [("A", "13456"), ("B", "1456"), ("C", "123456"), ("D", "12346")])
def test_deleting_any_point_of_an_inverted_slider(user, point, links):
    user.open("example:quick-return")
    start, places = user.mechanism, user.points
    user.click(point)
    user.key("Del")
    del places[point]
    assert user.points == pytest.approx(places)
    assert "".join(user.mechanism.links) == links
    user.key("Ctrl+Z")
    assert user.mechanism == start


@pytest.mark.parametrize(
    ("points", "links", "words"),
    [
        ({"A": 0, "B": 1j, "C": 2 + 4j, "D": 5, "E": 4}, ["AE", "AB", "BC", "CD", "ED"], "links 3, 4 and 5 are free"),
        ({"A": 0, "B": 1j, "C": 2}, ["AC", "AB", "BC"], "links 2 and 3 are locked"),
        ({"A": 0, "B": 1j, "C": 2, "D": 3}, ["A", "AB", "CD"], "link 3 is free"),
    ],
)
def test_an_unfinished_sketch_says_why_and_still_saves_and_exports(user, tmp_path, points, links, words):
    path = tmp_path / "sketch.mech"
    path.write_text(dumps(build(points, links)))
    user.open(path)
    assert words in user.notice
    user.key("Ctrl+2", "Space", "Ctrl+S")
    user.answer(tmp_path / "sketch.svg")
    user.key("Ctrl+E")
    assert mechdraw.load(path) == user.mechanism
    assert 'id="point-B"' in (tmp_path / "sketch.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(("typed", "millimetres"), [("9 cm", 90), ("4,5", 4.5), ("=a = 6 cm", 60), ("(10+20)/2", 15)])
def test_a_length_typed_while_drawing(user, typed, millimetres):
    user.key("L")
    user.click(0)
    user.point_at(80)
    user.type(typed)
    assert user.points["B"] == pytest.approx(millimetres)
    assert [d.kind for d in user.mechanism.dimensions] == ["length"]


def test_a_parameter_is_used_while_drawing_and_changed_in_the_table(user):
    user.key("L")
    user.click(0)
    user.point_at(80)
    user.type("a = 6 cm")
    user.type("<90", end=Qt.Key.Key_Tab)
    user.type("a/2")
    assert user.points["C"] == pytest.approx(60 + 30j)
    user.show_tab("Parameters")
    table = user.workspace.side.parameters
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualItemRect(table.item(0, 1)).center())
    user.type("80")
    assert (length(user, "A", "B"), length(user, "B", "C")) == pytest.approx((80, 40))


def test_a_comma_that_may_part_thousands_is_not_guessed(user):
    user.key("L")
    user.click(0)
    user.point_at(80)
    user.type("1,250")
    assert "thousands or decimals" in user.notice
    assert "B" not in user.points


def test_a_bad_value_stays_in_the_box_with_its_reason(user):
    user.key("L")
    user.click(0)
    user.type("9 cn")
    assert "not a unit" in user.notice
    assert user.canvas.entry.text() == "9 cn"
    assert not user.mechanism.points


def test_escape_backs_out_one_level_at_a_time(user):
    user.key("L")
    user.click(0)
    user.type("12", end=None)
    user.key("Esc")
    assert not user.canvas.entry.isVisible()
    assert "where the link ends" in user.workspace.hint.text()
    user.key("Esc")
    assert "where a link starts" in user.workspace.hint.text()
    user.key("Esc")
    assert user.canvas.tool.name == "move"
    assert not user.mechanism.points


def test_escape_abandons_a_drag(user):
    user.draw_four_bar()
    before = user.points
    for tool in "VR":
        user.key(tool)
        user.drag("B", -30 + 20j, release=False)
        assert user.points != before
        user.key("Esc")
        assert user.points == before


def test_a_point_deleted_in_the_middle_of_its_drag_is_not_selected_again(user):
    user.open("example:four-bar")
    target = user.points["E"] - 10
    user.drag("E", target, release=False)
    user.key("Del")
    user.mouse(QEvent.Type.MouseButtonRelease, user.pixel(target), LEFT)
    assert "E" not in user.points and not user.document.selection


def test_snaps(user):
    user.key("L")
    user.click(0.6 - 0.5j, 100.7 + 0.4j)
    assert list(user.points.values()) == [0, 100]
    user.click(100 + cmath.rect(63, math.radians(120.6)))
    assert cmath.phase(user.points["C"] - 100) == pytest.approx(math.radians(120))
    user.point_at(33 + 1j)
    assert user.canvas.tool.snap.caption == "on link 2"
    user.click(33 + 1j)
    assert (user.points["D"].imag, user.mechanism.carriers["D"]) == (0, ("2", "4"))
    user.click("A", keys=Qt.KeyboardModifier.AltModifier)
    user.click(50j)
    assert user.mechanism.carriers["A"] == ("2",)


def test_crossing_links_are_pinned_and_a_tracer_is_added(user):
    user.key("L")
    user.drag(0, 100 + 100j)
    user.key("Esc")
    user.drag(100j, 100)
    user.key("T")
    user.click(50.5 + 50j, 20 + 20j)
    assert (user.points["E"], user.mechanism.carriers["E"]) == (pytest.approx(50 + 50j), ("2", "3"))
    assert user.mechanism.carriers["F"] == ("2",)


def test_a_dimension_is_edited_by_double_click_through_its_parameter(user):
    user.open("example:four-bar")
    user.key("Ctrl+7")
    user.double_click("@dimension-1")
    user.type("35 mm")
    assert (user.mechanism.parameters["a"], length(user, "A", "B")) == ("35 mm", pytest.approx(35))


def test_dimensions_between_lines_and_by_words(user):
    user.key("L")
    user.click(0, 100 + 10j, 50 + 80j)
    user.key("D")
    user.click(("A", "B"))
    user.type("h")
    user.click(("A", "B", 0.2), ("B", "C", 0.7))
    user.type("50")
    a, b, c = user.points.values()
    assert ((b - a).imag, math.degrees(cmath.phase((a - b) / (c - b)))) == pytest.approx((0, 50))
    assert "not fully dimensioned" in user.workspace.freedom.text()


def test_rename_keeps_markup_as_text(user):
    user.open("example:four-bar")
    user.double_click("E")
    user.type("<b>Č′&")
    assert user.mechanism.figure.point == "<b>Č′&"
    assert "&lt;b&gt;Č′&amp;" in user.workspace.steps.results.text()
    user.fill(user.workspace.properties.fields["Point"], "B")
    assert 'a point "B" already' in user.notice


def test_box_selection_copy_paste_and_mirror(user):
    user.draw_four_bar()
    user.key("V", "Ctrl+-", "Ctrl+-", "Ctrl+-")
    user.drag(-60 - 60j, 190 + 120j)
    assert {Part("links", k) for k in "234"} <= set(user.document.selection)
    user.key("Ctrl+C")
    user.point_at(230 + 40j)
    user.key("Ctrl+V", "Ctrl+M")
    p = user.points
    assert p["G"] - p["E"] == pytest.approx(-(p["C"] - p["A"]).conjugate())
    user.drag("G", p["G"] + 30j)
    assert user.points["E"] - p["E"] == pytest.approx(user.points["G"] - p["G"])
    assert user.points["C"] == p["C"]
    assert (user.document.solver.mobility.degrees, len(user.mechanism.dimensions)) == (2, 6)


def test_split_and_join_a_pin(user):
    user.draw_four_bar()
    user.key("V")
    user.menu("C", "Split pin")
    assert user.workspace.freedom.text().startswith("3 degrees of freedom")
    user.click("C")
    user.click("E", keys=SHIFT)
    user.key("Ctrl+J")
    assert user.mechanism.carriers["C"] == ("3", "4")
    user.menu("C", "Split pin")
    user.key("R")
    user.click("E")
    user.drag("E", "C")
    assert user.mechanism.carriers["C"] == ("3", "4")
    assert [length(user, *pair) for pair in ("AB", "BC", "CD")] == pytest.approx([40, 120, 80])


def test_another_link_as_the_frame(user):
    user.open("example:four-bar")
    user.menu(("D", "C", 0.4), "Make this link the frame")
    assert user.mechanism.frame == "4"
    assert user.document.study.velocities["C"] == 0
    assert user.document.study.error(user.document.scene.constructions[0]) < 1e-9


def test_next_assembly(user):
    user.open("example:four-bar")
    user.key("Ctrl+F")
    assert user.points["C"] == pytest.approx(circles(user.points["B"], 80, 100, 70, side=-1))


def test_hover_and_properties(user):
    user.open("example:four-bar")
    user.point_at(("D", "C", 0.4))
    assert user.canvas.hover == Part("links", "4")
    user.click(("D", "C", 0.4))
    user.fill(user.workspace.properties.fields["Length"], "75")
    assert length(user, "D", "C") == pytest.approx(75)


def test_wheel_zooms_about_the_cursor_and_fingers_or_a_drag_pan(user):
    user.open("example:four-bar")
    view, at = user.canvas.view, user.pixel("C")

    def scroll(pixels, phase):
        place = QPointF(at.real, at.imag)
        event = QWheelEvent(place, place, pixels, QPoint(0, 120), Qt.MouseButton.NoButton, PLAIN, phase, False)
        QApplication.sendEvent(user.canvas, event)

    zoom = view.zoom
    scroll(QPoint(), Qt.ScrollPhase.NoScrollPhase)
    assert (view.zoom, user.pixel("C")) == pytest.approx((1.2 * zoom, at))
    scroll(QPoint(7, -9), Qt.ScrollPhase.ScrollUpdate)
    assert (view.zoom, user.pixel("C")) == pytest.approx((1.2 * zoom, at + 7 - 9j))
    target = user.pixel("E")
    user.drag("C", "E", button=RIGHT)
    assert user.pixel("C") == pytest.approx(target, abs=1.5)
