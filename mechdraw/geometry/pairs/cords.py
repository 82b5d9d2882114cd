"""A cord or belt: its strands and wraps, its equations, and its limits."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from mechdraw.base.errors import Part
from mechdraw.geometry.pairs.contacts import Clearance, Disc, PoleLine
from mechdraw.geometry.pairs.joints import Equation, LineAngle, Mover, Reach, Sum, Turn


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
        ahead = self.stations[1:] + self.stations[: self.closed]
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
            is_end = not self.closed and n in (0, len(self.stations) - 1)
            bend = 0 if is_end else station.sense * cmath.phase(self.strands[n].way / self.strands[n - 1].way)
            near = math.pi - 1e-9 if self.drawn_wraps is None else self.drawn_wraps[n]
            wraps.append(0 if is_end else near + math.remainder(bend - near, math.tau))
        return tuple(wraps)

    def equations(self) -> tuple[Sum, ...]:
        # A strand's bearing is known only up to whole turns, which a single strand's own equation settles.
        return tuple(
            Sum(
                tuple(term for strand in span for term in strand.terms()),
                math.tau * abs(span[0].offset) * (len(span) == 1),
            )
            for span in self.spans
        )

    def pole_lines(self, frame: str) -> Iterator[PoleLine]:
        for span in self.spans:
            first, last = span[0], span[-1]
            links = first.start.disc.link, last.end.disc.link
            if links[0] != links[1] and first.start.grips and all(s.start.disc.link == frame for s in span[1:]):
                ends = (first.names[0], last.names[1]), (first.places[0], last.places[1]), (first.way, last.way)
                yield PoleLine("strand", links, *ends, (first.length, last.length) if len(span) > 1 else None)

    def clearances(self) -> list[Clearance]:
        part, clearances = Part("cords", self.number), []
        for strand in self.strands:
            a, b = strand.start.disc, strand.end.disc
            room = min(abs(b.at - a.at) - a.radius - b.radius, strand.length - 0.05 * (a.radius + b.radius) - 1e-9)
            reason = (
                f"pulleys {a.name} and {b.name} overlap" if a.radius and b.radius else f"{a.name} runs into {b.name}"
            )
            clearances.append(Clearance(room, reason, part, is_narrow=True))
        for a, b in combinations((station.disc for station in self.stations if station.disc.radius), 2):
            if a.centre != b.centre and a.link != b.link:
                clearances.append(
                    Clearance(abs(b.at - a.at) - a.radius - b.radius, f"pulleys {a.name} and {b.name} overlap", part)
                )
        for station, wrap in zip(self.stations, self.wraps, strict=True):
            if station.disc.radius and wrap:
                clearances.append(
                    Clearance(wrap * station.disc.radius, f"the cord lifts off {station.disc.name}", part)
                )
        return clearances

    def moved(self, mover: Mover) -> "Belt":
        stations = tuple(station._replace(disc=station.disc.moved(mover)) for station in self.stations)
        return replace(self, stations=stations, drawn_wraps=self.drawn_wraps or self.wraps)
