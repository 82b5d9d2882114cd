"""A wheel that was only meant as a picture becomes a circle among the marks."""

from mechdraw.base.errors import Part
from mechdraw.model.edits.marks import add_mark
from mechdraw.model.edits.removing import delete
from mechdraw.model.elements.marks import CircleMark
from mechdraw.model.elements.places import place_at, rounded
from mechdraw.model.mechanism import Mechanism


def is_idle_wheel(m: Mechanism, name: str) -> bool:
    """Whether it is the frame's or joined to nothing, and nothing else would go with it."""
    link, centre = m.circles[name].link, m.circles[name].centre
    if link != m.frame and (m.links[link] != (centre,) or m.carriers[centre] != (link,)):
        return False
    after = _without(m, name)
    tables = ("joints", "contacts", "cords", "drivers", "loads", "results")
    is_rest_kept = all(getattr(after, table) == getattr(m, table) for table in tables)
    return is_rest_kept and len(after.circles) == len(m.circles) - 1


def _without(m: Mechanism, name: str) -> Mechanism:
    link = m.circles[name].link
    return delete(m, [Part("circles", name) if link == m.frame else Part("links", link)])


def as_plain_circles(m: Mechanism, names: list[str]) -> Mechanism:
    """Each stays where it is, on the frame, and hides what is behind it."""
    for name in names:
        circle, after = m.circles[name], _without(m, name)
        at = circle.centre if circle.centre in after.points else place_at(m, None, m.sketch[circle.centre])
        radius = circle.radius or rounded(m.radius(name) / m.scope.metres)
        m = add_mark(after, CircleMark(at=at, radius=radius, fill="light", label=circle.label))
    return m
