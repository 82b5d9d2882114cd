"""The branch of a linkage that splits into Assur groups, where a survey shows it to be plain.

Plain means no change point, and no end but a dyad's limit. Any other branch is traced, which is slower. The
survey only ever declines, so each refusal that a user sees has one source.
"""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from mechdraw.base.errors import MechanismError
from mechdraw.kinematics.assur.chain import Chain
from mechdraw.kinematics.assur.loops import Loops, between
from mechdraw.kinematics.branch import IN_LINE, Branch, Span
from mechdraw.kinematics.tracks import Coordinate, Track, Tracks
from mechdraw.numerics.algebra import Array, largest

_NODES = (256, 2048)  # for each turn; the finer survey is for where the coarser leaves a doubt
_LEAST_MARGIN = 1e-8
_LEAST_SLOPE = 0.02  # a margin that sinks more gently through zero may be a change point with rounded sizes
_LONGEST_STROKE = 8.0  # sizes
_BEYOND = 1e-7
_SECTIONS = 128


class ScannedBranch(Branch):
    def __init__(self, chain: Chain, shares: Array, lead: int) -> None:
        super().__init__(chain.drawn, shares, lead)
        self._chain, self._span = chain, Span(None, None, None)
        self._paces = [share * unit for share, unit in zip(shares.tolist(), self.drawn.drive_units, strict=True)]
        self._marches: dict[Loops, Array] = {}
        self._nodes, self._scanned = np.zeros(0), dict[str, Track]()
        self._turns: dict[str, Array] = {}

    @classmethod
    def of(cls, chain: Chain, shares: Array, lead: int) -> "ScannedBranch | None":
        branch = cls(chain, shares, lead)
        return branch if branch._scan() else None

    @property
    def span(self) -> Span:
        return self._span

    def clamp(self, u: float) -> float:
        low, high, _ = self._span
        return u if low is None or high is None else min(max(u, low), high)

    def is_limit(self, u: float) -> bool:
        return any(end is not None and abs(u - end) < 1e-11 for end in self._span[:2])

    def tracks(self, u: Array, rates: bool = True) -> Tracks:
        def close(loops: Loops, tracks: dict[str, Track], drivers: Sequence[Coordinate]) -> Array:
            guess = between(self._marches[loops], self._nodes[1], u % self._nodes[-1])
            return np.abs(loops.solve(tracks, drivers, guess).determinant)

        links, margins = self._chain.solve([u * pace for pace in self._paces], self._chain.speeds, close)
        if (rates or self._chain.has_loops) and not all(margin.min() > 1e-12 for margin in margins):
            raise MechanismError(IN_LINE)
        cycles, rest = np.divmod(u, self._span.period) if self._span.period else (0 * u, u)
        return Tracks(links, partial(self._turn, cycles, rest, links))

    def _turn(self, cycles: Array, rest: Array, links: dict[str, Track], link: str) -> Array:
        """The survey tells the whole turns that a rotation leaves open."""
        if link not in self._turns:
            turns = np.unwrap(np.angle(np.broadcast_to(self._scanned[link].rotation, self._nodes.shape)))
            self._turns[link] = turns - math.tau * np.round(np.interp(0, self._nodes, turns) / math.tau)
        turns, angle = self._turns[link], np.angle(links[link].rotation)
        whole = (np.interp(rest, self._nodes, turns) - angle) / math.tau + cycles * round(turns[-1] / math.tau)
        return np.asarray(angle + math.tau * np.rint(whole))

    def _margins(self, u: Array) -> Array:
        """A row for each group. This is the survey, until the next one."""

        def close(loops: Loops, tracks: dict[str, Track], drivers: Sequence[Coordinate]) -> Array:
            found = loops.march(tracks, drivers, u)
            states = np.zeros((3, len(u), len(loops.unknowns))) if found is None else found.states
            loops.place(tracks, drivers, states)
            if found is None or largest(np.sin(states[0, -1] / 2)) > 1e-7:
                return np.zeros(1)
            self._marches[loops] = states
            return np.asarray((found.determinant / found.determinant[0]) ** 2 * loops.margin(tracks))

        self._nodes = u
        self._scanned, rows = self._chain.solve([u * p for p in self._paces], [(p, 0) for p in self._paces], close)
        margins = np.empty((len(rows), len(u)))
        for index, row in enumerate(rows):
            margins[index] = row
        return margins

    def _scan(self) -> bool:
        turns = next(iter(self._repeating_turns()), 0)
        for nodes in _NODES if turns else ():
            margins = self._margins(np.arange(nodes * turns + 1.0) * (math.tau / nodes))
            if _is_resolved(margins).all():
                self._span = Span(None, None, math.tau * turns)
                return True
            if not (margins > _LEAST_MARGIN).all():
                break
        if self._chain.has_loops or (self.rotary and not turns):
            return False
        low, high = (self._limit(sense * (math.tau * turns or _LONGEST_STROKE)) for sense in (-1, 1))
        if low is None or high is None:
            return False
        # Several groups may reach a limit together, but each must come apart there, and not merely fold up.
        parting = self._margins(np.array([low - _BEYOND, high + _BEYOND])) < -_LEAST_SLOPE * _BEYOND
        for nodes in _NODES:
            # Crowded towards the limits, where the links move as the root of the driver's distance.
            u = low + (high - low) * np.sin(np.linspace(0, math.pi / 2, nodes)) ** 2
            resolved = _is_resolved(self._margins(u))
            resolved[parting[:, 0], :4] = resolved[parting[:, 1], -4:] = True
            if resolved.all():
                self._span = Span(low, high, None)
                return True
        return False

    def _limit(self, far: float) -> float | None:
        """The first limit on the way to `far`."""
        near = 0.0
        for _ in range(4):
            u = np.linspace(near, far, _SECTIONS + 1)
            margins = self._margins(u)
            beyond = int(np.argmin((margins > 0).all(axis=0)))
            if not beyond or (near == 0 and margins[:, 0].min() < _LEAST_MARGIN):
                return None
            near, far = u[beyond - 1 : beyond + 1].tolist()
        group = int(np.argmin(margins[:, beyond] > 0))
        inside, outside = margins[group, beyond - 1 : beyond + 1].tolist()
        if not inside - outside > _LEAST_SLOPE * abs(far - near):
            return None
        return float(near + (far - near) * inside / (inside - outside))


def _is_resolved(margins: Array) -> np.ndarray:
    """Where a margin is so large beside its bend that it cannot reach zero between the nodes."""
    bend = np.empty_like(margins)
    with np.errstate(all="ignore"):
        bend[:, 1:-1] = margins[:, :-2] + margins[:, 2:] - 2 * margins[:, 1:-1]
        bend[:, 0], bend[:, -1] = bend[:, 1], bend[:, -2]
        return np.asarray(margins > 2 * np.abs(bend) + _LEAST_MARGIN)
