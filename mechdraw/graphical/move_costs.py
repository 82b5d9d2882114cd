"""What each method thinks of a move, counted in extra steps. This is all that tells their routes apart."""

import math

from mechdraw.graphical.planner import MoveCost
from mechdraw.graphical.vectors import Board, Move

_UNWANTED = 25.0


def rotated(board: Board, move: Move) -> float:
    """Best is a parallel to a link's segment, met with the ray from that same link's pole."""
    if move.rule != "meet":
        return math.inf if move.rule == "proportion" else 0
    first, second = move.loci
    if second.kind != "pole":
        return 2.5
    if first.kind == "tie":
        return 0
    if first.kind == "relative":
        return 0.2 if board.poles.is_infinite(board.poles[first.link, first.other].at) else 3
    return 0 if first.link == second.link else 1.2


def decomposition(board: Board, move: Move) -> float:
    """Best is the triangle of three links' motions at one point; next, translation plus rotation."""
    if move.rule != "meet":
        return _against_choice(board, move)
    first, second = move.loci
    if second.kind != "pole":
        plain = 2.5
    elif first.kind == "relative":
        plain = 0 if first.link == second.link else 1
    else:
        plain = 0.3 if first.link == second.link else 0.5
    return plain + _against_choice(board, move)


def _against_choice(board: Board, move: Move) -> float:
    """The user may choose the point at which triangles are drawn, and the links that they go through."""
    at, through = board.pose.mechanism.figure.at, board.pose.mechanism.figure.through
    if not (at or through) or move.rule not in ("meet", "proportion", "translate"):
        return 0
    first = move.loci[0] if move.loci else None
    if first is not None and first.kind == "relative":
        in_turn = first.link in through[1:] and through[through.index(first.link) - 1] == first.other
        leads_in = first.link in through[:1]
        return _UNWANTED * (at not in (None, move.node.spot) or bool(through and not in_turn and not leads_in))
    base = move.base if first is None else first.base
    if move.node.spot == at:
        return 0 if move.link in through[:1] or not through else _UNWANTED
    leaves_well = at in (None, base and base.spot) and move.link in (through[-1:] or (move.link,))
    return (0 if move.rule == "translate" else 3) if leaves_well else _UNWANTED


def polygon(board: Board, move: Move) -> float:
    """Any two lines will do, but the polygon is the method that needs no constructed pole."""
    if move.rule == "proportion":
        return math.inf
    if move.rule != "meet":
        return 0
    frame = board.poles.frame
    constructed = sum(board.poles[pair].found_by != "joint" for pair in move.poles(frame))
    across_pins = sum(
        k.kind == "relative" and not board.poles.is_infinite(board.poles[k.link, k.other].at) for k in move.loci
    )
    return 0.2 + 3 * constructed + 2 * across_pins


MOVE_COSTS: dict[str, MoveCost] = {
    "rotated": rotated,
    "decomposition": decomposition,
    "polygon": polygon,
    "acceleration": polygon,
}
