"""The names of a construction's arrows, shared by its figure and its sentences."""

from mechdraw.geometry.pairs.joints import Pin
from mechdraw.geometry.pairs.protocol import Along
from mechdraw.graphical.construction import Construction
from mechdraw.graphical.construction_points import LinkPoint
from mechdraw.graphical.methods import Method
from mechdraw.graphical.moves import Locus, LocusKind, Move
from mechdraw.graphical.search import ASSUR
from mechdraw.wording.notation import Notation, Run, Text, name, text

_MARKS = {"normal": "n", "tangential": "t", "coriolis": "c", "relative": "", "rolling": "p"}


class Symbols:
    def __init__(self, notation: Notation, construction: Construction) -> None:
        self.notation, self.construction = notation, construction
        self.poles = construction.diagram.poles
        self.frame, self.mechanism = self.poles.frame, self.poles.pose.mechanism
        self.rotated = construction.method == Method.ROTATED
        self.letter, self.unit = ("a", "m/s²") if construction.method == Method.ACCELERATION else ("v", "m/s")
        self.origin = notation.of_points("O", self.letter)

    def point_name(self, spot: str) -> str:
        return self.construction.auxiliary.get(spot, spot)

    def size(self, value: complex, digits: int = 6) -> str:
        return f"{self.notation.number(self.construction.length(value), digits)} {self.unit}"

    def relative(self, link: str, other: str, spot: str, rotated: bool = False) -> Text:
        return self.notation.vector(self.letter, link, other, self.point_name(spot), "′" * rotated)

    def known(self, node: LinkPoint, link: str) -> Text:
        """A node's arrow, as that of one link there. A polygon names a link's own point by the point alone."""
        if self.construction.is_polygon and (node.point in self.mechanism.links[link] or node.point.startswith(ASSUR)):
            return self.notation.of_points(self.letter, self.point_name(node.point))
        return self.relative(link, self.frame, node.point, self.rotated)

    def absolute(self, move: Move, rotated: bool = False) -> Text:
        if self.construction.is_polygon:
            return self.known(move.target, move.link)
        return self.relative(move.link, self.frame, move.target.point, rotated)

    def about(self, spot: str, base: str, mark: str = "") -> Text:
        return self.notation.of_points(self.letter, self.point_name(spot), self.point_name(base), mark=mark)

    def tip(self, node: LinkPoint) -> Text:
        """A point's image in a polygon: its name in lower case, with the link if it is not the point's own."""
        letter = name(self.point_name(node.point).lower())
        is_foreign = node.point in self.mechanism.points and node.point not in self.mechanism.links[node.link]
        rolls = any(contact.point == node.point for contact in self.poles.pose.contacts if contact.rolls)
        return text(letter, (Run(node.link, False, True),)) if is_foreign or rolls else letter

    def result(self) -> Text:
        """v₆₁ for a point of a slider on the frame, and v_E for any other."""
        point = self.construction.point
        for link in self.mechanism.carriers[point]:
            if link != self.frame and self.mechanism.slide_between((link, self.frame)):
                return self.notation.vector(self.letter, link, self.frame)
        return self.notation.of_points(self.letter, point)

    def centre(self, locus: Locus) -> str | None:
        """The named point about which a locus's unknown part turns: a segment's other end, or a polygon's pin."""
        if locus.kind in (LocusKind.SEGMENT, LocusKind.POLE_LINE) and locus.base:
            return None if locus.pole_line and locus.pole_line.kind == Along.EDGE_NORMAL else locus.base.point
        pins = (j for j in self.poles.pose.joints if j.pole()[1] and self.construction.is_polygon)
        return next((pin.point for pin in pins if set(pin.links) == {locus.link, locus.other or self.frame}), None)

    def _whose(self, spot: str, link: str) -> str:
        """B4 is link 4's point that lies under another link's B."""
        is_foreign = spot in self.mechanism.points and spot not in self.mechanism.links[link]
        return self.point_name(spot) + link * is_foreign

    def _part(self, locus: Locus, spot: str, mark: str) -> Text:
        if locus.kind != LocusKind.RELATIVE and (centre := self.centre(locus)):
            ends = (spot, locus.link), (centre, locus.other or locus.link)
            return self.notation.of_points(self.letter, *(self._whose(*end) for end in ends), mark=mark)
        links = locus.link, locus.other or self.frame
        first, second = links[::-1] if self.is_backwards(locus) else links
        return self.notation.vector(self.letter, first, second, self.point_name(spot), mark)

    def is_backwards(self, locus: Locus) -> bool:
        """Whether a polygon goes from a block or a pin to its guide.

        Sliding is named as the block's against the guide, whose ω is the one in the Coriolis part. So on this way
        the parts are subtracted.
        """
        if not self.construction.is_polygon or locus.base is None or locus.relay or locus.driven:
            return False
        if locus.pole_line is not None:
            return locus.pole_line.kind == Along.EDGE_NORMAL and locus.link == locus.pole_line.links[1]
        slides = (slide.links for slide in self.poles.pose.slides)
        # A swivel block is the guide of the rod that runs through it.
        return (
            locus.kind == LocusKind.RELATIVE and locus.base.link != self.frame and (locus.other, locus.link) in slides
        )

    def given(self, link: str, other: str, spot: str) -> list[tuple[Text, complex]]:
        """A driver's parts of an arrow. Those that are zero are left out, unless all are."""
        parts = self.construction.diagram.given_parts(link, other, spot)
        parts = [part for part in parts if self.construction.length(part[1])] or parts[:1]
        joint = self.construction.diagram.drive(link, other)[0]
        if self.letter == "a" and other == self.frame and isinstance(joint, Pin):
            return [(self.about(spot, joint.point, _MARKS[kind]), vector) for kind, vector in parts]
        return [
            (self.notation.vector(self.letter, link, other, self.point_name(spot), _MARKS[kind]), v)
            for kind, v in parts
        ]

    def rolling(self, move: Move) -> list[tuple[Text, complex]]:
        """What a move adds at a pole that is a rolling contact."""
        other = move.other or self.frame
        symbol = self.notation.vector(
            self.letter, move.link, other, self.point_name(move.target.point), _MARKS["rolling"]
        )
        return [(symbol, vector) for _, vector in self.construction.diagram.rolling_parts(move.link, other)]

    def known_parts(self, locus: Locus, spot: str) -> list[tuple[Text, complex]]:
        """The vectors that lead from a locus's base to the start of its line."""
        if relay := locus.relay:
            further = self.construction.diagram.relay_parts(relay, spot)
            further_parts = [(self.about(spot, relay.point, _MARKS[kind]), vector) for kind, vector in further]
            return self.known_parts(locus._replace(relay=None), relay.point) + further_parts
        parts = [
            (self._part(locus, spot, _MARKS[kind]), v) for kind, v in self.construction.diagram.known_parts(locus, spot)
        ]
        return parts + (self.given(locus.driven, locus.link, spot) if locus.driven else [])

    def free_part(self, locus: Locus, node: LinkPoint) -> Text:
        """The vector along a locus's line, whose length is what the step finds."""
        if relay := locus.relay:
            further = self.about(node.point, relay.point, "t" * (self.letter == "a"))
            return text(self.free_part(locus._replace(relay=None), relay), " + ", further)
        if locus.kind == LocusKind.POLE and not locus.driven and not self.known_parts(locus, node.point):
            return self.known(node, locus.link)
        return self._part(locus, node.point, "t" if self.letter == "a" and self.centre(locus) else "")
