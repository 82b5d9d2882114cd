"""Draws dimensions as a draughtsman would: extension lines, a dimension line with arrows, and the value."""

import cmath
import math

from mechdraw.base.errors import Part
from mechdraw.base.units import ANGLE, LENGTH, NUMBER
from mechdraw.figure.paper.shapes import Style, Tag
from mechdraw.figure.paper.sheet import Sheet, arc, foot, unit
from mechdraw.geometry.curves import Disc
from mechdraw.geometry.pose import Pose
from mechdraw.graphical import ruler
from mechdraw.kinematics.sketch.conditions import holds
from mechdraw.model.elements.dimensions import Dimension
from mechdraw.wording.notation import Text, name, parameter, text

_LINE = Style("faint")
_SIZE = 3.5
_OFFSET = 8.0
_STAGGER = 7.0


def draw_dimensions(sheet: Sheet, pose: Pose) -> None:
    """Those that fix the drawn pose are left out once the mechanism has moved from it."""
    arcs: dict[complex, int] = {}
    taken: list[tuple[complex, complex]] = []
    for disc in pose.discs.values():
        _radius(sheet, pose, disc)
    # Short ones first, so that they stand inside the long ones.
    spans = [abs(pose.points[d.uses[0]] - pose.points[d.uses[1]]) for d in pose.mechanism.dimensions]
    for index, dimension in sorted(enumerate(pose.mechanism.dimensions), key=lambda entry: spans[entry[0]]):
        if not holds(pose.mechanism, dimension, pose.points, pose.size):
            continue
        tag = Tag("dimensions", f"dimension-{index + 1}", Part("dimensions", index))
        places = [sheet.at(pose.points[point]) for point in dimension.uses]
        side = 0j
        if dimension.value is None:
            anchors = (
                places[:1] if dimension.line else [places[0] + (places[1] - places[0]) * t for t in (0.5, 0.3, 0.7)]
            )
            if pose.mechanism.common_link(dimension.uses) in (None, pose.mechanism.frame) or dimension.line:
                sheet.line_over(places, Style("faint", dash=(1.6, 1.2)), tag, 0)
        elif dimension.kind == "angle":
            anchors, side = _angle(sheet, places, arcs, tag)
        else:
            anchors, side = _linear(sheet, pose, dimension, places, taken, tag)
        sheet.label(
            tag.group,
            _value(sheet, pose, dimension),
            anchors,
            tag,
            "faint",
            gap=0.6,
            size=_SIZE,
            side=side,
            rank=3,
        )


def _radius(sheet: Sheet, pose: Pose, disc: Disc) -> None:
    circle, tag = (
        pose.mechanism.circles[disc.name],
        Tag("dimensions", f"radius-{disc.name}", Part("circles", disc.name)),
    )
    centre, way = sheet.at(disc.at), cmath.rect(1, -0.9)
    rim = centre + disc.radius * sheet.scale * way
    sheet.arrow(centre, rim, _LINE, tag, 2.4)
    value = _value(
        sheet, pose, Dimension("length", (), value=circle.radius or disc.radius / pose.mechanism.scope.metres)
    )
    if not pose.mechanism.scope.names(circle.radius or 0):
        value = text("R ", value)
    if circle.teeth is not None:
        value = text(value, "; ", name("z"), f" = {pose.mechanism.scope.si(circle.teeth, NUMBER):.0f}")
    sheet.label(tag.group, value, [(centre + rim) / 2, rim], tag, "faint", gap=0.6, size=_SIZE, rank=3)


def _value(sheet: Sheet, pose: Pose, dimension: Dimension) -> Text:
    m, value = pose.mechanism, dimension.value
    if value is None:
        return sheet.notation.say(dimension.kind)
    if isinstance(value, str) and value.startswith("-") and value[1:].strip() in m.parameters:
        value = value[1:]  # the drawing shows the sense
    if dimension.kind == "angle":
        number = f"{sheet.notation.number(math.degrees(m.scope.si(value, ANGLE)))}°"
    else:
        number = sheet.notation.length(abs(m.scope.si(value, LENGTH)))
    if not isinstance(value, str) or not m.scope.names(value):
        return text(number)
    return text(parameter(value.strip()) if value.strip() in m.parameters else value.replace("*", "·"), f" = {number}")


def _overlap(line: tuple[complex, complex], other: tuple[complex, complex], way: complex) -> bool:
    """Whether two dimension lines would run along each other."""
    own, others = ([(end - line[0]) / way for end in ends] for ends in (line, other))
    (low, high), (start, end) = sorted(z.real for z in own), sorted(z.real for z in others)
    return all(abs(z.imag) < _STAGGER - 1 for z in others) and min(high, end) - max(low, start) > 1


def _linear(
    sheet: Sheet,
    pose: Pose,
    dimension: Dimension,
    places: list[complex],
    taken: list[tuple[complex, complex]],
    tag: Tag,
) -> tuple[list[complex], complex]:
    m, (a, b) = pose.mechanism, places[:2]
    way = {"dx": 1 + 0j, "dy": 1j}.get(dimension.kind, unit(b - a))
    if dimension.kind == "distance":
        along = unit(places[2] - b)
        way, b = 1j * along, min(places[1:], key=lambda place: abs(place - a))
    # Outside the link if it is a plate, and otherwise outside the mechanism.
    link = m.common_link(dimension.uses)
    own = [pose.points[point] for point in m.links[link]] if link and link != m.frame else []
    inside = sheet.at(sum(own) / len(own) if len(own) > 2 else pose.centre)
    out = 1j * way * (1 if (((a + b) / 2 - inside) / way).imag >= -1e-6 else -1)
    fixed = any(m.frame in m.carriers[point] for point in dimension.uses) and link in (None, m.frame)
    offset = _OFFSET + 6 * fixed + 6 * (dimension.kind != "length")
    base = max((a, b), key=lambda place: (place / out).real) + offset * out
    while any(_overlap((foot(a, base, way), foot(b, base, way)), other, way) for other in taken):
        base += _STAGGER * out
    start, end = foot(a, base, way), foot(b, base, way)
    taken.append((start, end))
    for point, tip in ((a, start), (b, end)):
        sheet.line(point + 1.8 * out, tip + 1.5 * out, _LINE, tag)
    if abs(end - start) > 1e-6:
        way = unit(end - start)
        inward = 1 if abs(end - start) > 7 else -1
        sheet.line(start - 4 * way * (inward < 0), end + 4 * way * (inward < 0), _LINE, tag)
        sheet.head(start, -inward * way, "faint", tag, 2.4)
        sheet.head(end, inward * way, "faint", tag, 2.4)
    return [start + (end - start) * share for share in (0.5, 0.35, 0.65)], out


def _angle(sheet: Sheet, places: list[complex], arcs: dict[complex, int], tag: Tag) -> tuple[list[complex], complex]:
    a, b = places[:2]
    way, base = unit(b - a), unit(places[3] - places[2]) if len(places) > 2 else 1 + 0j
    vertex = a
    if len(places) > 2 and abs(ruler.sine(way, base)) > 0.05:
        vertex = ruler.crossing(a, way, places[2], base)
    arcs[vertex] = arcs.get(vertex, 0) + 1
    radius, sweep = 10.0 + 5 * arcs[vertex], cmath.phase(way / base)
    for leg in (way, base):
        sheet.line(vertex + 1.8 * leg, vertex + (radius + 1.5) * leg, _LINE, tag)
    curve = arc(vertex, radius, cmath.phase(base), sweep)
    sheet.path(curve, _LINE, tag)
    if abs(sweep) * radius > 6:
        turn = 1j * cmath.rect(math.copysign(1, sweep), -math.copysign(1.2 / radius, sweep))
        sheet.head(curve[-1], way * turn, "faint", tag, 2.4)
        sheet.head(curve[0], base * turn.conjugate(), "faint", tag, 2.4)
    ways = [base * cmath.rect(1, sweep * share) for share in (0.5, 0.25, 0.75)]
    return [vertex + radius * way for way in ways], ways[0]
