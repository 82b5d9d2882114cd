"""The analytic velocity of every point."""

from mechdraw.base.translation import translatable
from mechdraw.figure.overlays.base import Overlay, Topic
from mechdraw.figure.overlays.velocities import draw_velocities
from mechdraw.figure.paper.sheet import Scaled, Sheet


class PointVelocities(Overlay):
    name = "velocities"
    title = translatable("Velocities of all points")
    short_title = translatable("Velocities")
    topic = Topic.VECTORS
    fits_view = False
    scale = Scaled.VELOCITY

    def solve(self) -> None:
        self.velocities = self.study.velocities | self.study.rim_velocities

    def least_per_cm(self, arrow_room: float) -> float | None:
        if not self.velocities:
            return None
        return max(map(abs, self.velocities.values())) / arrow_room

    def draw(self, sheet: Sheet) -> None:
        draw_velocities(sheet, self.pose, self.velocities)
