"""Panels: small drawings with a caption, which are set in rows under a mechanism."""

from abc import ABC, abstractmethod

from mechdraw.figure.paper.shapes import Box, Label, Tag, text_extent
from mechdraw.figure.paper.sheet import Sheet
from mechdraw.wording.notation import Text

PANEL_TEXT = 3.4
LINE_HEIGHT = 4.8


class Panel(ABC):
    key: str  # names its origin in the scales, and starts the ids of its shapes
    box: Box  # the paper that it needs, in millimetres at the print scale, about its own zero
    caption: list[Text]

    @abstractmethod
    def draw(self, sheet: Sheet, zero: complex, zoom: float) -> None:
        """`zero` is its place on the paper, and `zoom` is against the print scale."""

    def draw_in_place(self, sheet: Sheet) -> None:
        """Where the sheet's scales have given it room, if they have."""
        if self.key in sheet.scales.origins:
            # Text and arrows keep their size at any zoom, so a panel that shrank would print them over each other.
            zoom = max(sheet.scale / 1000 / sheet.scales.ratio, 1)
            self.draw(sheet, sheet.at(sheet.scales.origins[self.key]), zoom)

    @property
    def caption_width(self) -> float:
        return max(text_extent(line, PANEL_TEXT).real for line in self.caption)

    def draw_caption(self, sheet: Sheet, start: complex) -> None:
        for n, line in enumerate(self.caption):
            at = start - 1j * LINE_HEIGHT * n
            sheet.shapes.append(Label(line, at, "ink", Tag("caption"), f"label-{self.key}-{n}", PANEL_TEXT, left=True))


def in_rows(boxes: list[Box], width: float) -> list[complex]:
    """Each box's zero, in rows that run down from the top left corner at 0."""
    zeros = []
    x = y = row_height = 0.0
    for box in boxes:
        if x and x + box.size.real > width:
            y -= row_height
            x = row_height = 0.0
        zeros.append(complex(x - box.left, y - box.top))
        x += box.size.real
        row_height = max(row_height, box.size.imag)
    return zeros
