"""An outline's corners are dragged where they stand."""

import pytest

from mechdraw.geometry.marks import stops_of

SKETCH = """
format = 2
points = { A = [0, 0], B = [60, 0] }
links = { 1 = ["A"], 2 = ["A", "B"] }
drivers = [{ links = ["2", "1"], speed = 1 }]
outlines = [{ link = "2", path = ["A", [30, -20], "B", { through = [30, 20] }] }]
"""


def corners(user):
    return [1000 * at for at, _ in stops_of(user.document.study.pose, user.mechanism.outlines[0])]


def test_a_corner_of_the_selected_link_is_dragged_and_the_link_stays(user, tmp_path):
    (tmp_path / "sketch.mech").write_text(SKETCH)
    user.open(tmp_path / "sketch.mech")
    before = user.mechanism
    user.click(30 + 8j)
    user.drag(30 - 20j, 40 - 10j)
    user.drag(30 + 20j, 30 + 12j)
    assert corners(user) == pytest.approx([0, 40 - 10j, 60, 30 + 12j], abs=0.7)
    assert user.mechanism.outlines[0].path[3].is_on_arc and not user.document.position.is_moved

    user.drag(corners(user)[1], 20 - 18j, release=False)
    user.key("Esc", "Ctrl+Z", "Ctrl+Z")
    assert user.mechanism == before

    # A corner that is a point of the link still moves the mechanism.
    user.drag("B", 58 + 15j)
    assert user.document.position.is_moved and user.mechanism == before
