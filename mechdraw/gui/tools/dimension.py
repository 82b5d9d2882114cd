"""The dimension tool: pick what to measure, then type the value."""

import cmath
import math
import re
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from mechdraw.base.errors import Notice, Part
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import ANGLE, LENGTH, figures
from mechdraw.export.painting import Easel
from mechdraw.gui.canvas.picking import Snap, SnapKind, snap
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.tools.base import Keys, Tool
from mechdraw.gui.tools.inline import edit_in_place, paint_looseness
from mechdraw.gui.typed import Typed
from mechdraw.kinematics.sketch.conditions import measured
from mechdraw.model.edits import adding
from mechdraw.model.edits.adding import Hit
from mechdraw.model.elements.dimensions import Dimension
from mechdraw.model.elements.fields import Pair

_WORDS = {"h": "horizontal", "horizontal": "horizontal", "v": "vertical", "vertical": "vertical"}
_ALONG_AXIS = re.compile(r"(?P<axis>d[xy])\s+(?P<value>[^=\s*/+^].*)")  # `dx 30`, but not `dx = 30` or `dx * 2`


class _Guide(NamedTuple):
    """A fixed guide that is level or upright."""

    kind: str  # of a dimension from it: dx or dy
    point: str  # its block's


class DimensionTool(Tool):
    name, title, key = "dimension", translatable("Dimension"), "D"
    tip = translatable("Click a link, a line or a point to dimension. Click a dimension to change it.")
    shows_dimensions = True

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.points: list[str] = []
        self.lines: list[Pair] = []
        self.guide: _Guide | None = None

    def hint(self) -> str:
        dimension = self.proposal()
        if dimension is None:
            has_pick = self.points or self.guide
            return tr("Click a second point, or a line to measure from.") if has_pick else tr(self.tip)
        if dimension.kind == "angle":
            return tr("Type the angle.")
        if dimension.kind != "length":
            return tr("Type the distance; 0 puts the point on the line.")
        hint = tr("Type a length, an angle (60°), h, v, or dx or dy and a length.")
        if self.lines:
            hint += " " + tr("Or click a second line for an angle, or a point for its distance.")
        return hint

    @property
    def takes_values(self) -> bool:
        return self.proposal() is not None

    async def before_press(self) -> bool:
        await self.canvas.commit_typed()
        return True

    def locate(self, pixel: complex, keys: Keys) -> Snap:
        snapped = snap(self.pose, self.canvas.view, pixel, datum=True)
        return snapped if snapped.kind in (SnapKind.POINT, SnapKind.EDGE) else Snap(snapped.hit, SnapKind.NOTHING)

    async def move(self, pixel: complex, keys: Keys) -> None:
        await super().move(pixel, keys)
        part = self.canvas.part_at(pixel) if self.snap and self.snap.kind is SnapKind.NOTHING else None
        self.canvas.hover = part if part and part.table in ("dimensions", "joints", "circles") else None

    async def click(self, hit: Hit, pixel: complex) -> None:
        part = self.canvas.part_at(pixel)
        if len(self.points) + len(self.lines) + bool(self.guide) > 1:
            self.cancel()
        if hit.point:
            self._pick_point(hit.point)
        elif hit.edge:
            self._pick_line(hit.edge)
        elif part and part.table == "joints":
            self._pick_guide(int(part.key))
        else:
            self.cancel()
            if part and part.table in ("dimensions", "circles"):
                edit_in_place(self.canvas, part, pixel)
            return
        if (dimension := self.proposal()) is not None:
            self.canvas.entry.ask(self.current(dimension), pixel, self._accept, self._drop)

    def _pick_point(self, name: str) -> None:
        is_on_line = any(name in line for line in self.lines)
        is_on_guide = self.guide is not None and name == self.guide.point
        if not (name in self.points or is_on_line or is_on_guide):
            self.points.append(name)

    def _pick_line(self, line: Pair) -> None:
        is_picked = any(set(line) == set(other) for other in self.lines)
        if not is_picked and set(line).isdisjoint(self.points):
            self.lines.append(line)

    def _pick_guide(self, index: int) -> None:
        joint, axis = self.document.mechanism.joints[index], self.pose.slides[index].axis
        if joint.along:
            self.lines.append(joint.along)
        elif abs(axis.real * axis.imag) < 1e-9:
            self.guide = _Guide("dy" if abs(axis.real) > 0.5 else "dx", joint.at)
        else:
            words = tr("to measure from a slanting guide, draw it with the Guide line tool")
            self.canvas.tell(Notice(words, (Part("joints", index),)))

    def proposal(self) -> Dimension | None:
        """What the picks measure, with its points in the order that makes the value positive."""
        m, at = self.document.mechanism, self.pose.points
        if self.guide and self.points:
            return self.positive(Dimension(self.guide.kind, (self.points[0], self.guide.point)))
        if len(self.lines) == 2:
            shared = set(self.lines[0]) & set(self.lines[1])
            first, second = (line[::-1] if line[1] in shared else line for line in self.lines)
            if cmath.phase((at[second[1]] - at[second[0]]) / (at[first[1]] - at[first[0]])) < 0:
                first, second = second, first
            return Dimension("angle", second, first)
        if self.lines and self.points:
            return Dimension("distance", (self.points[0],), self.lines[0])
        ends = self.lines[0] if self.lines else tuple(self.points)
        if len(ends) < 2:
            return None
        # An angle is counted at the fixed end.
        fixed = [m.frame in m.carriers[end] for end in ends]
        return Dimension("length", ends[::-1] if self.lines and fixed == [False, True] else ends)

    def positive(self, dimension: Dimension) -> Dimension:
        return dimension if self.measure(dimension) >= 0 else replace(dimension, points=dimension.points[::-1])

    def measure(self, dimension: Dimension) -> float:
        return measured(dimension, [self.pose.points[point] for point in dimension.uses])

    def current(self, dimension: Dimension) -> str:
        m, value = self.document.mechanism, self.measure(dimension)
        if dimension.kind == "angle":
            return f"{figures(math.degrees(value), 4)}°"
        return f"{figures(value / m.scope.metres, 4)} {m.units}"

    async def value(self, text: str, final: bool) -> bool:
        m, dimension = self.document.mechanism, self.proposal()
        assert dimension is not None
        kind = ANGLE if dimension.kind == "angle" else LENGTH
        if dimension.kind == "length":
            if text.lower() in _WORDS and text not in m.parameters:
                level = replace(dimension, kind=_WORDS[text.lower()])
                return await self.document.apply(tr("Add dimension"), lambda m: adding.with_dimension(m, level))
            if along_axis := _ALONG_AXIS.fullmatch(text):
                dimension = self.positive(replace(dimension, kind=along_axis["axis"]))
                text = along_axis["value"]
        # Between two points, the typed unit decides whether it is a length or an angle.
        value = Typed(m, text, None if dimension.kind == "length" else kind)
        new = replace(dimension, kind="angle" if value.kind is ANGLE else dimension.kind, value=value.quantity)
        if new.kind == "distance" and value.quantity == 0:
            new = replace(new, kind="on-line", value=None)
        return await self.document.apply(tr("Add dimension"), lambda m: adding.with_dimension(value.define(m), new))

    def _drop(self) -> None:
        self.cancel()
        self.canvas.tell(None)
        self.canvas.hinted.emit()

    def cancel(self) -> bool:
        busy = bool(self.points or self.lines or self.guide)
        self.points, self.lines, self.guide = [], [], None
        self.canvas.entry.dismiss()
        return busy

    async def double_click(self, pixel: complex, keys: Keys) -> None:
        pass

    def paint(self, easel: Easel) -> None:
        m, at = self.pose.mechanism, self.pose.points
        for a, b in pairwise(m.links[m.frame]):
            self.paint_line(easel, at[a], at[b], 0.8, dashed=True)
        for a, b in self.lines:
            self.paint_line(easel, at[a], at[b], 4)
        for name in self.points:
            self.paint_snap(easel, Snap(Hit(at[name]), SnapKind.POINT))
        if self.guide:
            picked = [Part("joints", index) for index, joint in enumerate(m.joints) if joint.at == self.guide.point]
            easel.glow((shape for shape in self.canvas.shapes if shape.tag.part in picked), "accent", 0.4)
        paint_looseness(self.canvas, easel)
        super().paint(easel)
