"""What the solvers and the constructions ask of a kinematic pair. They need to know nothing else about it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple, Protocol, Self

from mechdraw.base.errors import Part
from mechdraw.geometry.measures import Equation, Sum
from mechdraw.model.elements.fields import Pair

Body = Callable[[str], str]  # from a link to the first link of its rigid group


class Mover(NamedTuple):
    """Where a motion has taken each point, and how it has turned each link."""

    points: Mapping[str, complex]
    rotations: Mapping[str, complex]


class Clearance(NamedTuple):
    """How far, in metres, a contact or a cord is from becoming impossible, and what would happen then."""

    room: float
    reason: str
    part: Part
    is_narrow: bool = False  # a long step could pass right through what is impossible


class Along(StrEnum):
    """What a pole line runs along."""

    EDGE_NORMAL = "edge"
    CENTRES = "centres"
    STRAND = "strand"


class PoleLine(NamedTuple):
    """A line along which two links cannot part, so that their pole lies on it.

    The links' `points` have velocities with equal projections on `ways`, which run from the first to the second.
    The two ways differ only for a cord that is led round something fixed; `lengths` are then its end strands'.
    """

    kind: Along
    links: Pair
    points: Pair
    places: tuple[complex, complex]
    ways: tuple[complex, complex]
    lengths: tuple[float, float] | None = None


class KinematicPair(Protocol):
    """A pin, a slider, a contact or a cord, in one pose."""

    def equations(self) -> Sequence[Equation | Sum]:
        """What it keeps constant. Position, velocity and acceleration all follow from these."""

    def moved(self, mover: Mover) -> Self: ...


class HigherPair(KinematicPair, Protocol):
    """A contact or a cord. It may leave its links more than one freedom, and it may come to an end."""

    def pole_lines(self, frame: str) -> Iterable[PoleLine]:
        """Where it does not give the pole itself."""

    def clearances(self) -> Sequence[Clearance]: ...

    def on_bodies(self, body: Body) -> Self: ...


class Joint(KinematicPair, Protocol):
    """A pair that leaves one freedom, and so is a pole: a pin, a slider or a rolling contact."""

    @property
    def links(self) -> Pair: ...

    @property
    def point(self) -> str: ...

    @property
    def at(self) -> complex: ...

    @property
    def pole_acceleration(self) -> complex:
        """Of the first link's point at the pole against the second link, for a relative ω of 1."""

    def pole(self) -> tuple[complex, int]:
        """Homogeneous: a place and 1, or a direction and 0."""

    def coordinate(self) -> Equation:
        """What a driver changes."""
