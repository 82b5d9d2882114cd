"""A message on the canvas, beside the part that it is about."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QFontMetricsF, QPainter
from PySide6.QtWidgets import QPushButton, QWidget

from mechdraw.export.painting import pen, point
from mechdraw.figure.paper.shapes import Box
from mechdraw.gui import theme
from mechdraw.gui.work.tasks import Step

Line = tuple[complex, complex]

_WIDTH = 300
_BETWEEN = 6  # pixels between two buttons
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


class Remedy(NamedTuple):
    title: str
    step: Step
    other: "Remedy | None" = None  # a second way, with a button of its own


class Callout(QPushButton):
    """The message is painted on the canvas, and lets clicks through. This is the button in it, if it has a remedy."""

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self.remedy: Remedy | None = None
        self._corner = QPoint()
        # A widget must not be shown or moved while the canvas is being painted.
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._place)
        self.second = QPushButton(canvas)
        for button in (self, self.second):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.setCursor(Qt.CursorShape.ArrowCursor)
            button.hide()

    def paint(
        self,
        painter: QPainter,
        words: str,
        about: Box | None,
        tone: Tone,
        remedy: Remedy | None,
        lines: Sequence[Line] = (),
    ) -> None:
        """In pixels. The message stands beside `about` where it covers the fewest `lines`, and else at the top."""
        canvas, colours = QRectF(self._canvas.rect()), theme.colours()
        button = self._size_for(remedy.title) if remedy else QSize(0, 0)
        if remedy and remedy.other:
            button += QSize(_BETWEEN + self._size_for(remedy.other.title).width(), 0)
        room = QRectF(0, 0, min(max(_WIDTH, button.width()), canvas.width() - 40), 0)
        text = QFontMetricsF(painter.font()).boundingRect(room, _FLAGS, words)
        foot = button.height() + 7 if remedy else 0
        box = QRectF(0, 0, max(text.width(), button.width()) + 20, text.height() + 14 + foot)
        corners = [] if about is None else _corners_beside(about, box, canvas)
        at_top = complex((canvas.width() - box.width()) / 2, 10)
        places = [at for at in corners if canvas.contains(box.translated(point(at)))] or [at_top]
        size = complex(box.width(), box.height())
        box.translate(point(min(places, key=lambda at: _count_covered(Box.around([at, at + size]), lines))))
        painter.setPen(pen(colours[tone], 1.5))
        painter.setBrush(QColor(colours["note"]))
        painter.drawRoundedRect(box, 5, 5)
        painter.setPen(QColor(colours["ink"]))
        painter.drawText(box.adjusted(10, 7, -9, -6), _FLAGS, words)
        self.offer(remedy, QPoint(round(box.left()) + 10, round(box.bottom()) - foot - 1))

    def offer(self, remedy: Remedy | None, corner: QPoint | None = None) -> None:
        corner = corner or self._corner
        is_same = (_titles(remedy), corner) == (_titles(self.remedy), self._corner)
        self.remedy, self._corner = remedy, corner
        if not is_same:
            self._timer.start()

    def _size_for(self, title: str) -> QSize:
        metrics = self.fontMetrics()
        return QSize(metrics.horizontalAdvance(title) + 24, metrics.height() + 10)

    def _place(self) -> None:
        corner = self._corner
        for button, title in zip((self, self.second), _titles(self.remedy), strict=True):
            if title:
                button.setText(title.replace("&", "&&"))
                button.setGeometry(QRect(corner, self._size_for(title)))
                corner = corner + QPoint(button.width() + _BETWEEN, 0)
            button.setVisible(bool(title))


def _titles(remedy: Remedy | None) -> tuple[str, str]:
    return remedy.title if remedy else "", remedy.other.title if remedy and remedy.other else ""


def _count_covered(box: Box, lines: Sequence[Line]) -> int:
    return sum(box.clip(*line) is not None for line in lines)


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
