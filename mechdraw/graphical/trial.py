"""Poles that the theorem cannot reach, by two trial positions.

A pole with one known line is guessed twice on that line. The theorem carries each guess on to another
pole, whose two positions span a straight locus. That pole's own known line cuts the locus at its true place.
"""

from collections import deque
from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Protocol

from mechdraw.base.progress import report_progress
from mechdraw.graphical import ruler
from mechdraw.graphical.poles import Derivation, FoundBy, Pole, Poles, Trial, Via
from mechdraw.graphical.ruler import Triple
from mechdraw.model.elements.fields import Pair

# The two that stay best on the sheet are drawn. The others only show that a locus is straight.
_GUESSES = (-0.37, 0.43, 0.11, -0.83, 0.79, -0.14)
_DISTINCT = 1e-5
_MOST_SEEDS = 40
_GOOD_ENOUGH = 6


class Line(Protocol):
    @property
    def third(self) -> Via: ...
    @property
    def at(self) -> Triple: ...


def pole_by_trial(poles: Poles, lines: Mapping[Pair, Line]) -> Pole | None:
    found: list[Pole] = []
    for seed in list(lines)[:_MOST_SEEDS]:
        report_progress()
        found += _Guess(poles, lines, seed).closures()
        if len(found) >= _GOOD_ENOUGH and min(pole.penalty for pole in found) < 6:
            break
    return min(found, key=lambda pole: round(pole.penalty, 6), default=None)


def _on_line(line: Triple, step: float) -> Triple:
    """A point of a line, `step` from the place where it is nearest to the mechanism."""
    normal = complex(line[0], line[1])
    if abs(normal) < 0.1:
        # Far off the sheet, or at infinity: space the guesses by direction.
        return ruler.meet(line, ruler.line_through(0, complex(1, 3 * step)))
    # The sign of a triple is arbitrary, and must not move the guesses.
    along = 1j * normal / abs(normal) * (1 if (normal * (0.8 + 0.6j)).real > 0 else -1)
    return ruler.point(-line[2] / normal.conjugate() + step * along)


class _Guess:
    """All that follows from guessing one pole."""

    def __init__(self, poles: Poles, lines: Mapping[Pair, Line], seed: Pair) -> None:
        self.poles, self.fixed, self.seed = poles, lines, seed
        self.links = poles.in_order(poles.among)
        self.places = {seed: [_on_line(lines[seed].at, step) for step in _GUESSES]}
        self.via: dict[Pair, tuple[Via, ...]] = {}
        self.penalty = {seed: 0.0}

    def closures(self) -> Iterator[Pole]:
        thirds: dict[Pair, list[Via]] = {}
        queue = deque([self.seed])
        while queue and len(self.places) < 60:
            pole = queue.popleft()
            for i, third in (pole, pole[::-1]):
                for j in self.links:
                    if j in pole or self.poles.get(i, j) or self._at(third, j) is None:
                        continue
                    pair = self.poles.pair(i, j)
                    if third in (earlier := thirds.setdefault(pair, [])):
                        continue
                    if pair in self.fixed and pair != self.seed:
                        for other in earlier:
                            yield from self._close(pair, (other, third))
                    for other in [*earlier, *([self.fixed[pair].third] if pair in self.fixed else [])]:
                        if pair not in self.places and (met := self._meet(pair, (other, third))):
                            self.places[pair], self.penalty[pair] = met
                            self.via[pair] = self.poles.in_order((other, third))
                            queue.append(pair)
                    earlier.append(third)

    def _at(self, i: str, j: str) -> list[Triple] | None:
        known = self.poles.get(i, j)
        return [known.at] * len(_GUESSES) if known else self.places.get(self.poles.pair(i, j))

    def _ends(self, pair: Pair, via: tuple[Via, ...]) -> list[Pair]:
        return [self.poles.pair(end, third) for third in via if isinstance(third, str) for end in pair]

    def _lines(self, pair: Pair, third: Via) -> list[tuple[Triple, float]]:
        if not isinstance(third, str):
            return [(self.poles.line(pair, third), 1.0)] * len(_GUESSES)
        return list(map(ruler.cross, *(self._at(end, third) or () for end in pair)))

    def _meet(self, pair: Pair, via: tuple[Via, Via]) -> tuple[list[Triple], float] | None:
        """The pole's position for each guess, and the cost of drawing it."""
        places, qualities = [], []
        for (first, apart), (second, other) in zip(*(self._lines(pair, k) for k in via), strict=True):
            place, angle = ruler.cross(first, second)
            places.append(place)
            qualities.append(min(1.0, 4 * apart, 4 * other, 2 * angle))
        # A pole that no guess moves may yet jump at the true place, where its two lines fall together.
        if min(qualities) < _DISTINCT or ruler.cross(places[0], places[1])[1] < _DISTINCT:
            return None
        return places, ruler.glancing(sorted(qualities)[2]) + max(
            self.penalty.get(end, 0) for end in self._ends(pair, via)
        )

    def _close(self, pair: Pair, via: tuple[Via, Via]) -> Iterator[Pole]:
        chain = self._chain(pair, via)
        met = self._meet(pair, via)
        if met is None or any(step == pair for step, _ in chain):
            return
        places, penalty = met
        steps = (self.seed, *(step for step, _ in chain))
        tried = [{**{step: self.places[step][n] for step in steps}, pair: place} for n, place in enumerate(places)]
        locus, apart = max(map(ruler.cross, places, places[1:]), key=lambda joined: joined[1])
        at, angle = ruler.cross(locus, self.fixed[pair].at)
        if min(apart, angle) < _DISTINCT or any(ruler.incidence(place, locus) > 1e-8 for place in places):
            return

        def awkwardness(two: tuple[dict[Pair, Triple], ...]) -> float:
            """Best are guesses that stay on the sheet, and whose results lie well apart on either side of the pole."""
            span = max(ruler.cross(two[0][pair], two[1][pair])[1], 1e-12)
            lever = max(ruler.cross(own[pair], at)[1] for own in two) / span
            off = sum(ruler.off_sheet(place) for own in two for place in own.values())
            return round(off + max(lever - 1, 0) + ruler.glancing(4 * span), 6)

        positions = min(combinations(tried, 2), key=awkwardness)
        penalty += 2 * ruler.off_sheet(at) + awkwardness(positions)
        seed = self.seed, (self.fixed[self.seed].third,)
        trial = Trial(seed, (*chain, (pair, self.poles.in_order(via))), positions)
        penalty += len(chain) + ruler.glancing(2 * angle)
        yield Pole(pair, at, FoundBy.TRIAL, (self.fixed[pair].third,), trial, 0, penalty)

    def _chain(self, pair: Pair, via: tuple[Via, ...]) -> list[Derivation]:
        """The guessed poles that lead to this one, in order."""
        chain: dict[Pair, tuple[Via, ...]] = {}
        for end in self._ends(pair, via):
            if end in self.via and end not in chain:
                chain |= {**dict(self._chain(end, self.via[end])), end: self.via[end]}
        return list(chain.items())
