"""The benchmark's linkages, as plain data that mechdraw and its peers both build from."""

import cmath
import math
import random
from typing import NamedTuple

STEPS = 3600


class Linkage(NamedTuple):
    """The first link is the frame, and the second the crank. A link's pins come before its other points."""

    points: dict[str, complex]
    links: list[list[str]]

    def mech(self, second_driver: bool = False) -> str:
        """As a .mech file in metres, driven at 1 rad/s. A second driver turns the third link."""
        lines = ['format = 1\nunits = "m"\n[points]']
        lines += [f"{name} = [{at.real!r}, {at.imag!r}]" for name, at in self.points.items()]
        lines += ["[links]", *(f"{number} = {own}" for number, own in enumerate(self.links, 1))]
        lines.append('[[drivers]]\nlinks = ["2", "1"]\nspeed = 1')
        if second_driver:
            lines.append('[[drivers]]\nlinks = ["3", "1"]\nspeed = 2')
        lines.append('[figure]\nshow = ["poles", "rotated"]')
        return "\n".join(lines)


def _meet(a: complex, from_a: float, b: complex, from_b: float, side: int) -> complex:
    apart = abs(b - a)
    along = (from_a**2 - from_b**2 + apart**2) / (2 * apart)
    return a + (b - a) / apart * complex(along, side * math.sqrt(from_a**2 - along**2))


def walker(legs: int) -> Linkage:
    """Jansen's legs on one crank, each turned further about its shaft. There are 2 + 6 × `legs` links."""
    o, f = 0j, complex(-38, -7.8)
    points, links = {"O": o}, [["O"], ["O"]]
    for leg in range(legs):
        m = cmath.rect(15, 0.4 + 2.4 * leg)
        a, c = _meet(m, 50, f, 41.5, -1), _meet(m, 61.9, f, 39.3, 1)
        b = _meet(a, 55.8, f, 40.1, -1)
        d = _meet(b, 39.4, c, 36.7, -1)
        places = zip("FMACBDE", (f, m, a, c, b, d, _meet(d, 65.7, c, 49, -1)), strict=True)
        points |= {f"{name}{leg}": at * cmath.rect(1, math.tau * leg / legs) for name, at in places}
        links[0].append(f"F{leg}")
        links[1].append(f"M{leg}")
        links += [[f"{name}{leg}" for name in own] for own in ("MA", "FAB", "MC", "FC", "BD", "CDE")]
    return Linkage(points, links)


def two_cranks(dyads: int) -> Linkage:
    """Two cranks, and dyads that each hang from the two links before. There are 3 + 2 × `dyads` links."""
    chance = random.Random(0)
    points = {"A": 0j, "E": 1.2 + 0j}
    links = [["A", "E"], ["A"], ["E"]]
    for n in range(dyads):
        points |= {f"{letter}{n}": complex(chance.uniform(-1, 2), chance.uniform(0, 3)) for letter in "PQS"}
        links[-2].append(f"P{n}")
        links[-1].append(f"Q{n}")
        links += [[f"P{n}", f"S{n}"], [f"Q{n}", f"S{n}"]]
    return Linkage(points, links)


def triad() -> Linkage:
    points = {"O": 0j, "G": 4 - 5j, "H": 9 - 5j, "A": 1 + 0j, "P": 5 + 2j, "Q": 5 - 1j, "R": 8 + 0j}
    return Linkage(points, [list(own) for own in ("OGH", "OA", "AP", "PQR", "GQ", "HR")])
