from functools import partial
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

import mechdraw
from mechdraw.base.errors import Part
from mechdraw.figure.paper.shapes import Label
from mechdraw.files.mech.writer import dumps
from mechdraw.gui.dialogs import Button
from mechdraw.gui.document import Document
from mechdraw.gui.files.recovery import abandoned_drafts
from mechdraw.model.edits.adding import with_figure
from mechdraw.model.edits.parameters import with_parameters, with_units
from mechdraw.model.edits.renaming import rename
from mechdraw.wording.notation import plain
from tests.gui.user import LEFT, wait_until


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
    user.press(panel.buttons["solution"])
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


def place_a_wrong_pole(user):
    """On the four-bar: a line, and the pin C for the coupler's pole."""
    panel = user.workspace.practice
    user.press(panel.buttons["line"])
    user.click("A", "B")
    user.press(panel.buttons["place"])
    user.click("C")
    return panel


def watch_for_solutions(monkeypatch):
    """The constructions that any document puts on show from now on."""
    seen, show = [], Document._show
    monkeypatch.setattr(
        Document, "_show", lambda own, stage, *a, **k: seen.extend(stage.scene.overlays) or show(own, stage, *a, **k)
    )
    return seen


def test_check_and_hint_name_the_slip(user):
    user.open("example:four-bar")
    user.key("Ctrl+T")
    panel, b = place_a_wrong_pole(user), user.points["B"]
    user.press(panel.buttons["check"])
    assert "another pole, <i>P</i><sub>43</sub>" in panel.message.text()
    for way, size, words in ((-1j, "0.4", "sense is reversed"), (1j, "0.04", "ten too small"), (1j, "0.27", "")):
        user.key("Ctrl+Z")
        QTest.mouseClick(panel.list.viewport(), LEFT, pos=panel.list.visualItemRect(panel.list.item(1)).center())
        user.point_at(b + 0.6 * way * b)
        user.type(size)
        QTest.mouseClick(panel.list.viewport(), LEFT, pos=panel.list.visualItemRect(panel.list.item(1)).center())
        for button in ("hint", "check"):
            user.press(panel.buttons[button])
            assert words in panel.message.text()
            assert ("The slip" in panel.message.text()) == bool(words)


def test_work_is_saved_with_its_pose_and_opens_with_the_solution_hidden(user, tmp_path, monkeypatch):
    user.open("example:four-bar")
    user.key("Right", "Right", "Ctrl+T")
    assert not user.document.is_modified
    panel, points = place_a_wrong_pole(user), user.points
    assert user.window.isWindowModified()
    user.answer(Button.Save, tmp_path / "mine.mech")
    user.key("Ctrl+W")
    wait_until(lambda: not user.mechanism.points)
    seen = watch_for_solutions(monkeypatch)
    for _ in range(2):  # the second time, the file has changed under its own tab
        user.open(tmp_path / "mine.mech")
        panel = user.workspace.practice
        assert panel.is_on
        assert user.points == pytest.approx(points)
        assert list(panel.attempt.answers.values()) == pytest.approx([points["C"] / 1000])
        assert (len(panel.attempt.lines), panel.list.currentRow(), seen) == (1, 1, [])
        assert not user.document.is_modified
        with (tmp_path / "mine.mech").open("a") as file:
            file.write("# again\n")
    user.press(panel.buttons["clear"])
    assert "[practice]" not in user.document.dumps()
    user.key("Ctrl+Z")
    assert len(panel.attempt.answers) == 1
    user.open("example:six-bar")
    assert user.document.scene.constructions


def test_work_is_restored_after_a_crash(user, monkeypatch):
    user.open("example:four-bar")
    user.key("Ctrl+T")
    place_a_wrong_pole(user)
    autosave, work = user.workspace.filing.autosave, user.document.practice
    wait_until(lambda: not autosave.is_due)
    autosave._lock.unlock()
    workspace, seen = user.window.new_document(), watch_for_solutions(monkeypatch)
    workspace.document.act(partial(workspace.filing.restore, next(abandoned_drafts())))
    user.finish()
    assert workspace.practice.is_on
    assert (workspace.practice.attempt.saved(), seen) == (work, [])


def edit(user, change):
    user.document.act(partial(user.document.apply, "Edit", change))
    user.finish()


def test_work_follows_its_question_and_is_not_judged_against_another(user):
    user.open("example:four-bar")
    user.key("Right", "Ctrl+T")
    panel, c = place_a_wrong_pole(user), user.points["C"]

    def go_on():
        user.show_tab("Practice")
        user.press(panel.buttons["go-on"])
        user.press(panel.buttons["check"])
        return panel.message.text()

    user.key("Ctrl+T", "Right", "Right")
    user.workspace.menus.actions["keep-pose"].trigger()
    edit(user, lambda m: with_units(rename(m, Part("points", "E"), "Q"), "cm"))
    edit(user, lambda m: with_figure(m, point="C", show=("polygon",)))
    assert "another pole" in go_on()
    assert user.points["C"] == pytest.approx(c)
    assert (user.mechanism.figure.point, user.mechanism.figure.show) == ("Q", ("rotated",))
    user.key("Ctrl+T", *["Ctrl+Z"] * 4)
    assert not user.document.history.to_undo
    assert "another pole" in go_on()
    assert user.points["C"] == pytest.approx(c)

    work = user.document.practice
    edit(user, lambda m: with_parameters(m, {"a": 42}))  # as the class window might, in the middle of practice
    assert panel.is_on
    assert "The question has changed" in panel.message.text()
    user.press(panel.buttons["check"])
    assert "Nothing is placed" in panel.message.text()
    user.click("B")
    assert user.document.practice.question != work.question
    user.key("Ctrl+Z")
    assert user.document.practice == work
    user.key("Ctrl+T", "Ctrl+Z")
    assert "another pole" in go_on()


def test_work_on_a_mechanism_that_no_longer_moves_is_kept_and_the_reason_is_told(user, tmp_path):
    m = mechdraw.load(Path(__file__).parent.parent / "released" / "format-2-practice.mech")
    (tmp_path / "still.mech").write_text(dumps(m.changed(drivers=())), "utf-8")
    user.open(tmp_path / "still.mech")
    assert not user.workspace.practice.is_on
    assert not user.document.is_veiled
    assert "driver" in user.notice
    assert user.document.practice == m.practice


def test_the_givens_of_the_six_bar_show_whole_and_leave_room_for_the_list(user):
    user.open("example:six-bar")
    user.show_tab("Practice")
    panel = user.workspace.practice
    assert [name for name, button in panel.buttons.items() if button.isVisible()] == ["start"]
    user.press(panel.buttons["start"])
    assert panel.given.visibleRegion().boundingRect() == panel.given.rect()
    assert panel.list.verticalScrollBar().maximum() == 0
    assert panel.list.accessibleName()


def test_a_saved_polygon_opens_in_view_and_is_fitted_with_the_mechanism(user):
    user.open(Path(__file__).parent.parent / "released" / "format-2-practice-polygon.mech")
    origin = complex(*user.document.practice.origin)
    assert user.canvas.view.shows(origin)
    user.key(*["Ctrl++"] * 4)
    assert not user.canvas.view.shows(origin)
    user.key("Ctrl+0")
    assert user.canvas.view.shows(origin)
