"""The search for a root between two values of one variable."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np


class Sample(NamedTuple):
    x: float
    value: float | None  # None where the function has no value


class Bracket(NamedTuple):
    """Between its ends, the function loses the sign that it has at `near`: it passes zero, jumps, or ends."""

    near: Sample
    far: Sample


def narrowed(
    function: Callable[[float], float | None],
    bracket: Bracket,
    *,
    is_smooth: bool = False,
    is_done: Callable[[Bracket], bool] | None = None,
    most: int,
) -> Bracket:
    """The bracket once it is done, or after `most` values of the function.

    By bisection, or for a smooth function by the Illinois rule, which needs far fewer values.
    """
    near, far = bracket
    assert near.value is not None
    sign = float(np.sign(near.value))
    # The Illinois rule follows the chord, but halves the height of an end that stays, so that both ends close in.
    near_height, far_height = near.value, far.value
    far_moved_last = True
    for _ in range(most):
        if is_smooth and far_height is not None and far_height != near_height:
            x = near.x + (far.x - near.x) * near_height / (near_height - far_height)
        else:
            x = (near.x + far.x) / 2
        value = function(x)
        if value is not None and value * sign > 0:
            near, near_height = Sample(x, value), value
            if not far_moved_last and far_height is not None:
                far_height /= 2
            far_moved_last = False
        else:
            far, far_height = Sample(x, value), value
            if far_moved_last:
                near_height /= 2
            far_moved_last = True
        if is_done and is_done(Bracket(near, far)):
            break
    return Bracket(near, far)
