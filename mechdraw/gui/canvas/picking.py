"""What lies under the cursor, and where a click snaps to."""

import cmath
import math
from collections.abc import Collection, Iterable, Iterator
from enum import Enum, IntEnum, auto
from itertools import pairwise
from typing import NamedTuple

from mechdraw.base.errors import Part
from mechdraw.base.translation import tr
from mechdraw.figure.paper.shapes import Box, Circle, Label, Shape, bounds
from mechdraw.figure.paper.sheet import slit, unit
from mechdraw.figure.parts.bodies import Body, bodies, hull_edges
from mechdraw.figure.parts.outlines import outline
from mechdraw.geometry.pose import Pose
from mechdraw.gui.canvas.view import DENSITY, View
from mechdraw.model.edits.adding import Hit
from mechdraw.model.elements.fields import Pair
from mechdraw.model.elements.looks import PLAIN

REACH = 9.0  # pixels
_EDGE_REACH = 0.8 * REACH
_ROUND_ANGLE = 15  # degrees


class SnapKind(Enum):
    POINT = auto()
    EDGE = auto()  # or a rim
    ANGLE = auto()
    GRID = auto()
    NOTHING = auto()


class Snap(NamedTuple):
    hit: Hit
    kind: SnapKind
    caption: str = ""


def nearest_on(place: complex, a: complex, b: complex) -> complex:
    return a if a == b else a + (b - a) * min(max(((place - a) / (b - a)).real, 0), 1)


def _inside(place: complex, corners: Collection[complex]) -> bool:
    import shapely  # at first use, so that the window opens sooner

    polygon = shapely.Polygon([(corner.real, corner.imag) for corner in corners])
    return bool(shapely.contains_xy(polygon, place.real, place.imag))


class _Rank(IntEnum):
    """Of two shapes within reach, the lower rank wins."""

    POINT = 0
    LINE = 1  # or a label, or a filled symbol
    PLATE = 2


def _nearness(shape: Shape, paper: complex, reach: float) -> tuple[_Rank, float]:
    if isinstance(shape, Circle):
        from_centre = abs(shape.centre - paper)
        return (_Rank.POINT, from_centre) if shape.radius < 2 else (_Rank.LINE, abs(from_centre - shape.radius))
    if isinstance(shape, Label):
        return _Rank.LINE, reach / 2 if Box.around(bounds(shape)).holds(paper) else math.inf
    if not Box.around(list(shape.points)).grown(reach).holds(paper):
        return _Rank.LINE, math.inf
    if shape.closed and len(shape.points) > 2 and _inside(paper, shape.points):
        return _Rank.PLATE if shape.tag.layer == "plates" else _Rank.LINE, 0
    corners = (*shape.points, shape.points[0]) if shape.closed else shape.points
    return _Rank.LINE, 1.4 * min(abs(paper - nearest_on(paper, a, b)) for a, b in pairwise(corners))


def part_at(shapes: Iterable[Shape], paper: complex) -> Part | None:
    reach = REACH / DENSITY
    best, part = (_Rank.PLATE, math.inf), None
    for shape in shapes:
        if shape.tag.part is None or shape.tag.layer == "construction":
            continue
        rank, distance = _nearness(shape, paper, reach)
        # Of equals, the one painted last is on top.
        if distance <= reach and (rank, distance) <= best:
            best, part = (rank, distance), shape.tag.part
    return part


def parts_within(shapes: Iterable[Shape], box: Box) -> list[Part]:
    """The parts that lie wholly inside, leaving their labels aside."""
    inside: dict[Part, bool] = {}
    for shape in shapes:
        if shape.tag.part and shape.tag.part.table != "poles" and shape.tag.layer != "labels":
            inside[shape.tag.part] = inside.get(shape.tag.part, True) and all(map(box.holds, bounds(shape)))
    return [part for part, whole in inside.items() if whole]


def edges(pose: Pose, datum: bool = False) -> Iterator[tuple[str, Pair, complex, complex]]:
    """Each straight piece: its link, the two points that fix it, and its ends.

    With `datum`, also the lines from one fixed point to the next, which are there to measure from.
    """
    m, at = pose.mechanism, pose.points
    shaped = bodies(pose)
    for link in list(m.links)[1:]:
        for a, b in shaped[link].bars if link in shaped else hull_edges(pose, link):
            yield link, (a, b), at[a], at[b]
    for joint in m.joints:
        if joint.along and joint.links[1] != m.frame:
            yield joint.links[1], joint.along, at[joint.along[0]], at[joint.at]
    lines = [line.points for line in m.lines]
    rails = [contact.edge for contact in m.contacts if contact.edge and contact.edge not in lines]
    datums = list(pairwise(m.links[m.frame])) if datum else []
    for line in (*lines, *rails, *datums):
        if at[line[0]] != at[line[1]]:
            yield m.common_link(line) or m.frame, line, at[line[0]], at[line[1]]


def edges_at(pose: Pose, view: View, place: complex, datum: bool = False) -> list[Hit]:
    """The edges within reach, the nearest first."""
    hits = [Hit(nearest_on(place, a, b), None, link, edge) for link, edge, a, b in edges(pose, datum)]
    near = [hit for hit in hits if abs(hit.at - place) * view.zoom < _EDGE_REACH]
    return sorted(near, key=lambda hit: abs(hit.at - place))


def _holds(pose: Pose, link: str, body: Body | None, place: complex) -> bool:
    if body is None or not (body.rings or body.rods):
        corners = outline([pose.points[point] for point in pose.mechanism.links[link]])
        return len(corners) > 2 and _inside(place, corners)
    if not body.rings:
        return False
    return _inside(place, slit(body.rings)) or abs(_nearest_on_rings(place, body) - place) < 1e-9 * pose.size


def _nearest_on_rings(place: complex, body: Body) -> complex:
    sides = (side for ring in body.rings for side in pairwise([*ring, ring[0]]))
    return min((nearest_on(place, a, b) for a, b in sides), key=lambda near: abs(near - place))


def plates_at(pose: Pose, place: complex) -> list[str]:
    """Those in front come first."""
    m, shaped = pose.mechanism, bodies(pose)
    plates = [link for link in list(m.links)[1:] if _holds(pose, link, shaped.get(link), place)]
    plates.sort(key=lambda link: -m.looks.get(link, PLAIN).order)
    wheels = [
        disc for disc in pose.discs.values() if abs(place - disc.at) <= 1.001 * disc.radius and disc.link != m.frame
    ]
    return plates or [disc.link for disc in sorted(wheels, key=lambda disc: disc.radius)[:1]]


def snap(
    pose: Pose,
    view: View,
    pixel: complex,
    anchor: complex | None = None,
    ignore: Collection[str] = (),
    datum: bool = False,
    points: bool = True,
) -> Snap:
    """To a point, else a link's axis or a rim, else a round angle from the `anchor`, else the grid."""
    place = view.world(pixel)
    if points and (snapped := _to_point(pose, view, place, ignore)):
        return snapped
    if not ignore and (snapped := _to_edge(pose, view, place, datum) or _to_rim(pose, view, place)):
        return snapped
    if not ignore and (snapped := _to_outline(pose, view, place)):
        return snapped
    free = _to_grid(view, place, pose.mechanism.scope.metres)
    if anchor is not None and (snapped := _to_round_angle(view, place, anchor, free.hit.at)):
        return snapped
    return free


def _to_point(pose: Pose, view: View, place: complex, ignore: Collection[str]) -> Snap | None:
    near = [name for name, at in pose.points.items() if abs(at - place) * view.zoom <= REACH and name not in ignore]
    if not near:
        return None
    name = min(near, key=lambda name: abs(pose.points[name] - place))
    return Snap(Hit(pose.points[name], name), SnapKind.POINT, tr("point {point}", point=name))


def _to_edge(pose: Pose, view: View, place: complex, datum: bool) -> Snap | None:
    if not (hits := edges_at(pose, view, place, datum)):
        return None
    link = hits[0].link
    caption = tr("on the line") if link == pose.mechanism.frame else tr("on link {link}", link=link)
    return Snap(hits[0], SnapKind.EDGE, caption)


def _to_rim(pose: Pose, view: View, place: complex) -> Snap | None:
    for disc in pose.discs.values():
        if abs(abs(place - disc.at) - disc.radius) * view.zoom < _EDGE_REACH:
            rim = Hit(disc.at + disc.radius * unit(place - disc.at), link=disc.link, rim=disc.name)
            return Snap(rim, SnapKind.EDGE, tr("on circle {circle}", circle=disc.name))
    return None


def _to_outline(pose: Pose, view: View, place: complex) -> Snap | None:
    hits = [Hit(_nearest_on_rings(place, body), link=link) for link, body in bodies(pose).items() if body.rings]
    hit = min(hits, key=lambda hit: abs(hit.at - place), default=None)
    if hit is None or abs(hit.at - place) * view.zoom >= _EDGE_REACH:
        return None
    return Snap(hit, SnapKind.EDGE, tr("on the outline of link {link}", link=hit.link))


def _to_grid(view: View, place: complex, metres: float) -> Snap:
    step = view.grid(metres)
    node = complex(round(place.real / step), round(place.imag / step)) * step
    if abs(node - place) * view.zoom < 0.5 * REACH:
        return Snap(Hit(node), SnapKind.GRID, tr("grid"))
    return Snap(Hit(place), SnapKind.NOTHING)


def _to_round_angle(view: View, place: complex, anchor: complex, on_grid: complex) -> Snap | None:
    """Level and upright lines catch the cursor from further away. The distance is that of the place `on_grid`."""
    if abs(place - anchor) * view.zoom <= 2 * REACH:
        return None
    degrees = _ROUND_ANGLE * round(math.degrees(cmath.phase(place - anchor)) / _ROUND_ANGLE)
    is_square = degrees % 90 == 0
    way = 1j ** (degrees // 90) if is_square else cmath.rect(1, math.radians(degrees))
    if abs(((place - anchor) / way).imag) * view.zoom >= (0.7 if is_square else 0.4) * REACH:
        return None
    along = ((on_grid - anchor) / way).real
    return Snap(Hit(anchor + along * way), SnapKind.ANGLE, f"{degrees}°")
