"""A filled circle hides the frame, its own link, links of a lower order, and the circles before it."""

from mechdraw.figure.paper import regions
from mechdraw.figure.paper.shapes import Circle, Label, Polyline, Shape, Style
from mechdraw.figure.paper.sheet import Sheet, slit
from mechdraw.figure.parts.depth import in_sight
from mechdraw.figure.parts.looks import fill_colour, owner_of
from mechdraw.model.elements.looks import PLAIN, is_solid
from mechdraw.model.elements.marks import CircleMark
from mechdraw.model.mechanism import Mechanism


def fill_circles(sheet: Sheet, m: Mechanism) -> None:
    """The linkage and the circles' rims are on the sheet already."""
    rims: list[tuple[Circle, CircleMark]] = []
    bodies: dict[str, list[Shape]] = {link: [] for link in m.links}
    owners = [owner_of(m, shape.tag) for shape in sheet.shapes]
    others: list[tuple[Shape, str | None]] = []
    for shape, owner in zip(sheet.shapes, owners, strict=True):
        part = shape.tag.part
        mark = m.element(part) if part and part.table == "marks" and shape.tag.group not in m.figure.hide else None
        if isinstance(shape, Circle) and isinstance(mark, CircleMark):
            rims.append((shape, mark))
            continue
        others.append((shape, owner))
        if owner is not None:
            bodies[owner].append(shape)

    circles: list[Shape] = []
    discs: dict[str, list[regions.Region]] = {}  # by the links that they move with
    fronts = {home: _in_front_of(m, home, bodies) for home in {mark.home(m) for _, mark in rims}}
    later = regions.union([])
    for rim, mark in reversed(rims):
        home, shapes = mark.home(m), list[Shape]([rim])
        cover = regions.union([later, fronts[home]])
        if fill := fill_colour(m, home, mark.fill):
            disc = regions.area_of(rim)
            tag = rim.tag._replace(layer="plates", group=f"{rim.tag.group}-fill")
            shapes.append(Polyline(slit(regions.rings(disc)), Style(None, fill=fill), tag, closed=True))
            discs.setdefault(home, []).append(disc)
            later = regions.union([later, disc])
        circles[:0] = in_sight(shapes, (cover, cover))

    covers = {
        link: regions.union(disc for home, own in discs.items() if _is_behind(m, link, home) for disc in own)
        for link in m.links
    }
    # The fills come first, for the plates that are left lie over them.
    sheet.shapes[:] = circles
    for shape, owner in others:
        sheet.shapes += [shape] if owner is None else in_sight([shape], (covers[owner], covers[owner]))


def _order(m: Mechanism, link: str) -> int:
    return m.looks.get(link, PLAIN).order


def _is_behind(m: Mechanism, link: str, home: str) -> bool:
    return link == home or (_order(m, link), link != m.frame) < (_order(m, home), True)


def _in_front_of(m: Mechanism, home: str, bodies: dict[str, list[Shape]]) -> regions.Region:
    """What hides a circle that moves with the link `home`. A plain plate of the same order does not."""
    links = (link for link in bodies if not _is_behind(m, link, home))
    opaque = (link for link in links if is_solid(m, link) or _order(m, link) > _order(m, home))
    shapes = (shape for link in opaque for shape in bodies[link] if shape.tag.group not in m.figure.hide)
    return regions.union(regions.area_of(own) for own in shapes if not isinstance(own, Label) and own.style.fill)
