"""A student's work in practice mode.

Its places are in metres, and it names no part but the point that is asked about. So other units or names leave it as
it is. No edit carries it along: `question` tells whether it still answers the same question.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from mechdraw.base.errors import MechanismError, require
from mechdraw.base.translation import tr
from mechdraw.model.elements.element import Element, Entries
from mechdraw.model.elements.fields import (
    Choice,
    Coordinates,
    Field,
    Flag,
    Name,
    Noun,
    Number,
    Text,
    require_printable,
)
from mechdraw.model.elements.settings import METHODS

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism

MOST = 300  # lines; and as many vectors, answers and moves
_LARGEST = 1e15
Numbers = tuple[float, ...]


class _Bounded(Number):
    def check(self, value: float, owner: Any, m: "Mechanism") -> None:
        if not abs(value) < _LARGEST:
            raise MechanismError(tr("a number in it is too large"))


class _List(Field):
    """Of values of the type `each`, such as `example`; with a `length`, of just so many."""

    def __init__(self, each: Field, example: str, length: int | None = None) -> None:
        super().__init__()
        self.each, self.example, self.length = each, example, length

    def read(self, data: Any) -> tuple[Any, ...]:
        if not isinstance(data, list) or self.length not in (None, len(data)):
            raise MechanismError(tr("it must be a list, such as {example}", example=self.example))
        return tuple(map(self.each.read, data))

    def write(self, value: tuple[Any, ...]) -> list[Any]:
        return list(map(self.each.write, value))

    def check(self, value: tuple[Any, ...], owner: Any, m: "Mechanism") -> None:
        for own in value:
            self.each.check(own, owner, m)


def _rows(length: int, example: str) -> Field:
    return _List(_List(_Bounded(), f"[{example}]", length), f"[{example}]")


class _AskedPoint(Name):
    """It may have been deleted. That is one more change of the question, and no fault of the file."""

    def check(self, value: str, owner: Any, m: "Mechanism") -> None:
        require_printable(value)


@dataclass(frozen=True, eq=False, repr=False)
class Answer(Element):
    """To a step of the construction, counted from 1: a pole or an arrow's tip, or the result in SI."""

    step: Annotated[int, _Bounded()]
    at: Annotated[tuple[float, float] | None, Coordinates(_Bounded())] = None
    value: Annotated[float | None, _Bounded()] = None
    infinite: Annotated[bool, Flag()] = False

    def check_rules(self, m: "Mechanism") -> None:
        if type(self.step) is not int or self.step < 1:
            raise MechanismError(tr('an answer\'s "step" is a whole number, counted from 1'))
        if (self.at is not None) + (self.value is not None) + self.infinite != 1:
            raise MechanismError(
                tr('the answer to step {step} needs one of "at", "value" and "infinite"', step=self.step)
            )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Practice(Element):
    since = 2

    method: Annotated[str, Choice(METHODS)]
    point: Annotated[str, _AskedPoint(Noun.POINT)]
    moves: Annotated[Numbers, _List(_Bounded(), "[0.5]")] = ()  # of each driver from the drawn pose, in SI
    question: Annotated[str, Text()]  # a fingerprint
    scale: Annotated[float, _Bounded()]  # paper length over true length
    per_cm: Annotated[float, _Bounded()]  # what a centimetre of arrow stands for, in SI
    origin: Annotated[tuple[float, float] | None, Coordinates(_Bounded())] = None  # of a polygon
    lines: Annotated[tuple[Numbers, ...], _rows(3, "[0.1, 0.2, 45]")] = ()  # a place, and a direction in degrees
    vectors: Annotated[tuple[Numbers, ...], _rows(4, "[0, 0, 0.1, 0.2]")] = ()  # a tail and a tip
    answers: Annotated[tuple[Answer, ...], Entries(Answer, "[{ step = 2, at = [0.1, 0.2] }]")] = ()

    def check_rules(self, m: "Mechanism") -> None:
        require(self.method, METHODS, tr("method"))
        if min(self.scale, self.per_cm) < 1 / _LARGEST:
            raise MechanismError(tr('"scale" and "per_cm" must be positive'))
        for key in ("moves", "lines", "vectors", "answers"):
            if len(getattr(self, key)) > MOST:
                raise MechanismError(tr("{name} may have {most} entries at most", name=f'"{key}"', most=MOST))
        if len({answer.step for answer in self.answers}) < len(self.answers):
            raise MechanismError(tr("a step has two answers"))

    def recounted(self, moves: Numbers) -> "Practice":
        """For a new drawn pose, which these moves reach from the old one."""
        count = max(len(moves), len(self.moves))
        own, gone = ((*each, *[0.0] * count)[:count] for each in (self.moves, moves))
        left = tuple(float(a - b) for a, b in zip(own, gone, strict=True))
        return self.changed(moves=left if any(left) else ())
