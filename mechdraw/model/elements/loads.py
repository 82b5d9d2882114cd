"""Loads, and what each kind of them is given by."""

from dataclasses import dataclass

from mechdraw.base.quantities import Quantity
from mechdraw.base.units import ANGLE, FORCE, INERTIA, LENGTH, MASS, MOMENT, NUMBER, STIFFNESS, Kind

UNKNOWN = "?"
GRAVITY = 9.80665

# Each kind's keys in the file: those that it needs, and those that it may have.
_SIZED = ("link", "effort", "reverses")
LOADS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "force": (("at", "value"), ("angle", "along", "follows", *_SIZED)),
    "weight": (("at", "value"), _SIZED),
    "couple": (("link", "value"), _SIZED[1:]),
    "spring": (("points", "stiffness", "length"), ()),
    "mass": (("at", "mass"), ("link", "inertia", "weightless")),
    "screw": (
        ("links", "threads", "value"),
        ("handle", "friction", "pivot", "bore", "pivot_friction", "run_in", "effort"),
    ),
}
_KINDS = {
    "angle": ANGLE,
    "stiffness": STIFFNESS,
    "mass": MASS,
    "inertia": INERTIA,
    **dict.fromkeys(("length", "handle", "pivot", "bore"), LENGTH),
    **dict.fromkeys(("friction", "pivot_friction"), NUMBER),
}


@dataclass(frozen=True)
class Load:
    """A `value` of UNKNOWN is solved for. A screw is a load too: the effort on its handle, which drives a slider."""

    kind: str
    value: Quantity | None = None
    link: str | None = None
    at: str | None = None
    angle: Quantity | None = None
    along: tuple[str, ...] = ()
    follows: bool = False  # its angle turns with its link
    reverses: bool = False  # it turns round when the motion does
    effort: bool = False
    points: tuple[str, ...] = ()
    stiffness: Quantity | None = None
    length: Quantity | None = None
    mass: Quantity | None = None
    inertia: Quantity | None = None
    weightless: bool = False
    links: tuple[str, ...] = ()
    threads: tuple[str, ...] = ()
    handle: Quantity | None = None
    friction: Quantity | None = None
    pivot: Quantity | None = None  # its outer diameter
    bore: Quantity | None = None  # its inner one
    pivot_friction: Quantity | None = None
    run_in: bool = False

    @property
    def is_unknown(self) -> bool:
        return self.value == UNKNOWN

    @property
    def value_kind(self) -> Kind:
        return MOMENT if self.kind == "couple" or (self.kind == "screw" and self.handle is None) else FORCE

    def kind_of(self, key: str) -> Kind | None:
        """None for a key that holds no quantity."""
        return self.value_kind if key == "value" else _KINDS.get(key)

    def quantities(self) -> dict[str, Kind]:
        given = (key for key, value in vars(self).items() if value is not None and value != UNKNOWN)
        return {key: kind for key in given if (kind := self.kind_of(key))}


@dataclass(frozen=True)
class Bearing:
    """Friction in a pin."""

    diameter: Quantity
    friction: Quantity
