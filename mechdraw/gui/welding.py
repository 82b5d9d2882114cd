"""Welding one link to another, as the menus and a message offer it."""

from collections.abc import Iterator
from functools import partial

from mechdraw.base.errors import Notice
from mechdraw.base.translation import tr
from mechdraw.gui.canvas.callout import Remedy, Tone
from mechdraw.gui.commands import Commands
from mechdraw.gui.document import Document
from mechdraw.model.edits.restructure import weld, weld_partners
from mechdraw.model.mechanism import Mechanism


def welds_of(document: Document, link: str) -> Iterator[Remedy]:
    for other, pin in weld_partners(document.mechanism, link).items():
        step = partial(document.apply, tr("Weld links"), partial(weld, point=pin, only=(link, other)))
        yield Remedy(tr("Weld to link {link}", link=other), step)


def dangles(m: Mechanism, link: str) -> bool:
    """Whether it is an arm on one pin, which nothing drives or guides."""
    is_held = any(link in own.links for own in m.joints) or any(link in own.links for own in m.drivers)
    is_wheel = any(circle.link == link for circle in m.circles.values())
    return len(m.pins.intersection(m.links[link])) == 1 and not (is_held or is_wheel)


async def weld_selected(commands: Commands) -> None:
    """At a selected pin, two selected links, or a link that has only one neighbour."""
    m, points, links = commands.document.mechanism, commands.selected("points"), commands.selected("links")
    partners = weld_partners(m, links[0]) if len(links) in (1, 2) else {}
    pairs = [(pin, (links[0], other)) for other, pin in partners.items() if links[1:] in ([], [other])]
    if len(pairs) == 1:
        pin, only = pairs[0]
        await commands.document.apply(tr("Weld links"), partial(weld, point=pin, only=only))
    elif len(points) == 1 and not links:
        await commands.document.apply(tr("Weld links"), partial(weld, point=points[0]))
    else:
        words = tr("draw both arms from one pin; then right-click one, and choose to weld it to the other")
        commands.canvas.tell(Notice(words), Tone.NEWS)
