"""What a figure is made of: plain shapes in paper millimetres, x to the right and y up."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from mechdraw.base.errors import Part
from mechdraw.figure.paper.colours import Palette
from mechdraw.figure.paper.line_setting import set_line
from mechdraw.wording.notation import Text

# From the bottom up.
LAYERS = (
    "plates",
    "ghosts",
    "paths",
    "curves",
    "frame",
    "dimensions",
    "images",
    "construction",
    "marks",
    "links",
    "cords",
    "drivers",
    "velocities",
    "forces",
    "points",
    "poles",
    "labels",
    "caption",
)

# Shapes name their colours by role. The hues are from Okabe and Ito's colour-blind-safe set, darkened for text.
PRINT = {
    "ink": "#1a1a1a",
    "paper": "#ffffff",
    "plate": "#e9e9e6",
    "faint": "#6e6e6e",
    "pole": "#00795a",
    "velocity": "#c94f00",
    "rotated": "#0068a8",
    "relative": "#a8508a",
    "acceleration": "#a3201b",
    "load": "#b3261e",
    "reaction": "#0068a8",
    "cord": "#7a4a1e",
    "curve": "#8a6a00",
    "path": "#3d9bd0",
}
MONOCHROME = dict.fromkeys(PRINT, "#000000") | {"paper": "#ffffff", "plate": "#e8e8e8", "faint": "#6e6e6e"}
TEXT_SIZE = 4.2  # of the font, which makes a capital nearly 3 mm high


class Style(NamedTuple):
    stroke: str | None = "ink"
    width: float = 0.18
    fill: str | None = None
    dash: tuple[float, ...] = ()


class Tag(NamedTuple):
    """Where a shape belongs: its layer, its named group there, and what it stands for."""

    layer: str
    group: str = ""
    part: Part | None = None
    step: int | None = None  # of the construction, where one draws it


@dataclass(frozen=True, slots=True)
class Polyline:
    points: tuple[complex, ...]
    style: Style
    tag: Tag
    closed: bool = False


@dataclass(frozen=True, slots=True)
class Circle:
    centre: complex
    radius: float
    style: Style
    tag: Tag
    id: str = ""


@dataclass(frozen=True, slots=True)
class Label:
    """`at` is the middle of the text, or of its left end with `left`."""

    text: Text
    at: complex
    colour: str
    tag: Tag
    id: str
    size: float = TEXT_SIZE
    left: bool = False

    @property
    def baseline(self) -> float:
        return self.at.imag - self.size * _height_of(self.text)[1]

    @property
    def start(self) -> complex:
        """The left end of the baseline."""
        half_width = 0 if self.left else text_extent(self.text, self.size).real / 2
        return complex(self.at.real - half_width, self.baseline)


Shape = Polyline | Circle | Label


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: list[complex]) -> "Box":
        xs, ys = [p.real for p in points] or [0], [p.imag for p in points] or [0]
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def corners(self) -> list[complex]:
        return [complex(self.left, self.bottom), complex(self.right, self.top)]

    @property
    def size(self) -> complex:
        return complex(self.right - self.left, self.top - self.bottom)

    @property
    def longer_side(self) -> float:
        return max(self.right - self.left, self.top - self.bottom)

    @property
    def centre(self) -> complex:
        return sum(self.corners) / 2

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def holds(self, point: complex) -> bool:
        return self.left <= point.real <= self.right and self.bottom <= point.imag <= self.top

    def clip(self, a: complex, b: complex) -> tuple[complex, complex] | None:
        """The part of a segment that is inside."""
        if self.holds(a) and self.holds(b):
            return a, b
        start, end, run = 0.0, 1.0, b - a
        for at, rate, low, high in (
            (a.real, run.real, self.left, self.right),
            (a.imag, run.imag, self.bottom, self.top),
        ):
            if rate:
                enters, leaves = sorted(((low - at) / rate, (high - at) / rate))
                start, end = max(start, enters), min(end, leaves)
            elif not low <= at <= high:
                return None
        return (a + start * run, a + end * run) if start <= end else None


@dataclass(frozen=True)
class Figure:
    page: Box
    shapes: tuple[Shape, ...]  # in the order of painting
    title: str = ""
    monochrome: bool = False
    ratio: float = 1  # of a length on the paper to the true one

    @cached_property
    def colours(self) -> dict[str, str]:
        """The code of each usual role, and of each other that its shapes have."""
        palette = Palette(MONOCHROME if self.monochrome else PRINT, is_grey=self.monochrome)
        used = (role for shape in self.shapes for role in _roles(shape) if role)
        return {role: palette[role] for role in dict.fromkeys([*palette, *used])}


def _roles(shape: Shape) -> tuple[str | None, ...]:
    return (shape.colour,) if isinstance(shape, Label) else (shape.style.stroke, shape.style.fill)


@lru_cache(maxsize=4096)
def text_extent(runs: Text, size: float = TEXT_SIZE) -> complex:
    """Width and height."""
    return size * complex(set_line(runs).width, _height_of(runs)[0])


@lru_cache(maxsize=4096)
def _height_of(runs: Text) -> tuple[float, float]:
    """In sizes of the font: the whole height, and that of the middle above the baseline."""
    levels = {run.drop for run in runs} - {0}  # a subscript and a superscript each add to it
    height, middle = 0.82 + 0.18 * len(levels), 0.24 if any(run.subscript for run in runs) else 0.33
    if not any(run.formula for run in runs):
        return height, middle
    line = set_line(runs)
    top, bottom = max(middle + height / 2, line.top + 0.04), min(middle - height / 2, line.bottom - 0.04)
    return top - bottom, (top + bottom) / 2


def line_of_text(text: Text, start: complex, tag: Tag, id: str, size: float) -> Label:
    """A label whose baseline starts at `start`, so that lines with and without subscripts are evenly spaced."""
    label = Label(text, start, "ink", tag, id, size, left=True)
    return replace(label, at=start + (start - label.start))


def transformed(shape: Shape, scale: float, shift: complex) -> Shape:
    if isinstance(shape, Label):
        return replace(shape, at=shape.at * scale + shift, size=shape.size * scale)
    style = shape.style._replace(width=shape.style.width * scale, dash=tuple(scale * d for d in shape.style.dash))
    if isinstance(shape, Circle):
        return replace(shape, centre=shape.centre * scale + shift, radius=shape.radius * scale, style=style)
    return replace(shape, points=tuple(point * scale + shift for point in shape.points), style=style)


def at_true_size(figure: Figure) -> Figure:
    """Enlarged as a whole until the mechanism has its true size. Printed at its scale, it is the same figure."""
    factor = 1 / figure.ratio
    page = Box.around([corner * factor for corner in figure.page.corners])
    shapes = tuple(transformed(shape, factor, 0) for shape in figure.shapes)
    return replace(figure, page=page, shapes=shapes, ratio=1)


def extent(shapes: Iterable[Shape]) -> Box:
    return Box.around([point for shape in shapes for point in bounds(shape)])


def bounds(shape: Shape) -> list[complex]:
    """Points whose box is the shape's."""
    if isinstance(shape, Polyline):
        return list(shape.points)
    if isinstance(shape, Circle):
        return [shape.centre + sign * shape.radius * (1 + 1j) for sign in (-1, 1)]
    half = text_extent(shape.text, shape.size) / 2
    centre = shape.at + half.real if shape.left else shape.at
    return [centre - half, centre + half]
