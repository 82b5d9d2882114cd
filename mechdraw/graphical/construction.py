"""A construction from the drivers to one point's velocity or acceleration, as a list of steps."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, pairwise

from mechdraw.base.errors import MechanismError, Part, listed
from mechdraw.graphical.accelerations import AccelerationBoard
from mechdraw.graphical.construction_points import ConstructionPoints
from mechdraw.graphical.kennedy import joint_poles
from mechdraw.graphical.move_costs import MOVE_COSTS
from mechdraw.graphical.planner import ASSUR, Planner
from mechdraw.graphical.poles import Pole, Poles
from mechdraw.graphical.vectors import Board, LinkPoint, Move
from mechdraw.model.elements.fields import Pair

_POOR = 4  # a route with a greater penalty is worth a wider search
_WORSE = 3  # steps by which a repeated route may fall off before a new one is sought


@dataclass(frozen=True)
class Step:
    """One sentence of the working. Its `rule` says what happens.

    bodies: rigid groups of links are named.
    joints: their poles are marked. origin: a polygon is begun. pole: one is constructed. move: an arrow is.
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
    target: LinkPoint
    board: Board
    moves: tuple[Move, ...]
    values: Mapping[LinkPoint, complex]  # in the board's units
    basis: "Construction | None" = None  # the velocity polygon under an acceleration polygon
    asked: tuple[Pair, ...] = ()  # poles that are wanted for their own sake
    cost: float = 0  # of its route when that was chosen, in steps
    is_wide: bool = False  # whether the route may use poles of unjoined links
    also: tuple[LinkPoint, ...] = ()  # the further nodes that it was asked for

    @classmethod
    def of_poles(cls, poles: Poles, spots: Mapping[str, complex], asked: Sequence[Pair]) -> "Construction":
        return cls("poles", LinkPoint(poles.frame, ""), Board(poles, dict(spots)), (), {}, asked=tuple(asked))

    @property
    def point(self) -> str:
        return self.target.spot

    @property
    def is_polygon(self) -> bool:
        return self.method in ("polygon", "acceleration")

    @property
    def result(self) -> complex:
        """In SI, as read off the point's arrow."""
        return self.arrow(self.target)

    def arrow(self, node: LinkPoint) -> complex:
        return self.values[node] * self.board.pose.size

    def length(self, value: complex) -> float:
        """In SI, of a vector in the board's units; 0 where it is only rounding noise."""
        return abs(value) * self.board.pose.size if abs(value) > 1e-9 * self.board.reference else 0.0

    def place(self, spot: str) -> complex:
        pose = self.board.pose
        return pose.points.get(spot, pose.centre + self.board.spots[spot] * pose.size)

    @cached_property
    def poles(self) -> dict[Pair, Pole]:
        """The poles that it needs, in the order in which they are found. A polygon names no joint as a pole."""
        poles = self.board.poles
        wanted = [*self.asked, *(pair for move in self.moves for pair in move.poles(poles.frame))]
        return poles.needed_for(pair for pair in wanted if not self.is_polygon or poles[pair].found_by != "joint")

    @cached_property
    def auxiliary(self) -> dict[str, str]:
        """A letter for each auxiliary point that it uses."""
        points = {*self.board.pose.points, *self.board.pose.marks}

        def visited(moves: Sequence[Move]) -> Iterator[str]:
            for move in moves:
                yield from (*visited(move.chain), move.node.spot)

        spots = [spot for spot in dict.fromkeys(visited(self.moves)) if spot not in points]
        names: dict[str, str] = {}
        for spot in spots:
            letters = (f"{k}{n or ''}" for n in count() for k in ("S" if spot.startswith(ASSUR) else "HKLMN"))
            names[spot] = next(name for name in letters if name not in points and name not in names.values())
        return names

    @cached_property
    def steps(self) -> list[Step]:
        found = {move.node: move for move in self.moves}
        steps = [Step("bodies")] if self.board.pose.merged else []
        steps += [Step("joints")] * bool(self.poles)
        steps += [Step("pole", pole) for pole in self.poles.values() if pole.found_by != "joint"]
        steps += [Step("origin")] * self.is_polygon
        named = {(move.node, move.link) for move in self.moves}
        for move in self.moves:
            for base, link in () if self.is_polygon else _borrowed(move):
                if base in found and (base, link) not in named:
                    named.add((base, link))
                    steps.append(Step("shared", move=found[base], link=link))
            steps.append(Step("move", move=move))
            if self.method == "rotated" and move.rule == "driver" and move.base is None:
                steps.append(Step("turn", move=move))
        if self.target in found:
            return [*steps, Step("read", move=found[self.target])]
        return steps + [Step("fixed")] * bool(self.point)


def construct(poles: Poles, method: str, point: str, also: Sequence[LinkPoint] = ()) -> Construction:
    """Plans and carries out one method's construction for a point, and `also` for further nodes.

    A polygon takes in every point of the mechanism.
    """
    return replace(_planned(poles, method, point, also), also=tuple(also))


def _planned(poles: Poles, method: str, point: str, also: Sequence[LinkPoint]) -> Construction:
    m, spots = poles.pose.mechanism, ConstructionPoints(poles)
    target = LinkPoint(m.carriers[point][0], point)
    for node in (node for node in also if node.spot not in spots.reach.get(node.link, [node.spot])):
        spots.reach[node.link].append(node.spot)
    if method in ("rotated", "decomposition"):
        if method == "decomposition" and m.figure.at:
            spots.share(m.figure.at)
        wide = (False, True) if any(pole.found_by != "joint" for pole in poles) else (False,)
        construction = _plan(method, [target, *also], spots, [(Board(poles, spots.at), w) for w in wide])
        if method == "decomposition":
            _check_choices(construction)
        return construction
    targets = [target, *(LinkPoint(links[0], name) for name, links in m.carriers.items()), *also]
    joints = joint_poles(poles.pose)
    if method == "polygon":
        # Guesses crowd a polygon, so a constructed pole is better, where the joints alone will not do.
        with suppress(MechanismError):
            return _plan(method, targets, spots, [(Board(joints, spots.at), False)], guess=False)
        return _plan(method, targets, spots, [(Board(poles, spots.at), wide) for wide in (False, True)])
    gauges = {link: spots.gauge(link) for link in spots.own}
    basis = construct(poles, "polygon", point, [n for g in gauges.values() for n in (g.own, *(g.turning or ()))])
    board = AccelerationBoard(joints, spots.at, gauges, basis.values)
    return replace(_plan(method, targets, spots, [(board, False)]), basis=basis)


def repeat(earlier: Construction, poles: Poles) -> Construction | None:
    """The same construction in a nearby pose, in haste: by the same arrows, or else by a narrow search.

    None where that will not do, or where the user's choices need the full search.
    """
    figure, spots, method = poles.pose.mechanism.figure, ConstructionPoints(poles), earlier.method
    basis = earlier.basis and repeat(earlier.basis, poles)
    if figure.at or figure.through or any(move.chain for move in earlier.moves) or (earlier.basis and not basis):
        return None
    board = Board(joint_poles(poles.pose) if earlier.is_polygon and not earlier.poles else poles, spots.at)
    if basis and isinstance(earlier.board, AccelerationBoard):
        board = AccelerationBoard(board.poles, spots.at, earlier.board.gauges, basis.values)
    targets = [earlier.target, *(earlier.values if earlier.is_polygon else ())]
    nodes = {*earlier.values, *(locus.relay for move in earlier.moves for locus in move.loci if locus.relay)}
    same = Planner(board, spots.reach, MOVE_COSTS[method], earlier.is_wide, earlier.is_polygon, nodes)
    if all(same.solve(target, guess=False) for target in targets):
        again = _carried_out(method, same, targets)
        if again.cost < earlier.cost + _WORSE:
            return replace(again, basis=basis, cost=earlier.cost)
    if earlier.is_polygon:
        return None
    planners = (same, Planner(board, spots.reach, MOVE_COSTS[method], wide=False))
    routes = [_carried_out(method, planner, targets) for planner in planners if planner.solve(targets[0], guess=False)]
    return min(routes, key=lambda route: route.cost, default=None)


def _plan(
    method: str,
    targets: Sequence[LinkPoint],
    spots: ConstructionPoints,
    boards: Sequence[tuple[Board, bool]],
    guess: bool = True,
) -> Construction:
    """Tries the boards in turn, each with a narrow or a wide search, until a route is good enough."""
    solved, is_polygon = [], method in ("polygon", "acceleration")
    for board, wide in boards:
        planner = Planner(board, spots.reach, MOVE_COSTS[method], wide, images=is_polygon)
        if all(planner.solve(target, guess) for target in targets):
            solved.append(planner)
            if is_polygon or planner.found[targets[0]].penalty < _POOR:
                break
    if not solved:
        missed = next(target.spot for target in targets if target not in planner.found)
        missed = missed if missed in spots.pose.points else targets[0].spot
        if any(
            len(list(cord.pole_lines(spots.mechanism.frame))) < sum(len(span) > 1 for span in cord.spans)
            for cord in spots.pose.cords
        ):
            raise MechanismError(f"no ruler construction reaches {missed}: a cord slips on a moving link on its way")
        raise MechanismError(
            f"no ruler construction reaches {missed} in this pose: the lines that should meet coincide, as they do "
            "where links lie in one line and the pose alone does not tell how they go on; move the driver a little",
            [Part("points", missed)],
        )
    return _carried_out(method, min(solved, key=lambda planner: planner.found[targets[0]].cost), targets)


def _carried_out(method: str, planner: Planner, targets: Sequence[LinkPoint]) -> Construction:
    order, is_polygon = list(planner.found), planner.images
    moves = planner.route(sorted(targets, key=order.index) if is_polygon else targets)
    chosen = tuple(
        route.pole for route in planner.mechanism.figure.via if not is_polygon and planner.poles.get(*route.pole)
    )
    values = {move.node: planner.values[move.node] for move in moves}
    drawn, cost = tuple(move for move in moves if move.rule != "fixed"), max(planner.found[t].cost for t in targets)
    return Construction(method, targets[0], planner.board, drawn, values, None, chosen, cost, planner.wide)


def _check_choices(construction: Construction) -> None:
    figure, moves = construction.board.pose.mechanism.figure, construction.moves
    triangles = [(k.other, k.link) for move in moves for k in move.loci if k.kind == "relative"]
    if figure.at and moves and all(move.node.spot != figure.at for move in moves):
        raise MechanismError(
            f"no triangle at {figure.at} leads to {construction.point}; choose another point for the triangles",
            [Part("points", figure.at)],
        )
    if moves and not set(pairwise(figure.through)) <= set(triangles):
        raise MechanismError(
            f"no triangles through links {listed(figure.through)}, in that order, lead to {construction.point}",
            [Part("links", link) for link in figure.through],
        )


def _borrowed(move: Move) -> list[tuple[LinkPoint, str]]:
    """The known arrows that a move uses, each with the link whose arrow it is taken to be."""
    uses = [(locus.base, locus.other or locus.link) for locus in move.loci]
    return [(base, link) for base, link in [*uses, (move.base, move.other or move.link)] if base]
