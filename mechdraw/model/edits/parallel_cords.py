"""A cord that is drawn nearly along the slope on which its block slides is meant to be parallel to it."""

import cmath
import math
from collections.abc import Iterator

from mechdraw.base.errors import Part
from mechdraw.base.units import ANGLE
from mechdraw.model.edits.adding import with_element
from mechdraw.model.elements.cords import Cord
from mechdraw.model.elements.joints import Fall, Prismatic, falls_from
from mechdraw.model.mechanism import Mechanism

_NEARLY = math.sin(math.radians(4))


def guided_strands(m: Mechanism, cord: Cord) -> Iterator[tuple[Fall, Prismatic, complex]]:
    """Each strand that is tied to a sliding link, with the joint, and its axis as it points away along the strand."""
    for end, index in cord.guided_ends(m):
        joint = m.joints[index]
        if joint.along:
            axis = m.sketch[joint.along[1]] - m.sketch[joint.along[0]]
        elif joint.angle is not None:
            axis = cmath.rect(1, m.scope.si(joint.angle, ANGLE))
        else:
            axis = m.sketch[joint.on_axis[1]] - m.sketch[joint.on_axis[0]]
        for fall in falls_from(m, [cord], (end,)) if axis else ():
            is_ahead = ((m.sketch[fall.high] - m.sketch[fall.low]) / axis).real >= 0
            yield fall, joint, axis / abs(axis) * (1 if is_ahead else -1)


def with_parallel_if_meant(m: Mechanism, index: int) -> Mechanism:
    runs = [
        ((m.sketch[fall.high] - m.sketch[fall.low]) / way, fall.aside)
        for fall, _, way in guided_strands(m, m.cords[index])
    ]
    if runs and all(abs(run.imag - aside) < _NEARLY * abs(run) for run, aside in runs):
        return with_element(m, Part("cords", index), parallel=True)
    return m
