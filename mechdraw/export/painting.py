"""Replays a figure's shapes on a QPainter."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF, QTransform

from mechdraw.figure.notation import Text
from mechdraw.figure.shapes import (
    FONTS,
    INDEX_SIZE,
    Circle,
    Label,
    Path,
    Shape,
    Style,
    bounds,
    text_extent,
)

_FONT_PIXELS = 64  # text is laid out large and scaled down, so that its size is not rounded
THINNEST = 0.85  # pixels
_NO_PEN = QPen(Qt.PenStyle.NoPen)


def point(place: complex) -> QPointF:
    return QPointF(place.real, place.imag)


@lru_cache(maxsize=256)
def pen(colour: str, width: float, dash: tuple[float, ...] = ()) -> QPen:
    result = QPen(QColor(colour), width, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin)
    if dash:
        result.setDashPattern([length / width for length in dash])
    return result


@lru_cache(maxsize=64)
def _brush(colour: str | None) -> QBrush:
    return QBrush(QColor(colour)) if colour else QBrush()


@lru_cache(maxsize=4)
def _font(italic: bool, small: bool) -> QFont:
    font = QFont([*FONTS, "serif"])
    font.setStyleHint(QFont.StyleHint.Serif)
    font.setPixelSize(round(_FONT_PIXELS * (INDEX_SIZE if small else 1)))
    font.setItalic(italic)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


@lru_cache(maxsize=2048)
def _advances(runs: Text) -> list[float]:
    return [QFontMetricsF(_font(run.italic, bool(run.drop))).horizontalAdvance(run.text) for run in runs]


def letter_outlines(label: Label) -> list[list[complex]]:
    path, advances = QPainterPath(), _advances(label.text)
    x = 0 if label.left else -sum(advances) / 2
    for run, advance in zip(label.text, advances, strict=True):
        path.addText(QPointF(x, _FONT_PIXELS * run.drop), _font(run.italic, bool(run.drop)), run.text)
        x += advance
    # Curves are flattened at a large size, so that they stay smooth in print.
    scale, start = label.size / _FONT_PIXELS / 4, complex(label.at.real, label.baseline)
    squeeze = min(1, text_extent(label.text, label.size).real / (4 * scale * sum(advances) or 1))
    curves = path.toSubpathPolygons(QTransform.fromScale(4, 4))
    return [[start + scale * complex(squeeze * p.x(), -p.y()) for p in curve.toList()] for curve in curves]


class Easel:
    """Paints with `density` pixels to the millimetre, and the paper's zero at the pixel `zero`."""

    def __init__(self, painter: QPainter, colours: Mapping[str, str], density: float, zero: complex) -> None:
        self.painter, self.colours, self.density, self.zero = painter, colours, density, zero
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)

    def pixel(self, paper: complex) -> QPointF:
        return QPointF(self.zero.real + paper.real * self.density, self.zero.imag - paper.imag * self.density)

    def paint(self, shapes: Iterable[Shape]) -> None:
        style = None
        for shape in shapes:
            if isinstance(shape, Label):
                self.letter(shape)
                continue
            if shape.style != style:
                self._take(style := shape.style)
            self._outline(shape)

    def glow(self, shapes: Iterable[Shape], colour: str, opacity: float) -> None:
        """A broad translucent stroke, to go under shapes that are selected or at fault."""
        self.painter.save()
        self.painter.setOpacity(opacity)
        for shape in shapes:
            if isinstance(shape, Label):
                self.painter.setPen(Qt.PenStyle.NoPen)
                self.painter.setBrush(QColor(self.colours[colour]))
                box = QRectF(*map(self.pixel, bounds(shape))).normalized()
                self.painter.drawRoundedRect(box.adjusted(-2, -2, 2, 2), 3, 3)
            else:
                self._take(Style(colour, shape.style.width + (2.2 if isinstance(shape, Circle) else 1.5)))
                self._outline(shape)
        self.painter.restore()

    def _take(self, style: Style) -> None:
        if style.stroke:
            dash = style.dash and tuple(length * self.density for length in style.dash)
            self.painter.setPen(pen(self.colours[style.stroke], max(style.width * self.density, THINNEST), dash))
        else:
            self.painter.setPen(_NO_PEN)
        self.painter.setBrush(_brush(style.fill and self.colours[style.fill]))

    def _outline(self, shape: Circle | Path) -> None:
        if isinstance(shape, Circle):
            self.painter.drawEllipse(self.pixel(shape.centre), shape.radius * self.density, shape.radius * self.density)
        elif len(shape.points) == 2:
            self.painter.drawLine(self.pixel(shape.points[0]), self.pixel(shape.points[1]))
        elif shape.closed:
            self.painter.drawPolygon(QPolygonF(list(map(self.pixel, shape.points))))
        else:
            self.painter.drawPolyline(QPolygonF(list(map(self.pixel, shape.points))))

    def letter(self, label: Label) -> None:
        painter, advances = self.painter, _advances(label.text)
        scale = label.size * self.density / _FONT_PIXELS
        # A fallback font may be wider than the room that the layout allowed.
        room = text_extent(label.text, label.size).real * self.density
        squeeze = min(1, room / (scale * sum(advances) or 1))
        painter.save()
        painter.setPen(QColor(self.colours[label.colour]))
        painter.translate(self.pixel(complex(label.at.real, label.baseline)))
        painter.scale(scale * squeeze, scale)
        x = 0 if label.left else -sum(advances) / 2
        for run, advance in zip(label.text, advances, strict=True):
            painter.setFont(_font(run.italic, bool(run.drop)))
            painter.drawText(QPointF(x, _FONT_PIXELS * run.drop), run.text)
            x += advance
        painter.restore()
