"""The dimension tool: pick what to measure, then type the value."""

import cmath
import math
import re
from dataclasses import replace
from itertools import pairwise

from mechdraw.base.errors import MechanismError, Part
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


class DimensionTool(Tool):
    name, title, key = "dimension", "Dimension", "D"
    tip = "Click a link, a line or a point to dimension. Click a dimension to change it."
    shows_dimensions = True

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.points: list[str] = []
        self.lines: list[Pair] = []
        self.guide: tuple[str, str] | None = None  # a level or upright fixed guide: dx or dy, and its block's point

    def hint(self) -> str:
        dimension = self.proposal()
        if dimension is None:
            return "Click a second point, or a line to measure from." if self.points or self.guide else self.tip
        if dimension.kind == "length":
            more = " Or click a second line for an angle, or a point for its distance." * bool(self.lines)
            return f"Type a length, an angle (60°), h, v, or dx or dy and a length.{more}"
        return "Type the angle." if dimension.kind == "angle" else "Type the distance; 0 puts the point on the line."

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
        part, m = self.canvas.part_at(pixel), self.document.mechanism
        if len(self.points) + len(self.lines) + bool(self.guide) > 1:
            self.cancel()
        if hit.point:
            if not any(hit.point in picked for picked in (self.points, *self.lines, (self.guide or ())[1:])):
                self.points.append(hit.point)
        elif hit.edge:
            if not any(set(hit.edge) == set(line) for line in self.lines) and not set(self.points) & set(hit.edge):
                self.lines.append(hit.edge)
        elif part and part.table == "joints" and isinstance(part.key, int):
            joint, axis = m.joints[part.key], self.pose.slides[part.key].axis
            if joint.along:
                self.lines.append(joint.along)
            elif abs(axis.real * axis.imag) < 1e-9:
                self.guide = "dy" if abs(axis.real) > 0.5 else "dx", joint.at
            else:
                self.canvas.tell(
                    MechanismError("to measure from a slanting guide, draw it with the Guide line tool", [part])
                )
        else:
            self.cancel()
            if part and part.table in ("dimensions", "circles"):
                edit_in_place(self.canvas, part, pixel)
            return
        if (dimension := self.proposal()) is not None:
            self.canvas.entry.ask(self.current(dimension), pixel, self._accept, self._drop)

    def proposal(self) -> Dimension | None:
        """What the picks measure, with its points in the order that makes the value positive."""
        m, at = self.document.mechanism, self.pose.points
        if self.guide and self.points:
            return self.upright(Dimension(self.guide[0], (self.points[0], self.guide[1])))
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

    def upright(self, dimension: Dimension) -> Dimension:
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
        if dimension.kind == "length" and text.lower() in _WORDS and text not in m.parameters:
            level = replace(dimension, kind=_WORDS[text.lower()])
            return await self.document.apply("Add dimension", lambda m: adding.with_dimension(m, level))
        if dimension.kind == "length" and (axis := re.fullmatch(r"(d[xy])\s+([^=\s*/+^].*)", text)):
            dimension, text = self.upright(replace(dimension, kind=axis[1])), axis[2]
        value = Typed(m, text, None if dimension.kind == "length" else kind)
        new = replace(dimension, kind="angle" if value.kind is ANGLE else dimension.kind, value=value.quantity)
        if new.kind == "distance" and value.quantity == 0:
            new = replace(new, kind="on-line", value=None)
        return await self.document.apply("Add dimension", lambda m: adding.with_dimension(value.define(m), new))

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
            picked = [Part("joints", index) for index, joint in enumerate(m.joints) if joint.at == self.guide[1]]
            easel.glow((shape for shape in self.canvas.shapes if shape.tag.part in picked), "accent", 0.4)
        paint_looseness(self.canvas, easel)
        super().paint(easel)
