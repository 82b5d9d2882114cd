"""Arithmetic on numbers, units and named parameters. Text is parsed here and never run."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from mechdraw.model.errors import MechanismError, suggestion
from mechdraw.model.units import ANGLE, BARE, DEGREE, IN_ANY_CASE, LENGTH, UNITS, Powers, kind_name

MAX_LENGTH = 500
MAX_DEPTH = 20
MAX_MAGNITUDE = 1e30

_NAME = r"[^\W\d²³][^\W²³]*"
_NUMBER = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?"
_UNIT = r"(°|[^\W\d_²³]+)(?:\^(-?\d)|([²³]))?"
_PLAIN = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "π": "pi"})
_CIRCULAR = {"sin": math.sin, "cos": math.cos, "tan": math.tan}
_INVERSE = {"asin": math.asin, "acos": math.acos, "atan": math.atan}
_REAL: dict[str, Callable[[float], float]] = {"exp": math.exp, "ln": math.log}
RESERVED = {"pi", "sqrt", "abs", *_CIRCULAR, *_INVERSE, *_REAL}


class Value(NamedTuple):
    """A number in SI, or a bare one, which takes its unit from the place where it is used."""

    number: float
    powers: Powers = BARE
    has_pi: bool = False


def ungrouped(text: str) -> str:
    """Without the spaces that part thousands, as in 12 500."""
    return re.sub(r"(?<![\w.,^])[1-9]\d{0,2}(?:[ \xa0\u2009\u202f]\d{3})+(?!\d)", lambda n: "".join(n[0].split()), text)


def is_name(text: str) -> bool:
    return re.fullmatch(_NAME, text) is not None and text not in RESERVED and "π" not in text


def degrees(value: Value) -> float:
    """A bare angle in radians."""
    if value.has_pi:
        raise MechanismError('a bare angle is in degrees; with pi, add the unit, as in "pi/3 rad"')
    return value.number * DEGREE


def checked(value: Value) -> Value:
    if not abs(value.number) <= MAX_MAGNITUDE:
        raise MechanismError("it is not a number" if value.number != value.number else "it is too large")
    # Products and quotients of anything smaller would leave the range of a float.
    return value._replace(number=0.0) if 0 < abs(value.number) < 1 / MAX_MAGNITUDE else value


def evaluate(text: str, parameter: Callable[[str], Value], metres: float) -> Value:
    """The value of `text`, where a bare number added to a length counts `metres` for each unit."""
    if len(text) > MAX_LENGTH:
        raise MechanismError(f"an expression may have {MAX_LENGTH} characters at most")
    parser = _Parser(ungrouped(text).translate(_PLAIN), parameter, metres)
    try:
        value = parser.sum()
    except ZeroDivisionError:
        raise MechanismError("it divides by zero") from None
    except OverflowError:
        raise MechanismError("it is too large") from None
    if rest := parser.text[parser.at :].strip():
        raise MechanismError(f'cannot read "{rest}"')
    return checked(value)


class _Parser:
    """Recursive descent, which evaluates as it reads."""

    def __init__(self, text: str, parameter: Callable[[str], Value], metres: float) -> None:
        self.text, self.parameter, self.metres = text, parameter, metres
        self.at = self.depth = 0

    def take(self, pattern: str) -> str:
        match = re.compile(rf"\s*({pattern})").match(self.text, self.at)
        if match is None:
            return ""
        self.at = match.end()
        return match[1]

    def sum(self) -> Value:
        total = self.product()
        while sign := self.take("[-+]"):
            term = self.product()
            total, term = self.alike(total, term.powers), self.alike(term, total.powers)
            number = total.number + term.number if sign == "+" else total.number - term.number
            total = Value(number, total.powers, total.has_pi or term.has_pi)
        return total

    def alike(self, value: Value, powers: Powers) -> Value:
        if powers in (value.powers, BARE):
            return value
        if value.powers == BARE and powers in (LENGTH.powers, ANGLE.powers):
            return Value(value.number * self.metres if powers.length else degrees(value), powers)
        raise MechanismError(f"cannot add {kind_name(value.powers)} and {kind_name(powers)}")

    def product(self) -> Value:
        total = self.with_unit(self.signed())
        while operator := self.take(r"\*(?!\*)|/"):
            factor, sign = self.signed(), 1 if operator == "*" else -1
            # In "1/2 in" and "pi/3 rad" the unit belongs to the whole fraction.
            if total.powers != BARE:
                factor = self.with_unit(factor)
            number = total.number * factor.number if sign > 0 else total.number / factor.number
            total = Value(number, total.powers.times(factor.powers, sign), total.has_pi or factor.has_pi)
            total = checked(self.with_unit(total))
        return total

    def with_unit(self, value: Value) -> Value:
        joint, was_folded = r"(\s*)", False
        while match := re.compile(joint + _UNIT).match(self.text, self.at):
            operator, name, power, raised = match.groups()
            # After * or /, a capital may as well be a parameter; but not in M/S.
            if name not in UNITS and (was_folded or not operator.strip()) and name.upper() in IN_ANY_CASE:
                name, was_folded = IN_ANY_CASE[name.upper()], True
            if name not in UNITS:
                if operator.strip():
                    break
                advice = suggestion(name, UNITS) if len(name) > 1 else ""
                raise MechanismError(f'"{name}" is not a unit{advice or f"; to multiply, write *{name}"}')
            if not operator.strip() and value.powers != BARE:
                raise MechanismError(f'"{name}" follows a value that has a unit already')
            exponent = int(power or {"²": 2, "³": 3}.get(raised, 1)) * (-1 if operator == "/" else 1)
            factor, powers = UNITS[name]
            value = Value(value.number * factor**exponent, value.powers.times(powers, exponent))
            self.at, joint = match.end(), "([/*])"
        return value

    def signed(self) -> Value:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise MechanismError(f"it is nested more than {MAX_DEPTH} deep")
        if sign := self.take("[-+]"):
            value = self.signed()
            value = value._replace(number=-value.number if sign == "-" else value.number)
        else:
            value = self.atom()
            if mark := self.take(r"\^|\*\*|[²³]"):
                value = _power(value, Value("²³".index(mark) + 2) if mark in "²³" else self.signed())
        self.depth -= 1
        return checked(value)

    def atom(self) -> Value:
        if number := self.take(_NUMBER):
            return Value(float(number.replace(",", ".")))
        if self.take(r"\("):
            return self.bracket()
        name = self.take(_NAME)
        if not name:
            rest = self.text[self.at :].strip()
            raise MechanismError(f'expected a number at "{rest}"' if rest else "a number is missing")
        if name == "pi":
            return Value(math.pi, has_pi=True)
        if name not in RESERVED:
            return self.parameter(name)
        if not self.take(r"\("):
            raise MechanismError(f"{name} needs its argument in brackets")
        return _function(name, self.bracket())

    def bracket(self) -> Value:
        value = self.sum()
        if not self.take(r"\)"):
            raise MechanismError("a closing bracket is missing")
        return value


def _power(base: Value, exponent: Value) -> Value:
    if exponent.powers != BARE:
        raise MechanismError("an exponent cannot have a unit")
    if base.number < 0 and exponent.number % 1:
        raise MechanismError("it takes a root of a negative number")
    return Value(base.number**exponent.number, BARE.times(base.powers, exponent.number), base.has_pi)


def _function(name: str, value: Value) -> Value:
    if name == "sqrt":
        return _power(value, Value(0.5))
    if name == "abs":
        return value._replace(number=abs(value.number))
    if value.powers not in (BARE, ANGLE.powers):
        raise MechanismError(f"{name} cannot take {kind_name(value.powers)}")
    if name in _CIRCULAR:
        return Value(_CIRCULAR[name](value.number if value.powers.angle else degrees(value)))
    try:
        if name in _INVERSE:
            return Value(_INVERSE[name](value.number), ANGLE.powers)
        return Value(_REAL[name](value.number))
    except ValueError:
        raise MechanismError(f"{name} is not defined at {value.number:g}") from None
