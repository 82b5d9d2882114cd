"""The tool that marks an angle."""

import cmath

from mechdraw.base.errors import MechanismError, Notice
from mechdraw.base.translation import tr, translatable
from mechdraw.figure.parts.drivers import clear_of_drivers
from mechdraw.geometry.marks import coordinates_on
from mechdraw.gui.canvas.palette import ask_for_text
from mechdraw.gui.canvas.picking import edges_at
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.tools.base import Keys
from mechdraw.gui.tools.marks import MarkTool, link_symbol, round_length
from mechdraw.model.edits.adding import Hit
from mechdraw.model.elements.marks import Angle, Mark

_BOX_FROM_TOP = 50  # pixels
_LEAST_RADIUS = 36  # pixels


class AngleTool(MarkTool):
    """The mark waits for its label, and meanwhile a second link may take the place of the horizontal."""

    name, title, key = "angle", translatable("Angle mark"), "A"
    tip = translatable("Click a link near its pin, to mark its angle from the horizontal or from another link.")

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.waiting: Angle | None = None
        self._hovered: Angle | None = None

    def hint(self) -> str:
        if self.waiting is None:
            return tr(self.tip)
        return tr("Type its label, with = at the end to show its value. Or click the link from which it is counted.")

    @property
    def takes_values(self) -> bool:
        return self.waiting is not None

    @property
    def holds_values(self) -> bool:
        return self.waiting is not None

    @property
    def previewed(self) -> Mark | None:
        return self.waiting or self._hovered

    async def move(self, pixel: complex, keys: Keys) -> None:
        self.snap = None
        hovered = None if self.waiting else self._from_horizontal(self.canvas.view.world(pixel))
        if hovered != self._hovered:
            self._hovered = hovered
            self.canvas.redraw()

    def _edge_at(self, place: complex, datum: bool = False) -> Hit | None:
        return next(iter(edges_at(self.pose, self.canvas.view, place, datum)), None)

    def _radius(self, corner: str, place: complex) -> float:
        """Out to the place; or further, to clear a driver's arrow both on the screen and in print."""
        pose, view = self.pose, self.canvas.view
        clear = (clear_of_drivers(pose, corner, 1000 * ratio) for ratio in (view.paper_ratio, self.canvas.scales.ratio))
        radius = max(abs(place - pose.points[corner]), _LEAST_RADIUS / view.zoom, *clear)
        return round_length(pose.mechanism, view, radius)

    def _from_horizontal(self, place: complex) -> Angle | None:
        pose, m = self.pose, self.pose.mechanism
        if (hit := self._edge_at(place)) is None or hit.edge is None or hit.link is None:
            return self._of_wheel(place)
        # A link that turns about a fixed pivot is measured there, unless the click is well towards its other end.
        fixed = m.links[m.frame]
        at, end = sorted(hit.edge, key=lambda name: abs(pose.points[name] - hit.at) / (2 if name in fixed else 1))
        # Such a link may turn all the way round; another one usually swings about the horizontal.
        sense = "ccw" if at in fixed or (pose.points[end] - pose.points[at]).imag > 0 else "shorter"
        radius = self._radius(at, hit.at)
        return Angle(at=at, end=end, sense=sense, radius=radius, label=link_symbol(r"\theta", hit.link))

    def _of_wheel(self, place: complex) -> Angle | None:
        """Up to the spoke that runs through the place."""
        pose = self.pose
        discs = [disc for disc in pose.discs.values() if 0 < abs(place - disc.at) <= 1.05 * disc.radius]
        moving = [disc for disc in discs if disc.link != pose.mechanism.frame]
        if (disc := min(moving, key=lambda disc: disc.radius, default=None)) is None:
            return None
        end, radius = coordinates_on(pose, disc.link, place), self._radius(disc.centre, place)
        return Angle(link=disc.link, at=disc.centre, end=end, radius=radius, label=link_symbol(r"\theta", disc.link))

    def _from_link(self, mark: Angle, place: complex) -> Angle | None:
        """The same mark, counted from the link at the place. The two meet at a point."""
        points, hit = self.pose.points, self._edge_at(place, datum=True)
        if hit is None or hit.edge is None or len(shared := {mark.at, mark.end} & set(hit.edge)) != 1:
            return None
        at = str(shared.pop())
        start = next(name for name in hit.edge if name != at)
        end = mark.end if at == mark.at else mark.at
        radius = mark.radius if at == mark.at else self._radius(at, hit.at)
        # From the frame an angle goes all the way round, as it does from the horizontal.
        is_fixed = hit.link == self.pose.mechanism.frame and isinstance(end, str)
        turn = cmath.phase((points[str(end)] - points[at]) / (points[start] - points[at])) if is_fixed else 0
        sense = "shorter" if not is_fixed else "cw" if turn < 0 else "ccw"
        label = mark.label if is_fixed else r"$\gamma$"
        return mark.changed(at=at, start=start, end=end, radius=radius, sense=sense, label=label)

    async def before_press(self) -> bool:
        if self.canvas.entry.is_typed:
            await self.canvas.commit_typed()
        return True

    async def release(self, pixel: complex, keys: Keys) -> None:
        pass

    async def click(self, hit: Hit, pixel: complex) -> None:
        place = self.canvas.view.world(pixel)
        if self.waiting and self.waiting.start is None and (mark := self._from_link(self.waiting, place)):
            self._ask(mark, pixel)
            return
        was_waiting = self.waiting is not None
        if was_waiting and not await self.commit_values():
            return
        if mark := self._from_horizontal(place):
            self._ask(mark, pixel)
        elif not was_waiting:
            self.canvas.tell(Notice(tr("an angle mark needs a link: click a bar, a plate's edge or a wheel")))

    def _ask(self, mark: Angle, pixel: complex) -> None:
        self.waiting, self._hovered = mark, None
        # In a corner, for beside the click its palette would cover the second link.
        is_on_left = pixel.real < self.canvas.width() / 2
        corner = complex(self.canvas.width() if is_on_left else 0, _BOX_FROM_TOP)
        ask_for_text(self.canvas, mark.label, corner, self._labelled, give_up=self._give_up)
        self.canvas.redraw()

    async def _labelled(self, label: str) -> bool:
        if self.waiting is None:
            return True
        try:
            return await self.add(self.waiting.changed(label=label))
        except MechanismError as error:
            self.canvas.tell(error)
            return False

    async def value(self, text: str, final: bool) -> bool:
        return await self._labelled(text)

    async def commit_values(self) -> bool:
        return self.waiting is None or await self.add(self.waiting)

    async def finish(self) -> bool:
        return self.waiting is not None and await self.commit_values()

    def _give_up(self) -> None:
        self.canvas.tell(None)
        self.cancel()

    def cancel(self) -> bool:
        busy, self.waiting, self._hovered = self.waiting is not None, None, None
        self.canvas.redraw()
        return super().cancel() or busy
