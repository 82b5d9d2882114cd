import math
import random

import pytest

from mechdraw.base.errors import MechanismError
from mechdraw.base.quantities import Scope, typed
from mechdraw.base.unit_names import UNITS
from mechdraw.base.units import ACCELERATION, ANGLE, ANGULAR_SPEED, FORCE, LENGTH, MOMENT, NUMBER, POWER, SPEED
from mechdraw.files.tables.headings import heading_parts

SCOPE = Scope({"a": "9 cm", "n": 3, "phi": "60°", "w": "2 rad/s", "half": "a/2", "m": 5}, "mm")


@pytest.mark.parametrize(
    ("text", "kind", "si"),
    [
        (30, LENGTH, 0.03),
        ("9 cm", LENGTH, 0.09),
        ("4,5", LENGTH, 0.0045),
        ("−2cm", LENGTH, -0.02),
        ("1/2 in", LENGTH, 0.0127),
        ("a/2 + 5", LENGTH, 0.05),
        ("half*n", LENGTH, 0.135),
        ("2 m + m", LENGTH, 2.005),
        ("sqrt(a^2 + (12 cm)²)", LENGTH, 0.15),
        ("a*cos(phi)", LENGTH, 0.045),
        ("a*sin(30)", LENGTH, 0.045),
        ("a*phi", LENGTH, 0.03 * math.pi),
        ("a / 3 cm", NUMBER, 3),
        ("-2**2", NUMBER, -4),
        ("2^-1", NUMBER, 0.5),
        (90, ANGLE, math.pi / 2),
        ("180 - phi", ANGLE, 2 * math.pi / 3),
        ("pi/3 rad", ANGLE, math.pi / 3),
        ("atan(1)", ANGLE, math.pi / 4),
        ("95 rpm", ANGULAR_SPEED, 95 * math.pi / 30),
        ("30°/s", ANGULAR_SPEED, math.pi / 6),
        ("2 s^-1", ANGULAR_SPEED, 2),
        ("w*a", SPEED, 0.18),
        ("-0.1 m/s", SPEED, -0.1),
        ("36 km/h", SPEED, 10),
    ],
)
def test_values(text, kind, si):
    assert SCOPE.si(text, kind) == pytest.approx(si, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        ("60°", LENGTH, "an angle, but a length"),
        ("a + phi", LENGTH, "cannot add"),
        ("9 cn", LENGTH, "not a unit"),
        ("hlaf", LENGTH, 'did you mean "half"'),
        ("a/0", LENGTH, "divides by zero"),
        ("9**9**9", LENGTH, "too large"),
        ("1e999", LENGTH, "too large"),
        (math.nan, LENGTH, "not a number"),
        (10**400, LENGTH, "too large"),
        ("sqrt(-1)", LENGTH, "negative"),
        ("acos(2)", ANGLE, "not defined"),
        ("pi/3", ANGLE, "in degrees"),
        ("(" * 100 + "1" + ")" * 100, LENGTH, "nested"),
        ("(1", LENGTH, "bracket"),
        ("", LENGTH, "missing"),
        ("__import__('os')", LENGTH, "no parameter"),
    ],
)
def test_refusals(text, kind, words):
    with pytest.raises(MechanismError, match=words):
        SCOPE.si(text, kind)


def test_circular_parameters_are_named():
    with pytest.raises(MechanismError, match="a → b → a"):
        Scope({"a": "b", "b": "2*a"}, "mm").value("a")


def test_a_long_chain_of_parameters_reads():
    parameters = {"p0": 1} | {f"p{n}": f"p{n - 1} + 1" for n in range(1, 200)}
    assert Scope(parameters, "m").si("p199", LENGTH) == 200


def test_random_text_gives_a_finite_value_or_a_message():
    chance = random.Random(1)
    pieces = [*"0123456789+-*/^().,° e²", "a", "cm", "pi", "sin(", "sqrt(", "exp(", "ln(", "phi", "rad/s", "**"]
    read = 0
    for _ in range(5000):
        try:
            value = SCOPE.si(typed("".join(chance.choices(pieces, k=chance.randint(1, 7)))), LENGTH)
        except MechanismError:
            continue
        assert math.isfinite(value)
        read += 1
    assert read > 200


RPM, LBF = math.tau / 60, 4.4482216152605
SPELLINGS = [
    *(
        (unit, ANGULAR_SPEED, RPM)
        for unit in ("min^-1", "min⁻¹", "1/min", "/min", "min-1", "мин⁻¹", "ot./min", "r/min")
    ),
    *((unit, ANGULAR_SPEED, 1) for unit in ("s⁻¹", "1/s", "rad/sec", "рад/с")),
    *((unit, ACCELERATION, 1) for unit in ("m·s⁻²", "m.s-2", "m/s2", "m s^-2", "м/с²", "M/S^2")),
    *((unit, MOMENT, 1) for unit in ("Нм", "Н·м", "N m", "N.m", "N-m")),
    ("lb-ft", MOMENT, LBF * 0.3048),
    ("kgf*cm", MOMENT, 0.0980665),
    ("kgf", FORCE, 9.80665),
    ("кгс", FORCE, 9.80665),
    ("mN", FORCE, 1e-3),
    ("MN", FORCE, 1e6),
    ("км", LENGTH, 1e3),
    ("км/ч", SPEED, 1 / 3.6),
    ("hp", POWER, 745.69987158),
    ("л.с.", POWER, 735.49875),
    ("кВт", POWER, 1e3),
]


@pytest.mark.parametrize(("unit", "kind", "size"), SPELLINGS)
def test_a_unit_means_the_same_after_a_number_and_in_a_heading(unit, kind, size):
    assert SCOPE.si(f"600 {unit}", kind) == pytest.approx(600 * size)
    assert SCOPE.si(f"600 {heading_parts(f'x [{unit}]')[1]}", kind) == pytest.approx(600 * size)


@pytest.mark.parametrize("unit", UNITS)
def test_every_unit_of_the_table_is_read_in_both_places(unit):
    assert heading_parts(f"x [{unit}]") == ("x", unit)
    assert SCOPE.value(f"2 {unit}")[:2] == (2 * UNITS[unit].size, UNITS[unit].powers)


@pytest.mark.parametrize("text", ["n", "2*pi*n", "n*2*pi", "2*pi*600 min^-1", "n/2 + 300 rpm", "2*3.14159265*n"])
def test_a_pi_does_not_convert_a_rate_per_minute_twice(text):
    assert Scope({"n": "600 min^-1"}, "mm").si(text, ANGULAR_SPEED) == pytest.approx(20 * math.pi)


def test_a_parameter_keeps_its_meaning_beside_a_newer_unit_of_its_name():
    scope = Scope({"hp": 3, "lb1": 4, "cw": 5, "n": 6}, "mm")
    assert [scope.si(f"2 m*{name}", LENGTH) for name in ("hp", "lb1", "cw")] == [6, 8, 10]
    with pytest.raises(MechanismError, match=r"write \*n"):
        scope.value("2 n")


@pytest.mark.parametrize(
    ("text", "kind", "si"),
    [
        ("30 rpm cw", ANGULAR_SPEED, -math.pi),
        ("30 1/min CW", ANGULAR_SPEED, -math.pi),
        ("30 rpm ccw", ANGULAR_SPEED, math.pi),
        ("w clockwise", ANGULAR_SPEED, -2),
        ("-(3 cw)", ANGULAR_SPEED, 3),
        ("5 N*m counter-clockwise", MOMENT, 5),
        ("90° cw", ANGLE, -math.pi / 2),
    ],
)
def test_a_sense_of_rotation(text, kind, si):
    assert SCOPE.si(text, kind) == pytest.approx(si)


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [("-30 rpm cw", ANGULAR_SPEED, "both a minus"), ("3 m/s cw", SPEED, "sense of rotation"), ("5 mn", FORCE, "unit")],
)
def test_what_is_doubtful_is_refused(text, kind, words):
    with pytest.raises(MechanismError, match=words):
        SCOPE.si(text, kind)
