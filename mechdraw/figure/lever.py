"""Zhukovsky's lever: the effort without friction, from moments about the origin of the rotated velocity polygon."""

from typing import NamedTuple

from mechdraw.figure.study import Study
from mechdraw.graphical.construction import construct
from mechdraw.graphical.spots import Spots
from mechdraw.graphical.vectors import Node
from mechdraw.model.errors import MechanismError
from mechdraw.statics.actions import Action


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


def zhukovsky(study: Study) -> Lever:
    """A force's moment about the origin is its power, so the lever is in equilibrium when the mechanism is."""
    statics, pose, spots = study.results.statics, study.pose, Spots(study.ruler_poles)
    actions = [
        a for a in statics.actions(friction=False).actions if a.kind in ("load", "inertia", "spring", "driver", "screw")
    ]
    if len(statics.unknowns) != 1 or any(action.kind == "screw" for action in actions):
        raise MechanismError(
            "Zhukovsky's lever finds one unknown force or couple in the plane, and has no place for a screw"
        )
    gauges = {link: spots.gauge(link) for link in spots.own}
    nodes = [node for gauge in gauges.values() for node in (gauge.own, *(gauge.turning or ()))]
    polygon = construct(study.ruler_poles, "polygon", next(iter(pose.points)), nodes)

    def weight(action: Action, link: str | None, at: complex, force: complex, couple: float) -> list[Weight]:
        if link not in gauges:
            return []
        own, omega = gauges[link].own, gauges[link].rate(polygon.board.spots, polygon.values)
        return [Weight(action, polygon.arrow(own) + 1j * omega * (at - polygon.place(own.spot)), force, couple * omega)]

    known: list[Weight] = []
    sought: list[Weight] = []
    for action in actions:
        force, couple = (
            (action.terms[0].force, action.terms[0].couple) if action.terms else (action.force, action.couple)
        )
        far = action.at if action.far is None else action.far
        pair = weight(action, action.on, action.at, force, couple) + weight(action, action.by, far, -force, -couple)
        (sought if action.terms else known).extend(pair)
    rate = sum(own.power for own in sought)
    if abs(rate) < 1e-9 * polygon.board.reference * min(pose.size, 1):
        raise MechanismError(f"{statics.unknowns[0]} does no work in this pose, so it has no arm on Zhukovsky's lever")
    effort = -sum(own.power for own in known) / rate
    sought = [own._replace(force=own.force * effort, moment=own.moment * effort) for own in sought]
    images = {point: polygon.arrow(Node(links[0], point)) for point, links in pose.mechanism.carriers.items()}
    return Lever(images, known + sought, statics.unknowns[0], effort)
