"""Draws a hydraulic cylinder: a barrel, and in it a piston on its rod. Their lengths never change."""

import math
from collections.abc import Callable, Iterator

from mechdraw.base.errors import Part
from mechdraw.figure.paper.shapes import Style, Tag
from mechdraw.figure.paper.sheet import CHAIN, HEAVY, Sheet, unit
from mechdraw.geometry.cylinders import is_on_axis
from mechdraw.geometry.pose import Pose

_ONE_STAGE = 0.8  # the longest stroke of one stage, in closed lengths; a longer one makes it telescopic
_STEP = 0.5  # mm from the wall of one stage to that of the next
_COLLAR = 0.05  # of the closed length: how far each stage stands out of the one before it
_ROD = Style(width=HEAVY)


class CylinderShape:
    """On paper, between the places of its two ends. Stations are distances from the barrel's end."""

    def __init__(self, pose: Pose, index: int, on_paper: Callable[[complex], complex]) -> None:
        cylinder, scale = pose.cylinders[index], abs(on_paper(1) - on_paper(0))
        base, eye = (on_paper(pose.points[point]) for point in (cylinder.base, cylinder.eye))
        self.base, self.eye, self.way = base, eye, unit(eye - base)
        # A plain barrel is white, to stand out from the plates behind it.
        has_look = pose.slides[index].links[1] in pose.mechanism.looks or pose.mechanism.figure.is_slide
        self._wall = Style(width=0.5, fill="plate" if has_look else "paper")
        closed, stroke = cylinder.closed * scale, cylinder.stroke * scale
        self.stages = math.ceil(stroke / closed / _ONE_STAGE - 1e-9)
        spare = closed - stroke / self.stages
        self.piston = min(0.2 * spare, 1.8)  # its thickness
        self.bottom = min(0.3 * spare, 4.0)
        self.mouth = self.bottom + stroke / self.stages + 1.6 * self.piston
        self._collar = _COLLAR * closed
        innermost = min(max(0.1 * closed, 1.3), 2.5) if self.stages == 1 else min(max(0.04 * closed, 1.1), 1.7)
        self.radius = innermost + _STEP * (self.stages - 1)
        # A rod with no stops stretches, sooner than leave its barrel.
        self.extension = min(max(abs(eye - base) - closed, 0), stroke)

    def at(self, station: float, aside: float = 0) -> complex:
        return self.base + self.way * complex(station, aside)

    def _box(self, start: float, end: float, radius: float) -> list[complex]:
        return [self.at(start, radius), self.at(end, radius), self.at(end, -radius), self.at(start, -radius)]

    def _radius_of(self, stage: int) -> float:
        return self.radius - _STEP * stage

    @property
    def _piston_station(self) -> float:
        return self.bottom + 0.3 * self.piston + self.extension

    def draw_barrel(self, sheet: Sheet, tag: Tag) -> list[complex]:
        """Returns places for its number."""
        sheet.path([self.base, self.at(self.bottom)], _ROD, tag)
        # The innermost comes first, so that each stage hides what is still inside it.
        for stage in reversed(range(self.stages)):
            out, short = self.extension * stage / self.stages, self._collar * (self.stages - 1 - stage)
            sleeve = self._box(self.bottom + out, self.mouth + out - short, self._radius_of(stage))
            sheet.path(sleeve, self._wall, tag, closed=True)
        stations = (self.bottom + share * (self.mouth - self.bottom) for share in (0.5, 0.2))
        return [self.at(station, side * self.radius) for station in stations for side in (-1, 1)]

    def draw_rod(self, sheet: Sheet, tag: Tag) -> list[complex]:
        """Returns places for its number."""
        start = self._piston_station
        piston = self._box(start, start + self.piston, self._radius_of(self.stages - 1) - 0.5)
        sheet.path(piston, Style(width=0.2, fill="ink"), tag, closed=True)
        sheet.path([self.at(start + self.piston), self.eye], _ROD, tag)
        leaves = self.at(self.mouth + self.extension * (1 - 1 / self.stages))
        return [leaves + share * (self.eye - leaves) for share in (0.5, 0.3, 0.7)]

    def ends_of(self, is_rod: bool) -> list[complex]:
        return [self.at(self._piston_station), self.eye] if is_rod else [self.base, self.at(self.mouth)]


def _members(pose: Pose, link: str) -> Iterator[tuple[int, bool]]:
    """Each cylinder of which a link is a part, and whether it is the rod."""
    for index in pose.cylinders:
        if link in pose.slides[index].links:
            yield index, link == pose.slides[index].links[0]


def member_ends(pose: Pose, link: str, scale: float) -> Iterator[complex]:
    """Where a link's barrel or rod begins and ends in the world, when drawn at so many millimetres to a metre."""
    for index, is_rod in _members(pose, link):
        yield from (end / scale for end in CylinderShape(pose, index, lambda world: world * scale).ends_of(is_rod))


def draw_free_member(sheet: Sheet, pose: Pose, link: str, on_paper: Callable[[complex], complex], tag: Tag) -> None:
    """A link's barrel or rod, for its free-body diagram."""
    for index, is_rod in _members(pose, link):
        shape = CylinderShape(pose, index, on_paper)
        if is_rod:
            shape.draw_rod(sheet, tag)
        else:
            shape.draw_barrel(sheet, tag)
            # The rod's forces are given at the slider's point, which may lie beyond the barrel.
            sheet.path([shape.at(shape.bottom), on_paper(pose.slides[index].at)], Style(dash=CHAIN), tag)


def is_only_cylinder(pose: Pose, link: str) -> bool:
    """Whether a link is a barrel or a rod, and no more, so that it needs no outline of its own."""
    for index, cylinder in pose.cylinders.items():
        slide = pose.slides[index]
        if link in slide.links and all(link not in other.links for other in pose.slides if other is not slide):
            return all(is_on_axis(slide, pose.points[point], cylinder.closed) for point in pose.mechanism.links[link])
    return False


def draw_cylinder(sheet: Sheet, pose: Pose, index: int) -> list[complex]:
    """Returns a place for the frame's number, if the barrel or the rod is fixed."""
    shape, frame = CylinderShape(pose, index, sheet.at), pose.mechanism.frame
    rod, barrel = pose.slides[index].links
    part = Part("joints", index)
    for link, draw in ((barrel, shape.draw_barrel), (rod, shape.draw_rod)):
        anchors = draw(sheet, Tag("links", f"link-{link}", part))
        if link != frame and is_only_cylinder(pose, link):
            tag = Tag("links", f"link-{link}", Part("links", link))
            sheet.label(f"link-{link}", sheet.notation.link(link), anchors, tag, gap=1.1, rank=3)
    if frame not in (barrel, rod):
        return []
    end, across = (shape.base, -4.5j * shape.way) if barrel == frame else (shape.eye, 4.5j * shape.way)
    sheet.hatch(end - across, end + across, Tag("frame", f"guide-{index + 1}", part))
    return [end + across]
