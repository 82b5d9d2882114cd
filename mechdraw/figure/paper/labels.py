"""Places labels clear of lines, symbols and each other."""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mechdraw.base.progress import report_progress
from mechdraw.figure.paper.obstacles import Obstacles, cross
from mechdraw.figure.paper.shapes import TEXT_SIZE, Box, Label, Polyline, Shape, Style, Tag, text_extent
from mechdraw.numerics.algebra import Array, Vectors
from mechdraw.wording.notation import Text

Memory = dict[str, int]  # the place that each label had last time, so that it does not jitter; the oldest first

# The places round one anchor: each of these directions, the best first, on each of these rings.
_DISTANCES = (0, 1.6, 4.0, 8.0, 13.0, 20.0)
_DEGREES = (45, 135, 90, 0, 180, -45, -135, -90, 20, 160, 70, 110, -20, -160, -70, -110)
_RINGS = np.repeat(_DISTANCES, len(_DEGREES))
_WAYS = np.tile(np.exp(1j * np.radians(_DEGREES)), len(_DISTANCES))
_WAY_COSTS = np.tile(0.02 * np.arange(len(_DEGREES)), len(_DISTANCES))
# From the place where a label touches its ring to its centre, in halves of its size.
_SHIFTS = np.clip(1.6 * _WAYS.real, -1, 1) + 1j * np.clip(1.6 * _WAYS.imag, -1, 1)
_PLACES = list(zip(_RINGS.tolist(), _WAYS.tolist(), _SHIFTS.tolist(), strict=True))
_OUTER_FROM = 10
_LEADER_FROM = 3.0
_FEW = 80  # labels; with more, weighing blemishes would take too long
_MANY = 200  # labels; among so many there is no room far off either
_SHORT_LIST = 14  # places of a batch that are looked at closely
_AIR = 0.08  # in sizes of the font
_CLEARANCE = 0.25 + 0.25j
_ROOM = 0.75  # that a label likes to have from a line
_BETWEEN = 0.9 + 0.4j  # two labels, at least

# What a place costs for each fault. Those of crossing the drawing's lines are in `obstacles`.
_OFF_PAGE = 400.0
_ON_LABEL = 500.0
_LEADER_THROUGH_LABEL = 12.0
_NEARER_TO_ANOTHER = 4.0
_IN_AN_ANGLE = 6.0
_MOVING = 2.5  # from its last place
_CLOSE_TO_LINE = 3.0
_CLOSE_TO_LABEL = 1.0
_ACROSS_A_LINE = 2.0
_NAME_ON_A_PLATE = 1.8

# A label whose place costs more than this gets a second try, before those that stand in its way.
_POOR = 2.0
_WORTH_A_SWAP = 0.5
_MOST_RETRIED = 12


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


class Reserved(NamedTuple):
    """The sector of an angle mark. Any other label in it would be read as the angle's."""

    group: str
    centre: complex
    radius: float
    start: float
    sweep: float

    def holds(self, places: Vectors) -> np.ndarray:
        off = (places - self.centre) * np.exp(-1j * (self.start + self.sweep / 2))
        return np.asarray((np.abs(off) < self.radius) & (np.abs(np.angle(off)) < abs(self.sweep) / 2))


class _Place(NamedTuple):
    centre: complex
    half: complex  # of its size
    leader: tuple[complex, complex] | None


def place(
    requests: Sequence[Request],
    shapes: Sequence[Shape],
    page: Box,
    memory: Memory,
    share: float,
    reserved: Sequence[Reserved] = (),
) -> list[Shape]:
    """The labels, and leaders for those that had to stand off.

    Only a `share` of the labels that `memory` knows look for a better place, in turn; the others keep their sides.
    """
    places = {r.id: _dragged(r, r.offset) for r in requests if r.offset is not None}
    free = {r.id: r for r in requests if r.offset is None}
    if share < 1:
        known = [id for id, choice in memory.items() if id in free and choice < len(free[id].anchors) * len(_PLACES)]
        for id in known[math.ceil(share * len(known)) :]:
            places[id] = _chosen(free[id], memory[id])

    if waiting := [request for id, request in free.items() if id not in places]:
        search = _Search(requests, shapes, page, places, reserved, is_hurried=share < 1 or len(free) > _MANY)
        for request in waiting:
            report_progress()
            search.put(request, memory.get(request.id))
        if search.is_careful:
            search.untangle(free, memory)
        for request in waiting:
            memory.pop(request.id, None)  # so that it goes to the back of the queue
            memory[request.id] = search.choices[request.id]
    return _shapes(requests, places)


def _shapes(requests: Sequence[Request], places: dict[str, _Place]) -> list[Shape]:
    shapes: list[Shape] = []
    for request in requests:
        own = places[request.id]
        tag = Tag("labels", "", request.tag.part, request.tag.step)
        shapes.append(Label(request.text, own.centre, request.colour, tag, request.id, request.size))
        if own.leader:
            shapes.append(Polyline(own.leader, Style(request.colour, 0.13), tag))
    return shapes


def _half(request: Request) -> complex:
    """Of the label's box, with some air at each end."""
    return text_extent(request.text, request.size) / 2 + _AIR * request.size


def _dragged(request: Request, offset: complex) -> _Place:
    """Its leader, if it needs one, starts at the nearest anchor."""
    centre, half = request.anchors[0] + offset, _half(request)
    anchor = min(request.anchors, key=lambda own: abs(own - centre))
    away = centre - anchor
    within = complex(min(max(away.real, -half.real), half.real), min(max(away.imag, -half.imag), half.imag))
    run = away - within  # from the anchor to the nearest place on the label's box
    leader = None
    if abs(run) - request.gap - 1 > _LEADER_FROM:
        leader = anchor + 0.7 * request.gap * run / abs(run), anchor + run
    return _Place(centre, half, leader)


def _stretch(half: complex) -> float:
    """Of the outer rings: a long label has further to go for room."""
    return max(1, half.real / 11)


def _chosen(request: Request, choice: int) -> _Place:
    """A choice numbers the places round the first anchor, then those round the second, and so on."""
    anchor = request.anchors[choice // len(_PLACES)]
    ring, way, shift = _PLACES[choice % len(_PLACES)]
    half = _half(request)
    if ring > _OUTER_FROM:
        ring *= _stretch(half)
    touch = anchor + (request.gap + ring) * way
    centre = touch + complex(half.real * shift.real, half.imag * shift.imag)
    leader = (
        (anchor + 0.7 * request.gap * way, touch) if ring > _LEADER_FROM * max(1, request.size / TEXT_SIZE) else None
    )
    return _Place(centre, half, leader)


class _Search:
    """Weighs many places at once. Each has a label's `centre`, and its `touch`, which is a `run` from the anchor.

    While the picture moves it is hurried: it tries fewer places. Only at rest is it careful about blemishes.
    """

    def __init__(
        self,
        requests: Sequence[Request],
        shapes: Sequence[Shape],
        page: Box,
        taken: dict[str, _Place],
        reserved: Sequence[Reserved],
        is_hurried: bool,
    ) -> None:
        self.reserved = reserved
        self.page, self.taken, self.is_hurried = page, taken, is_hurried
        self.is_careful = not is_hurried and len(requests) <= _FEW
        self.choices: dict[str, int] = {}
        self.costs: dict[str, float] = {}
        self.obstacles = Obstacles(shapes)
        named = [r.anchors[0] for r in requests if r.tag.layer in ("points", "poles", "velocities")]
        self.subjects = np.array(named, complex)

    def put(self, request: Request, last: int | None) -> float:
        """In its best place among the labels that stand. Returns what that costs."""
        self.taken.pop(request.id, None)
        choice, cost = self._best(request, last, self.taken.values())
        self.taken[request.id], self.choices[request.id], self.costs[request.id] = (
            _chosen(request, choice),
            choice,
            cost,
        )
        return cost

    def untangle(self, requests: Mapping[str, Request], memory: Memory) -> None:
        """An early label may have taken the only good place of a later one, and have others of its own."""
        moved = (id for id in requests if self.choices[id] != memory.get(id))  # the others have had their try
        worst = sorted((id for id in moved if self.costs[id] > _POOR), key=lambda id: -self.costs[id])
        for id in worst[:_MOST_RETRIED]:
            report_progress()
            choice, cost = self._best(requests[id], memory.get(id), [])
            wanted = _chosen(requests[id], choice)
            in_the_way = [other for other, own in self.taken.items() if other != id and _overlap(own, wanted)]
            if cost < self.costs[id] - _WORTH_A_SWAP and 0 < len(in_the_way) <= 2 and set(in_the_way) <= set(requests):
                self._try_in_order([requests[own] for own in (id, *in_the_way)], memory)

    def _try_in_order(self, requests: list[Request], memory: Memory) -> None:
        """They stay as they were, unless they are better off together."""
        before = {r.id: (self.taken.pop(r.id), self.choices[r.id], self.costs[r.id]) for r in requests}
        cost = sum(self.put(request, memory.get(request.id)) for request in requests)
        if cost > sum(own for *_, own in before.values()) - _WORTH_A_SWAP:
            for id, own in before.items():
                self.taken[id], self.choices[id], self.costs[id] = own

    def _best(self, request: Request, last: int | None, others: Collection[_Place]) -> tuple[int, float]:
        half = _half(request)
        rings = np.where(_RINGS > _OUTER_FROM, _RINGS * _stretch(half), _RINGS)
        anchors = np.array(request.anchors)[:, None]
        runs = (request.gap + rings) * _WAYS
        touch = (anchors + runs).ravel()
        centre = (anchors + (runs + half.real * _SHIFTS.real + 1j * half.imag * _SHIFTS.imag)).ravel()
        runs = np.tile(runs, len(anchors))

        cost = _cost_on_empty_paper(request, rings)
        is_last = np.arange(len(cost)) == last
        cost[is_last] -= _MOVING

        # Testing against the drawing is the slow part, so the better places are tried first, in batches.
        order = np.argsort(np.where(is_last, -np.inf, cost), kind="stable")
        batch_ends = (24, 64) if self.is_hurried else (24, 96, len(order))
        tried = 0
        for end in batch_ends:
            batch = order[tried:end]
            cost[batch] += self._cost_of_faults(request, half, centre[batch], touch[batch], runs[batch], others)
            if self.is_careful:
                ranked = batch[np.argsort(cost[batch], kind="stable")]
                good, rest = ranked[:_SHORT_LIST], ranked[_SHORT_LIST:]
                cost[good] += self._cost_of_blemishes(request, half, centre[good], touch[good], runs[good], others)
                cost[rest] = np.inf
            tried = end
            if end >= len(order) or cost[order[:end]].min() <= cost[order[end]]:
                break
        best = int(order[np.argmin(cost[order[:tried]])])
        return best, float(cost[best])

    def _cost_of_faults(
        self, request: Request, half: complex, centre: Vectors, touch: Vectors, run: Vectors, others: Collection[_Place]
    ) -> Array:
        box = half + _CLEARANCE
        cost = self.obstacles.cost(centre, box)

        off, room = centre - self.page.centre, self.page.size / 2 - box
        cost[(np.abs(off.real) > room.real) | (np.abs(off.imag) > room.imag)] += _OFF_PAGE

        for sector in self.reserved:
            # The corner's own name has nowhere else to go from an angle that runs most of the way round.
            is_surrounded = abs(sector.sweep) > math.pi and request.anchors[0] == sector.centre
            if sector.group != request.tag.group and not is_surrounded:
                cost[sector.holds(centre)] += _IN_AN_ANGLE

        # A label that stands nearer to another point or arrowhead than to its own would be misread.
        nearest = np.abs(touch[:, None] - self.subjects).min(axis=1, initial=np.inf)
        cost[nearest < np.minimum(np.abs(touch - request.anchors[0]) - 0.1, np.abs(run) + 1.5)] += _NEARER_TO_ANOTHER

        middle = complex(centre[0])
        reach = float(np.abs(centre - middle).max() + np.abs(run).max()) + 2 * abs(box)
        if near := [(own.centre, own.half) for own in others if abs(own.centre - middle) < reach + abs(own.half)]:
            centres, halves = np.array(near).T
            cost += _ON_LABEL * _within(centre, centres, halves + (half + _BETWEEN)).sum(axis=1)
            for share in (0.6, 0.2):
                cost[_within(touch - share * run, centres, halves).any(axis=1)] += _LEADER_THROUGH_LABEL
            if self.is_careful:
                cost[_within(centre, centres, halves + (half + 2 * _BETWEEN)).any(axis=1)] += _CLOSE_TO_LABEL
        return cost

    def _cost_of_blemishes(
        self, request: Request, half: complex, centre: Vectors, touch: Vectors, run: Vectors, others: Collection[_Place]
    ) -> Array:
        """Of a tight squeeze, of a line between a label and what it names, and of others' leaders."""
        start = touch - run + (request.gap + 0.3) * run / np.abs(run)
        cost = _CLOSE_TO_LINE * self.obstacles.closeness(centre, half, _ROOM)
        cost += _ACROSS_A_LINE * self.obstacles.crossings(start, touch)
        if request.tag.layer == "points":
            cost[self.obstacles.on_a_plate(centre)] += _NAME_ON_A_PLATE
        if leaders := [own.leader for own in others if own.leader]:
            tails, tips = np.array(leaders).T
            diagonals = (cross(centre - way, centre + way, tails, tips) for way in (half, half.conjugate()))
            cost[np.logical_or(*diagonals).any(axis=1)] += _LEADER_THROUGH_LABEL
            cost[cross(start, touch, tails, tips).any(axis=1)] += _LEADER_THROUGH_LABEL
        return cost


def _overlap(one: _Place, other: _Place) -> bool:
    apart, reach = one.centre - other.centre, one.half + other.half + _BETWEEN
    return abs(apart.real) < reach.real and abs(apart.imag) < reach.imag


def _cost_on_empty_paper(request: Request, rings: Array) -> Array:
    """Of each choice. A label likes to be near, in a good direction, on its own side, and at an early anchor."""
    off_side = abs(request.side) - (request.side.conjugate() * _WAYS).real
    round_one_anchor = 0.75 * rings + _WAY_COSTS + 0.8 * off_side
    return np.asarray(round_one_anchor + 0.35 * np.arange(len(request.anchors))[:, None]).ravel()


def _within(places: Vectors, centres: Vectors, halves: Vectors) -> np.ndarray:
    """For each place and each box, whether the place is in the box."""
    apart = places[:, None] - centres
    return np.asarray((np.abs(apart.real) < halves.real) & (np.abs(apart.imag) < halves.imag))
