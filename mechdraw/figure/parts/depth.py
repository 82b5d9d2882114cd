"""A link in front hides what is behind it."""

from collections.abc import Iterable, Mapping
from itertools import groupby

from mechdraw.figure.paper import regions
from mechdraw.figure.paper.regions import Region
from mechdraw.figure.paper.shapes import Box, Label, Shape, bounds
from mechdraw.figure.paper.sheet import HEAVY, Sheet
from mechdraw.geometry.pose import Pose
from mechdraw.model.elements.looks import PLAIN, is_solid

_GAP = 1.2  # mm from a bar's middle to the end of a line that passes behind it
_AT_PIN = 4.0  # mm round a bar's points, where lines meet it and do not pass behind

_Cover = tuple[Region, Region]  # what hides fills, and what hides lines


def in_depth(sheet: Sheet, pose: Pose, owned: Mapping[str, list[Shape]]) -> dict[str, list[Shape]]:
    """What is in sight of each link's shapes.

    Within one order, a solid link hides the frame and the solid links before it, for they overlap at every pin.
    """
    m, seen = pose.mechanism, dict(owned)
    # A wheel would hide the whole of its support, and seem to have none.
    axles = {
        own.centre for own in m.circles.values() if not any(is_solid(m, link) for link in m.carriers[own.centre][1:])
    }
    supports = {f"support-{point}" for point in axles}
    looks = {link: m.looks.get(link, PLAIN) for link in owned}
    front_first = sorted(owned, key=lambda link: looks[link].order)[::-1]
    rearmost = looks[front_first[-1]].order
    above = _together([])
    for order, links in groupby(front_first, lambda link: looks[link].order):
        stack, covers = above, [above]
        for link in links:
            has_body = is_solid(m, link)
            coverable = [shape for shape in owned[link] if shape.tag.group not in supports]
            seen[link] = in_sight(coverable, stack if has_body or link == m.frame else above)
            seen[link] += (shape for shape in owned[link] if shape.tag.group in supports)
            if order > rearmost or has_body:
                covers.append(_cover(sheet, pose, link, owned[link]))
            if has_body:
                stack = _together([stack, covers[-1]])
        if order > rearmost:
            above = _together(covers)
    return seen


def _together(covers: list[_Cover]) -> _Cover:
    return regions.union(fills for fills, _ in covers), regions.union(lines for _, lines in covers)


def _cover(sheet: Sheet, pose: Pose, link: str, shapes: Iterable[Shape]) -> _Cover:
    m = pose.mechanism
    drawn = [shape for shape in shapes if not isinstance(shape, Label) and shape.tag.group not in m.figure.hide]
    body = regions.union(regions.area_of(shape) for shape in drawn if shape.style.fill)
    bars = [regions.band_along(shape, _GAP) for shape in drawn if shape.style.stroke and shape.style.width >= HEAVY]
    if not bars:
        return body, body
    pins = regions.discs((sheet.at(pose.points[point]) for point in m.links[link]), _AT_PIN)
    return body, regions.union([body, regions.union(bars).difference(pins)])


def in_sight(shapes: list[Shape], cover: _Cover) -> list[Shape]:
    if cover[1].is_empty:
        return shapes
    reach = Box(*cover[1].bounds)
    left: list[Shape] = []
    for shape in shapes:
        # Most are short lines of hatching, far from the cover.
        if isinstance(shape, Label) or _are_apart(Box.around(bounds(shape)), reach):
            left.append(shape)
        else:
            left += regions.uncovered(shape, *cover)
    return left


def _are_apart(a: Box, b: Box) -> bool:
    return a.right < b.left or b.right < a.left or a.top < b.bottom or b.top < a.bottom
