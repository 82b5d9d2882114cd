"""Draws wheels, gears, rails, racks, slots and cords."""

import cmath
import math

from mechdraw.base.errors import Part
from mechdraw.figure.paper.shapes import Circle, Style, Tag
from mechdraw.figure.paper.sheet import CHAIN, HEAVY, MEDIUM, Sheet, arc
from mechdraw.geometry.pairs.contacts import Disc, DiscContact, EdgeContact
from mechdraw.geometry.pairs.cords import Belt
from mechdraw.geometry.pose import Pose
from mechdraw.wording.notation import text

_SLOT = 1.45  # half its width
_TOOTH = 0.9
_CORD = Style("cord", 0.5)
_WOUND = 2.4  # radians of cord shown on a drum
_MOST_TICKS = 600


def draw_wheels(sheet: Sheet, pose: Pose) -> list[complex]:
    """Returns places for the frame's number."""
    for disc in pose.discs.values():
        _disc(sheet, pose, disc)
    marks = [
        mark for contact in pose.contacts if isinstance(contact, EdgeContact) for mark in _edge(sheet, pose, contact)
    ]
    for contact in pose.contacts:
        if isinstance(contact, DiscContact):
            _working_circles(sheet, pose, contact)
        if contact.disc.radius:
            tag = Tag("points", f"contact-{contact.number + 1}", Part("contacts", contact.number))
            sheet.circle(sheet.at(contact.at), 0.55, Style(width=0.25, fill="ink" if contact.rolls else "paper"), tag)
    for cord in pose.cords:
        _cord(sheet, cord)
    return marks


def _working_circles(sheet: Sheet, pose: Pose, contact: DiscContact) -> None:
    """Where teeth and radii disagree, the circles that really roll on each other, near their contact."""
    tag = Tag("links", f"contact-{contact.number + 1}-pitch")
    for disc in (contact.disc, contact.other):
        if disc.radius != pose.discs[disc.name].radius:
            towards = cmath.phase(contact.at - disc.at)
            rim = arc(sheet.at(disc.at), disc.radius * sheet.scale, towards - 0.8, 1.6, 0.06)
            sheet.path(rim, Style(dash=CHAIN), tag)


def _disc(sheet: Sheet, pose: Pose, disc: Disc) -> None:
    part, centre, radius = Part("circles", disc.name), sheet.at(disc.at), disc.radius * sheet.scale
    is_fixed, turn = disc.link == pose.mechanism.frame, pose.turns[disc.link]
    tag = Tag("frame" if is_fixed else "links", f"circle-{disc.name}", part)
    inner = [c for c in pose.contacts if isinstance(c, DiscContact) and c.inside]
    is_ring = any(max(c.disc, c.other, key=lambda d: d.radius).name == disc.name for c in inner)
    if not is_ring and not is_fixed:
        sheet.shapes.append(Circle(centre, radius, Style(None, fill="plate"), Tag("plates", f"disc-{disc.name}")))
    sheet.shapes.append(Circle(centre, radius, Style(width=0.5), tag))
    teeth = pose.mechanism.teeth(disc.name)
    for n in range(teeth if math.tau * radius > 1.1 * teeth and teeth < _MOST_TICKS else 0):
        way = cmath.rect(1, turn + math.tau * n / teeth)
        sheet.line(centre + (radius - _TOOTH) * way, centre + (radius + _TOOTH) * way, Style(width=0.25), tag)
    if is_fixed:
        count = min(int(math.tau * radius / 1.5), _MOST_TICKS)
        for way in (cmath.rect(1, math.tau * n / count) for n in range(count)):
            depth = min(1.7 + _TOOTH * bool(teeth), radius / 2) * (1 if is_ring else -1)
            sheet.line(centre + radius * way, centre + way * complex(radius + depth, abs(depth)), Style(), tag)
        return
    if not is_ring:
        # A spoke shows how far the wheel has turned.
        spoke = cmath.rect(radius, turn + 0.75 * math.pi)
        sheet.line(centre + 0.55 * spoke, centre + spoke, Style(width=MEDIUM), tag)
    if all(abs(pose.points[point] - disc.at) <= 1.001 * disc.radius for point in pose.mechanism.links[disc.link]):
        anchors = [centre + cmath.rect(radius, angle) for angle in (-0.6, 3.7, 0.5, 2.6)]
        sheet.label(
            f"link-{disc.link}", text(disc.link), anchors, tag._replace(part=Part("links", disc.link)), gap=1.4, rank=3
        )


def _edge(sheet: Sheet, pose: Pose, contact: EdgeContact) -> list[complex]:
    is_fixed, axis = contact.link == pose.mechanism.frame, contact.axis
    start, end = map(sheet.at, contact.ends)
    tag = Tag("frame" if is_fixed else "links", f"edge-{contact.number + 1}", Part("links", contact.link))
    if contact.endless:
        along = ((sheet.at(contact.at) - start) / axis).real
        reach = contact.disc.radius * sheet.scale + 6
        start, end = start + min(0, along - reach) * axis, start + max(abs(end - start), along + reach) * axis
    if not contact.disc.radius:
        heading = cmath.phase(axis)
        rim = [
            *arc(end, _SLOT, heading - math.pi / 2, math.pi, 0.4),
            *arc(start, _SLOT, heading + math.pi / 2, math.pi, 0.4),
        ]
        sheet.path(
            rim, Style(width=0.5, fill="paper"), tag._replace(part=Part("contacts", contact.number)), closed=True
        )
        start, end = start - 1j * _SLOT * axis * contact.side, end - 1j * _SLOT * axis * contact.side
    elif not is_fixed:
        sheet.line(start, end, Style(width=HEAVY), tag)
    if contact.rolls and (teeth := pose.mechanism.teeth(contact.disc.name)):
        pitch = math.tau * contact.disc.radius * sheet.scale / teeth
        for n in range(min(int(abs(end - start) / pitch) + 1, _MOST_TICKS) if pitch > 1.1 else 0):
            sheet.line(
                start + axis * complex(n * pitch, -_TOOTH),
                start + axis * complex(n * pitch, _TOOTH),
                Style(width=0.25),
                tag,
            )
    if is_fixed and sheet.once(("rail", contact.edge, contact.side, start, end)):
        sheet.hatch(*((start, end) if contact.side > 0 else (end, start)), tag._replace(part=None))
        return [(start + end) / 2 + 0.3 * (end - start) - 1.5 * contact.normal]
    return []


def _cord(sheet: Sheet, cord: Belt) -> None:
    tag = Tag("cords", f"cord-{cord.number + 1}", Part("cords", cord.number))
    for strand in cord.strands:
        sheet.line(sheet.at(strand.places[0]), sheet.at(strand.places[1]), _CORD, tag)
    for n, (station, wrap) in enumerate(zip(cord.stations, cord.wraps, strict=True)):
        if station.disc.radius:
            is_last = n == len(cord.strands)
            place = cord.strands[-1].places[1] if is_last else cord.strands[n].places[0]
            sweep = station.sense * (wrap or _WOUND) * (1 if is_last else -1)
            centre, radius = sheet.at(station.disc.at), station.disc.radius * sheet.scale
            sheet.path(arc(centre, radius, cmath.phase(place - station.disc.at), sweep, 0.06), _CORD, tag)
