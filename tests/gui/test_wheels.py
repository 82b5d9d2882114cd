import cmath
import math

import pytest

from mechdraw.base.errors import Part
from mechdraw.files.mech.reader import parse
from tests.running import CASES


def rim(user, circle, degrees):
    disc = user.document.study.pose.discs[circle]
    return 1000 * (disc.at + cmath.rect(disc.radius, math.radians(degrees)))


def test_the_wheel_drive_from_an_empty_canvas(user):
    user.canvas.zoom(0.1, user.pixel(0))
    user.key("G")
    user.click(-400, 1400)
    user.key("F")
    user.click(1000 + 800j)
    user.key("W")
    user.click("C")
    user.type("0.1 m")
    user.click(100 + 400j)
    user.type("0.3 m")
    user.key("L")
    user.click(-400 + 700j, 1500 + 1150j)
    user.key("C")
    user.click(rim(user, "k2", -30), ("A", "B", 0.7))
    for circle, degrees in (("k2", 0), ("k1", -45)):
        user.click(rim(user, circle, degrees), ("E", "F", 0.55))
    user.key("D")
    user.click("D", "C")
    user.type("dx 1 m")
    user.click("C", ("A", "B", 0.7))
    user.type("0.9 m")
    user.key("M")
    user.click("C")
    user.type("-2 rad/s")
    motion = user.document.study.motion
    assert [motion.omega(link)[0] for link in "34"] == pytest.approx([-0.34488278, 0.03240293], abs=5e-9)
    assert parse(user.document.dumps()) == user.mechanism


@pytest.mark.parametrize(("side", "ratio"), [(90, 0.5), (-90, -0.5)])
def test_a_belt_is_open_or_crossed_by_where_its_pulleys_are_clicked(user, side, ratio):
    user.key("F")
    user.click(20 + 50j, 150 + 50j)
    user.key("W")
    for centre, radius in (("A", "20"), ("B", "40")):
        user.click(centre)
        user.type(radius)
    user.key("B")
    user.click(rim(user, "k1", 90), rim(user, "k2", side), rim(user, "k1", -90))
    user.key("M")
    user.click(rim(user, "k1", 20))
    assert user.document.study.motion.omega("3")[0] == pytest.approx(ratio)


def test_a_cam_and_a_slot_are_drawn(user):
    user.key("L")
    user.click(20 + 20j, 35 + 30j)
    user.key("Esc")
    user.click(-30 + 70j, 120 + 80j)
    user.key("F")
    user.click("A", "C")
    user.key("V")
    user.click(("A", "B", 0.7))
    user.key("W")
    user.click("B")
    user.type("35")
    user.key("K")
    user.click(rim(user, "k1", 0), ("C", "D", 0.8))
    assert (user.mechanism.circles["k1"].link, user.document.solver.mobility.degrees) == ("2", 1)
    user.key("Ctrl+Z")
    user.click("B", ("C", "D", 0.8))
    assert (user.mechanism.contacts[0].kind, user.document.solver.mobility.degrees) == ("slot", 1)


def test_a_pin_is_put_in_a_round_slot_that_gets_ends(user, tmp_path):
    text = (CASES / "round-slot.mech").read_text("utf-8")
    start, end = text.index("[[contacts]]"), text.index("[[drivers]]")
    (tmp_path / "a.mech").write_text(text[:start] + text[end:], "utf-8")
    user.open(tmp_path / "a.mech")
    user.key("K")
    user.click(rim(user, "track", 0), "B")
    (slot,) = user.mechanism.contacts
    assert (slot.subject, slot.on, slot.ends) == ("B", "track", ("E", "F"))
    assert user.document.solver.is_driven
    user.key("V")
    user.document.select([Part("contacts", 0)])
    user.finish()
    user.fill(user.workspace.properties.fields["Ends, anticlockwise"], "F E")
    assert "swap its ends" in user.notice and user.mechanism.contacts[0].ends == ("E", "F")
    user.fill(user.workspace.properties.fields["Ends, anticlockwise"], " ")
    assert user.mechanism.contacts[0].ends is None
    user.key("Ctrl+Z")
    user.click(80 - 10j + cmath.rect(65, math.radians(135)))
    assert user.document.selection == (Part("circles", "track"),)


def test_a_gear_is_turned_by_its_rim_and_given_other_teeth(user):
    user.open("example:planetary")
    user.drag(rim(user, "sun", 180), rim(user, "sun", 230), rim(user, "sun", 270))
    assert user.document.study.pose.turns["4"] == pytest.approx(math.radians(90 * 24 / 84), abs=0.01)
    user.key("Home")
    user.double_click(rim(user, "sun", 200))
    user.type("30")
    assert user.document.study.motion.omega("4")[0] == pytest.approx(10 * 30 / 96)


def test_deleting_a_wheel_takes_its_contacts_and_nothing_else(user):
    user.open("example:wheel-drive")
    start = user.mechanism
    user.click(rim(user, "large", -40))
    user.key("Del")
    assert (list(user.mechanism.links), len(user.mechanism.contacts)) == (["0", "1", "3"], 1)
    user.key("Ctrl+Z")
    assert user.mechanism == start


def test_a_level_rack_stays_level(user):
    user.key("W")
    user.click(60 + 60j)
    user.type("20")
    user.key("F")
    user.click("A")
    user.key("L")
    user.click(10 + 36j, 130 + 36j)
    user.key("C")
    user.click(rim(user, "k1", 45), ("B", "C", 0.8))
    assert [user.points[end].imag for end in "BC"] == pytest.approx([user.points["A"].imag - 20] * 2)
