"""Zhukovsky's lever: the effort without friction, from moments about the origin of the rotated velocity polygon."""

from dataclasses import replace
from typing import NamedTuple

from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError
from mechdraw.base.units import INERTIA, MASS
from mechdraw.graphical.construction import Construction
from mechdraw.graphical.construction_points import ConstructionPoints, LinkPoint
from mechdraw.model.elements.loads import Mass
from mechdraw.statics.actions import Action, Cause


class Weight(NamedTuple):
    """A load on the lever: its force, at the image of its point; and its couple times its link's ω."""

    action: Action
    velocity: complex
    force: complex
    moment: float

    @property
    def power(self) -> float:
        return (self.force.conjugate() * self.velocity).real + self.moment


class Lever(NamedTuple):
    images: dict[str, complex]  # each point's constructed velocity
    weights: list[Weight]
    unknown: str
    effort: float


class _Polygon:
    """A constructed polygon of the whole mechanism, and what is read off it."""

    def __init__(self, study: Study, method: str) -> None:
        spots = ConstructionPoints(study.ruler_poles)
        self.study, self.gauges = study, {link: spots.reference_points(link) for link in spots.own}
        nodes = [node for gauge in self.gauges.values() for node in (gauge.base, *(gauge.segment or ()))]
        self.construction: Construction = study.construction_with(method, next(iter(study.pose.points)), nodes)

    def of_point(self, point: str) -> complex:
        return self.construction.arrow(LinkPoint(self.study.bodies.mechanism.carriers[point][0], point))

    def rate(self, link: str) -> float:
        """A link's ω in the velocity polygon, and its α in the acceleration polygon."""
        gauge = self.gauges.get(self.study.body(link))
        return gauge.rate(self.construction.diagram.places, self.construction.values) if gauge else 0

    def weigh(self, action: Action, link: str | None, at: complex, force: complex, couple: float) -> list[Weight]:
        gauge = self.gauges.get(self.study.body(link)) if link else None
        if link is None or gauge is None:
            return []
        omega, arm = self.rate(link), at - self.construction.place(gauge.base.point)
        return [Weight(action, self.construction.arrow(gauge.base) + 1j * omega * arm, force, couple * omega)]


def _with_constructed_inertia(study: Study, actions: list[Action]) -> list[Action]:
    """D'Alembert's forces and couples, taken from the acceleration polygon."""
    if all(action.kind != Cause.INERTIA for action in actions):
        return actions
    m, polygon, result = study.mechanism, _Polygon(study, "acceleration"), []
    for action in actions:
        if action.kind == Cause.INERTIA and isinstance(load := m.loads[action.name], Mass):
            force = -m.scope.si(load.mass, MASS) * polygon.of_point(load.at)
            couple = -m.scope.si(load.inertia or 0, INERTIA) * polygon.rate(action.on)
            action = replace(action, force=force, couple=couple)
        result.append(action)
    return result


def zhukovsky(study: Study) -> Lever:
    """A force's moment about the origin is its power, so the lever is in equilibrium when the mechanism is."""
    statics, pose = study.results.statics, study.pose
    applied = (Cause.LOAD, Cause.INERTIA, Cause.SPRING, Cause.DRIVER, Cause.SCREW)
    actions = [action for action in statics.actions(friction=False).actions if action.kind in applied]
    if len(statics.unknowns) != 1 or any(action.kind == Cause.SCREW for action in actions):
        raise MechanismError(
            "Zhukovsky's lever finds one unknown force or couple in the plane, and has no place for a screw"
        )
    polygon = _Polygon(study if statics.is_moving else Study(study.solver.impending, study.move), "polygon")
    known: list[Weight] = []
    sought: list[Weight] = []
    for action in _with_constructed_inertia(study, actions):
        size = action.terms[0] if action.terms else action
        far = action.at if action.far is None else action.far
        weights = sought if action.terms else known
        weights += polygon.weigh(action, action.on, action.at, size.force, size.couple)
        weights += polygon.weigh(action, action.by, far, -size.force, -size.couple)
    rate = sum(own.power for own in sought)
    if abs(rate) < 1e-9 * polygon.construction.diagram.reference * min(pose.size, 1):
        raise MechanismError(f"{statics.unknowns[0]} does no work in this pose, so it has no arm on Zhukovsky's lever")
    effort = -sum(own.power for own in known) / rate
    sought = [own._replace(force=own.force * effort, moment=own.moment * effort) for own in sought]
    images = {point: polygon.of_point(point) for point in pose.points}
    return Lever(images, known + sought, statics.unknowns[0], effort)
