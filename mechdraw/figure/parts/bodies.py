"""The shapes that a look can give a link in place of its hull: bars, rounded bars and a rounded plate."""

import cmath
import math
from collections.abc import Callable
from itertools import combinations, pairwise
from typing import NamedTuple

from mechdraw.base.units import LENGTH
from mechdraw.figure.paper.shapes import Style, Tag
from mechdraw.figure.paper.sheet import HEAVY, Sheet, arc, slit, unit
from mechdraw.figure.parts.outlines import outline
from mechdraw.geometry.pose import Pose
from mechdraw.model.elements.fields import Pair
from mechdraw.model.elements.looks import can_act

_USUAL_WIDTH = 0.075  # of the longest link
_WELD = 3.6  # mm of paper along each bar
_STRAIGHT = 0.05  # the sine of the least bend that is marked
_IN_LINE = 1e-3  # of a bar's length


class Body(NamedTuple):
    """In the world's metres."""

    bars: list[Pair]  # its centre lines, each between two of its points
    half: float = 0  # of its width, if it is rounded
    rings: tuple[list[complex], ...] = ()  # then its rim and its holes


def bodies(pose: Pose) -> dict[str, Body]:
    """Of the links that have a shape of their own."""
    m = pose.mechanism
    shaped = [link for link, look in m.looks.items() if look.shape != "hull" and can_act(m, link, "shape")]
    usual = _USUAL_WIDTH * _longest_link(pose) if shaped else 0
    return {link: _body(pose, link, usual) for link in shaped}


def _longest_link(pose: Pose) -> float:
    """The same in every pose, unlike the size of the whole."""
    at, links = pose.points, pose.mechanism.links.values()
    spans = (abs(at[point] - at[own[0]]) for own in links for point in own)
    return max([*spans, *(2 * disc.radius for disc in pose.discs.values())])


def _body(pose: Pose, link: str, usual_width: float) -> Body:
    m = pose.mechanism
    look = m.looks[link]
    bars = _bars(pose, link, look.corner) if look.has_bars else hull_edges(pose, link)
    if not look.is_rounded:
        return Body(bars)
    from mechdraw.figure.paper.regions import rounded  # needs shapely, which is slow to import

    half = (usual_width if look.width is None else m.scope.si(look.width, LENGTH)) / 2
    lines = [[pose.points[a], pose.points[b]] for a, b in bars]
    lines += [[slot.place(n / 32) for n in range(33)] for slot in pose.arcs if slot.link == link]
    return Body(bars, half, tuple(rounded(lines, half, is_convex=not look.has_bars)))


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
    """`at` gives a place on the paper. Returns places for the link's number."""
    bars = [(at(pose.points[a]), at(pose.points[b])) for a, b in body.bars]
    longest_first = sorted(bars, key=lambda bar: -round(abs(bar[1] - bar[0]), 3))
    if not body.rings:
        for bar in bars:
            sheet.path(bar, Style(width=HEAVY), tag)
        _welds(sheet, bars, tag)
        return [a + (b - a) * share for share in (0.5, 0.35, 0.65) for a, b in longest_first]
    rings = [list(map(at, ring)) for ring in body.rings]
    sheet.path(slit(rings), Style(None, fill="plate"), plate, closed=True)
    for ring in rings:
        sheet.path([*ring, ring[0]], Style(width=0.5), tag)
    half = abs(at(body.half) - at(0))
    return [(a + b) / 2 + side * half * unit(b - a) for a, b in longest_first for side in (1j, -1j)]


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
