"""Breaks a dimension line where a label has had to stand on it, as a draughtsman would."""

from collections.abc import Sequence
from dataclasses import replace

from mechdraw.figure.paper.shapes import Box, Label, Polyline, Shape, bounds

_AIR = 0.3  # mm round a label
_SPECK = 0.3  # mm; a shorter piece is left out

_Segment = tuple[complex, ...]


def with_gaps(shapes: list[Shape], labels: Sequence[Shape]) -> list[Shape]:
    if not any(shape.tag.layer == "dimensions" for shape in shapes):
        return shapes
    boxes = [Box.around(bounds(label)).grown(_AIR) for label in labels if isinstance(label, Label)]
    left: list[Shape] = []
    for shape in shapes:
        if shape.tag.layer == "dimensions" and isinstance(shape, Polyline) and len(shape.points) == 2:
            pieces: list[_Segment] = [shape.points]
            for box in boxes:
                pieces = [rest for piece in pieces for rest in _outside(piece, box)]
            left += (replace(shape, points=piece) for piece in pieces)
        else:
            left.append(shape)
    return left


def _outside(line: _Segment, box: Box) -> list[_Segment]:
    if (inside := box.clip(*line)) is None:
        return [line]
    return [(a, b) for a, b in ((line[0], inside[0]), (inside[1], line[1])) if abs(b - a) > _SPECK]
