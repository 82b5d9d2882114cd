"""The torque that a screw needs for an axial force."""

import math
from typing import NamedTuple

from mechdraw.base.errors import MechanismError
from mechdraw.base.quantities import Scope
from mechdraw.base.units import LENGTH, NUMBER
from mechdraw.model.elements.loads import Screw
from mechdraw.model.threads import designation_of, thread


class ScrewLaw(NamedTuple):
    """A positive torque advances it."""

    helices: tuple[tuple[float, float, float], ...]  # each thread's mean radius, lead and friction angle
    pivot: float  # friction coefficient times friction radius
    handle: float  # 1 where the effort is a torque

    @classmethod
    def of(cls, load: Screw, scope: Scope, friction: bool = True) -> "ScrewLaw":
        """Each further thread adds its lead if it is of the other hand, as in a turnbuckle, and else subtracts it."""
        first, *others = threads = [thread(designation_of(entry, scope.parameters)) for entry in load.threads]
        leads = [first.lead, *(t.lead if t.left_handed != first.left_handed else -t.lead for t in others)]
        if abs(sum(leads)) < 1e-12:
            raise MechanismError("the screw's threads cancel each other, so it does not advance")
        f, f_pivot = (scope.si(value or 0, NUMBER) * friction for value in (load.friction, load.pivot_friction))
        f_pivot = f if load.pivot_friction is None else f_pivot
        outer, inner = (scope.si(diameter or 0, LENGTH) / 2 for diameter in (load.pivot, load.bore))
        new = 2 / 3 * (outer**3 - inner**3) / (outer**2 - inner**2) if outer else 0
        helices = tuple(
            (t.radius, math.copysign(1, sum(leads)) * lead, math.atan(f / math.cos(t.flank)))
            for t, lead in zip(threads, leads, strict=True)
        )
        handle = 1 if load.handle is None else scope.si(load.handle, LENGTH)
        return cls(helices, f_pivot * ((outer + inner) / 2 if load.run_in else new), handle)

    @property
    def lead(self) -> float:
        return sum(lead for _, lead, _ in self.helices)

    def arm(self, sense: int) -> float:
        """Torque over axial force: `sense` is 1 where the screw moves the way it pushes, and −1 where it yields."""
        angles = [(r, math.atan(lead / (math.tau * r)) + sense * friction) for r, lead, friction in self.helices]
        if any(abs(angle) >= math.pi / 2 for _, angle in angles):
            raise MechanismError("the screw jams: its helix angle and friction angle add up to 90° or more")
        return sum(r * math.tan(angle) for r, angle in angles) + sense * self.pivot
