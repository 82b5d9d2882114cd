"""Draws ghost positions: what moves of the mechanism, in thin and pale line."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import takewhile
from typing import TYPE_CHECKING

from mechdraw.base.errors import Part
from mechdraw.figure.paper.shapes import Box, Circle, Label, Polyline, Shape, Style, Tag
from mechdraw.figure.paper.sheet import Scales, Sheet
from mechdraw.figure.parts.linkage import Strokes, draw_linkage
from mechdraw.figure.parts.marks import DASHES
from mechdraw.geometry.pose import Pose
from mechdraw.kinematics.ghosts import GhostPose, Ghosts
from mechdraw.model.elements.ghosts import MOST_GHOSTS, Ghost
from mechdraw.model.elements.looks import is_solid
from mechdraw.wording.notation import Notation, text
from mechdraw.wording.runs import Run, Text, flattened

if TYPE_CHECKING:
    from mechdraw.figure.paper.regions import Region

_WIDTH = 0.2
_PRIMES = "′″‴"
_LETTERS = 3.6
_GAP = 1.5
_SAME_PLACE = 0.5  # mm


def draw_ghosts(sheet: Sheet, ghosts: Ghosts, pose: Pose) -> None:
    """`pose` is the one on show."""
    if not ghosts.poses:
        return
    taken = {point: [sheet.at(place)] for point, place in pose.points.items()}
    labelled = [own for own in ghosts.poses if _entry(own).labels != "none"]
    is_few = len(labelled) <= len(_PRIMES) and not any(_entry(own).count for own in labelled)
    pale: list[Shape] = []
    cover = _solid_links(sheet, pose)
    for number, ghost in enumerate(ghosts.poses, 1):
        tag = Tag("ghosts", f"ghost-{number}", ghost.part)
        shapes, gaps = _traced(ghost.pose, _entry(ghost).line, tag, sheet.scale, sheet.origin, sheet.window)
        pale += shapes
        if ghost not in labelled:
            continue
        for point in _entry(ghost).points or gaps:
            place, earlier = sheet.at(ghost.pose.points[point]), taken.setdefault(point, [])
            # A point that is where it is already has its name there.
            if all(abs(place - other) > _SAME_PLACE for other in earlier) and not _is_under(cover, place):
                words = _label(sheet.notation.point(point), _entry(ghost).labels, labelled.index(ghost) + 1, is_few)
                gap = gaps.get(point, _GAP)
                sheet.label(f"{tag.group}-{point}", words, [place], tag, "faint", gap=gap, size=_LETTERS, rank=4)
            earlier.append(place)
    sheet.shapes += pale if cover is None else _uncovered(pale, cover)


def _solid_links(sheet: Sheet, pose: Pose) -> "Region | None":
    """What hides a ghost. A plain plate or a wheel hides nothing, for all of a ghost may lie on it."""
    m = pose.mechanism
    solid = {Part("links", link) for link in m.links if link != m.frame and is_solid(m, link)}
    if not solid:
        return None
    from mechdraw.figure.paper import regions  # needs shapely, which is slow to import

    own = (shape for shape in sheet.shapes if isinstance(shape, Polyline) and shape.tag.part in solid)
    plates = (shape for shape in own if shape.style.fill and shape.tag.group not in m.figure.hide)
    return regions.union(map(regions.area_of, plates))


def _is_under(cover: "Region | None", place: complex) -> bool:
    if cover is None or cover.is_empty:
        return False
    from mechdraw.figure.paper.regions import nearest_in  # needs shapely, which is slow to import

    return abs(nearest_in(cover, place) - place) < 1e-9


def _uncovered(pale: list[Shape], cover: "Region") -> list[Shape]:
    from mechdraw.figure.paper import regions  # needs shapely, which is slow to import

    lines = regions.lines_outside([shape for shape in pale if isinstance(shape, Polyline) and not shape.closed], cover)
    circles = [shape for shape in pale if isinstance(shape, Circle)]
    closed: list[Polyline | Circle] = [*circles, *(own for own in pale if isinstance(own, Polyline) and own.closed)]
    rims = (left for own in closed if own.tag.part for left in regions.uncovered(own, cover, cover))
    pins = (circle for circle in circles if circle.tag.part is None and not _is_under(cover, circle.centre))
    return [*lines, *rims, *pins]


def strokes_with(ghosts: Ghosts, strokes: Strokes) -> Strokes:
    """A fixed guide reaches under the ghosts of its block."""
    if not ghosts.poses:
        return strokes
    longer = {}
    for index, slide in enumerate(ghosts.poses[0].pose.slides):
        if slide.links[1] == ghosts.poses[0].pose.mechanism.frame:
            places = [*strokes.get(index, ()), *(ghost.pose.slides[index].at for ghost in ghosts.poses)]
            stations = sorted(((place - slide.at) / slide.axis).real for place in places)
            longer[index] = slide.at + stations[0] * slide.axis, slide.at + stations[-1] * slide.axis
    return longer


def _entry(ghost: GhostPose) -> Ghost:
    return ghost.pose.mechanism.ghosts[int(ghost.part.key)]


def _label(name: Text, labels: str, number: int, is_few: bool) -> Text:
    own = tuple(flattened(name))
    stem = tuple(takewhile(lambda run: not run.subscript, own))
    if labels == "primes" or (labels == "auto" and is_few):
        return text(stem, _PRIMES[number - 1] if number <= len(_PRIMES) else _PRIMES[0] * number, own[len(stem) :])
    return (*own, Run(f",{number}" if stem != own else str(number), subscript=True))


@lru_cache(maxsize=2 * MOST_GHOSTS)
def _traced(
    pose: Pose, line: str, tag: Tag, scale: float, origin: complex, window: Box
) -> tuple[list[Shape], dict[str, float]]:
    """Its shapes, and each labelled moving point's gap to its label. Kept, for a ghost stands still in a drag."""
    m = pose.mechanism
    draft = Sheet(Notation(m), scale, Scales(), origin, window)
    draw_linkage(draft, pose, pose, {})
    moving = [point for point, links in m.carriers.items() if m.frame not in links]
    gaps = {point: gap for point in moving if (gap := draft.gap_of(f"point-{point}")) is not None}
    shapes = [
        pale for shape in draft.shapes for pale in _pale(shape, pose, Style("faint", _WIDTH, None, DASHES[line]), tag)
    ]
    return shapes, {point: gap for point, gap in gaps.items() if f"label-point-{point}" not in m.figure.hide}


def _pale(shape: Shape, pose: Pose, style: Style, tag: Tag) -> Iterator[Shape]:
    m, own = pose.mechanism, shape.tag
    if isinstance(shape, Label) or own.group in m.figure.hide:
        return
    if own.layer == "points" and isinstance(shape, Circle) and own.part and own.part.table == "points":
        if m.frame not in m.carriers[str(own.part.key)] and shape.id not in m.figure.hide:
            fill = "paper" if shape.style.stroke else "faint"
            # With no part, it takes no click from a link that passes over it.
            pin = style._replace(fill=fill, dash=())
            yield Circle(shape.centre, 0.8 * shape.radius, pin, tag._replace(part=None))
    elif own.layer == "links" and _is_weld(shape):
        yield replace(shape, style=Style(None, fill="faint"), tag=tag)
    elif own.layer in ("links", "cords") and shape.style.stroke:
        if isinstance(shape, Circle):
            yield replace(shape, style=style, tag=tag, id="")
        else:
            yield Polyline((*shape.points, shape.points[0]) if shape.closed else shape.points, style, tag)


def _is_weld(shape: Polyline | Circle) -> bool:
    """A solid corner of a link. It stays filled, for its bare rim would look like an angle mark."""
    part = shape.tag.part
    is_solid_ink = shape.style.fill is not None and shape.style.fill == shape.style.stroke
    return is_solid_ink and isinstance(shape, Polyline) and part is not None and part.table == "links"
