"""A formula as a tree. Every format is written from this, and never from what the user typed."""

from enum import Enum, auto
from typing import NamedTuple


class Role(Enum):
    """What a symbol does, which decides the space round it."""

    ORDINARY = auto()
    OPERATOR = auto()
    RELATION = auto()
    OPENING = auto()
    PUNCTUATION = auto()
    FUNCTION = auto()
    SPACE = auto()


class Accent(Enum):
    """Each value is the combining character for plain text."""

    ARROW = "\u20d7"
    DOT = "\u0307"
    TWO_DOTS = "\u0308"
    THREE_DOTS = "\u20db"
    BAR = "\u0304"
    HAT = "\u0302"
    TILDE = "\u0303"


class Symbol(NamedTuple):
    """One character, a function's name, or some words."""

    text: str
    italic: bool = False
    role: Role = Role.ORDINARY


class Scripted(NamedTuple):
    base: "Formula"
    below: "Formula" = ()
    above: "Formula" = ()
    primes: int = 0


class Accented(NamedTuple):
    accent: Accent
    body: "Formula"


class Fraction(NamedTuple):
    numerator: "Formula"
    denominator: "Formula"
    is_large: bool = False


class Root(NamedTuple):
    body: "Formula"


Term = Symbol | Scripted | Accented | Fraction | Root
Formula = tuple[Term, ...]


def prime_marks(count: int) -> str:
    return "″" * (count // 2) + "′" * (count % 2)


def role_of(term: Term) -> Role:
    """sin² is still a function."""
    if isinstance(term, Scripted) and len(term.base) == 1:
        return role_of(term.base[0])
    return term.role if isinstance(term, Symbol) else Role.ORDINARY
