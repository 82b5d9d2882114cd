"""Printed pages on the screen, without their empty ends."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from mechdraw.base.translation import tr
from mechdraw.export.painting import Easel
from mechdraw.figure.paper.shapes import Box, Figure, extent

_MARGIN = 6  # pixels round a page
_EDGE = 4.0  # millimetres of paper that are left round what is printed
_UNPRINTED = 8.0  # millimetres at each side of a page


class Preview(QWidget):
    """It is as high as the pages are at its width. One that `fits_whole` shrinks them to its height, until a click."""

    def __init__(self, name: str, fits_whole: bool = False) -> None:
        super().__init__()
        self.fits_whole = self._may_zoom = fits_whole
        if fits_whole:
            self.setToolTip(tr("Click to enlarge, and again to see the whole sheet"))
            self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName(name)
        self.pages: Sequence[Figure] = ()
        self.words = ""  # in place of pages
        self._parts: list[Box] = []

    def show_pages(self, pages: Sequence[Figure], words: str = "") -> None:
        self.pages, self.words = pages, words
        self._parts = [_printed_part(page) for page in pages]
        self._fit()
        self.update()

    def _density(self, part: Box) -> float:
        across = max(self.width() - 2 * _MARGIN, 1) / part.size.real
        down = max(self.height() / len(self._parts) - 2 * _MARGIN, 1) / part.size.imag
        return min(across, down) if self.fits_whole else across

    def _fit(self) -> None:
        heights = [self._density(part) * part.size.imag + _MARGIN for part in self._parts]
        self.setMinimumHeight(0 if self.fits_whole else round(sum(heights)) + _MARGIN)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.fits_whole = self._may_zoom and not self.fits_whole
        self._fit()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if not self.pages:
                room = self.rect().adjusted(20, 0, -20, 0)
                painter.drawText(room, int(Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap), self.words)
                return
            painter.fillRect(self.rect(), QColor("#8a8a8a"))
            top = float(_MARGIN)
            for page, part in zip(self.pages, self._parts, strict=True):
                density = self._density(part)
                left = (self.width() - density * part.size.real) / 2
                paper = QRectF(left, top, density * part.size.real, density * part.size.imag)
                painter.fillRect(paper, QColor("white"))
                zero = complex(left, top) + density * complex(-part.left, part.top)
                Easel(painter, page.colours, density, zero).paint(page.shapes)
                top += paper.height() + _MARGIN


def _printed_part(page: Figure) -> Box:
    used = extent(page.shapes).grown(_EDGE)
    return Box(page.page.left + _UNPRINTED, used.bottom, page.page.right - _UNPRINTED, used.top)
