"""The text of a .mech file to a Mechanism."""

import base64
import binascii
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from mechdraw.base.errors import MechanismError, Part, require, suggestion
from mechdraw.base.quantities import Quantity
from mechdraw.files.mech.toml_text import line_of, read_toml
from mechdraw.files.mech.versions import FORMAT
from mechdraw.model.elements.loads import LOADS, Bearing, Load
from mechdraw.model.limits import check_counts
from mechdraw.model.mechanism import (
    CONTACTS,
    DIMENSIONS,
    NOTATION,
    PAPERS,
    POINT_AND_LINE,
    Circle,
    Contact,
    Cord,
    Dimension,
    Driver,
    FigureSettings,
    Mechanism,
    NotationSettings,
    Note,
    Pair,
    Prismatic,
    Result,
    Underlay,
)
from mechdraw.model.validation import place_name, validate

_RUBBING = ("friction", "groove", "length")
T = TypeVar("T")


def parse(text: str, name: str = "the file") -> Mechanism:
    data = read_toml(text, name)
    try:
        return validate(_mechanism(data))
    except MechanismError as error:
        line = line_of(text, error.parts[0]) if error.parts else None
        raise MechanismError(f"{name}{f', line {line}' if line else ''}: {error}", error.parts) from None


class _Table:
    """A TOML table that knows which of its keys were asked for, so that no misspelling is ignored."""

    def __init__(self, data: Any, *keys: str) -> None:
        if not isinstance(data, dict):
            raise MechanismError("it must be a table of keys and values")
        self.data: dict[str, Any] = {}
        for key, value in data.items():
            if key.lower() not in keys:
                raise MechanismError(f'unknown key "{key[:60]}"{suggestion(key, keys)}')
            if key.lower() in self.data:
                raise MechanismError(f'"{key.lower()}" is given twice, in different letter case')
            self.data[key.lower()] = value

    def get(self, key: str, read: Callable[[Any], T]) -> T:
        if key not in self.data:
            raise MechanismError(f'"{key}" is missing')
        try:
            return read(self.data[key])
        except MechanismError as error:
            raise MechanismError(f'"{key}": {error}') from None

    def maybe(self, key: str, read: Callable[[Any], T]) -> T | None:
        return self.get(key, read) if key in self.data else None


def _mechanism(data: dict[str, Any]) -> Mechanism:
    version = next((value for key, value in data.items() if key.lower() == "format"), FORMAT)
    if type(version) is not int or version < 1:
        raise MechanismError(f'"format" must be a whole number, such as {FORMAT}')
    if version > FORMAT:
        raise MechanismError(f"it has format {version}, and this mechdraw reads {FORMAT}; update mechdraw")
    named = ("parameters", "points", "links", "circles", "loads", "bearings", "results")
    listed = ("joints", "contacts", "cords", "drivers", "dimensions", "lines")
    top = _Table(data, "format", "title", "units", *named, *listed, "figure", "notation", "underlay")
    data = top.data
    check_counts({table: len(items) for table, items in data.items() if isinstance(items, list | dict)})
    return Mechanism(
        title=top.maybe("title", _text) or "",
        units=top.get("units", _word) if "units" in data else "mm",
        parameters=_named(data, "parameters", _quantity),
        points=_named(data, "points", _coordinates),
        links=_named(data, "links", _names),
        joints=_listed(data, "joints", _joint),
        circles=_named(data, "circles", _circle),
        contacts=_listed(data, "contacts", _contact),
        cords=_listed(data, "cords", _cord),
        drivers=_listed(data, "drivers", _driver),
        loads=_named(data, "loads", _load),
        bearings=_named(data, "bearings", _bearing),
        dimensions=_listed(data, "dimensions", _dimension),
        lines=_listed(data, "lines", lambda item: _Table(item, "points").get("points", _pair)),
        results=_named(data, "results", _result),
        figure=_placed(Part("figure", ""), _figure, data.get("figure", {})),
        notation=_placed(Part("notation", ""), _notation, data.get("notation", {})),
        underlay=_placed(Part("underlay", ""), _underlay, data["underlay"]) if "underlay" in data else None,
    )


def _placed(part: Part, read: Callable[[Any], T], item: Any) -> T:
    try:
        return read(item)
    except MechanismError as error:
        raise MechanismError(f"{place_name(part)}: {error}", [part]) from None


def _named(data: dict[str, Any], table: str, read: Callable[[Any], T]) -> dict[str, T]:
    items = data.get(table, {})
    if not isinstance(items, dict):
        raise MechanismError(f"{table} must be a table, headed [{table}]", [Part(table, "")])
    return {name: _placed(Part(table, name), read, item) for name, item in items.items()}


def _listed(data: dict[str, Any], table: str, read: Callable[[Any], T]) -> tuple[T, ...]:
    items = data.get(table, [])
    if not isinstance(items, list):
        raise MechanismError(f"each entry of {table} is headed [[{table}]]", [Part(table, "")])
    return tuple(_placed(Part(table, index), read, item) for index, item in enumerate(items))


def _text(item: Any) -> str:
    if not isinstance(item, str):
        raise MechanismError("it must be text in quotes")
    return item


def _word(item: Any) -> str:
    """One of our own words, in any letter case."""
    return _text(item).strip().lower()


def _words(item: Any) -> tuple[str, ...]:
    return tuple(map(_word, _names(item)))


def _one_of(choices: Iterable[str]) -> Callable[[Any], str]:
    return lambda item: next((word for word in choices if word.lower() == _name(item).lower()), _name(item))


def _flag(item: Any) -> bool:
    if not isinstance(item, bool):
        raise MechanismError("it must be true or false")
    return item


def _name(item: Any) -> str:
    return str(item) if type(item) is int else _text(item)


def _names(item: Any) -> tuple[str, ...]:
    if not isinstance(item, list) or not all(type(name) in (str, int) for name in item):
        raise MechanismError('it must be a list of names, such as ["A", "B"]')
    return tuple(map(_name, item))


def _pair(item: Any) -> Pair:
    names = _names(item)
    if len(names) != 2:
        raise MechanismError(f"it needs two names, not {len(names)}")
    return names


def _quantity(item: Any) -> Quantity:
    if isinstance(item, bool) or not isinstance(item, int | float | str):
        raise MechanismError('it must be a number, or text such as "9 cm"')
    return item


def _number(item: Any) -> float:
    if isinstance(item, bool) or not isinstance(item, int | float) or not abs(item) < 1e30:
        raise MechanismError("it must be a plain number")
    return item


def _two(item: Any, read: Callable[[Any], T]) -> tuple[T, T]:
    if not isinstance(item, list) or len(item) != 2:
        commas = "; with decimal commas, part them by a semicolon" * (isinstance(item, list) and len(item) in (3, 4))
        raise MechanismError(f"it needs two coordinates, as in [30, 40]{commas}")
    return read(item[0]), read(item[1])


def _coordinates(item: Any) -> tuple[Quantity, Quantity]:
    return _two(item, _quantity)


def _joint(item: Any) -> Prismatic:
    table = _Table(item, "type", "links", "at", "angle", "along", "rests", *_RUBBING)
    kind = table.get("type", _word)
    if kind in ("pin", "revolute"):
        raise MechanismError("a pin needs no entry; name its point in both links")
    if kind in CONTACTS:
        raise MechanismError(f"a {kind} contact goes under [[contacts]]")
    require(kind, ["prismatic"], "type")
    axis = table.maybe("angle", _quantity), table.maybe("along", _pair)
    friction, groove, length = (table.maybe(key, _quantity) for key in _RUBBING)
    rests = table.maybe("rests", _flag) or False
    return Prismatic(table.get("links", _pair), table.get("at", _name), *axis, friction, groove, length, rests)


def _circle(item: Any) -> Circle:
    table = _Table(item, "link", "centre", "radius", "teeth", "module")
    sizes = (table.maybe(key, _quantity) for key in ("radius", "teeth", "module"))
    return Circle(table.get("link", _name), table.get("centre", _name), *sizes)


def _contact(item: Any) -> Contact:
    kind = _Table(
        item, "type", "circle", "point", "on", "inside", "edge", "endless", "name", "friction", "resistance"
    ).get("type", _word)
    if require(kind, CONTACTS, "type") == "slot":
        table, subject = _Table(item, "type", "point", "edge", "endless", "friction"), "point"
    else:
        further = ("on", "inside") if "on" in map(str.lower, item) else ("edge", "endless")
        table, subject = _Table(item, "type", "circle", "name", "friction", "resistance", *further), "circle"
    flags = (table.maybe(key, _flag) or False for key in ("inside", "endless"))
    on, edge = table.maybe("on", _name), table.maybe("edge", _pair)
    return Contact(
        kind,
        table.get(subject, _name),
        on,
        edge,
        next(flags),
        next(flags),
        table.maybe("name", _name),
        *(table.maybe(key, _quantity) for key in ("friction", "resistance")),
    )


def _cord(item: Any) -> Cord:
    table = _Table(item, "path", "wraps", "closed", "slips", "grips", "friction", "angles")
    slips, grips = (table.maybe(key, _names) or () for key in ("slips", "grips"))
    return Cord(
        table.get("path", _names),
        table.maybe("wraps", _words) or (),
        table.maybe("closed", _flag) or False,
        slips,
        grips,
        table.maybe("friction", _quantity),
        table.maybe("angles", _angles) or (),
    )


def _angles(item: Any) -> tuple[tuple[str, Quantity], ...]:
    if not isinstance(item, dict):
        raise MechanismError('it must be a table, such as { drum = "270°" }')
    return tuple((name, _quantity(angle)) for name, angle in item.items())


def _load(item: Any) -> Load:
    every = [key for keys in LOADS.values() for group in keys for key in group]
    kind = require(_Table(item, "type", *every).get("type", _word), LOADS, "type")
    table, fields = _Table(item, "type", *LOADS[kind][0], *LOADS[kind][1]), {}
    for key in table.data.keys() - {"type"}:
        default = getattr(Load, key)
        read = (
            _flag
            if default is False
            else _one_or_more
            if default == ()
            else _name
            if key in ("link", "at")
            else _quantity
        )
        fields[key] = table.get(key, read)
    return Load(kind, **fields)  # type: ignore[arg-type]


def _one_or_more(item: Any) -> tuple[str, ...]:
    return _names(item if isinstance(item, list) else [item])


def _bearing(item: Any) -> Bearing:
    table = _Table(item, "diameter", "friction")
    return Bearing(table.get("diameter", _quantity), table.get("friction", _quantity))


def _driver(item: Any) -> Driver:
    table = _Table(item, "links", "speed", "acceleration")
    acceleration = table.maybe("acceleration", _quantity)
    return Driver(table.get("links", _pair), table.get("speed", _quantity), acceleration or 0)


def _dimension(item: Any) -> Dimension:
    kind = _Table(item, "type", "points", "point", "line", "from", "value").get("type", _word)
    valued = ["value"] if DIMENSIONS[require(kind, DIMENSIONS, "type")] else []
    points: tuple[str, ...]
    line: Pair | None
    if kind in POINT_AND_LINE:
        table = _Table(item, "type", "point", "line", *valued)
        points, line = (table.get("point", _name),), table.get("line", _pair)
    else:
        table = _Table(item, "type", "points", *valued, *["from"] * (kind == "angle"))
        points, line = table.get("points", _pair), table.maybe("from", _pair)
    return Dimension(kind, points, line, table.get("value", _quantity) if valued else None)


def _result(item: Any) -> Result:
    table = _Table(item, "type", "of", "unsigned", "reverse")
    unsigned, reverse = (table.maybe(key, _flag) or False for key in ("unsigned", "reverse"))
    return Result(table.get("type", _word), table.maybe("of", _one_or_more) or (), unsigned, reverse)


def _figure(item: Any) -> FigureSettings:
    readers: dict[str, Callable[[Any], Any]] = {
        "show": _words,
        "point": _name,
        "scale": _text,
        "velocity_scale": _quantity,
        "acceleration_scale": _quantity,
        "force_scale": _quantity,
        "link": _name,
        "turn": _number,
        "at": _name,
        "through": _names,
        "via": _routes,
        "paper": _one_of(PAPERS),
        "monochrome": _flag,
        "hide": _names,
        "labels": _offsets,
        "notes": _notes,
    }
    table = _Table(item, *readers)
    return FigureSettings(**{key: table.get(key, readers[key]) for key in table.data})


def _offsets(item: Any) -> tuple[tuple[str, tuple[float, float]], ...]:
    if not isinstance(item, dict):
        raise MechanismError("it must be a table, such as { label-point-B = [-4, 3] }")
    return tuple((label, _two(offset, _number)) for label, offset in item.items())


def _notes(item: Any) -> tuple[Note, ...]:
    if not isinstance(item, list):
        raise MechanismError('it must be a list, such as [{ text = "crank", at = ["10 mm", "20 mm"] }]')
    tables = [_Table(entry, "text", "at") for entry in item]
    return tuple(Note(table.get("text", _text), table.get("at", _coordinates)) for table in tables)


def _routes(item: Any) -> tuple[tuple[Pair, Pair], ...]:
    if not isinstance(item, list):
        raise MechanismError('it must be a list, such as [{ pole = ["3", "1"], links = ["2", "4"] }]')
    tables = [_Table(entry, "pole", "links") for entry in item]
    return tuple((table.get("pole", _pair), table.get("links", _pair)) for table in tables)


def _notation(item: Any) -> NotationSettings:
    table = _Table(item, *NOTATION)
    return NotationSettings(**{key: table.get(key, _one_of(NOTATION[key])) for key in table.data})


def _underlay(item: Any) -> Underlay:
    table = _Table(item, "at", "width", "angle", "opacity", "image")
    try:
        image = base64.b64decode("".join(table.get("image", _text).split()).encode(), validate=True)
    except binascii.Error:
        raise MechanismError('"image" must be a picture in base64') from None
    width, opacity = table.get("width", _number), table.maybe("opacity", _number)
    if width <= 0 or not 0 <= (opacity or 0) <= 1:
        raise MechanismError('"width" must be positive, and "opacity" between 0 and 1')
    at = table.get("at", lambda value: _two(value, _number))
    return Underlay(
        image, at, width, table.maybe("angle", _number) or 0, Underlay.opacity if opacity is None else opacity
    )
