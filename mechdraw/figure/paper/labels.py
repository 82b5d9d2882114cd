"""Places labels clear of lines, symbols and each other."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mechdraw.base.progress import report_progress
from mechdraw.figure.paper.obstacles import Obstacles
from mechdraw.figure.paper.shapes import TEXT_SIZE, Box, Label, Polyline, Shape, Style, Tag, text_extent
from mechdraw.wording.notation import Text

Memory = dict[str, int]  # the place that each label had last time, so that it does not jitter; the oldest first

# The places round one anchor: so many ways, on each of so many rings.
_RINGS, _WAYS = (
    grid.ravel()
    for grid in np.meshgrid(
        [0, 1.6, 4.0, 8.0, 13.0, 20.0],
        np.exp(1j * np.radians([45, 135, 90, 0, 180, -45, -135, -90, 20, 160, 70, 110, -20, -160, -70, -110])),
        indexing="ij",
    )
)
_SHIFTS = np.clip(1.6 * _WAYS.real, -1, 1) + 1j * np.clip(1.6 * _WAYS.imag, -1, 1)
_LATER_WAYS = 0.02 * (np.arange(len(_WAYS)) % 16)
_PLACES = list(zip(_RINGS.tolist(), _WAYS.tolist(), _SHIFTS.tolist(), strict=True))
_LEADER_FROM = 3.0
_MANY = 200  # labels; among so many there is no room far off either
_AIR = 0.08  # in sizes of the font
_CLEARANCE = 0.25 + 0.25j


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


class _Place(NamedTuple):
    centre: complex
    half: complex  # of its size
    leader: tuple[complex, complex] | None


def place(requests: Sequence[Request], shapes: Sequence[Shape], page: Box, memory: Memory, share: float) -> list[Shape]:
    """The labels, and leaders for those that had to stand off.

    Only a `share` of the labels that `memory` knows look for a better place, in turn; the others keep their sides.
    """
    places = {r.id: _dragged(r, r.offset) for r in requests if r.offset is not None}
    free = {r.id: r for r in requests if r.offset is None}
    if hurried := share < 1:
        known = [id for id, choice in memory.items() if id in free and choice < len(free[id].anchors) * len(_PLACES)]
        places |= {id: _chosen(free[id], memory[id]) for id in known[math.ceil(share * len(known)) :]}
    if waiting := [request for id, request in free.items() if id not in places]:
        search = _Search(requests, shapes, page, list(places.values()))
        for request in waiting:
            report_progress()
            memory[request.id] = search.best(request, memory.pop(request.id, None), hurried or len(free) > _MANY)
            places[request.id] = search.take(_chosen(request, memory[request.id]))
    placed: list[Shape] = []
    for request in requests:
        (centre, _, leader), tag = places[request.id], Tag("labels", "", request.tag.part, request.tag.step)
        placed.append(Label(request.text, centre, request.colour, tag, request.id, request.size))
        if leader:
            placed.append(Polyline(leader, Style(request.colour, 0.13), tag))
    return placed


def _half(request: Request) -> complex:
    """Of the label's box, with some air at each end."""
    return text_extent(request.text, request.size) / 2 + _AIR * request.size


def _dragged(request: Request, offset: complex) -> _Place:
    anchor, half = request.anchors[0], _half(request)
    run = offset - complex(min(max(offset.real, -half.real), half.real), min(max(offset.imag, -half.imag), half.imag))
    is_far = abs(run) - request.gap - 1 > _LEADER_FROM
    return _Place(
        anchor + offset, half, (anchor + 0.7 * request.gap * run / abs(run), anchor + run) if is_far else None
    )


def _stretch(half: complex) -> float:
    """Of the outer rings: a long label has further to go for room."""
    return max(1, half.real / 11)


def _chosen(request: Request, choice: int) -> _Place:
    anchor, (ring, way, shift) = request.anchors[choice // len(_PLACES)], _PLACES[choice % len(_PLACES)]
    half = _half(request)
    touch = anchor + (request.gap + (ring * _stretch(half) if ring > 10 else ring)) * way
    centre = touch + complex(half.real * shift.real, half.imag * shift.imag)
    return _Place(centre, half, (anchor + 0.7 * request.gap * way, touch) if ring > _LEADER_FROM else None)


class _Search:
    def __init__(self, requests: Sequence[Request], shapes: Sequence[Shape], page: Box, taken: list[_Place]) -> None:
        self.page, self.obstacles, self.taken = page, Obstacles(shapes), taken
        named = [r.anchors[0] for r in requests if r.tag.layer in ("points", "poles", "velocities")]
        self.subjects = np.array(named, complex)

    def take(self, place: _Place) -> _Place:
        self.taken.append(place)
        return place

    def best(self, request: Request, last: int | None, hurried: bool) -> int:
        half, count = _half(request), len(request.anchors)
        rings, anchors = np.where(_RINGS > 10, _RINGS * _stretch(half), _RINGS), np.array(request.anchors)[:, None]
        runs = (request.gap + rings) * _WAYS
        touch = (anchors + runs).ravel()
        centre = (anchors + (runs + half.real * _SHIFTS.real + 1j * half.imag * _SHIFTS.imag)).ravel()
        liking = 0.75 * rings + _LATER_WAYS + 0.8 * (abs(request.side) - (request.side.conjugate() * _WAYS).real)
        cost = (liking + 0.35 * np.arange(count)[:, None]).ravel()
        is_last = np.arange(len(cost)) == last
        cost -= 2.5 * is_last
        # Testing against the drawing is the slow part, so the better places are tried first.
        order, runs = np.argsort(np.where(is_last, -np.inf, cost), kind="stable"), np.tile(runs, count)
        tried = 0
        for stop in (24, 64) if hurried else (24, 96, len(order)):
            some, tried = order[tried:stop], stop
            cost[some] += self._trouble(request, half, centre[some], touch[some], runs[some])
            if stop >= len(order) or cost[order[:stop]].min() <= cost[order[stop]]:
                break
        return int(order[np.argmin(cost[order[:tried]])])

    def _trouble(
        self, request: Request, half: complex, centre: np.ndarray, touch: np.ndarray, run: np.ndarray
    ) -> np.ndarray:
        cost, page, box = self.obstacles.cost(centre, half + _CLEARANCE), self.page, half + _CLEARANCE
        off, room = centre - page.centre, page.size / 2 - box
        cost += 400.0 * ((np.abs(off.real) > room.real) | (np.abs(off.imag) > room.imag))
        # A label that stands nearer to another point or arrowhead than to its own would be misread.
        nearest = np.abs(touch[:, None] - self.subjects).min(axis=1, initial=np.inf)
        cost += 4.0 * (nearest < np.minimum(np.abs(touch - request.anchors[0]) - 0.1, np.abs(run) + 1.5))
        middle = complex(centre[0])
        reach = float(np.abs(centre - middle).max() + np.abs(run).max()) + 2 * abs(box)
        if near := [(own.centre, own.half) for own in self.taken if abs(own.centre - middle) < reach + abs(own.half)]:
            others, sizes = np.array(near).T

            def within(places: np.ndarray, halves: np.ndarray) -> np.ndarray:
                apart = places[:, None] - others
                return np.asarray((np.abs(apart.real) < halves.real) & (np.abs(apart.imag) < halves.imag))

            cost += 500.0 * within(centre, sizes + (half + complex(0.9, 0.4))).sum(axis=1)
            for share in (0.6, 0.2):
                cost += 12.0 * within(touch - share * run, sizes).any(axis=1)
        return cost
