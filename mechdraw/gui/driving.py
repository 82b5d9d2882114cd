"""New drivers, as the Driver tool and the button in a message add them."""

import cmath
from contextlib import suppress

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.quantities import typed
from mechdraw.base.units import ANGLE
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits.adding import with_driver, with_element
from mechdraw.model.elements.fields import Pair
from mechdraw.model.elements.loads import Force
from mechdraw.model.mechanism import Mechanism


def with_new_driver(m: Mechanism, links: Pair) -> Mechanism:
    """It moves the way in which the unknown force pushes, for most problems ask what it takes to do that."""
    driven = with_driver(m, links)
    unknown = [m.loads[name] for name in m.unknown_loads]
    if len(driven.drivers) != 1 or m.drivers or len(unknown) != 1 or not isinstance(force := unknown[0], Force):
        return driven
    with suppress(MechanismError):
        velocity = complex(*Solver(driven).instant().velocity(force.at)[0])
        if force.angle is not None and (velocity / cmath.rect(1, m.scope.si(force.angle, ANGLE))).real < 0:
            return with_element(driven, Part("drivers", 0), speed=f"-{driven.drivers[0].speed}")
    return driven


def with_speed_unit(words: str, shown: object) -> str:
    """A bare number that replaces a slider's "0.1 m/s" means m/s, and not the document's units in a second."""
    is_in_metres = isinstance(shown, str) and shown.endswith(" m/s")
    return f"{words} m/s" if is_in_metres and not isinstance(typed(words), str) else words
