"""Draws a free outline on a link, or a hole in it."""

from itertools import pairwise

from mechdraw.base.errors import Notice
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import LENGTH
from mechdraw.export.painting import Easel
from mechdraw.figure.parts.bodies import course, is_within_body
from mechdraw.gui.canvas.picking import REACH, Snap, SnapKind
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.tools.base import Keys, Tool
from mechdraw.gui.typed import Typed
from mechdraw.model.edits.adding import Hit
from mechdraw.model.elements.outlines import Outline, Stop
from mechdraw.model.elements.places import place_at
from mechdraw.model.mechanism import Mechanism


class OutlineTool(Tool):
    """It is started from a link's menu or page, and so has its link from the start."""

    name, title = "outline", translatable("Outline")
    tip = translatable("Click the first corner of an outline. One that lies inside the link's plate is a hole.")

    def __init__(self, canvas: Canvas, link: str) -> None:
        super().__init__(canvas)
        self.link = link
        self.stops: list[tuple[Hit, bool]] = []  # each with whether it is on an arc
        self._bends = False  # whether Shift is down

    @property
    def anchor(self) -> complex | None:
        return self.stops[-1][0].at if self.stops else None

    def hint(self) -> str:
        if not self.stops:
            return tr(self.tip)
        return tr("Click the next corner, or Shift+click a place on an arc. Enter closes it; a typed radius rounds it.")

    def locate(self, pixel: complex, keys: Keys) -> Snap:
        self._bends = bool(keys & Keys.ShiftModifier)
        if len(self.stops) > 2 and abs(self.canvas.view.pixel(self.stops[0][0].at) - pixel) < REACH:
            return Snap(self.stops[0][0], SnapKind.POINT, tr("close"))
        return super().locate(pixel, keys)

    async def click(self, hit: Hit, pixel: complex) -> None:
        if self.link not in self.document.mechanism.links:
            self.canvas.tell(
                Notice(tr("link {link} has gone; right-click another to draw its outline", link=self.link))
            )
        elif len(self.stops) > 2 and hit.at == self.stops[0][0].at:
            await self.finish()
        elif hit.at != self.anchor:
            may_bend = bool(self.stops) and not self.stops[-1][1]
            self.stops.append((hit, self._bends and may_bend))

    async def finish(self) -> bool:
        if not self.stops:
            return False
        if len(self.stops) < 3:
            self.canvas.tell(Notice(tr("click a third corner, or type a radius")))
        else:
            await self._close("")
        return True

    @property
    def holds_work(self) -> bool:
        return len(self.stops) > 1

    def cancel(self) -> bool:
        was_under_way, self.stops = bool(self.stops), []
        return was_under_way

    @property
    def takes_values(self) -> bool:
        return bool(self.stops)

    async def value(self, text: str, final: bool) -> bool:
        return await self._close(text)

    async def _close(self, radius: str) -> bool:
        pose, link = self.pose, self.link
        own = pose.mechanism.links[link]
        path = tuple(
            Stop(
                hit.point if hit.point and hit.point in own else place_at(pose.mechanism, link, hit.at, pose.points),
                bends,
            )
            for hit, bends in self.stops
        )
        places = course([(hit.at, bends) for hit, bends in self.stops])

        def edit(m: Mechanism) -> Mechanism:
            size = Typed(m, radius or "0", LENGTH)
            outline = Outline(link, path, size.quantity, hole=is_within_body(pose, link, places, size.si))
            return size.define(m).changed(outlines=(*m.outlines, outline))

        return await self.document.apply(tr("Draw outline"), edit)

    def paint(self, easel: Easel) -> None:
        stops = [(hit.at, bends) for hit, bends in self.stops]
        if stops and self.snap is not None:
            stops.append((self.snap.hit.at, self._bends and not stops[-1][1]))
        places = course(stops)
        for a, b in pairwise(places):
            self.paint_line(easel, a, b, 2)
        if len(places) > 2:
            self.paint_line(easel, places[-1], places[0], 1, dashed=True)
        super().paint(easel)
