"""The poles that depend on the drivers' speeds, as most do with several drivers.

A velocity polygon gives the velocity of one link against another at two trial points. The normals to the two meet at
the links' pole.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from mechdraw.graphical import ruler
from mechdraw.graphical.construction_points import ConstructionPoints
from mechdraw.graphical.diagram import Diagram
from mechdraw.graphical.methods import Method
from mechdraw.graphical.planner import solve
from mechdraw.graphical.poles import FoundBy, Normal, Pole, Poles
from mechdraw.graphical.search import Search
from mechdraw.model.elements.fields import Pair

# Trial points for where the mechanism's own lie in line with the pole.
_SPARE = {"X": 0.31 + 0.17j, "Y": -0.23 + 0.29j, "Z": 0.05 - 0.37j}
_POINTS_OF_A_LINK = 2
_WELL_APART, _GOOD_CUT = 1e-3, 0.25


class _Motion(NamedTuple):
    """Of a link, in the diagram's units."""

    base: complex
    velocity: complex
    omega: float

    def at(self, place: complex) -> complex:
        return self.velocity + 1j * self.omega * (place - self.base)


def poles_by_velocities(poles: Poles) -> Iterator[Pole]:
    missing = [pair for pair in poles.pairs() if poles.get(*pair) is None]
    if not missing:
        return
    m, points = poles.pose.mechanism, ConstructionPoints(poles)
    diagram = Diagram(poles, points.at)
    motions = _motions(diagram, points)
    spare = {f"{name}′" if name in m.points else name: at for name, at in _SPARE.items()}
    for i, j in missing:
        if i not in motions or j not in motions:
            continue
        own = {point: points.at[point] for link in (i, j) for point in m.links[link][:_POINTS_OF_A_LINK]}
        for places, least in ((own, _WELL_APART), (own | spare, 0)):
            relative = {point: motions[i].at(place) - motions[j].at(place) for point, place in places.items()}
            if pole := _where_normals_meet(diagram, (i, j), places, relative, least):
                yield pole
                break


def _motions(diagram: Diagram, points: ConstructionPoints) -> dict[str, _Motion]:
    """Of each link that a velocity polygon reaches."""
    search = Search(diagram, points, Method.POLYGON)
    motions = {diagram.poles.frame: _Motion(0, 0, 0)}
    for link in points.own:
        references = points.reference_points(link)
        if solve(search, references.link_points):
            base, omega = references.base, references.rate(points.at, search.values)
            motions[link] = _Motion(points.at[base.point], search.values[base], omega)
    return motions


def _where_normals_meet(
    diagram: Diagram, pair: Pair, places: dict[str, complex], velocities: dict[str, complex], least: float
) -> Pole | None:
    """By the two points whose normals cut best, if they are more than `least` apart."""
    moving = [point for point in places if abs(velocities[point]) > 1e-9 * diagram.reference]
    lines = {point: ruler.line_through(places[point], 1j * velocities[point]) for point in moving}
    meets = {(a, b): ruler.cross(lines[a], lines[b]) for a, b in combinations(lines, 2)}
    # The first pairs are of the moving link's own points, which a reader expects.
    best = max(meets, key=lambda two: min(round(meets[two][1], 9), _GOOD_CUT), default=None)
    if best is None or meets[best][1] <= least:
        return None
    centre, size = diagram.pose.centre, diagram.pose.size
    normals = tuple(Normal(point, centre + places[point] * size, velocities[point] * size) for point in best)
    return Pole(pair, meets[best][0], FoundBy.TRIAL, normals=normals)
