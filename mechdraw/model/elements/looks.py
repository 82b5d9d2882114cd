"""How a link is drawn. Nothing here has any effect on a solution."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self

from mechdraw.base.errors import MechanismError, alternatives
from mechdraw.base.quantities import Quantity
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import LENGTH
from mechdraw.model.elements.element import Element
from mechdraw.model.elements.fields import Amount, Name, Noun, Number, Option

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism

COLOURS = {
    "blue": translatable("blue"),
    "red": translatable("red"),
    "green": translatable("green"),
    "purple": translatable("purple"),
    "orange": translatable("orange"),
    "sky": translatable("sky blue"),
    "grey": translatable("grey"),
    "black": translatable("black"),
}
FILLS = {
    "light": translatable("light"),
    "dark": translatable("dark"),
    "white": translatable("white"),
    "none": translatable("none"),
}
_HATCHES = {
    "none": translatable("none"),
    "rising": translatable("rising ///"),
    "falling": translatable("falling \\\\\\"),
    "crossed": translatable("crossed"),
}
_LINES = {
    "solid": translatable("solid"),
    "dashed": translatable("dashed"),
    "dotted": translatable("dotted"),
    "dash-dot": translatable("dash-dot"),
}
_SHAPES = {
    "hull": translatable("plain"),
    "bars": translatable("bars"),
    "beam": translatable("rounded bars"),
    "plate": translatable("rounded plate"),
}
_CODE = re.compile("#[0-9a-f]{6}")
_MOST_ORDER = 999
_WIDTHS = (1e-6, 1e3)  # metres


class Colour(Option):
    """One of a few words, or a code such as #0068a8."""

    def read(self, data: Any) -> str:
        word = super().read(data).strip().lower()
        return "grey" if word == "gray" else word

    def check(self, value: str, owner: Any, m: "Mechanism") -> None:
        if value not in self.choices and not _CODE.fullmatch(value):
            message = tr(
                '"{key}" cannot be "{word}"; write a code such as "#0068a8", or choose from {names}',
                key=self.key,
                word=value[:60],
                names=alternatives(self.choices),
            )
            raise MechanismError(message)


@dataclass(frozen=True, eq=False, repr=False)
class Look(Element):
    """Its key is its link's name."""

    since = 2
    misplaced: ClassVar = {
        "color": translatable('write "colour"'),
        "depth": translatable('write "order"; a link of a higher order is in front'),
    }

    colour: Annotated[str | None, Colour(COLOURS, translatable("Colour"))] = None
    shape: Annotated[str, Option(_SHAPES, translatable("Shape"))] = "hull"
    corner: Annotated[str | None, Name(Noun.POINT, label=translatable("Bent at"))] = None
    width: Annotated[Quantity | None, Amount(LENGTH, translatable("Width"))] = None
    fill: Annotated[str, Colour(FILLS | COLOURS, translatable("Fill"))] = "light"
    hatch: Annotated[str, Option(_HATCHES, translatable("Hatching"))] = "none"
    line: Annotated[str, Option(_LINES, translatable("Line"))] = "solid"
    order: Annotated[int, Number(translatable("Depth"))] = 0  # the higher is in front

    @property
    def has_bars(self) -> bool:
        return self.shape in ("bars", "beam")

    @property
    def is_rounded(self) -> bool:
        return self.shape in ("beam", "plate")

    def check_name(self, m: "Mechanism", name: str) -> None:
        Noun.LINK.require(m, [name])

    def check_rules(self, m: "Mechanism") -> None:
        if self.order % 1 or abs(self.order) > _MOST_ORDER:
            raise MechanismError(tr('"order" is a whole number from -{most} to {most}', most=_MOST_ORDER))
        if self.width is not None and not _WIDTHS[0] <= m.scope.si(self.width, LENGTH) <= _WIDTHS[1]:
            raise MechanismError(tr('"width" must be between 0.001 mm and 1000 m'))

    def after_edit(self, m: "Mechanism", before: "Mechanism") -> Self:
        """It outlasts its corner."""
        return self if self.corner is None or self.corner in m.points else self.changed(corner=None)

    def attributes_on(self, m: "Mechanism", link: str) -> Collection[str]:
        return ["corner"] if m.looks.get(link) is self else []


PLAIN = Look()


def is_solid(m: "Mechanism", link: str) -> bool:
    """Whether it has been given a body that reaches past its pins."""
    is_rounded = m.looks.get(link, PLAIN).is_rounded and can_act(m, link, "shape")
    return is_rounded or any(own.link == link and not own.hole for own in m.outlines)


def can_act(m: "Mechanism", link: str, key: str) -> bool:
    """Whether a key of a link's look has anything to act on."""
    look, points, moves = m.looks.get(link, PLAIN), m.links[link], link != m.frame
    match key:
        case "shape":
            return moves and len(points) > 1
        case "corner":
            return moves and look.has_bars and len(points) > 2
        case "width":
            return look.is_rounded and can_act(m, link, "shape")
        case "fill" | "hatch":
            is_plate = look.shape == "hull" and len(points) > 2
            is_wheel = any(circle.link == link for circle in m.circles.values())
            is_rack = m.figure.has_teeth and any(own.edge and own.touched_link(m) == link for own in m.contacts)
            is_block_or_barrel = any(
                own.links[1 if own.cylinder else 0] == link
                for own in m.joints
                if own.has_block or own.kind == "hanging"
            )
            return (moves and (is_plate or is_wheel or is_rack)) or is_block_or_barrel or is_solid(m, link)
    return True


def idle_keys(m: "Mechanism", link: str) -> Iterator[str]:
    """A remark on each key of a link's look that has no effect."""
    look = m.looks[link]
    reasons = {
        "shape": tr("only a moving link with two points or more has a shape"),
        "corner": tr('it is for the shapes "bars" and "beam", with three points or more'),
        "width": tr('it is for the shapes "beam" and "plate"'),
    } | dict.fromkeys(("fill", "hatch"), tr("the link has no plate, wheel or block"))
    for key, reason in reasons.items():
        if getattr(look, key) != getattr(PLAIN, key) and not can_act(m, link, key):
            yield tr('"{key}" has no effect; {reason}', key=key, reason=reason)
    if look.corner is not None and look.corner not in m.links[link]:
        yield tr('"corner" has no effect; {point} is not a point of this link', point=look.corner)
    if look.colour and look.colour.startswith("#") and min(bytes.fromhex(look.colour[1:])) > 0xE0:
        yield tr("the colour {colour} can hardly be seen on white paper", colour=look.colour)
