"""A construction from the drivers to one point's velocity or acceleration, as a list of steps."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import count

from mechdraw.graphical.construction_points import LinkPoint
from mechdraw.graphical.diagram import Diagram
from mechdraw.graphical.methods import Method
from mechdraw.graphical.moves import Move, MoveRule
from mechdraw.graphical.poles import FoundBy, Pole, Poles
from mechdraw.graphical.search import ASSUR
from mechdraw.model.elements.fields import Pair


class StepRule(Enum):
    BODIES = auto()
    JOINTS = auto()
    ORIGIN = auto()
    POLE = auto()
    MOVE = auto()
    SHARED = auto()
    TURN = auto()
    READ = auto()
    FIXED = auto()


@dataclass(frozen=True)
class Step:
    """One sentence of the working. Its `rule` says what happens.

    bodies: rigid groups of links are named.
    joints: their poles are marked. origin: a polygon is begun. pole: one is constructed. move: an arrow is.
    shared: a pin hands an arrow on to `link`. turn: an arrow is turned by a right angle.
    read: the result is measured. fixed: the point is on the frame, and there is nothing to draw.
    """

    rule: StepRule
    pole: Pole | None = None
    move: Move | None = None
    link: str = ""


@dataclass(frozen=True)
class Construction:
    method: Method
    target: LinkPoint
    diagram: Diagram
    moves: tuple[Move, ...]
    values: Mapping[LinkPoint, complex]  # in the diagram's units
    basis: "Construction | None" = None  # the velocity polygon under an acceleration polygon
    asked: tuple[Pair, ...] = ()  # poles that are wanted for their own sake
    cost: float = 0  # of its route when that was chosen, in steps
    is_wide: bool = False  # whether the route may use poles of unjoined links
    also: tuple[LinkPoint, ...] = ()  # the further nodes that it was asked for

    @classmethod
    def of_poles(cls, poles: Poles, spots: Mapping[str, complex], asked: Sequence[Pair]) -> "Construction":
        return cls(Method.POLES, LinkPoint(poles.frame, ""), Diagram(poles, dict(spots)), (), {}, asked=tuple(asked))

    @property
    def point(self) -> str:
        return self.target.point

    @property
    def is_polygon(self) -> bool:
        return self.method in (Method.POLYGON, Method.ACCELERATION)

    @property
    def result(self) -> complex:
        """In SI, as read off the point's arrow."""
        return self.arrow(self.target)

    def arrow(self, node: LinkPoint) -> complex:
        return self.values[node] * self.diagram.pose.size

    def length(self, value: complex) -> float:
        """In SI, of a vector in the diagram's units; 0 where it is only rounding noise."""
        return abs(value) * self.diagram.pose.size if abs(value) > 1e-9 * self.diagram.reference else 0.0

    def place(self, spot: str) -> complex:
        pose = self.diagram.pose
        return pose.points.get(spot, pose.centre + self.diagram.places[spot] * pose.size)

    @cached_property
    def poles(self) -> dict[Pair, Pole]:
        """The poles that it needs, in the order in which they are found. A polygon names no joint as a pole."""
        poles = self.diagram.poles
        wanted = [*self.asked, *(pair for move in self.moves for pair in move.poles(poles.frame))]
        return poles.needed_for(pair for pair in wanted if not self.is_polygon or poles[pair].found_by != FoundBy.JOINT)

    @cached_property
    def auxiliary(self) -> dict[str, str]:
        """A letter for each auxiliary point that it uses."""
        points = {*self.diagram.pose.points, *self.diagram.pose.marks}

        def visited(moves: Sequence[Move]) -> Iterator[str]:
            for move in moves:
                yield from (*visited(move.chain), move.target.point)

        spots = [spot for spot in dict.fromkeys(visited(self.moves)) if spot not in points]
        names: dict[str, str] = {}
        for spot in spots:
            letters = (f"{k}{n or ''}" for n in count() for k in ("S" if spot.startswith(ASSUR) else "HKLMN"))
            names[spot] = next(name for name in letters if name not in points and name not in names.values())
        return names

    @cached_property
    def steps(self) -> list[Step]:
        found = {move.target: move for move in self.moves}
        steps = [Step(StepRule.BODIES)] if self.diagram.pose.merged else []
        steps += [Step(StepRule.JOINTS)] * bool(self.poles)
        steps += [Step(StepRule.POLE, pole) for pole in self.poles.values() if pole.found_by != FoundBy.JOINT]
        steps += [Step(StepRule.ORIGIN)] * self.is_polygon
        named = {(move.target, move.link) for move in self.moves}
        for move in self.moves:
            for base, link in () if self.is_polygon else _borrowed(move):
                if base in found and (base, link) not in named:
                    named.add((base, link))
                    steps.append(Step(StepRule.SHARED, move=found[base], link=link))
            steps.append(Step(StepRule.MOVE, move=move))
            if self.method == Method.ROTATED and move.rule == MoveRule.DRIVER and move.base is None:
                steps.append(Step(StepRule.TURN, move=move))
        if self.target in found:
            return [*steps, Step(StepRule.READ, move=found[self.target])]
        return steps + [Step(StepRule.FIXED)] * bool(self.point)


def _borrowed(move: Move) -> list[tuple[LinkPoint, str]]:
    """The known arrows that a move uses, each with the link whose arrow it is taken to be."""
    uses = [(locus.base, locus.other or locus.link) for locus in move.loci]
    return [(base, link) for base, link in [*uses, (move.base, move.other or move.link)] if base]
