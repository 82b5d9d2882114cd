import cmath
import csv
import math
from itertools import pairwise

import openpyxl
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

from mechdraw.figure.overlays.curves import Paths
from mechdraw.figure.paper.shapes import Polyline
from mechdraw.gui.canvas.picking import nearest_on
from tests.builders import circles
from tests.gui.user import LEFT, wait_until


def test_overlays_follow_a_drag_and_the_driver_stops_at_its_limit(user, qtbot):
    user.open("example:six-bar")
    user.drag("B", 90j, release=False)
    assert user.points["B"] == pytest.approx(90j, abs=0.5)
    scene = user.document.scene
    assert scene.source.place(scene.source["3", "1"].at).real == pytest.approx(0, abs=5e-3)  # on the upright crank
    assert scene.study.error(scene.constructions[0]) < 1e-9
    qtbot.waitUntil(lambda: "0.112 " not in user.workspace.steps.results.text())
    user.key("Esc")
    user.drag("B", 90, 80 - 30j)
    assert math.degrees(cmath.phase(user.points["B"])) == pytest.approx(-10.8432, abs=1e-4)
    assert "limit position" in user.notice
    assert not user.window.isWindowModified()
    user.key("Home")
    assert user.points["B"] == pytest.approx(45 + 77.94229j)


def test_the_mechanism_is_moved_by_its_slider(user):
    user.open("example:six-bar")
    user.drag("E", 120 + 130j)
    assert user.points["E"] == pytest.approx(120 + 120j, abs=0.5)


def test_playing_rocks_between_the_limits(user, qtbot, monkeypatch):
    monkeypatch.setattr("mechdraw.gui.panels.motion._SECONDS", 0.6)
    user.open("example:six-bar")
    angles = []
    user.document.moved.connect(lambda: angles.append(math.degrees(cmath.phase(user.points["B"]))))
    user.key("Space")
    qtbot.waitUntil(lambda: bool(angles) and max(angles) > 150 and min(angles) < 20, timeout=30_000)
    user.key("Space")
    assert not user.workspace.bar.is_playing
    assert -10.8433 < min(angles) < max(angles) < 178.1717


def test_scrubbing_typing_and_keeping_a_pose(user):
    user.open("example:four-bar")
    slider = user.workspace.bar.slider
    QTest.mouseClick(slider, Qt.MouseButton.MiddleButton, pos=slider.rect().center())
    user.wait()
    assert user.points["B"] == pytest.approx(-40, abs=1)
    user.fill(user.workspace.bar.position, "90")
    user.key("Right")
    assert user.points["B"] == pytest.approx(cmath.rect(40, math.radians(91)))
    user.press(user.workspace.bar.keep)
    assert user.mechanism.parameters["phi"] == "91°"


def test_a_coupler_curve_is_drawn(user):
    user.open("example:four-bar")
    user.key("Ctrl+6")
    (path,) = [shape for shape in user.canvas.shapes if isinstance(shape, Polyline) and shape.tag.layer == "paths"]
    assert path.points[0] == path.points[-1]
    b = cmath.rect(40, math.radians(65 + 90))
    e = b + (circles(b, 80, 100, 70) - b) * cmath.rect(70 / 80, math.radians(25))
    assert path.points[90] == pytest.approx(user.canvas.view.paper(user.pixel(e)))


def test_a_plot_follows_the_driver_leads_it_and_exports(user, tmp_path):
    user.open("example:slider-crank")
    user.key("Ctrl+8")
    plots = user.workspace.plots
    plots.quantity.setFocus()
    user.key("Down", "Down", "Down")
    x, y = plots.curve.getData()
    assert plots.plot.getAxis("left").autoSIPrefixScale == 1
    assert (x[0], x[-1], y.min(), y.max()) == pytest.approx((0, 360, 70, 130))
    user.canvas.setFocus()
    user.key("Right")
    assert plots.cursor_line.value() == pytest.approx(46)

    viewport = plots.plot.viewport()
    start, end = (plots.plot.mapFromScene(plots.plot.getViewBox().mapViewToScene(QPointF(a, 100))) for a in (46, 180))
    for at in (start + QPoint(0, 2), start):
        QTest.qWait(20)
        QTest.mouseMove(viewport, at)
    QTest.mousePress(viewport, LEFT, pos=start)
    for at in ((start + end) / 2, end):
        QTest.qWait(20)
        QTest.mouseMove(viewport, at)
    QTest.mouseRelease(viewport, LEFT, pos=end)
    user.wait()
    assert user.points["C"].real == pytest.approx(70, abs=0.1)

    user.answer(tmp_path / "x.csv")
    user.press(plots.export)
    rows = list(csv.reader((tmp_path / "x.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert rows[0] == ["Driver [°]", "Position x of point C [mm]"]
    assert float(rows[1][1]) == pytest.approx(130)
    user.answer(tmp_path / "x.xlsx")
    user.press(plots.export)
    assert openpyxl.load_workbook(tmp_path / "x.xlsx").active["B2"].value == pytest.approx(130)


def test_stepping_shows_the_construction_grow(user):
    user.open("example:six-bar")
    pictures = []
    for _ in range(4):
        user.key("Down")
        pictures.append(user.canvas.grab().toImage())
    assert user.canvas.step == 3
    assert all(a != b for a, b in pairwise(pictures))
    user.key("Up")
    assert user.canvas.grab().toImage() == pictures[2]
    user.key("Esc")
    assert user.canvas.step is None


TWO_CYLINDERS = """
format = 1
units = "mm"
joints = [
    {type = "prismatic", links = ["5", "4"], at = "G", along = ["D", "H"]},
    {type = "prismatic", links = ["7", "6"], at = "B", along = ["E", "J"]},
]
drivers = [{links = ["5", "4"], speed = "0.02 m/s"}, {links = ["7", "6"], speed = "0.01 m/s"}]
figure = {show = ["paths"]}
[links]
1 = ["A", "G"]
2 = ["A", "B", "C", "D"]
3 = ["C", "E", "F"]
4 = ["D", "H"]
5 = ["G"]
6 = ["E", "J"]
7 = ["B"]
[points]
A = [0, 0]
B = [50, 90]
C = [140, 90]
D = [65, 60]
E = [150, 120]
F = [190, 10]
G = [45, -20]
H = [50, 0]
J = [80, 99]
"""


def play(user, monkeypatch, count=40):
    """The points in each frame."""
    monkeypatch.setattr("mechdraw.gui.panels.motion._SECONDS", 0.6)
    frames = []
    user.document.moved.connect(lambda: frames.append(user.points))
    user.key("Space")
    wait_until(lambda: len(frames) >= count)
    user.key("Space")
    return frames


def off_path(place, path):
    return min(abs(place - nearest_on(place, 1000 * a, 1000 * b)) for a, b in pairwise(path))


def test_two_cylinders_play_together_along_the_traced_path(user, tmp_path, monkeypatch):
    (tmp_path / "a.mech").write_text(TWO_CYLINDERS)
    user.open(tmp_path / "a.mech")
    drawn, path = user.points, user.document.scene.overlay(Paths).paths["F"]
    frames = play(user, monkeypatch)

    def stroke(points, ends):
        return abs(points[ends[0]] - points[ends[1]]) - abs(drawn[ends[0]] - drawn[ends[1]])

    assert max(abs(stroke(points, "GD")) for points in frames) > 10
    for points in frames:
        assert stroke(points, "GD") == pytest.approx(2 * stroke(points, "BE"), abs=1e-6)
        assert off_path(points["F"], path) < 1
    assert user.document.scene.overlay(Paths).paths["F"] == path

    paused = user.points
    user.key("Ctrl+1")
    assert user.points == paused and not user.document.is_modified
    user.key("Home")
    assert user.points == drawn


def test_a_driver_with_no_limit_and_no_cycle_plays_only_what_is_traced(user, monkeypatch):
    user.open("example:rolling-wheel")
    user.key("Ctrl+6")
    paths = user.document.scene.overlay(Paths).paths
    frames = play(user, monkeypatch)
    assert frames[0] != frames[10]
    assert max(off_path(points[name], path) for points in frames for name, path in paths.items()) < 0.1
