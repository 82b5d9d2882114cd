"""Where a sliding link bears on its guide."""

from collections.abc import Mapping
from typing import NamedTuple

from mechdraw.base.errors import Part
from mechdraw.base.translation import tr
from mechdraw.base.units import LENGTH
from mechdraw.geometry.pairs.joints import Slide
from mechdraw.geometry.pairs.protocol import Clearance
from mechdraw.model.elements.joints import Face, Prismatic
from mechdraw.model.elements.places import located
from mechdraw.model.mechanism import Mechanism

Points = Mapping[str, complex]


class Base(NamedTuple):
    middle: complex
    half: float  # of the length whose two ends take the pressure; 0 where that is not known
    normal: complex  # the way in which the guide pushes a block that rests on it


def base_of(m: Mechanism, joint: Prismatic, slide: Slide, points: Points) -> Base:
    half, normal = m.scope.si(joint.length or 0, LENGTH) / 2, 1j * slide.axis
    if not isinstance(joint, Face) or joint.edge is None:
        return Base(slide.at, half, -normal if joint.rests and normal.imag < 0 else normal)
    start, end = _overlap(m, joint, slide, points)
    middle = points[joint.edge[0]] + slide.axis * (start + end) / 2
    if not half and joint.rests:
        half = max(end - start, 0) / 2
    return Base(middle, half, normal * _side(m, joint, slide.axis, points))


def _overlap(m: Mechanism, joint: Face, slide: Slide, points: Points) -> tuple[float, float]:
    """Where the two faces touch, along the axis from the edge's first point. The ground has no end."""
    assert joint.edge is not None
    origin = points[joint.edge[0]]

    def stations(names: tuple[str, str]) -> list[float]:
        return sorted(((points[name] - origin) / slide.axis).real for name in names)

    start, end = stations(joint.edge)
    if joint.along and can_run_off(m, joint):
        first, last = stations(joint.along)
        return max(start, first), min(end, last)
    return start, end


def _side(m: Mechanism, joint: Face, axis: complex, points: Points) -> int:
    """1 if the block lies to the left of the axis. A bare bar lies on the side away from its guide, or else on top."""
    assert joint.edge is not None
    start, end = (points[name] for name in joint.edge)
    for link, sign in zip(joint.links, (1, -1), strict=True):
        places = [points[name] for name in m.links[link]]
        places += [located(m, stop.place, link, points) for own in m.outlines if own.link == link for stop in own.path]
        aside = sum(((place - start) / axis).imag for place in places)
        if (link != m.frame or sign > 0) and abs(aside) > 1e-6 * abs(end - start):
            return sign if aside > 0 else -sign
    return 1 if axis.real >= 0 else -1


def can_run_off(m: Mechanism, joint: Prismatic) -> bool:
    """Whether both faces have ends."""
    return isinstance(joint, Face) and bool(joint.edge and joint.along) and m.frame not in joint.links


def room_on_face(m: Mechanism, index: int, slide: Slide, points: Points) -> Clearance:
    joint = m.joints[index]
    assert isinstance(joint, Face)
    start, end = _overlap(m, joint, slide, points)
    reason = tr("link {block} slides off link {guide}", block=joint.links[0], guide=joint.links[1])
    return Clearance(end - start, reason, Part("joints", index))
