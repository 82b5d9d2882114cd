"""Draws the velocity polygon and the acceleration polygon, each from its own origin beside the mechanism."""

from mechdraw.figure.overlays.velocities import RELATIVE, Drawing
from mechdraw.figure.paper.shapes import Style, Tag
from mechdraw.figure.paper.sheet import DASHED, Sheet, unit
from mechdraw.figure.parts.outlines import outline
from mechdraw.graphical.construction import Construction, Step, StepRule
from mechdraw.graphical.construction_points import LinkPoint
from mechdraw.graphical.methods import Method
from mechdraw.graphical.moves import Locus, Move, MoveRule
from mechdraw.wording.notation import Text, between

_SMALL = 3.5
_NAMED_FROM = 2.0  # mm: a shorter side has no room for its name


def polygon_corners(construction: Construction) -> list[complex]:
    """Every corner of a polygon, in SI from its origin."""
    diagram, corners = construction.diagram, [0j, *construction.values.values()]
    for move in construction.moves:
        corners += [
            diagram.line(locus, move.target.point, construction.values)[0] for locus in move.loci if not move.chain
        ]
        corners += [tried[step.target] for tried in diagram.trials(move, construction.values) for step in move.chain]
    return [corner * diagram.pose.size for corner in corners]


class Polygon(Drawing):
    def __init__(self, sheet: Sheet, construction: Construction) -> None:
        super().__init__(sheet, construction)
        self.origin = sheet.at(sheet.scales.origins.get(construction.method, construction.diagram.pose.centre))
        self.colour = "acceleration" if construction.method == Method.ACCELERATION else "velocity"
        self.tips: list[tuple[complex, list[Text], str]] = []  # images that coincide share a label
        self.placed = {
            LinkPoint(self.symbols.frame, point) for point in self.symbols.mechanism.links[self.symbols.frame]
        }

    def foot(self, node: LinkPoint) -> complex:
        return self.origin

    def begin(self, tag: Tag) -> None:
        self.sheet.circle(self.origin, 0.8, Style(self.colour, 0.3, "paper"), tag._replace(layer="points", group=""))
        self.name(self.origin, self.symbols.origin, tag)

    def name(self, place: complex, symbol: Text, tag: Tag) -> None:
        entry = next((entry for entry in self.tips if abs(entry[0] - place) < 1e-6), None)
        if entry is None:
            self.tips.append(entry := (place, [], f"{tag.group}-tip"))
        entry[1].append(symbol)
        away = unit(place - self.origin) if place != self.origin else 0
        self.sheet.label(entry[2], between(", ", entry[1][:4]), [place], tag, self.colour, gap=1.2, side=away, rank=0)

    def step(self, step: Step, move: Move, tag: Tag) -> None:
        tip = self.tip(move.target)
        if step.rule == StepRule.READ:
            self.sheet.arrow(self.origin, tip, Style(self.colour, 0.55), tag, 3.8)
            middle = [self.origin + (tip - self.origin) * share for share in (0.55, 0.7, 0.4)]
            if abs(tip - self.origin) > _NAMED_FROM:
                self.sheet.label(f"{tag.group}-result", self.symbols.result(), middle, tag, self.colour, rank=1)
            return
        self.mark_spot(move, tag)
        if move.rule == MoveRule.TRIAL:
            self.trial(move, tag)
        elif move.rule == MoveRule.DRIVER:
            parts = self.symbols.given(move.link, move.other, move.target.point)
            if move.base or len(parts) > 1:
                self.chain(self.tip(move.base) if move.base else self.origin, parts, tag, "given")
        elif move.rule in (MoveRule.COMMON, MoveRule.REST):
            self.chain(self.tip(move.base) if move.base else self.origin, self.symbols.rolling(move), tag, "rolling")
        for number, locus in enumerate(move.loci if move.closing in (None, move.target) else ()):
            self.side(locus, move.target, tag, f"side-{number + 1}")
        if move.base and move.second:
            for corner in (move.base, move.second):
                self.sheet.line(self.tip(corner), tip, Style(self.colour, dash=DASHED), self.thin(tag))
        self.sheet.arrow(self.origin, tip, Style(self.colour, 0.3), tag, 2.8)
        self.name(tip, self.symbols.tip(move.target), tag)
        self.placed.add(move.target)
        self.images(move.target, tag)

    def chain(
        self, start: complex, parts: list[tuple[Text, complex]], tag: Tag, key: str, backwards: bool = False
    ) -> complex:
        """Arrows end to end, each pointing `backwards` if it is subtracted. Returns where they end."""
        for number, (symbol, vector) in enumerate(parts):
            end = start + self.offset(vector)
            tail, tip = (end, start) if backwards else (start, end)
            self.sheet.arrow(tail, tip, RELATIVE._replace(width=0.3), tag, 2.6)
            if abs(end - start) > _NAMED_FROM:
                anchors = [start + (end - start) * share for share in (0.5, 0.7, 0.3)]
                self.sheet.label(f"{tag.group}-{key}-{number}", symbol, anchors, tag, "relative", gap=0.6, size=_SMALL)
            start = end
        return start

    def side(self, locus: Locus, node: LinkPoint, tag: Tag, key: str) -> None:
        parts = self.symbols.known_parts(locus, node.point)
        through = self.diagram.line(locus, node.point, self.construction.values)[0]
        if locus.relay:
            ends = (self.sheet.at(self.construction.place(spot)) for spot in (locus.relay.point, node.point))
            self.sheet.line_over(list(ends), Style("faint", dash=DASHED), self.thin(tag))
        if locus.base or parts or locus.relay:
            free = self.symbols.free_part(locus, node), self.construction.values[node] - through
            base = self.origin + self.offset(through - sum(vector for _, vector in parts))
            self.chain(base, [*parts, free], tag, key, self.symbols.is_backwards(locus))
        start, tip = self.origin + self.offset(through), self.tip(node)
        self.sheet.line_over([start, tip], Style("faint"), self.thin(tag))
        if parts and not locus.driven and min(abs(last := self.offset(parts[-1][1])), abs(tip - start)) > 4:
            self.sheet.right_angle(start, -last, tip - start, "faint", self.thin(tag))

    def images(self, node: LinkPoint, tag: Tag) -> None:
        """A plate's image is filled once its last corner is known."""
        m = self.symbols.mechanism
        for link in m.carriers.get(node.point, ()):
            nodes = [LinkPoint(m.carriers[point][0], point) for point in m.links[link]]
            if node in nodes and self.placed.issuperset(nodes):
                corners = outline([self.tip(corner) for corner in nodes])
                if len(corners) > 2:
                    where = tag._replace(layer="images", group=f"{self.construction.method}-image-{link}")
                    self.sheet.path(corners, Style(None, fill="plate"), where, closed=True)
