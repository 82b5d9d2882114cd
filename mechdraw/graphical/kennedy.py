"""Finds poles from the joints' own poles by the Aronhold–Kennedy theorem, the cheapest first."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import combinations, count

from mechdraw.base.progress import report_progress
from mechdraw.geometry.pose import Pose
from mechdraw.graphical import ruler
from mechdraw.graphical.poles import FoundBy, KnownLine, LineAtInfinity, Pole, Poles
from mechdraw.graphical.ruler import COINCIDENT
from mechdraw.graphical.trial_poles import pole_by_trial
from mechdraw.model.elements.fields import Pair

_LINES_COMPARED = 8
_TRIAL, _COINCIDENT_POLES = 4, 3  # penalties, in steps
_UNWANTED = 1e6  # another route than the user chose is taken only when nothing else is left


def joint_poles(pose: Pose, among: Collection[str] | None = None) -> Poles:
    poles = Poles(pose, among)
    for joint in pose.joints:
        if joint.links[0] in poles.among and joint.links[1] in poles.among:
            at, weight = joint.pole()
            point = ruler.point(poles.scaled(at) if weight else at, weight)
            poles.add(Pole(poles.pair(*joint.links), point, FoundBy.JOINT))
    return poles


def find_poles(pose: Pose, among: Collection[str] | None = None, by_trial: bool = True) -> Poles:
    """Every pole that the geometry gives, `among` some links or all. Pairs that it leaves open are missing.

    With several freedoms most pairs stay open, and a search `by_trial` would try them all in vain.
    """
    poles = Poles(pose, among)
    finder = _Finder(poles)
    for pole in joint_poles(pose, among):
        finder.offer(pole)
    for pole_line in pose.pole_lines:
        if pole_line.lengths is None:  # a cord that is led round a corner is no one line
            pair = poles.pair(*pole_line.links)
            finder.meet(pair, KnownLine(pole_line, poles.line(pair, pole_line)))
    finder.run()
    while by_trial and finder.offer_trial():
        finder.run()
    return poles


class _Finder:
    """Each pair of links collects lines through its pole, and is offered the meets of two of them."""

    def __init__(self, poles: Poles) -> None:
        self.poles = poles
        self.pairs = [(i, j) for j, i in combinations(poles.in_order(poles.among), 2)]
        self.bits: dict[Pair, int] = {}
        self.lines: dict[Pair, list[KnownLine]] = defaultdict(list)
        self.partners: dict[str, dict[str, tuple[int, Pole]]] = defaultdict(dict)  # in the order found
        # A pair that has had its share of lines is closed, or the work would grow as the cube of the links.
        self.open = {link: set(poles.among) - {link} for link in poles.among}
        self.tried: Counter[Pair] = Counter()
        self.queue: list[tuple[float, int, Pole]] = []
        self.best: dict[Pair, float] = {}
        self.order = count()
        self.wanted = {poles.pair(*route.pole): set(route.links) for route in poles.pose.mechanism.figure.via}

    def _needs(self, pair: Pair, inputs: Iterable[Pole | KnownLine]) -> int:
        """A bit for the pole of the pair, and those of all that lead to it."""
        needs = self.bits.setdefault(pair, 1 << len(self.bits))
        for earlier in inputs:
            needs |= earlier.needs
        return needs

    def offer(self, pole: Pole) -> None:
        cost = pole.needs.bit_count() + pole.penalty
        if pole.is_constructed and set(pole.via) != self.wanted.get(pole.links, set(pole.via)):
            cost += _UNWANTED
        # Rounded, so that rounding noise never decides between two equally good routes.
        if (cost := round(cost, 6)) < self.best.get(pole.links, math.inf):
            self.best[pole.links] = cost
            heapq.heappush(self.queue, (cost, next(self.order), pole))

    def run(self) -> None:
        while self.queue or self._find_parallel_links():
            pole = heapq.heappop(self.queue)[2]
            if not self.poles.get(*pole.links):
                report_progress()
                self._accept(pole)

    def _accept(self, pole: Pole) -> None:
        """With each known pole of k and j, the new one of i and k gives a line through that of i and j."""
        self.poles.add(pole)
        for i, k in (pole.links, pole.links[::-1]):
            self.open[i].discard(k)
            known = self.partners[k]
            for j in sorted(self.open[i] & known.keys(), key=lambda j: known[j][0]):
                self._draw_line(self.poles.pair(i, j), k, pole, known[j][1])
            known[i] = len(known), pole

    def offer_trial(self) -> bool:
        """For when the theorem alone gives no further pole. True if a trial does."""
        lines = {pair: lines[0] for pair, lines in self.lines.items() if lines and not self.poles.get(*pair)}
        if pole := pole_by_trial(self.poles, lines):
            inputs = [self.poles[pair] for pair in self.poles.inputs(pole)]
            self.offer(replace(pole, needs=self._needs(pole.links, inputs), penalty=pole.penalty + _TRIAL))
        return pole is not None

    def _draw_line(self, pair: Pair, third: str, a: Pole, b: Pole) -> None:
        penalty = max(a.penalty, b.penalty)
        self.tried[pair] += 1
        if self.tried[pair] >= _LINES_COMPARED and self.best.get(pair, math.inf) < _UNWANTED:
            self.open[pair[0]].discard(pair[1])
            self.open[pair[1]].discard(pair[0])
        if (a.needs | b.needs).bit_count() + 1 + penalty >= self.best.get(pair, math.inf):
            return  # no route by this line can beat the best one
        at, apart = ruler.cross(a.at, b.at)
        if apart < COINCIDENT:
            # Two turns about one point, or two shifts along one line, add up to a third of the kind.
            needs, penalty = self._needs(pair, (a, b)), penalty + _COINCIDENT_POLES
            self.offer(Pole(pair, a.at, FoundBy.KENNEDY, (third, third), needs=needs, penalty=penalty))
        else:
            self.meet(pair, KnownLine(third, at, a.needs | b.needs, penalty + ruler.glancing(4 * apart)))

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
            if j not in group[i] or j in self.partners[i]:
                continue
            if all(ruler.cross(line.at, ruler.HORIZON)[1] > COINCIDENT for line in self.lines.get((i, j), ())):
                self.meet((i, j), KnownLine(LineAtInfinity(), ruler.HORIZON, penalty=1))
        return bool(self.queue)

    def meet(self, pair: Pair, line: KnownLine) -> None:
        for other in self.lines[pair]:
            if (line.needs | other.needs).bit_count() + 1 >= self.best.get(pair, math.inf):
                continue
            place, apart = ruler.cross(line.at, other.at)
            if apart < COINCIDENT:
                continue
            penalty = max(line.penalty, other.penalty) + ruler.glancing(2 * apart)
            penalty += ruler.off_sheet(place)
            via = self.poles.in_order((other.via, line.via))
            needs = self._needs(pair, (line, other))
            self.offer(Pole(pair, place, FoundBy.KENNEDY, via, needs=needs, penalty=penalty))
        if len(self.lines[pair]) < _LINES_COMPARED or self.best.get(pair, math.inf) > _UNWANTED:
            self.lines[pair].append(line)
