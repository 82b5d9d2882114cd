"""Places that are attached to a link, and how they stay where they are on it through an edit.

A place is a point's name, or coordinates in the link's own `Axes`. An element that has places is `Attached`.
"""

import cmath
import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from mechdraw.base.errors import MechanismError
from mechdraw.base.quantities import Quantity
from mechdraw.base.translation import tr
from mechdraw.base.units import ANGLE, LENGTH
from mechdraw.model.elements.element import Element, negated
from mechdraw.model.elements.fields import Amount, Coordinates, Field, Name, Noun, Rewrite

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism

Place = str | tuple[Quantity, Quantity]
Points = Mapping[str, complex]

_NAME, _COORDINATES = Name(Noun.POINT), Coordinates(Amount(LENGTH, signed=True))
_DECIMALS = 10  # of a coordinate in the document's units, or of a degree


class Axes(NamedTuple):
    """A link's own: their origin in the world, in metres, and the direction of x."""

    origin: complex = 0
    way: complex = 1

    def world(self, local: complex) -> complex:
        return self.origin + self.way * local

    def local(self, world: complex) -> complex:
        return (world - self.origin) / self.way


def axes_of(m: "Mechanism", link: str | None, points: Points | None = None, turn: float = 0) -> Axes:
    """As sketched, or in the pose that has these `points`, and in which the link has this `turn`.

    The frame's, which None also stands for, are the world's. A moving link's run from its first point towards its
    second. With only one point they run along its slider, and with no slider they are level in the drawn pose.
    """
    if link is None or link == m.frame:
        return Axes()
    points = m.sketch if points is None else points
    origin, *others = [points[point] for point in m.links[link]] or [0j]
    least = 1e-6 * max((abs(other - origin) for other in others), default=0)
    run = next((other - origin for other in others if abs(other - origin) > least), 0)
    joint = next((joint for joint in m.joints if link in joint.links), None)
    if not run and joint and joint.along:
        run = points[joint.along[1]] - points[joint.along[0]]
    if run:
        return Axes(origin, run / abs(run))
    return Axes(origin, cmath.rect(1, turn + (m.scope.si(joint.angle or 0, ANGLE) if joint else 0)))


def located(m: "Mechanism", place: Place, link: str | None, points: Points | None = None, turn: float = 0) -> complex:
    """Where a place of a link is in the world: as sketched, or in a pose."""
    if isinstance(place, str):
        return (m.sketch if points is None else points)[place]
    return axes_of(m, link, points, turn).world(complex(*(m.scope.si(part, LENGTH) for part in place)))


def place_at(
    m: "Mechanism", link: str | None, world: complex, points: Points | None = None, turn: float = 0
) -> tuple[Quantity, Quantity]:
    """The coordinates on a link of a place in the world: as sketched, or in a pose."""
    local = axes_of(m, link, points, turn).local(world) / m.scope.metres
    return rounded(local.real), rounded(local.imag)


def rounded(value: float, decimals: int = _DECIMALS) -> float:
    value = round(float(value), decimals)
    return int(value) if value.is_integer() else value


def _as_typed(old: Quantity, was: float, now: float) -> Quantity:
    """A quantity that keeps its size keeps its parameters."""
    if abs(now - was) < 1e-9:
        return old
    return negated(old) if abs(now + was) < 1e-9 else rounded(now)


class Carry(NamedTuple):
    """What an edit does to places. Unless it `moves` them, each stays where it is in the sketch."""

    before: "Mechanism"
    after: "Mechanism"
    links: Collection[str] | None = None  # the only ones whose places it concerns
    moves: Callable[[complex], complex] = complex
    heirs: Mapping[str, str] = {}  # the link that takes over another's places
    turns: Mapping[str, float] = {}  # of links, since they were sketched

    @property
    def is_reflection(self) -> bool:
        zero, x, y = map(self.moves, (0, 1, 1j))
        return ((y - zero) / (x - zero)).imag < 0

    def concerns(self, link: str | None) -> bool:
        """One that has gone takes its places along, which is for `after_edit` to see."""
        own = link or self.before.frame
        is_there = own in self.before.links and self.heirs.get(own, own) in self.after.links
        return is_there and (self.links is None or own in self.links)

    def link(self, link: str | None) -> str | None:
        """None stands for the frame, so it gives way to a name when that link starts to move."""
        own = link or self.before.frame
        heir = self.heirs.get(own, own)
        return None if link is None and heir == self.after.frame else heir

    def place(self, place: Place, link: str | None) -> Place:
        """A point that has gone leaves its coordinates."""
        before, after = self.before, self.after
        is_named = isinstance(place, str)
        if not self.concerns(link) or (is_named and (place in after.points or place not in before.points)):
            return place
        world = self.moves(located(before, place, link, turn=self.turns.get(link or "", 0)))
        if isinstance(place, str):
            return place_at(after, self.link(link), world)
        now = axes_of(after, self.link(link)).local(world) / after.scope.metres
        x, y = (before.scope.si(part, LENGTH) / before.scope.metres for part in place)
        return _as_typed(place[0], x, now.real), _as_typed(place[1], y, now.imag)

    def angle(self, angle: Quantity, link: str | None) -> Quantity:
        """Of a direction that is counted from the link's x axis."""
        if not self.concerns(link):
            return angle
        was = self.before.scope.si(angle, ANGLE)
        old = axes_of(self.before, link, turn=self.turns.get(link or "", 0))
        way = self.moves(old.world(cmath.rect(1, was))) - self.moves(old.origin)
        now = cmath.phase(way / axes_of(self.after, self.link(link)).way)
        return _as_typed(angle, math.degrees(math.remainder(was, math.tau)), math.degrees(now))


class PlaceField(Field):
    """One place. `on` is the attribute of its element that names the link."""

    def __init__(self, label: str = "", *, on: str = "link", **options: Any) -> None:
        super().__init__(label, **options)
        self.on = on

    def read(self, data: Any) -> Place:
        if isinstance(data, list):
            return _COORDINATES.read(data)
        if type(data) not in (str, int):
            raise MechanismError(tr('it must be the name of a point, as in "B", or coordinates, as in [30, 40]'))
        return str(data)

    def check(self, value: Place, owner: Any, m: "Mechanism") -> None:
        if isinstance(value, str):
            _NAME.check(value, owner, m)
            return
        _COORDINATES.check(value, owner, m)
        link = getattr(owner, self.on, None)
        if link != m.frame and m.links.get(link or "") == ():
            raise MechanismError(tr("link {link} has no point from which to count coordinates", link=link))

    def rewritten(self, value: Place, owner: Any, m: "Mechanism", rewrite: Rewrite) -> Any:
        if isinstance(value, str):
            return _NAME.rewritten(value, owner, m, rewrite)
        return _COORDINATES.rewritten(value, owner, m, rewrite)


@dataclass(frozen=True, eq=False, repr=False)
class Attached(Element):
    """Has places. The edits call `carried`, by way of `model/edits/carrying.py`."""

    def places(self) -> list[tuple[PlaceField, Place]]:
        return [(field, value) for field, value in self.given() if isinstance(field, PlaceField)]

    def carried(self, carry: Carry, key: str | int) -> Self:
        """`key` is its own in its table. Override this for places in lists, for angles, and for senses."""
        changes: dict[str, object] = {}
        for field, place in self.places():
            link = getattr(self, field.on) or self._heir_of_points(carry, field.on)
            new = changes[field.attribute] = carry.place(place, link)
            if link is not None or not isinstance(new, str):
                changes[field.on] = carry.link(link)
        return self.changed(**changes)

    def _heir_of_points(self, carry: Carry, on: str) -> str | None:
        """What has only named points needs no link, until one of them goes. It is then on the link that had them."""
        places = [place for field, place in self.places() if field.on == on]
        names = tuple(place for place in places if isinstance(place, str) and place in carry.before.points)
        gone = [name for name in names if name not in carry.after.points]
        if not gone or len(names) < len(places):
            return None
        link = carry.before.common_link(names) or carry.before.carriers[gone[0]][0]
        return None if link == carry.before.frame else link
