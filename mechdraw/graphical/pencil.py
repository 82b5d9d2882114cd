"""Repeats a construction as a hand would draw it, to show how far a careful drawing may be off."""

import cmath
import copy
import math
import random
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

from mechdraw.base.progress import report_progress
from mechdraw.geometry.pairs.protocol import PoleLine
from mechdraw.graphical import ruler
from mechdraw.graphical.accelerations import AccelerationDiagram
from mechdraw.graphical.construction import Construction, StepRule
from mechdraw.graphical.construction_points import ConstructionPoint, LinkPoint
from mechdraw.graphical.diagram import Diagram, Line
from mechdraw.graphical.methods import Method
from mechdraw.graphical.moves import Locus, LocusKind, Move, MoveRule
from mechdraw.graphical.poles import LineAtInfinity, Pole, Poles, Via
from mechdraw.graphical.ruler import Triple
from mechdraw.model.elements.fields import Pair

# What comes before a construction's own steps, which count from 0.
SKETCH, BASIS = -1, -2
_DRAWINGS, _DRAWINGS_FOR_A_STEP = 400, 60
_CONFIDENCE, _DEVIATIONS = 0.95, 1.96


class Pencil(NamedTuple):
    """19 times in 20, a point is placed within `length` each way and a set square lies within `angle`."""

    length: float = 0.3e-3  # metres of paper
    angle: float = math.radians(0.5)


class Paper(NamedTuple):
    """Metres of paper for a metre, for a metre per second, and for a metre per second squared."""

    length: float
    velocity: float
    acceleration: float


class Drawn(NamedTuple):
    """One drawing, in the diagram's units. `outputs` holds what each step gave: a pole, or an arrow."""

    diagram: Diagram
    values: dict[LinkPoint, complex]
    outputs: dict[int, complex | Triple]


class Hand:
    """Draws with errors, in every step or `only` in one. With no pencil it draws exactly."""

    def __init__(self, paper: Paper, pencil: Pencil | None = None, only: int | None = None) -> None:
        self.paper, self.pencil, self.only = paper, pencil or Pencil(0, 0), only
        self.chance, self.step = random.Random(0), SKETCH

    def _error(self, bound: float) -> float:
        return self.chance.gauss(0, bound / _DEVIATIONS) if self.only in (None, self.step) else 0

    def _shift(self, paper: float) -> complex:
        return complex(self._error(self.pencil.length), self._error(self.pencil.length)) / paper

    def _tilt(self) -> complex:
        return cmath.rect(1, self._error(self.pencil.angle))

    def _point(self, at: Triple, poles: Poles) -> Triple:
        xy = complex(at[0], at[1])
        if poles.is_infinite(at):
            return ruler.point(xy * self._tilt(), 0)
        return ruler.point(xy + at[2] * self._shift(self.paper.length * poles.pose.size), at[2])

    def draw(self, construction: Construction, given: Mapping[int, complex | Triple] = {}) -> Drawn:
        """`given` puts someone's own results in place of those of some steps, for the later steps to build on."""
        ideal = construction.diagram
        diagram = self._sketch(ideal)
        if construction.basis is not None and isinstance(ideal, AccelerationDiagram):
            velocities = self._steps(construction.basis, diagram, {}, is_basis=True).values
            diagram = AccelerationDiagram(diagram.poles, diagram.places, ideal.references, velocities)
        return self._steps(construction, diagram, given)

    def _sketch(self, ideal: Diagram) -> Diagram:
        """The mechanism itself. An auxiliary point is chosen and not measured, so it has no error."""
        self.step = SKETCH
        poles, places = Poles(ideal.pose), {}
        for point, at in ideal.places.items():
            error = self._shift(self.paper.length * ideal.pose.size)
            places[point] = at + error if isinstance(point, str) else at
        for joint in ideal.pose.joints:
            pole, is_finite = ideal.poles[joint.links], joint.pole()[1]
            poles.add(replace(pole, at=ruler.point(places[joint.point]) if is_finite else self._point(pole.at, poles)))
        return Diagram(poles, places)

    def _steps(
        self, c: Construction, diagram: Diagram, given: Mapping[int, complex | Triple], is_basis: bool = False
    ) -> Drawn:
        scale = self.paper.acceleration if c.method == Method.ACCELERATION else self.paper.velocity
        paper = scale * c.pose.size
        diagram = copy.copy(diagram)
        diagram.drawing_error = partial(self._line, c, paper)
        drawn = Drawn(diagram, {fixed: 0j for fixed in c.values if fixed.link == diagram.poles.frame}, {})
        for index, step in enumerate(c.steps):
            self.step = BASIS if is_basis else index
            own = given.get(index)
            if step.pole is not None:
                at = drawn.outputs[index] = self._pole(step.pole, diagram.poles)
                diagram.poles.add(replace(step.pole, at=own if isinstance(own, tuple) else at))
            elif step.move is not None and step.rule != StepRule.SHARED:
                tip = drawn.outputs[index] = self._tip(step.rule, step.move, drawn, paper)
                drawn.values[step.move.target] = own if isinstance(own, complex) else tip
        return drawn

    def _tip(self, rule: StepRule, move: Move, drawn: Drawn, paper: float) -> complex:
        if rule != StepRule.MOVE:  # the arrow is turned, or read
            return drawn.values[move.target] + self._shift(paper)
        tip = drawn.diagram.carry_out(move, drawn.values)
        # A meet's error is in its two lines; any other tip is measured off.
        return tip if move.rule in (MoveRule.MEET, MoveRule.TRIAL) else tip + self._shift(paper)

    def _line(self, c: Construction, paper: float, locus: Locus, point: ConstructionPoint, line: Line) -> Line:
        """A locus, a little shifted, and tilted if a set square gives its direction."""
        (through, along), ideal = line, c.diagram
        if c.method == Method.ROTATED:
            if locus.kind == LocusKind.POLE and ideal.poles[locus.link, ideal.poles.frame].at[2]:
                return through + self._shift(paper), along  # it is ruled through the pole
            if locus.kind == LocusKind.SEGMENT and locus.base:
                # The parallel is drawn from the known tip, which stands at the segment's other end.
                segment = ideal.places[locus.base.point] - ideal.places[point]
                start = segment * self.paper.length / self.paper.velocity / c.turn
                through += along * (start / along).real
        return through + self._shift(paper), along * self._tilt()

    def _pole(self, pole: Pole, poles: Poles) -> Triple:
        if third := pole.coincident_via:
            return poles[pole.links[0], third].at
        if pole.trial is None:
            return ruler.meet(*(self._kennedy_line(poles, pole.links, via, {}) for via in pole.via))
        seed, tried = pole.trial.seed[0], []
        for positions in pole.trial.positions:
            guessed = {seed: positions[seed]}
            for pair, lines in pole.trial.chain:
                guessed[pair] = ruler.meet(*(self._kennedy_line(poles, pair, via, guessed) for via in lines))
            tried.append(self._point(guessed[pole.links], poles))
        return ruler.meet(ruler.join(*tried), self._kennedy_line(poles, pole.links, pole.via[0], {}))

    def _kennedy_line(self, poles: Poles, pair: Pair, via: Via, guessed: Mapping[Pair, Triple]) -> Triple:
        if isinstance(via, LineAtInfinity):
            return ruler.HORIZON
        if isinstance(via, PoleLine):
            ends = [ruler.point(poles.scaled(via.places[0])), ruler.point(via.ways[0], 0)]
        else:
            ends = [guessed.get(poles.pair(link, via)) or poles[link, via].at for link in pair]
        return ruler.join(*(self._point(end, poles) for end in ends))


Reading = Callable[[Drawn], complex]


@dataclass
class Spread:
    """Many seeded drawings of one construction."""

    construction: Construction
    paper: Paper
    pencil: Pencil

    @cached_property
    def ideal(self) -> Drawn:
        return Hand(self.paper).draw(self.construction)

    def _drawings(self, count: int, only: int | None) -> list[Drawn]:
        hand, drawings = Hand(self.paper, self.pencil, only), []
        for _ in range(count):
            report_progress()
            try:
                drawings.append(hand.draw(self.construction))
            except ZeroDivisionError:
                continue  # two lines came out parallel; a person would draw again
        return drawings

    @cached_property
    def _all_steps(self) -> list[Drawn]:
        return self._drawings(_DRAWINGS, None)

    @cached_property
    def _each_step(self) -> dict[int, list[Drawn]]:
        before = (SKETCH, BASIS) if self.construction.basis else (SKETCH,)
        return {step: self._drawings(_DRAWINGS_FOR_A_STEP, step) for step in (*before, *self.ideal.outputs)}

    def band(self, read: Reading) -> float:
        """19 drawings in 20 read within this of the true value."""
        exact = read(self.ideal)
        errors = sorted(abs(read(drawn) - exact) for drawn in self._all_steps)
        return errors[math.ceil(_CONFIDENCE * len(errors)) - 1] if errors else math.inf

    def worst_step(self, read: Reading) -> tuple[int, float]:
        """The step whose errors count most, and its share of their variance."""
        exact = read(self.ideal)
        variances = {step: sum(abs(read(d) - exact) ** 2 for d in drawn) for step, drawn in self._each_step.items()}
        worst = max(variances, key=variances.__getitem__)
        return worst, variances[worst] / (sum(variances.values()) or 1)
