"""Centrodes, the inflection circle and centres of path curvature, from the analytic motion."""

from typing import NamedTuple

import numpy as np

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.translation import tr
from mechdraw.geometry.pose import Pose
from mechdraw.kinematics.motion import Motion, reference
from mechdraw.numerics.algebra import Array, Flags, Vectors

_FAR = 6.0  # sizes of the mechanism, beyond which a centrode is taken to have left for infinity


class Centrodes(NamedTuple):
    """Each in pieces, for a centrode may run off to infinity and come back from the other side."""

    fixed: list[list[complex]]
    moving: list[list[complex]]  # carried by the link, where the link is now


def _turning(motion: Motion, link: str, size: float) -> Flags:
    """In which poses the link's turning is more than rounding noise."""
    speed = np.abs(reference(motion, link, 1)) / size
    return np.asarray(np.abs(motion.omega(link)) > 1e-9 * np.maximum(speed, speed.max() * 1e-3))


def centrodes(cycle: Motion, now: Pose, link: str, closed: bool) -> Centrodes:
    """The path of a link's pole on the frame, and on the link itself. The second rolls on the first."""
    turning = _turning(cycle, link, now.size)
    if not turning.any():
        message = tr("link {link} never turns, so its centrodes are at infinity", link=link)
        raise MechanismError(message, [Part("links", link)])
    omega = np.where(turning, cycle.omega(link), 1)
    arm = 1j * reference(cycle, link, 1) / omega
    fixed = reference(cycle, link, 0) + arm
    own = [now.points[point] for point in now.mechanism.links[link]]
    moving = sum(own) / max(len(own), 1) + arm * np.exp(1j * (now.turns[link] - cycle.rotation(link)))
    near = turning & (np.abs(arm) < _FAR * now.size)
    return Centrodes(*(_pieces(curve, near, np.sign(omega), closed) for curve in (fixed, moving)))


def _pieces(curve: Vectors, near: Flags, sense: Array, closed: bool) -> list[list[complex]]:
    pieces: list[list[complex]] = [[]]
    order = list(range(len(curve)))
    if closed:
        order.append(0)
    for n in order:
        if not near[n] or (sense[n] != sense[n - 1] and pieces[-1]):
            pieces.append([])
        if near[n]:
            pieces[-1].append(complex(curve[n]))
    return [piece for piece in pieces if len(piece) > 1]


def inflection_diameter(instant: Motion, link: str, size: float) -> tuple[complex, complex]:
    """The pole and the inflection pole. The circle on them holds the link's points whose paths are straight."""
    if not _turning(instant, link, size)[0]:
        message = tr(
            "link {link} does not turn in this pose, so it has no inflection circle; move the driver a little",
            link=link,
        )
        raise MechanismError(message, [Part("links", link)])
    place, velocity, acceleration = (complex(reference(instant, link, order)[0]) for order in range(3))
    omega, alpha = instant.omega(link).item(), instant.alpha(link).item()
    arm = 1j * velocity / omega
    return place + arm, place + arm + (acceleration + (1j * alpha - omega**2) * arm) / omega**2


def centre_of_curvature(instant: Motion, point: str, size: float) -> complex | None:
    """Of a moving point's path; None where the path is straight."""
    place, velocity, acceleration = (
        complex(*of(point)[0]) for of in (instant.position, instant.velocity, instant.acceleration)
    )
    bend = (velocity.conjugate() * acceleration).imag
    if abs(bend) * size <= 1e-9 * abs(velocity) ** 3:
        return None
    return place + 1j * velocity * abs(velocity) ** 2 / bend
