"""Areas of the paper: hatching them, and cutting away what they cover.

What is hidden is really cut away, so that every format shows the same, also one that has no opaque fills.
Shapely is slow to import, so this module is imported at first use.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from mechdraw.figure.paper.shapes import Box, Circle, Polyline, Style
from mechdraw.figure.paper.sheet import arc, slit

Region = BaseGeometry
Ring = list[complex]
Drawn = Polyline | Circle

_SAG = 0.02  # mm between a circle and the chords that stand for it
_LEAST_STEP = 0.004  # radians
_SPECK = 0.02  # mm; a shorter piece would print as a dot


def _pairs(places: Iterable[complex]) -> list[tuple[float, float]]:
    return [(place.real, place.imag) for place in places]


def _places(line: BaseGeometry) -> list[complex]:
    return [complex(x, y) for x, y in shapely.get_coordinates(line).tolist()]


def _course(shape: Drawn) -> Sequence[complex]:
    """The line along which the pen goes."""
    if isinstance(shape, Polyline):
        return (*shape.points, shape.points[0]) if shape.closed else shape.points
    step = min(max(math.sqrt(8 * _SAG / max(shape.radius, _SAG)), _LEAST_STEP), 0.3)
    rim = arc(shape.centre, shape.radius, 0, math.tau, step)[:-1]
    return (*rim, rim[0])


def area(corners: Sequence[complex]) -> Region:
    """Its sides may cross. What has no width, such as a slit, is dropped."""
    polygon = shapely.Polygon(_pairs(corners))
    if polygon.is_valid:
        return polygon
    # A slit that crosses open paper would otherwise count as a side.
    inside: Region = shapely.Polygon()
    for loop in _loops(corners):
        inside = inside.symmetric_difference(_mended(loop))
    return inside


def _loops(corners: Sequence[complex]) -> Iterator[list[complex]]:
    """A closed path, parted wherever it comes back to a corner."""
    way: dict[complex, int] = {}  # each corner so far, with its place in the order
    for corner in (*corners, corners[0]):
        if corner in way:
            loop = list(way)[way[corner] :]
            for passed in loop[1:]:
                del way[passed]
            if len(loop) > 2:
                yield loop
        else:
            way[corner] = len(way)


def _mended(corners: Sequence[complex]) -> Region:
    polygon = shapely.Polygon(_pairs(corners))
    return shapely.MultiPolygon(
        [own for own in _parts(shapely.make_valid(polygon)) if isinstance(own, shapely.Polygon)]
    )


def area_of(shape: Drawn) -> Region:
    return area(_course(shape))


def band_along(shape: Drawn, half: float) -> Region:
    return shapely.LineString(_pairs(_course(shape))).buffer(half, quad_segs=3)


def discs(centres: Iterable[complex], radius: float) -> Region:
    return shapely.MultiPoint(_pairs(centres)).buffer(radius, quad_segs=4)


def union(regions: Iterable[Region]) -> Region:
    whole = shapely.union_all(list(regions))
    shapely.prepare(whole)
    return whole


def rounded(lines: Iterable[Sequence[complex]], half: float, is_convex: bool) -> Region:
    """What lies within `half` of some lines, or of their hull. Inner corners get fillets."""
    core = shapely.MultiLineString([_pairs(line) for line in lines])
    if is_convex:
        return core.convex_hull.buffer(half, quad_segs=12)
    return core.buffer(2 * half, quad_segs=12).buffer(-half, quad_segs=12)


def enclosed(path: Sequence[complex], radius: float) -> Region:
    """What a closed path encloses, with all that is within `radius` of that."""
    inside = area(path) if len(path) > 2 else shapely.Polygon()
    if not radius:
        return inside
    line = shapely.LineString(_pairs([*path, path[0]])) if len(set(path)) > 1 else shapely.Point(_pairs(path)[0])
    return inside.union(line.buffer(radius, quad_segs=24))


def rings(region: Region) -> list[Ring]:
    """Rims run anticlockwise, and holes clockwise."""
    return [ring for own in _polygons(region) for ring in own]


def holds_line(region: Region, a: complex, b: complex) -> bool:
    """But for rounding, where the line is part of its rim."""
    return bool(region.buffer(1e-6 * abs(b - a), quad_segs=1).covers(shapely.LineString(_pairs([a, b]))))


def nearest_in(region: Region, place: complex) -> complex:
    return _places(shapely.shortest_line(region, shapely.Point(place.real, place.imag)))[0]


def _parts(geometry: BaseGeometry) -> list[BaseGeometry]:
    """A collection may hold collections."""
    return [part for part in shapely.get_parts(shapely.get_parts(geometry)) if not part.is_empty]


def _polygons(region: Region) -> Iterator[list[Ring]]:
    """Each one's rim anticlockwise, and then its holes clockwise."""
    for part in _parts(region):
        if isinstance(part, shapely.Polygon):
            upright = shapely.geometry.polygon.orient(part)
            yield [_places(ring)[:-1] for ring in (upright.exterior, *upright.interiors)]


def _lines(geometry: BaseGeometry) -> list[tuple[complex, ...]]:
    lines = (part for part in _parts(geometry) if isinstance(part, shapely.LineString))
    return [tuple(_places(line)) for line in lines if line.length > _SPECK]


def hatching(shape: Drawn, window: Box, origin: complex, way: complex, pitch: float) -> list[tuple[complex, ...]]:
    """Parallel lines across what is seen of a shape. One of them would pass through `origin`."""
    seen = area_of(shape).intersection(shapely.box(*window))
    if seen.is_empty:
        return []
    box = Box.around([(place - origin) / way for place in _places(seen.envelope)]).grown(pitch)
    levels = (n * pitch for n in range(math.ceil(box.bottom / pitch), math.ceil(box.top / pitch)))
    lines = [_pairs(origin + way * complex(x, y) for x in (box.left, box.right)) for y in levels]
    return _lines(seen.intersection(shapely.MultiLineString(lines)))


def uncovered(shape: Drawn, over_fill: Region, over_line: Region) -> list[Drawn]:
    """What is left in sight of a shape. `over_line` holds all of `over_fill`."""
    style, line = shape.style, shapely.LineString(_pairs(_course(shape)))
    inside = area_of(shape) if style.fill else None
    is_fill_cut = inside is not None and over_fill.intersects(inside)
    if not is_fill_cut and not (style.stroke and over_line.intersects(line)):
        return [shape]
    left: list[Drawn] = []
    if inside is not None:
        fill = style._replace(stroke=None, dash=())
        left += [Polyline(slit(own), fill, shape.tag, True) for own in _polygons(inside.difference(over_fill))]
    if style.stroke:
        pieces = _lines(shapely.line_merge(line.difference(over_line)))
        left += [Polyline(piece, style._replace(fill=None), shape.tag) for piece in pieces]
    return left


def covered(shape: Drawn, cover: Region, style: Style) -> list[Polyline]:
    """The hidden pieces of a shape's line."""
    hidden = _lines(shapely.LineString(_pairs(_course(shape))).intersection(cover))
    joined = shapely.line_merge(shapely.MultiLineString([_pairs(piece) for piece in hidden]))
    return [Polyline(piece, style, shape.tag) for piece in _lines(joined)]


def lines_outside(lines: Sequence[Polyline], cover: Region) -> list[Polyline]:
    """Like `uncovered`, but for many open lines at once."""
    if not lines:
        return []
    places = np.concatenate([np.array(line.points, complex) for line in lines]).view(float).reshape(-1, 2)
    whole = shapely.linestrings(places, indices=np.repeat(range(len(lines)), [len(line.points) for line in lines]))
    is_cut = np.asarray(shapely.intersects(cover, whole))
    pieces, owners = shapely.get_parts(shapely.difference(np.asarray(whole)[is_cut], cover), return_index=True)
    left = [line for line, own in zip(lines, is_cut, strict=True) if not own]
    for piece, owner in zip(pieces, np.flatnonzero(is_cut)[owners], strict=True):
        if piece.length > _SPECK:
            left.append(
                replace(lines[owner], points=tuple(shapely.get_coordinates(piece).view(complex)[:, 0].tolist()))
            )
    return left
