"""The types of field that an element can declare. Each knows how it is read, written, checked and rewritten."""

import base64
import binascii
import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping
from enum import Enum
from typing import TYPE_CHECKING, Any, NamedTuple

from mechdraw.base.errors import MechanismError, require, suggestion
from mechdraw.base.mathematics.parser import parse, unescaped
from mechdraw.base.quantities import Quantity, may_part_thousands, shown
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import Kind

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism

Pair = tuple[str, str]
UNKNOWN = "?"  # in place of a quantity that is to be found
MAX_NAME = 40


class Noun(Enum):
    """What a name stands for."""

    POINT = translatable("point")
    PIN = translatable("pin")
    LINK = translatable("link")
    MOVING_LINK = translatable("moving link")
    CIRCLE = translatable("circle")
    POINT_OR_CIRCLE = translatable("point or circle")

    @property
    def is_link(self) -> bool:
        return self in (Noun.LINK, Noun.MOVING_LINK)

    def names_in(self, m: "Mechanism") -> Collection[str]:
        match self:
            case Noun.POINT:
                return m.points
            case Noun.PIN:
                return m.pins
            case Noun.LINK:
                return m.links
            case Noun.MOVING_LINK:
                return list(m.links)[1:]
            case Noun.CIRCLE:
                return m.circles
            case Noun.POINT_OR_CIRCLE:
                return [*m.points, *m.circles]

    def require(self, m: "Mechanism", names: Iterable[str]) -> None:
        require_distinct(names, self.names_in(m), tr(self.value))


class Rewrite(NamedTuple):
    """What becomes of each name and each quantity. Renaming and unit conversion are both of this form."""

    name: Callable[[str, Noun], str] = lambda name, _: name
    quantity: Callable[[Quantity, Kind], Quantity] = lambda quantity, _: quantity


class Field:
    """One key of an element. The methods get its value, its `owner`, which is the element, and that one's mechanism.

    label: its name in the window's Properties; with none, it is not shown there.
    key: its name in the file, where that is not the attribute's.
    since: the first version of the file format that has it.
    """

    attribute = ""
    default: Any = None
    is_required = False

    def __init__(self, label: str = "", *, key: str = "", since: int = 1) -> None:
        self.label, self.key, self.since = label, key, since

    def read(self, data: Any) -> Any:
        """From the plain data of a file."""
        raise NotImplementedError

    def write(self, value: Any) -> Any:
        return list(value) if isinstance(value, tuple) else value

    def check(self, value: Any, owner: Any, m: "Mechanism") -> None:
        """Raises if the value does not fit the mechanism."""

    def rewritten(self, value: Any, owner: Any, m: "Mechanism", rewrite: Rewrite) -> Any:
        return value


class Text(Field):
    def read(self, data: Any) -> str:
        if not isinstance(data, str):
            raise MechanismError(tr("it must be text in quotes"))
        return data


class MathText(Text):
    """Text for a figure. What stands between dollar signs is mathematics, and `wording.mathematics` sets it."""

    def __init__(self, label: str = "", *, longest: int = 200, **options: Any) -> None:
        super().__init__(label, **options)
        self.longest = longest

    def check(self, value: str, owner: Any, m: "Mechanism") -> None:
        if len(unescaped(value)) > self.longest:
            raise MechanismError(tr("the text may have {most} characters at most", most=self.longest))
        parse(value)


class Word(Text):
    """A name that refers to nothing. It may be written as a whole number."""

    def read(self, data: Any) -> str:
        return str(data) if type(data) is int else super().read(data)


class Words(Field):
    def read(self, data: Any) -> tuple[str, ...]:
        if not isinstance(data, list) or not all(type(word) in (str, int) for word in data):
            raise MechanismError(tr('it must be a list of names, such as ["A", "B"]'))
        return tuple(map(str, data))


class OneOrMore(Words):
    """A single word needs no brackets."""

    def read(self, data: Any) -> tuple[str, ...]:
        return super().read(data if isinstance(data, list) else [data])

    def write(self, value: tuple[str, ...]) -> Any:
        return value[0] if len(value) == 1 else list(value)


class Keywords(Words):
    """Words of the format's own, in any letter case."""

    def read(self, data: Any) -> tuple[str, ...]:
        return tuple(word.strip().lower() for word in super().read(data))


class Choice(Word):
    """One of a few words, in any letter case."""

    def __init__(self, choices: Collection[str], **options: Any) -> None:
        super().__init__(**options)
        self.choices = choices

    def read(self, data: Any) -> str:
        word = super().read(data)
        return next((choice for choice in self.choices if choice.lower() == word.lower()), word)


class Option(Choice):
    """A choice that checks itself. Each word has a title, which the window shows."""

    def __init__(self, titles: Mapping[str, str], label: str = "", **options: Any) -> None:
        super().__init__(titles, label=label, **options)
        self.titles = titles

    def check(self, value: str, owner: Any, m: "Mechanism") -> None:
        if value not in self.choices:
            message = tr('"{key}" cannot be "{word}"', key=self.key, word=value[:60])
            raise MechanismError(message + suggestion(value, self.choices))


class Flag(Field):
    def read(self, data: Any) -> bool:
        if not isinstance(data, bool):
            raise MechanismError(tr("it must be true or false"))
        return data


class Number(Field):
    """With no unit and no arithmetic."""

    def read(self, data: Any) -> float:
        if isinstance(data, bool) or not isinstance(data, int | float) or not abs(data) < 1e30:
            raise MechanismError(tr("it must be a plain number"))
        return data


class Name(Word):
    """Refers to a point, a link or a circle. It follows a renaming, and its element goes when that part goes."""

    def __init__(self, noun: Noun, **options: Any) -> None:
        super().__init__(**options)
        self.noun = noun

    def check(self, value: str, owner: Any, m: "Mechanism") -> None:
        self.noun.require(m, [value])

    def rewritten(self, value: str, owner: Any, m: "Mechanism", rewrite: Rewrite) -> str:
        return rewrite.name(value, self.noun)


class Names(Words):
    """Refers to several parts, as a `Name` does to one."""

    def __init__(self, noun: Noun, may_repeat: bool = False, **options: Any) -> None:
        super().__init__(**options)
        self.noun, self.may_repeat = noun, may_repeat

    def check(self, value: tuple[str, ...], owner: Any, m: "Mechanism") -> None:
        self.noun.require(m, dict.fromkeys(value) if self.may_repeat else value)

    def rewritten(self, value: tuple[str, ...], owner: Any, m: "Mechanism", rewrite: Rewrite) -> tuple[str, ...]:
        return tuple(rewrite.name(name, self.noun) for name in value)


class TwoNames(Names):
    def read(self, data: Any) -> tuple[str, ...]:
        names = super().read(data)
        if len(names) != 2:
            raise MechanismError(tr("it needs two names, not {count}", count=len(names)))
        return names


class Amount(Field):
    """A quantity, which may have a unit and use parameters. It cannot be negative unless it is `signed`.

    Where its kind depends on other things, `kind` is a function of the element and the mechanism.
    """

    def __init__(
        self, kind: Kind | Callable[[Any, "Mechanism"], Kind], label: str = "", *, signed: bool = False, **options: Any
    ) -> None:
        super().__init__(label, **options)
        self._kind, self.signed = kind, signed

    def kind(self, owner: Any, m: "Mechanism") -> Kind:
        return self._kind if isinstance(self._kind, Kind) else self._kind(owner, m)

    def read(self, data: Any) -> Quantity:
        return read_quantity(data)

    def check(self, value: Quantity, owner: Any, m: "Mechanism") -> None:
        if checked_si(m, value, self.kind(owner, m)) < 0 and not self.signed:
            raise MechanismError(tr('"{key}" cannot be negative', key=self.key))

    def rewritten(self, value: Quantity, owner: Any, m: "Mechanism", rewrite: Rewrite) -> Quantity:
        return rewrite.quantity(value, self.kind(owner, m))


class AmountOrUnknown(Amount):
    def check(self, value: Quantity, owner: Any, m: "Mechanism") -> None:
        if value != UNKNOWN:
            super().check(value, owner, m)

    def rewritten(self, value: Quantity, owner: Any, m: "Mechanism", rewrite: Rewrite) -> Quantity:
        return value if value == UNKNOWN else super().rewritten(value, owner, m, rewrite)


class Coordinates(Field):
    """An x and a y, each of the type `each`."""

    def __init__(self, each: Field, **options: Any) -> None:
        super().__init__(**options)
        self.each = each

    def read(self, data: Any) -> tuple[Any, ...]:
        if isinstance(data, list) and len(data) == 2:
            return tuple(map(self.each.read, data))
        message = tr("it needs two coordinates, as in [30, 40]")
        if isinstance(data, list) and len(data) in (3, 4):
            message += "; " + tr("with decimal commas, part them by a semicolon")
        raise MechanismError(message)

    def check(self, value: tuple[Any, ...], owner: Any, m: "Mechanism") -> None:
        for coordinate in value:
            self.each.check(coordinate, owner, m)

    def rewritten(self, value: tuple[Any, ...], owner: Any, m: "Mechanism", rewrite: Rewrite) -> tuple[Any, ...]:
        return tuple(self.each.rewritten(coordinate, owner, m, rewrite) for coordinate in value)


class Lookup(Field):
    """A small table, such as `example`. It is kept as pairs, so that it cannot be changed in place."""

    def __init__(self, keys: Field, values: Field, example: str, **options: Any) -> None:
        super().__init__(**options)
        self.keys, self.values, self.example = keys, values, example

    def read(self, data: Any) -> tuple[tuple[str, Any], ...]:
        if not isinstance(data, dict):
            raise MechanismError(tr("it must be a table, such as {example}", example=self.example))
        return tuple((key, self.values.read(value)) for key, value in data.items())

    def write(self, value: tuple[tuple[str, Any], ...]) -> dict[str, Any]:
        return {key: self.values.write(own) for key, own in value}

    def check(self, value: tuple[tuple[str, Any], ...], owner: Any, m: "Mechanism") -> None:
        for _, own in value:
            self.values.check(own, owner, m)

    def rewritten(self, value: tuple[tuple[str, Any], ...], owner: Any, m: "Mechanism", rewrite: Rewrite) -> Any:
        return tuple(
            (self.keys.rewritten(key, owner, m, rewrite), self.values.rewritten(own, owner, m, rewrite))
            for key, own in value
        )


class Picture(Text):
    def read(self, data: Any) -> Any:
        try:
            return base64.b64decode("".join(super().read(data).split()).encode(), validate=True)
        except binascii.Error:
            raise MechanismError(tr("it must be a picture in base64")) from None

    def write(self, value: bytes) -> str:
        return base64.b64encode(value).decode()


def read_quantity(data: Any) -> Quantity:
    if isinstance(data, bool) or not isinstance(data, int | float | str):
        raise MechanismError(tr('it must be a number, or text such as "9 cm"'))
    return data


def checked_si(m: "Mechanism", quantity: Quantity, kind: Kind | None) -> float:
    """Its value in SI, or an error that quotes it. With no `kind`, any will do."""
    try:
        if may_part_thousands(quantity, m.notation.decimal):
            advice = tr('write it another way, or set decimal = "," under [notation]')
            raise MechanismError(tr("its comma may part thousands or decimals") + f"; {advice}")
        return m.scope.value(quantity).number if kind is None else m.scope.si(quantity, kind)
    except MechanismError as error:
        text = shown(quantity)[:60]
        raise error.within(tr('cannot use "{quantity}"', quantity=text), (), quoted=text) from None


def require_printable(name: str) -> None:
    unprintable = any(unicodedata.category(letter) in ("Cc", "Cs", "Cn", "Zl", "Zp") for letter in name)
    if not name.strip() or len(name) > MAX_NAME or unprintable:
        raise MechanismError(tr("a name needs 1 to {most} printable characters", most=MAX_NAME))


def require_distinct(names: Iterable[str], known: Collection[str], noun: str) -> None:
    seen: set[str] = set()
    for name in names:
        if require(name, known, noun) in seen:
            raise MechanismError(tr("{noun} {name} is named twice", noun=noun, name=name))
        seen.add(name)
