"""Other poses of the same mechanism: dragged by a point, assembled another way, or kept as the drawn one."""

import cmath
import math
from dataclasses import replace

import numpy as np

from mechdraw.kinematics.algebra import Array, largest, least_norm, null_space
from mechdraw.kinematics.conditions import holds, measured
from mechdraw.kinematics.dimensions import with_points
from mechdraw.kinematics.pose import Handle, Pose
from mechdraw.kinematics.solver import Solver
from mechdraw.kinematics.system import System
from mechdraw.model.errors import MechanismError, Part
from mechdraw.model.mechanism import Dimension, Mechanism
from mechdraw.model.parameters import quantities
from mechdraw.model.quantities import Quantity, typed
from mechdraw.model.units import ANGLE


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
    joints = list(m.joints)
    for index, joint in enumerate(joints):
        if joint.angle is not None and abs(turn := pose.turns[joint.links[1]]) > 1e-12:
            joints[index] = replace(
                joint, angle=math.degrees(math.remainder(m.scope.si(joint.angle, ANGLE) + turn, math.tau))
            )
    loads = dict(m.loads)
    for name, load in loads.items():
        if load.follows and load.angle is not None and (turn := pose.turns[load.link or m.loaded_link(load.at or "")]):
            loads[name] = replace(load, angle=math.degrees(m.scope.si(load.angle, ANGLE) + turn))
    moved = replace(with_points(m, pose.points), loads=loads)
    return replace(moved, parameters=parameters, dimensions=tuple(dimensions), joints=tuple(joints))


def _remeasured(pose: Pose, dimension: Dimension, with_unit: bool) -> Quantity:
    m, value = pose.mechanism, measured(dimension, [pose.points[point] for point in dimension.uses])
    number, unit = (math.degrees(value), "°") if dimension.kind == "angle" else (value / m.scope.metres, f" {m.units}")
    return typed(f"{number:.12g}{unit * with_unit}")


def move_towards(solver: Solver, move: float, point: Handle, target: complex) -> float:
    """The driver's move that brings a point nearest to a target, downhill from the present one."""
    window = 0.5 * solver.drawn.drive_units[0]
    for _ in range(12):
        moves = np.array([solver.clamp(move + window * step) for step in np.linspace(-1, 1, 17).tolist()])
        distance = np.abs(solver.places(point, moves) - target)
        here = 8
        while True:
            best = min((here, max(here - 1, 0), min(here + 1, 16)), key=lambda i: distance[i])
            if best == here:
                break
            here = best
        move = float(moves[here])
        if 0 < here < 16:
            window /= 8
            if window < 2e-3 * solver.drawn.drive_units[0]:
                break
    return move


def pulled(system: System, q: Array, point: Handle, target: complex) -> Array:
    """The state after a point is pulled towards a target, with every joint held and the drivers let go."""
    link, arm = system.arm(point)
    reach = 0.1
    for _ in range(60 if link else 0):
        gap = (target - complex(system.place(q, point))) / system.drawn.size
        freedom = null_space(system.joints(q)[1])
        if not len(freedom) or abs(gap) < 1e-9 or reach < 1e-6:
            break
        x, y, turn = freedom[:, 3 * link - 3 : 3 * link].T
        effect = x + 1j * y + 1j * turn * arm * cmath.rect(1, q[3 * link - 1])
        step = least_norm(np.stack([effect.real, effect.imag]), np.array([gap.real, gap.imag]), 1e-3) @ freedom
        if largest(step) < 1e-9:
            break
        length = min(reach, largest(step))
        ahead = q + step * length / largest(step)
        for _ in range(8):
            values, jacobian = system.joints(ahead)
            if closed := largest(values) < 1e-13:
                break
            ahead = ahead - least_norm(jacobian, values)
        if closed and abs(target - complex(system.place(ahead, point))) < abs(gap) * system.drawn.size:
            q = ahead
        else:
            reach = length / 3
    return q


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
    for _ in range(50):
        values, jacobian = system.evaluate(q)
        transposed = jacobian.swapaxes(1, 2)
        damping = (1e-12 + 1e-2 * (values**2).sum(axis=1))[:, None, None] * np.eye(unknowns)
        q -= np.linalg.solve(transposed @ jacobian + damping, transposed @ values[..., None])[..., 0]
    closed = q[np.abs(system.evaluate(q)[0]).max(axis=1, initial=0) < 1e-11]
    found = [solver.drawn]
    for pose in (pose for pose in map(system.pose, closed) if (margin := pose.margin()) is None or margin.room >= 0):
        # A lone block that is merely turned end for end looks the same, and counts as the same.
        if all(_distance(pose, other) > 1e-5 for other in found):
            found.append(pose)
    metres = solver.mechanism.scope.metres
    found.sort(key=lambda pose: [round(x / metres, 5) for at in pose.points.values() for x in (at.real, at.imag)])
    first = found.index(solver.drawn)
    return found[first:] + found[:first]


def _distance(a: Pose, b: Pose) -> float:
    return max((abs(a.points[name] - b.points[name]) for name in a.points), default=0) / a.size
