"""Sliders, and friction in pins. A pin itself needs no element: it is a point that two links share."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Self

from mechdraw.base.errors import MechanismError, require
from mechdraw.base.quantities import Quantity
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import (
    ANGLE,
    LENGTH,
    NUMBER,
)
from mechdraw.model.elements.element import Element, Mirror
from mechdraw.model.elements.fields import (
    Amount,
    Field,
    Flag,
    Name,
    Noun,
    Pair,
    TwoNames,
)

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism


@dataclass(frozen=True, eq=False, repr=False)
class Prismatic(Element):
    """A block that slides on a guide. The axis runs through `at`, at `angle` or `along` two points.

    In a `cylinder`, the block is the piston with its rod, and the guide is the barrel.
    """

    kind = "prismatic"

    links: Annotated[Pair, TwoNames(Noun.LINK)]
    at: Annotated[str, Name(Noun.POINT)]
    angle: Annotated[Quantity | None, Amount(ANGLE, translatable("Angle"), signed=True)] = None
    along: Annotated[Pair | None, TwoNames(Noun.POINT)] = None
    friction: Annotated[Quantity | None, Amount(NUMBER, translatable("Friction"))] = None
    groove: Annotated[Quantity | None, Amount(ANGLE, translatable("V half-angle"), signed=True)] = None
    # Over which the block bears, centred on `at`.
    length: Annotated[Quantity | None, Amount(LENGTH, translatable("Guide length"))] = None
    rests: Annotated[bool, Flag(translatable("Can lift off its guide"))] = False
    cylinder: Annotated[bool, Flag(translatable("Drawn as a cylinder"), since=2)] = False

    def check_rules(self, m: "Mechanism") -> None:
        block, guide = self.links
        if self.at not in m.links[block]:
            message = tr("{point} is not a point of the block, link {link}", point=self.at, link=block)
            raise MechanismError(f"{message}; " + tr("the block comes first"))
        if (self.angle is None) == (self.along is None):
            raise MechanismError(tr('give the axis by either "angle" or "along"'))
        if self.groove is not None and not 0 < m.scope.si(self.groove, ANGLE) <= math.pi / 2 + 1e-12:
            raise MechanismError(tr("the half-angle of a groove is above 0° and at most 90°"))
        if self.cylinder and self.along is None:
            raise MechanismError(tr('a cylinder needs "along", from the end of its barrel to the end of its rod'))
        for point in self.along or ():
            if point not in (*m.links[guide], self.at):
                raise MechanismError(
                    tr("{point} is not a point of link {link}, which carries the guide", point=point, link=guide)
                )

    def remarks(self, m: "Mechanism") -> Iterator[str]:
        if self.groove is not None and self.friction is None:
            yield tr('"groove" has no effect without "friction"')
        if self.length is not None and not (m.loads and (self.friction is not None or self.rests)):
            yield tr('"length" has no effect without loads, and "friction" or "rests"')
        if self.cylinder and not any(own.limits and set(own.links) == set(self.links) for own in m.drivers):
            yield tr("the cylinder has no driver with end stops, so its stroke is drawn at a guess")

    @property
    def has_friction(self) -> bool:
        return bool(self.friction or self.rests or self.groove)

    def after_edit(self, m: "Mechanism", before: "Mechanism") -> Self | None:
        """A guide that has lost one of its points keeps its direction."""
        block, guide = self.links
        if guide not in m.links or self.at not in m.links.get(block, ()):
            return None
        if self.along is None or set(self.along) <= {*m.links[guide], self.at}:
            return self
        if self.cylinder and not m.links[guide]:
            return None  # nothing is left of the barrel
        way = before.sketch[self.along[1]] - before.sketch[self.along[0]]
        return self.changed(angle=math.degrees(math.atan2(way.imag, way.real)), along=None, cylinder=False)

    def attributes_on(self, m: "Mechanism", link: str) -> Collection[str]:
        block, guide = self.links
        of_block = ["at", "along"] if self.ends_on_block(m) else ["at"]
        return {block: of_block, guide: ["along"]}.get(link, ())

    def ends_on_block(self, m: "Mechanism") -> bool:
        """Whether its axis is given from a point of the guide to the block itself."""
        return self.at in (self.along or ()) and self.at not in m.links[self.links[1]]

    def mirrored(self, m: "Mechanism", mirror: Mirror) -> Self:
        if self.angle is None or not set(self.links) <= {*mirror.links, m.frame}:
            return self
        return self.changed(angle=mirror.direction(self.angle))

    def turned(self, m: "Mechanism", turns: Mapping[str, float]) -> Self:
        turn = turns[self.links[1]]
        if self.angle is None or abs(turn) <= 1e-12:
            return self
        return self.changed(angle=math.degrees(math.remainder(m.scope.si(self.angle, ANGLE) + turn, math.tau)))

    def shows(self, field: Field) -> bool:
        if field.attribute == "cylinder":
            return self.along is not None
        if self.cylinder and field.attribute in ("groove", "rests") and not getattr(self, field.attribute):
            return False
        return field.attribute != "angle" or self.along is None


@dataclass(frozen=True, eq=False, repr=False)
class Bearing(Element):
    """Friction in a pin. It has the name of the pin's point."""

    diameter: Annotated[Quantity, Amount(LENGTH, translatable("Pin diameter"))]
    friction: Annotated[Quantity, Amount(NUMBER, translatable("Pin friction"))]

    def check_name(self, m: "Mechanism", name: str) -> None:
        if require(name, m.points, tr("point")) not in m.pins:
            raise MechanismError(tr("it is no pin"))

    @property
    def has_friction(self) -> bool:
        return True
