"""The acceleration polygon: the velocity polygon's moves, with normal and Coriolis parts put in first."""

from collections.abc import Mapping

from mechdraw.geometry.pairs.joints import Slide
from mechdraw.geometry.pairs.protocol import Along, PoleLine
from mechdraw.graphical.construction_points import LinkPoint, ReferencePoints
from mechdraw.graphical.diagram import Diagram, Parts, Values
from mechdraw.graphical.moves import Locus, LocusKind
from mechdraw.graphical.poles import Poles


class AccelerationDiagram(Diagram):
    """Takes the joints' poles only: unlike a constructed pole, a joint stays one from instant to instant."""

    def __init__(
        self, poles: Poles, spots: dict[str, complex], gauges: Mapping[str, ReferencePoints], velocities: Values
    ) -> None:
        super().__init__(poles, spots)
        self.gauges, self.velocities = gauges, velocities
        self.omega = {poles.frame: 0.0} | {link: gauge.rate(spots, velocities) for link, gauge in gauges.items()}
        gains = [abs(d.acceleration) * (0.4 if d.rotary else 1 / self.pose.size) for d in self.pose.drives]
        self.reference = max(0.4 * max(map(abs, self.omega.values())) ** 2, self.reference**2, *gains)

    def velocity(self, link: str, spot: str) -> complex:
        if link == self.poles.frame:
            return 0
        own = self.gauges[link].base
        return self.velocities[own] + 1j * self.omega[link] * (self.places[spot] - self.places[own.point])

    def given_parts(self, link: str, other: str, spot: str) -> Parts:
        joint, speed, acceleration = self.drive(link, other)
        if isinstance(joint, Slide):
            parts, relative = [("relative", acceleration * joint.axis)], speed * joint.axis
        else:
            arm = self.places[spot] - self.poles.scaled(joint.at)
            parts, relative = [("normal", -(speed**2) * arm), ("tangential", 1j * acceleration * arm)], 1j * speed * arm
        return parts + self._coriolis(other, relative) + self.rolling_parts(link, other)

    def known_parts(self, locus: Locus, spot: str) -> Parts:
        at, other = self.places[spot], locus.other or self.poles.frame
        if locus.pole_line is not None:
            return self._pole_line_parts(locus.pole_line, locus.link)
        if locus.kind == LocusKind.SEGMENT and locus.base:
            return [("normal", -(self.omega[locus.link] ** 2) * (at - self.places[locus.base.point]))]
        parts = self._coriolis(other, self.velocity(locus.link, spot) - self.velocity(other, spot))
        x, y, weight = self.poles[locus.link, other].at
        if weight:
            parts.append(
                ("normal", -((self.omega[locus.link] - self.omega[other]) ** 2) * (at - complex(x, y) / weight))
            )
        return parts + self.rolling_parts(locus.link, other)

    def rolling_parts(self, link: str, other: str) -> Parts:
        """The point that is the pole of a rolling contact has no relative velocity, but it does accelerate."""
        for contact in self.pose.contacts:
            if contact.rolls and set(contact.links) == {link, other}:
                size = (self.omega[link] - self.omega[other]) ** 2 / self.pose.size
                return [("rolling", size * contact.pole_acceleration * (1 if contact.links[0] == link else -1))]
        return []

    def _pole_line_parts(self, pole_line: PoleLine, link: str) -> Parts:
        sign, way = (1, pole_line.ways[0]) if link == pole_line.links[0] else (-1, pole_line.ways[1])
        first, second = map(self.velocity, pole_line.links, pole_line.points)
        if pole_line.kind == Along.EDGE_NORMAL:
            return [(kind, sign * vector) for kind, vector in self._coriolis(pole_line.links[1], first - second)]
        if pole_line.lengths is None:
            swing = ((second - first) / way).imag ** 2 / abs(pole_line.places[1] - pole_line.places[0])
        else:
            swing = sum(
                (v / e).imag ** 2 / length
                for v, e, length in zip((first, second), pole_line.ways, pole_line.lengths, strict=True)
            )
        return [("normal", sign * way * swing * self.pose.size)]

    def relay_parts(self, relay: LinkPoint, spot: str) -> Parts:
        return [("normal", -(self.omega[relay.link] ** 2) * (self.places[spot] - self.places[relay.point]))]

    def _coriolis(self, carrier: str, relative: complex) -> Parts:
        turns = carrier != self.poles.frame and self.gauges[carrier].segment is not None
        return [("coriolis", 2j * self.omega[carrier] * relative)] if turns else []
