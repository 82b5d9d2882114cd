"""Newton's method, against closed forms."""

import math

import numpy as np
import pytest

from mechdraw.numerics.algebra import largest, least_norm
from mechdraw.numerics.newton import iterates, newton, newton_by_rows


def square_is_two(x):
    return x**2 - 2, 2 * x


def each_alone(now):
    return now.values / now.jacobian


def is_solved(now):
    return largest(now.values) < 1e-15


def test_guesses_are_herons():
    guesses = list(iterates(square_is_two, np.ones(1), each_alone, 4))
    assert [now.x.item() for now in guesses] == pytest.approx([1, 3 / 2, 17 / 12, 577 / 408], rel=1e-15)
    assert guesses[0].previous is None
    assert [own.item() for own in guesses[1].previous] == [1, -1, -0.5]


def test_two_circles_meet_on_the_side_of_the_start():
    def circles(x):
        arms = x - np.array([[0, 0], [5, 0]])
        return (arms**2).sum(axis=1) - [9, 16], 2 * arms

    def step(now):
        return least_norm(now.jacobian, now.values)

    for side in (1, -1):
        start = np.array([1.0, side])
        last, done = newton(circles, start, step, is_done=lambda now: largest(now.step) < 1e-12, most=20)
        assert done
        assert last.next_x == pytest.approx([1.8, 2.4 * side], abs=1e-14)
        assert start.tolist() == [1, side]


def test_least_steps_lead_to_the_nearest_point_of_a_circle():
    def circle(x):
        return np.array([x @ x - 1]), 2 * x[None]

    def step(now):
        return least_norm(now.jacobian, now.values)

    last, _ = newton(circle, np.array([3.0, 4]), step, is_done=is_solved, most=20)
    assert last.x == pytest.approx([0.6, 0.8], abs=1e-14)


def test_each_step_is_worked_out_once_and_only_if_needed():
    stepped_from = []

    def step(now):
        stepped_from.append(now.x.item())
        return each_alone(now)

    newton(square_is_two, np.ones(1), step, is_done=lambda now: largest(now.values) < 0.01, most=9)
    assert stepped_from == [1, 1.5]


def test_it_ends_undone_where_there_is_no_root():
    tried = []

    def no_root(x):
        tried.append(x)
        return x**2 + 1, 2 * x

    assert not newton(no_root, np.array([0.3]), each_alone, is_done=is_solved, most=7)[1]
    assert len(tried) == 7


def test_the_caller_may_give_up():
    def arctangent(x):
        return np.arctan(x), 1 / (1 + x**2)

    def grows(now):
        return now.previous is not None and largest(now.values) > largest(now.previous.values)

    # The steps diverge from beyond 1.39.
    last, done = newton(arctangent, np.array([1.5]), each_alone, is_done=is_solved, gives_up=grows, most=50)
    assert not done
    assert last.x.item() == pytest.approx(1.5 - 3.25 * math.atan(1.5))
    assert newton(arctangent, np.array([1.3]), each_alone, is_done=is_solved, gives_up=grows, most=50)[1]


def test_rows_drop_out_once_they_are_done():
    counts = []

    def equations(x):
        counts.append(len(x))
        return square_is_two(x)

    def is_done(now):
        assert now.previous is None or (now.previous.x - now.previous.step == now.x).all()
        return np.abs(now.step[:, 0]) < 1e-12

    starts = np.array([[1e9], [math.sqrt(2)], [-1.5]])
    x, undone = newton_by_rows(equations, starts, each_alone, is_done=is_done, most=8)
    assert x[:, 0] == pytest.approx([1e9 / 2**8, math.sqrt(2), -math.sqrt(2)], rel=1e-12)
    assert undone.tolist() == [0]
    assert counts == [3, 2, 2, 2, 2, 1, 1, 1]
    assert starts[0, 0] == 1e9
