"""Tools that draw from point to point: links, plates, lines and fixed pivots."""

import cmath
import math
from itertools import pairwise

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.units import ANGLE, LENGTH, Kind, figures
from mechdraw.export.painting import Easel
from mechdraw.figure.paper.sheet import foot, unit
from mechdraw.graphical import ruler
from mechdraw.gui.canvas.entry import take_focus
from mechdraw.gui.canvas.picking import REACH, Snap, SnapKind, edges, edges_at, plates_at
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.document import Edit
from mechdraw.gui.tools.base import Keys, Tool
from mechdraw.gui.typed import Typed
from mechdraw.model.edits import adding
from mechdraw.model.edits.adding import Hit
from mechdraw.model.elements.dimensions import Dimension
from mechdraw.model.mechanism import Mechanism
from mechdraw.model.names import new_point_name

Fixed = dict[Kind, Typed]  # the typed length and angle of one stroke
_TYPING = "or type a length or an angle (Tab holds it, Enter places the point)"


def dimensioned(m: Mechanism, start: str, end: str, fixed: Fixed) -> Mechanism:
    for kind, value in fixed.items():
        dimension = Dimension("angle" if kind is ANGLE else "length", (start, end), value=value.quantity)
        m = adding.with_dimension(value.define(m), dimension)
    return m


class Stroke(Tool):
    """Draws from the last point to the cursor. A typed length or angle fixes the stroke, and stays as a dimension."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.hits: list[Hit] = []
        self.fixed: Fixed = {}
        self._pressed: complex | None = None
        self._editing = False

    @property
    def anchor(self) -> complex | None:
        return self.hits[-1].at if self.hits else None

    @property
    def takes_values(self) -> bool:
        return bool(self.hits)

    def locate(self, pixel: complex, keys: Keys) -> Snap:
        snapped, start = super().locate(pixel, keys), self.anchor
        if start is None or not self.fixed or (snapped.kind is SnapKind.POINT and snapped.hit.at != start):
            return snapped
        run = snapped.hit.at - start
        way = cmath.rect(1, self.fixed[ANGLE].si) if ANGLE in self.fixed else unit(run)
        length = self.fixed[LENGTH].si if LENGTH in self.fixed else max(abs(run), 40 / self.canvas.view.zoom)
        return Snap(Hit(start + length * way), SnapKind.NOTHING)

    @property
    def holds_values(self) -> bool:
        return bool(self.fixed)

    async def commit_values(self) -> bool:
        is_done = await self.finish()
        self.fixed = {}
        return is_done

    async def before_press(self) -> bool:
        # A value that is still in the box counts, as if Tab had ended it.
        entry = self.canvas.entry
        if not entry.is_open or await entry.submit(final=False):
            return True
        take_focus(entry)
        return False

    async def press(self, pixel: complex, keys: Keys) -> None:
        self._pressed = None if self.hits else pixel
        await super().press(pixel, keys)

    async def release(self, pixel: complex, keys: Keys) -> None:
        """A drag draws one stroke too."""
        pressed, self._pressed = self._pressed, None
        if pressed is not None and self.hits and abs(pixel - pressed) > 20:
            await self.click(self.locate(pixel, keys).hit, pixel)

    async def click(self, hit: Hit, pixel: complex) -> None:
        if not self.hits:
            await self.begin(hit)
        elif abs(hit.at - self.hits[-1].at) * self.canvas.view.zoom > 3 or self.fixed:
            await self.extend(hit)

    async def begin(self, hit: Hit) -> None:
        self.hits = [hit]

    async def extend(self, hit: Hit) -> bool:
        raise NotImplementedError

    async def value(self, text: str, final: bool) -> bool:
        m = self.document.mechanism
        for earlier in self.fixed.values():
            m = earlier.define(m)
        value = Typed(m, text)
        if value.kind is LENGTH and value.si <= 0:
            raise MechanismError("a length must be greater than zero")
        held, self.fixed = self.fixed, self.fixed | {value.kind: value}
        self.snap = self.locate(self.canvas.cursor_at, Keys.NoModifier)
        if final and not await self.finish():
            self.fixed = held  # the refused value is still in the box
            return False
        return True

    async def finish(self) -> bool:
        if not self.fixed:
            return self.cancel()
        hit = self.locate(self.canvas.cursor_at, Keys.NoModifier).hit
        if done := await self.extend(hit):
            self.canvas.reveal(hit.at)
        return done

    async def apply(self, label: str, edit: Edit) -> bool:
        self._editing = True
        try:
            if done := await self.document.apply(label, edit):
                self.fixed = {}
            return done
        finally:
            self._editing = False

    def on_change(self) -> None:
        if not self._editing:
            super().on_change()

    def cancel(self) -> bool:
        busy, self.hits, self.fixed = bool(self.hits), [], {}
        self.canvas.entry.dismiss()
        return busy

    def at_point(self, name: str) -> Hit:
        return Hit(self.pose.points[name], name)

    def paint(self, easel: Easel) -> None:
        if self.snap is None or not self.hits or abs(self.snap.hit.at - self.hits[-1].at) * self.canvas.view.zoom < 1:
            super().paint(easel)
            return
        places = [*(hit.at for hit in self.hits), self.snap.hit.at]
        for a, b in pairwise(places + places[: len(places) > 2]):
            self.paint_line(easel, a, b, *((2.5, False) if self.name in ("link", "plate") else (1.2, True)))
        run, notation = places[-1] - places[-2], self.document.scene.notation
        degrees = f"{figures(round(math.degrees(cmath.phase(run)), 1))}°"
        parts = ((notation.length(abs(run), 4), LENGTH), (degrees, ANGLE))
        self.paint_snap(
            easel, self.snap, "   ".join(f"[{words}]" if kind in self.fixed else words for words, kind in parts)
        )


class LinkTool(Stroke):
    name, title, key = "link", "Link", "L"
    tip = "Click where a link starts. On a point it makes a pin; on a link it attaches there."

    def hint(self) -> str:
        return f"Click where the link ends, {_TYPING}. Esc ends the chain." if self.hits else self.tip

    async def extend(self, hit: Hit) -> bool:
        names: list[str] = []

        def edit(m: Mechanism) -> Mechanism:
            m, names[:] = adding.add_link(m, [self.hits[-1], hit])
            return dimensioned(m, names[0], names[1], self.fixed)

        if done := await self.apply("Draw link", edit):
            # A chain goes on from a new point, and ends where it meets something.
            self.hits = [] if hit.point or hit.link else [self.at_point(names[1])]
        return done


class PlateTool(Stroke):
    name, title, key = "plate", "Plate", "P"
    tip = "Click the first corner of a plate: a link with three or more points."

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.sides: list[Fixed] = []

    def hint(self) -> str:
        closing = " Enter, or a click on the first corner, closes the plate." * (len(self.hits) > 2)
        return f"Click the next corner, {_TYPING}.{closing}" if self.hits else self.tip

    @property
    def holds_values(self) -> bool:
        return bool(self.hits) and any([*self.sides, self.fixed])

    async def commit_values(self) -> bool:
        if self.fixed:
            await self.finish()
        is_done = not self.hits or await self.close(self.sides)
        self.cancel()
        return is_done

    async def begin(self, hit: Hit) -> None:
        self.hits, self.sides = [hit], []

    async def extend(self, hit: Hit) -> bool:
        if abs(hit.at - self.hits[0].at) * self.canvas.view.zoom < 9 and len(self.hits) > 1:
            return await self.close([*self.sides, self.fixed])
        self.hits.append(hit)
        self.sides.append(self.fixed)
        self.fixed = {}
        return True

    def locate(self, pixel: complex, keys: Keys) -> Snap:
        if len(self.hits) > 2 and abs(self.canvas.view.pixel(self.hits[0].at) - pixel) < 9:
            return Snap(self.hits[0], SnapKind.POINT, "close")
        return super().locate(pixel, keys)

    async def finish(self) -> bool:
        if len(self.hits) < 2 or self.fixed:
            return await super().finish()
        await self.close(self.sides)
        return True

    async def close(self, sides: list[Fixed]) -> bool:
        def edit(m: Mechanism) -> Mechanism:
            m, names = adding.add_link(m, self.hits)
            for (start, end), fixed in zip(pairwise(names + names[:1]), sides, strict=False):
                m = dimensioned(m, start, end, fixed)
            return m

        if done := await self.apply("Draw plate", edit):
            self.cancel()
        return done


class LineTool(Stroke):
    name, title, key = "line", "Guide line", "G"
    tip = "Click where a fixed line starts. Sliders run on it, and dimensions measure from it."

    def hint(self) -> str:
        return f"Click where the line ends, {_TYPING}." if self.hits else self.tip

    async def extend(self, hit: Hit) -> bool:
        def edit(m: Mechanism) -> Mechanism:
            m = adding.add_line(m, self.hits[-1], hit)
            return dimensioned(m, *m.lines[-1].points, self.fixed)

        if done := await self.apply("Draw line", edit):
            self.cancel()
        return done


class PivotTool(Stroke):
    name, title, key = "pivot", "Fixed pivot", "F"
    tip = "Click a point to pin it to the frame, or click in the open for a new fixed pivot."

    def hint(self) -> str:
        return f"Click the next fixed pivot, {_TYPING}." if self.hits else self.tip

    async def begin(self, hit: Hit) -> None:
        await self.extend(hit)

    async def release(self, pixel: complex, keys: Keys) -> None:
        pass

    async def extend(self, hit: Hit) -> bool:
        name = hit.point or new_point_name(self.document.mechanism.points)

        def edit(m: Mechanism) -> Mechanism:
            m = adding.add_pivot(m, hit)
            return dimensioned(m, self.hits[-1].point or "", name, self.fixed) if self.fixed else m

        if done := await self.apply("Fix pivot", edit):
            self.hits = [self.at_point(name)]
        return done

    def cancel(self) -> bool:
        # The last pivot is only something to measure from, so Esc leaves the tool at once.
        super().cancel()
        return False


class PinTool(Tool):
    name, title, key = "pin", "Point or pin", "T"
    tip = "Click a link for a tracer point, or where links cross to pin them. With a link selected, click anywhere."

    async def start(self) -> None:
        await self.document.rest()

    def locate(self, pixel: complex, keys: Keys) -> Snap:
        """A selected link can be drawn out along any of its edges."""
        snapped, place = super().locate(pixel, keys), self.canvas.view.world(pixel)
        for link, edge, a, b in edges(self.pose) if snapped.kind in (SnapKind.GRID, SnapKind.NOTHING) else ():
            on = foot(place, a, unit(b - a))
            near = abs(on - place) * self.canvas.view.zoom < REACH and not keys & Keys.AltModifier
            if near and Part("links", link) in self.document.selection:
                return Snap(Hit(on, None, link, edge), SnapKind.EDGE, f"in line with link {link}")
        return snapped

    async def click(self, hit: Hit, pixel: complex) -> None:
        pose, view = self.pose, self.canvas.view
        near = edges_at(pose, view, hit.at if hit.point else view.world(pixel))
        links = list(dict.fromkeys([*(s.link for s in near if s.link), *plates_at(pose, hit.at)]))
        chosen = [str(part.key) for part in self.document.selection if part.table == "links"]
        if not (links or chosen):
            self.canvas.tell(MechanismError("a point needs a link: click on one, or select one first"))
            return
        crossing = next((s for s in near if s.link != hit.link), None) if hit.edge and not chosen else None
        if hit.edge and crossing and crossing.edge:
            ways = [unit(pose.points[b] - pose.points[a]) for a, b in (hit.edge, crossing.edge)]
            if abs(ruler.sine(*ways)) > 0.1:
                hit = hit._replace(at=ruler.crossing(hit.at, ways[0], crossing.at, ways[1]))
        if chosen and hit.link not in chosen:
            hit = Hit(hit.at, hit.point)

        def edit(m: Mechanism) -> Mechanism:
            name = hit.point or new_point_name(m.points)
            m = adding.add_point(m, hit, chosen or links)
            for other in [] if chosen else near:
                if other.edge and name not in other.edge and (hit.point or other is crossing):
                    m = adding.with_dimension(m, Dimension("on-line", (name,), other.edge))
            return m

        await self.document.apply("Add point", edit)
