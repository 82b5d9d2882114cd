"""The tools that draw marks. Each mark is attached to the link that was clicked."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace

from mechdraw.base.errors import Notice, Part
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import LENGTH
from mechdraw.export.painting import Easel
from mechdraw.figure.paper.shapes import Label, Tag
from mechdraw.figure.paper.sheet import Sheet, unit
from mechdraw.figure.parts.marks import draw_mark
from mechdraw.geometry.marks import coordinates_on, x_axis
from mechdraw.geometry.pose import Pose
from mechdraw.gui.canvas.picking import plates_at
from mechdraw.gui.canvas.view import View
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.tools.base import Keys, Tool
from mechdraw.gui.tools.inline import ask_for_label
from mechdraw.gui.tools.stroke import Stroke
from mechdraw.model.edits.adding import Hit
from mechdraw.model.edits.marks import add_mark
from mechdraw.model.elements.marks import Arc, Arrow, AxesMark, CentreOfMass, CircleMark, FreeLine, Ground, Mark
from mechdraw.model.elements.places import Place, rounded
from mechdraw.model.mechanism import Mechanism

_PAST_A_POINT = 1.25  # how much longer an x axis is than the way to the point that it was drawn to
_TALLEST_AXIS = 0.5  # of the mechanism's size for the frame's y, and half of that for a link's


def draw_preview(sheet: Sheet, pose: Pose, mark: Mark) -> None:
    """A mark that is not in the document yet."""
    first = len(sheet.shapes)
    draw_mark(sheet, pose, mark.changed(label=""), Tag("marks", "preview"))
    for index, shape in enumerate(sheet.shapes[first:], first):
        if not isinstance(shape, Label):
            style = shape.style._replace(stroke="accent", fill=shape.style.fill and "accent")
            sheet.shapes[index] = replace(shape, style=style)


def round_length(m: Mechanism, view: View, metres: float) -> float:
    """In the document's units, and no finer than the screen shows."""
    return (
        rounded(metres / m.scope.metres, math.ceil(math.log10(view.zoom * m.scope.metres))) or metres / m.scope.metres
    )


def link_symbol(letter: str, link: str) -> str:
    if not link.isalnum():
        return f"${letter}$"
    return f"${letter}_{link}$" if len(link) == 1 else f"${letter}_{{{link}}}$"


def _links_at(pose: Pose, hit: Hit) -> Sequence[str]:
    if hit.point is not None:
        return pose.mechanism.carriers[hit.point]
    return [hit.link] if hit.link else plates_at(pose, hit.at)


def clicked_link(pose: Pose, hits: Sequence[Hit]) -> str | None:
    """One that all clicks on the mechanism share, or else that of the first. None is the frame."""
    clicked = [links for hit in hits if (links := _links_at(pose, hit))]
    if not clicked:
        return None
    shared = [link for link in clicked[0] if all(link in links for links in clicked)] or clicked[0]
    return None if pose.mechanism.frame in shared else shared[-1]


def place_of(pose: Pose, link: str | None, hit: Hit) -> Place:
    return hit.point or coordinates_on(pose, link, hit.at)


def _attached(pose: Pose, hits: Sequence[Hit]) -> tuple[str | None, list[Place]]:
    """A mark that only joins points needs no link."""
    link = None if all(hit.point for hit in hits) else clicked_link(pose, hits)
    return link, [place_of(pose, link, hit) for hit in hits]


class MarkTool(Stroke):
    """After so many `clicks` the mark is added, and selected so that it can be labelled."""

    clicks = 2

    def mark(self, hits: Sequence[Hit]) -> Mark:
        raise NotImplementedError

    @property
    def _has_just_drawn(self) -> bool:
        return not self.hits and [part.table for part in self.document.selection] == ["marks"]

    def hint(self) -> str:
        if self._has_just_drawn:
            return tr("To label it, type mathematics between dollar signs, or use Properties. Or draw the next.")
        return tr(self.tip)

    def wants(self, character: str, is_shortcut: bool) -> bool:
        return (self._has_just_drawn and not is_shortcut) or super().wants(character, is_shortcut)

    def type(self, text: str) -> None:
        if not self._has_just_drawn:
            super().type(text)
            return
        ask_for_label(self.canvas, self.document.selection[0], self.canvas.cursor_at, text)
        self.canvas.entry.end(False)
        self.canvas.entry.setModified(True)

    async def begin(self, hit: Hit) -> None:
        await self.extend(hit)

    async def extend(self, hit: Hit) -> bool:
        hits = [*self.hits, hit]
        if len(hits) < self.clicks:
            self.hits, self.fixed = hits, {}
            return True
        return await self.add(self.mark(hits))

    async def add(self, mark: Mark) -> bool:
        def edit(m: Mechanism) -> Mechanism:
            for value in self.fixed.values():
                m = value.define(m)
            return add_mark(m, mark)

        if done := await self.apply(tr("Add mark"), edit):
            self.cancel()
            self.document.select([Part("marks", len(self.document.mechanism.marks) - 1)])
        return done

    @property
    def previewed(self) -> Mark | None:
        if self.snap is None or not self.hits or len(self.hits) != self.clicks - 1:
            return None
        return self.mark([*self.hits, self.snap.hit]) if self.snap.hit.at != self.hits[0].at else None

    async def move(self, pixel: complex, keys: Keys) -> None:
        await super().move(pixel, keys)
        if self.hits:
            self.canvas.redraw()

    def cancel(self) -> bool:
        if busy := super().cancel():
            self.canvas.redraw()
        return busy

    def draw(self, sheet: Sheet) -> None:
        if mark := self.previewed:
            draw_preview(sheet, self.pose, mark)


class FreeLineTool(MarkTool):
    name, title, key = "free-line", translatable("Free line"), "Q"
    tip = translatable("Click the two ends of a line. It moves with the link that you click.")

    def mark(self, hits: Sequence[Hit]) -> Mark:
        link, (start, end) = _attached(self.pose, hits)
        return FreeLine(link=link, start=start, end=end)


class ArrowTool(MarkTool):
    name, title = "arrow", translatable("Arrow")
    tip = translatable("Click an arrow's tail, and then its head. It moves with the link that you click.")

    def mark(self, hits: Sequence[Hit]) -> Mark:
        link, (start, end) = _attached(self.pose, hits)
        return Arrow(link=link, start=start, end=end)


class GroundTool(MarkTool):
    name, title = "ground", translatable("Hatched ground")
    tip = translatable("Click the two ends of the ground. It is hatched on the side away from the mechanism.")

    def mark(self, hits: Sequence[Hit]) -> Mark:
        # The ground is fixed, whatever lies on it at the moment.
        pose, (a, b) = self.pose, hits
        side = ((pose.centre - a.at) / (b.at - a.at)).imag if pose.points else 0
        ends = (b, a) if (round(side, 6), (b.at - a.at).real) < (0, 0) else (a, b)
        fixed = pose.mechanism.links[pose.mechanism.frame]
        start, end = (place_of(pose, None, hit if hit.point in fixed else Hit(hit.at)) for hit in ends)
        return Ground(start=start, end=end)


class ArcTool(MarkTool):
    name, title = "arc", translatable("Arc")
    tip = translatable("Click an arc's centre and its start, go round the way that it runs, and click its end.")
    clicks = 3
    has_head = False

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._sweep = 0.0  # through which the cursor has gone

    @property
    def anchor(self) -> complex | None:
        return self.hits[0].at if self.hits else None

    async def click(self, hit: Hit, pixel: complex) -> None:
        if not self.hits or self.fixed or abs(hit.at - self.hits[0].at) * self.canvas.view.zoom > 3:
            await self.extend(hit)

    async def move(self, pixel: complex, keys: Keys) -> None:
        await super().move(pixel, keys)
        self._sweep = self._sweep_to(self.canvas.view.world(pixel)) if len(self.hits) == 2 else 0

    def _sweep_to(self, end: complex) -> float:
        centre, start = (hit.at for hit in self.hits)
        turn = cmath.phase(end - centre) - cmath.phase(start - centre)
        return math.fmod(self._sweep + math.remainder(turn - self._sweep, math.tau), 1.5 * math.tau)

    def mark(self, hits: Sequence[Hit]) -> Mark:
        pose, (centre, start, end) = self.pose, hits
        # Its end gives only a direction, so what lies under that click does not count.
        link = None if all(hit.point for hit in hits) else clicked_link(pose, hits[:2])
        if end.point is None:
            end = Hit(centre.at + abs(start.at - centre.at) * unit(end.at - centre.at))
        at, first, last = (place_of(pose, link, hit) for hit in (centre, start, end))
        sense = "cw" if self._sweep_to(end.at) < 0 else "ccw"
        return Arc(link=link, at=at, start=first, end=last, sense=sense, head=self.has_head)

    def paint(self, easel: Easel) -> None:
        if len(self.hits) < 2:
            super().paint(easel)
        else:
            Tool.paint(self, easel)


class CurvedArrowTool(ArcTool):
    name, title = "curved-arrow", translatable("Curved arrow")
    has_head = True


class CircleTool(MarkTool):
    name, title = "circle", translatable("Circle")
    tip = translatable(
        "Click a circle's centre, and then its rim, or type its radius. It is only drawn, and never rolls."
    )

    def hint(self) -> str:
        if self._has_just_drawn:
            return tr("To hide what is behind it, choose a Fill in Properties. Or draw the next.")
        return super().hint()

    def mark(self, hits: Sequence[Hit]) -> Mark:
        # What lies under its rim has no say in what it moves with.
        link, (at,) = _attached(self.pose, hits[:1])
        drawn = round_length(self.pose.mechanism, self.canvas.view, abs(hits[1].at - hits[0].at))
        circle = CircleMark(link=link, at=at, radius=self.fixed[LENGTH].quantity if LENGTH in self.fixed else drawn)
        earlier = [own for own in self.pose.mechanism.marks if isinstance(own, CircleMark)]
        return circle.changed(fill=earlier[-1].fill) if earlier else circle  # road wheels come in sets


class AxesTool(MarkTool):
    name, title, key = "axes", translatable("Axes"), "I"
    tip = translatable(
        "Click the origin, and then the end of the x axis. Axes that are drawn along a link turn with it."
    )

    def mark(self, hits: Sequence[Hit]) -> Mark:
        pose, view, (origin, end) = self.pose, self.canvas.view, hits
        # The frame's own axes may well end over a link that has nothing to do with them.
        link = clicked_link(pose, hits) if _links_at(pose, origin) else None
        run = end.at - origin.at
        length = abs(run) * (_PAST_A_POINT if end.point else 1)
        tallest = _TALLEST_AXIS * pose.size / (2 if link else 1)
        return AxesMark(
            link=link,
            at=place_of(pose, link, origin),
            angle=rounded(math.degrees(cmath.phase(run / x_axis(pose, link))), 6),
            length=round_length(pose.mechanism, view, length),
            height=round_length(pose.mechanism, view, tallest) if length > tallest else None,
        )


class CentreOfMassTool(MarkTool):
    name, title = "centre-of-mass", translatable("Centre of mass")
    tip = translatable("Click a link where its centre of mass is.")
    clicks = 1

    async def click(self, hit: Hit, pixel: complex) -> None:
        if _links_at(self.pose, hit):
            await self.extend(hit)
        else:
            self.canvas.tell(Notice(tr("a centre of mass needs a link: click a bar, a plate or a wheel")))

    def mark(self, hits: Sequence[Hit]) -> Mark:
        link, (at,) = _attached(self.pose, hits)
        return CentreOfMass(link=link, at=at, label=link_symbol("G", link) if link else "")
