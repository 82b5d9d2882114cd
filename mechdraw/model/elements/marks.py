"""Marks: lines, arrows, arcs, angles, axes and other signs that a figure needs. They change no result."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, ClassVar, Self

from mechdraw.base.errors import MechanismError
from mechdraw.base.quantities import Quantity
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import ANGLE, LENGTH
from mechdraw.model.elements.fields import Amount, Flag, MathText, Name, Noun, Option
from mechdraw.model.elements.looks import COLOURS, FILLS, Colour
from mechdraw.model.elements.places import Attached, Carry, Place, PlaceField

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism

# Each word of the file, with its name in the window.
STYLES = {
    "solid": translatable("solid"),
    "dashed": translatable("dashed"),
    "dotted": translatable("dotted"),
    "dash-dot": translatable("dash-dot"),
}
SENSES = {"ccw": translatable("anticlockwise"), "cw": translatable("clockwise"), "shorter": translatable("shorter way")}
_OTHER_SENSE = {"ccw": "cw", "cw": "ccw", "shorter": "shorter"}
_LAST_EQUALS = re.compile(r"(\$ *= *\$|=)$|= *(?=\$$)")  # in mathematics or after it
_LARGEST_RADIUS = 1e4  # metres


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Mark(Attached):
    """Its coordinates are on `link`, or with none on the frame. Each kind has an entry in `figure/parts/marks.py`."""

    since = 2
    title: ClassVar[str]  # in Properties

    link: Annotated[str | None, Name(Noun.LINK)] = None
    label: Annotated[str, MathText(translatable("Label"))] = ""

    def points_on(self, on: str = "link") -> list[str]:
        """Those that it names, of the places whose link is in this attribute."""
        return [place for field, place in self.places() if field.on == on and isinstance(place, str)]

    def needs_link(self, on: str = "link") -> bool:
        """Whether the link in this attribute has any effect."""
        return any(field.on == on and not isinstance(place, str) for field, place in self.places())

    def home(self, m: "Mechanism") -> str:
        """The link that it moves with. For one that runs between points of two links, that of its first point."""
        points = tuple(self.points_on())
        if self.link or self.needs_link():
            return self.link or m.frame
        return m.common_link(points) or m.carriers[points[0]][0]

    def check_rules(self, m: "Mechanism") -> None:
        for field, value in self.given():
            if isinstance(field, Amount) and not field.signed and not m.scope.si(value, LENGTH):
                raise MechanismError(tr('"{key}" must be greater than zero', key=field.key))

    def remarks(self, m: "Mechanism") -> Iterator[str]:
        if self.link and not self.needs_link():
            yield tr('"{key}" has no effect, for the mark follows the points that it names', key="link")

    def attributes_on(self, m: "Mechanism", link: str) -> Collection[str]:
        return [field.attribute for field, _ in self.places() if field.on == "link"] if link == self.home(m) else []


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Straight(Mark):
    start: Annotated[Place, PlaceField(translatable("From"), key="from")]
    end: Annotated[Place, PlaceField(translatable("To"), key="to")]

    def check_rules(self, m: "Mechanism") -> None:
        super().check_rules(m)
        _require_apart(self, "start", "end")


def _require_apart(mark: Mark, one: str, other: str) -> None:
    a, b = (next(field for field in mark.fields if field.attribute == name) for name in (one, other))
    if getattr(mark, one) == getattr(mark, other):
        raise MechanismError(tr('"{one}" and "{other}" are the same place', one=a.key, other=b.key))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Styled(Mark):
    line: Annotated[str, Option(STYLES, translatable("Line"))] = "solid"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FreeLine(Styled, Straight):
    kind, title = "line", translatable("Free line")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Arrow(Styled, Straight):
    kind, title = "arrow", translatable("Arrow")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Ground(Straight):
    """It is hatched on the right of the way from its start to its end."""

    kind, title = "ground", translatable("Ground")

    flip: Annotated[bool, Flag(translatable("Hatched on the other side"))] = False

    def carried(self, carry: Carry, key: str | int) -> Self:
        mark = super().carried(carry, key)
        return mark.changed(flip=not self.flip) if _is_reflected(self, carry) else mark


def _is_reflected(mark: Mark, carry: Carry) -> bool:
    return carry.is_reflection and carry.concerns(mark.home(carry.before))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Round(Styled):
    """Runs round `at`, up to the direction of `end`."""

    at: Annotated[Place, PlaceField(translatable("Centre"))]
    end: Annotated[Place, PlaceField(translatable("To"), key="to")]
    sense: Annotated[str, Option(SENSES, translatable("Sense"))] = "ccw"

    def check_rules(self, m: "Mechanism") -> None:
        super().check_rules(m)
        _require_apart(self, "at", "end")

    def carried(self, carry: Carry, key: str | int) -> Self:
        mark = super().carried(carry, key)
        return mark.changed(sense=_OTHER_SENSE[self.sense]) if self._changes_sense(carry) else mark

    def _changes_sense(self, carry: Carry) -> bool:
        return _is_reflected(self, carry)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Arc(Round):
    """If it ends where it starts, it is a whole circle."""

    kind, title = "arc", translatable("Arc")

    start: Annotated[Place, PlaceField(translatable("From"), key="from")]
    head: Annotated[bool, Flag(translatable("Has an arrowhead"))] = False

    def check_rules(self, m: "Mechanism") -> None:
        super().check_rules(m)
        _require_apart(self, "at", "start")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Angle(Round):
    """From the horizontal, or from the direction of `start`, whose coordinates are on a link of its own."""

    kind, title = "angle", translatable("Angle mark")

    start: Annotated[Place | None, PlaceField(translatable("From"), key="from", on="from_link")] = None
    from_link: Annotated[str | None, Name(Noun.LINK)] = None
    radius: Annotated[Quantity | None, Amount(LENGTH, translatable("Radius"))] = None
    show_value: Annotated[bool, Flag(translatable("Show its value"))] = False

    @property
    def symbol(self) -> str:
        """Its label, without an equals sign at the end."""
        return _LAST_EQUALS.sub("", self.label.strip()).strip()

    @property
    def has_value(self) -> bool:
        """A label that ends in an equals sign asks for it too."""
        return self.show_value or self.symbol != self.label.strip()

    def with_value(self, is_shown: bool) -> Self:
        return self.changed(label=self.symbol, show_value=is_shown)

    def check_rules(self, m: "Mechanism") -> None:
        super().check_rules(m)
        if isinstance(self.start, str):
            _require_apart(self, "at", "start")

    def remarks(self, m: "Mechanism") -> Iterator[str]:
        yield from super().remarks(m)
        if self.from_link and not self.needs_link("from_link"):
            yield tr('"from_link" has no effect without coordinates in "from"')

    def _changes_sense(self, carry: Carry) -> bool:
        # Mirrored left to right, an angle from the horizontal is still counted from the x axis.
        return _is_reflected(self, carry) and (self.start is not None or (carry.moves(1) - carry.moves(0)).real > 0)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CircleMark(Styled):
    """Unlike a wheel, it is no part of the mechanism. With a fill it hides what is behind it."""

    kind, title = "circle", translatable("Circle")

    at: Annotated[Place, PlaceField(translatable("Centre"))]
    radius: Annotated[Quantity, Amount(LENGTH, translatable("Radius"))]
    fill: Annotated[str, Colour(FILLS | COLOURS, translatable("Fill"))] = "none"

    def check_rules(self, m: "Mechanism") -> None:
        super().check_rules(m)
        if m.scope.si(self.radius, LENGTH) > _LARGEST_RADIUS:
            raise MechanismError(tr("it may measure 10 km at most"))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class AxesMark(Styled):
    """They turn with their link. `label` is that of the origin."""

    kind, title = "axes", translatable("Axes")

    at: Annotated[Place, PlaceField(translatable("Origin"))]
    angle: Annotated[Quantity, Amount(ANGLE, translatable("Angle"), signed=True)] = 0
    length: Annotated[Quantity | None, Amount(LENGTH, translatable("Length of x"))] = None
    height: Annotated[Quantity | None, Amount(LENGTH, translatable("Length of y"))] = None
    x_label: Annotated[str, MathText(translatable("Label of x"))] = ""
    y_label: Annotated[str, MathText(translatable("Label of y"))] = ""

    def needs_link(self, on: str = "link") -> bool:
        return True

    def carried(self, carry: Carry, key: str | int) -> Self:
        # The frame's x axis points to the right in a mirrored figure too.
        stays = carry.is_reflection and self.home(carry.before) == carry.before.frame
        angle = self.angle if stays else carry.angle(self.angle, self.link)
        return self.changed(at=carry.place(self.at, self.link), link=carry.link(self.link), angle=angle)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CentreOfMass(Mark):
    kind, title = "centre-of-mass", translatable("Centre of mass")

    at: Annotated[Place, PlaceField(translatable("At"))]
