"""The places at which arrows may be constructed."""

from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

from mechdraw.graphical.poles import Poles
from mechdraw.model.mechanism import Mechanism


class LinkPoint(NamedTuple):
    """A link's point at a spot, which need not be one of its own. A pin counts as its first link's."""

    link: str
    point: str


def link_point(m: Mechanism, link: str, spot: str) -> LinkPoint:
    carriers = m.carriers.get(spot, ())
    return LinkPoint(carriers[0] if link in carriers else link, spot)


class ReferencePoints(NamedTuple):
    """Where a link's motion is read off a polygon: one of its arrows, and two that give its turning."""

    base: LinkPoint
    segment: tuple[LinkPoint, LinkPoint] | None  # None where it slides on the frame

    def rate(self, spots: Mapping[str, complex], values: Mapping[LinkPoint, complex]) -> float:
        """The link's ω from velocities, or its α from accelerations."""
        if self.segment is None:
            return 0.0
        a, b = self.segment
        return ((values[b] - values[a]) / (spots[b.point] - spots[a.point])).imag


class ConstructionPoints:
    """The mechanism's points and two auxiliary ones beside each link, and which of them each link visits.

    An auxiliary spot's name starts with a null character, which no user's name can hold.
    """

    def __init__(self, poles: Poles) -> None:
        pose, m = poles.pose, poles.pose.mechanism
        self.pose, self.mechanism = pose, m
        self.at = {name: poles.scaled(at) for name, at in (*pose.points.items(), *pose.marks.items())}
        self.own = {link: list(points) for link, points in m.links.items() if link != m.frame and link in poles.among}
        for link, points in self.own.items():
            places = [self.at[point] for point in points] or [0j]
            span = max((place - places[0] for place in places), key=lambda run: round(abs(run), 9))
            if abs(span) < 0.2:
                axis = next((slide.axis for slide in pose.slides if link in slide.links), 1)
                span = 0.3 * (span / abs(span) if span else axis)
            for side, offset in enumerate((0.55 + 0.42j, 0.45 - 0.42j)):
                self.at[f"\0{side}{link}"] = places[0] + span * offset
                points.append(f"\0{side}{link}")
        self.reach = {link: list(points) for link, points in self.own.items()}
        wandering = [(link, contact.point) for contact in pose.contacts if contact.rolls for link in contact.links]
        for link, spot in wandering + [
            end for pole_line in pose.pole_lines for end in zip(pole_line.links, pole_line.points, strict=True)
        ]:
            if link != m.frame and spot not in self.reach[link]:
                self.reach[link].insert(len(m.links[link]), spot)
        for pair in [slide.links for slide in pose.slides] + [drive.links for drive in pose.drives]:
            for link, other in (pair, pair[::-1]) if set(pair) <= self.own.keys() else ():
                self.reach[link] += [spot for spot in self.own[other] if spot not in self.reach[link]]

    def share(self, spot: str) -> None:
        """Lets every link visit a spot."""
        for spots in self.reach.values():
            spots += [spot] * (spot not in spots)

    def reference_points(self, link: str) -> ReferencePoints:
        """A block turns as its guide does, so the longest segment among such links is the one measured."""
        m, group = self.mechanism, [link]
        for member in group:
            group += [k for s in self.pose.slides if member in s.links for k in s.links if k not in group]
        own = link_point(m, link, self.own[link][0])
        if m.frame in group:
            return ReferencePoints(own, None)
        segments = [(k, a, b) for k in group for a, b in combinations(m.links[k], 2)]
        segments = [(k, a, b) for k, a, b in segments if abs(self.at[a] - self.at[b]) > 1e-3]
        rim = [(k, self.own[k][0], spot) for k in group for spot in self.reach[k] if spot in self.pose.marks]
        segments = segments or [(k, a, b) for k, a, b in rim if abs(self.at[a] - self.at[b]) > 1e-3]
        member, a, b = max(
            segments, key=lambda s: abs(self.at[s[1]] - self.at[s[2]]), default=(link, own.point, self.own[link][-1])
        )
        return ReferencePoints(own, (link_point(m, member, a), link_point(m, member, b)))
