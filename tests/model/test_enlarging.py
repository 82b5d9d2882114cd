"""A first length enlarges all that is drawn on a rough sketch."""

import pytest

from mechdraw.analysis.study import Study
from mechdraw.figure.documents.page import cropped
from mechdraw.figure.paper.shapes import bounds
from mechdraw.figure.scene import Scene
from mechdraw.files.mech.reader import parse
from mechdraw.kinematics.sketch.dimensions import enlargement, settled
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits.adding import with_dimension
from mechdraw.model.edits.enlarging import has_drawing, with_enlarged_drawing
from mechdraw.model.elements.dimensions import Dimension
from mechdraw.model.validation import validate

SKETCH = parse("""
format = 2
points = { A = [20, 10], B = [50, 50], C = [120, 10] }
links = { 1 = ["A"], 2 = ["A", "B"], 3 = ["B", "C"], 4 = ["C"] }
joints = [{ type = "prismatic", links = ["4", "1"], at = "C", angle = 0 }]
drivers = [{ links = ["4", "1"], speed = 1, limits = [-20, 10] }]
looks = { 2 = { shape = "beam", width = 8 } }
ghosts = [{ at = -15 }]
outlines = [
  { link = "3", path = ["B", [40, 15], "C"], radius = "0.4 cm" },
  { link = "1", path = [[0, -30], [60, -30], [30, -60]] },
]
marks = [
  { type = "angle", at = "A", to = "B", radius = 25 },
  { type = "axes", at = [-20, 0], angle = 30, length = 40 },
  { type = "arrow", link = "3", from = [30, 0], to = [30, 40] },
]
figure = { notes = [{ text = "n", at = ["90 mm", "80 mm"] }] }
""")


def on_paper(m, ratio):
    shapes = cropped(Scene(Study(Solver(m)), ()), ratio).shapes
    return [place for shape in shapes if shape.tag.layer != "caption" for place in bounds(shape)]


@pytest.mark.parametrize("factor", [0.1, 10])
def test_at_a_scale_to_match_the_figure_is_the_same(factor):
    rough = with_dimension(SKETCH, Dimension("length", ("A", "B"), value=50 * factor))
    exact = settled(validate(with_enlarged_drawing(rough, enlargement(rough))))
    assert has_drawing(SKETCH) and on_paper(exact, 1 / factor) == pytest.approx(on_paper(SKETCH, 1), abs=1e-4)


def test_zoom_to_fit_holds_an_outline():
    assert min(place.imag for place in Scene(Study(Solver(SKETCH)), ()).outermost) == pytest.approx(-0.06)
