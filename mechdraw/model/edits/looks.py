"""Changes how links are drawn."""

from collections.abc import Iterable

from mechdraw.base.errors import require
from mechdraw.base.translation import tr
from mechdraw.model.elements.looks import PLAIN, can_act
from mechdraw.model.mechanism import Mechanism

_FOLLOW_THE_SHAPE = ("corner", "width", "fill", "hatch")


def with_look(m: Mechanism, links: Iterable[str], key: str, value: object) -> Mechanism:
    """For those of the links on which the key can act. A new shape drops what it has no use for."""
    for link in [link for link in links if can_act(m, require(link, m.links, tr("link")), key)]:
        m = _with_keys(m, link, {key: value})
        if key == "shape":
            idle = [own for own in _FOLLOW_THE_SHAPE if not can_act(m, link, own)]
            m = _with_keys(m, link, {own: getattr(PLAIN, own) for own in idle})
    return m


def _with_keys(m: Mechanism, link: str, changes: dict[str, object]) -> Mechanism:
    """A plain link has no entry, so that its file needs no newer format."""
    looks = {**m.looks, link: m.looks.get(link, PLAIN).changed(**changes)}
    return m.changed(looks={name: look for name, look in looks.items() if look != PLAIN})
