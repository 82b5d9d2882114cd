"""The tool that puts a hydraulic cylinder between two places."""

from mechdraw.base.errors import Part
from mechdraw.base.translation import tr, translatable
from mechdraw.gui.canvas.picking import plates_at
from mechdraw.gui.tools.stroke import Stroke
from mechdraw.kinematics.cylinder_stroke import with_stroke
from mechdraw.model.edits.adding import Hit
from mechdraw.model.edits.cylinders import add_cylinder


class CylinderTool(Stroke):
    name, title, key = "cylinder", translatable("Hydraulic cylinder"), "Y"
    tip = translatable("Click where the barrel is mounted, then the rod. An end in the open is fixed to the frame.")
    draws_links = True

    @property
    def takes_values(self) -> bool:
        return False

    def hint(self) -> str:
        return tr("Click where the rod is mounted; then set the stroke in Properties.") if self.hits else tr(self.tip)

    def _on_plate(self, hit: Hit) -> Hit:
        plates = [] if hit.point or hit.link else plates_at(self.pose, hit.at)
        return hit._replace(link=plates[0]) if plates else hit

    async def extend(self, hit: Hit) -> bool:
        barrel_end, rod_end = self._on_plate(self.hits[0]), self._on_plate(hit)
        if done := await self.apply(tr("Add cylinder"), lambda m: with_stroke(add_cylinder(m, barrel_end, rod_end))):
            self.cancel()
            self.document.select([Part("joints", len(self.document.mechanism.joints) - 1)])
        return done
