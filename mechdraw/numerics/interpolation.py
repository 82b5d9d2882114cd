"""Polynomials through known points of a curve, taken at many places at once."""

import numpy as np

from mechdraw.numerics.algebra import Array


def lagrange_weights(knots: Array, x: Array) -> Array:
    """A row for each `x`, which weighs the values at the knots."""
    weights = []
    for knot in knots:
        factors = [(x - other) / (knot - other) for other in knots if other != knot]
        weights.append(np.prod(factors, axis=0))
    return np.stack(weights, axis=1)


def hermite_cubics(points: Array, tangents: Array) -> Array:
    """The arcs between points with unit tangents, each for s from 0 to 1. The axes are: power of s, arc, coordinate."""
    chord = np.diff(points, axis=0)
    length = np.linalg.norm(chord, axis=1, keepdims=True)
    first, last = tangents[:-1] * length, tangents[1:] * length
    return np.stack([points[:-1], first, 3 * chord - 2 * first - last, first + last - 2 * chord])


def on_cubics(cubics: Array, u: Array) -> Array:
    """The points of such arcs whose last coordinate is `u`. That coordinate must rise along them."""
    a, b, c, d = arcs = cubics[:, np.searchsorted(cubics[0, 1:, -1], u)]
    # Plain numbers are ten times as fast as arrays of one.
    if len(u) == 1:
        start, linear, square, cube = arcs[:, 0, -1].tolist()
        wanted = u.item() - start
    else:
        start, linear, square, cube = arcs[:, :, -1]
        wanted = u - start
    # Bisection of thousands of arcs at once, where `roots.narrowed` would take them one by one.
    s = width = 0.5
    for _ in range(30):
        is_short = s * (linear + s * (square + s * cube)) < wanted
        s = s + (is_short - 0.5) * width
        width /= 2
    along = np.asarray(s)[..., None]
    points: Array = a + along * (b + along * (c + along * d))
    return points


def hermite_quintic(states: Array, step: float, u: Array) -> Array:
    """The values at `u`, from those at 0, `step`, 2 `step` and so on, stacked with their two derivatives."""
    index = np.clip(u // step, 0, states.shape[1] - 2).astype(int)
    t = (u / step - index)[:, None]
    constant, linear, square = states[0], states[1] * step, states[2] * step**2 / 2
    # By how much each knot's parabola misses the three terms of the next knot.
    a = np.diff(constant, axis=0) - linear[:-1] - square[:-1]
    b = np.diff(linear, axis=0) - 2 * square[:-1]
    c = np.diff(square, axis=0)
    values: Array = (6 * a - 3 * b + c)[index]
    for term in (7 * b - 15 * a - 2 * c, 10 * a - 4 * b + c, square, linear, constant):
        values = values * t + term[index]
    return values
