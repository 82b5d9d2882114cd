"""What lies under the cursor, and where a click snaps to."""

import cmath
import math
from collections.abc import Collection, Iterable, Iterator
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from mechdraw.base.errors import Part
from mechdraw.figure.paper.shapes import Box, Circle, Label, Shape, bounds
from mechdraw.figure.paper.sheet import unit
from mechdraw.figure.parts.outlines import outline
from mechdraw.geometry.pose import Pose
from mechdraw.gui.canvas.view import DENSITY, View
from mechdraw.model.edits.adding import Hit
from mechdraw.model.elements.fields import Pair

REACH = 9.0  # pixels
_ROUND_ANGLE = math.radians(15)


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


def part_at(shapes: Iterable[Shape], paper: complex) -> Part | None:
    """Points win over lines and labels, and those over the inside of a plate."""
    reach, hits = REACH / DENSITY, []
    for shape in shapes:
        if shape.tag.part is None or shape.tag.layer == "construction":
            continue
        if isinstance(shape, Circle):
            rank, distance = (
                (0, abs(shape.centre - paper))
                if shape.radius < 2
                else (1, abs(abs(shape.centre - paper) - shape.radius))
            )
        elif isinstance(shape, Label):
            rank, distance = 1, reach / 2 if Box.around(bounds(shape)).holds(paper) else math.inf
        elif not Box.around(list(shape.points)).grown(reach).holds(paper):
            continue
        elif shape.closed and len(shape.points) > 2 and _inside(paper, shape.points):
            rank, distance = (2, 0) if shape.tag.layer == "plates" else (1, 0)
        else:
            edges = pairwise((*shape.points, *shape.points[: shape.closed]))
            rank, distance = 1, min(abs(paper - nearest_on(paper, a, b)) for a, b in edges) * 1.4
        if distance <= reach:
            hits.append((rank, distance, shape.tag.part))
    # Of equals, the one painted last is on top.
    return min(reversed(hits), key=lambda hit: hit[:2])[2] if hits else None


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
    for link, own in list(m.links.items())[1:]:
        named = {at[point]: point for point in reversed(own)}
        corners = outline(list(named)[::-1])
        for a, b in pairwise(corners + corners[: len(corners) > 2]):
            yield link, (named[a], named[b]), a, b
    for joint in m.joints:
        if joint.along and joint.links[1] != m.frame:
            yield joint.links[1], joint.along, at[joint.along[0]], at[joint.at]
    lines = [line.points for line in m.lines]
    rails = [contact.edge for contact in m.contacts if contact.edge and contact.edge not in lines]
    for line in (*lines, *rails, *(pairwise(m.links[m.frame]) if datum else ())):
        if at[line[0]] != at[line[1]]:
            yield m.common_link(line) or m.frame, line, at[line[0]], at[line[1]]


def edges_at(pose: Pose, view: View, place: complex, datum: bool = False) -> list[Hit]:
    """The edges within reach, the nearest first."""
    hits = [Hit(nearest_on(place, a, b), None, link, edge) for link, edge, a, b in edges(pose, datum)]
    return sorted((s for s in hits if abs(s.at - place) * view.zoom < 0.8 * REACH), key=lambda s: abs(s.at - place))


def plates_at(pose: Pose, place: complex) -> list[str]:
    m = pose.mechanism
    outlines = {link: outline([pose.points[point] for point in own]) for link, own in list(m.links.items())[1:]}
    plates = [link for link, corners in outlines.items() if len(corners) > 2 and _inside(place, corners)]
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
    """To a point, else a link's axis, else a round angle from the `anchor`, else the grid."""
    m, place = pose.mechanism, view.world(pixel)
    near = [name for name, at in pose.points.items() if abs(at - place) * view.zoom <= REACH and name not in ignore]
    if near and points:
        name = min(near, key=lambda name: abs(pose.points[name] - place))
        return Snap(Hit(pose.points[name], name), SnapKind.POINT, f"point {name}")
    for hit in [] if ignore else edges_at(pose, view, place, datum):
        return Snap(hit, SnapKind.EDGE, "on the line" if hit.link == m.frame else f"on link {hit.link}")
    for disc in () if ignore else pose.discs.values():
        if abs(abs(place - disc.at) - disc.radius) * view.zoom < 0.8 * REACH:
            rim = Hit(disc.at + disc.radius * unit(place - disc.at), link=disc.link, rim=disc.name)
            return Snap(rim, SnapKind.EDGE, f"on circle {disc.name}")
    step = view.grid(m.scope.metres)
    node = complex(round(place.real / step), round(place.imag / step)) * step
    on_grid = abs(node - place) * view.zoom < 0.5 * REACH
    if anchor is not None and abs(place - anchor) * view.zoom > 2 * REACH:
        turns = round(cmath.phase(place - anchor) / _ROUND_ANGLE)
        way = 1j ** (turns // 6) if turns % 6 == 0 else cmath.rect(1, turns * _ROUND_ANGLE)
        if abs(((place - anchor) / way).imag) * view.zoom < (0.7 if turns % 6 == 0 else 0.4) * REACH:
            along = (((node if on_grid else place) - anchor) / way).real
            return Snap(Hit(anchor + along * way), SnapKind.ANGLE, f"{15 * turns}°")
    return Snap(Hit(node), SnapKind.GRID, "grid") if on_grid else Snap(Hit(place), SnapKind.NOTHING)
