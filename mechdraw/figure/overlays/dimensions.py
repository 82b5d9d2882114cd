"""The dimensions that the user gave."""

from mechdraw.base.translation import translatable
from mechdraw.figure.overlays.base import Overlay, Topic
from mechdraw.figure.paper.sheet import Sheet
from mechdraw.figure.parts.dimensioning import draw_dimensions
from mechdraw.model.mechanism import Mechanism


def words_for_the_screen(m: Mechanism) -> list[str]:
    """The ids of labels such as "level". They tell what holds a sketch, and stay off a figure for print."""
    return [f"label-dimension-{number}" for number, own in enumerate(m.dimensions, 1) if own.value is None]


class Dimensions(Overlay):
    name = "dimensions"
    title = short_title = translatable("Dimensions")
    shortcut = "Ctrl+7"
    has_button = True
    topic = Topic.DIMENSIONS
    fits_view = False

    def draw(self, sheet: Sheet) -> None:
        draw_dimensions(sheet, self.pose)
