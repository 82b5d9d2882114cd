"""Turns a rough sketch into the exact pose that its dimensions describe."""

import math
import statistics
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from mechdraw.base.errors import MechanismError, Part, listed
from mechdraw.base.quantities import Quantity, shown
from mechdraw.base.units import LENGTH, figures
from mechdraw.geometry.placing import pose_at
from mechdraw.geometry.pose import Pose, extent
from mechdraw.kinematics.sketch.conditions import Condition, conditions, held, measured, misses, offset
from mechdraw.kinematics.sketch.homotopy import Outcome, meet, nearest
from mechdraw.model.edits.parameters import with_parameters
from mechdraw.model.elements.dimensions import DIMENSIONS
from mechdraw.model.mechanism import Mechanism, place_name
from mechdraw.model.names import joined
from mechdraw.numerics.algebra import Array, largest, least_norm, null_space

_SMALLEST = 1e-12  # metres


class _Sketch:
    """The points as one vector of coordinates, in units of the sketch's size."""

    def __init__(self, m: Mechanism, points: Mapping[str, complex]) -> None:
        self.mechanism, self.points = m, points
        self.centre, self.size = extent(points.values())
        self.size = max([self.size, *(2 * m.radius(name) for name in m.circles)])
        self.slack = 1e-14 * abs(self.centre) / self.size
        self.scaled = [(point - self.centre) / self.size for point in points.values()]
        self.x = np.array(self.scaled, complex).view(float)
        self.frame = [list(points).index(name) for name in _fixed_points(m)]
        _check_directions(m, points, self.size)
        self.rows = conditions(m, self.scaled, self.centre, self.size)

    def holding(self, indices: Iterable[int], x: Array) -> list[Condition]:
        return [row for index in indices for row in held(x.view(complex).tolist(), index)]

    def places(self, x: Array) -> dict[str, complex]:
        # What has not moved keeps its exact written value.
        moves = np.where(np.abs(x - self.x) < 1e-14, 0, x - self.x).view(complex).tolist()
        return {name: at + move * self.size for (name, at), move in zip(self.points.items(), moves, strict=True)}

    def solve(self) -> Outcome:
        """Fixed pivots move only for their own dimensions, unless nothing else will do."""
        given = {row[:2] for row in self.rows}
        anchor, x = [row for row in self.holding(self.frame[:1], self.x) if row[:2] not in given], self.x
        own = [row for row in self.rows if set(row.points) <= set(self.frame)]
        rows, outcome = anchor + own, meet(anchor + own, x, slack=self.slack)
        if outcome.conflict is None:
            rows = self.holding(self.frame, outcome.x) + [row for row in self.rows if row not in own]
            outcome = meet(rows, x, thorough=len(self.frame) < 2, slack=self.slack)
            if outcome.conflict is not None and len(self.frame) > 1:
                rows = anchor + self.rows
                outcome = meet(rows, x, slack=self.slack)
        return outcome if outcome.conflict is not None else Outcome(nearest(rows, outcome.x, x), None)


def _fixed_points(m: Mechanism) -> list[str]:
    """Those of the frame, and of each bracket that is pinned to two of them."""
    fixed = dict.fromkeys(m.links[m.frame])
    waiting = list(m.links)[1:]
    while bracket := next((k for k in waiting if len({m.sketch[p] for p in m.links[k] if p in fixed}) > 1), None):
        waiting.remove(bracket)
        fixed |= dict.fromkeys(m.links[bracket])
    return list(fixed)


def assemble(mechanism: Mechanism, rescale: bool = True, before: Mechanism | None = None) -> Pose:
    """The drawn pose. `rescale` is for a sketch as first written, which may not be to scale at all.

    Coordinates that new parameters have changed are carried there from `before`, and the rest come along.
    """
    m = mechanism
    _check_size(m)
    points = _to_scale(m) if rescale and m.dimensions else m.sketch
    if m.dimensions or m.contacts or any(joint.along for joint in m.joints):
        if before is not None and before.points == m.points and before.units == m.units and not rescale:
            points = before.sketch
        sketch = _Sketch(m, points)
        if rescale and not m.dimensions:
            _check_guides(sketch)
        try:
            outcome = sketch.solve()
        except (ZeroDivisionError, ValueError, np.linalg.LinAlgError):
            outcome = Outcome(sketch.x, tuple(sketch.rows))  # the dimensions push two points together
        if outcome.conflict is not None:
            raise _refusal(sketch, outcome.conflict)
        points = sketch.places(outcome.x)
    return pose_at(m, points)


def settled(mechanism: Mechanism, rescale: bool = True, before: Mechanism | None = None) -> Mechanism:
    """The mechanism with its points written where the dimensions put them."""
    return with_points(mechanism, assemble(mechanism, rescale, before).points)


def changed(mechanism: Mechanism, values: Mapping[str, Quantity]) -> Mechanism:
    """The mechanism with new parameters, reached from the assembly that the old ones gave."""
    if not values:
        return mechanism
    direct = with_parameters(mechanism, values)
    try:
        start = settled(mechanism)
    except MechanismError:
        return direct
    return settled(with_parameters(start, values), rescale=False, before=start)


def with_points(m: Mechanism, places: Mapping[str, complex]) -> Mechanism:
    """Writes places, given in metres, into the mechanism. Coordinates that are right stay as typed."""
    size = extent(places.values())[1]
    digits = 14 - math.ceil(math.log10(size / m.scope.metres))

    def written(old: Quantity, drawn: float, new: float) -> Quantity:
        if abs(new - drawn) < 1e-13 * size:
            return old
        value, short = (round(new / m.scope.metres, n) for n in (digits, digits - 2))
        value = short if abs(short - value) < 3 * 10.0**-digits else value
        return int(value) if value.is_integer() else value

    points = {}
    for name, (x, y) in m.points.items():
        drawn, new = m.sketch[name], places[name]
        points[name] = written(x, drawn.real, new.real), written(y, drawn.imag, new.imag)
    return replace(m, points=points)


def reshaped(m: Mechanism, point: str, target: complex) -> Mechanism:
    """The mechanism with a point drawn as near to `target` as its dimensions let it come."""
    sketch = _Sketch(m, assemble(m).points)
    index, x = list(m.points).index(point), sketch.x
    goal = (target - sketch.centre) / sketch.size
    rows = sketch.rows + sketch.holding(() if index in sketch.frame else sketch.frame, x)
    # The other points give way only as far as they must, fixed pivots last of all.
    ease = np.ones(len(x))
    ease.reshape(-1, 2)[sketch.frame], ease[2 * index : 2 * index + 2] = 1e-2, 1e-4
    reach = 0.1 if sketch.rows else math.inf
    for _ in range(60):
        pull = np.zeros(len(x) // 2, complex)
        pull[index] = goal - x.view(complex)[index]
        jacobian = misses(rows, x)[1]
        step = pull.view(float) - ease * least_norm(jacobian * ease, jacobian @ pull.view(float), 1e-10)
        if largest(step) < 1e-12 or reach < 1e-9:
            break
        length = min(reach, largest(step))
        try:
            outcome = meet(rows, x + step * length / largest(step), thorough=False, slack=sketch.slack)
        except (ZeroDivisionError, ValueError):
            break
        if outcome.conflict is None and abs(goal - outcome.x.view(complex)[index]) < abs(pull[index]):
            x = outcome.x
        else:
            reach = length / 3
    return with_points(m, sketch.places(x))


def loose_points(pose: Pose) -> list[str]:
    """The points that the dimensions do not fix, once the frame's first point is taken as given."""
    sketch = _Sketch(pose.mechanism, pose.points)
    freedom = null_space(misses(sketch.holding(sketch.frame[:1], sketch.x) + sketch.rows, sketch.x)[1])
    return [name for i, name in enumerate(pose.points) if largest(freedom[:, 2 * i : 2 * i + 2]) > 1e-6]


def _to_scale(m: Mechanism) -> Mapping[str, complex]:
    points = m.sketch
    if m.circles or any(m.scope.names(coordinate) for at in m.points.values() for coordinate in at):
        return points
    _check_directions(m, points, extent(points.values())[1])
    ratios = []
    for dimension in m.dimensions:
        if DIMENSIONS[dimension.kind] is LENGTH:
            drawn = measured(dimension, [points[name] for name in dimension.uses])
            wanted = m.scope.si(dimension.value or 0, LENGTH)
            if drawn * wanted > 0 and (dimension.kind == "length" or abs(drawn) > 0.1 * extent(points.values())[1]):
                ratios.append(wanted / drawn)
    if not ratios or any(abs(ratio - 1) < 1e-6 for ratio in ratios):
        return points
    factor = statistics.median(ratios)
    if len(ratios) > 1 and 2 / 3 < factor < 3 / 2:
        return points
    anchor = points[next(iter(m.links[m.frame] or points))]
    return {name: anchor + (at - anchor) * factor for name, at in points.items()}


def _check_size(m: Mechanism) -> None:
    sizes = {"the drawing": extent(m.sketch.values())[1]} | {f"circle {name}": m.radius(name) for name in m.circles}
    sizes |= {str(d): m.scope.si(d.value or 0, LENGTH) for d in m.dimensions if d.kind == "length"}
    for what, size in sizes.items():
        if not _SMALLEST <= size <= 1 / _SMALLEST:
            raise MechanismError(f"{what} measures {size:.3g} m, and sizes must lie between 1e-12 m and 1e+12 m")


def _check_directions(m: Mechanism, points: Mapping[str, complex], size: float) -> None:
    lines = [(Part("joints", i), joint.along) for i, joint in enumerate(m.joints)]
    for i, contact in enumerate(m.contacts):
        centres = (contact.centre(m), m.circles[contact.on].centre) if contact.on else None
        lines.append((Part("contacts", i), contact.edge or centres))
    for i, dimension in enumerate(m.dimensions):
        lines.append((Part("dimensions", i), dimension.line))
        if len(dimension.points) == 2 and dimension.kind not in ("dx", "dy"):
            lines.append((Part("dimensions", i), (dimension.points[0], dimension.points[1])))
    for part, line in lines:
        if line and abs(points[line[0]] - points[line[1]]) < 1e-9 * size:
            message = f"{_named(m, part)}: points {line[0]} and {line[1]} coincide; draw them apart"
            raise MechanismError(message, [part])


def _check_guides(sketch: _Sketch) -> None:
    """With no dimensions the points are exact, so a block off its guide or a wheel off its rail is a mistake."""
    m = sketch.mechanism
    for row in (row for row in sketch.rows if row.part and row.part.table == "contacts"):
        value = row.measure(*(sketch.scaled[index] for index in row.points))[0]
        away = abs(value - row.target if row.measure is offset else math.exp(value) - math.exp(row.target))
        contact = m.contacts[int(row.part.key)] if row.part else None
        radii = [m.radius(name) for name in (contact.subject, contact.on or "") if name in m.circles] if contact else []
        reach = min(sum(radii) * (3 - len(radii)) / sketch.size, 1) or 1
        if away > 0.02 * reach and row.part:
            gap = f"{figures(away * sketch.size / m.scope.metres, 4)} {m.units}"
            message = f"{place_name(row.part)}: {_named(m, row.part)} is {gap} out of true; move it, or add dimensions"
            raise MechanismError(message, [row.part])
    for index, joint in enumerate(m.joints):
        if joint.along:
            away = abs(offset(*(sketch.points[name] for name in (joint.at, *joint.along)))[0])
            if away > 0.02 * sketch.size:
                raise MechanismError(
                    f"joint {index + 1}: {joint.at} is {figures(away / m.scope.metres, 4)} {m.units} off its guide "
                    f'{joined(joint.along)}; put it on that line, or give the axis by "angle"',
                    [Part("joints", index)],
                )


def _named(m: Mechanism, part: Part) -> str:
    if isinstance(part.key, str):
        return f"the coordinates of {part.key}"
    if part.table == "contacts":
        return m.contacts[part.key].described()
    if part.table == "joints":
        joint = m.joints[part.key]
        return f"{joint.at} on the guide {joined(joint.along or ())}"
    dimension = m.dimensions[part.key]
    value = m.parameters.get(dimension.value.strip()) if isinstance(dimension.value, str) else None
    return f"{dimension}{'' if value is None else f' = {shown(value)}'}"


def _refusal(sketch: _Sketch, conflict: Iterable[Condition]) -> MechanismError:
    parts = list(dict.fromkeys(row.part for row in conflict if row.part))
    parts = parts or list(dict.fromkeys(row.part for row in sketch.rows if row.part))
    names = listed(_named(sketch.mechanism, part) for part in parts)
    return MechanismError(f"these dimensions cannot all hold in the drawn assembly: {names}", parts)
