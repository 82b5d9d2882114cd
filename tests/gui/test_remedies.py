"""A problem on the canvas has a button that mends it, where one step can."""

import pytest

from mechdraw.model.edits import adding


def mend(user, title):
    user.canvas.repaint()
    user.finish()
    assert user.canvas.callout.isVisible() and user.canvas.callout.text() == title
    assert user.canvas.rect().contains(user.canvas.callout.geometry())
    user.press(user.canvas.callout)
    user.canvas.repaint()
    user.finish()
    assert not user.notice and not user.canvas.callout.isVisible()


def sketch_four_bar(user):
    user.key("L")
    user.click(0, 20 + 80j, 150 + 40j, 130)
    user.key("F")
    user.click("A", "D")
    user.key("Esc")


@pytest.mark.parametrize("key", ["Space", "Ctrl+2"])
def test_a_mechanism_without_a_driver_gets_one_on_its_shortest_crank(user, key):
    sketch_four_bar(user)
    user.key(key)
    mend(user, "Drive link 4")
    assert [driver.links for driver in user.mechanism.drivers] == [("4", "1")]
    user.key("Ctrl+Z")
    assert not user.mechanism.drivers


def test_a_stray_link_is_deleted(user):
    user.draw_four_bar()
    links = user.mechanism.links
    user.key("L")
    user.click(-50 + 100j, -20 + 120j)
    user.key("V")
    mend(user, "Delete link 5")
    assert user.mechanism.links == links


def test_a_driver_too_many_is_removed(user):
    user.draw_four_bar()
    user.document.act(lambda: user.document.apply("Add", lambda m: adding.with_driver(m, ("4", "1"))))
    user.key("V")
    mend(user, "Remove the driver of link 4")
    assert user.document.solver.is_driven


def test_an_older_dimension_gives_way_to_a_new_one(user):
    user.key("L")
    user.click(0)
    user.point_at(50 + 50j)
    user.type("60")
    user.key("D")
    user.click(("A", "B"))
    user.type("<30")
    user.click(("A", "B"))
    user.type("dx 20")
    assert "cannot all hold" in user.notice
    mend(user, "Delete angle AB = 30°, and apply this")
    assert user.points["B"] - user.points["A"] == pytest.approx(complex(20, (60**2 - 20**2) ** 0.5))


def test_an_overlay_that_cannot_be_drawn_is_turned_off(user):
    user.draw_four_bar()
    user.key("V", "Ctrl+R")
    assert "no loads" in user.notice
    mend(user, "Turn off Forces")
    assert "reactions" not in user.mechanism.figure.show
