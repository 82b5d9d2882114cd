"""The bracketed search for a root, against closed forms."""

import math

import pytest

from mechdraw.numerics.roots import Bracket, Sample, narrowed


def bracket_of(function, near, far):
    return Bracket(Sample(near, function(near)), Sample(far, function(far)))


@pytest.mark.parametrize("ends", [(1, 2), (2, 1)])
def test_bisection_halves_the_bracket_and_keeps_its_sides(ends):
    near, far = narrowed(math.cos, bracket_of(math.cos, *ends), most=30)
    assert far.x - near.x == (ends[1] - ends[0]) / 2**30
    assert min(near.x, far.x) < math.pi / 2 < max(near.x, far.x)
    assert (near.value, far.value) == (math.cos(near.x), math.cos(far.x))


@pytest.mark.parametrize("ends", [(0, 3), (3, 0)])
def test_a_smooth_function_needs_few_values(ends):
    """On so bent a curve, the chord alone would creep up from one side in some fifty steps."""
    tried = []

    def function(x):
        tried.append(x)
        return math.exp(x) - 2

    def is_done(bracket):
        return min(abs(end.value) for end in bracket) < 1e-14

    narrowed(function, bracket_of(function, *ends), is_smooth=True, is_done=is_done, most=100)
    assert tried[-1] == pytest.approx(math.log(2), abs=1e-14)
    assert len(tried) <= 15


@pytest.mark.parametrize("is_smooth", [False, True])
def test_a_root_is_found_just_before_the_function_ends(is_smooth):
    def function(x):
        return math.sqrt(1 - x) - 0.1 if x <= 1 else None

    assert narrowed(function, bracket_of(function, 0, 5), is_smooth=is_smooth, most=60).far.x == pytest.approx(0.99)


def test_with_no_root_it_finds_where_the_function_ends():
    def function(x):
        return 1 + x if x < math.e else None

    near, far = narrowed(function, bracket_of(function, 0, 5), most=50)
    assert (near.x, far.value) == (pytest.approx(math.e, abs=1e-13), None)


def test_a_pole_shows_in_the_values():
    near, far = narrowed(math.tan, bracket_of(math.tan, 1, 2), most=40)
    assert near.value > 1e11 and far.value < -1e11


def test_an_exact_zero_is_the_far_end():
    assert narrowed(math.sin, bracket_of(math.sin, -1, 1), most=5).far == (0, 0)
