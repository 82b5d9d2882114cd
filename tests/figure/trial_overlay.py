"""An overlay that is no part of the program, added as a new one would be."""

from mechdraw.base.errors import MechanismError
from mechdraw.figure.overlays.base import Overlay
from mechdraw.figure.overlays.registry import ALL_OVERLAYS
from mechdraw.figure.paper.shapes import Style, Tag
from mechdraw.figure.paper.sheet import Scaled
from mechdraw.model.elements.settings import OVERLAYS
from mechdraw.wording.notation import text


class PointAcceleration(Overlay):
    name = "point-acceleration"
    title = "Acceleration of the point"
    short_title = "Acceleration arrow"
    shortcut = "Ctrl+U"
    settings = ("point",)
    scale = Scaled.ACCELERATION

    def solve(self):
        self.acceleration = complex(*self.study.motion.acceleration(self.scene.point)[0])
        if abs(self.acceleration) < 1e-9:
            raise MechanismError(f"{self.scene.point} has no acceleration")

    def least_per_cm(self, arrow_room):
        return abs(self.acceleration) / (3 * arrow_room)  # long enough to stick out of the mechanism

    def draw(self, sheet):
        tail = sheet.at(self.pose.points[self.scene.point])
        tag = Tag("velocities", self.name, step=self.scene.first_step(self))
        sheet.arrow(tail, tail + self.acceleration * sheet.pace(self.scale), Style("acceleration"), tag)

    def steps(self):
        return [text("Draw the arrow.")]

    def captions(self):
        return [text(f"acceleration of {self.scene.point}")]


def registered():
    """For a fixture."""
    ALL_OVERLAYS.append(PointAcceleration)
    OVERLAYS[PointAcceleration.name] = 1
    yield
    ALL_OVERLAYS.remove(PointAcceleration)
    del OVERLAYS[PointAcceleration.name]
