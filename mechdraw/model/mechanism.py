"""The document: a mechanism as the user described it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from mechdraw.base.quantities import Quantity, Scope, shown
from mechdraw.base.units import (
    ACCELERATION,
    ANGLE,
    ANGULAR_ACCELERATION,
    ANGULAR_SPEED,
    FORCE,
    LENGTH,
    MOMENT,
    NUMBER,
    POWER,
    SPEED,
    Kind,
)
from mechdraw.model.elements.loads import Bearing, Load
from mechdraw.model.threads import designation_of, thread_parameters

Pair = tuple[str, str]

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
CONTACTS = ("rolling", "sliding", "slot")
POINT_AND_LINE = ("distance", "on-line")

# What each kind of result is taken of, and what it gives.
RESULTS: dict[str, tuple[str, Kind]] = {
    "x": ("point", LENGTH),
    "y": ("point", LENGTH),
    "speed": ("point", SPEED),
    "vx": ("point", SPEED),
    "vy": ("point", SPEED),
    "acceleration": ("point", ACCELERATION),
    "ax": ("point", ACCELERATION),
    "ay": ("point", ACCELERATION),
    "rotation": ("link", ANGLE),
    "omega": ("link", ANGULAR_SPEED),
    "alpha": ("link", ANGULAR_ACCELERATION),
    "length": ("segment", LENGTH),
    "angle": ("segment", ANGLE),
    "load": ("load", FORCE),
    "reaction": ("joint", FORCE),
    "tension": ("strand", FORCE),
    "loss": ("machine", POWER),
    "efficiency": ("machine", NUMBER),
    "self_locking": ("machine", NUMBER),
}
STATIC_RESULTS = ("load", "reaction", "tension", "loss", "efficiency", "self_locking")

VELOCITY_METHODS = ("rotated", "decomposition", "polygon")
METHODS = (*VELOCITY_METHODS, "acceleration")
FORCE_OVERLAYS = ("reactions", "free-bodies", "force-polygons", "lever")
OVERLAYS = (
    "poles",
    "all-poles",
    *METHODS,
    "velocities",
    "dimensions",
    "paths",
    "circle",
    "centrodes",
    "inflection",
    *FORCE_OVERLAYS,
)
NOTATION = {"pole": ("P", "I"), "order": ("41", "14"), "decimal": (".", ","), "language": ("en", "cs", "ru")}
FRAMES = 48  # of an animation
PAPERS = {"A5": (148, 210), "A4": (210, 297), "A3": (297, 420), "letter": (215.9, 279.4)}  # mm


@dataclass(frozen=True)
class Prismatic:
    """A block that slides on a guide. The axis runs through `at`, at `angle` or `along` two points."""

    links: Pair
    at: str
    angle: Quantity | None = None
    along: Pair | None = None
    friction: Quantity | None = None
    groove: Quantity | None = None  # the half-angle of a V
    length: Quantity | None = None  # over which the block bears, centred on `at`
    rests: bool = False  # it only lies on top of its guide, and can lift off


@dataclass(frozen=True)
class Circle:
    """A wheel, pulley, cam or gear of a link. A gear may give `teeth` and `module` in place of its pitch radius."""

    link: str
    centre: str
    radius: Quantity | None = None
    teeth: Quantity | None = None
    module: Quantity | None = None


@dataclass(frozen=True)
class Contact:
    """A circle that rolls or slides `on` another or on an `edge`; or, for a slot, a point that slides in an edge."""

    kind: str
    subject: str
    on: str | None = None
    edge: Pair | None = None
    inside: bool = False
    endless: bool = False
    name: str | None = None  # of the place of contact
    friction: Quantity | None = None  # in sliding
    resistance: Quantity | None = None  # in rolling: how far ahead the normal force acts


@dataclass(frozen=True)
class Cord:
    """Its path names points and circles; `wraps` has cw or ccw for each circle, and `slips` those that it slides on."""

    path: tuple[str, ...]
    wraps: tuple[str, ...] = ()
    closed: bool = False
    slips: tuple[str, ...] = ()
    grips: tuple[str, ...] = ()  # circles of the frame, over which it would otherwise slide
    friction: Quantity | None = None  # where it slips
    angles: tuple[tuple[str, Quantity], ...] = ()  # of wrap, in place of the drawn ones


@dataclass(frozen=True)
class Driver:
    links: Pair
    speed: Quantity
    acceleration: Quantity = 0


@dataclass(frozen=True)
class Dimension:
    """A condition on the drawn pose.

    `points` is one point for the kinds that relate a point to `line`, and two otherwise.
    An angle is counted anticlockwise from `line`, or from the x axis.
    """

    kind: str
    points: tuple[str, ...]
    line: Pair | None = None
    value: Quantity | None = None

    @property
    def uses(self) -> tuple[str, ...]:
        return (*self.points, *(self.line or ()))

    def __str__(self) -> str:
        subject, line = joined(self.points), joined(self.line or ())
        if self.value is None:
            return f"{subject} on line {line}" if line else f"{subject} {self.kind}"
        return f"{self.kind} {subject}{f' from {line}' if line else ''} = {shown(self.value)}"


@dataclass(frozen=True)
class Result:
    """A named quantity that the file asks for. A second name in `of` is what it is relative to."""

    kind: str
    of: tuple[str, ...]
    unsigned: bool = False
    reverse: bool = False  # for the other sense of motion


@dataclass(frozen=True)
class Note:
    text: str
    at: tuple[Quantity, Quantity]


@dataclass(frozen=True)
class FigureSettings:
    show: tuple[str, ...] = ()
    point: str | None = None
    scale: str | None = None
    velocity_scale: Quantity | None = None
    acceleration_scale: Quantity | None = None
    force_scale: Quantity | None = None
    link: str | None = None  # whose centrodes and inflection circle are drawn
    # The user's own choices of route, in place of the planner's.
    turn: int = 90
    at: str | None = None
    through: tuple[str, ...] = ()
    via: tuple[tuple[Pair, Pair], ...] = ()  # a pole, and the two third links that are to give it
    # How it is finished for print.
    paper: str | None = None
    monochrome: bool = False
    hide: tuple[str, ...] = ()  # ids of labels and of groups, as in the SVG
    labels: tuple[tuple[str, tuple[float, float]], ...] = ()  # millimetres of paper from what each one names
    notes: tuple[Note, ...] = ()


@dataclass(frozen=True)
class NotationSettings:
    pole: str = "P"
    order: str = "41"
    decimal: str = "."
    language: str = "en"


@dataclass(frozen=True)
class Underlay:
    """A picture to trace: its bytes, where its lower left corner lies, its width and its tilt."""

    image: bytes = field(repr=False)
    at: tuple[float, float] = (0, 0)
    width: float = 100
    angle: float = 0
    opacity: float = 0.5


@dataclass(frozen=True)
class Mechanism:
    """Never changed in place: an edit makes a new one. The first link is the frame."""

    title: str = ""
    units: str = "mm"
    parameters: Mapping[str, Quantity] = field(default_factory=dict)
    points: Mapping[str, tuple[Quantity, Quantity]] = field(default_factory=dict)
    links: Mapping[str, tuple[str, ...]] = field(default_factory=lambda: {"1": ()})
    joints: tuple[Prismatic, ...] = ()
    circles: Mapping[str, Circle] = field(default_factory=dict)
    contacts: tuple[Contact, ...] = ()
    cords: tuple[Cord, ...] = ()
    drivers: tuple[Driver, ...] = ()
    loads: Mapping[str, Load] = field(default_factory=dict)
    bearings: Mapping[str, Bearing] = field(default_factory=dict)
    dimensions: tuple[Dimension, ...] = ()
    lines: tuple[Pair, ...] = ()
    results: Mapping[str, Result] = field(default_factory=dict)
    figure: FigureSettings = FigureSettings()
    notation: NotationSettings = NotationSettings()
    underlay: Underlay | None = None

    @cached_property
    def frame(self) -> str:
        return next(iter(self.links))

    @cached_property
    def scope(self) -> Scope:
        used = [entry for load in self.loads.values() for entry in load.threads]
        return Scope(self.parameters, self.units, thread_parameters(used, self.parameters))

    def designations(self, load: Load) -> list[str]:
        """Of a screw's threads, with each parameter's text put in."""
        return [designation_of(entry, self.parameters) for entry in load.threads]

    @cached_property
    def carriers(self) -> Mapping[str, tuple[str, ...]]:
        """The links that carry each point. Two or more make it a pin."""
        found: dict[str, tuple[str, ...]] = dict.fromkeys(self.points, ())
        for link, points in self.links.items():
            for point in points:
                found[point] = (*found.get(point, ()), link)
        return found

    @cached_property
    def sketch(self) -> Mapping[str, complex]:
        """The points as written, in metres, before any dimension is applied."""
        si = self.scope.si
        return {name: complex(si(x, LENGTH), si(y, LENGTH)) for name, (x, y) in self.points.items()}

    def pins_between(self, links: Pair) -> list[str]:
        return [point for point in self.links[links[0]] if point in self.links[links[1]]]

    def slide_between(self, links: Pair) -> Prismatic | None:
        return next((joint for joint in self.joints if set(joint.links) == set(links)), None)

    def radius(self, name: str) -> float:
        circle = self.circles[name]
        if circle.radius is not None:
            return self.scope.si(circle.radius, LENGTH)
        return self.scope.si(circle.teeth or 0, NUMBER) * self.scope.si(circle.module or 0, LENGTH) / 2

    def teeth(self, name: str) -> int:
        """0 for a circle that is no gear."""
        return round(self.scope.si(self.circles[name].teeth or 0, NUMBER))

    def pitch_radii(self, contact: Contact) -> tuple[float, float]:
        """Of two circles in contact. Where both are gears, their teeth divide the distance between the centres."""
        a, b = self.radius(contact.subject), self.radius(contact.on or "")
        teeth_a, teeth_b = self.teeth(contact.subject), self.teeth(contact.on or "")
        if contact.kind != "rolling" or not (teeth_a and teeth_b) or math.isclose(a * teeth_b, b * teeth_a):
            return a, b
        if not contact.inside:
            per_tooth = (a + b) / (teeth_a + teeth_b)
        elif (a - b) * (teeth_a - teeth_b) > 0:
            per_tooth = (a - b) / (teeth_a - teeth_b)
        else:
            return a, b  # no pinion with as many teeth as its ring can run in it
        return teeth_a * per_tooth, teeth_b * per_tooth

    def contact_links(self, contact: Contact) -> Pair:
        """The link of the circle or the pin, and the link that it touches."""
        other = self.circles[contact.on].link if contact.on else self.common_link(contact.edge or ()) or self.frame
        if contact.kind == "slot":
            return next((link for link in self.carriers[contact.subject] if link != other), other), other
        return self.circles[contact.subject].link, other

    def rolls_between(self, links: Pair) -> bool:
        return any(c.kind == "rolling" and set(self.contact_links(c)) == set(links) for c in self.contacts)

    def loaded_link(self, point: str) -> str:
        """Which link a load at a point acts on, unless it says: the last one there that moves."""
        return self.carriers[point][-1]

    def effort_name(self, index: int) -> str:
        """Of the moment or the force that a driver exerts."""
        driver = self.drivers[index]
        return ("M" if self.is_rotary(driver) else "F") + joined(driver.links, "_")

    def size_kind(self, name: str) -> Kind:
        """Of a load's size, or of a driver's effort."""
        if name in self.loads:
            return self.loads[name].value_kind
        turning = [self.effort_name(n) for n, driver in enumerate(self.drivers) if self.is_rotary(driver)]
        return MOMENT if name in turning else FORCE

    def has_subject(self, result: Result) -> bool:
        """Whether what a result is taken of exists."""
        subject, of = RESULTS[result.kind][0], result.of
        if result.kind not in STATIC_RESULTS:
            return set(of) <= set(self.links if subject == "link" else self.points)
        if subject == "load":
            sized = [name for name, load in self.loads.items() if load.value is not None]
            driven = () if any(load.is_unknown for load in self.loads.values()) else range(len(self.drivers))
            return bool(self.loads) and len(of) == 1 and of[0] in (*sized, *map(self.effort_name, driven))
        if subject == "joint":
            places = {*self.points, *(contact.name for contact in self.contacts)}
            if len(of) == 1 and len(carriers := self.carriers.get(of[0], ())) > 2 and self.frame not in carriers:
                return False  # each link there takes a different force
            return bool(self.loads and of) and of[0] in places and set(of[1:]) <= set(self.links)
        strands = [
            (str(n), str(k)) for n, cord in enumerate(self.cords, 1) for k in range(1, len(cord.path) + cord.closed)
        ]
        return bool(self.loads) and (of in strands if subject == "strand" else not of)

    def is_rotary(self, driver: Driver) -> bool:
        return self.slide_between(driver.links) is None

    def rate_kinds(self, driver: Driver) -> tuple[Kind, Kind]:
        """Of a driver's speed and of its acceleration."""
        return (ANGULAR_SPEED, ANGULAR_ACCELERATION) if self.is_rotary(driver) else (SPEED, ACCELERATION)

    def common_link(self, points: tuple[str, ...]) -> str | None:
        """The first link that carries all of these points."""
        return next((k for k in self.carriers[points[0]] if set(points) <= set(self.links[k])), None)


def joined(names: tuple[str, ...], separator: str = "–") -> str:
    """Names side by side, as in AB or 41, with a separator where that would be ambiguous."""
    return ("" if all(len(name.rstrip("'′″")) == 1 for name in names) else separator).join(names)
