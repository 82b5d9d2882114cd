"""The branch of a linkage that splits into Assur groups, where a scan for singular poses shows it to be simple.

Simple means no change point, and no end but a dyad's limit. Any other branch is traced, which is slower. The
scan only ever declines, so each refusal that a user sees has one source.
"""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.kinematics.assur.chain import Chain
from mechdraw.kinematics.assur.loops import Loops
from mechdraw.kinematics.branch import IN_LINE, Branch, Span
from mechdraw.kinematics.tracks import Coordinate, Track, Tracks
from mechdraw.numerics.algebra import Array, Flags, largest
from mechdraw.numerics.interpolation import hermite_quintic

_SAMPLES = (256, 2048)  # for each turn; the finer scan is for where the coarser leaves a doubt
_LEAST_REGULARITY = 1e-8
_LEAST_SLOPE = 0.02  # a regularity that sinks more gently through zero may be a change point with rounded sizes
_LONGEST_STROKE = 8.0  # sizes
_BEYOND = 1e-7
_SECTIONS = 128


class ScannedBranch(Branch):
    def __init__(self, chain: Chain, shares: Array, lead: int) -> None:
        super().__init__(chain.drawn, shares, lead)
        self._chain = chain
        self._span = Span(None, None, None)
        self._paces = [share * unit for share, unit in zip(shares.tolist(), self.drawn.drive_units, strict=True)]
        # Of the latest scan: its values of u, every link's track, and the states of each larger group.
        self._samples = np.zeros(0)
        self._scanned: dict[str, Track] = {}
        self._marches: dict[Loops, Array] = {}
        self._turns: dict[str, Array] = {}

    @classmethod
    def of(cls, chain: Chain, shares: Array, lead: int) -> "ScannedBranch | None":
        if chain.drawn.short_faces:
            return None  # a scan does not see a face come to its end
        branch = cls(chain, shares, lead)
        return branch if branch._scan() else None

    @property
    def span(self) -> Span:
        return self._span

    def clamp(self, u: float) -> float:
        low, high, _ = self._span
        return u if low is None or high is None else min(max(u, low), high)

    def is_limit(self, u: float) -> bool:
        return any(abs(u - end) < 1e-11 for end in self._span.limits)

    def tracks(self, u: Array, rates: bool = True) -> Tracks:
        def solve_loops(loops: Loops, tracks: dict[str, Track], drivers: Sequence[Coordinate]) -> Array:
            guess = hermite_quintic(self._marches[loops], self._samples[1], u % self._samples[-1])
            return np.abs(loops.solve(tracks, drivers, guess).determinant)

        links, regularities = self._chain.solve([u * pace for pace in self._paces], self._chain.speeds, solve_loops)
        if (rates or self._chain.has_loops) and not all(regularity.min() > 1e-12 for regularity in regularities):
            raise MechanismError(tr(IN_LINE))
        cycles, rest = np.divmod(u, self._span.period) if self._span.period else (0 * u, u)
        return Tracks(links, partial(self._turn, cycles, rest, links))

    def _turn(self, cycles: Array, rest: Array, links: dict[str, Track], link: str) -> Array:
        """The scan tells the whole turns that a rotation leaves open."""
        if link not in self._turns:
            turns = np.unwrap(np.angle(np.broadcast_to(self._scanned[link].rotation, self._samples.shape)))
            self._turns[link] = turns - math.tau * np.round(np.interp(0, self._samples, turns) / math.tau)
        turns, angle = self._turns[link], np.angle(links[link].rotation)
        whole = (np.interp(rest, self._samples, turns) - angle) / math.tau + cycles * round(turns[-1] / math.tau)
        return np.asarray(angle + math.tau * np.rint(whole))

    def _regularities(self, u: Array) -> Array:
        """Scans the poses at `u`, with a row for each group. The latest scan is kept, to guess other poses from."""

        def solve_loops(loops: Loops, tracks: dict[str, Track], drivers: Sequence[Coordinate]) -> Array:
            found = loops.march(tracks, drivers, u)
            states = np.zeros((3, len(u), len(loops.unknowns))) if found is None else found.states
            loops.place(tracks, drivers, states)
            if found is None or largest(np.sin(states[0, -1] / 2)) > 1e-7:
                return np.zeros(1)
            self._marches[loops] = states
            return np.asarray((found.determinant / found.determinant[0]) ** 2 * loops.regularity(tracks))

        self._samples = u
        moves, rates = [u * pace for pace in self._paces], [(pace, 0.0) for pace in self._paces]
        self._scanned, rows = self._chain.solve(moves, rates, solve_loops)
        regularities = np.empty((len(rows), len(u)))
        for index, row in enumerate(rows):
            regularities[index] = row
        return regularities

    def _scan(self) -> bool:
        """Whether the branch is simple. If so, its span is known."""
        turns = next(iter(self._repeating_turns()), 0)
        if turns and self._scan_full_turns(turns):
            return True
        if self._chain.has_loops or (self.rotary and not turns):
            return False
        return self._scan_between_limits(math.tau * turns or _LONGEST_STROKE)

    def _scan_full_turns(self, turns: int) -> bool:
        for count in _SAMPLES:
            regularities = self._regularities(np.arange(count * turns + 1.0) * (math.tau / count))
            if _is_resolved(regularities).all():
                self._span = Span(None, None, math.tau * turns)
                return True
            if not (regularities > _LEAST_REGULARITY).all():
                break
        return False

    def _scan_between_limits(self, far: float) -> bool:
        low, high = self._limit(-far), self._limit(far)
        if low is None or high is None:
            return False
        # Several groups may reach a limit together, but each must come apart there, and not merely fold up.
        parting = self._regularities(np.array([low - _BEYOND, high + _BEYOND])) < -_LEAST_SLOPE * _BEYOND
        for count in _SAMPLES:
            # Crowded towards the limits, where the links move as the root of the driver's distance.
            u = low + (high - low) * np.sin(np.linspace(0, math.pi / 2, count)) ** 2
            resolved = _is_resolved(self._regularities(u))
            resolved[parting[:, 0], :4] = resolved[parting[:, 1], -4:] = True
            if resolved.all():
                self._span = Span(low, high, None)
                return True
        return False

    def _limit(self, far: float) -> float | None:
        """The first limit on the way to `far`."""
        # Not by `roots.narrowed`, which may find any limit: this needs the first, and many poses cost no more than one.
        near = 0.0
        for _ in range(4):
            u = np.linspace(near, far, _SECTIONS + 1)
            regularities = self._regularities(u)
            beyond = int(np.argmin((regularities > 0).all(axis=0)))
            if not beyond or (near == 0 and regularities[:, 0].min() < _LEAST_REGULARITY):
                return None
            near, far = u[beyond - 1 : beyond + 1].tolist()
        group = int(np.argmin(regularities[:, beyond] > 0))
        inside, outside = regularities[group, beyond - 1 : beyond + 1].tolist()
        if not inside - outside > _LEAST_SLOPE * abs(far - near):
            return None
        return float(near + (far - near) * inside / (inside - outside))


def _is_resolved(regularities: Array) -> Flags:
    """Where a regularity is so large beside its bend that it cannot reach zero between the samples."""
    bend = np.empty_like(regularities)
    with np.errstate(all="ignore"):
        bend[:, 1:-1] = regularities[:, :-2] + regularities[:, 2:] - 2 * regularities[:, 1:-1]
        bend[:, 0], bend[:, -1] = bend[:, 1], bend[:, -2]
        return np.asarray(regularities > 2 * np.abs(bend) + _LEAST_REGULARITY)
