"""What each dimension measures on a set of points, and how that changes as they move."""

import cmath
import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mechdraw.base.errors import Part
from mechdraw.base.progress import report_progress
from mechdraw.base.units import LENGTH
from mechdraw.model.elements.dimensions import DIMENSIONS, Dimension
from mechdraw.model.mechanism import Mechanism
from mechdraw.numerics.algebra import Array

Measure = Callable[..., tuple[float, Sequence[complex]]]  # points to a value and its gradient by each


def log_length(a: complex, b: complex) -> tuple[float, Sequence[complex]]:
    # By its logarithm, a length can grow a thousandfold in a few steps and never passes through zero.
    gradient = 1 / (b - a).conjugate()
    return math.log(abs(b - a)), (-gradient, gradient)


def angle(a: complex, b: complex, *base: complex) -> tuple[float, Sequence[complex]]:
    gradient = 1j / (b - a).conjugate()
    offset, by_base = angle(*base) if base else (0.0, ())
    return cmath.phase(b - a) - offset, (-gradient, gradient, *(-g for g in by_base))


def offset(point: complex, a: complex, b: complex) -> tuple[float, Sequence[complex]]:
    """The distance of a point to the left of a line."""
    normal, place = 1j * (b - a) / abs(b - a), (point - a) / (b - a)
    return place.imag * abs(b - a), (normal, (place.real - 1) * normal, -place.real * normal)


def along_x(*points: complex) -> tuple[float, Sequence[complex]]:
    """The x of a point, or of the second point from the first."""
    return (points[0].real, (1,)) if len(points) == 1 else ((points[1] - points[0]).real, (-1, 1))


def along_y(*points: complex) -> tuple[float, Sequence[complex]]:
    value, gradients = along_x(*(-1j * point for point in points))
    return value, [1j * gradient for gradient in gradients]


_MEASURES: dict[str, Measure] = {
    "length": log_length,
    "angle": angle,
    "horizontal": angle,
    "vertical": angle,
    "distance": offset,
    "on-line": offset,
    "dx": along_x,
    "dy": along_y,
}


class Condition(NamedTuple):
    measure: Measure
    points: tuple[int, ...]
    target: float
    part: Part | None  # None for a point that is held only so that the sketch stays put


def measured(dimension: Dimension, places: Sequence[complex]) -> float:
    """The value that a dimension would have, in SI, with its points at these places."""
    if dimension.kind == "length":
        return abs(places[1] - places[0])
    value = _MEASURES[dimension.kind](*places)[0]
    if dimension.kind == "angle":
        return math.remainder(value, math.tau)
    return abs(value) if dimension.kind == "distance" else value


def holds(m: Mechanism, dimension: Dimension, points: Mapping[str, complex], size: float) -> bool:
    """Whether a dimension is true of points that may have moved."""
    kind = DIMENSIONS[dimension.kind]
    try:
        value = measured(dimension, [points[point] for point in dimension.uses])
    except ZeroDivisionError:
        return False
    if dimension.kind in ("horizontal", "vertical"):
        return abs(math.remainder(value - math.pi / 2 * (dimension.kind == "vertical"), math.pi)) < 1e-7
    miss = value - (m.scope.si(dimension.value or 0, kind) if kind else 0)
    return abs(math.remainder(miss, math.tau) if dimension.kind == "angle" else miss / size) < 1e-7


def held(points: Sequence[complex], index: int, part: Part | None = None) -> list[Condition]:
    return [Condition(measure, (index,), measure(points[index])[0], part) for measure in (along_x, along_y)]


def conditions(m: Mechanism, points: Sequence[complex], centre: complex, size: float) -> list[Condition]:
    """Everything that the file asks of its points, which are given from `centre` in units of `size`."""
    index = {name: i for i, name in enumerate(m.points)}
    found, written = [], [(at - centre) / size for at in m.sketch.values()]
    for name, coordinates in m.points.items():
        both = zip(held(written, index[name], Part("points", name)), coordinates, strict=True)
        found += [condition for condition, coordinate in both if m.scope.names(coordinate)]
    for number, joint in enumerate(m.joints):
        if joint.along and joint.at not in joint.along:
            uses = tuple(index[name] for name in (joint.at, *joint.along))
            found.append(Condition(offset, uses, 0, Part("joints", number)))
    for number, contact in enumerate(m.contacts):
        centre, radius, part = index[contact.centre(m)], contact.radius(m), Part("contacts", number)
        if contact.on is not None:
            apart = abs(radius - m.radius(contact.on)) if contact.is_inside else radius + m.radius(contact.on)
            centres = centre, index[m.circles[contact.on].centre]
            found.append(Condition(log_length, centres, math.log(apart / size), part))
        else:
            uses = centre, *(index[name] for name in contact.edge or ())
            side = offset(*(points[i] for i in uses))[0]
            found.append(Condition(offset, uses, math.copysign(radius / size, side), part))
    for number, dimension in enumerate(m.dimensions):
        measure, uses = _MEASURES[dimension.kind], tuple(index[name] for name in dimension.uses)
        kind = DIMENSIONS[dimension.kind]
        target = m.scope.si(dimension.value or 0, kind) / (size if kind is LENGTH else 1) if kind else 0
        drawn = measure(*(points[i] for i in uses))[0]
        if dimension.kind == "length":
            target = math.log(target)
        elif dimension.kind == "distance":
            target = math.copysign(target, drawn)
        elif dimension.kind in ("horizontal", "vertical"):
            target = drawn - math.remainder(drawn - math.pi / 2 * (dimension.kind == "vertical"), math.pi)
        found.append(Condition(measure, uses, target, Part("dimensions", number)))
    return found


def misses(rows: Sequence[Condition], x: Array, targets: Array | None = None) -> tuple[Array, Array]:
    """How far each condition is from its target at the coordinates `x`, and the Jacobian."""
    report_progress()
    points = x.view(complex).tolist()
    values, jacobian = np.empty(len(rows)), np.zeros((len(rows), len(points)), complex)
    for i, row in enumerate(rows):
        value, gradients = row.measure(*(points[k] for k in row.points))
        value -= row.target if targets is None else targets[i]
        values[i] = math.remainder(value, math.tau) if row.measure is angle else value
        for k, gradient in zip(row.points, gradients, strict=True):
            jacobian[i, k] += gradient
    return values, jacobian.view(float)
