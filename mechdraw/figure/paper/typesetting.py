"""Sets paragraphs and figures down A4 pages."""

from collections.abc import Iterable

from mechdraw.figure.paper.shapes import Box, Figure, Label, Shape, Tag, extent, line_of_text, transformed
from mechdraw.figure.paper.wrapping import wrapped
from mechdraw.wording.notation import Text

A4 = complex(210, 297)
_SHEETS = (A4, 297 + 420j, 420 + 297j, 420 + 594j, 594 + 420j)
_MARGIN = 18.0
WIDTH = A4.real - 2 * _MARGIN
_BODY = 3.8
_LEADING = 1.45


class Pages:
    def __init__(self, title: str, monochrome: bool) -> None:
        self.title, self.monochrome = title, monochrome
        self._pages: list[list[Shape]] = []
        self._waiting: list[tuple[list[Shape], float]] = []  # blocks that stay with the next, and their heights
        self._depth = 0.0

    def new_page(self) -> None:
        self._pages.append([])
        self._depth = _MARGIN

    def _add(self, shapes: list[Shape], height: float, stays: bool = False) -> None:
        """A block hangs down and to the right from 0."""
        self._waiting.append((shapes, height))
        if stays:
            return
        need = sum(height for _, height in self._waiting)
        if not self._pages or (self._pages[-1] and self._depth + need > A4.imag - _MARGIN):
            self.new_page()
        for own, tall in self._waiting:
            self._pages[-1] += [transformed(shape, 1, complex(_MARGIN, -self._depth)) for shape in own]
            self._depth += tall
        self._waiting = []

    def paragraph(self, words: Text, size: float = _BODY, stays: bool = False) -> None:
        lines = wrapped(words, WIDTH, size)
        labels: list[Shape] = [
            line_of_text(line, -1j * size * (_LEADING * n + 1), Tag("caption"), "line", size)
            for n, line in enumerate(lines)
        ]
        self._add(labels, size * _LEADING * len(lines) + 0.8, stays)

    def heading(self, words: Text, size: float = 5.0) -> None:
        self._add([], 3, stays=True)
        self.paragraph(words, size, stays=True)

    def figure(self, shapes: Iterable[Shape], frame: Box | None = None, scale: float = 1) -> None:
        """In the middle. One that is too large at this scale makes its page larger."""
        shapes = list(shapes)
        frame = frame or extent(shapes)
        left = max((WIDTH - scale * frame.size.real) / 2, 8 - _MARGIN)
        shift = left - 2j - scale * complex(frame.left, frame.top)
        self._add([transformed(shape, scale, shift) for shape in shapes], scale * frame.size.imag + 6)

    def finished(self) -> list[Figure]:
        self._add([], 0)
        pages = []
        for shapes in filter(None, self._pages):
            used = extent(shape for shape in shapes if not isinstance(shape, Label) or shape.id != "line").grown(7)
            need = complex(used.right, 7 - extent(shapes).bottom)
            size = next((s for s in _SHEETS if s.real >= need.real and s.imag >= need.imag), need)
            page = Box(0, -size.imag, size.real, 0)
            pages.append(Figure(page, tuple(shapes), self.title, self.monochrome))
        return pages
