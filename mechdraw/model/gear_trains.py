"""Which gears mesh, and which of them form planetary sets."""

from collections.abc import Iterator
from typing import NamedTuple

from mechdraw.model.elements.contacts import Rolling
from mechdraw.model.mechanism import Mechanism


class PlanetarySet(NamedTuple):
    """A sun and a ring on one axis. The ring needs the sun's teeth and twice the planet's."""

    sun: str
    planet: str
    ring: str


def mates(m: Mechanism, circle: str, inside: bool | None = None) -> list[str]:
    """The circles that roll on this one: all, or only those that do so `inside`, or outside."""
    pairs = [
        (contact.subject, contact.on)
        for contact in m.contacts
        if isinstance(contact, Rolling) and contact.on and inside in (None, contact.inside)
    ]
    return [b if a == circle else a for a, b in pairs if circle in (a, b)]


def train_of(m: Mechanism, gear: str) -> list[str]:
    """This gear, and those that must have its module."""
    reached = [gear]
    for known in reached:
        reached += [other for other in mates(m, known) if m.teeth(other) and other not in reached]
    return reached


def planetary_sets(m: Mechanism) -> Iterator[PlanetarySet]:
    for planet in filter(m.teeth, m.circles):
        for ring in filter(m.teeth, mates(m, planet, inside=True)):
            for sun in filter(m.teeth, mates(m, planet, inside=False)):
                centres = (m.sketch[m.circles[name].centre] for name in (sun, ring))
                if len(set(centres)) == 1:
                    yield PlanetarySet(sun, planet, ring)
