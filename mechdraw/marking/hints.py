"""The commonest slips that would turn a wrong answer into the right one."""

import math
from collections.abc import Callable, Iterator

from mechdraw.base.translation import tr
from mechdraw.base.units import ANGULAR_SPEED, Kind, figures
from mechdraw.marking.marks import Mark

# An explanation must bring the answer within its band, held between these two shares of the exact value.
_NARROWEST, _WIDEST = 0.07, 0.15


def hint(mark: Mark, length_scale: Callable[[], float]) -> str:
    """`length_scale` gives the drawing's, which takes work to choose and is not always needed."""
    given, exact = mark.given, mark.exact
    if exact is None:
        return tr("the lines that give this pole are parallel")
    if given is None:
        return tr("the lines that give this pole are not parallel")
    if not exact or not given:
        return ""
    misses = [(abs(given / factor - exact), words) for factor, words in _slips(mark.question.kind, length_scale())]
    miss, words = min(misses, key=lambda entry: round(entry[0] / abs(exact), 9))
    allowed = min(max(mark.band, _NARROWEST * abs(exact)), _WIDEST * abs(exact))
    return words if miss <= allowed else ""


def _slips(kind: Kind, length_scale: float) -> Iterator[tuple[float, str]]:
    """Each with the factor by which it changes an answer. Of two that fit equally well, the earlier is named."""
    yield -1.0, tr("the size is right, but the sign is not")
    yield from powers_of_ten()
    if kind.powers.angle:
        yield from either_way(180 / math.pi, tr("degrees and radians may be mixed up"))
    if kind is ANGULAR_SPEED:
        yield from either_way(30 / math.pi, tr("rpm and rad/s may be mixed up"))
    yield from length_scale_slips(length_scale)


def powers_of_ten() -> Iterator[tuple[float, str]]:
    advice = tr("check the decimal point, the unit and the scale")
    for power in range(1, 7):
        factor = tr("ten") if power == 1 else 10**power
        yield 10.0**power, tr("it is likely a factor of {factor} too large; {advice}", factor=factor, advice=advice)
        yield 10.0**-power, tr("it is likely a factor of {factor} too small; {advice}", factor=factor, advice=advice)


def length_scale_slips(length_scale: float) -> list[tuple[float, str]]:
    times = figures(max(length_scale, 1 / length_scale))
    return either_way(length_scale, tr("it is off by the length scale, {times} times", times=times))


def either_way(factor: float, words: str) -> list[tuple[float, str]]:
    return [] if factor == 1 else [(factor, words), (1 / factor, words)]
