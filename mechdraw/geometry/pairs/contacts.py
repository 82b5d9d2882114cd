"""Circles that roll or slide on edges and on each other, and pins in slots: equations, poles and limits."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from mechdraw.base.errors import Part
from mechdraw.geometry.pairs.joints import Equation, LineAngle, Mover, Reach, Shift, Sum, Turn
from mechdraw.model.mechanism import Pair, joined


class Disc(NamedTuple):
    """A circle of a link; with no radius, one of its points."""

    name: str
    link: str
    centre: str
    at: complex
    radius: float = 0

    def moved(self, mover: Mover) -> "Disc":
        return self._replace(at=mover.points[self.centre])


class Clearance(NamedTuple):
    """How far, in metres, a contact or a cord is from becoming impossible, and what would happen then."""

    room: float
    reason: str
    part: Part
    is_narrow: bool = False  # a long step could pass right through what is impossible


class PoleLine(NamedTuple):
    """Points of two links whose velocities have equal projections on `ways`, which run from the first to the second.

    The two ways differ only for a cord that is led round something fixed; `lengths` are then its end strands'.
    """

    kind: str  # edge, centres or strand
    links: Pair
    spots: Pair
    places: tuple[complex, complex]
    ways: tuple[complex, complex]
    lengths: tuple[float, float] | None = None


@dataclass(frozen=True)
class EdgeContact:
    """A circle on a straight edge. A pin in a slot is a circle of no radius that slides."""

    number: int
    point: str  # the name of the place of contact
    disc: Disc
    link: str
    edge: Pair
    ends: tuple[complex, complex]
    side: int  # 1 if the circle is on the edge's left
    rolls: bool
    endless: bool

    @property
    def links(self) -> Pair:
        return self.disc.link, self.link

    @property
    def axis(self) -> complex:
        return (self.ends[1] - self.ends[0]) / abs(self.ends[1] - self.ends[0])

    @property
    def normal(self) -> complex:
        """From the place of contact towards the circle's centre."""
        return 1j * self.side * self.axis

    @property
    def at(self) -> complex:
        return self.disc.at - self.disc.radius * self.normal

    @property
    def pole_acceleration(self) -> complex:
        """In rolling, the relative acceleration of the circle's point at the pole, for a relative ω of 1."""
        return self.disc.radius * self.normal

    def equations(self) -> tuple[Equation | Sum, ...]:
        touch, travel = (Shift(self.links, self.disc.at, way) for way in (self.normal, self.axis))
        no_slip = Sum((travel, Turn(self.links, lever=self.side * self.disc.radius)))
        return (touch, no_slip) if self.rolls else (touch,)

    def coordinate(self) -> Equation:
        return Turn(self.links)

    def pole(self) -> tuple[complex, int]:
        return self.at, 1

    def pole_line(self) -> PoleLine:
        """In sliding, the centre keeps its distance from the edge."""
        return PoleLine("edge", self.links, (self.disc.centre,) * 2, (self.disc.at,) * 2, (self.normal,) * 2)

    def clearances(self) -> list[Clearance]:
        along, length = ((self.at - self.ends[0]) / self.axis).real, abs(self.ends[1] - self.ends[0])
        subject = f"circle {self.disc.name}" if self.disc.radius else f"pin {self.disc.name}"
        return [
            Clearance(room, f"{subject} runs off {joined(self.edge)} at {end}", Part("contacts", self.number))
            for room, end in (() if self.endless else zip((along, length - along), self.edge, strict=True))
        ]

    def moved(self, mover: Mover) -> "EdgeContact":
        ends = mover.points[self.edge[0]], mover.points[self.edge[1]]
        return replace(self, disc=self.disc.moved(mover), ends=ends)


@dataclass(frozen=True)
class DiscContact:
    """A circle on another, outside or inside."""

    number: int
    point: str
    disc: Disc
    other: Disc
    inside: bool
    rolls: bool

    @property
    def links(self) -> Pair:
        return self.disc.link, self.other.link

    @property
    def arms(self) -> tuple[float, float]:
        """From the first centre to the contact and on to the second, counted from the first towards the second."""
        a, b = self.disc.radius, self.other.radius
        return (a, b) if not self.inside else (a, -b) if a > b else (-a, b)

    @property
    def way(self) -> complex:
        return (self.other.at - self.disc.at) / abs(self.other.at - self.disc.at)

    @property
    def at(self) -> complex:
        return self.disc.at + self.arms[0] * self.way

    @property
    def normal(self) -> complex:
        """The way in which the other circle presses the first. A ring is pressed outwards."""
        return self.way if self.inside else -self.way

    @property
    def pole_acceleration(self) -> complex:
        return -math.prod(self.arms) / sum(self.arms) * self.way

    def equations(self) -> tuple[Equation | Sum, ...]:
        a, b = self.arms
        touch = Reach(self.links, self.disc.at, to=self.other.at)
        if not self.rolls:
            return (touch,)
        orbit = LineAngle(self.links, self.disc.at, self.way, self.other.at, lever=a + b)
        turns = (Turn((link, ""), lever=-arm) for link, arm in zip(self.links, (a, b), strict=True))
        return touch, Sum((orbit, *turns), period=math.tau * (a + b))

    def coordinate(self) -> Equation:
        return Turn(self.links)

    def pole(self) -> tuple[complex, int]:
        return self.at, 1

    def pole_line(self) -> PoleLine:
        """In sliding, the centres keep their distance."""
        spots, places = (self.disc.centre, self.other.centre), (self.disc.at, self.other.at)
        return PoleLine("centres", self.links, spots, places, (self.way, self.way))

    def clearances(self) -> list[Clearance]:
        return []

    def moved(self, mover: Mover) -> "DiscContact":
        return replace(self, disc=self.disc.moved(mover), other=self.other.moved(mover))


Touch = EdgeContact | DiscContact
