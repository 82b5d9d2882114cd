"""Other poses of the same mechanism: assembled another way, or kept as the drawn one."""

import math
from dataclasses import replace

import numpy as np

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.progress import with_progress
from mechdraw.base.quantities import Quantity, typed
from mechdraw.geometry.pose import Pose
from mechdraw.kinematics.sketch.conditions import holds, measured
from mechdraw.kinematics.sketch.dimensions import with_points
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits.parameters import quantities
from mechdraw.model.elements.dimensions import Dimension
from mechdraw.model.mechanism import Mechanism


def pose_holders(pose: Pose) -> list[Part]:
    """What the file says of its drawn pose that is untrue of this one."""
    m = pose.mechanism
    parts = [Part("dimensions", i) for i, d in enumerate(m.dimensions) if not holds(m, d, pose.points, pose.size)]
    for name, coordinates in m.points.items():
        moved = pose.points[name] - m.sketch[name]
        if any(
            m.scope.names(c) and abs(by) > 1e-9 * pose.size
            for c, by in zip(coordinates, (moved.real, moved.imag), strict=True)
        ):
            parts.append(Part("points", name))
    for index, joint in enumerate(m.joints):
        if m.scope.names(joint.angle or 0) and abs(pose.turns[joint.links[1]]) > 1e-9:
            parts.append(Part("joints", index))
    return parts


def kept(pose: Pose) -> Mechanism:
    """The mechanism with this as its drawn pose. Dimensions that fixed the old one are measured anew."""
    m = pose.mechanism
    parameters, dimensions = dict(m.parameters), []
    for dimension in m.dimensions:
        if not holds(m, dimension, pose.points, pose.size):
            if dimension.value is None:
                continue
            name = dimension.value.strip() if isinstance(dimension.value, str) else ""
            uses = [q for q, _ in quantities(m)] + list(m.parameters.values())
            if name in parameters and sum(name in m.scope.names(use) for use in uses) == 1:
                parameters[name] = _remeasured(pose, dimension, with_unit=True)
            else:
                dimension = replace(dimension, value=_remeasured(pose, dimension, with_unit=False))
        dimensions.append(dimension)
    moved = with_points(m, pose.points).mapped(lambda _, element: element.turned(m, pose.turns))
    return replace(moved, parameters=parameters, dimensions=tuple(dimensions))


def _remeasured(pose: Pose, dimension: Dimension, with_unit: bool) -> Quantity:
    m, value = pose.mechanism, measured(dimension, [pose.points[point] for point in dimension.uses])
    number, unit = (math.degrees(value), "°") if dimension.kind == "angle" else (value / m.scope.metres, f" {m.units}")
    return typed(f"{number:.12g}{unit * with_unit}")


def assemblies(solver: Solver) -> list[Pose]:
    """Every way found of putting the links together with the drivers where they are, the drawn one first.

    They are found by Newton's method from many seeded starts, and come in a fixed circular order.
    """
    if problem := solver.mobility.problem:
        raise MechanismError(f"assemblies are told apart at the driver's position, but {problem}", problem.parts)
    system = solver.system
    unknowns = system.shape[1]
    q = np.random.default_rng(0).uniform(-1, 1, (max(20, min(400, 400_000 // max(unknowns, 1) ** 2)), unknowns))
    q[:, 2::3] *= math.pi
    for _ in with_progress(range(50), 50):
        values, jacobian = system.evaluate(q)
        transposed = jacobian.swapaxes(1, 2)
        damping = (1e-12 + 1e-2 * (values**2).sum(axis=1))[:, None, None] * np.eye(unknowns)
        q -= np.linalg.solve(transposed @ jacobian + damping, transposed @ values[..., None])[..., 0]
    closed = q[np.abs(system.evaluate(q)[0]).max(axis=1, initial=0) < 1e-11]
    found = [solver.drawn]
    for pose in (
        pose for pose in map(system.pose, closed) if (clearance := pose.clearance()) is None or clearance.room >= 0
    ):
        # A lone block that is merely turned end for end looks the same, and counts as the same.
        if all(_distance(pose, other) > 1e-5 for other in found):
            found.append(pose)
    metres = solver.mechanism.scope.metres
    found.sort(key=lambda pose: [round(x / metres, 5) for at in pose.points.values() for x in (at.real, at.imag)])
    first = found.index(solver.drawn)
    return found[first:] + found[:first]


def _distance(a: Pose, b: Pose) -> float:
    return max((abs(a.points[name] - b.points[name]) for name in a.points), default=0) / a.size
