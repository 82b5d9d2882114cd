"""Two-link Assur groups in closed form. Each keeps the assembly in which it is drawn.

A solver adds its links to the tracks, and returns its margin: a smooth measure that is 0 where the dyad
stands at a limit, negative where it cannot close, and otherwise about 1.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from mechdraw.kinematics.assur.groups import Coupling, Group
from mechdraw.kinematics.tracks import Coordinate, Track, vectors
from mechdraw.numerics.algebra import Array, Vectors

Dyad = Callable[[dict[str, Track]], Array]
_STRAIGHT = 1e-12  # a lesser margin is rounding: the dyad stands exactly at its limit


def dyad(group: Group, size: float) -> Dyad | None:
    """None for any other group, and for those of two sliders, which need no root."""
    outer = sorted((own for own in group.couplings if own.other not in group.links), key=lambda own: bool(own.axis))
    inner = [own for own in group.couplings if own.other in group.links]
    if len(group.links) != 2 or len(outer) != 2 or len(inner) != 1 or outer[0].link == outer[1].link:
        return None
    (first, second), middle = outer, inner[0]
    if any(own.driver is not None for own in group.couplings) or sum(bool(own.axis) for own in group.couplings) > 1:
        return None
    if middle.axis:
        return partial(_swinging_block, first, second, middle.axis, size)
    if any(abs(own.at - middle.at) < 1e-6 * size for own in outer if not own.axis):
        return None
    if second.axis:
        return partial(_rod_and_slider, first, second, middle.at, second.axis)
    return partial(_two_bars, first, second, middle.at)


def _root(margin: Array) -> Array:
    return np.sqrt(margin * (margin > _STRAIGHT))


def _resolved(vector: Vectors, first: Vectors, second: Vectors) -> tuple[Array, Array]:
    """The multiples of two directions that add up to a vector."""
    sine = (first.conj() * second).imag
    return (vector.conj() * second).imag / sine, (first.conj() * vector).imag / sine


def _two_bars(first: Coupling, second: Coupling, pin: complex, tracks: dict[str, Track]) -> Array:
    a, b = tracks[first.other].point(first.at), tracks[second.other].point(second.at)
    drawn_p, drawn_q = pin - first.at, pin - second.at
    pp, qq = abs(drawn_p) ** 2, abs(drawn_q) ** 2
    base = b.place - a.place
    square = base.real**2 + base.imag**2
    # By the cosine rule. The margin is the square of the sine of the angle at the pin.
    margin = 1 - (square - (pp + qq)) ** 2 * (0.25 / (pp * qq))
    cross = _root(margin) * math.copysign(math.sqrt(pp * qq), (drawn_p.conjugate() * drawn_q).imag)
    p = base * vectors(0.5 + 0.5 * (pp - qq) / square, cross / square)
    q = p - base
    # A link's turning moves the pin square to the link, so each rate shows in the projection on the other link.
    relative, inverse = (b.velocity - a.velocity).conj(), 1 / cross
    omega_p, omega_q = (relative * q).real * inverse, (relative * p).real * inverse
    relative = (b.acceleration - a.acceleration + omega_p**2 * p - omega_q**2 * q).conj()
    tracks[first.link] = Track(first.at, a, p * (1 / drawn_p), omega_p, (relative * q).real * inverse)
    tracks[second.link] = Track(second.at, b, q * (1 / drawn_q), omega_q, (relative * p).real * inverse)
    return np.asarray(margin)


def _rod_and_slider(rod: Coupling, block: Coupling, pin: complex, axis: complex, tracks: dict[str, Track]) -> Array:
    a, guide, drawn = tracks[rod.other].point(rod.at), tracks[block.other], pin - rod.at
    under, way = guide.point(pin), axis * guide.rotation
    local = (a.place - under.place) * way.conj()
    margin = 1 - (local.imag / abs(drawn)) ** 2
    travel = local.real + _root(margin) * math.copysign(abs(drawn), (drawn / axis).real)
    p, carried = under.place + travel * way - a.place, 1j * travel * way
    omega, speed = _resolved(under.velocity + guide.omega * carried - a.velocity, 1j * p, -way)
    gain = under.acceleration + (guide.alpha + 1j * guide.omega**2) * carried + 2j * guide.omega * speed * way
    alpha, acceleration = _resolved(gain - a.acceleration + omega**2 * p, 1j * p, -way)
    tracks[rod.link] = Track(rod.at, a, p * (1 / drawn), omega, alpha)
    tracks[block.link] = guide.slid(pin, axis, Coordinate(travel, speed, acceleration))
    return np.asarray(margin)


def _swinging_block(first: Coupling, second: Coupling, axis: complex, size: float, tracks: dict[str, Track]) -> Array:
    a, b = tracks[first.other].point(first.at), tracks[second.other].point(second.at)
    base, drawn = b.place - a.place, (second.at - first.at) / axis
    margin = (base.real**2 + base.imag**2 - drawn.imag**2) / size**2
    way = base / (_root(margin) * math.copysign(size, drawn.real) + 1j * drawn.imag)
    omega, speed = _resolved(b.velocity - a.velocity, 1j * base, way)
    alpha, _ = _resolved(b.acceleration - a.acceleration + omega**2 * base - 2j * omega * speed * way, 1j * base, way)
    tracks[first.link] = Track(first.at, a, way / axis, omega, alpha)
    tracks[second.link] = Track(second.at, b, way / axis, omega, alpha)
    return np.asarray(margin)
