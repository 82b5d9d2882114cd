"""Draws the mechanism itself: links, plates, pins, supports, sliders and drivers."""

import cmath
import math
from collections.abc import Mapping
from itertools import combinations

from mechdraw.base.errors import Part
from mechdraw.figure.paper.shapes import Style, Tag
from mechdraw.figure.paper.sheet import CHAIN, HEAVY, MEDIUM, Sheet, foot, unit
from mechdraw.figure.parts.wheels import draw_wheels
from mechdraw.geometry.pairs.joints import Slide
from mechdraw.geometry.pose import Drive, Pose
from mechdraw.model.mechanism import Mechanism
from mechdraw.wording.notation import name, text

PIN = 1.05
BLOCK = complex(4.6, 2.7)  # half its length and half its height
_BAR = Style(width=HEAVY)
_OVERHANG = 9.5
_RESTING = (1.5, 9.0)

Strokes = Mapping[int, tuple[complex, complex]]  # the ends of each slider's travel on the frame


def draw_linkage(sheet: Sheet, pose: Pose, drawn: Pose, strokes: Strokes, given: bool = False) -> None:
    """Supports keep the sides that suit the `drawn` pose, so that they do not jump as the mechanism moves.

    With `given`, each driver's speed is written out.
    """
    m = pose.mechanism
    at = {point: sheet.at(place) for point, place in pose.points.items()}
    for link in list(m.links)[1:]:
        _link(sheet, pose, link, at)
    guiding = _guiding_points(m)
    pivots = [point for point in m.links[m.frame] if len(m.carriers[point]) > 1 or point not in guiding]
    frame_marks = [_support(sheet, drawn, point) for point in pivots]
    for index, slide in enumerate(pose.slides):
        frame_marks += _slider(sheet, pose, drawn, index, strokes.get(index, (slide.at,)))
    frame_marks += draw_wheels(sheet, pose)
    if frame_marks:
        tag = Tag("labels", part=Part("links", m.frame))
        sheet.label(f"link-{m.frame}", text(m.frame), frame_marks[:1], tag, gap=1.8, rank=3)
    for index, line in enumerate(m.lines):
        a, b = line.points
        sheet.line(at[a], at[b], Style(dash=CHAIN), Tag("frame", f"line-{index + 1}", Part("lines", index)))
    for index, drive in enumerate(pose.drives):
        _driver(sheet, pose, drive, Tag("drivers", f"driver-{index + 1}", Part("drivers", index)), given)
    for point, place in at.items():
        tag = Tag("points", part=Part("points", point))
        if len(m.carriers[point]) > 1 or point in pivots:
            sheet.circle(place, PIN, Style(width=MEDIUM, fill="paper"), tag, f"point-{point}")
        else:
            sheet.circle(place, 0.65, Style(None, fill="ink"), tag, f"point-{point}")
        sheet.label(f"point-{point}", name(point), [place], tag, gap=point_gap(pose, point), rank=0)


def _guiding_points(m: Mechanism) -> set[str]:
    """Those that only mark where a guide, an edge or a circle is. On the frame, they get no support."""
    points = {circle.centre for circle in m.circles.values()}
    points.update(point for line in m.lines for point in line.points)
    points.update(point for joint in m.joints for point in (joint.at, *(joint.along or ())))
    points.update(point for contact in m.contacts for point in contact.bounds)
    return points


def block_corners(place: complex, axis: complex, half: complex = BLOCK) -> list[complex]:
    return [place + axis * complex(x * half.real, y * half.imag) for x, y in ((1, 1), (-1, 1), (-1, -1), (1, -1))]


def point_gap(pose: Pose, point: str) -> float:
    return 3.4 if any(slide.point == point for slide in pose.slides) else 1.7


def outline(places: list[complex]) -> list[complex]:
    """A link's corners: the hull of its points, which is two of them if all are in line."""
    if len(places) < 3:
        return places
    start, end = max(combinations(places, 2), key=lambda pair: abs(pair[0] - pair[1]))
    # The image of a link that translates is one point, but for rounding.
    width = max(1e-3 * abs(end - start), 1e-9 * abs(start))
    if all(abs(place - foot(place, start, unit(end - start))) <= width for place in places):
        return [start, end]
    corners = set(places) if len(places) == 3 else _hull(places)
    centre = sum(corners) / len(corners)
    first = next(place for place in places if place in corners)
    return sorted(corners, key=lambda corner: cmath.phase((corner - centre) / (first - centre)) % math.tau)


def _hull(places: list[complex]) -> set[complex]:
    import shapely  # slow to import, and most linkages have no such plate

    hull = shapely.convex_hull(shapely.multipoints([(place.real, place.imag) for place in places]))
    return {complex(x, y) for x, y in shapely.get_coordinates(hull)}


def _link(sheet: Sheet, pose: Pose, link: str, at: Mapping[str, complex]) -> None:
    part = Part("links", link)
    tag = Tag("links", f"link-{link}", part)
    corners = outline([at[point] for point in pose.mechanism.links[link]])
    anchors: list[complex] = []
    discs = [(sheet.at(d.at), 1.001 * d.radius * sheet.scale) for d in pose.discs.values() if d.link == link]
    if len(corners) > 2 and any(all(abs(corner - centre) <= radius for corner in corners) for centre, radius in discs):
        corners = corners[:1]  # the wheel is the plate
    if len(corners) > 2:
        sheet.path(corners, Style(None, fill="plate"), Tag("plates", f"plate-{link}", part), closed=True)
        sheet.path([*corners, corners[0]], Style(width=0.5), tag)
        anchors = [sum(corners) / len(corners)]
    elif len(corners) == 2:
        sheet.path(corners, _BAR, tag)
    for a, b in list(zip(corners, corners[1:] + corners[:1], strict=True))[
        : len(corners) if len(corners) > 2 else len(corners) - 1
    ]:
        anchors += [a + (b - a) * share for share in ((0.5,) if len(corners) > 2 else (0.5, 0.35, 0.65))]
    for slide in pose.slides:
        place, axis = sheet.at(slide.at), slide.axis
        if slide.links[1] == link:
            anchors += _guide_rod(sheet, corners, place, axis, tag)
        elif slide.links[0] == link:
            anchors += [place + axis * complex(x * BLOCK.real, y * BLOCK.imag) for x in (1, -1) for y in (1, -1)]
    sheet.label(f"link-{link}", text(link), anchors[:5] or corners, tag, gap=1.1, rank=3)


def _guide_rod(sheet: Sheet, corners: list[complex], block: complex, axis: complex, tag: Tag) -> list[complex]:
    """The rod on which a block slides, tied rigidly to the rest of its link. Returns its ends."""
    stations = [block - _OVERHANG * axis, block + _OVERHANG * axis]
    if corners:
        nearest = min(corners, key=lambda corner: round(abs(corner - foot(corner, block, axis)), 3))
        base = foot(nearest, block, axis)
        stations.append(base)
        if abs(base - nearest) > 0.3:
            sheet.path([nearest, base], _BAR, tag)
            along = axis if ((block - base) / axis).real >= 0 else -axis
            corner = [base, base + 2.4 * along, base + min(2.4, abs(nearest - base)) * unit(nearest - base)]
            sheet.path(corner, Style(fill="ink"), tag, closed=True)
    stations.sort(key=lambda station: (station / axis).real)
    sheet.path([stations[0], stations[-1]], _BAR, tag)
    return [(stations[0] + stations[-1]) / 2, stations[0], stations[-1]]


def _ways_out(pose: Pose, point: str) -> list[complex]:
    """The directions in which bars and rods leave a point."""
    m, here = pose.mechanism, pose.points[point]
    links = [link for link in m.carriers[point] if link != m.frame]
    ways = [unit(pose.points[other] - here) for link in links for other in m.links[link] if other != point]
    rods = [s.axis for s in pose.slides if s.point == point and s.links[1] != m.frame]
    return ways + rods + [-rod for rod in rods]


def _support(sheet: Sheet, drawn: Pose, point: str) -> complex:
    """A fixed pin's bearing, on the side where there is room. Returns a place for the frame's number."""
    ways = _ways_out(drawn, point)
    down = next((way for way in (-1j, 1j, -1, 1) if all((w / way).real < 0.62 for w in ways)), -1j)
    under_block = any(slide.point == point for slide in drawn.slides)
    place, depth = sheet.at(drawn.points[point]), 7.6 if under_block else 5.0
    tag = Tag("frame", f"support-{point}", Part("supports", point))
    corners = [place, *(place + down * complex(depth, side * (0.5 * depth + 0.2)) for side in (1, -1))]
    sheet.path(corners, Style(width=MEDIUM, fill="paper"), tag, closed=True)
    start, end = (place + down * complex(depth, side * (5.6 if under_block else 4.9)) for side in (-1, 1))
    sheet.hatch(start, end, tag)
    return end + down


def _face(sheet: Sheet, pose: Pose, slide: Slide) -> list[complex]:
    """The ends of a frame line that runs just beside a block on the frame: the block is drawn resting on it."""
    for line in pose.mechanism.lines if slide.links[1] == pose.mechanism.frame else ():
        ends = [sheet.at(pose.points[point]) for point in line.points]
        a, b = ((end - sheet.at(slide.at)) / slide.axis for end in ends)
        if abs((a - b).imag) < 1e-3 and _RESTING[0] < abs(a.imag) < _RESTING[1] and a.real * b.real < 0:
            return ends
    return []


def _slider(sheet: Sheet, pose: Pose, drawn: Pose, index: int, stroke: tuple[complex, ...]) -> list[complex]:
    """The block, and its guide if that is fixed. Returns a place for the frame's number, if any."""
    slide, m = pose.slides[index], pose.mechanism
    place, axis = sheet.at(slide.at), slide.axis
    face = _face(sheet, pose, slide)
    height = ((place - face[0]) / axis).imag if face else 0.0
    half = complex(1.6 * abs(height), abs(height)) if face else BLOCK
    corners = block_corners(place, axis, half)
    tag = Tag("links", f"block-{index + 1}", Part("joints", index))
    sheet.path(corners, Style(width=0.5, fill="plate"), tag, closed=True)
    tag = Tag("frame", f"guide-{index + 1}", Part("joints", index))
    if slide.links[0] == m.frame:
        sheet.hatch(corners[2], corners[3], tag)
        return [corners[3]]
    if slide.links[1] != m.frame:
        return []
    if face:
        start, end = face if (((face[1] - face[0]) / axis).real > 0) == (height > 0) else face[::-1]
        sheet.hatch(start, end, tag)
        return [(3 * end + start) / 4 - 2j * unit(end - start)]
    # Hatched underneath, unless the rod comes from there.
    axis = axis if (round(axis.real, 6), axis.imag) > (0, 0) else -axis
    if sum((way / axis).imag for way in _ways_out(drawn, slide.point)) < -0.55:
        axis = -axis
    # A guide that is given by two points runs from one to the other.
    along_points = m.joints[index].along or ()
    ends = [] if any(line.points == along_points for line in m.lines) else [pose.points[p] for p in along_points]
    reach = [((sheet.at(end) - place) / axis).real for end in (slide.at, *stroke)]
    reach += [
        along - math.copysign(_OVERHANG, along) for end in ends if (along := ((sheet.at(end) - place) / axis).real)
    ]
    body = [(corner - place) / axis for corner in outline([sheet.at(pose.points[p]) for p in m.links[slide.links[0]]])]
    reach += [corner.real for corner in body if abs(corner.imag) < 0.01 and len(body) > 2]
    if any(set(screw.links) == set(slide.links) for screw in m.screws.values()):
        # A screw stands behind its slider, so the guide stops short of it.
        ahead = (slide.axis / axis).real
        reach = [ahead * max(ahead * along, min(ahead * own for own in reach) + _OVERHANG - 4) for along in reach]
    edge = -1j * (BLOCK.imag + 0.35)
    start, end = (
        place + axis * (min(reach) - _OVERHANG + edge),
        place + axis * (max(reach) + _OVERHANG + edge),
    )
    sheet.hatch(start, end, tag)
    return [end - 1j * axis]


def _driver(sheet: Sheet, pose: Pose, drive: Drive, tag: Tag, given: bool) -> None:
    joint, style = pose.joint_of(drive), Style(width=0.3)
    links, sense = drive.links, -1 if drive.speed < 0 else 1
    place = sheet.at(joint.at)
    if links[0] == pose.mechanism.frame:
        links, sense = (links[1], links[0]), -sense
    if isinstance(joint, Slide):
        face = _face(sheet, pose, joint)
        height = abs(((place - face[0]) / joint.axis).imag) if face else BLOCK.imag
        middle = place + joint.axis * 1j * (height + 3) * (1 if joint.axis.real >= 0 else -1)
        tail, tip = middle - 4.5 * sense * joint.axis, middle + 4.5 * sense * joint.axis
        sheet.arrow(tail, tip, style, tag, 2.5)
        symbol, ends = "v", [middle, tip, tail]
    else:
        heading = pose.heading(links[0], joint.point)
        wheel = max((d for d in pose.discs.values() if d.link == links[0]), key=lambda d: d.radius, default=None)
        if wheel is not None and joint.point in (wheel.centre, *pose.marks):
            place, heading = sheet.at(wheel.at), math.pi / 2 - 0.15 * sense
        arms = [abs(sheet.at(pose.points[point]) - place) for point in pose.mechanism.links[links[0]]] or [0]
        radius = min(9.0, max(5.5, 0.45 * max(arms) or 9.0))
        radius = (
            min(max(0.6 * wheel.radius * sheet.scale, 3.5), 10) if wheel and place == sheet.at(wheel.at) else radius
        )
        sheet.curved_arrow(place, radius, heading - 0.6 * sense, 1.5 * sense, style, tag)
        symbol, ends = "ω", [place + cmath.rect(radius, heading + turn * sense) for turn in (0.8, -0.55)]
    speed = f" = {sheet.notation.number(abs(drive.speed), 4)} {'rad/s' if drive.rotary else 'm/s'}"
    sheet.label(tag.group, text(sheet.notation.vector(symbol, *links), speed * given), ends, tag)
