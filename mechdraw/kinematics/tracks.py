"""The motion of single links over many poses at once. Places are in metres from the drawn pose's centre."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from mechdraw.numerics.algebra import Array, Vectors


class PointMotion(NamedTuple):
    """Of one point. An array of length 1 stands for a value that never changes."""

    place: Vectors
    velocity: Vectors
    acceleration: Vectors


class Coordinate(NamedTuple):
    """A joint's turn or travel from the drawn pose."""

    value: Array
    speed: Array
    acceleration: Array


@dataclass(slots=True)
class Track:
    """A link follows `path` with its point that is drawn at `at`, and turns by the unit `rotation`."""

    at: complex
    path: PointMotion
    rotation: Vectors
    omega: Array
    alpha: Array
    _paths: dict[complex, PointMotion] = field(default_factory=dict)

    def point(self, at: complex) -> PointMotion:
        """The path of the link's point that is drawn at `at`, kept for the links that hang from it."""
        if at == self.at:
            return self.path
        if at not in self._paths:
            place, velocity, acceleration = self.path
            arm = self.rotation * (at - self.at)
            spin = 1j * self.omega
            self._paths[at] = PointMotion(place + arm, velocity + spin * arm, acceleration + self._per_arm() * arm)
        return self._paths[at]

    def part(self, at: complex, order: int) -> Vectors:
        """One part of such a path, which is not kept."""
        if at == self.at or at in self._paths:
            return self.point(at)[order]
        if order == 0:
            return self.path.place + self.rotation * (at - self.at)
        if order == 1:
            return self.path.velocity + self.rotation * (1j * (at - self.at)) * self.omega
        return self.path.acceleration + self.rotation * (at - self.at) * self._per_arm()

    def _per_arm(self) -> Vectors:
        """The acceleration of a point against another, for a unit of the arm between them: −ω² + iα."""
        return vectors(-self.omega * self.omega, self.alpha)

    def hinged(self, at: complex, turn: Coordinate) -> "Track":
        """A link that turns against this one about a pin."""
        rotation = self.rotation * unit(turn.value)
        return Track(at, self.point(at), rotation, self.omega + turn.speed, self.alpha + turn.acceleration)

    def slid(self, at: complex, axis: complex, travel: Coordinate) -> "Track":
        """A link that slides along an axis of this one."""
        place, velocity, acceleration = self.point(at)
        way = axis * self.rotation
        # The block's velocity and acceleration against that point, along the axis and across it.
        rate = travel.speed + 1j * self.omega * travel.value
        second_rate = travel.acceleration + 1j * (self.alpha * travel.value + self.omega * (travel.speed + rate))
        path = PointMotion(place + travel.value * way, velocity + rate * way, acceleration + second_rate * way)
        return Track(at, path, self.rotation, self.omega, self.alpha)

    def during(self, poses: slice) -> "Track":
        place, velocity, acceleration = (own[poses] if len(own) > 1 else own for own in self.path)
        omega, alpha = (own[poses] if len(own) > 1 else own for own in (self.omega, self.alpha))
        rotation = self.rotation[poses] if len(self.rotation) > 1 else self.rotation
        return Track(self.at, PointMotion(place, velocity, acceleration), rotation, omega, alpha)


class Tracks(NamedTuple):
    links: Mapping[str, Track]
    turn: Callable[[str], Array]  # of a link, with its whole turns counted; seldom needed, so made on demand


def standing() -> Track:
    nothing = np.zeros(1, complex)
    return Track(0j, PointMotion(nothing, nothing, nothing), nothing + 1, nothing.real, nothing.real)


def vectors(x: Array, y: Array) -> Vectors:
    """x + iy, in a third of the time."""
    result = np.empty(np.broadcast(x, y).shape, complex)
    result.real, result.imag = x, y
    return result


def unit(angle: Array) -> Vectors:
    return vectors(np.cos(angle), np.sin(angle))
