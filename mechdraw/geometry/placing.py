"""Makes the drawn pose of a mechanism from the exact places of its points."""

import cmath
from collections.abc import Iterator, Mapping
from itertools import combinations, count, pairwise

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.units import ANGLE
from mechdraw.geometry.pairs.contacts import Disc, DiscContact, EdgeContact, Touch
from mechdraw.geometry.pairs.cords import Belt, Station
from mechdraw.geometry.pairs.joints import Pin, Slide
from mechdraw.geometry.pose import Drive, Joint, Pose, discs_at, extent
from mechdraw.model.mechanism import Mechanism, Prismatic
from mechdraw.model.validation import place_name


def pose_at(mechanism: Mechanism, points: Mapping[str, complex]) -> Pose:
    """The drawn pose, given the exact places of the points."""
    m = mechanism
    tiny = 1e-9 * extent(points.values())[1]
    for link, names in m.links.items():
        if link != m.frame and len(names) > 1 and all(abs(points[n] - points[names[0]]) < tiny for n in names):
            message = f"link {link} has no length: its points {names[0]} and {names[1]} coincide"
            raise MechanismError(message, [Part("links", link)])
    joints: list[Joint] = [*pins_at(m, points)]
    joints += [Slide(j.links, j.at, points[j.at], _axis(m, j, points, tiny)) for j in m.joints]
    drives = []
    for driver in m.drivers:
        speed, acceleration = map(m.scope.si, (driver.speed, driver.acceleration), m.rate_kinds(driver))
        drives.append(Drive(driver.links, m.is_rotary(driver), speed, acceleration))
    taken = {*points, *m.circles, *(contact.name for contact in m.contacts)}
    letters = (name for n in count() for letter in "KLMN" if (name := f"{letter}{n or ''}") not in taken)
    contacts = tuple(_touch(m, number, points, letters) for number in range(len(m.contacts)))
    numbers = (name for n in count(1) if (name := f"T{n}") not in taken)
    cords = tuple(_belt(m, number, points, numbers) for number in range(len(m.cords)))
    joints += [contact for contact in contacts if contact.rolls]
    pose = Pose(m, points, tuple(joints), tuple(drives), dict.fromkeys(m.links, 0.0), contacts, cords)
    if (clearance := pose.clearance()) and clearance.room < -tiny:
        raise MechanismError(
            f"{place_name(clearance.part)} is impossible as drawn: {clearance.reason}", [clearance.part]
        )
    return pose


def pins_at(m: Mechanism, points: Mapping[str, complex]) -> list[Pin]:
    return [
        Pin((later, earlier), point, points[point])
        for point, links in m.carriers.items()
        for earlier, later in combinations(links, 2)
    ]


def _touch(m: Mechanism, number: int, points: Mapping[str, complex], names: Iterator[str]) -> Touch:
    contact, discs = m.contacts[number], discs_at(m, points)
    (own, other), rolls = m.contact_links(contact), contact.kind == "rolling"
    if contact.kind == "slot":
        disc, name = Disc(contact.subject, own, contact.subject, points[contact.subject]), contact.subject
    else:
        disc, name = discs[contact.subject], contact.name or next(names)
    if contact.edge is None:
        radius, other_radius = m.pitch_radii(contact)
        touched = discs[contact.on or ""]._replace(radius=other_radius)
        return DiscContact(number, name, disc._replace(radius=radius), touched, contact.inside, rolls)
    start, end = (points[point] for point in contact.edge)
    side = 1 if ((disc.at - start) / (end - start)).imag >= 0 else -1
    return EdgeContact(number, name, disc, other, contact.edge, (start, end), side, rolls, contact.endless)


def _belt(m: Mechanism, number: int, points: Mapping[str, complex], names: Iterator[str]) -> Belt:
    cord, discs, stations = m.cords[number], discs_at(m, points), []
    senses = iter(cord.wraps)
    for n, name in enumerate(cord.path):
        disc = discs.get(name) or Disc(name, m.carriers[name][0], name, points[name])
        is_end = not cord.closed and n in (0, len(cord.path) - 1)
        # On its way, a cord slides through a point and over a circle of the frame, unless it is told to grip.
        grips = is_end or (name in discs and name not in cord.slips and (disc.link != m.frame or name in cord.grips))
        stations.append(Station(disc, -1 if name in discs and next(senses) == "cw" else 1, grips))
    ends = [(a.disc, b.disc) for a, b in pairwise(stations + stations[: cord.closed])]
    if meeting := next((pair for pair in ends if pair[0].at == pair[1].at), None):
        message = (
            f"cord {number + 1} has no strand between {meeting[0].name} and {meeting[1].name}, which are concentric"
        )
        raise MechanismError(message, [Part("cords", number)])
    labels = tuple((next(names) if a.radius else a.name, next(names) if b.radius else b.name) for a, b in ends)
    return Belt(number, tuple(stations), cord.closed, labels)


def _axis(m: Mechanism, joint: Prismatic, points: Mapping[str, complex], tiny: float) -> complex:
    if joint.along is None:
        axis = cmath.rect(1, m.scope.si(joint.angle or 0, ANGLE))
        return complex(*(0 if abs(part) < 1e-15 else part for part in (axis.real, axis.imag)))
    start, end = joint.along
    if abs(points[end] - points[start]) < tiny:
        message = f"the guide of link {joint.links[0]} has no direction: {start} and {end} coincide"
        raise MechanismError(message, [Part("joints", m.joints.index(joint))])
    return (points[end] - points[start]) / abs(points[end] - points[start])
