"""Places labels clear of lines, symbols and each other."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from mechdraw.figure.notation import Text
from mechdraw.figure.shapes import TEXT_SIZE, Box, Circle, Label, Path, Shape, Style, Tag, text_extent

Memory = dict[str, int]  # the place that each label had last time, so that it does not jitter

_WAYS = np.exp(1j * np.radians([45, 135, 90, 0, 180, -45, -135, -90, 20, 160, 70, 110, -20, -160, -70, -110]))
_RINGS = np.array([0, 1.6, 4.0, 8.0, 13.0, 20.0])
_LEADER_FROM = 3.0
_CLEARANCE = 0.25
_WEIGHTS = {
    "paths": 0.5,
    "curves": 2.0,
    "construction": 5.0,
    "dimensions": 5.0,
    "plates": 0.0,
    "images": 0.0,
    "frame": 14.0,
    "poles": 14.0,
    "points": 14.0,
    "cords": 14.0,
}
_SOLID = 70.0


class Request(NamedTuple):
    text: Text
    anchors: tuple[complex, ...]  # the best first
    colour: str
    tag: Tag
    id: str
    gap: float = 1.0
    size: float = TEXT_SIZE
    side: complex = 0  # the way in which it would rather stand
    offset: complex | None = None  # from its first anchor, where the user has put it


def place(requests: Sequence[Request], shapes: Sequence[Shape], page: Box, memory: Memory) -> list[Shape]:
    """The labels, and leaders for those that had to stand off."""
    if not requests:
        return []
    counts = [len(r.anchors) for r in requests]
    owner = np.repeat(np.arange(len(requests)), np.array(counts) * _WAYS.size * _RINGS.size)
    anchor, ring, way = (
        grid.ravel() for grid in np.meshgrid([a for r in requests for a in r.anchors], _RINGS, _WAYS, indexing="ij")
    )
    half = np.array([text_extent(r.text, r.size) / 2 for r in requests])[owner]
    ring = np.where(ring > 10, ring * np.maximum(1, half.real / 11), ring)  # a long label has further to go for room
    touch = anchor + (np.array([r.gap for r in requests])[owner] + ring) * way
    centre = touch + half.real * np.clip(1.6 * way.real, -1, 1) + 1j * half.imag * np.clip(1.6 * way.imag, -1, 1)
    for n, request in enumerate(requests):
        if request.offset is not None:
            its, size = owner == n, text_extent(request.text, request.size) / 2
            anchor[its], centre[its] = request.anchors[0], request.anchors[0] + request.offset
            inward = complex(
                np.clip(request.offset.real, -size.real, size.real), np.clip(request.offset.imag, -size.imag, size.imag)
            )
            run = request.offset - inward
            touch[its], ring[its], way[its] = (
                request.anchors[0] + run,
                abs(run) - request.gap - 1,
                run / (abs(run) or 1),
            )
    low, high = centre - half - _CLEARANCE * (1 + 1j), centre + half + _CLEARANCE * (1 + 1j)

    rank = np.repeat([n for count in counts for n in range(count)], _WAYS.size * _RINGS.size)
    side = np.array([r.side for r in requests], complex)[owner]
    cost = 0.75 * ring + 0.35 * rank + 0.02 * (np.arange(len(way)) % _WAYS.size)
    cost += 0.8 * (np.abs(side) - (side.conj() * way).real)
    cost += 400.0 * (
        (low.real < page.left) | (high.real > page.right) | (low.imag < page.bottom) | (high.imag > page.top)
    )
    # A label that stands nearer to another point or arrowhead than to its own would be misread.
    named = [n for n, r in enumerate(requests) if r.tag.layer in ("points", "poles", "velocities")]
    subjects = np.array([requests[n].anchors[0] for n in named], complex)
    own_subject = np.array([r.anchors[0] for r in requests])[owner]
    nearest = np.abs(touch[:, None] - subjects).min(axis=1, initial=np.inf)
    cost += 4.0 * (nearest < np.minimum(np.abs(touch - own_subject) - 0.1, np.abs(touch - anchor) + 1.5))
    obstacles = _Obstacles(shapes)

    placed: list[Shape] = []
    starts = np.searchsorted(owner, np.arange(len(requests) + 1))
    taken: list[int] = []
    for request, start, end in zip(requests, starts, starts[1:], strict=False):
        own = cost[start:end].copy()
        if memory.get(request.id, len(own)) < len(own):
            own[memory[request.id]] -= 2.5
        apart = centre[start:end, None] - centre[taken]
        room = half[start] + half[taken] + complex(0.9, 0.4)
        own += 500.0 * ((np.abs(apart.real) < room.real) & (np.abs(apart.imag) < room.imag)).sum(axis=1)
        for share in (0.4, 0.8):
            on_leader = (anchor + share * (touch - anchor))[start:end, None] - centre[taken]
            crossed = (np.abs(on_leader.real) < half[taken].real) & (np.abs(on_leader.imag) < half[taken].imag)
            own += 12.0 * crossed.any(axis=1)
        # Testing against the drawing is the slow part, so the better places are tried first.
        order = np.argsort(own, kind="stable")
        tried = 0
        for stop in (12, 48, len(order)):
            some = order[tried:stop]
            own[some] += obstacles.cost(low[start + some], high[start + some])
            tried = stop
            if stop >= len(order) or own[order[:stop]].min() <= own[order[stop]]:
                break
        memory[request.id] = choice = int(order[np.argmin(own[order[:tried]])])
        taken.append(best := start + choice)
        tag = request.tag._replace(layer="labels", group="")
        placed.append(Label(request.text, complex(centre[best]), request.colour, tag, request.id, request.size))
        if ring[best] > _LEADER_FROM:
            foot = anchor[best] + 0.7 * request.gap * way[best]
            placed.append(Path((complex(foot), complex(touch[best])), Style(request.colour, 0.13), tag))
    return placed


class _Obstacles:
    def __init__(self, shapes: Sequence[Shape]) -> None:
        ends: list[tuple[complex, complex]] = []
        weights: list[float] = []
        for shape in shapes:
            weight = _WEIGHTS.get(shape.tag.layer, _SOLID)
            if isinstance(shape, Label) or not weight:
                continue
            if isinstance(shape, Circle):
                sides = 8 if shape.radius < 3 else 40
                points = [shape.centre + shape.radius * 1j ** (4 * n / sides) for n in range(sides + 1)]
            else:
                points = [*shape.points, *shape.points[: shape.closed]]
                if shape.closed and len(points) == 5:
                    points.append(points[2])  # a diagonal keeps labels out of a block
            ends += pairwise(points)
            weights += [weight / (1 if len(points) < 4 else 2)] * (len(points) - 1)
        self.weights = np.array(weights)
        segments = np.asarray(ends, dtype=np.complex128).view(np.float64).reshape(-1, 2, 2)
        self.tree = shapely.STRtree(np.asarray(shapely.linestrings(segments)))

    def cost(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        boxes, hit = self.tree.query(shapely.box(low.real, low.imag, high.real, high.imag), predicate="intersects")
        return np.minimum(np.bincount(boxes, self.weights[hit], len(low)), 3 * _SOLID)
