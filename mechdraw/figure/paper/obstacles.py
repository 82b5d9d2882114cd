"""What a label should keep clear of: the drawing's lines, each with a weight."""

from collections.abc import Sequence

import numpy as np

from mechdraw.figure.paper.shapes import Circle, Label, Shape
from mechdraw.numerics.algebra import Array, Vectors

_WEIGHTS = {
    "paths": 0.5,
    "curves": 2.0,
    "construction": 5.0,
    "dimensions": 5.0,
    "plates": 0.0,
    "images": 0.0,
    "frame": 14.0,
    "poles": 14.0,
    "points": 14.0,
    "cords": 14.0,
}
_SOLID = 70.0
_HATCHING = 1.5
_SMALL, _LARGE = ([1j ** (4 * n / sides) for n in range(sides + 1)] for sides in (8, 40))


class Obstacles:
    """Plain arrays, for they are made anew in every frame of a drag, and a tree of geometries takes too long."""

    def __init__(self, shapes: Sequence[Shape]) -> None:
        corners: list[complex] = []
        counts, weights = [], []
        for shape in shapes:
            weight = _WEIGHTS.get(shape.tag.layer, _SOLID)
            if shape.tag.layer == "plates" and not isinstance(shape, Label) and not shape.style.fill:
                weight = _HATCHING
            if not weight or isinstance(shape, Label):
                continue
            points: Sequence[complex]
            if isinstance(shape, Circle):
                points = [shape.centre + shape.radius * way for way in (_SMALL if shape.radius < 3 else _LARGE)]
            elif shape.closed and len(shape.points) == 4:
                points = (*shape.points, shape.points[0], shape.points[2])  # a diagonal keeps labels out of a block
            elif shape.closed:
                points = (*shape.points, shape.points[0])
            else:
                points = shape.points
            corners += points
            counts.append(len(points))
            weights.append(weight if len(points) < 4 else weight / 2)
        places = np.array(corners, complex)
        each = np.repeat(weights, counts)  # the weight of the line from each place to the next
        each[np.cumsum(counts, dtype=int) - 1] = 0  # no line leads from one shape to the next
        drawn = np.flatnonzero(each)
        middle, half = (places[drawn + 1] + places[drawn]) / 2, (places[drawn + 1] - places[drawn]) / 2
        self._lines = np.stack([middle.real, middle.imag, half.real, half.imag, each[drawn]])
        self._spans = np.abs(self._lines[2:4])

    def cost(self, centres: Vectors, half: complex) -> Array:
        """Of boxes of one size. A line meets a box unless an axis or the line's normal parts them."""
        reach = float(np.abs(centres - centres[0]).max())
        near = np.abs(self._lines[0] - centres[0].real) <= self._spans[0] + (half.real + reach)
        near &= np.abs(self._lines[1] - centres[0].imag) <= self._spans[1] + (half.imag + reach)
        x, y, dx, dy, weights = self._lines[:, near]
        wide, tall = self._spans[:, near]
        x, y = centres.real[:, None] - x, centres.imag[:, None] - y
        meets = (np.abs(x) <= wide + half.real) & (np.abs(y) <= tall + half.imag)
        meets &= np.abs(x * dy - y * dx) <= half.real * tall + half.imag * wide
        return np.asarray(np.minimum(meets @ weights, 3 * _SOLID))
