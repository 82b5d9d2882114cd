"""Degrees of freedom by rank, and which links the drivers leave free or cannot move."""

import random
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mechdraw.base.errors import MechanismError, Part, alternatives, links_named, listed
from mechdraw.base.progress import report_progress
from mechdraw.geometry.pose import Pose
from mechdraw.kinematics.system import System
from mechdraw.kinematics.tracks import Tracks
from mechdraw.numerics.algebra import RANK_TOLERANCE, Array, largest, least_norm, null_space

Equations = Callable[[Array], tuple[Array, Array]]
_PROBE = 0.04


@dataclass(frozen=True)
class Mobility:
    degrees: int
    free: tuple[str, ...]  # links that can move while every driver is held
    locked: tuple[str, ...]  # links that cannot move at all
    problem: MechanismError | None  # why the drivers do not determine one motion


def neighbours(equations: Equations, unknowns: int, tries: int) -> list[Array]:
    """Possible poses a little way from the drawn one, where rank shows what a finite motion can do."""
    space = null_space(equations(np.zeros(unknowns))[1])
    chance, found = random.Random(0), []
    for _ in range(tries if len(space) else 0):
        q = np.array([chance.gauss(0, 1) for _ in space]) @ space
        q = corrected(equations, q * _PROBE / largest(q))
        if largest(equations(q)[0]) < 1e-7 and _PROBE / 20 < largest(q) < _PROBE * 5:
            found.append(q)
    return found


def corrected(equations: Equations, q: Array, tolerance: float = RANK_TOLERANCE) -> Array:
    """The possible pose that is nearest to `q`, and as far from the drawn one."""
    radius = np.linalg.norm(q)
    for _ in range(40):
        report_progress()
        values, jacobian = equations(q)
        # Held on a sphere, or it would slide back into the drawn pose past every true branch.
        away = q / np.linalg.norm(q)
        step = least_norm(np.vstack([jacobian, away]), np.append(values, away @ q - radius), tolerance)
        q = q - step * min(1, _PROBE / 2 / (largest(step) or 1))
        if largest(step) < 1e-12:
            break
    return q


def plain_mobility(drawn: Pose, tracks: Tracks) -> Mobility | None:
    """Of a linkage whose Assur groups have given its motion; None if a link may be locked. It needs no rank."""
    speed = largest(drawn.drive_rates[0])
    for track in list(tracks.links.values())[1:]:
        slow = abs(track.omega[0]) + abs(track.path.velocity[0]) / drawn.size <= 1e-6 * speed
        if slow and abs(track.alpha[0]) + abs(track.path.acceleration[0]) / drawn.size <= 1e-4 * speed**2:
            return None
    return Mobility(len(drawn.drives), (), (), None)


def mobility(system: System) -> Mobility:
    rows, unknowns = system.shape
    drawn = np.zeros(unknowns)
    jacobian = system.evaluate(drawn)[1]
    motions, undriven = null_space(jacobian[: system.constraints]), null_space(jacobian)
    if len(undriven) != unknowns - rows:
        # Rows depend on each other: truly redundant, or only here (a dead centre, a taut chain).
        nearby = [system.evaluate(q)[1] for q in neighbours(system.joints, unknowns, 6)]
        spaces = [(null_space(j[: system.constraints]), null_space(j)) for j in nearby]
        nothing = np.zeros((0, unknowns))
        motions, undriven = min(spaces, key=lambda s: (len(s[0]), len(s[1])), default=(nothing, nothing))
    links = list(system.index)[1:]
    free, movable = _moved(links, undriven), _moved(links, motions)
    locked = [link for link in links if link not in movable]
    if locked and len(motions):
        # A rocker at the end of its swing is at rest, not locked.
        for q in neighbours(system.joints, unknowns, 1):
            locked = [link for link in locked if link not in _moved(links, q[None])]
    problem = _problem(system, len(motions), len(undriven), free, locked)
    return Mobility(len(motions), tuple(free), tuple(locked), problem)


def _moved(links: list[str], motions: Array) -> list[str]:
    return [link for i, link in enumerate(links) if largest(motions[:, 3 * i : 3 * i + 3]) > 1e-6]


def _problem(system: System, degrees: int, undriven: int, free: list[str], locked: list[str]) -> MechanismError | None:
    m, drivers = system.drawn.mechanism, len(system.drawn.drives)
    count = f"{degrees} degree{'s' * (degrees != 1)} of freedom and {drivers or 'no'} driver{'s' * (drivers > 1)}"
    if loose := [link for link in free if not _is_attached(system, link)]:
        verb = "are" if len(loose) > 1 else "is"
        message = f"{links_named(loose)} {verb} free, with no joint that leads to the frame; join or delete"
        return MechanismError(f"{message} {'them' if len(loose) > 1 else 'it'}", [Part("links", k) for k in loose])
    if undriven:
        verb = "are" if len(free) > 1 else "is"
        message = f"the mechanism has {count}: {links_named(free)} {verb} free to move; add a driver or a joint"
        for cord in (cord for cord in m.cords if cord.closed):
            fixed = [k for k in cord.path if k in m.circles and m.circles[k].link == m.frame and k not in cord.grips]
            message += f', or put {listed(fixed)} under the belt\'s "grips": it slides over a fixed circle' * bool(
                fixed
            )
        return MechanismError(message, [Part("links", link) for link in free])
    if drivers == degrees:
        return None
    parts = [Part("drivers", index) for index in range(drivers)]
    if any(set(driver.links) <= {*locked, m.frame} for driver in m.drivers):
        verb = "are" if len(locked) > 1 else "is"
        message = f"the mechanism has {count}: {links_named(locked)} {verb} locked; remove a link or a joint"
        gripped = [s.disc.name for cord in system.drawn.cords for s in cord.stations[1:-1] if s.grips]
        message += f", or let the cord slip on {alternatives(gripped)}, as a brake's band does" * bool(gripped)
        return MechanismError(message, [*(Part("links", link) for link in locked), *parts])
    return MechanismError(f"the mechanism has {count}, which lock it; remove a driver", parts)


def _is_attached(system: System, link: str) -> bool:
    drawn, reached, count = system.drawn, {link}, 0
    joined: list[tuple[str, ...]] = [joint.links for joint in (*drawn.joints, *drawn.contacts)]
    joined += [tuple(station.disc.link for station in cord.stations) for cord in drawn.cords]
    while len(reached) > count:
        count = len(reached)
        reached.update(*(links for links in joined if not reached.isdisjoint(links)))
    return system.drawn.mechanism.frame in reached
