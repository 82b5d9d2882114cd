"""Plans a construction."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from mechdraw.base.errors import MechanismError, Part, listed
from mechdraw.graphical.accelerations import AccelerationDiagram
from mechdraw.graphical.construction import Construction
from mechdraw.graphical.construction_points import ConstructionPoints, LinkPoint
from mechdraw.graphical.diagram import Diagram
from mechdraw.graphical.kennedy import joint_poles
from mechdraw.graphical.methods import Method
from mechdraw.graphical.move_costs import MOVE_COSTS
from mechdraw.graphical.moves import LocusKind, MoveRule
from mechdraw.graphical.poles import FoundBy, Poles
from mechdraw.graphical.search import Search

_POOR = 4  # a route with a greater penalty is worth a wider search
_WORSE = 3  # steps by which a repeated route may fall off before a new one is sought


def construct(poles: Poles, method: str, point: str, also: Sequence[LinkPoint] = ()) -> Construction:
    """Plans and carries out one method's construction for a point, and `also` for further nodes.

    A polygon takes in every point of the mechanism.
    """
    return replace(_planned(poles, Method(method), point, also), also=tuple(also))


def _planned(poles: Poles, method: Method, point: str, also: Sequence[LinkPoint]) -> Construction:
    m, spots = poles.pose.mechanism, ConstructionPoints(poles)
    target = LinkPoint(m.carriers[point][0], point)
    for node in (node for node in also if node.point not in spots.reach.get(node.link, [node.point])):
        spots.reach[node.link].append(node.point)
    if method in (Method.ROTATED, Method.DECOMPOSITION):
        if method == Method.DECOMPOSITION and m.figure.at:
            spots.share(m.figure.at)
        wide = (False, True) if any(pole.found_by != FoundBy.JOINT for pole in poles) else (False,)
        construction = _plan(method, [target, *also], spots, [(Diagram(poles, spots.at), w) for w in wide])
        if method == Method.DECOMPOSITION:
            _check_choices(construction)
        return construction
    targets = [target, *(LinkPoint(links[0], name) for name, links in m.carriers.items()), *also]
    joints = joint_poles(poles.pose)
    if method == Method.POLYGON:
        # Guesses crowd a polygon, so a constructed pole is better, where the joints alone will not do.
        with suppress(MechanismError):
            return _plan(method, targets, spots, [(Diagram(joints, spots.at), False)], guess=False)
        return _plan(method, targets, spots, [(Diagram(poles, spots.at), wide) for wide in (False, True)])
    gauges = {link: spots.reference_points(link) for link in spots.own}
    basis = construct(poles, "polygon", point, [n for g in gauges.values() for n in (g.base, *(g.segment or ()))])
    diagram = AccelerationDiagram(joints, spots.at, gauges, basis.values)
    return replace(_plan(method, targets, spots, [(diagram, False)]), basis=basis)


def repeat(earlier: Construction, poles: Poles) -> Construction | None:
    """The same construction in a nearby pose, in haste: by the same arrows, or else by a narrow search.

    None where that will not do, or where the user's choices need the full search.
    """
    figure, spots, method = poles.pose.mechanism.figure, ConstructionPoints(poles), earlier.method
    basis = earlier.basis and repeat(earlier.basis, poles)
    if figure.at or figure.through or any(move.chain for move in earlier.moves) or (earlier.basis and not basis):
        return None
    diagram = Diagram(joint_poles(poles.pose) if earlier.is_polygon and not earlier.poles else poles, spots.at)
    if basis and isinstance(earlier.diagram, AccelerationDiagram):
        diagram = AccelerationDiagram(diagram.poles, spots.at, earlier.diagram.gauges, basis.values)
    targets = [earlier.target, *(earlier.values if earlier.is_polygon else ())]
    nodes = {*earlier.values, *(locus.relay for move in earlier.moves for locus in move.loci if locus.relay)}
    same = Search(diagram, spots.reach, MOVE_COSTS[method], earlier.is_wide, earlier.is_polygon, nodes)
    if all(same.solve(target, guess=False) for target in targets):
        again = _carried_out(method, same, targets)
        if again.cost < earlier.cost + _WORSE:
            return replace(again, basis=basis, cost=earlier.cost)
    if earlier.is_polygon:
        return None
    planners = (same, Search(diagram, spots.reach, MOVE_COSTS[method], wide=False))
    routes = [_carried_out(method, planner, targets) for planner in planners if planner.solve(targets[0], guess=False)]
    return min(routes, key=lambda route: route.cost, default=None)


def _plan(
    method: Method,
    targets: Sequence[LinkPoint],
    spots: ConstructionPoints,
    diagrams: Sequence[tuple[Diagram, bool]],
    guess: bool = True,
) -> Construction:
    """Tries the diagrams in turn, each with a narrow or a wide search, until a route is good enough."""
    solved, is_polygon = [], method in (Method.POLYGON, Method.ACCELERATION)
    for diagram, wide in diagrams:
        planner = Search(diagram, spots.reach, MOVE_COSTS[method], wide, images=is_polygon)
        if all(planner.solve(target, guess) for target in targets):
            solved.append(planner)
            if is_polygon or planner.found[targets[0]].penalty < _POOR:
                break
    if not solved:
        missed = next(target.point for target in targets if target not in planner.found)
        missed = missed if missed in spots.pose.points else targets[0].point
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


def _carried_out(method: Method, planner: Search, targets: Sequence[LinkPoint]) -> Construction:
    order, is_polygon = list(planner.found), planner.images
    moves = planner.route(sorted(targets, key=order.index) if is_polygon else targets)
    chosen = tuple(
        route.pole for route in planner.mechanism.figure.via if not is_polygon and planner.poles.get(*route.pole)
    )
    values = {move.target: planner.values[move.target] for move in moves}
    drawn, cost = (
        tuple(move for move in moves if move.rule != MoveRule.FIXED),
        max(planner.found[t].cost for t in targets),
    )
    return Construction(method, targets[0], planner.diagram, drawn, values, None, chosen, cost, planner.wide)


def _check_choices(construction: Construction) -> None:
    figure, moves = construction.diagram.pose.mechanism.figure, construction.moves
    triangles = [(k.other, k.link) for move in moves for k in move.loci if k.kind == LocusKind.RELATIVE]
    if figure.at and moves and all(move.target.point != figure.at for move in moves):
        raise MechanismError(
            f"no triangle at {figure.at} leads to {construction.point}; choose another point for the triangles",
            [Part("points", figure.at)],
        )
    if moves and not set(pairwise(figure.through)) <= set(triangles):
        raise MechanismError(
            f"no triangles through links {listed(figure.through)}, in that order, lead to {construction.point}",
            [Part("links", link) for link in figure.through],
        )
