"""The weight that stands for a hanging load."""

from typing import NamedTuple

from mechdraw.base.units import LENGTH
from mechdraw.geometry.pose import Pose, extent
from mechdraw.model.elements.joints import Hanging

_USUAL_WIDTH = 0.13  # of the drawing
_HEIGHT, _SHOULDER, _STRAP = 0.85, 0.72, 0.45  # of the weight's width


class HangingWeight(NamedTuple):
    """In the world's metres, or on the paper."""

    hook: complex  # the point from which it hangs
    top: complex
    width: float

    @property
    def bottom(self) -> complex:
        return self.top - 1j * _HEIGHT * self.width

    @property
    def corners(self) -> list[complex]:
        half = self.width / 2
        return [self.bottom + half, self.top + _SHOULDER * half, self.top - _SHOULDER * half, self.bottom - half]


def hanging_weights(pose: Pose) -> dict[str, HangingWeight]:
    """Of each link that hangs and has no shape of its own."""
    m = pose.mechanism
    joints = (own for own in m.joints if isinstance(own, Hanging) and not own.has_own_shape(m))
    return {joint.links[0]: _weight(pose, joint) for joint in joints}


def _weight(pose: Pose, joint: Hanging) -> HangingWeight:
    """Under a pulley, a strap takes it clear of the rim."""
    m, hook = pose.mechanism, pose.points[joint.at]
    drawn = [m.sketch[own.centre] + m.radius(name) * 1j**n for name, own in m.circles.items() for n in range(4)]
    width = m.scope.si(joint.width or 0, LENGTH) or _USUAL_WIDTH * extent([*m.sketch.values(), *drawn])[1]
    pulleys = [disc for disc in pose.discs.values() if disc.centre in m.links[joint.links[0]]]
    drop = max(((hook - disc.at).imag + disc.radius + _STRAP * width for disc in pulleys), default=0)
    return HangingWeight(hook, hook - 1j * max(drop, 0), width)
