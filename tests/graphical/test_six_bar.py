"""The six-bar's worked solution, to its printed digits, in cm and cm/s."""

import pytest

import mechdraw
from mechdraw.graphical.kennedy import find_poles
from mechdraw.graphical.methods import Method
from mechdraw.graphical.planner import construct
from mechdraw.kinematics.sketch.dimensions import assemble
from mechdraw.model.elements.settings import METHODS


@pytest.fixture(scope="module")
def poles():
    return find_poles(assemble(mechdraw.load("example:six-bar")))


def printed(*values):
    return pytest.approx(values, abs=5.1e-7)


def cm(vector):
    return 100 * vector.real, 100 * vector.imag


def test_pose(poles):
    points = poles.pose.points
    assert cm(points["B"]) + cm(points["C"]) + cm(points["E"]) == printed(
        4.5, 7.794229, 14.496277, 8.067079, 15.225753, 12
    )


def test_poles_and_their_derivations(poles):
    assert cm(poles.place(poles["4", "1"].at)) == printed(15.225753, -0.412831)
    assert cm(poles.place(poles["3", "1"].at)) == printed(13.220424, 22.898445)
    assert (poles["4", "1"].via, poles["3", "1"].via) == (("5", "6"), ("2", "4"))
    rod = poles.pose.points["E"] - poles.pose.points["C"]
    assert poles.place(poles["4", "5"].at) is None
    assert (poles.direction(poles["4", "5"].at) / rod).real == pytest.approx(0, abs=1e-9)
    assert poles.direction(poles["6", "1"].at) == 1j


def test_rotated_velocities_go_from_b_by_c_to_e(poles):
    c = construct(poles, "rotated", "E")
    assert [step.pole.links for step in c.steps if step.pole] == [("4", "1"), ("3", "1")]
    assert [move.target.point for move in c.moves] == ["B", "C", "E"]
    assert tuple(100 * abs(c.arrow(move.target)) for move in c.moves) == printed(9, 7.681695, 11.203034)


def test_both_triangles_are_drawn_at_b(poles):
    c = construct(poles, "decomposition", "E")
    assert [tuple(move.target) for move in c.moves[1:3]] == [("4", "B"), ("6", "B")]
    v31, v41, v61 = (c.arrow(move.target) for move in c.moves[:3])
    assert cm(v31) + cm(v31 - v41) + cm(v41) == printed(-7.794229, 4.5, -0.387057, 14.180384, -7.407172, -9.680384)
    assert cm(v41 - v61) + cm(v61) + cm(c.result) == printed(3.795863, -9.680384, -11.203034, 0, -11.203034, 0)


def test_a_file_may_name_each_method_that_draws_arrows():
    assert tuple(method for method in Method if method != Method.POLES) == METHODS
