"""What lies behind the figure on the canvas: the grid with its numbers, and a picture to trace."""

import math
from collections.abc import Mapping
from functools import lru_cache

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QImageReader, QPainter, QPixmap

from mechdraw.base.translation import tr
from mechdraw.base.units import figures
from mechdraw.export.painting import point
from mechdraw.files.store import AccessError
from mechdraw.gui.canvas.view import View
from mechdraw.model.elements.settings import Underlay
from mechdraw.model.mechanism import Mechanism

MAX_PIXELS = 3000  # along the longer side; more would only swell the file
_LARGEST_PNG = 2 * 2**20  # bytes


class Backdrop:
    """Painted once for each view, and then only copied."""

    def __init__(self) -> None:
        self._pixmap = QPixmap()
        self._painted_for: object = None

    def paint(self, painter: QPainter, view: View, m: Mechanism, colours: Mapping[str, str], grid: bool) -> None:
        ratio = painter.device().devicePixelRatioF()
        wanted = view.size, view.centre, view.zoom, m.units, m.underlay, colours, grid, ratio
        if wanted != self._painted_for:
            self._pixmap = QPixmap(math.ceil(view.size.real * ratio), math.ceil(view.size.imag * ratio))
            self._pixmap.setDevicePixelRatio(ratio)
            self._pixmap.fill(QColor(colours["paper"]))
            self._painted_for = wanted
            with QPainter(self._pixmap) as own:
                own.setFont(painter.font())
                _paint_underlay(own, view, m)
                if grid and m.underlay is None:
                    _paint_grid(own, view, m, colours)
        painter.drawPixmap(0, 0, self._pixmap)


def _paint_grid(painter: QPainter, view: View, m: Mechanism, colours: Mapping[str, str]) -> None:
    step = view.grid(m.scope.metres)
    width, height = view.size.real, view.size.imag
    low, high = view.world(1j * height), view.world(width)
    lines: dict[str, list[QLineF]] = {"grid": [], "major": []}
    numbers = []
    for n in range(math.ceil(low.real / step), math.floor(high.real / step) + 1):
        x = round(view.pixel(n * step).real)
        lines["grid" if n % 5 else "major"].append(QLineF(x, 0, x, height))
        if n % 5 == 0 and x > 40:
            numbers.append((QPointF(x + 3, height - 4), n))
    for n in range(math.ceil(low.imag / step), math.floor(high.imag / step) + 1):
        y = round(view.pixel(1j * n * step).imag)
        lines["grid" if n % 5 else "major"].append(QLineF(0, y, width, y))
        if n % 5 == 0 and 14 < y < height - 20:
            numbers.append((QPointF(3, y - 3), n))
    painter.save()
    for role, some in lines.items():
        painter.setPen(QColor(colours[role]))
        painter.drawLines(some)
    font = painter.font()
    font.setPixelSize(10)
    painter.setFont(font)
    painter.setPen(QColor(colours["faint"]))
    for place, n in numbers:
        painter.drawText(place, figures(n * step / m.scope.metres, 10).replace("-", "−"))
    painter.drawText(QPointF(3, height - 4), m.units)
    painter.restore()


@lru_cache(maxsize=2)
def decoded(data: bytes) -> QImage:
    return QImage.fromData(data)


def _paint_underlay(painter: QPainter, view: View, m: Mechanism) -> None:
    if m.underlay is None or (image := decoded(m.underlay.image)).isNull():
        return
    width = m.underlay.width * m.scope.metres * view.zoom
    height = width * image.height() / image.width()
    painter.save()
    painter.setOpacity(m.underlay.opacity)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.translate(point(view.pixel(complex(*m.underlay.at) * m.scope.metres)))
    painter.rotate(-m.underlay.angle)
    painter.drawImage(QRectF(0, -height, width, height), image)
    painter.restore()


def read_picture(path: str) -> QImage:
    reader = QImageReader(path)
    reader.setAutoTransform(True)  # a phone stores its photos on their side
    reader.setDecideFormatFromContent(True)
    image = reader.read()
    if image.isNull():
        raise AccessError(
            tr("cannot read {file} as a picture: {reason}", file=path, reason=reader.errorString().lower())
        )
    return image


def underlay_for(image: QImage, view: View, metres: float) -> Underlay:
    """A picture that fills most of the view."""
    if max(image.width(), image.height()) > MAX_PIXELS:
        smooth = Qt.TransformationMode.SmoothTransformation
        image = image.scaled(MAX_PIXELS, MAX_PIXELS, Qt.AspectRatioMode.KeepAspectRatio, smooth)
    # Line art is small and sharp as PNG; a photograph is not.
    data = _encoded(image, "PNG")
    data = data if len(data) < _LARGEST_PNG else _encoded(image, "JPEG")
    shape = complex(image.width(), image.height())
    size = shape * 0.9 * min(view.size.real / shape.real, view.size.imag / shape.imag) / view.zoom / metres
    corner = view.centre / metres - size / 2
    return Underlay(
        image=data, at=(float(f"{corner.real:.9g}"), float(f"{corner.imag:.9g}")), width=float(f"{size.real:.6g}")
    )


def _encoded(image: QImage, kind: str) -> bytes:
    data = QByteArray()
    buffer = QBuffer(data)
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, kind, 85 if kind == "JPEG" else -1)  # type: ignore[call-overload]
    return bytes(data.data())
