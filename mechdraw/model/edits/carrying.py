"""Keeps what is attached to links where it is on them, through an edit that changes their axes."""

from collections.abc import Collection, Mapping

from mechdraw.base.errors import Part
from mechdraw.model.elements.element import Element
from mechdraw.model.elements.places import Attached, Carry
from mechdraw.model.mechanism import TABLES, Mechanism


def carried(carry: Carry) -> Mechanism:
    """The mechanism after the edit, whose attached elements are so far as they were before it."""

    def change(part: Part, element: Element) -> Element:
        return element.carried(carry, part.key) if isinstance(element, Attached) else element

    m = carry.after
    tables = [name for name, table in TABLES.items() if getattr(m, name) and issubclass(table.element, Attached)]
    return m.mapped(change, tables) if tables else m


def kept_in_place(m: Mechanism, before: Mechanism) -> Mechanism:
    return carried(Carry(before, m))


def turned_with_wheels(m: Mechanism, turns: Mapping[str, float]) -> Mechanism:
    """For a new drawn pose. A link with one point and no slider has level axes in it again, however it has turned."""
    sliding = {link for joint in m.joints for link in joint.links}
    wheels = [link for link, points in m.links.items() if len(points) == 1 and link not in (m.frame, *sliding)]
    return carried(Carry(m, m, wheels, turns=turns))


def without_drivers(m: Mechanism, indices: Collection[int]) -> Mechanism:
    """The ghosts at their positions go too, for another driver would read those as its own."""
    after = m.changed(drivers=tuple(driver for index, driver in enumerate(m.drivers) if index not in indices))
    return after.mapped(lambda _, ghost: ghost.after_edit(after, m), ["ghosts"])
