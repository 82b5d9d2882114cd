"""The dimensions that the user gave."""

from mechdraw.base.translation import translatable
from mechdraw.figure.overlays.base import Overlay, ToolBar, Topic
from mechdraw.figure.paper.sheet import Sheet
from mechdraw.figure.parts.dimensioning import draw_dimensions


class Dimensions(Overlay):
    name = "dimensions"
    title = short_title = translatable("Dimensions")
    shortcut = "Ctrl+7"
    tool_bar = ToolBar.AFTER_POINT
    topic = Topic.DIMENSIONS
    fits_view = False

    def draw(self, sheet: Sheet) -> None:
        draw_dimensions(sheet, self.pose)
