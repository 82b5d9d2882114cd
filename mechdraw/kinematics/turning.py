"""Finds the move of a driver that brings another link to an angle, as when a cylinder tips a body to 30°."""

import cmath
import math
from itertools import pairwise

import numpy as np

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.translation import tr
from mechdraw.base.units import figures
from mechdraw.geometry.pose import Pose
from mechdraw.kinematics.solver import Solver
from mechdraw.model.elements.fields import Pair
from mechdraw.model.names import joined
from mechdraw.numerics.algebra import Array
from mechdraw.numerics.roots import Bracket, Sample, narrowed

_SAMPLES = 720
_AT_AN_END = 2e-5  # radians; an end stop that was set for this angle has been rounded since


def direction_of(pose: Pose, link: str) -> Pair | None:
    """The line that gives a link's angle: from its fixed pivot, or else its first pin, to its next point."""
    m = pose.mechanism
    points = sorted(m.links[link], key=lambda point: (m.frame not in m.carriers[point], point not in m.pins))
    others = (point for point in m.links[link] if pose.points[point] != pose.points[points[0]])
    return next(((points[0], other) for other in others), None)


def angle_of(pose: Pose, line: Pair) -> float:
    return cmath.phase(pose.points[line[1]] - pose.points[line[0]])


def turned_by_cylinder(pose: Pose, index: int) -> Pair | None:
    """The line of the link that a driver's cylinder pushes. None if the driver has no cylinder."""
    m = pose.mechanism
    own = set(m.drivers[index].links)
    for number, cylinder in pose.cylinders.items():
        if set(m.joints[number].links) == own:
            pushed = (link for end in (cylinder.eye, cylinder.base) for link in m.carriers[end])
            lines = (direction_of(pose, link) for link in pushed if link not in (*own, m.frame))
            return next(filter(None, lines), None)
    return None


def move_to_angle(solver: Solver, line: Pair, angle: float, near: float = 0) -> float:
    """Of several moves that give the angle, the one nearest to `near`."""

    def misses(moves: Array) -> Array:
        run = solver.places(line[1], moves) - solver.places(line[0], moves)
        return np.angle(run / cmath.rect(1, angle))

    def miss(move: float) -> float:
        return float(misses(np.array([move]))[0])

    period = solver.span.period
    moves = np.linspace(*((near - period / 2, near + period / 2) if period else solver.travel), _SAMPLES + 1)
    values = misses(moves)
    samples = [Sample(move, value) for move, value in zip(moves.tolist(), values.tolist(), strict=True)]
    found = [near] if abs(miss(near)) < 1e-12 else []
    for n, (one, other) in enumerate(pairwise(samples)):
        if values[n] == 0:
            found.append(one.x)
        elif values[n] * values[n + 1] < 0 and abs(values[n] - values[n + 1]) < math.pi:
            found.append(narrowed(miss, Bracket(one, other), most=45).far.x)
    nearest = int(np.abs(values).argmin())
    if not found and abs(values[nearest]) >= _AT_AN_END:
        raise _never_reached(solver, line, angle, np.unwrap(values) + angle)
    return min(found or [samples[nearest].x], key=lambda move: abs(move - near))


def _never_reached(solver: Solver, line: Pair, angle: float, angles: Array) -> MechanismError:
    whole_turns = math.tau * round(float(angles.mean()) / math.tau)
    low, high = (figures(round(math.degrees(end - whole_turns), 2) + 0, 4) for end in (angles.min(), angles.max()))
    words = tr(
        "{line} does not reach {angle}°; as driver {number} moves, it turns from {low}° to {high}°",
        line=joined(line),
        angle=figures(math.degrees(angle)),
        number=solver.lead + 1,
        low=low,
        high=high,
    )
    return MechanismError(words, [Part("drivers", solver.lead)])
