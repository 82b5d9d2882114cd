"""What the document says about its figure, its notation and a picture to trace."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Self

from mechdraw.base.errors import MechanismError, alternatives, require
from mechdraw.base.mathematics.parser import has_mathematics, parse
from mechdraw.base.quantities import Quantity
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import (
    ACCELERATION,
    FORCE,
    LENGTH,
    SPEED,
)
from mechdraw.model.elements.element import Element, Entries
from mechdraw.model.elements.fields import (
    Amount,
    Choice,
    Coordinates,
    Flag,
    Keywords,
    Lookup,
    MathText,
    Name,
    Names,
    Noun,
    Number,
    Option,
    Pair,
    Picture,
    Text,
    TwoNames,
    Word,
    Words,
    require_distinct,
)

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism

VELOCITY_METHODS = ("rotated", "decomposition", "polygon")
METHODS = (*VELOCITY_METHODS, "acceleration")
ANY_METHOD = "any"  # a worksheet leaves it to the student
FORCE_OVERLAYS = ("reactions", "free-bodies", "force-polygons", "lever")
# The words that "show" may hold, each with the first version of the file format that has it.
OVERLAYS = {
    **dict.fromkeys(("poles", "all-poles", *METHODS, "velocities", "dimensions", "paths"), 1),
    **dict.fromkeys(("circle", "centrodes", "inflection", *FORCE_OVERLAYS), 1),
    "angular-velocities": 2,
}
NOTATION = {"pole": ("P", "I"), "order": ("41", "14"), "decimal": (".", ","), "language": ("en", "cs", "ru")}
FRAMES = 48  # of an animation
SCREEN = "16:9"  # the paper that is projected, and not printed
PAPERS = {"A5": (148, 210), "A4": (210, 297), "A3": (297, 420), "letter": (215.9, 279.4), SCREEN: (142.875, 254)}  # mm
STYLES = {
    "textbook": translatable("textbook"),
    "black-and-white": translatable("black and white"),
    "slide": translatable("slide"),
}
GEARS = {"circles": translatable("as pitch circles"), "teeth": translatable("with involute teeth")}
TOOTHED = range(6, 601)  # the numbers of teeth that can be drawn
PLACE = Coordinates(Amount(LENGTH, signed=True))

LONGEST_NOTE = 1000
_MEANT_AS_MATHEMATICS = re.compile(r"\\\$[^$]*(\\[A-Za-z]|[_^\t\b\f])[^$]*\\\$")


@dataclass(frozen=True, eq=False, repr=False)
class Note(Element):
    text: Annotated[str, MathText(longest=LONGEST_NOTE)]
    at: Annotated[tuple[Quantity, Quantity], PLACE]

    @property
    def needed_format(self) -> int:
        return max(super().needed_format, 2 if has_mathematics(self.text) else 1)


class _Notes(Entries):
    def check(self, value: tuple[Element, ...], owner: "FigureSettings", m: "Mechanism") -> None:
        for number, note in enumerate(value, 1):
            try:
                note.check(m)
            except MechanismError as error:
                raise error.within(tr("note {number}", number=number)) from None


@dataclass(frozen=True, eq=False, repr=False)
class Route(Element):
    """The two third links whose Kennedy lines are to give a pole."""

    pole: Annotated[Pair, TwoNames(Noun.LINK)]
    links: Annotated[Pair, TwoNames(Noun.LINK)]

    def check_rules(self, m: "Mechanism") -> None:
        Noun.LINK.require(m, (*self.pole, *self.links))


@dataclass(frozen=True, eq=False, repr=False)
class FigureSettings(Element):
    show: Annotated[tuple[str, ...], Keywords()] = ()
    point: Annotated[str | None, Name(Noun.POINT)] = None
    scale: Annotated[str | None, Text()] = None
    velocity_scale: Annotated[Quantity | None, Amount(SPEED, signed=True)] = None
    acceleration_scale: Annotated[Quantity | None, Amount(ACCELERATION, signed=True)] = None
    force_scale: Annotated[Quantity | None, Amount(FORCE, signed=True)] = None
    link: Annotated[str | None, Name(Noun.LINK)] = None  # whose centrodes and inflection circle are drawn
    # The user's own choices of route, in place of the planner's.
    turn: Annotated[int, Number()] = 90
    at: Annotated[str | None, Name(Noun.POINT)] = None
    through: Annotated[tuple[str, ...], Names(Noun.MOVING_LINK)] = ()
    via: Annotated[tuple[Route, ...], Entries(Route, '[{ pole = ["3", "1"], links = ["2", "4"] }]')] = ()
    # How it is finished for print. Labels and groups are named by their ids in the SVG.
    paper: Annotated[str | None, Choice(PAPERS)] = None
    monochrome: Annotated[bool, Flag()] = False
    caption: Annotated[bool, Flag(since=2)] = True  # the scale bar, the scales and the results under an export
    style: Annotated[str, Option(STYLES, since=2)] = "textbook"
    gears: Annotated[str, Option(GEARS, since=2)] = "circles"
    hide: Annotated[tuple[str, ...], Words()] = ()
    labels: Annotated[  # millimetres of paper from what each one names
        tuple[tuple[str, tuple[float, float]], ...],
        Lookup(Word(), Coordinates(Number()), "{ label-point-B = [-4, 3] }"),
    ] = ()
    notes: Annotated[tuple[Note, ...], _Notes(Note, '[{ text = "crank", at = ["10 mm", "20 mm"] }]')] = ()

    @property
    def needed_format(self) -> int:
        of_notes = (note.needed_format for note in self.notes)
        of_paper = 2 if self.paper == SCREEN else 1
        return max([super().needed_format, of_paper, *(OVERLAYS[name] for name in self.show), *of_notes])

    def _plain_dollars(self) -> Iterator[str]:
        for number, note in enumerate(self.notes, 1):
            if _MEANT_AS_MATHEMATICS.search(note.text) and not has_mathematics(note.text):
                yield tr(
                    "the dollar signs of note {number} are plain text; mathematics needs format = 2 in the file, "
                    "and no backslash before them",
                    number=number,
                )

    @property
    def is_monochrome(self) -> bool:
        return self.monochrome or self.style == "black-and-white"

    @property
    def is_slide(self) -> bool:
        return self.style == "slide"

    @property
    def is_projected(self) -> bool:
        """Whether an export will be seen at some other size than its own, at which a stated ratio would be false."""
        return self.paper == SCREEN or (self.is_slide and self.paper is None)

    @property
    def has_teeth(self) -> bool:
        return self.gears == "teeth"

    def remarks(self, m: "Mechanism") -> Iterator[str]:
        yield from self._plain_dollars()
        if not self.has_teeth:
            return
        gears = [name for name in m.circles if m.teeth(name)]
        if not gears:
            yield tr('"gears" has no effect; no circle has "teeth"')
        for name in gears:
            if m.teeth(name) not in TOOTHED:
                yield tr(
                    "gear {name} is drawn as its pitch circle, for only {least} to {most} teeth can be drawn",
                    name=name,
                    least=TOOTHED[0],
                    most=TOOTHED[-1],
                )

    def check_rules(self, m: "Mechanism") -> None:
        require_distinct(self.show, OVERLAYS, tr("overlay"))
        if self.link == m.frame:
            raise MechanismError(tr("link {link} is the frame, which has no centrodes", link=self.link))
        if self.turn not in (90, -90):
            raise MechanismError(tr('"turn" is either 90 or -90'))
        if self.paper is not None:
            require(self.paper, PAPERS, tr("paper"))
        if self.scale is not None:
            scale_ratio(self.scale)
        for label, offset in self.labels:
            if not label.startswith("label-"):
                raise MechanismError(
                    tr('"{label}" names no label; write its id in the SVG, as in label-point-B', label=label)
                )
            if not all(abs(part) < 1000 for part in offset):
                raise MechanismError(
                    tr("{label} cannot stand more than 1000 mm of paper from what it names", label=label)
                )

    def after_edit(self, m: "Mechanism", before: "Mechanism") -> Self:
        """A setting that names a part which has gone is reset."""
        settings = self.changed(via=tuple(route for route in self.via if route.after_edit(m, before)))
        for field, value in settings.given():
            try:
                field.check(value, settings, m)
            except MechanismError:
                settings = settings.changed(**{field.attribute: field.default})
        return settings.changed(link=None) if settings.link == m.frame else settings


def scale_ratio(text: str) -> float:
    """Paper length over true length, from a scale such as 1:2."""
    try:
        paper, real = (float(side.replace(",", ".")) for side in text.split(":"))
    except ValueError:
        paper = real = 0
    if not (paper > 0 and real > 0 and 1e-9 <= paper / real <= 1e9):
        raise MechanismError(tr('"{text}" is not a scale; write paper to true length, as in 1:2 or 5:1', text=text))
    return paper / real


@dataclass(frozen=True, eq=False, repr=False)
class NotationSettings(Element):
    pole: Annotated[str, Choice(NOTATION["pole"])] = "P"
    order: Annotated[str, Choice(NOTATION["order"])] = "41"
    decimal: Annotated[str, Choice(NOTATION["decimal"])] = "."
    language: Annotated[str, Choice(NOTATION["language"])] = "en"

    def check_rules(self, m: "Mechanism") -> None:
        for key, choices in NOTATION.items():
            if getattr(self, key) not in choices:
                quoted = alternatives(f'"{choice}"' for choice in choices)
                raise MechanismError(tr('"{key}" is either {choices}', key=key, choices=quoted))


@dataclass(frozen=True, eq=False, repr=False)
class WorksheetSettings(Element):
    task: Annotated[str, MathText(longest=LONGEST_NOTE, since=2)] = ""
    method: Annotated[str | None, Choice((*VELOCITY_METHODS, ANY_METHOD), since=2)] = None

    def check_rules(self, m: "Mechanism") -> None:
        if self.method is not None:
            require(self.method, (*VELOCITY_METHODS, ANY_METHOD), tr("method"))
        for line in self.task.splitlines():
            parse(line)  # each is set by itself


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Underlay(Element):
    """A picture to trace: where its lower left corner lies, its width, its tilt, and its bytes."""

    at: Annotated[tuple[float, float], Coordinates(Number())]
    width: Annotated[float, Number()]
    angle: Annotated[float, Number()] = 0
    opacity: Annotated[float, Number()] = 0.5
    image: Annotated[bytes, Picture()]

    def check_rules(self, m: "Mechanism") -> None:
        if self.width <= 0 or not 0 <= self.opacity <= 1:
            raise MechanismError(tr('"width" must be positive, and "opacity" between 0 and 1'))
