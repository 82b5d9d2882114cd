"""Ghost positions are the poses that were asked for, and stay those through edits."""

import cmath
import math
import random

import numpy as np
import pytest
import shapely

import mechdraw
from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError, Part
from mechdraw.figure.documents.page import lay_out
from mechdraw.figure.paper.shapes import Label, Polyline, extent
from mechdraw.figure.scene import Scene
from mechdraw.kinematics.ghosts import find_ghosts
from mechdraw.kinematics.posing import kept
from mechdraw.kinematics.several import posed
from mechdraw.kinematics.sketch.dimensions import changed, settled
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits.fragments import mirror
from mechdraw.model.edits.parameters import with_units
from mechdraw.model.edits.removing import delete
from mechdraw.model.edits.restructure import weld, with_frame
from mechdraw.model.elements.drivers import Driver
from mechdraw.model.elements.ghosts import Ghost
from mechdraw.model.validation import validate
from mechdraw.wording.notation import plain


def haunted(name, *ghosts, **parameters):
    return validate(settled(changed(mechdraw.load(f"example:{name}"), parameters)).changed(ghosts=ghosts))


def poses(m):
    return [ghost.pose.points for ghost in find_ghosts(Solver(validate(m))).poses]


def crank_angles(m):
    return [math.degrees(cmath.phase(points["B"] - points["A"])) % 360 for points in poses(m)]


def test_given_and_evenly_spaced_positions():
    assert crank_angles(haunted("four-bar", Ghost(at=(30, "phi + 200°", -10)))) == pytest.approx([30, 265, 350])
    assert crank_angles(haunted("four-bar", Ghost(count=4))) == pytest.approx([65, 155, 245, 335])


@pytest.mark.parametrize("seed", range(4))
def test_a_rocker_turns_back_where_crank_and_coupler_are_in_line(seed):
    dice = random.Random(seed)
    a, b = dice.uniform(20, 42), dice.uniform(78, 95)
    for ghost in (Ghost(extremes=True), Ghost(extremes=True, link="4"), Ghost(extremes=True, point="C")):
        found = poses(haunted("four-bar", ghost, a=a, b=b))
        assert [cmath.phase((at["C"] - at["B"]) / at["B"]) % math.tau for at in found][1] == pytest.approx(math.pi)
        assert [1000 * abs(at["C"] - at["A"]) for at in found] == pytest.approx([b + a, b - a], abs=1e-9)


def test_the_extremes_of_a_coupler_point_are_farthest_apart():
    m = haunted("four-bar", Ghost(extremes=True, point="E"))
    one, other = (points["E"] for points in poses(m))
    path = mechdraw.sweep(m, 1500).position("E") @ [1, 1j]
    assert 0 <= abs(one - other) - np.abs(path[:, None] - path).max() < 1e-6


def test_a_driver_that_rocks_has_its_limits_and_a_note_for_what_is_beyond():
    m = haunted("four-bar", Ghost(extremes=True), Ghost(count=3), Ghost(at=(180, 20, 380)), a=60)
    limit = math.degrees(math.acos((60**2 + 100**2 - 150**2) / (2 * 60 * 100)))
    angles = [math.remainder(angle, 360) for angle in crank_angles(m)]
    assert angles == pytest.approx([-limit, limit, -limit, 0, limit, 20, 20], abs=1e-6)
    (note,) = Study(Solver(m)).input_notes
    assert note.startswith("ghost 3 is left out: the driver cannot reach 180°")


@pytest.mark.parametrize(
    ("ghost", "words"), [(Ghost(extremes=True, link="2"), "turns fully"), (Ghost(extremes=True, point="A"), "not move")]
)
def test_what_has_no_extremes_gets_a_note(ghost, words):
    assert words in Study(Solver(haunted("four-bar", ghost))).input_notes[0]


def sliding():
    m = haunted("slider-crank")
    return m.changed(drivers=(Driver(m.joints[0].links, 1),), ghosts=(Ghost(at=("-3 mm", "2 mm")),))


@pytest.mark.parametrize(
    "m", [sliding(), *(haunted(name, Ghost(at=(20, 50))) for name in ("four-bar", "planetary", "geared-five-bar"))]
)
def test_ghosts_stay_through_edits(m):
    before, solver = poses(m), Solver(m)
    assert len(before) == 2
    for after in (with_units(m, "in"), kept(solver.pose(0.6 * solver.travel[1]))):
        assert poses(after) == [pytest.approx(dict(points), abs=1e-9) for points in before]
    point = next(iter(m.points))
    for upside_down in (False, True):
        after, sign = mirror(m.changed(dimensions=()), [], upside_down), 1 if upside_down else -1
        for old, new in zip(before, poses(after), strict=True):
            images = [after.sketch[point] + sign * (at - m.sketch[point]).conjugate() for at in old.values()]
            assert list(new.values()) == pytest.approx(images, abs=1e-9)
    assert delete(m, [Part("drivers", 0)]).ghosts == ()


def test_a_ghost_keeps_its_shape_in_an_inversion():
    m = haunted("four-bar", Ghost(at=(20,))).changed(dimensions=())
    (old,), (new,) = poses(m), poses(with_frame(m, "3"))
    assert abs(new["B"] - new["D"]) == pytest.approx(abs(old["B"] - old["D"]))


@pytest.mark.parametrize(
    ("ghost", "labels"),
    [
        (Ghost(at=(150, 250)), "B′ C′ E′ B″ C″ E″"),
        (Ghost(count=4, points=("B",)), "B2 B3 B4"),
        (Ghost(at=(150,), labels="none"), ""),
    ],
)
def test_ghosts_are_labelled_and_on_the_page(ghost, labels):
    figure = lay_out(Scene(Study(Solver(haunted("four-bar", ghost))), ()))
    own = [shape for shape in figure.shapes if isinstance(shape, Label) and "ghost" in shape.id]
    assert [plain(label.text) for label in own] == labels.split()
    assert all(map(figure.page.holds, extent(figure.shapes).corners))
    assert len({shape.tag.group for shape in figure.shapes if shape.tag.layer == "ghosts"}) == ghost.size


@pytest.mark.parametrize(
    ("ghost", "words"),
    [
        (Ghost(), "say where"),
        (Ghost(count=3, extremes=True), "say where"),
        (Ghost(count=2.5), "whole number"),
        (Ghost(at=(1,) * 73), "72 ghost positions at most"),
        (Ghost(at=("3 mm",)), "an angle is needed"),
        (Ghost(pose=(1, 2)), "needs driver 2"),
        (Ghost(count=3, link="4"), "go with extremes"),
    ],
)
def test_a_bad_ghost_is_refused(ghost, words):
    with pytest.raises(MechanismError, match=f"ghost 1: .*{words}"):
        haunted("four-bar", ghost)


def test_a_guide_reaches_under_the_ghosts_of_its_block():
    shapes = lay_out(Scene(Study(Solver(haunted("quick-return", Ghost(extremes=True)))), ())).shapes
    guide = extent(shape for shape in shapes if shape.tag.group.startswith("guide-"))
    ghosts = extent(shape for shape in shapes if shape.tag.layer == "ghosts")
    assert guide.size.real > 100 and guide.right > ghosts.right


def test_a_ghost_of_several_drivers_is_kept_and_goes_with_them():
    m, moves = haunted("excavator", Ghost(pose=("0.2 m", "-0.3 m", "0.1 m"))), (0.2, -0.3, 0.1)
    solver, move = posed(Solver(m), moves)
    expected = [pytest.approx(dict(solver.pose(move).points), abs=1e-8)]
    solver, move = posed(Solver(m), (-0.1, 0.1, 0.05))
    assert poses(m) == expected and poses(kept(solver.pose(move))) == expected
    assert delete(m, [Part("drivers", 1)]).ghosts[0].pose == ("0.2 m", "0.1 m")
    elbow = haunted("four-bar", Ghost(at=(20,))).changed(drivers=(Driver(("3", "2"), 1),))
    assert validate(weld(elbow, "B")).ghosts == ()


def test_a_solid_link_hides_a_ghost_that_passes_behind_it():
    m = mechdraw.load("example:slide")
    shapes = lay_out(Scene(Study(Solver(m)), ())).shapes
    plates = [shapely.Polygon([(at.real, at.imag) for at in own.points]) for own in shapes if own.tag.layer == "plates"]
    pale = [own.points for own in shapes if own.tag.layer == "ghosts" and isinstance(own, Polyline)]
    lines = shapely.MultiLineString([[(at.real, at.imag) for at in points] for points in pale])
    assert lines.length > 300 and lines.intersection(shapely.union_all(plates).buffer(-0.01)).is_empty
