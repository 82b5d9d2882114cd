"""A velocity construction from the drivers to one point, as a list of steps."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count

from mechdraw.graphical import ruler
from mechdraw.graphical.planner import Planner, Taste
from mechdraw.graphical.poles import Pole, Poles
from mechdraw.graphical.vectors import Board, Move, Node
from mechdraw.model.errors import MechanismError, Part
from mechdraw.model.mechanism import Pair

_POOR = 4  # a route with a greater penalty is worth a wider search


@dataclass(frozen=True)
class Step:
    """One sentence of the working. Its `rule` says what happens.

    joints: their poles are marked. pole: a further one is constructed. move: an arrow is.
    shared: a pin hands an arrow on to `link`. turn: an arrow is turned by a right angle.
    read: the result is measured. fixed: the point is on the frame, and there is nothing to draw.
    """

    rule: str
    pole: Pole | None = None
    move: Move | None = None
    link: str = ""


@dataclass(frozen=True)
class Construction:
    method: str
    point: str
    board: Board
    moves: tuple[Move, ...]
    values: Mapping[Node, complex]  # in the board's units

    @property
    def velocity(self) -> complex:
        """In m/s, as read off the last arrow."""
        return self.arrow(self.moves[-1].node) if self.moves else 0j

    def arrow(self, node: Node) -> complex:
        return self.values[node] * self.board.pose.size

    def speed(self, node: Node) -> float:
        """An arrow's length; 0 where it is only rounding noise."""
        return abs(self.arrow(node)) if abs(self.values[node]) > 1e-9 * self.board.reference else 0.0

    def place(self, spot: str) -> complex:
        pose = self.board.pose
        return pose.points.get(spot, pose.centre + self.board.spots[spot] * pose.size)

    @property
    def poles(self) -> dict[Pair, Pole]:
        """The poles that it needs, in the order in which they are found."""
        poles = self.board.poles
        return poles.needed_for(pair for move in self.moves for pair in move.poles(poles.frame))

    @property
    def auxiliary(self) -> dict[str, str]:
        """A letter for each auxiliary point that it uses."""
        points = self.board.pose.points
        spots = [m.node.spot for move in self.moves for m in (*move.chain, move) if m.node.spot not in points]
        letters = (f"{letter}{n or ''}" for n in count() for letter in "HKLMN")
        return dict(zip(dict.fromkeys(spots), (name for name in letters if name not in points), strict=False))

    @property
    def steps(self) -> list[Step]:
        if not self.moves:
            return [Step("fixed")]
        steps = [Step("pole", pole) for pole in self.poles.values() if pole.found_by != "joint"]
        steps.insert(0, Step("joints"))
        found = {move.node: move for move in self.moves}
        named = {(move.node, move.link) for move in self.moves}
        for move in self.moves:
            for base, link in _borrowed(move):
                if base in found and (base, link) not in named:
                    named.add((base, link))
                    steps.append(Step("shared", move=found[base], link=link))
            steps.append(Step("move", move=move))
            if self.method == "rotated" and move.rule == "driver" and move.base is None:
                steps.append(Step("turn", move=move))
        return [*steps, Step("read", move=self.moves[-1])]


def construct(poles: Poles, method: str, point: str) -> Construction:
    """Plans and carries out one method's construction of a point's velocity."""
    mechanism = poles.pose.mechanism
    spots, reach = _spots(poles)
    board = Board(poles, spots)
    target = Node(mechanism.carriers[point][0], point)
    if target.link == mechanism.frame:
        return Construction(method, point, board, (), {})
    solved = []
    for wide in (False, True) if any(pole.found_by != "joint" for pole in poles) else (False,):
        planner = Planner(board, reach, _TASTES[method], wide)
        if planner.solve(target):
            solved.append(planner)
            if planner.found[target].penalty < _POOR:
                break
    if not solved:
        raise MechanismError(
            f"no ruler construction reaches {point} in this pose: the lines that should meet coincide, as when "
            "links lie in one line; move the driver a little",
            [Part("points", point)],
        )
    planner = min(solved, key=lambda planner: planner.found[target].cost)
    moves = planner.route([target])
    return Construction(method, point, board, tuple(moves), {m.node: planner.values[m.node] for m in moves})


def poles_by_velocities(poles: Poles) -> Iterator[Pole]:
    """The poles that depend on the drivers' speeds, as with several drivers.

    At each of two trial points, the normal to the links' relative velocity passes through their pole.
    """
    missing = [pair for pair in poles.pairs() if poles.get(*pair) is None]
    if not missing:
        return
    spots, reach = _spots(poles)
    probes = {"\0a": 0.31 + 0.17j, "\0b": -0.23 + 0.29j, "\0c": 0.05 - 0.37j}
    board = Board(poles, spots | probes)
    planner = Planner(board, {link: [*own, *probes] for link, own in reach.items()}, _rotated, wide=False)
    fields = {poles.frame: [0j] * len(probes)}
    for link in reach:
        if all(planner.solve(Node(link, probe)) for probe in probes):
            fields[link] = [planner.values[Node(link, probe)] for probe in probes]
    for i, j in missing:
        if i in fields and j in fields:
            relative = [(at, a - b) for at, a, b in zip(probes.values(), fields[i], fields[j], strict=True)]
            normals = [ruler.line_through(at, 1j * v) for at, v in relative if abs(v) > 1e-9 * board.reference]
            meets = [ruler.cross(a, b) for a, b in zip(normals, normals[1:] + normals[:1], strict=True)]
            if len(meets) > 1:
                yield Pole((i, j), max(meets, key=lambda met: met[1])[0], "trial")


def _borrowed(move: Move) -> list[tuple[Node, str]]:
    """The known arrows that a move uses, each with the link whose arrow it is taken to be."""
    uses = [(locus.base, locus.other or locus.link) for locus in move.loci]
    return [(base, link) for base, link in [*uses, (move.base, move.other or move.link)] if base]


def _spots(poles: Poles) -> tuple[dict[str, complex], dict[str, list[str]]]:
    """The mechanism's points and two auxiliary ones beside each link, and which of them each link visits."""
    pose, m = poles.pose, poles.pose.mechanism
    spots = {name: poles.scaled(at) for name, at in pose.points.items()}
    own = {link: list(points) for link, points in m.links.items() if link != m.frame}
    for link, points in own.items():
        places = [spots[point] for point in points] or [0j]
        start = places[0]
        span = max((place - start for place in places), key=abs)
        if abs(span) < 0.2:
            axis = next((slide.axis for slide in pose.slides if link in slide.links), 1)
            span = 0.3 * (span / abs(span) if span else axis)
        for side, offset in enumerate((0.55 + 0.42j, 0.45 - 0.42j)):
            spots[f"\0{side}{link}"] = start + span * offset
            points.append(f"\0{side}{link}")
    reach = {link: list(points) for link, points in own.items()}
    for pair in [slide.links for slide in pose.slides] + [drive.links for drive in pose.drives]:
        for link, other in (pair, pair[::-1]):
            if m.frame not in pair:
                reach[link] += [spot for spot in own[other] if spot not in reach[link]]
    return spots, reach


def _rotated(board: Board, move: Move) -> float:
    """Best is a parallel to a link's segment, met with the ray from that same link's pole."""
    if move.rule != "meet":
        return math.inf if move.rule == "proportion" else 0
    first, second = move.loci
    if second.kind != "pole":
        return 2.5
    if first.kind == "relative":
        return 0.2 if board.poles.is_infinite(board.poles[first.link, first.other].at) else 3
    return 0 if first.link == second.link else 1.2


def _decomposition(board: Board, move: Move) -> float:
    """Best is the triangle of three links' motions at one point; next, translation plus rotation."""
    if move.rule != "meet":
        return 0
    first, second = move.loci
    if second.kind != "pole":
        return 2.5
    if first.kind == "relative":
        return 0 if first.link == second.link else 1
    return 0.3 if first.link == second.link else 0.5


_TASTES: dict[str, Taste] = {"rotated": _rotated, "decomposition": _decomposition}
