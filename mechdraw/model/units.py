"""Units, and the kinds of quantity that a mechanism holds."""

import math
from typing import NamedTuple


class Powers(NamedTuple):
    """Exponents of the base quantities. Angle is one, so that 60° is never taken for a length."""

    length: float = 0
    time: float = 0
    mass: float = 0
    angle: float = 0

    def times(self, other: "Powers", exponent: float = 1) -> "Powers":
        length, time, mass, angle = (a + exponent * b for a, b in zip(self, other, strict=True))
        # A radius times an angle is a length: the radian drops out.
        return Powers(length, time, mass, 0 if length else angle)


class Kind(NamedTuple):
    name: str
    powers: Powers
    unit: str


BARE = Powers()
NUMBER = Kind("a plain number", BARE, "")
LENGTH = Kind("a length", Powers(length=1), "m")
ANGLE = Kind("an angle", Powers(angle=1), "rad")
SPEED = Kind("a linear speed", Powers(length=1, time=-1), "m/s")
ANGULAR_SPEED = Kind("an angular speed", Powers(time=-1, angle=1), "rad/s")
ACCELERATION = Kind("a linear acceleration", Powers(length=1, time=-2), "m/s²")
ANGULAR_ACCELERATION = Kind("an angular acceleration", Powers(time=-2, angle=1), "rad/s²")
KINDS = (NUMBER, LENGTH, ANGLE, SPEED, ANGULAR_SPEED, ACCELERATION, ANGULAR_ACCELERATION)

DEGREE = math.pi / 180
DOCUMENT_UNITS = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254}


def _family(powers: Powers, factors: dict[str, float]) -> dict[str, tuple[float, Powers]]:
    return {name: (factor, powers) for name, factor in factors.items()}


UNITS = {
    **_family(LENGTH.powers, {**DOCUMENT_UNITS, "µm": 1e-6, "μm": 1e-6, "um": 1e-6, "dm": 0.1}),
    **_family(LENGTH.powers, {"km": 1e3, "ft": 0.3048, "мм": 1e-3, "см": 1e-2, "м": 1.0}),
    **_family(ANGLE.powers, {"rad": 1.0, "рад": 1.0, "deg": DEGREE, "°": DEGREE, "º": DEGREE}),
    **_family(ANGLE.powers, {"rev": math.tau, "turn": math.tau, "turns": math.tau}),
    **_family(ANGLE.powers, {"ot": math.tau, "об": math.tau}),
    **_family(Powers(time=1), {"s": 1.0, "ms": 1e-3, "min": 60.0, "h": 3600.0, "с": 1.0, "мин": 60.0}),
    **_family(ANGULAR_SPEED.powers, {"rpm": math.tau / 60, "RPM": math.tau / 60, "Hz": math.tau}),
    **_family(Powers(mass=1), {"kg": 1.0, "g": 1e-3}),
    **_family(Powers(length=1, time=-2, mass=1), {"N": 1.0, "kN": 1e3}),
}


def kind_name(powers: Powers) -> str:
    return next((kind.name for kind in KINDS if kind.powers == powers), "another kind of quantity")


def figures(value: float, digits: int = 6) -> str:
    """A number to so many significant digits, with an exponent only where it is extreme."""
    if value == 0:
        return "0"
    power = math.floor(math.log10(abs(value)))
    if not -6 <= power < 10:
        return f"{value:.{digits}g}"
    text = f"{value:.{max(0, digits - 1 - power)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
