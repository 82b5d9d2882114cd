"""Draws ghost positions: what moves of the mechanism, in thin and pale line."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import takewhile

from mechdraw.figure.paper.shapes import Box, Circle, Label, Polyline, Shape, Style, Tag
from mechdraw.figure.paper.sheet import Scales, Sheet
from mechdraw.figure.parts.linkage import Strokes, draw_linkage
from mechdraw.figure.parts.marks import DASHES
from mechdraw.geometry.pose import Pose
from mechdraw.kinematics.ghosts import GhostPose, Ghosts
from mechdraw.model.elements.ghosts import MOST_GHOSTS, Ghost
from mechdraw.wording.notation import Notation, text
from mechdraw.wording.runs import Run, Text, flattened

_WIDTH = 0.2
_PRIMES = "′″‴"
_LETTERS = 3.6
_SAME_PLACE = 0.5  # mm


def draw_ghosts(sheet: Sheet, ghosts: Ghosts, pose: Pose) -> None:
    """`pose` is the one on show."""
    taken = {point: [sheet.at(place)] for point, place in pose.points.items()}
    labelled = [own for own in ghosts.poses if _entry(own).labels != "none"]
    is_few = len(labelled) <= len(_PRIMES) and not any(_entry(own).count for own in labelled)
    for number, ghost in enumerate(ghosts.poses, 1):
        tag = Tag("ghosts", f"ghost-{number}", ghost.part)
        shapes, points = _traced(ghost.pose, _entry(ghost).line, tag, sheet.scale, sheet.origin, sheet.window)
        sheet.shapes += shapes
        if ghost not in labelled:
            continue
        for point in _entry(ghost).points or points:
            place, earlier = sheet.at(ghost.pose.points[point]), taken.setdefault(point, [])
            # A point that is where it is already has its name there.
            if all(abs(place - other) > _SAME_PLACE for other in earlier):
                words = _label(sheet.notation.point(point), _entry(ghost).labels, labelled.index(ghost) + 1, is_few)
                sheet.label(f"{tag.group}-{point}", words, [place], tag, "faint", gap=1.5, size=_LETTERS, rank=4)
            earlier.append(place)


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
) -> tuple[list[Shape], list[str]]:
    """Its shapes, and the moving points that have labels. Kept, for a ghost stands while the mechanism moves."""
    m = pose.mechanism
    draft = Sheet(Notation(m), scale, Scales(), origin, window)
    draw_linkage(draft, pose, pose, {})
    moving = [point for point, links in m.carriers.items() if m.frame not in links]
    named = [point for point in moving if draft.anchor(f"point-{point}") is not None]
    shapes = [
        pale for shape in draft.shapes for pale in _pale(shape, pose, Style("faint", _WIDTH, None, DASHES[line]), tag)
    ]
    return shapes, [point for point in named if f"label-point-{point}" not in m.figure.hide]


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
    elif own.layer in ("links", "cords") and shape.style.stroke:
        if isinstance(shape, Circle):
            yield replace(shape, style=style, tag=tag, id="")
        else:
            yield Polyline((*shape.points, shape.points[0]) if shape.closed else shape.points, style, tag)
