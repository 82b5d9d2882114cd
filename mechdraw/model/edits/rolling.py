"""Edits that add circles, contacts and cords."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.quantities import Quantity
from mechdraw.model.edits.adding import Hit, add_point, coordinates, new_link_name, new_point_name, with_item
from mechdraw.model.mechanism import Circle, Contact, Cord, Mechanism, Pair


def new_circle_name(m: Mechanism) -> str:
    return next(name for n in count(1) if (name := f"k{n}") not in m.circles and name not in m.points)


def add_circle(m: Mechanism, centre: Hit, radius: Quantity, link: str | None = None) -> Mechanism:
    """A circle of `link`; with none, a new wheel, which is pinned to whatever is at its centre."""
    link = link or new_link_name(m.links)
    point = centre.point or new_point_name(m.points)
    m = add_point(m, centre, [link])
    return replace(m, circles={**m.circles, new_circle_name(m): Circle(link, point, radius)})


def with_circle(m: Mechanism, name: str, **changes: object) -> Mechanism:
    return replace(m, circles={**m.circles, name: replace(m.circles[name], **changes)})  # type: ignore[arg-type]


def add_contact(m: Mechanism, kind: str, subject: str, on: str | Pair) -> Mechanism:
    """Of a circle, or for a slot a point, with a circle or an edge. The sketch tells inside from outside."""
    if isinstance(on, str):
        a, b = (m.circles[name] for name in (subject, on))
        apart, radii = abs(m.sketch[a.centre] - m.sketch[b.centre]), (m.radius(subject), m.radius(on))
        contact = Contact(kind, subject, on=on, inside=apart < max(radii) and radii[0] != radii[1])
    else:
        # A line on the frame is the ground, which goes on.
        contact = Contact(kind, subject, edge=on, endless=kind != "slot" and m.common_link(on) == m.frame)
        m = _laid_on(m, subject, on) if kind != "slot" else m
    same = {contact.subject, contact.on or frozenset(contact.edge or ())}
    others = tuple(old for old in m.contacts if {old.subject, old.on or frozenset(old.edge or ())} != same)
    return replace(m, contacts=(*others, contact))


def _laid_on(m: Mechanism, circle: str, edge: Pair) -> Mechanism:
    """A bar that nothing holds yet moves up to the circle as it is, so that a level rack stays level."""
    link = m.common_link(edge)
    own = m.links[link or m.frame]
    touching = {point for contact in m.contacts for point in contact.edge or ()}
    if (
        link == m.frame
        or touching & set(own)
        or any(m.carriers[p][1:] or isinstance(c, str) for p in own for c in m.points[p])
    ):
        return m
    start, end = (m.sketch[point] for point in edge)
    way = (end - start) / (abs(end - start) or 1)
    height = ((m.sketch[m.circles[circle].centre] - start) * way.conjugate()).imag
    shift = 1j * way * (height - math.copysign(m.radius(circle), height))
    return replace(m, points={**m.points, **{point: coordinates(m, m.sketch[point] + shift) for point in own}})


def add_cord(m: Mechanism, clicks: Sequence[tuple[str, complex]], closed: bool) -> Mechanism:
    """Along points and circles. The place where each circle was clicked tells on which side the cord passes."""
    if len(clicks) < 2:
        raise MechanismError("a cord needs two points or circles")
    centres = [m.sketch[m.circles[name].centre if name in m.circles else name] for name, _ in clicks]
    wraps = []
    for n, (name, click) in enumerate(clicks):
        before = centres[n - 1] if n or (closed and len(clicks) > 2) else centres[n]
        after = centres[(n + 1) % len(clicks)] if n + 1 < len(clicks) or (closed and len(clicks) > 2) else centres[n]
        travel = after - before if abs(after - before) > 1e-6 * abs(centres[n] - before) else centres[n] - before
        if name in m.circles:
            wraps.append("ccw" if ((click - centres[n]).conjugate() * travel).imag > 0 else "cw")
    return replace(m, cords=(*m.cords, Cord(tuple(name for name, _ in clicks), tuple(wraps), closed)))


def flip_wrap(m: Mechanism, index: int, position: int) -> Mechanism:
    """Leads a cord the other way round its circle number `position`."""
    wraps = list(m.cords[index].wraps)
    wraps[position] = "cw" if wraps[position] == "ccw" else "ccw"
    return with_item(m, Part("cords", index), wraps=tuple(wraps))
