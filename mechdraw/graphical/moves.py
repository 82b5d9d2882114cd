"""The moves by which one velocity is constructed from others, and how each is carried out.

Every move fixes the tip of one arrow, most often as the meet of two lines. The same moves, drawn turned
by a right angle or not, make the rotated velocities and the decomposition triangles.
"""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from mechdraw.geometry.pairs.protocol import PoleLine
from mechdraw.graphical.construction_points import LinkPoint
from mechdraw.model.elements.fields import Pair


class LocusKind(Enum):
    POLE = auto()
    SEGMENT = auto()
    RELATIVE = auto()
    POLE_LINE = auto()


class MoveRule(StrEnum):
    MEET = auto()
    DRIVER = auto()
    TRANSLATE = auto()
    COMMON = auto()
    FIXED = auto()
    REST = auto()
    PROPORTION = auto()
    IMAGE = auto()
    GUESS = auto()
    TRIAL = auto()


class Locus(NamedTuple):
    """A line on which the tip of a velocity must lie.

    pole: the velocity is square to the ray from the link's pole.
    segment: it differs from that of `base`, on the same link, by a vector square to the segment.
    relative: it differs from that of `base`, on link `other`, by a vector square to the ray from their pole.
    tie: it has the same projection on a strand or a contact's normal as that of `base`, on link `other`.
    """

    kind: LocusKind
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

    rule: MoveRule
    target: LinkPoint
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
        inner = {move.target for move in self.chain}
        bases = [self.base, self.second, *(locus.base for locus in self.loci)]
        bases += [source for move in self.chain for source in move.sources]
        return [base for base in bases if base is not None and base not in inner]

    def poles(self, frame: str) -> list[Pair]:
        pairs = [pair for move in self.chain for pair in move.poles(frame)]
        pairs += [(locus.link, frame) for locus in self.loci if locus.kind == LocusKind.POLE]
        pairs += [(locus.other, locus.link) for locus in self.loci if locus.kind == LocusKind.RELATIVE]
        if self.rule in (MoveRule.TRANSLATE, MoveRule.REST, MoveRule.PROPORTION):
            pairs.append((self.link, frame))
        elif self.rule in (MoveRule.DRIVER, MoveRule.COMMON) and self.other != self.link:
            pairs.append((self.link, self.other))
        return pairs
