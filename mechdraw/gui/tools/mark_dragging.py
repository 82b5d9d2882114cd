"""Drags a mark: by one of its ends, by its radius, or as a whole."""

from mechdraw.base.errors import Part
from mechdraw.base.translation import tr
from mechdraw.figure.paper.sheet import Sheet
from mechdraw.geometry.marks import arms_of, coordinates_on, places_of, sector_of
from mechdraw.gui.canvas.picking import REACH, snap
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.tools.marks import draw_preview, place_of, round_length
from mechdraw.model.edits.adding import Hit
from mechdraw.model.edits.marks import with_mark
from mechdraw.model.elements.marks import Angle, Arc, AxesMark, Mark

_GRIP = 1.5 * REACH  # pixels from an end


class MarkDrag:
    """It works in the pose on show, which stays."""

    def __init__(self, canvas: Canvas, part: Part, pressed: complex) -> None:
        self.canvas, self.index, self.pose = canvas, int(part.key), canvas.document.study.pose
        self.start = canvas.view.world(pressed)
        self.before: Mark = self.pose.mechanism.element(part)
        self.mark = self.before
        self.link = self.before.home(self.pose.mechanism)
        distances = {name: abs(at - self.start) * canvas.view.zoom for name, at in self._grips().items()}
        self.grip = min((name for name in distances if distances[name] < _GRIP), key=distances.__getitem__, default="")

    def _grips(self) -> dict[str, complex]:
        """By the attributes that they change."""
        pose, mark = self.pose, self.before
        places = places_of(pose, mark)
        if isinstance(mark, Arc):
            return {"start": places["start"], "end": sector_of(pose, mark).place(1)}
        if isinstance(mark, AxesMark) and (mark.length or mark.height):
            way, length, height = arms_of(pose, mark)
            return {**places, "length": places["at"] + length * way, "height": places["at"] + 1j * height * way}
        return places

    def follow(self, pixel: complex, snaps: bool) -> None:
        pose, view, mark = self.pose, self.canvas.view, self.before
        place = view.world(pixel)
        if isinstance(mark, Angle):
            radius = abs(place - places_of(pose, mark)["at"])
            self.mark = mark.changed(radius=round_length(pose.mechanism, view, max(radius, REACH / view.zoom)))
        elif isinstance(mark, AxesMark) and self.grip in ("length", "height"):
            self.mark = self._stretched(mark, place)
        elif self.grip:
            self.mark = self._with_end(snap(pose, view, pixel).hit if snaps else Hit(place))
        else:
            shift = place - self.start
            places = {name: coordinates_on(pose, self.link, at + shift) for name, at in places_of(pose, mark).items()}
            self.mark = self._on_its_link(mark.changed(**places))
        self.canvas.redraw()

    def _stretched(self, mark: AxesMark, place: complex) -> Mark:
        m, view = self.pose.mechanism, self.canvas.view
        size = max(abs(place - places_of(self.pose, mark)["at"]), _GRIP / view.zoom)
        mark = mark.changed(length=mark.length or mark.height, height=mark.height or mark.length)
        return mark.changed(**{self.grip: round_length(m, view, size)})

    def _with_end(self, hit: Hit) -> Mark:
        return self._on_its_link(self.before.changed(**{self.grip: place_of(self.pose, self.link, hit)}))

    def _on_its_link(self, mark: Mark) -> Mark:
        return mark.changed(link=self.link if mark.needs_link() and self.link != self.pose.mechanism.frame else None)

    def draw(self, sheet: Sheet) -> None:
        draw_preview(sheet, self.pose, self.mark)

    async def drop(self) -> None:
        self.canvas.redraw()
        await self.canvas.document.restyle(tr("Move mark"), lambda m: with_mark(m, self.index, self.mark))
