"""Dimensions, which fix the drawn pose, and lines to measure from."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, Self

from mechdraw.base.errors import MechanismError, require
from mechdraw.base.quantities import Quantity, shown
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import (
    ANGLE,
    LENGTH,
    NUMBER,
    Kind,
)
from mechdraw.model.elements.element import Element, Mirror, adapted
from mechdraw.model.elements.fields import (
    Amount,
    Field,
    Names,
    Noun,
    Pair,
    TwoNames,
    Word,
)
from mechdraw.model.names import joined

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism

# The kind of each dimension's value; None where it has none.
DIMENSIONS: dict[str, Kind | None] = {
    "length": LENGTH,
    "angle": ANGLE,
    "distance": LENGTH,
    "dx": LENGTH,
    "dy": LENGTH,
    "on-line": None,
    "horizontal": None,
    "vertical": None,
}
POINT_AND_LINE = ("distance", "on-line")


class _OnePoint(Names):
    """Written without brackets."""

    def read(self, data: Any) -> tuple[str, ...]:
        return (Word().read(data),)

    def write(self, value: tuple[str, ...]) -> str:
        return value[0]


def _value_kind(dimension: "Dimension", m: "Mechanism") -> Kind:
    return DIMENSIONS[dimension.kind] or NUMBER


@dataclass(frozen=True, eq=False, repr=False)
class Dimension(Element):
    """A condition on the drawn pose.

    `points` is one point for the kinds that relate a point to `line`, and two otherwise.
    An angle is counted anticlockwise from `line`, or from the x axis.
    """

    kind: str
    points: Annotated[tuple[str, ...], TwoNames(Noun.POINT)]
    line: Annotated[Pair | None, TwoNames(Noun.POINT)] = None
    value: Annotated[Quantity | None, Amount(_value_kind, translatable("Value"), signed=True)] = None

    @classmethod
    def kinds(cls) -> dict[str, type[Self]]:
        return dict.fromkeys(DIMENSIONS, cls)

    @classmethod
    @cache
    def fields_of(cls, kind: str) -> tuple[Field, ...]:
        points, line, value = super().fields_of(kind)
        fields = [points]
        if kind in POINT_AND_LINE:
            point = adapted(_OnePoint(Noun.POINT, key="point"), attribute="points", is_required=True)
            fields = [point, adapted(line, is_required=True)]
        elif kind == "angle":
            fields.append(adapted(line, key="from"))
        if DIMENSIONS[require(kind, DIMENSIONS, tr("type"))]:
            fields.append(adapted(value, is_required=True))
        return tuple(fields)

    @property
    def uses(self) -> tuple[str, ...]:
        return (*self.points, *(self.line or ()))

    def __str__(self) -> str:
        subject, line = joined(self.points), joined(self.line or ())
        if self.value is None:
            return tr("{point} on line {line}", point=subject, line=line) if line else f"{subject} {self.kind}"
        if line:
            subject = tr("{subject} from {line}", subject=subject, line=line)
        return f"{self.kind} {subject} = {shown(self.value)}"

    def check_rules(self, m: "Mechanism") -> None:
        if self.kind in POINT_AND_LINE:
            Noun.POINT.require(m, self.uses)
        elif self.line and set(self.line) == set(self.points):
            raise MechanismError(tr("an angle needs two different lines"))
        if self.kind == "length" and m.scope.si(self.value or 0, LENGTH) <= 0:
            raise MechanismError(tr("{dimension} must be greater than zero", dimension=self))
        if self.kind == "distance" and m.scope.si(self.value or 0, LENGTH) < 0:
            raise MechanismError(tr("{dimension} cannot be negative; the sketch chooses the side", dimension=self))

    def after_edit(self, m: "Mechanism", before: "Mechanism") -> Self | None:
        """A link's own dimension goes with the link."""
        if not set(self.uses) <= set(m.points):
            return None
        was_of_a_link = set(self.uses) <= set(before.points) and before.common_link(self.uses) is not None
        return None if was_of_a_link and m.common_link(self.uses) is None else self

    def attributes_on(self, m: "Mechanism", link: str) -> Collection[str]:
        return ["points", "line"] if set(self.uses) <= set(m.links[link]) else []

    def mirrored(self, m: "Mechanism", mirror: Mirror) -> Self:
        if not all(point in mirror.points for point in self.uses):
            return self
        if self.kind == ("dy" if mirror.upside_down else "dx"):
            return self.changed(points=self.points[::-1])
        if self.kind == "angle" and self.line:
            return self.changed(points=self.line, line=self.points)
        if self.kind == "angle":
            return self.changed(value=mirror.direction(self.value or 0))
        return self


@dataclass(frozen=True, eq=False, repr=False)
class Line(Element):
    """A thin line between two points of one link, to guide a slider or to measure from."""

    points: Annotated[Pair, TwoNames(Noun.POINT)]

    def check_rules(self, m: "Mechanism") -> None:
        if m.common_link(self.points) is None:
            raise MechanismError(tr("{a} and {b} are not on one link", a=self.points[0], b=self.points[1]))
