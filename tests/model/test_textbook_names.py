import pytest

import mechdraw
from mechdraw.base.resources import examples
from mechdraw.model.edits.textbook_names import with_textbook_names
from mechdraw.model.validation import validate


def test_a_four_bar():
    m = with_textbook_names(mechdraw.load("example:four-bar"))
    assert dict(m.links) == {"1": ("O2", "O4"), "2": ("O2", "A"), "3": ("A", "B", "C"), "4": ("O4", "B")}
    assert m.figure.point == "C" and m.results["vE"].of == ("C",)


@pytest.mark.parametrize("name", examples())
def test_no_point_is_lost_or_moved_and_a_second_time_changes_nothing(name):
    before = mechdraw.load(f"example:{name}")
    after = validate(with_textbook_names(before))
    assert list(after.points.values()) == list(before.points.values()) and list(after.circles) == list(before.circles)
    assert with_textbook_names(after) == after
