import pytest

from tests.figure.trial_overlay import PointAcceleration, registered

new_overlay = pytest.fixture(registered, name="new_overlay")


def test_a_new_overlay_has_its_menu_item_its_key_and_its_steps(new_overlay, user):
    user.open("example:four-bar")
    action = user.workspace.menus.overlays[PointAcceleration.name]
    assert (action.text(), action.iconText()) == (PointAcceleration.title, PointAcceleration.short_title)
    user.key(PointAcceleration.shortcut)
    user.finish()
    assert action.isChecked() and PointAcceleration.name in user.mechanism.figure.show
    assert [shape for shape in user.canvas.shapes if shape.tag.group == PointAcceleration.name]
    steps = user.workspace.steps
    assert "acceleration of" in steps.results.text()
    assert steps.list.count() == len(user.document.scene.steps())
