"""What every element can do, given only the fields that it declares."""

import copy
import dataclasses
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

from mechdraw.base.errors import MechanismError, suggestion
from mechdraw.base.quantities import Quantity
from mechdraw.base.translation import tr
from mechdraw.model.elements.fields import Field, Flag, Rewrite, require_printable

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism


class Mirror(NamedTuple):
    """A reflection of some links and points, left to right or upside down."""

    links: Collection[str]
    points: Collection[str]
    upside_down: bool

    def direction(self, angle: Quantity) -> Quantity:
        if self.upside_down:
            return negated(angle)
        return f"180° - ({angle})" if isinstance(angle, str) else 180 - angle


def negated(quantity: Quantity) -> Quantity:
    if not isinstance(quantity, str):
        return -quantity
    inner = quantity.removeprefix("-(").removesuffix(")")
    return inner if quantity == f"-({inner})" and "(" not in inner else f"-({quantity})"


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Element:
    """A frozen dataclass whose attributes are each `Annotated` with a `Field`.

    Reading, writing, checking, renaming, pruning, unit conversion and the window's form all follow from those. An
    element overrides the methods of the second half, for rules of its own.
    """

    since: ClassVar[int] = 1  # the first version of the file format that has it
    misplaced: ClassVar[Mapping[str, str]] = {}  # keys that people try on it, each with what to tell them
    if TYPE_CHECKING:

        @property
        def kind(self) -> str:
            """Its `type` in the file. The class sets it, in each table that has several kinds."""

    # Written once here, and turned off in each dataclass: making them for every class would slow each start.

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value!r:.200}" for name, value in vars(self).items())
        return f"{type(self).__name__}({values})"

    @classmethod
    def kinds(cls) -> dict[str, type[Self]]:
        """Each `type` of this class and of its subclasses."""
        found = {vars(cls)["kind"]: cls} if "kind" in vars(cls) else {}
        for subclass in cls.__subclasses__():
            found |= subclass.kinds()
        return found

    @classmethod
    @cache
    def fields_of(cls, kind: str) -> tuple[Field, ...]:
        """In the order of their declaration, with the flags last."""
        fields = []
        for attribute in dataclasses.fields(cls):
            for declared in getattr(attribute.type, "__metadata__", ()):
                default = attribute.default
                bound = {"attribute": attribute.name, "key": declared.key or attribute.name, "default": default}
                fields.append(adapted(declared, is_required=default is dataclasses.MISSING, **bound))
        return tuple(sorted(fields, key=lambda field: isinstance(field, Flag)))

    @property
    def fields(self) -> tuple[Field, ...]:
        return self.fields_of(getattr(self, "kind", ""))

    def field(self, attribute: str) -> Field | None:
        return next((field for field in self.fields if field.attribute == attribute), None)

    def given(self) -> Iterator[tuple[Field, Any]]:
        """The fields that have a value, each with that value."""
        for field in self.fields:
            if (value := getattr(self, field.attribute)) is not None:
                yield field, value

    def changed(self, **changes: Any) -> Self:
        return dataclasses.replace(self, **changes)

    @classmethod
    def read(cls, data: Any, kind: str = "") -> Self:
        """From a table of a file, less its `type`."""
        fields = cls.fields_of(kind)
        table = folded(data, [field.key for field in fields], cls.misplaced)
        values = {"kind": kind} if "kind" in cls.__dataclass_fields__ else {}
        for field in fields:
            if field.key in table or field.is_required:
                values[field.attribute] = read_key(table, field.key, field.read)
        return cls(**values)

    def written(self) -> dict[str, Any]:
        """As a table of a file. What has its default is left out."""
        data = {"type": self.kind} if hasattr(self, "kind") else {}
        for field, value in self.given():
            if field.is_required or value != field.default:
                data[field.key] = field.write(value)
        return data

    @property
    def needed_format(self) -> int:
        return max([self.since, *(field.since for field, value in self.given() if value != field.default)])

    def check(self, m: "Mechanism") -> None:
        for field in self.fields:
            value = getattr(self, field.attribute)
            if field.is_required and value in (None, ()):
                raise MechanismError(tr('"{key}" is missing', key=field.key))
            if value is not None:
                field.check(value, self, m)
        self.check_rules(m)

    def rewritten(self, m: "Mechanism", rewrite: Rewrite, only: Collection[str] | None = None) -> Self:
        """With new names or quantities, in all of its attributes or `only` in some."""
        changes = {}
        for field, value in self.given():
            if only is None or field.attribute in only:
                new = field.rewritten(value, self, m, rewrite)
                if new != value:
                    changes[field.attribute] = new
        return self.changed(**changes) if changes else self

    # Rules of an element's own.

    def check_rules(self, m: "Mechanism") -> None:
        """Raises if its fields, each of which is sound, do not fit together."""

    def check_name(self, m: "Mechanism", name: str) -> None:
        """For an element of a table whose entries have names."""
        require_printable(name)

    def remarks(self, m: "Mechanism") -> Iterator[str]:
        """On what it says that has no effect, or that may not mean what was meant."""
        return iter(())

    @property
    def has_friction(self) -> bool:
        """Whether it says something that acts only under loads."""
        return False

    def after_edit(self, m: "Mechanism", before: "Mechanism") -> Self | None:
        """What is left of it, now that parts of the mechanism `before` may have gone. It goes if it no longer fits."""
        try:
            self.check(m)
        except MechanismError:
            return None
        return self

    def attributes_on(self, m: "Mechanism", link: str) -> Collection[str]:
        """Those whose points belong to a link, and go with that link when a pin is split."""
        return ()

    def mirrored(self, m: "Mechanism", mirror: Mirror) -> Self:
        return self

    def turned(self, m: "Mechanism", turns: Mapping[str, float]) -> Self:
        """For a new drawn pose, in which each link has turned by so many radians."""
        return self

    def shows(self, field: Field) -> bool:
        """Whether the window offers a field that has a label."""
        return True


def adapted(field: Field, **changes: object) -> Field:
    field = copy.copy(field)
    vars(field).update(changes)
    return field


def folded(data: Any, keys: Collection[str], misplaced: Mapping[str, str] = {}) -> dict[str, Any]:
    """A table of a file, with its keys in small letters. An unknown key is refused, so no misspelling is ignored."""
    if not isinstance(data, dict):
        raise MechanismError(tr("it must be a table of keys and values"))
    table = {}
    for written, value in data.items():
        key = written.lower()
        if key in misplaced:
            raise MechanismError(tr(misplaced[key]))
        if key not in keys:
            raise MechanismError(tr('unknown key "{key}"', key=written[:60]) + suggestion(written, keys))
        if key in table:
            raise MechanismError(tr('"{key}" is given twice, in different letter case', key=key))
        table[key] = value
    return table


def read_key(table: Mapping[str, Any], key: str, read: Callable[[Any], Any]) -> Any:
    if key not in table:
        raise MechanismError(tr('"{key}" is missing', key=key))
    try:
        return read(table[key])
    except MechanismError as error:
        raise error.within(f'"{key}"') from None


class Entries(Field):
    """A list of elements inside another, such as `example`."""

    def __init__(self, each: type[Element], example: str, **options: Any) -> None:
        super().__init__(**options)
        self.each, self.example = each, example

    def read(self, data: Any) -> tuple[Element, ...]:
        if not isinstance(data, list):
            raise MechanismError(tr("it must be a list, such as {example}", example=self.example))
        return tuple(map(self.each.read, data))

    def write(self, value: tuple[Element, ...]) -> list[dict[str, Any]]:
        return [entry.written() for entry in value]

    def check(self, value: tuple[Element, ...], owner: Any, m: "Mechanism") -> None:
        for entry in value:
            entry.check(m)

    def rewritten(self, value: tuple[Element, ...], owner: Any, m: "Mechanism", rewrite: Rewrite) -> Any:
        return tuple(entry.rewritten(m, rewrite) for entry in value)
