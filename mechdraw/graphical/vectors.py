"""The moves by which one velocity is constructed from others, and how each is carried out.

Every move fixes the tip of one arrow, most often as the meet of two lines. The same moves, drawn turned
by a right angle or not, make the rotated velocities and the decomposition triangles.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from mechdraw.geometry.pairs.joints import Slide
from mechdraw.geometry.pairs.protocol import Joint, PoleLine
from mechdraw.graphical import ruler
from mechdraw.graphical.poles import Poles
from mechdraw.model.elements.fields import Pair
from mechdraw.model.mechanism import Mechanism


class LinkPoint(NamedTuple):
    """A link's point at a spot, which need not be one of its own. A pin counts as its first link's."""

    link: str
    spot: str


def node_at(m: Mechanism, link: str, spot: str) -> LinkPoint:
    carriers = m.carriers.get(spot, ())
    return LinkPoint(carriers[0] if link in carriers else link, spot)


class Locus(NamedTuple):
    """A line on which the tip of a velocity must lie.

    pole: the velocity is square to the ray from the link's pole.
    segment: it differs from that of `base`, on the same link, by a vector square to the segment.
    relative: it differs from that of `base`, on link `other`, by a vector square to the ray from their pole.
    tie: it has the same projection on a strand or a contact's normal as that of `base`, on link `other`.
    """

    kind: str
    link: str
    base: LinkPoint | None = None
    other: str = ""
    driven: str = ""  # the line is another link's, shifted by the given motion of this one against it
    # The line is that of this other point of a link. It serves an Assur point, which lies square to it from there.
    relay: LinkPoint | None = None
    pole_line: PoleLine | None = None

    @property
    def ways(self) -> tuple[complex, complex]:
        """Of a tie: at the base, and at the locus's own point."""
        assert self.pole_line is not None
        return (
            self.pole_line.ways
            if self.link == self.pole_line.links[1]
            else (self.pole_line.ways[1], self.pole_line.ways[0])
        )


@dataclass(frozen=True)
class Move:
    """How one arrow is found. Its `rule` is one of these.

    meet: of two loci. driver: given, on top of `base`. translate, common: equal to `base`.
    fixed: none, on the frame. rest: none, at the link's pole. proportion: from `base`, on the same ray from it.
    image: by the figure similar to that of `base`, `second` and the node.
    guess: chosen on one locus. trial: from two guesses, see `chain`.
    """

    rule: str
    node: LinkPoint
    link: str
    loci: tuple[Locus, ...] = ()
    base: LinkPoint | None = None
    other: str = ""
    second: LinkPoint | None = None
    chain: tuple["Move", ...] = ()  # the guess, and what follows from it
    closing: LinkPoint | None = None  # the node of the chain that must also lie on loci[0]
    guesses: tuple[float, ...] = ()

    @property
    def sources(self) -> list[LinkPoint]:
        inner = {move.node for move in self.chain}
        bases = [self.base, self.second, *(locus.base for locus in self.loci)]
        bases += [source for move in self.chain for source in move.sources]
        return [base for base in bases if base is not None and base not in inner]

    def poles(self, frame: str) -> list[Pair]:
        pairs = [pair for move in self.chain for pair in move.poles(frame)]
        pairs += [(locus.link, frame) for locus in self.loci if locus.kind == "pole"]
        pairs += [(locus.other, locus.link) for locus in self.loci if locus.kind == "relative"]
        if self.rule in ("translate", "rest", "proportion"):
            pairs.append((self.link, frame))
        elif self.rule in ("driver", "common") and self.other != self.link:
            pairs.append((self.link, self.other))
        return pairs


Values = Mapping[LinkPoint, complex]
Line = tuple[complex, complex]  # a point and a unit direction
Parts = list[tuple[str, complex]]  # known vectors, by kind: relative, normal, tangential, coriolis or rolling


class Board:
    """Carries out moves. Places are in sizes of the mechanism, and velocities in sizes per second."""

    def __init__(self, poles: Poles, spots: dict[str, complex]) -> None:
        self.poles, self.spots, self.pose = poles, spots, poles.pose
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
        way = joint.axis if isinstance(joint, Slide) else 1j * (self.spots[spot] - self.poles.scaled(joint.at))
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
        at = self.spots[spot]
        if locus.pole_line is not None:
            return 1j * locus.ways[1]
        if locus.kind == "segment":
            assert locus.base is not None
            return 1j * ruler.towards(ruler.point(self.spots[locus.base.spot]), at)
        return 1j * ruler.towards(self.poles[locus.link, locus.other or self.poles.frame].at, at)

    def line(self, locus: Locus, spot: str, values: Values) -> Line:
        through = 0 if locus.base is None else values[locus.base]
        if locus.pole_line is not None:
            through *= locus.ways[1] / locus.ways[0]
        if locus.relay is not None:
            through += sum(vector for _, vector in self.relay_parts(locus.relay, spot))
            spot = locus.relay.spot
        for _, vector in self.known_parts(locus, spot):
            through += vector
        if locus.driven:
            through += self.given(locus.driven, locus.link, spot)
        line = through, self.direction(locus, spot)
        return line if self.slip is None else self.slip(locus, spot, line)

    def miss(self, node: LinkPoint, locus: Locus, values: Values) -> float:
        through, along = self.line(locus, node.spot, values)
        return ruler.sine(along, values[node] - through)

    def carry_out(self, move: Move, values: Values, guess: float = 0) -> complex:
        spot = move.node.spot
        base = 0 if move.base is None else values[move.base]
        if move.rule == "meet":
            first, second = (self.line(locus, spot, values) for locus in move.loci)
            return ruler.crossing(*first, *second)
        if move.rule == "driver":
            return base + self.given(move.link, move.other, spot)
        if move.rule == "proportion" and move.base:
            x, y, w = self.poles[move.link, self.poles.frame].at
            return (
                base * ((self.spots[spot] * w - complex(x, y)) / (self.spots[move.base.spot] * w - complex(x, y))).real
            )
        if move.rule == "image" and move.base and move.second:
            a, b = self.spots[move.base.spot], self.spots[move.second.spot]
            return base + (values[move.second] - base) * (self.spots[spot] - a) / (b - a)
        if move.rule == "guess":
            through, along = self.line(move.loci[0], spot, values)
            return through + guess * self.reference * along
        if move.rule == "trial":
            one, two = self.trials(move, values)
            misses = [self.miss(move.closing or move.node, move.loci[0], tried) for tried in (one, two)]
            return one[move.node] + (two[move.node] - one[move.node]) * misses[0] / (misses[0] - misses[1])
        if move.rule in ("rest", "common") and move.other != move.link:
            return base + sum(vector for _, vector in self.rolling_parts(move.link, move.other or self.poles.frame))
        return base

    def trials(self, move: Move, values: Values) -> list[Values]:
        """All that follows from each of a trial's two guesses."""
        results: list[Values] = []
        for guess in move.guesses:
            tried = dict(values)
            for step in move.chain:
                tried[step.node] = self.carry_out(step, tried, guess)
            results.append(tried)
        return results
