"""Chooses the moves that lead from the drivers to a wanted velocity.

It is a shortest-path search in which a node is reached by any two of its loci. The cost is the number
of things to draw, poles included, plus penalties for glancing lines and for moves foreign to the method.
"""

import copy
import heapq
import math
from collections import ChainMap
from collections.abc import Callable, Container, Iterable
from itertools import combinations, count
from typing import NamedTuple

from mechdraw.base.progress import report_progress
from mechdraw.graphical import ruler
from mechdraw.graphical.construction_points import LinkPoint, link_point
from mechdraw.graphical.diagram import Diagram
from mechdraw.graphical.moves import Locus, LocusKind, Move, MoveRule
from mechdraw.graphical.poles import FoundBy

MoveCost = Callable[[Diagram, Move], float]  # what a method thinks of a move, in steps
ASSUR = "\0assur"  # how the name of an Assur point starts
_GUESSES = (0.55, -0.8)
_LOCI_COMPARED = 10
_MOST_SEEDS = 60
_TRIALS_COMPARED = 2


class Found(NamedTuple):
    move: Move
    work: int  # one bit for each pole and each arrow that must be drawn to get here
    penalty: float

    @property
    def cost(self) -> float:
        return round(self.work.bit_count() + self.penalty, 6)


class _Line(NamedTuple):
    locus: Locus
    through: complex
    along: complex
    work: int
    inherited: float
    own: float


class Search:
    """`reach` lists the spots worth visiting on each link. `wide` also uses poles of unjoined links, and `images`
    similar figures. With `only`, no other node is visited.
    """

    def __init__(
        self,
        diagram: Diagram,
        reach: dict[str, list[str]],
        move_cost: MoveCost,
        wide: bool,
        images: bool = False,
        only: Container[LinkPoint] | None = None,
    ) -> None:
        self.diagram, self.reach, self.move_cost, self.wide = diagram, reach, move_cost, wide
        self.images, self.only = images, only
        self.poles, self.mechanism = diagram.poles, diagram.pose.mechanism
        self.found: dict[LinkPoint, Found] = {}
        self.values: dict[LinkPoint, complex] = {}
        self._loci: dict[LinkPoint, tuple[_Line, ...]] = {}
        self._queue: list[tuple[float, int, Found]] = []
        self._best: dict[LinkPoint, float] = {}
        self._nodes: dict[tuple[str, str], LinkPoint] = {}
        self._order, self._bits = count(), count(len(self.poles.links) ** 2 // 2)
        self._second: dict[LinkPoint, complex] = {}  # within a trial, what the second guess gives
        self._closure: tuple[LinkPoint, Locus] | None = None
        points = [diagram.places[name] for name in self.mechanism.points]
        # An auxiliary point is one more thing to draw, and belongs where the sheet is empty.
        self._awkward = {
            spot: 0.5 + max(0.0, 0.4 - min(abs(at - point) for point in points))
            for spot, at in diagram.places.items()
            if spot.startswith("\0")
        }
        drivers = [drive.links for drive in diagram.pose.drives if all(k in self.poles.among for k in drive.links)]
        self._driven = {k: [j for pair in drivers if k in pair for j in pair if j != k] for k in reach}
        self._known: dict[str, tuple[LinkPoint, ...]] = {}  # of each link, the first few of its own points
        for point in self.mechanism.links[self.poles.frame]:
            fixed = LinkPoint(self.poles.frame, point)
            self.found[fixed], self.values[fixed] = Found(Move(MoveRule.FIXED, fixed, fixed.link), 0, 0), 0j
            for link in self.mechanism.carriers[point]:
                self._known[link] = (*self._known.get(link, ()), fixed)
        for fixed in list(self.found) if images else ():
            # A swivel block's pin stands still, which the rod's point there must slide past.
            for link in self.mechanism.carriers[fixed.point][1:]:
                for other in (
                    k for slide in diagram.pose.slides if link in slide.links for k in slide.links if k != link
                ):
                    self._add(self.node(other, fixed.point), Locus(LocusKind.RELATIVE, other, fixed, link))
        for pole_line in diagram.pose.pole_lines:
            for link, spot in zip(pole_line.links, pole_line.points, strict=True):
                if link == self.poles.frame:
                    fixed = LinkPoint(link, spot)
                    self.found[fixed], self.values[fixed] = Found(Move(MoveRule.FIXED, fixed, link), 0, 0), 0j
                    self._pull(fixed, link)
        for pair in drivers:
            for link, other in (pair, pair[::-1]):
                for spot in reach.get(link, ()):
                    if other == self.poles.frame:
                        self._offer(Move(MoveRule.DRIVER, self.node(link, spot), link, other=other))
                    else:
                        self._touch(self.node(link, spot))

    def node(self, link: str, spot: str) -> LinkPoint:
        if (node := self._nodes.get((link, spot))) is None:
            node = self._nodes[link, spot] = link_point(self.mechanism, link, spot)
        return node

    def links_at(self, node: LinkPoint) -> tuple[str, ...]:
        carriers = self.mechanism.carriers.get(node.point, ())
        return carriers if node.link in carriers else (node.link,)

    def _is_barred(self, node: LinkPoint) -> bool:
        return node.link == self.poles.frame or (self.only is not None and node not in self.only)

    def solve(self, target: LinkPoint, guess: bool = True) -> bool:
        while target not in self.found:
            if self._advance() or self._touch_all() or (self.images and self._find_assur_points()):
                continue
            if not (guess and (self._try_guesses(1) or self._try_guesses(2))):
                return False
        return True

    def route(self, targets: Iterable[LinkPoint]) -> list[Move]:
        """The moves that lead to solved nodes, in order."""
        moves: dict[LinkPoint, Move] = {}

        def visit(node: LinkPoint) -> None:
            if node not in moves:
                for source in self.found[node].move.sources:
                    visit(source)
                moves[node] = self.found[node].move

        for target in targets:
            visit(target)
        return list(moves.values())

    def _advance(self) -> bool:
        while self._queue:
            found = heapq.heappop(self._queue)[2]
            if found.move.target not in self.found:
                report_progress()
                self._settle(found)
                return True
        return False

    def _offer(self, move: Move, penalty: float = 0) -> None:
        if move.target in self.found or self._is_barred(move.target):
            return
        arrows = [self.found[source] for source in move.sources]
        poles = [self.poles[pair] for pair in move.poles(self.poles.frame)]
        work = 0
        for earlier in [arrow.work for arrow in arrows] + [pole.work for pole in poles]:
            work |= earlier
        penalty += max((arrow.penalty for arrow in arrows), default=0) + sum(pole.penalty for pole in poles)
        self._push(Found(move, work, penalty), self.diagram.carry_out(move, self.values))

    def _push(self, found: Found, tip: complex) -> None:
        move = found.move
        penalty = self.move_cost(self.diagram, move) + self._awkward.get(move.target.point, 0)
        # Carrying a link's motion out to another link's point is sound, but harder to follow.
        carried = any(locus.kind == LocusKind.SEGMENT for locus in move.loci)
        foreign = (
            move.target.point in self.mechanism.points and move.target.point not in self.mechanism.links[move.link]
        )
        foreign |= move.target.point in self.diagram.pose.marks and move.target.point not in self.reach[move.link]
        penalty += 2 * (carried or move.target.point in self.diagram.pose.marks) * foreign
        penalty += math.log2(max(abs(tip) / self.diagram.reference / 4, 1))
        found = found._replace(penalty=found.penalty + penalty)
        # The arrow's own bit is added when it is drawn; a copy costs next to nothing.
        cost = found.cost + (0.1 if move.rule in (MoveRule.TRANSLATE, MoveRule.COMMON) else 1)
        if cost < self._best.get(move.target, math.inf):
            self._best[move.target] = cost
            heapq.heappush(self._queue, (cost, next(self._order), found))

    def _settle(self, found: Found) -> None:
        move, node = found.move, found.move.target
        if move.rule in (MoveRule.TRANSLATE, MoveRule.COMMON):
            self.found[node] = found._replace(penalty=found.penalty + 0.1)
        else:
            self.found[node] = found._replace(work=found.work | 1 << next(self._bits))
        self.values[node] = self.diagram.carry_out(move, self.values, _GUESSES[0])
        if self._second or move.rule == MoveRule.GUESS:
            self._second[node] = self.diagram.carry_out(move, ChainMap(self._second, self.values), _GUESSES[1])
            for line in self._loci.get(node, ()):
                self._check(node, line.locus)
        for link in self.links_at(node):
            if link in self.reach:
                self._spread(node, link)

    def _spread(self, node: LinkPoint, link: str) -> None:
        """All that a known velocity says about the link's other points, and about other links there."""
        own = self.poles.get(link, self.poles.frame)
        ray = ruler.towards(own.at, self.diagram.places[node.point]) if own else 0
        for spot in self.reach[link]:
            if (ahead := self.node(link, spot)) == node or self._is_barred(ahead):
                continue
            if own and self.poles.is_infinite(own.at):
                self._offer(Move(MoveRule.TRANSLATE, ahead, link, base=node))
            elif abs(self.diagram.places[spot] - self.diagram.places[node.point]) < ruler.COINCIDENT * 1e-2:
                self._offer(Move(MoveRule.COMMON, ahead, link, base=node, other=link))
            elif ray and abs(ruler.sine(ray, self.diagram.places[spot] - self.diagram.places[node.point])) < 1e-11:
                self._offer(Move(MoveRule.PROPORTION, ahead, link, base=node))
            self._add(ahead, Locus(LocusKind.SEGMENT, link, node))
        self._offer_images(node, link)
        self._pull(node, link)
        for other in self.reach:
            pole = self.poles.get(link, other)
            if pole is None or (ahead := self.node(other, node.point)) == node:
                continue
            if other in self._driven[link]:
                self._offer(Move(MoveRule.DRIVER, ahead, other, base=node, other=link))
            if not ruler.towards(pole.at, self.diagram.places[node.point]):
                self._offer(Move(MoveRule.COMMON, ahead, other, base=node, other=link))
            elif self.wide or pole.found_by == FoundBy.JOINT:
                self._add(ahead, Locus(LocusKind.RELATIVE, other, node, link))

    def _pull(self, node: LinkPoint, link: str) -> None:
        """What a known velocity says at the other end of a strand, or across a sliding contact."""
        for pole_line in self.diagram.pose.pole_lines:
            for near, far in ((0, 1), (1, 0)):
                if (pole_line.links[near], pole_line.points[near]) == (link, node.point):
                    self._add(
                        self.node(pole_line.links[far], pole_line.points[far]),
                        Locus(LocusKind.POLE_LINE, pole_line.links[far], node, link, pole_line=pole_line),
                    )

    def _offer_images(self, node: LinkPoint, link: str) -> None:
        known, spots = self._known.get(link, ()), self.diagram.places
        for other in known if self.images else ():
            side = abs(spots[node.point] - spots[other.point])
            for spot in self.reach[link] if side > ruler.COINCIDENT else ():
                stretch = max(abs(spots[spot] - spots[node.point]), 1e-9) / side
                self._offer(
                    Move(MoveRule.IMAGE, self.node(link, spot), link, base=other, second=node),
                    ruler.glancing(1 / stretch),
                )
        if len(known) < 3:
            self._known[link] = (*known, node)

    def _touch(self, node: LinkPoint) -> None:
        """Gives a node the loci that need no other velocity."""
        if node in self._loci or self._is_barred(node):
            return
        self._loci[node] = ()
        for link in self.links_at(node):
            if pole := self.poles.get(link, self.poles.frame):
                if ruler.towards(pole.at, self.diagram.places[node.point]):
                    self._add(node, Locus(LocusKind.POLE, link))
                else:
                    self._offer(Move(MoveRule.REST, node, link))

    def _add(self, node: LinkPoint, locus: Locus) -> None:
        if self._is_barred(node):
            return
        if node in self.found:
            self._check(node, locus)
            return
        if locus.base and node in self._best and not (self.images or self._second or self._driven[locus.link]):
            _, work, penalty = self.found[locus.base]
            if locus.kind == LocusKind.RELATIVE:
                work |= self.poles[locus.link, locus.other].work
            if work.bit_count() + penalty + 1 >= self._best[node]:
                return  # no route by this locus can beat the best one
        through, along = self.diagram.line(locus, node.point, self.values)
        if not along:
            return
        self._touch(node)
        line = _Line(locus, through, along, *self._price(node, locus))
        for other in self._loci[node]:
            self._meet(node, *((line, other) if other.locus.kind == LocusKind.POLE else (other, line)))
        if len(self._loci[node]) < _LOCI_COMPARED or node not in self._best:
            self._loci[node] += (line,)
        for link in () if locus.driven or locus.relay else self._driven[locus.link]:
            if (ahead := self.node(link, node.point)) != node:
                self._add(ahead, locus._replace(driven=link))

    def _price(self, node: LinkPoint, locus: Locus) -> tuple[int, float, float]:
        """A locus's work, the penalty that it inherits from its arrow, and its own."""
        work, inherited = (0, 0.0) if locus.base is None else self.found[locus.base][1:]
        if locus.pole_line is not None:
            return work, inherited, 0
        if locus.base is not None and locus.kind == LocusKind.SEGMENT:
            end, own = ruler.point(self.diagram.places[locus.base.point]), 0.0
        else:
            pole = self.poles[locus.link, locus.other or self.poles.frame]
            end, own, work = pole.at, pole.penalty, work | pole.work
        # A line through two close points has an uncertain direction.
        apart = ruler.cross(end, ruler.point(self.diagram.places[(locus.relay or node).point]))[1]
        return work, inherited, own + ruler.glancing(8 * apart)

    def _meet(self, node: LinkPoint, a: _Line, b: _Line) -> None:
        work, penalty = a.work | b.work, max(a.inherited, b.inherited) + a.own + b.own
        angle = abs(ruler.sine(a.along, b.along))
        if angle > ruler.COINCIDENT and work.bit_count() + penalty + 1 < self._best.get(node, math.inf):
            move = Move(
                MoveRule.MEET, node, node.link if a.locus.relay else a.locus.driven or a.locus.link, (a.locus, b.locus)
            )
            tip = ruler.crossing(a.through, a.along, b.through, b.along)
            self._push(Found(move, work, penalty + ruler.glancing(angle)), tip)

    def _touch_all(self) -> bool:
        for link, spots in self.reach.items():
            for spot in spots:
                self._touch(self.node(link, spot))
        return bool(self._queue)

    def _find_assur_points(self) -> bool:
        """Where the normals to two single loci on a link meet, both loci hold again, and so give a tip."""
        spots = self.diagram.places
        for link, own in self.reach.items():
            named = [spot for spot in own if not spot.startswith("\0")]
            # A known point of the link would have given every other point a second locus.
            if any(self.node(link, spot) in self.found for spot in own):
                continue
            legs = [(spot, lines[0]) for spot in named if (lines := self._loci.get(self.node(link, spot)))]
            for (a, first), (b, second) in combinations(legs, 2):
                name = f"{ASSUR}{link}\0{a}\0{b}"
                node = LinkPoint(link, name)
                if abs(ruler.sine(first.along, second.along)) < 1e-3 or node in self._loci or self._is_barred(node):
                    continue
                spots[name] = at = ruler.crossing(spots[a], 1j * first.along, spots[b], 1j * second.along)
                nearest = min(abs(at - spots[spot]) for spot in named)
                self._awkward[name] = 2 * max(0.0, abs(at) - 1) + ruler.glancing(4 * nearest + 1e-9)
                for spot, line in ((a, first), (b, second)):
                    self._add(node, line.locus._replace(relay=LinkPoint(link, spot)))
        return bool(self._queue)

    def _check(self, node: LinkPoint, locus: Locus) -> None:
        """Within a trial, a further locus that the two guesses miss differently settles the matter."""
        if self._closure is None and node in self._second:
            one = self.diagram.miss(node, locus, self.values)
            two = self.diagram.miss(node, locus, ChainMap(self._second, self.values))
            if abs(one - two) > 1e-5 * max(self.diagram.reference, abs(self._second[node]), abs(self.values[node])):
                self._closure = node, locus

    def _try_guesses(self, depth: int) -> bool:
        """When no node has two loci, guesses one along its only locus. True if that gave a new move.

        With a `depth` of 2, a guess that leads to another dead end is followed by a second one.
        """
        seeds = [(node, loci[0].locus) for node, loci in self._loci.items() if loci and node not in self.found]
        seeds.sort(key=lambda seed: seed[0].point not in self.mechanism.links[seed[0].link])
        for node, locus in seeds[: _MOST_SEEDS if depth == 1 and not self._second else 6]:
            if len(self._queue) >= (_TRIALS_COMPARED if depth == 1 else 1):
                break
            trial = copy.copy(self)
            trial.found, trial.values, trial._loci = dict(self.found), dict(self.values), dict(self._loci)
            trial._queue, trial._best, trial._second, trial._known = [], {}, {}, dict(self._known)
            guess = Move(MoveRule.GUESS, node, locus.driven or locus.link, (locus,))
            trial._settle(Found(guess, 0, 0))
            while trial._closure is None and (trial._advance() or (depth > 1 and trial._try_guesses(1))):
                pass
            if trial._closure is not None:
                self._offer_trial(trial, guess, *trial._closure)
        return bool(self._queue)

    def _offer_trial(self, trial: "Search", guess: Move, last: LinkPoint, locus: Locus) -> None:
        moving = locus.base in trial._second
        needed = trial.route([last, *([locus.base] if locus.base and moving else [])])
        chain = [move for move in needed if move.target in trial._second]
        # A fixed locus cuts the straight path of the last tip. Otherwise the misses divide the guesses.
        result = guess if moving else chain[-1]
        one, two = (self.diagram.miss(last, locus, v) for v in (trial.values, trial.values | trial._second))
        penalty = 2 * len(chain) + 2 * moving + max(trial.found[move.target].penalty for move in chain)
        penalty += ruler.glancing(abs(one - two) / self.diagram.reference)
        # As a draughtsman would after a first try, draw two guesses that bracket the answer and stay on the sheet.
        apart = _GUESSES[1] - _GUESSES[0]
        middle = _GUESSES[0] + apart * one / (one - two)
        moved = max(abs(trial._second[move.target] - trial.values[move.target]) for move in chain)
        step = 0.3 * apart * self.diagram.reference / moved
        guesses = middle - step, middle + 1.4 * step
        self._offer(
            Move(
                MoveRule.TRIAL, result.target, result.link, (locus,), chain=tuple(chain), closing=last, guesses=guesses
            ),
            penalty,
        )
