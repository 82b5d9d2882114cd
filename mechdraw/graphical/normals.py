"""The poles that depend on the drivers' speeds, as most do with several drivers.

A velocity polygon gives the velocity of one link against another at two trial points. The normals to the two meet at
the links' pole.
"""

from collections.abc import Callable, Iterator
from itertools import combinations

from mechdraw.graphical import ruler
from mechdraw.graphical.construction_points import ConstructionPoints
from mechdraw.graphical.diagram import Diagram
from mechdraw.graphical.move_costs import MOVE_COSTS
from mechdraw.graphical.poles import FoundBy, Normal, Pole, Poles
from mechdraw.graphical.search import Search
from mechdraw.model.elements.fields import Pair

_Field = Callable[[complex], complex]  # from a place to a link's velocity there, in the diagram's units
# Trial points for where the mechanism's own lie in line with the pole.
_SPARE = {"X": 0.31 + 0.17j, "Y": -0.23 + 0.29j, "Z": 0.05 - 0.37j}
_POINTS_OF_A_LINK = 2
_WELL_APART, _GOOD_CUT = 1e-3, 0.25


def poles_by_velocities(poles: Poles) -> Iterator[Pole]:
    missing = [pair for pair in poles.pairs() if poles.get(*pair) is None]
    if not missing:
        return
    spots = ConstructionPoints(poles)
    diagram = Diagram(poles, spots.at)
    fields = _fields(diagram, spots)
    m = poles.pose.mechanism
    spare = {name + "′" * (name in m.points): at for name, at in _SPARE.items()}
    for i, j in missing:
        if i not in fields or j not in fields:
            continue
        own = {point: spots.at[point] for link in (i, j) for point in m.links[link][:_POINTS_OF_A_LINK]}
        for places, least in ((own, _WELL_APART), (own | spare, 0)):
            relative = {point: (at, fields[i](at) - fields[j](at)) for point, at in places.items()}
            if pole := _where_normals_meet(diagram, (i, j), relative, least):
                yield pole
                break


def _fields(diagram: Diagram, spots: ConstructionPoints) -> dict[str, _Field]:
    """Of each link that a velocity polygon reaches."""
    planner = Search(diagram, spots.reach, MOVE_COSTS["polygon"], wide=False, images=True)

    def field(known: complex, velocity: complex, omega: float) -> _Field:
        return lambda at: velocity + 1j * omega * (at - known)

    fields = {diagram.poles.frame: field(0, 0, 0)}
    for link in spots.own:
        gauge = spots.reference_points(link)
        if all(map(planner.solve, (gauge.base, *(gauge.segment or ())))):
            omega = gauge.rate(spots.at, planner.values)
            fields[link] = field(spots.at[gauge.base.point], planner.values[gauge.base], omega)
    return fields


def _where_normals_meet(
    diagram: Diagram, pair: Pair, relative: dict[str, tuple[complex, complex]], least: float
) -> Pole | None:
    """By the two points whose normals cut best, if they are more than `least` apart."""
    moving = {point: own for point, own in relative.items() if abs(own[1]) > 1e-9 * diagram.reference}
    lines = {point: ruler.line_through(at, 1j * velocity) for point, (at, velocity) in moving.items()}
    meets = {(a, b): ruler.cross(lines[a], lines[b]) for a, b in combinations(lines, 2)}
    # The first pairs are of the moving link's own points, which a reader expects.
    best = max(meets, key=lambda two: min(round(meets[two][1], 9), _GOOD_CUT), default=None)
    if best is None or meets[best][1] <= least:
        return None
    pose = diagram.pose
    normals = tuple(Normal(k, pose.centre + moving[k][0] * pose.size, moving[k][1] * pose.size) for k in best)
    return Pole(pair, meets[best][0], FoundBy.TRIAL, normals=normals)
