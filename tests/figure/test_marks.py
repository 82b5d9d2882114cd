"""Marks are drawn where their places say, in every pose, and change nothing else."""

import cmath
import math

import pytest

import mechdraw
from mechdraw.analysis.solution import solve
from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError
from mechdraw.figure.documents.page import lay_out
from mechdraw.figure.paper.shapes import Circle, Label, Polyline, extent
from mechdraw.figure.parts.marks import MARKS
from mechdraw.figure.scene import Scene
from mechdraw.geometry.marks import sector_of
from mechdraw.kinematics.solver import Solver
from mechdraw.model.elements.marks import Angle, Arc, Arrow, AxesMark, CentreOfMass, CircleMark, FreeLine, Ground, Mark

FOUR_BAR = mechdraw.load("example:four-bar")
ONE_OF_EACH = (
    Angle(at="A", end="B", radius=20, label=r"$\theta_2$"),
    Arc(at="D", start=(130, 0), end="C", head=True),
    Arrow(start="A", end="C", label="r"),
    AxesMark(link="3", at="B"),
    CentreOfMass(link="3", at=(40, 10), label="G"),
    FreeLine(start=(-400, 5), end=(20, 350), line="dashed"),
    Ground(start=(-20, -15), end=(120, -15)),
    CircleMark(at="D", radius=12, fill="light"),
)


def figure_of(*marks, move=0):
    return lay_out(Scene(Study(Solver(FOUR_BAR.changed(marks=marks)), move), ()), 1)


def test_each_kind_is_drawn_on_the_page_and_changes_no_result():
    assert set(MARKS) == set(Mark.kinds().values()) == set(map(type, ONE_OF_EACH))
    figure = figure_of(*ONE_OF_EACH)
    assert {shape.tag.group for shape in figure.shapes} >= {f"mark-{n}" for n in range(1, 9)}
    assert all(map(figure.page.holds, extent(figure.shapes).corners))
    assert extent(shape for shape in figure.shapes if shape.tag.group == "mark-6").size == pytest.approx(420 + 345j)
    labels = {shape.id for shape in figure.shapes if isinstance(shape, Label) and "mark" in shape.id}
    assert labels == {f"label-mark-{own}" for own in ("1", "3", "4-x", "4-y", "5")}
    assert (
        solve(Study(Solver(FOUR_BAR.changed(marks=ONE_OF_EACH)))).to_dict() == solve(Study(Solver(FOUR_BAR))).to_dict()
    )


@pytest.mark.parametrize("degrees", [20, 65, 179, 181, 340])
def test_an_angle_mark_opens_as_the_crank_turns(degrees):
    shapes = figure_of(ONE_OF_EACH[0], move=math.radians(degrees - 65)).shapes
    pivot = next(shape.centre for shape in shapes if isinstance(shape, Circle) and shape.id == "point-A")
    own = [shape for shape in shapes if isinstance(shape, Polyline) and shape.tag.group == "mark-1"]
    head, shaft = next(shape for shape in own if shape.closed), own[-1]
    assert head.points[1] - pivot == pytest.approx(cmath.rect(20, math.radians(degrees)))
    turns = [cmath.phase((point - pivot) * cmath.rect(1, 1e-9)) % math.tau for point in shaft.points]
    assert turns == sorted(turns) and turns[0] < 1e-8


def test_an_angle_between_two_links_is_that_of_the_cosine_rule():
    marks = (Angle(at="C", start="B", end="D"), Angle(at="C", start=(0, 0), from_link="3", link="4", end=(-9, 0)))
    solver = Solver(FOUR_BAR.changed(marks=marks))
    for theta in (0.3, 2, 4):
        diagonal = 40**2 + 100**2 - 2 * 40 * 100 * math.cos(theta)
        mu = math.acos((80**2 + 70**2 - diagonal) / (2 * 80 * 70))
        pose = solver.pose(theta - math.radians(65))
        assert [sector_of(pose, mark).sweep for mark in marks] == pytest.approx([mu, mu])


def test_a_mark_that_cannot_be_drawn_is_explained():
    with pytest.raises(MechanismError, match="over 10 m wide"):
        figure_of(FreeLine(start="A", end=("1 km", 0)))
    notes = Study(
        Solver(FOUR_BAR.changed(marks=(Arrow(start="A", end=(0, 0)), Arrow(link="2", start="A", end="C"))))
    ).notes
    assert [note.partition(":")[0] for note in sorted(notes)] == ["mark 1", "mark 2"]
