"""A block that rests on its guide may tip over one end of its base before it slides."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from mechdraw.kinematics.algebra import null_space
from mechdraw.kinematics.joints import Gap
from mechdraw.kinematics.motion import Motion
from mechdraw.kinematics.pose import Pose
from mechdraw.kinematics.system import System
from mechdraw.model.errors import MechanismError, Part, counted
from mechdraw.model.loads import Load
from mechdraw.model.mechanism import Mechanism
from mechdraw.model.units import LENGTH
from mechdraw.statics.actions import Actions, Tipping, sliding_friction
from mechdraw.statics.equations import Equations
from mechdraw.statics.equilibrium import Balance, balance, sizes_text


def unexamined(m: Mechanism) -> list[str]:
    """A note on the resting blocks whose base has no length."""
    blocks = [joint.links[0] for joint in m.joints if joint.rests and not m.scope.si(joint.length or 0, LENGTH)]
    if not blocks:
        return []
    return [f'tipping of {counted("link", blocks)} was not looked at; give the slider\'s "length" to have it checked']


def tipping_balance(sliding: Actions, loads: Mapping[str, Load]) -> Balance | None:
    """The equilibrium in which a block is about to tip, as the unknown load grows towards making it slide."""
    m = sliding.mechanism
    unknowns = [name for name, size in sliding.sizes.items() if size.unknown is not None]
    if len(unknowns) != 1:
        return None
    (unknown,) = unknowns
    for index, joint in enumerate(m.joints):
        for end in (1, -1) if joint.rests and m.scope.si(joint.length or 0, LENGTH) else ():
            tipping = Tipping(index, end)
            motion = _tipping_motion(sliding.pose, tipping)
            if motion is None:
                continue
            actions = Actions(sliding.pose, sliding.motion, motion, 1, loads, sliding.friction, tipping)
            if actions.sizes[unknown].rate * sliding.sizes[unknown].rate <= 0:
                continue  # it would tip as the load shrinks
            solved = _gripping_balance(actions, index)
            if solved is not None:
                block, guide = joint.links
                tips_at = sizes_text(m, {unknown: solved.sizes[unknown]})
                note = f"link {block} tips at {tips_at}, before it slips{_slipping(sliding, unknown, index)}"
                omega = (motion.omega(block) - motion.omega(guide)).item()
                return replace(solved, notes=[note, *solved.notes], losses={}, caveat=note, tips=(block, omega))
    return None


def _slipping(sliding: Actions, unknown: str, index: int) -> str:
    """Where the block would slip, if it could not tip."""
    x = Equations(sliding).solve()
    base = next(action for action in sliding.actions if action.part == Part("joints", index))
    column = sliding.sizes[unknown].unknown
    if x is None or column is None or x[list(base.one_way)].sum() <= 0:
        return ""
    return f" at {sizes_text(sliding.mechanism, {unknown: x[column]})}"


def _tipping_motion(pose: Pose, tipping: Tipping) -> Motion | None:
    """With a hinge at the block's edge in place of its guide, and its other end rising. None unless there is one."""
    m, slide = pose.mechanism, pose.slides[tipping.joint]
    run = tipping.end * slide.axis * m.scope.si(m.joints[tipping.joint].length or 0, LENGTH) / 2
    hinged = replace(pose, joints=tuple(joint for joint in pose.joints if joint is not slide), drives=())
    system = System(hinged, [Gap(slide.links, slide.at + run, way) for way in (1, 1j)])
    still = np.zeros(system.shape[1])
    motions = null_space(system.joints(still)[1])
    if len(motions) != 1:
        return None
    spins = system.split(motions[0])[1]
    omega = spins[system.index[slide.links[0]]] - spins[system.index[slide.links[1]]]
    up = 1j * slide.axis if (1j * slide.axis).imag >= 0 else -1j * slide.axis
    rise = (-1j * omega * run / up).real
    if abs(rise) < 1e-9 * abs(run):
        return None
    return Motion(hinged, system.tracks(np.array([[still], [np.sign(rise) * motions[0]], [still]])), np.zeros(1))


def _gripping_balance(actions: Actions, index: int) -> Balance | None:
    """None where the edge would slip, or something else would part."""
    try:
        solved = balance(actions)
    except MechanismError:
        return None
    edge = next(own for own in solved.actions if own.action.part == Part("joints", index))
    force, friction = edge.force / edge.action.way, sliding_friction(actions.mechanism, index) * actions.friction
    return solved if edge.has_force and abs(force.imag) <= (friction + 1e-9) * force.real else None
