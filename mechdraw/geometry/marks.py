"""Where a mechanism's marks are in a pose."""

import cmath
import math
from typing import NamedTuple

from mechdraw.base.quantities import Quantity
from mechdraw.base.translation import tr
from mechdraw.base.units import ANGLE, LENGTH
from mechdraw.geometry.pose import Pose
from mechdraw.model.elements.marks import Angle, Arc, AxesMark, CircleMark, Mark, Straight
from mechdraw.model.elements.outlines import Outline
from mechdraw.model.elements.places import axes_of, located, place_at
from mechdraw.model.mechanism import place_name

_NO_ANGLE = 1e-9
_UNSEEN = math.radians(0.05)  # an angle mark that stops this short of zero is closed, and no full turn


class Sector(NamedTuple):
    centre: complex
    radius: float  # 0 where the figure is to choose
    start: float
    sweep: float

    def place(self, share: float) -> complex:
        return self.centre + cmath.rect(self.radius, self.start + share * self.sweep)


def places_of(pose: Pose, mark: Mark) -> dict[str, complex]:
    """In the world, by their attributes."""
    m, found = pose.mechanism, {}
    for field, place in mark.places():
        link = getattr(mark, field.on) or m.frame
        found[field.attribute] = located(m, place, link, pose.points, pose.turns[link])
    return found


def coordinates_on(pose: Pose, link: str | None, world: complex) -> tuple[Quantity, Quantity]:
    return place_at(pose.mechanism, link, world, pose.points, pose.turns[link] if link else 0)


def x_axis(pose: Pose, link: str | None) -> complex:
    return axes_of(pose.mechanism, link, pose.points, pose.turns[link] if link else 0).way


def sector_of(pose: Pose, mark: Arc | Angle) -> Sector:
    at = places_of(pose, mark)
    centre = at["at"]
    first = at["start"] - centre if "start" in at else 1
    start = cmath.phase(first)
    sweep = math.remainder(cmath.phase(at["end"] - centre) - start, math.tau)
    if abs(sweep) < (_UNSEEN if isinstance(mark, Angle) else _NO_ANGLE):
        sweep = 0 if isinstance(mark, Angle) else -math.tau if mark.sense == "cw" else math.tau
    elif mark.sense != "shorter":
        sweep %= -math.tau if mark.sense == "cw" else math.tau
    radius = pose.mechanism.scope.si(mark.radius or 0, LENGTH) if isinstance(mark, Angle) else abs(first)
    return Sector(centre, radius, start, sweep)


def degrees_of(pose: Pose, mark: Angle) -> float:
    """Along its arrow. One that swings about the horizontal is negative below it."""
    degrees = math.degrees(sector_of(pose, mark).sweep)
    return degrees if mark.start is None and mark.sense == "shorter" else abs(degrees)


def arms_of(pose: Pose, mark: AxesMark) -> tuple[complex, float, float]:
    """The direction of x, and the lengths of x and y, which are 0 where the figure is to choose."""
    si = pose.mechanism.scope.si
    length, height = (si(size or 0, LENGTH) for size in (mark.length or mark.height, mark.height or mark.length))
    return x_axis(pose, mark.link) * cmath.rect(1, si(mark.angle, ANGLE)), length, height


def outermost_of(pose: Pose, mark: Mark) -> list[complex]:
    """Places round all that it draws to scale."""
    if isinstance(mark, Arc | Angle):
        sector = sector_of(pose, mark)
        return [sector.place(n / 16) for n in range(17)]
    places = list(places_of(pose, mark).values())
    if isinstance(mark, AxesMark):
        way, length, height = arms_of(pose, mark)
        places += [places[0] + length * way, places[0] + 1j * height * way]
    if isinstance(mark, CircleMark):
        places += [places[0] + pose.mechanism.scope.si(mark.radius, LENGTH) * 1j**n for n in range(4)]
    return places


def stops_of(pose: Pose, outline: Outline) -> list[tuple[complex, bool]]:
    """In the world, each with whether it is on an arc."""
    m, turn = pose.mechanism, pose.turns[outline.link]
    return [(located(m, place, outline.link, pose.points, turn), is_on_arc) for place, is_on_arc in outline.path]


def is_degenerate(pose: Pose, mark: Mark) -> bool:
    """Whether places that give it a direction coincide."""
    at = places_of(pose, mark)
    base = at.pop("start" if isinstance(mark, Straight) else "at")
    return any(abs(place - base) < 1e-9 * pose.size for place in at.values())


def unseen_marks(pose: Pose) -> list[str]:
    """A note for each that cannot be drawn in this pose."""
    unseen = [part for part, mark in pose.mechanism.entries("marks") if is_degenerate(pose, mark)]
    return [tr("{mark}: two of its places coincide, so it is not drawn", mark=place_name(part)) for part in unseen]
