"""Brings a traced picture to scale from two of its points."""

import cmath
import math
from dataclasses import replace

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import ANGLE
from mechdraw.gui.canvas.picking import Snap, SnapKind
from mechdraw.gui.tools.base import Keys
from mechdraw.gui.tools.stroke import Stroke
from mechdraw.gui.typed import Typed
from mechdraw.model.edits.adding import Hit
from mechdraw.model.mechanism import Mechanism


class CalibrateTool(Stroke):
    name, title = "dimension", translatable("Calibrate picture")
    tip = translatable("Click the first of two points of the picture whose true distance you know.")

    def hint(self) -> str:
        if self.takes_values:
            return tr("Type their true distance, or the true angle of this line (0°) to straighten the picture.")
        return tr("Click the second point.") if self.hits else tr(self.tip)

    @property
    def takes_values(self) -> bool:
        return len(self.hits) == 2

    def locate(self, pixel: complex, keys: Keys) -> Snap:
        return Snap(self.hits[1] if self.takes_values else Hit(self.canvas.view.world(pixel)), SnapKind.NOTHING)

    async def extend(self, hit: Hit) -> bool:
        self.hits.append(hit)
        self.canvas.entry.ask("", self.canvas.cursor_at, self._accept, self._leave)
        return True

    async def value(self, text: str, final: bool) -> bool:
        value = Typed(self.document.mechanism, text)
        a, b = (hit.at for hit in self.hits)
        # A complex factor, which turns or scales the picture about the first point.
        if value.kind is ANGLE:
            change = cmath.rect(1, value.si - cmath.phase(b - a))
        elif value.si > 0:
            change = complex(value.si / abs(b - a))
        else:
            raise MechanismError(tr("the distance must be greater than zero"))

        def edit(m: Mechanism) -> Mechanism:
            if (old := m.underlay) is None:
                return m
            pivot = a / m.scope.metres
            corner = pivot + (complex(*old.at) - pivot) * change
            angle = old.angle + math.degrees(cmath.phase(change))
            return replace(
                m, underlay=replace(old, at=(corner.real, corner.imag), width=old.width * abs(change), angle=angle)
            )

        if done := await self.apply(tr("Calibrate picture"), edit):
            self.canvas.zoom(1 / abs(change), self.canvas.view.pixel(a))
            self._leave()
        return done

    def _leave(self) -> None:
        self.cancel()
        self.canvas.backed_out.emit()
