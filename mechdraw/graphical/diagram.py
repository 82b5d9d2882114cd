"""Carries out moves."""

from collections.abc import Callable, Mapping

from mechdraw.geometry.pairs.joints import Slide
from mechdraw.geometry.pairs.protocol import Joint
from mechdraw.graphical import ruler
from mechdraw.graphical.construction_points import LinkPoint
from mechdraw.graphical.moves import Locus, LocusKind, Move, MoveRule
from mechdraw.graphical.poles import Poles

Values = Mapping[LinkPoint, complex]
Line = tuple[complex, complex]  # a point and a unit direction
Parts = list[tuple[str, complex]]  # known vectors, by kind: relative, normal, tangential, coriolis or rolling


class Diagram:
    """Carries out moves. Places are in sizes of the mechanism, and velocities in sizes per second."""

    def __init__(self, poles: Poles, spots: dict[str, complex]) -> None:
        self.poles, self.places, self.pose = poles, spots, poles.pose
        self.slip: Callable[[Locus, str, Line], Line] | None = None  # a hand's errors in drawing a line
        speeds = [abs(d.speed) * (0.4 if d.rotary else 1 / self.pose.size) for d in self.pose.drives]
        self.reference = max(speeds, default=0) or 1.0  # the length of an ordinary arrow

    def drive(self, link: str, other: str) -> tuple[Joint, float, float]:
        """The driven joint of two links, and the first one's speed and acceleration against the second."""
        drive = next(d for d in self.pose.drives if set(d.links) == {link, other})
        sign = (1 if drive.links[0] == link else -1) / (1 if drive.rotary else self.pose.size)
        return self.pose.joint_of(drive), sign * drive.speed, sign * drive.acceleration

    def given_parts(self, link: str, other: str, spot: str) -> Parts:
        """The motion of a link against the one that drives it, or that it drives."""
        joint, speed, _ = self.drive(link, other)
        way = joint.axis if isinstance(joint, Slide) else 1j * (self.places[spot] - self.poles.scaled(joint.at))
        return [("relative", speed * way)]

    def given(self, link: str, other: str, spot: str) -> complex:
        return sum(vector for _, vector in self.given_parts(link, other, spot))

    def known_parts(self, locus: Locus, spot: str) -> Parts:
        """What is added to a locus's base before its line begins. For velocities there is nothing."""
        return []

    def rolling_parts(self, link: str, other: str) -> Parts:
        """What two links' arrows differ by at their pole."""
        return []

    def relay_parts(self, relay: LinkPoint, spot: str) -> Parts:
        """The same, on the way from a link's point to its Assur point."""
        return []

    def direction(self, locus: Locus, spot: str) -> complex:
        """0 where the locus does not exist: the spot is the pole, or the segment has no length."""
        at = self.places[spot]
        if locus.pole_line is not None:
            return 1j * locus.ways[1]
        if locus.kind == LocusKind.SEGMENT:
            assert locus.base is not None
            return 1j * ruler.towards(ruler.point(self.places[locus.base.point]), at)
        return 1j * ruler.towards(self.poles[locus.link, locus.other or self.poles.frame].at, at)

    def line(self, locus: Locus, spot: str, values: Values) -> Line:
        through = 0 if locus.base is None else values[locus.base]
        if locus.pole_line is not None:
            through *= locus.ways[1] / locus.ways[0]
        if locus.relay is not None:
            through += sum(vector for _, vector in self.relay_parts(locus.relay, spot))
            spot = locus.relay.point
        for _, vector in self.known_parts(locus, spot):
            through += vector
        if locus.driven:
            through += self.given(locus.driven, locus.link, spot)
        line = through, self.direction(locus, spot)
        return line if self.slip is None else self.slip(locus, spot, line)

    def miss(self, node: LinkPoint, locus: Locus, values: Values) -> float:
        through, along = self.line(locus, node.point, values)
        return ruler.sine(along, values[node] - through)

    def carry_out(self, move: Move, values: Values, guess: float = 0) -> complex:
        spot = move.target.point
        base = 0 if move.base is None else values[move.base]
        if move.rule == MoveRule.MEET:
            first, second = (self.line(locus, spot, values) for locus in move.loci)
            return ruler.crossing(*first, *second)
        if move.rule == MoveRule.DRIVER:
            return base + self.given(move.link, move.other, spot)
        if move.rule == MoveRule.PROPORTION and move.base:
            x, y, w = self.poles[move.link, self.poles.frame].at
            return (
                base
                * ((self.places[spot] * w - complex(x, y)) / (self.places[move.base.point] * w - complex(x, y))).real
            )
        if move.rule == MoveRule.IMAGE and move.base and move.second:
            a, b = self.places[move.base.point], self.places[move.second.point]
            return base + (values[move.second] - base) * (self.places[spot] - a) / (b - a)
        if move.rule == MoveRule.GUESS:
            through, along = self.line(move.loci[0], spot, values)
            return through + guess * self.reference * along
        if move.rule == MoveRule.TRIAL:
            one, two = self.trials(move, values)
            misses = [self.miss(move.closing or move.target, move.loci[0], tried) for tried in (one, two)]
            return one[move.target] + (two[move.target] - one[move.target]) * misses[0] / (misses[0] - misses[1])
        if move.rule in (MoveRule.REST, MoveRule.COMMON) and move.other != move.link:
            return base + sum(vector for _, vector in self.rolling_parts(move.link, move.other or self.poles.frame))
        return base

    def trials(self, move: Move, values: Values) -> list[Values]:
        """All that follows from each of a trial's two guesses."""
        results: list[Values] = []
        for guess in move.guesses:
            tried = dict(values)
            for step in move.chain:
                tried[step.target] = self.carry_out(step, tried, guess)
            results.append(tried)
        return results
