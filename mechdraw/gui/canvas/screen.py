"""Painting for the screen, where a frame has a few milliseconds: what does not change is kept as pixels."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap

from mechdraw.export.painting import THINNEST, Easel
from mechdraw.figure.paper.shapes import Box, Label, Polyline, Shape, Style, Tag, bounds, text_extent
from mechdraw.wording.notation import Text

_ROOM = 2.5 + 2.5j  # mm round a label, for letters that overhang


@lru_cache(maxsize=1024)
def _lettering(text: Text, size: float, colour: str, density: float, ratio: float) -> tuple[QPixmap, complex]:
    """The picture of a label, and its middle."""
    half = (text_extent(text, size) + _ROOM) / 2 * density * ratio
    pixmap = QPixmap(2 * math.ceil(half.real), 2 * math.ceil(half.imag))
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    middle = complex(pixmap.width(), pixmap.height()) / 2 / ratio
    with QPainter(pixmap) as painter:
        Easel(painter, {"": colour}, density, middle).paint([Label(text, 0j, "", Tag(""), "", size)])
    return pixmap, middle


@lru_cache(maxsize=64)
def _square_pen(colour: str, pixels: float) -> QPen:
    return QPen(QColor(colour), max(pixels, THINNEST), c=Qt.PenCapStyle.SquareCap)


def _style_of_segment(shape: Shape) -> Style | None:
    return shape.style if isinstance(shape, Polyline) and len(shape.points) == 2 else None


class ScreenEasel(Easel):
    def __init__(self, painter: QPainter, colours: Mapping[str, str], density: float, zero: complex) -> None:
        super().__init__(painter, colours, density, zero)
        self.ratio = painter.device().devicePixelRatioF()

    def paint(self, shapes: Iterable[Shape]) -> None:
        """Plain lines are drawn together and with square ends, which at this size look the same and take a quarter."""
        x, y, density = self.zero.real, self.zero.imag, self.density
        for style, some in groupby(shapes, _style_of_segment):
            if style is None or style.dash or not style.stroke:
                super().paint(some)
                continue
            self.painter.setPen(_square_pen(self.colours[style.stroke], style.width * density))
            ends = (shape.points for shape in some if isinstance(shape, Polyline))
            self.painter.drawLines(
                [
                    QLineF(x + density * a.real, y - density * a.imag, x + density * b.real, y - density * b.imag)
                    for a, b in ends
                ]
            )

    def letter(self, label: Label) -> None:
        if label.left:
            label = replace(label, at=label.at + text_extent(label.text, label.size).real / 2)
        pixmap, middle = _lettering(label.text, label.size, self.colours[label.colour], self.density, self.ratio)
        corner = (self.zero + self.density * label.at.conjugate() - middle) * self.ratio
        self.painter.drawPixmap(QPointF(round(corner.real) / self.ratio, round(corner.imag) / self.ratio), pixmap)


class StillLayer:
    """A layer that is the same from frame to frame, as the hatched frame is in a drag. It is kept as pixels."""

    def __init__(self) -> None:
        self._painted_for: object = None
        self._picture: tuple[QPointF, QPixmap] | None = None

    def paint(self, easel: Easel, shapes: list[Shape]) -> None:
        device = easel.painter.device()
        wanted = shapes, easel.colours, easel.density, easel.zero, device.devicePixelRatioF()
        if wanted != self._painted_for:
            # While it keeps changing, a picture of it would only be more work.
            self._painted_for, self._picture = wanted, None
            easel.paint(shapes)
        elif shapes:
            self._picture = self._picture or _picture_of(easel, shapes)
            easel.painter.drawPixmap(*self._picture)


def _picture_of(easel: Easel, shapes: list[Shape]) -> tuple[QPointF, QPixmap]:
    """Of what is in sight, and its corner. That lies on a whole pixel, so the picture is as sharp as the shapes."""
    device = easel.painter.device()
    ratio = device.devicePixelRatioF()
    box = Box.around([corner for shape in shapes for corner in bounds(shape)]).grown(_ROOM.real)
    area = QRectF(easel.pixel(complex(box.left, box.top)), easel.pixel(complex(box.right, box.bottom)))
    area &= QRectF(0, 0, device.width(), device.height())
    pixels = QRectF(area.topLeft() * ratio, area.bottomRight() * ratio).toAlignedRect()
    corner = complex(pixels.left(), pixels.top()) / ratio
    pixmap = QPixmap(max(pixels.width(), 1), max(pixels.height(), 1))
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        ScreenEasel(painter, easel.colours, easel.density, easel.zero - corner).paint(shapes)
    return QPointF(corner.real, corner.imag), pixmap
