"""Replays a figure's shapes on a QPainter."""

import threading
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QFont,
    QFontDatabase,
    QFontMetricsF,
    QPainter,
    QPainterPath,
    QPen,
    QPolygonF,
    QTextLayout,
    QTransform,
)

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.figure.paper.font import FAMILY, Piece, font_file, has_glyph
from mechdraw.figure.paper.line_setting import set_line
from mechdraw.figure.paper.shapes import Circle, Label, Polyline, Shape, Style, bounds

_FONT_PIXELS = 64  # text is laid out large and scaled down, so that its size is not rounded
_SMOOTHING = 4  # curves are flattened at so many times that size, to stay smooth in print
_BOX = "□"  # for a character that no font has; left to itself, Qt may draw nothing
THINNEST = 0.85  # pixels
_NO_PEN = QPen(Qt.PenStyle.NoPen)
_loading = threading.Lock()
_loaded = threading.Event()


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


def load_font() -> None:
    """Gives Qt the package's font, once. An application must exist."""
    with _loading:
        if _loaded.is_set():
            return
        for path in (font_file(italic=False), font_file(italic=True)):
            if not path.is_file() or QFontDatabase.addApplicationFontFromData(path.read_bytes()) < 0:
                raise MechanismError(tr("the font {path} cannot be loaded; install mechdraw again", path=path))
        _loaded.set()


def _font(italic: bool) -> QFont:
    """Made anew each time, for a QFont must not be shared between threads. Qt keeps the glyphs."""
    load_font()
    font = QFont(FAMILY)
    font.setStyleHint(QFont.StyleHint.Serif, QFont.StyleStrategy.NoSubpixelAntialias)
    font.setPixelSize(_FONT_PIXELS)
    font.setItalic(italic)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


@lru_cache(maxsize=1024)
def can_draw(character: str) -> bool:
    """Whether the package's font has it, or any font of the system."""
    if has_glyph(character) or unicodedata.category(character) == "Cf":  # such as a joiner, which has no ink
        return True
    layout = QTextLayout(character, _font(italic=False))
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    # Glyph 0 stands for what a font lacks. Where no font knows the script at all, Qt uses one with no name.
    runs = layout.glyphRuns()
    return bool(runs) and all(run.rawFont().familyName() and 0 not in run.glyphIndexes() for run in runs)


def _set(piece: Piece) -> tuple[str, QFont, QTransform]:
    """What Qt is to draw, and the way from there to its place on the line: in sizes of the font, with y down."""
    words, font = piece.run.text, _font(piece.run.italic)
    scale = width_scale = piece.size / _FONT_PIXELS
    if not all(map(has_glyph, words)):
        words = "".join(character if can_draw(character) else _BOX for character in words)
        # A character from another font may be wider than the room that it was given.
        natural = QFontMetricsF(font).horizontalAdvance(words)
        if scale * natural > piece.width > 0:
            width_scale = piece.width / natural
    return words, font, QTransform(width_scale, 0, 0, scale, piece.start, piece.drop)


def letter_outlines(label: Label) -> list[list[complex]]:
    """The closed curves of a label's letters, on the paper. They fill by the non-zero rule."""
    fineness = _SMOOTHING * _FONT_PIXELS
    start, scale = label.start, label.size / fineness
    curves = [[start + label.size * corner for corner in outline] for outline in set_line(label.text).outlines]
    for piece in set_line(label.text).pieces:
        words, font, placing = _set(piece)
        path = QPainterPath()
        path.addText(QPointF(), font, words)
        for curve in path.toSubpathPolygons(placing * QTransform.fromScale(fineness, fineness)):
            curves.append([start + scale * complex(corner.x(), -corner.y()) for corner in curve.toList()])
    return curves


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
            elif (
                shape.style.stroke or shape.tag.layer != "plates"
            ):  # a plate's rim glows, and not the slits of its fill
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

    def _outline(self, shape: Circle | Polyline) -> None:
        if isinstance(shape, Circle):
            self.painter.drawEllipse(self.pixel(shape.centre), shape.radius * self.density, shape.radius * self.density)
        elif len(shape.points) == 2:
            self.painter.drawLine(self.pixel(shape.points[0]), self.pixel(shape.points[1]))
        elif shape.closed:
            self.painter.drawPolygon(QPolygonF(list(map(self.pixel, shape.points))))
        else:
            self.painter.drawPolyline(QPolygonF(list(map(self.pixel, shape.points))))

    def letter(self, label: Label) -> None:
        painter, pixels = self.painter, label.size * self.density
        painter.save()
        painter.setPen(QColor(self.colours[label.colour]))
        painter.translate(self.pixel(label.start))
        painter.scale(pixels, pixels)
        line = painter.transform()
        for outline in set_line(label.text).outlines:
            path = QPainterPath()
            path.addPolygon(QPolygonF([point(corner.conjugate()) for corner in outline]))
            painter.fillPath(path, QColor(self.colours[label.colour]))
        for piece in set_line(label.text).pieces:
            words, font, placing = _set(piece)
            painter.setFont(font)
            painter.setTransform(placing * line)
            painter.drawText(QPointF(), words)
        painter.restore()
