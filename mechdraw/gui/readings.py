"""Values as a book prints them: to four digits, and in the units that were typed."""

import math

from mechdraw.analysis.results import named_results, result_kind
from mechdraw.analysis.study import Study
from mechdraw.base.translation import tr
from mechdraw.base.units import ACCELERATION, ANGULAR_ACCELERATION, ANGULAR_SPEED, SPEED, Kind
from mechdraw.wording.notation import Notation, Text, text


class Readings:
    """Of one pose. Each may need the analytic solution, so it is for a worker."""

    def __init__(self, study: Study) -> None:
        self.study, self.m, self.notation = study, study.mechanism, Notation(study.mechanism)

    def quantity(self, value: float, kind: Kind) -> str:
        return self.notation.quantity(value, kind)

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
