"""A message on the canvas, beside the part that it is about."""

from collections.abc import Mapping
from enum import StrEnum

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from mechdraw.export.painting import pen, point
from mechdraw.figure.paper.shapes import Box

_WIDTH = 300
_FLAGS = int(Qt.TextFlag.TextWordWrap)


class Tone(StrEnum):
    """How a message is framed. The values name colours of the theme."""

    ERROR = "error"
    WARNING = "warning"
    NEWS = "accent"


def sentence(message: object) -> str:
    words = str(message)
    return f"{words[:1].upper()}{words[1:]}{'' if words.endswith(('.', '?')) else '.'}"


def mid_sentence(title: str) -> str:
    """A title such as "Add driver", as it stands inside a longer one."""
    return title[:1].lower() + title[1:]


def paint_callout(
    painter: QPainter, canvas: QRectF, words: str, about: Box | None, tone: Tone, colours: Mapping[str, str]
) -> None:
    """`about` is in pixels. The message stands beside it where there is room, and else at the top."""
    room = QRectF(0, 0, min(_WIDTH, canvas.width() - 40), 0)
    text = QFontMetricsF(painter.font()).boundingRect(room, _FLAGS, words)
    box = QRectF(0, 0, text.width() + 20, text.height() + 14)
    corners = [] if about is None else _corners_beside(about, box, canvas)
    at_top = complex((canvas.width() - box.width()) / 2, 10)
    corner = next((at for at in corners if canvas.contains(box.translated(point(at)))), at_top)
    box.translate(point(corner))
    painter.setPen(pen(colours[tone], 1.5))
    painter.setBrush(QColor(colours["note"]))
    painter.drawRoundedRect(box, 5, 5)
    painter.setPen(QColor(colours["ink"]))
    painter.drawText(box.adjusted(10, 7, -9, -6), _FLAGS, words)


def _corners_beside(about: Box, box: QRectF, canvas: QRectF) -> list[complex]:
    """Above, to the right, to the left and below. Pixels run downwards, so `bottom` is the upper edge."""
    x = min(max(about.centre.real - box.width() / 2, 8), canvas.width() - box.width() - 8)
    y = about.centre.imag - box.height() / 2
    return [
        complex(x, about.bottom - 30 - box.height()),
        complex(about.right + 30, y),
        complex(about.left - 30 - box.width(), y),
        complex(x, about.top + 40),
    ]
