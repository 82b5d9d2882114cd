"""Poles that the theorem cannot reach, by two trial positions.

A pole with one known line is guessed twice on that line. The theorem carries each guess on to another
pole, whose two positions span a straight locus. That pole's own known line cuts the locus at its true place.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping
from itertools import combinations

from mechdraw.base.progress import report_progress
from mechdraw.graphical import ruler
from mechdraw.graphical.poles import Derivation, FoundBy, KnownLine, Pole, Poles, Trial, Via
from mechdraw.graphical.ruler import Triple
from mechdraw.model.elements.fields import Pair

# The two that stay best on the sheet are drawn. The others only show that a locus is straight.
_GUESSES = (-0.37, 0.43, 0.11, -0.83, 0.79, -0.14)
_DISTINCT = 1e-5
_MOST_SEEDS = 40
_MOST_POLES = 60  # that one guess is carried on to
_TRIALS_COMPARED = 6
_GOOD_ENOUGH = 6  # a penalty, in steps


def pole_by_trial(poles: Poles, lines: Mapping[Pair, KnownLine]) -> Pole | None:
    found: list[Pole] = []
    for seed in list(lines)[:_MOST_SEEDS]:
        report_progress()
        found += _Guess(poles, lines, seed).closures()
        if len(found) >= _TRIALS_COMPARED and min(pole.penalty for pole in found) < _GOOD_ENOUGH:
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


def _awkwardness(two: tuple[dict[Pair, Triple], ...], pair: Pair, at: Triple) -> float:
    """Best are guesses that stay on the sheet, and whose results lie well apart on either side of the true pole."""
    span = max(ruler.cross(two[0][pair], two[1][pair])[1], 1e-12)
    extension = max(ruler.cross(own[pair], at)[1] for own in two) / span
    off_sheet = sum(ruler.off_sheet(place) for own in two for place in own.values())
    return round(off_sheet + max(extension - 1, 0) + ruler.glancing(4 * span), 6)


class _Guess:
    """All that follows from guessing one pole. `fixed` holds a known line for each pole that is still unknown."""

    def __init__(self, poles: Poles, fixed: Mapping[Pair, KnownLine], seed: Pair) -> None:
        self.poles, self.fixed, self.seed = poles, fixed, seed
        self.links = poles.in_order(poles.among)
        self.places = {seed: [_on_line(fixed[seed].at, step) for step in _GUESSES]}
        self.via: dict[Pair, tuple[Via, ...]] = {}
        self.penalty = {seed: 0.0}

    def closures(self) -> Iterator[Pole]:
        """Each pole that gets two lines from the guess, beside its known one."""
        thirds: defaultdict[Pair, list[str]] = defaultdict(list)
        queue = deque([self.seed])
        while queue and len(self.places) < _MOST_POLES:
            for pair, third in self._lines_from(queue.popleft()):
                earlier = thirds[pair]
                if third in earlier:
                    continue
                if pair in self.fixed and pair != self.seed:
                    yield from filter(None, (self._close(pair, (other, third)) for other in earlier))
                if pair not in self.places and self._place(pair, third, earlier):
                    queue.append(pair)
                earlier.append(third)

    def _lines_from(self, guessed: Pair) -> Iterator[tuple[Pair, str]]:
        """The unknown poles to which a guessed one gives a line, each with the third link."""
        for i, third in (guessed, guessed[::-1]):
            for j in self.links:
                if j not in guessed and not self.poles.get(i, j) and self._at(third, j):
                    yield self.poles.pair(i, j), third

    def _place(self, pair: Pair, third: str, earlier: list[str]) -> bool:
        """Meets a new line with one that the pole had before. True if that places it."""
        others: list[Via] = [*earlier, self.fixed[pair].via] if pair in self.fixed else [*earlier]
        for other in others:
            if met := self._meet(pair, (other, third)):
                self.places[pair], self.penalty[pair] = met
                self.via[pair] = self.poles.in_order((other, third))
                return True
        return False

    def _at(self, i: str, j: str) -> list[Triple]:
        """A pole's position for each guess; empty if it has none."""
        known = self.poles.get(i, j)
        return [known.at] * len(_GUESSES) if known else self.places.get(self.poles.pair(i, j), [])

    def _ends(self, pair: Pair, via: tuple[Via, ...]) -> list[Pair]:
        return [self.poles.pair(end, third) for third in via if isinstance(third, str) for end in pair]

    def _lines(self, pair: Pair, via: Via) -> list[tuple[Triple, float]]:
        """For each guess, the line and how distinct its two poles are."""
        if not isinstance(via, str):
            return [(self.poles.line(pair, via), 1.0)] * len(_GUESSES)
        return list(map(ruler.cross, self._at(pair[0], via), self._at(pair[1], via)))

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
        inherited = max(self.penalty.get(end, 0) for end in self._ends(pair, via))
        return places, ruler.glancing(sorted(qualities)[2]) + inherited

    def _close(self, pair: Pair, via: tuple[Via, Via]) -> Pole | None:
        """The true pole, if its tried positions lie on a straight locus that its known line cuts."""
        chain, met = self._chain(pair, via), self._meet(pair, via)
        if met is None or pair in dict(chain):
            return None
        places, penalty = met
        locus, apart = max(map(ruler.cross, places, places[1:]), key=lambda joined: joined[1])
        at, angle = ruler.cross(locus, self.fixed[pair].at)
        if min(apart, angle) < _DISTINCT or any(ruler.incidence(place, locus) > 1e-8 for place in places):
            return None
        guessed = self.seed, *dict(chain)
        tried = [{own: self.places[own][n] for own in guessed} | {pair: place} for n, place in enumerate(places)]
        positions = min(combinations(tried, 2), key=lambda two: _awkwardness(two, pair, at))
        penalty += 2 * ruler.off_sheet(at) + _awkwardness(positions, pair, at)
        penalty += len(chain) + ruler.glancing(2 * angle)
        seed = self.seed, (self.fixed[self.seed].via,)
        trial = Trial(seed, (*chain, (pair, self.poles.in_order(via))), positions)
        return Pole(pair, at, FoundBy.TRIAL, (self.fixed[pair].via,), trial, penalty=penalty)

    def _chain(self, pair: Pair, via: tuple[Via, ...]) -> list[Derivation]:
        """The guessed poles that lead to this one, in order."""
        chain: dict[Pair, tuple[Via, ...]] = {}
        for end in self._ends(pair, via):
            if end in self.via and end not in chain:
                chain |= {**dict(self._chain(end, self.via[end])), end: self.via[end]}
        return list(chain.items())
