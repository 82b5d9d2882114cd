"""A cord or belt: its strands and wraps, its equations, and its limits."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from mechdraw.base.errors import Part
from mechdraw.base.translation import tr
from mechdraw.geometry.curves import Disc
from mechdraw.geometry.measures import Equation, LineAngle, Reach, Sum, Turn
from mechdraw.geometry.pairs.protocol import Along, Body, Clearance, Mover, PoleLine


class Station(NamedTuple):
    """A point or a circle on the cord's way. Where the cord grips, it moves with the link; elsewhere it slips."""

    disc: Disc
    sense: int  # 1 where it goes round anticlockwise
    grips: bool

    @property
    def arm(self) -> float:
        return self.sense * self.disc.radius


class Strand(NamedTuple):
    start: Station
    end: Station
    names: tuple[str, str]  # of its two ends

    @property
    def offset(self) -> float:
        return self.end.arm - self.start.arm

    @property
    def length(self) -> float:
        return math.sqrt(max(abs(self.end.disc.at - self.start.disc.at) ** 2 - self.offset**2, 0))

    @property
    def way(self) -> complex:
        way = (self.end.disc.at - self.start.disc.at) / (complex(self.length, self.offset) or 1)
        return way / abs(way) if way else 1

    @property
    def places(self) -> tuple[complex, complex]:
        """Where it leaves one station and meets the next."""
        return self.start.disc.at - 1j * self.start.arm * self.way, self.end.disc.at - 1j * self.end.arm * self.way

    def terms(self) -> Iterator[Equation]:
        """Their sum is the length of cord that would have to be added between the two stations' links."""
        a, b = self.start.disc, self.end.disc
        yield Reach((a.link, b.link), a.at, to=b.at, offset=self.offset)
        yield LineAngle((a.link, b.link), a.at, (b.at - a.at) / abs(b.at - a.at), b.at, lever=-self.offset)
        yield Turn((a.link, ""), lever=-self.start.arm)
        yield Turn((b.link, ""), lever=self.end.arm)


@dataclass(frozen=True)
class Belt:
    """An open cord starts and ends where it is tied to a point or wound on a drum."""

    number: int
    stations: tuple[Station, ...]
    closed: bool
    names: tuple[tuple[str, str], ...]  # of each strand's ends
    drawn_wraps: tuple[float, ...] | None = None

    @cached_property
    def strands(self) -> list[Strand]:
        ahead = self.stations[1:] + self.stations[:1] if self.closed else self.stations[1:]
        return [Strand(*parts) for parts in zip(self.stations, ahead, self.names, strict=False)]

    @cached_property
    def spans(self) -> list[list[Strand]]:
        """The runs of strands from one grip to the next."""
        first = next((n for n, strand in enumerate(self.strands) if strand.start.grips), 0)
        spans: list[list[Strand]] = []
        for strand in self.strands[first:] + self.strands[:first]:
            if strand.start.grips or not spans:
                spans.append([])
            spans[-1].append(strand)
        return spans

    @cached_property
    def wraps(self) -> tuple[float, ...]:
        """The angle of wrap at each station; 0 at the two ends of an open cord."""
        wraps = []
        for n, station in enumerate(self.stations):
            if not self.closed and n in (0, len(self.stations) - 1):
                wraps.append(0.0)
                continue
            # The strands' directions give it up to whole turns, and the drawn wrap gives those.
            bend = station.sense * cmath.phase(self.strands[n].way / self.strands[n - 1].way)
            near = math.pi - 1e-9 if self.drawn_wraps is None else self.drawn_wraps[n]
            wraps.append(near + math.remainder(bend - near, math.tau))
        return tuple(wraps)

    def equations(self) -> list[Sum]:
        sums = []
        for span in self.spans:
            # A strand's angle is known only up to whole turns, which a single strand's own equation settles.
            period = math.tau * abs(span[0].offset) if len(span) == 1 else 0
            sums.append(Sum(tuple(term for strand in span for term in strand.terms()), period))
        return sums

    def pole_lines(self, frame: str) -> Iterator[PoleLine]:
        """One for each span that passes over nothing but the frame."""
        for span in self.spans:
            first, last = span[0], span[-1]
            links = first.start.disc.link, last.end.disc.link
            if links[0] != links[1] and first.start.grips and all(s.start.disc.link == frame for s in span[1:]):
                spots, places = (first.names[0], last.names[1]), (first.places[0], last.places[1])
                lengths = (first.length, last.length) if len(span) > 1 else None
                yield PoleLine(Along.STRAND, links, spots, places, (first.way, last.way), lengths)

    def clearances(self) -> list[Clearance]:
        part, found = Part("cords", self.number), []
        for strand in self.strands:
            a, b = strand.start.disc, strand.end.disc
            room = min(_gap(a, b), strand.length - 0.05 * (a.radius + b.radius) - 1e-9)
            found.append(Clearance(room, _collision(a, b), part, is_narrow=True))
        pulleys = [station.disc for station in self.stations if station.disc.radius]
        for a, b in combinations(pulleys, 2):
            if a.centre != b.centre and a.link != b.link:
                found.append(Clearance(_gap(a, b), _collision(a, b), part))
        for station, wrap in zip(self.stations, self.wraps, strict=True):
            if station.disc.radius and wrap:
                reason = tr("the cord lifts off {circle}", circle=station.disc.name)
                found.append(Clearance(wrap * station.disc.radius, reason, part))
        return found

    def moved(self, mover: Mover) -> "Belt":
        stations = tuple(station._replace(disc=station.disc.moved(mover)) for station in self.stations)
        return replace(self, stations=stations, drawn_wraps=self.drawn_wraps or self.wraps)

    def on_bodies(self, body: Body) -> "Belt":
        return replace(self, stations=tuple(own._replace(disc=own.disc.on_bodies(body)) for own in self.stations))


def _gap(a: Disc, b: Disc) -> float:
    return abs(b.at - a.at) - a.radius - b.radius


def _collision(a: Disc, b: Disc) -> str:
    if a.radius and b.radius:
        return tr("pulleys {a} and {b} overlap", a=a.name, b=b.name)
    return tr("{a} runs into {b}", a=a.name, b=b.name)
