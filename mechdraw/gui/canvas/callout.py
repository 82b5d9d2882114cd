"""A message on the canvas, beside the part that it is about."""

from collections.abc import Mapping

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from mechdraw.export.painting import pen, point
from mechdraw.figure.paper.shapes import Box

_WIDTH = 300
_FLAGS = int(Qt.TextFlag.TextWordWrap)


def sentence(message: object) -> str:
    words = str(message)
    return f"{words[:1].upper()}{words[1:]}{'' if words.endswith(('.', '?')) else '.'}"


def paint_callout(
    painter: QPainter, canvas: QRectF, words: str, about: Box | None, tone: str, colours: Mapping[str, str]
) -> None:
    """`about` is in pixels. The message stands beside it where there is room, and else at the top."""
    size = (
        QFontMetricsF(painter.font())
        .boundingRect(QRectF(0, 0, min(_WIDTH, canvas.width() - 40), 0), _FLAGS, words)
        .size()
    )
    box = QRectF(0, 0, size.width() + 20, size.height() + 14)
    places = [complex((canvas.width() - box.width()) / 2, 10)]
    if about is not None:
        x, y = about.centre.real - box.width() / 2, about.centre.imag - box.height() / 2
        x = min(max(x, 8), canvas.width() - box.width() - 8)
        beside = [complex(about.right + 30, y), complex(about.left - 30 - box.width(), y)]
        places = [complex(x, about.bottom - 30 - box.height()), *beside, complex(x, about.top + 40), *places]
    corner = next((p for p in places if canvas.contains(box.translated(point(p)))), places[-1])
    box.translate(point(corner))
    painter.setPen(pen(colours[tone], 1.5))
    painter.setBrush(QColor(colours["note"]))
    painter.drawRoundedRect(box, 5, 5)
    painter.setPen(QColor(colours["ink"]))
    painter.drawText(box.adjusted(10, 7, -9, -6), _FLAGS, words)
