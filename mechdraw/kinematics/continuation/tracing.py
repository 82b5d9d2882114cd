"""The branch of any mechanism, traced through its change points and to its limits."""

import math
from functools import cached_property

import numpy as np

from mechdraw.base.errors import MechanismError
from mechdraw.base.progress import report_progress
from mechdraw.geometry.pairs.protocol import Clearance
from mechdraw.kinematics.branch import FARTHEST, IN_LINE, MOST_TURNS, Branch, Span
from mechdraw.kinematics.continuation.curve import ConfigurationCurve, Trace
from mechdraw.kinematics.system import System
from mechdraw.kinematics.tracks import Tracks
from mechdraw.numerics.algebra import Array, largest, solve

_GEARED_TURNS = 2
_MOST_SPIN = 300.0  # radians of the fastest wheel, whose turning sets the number of steps
_MOST_FURTHER_SPIN = 1000.0  # the same, where there is reason to expect a limit
_MOST_TRAVEL = 50.0
_PAST = 0.05
_STENCIL = np.array([-4.0, -3, -2, -1, 1, 2, 3, 4])
_NUMBERS_AT_ONCE = 2_000_000


class TracedBranch(Branch):
    def __init__(self, system: System, shares: Array, lead: int) -> None:
        super().__init__(system.drawn, shares, lead)
        self.system = system
        self._repeat: tuple[float, Array] | None = None  # the period, and the whole turns that each link makes in it
        self._has_near_limit = False
        self._curve = ConfigurationCurve(system, shares)
        self._arcs: tuple[object, Array] = None, np.zeros(0)
        start, self.ambiguous = self._curve.start()
        self._back, self._on = Trace(self._curve, start, -1), Trace(self._curve, start, 1)
        if self.ambiguous and not self._passes_drawn_pose():
            raise MechanismError(f"{IN_LINE}: no motion from the drawn pose was found; draw it a little further on")

    def _passes_drawn_pose(self) -> bool:
        """The trace starts beside a change point, and must lead back through it."""
        u = self.clamp(0)
        return abs(u) < 1e-4 and largest(self._guess(np.array([u]))) < 0.01

    def clamp(self, u: float) -> float:
        if self._repeat is not None and abs(u) > self._repeat[0] + 1:
            return u
        self._back.reach(u - 0.1)
        self._on.reach(u + 0.1)
        low, high = self._back.limit, self._on.limit
        return min(max(u, -math.inf if low is None else low), math.inf if high is None else high)

    def is_limit(self, u: float) -> bool:
        self.clamp(u)
        return any(t.limit is not None and not t.stop and abs(u - t.limit) < 1e-11 for t in (self._back, self._on))

    def stop_at(self, u: float) -> Clearance | None:
        return next((t.stop for t in (self._back, self._on) if t.limit is not None and abs(u - t.limit) < 1e-9), None)

    @cached_property
    def span(self) -> Span:
        drawn, repeats = self.drawn, self._repeating_turns()
        is_geared = bool(drawn.cords) or any(contact.rolls for contact in drawn.contacts)
        far = math.tau * (_GEARED_TURNS if is_geared else MOST_TURNS if repeats else 1)
        gearing = largest(self._on.nodes[0].tangent[2:-1:3]) / max(abs(self._on.nodes[0].tangent[-1]), 1e-300)
        if is_geared and self.rotary and gearing * far > _MOST_SPIN and not self.is_limit(0):
            far, repeats = _MOST_SPIN / gearing, range(0)
        for turns in repeats:
            u = math.tau * turns
            # Gears seldom close, and tracing is dear: try only the turns after which every wheel would be back.
            if (
                is_geared
                and turns > _GEARED_TURNS
                and largest(np.sin(self._turned(repeats[0]) * turns / repeats[0] / 2)) > 1e-6
            ):
                continue
            # Compared a little past the start as well, in case that is a change point.
            if self.clamp(u + _PAST) != u + _PAST:
                break
            q = self._positions(np.array([0, _PAST, u, u + _PAST]))
            change = q[2:] - q[:2]
            change[:, 2::3] = np.angle(np.exp(1j * change[:, 2::3]))
            if largest(change) < 1e-4:
                self._repeat = u, np.round((q[2] - q[0]) / math.tau) * math.tau
                return Span(None, None, u)
        far = far if self.rotary else _MOST_TRAVEL
        for trace in (self._on, self._back):
            self.clamp(trace.sense * far)
        self._has_near_limit = self._on.limit is not None or self._back.limit is not None
        goes_on = self.rotary and (self._has_near_limit or np.count_nonzero(self.shares) == 1)
        for trace in (self._on, self._back):
            searched = self._search_on(trace, far) if goes_on else far
            if trace.limit is None:
                self.searched = min(self.searched, searched)
        return Span(self._back.limit, self._on.limit, None)

    @property
    def rocks(self) -> bool:
        """Where both limits are many turns away, one turn makes a better cycle."""
        return super().rocks and self._has_near_limit

    def _search_on(self, trace: Trace, reached: float) -> float:
        """Goes on, by a turn at most, for as long as a limit may lie ahead, and returns how far that was."""
        other = self._back if trace is self._on else self._on
        while trace.limit is None and reached < FARTHEST and self._may_meet_limit(trace, other.limit is not None):
            reached = min(reached + math.tau, 2 * reached, FARTHEST)
            self.clamp(trace.sense * reached)
        return reached

    def _may_meet_limit(self, trace: Trace, has_other_limit: bool) -> bool:
        first, last = trace.nodes[0], trace.nodes[-1]
        spin = np.abs(last.y[2:-1:3])
        spin_left = _MOST_FURTHER_SPIN / max(largest(spin), abs(last.y[-1])) - 1  # in lengths of the way so far
        if spin_left <= 0:
            return False
        # A rack that is running out, or a load that is rising to its pulley.
        before, now = (self.system.pose(node.y[:-1]).clearances() for node in (first, last))
        if any(b.room < spin_left * (a.room - b.room) for a, b in zip(before, now, strict=False)):
            return True
        # Wheels alone turn at steady ratios for ever. A linkage behind a reduction needs time to reach its limit.
        ratios = np.array([node.tangent[2:-1:3] / node.tangent[-1] for node in trace.nodes if node.tangent[-1]])
        spread = np.ptp(ratios, axis=0)
        if largest(spread) < 1e-9:
            return False
        steady = spin[(spread < 1e-9) & (spin > 1e-9)]
        return has_other_limit or bool(len(steady) and steady.min() < math.tau)

    def _turned(self, turns: int) -> Array:
        """How far each wheel turns meanwhile."""
        wheels = [self.system.index[disc.link] for disc in self.drawn.discs.values()]
        return np.asarray(self.system.split(self._positions(np.array([self.clamp(math.tau * turns)])))[1][0, wheels])

    @property
    def has_change_points(self) -> bool:
        _ = self.span
        return bool(self.ambiguous or self._back.crossings or self._on.crossings)

    def tracks(self, u: Array, rates: bool = True) -> Tracks:
        return self.system.tracks(self._sample(u, rates))

    def _positions(self, u: Array) -> Array:
        return np.asarray(self._sample(u, rates=False)[0])

    def _sample(self, u: Array, rates: bool) -> Array:
        """The state, and with `rates` its two time derivatives, stacked."""
        if self._repeat is not None and (cycles := np.trunc(u / self._repeat[0])).any():
            states = self._sample(u - cycles * self._repeat[0], rates)
            states[0] += cycles[:, None] * self._repeat[1]
            return states
        self.clamp(float(u.min()))
        self.clamp(float(u.max()))
        states = np.empty((3 if rates else 1, len(u), self.system.shape[1]))
        plain = np.ones(len(u), bool)
        for centre, spacing in self._change_points():
            # The equations are singular at a change point, but the motion is smooth: interpolate across it.
            near = plain & (np.abs(u - centre) < 0.8 * spacing)
            if near.any():
                around = self._exact(centre + spacing * _STENCIL, rates)
                states[:, near] = _lagrange((u[near] - centre) / spacing) @ around
                plain &= ~near
                if rates and len(self.shares) > 1:
                    self._check_smooth(states[:, near])
        chunk = max(1, _NUMBERS_AT_ONCE // math.prod(self.system.shape))
        rest = np.flatnonzero(plain)
        for part in (rest[start : start + chunk] for start in range(0, len(rest), chunk)):
            report_progress()
            states[:, part] = self._exact(u[part], rates)
        states[0, u == 0] = 0
        return states

    def _change_points(self) -> list[tuple[float, float]]:
        """Each change point, and a spacing of well-conditioned poses around it."""
        found = []
        for node in (*self._back.crossings, *self._on.crossings):
            centre = float(node.y[-1])
            room = min(abs(self.clamp(centre + side) - centre) for side in (-0.2, 0.2))
            spacing = min(0.0125 * abs(node.tangent[-1]) / largest(node.tangent), room / 16)
            if spacing > 1e-4:
                found.append((centre, float(spacing)))
        return found

    def _check_smooth(self, states: Array) -> None:
        """With several drivers, the given speeds may not be possible at a change point."""
        system = self.system
        speeds = self.drawn.drive_rates[0]
        miss = (system.evaluate(states[0])[1] @ states[1][..., None])[..., 0] - system.on_drivers(speeds)
        if largest(miss) > 1e-6 * largest(speeds):
            raise MechanismError("links lie in line here, and the drivers' speeds do not determine the motion")

    def _exact(self, u: Array, rates: bool) -> Array:
        q = self._guess(u)
        try:
            is_inside = np.ones(len(u), bool)
            for trace in (trace for trace in (self._back, self._on) if trace.limit is not None):
                # At a limit stands the traced turning point, which Newton's method cannot better.
                there = np.abs(u - trace.nodes[-1].y[-1]) <= 1e-12
                q[there], is_inside[there] = trace.nodes[-1].y[:-1], False
            active = np.flatnonzero(is_inside)
            last = np.zeros(len(active))
            for _ in range(30):
                if not len(active):
                    break
                values, jacobian = self.system.evaluate(q[active])
                values -= u[active, None] * self._curve.shares
                step = solve(jacobian, values[..., None])[..., 0]
                q[active] -= step
                # Convergence is quadratic, so two steps foretell the third.
                size = np.abs(step).max(axis=1)
                goes_on = (size > 1e-10) & (size**3 > 1e-16 * last**2) & (np.abs(values).max(axis=1) > 1e-15)
                active, last = active[goes_on], size[goes_on]
            states = np.stack([q, *self.system.rates(q)]) if rates else q[None]
            if np.isfinite(states).all() and (not len(active) or largest(self.system.joints(q[active])[0]) < 1e-5):
                return states
        except np.linalg.LinAlgError:
            pass
        raise MechanismError(IN_LINE)

    def _cubics(self) -> Array:
        """The four coefficients of each arc between traced nodes."""
        traced = [(len(trace.nodes), len(trace.crossings)) for trace in (self._back, self._on)]
        if self._arcs[0] != traced:
            back = [(node.y, -node.tangent) for node in reversed(self._back.nodes)]
            on = [(node.y, node.tangent) for node in self._on.nodes]
            nodes = back if len(on) == 1 else back[:-1] + on
            y, tangent = (np.array(column) for column in zip(*nodes * (2 if len(nodes) == 1 else 1), strict=True))
            chord = np.diff(y, axis=0)
            length = np.linalg.norm(chord, axis=1, keepdims=True)
            first, last = tangent[:-1] * length, tangent[1:] * length
            self._arcs = traced, np.stack([y[:-1], first, 3 * chord - 2 * first - last, first + last - 2 * chord])
        return self._arcs[1]

    def _guess(self, u: Array) -> Array:
        cubics = self._cubics()
        a, b, c, d = arcs = cubics[:, np.searchsorted(cubics[0, 1:, -1], u)]
        # Plain numbers are ten times as fast as arrays of one.
        start, rate, bend, twist = arcs[:, 0, -1].tolist() if len(u) == 1 else arcs[:, :, -1]
        s, wanted = 0.5, (u.item() if len(u) == 1 else u) - start
        for halving in range(1, 31):
            s = s + ((s * (rate + s * (bend + s * twist)) < wanted) - 0.5) * 0.5**halving
        along = np.reshape(s, (-1, 1))
        guess: Array = (a + along * (b + along * (c + along * d)))[:, :-1]
        return guess


def _lagrange(x: Array) -> Array:
    weights = [
        np.prod([(x - other) / (node - other) for other in _STENCIL if other != node], axis=0) for node in _STENCIL
    ]
    return np.stack(weights, axis=1)
