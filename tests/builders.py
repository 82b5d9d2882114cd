"""Mechanisms for tests, and a solver that shares nothing with the package."""

import cmath
import math
import random

import numpy as np

from mechdraw.model.elements.drivers import Driver
from mechdraw.model.elements.joints import Prismatic
from mechdraw.model.mechanism import Mechanism
from mechdraw.model.validation import validate

CHAINS = {
    "four-bar": "12 23 34 41",
    "watt": "12 23 34 41 45 56 61",
    "stephenson": "12 23 34 41 35 56 61",
}
# The 16 chains of eight links and ten joints that have one freedom and no rigid part.
EIGHT_LINK_CHAINS = [
    "12 13 14 25 26 35 37 46 48 78",
    "12 13 15 24 26 34 37 48 56 78",
    "12 13 15 24 26 34 37 48 58 67",
    "12 13 15 24 26 36 37 45 48 78",
    "12 13 15 24 26 36 37 47 48 58",
    "12 13 15 24 26 37 38 47 48 56",
    "12 13 15 26 27 36 38 45 47 48",
    "12 15 16 27 28 34 35 36 47 48",
    "12 15 16 27 28 34 35 37 46 48",
    "12 13 14 15 26 27 36 38 47 58",
    "12 14 15 16 23 27 34 38 57 68",
    "12 14 15 16 27 28 34 35 37 68",
    "14 15 16 17 23 24 25 36 38 78",
    "14 15 16 17 24 25 28 36 37 38",
    "12 13 14 15 26 27 28 36 47 58",
    "13 14 15 16 23 24 27 28 57 68",
]


def build(points, links, joints=(), drivers=(("2", "1", 1),), units="m", **more):
    """Points as complex numbers; links as strings of one-letter points, numbered from 1."""
    if not isinstance(links, dict):
        links = {str(i + 1): names for i, names in enumerate(links)}
    return validate(
        Mechanism(
            units=units,
            points={name: (complex(at).real, complex(at).imag) for name, at in points.items()},
            links={name: tuple(own) for name, own in links.items()},
            joints=tuple(joints),
            drivers=tuple(Driver((a, b), *rest) for a, b, *rest in drivers),
            **more,
        )
    )


def circles(a, ra, b, rb, side=1):
    """Where two circles meet, left of a → b for side 1."""
    d = abs(b - a)
    x = (ra**2 - rb**2 + d**2) / (2 * d)
    return a + (b - a) / d * complex(x, side * math.sqrt(max(ra**2 - x**2, 0)))


def four_bar(frame, crank, coupler, rocker, degrees=60, side=1, **more):
    b = cmath.rect(crank, math.radians(degrees))
    points = {"A": 0, "B": b, "C": circles(b, coupler, frame, rocker, side), "D": frame}
    return build(points, ["AD", "AB", "BC", "DC"], **more)


def slider_crank(crank, rod, degrees, offset=0, guide=0, **more):
    b = cmath.rect(crank, math.radians(degrees))
    c = complex(b.real + math.sqrt(max(rod**2 - (offset - b.imag) ** 2, 0)), offset)
    turn = cmath.rect(1, math.radians(guide))
    joint = Prismatic(("4", "1"), "C", guide)
    return build({"A": 0, "B": b * turn, "C": c * turn}, ["A", "AB", "BC", "C"], [joint], **more)


def jansen():
    o, f, m = 0, complex(-38, -7.8), 15
    a, c = circles(m, 50, f, 41.5, -1), circles(m, 61.9, f, 39.3, 1)
    b = circles(a, 55.8, f, 40.1, -1)
    d = circles(b, 39.4, c, 36.7, -1)
    points = {"O": o, "F": f, "M": m, "A": a, "B": b, "C": c, "D": d, "E": circles(d, 65.7, c, 49, -1)}
    return build(points, ["OF", "OM", "MA", "MC", "FAB", "FC", "BD", "CDE"])


def triad():
    points = {"O": 0, "G": 4 - 5j, "H": 9 - 5j, "A": 1, "P": 5 + 2j, "Q": 5 - 1j, "R": 8}
    return build(points, ["OGH", "OA", "AP", "PQR", "GQ", "HR"])


def random_mechanism(edges, seed, sliders=0, drivers=1, any_driver=False):
    """A well-conditioned mechanism on a chain, with a random frame, geometry and sliding joints."""
    chance = random.Random(seed)
    pairs = [tuple(edge) for edge in edges.split()]
    while True:
        order = sorted({link for pair in pairs for link in pair})
        chance.shuffle(order)
        points, links, joints = {}, {link: [] for link in order}, []
        sliding = chance.sample(pairs, sliders)
        for name, pair in zip("ABCDEFGHIJKLMNOP", pairs, strict=False):
            points[name] = complex(chance.uniform(-1, 1), chance.uniform(-1, 1))
            block, guide = chance.sample(pair, 2)
            links[block].append(name)
            if pair in sliding:
                joints.append(Prismatic((block, guide), name, chance.uniform(-180, 180)))
            else:
                links[guide].append(name)
        for name, link in zip("STUVWXYZ", order[1:], strict=False):
            if chance.random() < 0.4:
                points[name] = complex(chance.uniform(-1, 1), chance.uniform(-1, 1))
                links[link].append(name)
        choices = [pair for pair in pairs if any_driver or order[0] in pair]
        if len(choices) < drivers:
            continue
        driven = [
            (*chance.sample(pair, 2), chance.choice((-1, 1)) * chance.uniform(0.5, 3), chance.uniform(-2, 2))
            for pair in chance.sample(choices, drivers)
        ]
        mechanism = build(points, links, joints, driven)
        matrix = _velocity_equations(mechanism)[0]
        if np.linalg.cond(matrix) < 300:
            return mechanism


def _velocity_equations(m):
    """In each link's angular velocity and the velocity of its point at the origin."""
    column = {link: 3 * i for i, link in enumerate(m.links)}
    rows, right = [], []

    def relative(a, b, weights, value=0):
        row = np.zeros(3 * len(column))
        row[column[a] : column[a] + 3] += weights
        row[column[b] : column[b] + 3] -= weights
        rows.append(row[3:])
        right.append(value)

    def along(at, way):
        return np.array([way.real, way.imag, (way.conjugate() * 1j * at).real])

    def axis(joint):
        return cmath.rect(1, math.radians(joint.angle))

    for point, (first, *others) in m.carriers.items():
        for other in others:
            for way in (1 + 0j, 1j):
                relative(other, first, along(complex(*m.points[point]), way))
    for joint in m.joints:
        relative(*joint.links, np.array([0, 0, 1.0]))
        relative(*joint.links, along(0, 1j * axis(joint)))
    for driver in m.drivers:
        joint = m.slide_between(driver.links)
        relative(*driver.links, along(0, axis(joint)) if joint else np.array([0, 0, 1.0]), driver.speed)
    return np.array(rows), np.array(right)


def twists(m):
    """Each link's (velocity at the origin, angular velocity), for a mechanism in metres with bare numbers."""
    solution = np.concatenate([np.zeros(3), np.linalg.lstsq(*_velocity_equations(m), rcond=None)[0]])
    return {k: (complex(*solution[3 * i : 3 * i + 2]), solution[3 * i + 2]) for i, k in enumerate(m.links)}


def velocity_of(m, point):
    at_origin, omega = twists(m)[m.carriers[point][0]]
    return at_origin + 1j * omega * complex(*m.points[point])


def vectors(array):
    return array[..., 0] + 1j * array[..., 1]
