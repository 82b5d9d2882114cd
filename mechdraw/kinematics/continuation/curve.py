"""Follows a mechanism's motion from pose to pose without changing its branch.

A point `y` of the curve is the state with the drivers' progress `u` appended. Steps are taken along
the arc, not along `u`, so that a limit position is an ordinary point where `u` turns back.
"""

from typing import NamedTuple

import numpy as np

from mechdraw.base.errors import Part
from mechdraw.base.progress import report_progress
from mechdraw.geometry.pairs.protocol import Clearance
from mechdraw.kinematics.mobility import neighbours
from mechdraw.kinematics.system import System
from mechdraw.numerics.algebra import Array, largest, null_space, solve, spectral_bound

_LONGEST = 0.3
# Branches that pass closer than this are taken to cross: the lengths then agree to about 1e-8.
_SHORTEST = 3e-5
_HOP = 1e-3
_AT_LIMIT = 1e-6
_FAR = 1e3
_OUT_OF_SIGHT = 3  # sizes of the mechanism


class TracedPoint(NamedTuple):
    y: Array
    tangent: Array
    jacobian: Array


class ConfigurationCurve:
    """The poses in which the drivers have moved by `u` times their `shares`."""

    def __init__(self, system: System, shares: Array) -> None:
        self.system = system
        self.shares = system.on_drivers(shares)

    def evaluate(self, y: Array) -> tuple[Array, Array]:
        values, jacobian = self.system.evaluate(y[:-1])
        return values - y[-1] * self.shares, np.column_stack([jacobian, -self.shares])

    def start(self) -> tuple[TracedPoint, bool]:
        """A first node, and whether the drawn pose is a change point that had to be stepped off."""
        drawn = np.zeros(self.system.shape[1] + 1)
        ambiguous = len(null_space(self.evaluate(drawn)[1])) > 1
        nodes = []
        for y in (neighbours(self.evaluate, len(drawn), 16) if ambiguous else []) or [drawn]:
            jacobian = self.evaluate(y)[1]
            tangent = np.linalg.svd(jacobian)[2][-1]
            nodes.append(TracedPoint(y, tangent if tangent[-1] >= 0 else -tangent, jacobian))

        def plainness(node: TracedPoint) -> tuple[bool, int, float]:
            # Of the motions that cross here, the one in which fewest links turn: a parallelogram stays one.
            turning = int(np.sum(np.abs(node.tangent[2::3]) > 1e-6))
            return node.tangent[-1] < 1e-3, turning, -node.tangent[-1]

        return min(nodes, key=plainness), ambiguous

    def clearances(self, node: TracedPoint) -> list[Clearance]:
        drawn = self.system.drawn
        return self.system.pose(node.y[:-1]).clearances() if drawn.contacts or drawn.cords else []

    def overrun(self, node: TracedPoint) -> Clearance | None:
        clearance = min(self.clearances(node), default=None)
        return clearance if clearance and clearance.room < -1e-12 * self.system.drawn.size else None

    def step(self, node: TracedPoint, length: float) -> TracedPoint | None:
        """The point of the curve `length` ahead along the tangent, if Newton's method finds it nearby."""
        guess = node.y + length * node.tangent
        y, right = guess, np.zeros((len(self.shares) + 1, 2))
        right[-1, 1] = 1
        for _ in range(8):
            right[:-1, 0], jacobian = self.evaluate(y)
            try:
                correction, tangent = solve(np.vstack([jacobian, node.tangent]), right).T
            except np.linalg.LinAlgError:
                return None
            y = y - correction
            if not np.linalg.norm(y - guess) <= 0.3 * abs(length) + 1e-9:
                return None
            if largest(correction) < 1e-10 * (1 + largest(y)):
                closed = largest(right[:-1, 0]) < 1e-5 * (1 + largest(y))
                return TracedPoint(y, tangent / np.linalg.norm(tangent), jacobian) if closed else None
        return None


def _greatest_shift(node: TracedPoint) -> float:
    """Turns are left out: a small wheel may spin very fast, and stay where it is."""
    return largest(node.y[:-1].reshape(-1, 3)[:, :2])


def _drift(node: TracedPoint, ahead: TracedPoint) -> float:
    """How much the Jacobian changes over a step, relative to itself.

    It exceeds 1 if the step passes a singular pose or lands on another branch, whatever the units.
    """
    change = np.vstack([ahead.jacobian - node.jacobian, np.zeros(len(node.y))])
    try:
        return spectral_bound(solve(np.vstack([node.jacobian, node.tangent]), change))
    except np.linalg.LinAlgError:
        return np.inf


class Trace:
    """The curve in one direction from a start, followed as far as it is needed."""

    def __init__(self, curve: ConfigurationCurve, start: TracedPoint, sense: int) -> None:
        self.curve, self.sense = curve, sense
        self.limit: float | None = None
        self.stop: Clearance | None = None  # where the limit is a contact or a cord that cannot go on
        self.crossings: list[TracedPoint] = []
        self._length = 0.1
        node = start._replace(tangent=sense * start.tangent)
        if abs(start.tangent[-1]) < _AT_LIMIT:
            # Drawn at a limit: both ways along the curve lead to the same side of it.
            node, probe = start, curve.step(start, _HOP)
            if probe is None or sense * probe.y[-1] <= 0:
                self.limit = float(start.y[-1])
        self.nodes = [node]

    def reach(self, u: float) -> None:
        """Go on until `u` is passed or a limit is met."""
        while self.limit is None and self.sense * (self.nodes[-1].y[-1] - u) <= 0:
            report_progress()
            ahead = self._advance(self.nodes[-1]) or self._hop()
            node = self.nodes[-1]
            if ahead is None or _greatest_shift(ahead) > _FAR * (1 + abs(ahead.y[-1])):
                self.limit = float(node.y[-1])  # a cusp, or a point that runs off to infinity
                continue
            if runaway := self._runaway(ahead):
                self.limit, self.stop = float(node.y[-1]), runaway
                continue
            if turns_back := self.sense * ahead.tangent[-1] <= 0:
                ahead = self._turning_point(node, ahead)
            if stop := self.curve.overrun(ahead):
                ahead, self.stop = self._stopping_point(node, ahead), stop
            self.nodes += [ahead] * (ahead is not node)
            if turns_back or stop:
                self.limit = float(ahead.y[-1])

    def _runaway(self, node: TracedPoint) -> Clearance | None:
        """A wheel that rolls off to infinity takes ever more steps, so it is given up early."""
        drawn = self.curve.system.drawn
        away, rate = (np.hypot(own[0:-1:3], own[1:-1:3]) for own in (node.y, node.tangent))
        gone = np.flatnonzero((away > _OUT_OF_SIGHT) & (rate > 10 * _OUT_OF_SIGHT * abs(node.tangent[-1])))
        if not (drawn.contacts or drawn.cords) or not len(gone):
            return None
        link = list(drawn.mechanism.links)[1 + gone[0]]
        return Clearance(0, f"link {link} runs away, ever faster", Part("links", link))

    def _stopping_point(self, node: TracedPoint, beyond: TracedPoint) -> TracedPoint:
        near, far, best = 0.0, float((beyond.y - node.y) @ node.tangent), node
        for _ in range(36):
            found = self.curve.step(node, (near + far) / 2)
            if found is None or self.curve.overrun(found):
                far = (near + far) / 2
            else:
                near, best = (near + far) / 2, found
        return best

    def _advance(self, node: TracedPoint) -> TracedPoint | None:
        room = _LONGEST / largest(node.tangent[2::3]) if node.tangent[2::3].any() else np.inf
        length = min(self._length, room, _LONGEST * (1 + largest(node.y)) / largest(node.tangent))
        if clearance := min((own for own in self.curve.clearances(node) if own.is_narrow), default=None):
            # A long step could take a cord's end past its pulley and out on the other side.
            shift = max(largest(node.tangent[0:-1:3]), largest(node.tangent[1:-1:3]), 0.05)
            length = min(length, max(clearance.room / self.curve.system.drawn.size, 0.002) / shift / 2)
        while length > _SHORTEST:
            ahead = self.curve.step(node, length)
            if ahead is not None and (drift := _drift(node, ahead)) < 0.7 and _is_smooth(node, ahead, length):
                self._length = length * min(2, 0.45 / max(drift, 1e-9))
                return ahead
            length /= 2
        return None

    def _hop(self) -> TracedPoint | None:
        """Steps shrink without end only at a change point. This carries straight on through it.

        Where two branches only nearly cross, the last nodes have begun to turn the corner, so it starts before them.
        """
        last, self._length = self.nodes[-1], _HOP / 2
        clear = (n for n in reversed(range(len(self.nodes))) if np.linalg.norm(self.nodes[n].y - last.y) > _HOP)
        start = self.nodes[index := next(clear, 0)]
        for hop in (_HOP, 10 * _HOP):
            if ahead := self.curve.step(start, float((last.y - start.y) @ start.tangent) + hop):
                if self.sense * ahead.tangent[-1] > 0:  # else it is a limit too, and they lead up to it
                    del self.nodes[index + 1 :]
                self.crossings.append(last._replace(tangent=start.tangent))
                return ahead
        return None

    def _turning_point(self, node: TracedPoint, beyond: TracedPoint) -> TracedPoint:
        """Where `u` turns back between two nodes, by the Illinois rule."""
        near, far = 0.0, float((beyond.y - node.y) @ node.tangent)
        near_slope, far_slope, best = node.tangent[-1], beyond.tangent[-1], node
        for _ in range(30):
            if near_slope == far_slope:
                break
            length = far - far_slope * (far - near) / (far_slope - near_slope)
            found = self.curve.step(node, length)
            if found is None:
                break
            best, slope = found, found.tangent[-1]
            if abs(slope) < 1e-9:
                break
            near, near_slope = (far, far_slope) if slope * far_slope < 0 else (near, near_slope / 2)
            far, far_slope = length, slope
        return best


def _is_smooth(node: TracedPoint, ahead: TracedPoint, length: float) -> bool:
    """False where the step may hide a pair of limit positions."""
    before, after = node.tangent[-1], ahead.tangent[-1]
    mean = (ahead.y[-1] - node.y[-1]) / length
    monotonic = before * after <= 0 or mean / (before + after) > 0.3 or length < 10 * _HOP
    return bool(monotonic and node.tangent @ ahead.tangent > 0.95)
