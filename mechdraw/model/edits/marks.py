"""Edits of marks."""

import re
from collections.abc import Collection

from mechdraw.base.errors import Part
from mechdraw.model.elements.marks import Mark
from mechdraw.model.elements.places import Carry, located, place_at
from mechdraw.model.mechanism import Mechanism

_ID = re.compile(r"((?:label-)?mark-)(\d{1,9})(-[xy]|-fill)?")


def add_mark(m: Mechanism, mark: Mark) -> Mechanism:
    return m.changed(marks=(*m.marks, mark))


def with_mark(m: Mechanism, index: int, mark: Mark) -> Mechanism:
    return m.changed(marks=(*m.marks[:index], mark, *m.marks[index + 1 :]))


def with_angle_value(m: Mechanism, part: Part, is_shown: bool) -> Mechanism:
    return with_mark(m, int(part.key), m.element(part).with_value(is_shown))


def without_marks(m: Mechanism, doomed: Collection[Part]) -> Mechanism:
    """The others are numbered anew, and their dragged or hidden labels keep up with them."""
    kept = [index for index in range(len(m.marks)) if Part("marks", index) not in doomed]
    if len(kept) == len(m.marks):
        return m
    numbers = {old + 1: new for new, old in enumerate(kept, 1)}

    def new_id(id: str) -> str:
        """Empty for that of a mark which goes."""
        if not (found := _ID.fullmatch(id)):
            return id
        number = numbers.get(int(found[2]))
        return f"{found[1]}{number}{found[3] or ''}" if number else ""

    figure = m.figure.changed(
        hide=tuple(filter(None, map(new_id, m.figure.hide))),
        labels=tuple((new_id(id), offset) for id, offset in m.figure.labels if new_id(id)),
    )
    return m.changed(marks=tuple(m.marks[index] for index in kept), figure=figure)


def without_unfit_marks(m: Mechanism, before: Mechanism) -> Mechanism:
    return without_marks(m, {part for part, mark in m.entries("marks") if mark.after_edit(m, before) is None})


def marks_left_out(
    m: Mechanism, parts: Collection[Part], links: Collection[str], points: Collection[str]
) -> list[Part]:
    """Those that do not go with a selection of these parts, which takes in these moving links and points."""

    def goes_along(mark: Mark) -> bool:
        named = {place for _, place in mark.places() if isinstance(place, str)}
        is_all = bool(points) and len(points) == len(m.points)
        return is_all or mark.home(m) in links or (bool(named) and named <= set(points))

    return [part for part, mark in m.entries("marks") if part not in parts and not goes_along(mark)]


def on_the_frame(m: Mechanism, parts: Collection[Part]) -> Mechanism:
    """These marks stay where they are drawn, and let go of their links and points."""
    loose = Carry(m, Mechanism(units=m.units, links={m.frame: ()}), heirs=dict.fromkeys(m.links, m.frame))
    return carried_marks(m, parts, loose)


def carried_marks(m: Mechanism, parts: Collection[Part], carry: Carry) -> Mechanism:
    return m.mapped(lambda part, mark: mark.carried(carry, part.key) if part in parts else mark, ["marks"])


def reflected_marks(m: Mechanism, parts: Collection[Part], upside_down: bool) -> Mechanism:
    """Marks that are mirrored alone, about their own middle. They stay on their links."""
    marks = {part: mark for part, mark in m.entries("marks") if part in parts}
    places = [located(m, own, getattr(mark, field.on)) for mark in marks.values() for field, own in mark.places()]
    across = [place.imag if upside_down else place.real for place in places]
    twice_middle = min(across) + max(across)

    def image(at: complex) -> complex:
        return complex(at.real, twice_middle - at.imag) if upside_down else complex(twice_middle - at.real, at.imag)

    carry = Carry(m, m, moves=image)
    return m.mapped(
        lambda part, mark: _unpinned(m, mark).carried(carry, part.key) if part in marks else mark, ["marks"]
    )


def _unpinned(m: Mechanism, mark: Mark) -> Mark:
    """With coordinates in place of its points."""
    link = None if mark.home(m) == m.frame else mark.home(m)
    changes: dict[str, object] = {}
    for field, place in mark.places():
        if isinstance(place, str):
            changes |= {field.attribute: place_at(m, link, m.sketch[place]), field.on: link}
    return mark.changed(**changes)


def on_link(m: Mechanism, part: Part, link: str) -> Mechanism:
    """A mark stays where it is drawn, and moves with another link from now on."""
    mark: Mark = m.element(part)
    if link == mark.home(m):
        return m
    moved = mark.carried(Carry(m, m, [mark.home(m)], heirs={mark.home(m): link}), part.key)
    changes: dict[str, object] = {}
    for field, place in mark.places():
        if field.on == "link":
            stays = place in m.links[link]
            changes[field.attribute] = place if stays else place_at(m, link, located(m, place, mark.link))
        else:
            changes |= {field.attribute: place, field.on: getattr(mark, field.on)}
    moved = moved.changed(**changes)
    return with_mark(m, int(part.key), moved.changed(link=link if moved.needs_link() and link != m.frame else None))
