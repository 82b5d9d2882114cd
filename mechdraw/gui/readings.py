"""Values as a book prints them: to four digits, and in the units that were typed."""

import math
from functools import cached_property

from mechdraw.analysis.results import named_results, result_kind
from mechdraw.analysis.study import Study
from mechdraw.base.expressions import written_unit
from mechdraw.base.translation import tr
from mechdraw.base.units import ACCELERATION, ANGLE, ANGULAR_ACCELERATION, ANGULAR_SPEED, LENGTH, SPEED, Kind
from mechdraw.model.mechanism import Mechanism
from mechdraw.wording.notation import Notation, Text, text

_DIGITS = 4
_RPM = math.tau / 60


class Units:
    def __init__(self, m: Mechanism) -> None:
        self.m, self.notation = m, Notation(m)

    @cached_property
    def _is_in_rpm(self) -> bool:
        scope = self.m.scope
        speeds = [driver.speed for driver in self.m.drivers if driver.is_rotary(self.m)]
        typed = [*speeds, *(self.m.parameters[name] for speed in speeds for name in scope.names(speed))]
        for quantity in typed:
            if isinstance(quantity, str) and (unit := written_unit(quantity)[0]):
                one = scope.value(f"1 {unit}")
                if one.powers == ANGULAR_SPEED.powers and math.isclose(one.number, _RPM):
                    return True
        return False

    def number(self, value: float) -> str:
        return self.notation.number(round(value, 12), _DIGITS)

    def quantity(self, value: float, kind: Kind) -> str:
        if kind is ANGLE:
            return f"{self.number(math.degrees(value))}°"
        if kind is LENGTH:
            return self.notation.length(round(value, 12), _DIGITS)
        if kind is ANGULAR_SPEED and self._is_in_rpm:
            return f"{self.number(value / _RPM)} rpm"
        return f"{self.number(value)} {kind.unit}".rstrip()


class Readings(Units):
    """Of one pose. Each may need the analytic solution, so it is for a worker."""

    def __init__(self, study: Study) -> None:
        super().__init__(study.mechanism)
        self.study = study

    def result(self, name: str) -> Text:
        result = named_results(self.m)[name]
        value, symbol = self.study.results.value(result), self.notation.result(name)
        if value is None:
            return text(symbol, ": ", tr("no finite value"))
        if isinstance(value, bool):
            return text(symbol, ": ", tr("yes") if value else tr("no"))
        return text(symbol, " = ", self.quantity(value, result_kind(self.m, result)))

    def omega(self, link: str) -> Text:
        return self._of_link("ω", link, self.study.motion.omega(link).item(), ANGULAR_SPEED)

    def alpha(self, link: str) -> Text:
        return self._of_link("α", link, self.study.motion.alpha(link).item(), ANGULAR_ACCELERATION)

    def speed(self, point: str) -> Text:
        return self._of_point("v", point, abs(self.study.velocities[point]), SPEED)

    def acceleration(self, point: str) -> Text:
        return self._of_point("a", point, math.hypot(*self.study.motion.acceleration(point)[0]), ACCELERATION)

    def _of_link(self, letter: str, link: str, value: float, kind: Kind) -> Text:
        return text(self.notation.vector(letter, link, self.m.frame), " = ", self.quantity(value, kind))

    def _of_point(self, letter: str, point: str, value: float, kind: Kind) -> Text:
        return text(self.notation.of_points(letter, point), " = ", self.quantity(value, kind))
