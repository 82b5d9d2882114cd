"""What makes a mechanism move."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Self

from mechdraw.base.errors import MechanismError
from mechdraw.base.quantities import Quantity
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import (
    ACCELERATION,
    ANGLE,
    ANGULAR_ACCELERATION,
    ANGULAR_SPEED,
    LENGTH,
    SPEED,
    Kind,
)
from mechdraw.model.elements.element import Element, Mirror, negated
from mechdraw.model.elements.fields import (
    Amount,
    Noun,
    Pair,
    TwoNames,
)
from mechdraw.model.elements.stops import (
    MOST_TURNS_APART,
    TwoEnds,
    between_stops,
    datum,
    principal,
    shifted,
    sketched_angle,
)
from mechdraw.model.names import joined

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism


def _speed_kind(driver: "Driver", m: "Mechanism") -> Kind:
    return ANGULAR_SPEED if driver.is_rotary(m) else SPEED


def _acceleration_kind(driver: "Driver", m: "Mechanism") -> Kind:
    return ANGULAR_ACCELERATION if driver.is_rotary(m) else ACCELERATION


def position_kind(driver: "Driver", m: "Mechanism") -> Kind:
    return ANGLE if driver.is_rotary(m) else LENGTH


@dataclass(frozen=True, eq=False, repr=False)
class Driver(Element):
    """Moves its first link against its second: along their slider if they have one, and else by turning."""

    links: Annotated[Pair, TwoNames(Noun.LINK)]
    speed: Annotated[Quantity, Amount(_speed_kind, translatable("Speed"), signed=True)]
    acceleration: Annotated[Quantity, Amount(_acceleration_kind, translatable("Acceleration"), signed=True)] = 0
    # Its end stops: two angles, or two travels from the drawn pose.
    limits: Annotated[tuple[Quantity, Quantity] | None, TwoEnds(Amount(position_kind, signed=True), since=2)] = None

    def is_rotary(self, m: "Mechanism") -> bool:
        return m.slide_between(self.links) is None

    def rates(self, m: "Mechanism") -> tuple[float, float]:
        """Its speed and its acceleration, in SI."""
        return m.scope.si(self.speed, _speed_kind(self, m)), m.scope.si(self.acceleration, _acceleration_kind(self, m))

    def stops(self, m: "Mechanism") -> tuple[float, float] | None:
        """Its `limits` in SI."""
        if self.limits is None:
            return None
        low, high = (m.scope.si(limit, position_kind(self, m)) for limit in self.limits)
        return low, high

    def sketched_position(self, m: "Mechanism") -> float:
        """With the points as they are written, and counted as its stops are."""
        if not self.is_rotary(m):
            return 0
        angle, stops = sketched_angle(m, self.links), self.stops(m)
        return between_stops(angle, *stops) if stops else angle

    def drawn_at(self, m: "Mechanism", position: float) -> Self:
        """With the same stops, for a drawn pose that stands at `position` as they have been counted so far."""
        kind = position_kind(self, m)
        if self.limits is None or abs(self.sketched_position(m) - position) < (1e-7 if kind is ANGLE else 1e-14):
            return self
        shift = (sketched_angle(m, self.links) if kind is ANGLE else 0) - position
        return self.changed(limits=tuple(shifted(m, limit, kind, shift) for limit in self.limits))

    def effort_name(self, m: "Mechanism", links: Pair | None = None) -> str:
        """Of the moment or the force that it exerts; with `links`, once its own have those names."""
        return ("M" if self.is_rotary(m) else "F") + joined(links or self.links, "_")

    def check_rules(self, m: "Mechanism") -> None:
        if not m.are_joined(self.links):
            raise MechanismError(tr("links {a} and {b} share no joint to drive", a=self.links[0], b=self.links[1]))
        if stops := self.stops(m):
            low, high = stops
            if low >= high:
                raise MechanismError(tr("the first end stop must be lower than the second"))
            if self.is_rotary(m) and high - low > MOST_TURNS_APART * math.tau + 1e-9:
                raise MechanismError(tr("end stops are at most {most} turns apart", most=MOST_TURNS_APART))

    def after_edit(self, m: "Mechanism", before: "Mechanism") -> Self | None:
        # A speed along a slider that has gone is no speed for a pin that is left.
        has_lost_its_slider = self.is_rotary(m) and not self.is_rotary(before)
        return None if has_lost_its_slider else super().after_edit(m, before)

    def mirrored(self, m: "Mechanism", mirror: Mirror) -> Self:
        if not self.is_rotary(m) or not set(self.links) <= {*mirror.links, m.frame}:
            return self
        limits = self._mirrored_limits(m, mirror)
        return self.changed(speed=negated(self.speed), acceleration=negated(self.acceleration), limits=limits)

    def _mirrored_limits(self, m: "Mechanism", mirror: Mirror) -> tuple[Quantity, ...] | None:
        """An angle θ becomes −θ, or 180° − θ where one link's direction is counted from the x axis."""
        if self.limits is None:
            return None
        directions = sum(datum(m, self.links, link) is not None for link in self.links)
        position = self.sketched_position(m)
        image = principal((math.pi if directions == 1 and not mirror.upside_down else 0) - position)
        shift = math.pi * round((image + position) / math.pi)
        opposites = (negated(limit) for limit in reversed(self.limits))
        return tuple(shifted(m, limit, ANGLE, shift) if shift else limit for limit in opposites)
