"""How links look, chosen in the window."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mechdraw.base.errors import Part
from mechdraw.gui import theme
from mechdraw.gui.canvas.picking import snap
from mechdraw.model.elements.looks import COLOURS, Look

SHIFT = Qt.KeyboardModifier.ShiftModifier


def choose(user, label, words):
    box = user.workspace.properties.boxes[label]
    user.workspace.properties.ensureWidgetVisible(box)
    user.press(box)
    assert box.findText(words) >= 0
    QTest.keyClick(box.view(), Qt.Key.Key_Home)
    for _ in range(box.findText(words)):
        QTest.keyClick(box.view(), Qt.Key.Key_Down)
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    user.wait()
    assert QApplication.activePopupWidget() is None


def test_several_links_are_coloured_at_once_and_undone(user):
    user.open("example:four-bar")
    user.click(("A", "B", 0.75))
    user.click(("D", "C", 0.3), keys=SHIFT)
    choose(user, "Colour", "green")
    assert user.mechanism.looks == {"2": Look("green"), "4": Look("green")}
    user.click(("B", "E", 0.7), keys=SHIFT)
    assert user.workspace.properties.boxes["Colour"].currentText() == "various"
    choose(user, "Hatching", "crossed")
    assert user.mechanism.looks == {"2": Look("green"), "4": Look("green"), "3": Look(hatch="crossed")}
    user.key("Ctrl+Z", "Ctrl+Z")
    assert not user.mechanism.looks


def test_picking_and_snapping_follow_the_shape(user):
    def snapped(where):
        return snap(user.document.study.pose, user.canvas.view, user.pixel(where)).hit

    user.open("example:four-bar")
    user.click(("B", "E", 0.7))
    choose(user, "Shape", "bars")
    choose(user, "Bent at", "E")
    assert user.canvas.part_at(user.pixel(("B", "C", 0.7))) is None and snapped(("B", "C", 0.7)).link is None
    assert set(snapped(("B", "E", 0.7)).edge) == {"B", "E"}

    choose(user, "Shape", "rounded plate")
    user.fill(user.workspace.properties.fields["Width"], "20")
    assert user.mechanism.looks == {"3": Look(shape="plate", width=20)}
    b, c = user.points["B"], user.points["C"]
    rim = (b + c) / 2 - 10j * (c - b) / abs(c - b)
    assert user.canvas.part_at(user.pixel(rim)) == Part("links", "3")
    assert snapped(rim - 0.5j).link == "3" and abs(1000 * snapped(rim - 0.5j).at - rim) < 0.3


def test_an_outline_with_an_arc_and_a_hole_is_drawn_and_deleted(user):
    user.open("example:four-bar")
    user.menu(("D", "C", 0.3), "Draw an outline or a hole")
    user.click("D")
    user.click(125 + 40j, keys=SHIFT)
    user.click("C")
    user.key("Return")
    user.click(110 + 35j)
    user.type("5")
    rim, hole = user.mechanism.outlines
    assert [stop.place if not stop.is_on_arc else None for stop in rim.path] == ["D", None, "C"]
    assert (rim.link, rim.hole, hole.link, hole.hole, hole.radius) == ("4", False, "4", True, 5)
    user.key("Escape")
    assert user.canvas.part_at(user.pixel(112 + 50j)) == Part("links", "4")
    user.menu(115.5 + 35j, "Delete this hole")
    assert user.mechanism.outlines == (rim,)


def test_a_style_is_chosen_with_nothing_selected(user):
    user.open("example:planetary")
    choose(user, "All gears", "as pitch circles")
    choose(user, "Style", "black and white")
    assert user.mechanism.figure.monochrome and user.mechanism.figure.needed_format == 1
    choose(user, "Style", "slide")
    choose(user, "All gears", "with involute teeth")
    settings = user.mechanism.figure
    assert (settings.style, settings.monochrome, settings.gears) == ("slide", False, "teeth")


def test_any_colour_shows_on_a_dark_screen():
    def luminance(code):
        red, green, blue = ((byte / 255) ** 2.2 for byte in bytes.fromhex(code[1:]))
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05

    dark = theme.Palette(theme.DARK)
    for colour in (*COLOURS, "000000", "000080", "ffff00"):
        assert luminance(dark[f"line{colour}"]) > 3 * luminance(dark["paper"])
        assert luminance(dark["ink"]) > 3 * luminance(dark[f"flat{colour}"])
