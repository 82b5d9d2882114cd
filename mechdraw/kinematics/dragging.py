"""A mechanism pulled by one of its points: along the driver's branch, or freely."""

import cmath
import math

import numpy as np

from mechdraw.geometry.pose import Handle
from mechdraw.kinematics.solver import Solver
from mechdraw.kinematics.system import System
from mechdraw.numerics.algebra import Array, largest, least_norm, null_space
from mechdraw.numerics.newton import Iterate, newton

_SPACING = 0.004  # of the driver's progress
_AT_ONCE = 64
_FURTHEST = 1500  # spacings for one movement of the mouse

_Held = dict[int, float]  # the rows of the drivers that stand at a stop, each with its value there


class Trail:
    """The path of a point, worked out stretch by stretch as a drag reaches it."""

    def __init__(self, solver: Solver, point: Handle) -> None:
        self.solver, self.point, self.spacing = solver, point, _SPACING * solver.drawn.drive_units[solver.lead]
        self._known: dict[int, tuple[float, complex]] = {}

    def _sample(self, number: int) -> tuple[float, complex]:
        """A move of the driver, and the point's place."""
        if number not in self._known:
            first = number - number % _AT_ONCE
            numbers = range(first, first + _AT_ONCE)
            moves = [self.solver.clamp(n * self.spacing) for n in numbers]
            places = self.solver.places(self.point, np.array(moves)).tolist()
            for n, move, place in zip(numbers, moves, places, strict=True):
                self._known[n] = move, place
        return self._known[number]

    def move_towards(self, move: float, target: complex) -> float:
        """The driver's move that brings the point nearest to a target, downhill from the present one."""

        def distance(number: int) -> float:
            return abs(self._sample(number)[1] - target)

        here = math.trunc(move / self.spacing)
        for _ in range(_FURTHEST):
            if (best := min((here, here - 1, here + 1), key=distance)) == here:
                break
            here = best
        move, place = self._sample(here)
        for other, there in map(self._sample, (here - 1, here + 1)):
            if there != place and (share := ((target - place) / (there - place)).real) > 0:
                return move + min(share, 1) * (other - move)
        return move


def pulled(system: System, q: Array, point: Handle, target: complex) -> Array:
    """The state after a point is pulled towards a target. Every joint holds; the drivers give way up to their stops."""
    link, arm = system.arm(point)
    if link == 0:
        return q  # the frame
    reach = 0.1
    for _ in range(60):
        gap = (target - complex(system.place(q, point))) / system.drawn.size
        if abs(gap) < 1e-9 or reach < 1e-6:
            break
        step, held = _step_within_stops(system, q, link, arm, gap)
        if largest(step) < 1e-9:
            break
        length = min(reach, largest(step))
        ahead = _assembled_within_stops(system, q + step * length / largest(step), held)
        if ahead is not None and abs(target - complex(system.place(ahead, point))) < abs(gap) * system.drawn.size:
            q = ahead
        else:
            reach = length / 3
    return q


def _stops(system: System) -> dict[int, tuple[float, float]]:
    """The row of each driver that has stops, with the least and the greatest value that they leave it."""
    stops = {}
    for index, (drive, unit) in enumerate(zip(system.drawn.drives, system.drawn.drive_units, strict=True)):
        if drive.stops:
            low, high = drive.stops.room(drive.moved)
            stops[system.constraints + index] = low / unit, high / unit
    return stops


def _step_within_stops(system: System, q: Array, link: int, arm: complex, gap: complex) -> tuple[Array, _Held]:
    """The least step that closes the gap. A driver that it would press against a stop is held there."""
    values, jacobian = system.evaluate(q)
    held: _Held = {}
    while len(freedom := null_space(jacobian[[*range(system.constraints), *held]])):
        # How each free motion moves the point.
        x, y, turn = freedom[:, 3 * link - 3 : 3 * link].T
        effect = x + 1j * y + 1j * turn * arm * cmath.rect(1, q[3 * link - 1])
        if largest(np.abs(effect)) < 1e-9:
            break
        step = least_norm(np.stack([effect.real, effect.imag]), np.array([gap.real, gap.imag]), 1e-3) @ freedom
        ahead = {row: high if jacobian[row] @ step > 0 else low for row, (low, high) in _stops(system).items()}
        pressed = [row for row, stop in ahead.items() if row not in held and abs(values[row] - stop) < 1e-9]
        if not pressed:
            return step, held
        held[pressed[0]] = ahead[pressed[0]]
    return np.zeros(len(q)), held


def _assembled_within_stops(system: System, guess: Array, held: _Held) -> Array | None:
    stops = _stops(system)
    while (q := _assembled(system, guess, held)) is not None and stops:
        values = system.evaluate(q)[0]
        nearest = {row: min(max(values[row], low), high) for row, (low, high) in stops.items() if row not in held}
        if not (passed := {row: stop for row, stop in nearest.items() if stop != values[row]}):
            break
        held = held | passed
    return q


def _assembled(system: System, guess: Array, held: _Held) -> Array | None:
    """The nearest state in which every joint holds."""
    rows, wanted = [*range(system.constraints), *held], np.array([0.0] * system.constraints + [*held.values()])

    def misses(q: Array) -> tuple[Array, Array]:
        values, jacobian = system.evaluate(q)
        return values[rows] - wanted, jacobian[rows]

    def least_step(now: Iterate) -> Array:
        return least_norm(now.jacobian, now.values)

    equations = misses if held else system.joints
    last, done = newton(equations, guess, least_step, is_done=lambda now: largest(now.values) < 1e-13, most=8)
    return last.x if done else None
