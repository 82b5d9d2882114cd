"""The list of overlays, and what a new one gets by being on it."""

import gc
import weakref
from pathlib import Path

import pytest

import mechdraw
from mechdraw.analysis.study import Study
from mechdraw.figure.documents.page import lay_out
from mechdraw.figure.documents.series import step_figures
from mechdraw.figure.overlays.registry import ALL_OVERLAYS
from mechdraw.figure.paper.shapes import Label, Polyline
from mechdraw.figure.scene import Scene
from mechdraw.kinematics.solver import Solver
from mechdraw.model.elements.settings import OVERLAYS, FigureSettings
from mechdraw.wording.notation import plain
from tests.figure.trial_overlay import PointAcceleration, registered
from tests.test_architecture import loaded_after

NEW = PointAcceleration.name
new_overlay = pytest.fixture(registered, name="new_overlay")


def scene(*show, example="four-bar", point=None):
    return Scene(Study(Solver(mechdraw.load(f"example:{example}"))), show, point)


def test_the_list_and_the_file_format_have_the_same_words():
    assert sorted(kind.name for kind in ALL_OVERLAYS) == sorted(OVERLAYS)


@pytest.mark.parametrize("words", ["title", "short_title", "shortcut"])
def test_no_two_overlays_share_their_words_or_their_key(words):
    taken = [getattr(kind, words) for kind in ALL_OVERLAYS if getattr(kind, words)]
    assert len(set(taken)) == len(taken)


def test_overlays_follow_settings_that_exist():
    followed = {setting for kind in ALL_OVERLAYS for setting in kind.settings}
    assert followed <= {field.attribute for field in FigureSettings().fields}


def test_the_list_needs_no_qt_and_solving_needs_no_list():
    assert not [name for name in loaded_after("import mechdraw.figure.overlays.registry") if "PySide6" in name]
    solving = "from mechdraw.cli.main import main\nassert main(['solve', 'example:four-bar']) == 0"
    assert not [name for name in loaded_after(solving) if name.startswith("mechdraw.figure.overlays")]


@pytest.mark.parametrize("example", ["six-bar", "screw-jack"])
def test_every_overlay_counts_its_steps_as_it_words_them(example):
    drawn = scene(*OVERLAYS, example=example)
    for content in (drawn.pole_choice, *drawn.overlays):
        assert content.step_count() == len(content.steps())


def test_a_scene_is_freed_without_the_garbage_collector():
    gc.disable()
    try:
        drawn = scene("poles", "rotated", "circle")
        lay_out(drawn)
        left = weakref.ref(drawn)
        del drawn
        assert left() is None
    finally:
        gc.enable()


@pytest.mark.usefixtures("new_overlay")
class TestANewOverlay:
    def test_gets_its_room_its_scale_and_its_caption(self):
        figure = lay_out(scene(NEW))
        shaft, head = (shape for shape in figure.shapes if shape.tag.group == NEW)
        assert all(map(figure.page.holds, (*shaft.points, *head.points)))
        assert not all(map(lay_out(scene()).page.holds, head.points))
        captions = [plain(shape.text) for shape in figure.shapes if isinstance(shape, Label) and shape.left]
        assert "m/s²" in captions[-2] and captions[-1].startswith("acceleration of ")

    def test_has_its_steps_after_the_others(self):
        drawn = scene("poles", "rotated", NEW)
        steps = drawn.steps()
        assert steps[-1].owner.heading() == PointAcceleration.title
        *_, before, own, _ = step_figures(drawn)
        arrow = [shape for shape in own.shapes if isinstance(shape, Polyline) and shape.tag.group == NEW]
        assert [shape.tag.step for shape in arrow] == [len(steps) - 1] * 2
        assert not [shape for shape in before.shapes if shape.tag.group == NEW]

    def test_is_left_out_with_its_reason_where_it_fails(self):
        drawn = scene(NEW, "velocities", point="A")
        assert [overlay.name for overlay in drawn.overlays] == ["velocities"]
        assert list(map(str, drawn.problems)) == ["A has no acceleration"]

    def test_is_known_to_the_commands(self, run):
        outcome = run("export", "example:four-bar", "--show", NEW, "--point", "B", "-o", "a.svg")
        assert (outcome.status, outcome.err) == (0, "")
        assert f'id="{NEW}"' in Path("a.svg").read_text("utf-8")
        refused = run("export", "example:four-bar", "--show", NEW, "--point", "A", "-o", "b.svg")
        assert refused.status and "A has no acceleration" in refused.err
