"""Other programs show our SVG, PDF, TikZ and DXF as the canvas does. One that is not installed is skipped."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from PIL import ImageChops

import mechdraw
from mechdraw.analysis.study import Study
from mechdraw.figure.documents.page import lay_out
from mechdraw.figure.paper.shapes import Label
from mechdraw.figure.scene import Scene
from mechdraw.kinematics.solver import Solver
from tests.export.renderers import RENDERERS, reference, stray_ink, wrong_colour

pytestmark = pytest.mark.usefixtures("qapp")
DPI = 130
SOURCES = {"slide": "example:slide", "every-look": Path(__file__).with_name("every-look.mech")}
LINES, LETTERS = 0.2, 0.8  # mm; each program has fonts of its own


@cache
def drawn(name, has_labels):
    figure = lay_out(Scene(Study(Solver(mechdraw.load(SOURCES[name]))), ()))
    figure = replace(figure, shapes=tuple(own for own in figure.shapes if has_labels or not isinstance(own, Label)))
    return figure, reference(figure, DPI)


@pytest.mark.parametrize("kind", RENDERERS)
def test_the_slide_with_its_labels(kind, tmp_path):
    figure, wanted = drawn("slide", has_labels=True)
    shown = RENDERERS[kind](figure, tmp_path, DPI)
    assert shown.size == pytest.approx(wanted.size, abs=3)
    assert stray_ink(shown, wanted, DPI, LETTERS) < 0.01 and wrong_colour(shown, wanted, DPI) < 0.01


@pytest.mark.parametrize("kind", RENDERERS)
def test_every_line_and_fill(kind, tmp_path):
    figure, wanted = drawn("every-look", has_labels=False)
    shown = RENDERERS[kind](figure, tmp_path, DPI)
    assert stray_ink(shown, wanted, DPI, LINES) < 0.003 and wrong_colour(shown, wanted, DPI) < 0.01


def test_the_measures_see_a_shift_lost_labels_and_a_wrong_colour():
    figure, wanted = drawn("slide", has_labels=True)
    assert stray_ink(ImageChops.offset(wanted, 3), wanted, DPI, LINES) > 0.1
    assert stray_ink(drawn("slide", has_labels=False)[1], wanted, DPI, LETTERS) > 0.05
    assert wrong_colour(reference(replace(figure, monochrome=True), DPI), wanted, DPI) > 0.5
