"""The numbers of a mark as people read them, in the commands and in the window."""

import math

from mechdraw.analysis.vectors import xy
from mechdraw.base.translation import tr
from mechdraw.base.units import ANGLE, LENGTH, Kind, figures
from mechdraw.marking.marks import Mark
from mechdraw.model.mechanism import Mechanism
from mechdraw.wording.notation import Notation


def percent_text(share: float, sign: str = "+") -> str:
    decimals = 2 if abs(share) < 0.01 else 1
    return f"{100 * share:{sign}.{decimals}f} %".replace("-", "−")


def _amount(m: Mechanism, value: float, kind: Kind, digits: int = 6) -> str:
    if kind is LENGTH:
        return Notation(m).length(value, digits)
    if kind is ANGLE:
        return f"{figures(math.degrees(value), digits)}°"
    return f"{figures(value, digits)} {kind.unit}".strip()


def value_text(m: Mechanism, mark: Mark, value: complex | None, digits: int = 6) -> str:
    if value is None:
        return tr("at infinity")
    if not mark.question.is_pole:
        return _amount(m, value.real, mark.question.kind, digits)
    x, y = (_amount(m, round(part, 12), LENGTH, digits) for part in xy(value))
    return f"({x}; {y})"


def error_text(m: Mechanism, mark: Mark) -> str:
    if mark.error is not None:
        return percent_text(mark.error)
    return "" if math.isinf(mark.miss) else _amount(m, mark.miss, mark.question.kind, 3)


def band_text(m: Mechanism, mark: Mark) -> str:
    if mark.far_verdict is not None:
        return tr("off the sheet")
    if mark.error is not None and mark.exact:
        return "±" + percent_text(mark.band / abs(mark.exact), "")
    return "±" + _amount(m, mark.band, mark.question.kind, 3)
