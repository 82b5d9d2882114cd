"""Which part of the world the canvas shows, and its grid."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from mechdraw.figure.documents.scaling import round_up
from mechdraw.figure.paper.shapes import Box

DENSITY = 3.9  # pixels for a millimetre of paper: symbols keep this size at any zoom
_LEAST_ZOOM, _MOST_ZOOM = 1e-4, 1e11


@dataclass
class View:
    """Pixels are complex numbers too, with y downwards."""

    size: complex = 800 + 600j
    centre: complex = 0.09 + 0.06j
    zoom: float = 3000.0  # pixels for a metre
    density: float = DENSITY  # less only where panels need the room

    @property
    def paper_ratio(self) -> float:
        """The scale of the drawing, were the canvas paper."""
        return self.zoom / self.density / 1000

    def pixel(self, world: complex) -> complex:
        return self.size / 2 + ((world - self.centre) * self.zoom).conjugate()

    def world(self, pixel: complex) -> complex:
        return self.centre + (pixel - self.size / 2).conjugate() / self.zoom

    def paper(self, pixel: complex) -> complex:
        return (pixel - self.size / 2).conjugate() / self.density

    def pixel_of_paper(self, paper: complex) -> complex:
        return self.size / 2 + self.density * paper.conjugate()

    @property
    def window(self) -> Box:
        return Box.around([self.paper(0), self.paper(self.size)])

    def shows(self, world: complex, margin: float = 0) -> bool:
        pixel = self.pixel(world)
        return margin <= pixel.real <= self.size.real - margin and margin <= pixel.imag <= self.size.imag - margin

    def pan(self, pixels: complex) -> None:
        self.centre -= pixels.conjugate() / self.zoom

    def zoom_at(self, pixel: complex, factor: float) -> None:
        under = self.world(pixel)
        self.zoom = min(max(self.zoom * factor, _LEAST_ZOOM), _MOST_ZOOM)
        self.density = min(self.density * max(factor, 1), DENSITY)
        self.centre += under - self.world(pixel)

    def fit(self, places: Collection[complex], margin: float) -> None:
        box = Box.around(list(places))
        room = self.size - 2 * margin * (1 + 1j)
        sides = (room.real, box.size.real), (room.imag, box.size.imag)
        zooms = [max(have, 60) / need for have, need in sides if need]
        self.centre = box.centre
        self.zoom = min(min(zooms, default=self.zoom), _MOST_ZOOM)

    @contextmanager
    def above(self, foot: int) -> Iterator[None]:
        """Meanwhile, the view ends so many pixels above the canvas's lower edge."""
        foot = min(foot, round(self.size.imag / 3))
        if foot:
            self.size -= 1j * foot
            self.pan(0.5j * foot)
        try:
            yield
        finally:
            if foot:
                self.size += 1j * foot
                self.pan(-0.5j * foot)

    def bring_in(self, places: Collection[complex], margin: float) -> None:
        """Like `fit`, but it never zooms in."""
        zoom = self.zoom
        self.fit(places, margin)
        self.zoom = min(self.zoom, zoom)

    def grid(self, unit: float) -> float:
        """The spacing in metres: a round number of the document's units."""
        return round_up(18 / self.zoom / unit, (1, 2, 5)) * unit
