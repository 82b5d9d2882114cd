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
from mechdraw.graphical.construction_points import LinkPoint
from mechdraw.graphical.diagram import Diagram, Line
from mechdraw.graphical.methods import Method
from mechdraw.graphical.moves import Locus, LocusKind, MoveRule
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
        self.step, ideal = SKETCH, construction.diagram
        poles, paper = Poles(ideal.pose), self.paper.length * ideal.pose.size
        spots = {name: at + self._shift(paper) * (not name.startswith("\0")) for name, at in ideal.places.items()}
        for joint in ideal.pose.joints:
            pole = ideal.poles[joint.links]
            poles.add(
                replace(pole, at=ruler.point(spots[joint.point]) if joint.pole()[1] else self._point(pole.at, poles))
            )
        diagram = Diagram(poles, spots)
        if construction.basis is not None and isinstance(ideal, AccelerationDiagram):
            velocities = self._steps(construction.basis, diagram, {}, BASIS).values
            diagram = AccelerationDiagram(poles, spots, ideal.gauges, velocities)
        return self._steps(construction, diagram, given)

    def _steps(
        self, c: Construction, diagram: Diagram, given: Mapping[int, complex | Triple], number: int | None = None
    ) -> Drawn:
        paper = (
            self.paper.acceleration if c.method == Method.ACCELERATION else self.paper.velocity
        ) * diagram.pose.size
        diagram = copy.copy(diagram)
        diagram.slip = partial(self._slip, c, paper)
        drawn = Drawn(diagram, {node: 0j for node in c.values if node.link == diagram.poles.frame}, {})
        for index, step in enumerate(c.steps):
            self.step, own = index if number is None else number, given.get(index)
            if step.pole is not None:
                at = drawn.outputs[index] = self._pole(step.pole, diagram.poles)
                diagram.poles.add(replace(step.pole, at=own if isinstance(own, tuple) else at))
            elif step.move is not None and step.rule != StepRule.SHARED:
                node = step.move.target
                value = diagram.carry_out(step.move, drawn.values) if step.rule == StepRule.MOVE else drawn.values[node]
                # A meet's error is in its two lines; any other tip is measured off.
                is_met = step.rule == StepRule.MOVE and step.move.rule in (MoveRule.MEET, MoveRule.TRIAL)
                value = drawn.outputs[index] = value if is_met else value + self._shift(paper)
                drawn.values[node] = own if isinstance(own, complex) else value
        return drawn

    def _slip(self, c: Construction, paper: float, locus: Locus, spot: str, line: Line) -> Line:
        through, along = line
        spots, pivot = c.diagram.places, 0j
        if c.method == Method.ROTATED and locus.kind == LocusKind.SEGMENT and locus.base:
            # The parallel is drawn from the known tip, which stands at the segment's other end.
            turn = 1j * c.diagram.pose.mechanism.figure.turn / 90
            pivot = (spots[locus.base.point] - spots[spot]) * self.paper.length / self.paper.velocity / turn
            pivot = along * (pivot / along).real
        is_ruled = (
            c.method == Method.ROTATED
            and locus.kind == LocusKind.POLE
            and c.diagram.poles[locus.link, c.diagram.poles.frame].at[2]
        )
        return through + pivot + self._shift(paper), along * (1 if is_ruled else self._tilt())

    def _pole(self, pole: Pole, poles: Poles) -> Triple:
        def line(pair: Pair, third: Via, guessed: Mapping[Pair, Triple]) -> Triple:
            if isinstance(third, LineAtInfinity):
                return ruler.HORIZON
            if isinstance(third, PoleLine):
                pole_line = third
                ends = ruler.point(poles.scaled(pole_line.places[0])), ruler.point(pole_line.ways[0], 0)
                return ruler.join(*(self._point(end, poles) for end in ends))
            known = (poles.pair(end, third) for end in pair)
            return ruler.join(*(self._point(guessed.get(end) or poles[end].at, poles) for end in known))

        if pole.trial is None:
            if pole.via[0] == pole.via[1] and isinstance(pole.via[0], str):
                return poles[pole.links[0], pole.via[0]].at
            return ruler.meet(*(line(pole.links, third, {}) for third in pole.via))
        tried = []
        for positions in pole.trial.positions:
            guessed = {pole.trial.seed[0]: positions[pole.trial.seed[0]]}
            for pair, via in pole.trial.chain:
                guessed[pair] = ruler.meet(*(line(pair, third, guessed) for third in via))
            tried.append(self._point(guessed[pole.links], poles))
        return ruler.meet(ruler.join(*tried), line(pole.links, pole.via[0], {}))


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
        steps = [SKETCH, *[BASIS] * bool(self.construction.basis), *self.ideal.outputs]
        return {step: self._drawings(_DRAWINGS_FOR_A_STEP, step) for step in steps}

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
