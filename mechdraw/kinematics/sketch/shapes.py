"""What the file does not ask for, but a user expects to stay as drawn. It gives way to any dimension."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from mechdraw.kinematics.sketch.conditions import (
    Condition,
    Measure,
    across,
    along_x,
    along_y,
    angle,
    log_length,
    misses,
    offset,
)
from mechdraw.model.mechanism import Mechanism
from mechdraw.numerics.algebra import largest

_Size = tuple[Measure, tuple[int, ...]]


def _as_drawn(sizes: Iterable[_Size], points: Sequence[complex]) -> list[Condition]:
    return [Condition(measure, uses, measure(*(points[i] for i in uses))[0], None) for measure, uses in sizes]


def shapes_of_blocks(m: Mechanism, rows: Sequence[Condition], points: Sequence[complex]) -> list[Condition]:
    """Each plate that lies on a face keeps its shape, unless its own dimensions ask for another."""
    index = {name: i for i, name in enumerate(m.points)}
    sizes: list[_Size] = []
    for link in dict.fromkeys(link for joint in m.joints if len(joint.on_axis) == 2 for link in joint.links):
        own = list({points[index[name]]: index[name] for name in m.links[link]}.values())
        is_typed = any(m.scope.names(coordinate) for name in m.links[link] for coordinate in m.points[name])
        if link == m.frame or is_typed or len(own) < 2:
            continue
        inner = [row for row in rows if set(row.points) <= set(own) and _is_of_shape(row)]
        if inner and largest(misses(inner, np.array(points, complex).view(float))[0]) > 1e-9:
            continue
        first, second, *others = own
        sizes += [(log_length, (first, other)) for other in own[1:]]
        sizes += [(angle, (first, other, first, second)) for other in others]
    return _as_drawn(sizes, points)


def _is_of_shape(row: Condition) -> bool:
    """Whether no turn of the whole link could meet it."""
    return row.measure in (log_length, offset) or len(row.points) == 4


def has_resized_gears(m: Mechanism, before: Mechanism) -> bool:
    return any(m.teeth(name) and name in before.circles and m.radius(name) != before.radius(name) for name in m.circles)


def layouts_of_gears(m: Mechanism, points: Sequence[complex]) -> Iterator[list[Condition]]:
    """For gears of new sizes, from the most that can be kept to the least.

    Centres part along their lines, a rack follows its gear without tilting, and a wheel takes its other points along.
    """
    index = {name: i for i, name in enumerate(m.points)}
    meshes = [contact for contact in m.contacts if contact.subject in m.circles and m.teeth(contact.subject)]
    centres = {circle.centre for circle in m.circles.values()}
    lines: list[_Size] = [(angle, (index[own.centre(m)], index[m.circles[own.on].centre])) for own in meshes if own.on]
    racks: list[_Size] = [(angle, (index[own.edge[0]], index[own.edge[1]])) for own in meshes if own.edge]

    leaders = {circle.link: circle.centre for name, circle in m.circles.items() if m.teeth(name)}
    leaders |= {own.touched_link(m): own.edge[0] for own in meshes if own.edge}
    carried: list[_Size] = [
        (measure, (index[leader], index[point]))
        for link, leader in leaders.items()
        for point in m.links[link]
        if m.frame not in m.carriers[point] and point != leader and point not in centres
        for measure in (along_x, along_y)
    ]
    for own in meshes:
        if own.edge and own.touched_link(m) != m.frame:
            start, end = (index[point] for point in own.edge)
            normal = 1j * (points[end] - points[start]) / abs(points[end] - points[start])
            carried.append((partial(across, normal), (index[own.centre(m)], start)))
    for sizes in (lines + racks + carried, racks + carried, lines + racks, racks):
        if sizes:
            yield _as_drawn(sizes, points)
