"""Finds poles from the joints' own poles by the Aronhold–Kennedy theorem, the cheapest first."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import combinations, count
from typing import NamedTuple

from mechdraw.base.progress import report_progress
from mechdraw.geometry.pose import Pose
from mechdraw.graphical import ruler
from mechdraw.graphical.poles import FoundBy, LineAtInfinity, Pole, Poles, Via
from mechdraw.graphical.ruler import COINCIDENT, Triple
from mechdraw.graphical.trial import pole_by_trial
from mechdraw.model.elements.fields import Pair

_LINES_COMPARED = 8
_UNWANTED = 1e6  # another route than the user chose is taken only when nothing else is left


class _Line(NamedTuple):
    third: Via
    at: Triple
    work: int
    penalty: float


def joint_poles(pose: Pose, among: Collection[str] | None = None) -> Poles:
    poles = Poles(pose, among)
    for joint in pose.joints:
        if joint.links[0] in poles.among and joint.links[1] in poles.among:
            at, weight = joint.pole()
            poles.add(
                Pole(poles.pair(*joint.links), ruler.point(poles.scaled(at) if weight else at, weight), FoundBy.JOINT)
            )
    return poles


def find_poles(pose: Pose, among: Collection[str] | None = None, by_trial: bool = True) -> Poles:
    """Every pole that the geometry gives, `among` some links or all. Pairs that it leaves open are missing.

    With several freedoms most pairs stay open, and a search `by_trial` would try them all in vain.
    """
    finder = _Finder(Poles(pose, among))
    for own in joint_poles(pose, among):
        finder.offer(own)
    for pole_line in pose.pole_lines:
        # Two links that cannot part along a line have their pole on it.
        if pole_line.lengths is None:
            pair = finder.poles.pair(*pole_line.links)
            finder.meet(pair, _Line(pole_line, finder.poles.line(pair, pole_line), 0, 0))
    finder.run()
    while by_trial and (pole := pole_by_trial(finder.poles, finder.open_lines())):
        inputs = [finder.poles[pair] for pair in finder.poles.inputs(pole)]
        finder.offer(replace(pole, work=finder.work(pole.links, inputs), penalty=pole.penalty + 4))
        finder.run()
    return finder.poles


class _Finder:
    def __init__(self, poles: Poles) -> None:
        self.poles = poles
        self.pairs = [(i, j) for j, i in combinations(poles.in_order(poles.among), 2)]
        self.bits: dict[Pair, int] = {}
        self.lines: dict[Pair, list[_Line]] = defaultdict(list)
        self.partners: dict[str, dict[str, tuple[int, Pole]]] = defaultdict(dict)  # in the order found
        # A pair that has had its share of lines is closed, or the work would grow as the cube of the links.
        self.open = {link: set(poles.among) - {link} for link in poles.among}
        self.tried: Counter[Pair] = Counter()
        self.queue: list[tuple[float, int, Pole]] = []
        self.best: dict[Pair, float] = {}
        self.order = count()
        self.wanted = {poles.pair(*route.pole): set(route.links) for route in poles.pose.mechanism.figure.via}

    def work(self, pair: Pair, inputs: Iterable[Pole | _Line]) -> int:
        work = self.bits.setdefault(pair, 1 << len(self.bits))
        for earlier in inputs:
            work |= earlier.work
        return work

    def offer(self, pole: Pole) -> None:
        cost = pole.work.bit_count() + pole.penalty
        if pole.found_by != FoundBy.JOINT and set(pole.via) != self.wanted.get(pole.links, set(pole.via)):
            cost += _UNWANTED
        # Rounded, so that rounding noise never decides between two equally good routes.
        if (cost := round(cost, 6)) < self.best.get(pole.links, math.inf):
            self.best[pole.links] = cost
            heapq.heappush(self.queue, (cost, next(self.order), pole))

    def run(self) -> None:
        while self.queue or self._find_parallel_links():
            pole = heapq.heappop(self.queue)[2]
            if self.poles.get(*pole.links):
                continue
            report_progress()
            self.poles.add(pole)
            for i, third in (pole.links, pole.links[::-1]):
                self.open[i].discard(third)
                known = self.partners[third]
                for j in sorted(self.open[i] & known.keys(), key=lambda j: known[j][0]):
                    self._draw_line(self.poles.pair(i, j), third, pole, known[j][1])
                known[i] = len(known), pole

    def open_lines(self) -> dict[Pair, _Line]:
        """A known line for each pole that is still unknown."""
        return {pair: lines[0] for pair, lines in self.lines.items() if lines and not self.poles.get(*pair)}

    def _draw_line(self, pair: Pair, third: str, a: Pole, b: Pole) -> None:
        penalty = max(a.penalty, b.penalty)
        self.tried[pair] += 1
        if self.tried[pair] >= _LINES_COMPARED and self.best.get(pair, math.inf) < _UNWANTED:
            self.open[pair[0]].discard(pair[1])
            self.open[pair[1]].discard(pair[0])
        if (a.work | b.work).bit_count() + 1 + penalty >= self.best.get(pair, math.inf):
            return  # no route by this line can beat the best one
        at, apart = ruler.cross(a.at, b.at)
        if apart < COINCIDENT:
            # Two turns about one point, or two shifts along one line, add up to a third of the kind.
            self.offer(Pole(pair, a.at, FoundBy.KENNEDY, (third, third), None, self.work(pair, (a, b)), penalty + 3))
            return
        self.meet(pair, _Line(third, at, a.work | b.work, penalty + ruler.glancing(4 * apart)))

    def _find_parallel_links(self) -> bool:
        """Links joined by a chain of sliders keep their angle, however long the chain. True if that helps."""
        if len(self.poles) == len(self.pairs):
            return False
        group = {link: {link} for link in self.poles.among}
        for pole in self.poles:
            if self.poles.is_infinite(pole.at):
                merged = group[pole.links[0]] | group[pole.links[1]]
                group.update(dict.fromkeys(merged, merged))
        for i, j in self.pairs:
            lines = (line.at for line in self.lines.get((i, j), ()))
            unused = j in group[i] and all(ruler.cross(at, ruler.HORIZON)[1] > COINCIDENT for at in lines)
            if unused and j not in self.partners[i]:
                self.meet((i, j), _Line(LineAtInfinity(), ruler.HORIZON, 0, 1))
        return bool(self.queue)

    def meet(self, pair: Pair, line: _Line) -> None:
        for other in self.lines[pair]:
            if (line.work | other.work).bit_count() + 1 >= self.best.get(pair, math.inf):
                continue
            place, apart = ruler.cross(line.at, other.at)
            if apart < COINCIDENT:
                continue
            penalty = max(line.penalty, other.penalty) + ruler.glancing(2 * apart)
            penalty += ruler.off_sheet(place)
            via = self.poles.in_order((other.third, line.third))
            self.offer(Pole(pair, place, FoundBy.KENNEDY, via, None, self.work(pair, (line, other)), penalty))
        if len(self.lines[pair]) < _LINES_COMPARED or self.best.get(pair, math.inf) > _UNWANTED:
            self.lines[pair].append(line)
