"""The shapes that a link can have in place of its hull: bars, rounded bars, a rounded plate and free outlines."""

import cmath
import math
from collections.abc import Callable, Sequence
from itertools import combinations, pairwise
from typing import TYPE_CHECKING, NamedTuple

from mechdraw.base.errors import Part
from mechdraw.base.units import LENGTH
from mechdraw.figure.paper.shapes import Style, Tag
from mechdraw.figure.paper.sheet import HEAVY, Sheet, arc, slit, unit
from mechdraw.figure.parts.hanging import hanging_weights
from mechdraw.figure.parts.outlines import outline
from mechdraw.geometry.curves import Disc
from mechdraw.geometry.pose import Pose
from mechdraw.model.elements.fields import Pair
from mechdraw.model.elements.looks import PLAIN, can_act
from mechdraw.model.elements.outlines import Outline
from mechdraw.model.elements.places import located
from mechdraw.model.mechanism import Mechanism

if TYPE_CHECKING:
    from mechdraw.figure.paper.regions import Region

_FINE = 0.05  # radians between the corners of an arc
_USUAL_WIDTH = 0.075  # of the longest link
_WELD = 3.6  # mm of paper along each bar
_STRAIGHT = 0.05  # the sine of the least bend that is marked
_IN_LINE = 1e-3  # of a bar's length


Path = Sequence[complex]


class Body(NamedTuple):
    """In the world's metres."""

    bars: list[Pair]  # the lines between its points that lie on it
    rods: Sequence[tuple[complex, complex]] = ()  # what is drawn as heavy lines
    half: float = 0  # of its width, if it is rounded
    rings: Sequence[Path] = ()  # its rims and its holes
    loose: Sequence[Path] = ()  # holes that cut none of these, such as those in a wheel


def bodies(pose: Pose) -> dict[str, Body]:
    """Of the links that have a shape or an outline of their own."""
    m = pose.mechanism
    shaped = [*(link for link in m.looks if _shape(m, link) != "hull"), *(own.link for own in m.outlines)]
    longest = _longest_link(pose) if shaped else 0
    found = {link: _body(pose, link, longest) for link in dict.fromkeys(shaped)}
    for link, weight in hanging_weights(pose).items() if pose.cords else ():
        beam = hull_edges(pose, link)
        rods = [(pose.points[a], pose.points[b]) for a, b in beam] + [(weight.hook, weight.top)]
        found[link] = Body(beam, [(a, b) for a, b in rods if a != b], rings=[weight.corners])
    return found


def _shape(m: Mechanism, link: str) -> str:
    return m.looks[link].shape if link in m.looks and can_act(m, link, "shape") else "hull"


def _longest_link(pose: Pose) -> float:
    """The same in every pose, unlike the size of the whole."""
    at, links = pose.points, pose.mechanism.links.values()
    spans = (abs(at[point] - at[own[0]]) for own in links for point in own)
    return max([*spans, *(2 * disc.radius for disc in pose.discs.values())], default=0)


def _body(pose: Pose, link: str, longest: float) -> Body:
    m, at = pose.mechanism, pose.points
    look, shape = m.looks.get(link, PLAIN), _shape(m, link)
    bars = _bars(pose, link, look.corner) if shape in ("bars", "beam") else hull_edges(pose, link)
    lines = [(at[a], at[b]) for a, b in bars]
    rods = lines if shape == "bars" else []
    outlines = [own for own in m.outlines if own.link == link]
    if shape == "bars" and not outlines:
        return Body(bars, rods)
    from mechdraw.figure.paper import regions  # needs shapely, which is slow to import

    half, solids = 0.0, [_region(pose, own) for own in outlines if not own.hole]
    if shape in ("beam", "plate"):
        half = (_USUAL_WIDTH * longest if look.width is None else m.scope.si(look.width, LENGTH)) / 2
        slots = [[slot.place(n / 32) for n in range(33)] for slot in pose.arcs if slot.link == link]
        solids.append(regions.rounded([*lines, *slots], half, is_convex=shape == "plate"))
    elif shape == "hull" and not solids and len(bars) > 2 and link != m.frame and not _wheels(pose, link):
        solids.append(regions.area([start for start, _ in lines]))
    solid, holes = regions.union(solids), [_region(pose, own) for own in outlines if own.hole]
    if shape == "hull" and link != m.frame and not solid.is_empty:
        bars = [bar for bar, line in zip(bars, lines, strict=True) if regions.holds_line(solid, *line)]
        # A pin that the outline does not reach must not seem to float.
        stays = ((regions.nearest_in(solid, at[point]), at[point]) for point in m.links[link])
        rods = [stay for stay in stays if abs(stay[1] - stay[0]) > 1e-6 * longest]
    loose = [ring for hole in holes if not hole.intersects(solid) for ring in regions.rings(hole)]
    return Body(bars, rods, half, regions.rings(solid.difference(regions.union(holes)) if holes else solid), loose)


def _wheels(pose: Pose, link: str) -> list[Disc]:
    return [disc for disc in pose.discs.values() if disc.link == link]


def _region(pose: Pose, own: Outline) -> "Region":
    from mechdraw.figure.paper.regions import enclosed  # needs shapely, which is slow to import

    m, turn = pose.mechanism, pose.turns[own.link]
    stops = [(located(m, place, own.link, pose.points, turn), is_on_arc) for place, is_on_arc in own.path]
    return enclosed(course(stops), m.scope.si(own.radius, LENGTH))


def course(stops: Sequence[tuple[complex, bool]]) -> list[complex]:
    """The places of a closed path. Each stop says whether it is on an arc between its neighbours."""
    places = []
    for n, (place, is_on_arc) in enumerate(stops):
        places += _arc_through(stops[n - 1][0], place, stops[(n + 1) % len(stops)][0]) if is_on_arc else [place]
    return places


def _arc_through(start: complex, middle: complex, end: complex) -> list[complex]:
    """Without its ends."""
    if end == start or abs((share := (middle - start) / (end - start)).imag) < 1e-6:
        return [middle]
    centre = start + (end - start) * (share - abs(share) ** 2) / (2j * share.imag)
    sweep = cmath.phase((end - centre) / (start - centre)) % math.tau
    if share.imag > 0:
        sweep -= math.tau  # it bulges to the left of its chord, so it runs clockwise
    return arc(centre, abs(start - centre), cmath.phase(start - centre), sweep, _FINE)[1:-1]


def outline_near(pose: Pose, link: str, place: complex) -> Part | None:
    """That one of a link's outlines and holes whose line is nearest."""
    from mechdraw.figure.paper.regions import nearest_in  # needs shapely, which is slow to import

    own = {part: _region(pose, outline) for part, outline in pose.mechanism.entries("outlines") if outline.link == link}
    apart = {
        part: 0 if region.is_empty else abs(nearest_in(region.boundary, place) - place) for part, region in own.items()
    }
    return min(apart, key=apart.__getitem__, default=None)


def is_within_body(pose: Pose, link: str, path: Path, radius: float) -> bool:
    """Whether an outline would lie wholly in a link's plate or wheel."""
    from mechdraw.figure.paper import regions  # needs shapely, which is slow to import

    rings = _body(pose, link, _longest_link(pose)).rings
    plates = [regions.area(slit(rings))] if rings else []
    wheels = [regions.enclosed([disc.at], disc.radius) for disc in _wheels(pose, link)]
    return bool(regions.union([*plates, *wheels]).contains_properly(regions.enclosed(path, radius)))


def hull_edges(pose: Pose, link: str) -> list[Pair]:
    named = {pose.points[point]: point for point in reversed(pose.mechanism.links[link])}
    corners = [named[corner] for corner in outline(list(named)[::-1])]
    return list(pairwise([*corners, corners[0]] if len(corners) > 2 else corners))


def _bars(pose: Pose, link: str, corner: str | None) -> list[Pair]:
    """From the corner to every other point, or else from each point to the next. No bar lies over another."""
    at, points = pose.points, pose.mechanism.links[link]
    if len(edges := hull_edges(pose, link)) == 1:
        return edges
    bars: list[Pair] = []
    last = corner if corner is not None and corner in points else points[0]
    for point in points:
        if at[point] == at[last] or any(_lies_on(at[point], at[a], at[b]) for a, b in bars):
            continue
        bars = [bar for bar in bars if not all(_lies_on(at[end], at[last], at[point]) for end in bar)]
        bars.append((last, point))
        if last != corner or corner not in points:
            last = point
    return bars


def _lies_on(place: complex, a: complex, b: complex) -> bool:
    share = (place - a) / (b - a)
    return abs(share.imag) <= _IN_LINE and -_IN_LINE <= share.real <= 1 + _IN_LINE


def draw_body(
    sheet: Sheet, pose: Pose, body: Body, at: Callable[[complex], complex], tag: Tag, plate: Tag
) -> list[complex]:
    """`at` gives a place on the paper. Returns places for the link's number, or none if the link is yet to be drawn."""
    rods, rings = [(at(a), at(b)) for a, b in body.rods], [list(map(at, ring)) for ring in body.rings]
    if rings:
        sheet.path(slit(rings), Style(None, fill="plate"), plate, closed=True)
    for ring in (*rings, *(list(map(at, ring)) for ring in body.loose)):
        sheet.path([*ring, ring[0]], Style(width=0.5), tag)
    for rod in rods:
        sheet.path(rod, Style(width=HEAVY), tag)
    _welds(sheet, rods, tag)

    bars = [(at(pose.points[a]), at(pose.points[b])) for a, b in body.bars]
    bars.sort(key=lambda bar: -round(abs(bar[1] - bar[0]), 3))
    if half := abs(at(body.half) - at(0)):
        is_plate = len(bars) > 2 and body.bars[0][0] == body.bars[-1][1]
        middle = [sum(start for start, _ in bars) / len(bars)] if is_plate else []
        spots = [(a + (b - a) * share, unit(b - a)) for share in (0.5, 0.35, 0.65) for a, b in bars]
        return middle + [spot + side * half * way for spot, way in spots for side in (1j, -1j)]
    if rings:
        return [(a + b) / 2 for a, b in sorted(pairwise(rings[0]), key=lambda side: -round(abs(side[1] - side[0]), 3))]
    return [a + (b - a) * share for share in (0.5, 0.35, 0.65) for a, b in bars] if rods else []


def _welds(sheet: Sheet, bars: list[tuple[complex, complex]], tag: Tag) -> None:
    """A filled corner between neighbouring bars shows that they cannot turn against each other."""
    arms: dict[complex, list[complex]] = {}
    for a, b in bars:
        arms.setdefault(a, []).append(b - a)
        arms.setdefault(b, []).append(a - b)
    for corner, own in arms.items():
        for one, other in combinations(own, 2):
            bend = cmath.phase(other / one)
            has_arm_between = any(1e-9 < cmath.phase(arm / one) / bend < 1 - 1e-9 for arm in own if bend)
            if abs(unit(other / one).imag) > _STRAIGHT and not has_arm_between:
                reach = min(
                    _WELD * sheet.emphasis.symbols / math.sqrt(min(abs(bend), 1)), 0.4 * abs(one), 0.4 * abs(other)
                )
                sector = [corner, *arc(corner, reach, cmath.phase(one), bend, 0.2)]
                sheet.path(sector, Style(fill="ink"), tag, closed=True)
