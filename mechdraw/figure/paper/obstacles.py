"""What a label should keep clear of: the drawing's lines, each with a weight."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from mechdraw.figure.paper.shapes import Circle, Label, Polyline, Shape
from mechdraw.numerics.algebra import Array, Vectors

_WEIGHTS = {
    "paths": 0.5,
    "curves": 2.0,
    "ghosts": 20.0,
    "construction": 7.0,
    "dimensions": 8.5,
    "plates": 0.0,
    "images": 0.0,
    "frame": 14.0,
    "poles": 14.0,
    "points": 14.0,
    "cords": 14.0,
}
_SOLID = 70.0
_FAR = 1e6 + 1.3e4j
_HATCHING = 1.5
_SMALL, _LARGE = ([1j ** (4 * n / sides) for n in range(sides + 1)] for sides in (8, 40))


class Obstacles:
    """Plain arrays, for they are made anew in every frame of a drag, and a tree of geometries takes too long."""

    def __init__(self, shapes: Sequence[Shape]) -> None:
        self._shapes = shapes
        corners: list[complex] = []
        counts, weights = [], []
        for shape in shapes:
            weight = _WEIGHTS.get(shape.tag.layer, _SOLID)
            if shape.tag.layer == "plates" and not isinstance(shape, Label) and not shape.style.fill:
                weight = _HATCHING
            elif shape.tag.layer == "frame" and shape.tag.group.startswith("link-"):
                weight = _SOLID  # the frame's outline is as heavy as any other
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

    def _near(self, places: Vectors, half: complex) -> np.ndarray:
        """Which lines may come within a box of this size round any of the places."""
        reach = float(np.abs(places - places[0]).max())
        near = np.abs(self._lines[0] - places[0].real) <= self._spans[0] + (half.real + reach)
        return np.asarray(near & (np.abs(self._lines[1] - places[0].imag) <= self._spans[1] + (half.imag + reach)))

    def cost(self, centres: Vectors, half: complex) -> Array:
        """Of boxes of one size. A line meets a box unless an axis or the line's normal parts them."""
        near = self._near(centres, half)
        x, y, dx, dy, weights = self._lines[:, near]
        wide, tall = self._spans[:, near]
        x, y = centres.real[:, None] - x, centres.imag[:, None] - y
        meets = (np.abs(x) <= wide + half.real) & (np.abs(y) <= tall + half.imag)
        meets &= np.abs(x * dy - y * dx) <= half.real * tall + half.imag * wide
        return np.asarray(np.minimum(meets @ weights, 3 * _SOLID))

    def closeness(self, centres: Vectors, half: complex, room: float) -> Array:
        """From 0 for a box that has this much room, up to 1 for one that touches a heavy line."""
        near = self._near(centres, half + room * (1 + 1j))
        x, y, dx, dy, weights = self._lines[:, near]
        wide, tall = self._spans[:, near]
        x, y = centres.real[:, None] - x, centres.imag[:, None] - y
        along_axes = np.maximum(np.abs(x) - wide - half.real, np.abs(y) - tall - half.imag)
        along_normal = (np.abs(x * dy - y * dx) - half.real * tall - half.imag * wide) / (np.hypot(dx, dy) + 1e-9)
        lack = np.clip(1 - np.maximum(along_axes, along_normal) / room, 0, 1)
        return np.asarray((lack * _heaviness(weights)).max(axis=1, initial=0))

    def crossings(self, starts: Vectors, ends: Vectors) -> Array:
        """How many lines each segment crosses. A thin one counts as a fraction."""
        near = self._near(starts, float(np.abs(ends - starts).max()) * (1 + 1j))
        x, y, dx, dy, weights = self._lines[:, near]
        middle, half = x + 1j * y, dx + 1j * dy
        return np.asarray(cross(starts, ends, middle - half, middle + half) @ _heaviness(weights))

    @cached_property
    def _plates(self) -> list[Vectors]:
        """The corners of each."""
        plates = (shape for shape in self._shapes if isinstance(shape, Polyline) and shape.tag.layer == "plates")
        return [np.array(plate.points) for plate in plates if plate.style.fill]

    def on_a_plate(self, places: Vectors) -> np.ndarray:
        """A ray from such a place crosses the plate's rim an odd number of times."""
        found = np.zeros(len(places), bool)
        for corners in self._plates:
            found |= cross(places, places + _FAR, corners, np.roll(corners, 1)).sum(axis=1) % 2 == 1
        return found


def _heaviness(weights: Array) -> Array:
    return np.asarray(np.minimum(weights / (_SOLID / 2), 1))


def cross(starts: Vectors, ends: Vectors, other_starts: Vectors, other_ends: Vectors) -> np.ndarray:
    """For each segment and each of the others, whether they cross."""
    a, b = starts[:, None], ends[:, None]

    def are_parted(one: Vectors, other: Vectors, on: Vectors, way: Vectors) -> np.ndarray:
        return np.asarray(((one - on) * way.conj()).imag * ((other - on) * way.conj()).imag < 0)

    parted = are_parted(a, b, other_starts, other_ends - other_starts)
    return np.asarray(parted & are_parted(other_starts, other_ends, a, b - a))
