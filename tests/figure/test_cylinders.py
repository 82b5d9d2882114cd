"""A hydraulic cylinder: how it is added, and that its barrel and its rod keep their lengths."""

import math

import pytest
from pytest import approx

from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError, Part
from mechdraw.figure.documents.page import cropped
from mechdraw.figure.documents.series import cycle_figures
from mechdraw.figure.paper.shapes import Polyline
from mechdraw.figure.scene import Scene
from mechdraw.files.mech.reader import parse
from mechdraw.files.mech.writer import dumps
from mechdraw.kinematics.cylinder_stroke import with_stroke
from mechdraw.kinematics.posing import kept
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits.adding import Hit, with_element, with_figure
from mechdraw.model.edits.cylinders import add_cylinder
from mechdraw.model.edits.fragments import fragment, mirror, paste
from mechdraw.model.edits.loads import add_load
from mechdraw.model.edits.removing import delete
from mechdraw.model.edits.restructure import split_pin, with_frame
from mechdraw.model.elements.loads import Weight
from mechdraw.model.validation import validate
from tests.builders import build


def boom(limits=None):
    """A level boom of 4 m, which a cylinder of 5 m lifts from 3 m below its pivot."""
    m = with_stroke(add_cylinder(build({"A": 0, "B": 4}, ["A", "AB"]), Hit(-3j), Hit(4, "B")))
    m = with_figure(m, scale="1:100")
    return validate(with_element(m, Part("drivers", 0), limits=limits) if limits else m)


def sides(figure, group):
    """The length of the first side of each line or box in a group, in millimetres of paper."""
    shapes = [shape for shape in figure.shapes if isinstance(shape, Polyline) and shape.tag.group == group]
    return [abs(shape.points[1] - shape.points[0]) for shape in shapes]


def test_it_takes_over_as_the_driver_and_pushes_as_the_triangle_says(run):
    m = boom()
    assert [(driver.links, driver.limits) for driver in m.drivers] == [(("4", "3"), (-1, 1.5))]
    assert parse(dumps(m)) == m and dumps(m).startswith("format = 2")
    data = run("solve", add_load(m, Weight(value=600, at="B", link="2"), "G"), "--json").json
    # 25 + 24 sin φ is the square of its length.
    assert data["links"]["2"]["omega"] == approx(2 * 5 * 0.1 / 24)
    assert data["values"]["F43"] == approx(600 * 5 / 3) and data["notes"] == []
    for method in ("rotated", "acceleration"):
        assert run("construct", m, "--method", method, "--point", "B", "--json").json["error"] < 1e-9


def test_the_stroke_stops_short_of_a_dead_centre():
    m = with_stroke(add_cylinder(build({"A": 0, "B": 12}, ["A", "AB"], drivers=()), Hit(-5j), Hit(12, "B")))
    assert m.drivers[0].limits == (-2.6, approx(0.8 * (17 - 13)))


@pytest.mark.parametrize("limits", [(-1, 1.5), (-3, 1.5)], ids=["plain", "telescopic"])
def test_barrel_and_rod_keep_their_lengths(limits):
    m = boom(limits)
    frames = cycle_figures(Scene(Study(Solver(m)), ()), 8)
    others = kept(Solver(m).pose(1.2)), mirror(m, []), with_frame(m, "2"), with_frame(m, "3"), with_frame(m, "4")
    figures = [*frames, *(cropped(Scene(Study(Solver(other)), ())) for other in others)]
    barrel, rod = sides(frames[0], "link-3"), sides(frames[0], "link-4")
    for figure in figures:
        assert sides(figure, "link-3") == approx(barrel) and sides(figure, "link-4") == approx(rod)
    stages, stroke = len(barrel) - 1, 10 * (limits[1] - limits[0])
    assert stages == math.ceil(stroke / (0.8 * 10 * (5 + limits[0])))
    assert stroke / stages < barrel[1] < stroke / stages + 3


def test_free_bodies_have_the_same_barrel_and_rod():
    m = add_load(boom(), Weight(value=600, at="B", link="2"), "G")
    figure = cropped(Scene(Study(Solver(m), 0.7), ["free-bodies"]))
    for link in "34":
        assert sides(figure, f"free-body-{link}")[:2] == approx(sides(figure, f"link-{link}"))


def test_edits_keep_it_whole_or_take_it_all():
    m = boom()
    for part in (Part("joints", 0), Part("links", "3"), Part("links", "4"), Part("points", "C")):
        left = validate(delete(m, [part]))
        assert (list(left.links), left.joints, left.drivers) == (["1", "2"], (), ())
    twice = validate(paste(m, fragment(m, [Part("links", link) for link in "234"]), 10)[0])
    assert [own[2:] for own in Solver(twice).drawn.cylinders.values()] == [approx((4, 2.5))] * 2
    split = validate(split_pin(m, "B", 0.1))
    assert split.joints[0].cylinder and split.joints[0].along == ("C", "D")


def test_what_cannot_be_a_cylinder_is_refused():
    with pytest.raises(MechanismError, match="both ends of the cylinder would be on the frame"):
        add_cylinder(boom(), Hit(1j), Hit(0, "A"))
    with pytest.raises(MechanismError, match="would reach the barrel's end"):
        Solver(boom((-5, 1)))
    with pytest.raises(MechanismError, match="at most 4 times"):
        Solver(boom((-4.5, 1)))
    with pytest.raises(MechanismError, match='needs "along"'):
        validate(with_element(boom(), Part("joints", 0), along=None, angle=30))
