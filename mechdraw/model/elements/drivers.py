"""What makes a mechanism move."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Self

from mechdraw.base.errors import MechanismError
from mechdraw.base.quantities import Quantity
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import (
    ACCELERATION,
    ANGULAR_ACCELERATION,
    ANGULAR_SPEED,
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
from mechdraw.model.names import joined

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism


def _speed_kind(driver: "Driver", m: "Mechanism") -> Kind:
    return ANGULAR_SPEED if driver.is_rotary(m) else SPEED


def _acceleration_kind(driver: "Driver", m: "Mechanism") -> Kind:
    return ANGULAR_ACCELERATION if driver.is_rotary(m) else ACCELERATION


@dataclass(frozen=True, eq=False, repr=False)
class Driver(Element):
    """Moves its first link against its second: along their slider if they have one, and else by turning."""

    links: Annotated[Pair, TwoNames(Noun.LINK)]
    speed: Annotated[Quantity, Amount(_speed_kind, translatable("Speed"), signed=True)]
    acceleration: Annotated[Quantity, Amount(_acceleration_kind, translatable("Acceleration"), signed=True)] = 0

    def is_rotary(self, m: "Mechanism") -> bool:
        return m.slide_between(self.links) is None

    def rates(self, m: "Mechanism") -> tuple[float, float]:
        """Its speed and its acceleration, in SI."""
        return m.scope.si(self.speed, _speed_kind(self, m)), m.scope.si(self.acceleration, _acceleration_kind(self, m))

    def effort_name(self, m: "Mechanism", links: Pair | None = None) -> str:
        """Of the moment or the force that it exerts; with `links`, once its own have those names."""
        return ("M" if self.is_rotary(m) else "F") + joined(links or self.links, "_")

    def check_rules(self, m: "Mechanism") -> None:
        if not m.are_joined(self.links):
            raise MechanismError(tr("links {a} and {b} share no joint to drive", a=self.links[0], b=self.links[1]))

    def after_edit(self, m: "Mechanism", before: "Mechanism") -> Self | None:
        # A speed along a slider that has gone is no speed for a pin that is left.
        has_lost_its_slider = self.is_rotary(m) and not self.is_rotary(before)
        return None if has_lost_its_slider else super().after_edit(m, before)

    def mirrored(self, m: "Mechanism", mirror: Mirror) -> Self:
        if not self.is_rotary(m) or not set(self.links) <= {*mirror.links, m.frame}:
            return self
        return self.changed(speed=negated(self.speed), acceleration=negated(self.acceleration))
