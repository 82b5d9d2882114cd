"""Draws the constructions whose arrows stand on the mechanism: rotated velocities and triangles."""

import cmath
import math
from collections.abc import Mapping

from mechdraw.figure.overlays.poles import on_paper
from mechdraw.figure.paper.shapes import Style, Tag
from mechdraw.figure.paper.sheet import DASHED, Scaled, Sheet, unit
from mechdraw.geometry.pairs.protocol import Along
from mechdraw.geometry.pose import Pose
from mechdraw.graphical.construction import Construction, Step, StepRule
from mechdraw.graphical.construction_points import LinkPoint
from mechdraw.graphical.diagram import Values
from mechdraw.graphical.moves import Locus, LocusKind, Move, MoveRule
from mechdraw.wording.notation import Text, between, name, text
from mechdraw.wording.symbols import Symbols

TRUE = Style("velocity", 0.42)
ROTATED = Style("rotated", 0.42)
RELATIVE = Style("relative", 0.35)


def draw_velocities(sheet: Sheet, pose: Pose, velocities: Mapping[str, complex]) -> None:
    """The analytic velocity of each point that no construction has drawn."""
    for point, velocity in velocities.items():
        link = pose.mechanism.carriers.get(point, ("",))[0]
        if abs(velocity) * sheet.pace() > 0.05 and sheet.once(("true", LinkPoint(link, point))):
            tail, tag = (
                sheet.at(pose.marks[point] if not link else pose.points[point]),
                Tag("velocities", f"velocity-{point}"),
            )
            tip = tail + velocity * sheet.pace()
            sheet.arrow(tail, tip, TRUE, tag)
            sheet.label_along(tag.group, sheet.notation.of_points("v", point), tail, tip, tag, "velocity")
            _name_mark(sheet, pose, point)


def _name_mark(sheet: Sheet, pose: Pose, spot: str) -> None:
    """A place of contact is named once something is said about it."""
    if spot in pose.marks and sheet.once(("mark", spot)):
        sheet.label(f"point-{spot}", name(spot), [sheet.at(pose.marks[spot])], Tag("points"), gap=1.5, rank=0)


class Drawing:
    """What the methods share. `turn` is the rotation with which their arrows are drawn."""

    turn: complex = 1
    colour = "velocity"

    def __init__(self, sheet: Sheet, construction: Construction) -> None:
        self.sheet, self.construction, self.diagram = sheet, construction, construction.diagram
        self.symbols = Symbols(sheet.notation, construction)

    def draw(self, first_step: int) -> None:
        for number, step in enumerate(self.construction.steps):
            tag = Tag("velocities", f"{self.construction.method}-{number + 1}", None, first_step + number)
            if step.rule == StepRule.ORIGIN:
                self.begin(tag)
            elif step.move is not None and step.rule != StepRule.SHARED:
                self.step(step, step.move, tag)

    def begin(self, tag: Tag) -> None:
        pass

    def step(self, step: Step, move: Move, tag: Tag) -> None:
        raise NotImplementedError

    def foot(self, node: LinkPoint) -> complex:
        return self.sheet.at(self.construction.place(node.point))

    def offset(self, value: complex) -> complex:
        return value * self.diagram.pose.size * self.sheet.pace(Scaled.by(self.construction.method)) * self.turn

    def tip(self, node: LinkPoint, values: Values | None = None) -> complex:
        return self.foot(node) + self.offset((values or self.construction.values)[node])

    def thin(self, tag: Tag) -> Tag:
        return tag._replace(layer="construction", group=f"{tag.group}-lines")

    def arrow(self, tail: complex, tip: complex, symbol: Text, style: Style, tag: Tag, key: str) -> None:
        colour = style.stroke or "ink"
        if style is ROTATED and abs(tip - tail) > 3:
            # It often lies along a link, whose heavy line would hide it.
            self.sheet.line(tail, tip - 2 * unit(tip - tail), Style("paper", 0.75), tag)
        self.sheet.arrow(tail, tip, style, tag, hollow=style is ROTATED)
        label = symbol if abs(tip - tail) > 1e-6 else text(symbol, " = 0")
        self.sheet.label_along(f"{tag.group}-{key}", label, tail, tip, tag, colour)

    def true_arrow(self, move: Move, symbol: Text, tag: Tag) -> None:
        if self.sheet.once(("true", move.target)):
            tail = self.foot(move.target)
            self.arrow(tail, tail + self.construction.arrow(move.target) * self.sheet.pace(), symbol, TRUE, tag, "true")

    def mark_spot(self, move: Move, tag: Tag) -> None:
        """An auxiliary point, tied to its link."""
        spot = move.target.point
        _name_mark(self.sheet, self.diagram.pose, spot)
        if spot in self.construction.auxiliary and self.sheet.once((spot, self.symbols.point_name(spot))):
            place = self.sheet.at(self.construction.place(spot))
            self.sheet.circle(place, 0.6, Style(None, fill="faint"), tag._replace(layer="points", group=""))
            self.sheet.label(
                f"{tag.group}-auxiliary", name(self.symbols.point_name(spot)), [place], tag, "faint", gap=1.3
            )

    def ray_end(self, locus: Locus, node: LinkPoint) -> complex | None:
        """The other end of the line to which a locus is square: a pole, or the segment's known point."""
        if locus.pole_line is not None and (locus.pole_line.kind == Along.EDGE_NORMAL or locus.pole_line.lengths):
            return None
        if locus.kind in (LocusKind.SEGMENT, LocusKind.POLE_LINE) and locus.base:
            return self.foot(locus.base)
        poles = self.diagram.poles
        return on_paper(self.sheet, poles, poles[locus.link, locus.other or poles.frame].at)

    def trial(self, move: Move, tag: Tag) -> None:
        """Both guesses, faintly, and the straight locus of their results."""
        tag, style = self.thin(tag), Style("faint", dash=DASHED)
        trials = self.diagram.trials(move, self.construction.values)
        for number, values in enumerate(trials, 1):
            for guessed in move.chain:
                self.mark_spot(guessed, tag)
                tip = self.tip(guessed.target, values)
                for locus in guessed.loci if guessed.rule != MoveRule.TRIAL else ():
                    start = self.foot(guessed.target) + self.offset(
                        self.diagram.line(locus, guessed.target.point, values)[0]
                    )
                    if locus.kind == LocusKind.SEGMENT and locus.base and self.turn.imag:
                        start = self.tip(locus.base, values)
                    self.sheet.line_over([start, tip], style, tag, 1)
                self.sheet.circle(tip, 0.55, Style("faint", fill="paper"), tag)
                if guessed.target in (move.chain[0].target, move.target):
                    key = f"{tag.group}-{number}-{guessed.rule}"
                    self.sheet.label(key, text(f"({number})"), [tip], tag, "faint", size=3.2, rank=4)
        tips = [self.tip(move.target, values) for values in (*trials, None)]
        self.sheet.line_over(tips, Style(self.colour), tag)


class Rotated(Drawing):
    colour = "rotated"

    def __init__(self, sheet: Sheet, construction: Construction) -> None:
        super().__init__(sheet, construction)
        self.turn = 1j * construction.diagram.pose.mechanism.figure.turn / 90
        self.parallels = 0

    def step(self, step: Step, move: Move, tag: Tag) -> None:
        tail, tip = self.foot(move.target), self.tip(move.target)
        self.mark_spot(move, tag)
        if step.rule == StepRule.READ:
            if self.sheet.once(("read", move.target)) and (move.rule != MoveRule.DRIVER or move.base):
                self.true_arrow(move, self.symbols.result(), tag)
                self.quarter(tail, tip, -1, tag)
            return
        if step.rule == StepRule.MOVE and move.rule == MoveRule.DRIVER and move.base is None:
            self.true_arrow(move, self.symbols.absolute(move), tag)
            return
        if step.rule == StepRule.TURN:
            self.quarter(tail, tip, 1, tag)
        elif move.rule == MoveRule.TRIAL:
            self.trial(move, tag)
        elif move.rule == MoveRule.DRIVER and move.base:
            symbol = self.symbols.relative(move.link, move.other, move.target.point, rotated=True)
            self.arrow(self.tip(move.base), tip, symbol, RELATIVE, tag, "given")
        elif move.rule == MoveRule.COMMON and move.target != self.construction.target:
            return  # the same arrow, which is drawn already
        for locus in move.loci if move.closing in (None, move.target) else ():
            self.locus(locus, move.target, tag)
        self.arrow(tail, tip, self.symbols.absolute(move, rotated=True), ROTATED, tag, "rotated")

    def quarter(self, corner: complex, rotated: complex, sense: int, tag: Tag) -> None:
        """The quarter turn between a true velocity and its rotated one, forwards or back."""
        if abs(rotated - corner) > 7:
            angle = cmath.phase(self.turn)
            start = cmath.phase(rotated - corner) - angle * (sense > 0)
            radius = min(0.5 * abs(rotated - corner), 7.5)
            self.sheet.curved_arrow(
                corner, radius, start, math.copysign(angle, angle * sense), Style("faint"), self.thin(tag)
            )

    def locus(self, locus: Locus, node: LinkPoint, tag: Tag) -> None:
        sheet, style, thin = self.sheet, Style("rotated"), self.thin(tag)
        tail, tip, end = self.foot(node), self.tip(node), self.ray_end(locus, node)
        start = tail + self.offset(self.diagram.line(locus, node.point, self.construction.values)[0])
        if locus.driven:
            given = self.offset(self.diagram.given(locus.driven, locus.link, node.point))
            symbol = self.symbols.relative(locus.driven, locus.link, node.point, rotated=True)
            self.arrow(tip - given, tip, symbol, RELATIVE, tag, f"given-{locus.driven}")
            start, tip = start - given, tip - given
        if locus.kind == LocusKind.POLE:
            sheet.line_over([tail, tip, *([] if end is None else [end])], style, thin)
        elif locus.kind in (LocusKind.SEGMENT, LocusKind.POLE_LINE) and locus.base and end is not None:
            known = self.tip(locus.base)
            sheet.line_over([known, tip], style, thin)
            mechanism, spots = self.diagram.pose.mechanism, {locus.base.point, node.point}
            if not spots <= set(mechanism.links[locus.link]) or len(mechanism.links[locus.link]) > 3:
                sheet.line(end, tail, Style("faint", dash=DASHED), thin)
            way = unit(tail - end) * (1 if ((tip - known) / unit(tail - end)).real >= 0 else -1)
            marks = tag._replace(group=f"{tag.group}-marks")
            sheet.parallel_mark(end, tail, 1 + self.parallels % 3, "rotated", marks)
            sheet.parallel_mark(known, known + way * abs(tip - known), 1 + self.parallels % 3, "rotated", marks)
            self.parallels += 1
        else:
            sheet.line_over([start, tip], style, thin)
            if end is not None:
                sheet.line(end, tail, Style("faint", dash=DASHED), thin)


class Triangles(Drawing):
    def step(self, step: Step, move: Move, tag: Tag) -> None:
        if step.rule == StepRule.READ:
            return
        if move.rule == MoveRule.COMMON and move.base and move.target != self.construction.target:
            return  # the same arrow, which is drawn already
        tail, tip = self.foot(move.target), self.tip(move.target)
        self.mark_spot(move, tag)
        if move.rule == MoveRule.TRIAL:
            self.trial(move, tag)
        elif move.rule == MoveRule.DRIVER and move.base:
            symbol = self.symbols.relative(move.link, move.other, move.target.point)
            self.arrow(self.tip(move.base), tip, symbol, RELATIVE, tag, "given")
        for number, locus in enumerate(move.loci if move.closing in (None, move.target) else ()):
            self.side(locus, move.target, tag, f"side-{number + 1}")
        if move.rule == MoveRule.PROPORTION and move.base:
            pole = self.ray_end(Locus(LocusKind.POLE, move.link), move.target)
            tips = [tip, self.tip(move.base), *([] if pole is None else [pole])]
            self.sheet.line_over(tips, Style("velocity"), self.thin(tag))
        last = move is self.construction.moves[-1] and move.rule != MoveRule.DRIVER
        if move.rule == MoveRule.TRANSLATE and move.base and abs(tip - tail) > 1e-6:
            marks = tag._replace(group=f"{tag.group}-marks")
            self.sheet.parallel_mark(self.foot(move.base), self.tip(move.base), 2, "velocity", marks)
            self.sheet.parallel_mark(tail, tip, 2, "velocity", marks)
        handed_on = [s.link for s in self.construction.steps if s.rule == StepRule.SHARED and s.move is move]
        names = [
            self.symbols.relative(k, self.diagram.poles.frame, move.target.point) for k in (move.link, *handed_on[:1])
        ]
        self.true_arrow(move, self.symbols.result() if last else between(" = ", names), tag)

    def side(self, locus: Locus, node: LinkPoint, tag: Tag, key: str) -> None:
        """One side of the triangle, and the ray to which it is square."""
        sheet, thin, symbols = self.sheet, self.thin(tag), self.symbols
        tail, tip, end = self.foot(node), self.tip(node), self.ray_end(locus, node)
        if locus.driven:
            given = self.offset(self.diagram.given(locus.driven, locus.link, node.point))
            self.arrow(
                tip - given,
                tip,
                symbols.relative(locus.driven, locus.link, node.point),
                RELATIVE,
                tag,
                f"{key}-given",
            )
            tip -= given
        if end is not None and sheet.once(("ray", node.point, end)):
            sheet.line(end, tail, Style("faint", dash=DASHED), thin)
        if locus.base is None:
            if locus.driven:
                symbol = symbols.relative(locus.link, self.diagram.poles.frame, node.point)
                self.arrow(tail, tip, symbol, TRUE, tag, key)
            if end is not None and abs(tip - tail) > 5:
                sheet.right_angle(tail, end - tail, tip - tail, "faint", thin)
            return
        bend = 1 if locus.pole_line is None else locus.ways[1] / locus.ways[0]
        known = tail + self.offset(self.construction.values[locus.base] * bend)
        if locus.base.point != node.point:
            if abs(known - tail) > 1e-6:
                symbol = symbols.relative(locus.other or locus.link, self.diagram.poles.frame, locus.base.point)
                self.arrow(tail, known, symbol, TRUE._replace(width=0.25, dash=DASHED), tag, f"{key}-copy")
            self.arrow(known, tip, symbols.about(node.point, locus.base.point), RELATIVE, tag, key)
        else:
            self.arrow(tip, known, symbols.relative(locus.other, locus.link, node.point), RELATIVE, tag, key)
