"""Points and lines as homogeneous triples of unit length, so that infinity is no special case.

Coordinates are in sizes of the mechanism, from its centre: a watch and a crane behave alike.
"""

import math

Triple = tuple[float, float, float]

# Two points, or two lines, closer than this are one.
COINCIDENT = 1e-7
SHEET = 1.3  # sizes of the mechanism from its centre
HORIZON: Triple = (0, 0, 1)  # the line at infinity


def point(at: complex, weight: float = 1) -> Triple:
    """A place, or with no weight a direction."""
    norm = math.hypot(at.real, at.imag, weight)
    return at.real / norm, at.imag / norm, weight / norm


def cross(a: Triple, b: Triple) -> tuple[Triple, float]:
    """The join of two points or the meet of two lines, and how distinct the two were."""
    x, y, w = a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    norm = math.hypot(x, y, w)
    return ((x / norm, y / norm, w / norm) if norm else a), norm


def join(a: Triple, b: Triple) -> Triple:
    return cross(a, b)[0]


meet = join


def incidence(at: Triple, line: Triple) -> float:
    return abs(at[0] * line[0] + at[1] * line[1] + at[2] * line[2])


def towards(pole: Triple, start: complex) -> complex:
    """The unit direction of the ray between a place and a pole; 0 if the place is the pole."""
    ray = complex(pole[0], pole[1]) - start * pole[2]
    return ray / abs(ray) if abs(ray) > COINCIDENT * 1e-2 else 0


def line_through(at: complex, direction: complex) -> Triple:
    return join(point(at), point(direction, 0))


def sine(a: complex, b: complex) -> float:
    """The cross product, which for unit vectors is the sine of the angle from one to the other."""
    return a.real * b.imag - a.imag * b.real


def crossing(a: complex, along_a: complex, b: complex, along_b: complex) -> complex:
    """Where two lines meet, each given by a point and a direction."""
    return a + along_a * (sine(b - a, along_b) / sine(along_a, along_b))


def glancing(sine_of_angle: float) -> float:
    """The cost, in steps, of a shallow intersection: none above 20°, and without bound towards 0°."""
    return max(0.0, 0.6 * (0.35 / abs(sine_of_angle) - 1))


def off_sheet(at: Triple) -> float:
    """The cost, in steps, of a point beyond the sheet. One at infinity is only a direction, and costs nothing."""
    distance = math.hypot(at[0], at[1]) / abs(at[2]) if abs(at[2]) > 1e-9 else 0
    return min(2, 0.5 + math.log2(distance / SHEET)) if distance > SHEET else 0
