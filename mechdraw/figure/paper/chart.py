"""A plain line chart, made of the same shapes as every other figure."""

import math
from collections.abc import Mapping, Sequence
from itertools import cycle, groupby

from mechdraw.base.errors import MechanismError
from mechdraw.base.units import figures
from mechdraw.figure.documents.scaling import round_up
from mechdraw.figure.paper.shapes import Figure, Label, Polyline, Shape, Style, Tag, extent, text_extent
from mechdraw.wording.notation import text

_SIZE = 120 + 75j
_TEXT = 3.4
_STYLES = [Style("rotated", 0.5), Style("velocity", 0.5, dash=(2.5, 1.2)), Style("pole", 0.5, dash=(0.1, 1))]


def _ticks(values: Sequence[float]) -> list[float]:
    low, high = min(values), max(values)
    pad = (abs(high) or 1) / 10 if high - low <= 1e-9 * abs(high) else 0
    step = round_up((high - low + 2 * pad) / 9, (1, 2, 5))
    return [n * step for n in range(math.floor((low - pad) / step + 1e-9), math.ceil((high + pad) / step - 1e-9) + 1)]


def chart(heading: str, xs: Sequence[float | None], curves: Mapping[str, Sequence[float | None]], title: str) -> Figure:
    """A curve breaks where it has no value."""
    found = [(x, y) for ys in curves.values() for x, y in zip(xs, ys, strict=True) if x is not None and y is not None]
    if not found:
        raise MechanismError("no row has an answer, so there is nothing to plot")
    across, up = (_ticks(values) for values in zip(*found, strict=True))

    def at(x: float, y: float) -> complex:
        return complex(
            (x - across[0]) / (across[-1] - across[0]) * _SIZE.real, (y - up[0]) / (up[-1] - up[0]) * _SIZE.imag
        )

    grid, tag = Tag("construction", "grid"), Tag("labels")
    shapes: list[Shape] = [Polyline((at(x, up[0]), at(x, up[-1])), Style("plate", 0.25), grid) for x in across]
    shapes += [Polyline((at(across[0], y), at(across[-1], y)), Style("plate", 0.25), grid) for y in up]
    shapes.append(Polyline((0, _SIZE.real, _SIZE, _SIZE.imag * 1j), Style(width=0.25), grid, closed=True))
    words = [(figures(x).replace("-", "−"), at(x, up[0]) - 3.5j, "ink", False) for x in across]
    for y in up:
        tick = figures(y).replace("-", "−")
        words.append((tick, at(across[0], y) - 1.2 - text_extent(text(tick), _TEXT).real / 2, "ink", False))
    words.append((heading, _SIZE.real / 2 - 9j, "ink", False))
    for number, ((name, ys), style) in enumerate(zip(curves.items(), cycle(_STYLES), strict=False)):
        own, key = Tag("curves", f"curve-{number + 1}"), (_SIZE.imag + 5 * (len(curves) - number)) * 1j
        places = [None if x is None or y is None else at(x, y) for x, y in zip(xs, ys, strict=True)]
        runs = (
            [place for place in run if place is not None] for _, run in groupby(places, lambda place: place is None)
        )
        shapes += [Polyline((*run, run[-1]), style, own) for run in runs if run] + [
            Polyline((key, key + 8), style, own)
        ]
        words.append((name, key + 10, "ink", True))
    shapes += [
        Label(text(w), place, colour, tag, f"label-{n}", _TEXT, left)
        for n, (w, place, colour, left) in enumerate(words)
    ]
    return Figure(extent(shapes).grown(4), tuple(shapes), title)
