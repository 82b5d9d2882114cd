"""Gives what has been drawn of each link its colour, fill, hatching and line, and its place in depth."""

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

from mechdraw.figure.paper.colours import Use
from mechdraw.figure.paper.shapes import Label, Polyline, Shape, Style, Tag
from mechdraw.figure.paper.sheet import MEDIUM, Sheet
from mechdraw.geometry.pose import Pose
from mechdraw.model.elements.looks import PLAIN
from mechdraw.model.mechanism import Mechanism

_ON_SLIDES = ("blue", "red", "green", "purple", "orange", "sky")
_DASHES = {"solid": (), "dashed": (2.6, 1.7), "dotted": (0.1, 1.4), "dash-dot": (5.0, 1.5, 0.1, 1.5)}
_SLOPES = {"none": (), "rising": (45,), "falling": (-45,), "crossed": (45, -45)}
_HATCH_PITCH, _HATCH_WIDTH = 2.0, 0.15


def has_looks(m: Mechanism) -> bool:
    return bool(m.looks or m.outlines) or m.figure.is_slide


def dress_linkage(sheet: Sheet, pose: Pose, first: int) -> None:
    """Works on the sheet's shapes from the `first` on, which are all drawn plain."""
    m = pose.mechanism
    owned: dict[str, list[Shape]] = {link: [] for link in m.links}
    others: list[Shape] = []
    for shape in sheet.shapes[first:]:
        link = owner_of(m, shape.tag)
        (others if link is None else owned[link]).append(shape)
    for link, shapes in owned.items():
        origin = sheet.at(pose.points[m.links[link][0]] if m.links[link] else 0)
        owned[link] = list(dressed(sheet, pose, link, shapes, origin))
        sheet.colour_label(f"link-{link}", line_colour(m, link))
    if m.outlines or any(look.order or look.is_rounded for look in m.looks.values()):
        from mechdraw.figure.parts.depth import in_depth  # needs shapely, which is slow to import

        owned = in_depth(sheet, pose, owned)
    ranked = [
        ((m.looks.get(link, PLAIN).order, _slides(m, link, shape.tag)), shape)
        for link, shapes in owned.items()
        for shape in shapes
    ]
    sheet.shapes[first:] = [*(shape for _, shape in sorted(ranked, key=lambda entry: entry[0])), *others]


def _slides(m: Mechanism, link: str, tag: Tag) -> bool:
    """Whether a shape is of a block or a piston rod, which is painted over what guides it."""
    if tag.part and tag.part.table == "joints":
        return m.joints[int(tag.part.key)].links[0] == link
    return tag.group.startswith("block-")


def owner_of(m: Mechanism, tag: Tag) -> str | None:
    """The link of whose body a shape is a part."""
    if tag.layer == "frame":
        return None if tag.part and tag.part.table == "lines" else m.frame
    if tag.layer not in ("plates", "links"):
        return None
    if tag.part is None:
        circle = m.circles.get(tag.group.removeprefix("disc-"))
        return circle.link if circle else None
    match tag.part.table:
        case "links":
            return str(tag.part.key)
        case "circles":
            return m.circles[str(tag.part.key)].link
        case "joints":
            joint = m.joints[int(tag.part.key)]
            return tag.group.removeprefix("link-") if joint.cylinder else joint.links[0]
        case "contacts":
            return m.contacts[int(tag.part.key)].touched_link(m)
    return None


def _colour(m: Mechanism, link: str) -> str | None:
    """Its name or its code. On a slide, each moving link has one."""
    own = m.looks.get(link, PLAIN).colour
    if own or not m.figure.is_slide or link == m.frame:
        return own
    chosen = tuple((name, look.colour) for name, look in m.looks.items() if look.colour)
    return _slide_colours(tuple(m.links.items())[1:], chosen)[link]


@lru_cache(maxsize=4)
def _slide_colours(
    links: tuple[tuple[str, tuple[str, ...]], ...], chosen: tuple[tuple[str, str], ...]
) -> Mapping[str, str]:
    """Each link gets the least used of the colours that no link on its pins has."""
    colours = dict(chosen)
    for link, points in links:
        beside = {colours.get(other) for other, own in links if not set(own).isdisjoint(points)}
        uses = Counter(colours.values())
        colours.setdefault(link, min((own in beside, uses[own], n, own) for n, own in enumerate(_ON_SLIDES))[-1])
    return colours


def line_colour(m: Mechanism, link: str) -> str:
    colour = _colour(m, link)
    return "ink" if colour in (None, "black") else Use.LINE.of(colour or "")


def fill_colour(m: Mechanism, link: str, fill: str) -> str | None:
    """The role for a word of the file. Light and dark are in the link's colour."""
    colour = _colour(m, link)
    match fill:
        case "black":
            return "ink"  # a pale tint of it would be no black
        case "none":
            return None
        case "white":
            return "paper"
        case "light":
            return "plate" if colour in (None, "black") else Use.PALE.of(colour or "")
        case "dark":
            return Use.DEEP.of(colour or "grey")
    return (Use.FLAT if fill.startswith("#") else Use.PALE).of(fill)


def dressed(sheet: Sheet, pose: Pose, link: str, shapes: Iterable[Shape], origin: complex) -> Iterator[Shape]:
    """A link's plain shapes in its own look. `origin` is a place on the paper that moves with the link."""
    m = pose.mechanism
    look, line = m.looks.get(link, PLAIN), line_colour(m, link)
    roles: dict[str | None, str | None] = {"ink": line, "plate": fill_colour(m, link, look.fill)}
    ways = [cmath.rect(1, pose.turns[link] + math.radians(slope)) for slope in _SLOPES[look.hatch]]
    for shape in shapes:
        if isinstance(shape, Label):
            yield shape
            continue
        stroke, width, fill, dash = shape.style
        if stroke and width >= MEDIUM:
            dash = dash or _DASHES[look.line]
        style = Style(roles.get(stroke, stroke), width, roles.get(fill, fill), dash)
        if style.stroke or style.fill:
            yield shape if style == shape.style else replace(shape, style=style)
        if ways and fill == "plate":
            from mechdraw.figure.paper.regions import hatching  # needs shapely, which is slow to import

            # With no part, the lines neither glow nor take a click from what lies over them.
            thin, tag = Style(line, _HATCH_WIDTH), shape.tag._replace(part=None)
            for way in ways:
                yield from (
                    Polyline(own, thin, tag) for own in hatching(shape, sheet.window, origin, way, _HATCH_PITCH)
                )
