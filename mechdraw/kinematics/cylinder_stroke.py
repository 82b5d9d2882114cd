"""Finishes a new cylinder: its driver takes over from one that it would fight, and gets a sensible stroke."""

import math
from collections.abc import Iterator
from contextlib import suppress

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.quantities import Quantity, typed
from mechdraw.geometry.cylinders import USUAL_STOPS
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits.adding import with_element
from mechdraw.model.edits.carrying import without_drivers
from mechdraw.model.mechanism import Mechanism

_TO_DEAD_CENTRE = 0.8  # how much of the way there a stroke may go


def with_stroke(m: Mechanism) -> Mechanism:
    """For the cylinder whose slider and driver are the last ones."""
    solver = _without_rival(m)
    m, cylinder = solver.mechanism, solver.drawn.cylinders[len(m.joints) - 1]
    length = abs(solver.drawn.points[cylinder.eye] - solver.drawn.points[cylinder.base])
    low, high = (share * length for share in USUAL_STOPS)
    for limit in _dead_centres(solver, cylinder.base, cylinder.eye):
        if limit < -1e-3 * length:
            low = max(low, _TO_DEAD_CENTRE * limit)
        elif limit > 1e-3 * length:
            high = min(high, _TO_DEAD_CENTRE * limit)
    limits = _rounded(low / m.scope.metres), _rounded(high / m.scope.metres)
    return with_element(m, Part("drivers", len(m.drivers) - 1), limits=limits)


def _without_rival(m: Mechanism) -> Solver:
    """Where there is one driver too many, the latest goes whose place the cylinder can take."""
    solver = Solver(m)
    if len(m.drivers) > solver.mobility.degrees:
        for index in reversed(range(len(m.drivers) - 1)):
            other = Solver(without_drivers(m, [index]))
            if other.is_driven:
                return other
    return solver


def _dead_centres(solver: Solver, base: str, eye: str) -> Iterator[float]:
    m, at = solver.mechanism, solver.drawn.points
    # Across a hinge they follow from a triangle, even while the rest of the machine has no drivers yet.
    for hinge in m.pins - {base, eye}:
        if m.common_link((hinge, base)) and m.common_link((hinge, eye)):
            a, b, length = abs(at[base] - at[hinge]), abs(at[eye] - at[hinge]), abs(at[eye] - at[base])
            yield from (abs(a - b) - length, a + b - length)
    if solver.is_driven:
        with suppress(MechanismError):
            yield from solver.led_by(len(m.drivers) - 1).span.limits


def _rounded(number: float) -> Quantity:
    """To two figures, towards zero."""
    step = 10.0 ** (math.floor(math.log10(abs(number))) - 1)
    return typed(f"{math.trunc(round(number / step, 6)) * step:.2g}")
