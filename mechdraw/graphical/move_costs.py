"""What each method thinks of a move, counted in extra steps. This is all that tells their routes apart."""

import math

from mechdraw.graphical.diagram import Diagram
from mechdraw.graphical.moves import LocusKind, Move, MoveRule
from mechdraw.graphical.poles import FoundBy
from mechdraw.graphical.search import MoveCost

_UNWANTED = 25.0


def rotated(diagram: Diagram, move: Move) -> float:
    """Best is a parallel to a link's segment, met with the ray from that same link's pole."""
    if move.rule != MoveRule.MEET:
        return math.inf if move.rule == MoveRule.PROPORTION else 0
    first, second = move.loci
    if second.kind != LocusKind.POLE:
        return 2.5
    if first.kind == LocusKind.POLE_LINE:
        return 0
    if first.kind == LocusKind.RELATIVE:
        return 0.2 if diagram.poles.is_infinite(diagram.poles[first.link, first.other].at) else 3
    return 0 if first.link == second.link else 1.2


def decomposition(diagram: Diagram, move: Move) -> float:
    """Best is the triangle of three links' motions at one point; next, translation plus rotation."""
    if move.rule != MoveRule.MEET:
        return _against_choice(diagram, move)
    first, second = move.loci
    if second.kind != LocusKind.POLE:
        plain = 2.5
    elif first.kind == LocusKind.RELATIVE:
        plain = 0 if first.link == second.link else 1
    else:
        plain = 0.3 if first.link == second.link else 0.5
    return plain + _against_choice(diagram, move)


def _against_choice(diagram: Diagram, move: Move) -> float:
    """The user may choose the point at which triangles are drawn, and the links that they go through."""
    at, through = diagram.pose.mechanism.figure.at, diagram.pose.mechanism.figure.through
    if not (at or through) or move.rule not in (MoveRule.MEET, MoveRule.PROPORTION, MoveRule.TRANSLATE):
        return 0
    first = move.loci[0] if move.loci else None
    if first is not None and first.kind == LocusKind.RELATIVE:
        in_turn = first.link in through[1:] and through[through.index(first.link) - 1] == first.other
        leads_in = first.link in through[:1]
        return _UNWANTED * (at not in (None, move.target.point) or bool(through and not in_turn and not leads_in))
    base = move.base if first is None else first.base
    if move.target.point == at:
        return 0 if move.link in through[:1] or not through else _UNWANTED
    leaves_well = at in (None, base and base.point) and move.link in (through[-1:] or (move.link,))
    return (0 if move.rule == MoveRule.TRANSLATE else 3) if leaves_well else _UNWANTED


def polygon(diagram: Diagram, move: Move) -> float:
    """Any two lines will do, but the polygon is the method that needs no constructed pole."""
    if move.rule == MoveRule.PROPORTION:
        return math.inf
    if move.rule != MoveRule.MEET:
        return 0
    frame = diagram.poles.frame
    constructed = sum(diagram.poles[pair].found_by != FoundBy.JOINT for pair in move.poles(frame))
    across_pins = sum(
        k.kind == LocusKind.RELATIVE and not diagram.poles.is_infinite(diagram.poles[k.link, k.other].at)
        for k in move.loci
    )
    return 0.2 + 3 * constructed + 2 * across_pins


MOVE_COSTS: dict[str, MoveCost] = {
    "rotated": rotated,
    "decomposition": decomposition,
    "polygon": polygon,
    "acceleration": polygon,
}
