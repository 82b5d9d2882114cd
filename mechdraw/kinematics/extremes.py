"""The two poses of a cycle in which a link or a point turns back, found exactly."""

import cmath
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.kinematics.motion import Motion, carried
from mechdraw.kinematics.solver import Solver
from mechdraw.numerics.algebra import Array
from mechdraw.numerics.roots import Bracket, Sample, narrowed

_Measure = Callable[[Motion, int], Array]  # a quantity, or with order 1 its rate
_STILL = 1e-9  # radians, or sizes of the mechanism
_MOST_CHORDS = 40


class Extremes:
    """As the first driver moves, and the others stand. Each answer is two of its moves."""

    def __init__(self, solver: Solver) -> None:
        first, *others = solver.drawn.drives
        drives = (replace(first, speed=1.0), *(replace(drive, speed=0.0) for drive in others))
        self.solver = Solver(solver.mechanism, replace(solver.drawn, drives=drives))
        self.m, self.cycle = solver.mechanism, self.solver.outline
        self.moves = self.cycle.driver() - self.solver.driver_position(0)

    def of_output(self) -> list[float]:
        """Of the last link that rocks or slides on the frame."""
        m = self.m
        for link in reversed(list(m.links)[1:]):
            if m.are_joined((link, m.frame)) and link not in m.drivers[0].links:
                try:
                    return self.of_link(link)
                except MechanismError:
                    continue
        raise MechanismError(
            tr('the driver has no limits, and no link rocks or slides on the frame; name a "link" or a "point"')
        )

    def of_link(self, link: str) -> list[float]:
        """Of its angle, or of its stroke if it does not turn."""
        if np.ptp(self.cycle.rotation(link)) < _STILL:
            if not self.m.links[link]:
                raise MechanismError(tr("link {link} does not turn, and has no point to follow", link=link))
            return self._of_path(self.m.links[link][0])
        if self._turns_fully(link):
            raise MechanismError(tr("link {link} turns fully, so it has no extreme positions", link=link))
        return self._ends(lambda motion, order: motion.omega(link) if order else motion.rotation(link))

    def of_point(self, point: str) -> list[float]:
        """The ends of its arc round a fixed pivot, or else the two places of its path that are farthest apart."""
        m = self.m
        pivoted = [link for link in m.carriers[point] if link != m.frame and m.pins_between((link, m.frame))]
        return self.of_link(pivoted[0]) if pivoted and m.frame not in m.carriers[point] else self._of_path(point)

    def _turns_fully(self, link: str) -> bool:
        turns = self.cycle.rotation(link)
        return self.solver.is_periodic and abs(turns[-1] - turns[0]) > np.pi

    def _of_path(self, point: str) -> list[float]:
        path = carried(self.cycle, point)
        chords = path[:, None] - path
        chord = complex(chords.flat[np.abs(chords).argmax()])
        if abs(chord) < _STILL * self.solver.drawn.size:
            raise MechanismError(tr("{point} does not move, so it has no extreme positions", point=point))
        for _ in range(_MOST_CHORDS):
            moves = self._ends(_along(point, chord))
            start, end = self.solver.places(point, np.array(moves)).tolist()
            chord, turn = end - start, cmath.phase((end - start) / chord)
            if abs(turn) < _STILL:
                break
        return moves

    def _ends(self, measure: _Measure) -> list[float]:
        """Where it is least, and where it is greatest."""
        return [self._peak(measure, sign) for sign in (-1, 1)]

    def _peak(self, measure: _Measure, sign: int) -> float:
        solver, moves = self.solver, self.moves
        best = int((sign * measure(self.cycle, 0)).argmax())
        rate = sign * float(measure(self.cycle, 1)[best])
        side = 1 if rate > 0 else -1
        if not solver.is_periodic and not 0 <= best + side < len(moves):
            limit = solver.span[side > 0]
            if limit is None:
                raise MechanismError(tr("the motion goes on without turning back, so it has no extreme positions"))
            return float(limit)

        def rate_at(move: float) -> float:
            return sign * float(measure(solver.motion_at(np.array([move])), 1)[0])

        step = float(moves[1] - moves[0])
        near = Sample(float(moves[best]), rate)
        far = Sample(near.x + side * step, rate_at(near.x + side * step))
        if rate * (far.value or 0) >= 0:
            return near.x  # it dwells here
        found = narrowed(
            rate_at, Bracket(near, far), is_smooth=True, is_done=lambda own: _is_narrow(own, step), most=40
        )
        return min(found, key=lambda end: abs(end.value or 0)).x


def _is_narrow(bracket: Bracket, step: float) -> bool:
    return abs(bracket.far.x - bracket.near.x) < 1e-10 * step or bracket.far.value == 0


def _along(point: str, way: complex) -> _Measure:
    return lambda motion, order: np.asarray((carried(motion, point, order) / way).real)
