"""Two-link Assur groups in closed form. Each keeps the assembly in which it is drawn.

A solver adds its links to the tracks, and returns the dyad's regularity: a smooth measure that is 0 where it
stands at a limit, negative where it cannot be assembled, and otherwise about 1.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from mechdraw.kinematics.assur.groups import Coupling, Group
from mechdraw.kinematics.tracks import Coordinate, Track, vectors
from mechdraw.numerics.algebra import Array, Vectors

Dyad = Callable[[dict[str, Track]], Array]
_STRAIGHT = 1e-12  # less regularity is rounding: the dyad stands exactly at its limit


def dyad(group: Group, size: float) -> Dyad | None:
    """None for any other group, and for those of two sliders, which need no root."""
    outer = [own for own in group.couplings if own.other not in group.links]
    inner = [own for own in group.couplings if own.other in group.links]
    if len(group.links) != 2 or len(outer) != 2 or len(inner) != 1 or outer[0].link == outer[1].link:
        return None
    sliders = [own for own in group.couplings if own.axis]
    if len(sliders) > 1 or any(own.driver is not None for own in group.couplings):
        return None
    first, second = sorted(outer, key=lambda own: bool(own.axis))  # a slider comes second
    middle = inner[0]
    if middle.axis:
        return partial(_swinging_block, first, second, middle.axis, size)
    if any(abs(own.at - middle.at) < 1e-6 * size for own in outer if not own.axis):
        return None
    if second.axis:
        return partial(_rod_and_slider, first, second, middle.at, second.axis)
    return partial(_two_bars, first, second, middle.at)


def _root(regularity: Array) -> Array:
    return np.sqrt(regularity * (regularity > _STRAIGHT))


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
    # By the cosine rule. The regularity is the square of the sine of the angle at the pin.
    regularity = 1 - (square - (pp + qq)) ** 2 * (0.25 / (pp * qq))
    cross = _root(regularity) * math.copysign(math.sqrt(pp * qq), (drawn_p.conjugate() * drawn_q).imag)
    p = base * vectors(0.5 + 0.5 * (pp - qq) / square, cross / square)
    q = p - base
    # A link's turning moves the pin square to the link, so each rate shows in the projection on the other link.
    relative = (b.velocity - a.velocity).conj()
    inverse = 1 / cross
    omega_p, omega_q = (relative * q).real * inverse, (relative * p).real * inverse
    relative = (b.acceleration - a.acceleration + omega_p**2 * p - omega_q**2 * q).conj()
    tracks[first.link] = Track(first.at, a, p * (1 / drawn_p), omega_p, (relative * q).real * inverse)
    tracks[second.link] = Track(second.at, b, q * (1 / drawn_q), omega_q, (relative * p).real * inverse)
    return np.asarray(regularity)


def _rod_and_slider(rod: Coupling, block: Coupling, pin: complex, axis: complex, tracks: dict[str, Track]) -> Array:
    a, guide = tracks[rod.other].point(rod.at), tracks[block.other]
    drawn = pin - rod.at
    under = guide.point(pin)  # the guide's point that lies under the pin as drawn
    way = axis * guide.rotation
    local = (a.place - under.place) * way.conj()
    regularity = 1 - (local.imag / abs(drawn)) ** 2
    travel = local.real + _root(regularity) * math.copysign(abs(drawn), (drawn / axis).real)
    p = under.place + travel * way - a.place
    carried = 1j * travel * way
    omega, speed = _resolved(under.velocity + guide.omega * carried - a.velocity, 1j * p, -way)
    known = under.acceleration + (guide.alpha + 1j * guide.omega**2) * carried + 2j * guide.omega * speed * way
    alpha, acceleration = _resolved(known - a.acceleration + omega**2 * p, 1j * p, -way)
    tracks[rod.link] = Track(rod.at, a, p * (1 / drawn), omega, alpha)
    tracks[block.link] = guide.slid(pin, axis, Coordinate(travel, speed, acceleration))
    return np.asarray(regularity)


def _swinging_block(first: Coupling, second: Coupling, axis: complex, size: float, tracks: dict[str, Track]) -> Array:
    a, b = tracks[first.other].point(first.at), tracks[second.other].point(second.at)
    base = b.place - a.place
    drawn = (second.at - first.at) / axis  # along the guide and across it
    regularity = (base.real**2 + base.imag**2 - drawn.imag**2) / size**2
    way = base / (_root(regularity) * math.copysign(size, drawn.real) + 1j * drawn.imag)
    omega, speed = _resolved(b.velocity - a.velocity, 1j * base, way)
    alpha, _ = _resolved(b.acceleration - a.acceleration + omega**2 * base - 2j * omega * speed * way, 1j * base, way)
    tracks[first.link] = Track(first.at, a, way / axis, omega, alpha)
    tracks[second.link] = Track(second.at, b, way / axis, omega, alpha)
    return np.asarray(regularity)
