"""Where everything is at one instant. A pose holds geometry and the drivers' given speeds, no solution."""

import cmath
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from mechdraw.kinematics.joints import Joint, Pin, Slide
from mechdraw.model.errors import MechanismError, Part
from mechdraw.model.mechanism import Mechanism, Pair, Prismatic
from mechdraw.model.units import ACCELERATION, ANGLE, ANGULAR_ACCELERATION, ANGULAR_SPEED, SPEED


@dataclass(frozen=True)
class Drive:
    """A driver in SI. Its first link moves against its second, about a pin or along a guide's axis."""

    links: Pair
    rotary: bool
    speed: float
    acceleration: float


@dataclass(frozen=True, eq=False)
class Pose:
    mechanism: Mechanism
    points: Mapping[str, complex]
    joints: tuple[Joint, ...]
    drives: tuple[Drive, ...]
    turns: Mapping[str, float]  # of each link, from the drawn pose

    @cached_property
    def centre(self) -> complex:
        return extent(self.points.values())[0]

    @cached_property
    def size(self) -> float:
        return extent(self.points.values())[1]

    @cached_property
    def tolerance(self) -> float:
        """What rounding alone can do to the geometry, relative to its size."""
        return 1e-11 + 1e-14 * abs(self.centre) / self.size

    @property
    def slides(self) -> list[Slide]:
        """In the order of the mechanism's joints."""
        return [joint for joint in self.joints if isinstance(joint, Slide)]

    def joint_of(self, drive: Drive) -> Joint:
        kind = Pin if drive.rotary else Slide
        return next(j for j in self.joints if isinstance(j, kind) and set(j.links) == set(drive.links))

    def heading(self, link: str, pivot: str) -> float:
        """The direction of a link: from the pivot to its next point, or else along its guide."""
        for point in self.mechanism.links[link]:
            if self.points[point] != self.points[pivot]:
                return cmath.phase(self.points[point] - self.points[pivot])
        return next((cmath.phase(s.axis) for s in self.slides if link in s.links), self.turns[link])

    def driver_angle(self, drive: Drive) -> float:
        """A rotary driver's position: against the x axis, or against the moving link that carries it."""
        pivot, frame = self.joint_of(drive).point, self.mechanism.frame
        first, second = (0 if link == frame else self.heading(link, pivot) for link in drive.links)
        angle = math.remainder(first - second, math.tau)
        return math.pi if angle < 1e-9 - math.pi else angle


def extent(points: Collection[complex]) -> tuple[complex, float]:
    """The centre and the diameter of a circle round the points; 0.1 m where they have no spread."""
    centre = sum(points, 0j) / max(len(points), 1)
    return centre, 2 * max((abs(point - centre) for point in points), default=0) or 0.1


def pose_at(mechanism: Mechanism, points: Mapping[str, complex]) -> Pose:
    """The drawn pose, given the exact places of the points."""
    m = mechanism
    tiny = 1e-9 * extent(points.values())[1]
    for link, names in m.links.items():
        if link != m.frame and len(names) > 1 and all(abs(points[n] - points[names[0]]) < tiny for n in names):
            message = f"link {link} has no length: its points {names[0]} and {names[1]} coincide"
            raise MechanismError(message, [Part("links", link)])
    joints: list[Joint] = [
        Pin((later, earlier), point, points[point])
        for point, links in m.carriers.items()
        for earlier, later in combinations(links, 2)
    ]
    joints += [Slide(j.links, j.at, points[j.at], _axis(m, j, points, tiny)) for j in m.joints]
    drives = []
    for driver in m.drivers:
        rotary = m.is_rotary(driver)
        speed = m.scope.si(driver.speed, ANGULAR_SPEED if rotary else SPEED)
        acceleration = m.scope.si(driver.acceleration, ANGULAR_ACCELERATION if rotary else ACCELERATION)
        drives.append(Drive(driver.links, rotary, speed, acceleration))
    return Pose(m, points, tuple(joints), tuple(drives), dict.fromkeys(m.links, 0.0))


def _axis(m: Mechanism, joint: Prismatic, points: Mapping[str, complex], tiny: float) -> complex:
    if joint.along is None:
        axis = cmath.rect(1, m.scope.si(joint.angle or 0, ANGLE))
        return complex(*(0 if abs(part) < 1e-15 else part for part in (axis.real, axis.imag)))
    start, end = joint.along
    if abs(points[end] - points[start]) < tiny:
        message = f"the guide of link {joint.links[0]} has no direction: {start} and {end} coincide"
        raise MechanismError(message, [Part("joints", m.joints.index(joint))])
    return (points[end] - points[start]) / abs(points[end] - points[start])
