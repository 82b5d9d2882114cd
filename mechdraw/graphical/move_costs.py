"""What a move costs, counted in extra steps. Each method has its own costs, and nothing else parts their routes."""

import math
from collections.abc import Callable
from itertools import pairwise

from mechdraw.graphical.diagram import Diagram
from mechdraw.graphical.methods import Method
from mechdraw.graphical.moves import Locus, LocusKind, Move, MoveRule

_WITHOUT_RAY = 2.5  # for two lines, neither of which is square to the ray from a link's pole
_UNWANTED = 25.0
_CARRYING = frozenset((MoveRule.MEET, MoveRule.PROPORTION, MoveRule.TRANSLATE))


def _slides(diagram: Diagram, locus: Locus) -> bool:
    """Whether the relative motion of a locus's two links is a translation."""
    return diagram.poles.is_infinite(diagram.poles[locus.link, locus.other].at)


def rotated(diagram: Diagram, move: Move) -> float:
    """Best is a parallel to a link's segment, met with the ray from that same link's pole."""
    if move.rule != MoveRule.MEET:
        return math.inf if move.rule == MoveRule.PROPORTION else 0
    first, second = move.loci
    if second.kind != LocusKind.POLE:
        return _WITHOUT_RAY
    if first.pole_line:
        return 0
    if first.kind == LocusKind.RELATIVE:
        return 0.2 if _slides(diagram, first) else 3
    return 0 if first.link == second.link else 1.2


def decomposition(diagram: Diagram, move: Move) -> float:
    """Best is the triangle of three links' motions at one point; next, translation plus rotation."""
    if move.rule != MoveRule.MEET:
        return _against_choice(diagram, move)
    first, second = move.loci
    if second.kind != LocusKind.POLE:
        cost = _WITHOUT_RAY
    elif first.kind == LocusKind.RELATIVE:
        cost = 0 if first.link == second.link else 1
    else:
        cost = 0.3 if first.link == second.link else 0.5
    return cost + _against_choice(diagram, move)


def _against_choice(diagram: Diagram, move: Move) -> float:
    """The user may choose the point at which triangles are drawn, and the links that they go through."""
    at, through = diagram.pose.mechanism.figure.at, diagram.pose.mechanism.figure.through
    if not (at or through) or move.rule not in _CARRYING:
        return 0
    first = move.loci[0] if move.loci else None
    if first and first.kind == LocusKind.RELATIVE:  # a triangle
        is_at_point = at in (None, move.point)
        is_in_turn = not through or first.link == through[0] or (first.other, first.link) in pairwise(through)
        return 0 if is_at_point and is_in_turn else _UNWANTED
    if move.point == at:  # on the way to the triangles
        return 0 if not through or move.link == through[0] else _UNWANTED
    base = first.base if first else move.base
    leaves_point = at is None or (base is not None and base.point == at)
    if not leaves_point or (through and move.link != through[-1]):
        return _UNWANTED
    return 0 if move.rule == MoveRule.TRANSLATE else 3


def polygon(diagram: Diagram, move: Move) -> float:
    """Any two lines will do, but the polygon is the method that needs no constructed pole."""
    if move.rule != MoveRule.MEET:
        return math.inf if move.rule == MoveRule.PROPORTION else 0
    poles = diagram.poles
    constructed = sum(poles[pair].is_constructed for pair in move.poles(poles.frame))
    across_pins = sum(locus.kind == LocusKind.RELATIVE and not _slides(diagram, locus) for locus in move.loci)
    return 0.2 + 3 * constructed + 2 * across_pins


MOVE_COSTS: dict[Method, Callable[[Diagram, Move], float]] = {
    Method.ROTATED: rotated,
    Method.DECOMPOSITION: decomposition,
    Method.POLYGON: polygon,
    Method.ACCELERATION: polygon,
}
