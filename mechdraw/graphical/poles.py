"""Poles (instant centres), and the record of how each was found."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, TypeVar

from mechdraw.geometry.pairs.protocol import PoleLine
from mechdraw.geometry.pose import Pose
from mechdraw.graphical import ruler
from mechdraw.graphical.ruler import Triple
from mechdraw.model.elements.fields import Pair


class FoundBy(StrEnum):
    JOINT = "joint"
    KENNEDY = "kennedy"
    TRIAL = "trial"
    ANALYTIC = "analytic"  # no ruler reaches it, so it is taken from the velocity solution


@dataclass(frozen=True)
class LineAtInfinity:
    """Two links that do not turn against each other have their pole on it."""


# What gives a line through a pole. Most often it is a third link, by the Aronhold–Kennedy theorem.
Via = str | PoleLine | LineAtInfinity
_Via = TypeVar("_Via", bound=Via)
Derivation = tuple[Pair, tuple[Via, ...]]  # a pole, and the lines that give it


@dataclass(frozen=True)
class Trial:
    """Two guesses of one pole, each carried by the theorem to a position of the pole that is sought."""

    seed: Derivation
    chain: tuple[Derivation, ...]  # ends with the pole that is sought
    positions: tuple[dict[Pair, Triple], ...]  # for each guess, of the seed and the chain


class KnownLine(NamedTuple):
    """A line through a pole that is sought."""

    via: Via
    at: Triple
    needs: int = 0
    penalty: float = 0


class Normal(NamedTuple):
    """At a trial point, the velocity of one link against another. Their pole lies square to it. In SI."""

    point: str
    at: complex
    velocity: complex


@dataclass(frozen=True)
class Pole:
    links: Pair  # the later link first
    at: Triple
    found_by: FoundBy
    via: tuple[Via, ...] = ()
    trial: Trial | None = None
    needs: int = 0  # one bit for this pole and for each constructed pole that it needs
    penalty: float = 0  # for glancing lines and for leaving the sheet, in steps
    normals: tuple[Normal, ...] = ()  # where it depends on the drivers' speeds, the two lines that give it

    @property
    def is_constructed(self) -> bool:
        """Whether it is more than a joint."""
        return self.found_by != FoundBy.JOINT

    @property
    def coincident_via(self) -> str | None:
        """The third link whose poles with these two coincide, if that gave it: it is then the same point again."""
        if len(self.via) == 2 and self.via[0] == self.via[1] and isinstance(self.via[0], str):
            return self.via[0]
        return None


def joined_poles(pair: Pair, via: Iterable[Via]) -> list[Pair]:
    """The poles that are joined to give these lines through the pole of a pair."""
    i, j = pair
    return [end for k in via if isinstance(k, str) for end in ((i, k), (k, j))]


class Poles:
    """The poles that are known in one pose."""

    def __init__(self, pose: Pose, among: Collection[str] | None = None) -> None:
        self.pose = pose
        self.among = pose.mechanism.links if among is None else among  # the links that constructions may use
        self.links = list(pose.mechanism.links)
        self.frame = self.links[0]
        self._rank: dict[Via, int] = {link: rank for rank, link in enumerate(self.links)}
        self._known: dict[Pair, Pole] = {}

    def pair(self, i: str, j: str) -> Pair:
        return (i, j) if self._rank[i] > self._rank[j] else (j, i)

    def pairs(self) -> list[Pair]:
        return [(i, j) for rank, j in enumerate(self.links) for i in self.links[rank + 1 :]]

    def number(self, pair: Pair) -> int:
        """Its place among the pairs."""
        low, high = sorted((self._rank[pair[0]], self._rank[pair[1]]))
        return low * (2 * len(self.links) - low - 3) // 2 + high - 1

    def in_order(self, links: Iterable[_Via]) -> tuple[_Via, ...]:
        """As in the mechanism. What is no link comes first."""
        return tuple(sorted(links, key=lambda link: self._rank.get(link, -1)))

    def add(self, pole: Pole) -> None:
        self._known[pole.links] = pole

    def get(self, i: str, j: str) -> Pole | None:
        return self._known.get((i, j)) or self._known.get((j, i))

    def __getitem__(self, pair: Pair) -> Pole:
        return self._known[self.pair(*pair)]

    def __iter__(self) -> Iterator[Pole]:
        return iter(self._known.values())

    def __len__(self) -> int:
        return len(self._known)

    def scaled(self, place: complex) -> complex:
        """From metres to the ruler's coordinates."""
        return (place - self.pose.centre) / self.pose.size

    def is_infinite(self, at: Triple) -> bool:
        return abs(at[2]) < 10 * self.pose.tolerance

    def place(self, at: Triple) -> complex | None:
        """In metres; None at infinity."""
        return None if self.is_infinite(at) else self.pose.centre + complex(at[0], at[1]) / at[2] * self.pose.size

    def direction(self, at: Triple) -> complex:
        """Of a pole at infinity: the one of its two unit vectors that points up, or else right."""
        way = complex(*(0 if abs(part) < self.pose.tolerance else part for part in at[:2]))
        return way / abs(way) * (1 if (way.imag, way.real) > (0, 0) else -1) + 0j

    def line(self, pair: Pair, via: Via) -> Triple:
        """Aronhold–Kennedy: the poles of any three links lie on one line."""
        if isinstance(via, LineAtInfinity):
            return ruler.HORIZON
        if isinstance(via, PoleLine):
            return ruler.line_through(self.scaled(via.places[0]), via.ways[0])
        return ruler.join(self[pair[0], via].at, self[via, pair[1]].at)

    def inputs(self, pole: Pole) -> list[Pair]:
        """The known poles from which a pole is constructed."""
        if pole.trial is None:
            return joined_poles(pole.links, pole.via)
        derivations = pole.trial.seed, *pole.trial.chain, (pole.links, pole.via)
        pairs = [pair for derivation in derivations for pair in joined_poles(*derivation)]
        return [pair for pair in pairs if self.pair(*pair) not in pole.trial.positions[0]]

    def needed_for(self, wanted: Iterable[Pair]) -> dict[Pair, Pole]:
        """These poles and all that lead to them, in an order in which they can be drawn.

        Each key has its indices in the order in which they are first used.
        """
        found: dict[Pair, Pole] = {}
        seen: set[Pair] = set()

        def visit(pair: Pair) -> None:
            pole = self.get(*pair)
            if pole is not None and pole.links not in seen:
                seen.add(pole.links)
                for earlier in self.inputs(pole):
                    visit(earlier)
                found[pole.links if pole.is_constructed or self.frame in pair else pair] = pole

        for pair in wanted:
            visit(pair)
        return found
