"""Any Assur group, by Newton's method on its closed loops, in many poses at once.

The links hang from earlier ones in a tree of joints. The unknowns are those joints' coordinates, in radians
or in sizes of the mechanism, and each pin left over closes a loop.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mechdraw.geometry.pose import Pose
from mechdraw.kinematics.assur.groups import Coupling, Group
from mechdraw.kinematics.tracks import Coordinate, Track
from mechdraw.numerics.algebra import Array
from mechdraw.numerics.newton import Iterate, newton

_FAR = 100.0  # sizes; a slider that goes further may be on its way to infinity
_JUMP = 2e-3  # the most by which a pose may miss what its neighbour foretells


class Solution(NamedTuple):
    states: Array  # the coordinates and their two derivatives: order, pose, coordinate
    determinant: Array  # 0 in the poses that did not converge


class Loops:
    def __init__(self, drawn: Pose, tree: Sequence[Coupling], pins: Sequence[Coupling]) -> None:
        self.drawn, self.tree, self.pins = drawn, tree, pins
        self.unknowns = [own for own in tree if own.driver is None]
        self.parents = {own.other for own in (*tree, *pins)} - {own.link for own in tree}
        self.moved_by: dict[str, list[int]] = {link: [] for link in self.parents}
        for own in tree:
            extra = [self.unknowns.index(own)] if own.driver is None else []
            self.moved_by[own.link] = self.moved_by[own.other] + extra

    @classmethod
    def of(cls, drawn: Pose, group: Group) -> "Loops | None":
        """None where a slider or a driven joint would have to close a loop."""
        tree = []
        waiting = set(group.links)
        rest = sorted(group.couplings, key=lambda own: (own.driver is None, own.axis is None))
        while waiting:
            # A joint from a link that hangs already to one that does not.
            own = next((c for c in rest if (c.link in waiting) != (c.other in waiting)), None)
            if own is None:
                return None
            rest.remove(own)
            tree.append(own if own.link in waiting else own.reversed())
            waiting.remove(tree[-1].link)
        is_square = 2 * len(rest) == sum(own.driver is None for own in tree)
        are_free_pins = all(own.driver is None and not own.axis for own in rest)
        return cls(drawn, tree, rest) if is_square and are_free_pins else None

    def place(self, tracks: dict[str, Track], drivers: Sequence[Coordinate], states: Array) -> None:
        """Adds the group's links to the tracks."""
        columns = iter(states.transpose(2, 0, 1))
        for own in self.tree:
            if own.driver is None:
                coordinate = Coordinate(*next(columns) * (self.drawn.size if own.axis else 1))
            elif self.drawn.drives[own.driver].links[0] == own.link:
                coordinate = drivers[own.driver]
            else:
                coordinate = Coordinate(*(-part for part in drivers[own.driver]))
            parent = tracks[own.other]
            if own.axis:
                tracks[own.link] = parent.slid(own.at, own.axis, coordinate)
            else:
                tracks[own.link] = parent.hinged(own.at, coordinate)

    def solve(self, tracks: dict[str, Track], drivers: Sequence[Coordinate], guess: Array) -> Solution:
        """Adds the group's links to the tracks, in the poses nearest to a guess of the coordinates."""
        states = np.zeros((3, *guess.shape))
        are_open = np.ones(len(guess), bool)  # the poses in which a loop has a gap

        def equations(coordinates: Array) -> tuple[Array, Array]:
            states[0] = coordinates
            self.place(tracks, drivers, states)
            return self._gaps(tracks, 0, len(guess)), self._jacobian(tracks, len(guess))

        def is_done(now: Iterate) -> bool:
            nonlocal are_open
            are_open = ~(np.abs(now.values).max(axis=1) < 2e-15 * (1 + np.abs(now.x).max(axis=1)))
            return not are_open.any()

        def step_where_open(now: Iterate) -> Array:
            step = np.zeros_like(now.x)
            step[are_open] = _solved(now.jacobian[are_open], now.values[are_open])
            return step

        last, _ = newton(equations, guess, step_where_open, is_done=is_done, most=8)
        determinant = np.where(np.abs(last.values).max(axis=1) < 1e-12, np.linalg.det(last.jacobian), 0)
        # The loops are linear in the highest derivative, so each gap with it left out gives it in one step.
        for order in (1, 2):
            states[order] = -_solved(last.jacobian, self._gaps(tracks, order, len(guess)))
            self.place(tracks, drivers, states)
        return Solution(states, determinant)

    def _gaps(self, tracks: Mapping[str, Track], order: int, count: int) -> Array:
        gaps = np.empty((count, len(self.pins)), complex)
        for row, pin in enumerate(self.pins):
            gaps[:, row] = tracks[pin.link].part(pin.at, order) - tracks[pin.other].part(pin.at, order)
        return np.asarray(gaps.view(float) / self.drawn.size)

    def _jacobian(self, tracks: Mapping[str, Track], count: int) -> Array:
        jacobian = np.zeros((count, len(self.unknowns), len(self.pins)), complex)
        for row, pin in enumerate(self.pins):
            for link, sign in ((pin.link, 1), (pin.other, -1)):
                place = tracks[link].part(pin.at, 0)
                for column in self.moved_by[link]:
                    joint = self.unknowns[column]
                    track = tracks[joint.link]
                    if joint.axis:
                        jacobian[:, column, row] += sign * joint.axis * track.rotation
                    else:
                        jacobian[:, column, row] += sign * 1j / self.drawn.size * (place - track.path.place)
        return jacobian.view(float).swapaxes(1, 2)

    def regularity(self, tracks: Mapping[str, Track]) -> float:
        """In the first pose, to compare with a dyad's: the square of the least singular value."""
        first = {link: tracks[link].during(slice(1)) for link in self.moved_by}
        jacobian = self._jacobian(first, 1)[0]
        if not np.isfinite(jacobian).all():
            return 0.0  # an earlier group is singular
        values = np.linalg.svd(jacobian / (np.linalg.norm(jacobian, axis=0) + 1e-6), compute_uv=False)
        return float(values[-1] ** 2)

    def march(self, tracks: Mapping[str, Track], drivers: Sequence[Coordinate], u: Array) -> Solution | None:
        """From the drawn pose through equal steps of `u`, by which all rates are taken. None at a singular pose."""
        found = Solution(np.zeros((3, len(u), len(self.unknowns))), np.zeros(len(u)))
        last = 0
        count = len(u) // 8  # of the poses that are tried at once
        while last < len(u) - 1:
            some = slice(last, last + count + 1)
            known = {link: tracks[link].during(some) for link in self.parents}
            given = [driver._replace(value=driver.value[some]) for driver in drivers]
            guess = _foretold(found.states[:, last], (u[some] - u[last])[:, None])
            stretch = self.solve(known, given, guess)
            good = _sound_steps(stretch, u[1])
            if good < min(2, len(u) - 1 - last):
                return None
            found.states[:, last : last + good + 1] = stretch.states[:, : good + 1]
            found.determinant[last : last + good + 1] = stretch.determinant[: good + 1]
            last += good
            count = good + good // 2 + 1
        return found


def _foretold(states: Array, ahead: Array | float) -> Array:
    """The coordinates some way `ahead`, by their two derivatives."""
    return np.asarray(states[0] + ahead * (states[1] + ahead / 2 * states[2]))


def _sound_steps(stretch: Solution, step: float) -> int:
    """How many poses after the first surely belong to its branch."""
    states, determinant = stretch
    follows = np.abs(states[0, 1:] - _foretold(states[:, :-1], step)).max(axis=1) < _JUMP
    keeps_assembly = determinant[1:] * determinant[0] > 0
    is_near = np.abs(states[0, 1:]).max(axis=1) < _FAR
    return int(np.argmin(np.append(follows & keeps_assembly & is_near, False)))


def _solved(jacobian: Array, right: Array) -> Array:
    try:
        return np.asarray(np.linalg.solve(jacobian, right[..., None])[..., 0])
    except np.linalg.LinAlgError:
        return np.full_like(right, np.nan)
