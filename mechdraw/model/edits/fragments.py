"""Copying, pasting and mirroring part of a mechanism."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import count

from mechdraw.base.errors import Part
from mechdraw.base.quantities import Quantity
from mechdraw.model.edits.adding import coordinates, new_link_name, new_point_name
from mechdraw.model.edits.loads import add_load
from mechdraw.model.edits.parameters import used_parameters, with_units
from mechdraw.model.edits.restructure import delete, renamed
from mechdraw.model.elements.loads import Load
from mechdraw.model.mechanism import Dimension, FigureSettings, Mechanism


def extent_of(m: Mechanism, parts: Collection[Part]) -> tuple[set[str], set[str]]:
    """The moving links that a selection takes in, and its points."""
    points = {str(part.key) for part in parts if part.table in ("points", "supports")}
    links = {str(part.key) for part in parts if part.table == "links"}
    links |= {joint.links[0] for index, joint in enumerate(m.joints) if Part("joints", index) in parts}
    links |= {circle.link for name, circle in m.circles.items() if Part("circles", name) in parts}
    links |= {link for link, own in m.links.items() if own and set(own) <= points}
    links.discard(m.frame)
    lines = [line for index, line in enumerate(m.lines) if Part("lines", index) in parts]
    return links, points.union(*(m.links[link] for link in links), *lines)


def fragment(m: Mechanism, parts: Collection[Part]) -> Mechanism:
    """The selection as a mechanism of its own."""
    links, points = extent_of(m, parts)
    rest = [Part("links", link) for link in m.links if link not in links]
    m = delete(m, [*rest, *(Part("points", point) for point in m.points if point not in points)])
    m = replace(m, points={name: coordinates(m, at) for name, at in m.sketch.items()})
    m = replace(m, title="", results={}, figure=FigureSettings(), underlay=None)
    used = used_parameters(m)
    return replace(m, parameters={name: value for name, value in m.parameters.items() if name in used})


def paste(m: Mechanism, piece: Mechanism, shift: complex) -> tuple[Mechanism, list[Part]]:
    """Adds a fragment under new names, and returns its parts. Parameters that exist already keep their values."""
    piece = with_units(piece, m.units)
    points: dict[str, str] = {}
    links = {piece.frame: m.frame}
    for name in piece.points:
        points[name] = new_point_name({*m.points, *points.values()})
    for name in piece.circles:
        points[name] = next(k for n in count(1) if (k := f"k{n}") not in {*m.points, *m.circles, *points.values()})
    for name in list(piece.links)[1:]:
        links[name] = new_link_name({*m.links, *links.values()})
    piece = renamed(piece, points.__getitem__, links.__getitem__)
    merged = replace(
        m,
        parameters={**m.parameters, **{k: v for k, v in piece.parameters.items() if k not in m.parameters}},
        points={**m.points, **{name: coordinates(m, at + shift) for name, at in piece.sketch.items()}},
        links={**m.links, **piece.links, m.frame: m.links[m.frame] + piece.links[m.frame]},
        joints=m.joints + piece.joints,
        circles={**m.circles, **piece.circles},
        contacts=m.contacts + tuple(replace(contact, name=None) for contact in piece.contacts),
        cords=m.cords + piece.cords,
        loads=_joined_loads(m, piece),
        bearings={**m.bearings, **piece.bearings},
        drivers=m.drivers + piece.drivers,
        dimensions=m.dimensions + piece.dimensions,
        lines=m.lines + piece.lines,
    )
    parts = [Part("points", name) for name in piece.points] + [Part("links", name) for name in list(piece.links)[1:]]
    return merged, parts


def _joined_loads(m: Mechanism, piece: Mechanism) -> Mapping[str, Load]:
    for name, load in piece.loads.items():
        m = add_load(m, replace(load, effort=load.effort and not m.loads), name)
    return m.loads


def mirror(m: Mechanism, parts: Collection[Part], upside_down: bool = False) -> Mechanism:
    """Reflects the selection, or everything, left to right or top to bottom about its own middle."""
    links, points = extent_of(m, parts) if parts else (set(m.links), set(m.points))
    along = [m.sketch[point].imag if upside_down else m.sketch[point].real for point in points] or [0]
    twice = min(along) + max(along)

    def image(at: complex) -> complex:
        return complex(at.real, twice - at.imag) if upside_down else complex(twice - at.real, at.imag)

    def direction(angle: Quantity) -> Quantity:
        if isinstance(angle, str):
            return _negated(angle) if upside_down else f"180° - ({angle})"
        return -angle if upside_down else 180 - angle

    def dimension(d: Dimension) -> Dimension:
        if not set(d.uses) <= points:
            return d
        if d.kind == ("dy" if upside_down else "dx"):
            return replace(d, points=d.points[::-1])
        if d.kind != "angle":
            return d
        if d.line:
            return replace(d, points=d.line, line=(d.points[0], d.points[1]))
        return replace(d, value=direction(d.value or 0))

    def load(own: Load) -> Load:
        if own.angle is not None and own.at in points:
            return replace(own, angle=direction(own.angle))
        turns = own.kind == "couple" and own.link in links and own.value is not None and not own.is_unknown
        return replace(own, value=_negated(own.value or 0)) if turns else own

    def inside(pair: Iterable[str]) -> bool:
        return set(pair) <= {*links, m.frame}

    return replace(
        m,
        points={name: coordinates(m, image(m.sketch[name])) if name in points else at for name, at in m.points.items()},
        joints=tuple(
            replace(j, angle=direction(j.angle)) if j.angle is not None and inside(j.links) else j for j in m.joints
        ),
        drivers=tuple(
            replace(d, speed=_negated(d.speed), acceleration=_negated(d.acceleration))
            if inside(d.links) and m.is_rotary(d)
            else d
            for d in m.drivers
        ),
        cords=tuple(
            replace(cord, wraps=tuple("cw" if sense == "ccw" else "ccw" for sense in cord.wraps))
            if {m.circles[name].centre if name in m.circles else name for name in cord.path} <= points
            else cord
            for cord in m.cords
        ),
        loads={name: load(own) for name, own in m.loads.items()},
        dimensions=tuple(map(dimension, m.dimensions)),
    )


def _negated(quantity: Quantity) -> Quantity:
    if not isinstance(quantity, str):
        return -quantity
    inner = quantity.removeprefix("-(").removesuffix(")")
    return inner if quantity == f"-({inner})" and "(" not in inner else f"-({quantity})"
