"""Draws gears and racks with their teeth."""

import cmath
import math

from mechdraw.base.errors import Part
from mechdraw.figure.paper.shapes import Circle, Label, Shape, Style, Tag
from mechdraw.figure.paper.sheet import CHAIN, MEDIUM, Sheet, arc, slit
from mechdraw.figure.parts.gears import ADDENDUM, BACKING, DEDENDUM, Gear, Rack, profile, rack_profile
from mechdraw.geometry.curves import Disc, Edge
from mechdraw.geometry.pose import Pose

_LEAST_MODULE = 0.35  # mm of paper; finer teeth would run together
_FLANKS, _PITCH_LINE, _FILL = Style(width=MEDIUM), Style(dash=CHAIN), Style(None, fill="plate")


def is_legible(sheet: Sheet, toothed: Gear | Rack) -> bool:
    return toothed.module * sheet.scale >= _LEAST_MODULE


def draw_gear(sheet: Sheet, pose: Pose, disc: Disc, gear: Gear, is_ring: bool, tag: Tag) -> tuple[float, float]:
    """Returns the radii on the paper of its solid part's edge, and of its outside."""
    centre, radius, module = sheet.at(disc.at), gear.radius * sheet.scale, gear.module * sheet.scale
    spoke = cmath.rect(radius, gear.phase + pose.turns[disc.link])
    teeth = [centre + spoke * place for place in profile(gear.teeth, is_ring)]
    back = radius + BACKING * module
    if disc.link != pose.mechanism.frame:
        rings = [arc(centre, back, 0, math.tau, 0.04)[:-1], teeth[::-1]] if is_ring else [teeth]
        sheet.path(slit(rings), _FILL, Tag("plates", f"disc-{disc.name}"), closed=True)
    sheet.path([*teeth, teeth[0]], _FLANKS, tag)
    sheet.shapes.append(Circle(centre, radius, _PITCH_LINE, tag))
    if not is_ring:
        return radius - DEDENDUM * module, radius + ADDENDUM * module
    sheet.shapes.append(Circle(centre, back, _FLANKS, tag))
    return back, back


def draw_rack(
    sheet: Sheet, pose: Pose, edge: Edge, rack: Rack, ends: tuple[complex, complex], tag: Tag
) -> tuple[complex, complex] | None:
    """Between two places on the paper. Returns the ends of its back, if it is in sight."""
    zero, module = sheet.at(edge.ends[0]), rack.module * sheet.scale
    if not (seen := sheet.window.grown(10 * module).clip(*ends)):
        return None
    start, end = (((place - zero) / edge.axis).real / sheet.scale for place in seen)
    flat = [place * sheet.scale for place in rack_profile(rack, start, end)]

    def placed(*places: complex) -> list[complex]:
        return [zero + edge.axis * complex(place.real, edge.side * place.imag) for place in places]

    back = placed(*(complex(flat[n].real, -BACKING * module) for n in (0, -1)))
    rim = [back[0], *placed(*flat), back[1]]
    if edge.link != pose.mechanism.frame:
        tips = placed(*(complex(flat[n].real, (ADDENDUM + 1) * module) for n in (-1, 0)))
        _clear(sheet, edge.link, [*back, *tips])
        sheet.path(rim, _FILL, Tag("plates", f"plate-{edge.link}", tag.part), closed=True)
        rim.append(rim[0])
    sheet.path(rim, _FLANKS, tag)
    sheet.line(*seen, _PITCH_LINE, tag)
    return back[0], back[1]


def _clear(sheet: Sheet, link: str, corners: list[complex]) -> None:
    """A link's bar or plate reaches to the pitch line, and would run through the teeth."""
    from mechdraw.figure.paper import regions  # needs shapely, which is slow to import

    room, part = regions.area(corners), Part("links", link)
    left: list[Shape] = []
    for shape in sheet.shapes:
        if isinstance(shape, Label) or shape.tag.part != part or shape.tag.group.startswith("edge-"):
            left.append(shape)
        else:
            left += regions.uncovered(shape, room, room)
    sheet.shapes[:] = left
