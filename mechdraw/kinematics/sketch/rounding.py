"""Sees through the rounding of coordinates that were written to a few decimals.

Rounding makes a redundant link lock a mechanism, and turns a change point into a sharp bend or a limit.
"""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

import numpy as np

from mechdraw.geometry.placing import pose_at
from mechdraw.geometry.pose import Pose
from mechdraw.kinematics.sketch.conditions import Condition, across, held, log_length, offset
from mechdraw.kinematics.sketch.homotopy import meet

_FEWEST, _MOST = 3, 10  # decimals
_MOST_POINTS = 40


def _decimals(number: float | str) -> int:
    if not isinstance(number, float):
        return 0
    digits, _, power = repr(number).partition("e")
    return max(0, len(digits.partition(".")[2].rstrip("0")) - int(power or 0))


def intended(drawn: Pose) -> Pose | None:
    """The pose in which every size that rounding cannot tell from a rounder number is that number."""
    m = drawn.mechanism
    if m.dimensions or drawn.higher_pairs or len(m.points) > _MOST_POINTS:
        return None
    written = [_decimals(coordinate) for at in m.points.values() for coordinate in at]
    decimals = max(written, default=0)
    if not _FEWEST <= decimals <= _MOST:
        return None
    points = [(at - drawn.centre) / drawn.size for at in drawn.points.values()]
    last_place = 10.0**-decimals * m.scope.metres / drawn.size
    grain = 10.0 ** -min(decimals - 2, 3) * m.scope.metres / drawn.size

    # Coordinates that are written much shorter than the rest are exact.
    holds = [row for index in range(len(points)) for row in held(points, index)]
    rows = [row for row, own in zip(holds, written, strict=True) if own < decimals - 2]
    for size in _sizes(drawn):
        target = _round_target(size, points, grain, 1.5 * last_place)
        if target is not None:
            rows.append(size._replace(target=target))

    x = np.array(points).view(float)
    outcome = meet(rows, x, thorough=False)
    moves = (outcome.x - x).view(complex)
    if outcome.conflict is not None or not 0 < np.abs(moves).max() < 30 * last_place:
        return None
    moved = zip(drawn.points.items(), moves.tolist(), strict=True)
    return pose_at(m, {name: at + move * drawn.size for (name, at), move in moved})


def _round_target(size: Condition, points: Sequence[complex], grain: float, tolerance: float) -> float | None:
    """The measure of the round size that is within `tolerance` of the drawn one, if there is one."""
    value = size.measure(*(points[index] for index in size.points))[0]
    if size.measure is log_length:
        length = math.exp(value)
        aim = round(length / grain) * grain
        return math.log(aim) if aim and abs(length - aim) < tolerance else None
    aim = 0 if size.measure is offset else round(value / grain) * grain
    return aim if abs(value - aim) < tolerance else None


def _sizes(drawn: Pose) -> Iterator[Condition]:
    """What may have been meant as round: each link's lengths and its points in line, and each guide's offsets."""
    m = drawn.mechanism
    index = {name: n for n, name in enumerate(m.points)}
    for own in m.links.values():
        apart = list({drawn.points[point]: index[point] for point in own}.values())
        yield from (Condition(offset, three, 0, None) for three in combinations(apart[:6], 3))
        yield from (Condition(log_length, two, 0, None) for two in combinations(apart[:6], 2))
    for joint, slide in zip(m.joints, drawn.slides, strict=True):
        if not joint.along:
            for point in m.links[joint.links[1]]:
                yield Condition(partial(across, slide.axis), (index[point], index[joint.at]), 0, None)
        elif joint.at not in joint.along:
            for guided in joint.on_axis:
                yield Condition(offset, tuple(index[point] for point in (guided, *joint.along)), 0, None)
