"""Gears and racks with standard involute teeth of 20°, set so that they mesh in every pose."""

import cmath
import math
from collections.abc import Hashable, Iterator
from functools import lru_cache
from typing import NamedTuple

from mechdraw.geometry.curves import Curve, Edge, Rim
from mechdraw.geometry.pairs.contacts import Touch
from mechdraw.geometry.pose import Pose
from mechdraw.model.elements.settings import TOOTHED

_PRESSURE = math.radians(20)
# In modules. A ring's teeth are shortened, as is usual, so that their tips clear the pinion's flanks.
ADDENDUM, DEDENDUM, _RING_ADDENDUM = 1.0, 1.25, 0.75
BACKING = 3.0  # from the pitch line to the back of a ring or a rack
_FLANK = 8  # pieces


class Gear(NamedTuple):
    teeth: int
    radius: float  # of the circle that rolls
    phase: float  # the direction of a tooth's middle in the drawn pose

    @property
    def module(self) -> float:
        return 2 * self.radius / self.teeth


class Rack(NamedTuple):
    pitch: float
    phase: float  # from the edge's first point to a tooth's middle

    @property
    def module(self) -> float:
        return self.pitch / math.pi


class Gearing(NamedTuple):
    gears: dict[str, Gear]  # by their circles' names
    racks: dict[int, Rack]  # by their contacts' numbers


class _Side(NamedTuple):
    """Of a mesh."""

    key: Hashable
    pitches: float  # from where its phase is counted to the pitch point
    sense: int  # 1 if that grows along the common tangent


def gearing(drawn: Pose) -> Gearing:
    """Rolling keeps in mesh what is in mesh in the drawn pose."""
    m = drawn.mechanism
    teeth = {name: m.teeth(name) for name in drawn.discs if m.teeth(name) in TOOTHED}
    meshes = [
        touch
        for touch in drawn.contacts
        if touch.rolls and touch.rim.name in teeth and (isinstance(touch.curve, Edge) or touch.curve.name in teeth)
    ]
    sides = [(_side(touch, touch.rim, teeth), _side(touch, touch.curve, teeth)) for touch in meshes]
    phases = _phases(sides)
    radii = {name: drawn.discs[name].radius for name in teeth}
    radii |= {rim.name: rim.disc.radius for own in meshes for rim in (own.rim, own.curve) if isinstance(rim, Rim)}
    gears = {name: Gear(count, radii[name], math.tau * phases.get(name, 0) / count) for name, count in teeth.items()}
    racks = {}
    for touch, (_, side) in zip(meshes, sides, strict=True):
        if isinstance(touch.curve, Edge):
            pitch = _pitch(touch, teeth)
            racks[touch.number] = Rack(pitch, pitch * phases[side.key])
    return Gearing(gears, racks)


def _pitch(touch: Touch, teeth: dict[str, int]) -> float:
    return math.tau * touch.rim.disc.radius / teeth[touch.rim.name]


def _side(touch: Touch, curve: Curve, teeth: dict[str, int]) -> _Side:
    if isinstance(curve, Edge):
        key: Hashable = (curve.points, curve.side)
        way, count = curve.axis, ((touch.at - curve.ends[0]) / curve.axis).real / _pitch(touch, teeth)
    else:
        assert isinstance(curve, Rim)
        key, spoke = curve.name, touch.at - curve.disc.at
        way, count = 1j * spoke, cmath.phase(spoke) * teeth[curve.name] / math.tau
    return _Side(key, count, 1 if (way / touch.normal).imag > 0 else -1)


def _phases(meshes: list[tuple[_Side, _Side]]) -> dict[Hashable, float]:
    """In pitches. Along each train, a tooth of one side is put into a gap of the other."""
    mates: dict[Hashable, list[tuple[_Side, _Side]]] = {}
    for one, other in meshes:
        mates.setdefault(one.key, []).append((one, other))
        mates.setdefault(other.key, []).append((other, one))
    phases: dict[Hashable, float] = {}
    for first in mates:
        train = [] if first in phases else [first]
        phases.setdefault(first, 0)
        for key in train:
            for own, mate in mates[key]:
                if mate.key not in phases:
                    phases[mate.key] = (mate.pitches - own.sense * mate.sense * (own.pitches - phases[key]) + 0.5) % 1
                    train.append(mate.key)
    return phases


def _involute(angle: float) -> float:
    return math.tan(angle) - angle


def _half_tooth(teeth: int, radius: float) -> float:
    """The angle from a tooth's middle to its flank, at a radius in modules. It is radial under the base circle."""
    base = teeth / 2 * math.cos(_PRESSURE)
    return math.pi / 2 / teeth + _involute(_PRESSURE) - _involute(math.acos(min(base / radius, 1)))


def _left_by_cutter(teeth: int, radius: float) -> float:
    """The same angle, to the path of a rack's tip. That undercuts a gear of few teeth, and makes room for its mate."""
    pitch_radius = teeth / 2
    depth, tip = pitch_radius - DEDENDUM, math.pi / 4 - DEDENDUM * math.tan(_PRESSURE)
    along = math.sqrt(max(radius**2 - depth**2, 0))
    return math.pi / teeth - tip / pitch_radius - abs(math.atan2(along, depth) - along / pitch_radius)


@lru_cache(maxsize=64)
def profile(teeth: int, is_ring: bool) -> tuple[complex, ...]:
    """Anticlockwise, for a pitch radius of 1, with a tooth's middle on the x axis."""
    middle = teeth / 2
    low, high = (middle - _RING_ADDENDUM, middle + DEDENDUM) if is_ring else (middle - DEDENDUM, middle + ADDENDUM)
    radii = sorted({middle, *(low + (high - low) * n / _FLANK for n in range(_FLANK + 1))})
    flank = [(radius, max(_half_tooth(teeth, radius), 0)) for radius in radii]
    if not is_ring:
        flank = [(radius, min(half, _left_by_cutter(teeth, radius))) for radius, half in flank]
    # A ring's gaps have the shape of outer teeth.
    middles = (math.tau * (n + is_ring / 2) / teeth for n in range(teeth))
    tooth = [*((radius, -half) for radius, half in flank), *reversed(flank)]
    return tuple(cmath.rect(radius / middle, at + angle) for at in middles for radius, angle in tooth)


def rack_profile(rack: Rack, start: float, end: float) -> Iterator[complex]:
    """Whole teeth over a stretch of the edge: x is along the edge, and y towards the gear."""
    slope, quarter = math.tan(_PRESSURE), rack.pitch / 4
    root, tip = -DEDENDUM * rack.module, ADDENDUM * rack.module
    first, last = (round((place - rack.phase) / rack.pitch) for place in (start, end))
    for n in range(first, last + 1):
        for side, height in ((-1, root), (-1, tip), (1, tip), (1, root)):
            yield complex(rack.phase + n * rack.pitch + side * (quarter - slope * height), height)
