"""Checks that a mechanism's names and quantities fit together. Geometry is checked in kinematics/."""

import math
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from itertools import pairwise

from mechdraw.base.errors import MechanismError, Part, listed, require
from mechdraw.base.expressions import is_name
from mechdraw.base.quantities import Quantity, may_part_thousands, shown
from mechdraw.base.units import ACCELERATION, ANGLE, DOCUMENT_UNITS, FORCE, LENGTH, NUMBER, SPEED, Kind
from mechdraw.model.elements.loads import LOADS, Load
from mechdraw.model.limits import check_size
from mechdraw.model.mechanism import (
    CONTACTS,
    DIMENSIONS,
    NOTATION,
    OVERLAYS,
    PAPERS,
    POINT_AND_LINE,
    RESULTS,
    STATIC_RESULTS,
    Contact,
    Cord,
    Dimension,
    Driver,
    FigureSettings,
    Mechanism,
    Prismatic,
    Result,
)
from mechdraw.model.threads import thread

MAX_NAME = 40


def validate(mechanism: Mechanism) -> Mechanism:
    """Return the mechanism, or raise an error that names its first fault."""
    m = mechanism
    require(m.units, DOCUMENT_UNITS, "length unit")
    if not m.links:
        raise MechanismError("there are no links; the first entry of [links] is the frame")
    check_size(m)
    for name, quantity in m.parameters.items():
        with _at("parameters", name):
            if not is_name(name):
                raise MechanismError("a name starts with a letter, has no spaces or signs, and is no function")
            if m.scope.is_text(name):
                thread(str(quantity))
            else:
                _quantity(m, quantity, None)
    for link in m.links:
        with _at("links", link):
            _link(m, link)
    for point in m.points:
        with _at("points", point):
            _point(m, point)
    for index, joint in enumerate(m.joints):
        with _at("joints", index):
            _prismatic(m, joint)
    for name in m.circles:
        with _at("circles", name):
            _circle(m, name)
    for index, contact in enumerate(m.contacts):
        with _at("contacts", index):
            _contact(m, contact)
    for index, cord in enumerate(m.cords):
        with _at("cords", index):
            _cord(m, cord)
    for index, driver in enumerate(m.drivers):
        with _at("drivers", index):
            _driver(m, driver)
    for name, load in m.loads.items():
        with _at("loads", name):
            _name(name)
            _load(m, load)
    for point, bearing in m.bearings.items():
        with _at("bearings", point):
            if len(m.carriers[require(point, m.points, "point")]) < 2:
                raise MechanismError("it is no pin")
            _not_negative(m, diameter=(bearing.diameter, LENGTH), friction=(bearing.friction, NUMBER))
    for index, dimension in enumerate(m.dimensions):
        with _at("dimensions", index):
            _dimension(m, dimension)
    for index, line in enumerate(m.lines):
        with _at("lines", index):
            _distinct(line, m.points, "point")
            if m.common_link(line) is None:
                raise MechanismError(f"{line[0]} and {line[1]} are not on one link")
    for name, result in m.results.items():
        with _at("results", name):
            _result(m, result)
    with _at("figure", ""):
        _figure(m, m.figure)
    with _at("notation", ""):
        for key, choices in NOTATION.items():
            if getattr(m.notation, key) not in choices:
                raise MechanismError(f'"{key}" is either ' + listed((f'"{choice}"' for choice in choices), "or"))
    return m


def scale_ratio(text: str) -> float:
    """Paper length over true length, from a scale such as 1:2."""
    try:
        paper, real = (float(side.replace(",", ".")) for side in text.split(":"))
    except ValueError:
        paper = real = 0
    if not (paper > 0 and real > 0 and 1e-9 <= paper / real <= 1e9):
        raise MechanismError(f'"{text}" is not a scale; write paper to true length, as in 1:2 or 5:1')
    return paper / real


def place_name(part: Part) -> str:
    if part.key == "":
        return part.table
    return f"{part.table[:-1]} {part.key + 1 if isinstance(part.key, int) else part.key}"


@contextmanager
def _at(table: str, key: str | int) -> Iterator[None]:
    try:
        yield
    except MechanismError as error:
        part = Part(table, key)
        raise MechanismError(f"{place_name(part)}: {error}", [part]) from None


def _quantity(m: Mechanism, quantity: Quantity, kind: Kind | None) -> float:
    try:
        if may_part_thousands(quantity, m.notation.decimal):
            raise MechanismError(
                'its comma may part thousands or decimals; write it another way, or set decimal = "," under [notation]'
            )
        return m.scope.value(quantity).number if kind is None else m.scope.si(quantity, kind)
    except MechanismError as error:
        raise MechanismError(f'cannot use "{shown(quantity)[:60]}": {error}') from None


def _name(name: str) -> None:
    unprintable = any(unicodedata.category(c) in ("Cc", "Cs", "Cn", "Zl", "Zp") for c in name)
    if not name.strip() or len(name) > MAX_NAME or unprintable:
        raise MechanismError(f"a name needs 1 to {MAX_NAME} printable characters")


def _distinct(names: Iterable[str], known: Collection[str], noun: str) -> None:
    seen: set[str] = set()
    for name in names:
        if require(name, known, noun) in seen:
            raise MechanismError(f"{noun} {name} is named twice")
        seen.add(name)


def _link(m: Mechanism, link: str) -> None:
    _name(link)
    _distinct(m.links[link], m.points, "point")
    if not m.links[link] and link != m.frame and all(joint.links[1] != link for joint in m.joints):
        raise MechanismError("it has no points")


def _point(m: Mechanism, point: str) -> None:
    _name(point)
    for coordinate in m.points[point]:
        _quantity(m, coordinate, LENGTH)
    if not m.carriers[point]:
        raise MechanismError("it is on no link; name it in [links]")


def _prismatic(m: Mechanism, joint: Prismatic) -> None:
    _distinct(joint.links, m.links, "link")
    block, guide = joint.links
    if require(joint.at, m.points, "point") not in m.links[block]:
        raise MechanismError(f"{joint.at} is not a point of the block, link {block}; the block comes first")
    if (joint.angle is None) == (joint.along is None):
        raise MechanismError('give the axis by either "angle" or "along"')
    if joint.angle is not None:
        _quantity(m, joint.angle, ANGLE)
    _not_negative(m, friction=(joint.friction, NUMBER), length=(joint.length, LENGTH))
    if joint.groove is not None and not 0 < _quantity(m, joint.groove, ANGLE) <= math.pi / 2 + 1e-12:
        raise MechanismError("the half-angle of a groove is above 0° and at most 90°")
    _distinct(joint.along or (), m.points, "point")
    for point in joint.along or ():
        if point not in m.links[guide]:
            raise MechanismError(f"{point} is not a point of link {guide}, which carries the guide")


def _circle(m: Mechanism, name: str) -> None:
    circle = m.circles[name]
    _name(name)
    if name in m.points:
        raise MechanismError("a point has this name too")
    if require(circle.centre, m.points, "point") not in m.links[require(circle.link, m.links, "link")]:
        raise MechanismError(f"its centre {circle.centre} is not a point of link {circle.link}")
    if (circle.radius is None) == (circle.module is None) or (circle.module is not None and circle.teeth is None):
        raise MechanismError('give either "radius", or "teeth" and "module"')
    for size in (circle.radius, circle.module):
        if size is not None and _quantity(m, size, LENGTH) <= 0:
            raise MechanismError(f"its size, {shown(size)}, must be greater than zero")
    if circle.teeth is not None and not ((teeth := _quantity(m, circle.teeth, NUMBER)) >= 1 and teeth % 1 == 0):
        raise MechanismError("the number of teeth must be whole, and at least 1")


def _contact(m: Mechanism, contact: Contact) -> None:
    is_slot = require(contact.kind, CONTACTS, "type") == "slot"
    require(contact.subject, *((m.points, "point") if is_slot else (m.circles, "circle")))
    if (contact.on is None) == (contact.edge is None) or (is_slot and contact.on):
        raise MechanismError('a slot needs its "edge"' if is_slot else 'give either "on", a circle, or "edge"')
    if contact.edge is not None:
        _distinct(contact.edge, m.points, "point")
        if m.common_link(contact.edge) is None:
            raise MechanismError("{} and {} are not on one link, so they make no edge".format(*contact.edge))
    if contact.on is not None:
        require(contact.on, m.circles, "circle")
        if contact.inside and m.radius(contact.on) == m.radius(contact.subject):
            raise MechanismError("of two equal circles, neither fits inside the other")
        modules = [m.scope.si(size, LENGTH) for k in (contact.subject, contact.on) if (size := m.circles[k].module)]
        if contact.kind == "rolling" and max(modules, default=0) > min(modules, default=0) * (1 + 1e-9):
            raise MechanismError(f"gears {contact.subject} and {contact.on} have different modules, and cannot mesh")
    if len(set(links := m.contact_links(contact))) == 1:
        raise MechanismError(f"both sides of it are on link {links[0]}")
    _not_negative(m, friction=(contact.friction, NUMBER), resistance=(contact.resistance, LENGTH))
    if (contact.friction if contact.kind == "rolling" else contact.resistance) is not None:
        raise MechanismError('a contact that rolls has "resistance", and one that slides has "friction"')
    if contact.name is not None:
        _name(contact.name)
        if contact.name in m.points or sum(other.name == contact.name for other in m.contacts) > 1:
            raise MechanismError(f'the name "{contact.name}" is taken')


def _cord(m: Mechanism, cord: Cord) -> None:
    for name in cord.path:
        require(name, [*m.points, *m.circles], "point or circle")
    if len(cord.path) < 2 or any(a == b for a, b in pairwise(cord.path + cord.path[: cord.closed])):
        raise MechanismError("its path needs at least two points or circles, and none twice in a row")
    circles = [name for name in cord.path if name in m.circles]
    if len(cord.wraps) != len(circles) or not set(cord.wraps) <= {"cw", "ccw"}:
        raise MechanismError(f'"wraps" needs "cw" or "ccw" for each of the {len(circles)} circles of its path')
    _distinct((*cord.slips, *cord.grips), circles, "circle of its path")
    _not_negative(m, friction=(cord.friction, NUMBER))
    for name, angle in cord.angles:
        require(name, cord.path, "point or circle of its path")
        _not_negative(m, angle=(angle, ANGLE))


def _not_negative(m: Mechanism, **values: tuple[Quantity | None, Kind]) -> None:
    for key, (quantity, kind) in values.items():
        if quantity is not None and _quantity(m, quantity, kind) < 0:
            raise MechanismError(f'"{key}" cannot be negative')


def _load(m: Mechanism, load: Load) -> None:
    for key in LOADS[require(load.kind, LOADS, "type")][0]:
        if getattr(load, key) in (None, ()):
            raise MechanismError(f'"{key}" is missing')
    for key, kind in load.quantities().items():
        if _quantity(m, getattr(load, key), kind) < 0 and key not in ("value", "angle"):
            raise MechanismError(f'"{key}" cannot be negative')
    for pair, known, noun in (
        (load.along, m.points, "point"),
        (load.points, m.points, "point"),
        (load.links, m.links, "link"),
    ):
        _distinct(pair, known, noun)
        if len(pair) not in (0, 2):
            raise MechanismError(f"it needs two {noun}s, not {len(pair)}")
    if load.link is not None:
        require(load.link, m.links, "link")
    if load.at is not None and require(load.at, m.points, "point") not in m.links[load.link or m.loaded_link(load.at)]:
        raise MechanismError(f"{load.at} is not a point of link {load.link}")
    if load.kind == "force" and (load.angle is None) == (not load.along):
        raise MechanismError('give its direction by either "angle" or "along"')
    if load.effort and sum(other.effort for other in m.loads.values()) > 1:
        raise MechanismError("only one load can be the effort")
    if load.kind == "screw":
        if m.slide_between((load.links[0], load.links[1])) is None:
            raise MechanismError("a screw drives a slider, and links {} and {} have none".format(*load.links))
        for designation in m.designations(load):
            thread(designation)
        handle, pivot, bore = (m.scope.si(size or 0, LENGTH) for size in (load.handle, load.pivot, load.bore))
        if (load.handle is not None and not handle) or (load.bore is not None and bore >= pivot):
            raise MechanismError("its handle must be longer than zero, and its pivot wider than the bore")


def _driver(m: Mechanism, driver: Driver) -> None:
    _distinct(driver.links, m.links, "link")
    if m.is_rotary(driver) and not m.pins_between(driver.links) and not m.rolls_between(driver.links):
        raise MechanismError("links {} and {} share no joint to drive".format(*driver.links))
    for quantity, kind in zip((driver.speed, driver.acceleration), m.rate_kinds(driver), strict=True):
        _quantity(m, quantity, kind)


def _dimension(m: Mechanism, dimension: Dimension) -> None:
    kind = DIMENSIONS[require(dimension.kind, DIMENSIONS, "type")]
    _distinct(dimension.uses if dimension.kind in POINT_AND_LINE else dimension.points, m.points, "point")
    _distinct(dimension.line or (), m.points, "point")
    if dimension.line and set(dimension.line) == set(dimension.points):
        raise MechanismError("an angle needs two different lines")
    if kind is None or dimension.value is None:
        return
    value = _quantity(m, dimension.value, kind)
    if dimension.kind == "length" and value <= 0:
        raise MechanismError(f"{dimension} must be greater than zero")
    if dimension.kind == "distance" and value < 0:
        raise MechanismError(f"{dimension} cannot be negative; the sketch chooses the side")


def _result(m: Mechanism, result: Result) -> None:
    subject, _ = RESULTS[require(result.kind, RESULTS, "type")]
    if result.kind in STATIC_RESULTS:
        if not m.has_subject(result):
            needs = {
                "load": "a load's name",
                "joint": "a joint's point",
                "strand": "the numbers of a cord and its strand",
            }
            raise MechanismError(f'"of" must be {needs.get(subject, "left out")}' if m.loads else "there are no loads")
        return
    if result.reverse:
        raise MechanismError('"reverse" is for forces')
    if len(result.of) not in ((2,) if subject == "segment" else (1, 2)):
        raise MechanismError(f'"of" names {"two points" if subject == "segment" else f"one {subject} or two"}')
    _distinct(result.of, *((m.links, "link") if subject == "link" else (m.points, "point")))


def _figure(m: Mechanism, figure: FigureSettings) -> None:
    _distinct(figure.show, OVERLAYS, "overlay")
    for point in (figure.point, figure.at):
        if point is not None:
            require(point, m.points, "point")
    if figure.link is not None and require(figure.link, m.links, "link") == m.frame:
        raise MechanismError(f"link {figure.link} is the frame, which has no centrodes")
    if figure.turn not in (90, -90):
        raise MechanismError('"turn" is either 90 or -90')
    _distinct(figure.through, list(m.links)[1:], "moving link")
    for pole, thirds in figure.via:
        _distinct((*pole, *thirds), m.links, "link")
    if figure.paper is not None:
        require(figure.paper, PAPERS, "paper")
    for label, offset in figure.labels:
        if not label.startswith("label-"):
            raise MechanismError(f'"{label}" names no label; write its id in the SVG, as in label-point-B')
        if not all(abs(part) < 1000 for part in offset):
            raise MechanismError(f"{label} cannot stand more than 1000 mm of paper from what it names")
    for coordinate in (coordinate for note in figure.notes for coordinate in note.at):
        _quantity(m, coordinate, LENGTH)
    if figure.force_scale is not None:
        _quantity(m, figure.force_scale, FORCE)
    if figure.acceleration_scale is not None:
        _quantity(m, figure.acceleration_scale, ACCELERATION)
    if figure.scale is not None:
        scale_ratio(figure.scale)
    if figure.velocity_scale is not None:
        _quantity(m, figure.velocity_scale, SPEED)
