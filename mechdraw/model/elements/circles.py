"""Wheels, pulleys, round cams and gears."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from mechdraw.base.errors import MechanismError
from mechdraw.base.quantities import Quantity, shown
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import (
    LENGTH,
    NUMBER,
    figures,
)
from mechdraw.model.elements.element import Element
from mechdraw.model.elements.fields import (
    Amount,
    MathText,
    Name,
    Noun,
    require_printable,
)
from mechdraw.model.elements.labels import LONGEST_LABEL

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism


@dataclass(frozen=True, eq=False, repr=False)
class Circle(Element):
    """A circle of a link. A gear may give `teeth` and `module` in place of its pitch radius."""

    link: Annotated[str, Name(Noun.LINK)]
    centre: Annotated[str, Name(Noun.POINT)]
    radius: Annotated[Quantity | None, Amount(LENGTH, translatable("Radius"), signed=True)] = None
    teeth: Annotated[Quantity | None, Amount(NUMBER, translatable("Teeth"), signed=True)] = None
    module: Annotated[Quantity | None, Amount(LENGTH, translatable("Module"), signed=True)] = None
    label: Annotated[str, MathText(translatable("Label"), longest=LONGEST_LABEL, since=2)] = ""

    def check_name(self, m: "Mechanism", name: str) -> None:
        require_printable(name)
        if name in m.points:
            raise MechanismError(tr("a point has this name too"))

    def check_rules(self, m: "Mechanism") -> None:
        if self.centre not in m.links[self.link]:
            raise MechanismError(
                tr("its centre {point} is not a point of link {link}", point=self.centre, link=self.link)
            )
        if (self.radius is None) == (self.module is None) or (self.module is not None and self.teeth is None):
            raise MechanismError(tr('give either "radius", or "teeth" and "module"'))
        for size in (self.radius, self.module):
            if size is not None and m.scope.si(size, LENGTH) <= 0:
                raise MechanismError(tr("its size, {size}, must be greater than zero", size=shown(size)))
        if self.teeth is not None:
            teeth = m.scope.si(self.teeth, NUMBER)
            if teeth < 1 or teeth % 1:
                raise MechanismError(tr("the number of teeth must be whole, and at least 1"))

    def attributes_on(self, m: "Mechanism", link: str) -> Collection[str]:
        return ["centre"] if link == self.link else []


def teeth_against_radii(m: "Mechanism", a: str, b: str) -> str:
    """In words. Empty unless both circles have teeth, and these are not as their radii."""
    if not (m.teeth(a) and m.teeth(b)) or math.isclose(m.radius(a) * m.teeth(b), m.radius(b) * m.teeth(a)):
        return ""
    radii = " : ".join(figures(m.radius(name) / m.scope.metres) for name in (a, b))
    teeth = f"{m.teeth(a)} : {m.teeth(b)}"
    return tr("{a} and {b}, the teeth are as {teeth}, but the radii as {radii}", a=a, b=b, teeth=teeth, radii=radii)
