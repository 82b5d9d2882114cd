"""A Mechanism to the text of a .mech file, keeping the comments of the text that it came from."""

import base64
import re
import tomllib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import tomlkit
from tomlkit.items import AoT, InlineTable

from mechdraw.base.errors import MechanismError
from mechdraw.files.mech.reader import parse
from mechdraw.files.mech.toml_text import STAND_IN, STRING_OR_COMMENT, tidied, without_picture
from mechdraw.files.mech.versions import needed_format
from mechdraw.model.elements.loads import Load
from mechdraw.model.mechanism import (
    POINT_AND_LINE,
    Contact,
    Cord,
    Dimension,
    FigureSettings,
    Mechanism,
    Result,
    Underlay,
)


def dumps(mechanism: Mechanism, original: str = "") -> str:
    """The file's text. What `original` holds unchanged stays as it was written."""
    if picture := mechanism.underlay:
        # A picture's megabytes stay out of tomlkit, which reads a character at a time.
        text = _dumps(replace(mechanism, underlay=replace(picture, image=base64.b64decode(STAND_IN))), original)
        return text.replace(f'"{STAND_IN}"', f'''"""\n{base64.encodebytes(picture.image).decode()}"""''', 1)
    return _dumps(mechanism, original)


def _dumps(mechanism: Mechanism, original: str) -> str:
    original = tidied(without_picture(original.replace("\r\n", "\n"))[0])
    text = _merged(mechanism, original)
    if original and not _holds(text, mechanism):
        # A layout that cannot be edited in place, such as dotted keys: the comments move to the end.
        text = _merged(mechanism, "")
    kept = set(_comments(text))
    orphans = [comment for comment in dict.fromkeys(_comments(original)) if comment not in kept]
    return "\n".join([text.rstrip("\n"), *[""] * bool(orphans), *orphans]) + "\n"


def _comments(text: str) -> Iterator[str]:
    return (found.rstrip() for found in STRING_OR_COMMENT.findall(text) if found.startswith("#"))


def _holds(text: str, mechanism: Mechanism) -> bool:
    try:
        read = parse(text)
    except MechanismError:
        return False
    return read == mechanism and list(read.links) == list(mechanism.links)


def _merged(mechanism: Mechanism, original: str) -> str:
    document, old, new = tomlkit.parse(original), tomllib.loads(original), _data(mechanism)
    for key in old.keys() - new.keys():
        del document[key]
    for key, value in new.items():
        if _same(old.get(key), value):
            continue
        if isinstance(value, dict):
            if key not in old or isinstance(document[key], InlineTable):
                document.pop(key, None)
                old.pop(key, None)
                document[key] = tomlkit.table()
            _update(document[key], old.get(key, {}), value, ordered=key in ("links", "points", "parameters", "circles"))
        elif isinstance(value, list):
            if not isinstance(document.get(key), AoT):
                document.pop(key, None)
                document[key], old[key] = tomlkit.aot(), []
            _update_entries(document[key], old[key], value)
        else:
            document[key] = value
    text = tomlkit.dumps(document)
    # An entry added straight after another one would leave no blank line before its heading.
    return re.sub(r"(?m)^([^#\n].*\n)(\[\[?[a-z]+\]\]?)$", r"\1\n\2", text)


def _same(old: Any, new: Any) -> bool:
    return bool(old == new) and (not isinstance(new, dict) or list(old) == list(new))


def _update(table: Any, old: dict[str, Any], new: dict[str, Any], ordered: bool = False) -> None:
    kept = [key for key in old if key in new]
    if ordered:
        kept = [key for key, wanted in zip(kept, new, strict=False) if key == wanted]
        kept = kept if kept == list(new)[: len(kept)] else []
    for key in old.keys() - set(kept):
        del table[key]
    for key, value in new.items():
        if key not in kept or old[key] != value:
            table[key] = _item(value)


def _update_entries(entries: Any, old: list[dict[str, Any]], new: list[dict[str, Any]]) -> None:
    """Entries have no names, so those that were deleted are told from the rest by their content."""
    old = list(old)
    for index in reversed(range(len(old))):
        if len(old) > len(new) and old[index] not in new:
            del entries[index], old[index]
    while len(old) > len(new):
        del entries[len(old) - 1], old[-1]
    for index, entry in enumerate(new):
        if index >= len(old):
            entries.append(tomlkit.table())
        _update(entries[index], old[index] if index < len(old) else {}, entry)


def _item(value: Any) -> Any:
    if isinstance(value, dict):
        inline = tomlkit.inline_table()
        inline.update(value)
        return inline
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_item, value))
        return array
    return value


def _data(m: Mechanism) -> dict[str, Any]:
    data = _given(
        format=needed_format(m),
        title=m.title or None,
        units=m.units,
        parameters=dict(m.parameters),
        points={name: list(at) for name, at in m.points.items()},
        links={name: list(points) for name, points in m.links.items()},
        joints=[_given(type="prismatic", **vars(joint) | {"rests": joint.rests or None}) for joint in m.joints],
        circles={name: _given(**vars(circle)) for name, circle in m.circles.items()},
        contacts=[_contact(contact) for contact in m.contacts],
        cords=[_cord(cord) for cord in m.cords],
        drivers=[_given(links=d.links, speed=d.speed, acceleration=d.acceleration or None) for d in m.drivers],
        dimensions=[_dimension(dimension) for dimension in m.dimensions],
        lines=[_given(points=line) for line in m.lines],
        loads={name: _load(load) for name, load in m.loads.items()},
        bearings={point: _given(**vars(bearing)) for point, bearing in m.bearings.items()},
        results={name: _result(result) for name, result in m.results.items()},
        figure=_figure(m.figure),
        notation=_chosen(m.notation),
        underlay=m.underlay and _underlay(m.underlay),
    )
    return {key: value for key, value in data.items() if value not in ([], {})}


def _given(**values: Any) -> dict[str, Any]:
    return {k: list(v) if isinstance(v, tuple) else v for k, v in values.items() if v is not None}


def _chosen(settings: object) -> dict[str, Any]:
    """The fields of a dataclass that differ from their defaults."""
    return _given(
        **{key: value for key, value in vars(settings).items() if value != getattr(type(settings), key, None)}
    )


def _figure(figure: FigureSettings) -> dict[str, Any]:
    return _chosen(figure) | _given(
        via=[_given(pole=pole, links=via) for pole, via in figure.via] or None,
        labels={label: list(offset) for label, offset in figure.labels} or None,
        notes=[_given(**vars(note)) for note in figure.notes] or None,
    )


def _contact(c: Contact) -> dict[str, Any]:
    subject = {"point" if c.kind == "slot" else "circle": c.subject}
    return _given(
        type=c.kind,
        **subject,
        on=c.on,
        edge=c.edge,
        inside=c.inside or None,
        endless=c.endless or None,
        name=c.name,
        friction=c.friction,
        resistance=c.resistance,
    )


def _cord(cord: Cord) -> dict[str, Any]:
    return _chosen(cord) | _given(angles=dict(cord.angles) or None)


def _load(load: Load) -> dict[str, Any]:
    data = {"type" if key == "kind" else key: value for key, value in _chosen(load).items()}
    return data | ({"threads": load.threads[0]} if len(load.threads) == 1 else {})


def _result(r: Result) -> dict[str, Any]:
    of = tuple(map(int, r.of)) if r.kind == "tension" else r.of[0] if len(r.of) == 1 else r.of or None
    return _given(type=r.kind, of=of, unsigned=r.unsigned or None, reverse=r.reverse or None)


def _dimension(d: Dimension) -> dict[str, Any]:
    if d.kind in POINT_AND_LINE:
        return _given(type=d.kind, point=d.points[0], line=d.line, value=d.value)
    return _given(type=d.kind, points=d.points, **{"from": d.line}, value=d.value)


def _underlay(underlay: Underlay) -> dict[str, Any]:
    return _given(**vars(underlay) | {"angle": underlay.angle or None, "image": STAND_IN})
