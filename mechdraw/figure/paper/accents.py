"""The outlines of what a formula has besides letters: accents, rules and the root sign.

They are drawn, because fonts differ too much in where they put an accent. Lengths are in sizes of the font, with y up.
"""

import cmath
import math

from mechdraw.base.mathematics.formulas import Accent
from mechdraw.figure.paper.font import Outline

RULE = 0.05  # the thickness of a line
HEIGHTS = {Accent.ARROW: 0.2, Accent.BAR: RULE, Accent.HAT: 0.15}
DOT = 0.11  # its diameter, and the height of the other accents
ROOT_WIDTH = 0.6
_DOTS = {Accent.DOT: 1, Accent.TWO_DOTS: 2, Accent.THREE_DOTS: 3}
_DOT_PITCH = 0.19


def rule(start: complex, length: float) -> Outline:
    """`start` is the middle of its left end."""
    half = 0.5j * RULE
    return start - half, start + length - half, start + length + half, start + half


def accent_width(accent: Accent, over: float) -> float:
    """Above something of the width `over`."""
    if accent in _DOTS:
        return DOT + _DOT_PITCH * (_DOTS[accent] - 1)
    return max(over - 0.08, 0.44 if accent is Accent.ARROW else 0.3)


def accent_outlines(accent: Accent, width: float) -> list[Outline]:
    """With their lower left corner at zero."""
    if accent in _DOTS:
        return [_dot(complex(DOT / 2 + _DOT_PITCH * n, DOT / 2)) for n in range(_DOTS[accent])]
    if accent is Accent.ARROW:
        return [_arrow(width)]
    if accent is Accent.BAR:
        return [rule(0.5j * RULE, width)]
    if accent is Accent.HAT:
        return [_band([0j, complex(width / 2, HEIGHTS[accent] - RULE), complex(width)])]
    return [_band([complex(width * n / 12, 0.035 * (1 + math.sin(math.tau * n / 12))) for n in range(13)])]


def _dot(centre: complex) -> Outline:
    return tuple(centre + cmath.rect(DOT / 2, math.tau * n / 16) for n in range(16))


def _band(lower_edge: list[complex]) -> Outline:
    return *lower_edge, *(point + 1j * RULE for point in reversed(lower_edge))


def _arrow(width: float) -> Outline:
    half = HEIGHTS[Accent.ARROW] / 2
    upper = [0.4j * RULE, complex(width - 0.15, 0.4 * RULE), complex(width - 0.2, half)]
    points = [*upper, complex(width), *(point.conjugate() for point in reversed(upper))]
    return tuple(point + 1j * half for point in points)


def root_sign(bottom: float, top: float, length: float) -> Outline:
    """Its roof lies on `top`, and reaches `length` beyond the sign's own width."""
    knee, end = bottom + min(0.48, 0.5 * (top - bottom)), ROOT_WIDTH + length
    return (
        *(complex(0.03, knee - 0.09), complex(0.11, knee - 0.05), complex(0.3, bottom), complex(0.33, bottom)),
        *(complex(ROOT_WIDTH - 0.02, top), complex(end, top), complex(end, top + RULE)),
        *(complex(ROOT_WIDTH - 0.055, top + RULE), complex(0.325, bottom + 0.15), complex(0.175, knee + 0.03)),
        complex(0.015, knee - 0.06),
    )
