import math
import random

import pytest

from mechdraw.model.errors import MechanismError
from mechdraw.model.quantities import Scope, typed
from mechdraw.model.units import ANGLE, ANGULAR_SPEED, LENGTH, NUMBER, SPEED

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
