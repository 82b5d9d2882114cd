"""The curves that touch in a contact: points, circles, arcs and straight edges."""

import cmath
import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol, Self

from mechdraw.geometry.measures import Equation, LineAngle, Reach, Shift, Sum, Turn
from mechdraw.geometry.pairs.protocol import Along, Body, Mover, PoleLine
from mechdraw.model.elements.fields import Pair
from mechdraw.model.names import joined


class Disc(NamedTuple):
    """A circle of a link; with no radius, one of its points."""

    name: str
    link: str
    centre: str
    at: complex
    radius: float = 0

    def moved(self, mover: Mover) -> "Disc":
        return self._replace(at=mover.points[self.centre])

    def on_bodies(self, body: Body) -> "Disc":
        return self._replace(link=body(self.link))


class Curve(Protocol):
    """What a `Rim` touches. The methods that take that rim answer for the place where it does."""

    @property
    def name(self) -> str: ...

    @property
    def link(self) -> str: ...

    @property
    def curvature_radius(self) -> float:
        """Positive where it is convex, negative where it is hollow, and infinite where it is straight."""

    def normal(self, rim: "Rim") -> complex:
        """Out of its own material, into the rim's. The tangent is square to this."""

    def room_to_ends(self, place: complex) -> dict[str, float]:
        """For each point at which it ends, how far that is from a place on it. Negative past that end."""

    def distance(self, rim: "Rim") -> Equation:
        """What stays constant while the two touch."""

    def slip(self, rim: "Rim") -> Sum:
        """What stays constant while the two roll."""

    def pole_line(self, rim: "Rim") -> PoleLine:
        """Their common normal."""

    def moved(self, mover: Mover) -> Self: ...

    def on_bodies(self, body: Body) -> Self: ...


@dataclass(frozen=True)
class Rim:
    """The outside of a circle, or its inside if it `is_hollow`. A pin is a rim of no radius."""

    disc: Disc
    is_hollow: bool = False

    @property
    def name(self) -> str:
        return self.disc.name

    @property
    def link(self) -> str:
        return self.disc.link

    @property
    def curvature_radius(self) -> float:
        return -self.disc.radius if self.is_hollow else self.disc.radius

    def _way_from(self, rim: "Rim") -> complex:
        """From the other rim's centre to its own."""
        return (self.disc.at - rim.disc.at) / abs(self.disc.at - rim.disc.at)

    def normal(self, rim: "Rim") -> complex:
        return self._way_from(rim) if self.is_hollow or rim.is_hollow else -self._way_from(rim)

    def room_to_ends(self, place: complex) -> dict[str, float]:
        return {}

    def distance(self, rim: "Rim") -> Equation:
        return Reach((rim.link, self.link), rim.disc.at, to=self.disc.at)

    def slip(self, rim: "Rim") -> Sum:
        """Willis's formula: against the line of centres, the two circles roll off equal arcs."""
        sign = -1 if self.is_hollow or rim.is_hollow else 1
        first, second = sign * rim.curvature_radius, sign * self.curvature_radius
        orbit = LineAngle((rim.link, self.link), rim.disc.at, self._way_from(rim), self.disc.at, lever=first + second)
        turns = Turn((rim.link, ""), lever=-first), Turn((self.link, ""), lever=-second)
        return Sum((orbit, *turns), period=math.tau * (first + second))

    def pole_line(self, rim: "Rim") -> PoleLine:
        """The centres keep their distance, as if a bar joined them."""
        a, b, way = rim.disc, self.disc, self._way_from(rim)
        return PoleLine(Along.CENTRES, (a.link, b.link), (a.centre, b.centre), (a.at, b.at), (way, way))

    def moved(self, mover: Mover) -> Self:
        return replace(self, disc=self.disc.moved(mover))

    def on_bodies(self, body: Body) -> Self:
        return replace(self, disc=self.disc.on_bodies(body))


@dataclass(frozen=True, kw_only=True)
class Arc(Rim):
    """The part of a rim that runs anticlockwise from the ray through one point to the ray through another."""

    points: Pair
    ends: tuple[complex, complex]  # the places of those points

    @property
    def start(self) -> float:
        return cmath.phase(self.ends[0] - self.disc.at)

    @property
    def sweep(self) -> float:
        return (cmath.phase(self.ends[1] - self.disc.at) - self.start) % math.tau

    def place(self, share: float) -> complex:
        return self.disc.at + cmath.rect(self.disc.radius, self.start + share * self.sweep)

    def room_to_ends(self, place: complex) -> dict[str, float]:
        past_middle = cmath.phase((place - self.disc.at) / (self.place(0.5) - self.disc.at))
        angles = self.sweep / 2 + past_middle, self.sweep / 2 - past_middle
        return {point: angle * self.disc.radius for point, angle in zip(self.points, angles, strict=True)}

    def moved(self, mover: Mover) -> Self:
        ends = mover.points[self.points[0]], mover.points[self.points[1]]
        return replace(self, disc=self.disc.moved(mover), ends=ends)


class Edge(NamedTuple):
    """A straight edge from one point of a link to another."""

    link: str
    points: Pair
    ends: tuple[complex, complex]
    side: int  # 1 if it is touched from the left
    endless: bool

    @property
    def name(self) -> str:
        return joined(self.points)

    @property
    def curvature_radius(self) -> float:
        return math.inf

    @property
    def axis(self) -> complex:
        return (self.ends[1] - self.ends[0]) / abs(self.ends[1] - self.ends[0])

    def normal(self, rim: Rim) -> complex:
        return 1j * self.side * self.axis

    def room_to_ends(self, place: complex) -> dict[str, float]:
        if self.endless:
            return {}
        along = ((place - self.ends[0]) / self.axis).real
        return {self.points[0]: along, self.points[1]: abs(self.ends[1] - self.ends[0]) - along}

    def distance(self, rim: Rim) -> Equation:
        return Shift((rim.link, self.link), rim.disc.at, self.normal(rim))

    def slip(self, rim: Rim) -> Sum:
        links = rim.link, self.link
        return Sum((Shift(links, rim.disc.at, self.axis), Turn(links, lever=self.side * rim.disc.radius)))

    def pole_line(self, rim: Rim) -> PoleLine:
        """The circle's centre keeps its distance from the edge, as if a block carried it."""
        centre, at, normal = rim.disc.centre, rim.disc.at, self.normal(rim)
        return PoleLine(Along.EDGE_NORMAL, (rim.link, self.link), (centre, centre), (at, at), (normal, normal))

    def moved(self, mover: Mover) -> "Edge":
        return self._replace(ends=(mover.points[self.points[0]], mover.points[self.points[1]]))

    def on_bodies(self, body: Body) -> "Edge":
        return self._replace(link=body(self.link))
