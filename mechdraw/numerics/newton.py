"""Newton's method. The caller gives the equations, the rule for a step, and when to stop or give up."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from mechdraw.numerics.algebra import Array, Flags, Indices

Equations = Callable[[Array], tuple[Array, Array]]  # from x to their values and their Jacobian
StepRule = Callable[["Iterate"], Array]  # what to subtract from x


class Previous(NamedTuple):
    x: Array
    values: Array
    step: Array


class Iterate:
    """One guess `x`, with the equations' values and Jacobian there. It may be a stack, with a row for each pose."""

    def __init__(self, equations: Equations, rule: StepRule, x: Array, previous: Previous | None = None) -> None:
        self.x, self.previous = x, previous
        self.values, self.jacobian = equations(x)
        self._rule = rule
        self._step: tuple[Array, Array] | None = None

    @property
    def step(self) -> Array:
        return self._stepped()[0]

    @property
    def next_x(self) -> Array:
        """The better answer, for a caller that judges by the step."""
        return self._stepped()[1]

    def _stepped(self) -> tuple[Array, Array]:
        # On demand, so that a caller that judges by the values pays for no step after the last guess.
        if self._step is None:
            step = self._rule(self)
            self._step = step, self.x - step
        return self._step


def iterates(equations: Equations, start: Array, step: StepRule, most: int) -> Iterator[Iterate]:
    """`most` guesses, of which `start` is the first."""
    now = Iterate(equations, step, start)
    yield now
    for _ in range(most - 1):
        now = Iterate(equations, step, now.next_x, Previous(now.x, now.values, now.step))
        yield now


def newton(
    equations: Equations,
    start: Array,
    step: StepRule,
    *,
    is_done: Callable[[Iterate], bool],
    gives_up: Callable[[Iterate], bool] | None = None,
    most: int,
) -> tuple[Iterate, bool]:
    """The last of `most` guesses at the most, and whether it is done."""
    for now in iterates(equations, start, step, most):
        if is_done(now):
            return now, True
        if gives_up and gives_up(now):
            break
    return now, False


def newton_by_rows(
    equations: Equations, starts: Array, step: StepRule, *, is_done: Callable[[Iterate], Flags], most: int
) -> tuple[Array, Indices]:
    """The same for a stack in which a few rows need many more steps than the rest. Each drops out once it is done.

    Gives every row after its last step, and the numbers of those that are not done.
    """
    x, rows = starts.copy(), np.arange(len(starts))
    previous = None
    for _ in range(most):
        if not len(rows):
            break
        now = Iterate(equations, step, x[rows], previous)
        x[rows] = now.next_x
        goes_on = ~is_done(now)
        rows = rows[goes_on]
        previous = Previous(now.x[goes_on], now.values[goes_on], now.step[goes_on]) if len(rows) else None
    return x, rows
