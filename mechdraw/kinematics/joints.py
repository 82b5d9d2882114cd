"""The kinds of joint: each one's equations, their derivatives, and its pole.

Points and vectors are complex numbers. A link's state is the place `z` of its reference point and its
turn `theta` from the drawn pose. Every equation ties two links, and is evaluated for all equations of
its kind, in any number of poses, at once.
"""

from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

import numpy as np

from mechdraw.kinematics.algebra import Array, Vectors
from mechdraw.model.mechanism import Pair


class Side(NamedTuple):
    """One of the two links of some equations, with `arm` from its reference point to the joint."""

    z: Vectors
    theta: Array
    rotation: Vectors
    arm: Vectors


class Rate(NamedTuple):
    z: Vectors
    omega: Array


Gradient = tuple[Vectors | complex, Array | float]  # by a link's z (as x + iy), and by its theta


@dataclass(frozen=True)
class Equation:
    links: Pair
    at: complex = 0
    direction: complex = 0
    is_angle: ClassVar[bool] = False

    @staticmethod
    def evaluate(a: Side, b: Side, direction: Vectors) -> tuple[Array, Gradient, Gradient]:
        raise NotImplementedError

    @staticmethod
    def curvature(a: Side, b: Side, da: Rate, db: Rate, direction: Vectors) -> Array:
        """The second time derivative, less the terms in the links' accelerations."""
        raise NotImplementedError


class Gap(Equation):
    """How far apart the two links' copies of a point are, along a fixed direction."""

    @staticmethod
    def evaluate(a: Side, b: Side, direction: Vectors) -> tuple[Array, Gradient, Gradient]:
        onto = direction.conj()
        arm_a, arm_b = onto * a.arm, onto * b.arm
        return (onto * (a.z - b.z) + arm_a - arm_b).real, (direction, -arm_a.imag), (-direction, arm_b.imag)

    @staticmethod
    def curvature(a: Side, b: Side, da: Rate, db: Rate, direction: Vectors) -> Array:
        return (direction.conj() * (db.omega**2 * b.arm - da.omega**2 * a.arm)).real


class Turn(Equation):
    """How far the first link has turned against the second."""

    is_angle = True

    @staticmethod
    def evaluate(a: Side, b: Side, direction: Vectors) -> tuple[Array, Gradient, Gradient]:
        return a.theta - b.theta, (0j, 1.0), (0j, -1.0)

    @staticmethod
    def curvature(a: Side, b: Side, da: Rate, db: Rate, direction: Vectors) -> Array:
        return np.zeros_like(a.theta)


class Shift(Equation):
    """How far a point of the first link has moved along a direction that turns with the second."""

    @staticmethod
    def evaluate(a: Side, b: Side, direction: Vectors) -> tuple[Array, Gradient, Gradient]:
        axis = direction * b.rotation
        reach = axis.conj() * (a.z + a.arm - b.z)
        return (reach - axis.conj() * b.arm).real, (axis, -(axis.conj() * a.arm).imag), (-axis, reach.imag)

    @staticmethod
    def curvature(a: Side, b: Side, da: Rate, db: Rate, direction: Vectors) -> Array:
        reach, speed = a.z + a.arm - b.z, da.z + 1j * da.omega * a.arm - db.z
        terms = -(da.omega**2) * a.arm - 2j * db.omega * speed - db.omega**2 * reach
        return ((direction * b.rotation).conj() * terms).real


@dataclass(frozen=True)
class Pin:
    links: Pair
    point: str
    at: complex

    def equations(self) -> tuple[Equation, ...]:
        return Gap(self.links, self.at, 1), Gap(self.links, self.at, 1j)

    def coordinate(self) -> Equation:
        return Turn(self.links)

    def pole(self) -> tuple[complex, int]:
        """Homogeneous: a place and 1, or a direction and 0."""
        return self.at, 1

    def moved(self, at: complex, rotation: complex) -> "Pin":
        """The joint once its point is at `at` and its second link has turned by `rotation`."""
        return replace(self, at=at)


@dataclass(frozen=True)
class Slide:
    links: Pair
    point: str
    at: complex
    axis: complex

    def equations(self) -> tuple[Equation, ...]:
        return Turn(self.links), Shift(self.links, self.at, 1j * self.axis)

    def coordinate(self) -> Equation:
        return Shift(self.links, self.at, self.axis)

    def pole(self) -> tuple[complex, int]:
        return 1j * self.axis, 0

    def moved(self, at: complex, rotation: complex) -> "Slide":
        return replace(self, at=at, axis=self.axis * rotation)


Joint = Pin | Slide
