import cmath
import math
from dataclasses import replace

import pytest

import mechdraw
from mechdraw.analysis.study import Study
from mechdraw.figure.documents.page import lay_out
from mechdraw.figure.overlays.curves import Centrodes, Inflection, Paths
from mechdraw.figure.paper.shapes import Label, Polyline
from mechdraw.figure.scene import Scene
from mechdraw.files.mech.reader import parse
from mechdraw.files.mech.writer import dumps
from mechdraw.graphical.moves import LocusKind
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits.adding import with_figure
from mechdraw.model.edits.renaming import renamed, renumbered
from mechdraw.model.elements.settings import NotationSettings, Route
from mechdraw.wording.notation import Notation, plain
from tests.builders import build, circles

SIX_BAR = mechdraw.load("example:six-bar")


def scene(m, *show, move=0, **settings):
    return Scene(Study(Solver(with_figure(m, **settings)), move), show)


def sentences(drawn):
    assert not drawn.problems
    return [plain(sentence) for _, sentence in drawn.steps()]


@pytest.mark.parametrize("move", [0, 1.0])
def test_a_trammels_centrodes_are_cardanos_circles(move):
    drawn = scene(mechdraw.load("example:elliptic-trammel"), "centrodes", "inflection", move=move)
    at = drawn.pose.points
    middle, ((fixed,), (moving,)) = (at["A"] + at["B"]) / 2, drawn.overlay(Centrodes).centrodes
    assert [abs(place) for place in fixed] == pytest.approx([0.1] * 361)
    assert [abs(place - middle) for place in moving] == pytest.approx([0.05] * 361)
    # Every point of the small circle runs straight, so it is the inflection circle too.
    assert (drawn.overlay(Inflection).pole, drawn.overlay(Inflection).inflection_pole) == pytest.approx(
        (2 * middle, 0), abs=1e-12
    )
    # The evolute of the ellipse with half-axes 70 and 30 mm.
    a, b, e = 0.07, 0.03, at["E"]
    assert drawn.overlay(Inflection).centre == pytest.approx(
        (a * a - b * b) * complex(e.real**3 / a**4, -(e.imag**3) / b**4)
    )


def test_a_crossed_four_bars_centrodes_are_ellipses():
    b = cmath.rect(4, 1)
    m = build({"A": 0, "B": b, "C": circles(b, 2, 2, 4, -1), "D": 2}, ["AD", "AB", "BC", "DC"])
    drawn = scene(m, "centrodes")
    at, ((fixed,), (moving,)) = drawn.pose.points, drawn.overlay(Centrodes).centrodes
    assert [abs(p - at["A"]) + abs(p - at["D"]) for p in fixed] == pytest.approx([4] * 361)
    assert [abs(p - at["B"]) + abs(p - at["C"]) for p in moving] == pytest.approx([4] * 361)


def test_the_inflection_circle_obeys_euler_savary():
    drawn = scene(mechdraw.load("example:four-bar"), "inflection", point="C")
    at, circle = drawn.pose.points, drawn.overlay(Inflection)
    assert circle.centre == pytest.approx(at["D"])
    for point, pivot in ("BA", "CD"):
        on_circle = at[point] + abs(at[point] - circle.pole) ** 2 / (at[pivot] - at[point]).conjugate()
        assert abs(2 * on_circle - circle.pole - circle.inflection_pole) == pytest.approx(
            abs(circle.inflection_pole - circle.pole)
        )


def test_peaucelliers_point_runs_straight():
    drawn = scene(mechdraw.load("example:peaucellier"), "inflection", "paths")
    assert [p.real for p in drawn.overlay(Paths).paths["F"]] == pytest.approx([(0.1**2 - 0.045**2) / 0.07] * 360)
    assert "straight" in plain(drawn.results()[-1])


def test_a_triads_accelerations_use_an_assur_point_and_a_coriolis_part():
    drawn = scene(SIX_BAR, "acceleration")
    assert drawn.constructions[0].result == pytest.approx(-0.13494734, abs=5e-9)
    (step,) = [sentence for sentence in sentences(drawn) if "Assur point S" in sentence]
    sliding = 0.902537 * abs(0.02225753 - 0.00412831j)  # ω41 times the distance of D from P41
    assert f"aᶜ45D = 2ωv = {2 * 0.902537 * sliding:.4}" in step


def test_a_plates_image_is_similar_to_it():
    drawn = scene(mechdraw.load("example:four-bar"), "polygon")
    assert any("image bce is similar to BCE" in sentence for sentence in sentences(drawn))
    shapes = {
        s.tag.group: s.points for s in lay_out(drawn).shapes if isinstance(s, Polyline) and s.style.fill == "plate"
    }
    (a, b, c), (p, q, r) = shapes["plate-3"], shapes["polygon-image-3"]
    assert (c - a) / (b - a) == pytest.approx((r - p) / (q - p))


def test_the_sense_of_rotation_is_the_users():
    drawn = scene(SIX_BAR, "rotated", turn=-90)
    assert "by −90° into" in " ".join(sentences(drawn))
    shapes = lay_out(drawn).shapes
    origin = next(shape.centre for shape in shapes if getattr(shape, "id", "") == "point-A")
    tip = next(s.points[1] for s in shapes if getattr(s, "closed", False) and s.style.stroke == "rotated")
    assert tip - origin == pytest.approx(cmath.rect(75, math.radians(60)))


@pytest.mark.parametrize("at", "BCDE")
def test_the_point_of_the_triangles_is_the_users(at):
    drawn = scene(SIX_BAR, "decomposition", at=at)
    assert not drawn.problems
    (construction,) = drawn.constructions
    assert construction.result == pytest.approx(-0.11203034)
    assert any(move.target.point == at and move.loci for move in construction.moves)
    assert all(
        move.target.point == at for move in construction.moves if any(k.kind == LocusKind.RELATIVE for k in move.loci)
    )


def test_the_decompositions_are_the_users():
    through = " ".join(sentences(scene(SIX_BAR, "decomposition", through=("2", "6"))))
    assert "By 21 = 26 + 61" in through
    drawn = scene(SIX_BAR, "all-poles", via=(Route(("6", "2"), ("1", "4")),))
    assert any("62 = 64 + 42" in sentence for sentence in sentences(drawn))
    assert drawn.source.place(drawn.source["6", "2"].at) == pytest.approx(0.11203034j)
    impossible = scene(SIX_BAR, "poles", via=(Route(("4", "1"), ("2", "3")),))
    assert "cannot be found by way of links 2 and 3" in str(impossible.problems[0])


def test_notation_and_routes_are_saved_and_used_everywhere():
    m = renumbered(replace(SIX_BAR, notation=NotationSettings("I", "14", ",")), 0)
    m = with_figure(m, turn=-90, at="C", via=(Route(("2", "0"), ("1", "3")),))
    assert parse(dumps(m)) == m
    drawn = scene(m, "poles", "rotated")
    labels = [plain(shape.text) for shape in lay_out(drawn).shapes if isinstance(shape, Label)]
    assert {"I03", "I02", "v05", "ω01"} <= set(labels)
    assert "P" not in "".join(labels + sentences(drawn))
    assert "= 0,112 m/s" in labels[-1]


def test_indices_past_nine_links_are_parted():
    notation = Notation(renamed(SIX_BAR, link=lambda link: {"5": "11", "6": "12"}.get(link, link)))
    assert [plain(notation.pole(*pair)) for pair in (("11", "2"), ("1", "12"))] == ["P11,2", "P1,12"]
