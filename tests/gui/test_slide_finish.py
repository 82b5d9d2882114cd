"""The ways by which a newcomer finds a bare export, an angle's value, a road wheel and a bell crank."""

from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from mechdraw.base.errors import Part
from mechdraw.figure.paper.shapes import Label
from mechdraw.gui.shell.command_search import entries, matching
from mechdraw.model.elements.marks import CircleMark
from mechdraw.wording.notation import plain

TIPPER = Path(__file__).parents[1] / "figure" / "tipper.mech"


def words(user):
    return {shape.id: plain(shape.text) for shape in user.canvas.shapes if isinstance(shape, Label)}


def tick(box):
    QTest.mouseClick(box, Qt.MouseButton.LeftButton, pos=QPoint(8, box.height() // 2))


def second_remedy(user, title):
    user.canvas.repaint()
    user.finish()
    button = user.canvas.callout.second
    assert button.isVisible() and button.text() == title
    assert not button.geometry().intersects(user.canvas.callout.geometry())
    user.press(button)
    assert not user.notice


def test_the_search_finds_them(user):
    known = entries(user.workspace.menus)
    wanted = {"scale bar": "Export…", "circle": "Circle", "road wheel": "Circle"}
    for typed, title in (wanted | dict.fromkeys(("bell crank", "bent", "weld"), "Weld links")).items():
        assert title in [entry.title for entry in matching(known, typed)[:3]], typed


def test_the_export_dialog_leaves_the_caption_out(user, tmp_path):
    user.draw_four_bar()
    user.in_export = lambda dialog: tick(dialog.caption)
    user.answer(tmp_path / "bare.svg")
    user.key("Ctrl+E")
    assert "scale-bar" not in (tmp_path / "bare.svg").read_text("utf-8") and not user.mechanism.figure.caption


def test_an_angles_value_is_typed_and_switched(user):
    user.open("example:four-bar")
    user.key("A")
    user.click(("A", "B", 0.2))
    user.type("θ =")
    assert words(user)["label-mark-1"] == "θ = 65°"
    assert user.mechanism.marks[0].radius * user.canvas.scales.ratio > 13  # the driver's arrow has 9 mm
    user.key("V")
    user.drag("B", 40j)
    user.choose_part(Part("marks", 0))
    for expected in ("θ", "θ = "):
        tick(user.workspace.side.parts.properties.switches["Show its value"])
        user.finish()
        assert words(user)["label-mark-1"].rstrip("0123456789.°") == expected
    assert float(words(user)["label-mark-1"][4:-1]) == pytest.approx(90, abs=1)


def test_road_wheels(user):
    user.open(TIPPER)
    user.workspace.menus.actions["tool-circle"].trigger()
    user.finish()
    user.click(1000 - 1000j)
    user.type("0.5")
    user.key("W")
    user.click(5000 - 1000j)
    user.type("0.5")
    user.key("V")
    second_remedy(user, "Make it a plain circle")
    drawn, turned = user.mechanism.marks
    assert drawn == CircleMark(at=drawn.at, radius=0.5) and drawn.at == pytest.approx((1, -1), abs=0.03)
    assert turned.at == pytest.approx((5, -1), abs=0.03) and (turned.radius, turned.fill) == (0.5, "light")
    assert not user.mechanism.circles and len(user.mechanism.links) == 4


def test_an_arm_is_welded_into_a_bell_crank(user):
    user.draw_four_bar()
    user.key("L")
    user.click("D", user.points["D"] + 40 + 10j)
    user.key("V")
    second_remedy(user, "Weld to link 4")
    welded = user.mechanism
    assert set(welded.links["4"]) == set("CDE") and "5" not in welded.links
    user.key("Ctrl+Z")
    user.menu(("D", "E", 0.8), "Weld to link 4")
    assert user.mechanism == welded
    user.key("Ctrl+Z")
    user.click(("D", "E", 0.8))
    user.workspace.menus.actions["weld"].trigger()
    user.finish()
    assert user.mechanism == welded


def test_the_words_of_a_sketch_show_only_while_it_is_dimensioned(user):
    user.draw_four_bar()
    user.key("V")
    user.menu(("B", "C", 0.3), "Make horizontal")
    assert "level" not in words(user).values()
    user.key("D")
    assert "level" in words(user).values()
