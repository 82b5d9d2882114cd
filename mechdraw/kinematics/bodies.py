"""Finds the links that cannot move against each other, from poses a little way off the drawn one.

The rank of the equations cannot tell this. Two bars stretched in line, or a link whose pins stand square across two
rails, may turn to first order in every pose, though they never do. Such a link gets an equation that says so.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType

import numpy as np

from mechdraw.geometry.curves import Edge
from mechdraw.geometry.measures import Equation, Gap, Turn
from mechdraw.geometry.pairs.joints import Slide
from mechdraw.geometry.pose import Pose
from mechdraw.kinematics.mobility import corrected, neighbours
from mechdraw.kinematics.system import System
from mechdraw.kinematics.tracks import Tracks
from mechdraw.model.elements.fields import Pair
from mechdraw.numerics.algebra import Array, Vectors, largest, null_space

# In radians or sizes of the mechanism. In a trial pose, the links move by 0.04 to 0.3.
_PLAY = 1e-4  # how far Newton's method may leave a link turned that can turn to first order only
_EXACT = 1e-11
_TRIALS, _TRIALS_AT_A_CHANGE_POINT = 4, 16


@dataclass(frozen=True)
class Bodies:
    # From a link to the first link of its rigid group.
    merged: Mapping[str, str] = field(default_factory=lambda: MappingProxyType({}))
    implied: tuple[Equation, ...] = ()  # what the joints enforce, but their derivatives do not show
    guides: tuple[Slide, ...] = ()  # in place of slots or rollers that such equations leave to act as a slider


def all_move_differently(tracks: Tracks, size: float) -> bool:
    """Whether one instant shows already that no two links are one body."""
    twists = []
    for track in tracks.links.values():
        at_centre = track.path.velocity[0] - 1j * track.omega[0] * track.path.place[0]
        twists.append([track.omega[0], at_centre / size])
    return _are_distinct(np.array(twists))


def _are_distinct(rows: Vectors) -> bool:
    apart = np.abs(rows[:, None] - rows[None]).max(axis=2, initial=0)
    np.fill_diagonal(apart, np.inf)
    return bool(apart.min() > 1e-7 * np.abs(rows).max(initial=0))


def find_bodies(system: System) -> Bodies:
    unknowns = system.shape[1]
    motions = null_space(system.joints(np.zeros(unknowns))[1])
    is_regular = len(motions) == unknowns - system.constraints
    if is_regular and (not len(motions) or _are_distinct(_twists(system, motions))):
        return Bodies()
    trials = _trials(system, _TRIALS)
    if not trials:
        return Bodies()  # a structure, whose links are better left apart
    if len(_first_order_motions(system, trials[0])) < len(motions):
        trials = _trials(system, _TRIALS_AT_A_CHANGE_POINT)
    # A link that dwells hardly moves at first, so whatever is found is looked at again from further off.
    if _bodies_in(system, trials) == Bodies():
        return Bodies()
    return _bodies_in(system, [_further(system, q) for q in trials])


def _bodies_in(system: System, trials: list[Array]) -> Bodies:
    implied = _implied(system, trials)
    if implied:
        stiffened = System(system.drawn, implied)
        exact = [corrected(stiffened.joints, q) for q in trials]
        # A wrong equation would strain the joints, if only by the square of its error.
        if _miss(stiffened, exact) < 1e-13 + 10 * _miss(system, trials):
            system, trials = stiffened, exact
        else:
            implied = ()
    places = _Places(system, trials)
    tolerance = _EXACT + 100 * _miss(system, trials)
    merged = places.groups(tolerance, rigid=True)
    parallel = places.groups(tolerance, rigid=False) if implied else {}
    return Bodies(MappingProxyType(merged), implied, tuple(_guides(system.drawn, parallel)))


def _miss(system: System, trials: list[Array]) -> float:
    return largest(system.joints(np.array(trials))[0])


def _trials(system: System, count: int) -> list[Array]:
    return [_refined(system, q) for q in neighbours(system.joints, system.shape[1], count)]


def _refined(system: System, q: Array) -> Array:
    """Newton's method stops early where a link has first-order play, so it goes on with a finer test of rank."""
    miss = largest(system.joints(q)[0])
    if miss < 1e-14:
        return q
    finer = corrected(system.joints, q, 1e-9)
    is_better = largest(system.joints(finer)[0]) < miss / 100 and largest(finer - q) < 0.5 * largest(q)
    return finer if is_better else q


def _further(system: System, q: Array) -> Array:
    """A pose of the same motion, up to eight times as far from the drawn one."""
    for _ in range(4):
        guess = 1.7 * q
        ahead = corrected(system.joints, guess)
        if largest(system.joints(ahead)[0]) > 1e-7 or largest(ahead - guess) > 0.5 * largest(q):
            break
        q = ahead
    return _refined(system, q)


def _twists(system: System, motions: Array) -> Vectors:
    """A row for each link, with its ω and its velocity at the centre in each of the motions."""
    velocity, omega = system.split(motions)
    return np.concatenate([omega, velocity - 1j * omega * system.origins], dtype=complex).T


def _first_order_motions(system: System, q: Array) -> Array:
    """The motions that the joints allow to first order in a trial pose."""
    return null_space(system.joints(q)[1], _PLAY)


class _Places:
    """For each trial pose and each link: its turn, and where it has taken the drawn pose's centre."""

    def __init__(self, system: System, trials: list[Array]) -> None:
        self.system, self.links = system, list(system.index)
        shift, self.turn = system.split(np.array(trials))
        self.centre = shift + system.origins * (1 - np.exp(1j * self.turn))

    def _apart(self, n: int, rigid: bool) -> Array:
        """How far link number `n` turns against each earlier one; or if `rigid`, how far it moves in any way."""
        apart = np.abs(self.turn[:, :n] - self.turn[:, [n]])
        if rigid:
            apart += np.abs(self.centre[:, :n] - self.centre[:, [n]])
        return np.asarray(apart.max(axis=0))

    def groups(self, tolerance: float, rigid: bool) -> dict[str, str]:
        """From each link to the first one that it keeps with."""
        first = {}
        for n, link in enumerate(self.links[1:], 1):
            same = np.flatnonzero(self._apart(n, rigid) < tolerance)
            if len(same):
                first[link] = self.links[same[0]]
        return first

    def closest(self, rigid: bool) -> list[Pair]:
        """Links that keep with an earlier one but for their first-order play, the surest first."""
        pairs = []
        for n, link in enumerate(self.links[1:], 1):
            apart = self._apart(n, rigid)
            if apart.min() < _PLAY:
                pairs.append((apart.min(), (link, self.links[apart.argmin()])))
        return [pair for _, pair in sorted(pairs)]


def _implied(system: System, trials: list[Array]) -> tuple[Equation, ...]:
    """Of the equations that hold in every trial pose, those that take away a first-order motion."""
    places, centre = _Places(system, trials), system.drawn.centre
    candidates: list[Equation] = [Turn(pair) for pair in places.closest(rigid=False)]
    candidates += [Gap(pair, centre, way) for pair in places.closest(rigid=True) for way in (1, 1j)]
    if not candidates:
        return ()
    gradients = System(system.drawn, candidates).joints(trials[0])[1][system.constraints :]
    motions = _first_order_motions(system, trials[0])
    needed = []
    for equation, gradient in zip(candidates, gradients, strict=True):
        effect = motions @ gradient
        if np.linalg.norm(effect) > 0.005:
            needed.append(equation)
            motions = null_space(effect[None]) @ motions
    return tuple(needed)


def _guides(drawn: Pose, parallel: Mapping[str, str]) -> Iterator[Slide]:
    """A link that cannot turn against an edge, and has a pin or a wheel running on it, slides along that edge."""
    for contact in drawn.contacts:
        disc, edge = contact.rim.disc, contact.curve
        if isinstance(edge, Edge):
            for link in drawn.mechanism.carriers[disc.centre]:
                if parallel.get(link, link) == parallel.get(edge.link, edge.link):
                    yield Slide((link, edge.link), disc.centre, disc.at, edge.axis)
