"""Draws a link that slides on its own face: the face, and the ground or the walls that guide it."""

import math
from itertools import pairwise

from mechdraw.base.errors import Part
from mechdraw.figure.paper.shapes import Style, Tag
from mechdraw.figure.paper.sheet import HEAVY, MEDIUM, Sheet
from mechdraw.figure.parts.bodies import Body
from mechdraw.figure.parts.outlines import outline
from mechdraw.geometry.faces import base_of
from mechdraw.geometry.pose import Pose
from mechdraw.model.elements.joints import Face

_FACE = Style(width=0.5)
_BEYOND = 7.0  # mm of ground past a face
_WALL = 7.0  # half its length
_PLAY = 0.55  # between a wall and what slides along it
_HATCH_PITCH = 1.4
_TOUCHING = 0.02  # mm


def silhouette(sheet: Sheet, pose: Pose, link: str, body: Body | None) -> list[complex]:
    """The corners of a link on the paper."""
    if body and body.rings:
        return [sheet.at(place) for place in body.rings[0]]
    return outline([sheet.at(pose.points[point]) for point in pose.mechanism.links[link]])


def draw_face(
    sheet: Sheet, pose: Pose, drawn: Pose, index: int, stroke: tuple[complex, ...], body: Body | None
) -> list[complex]:
    """`body` is the sliding link's. Returns a place for the frame's number, if it has drawn a part of the frame."""
    m, slide, part = pose.mechanism, pose.slides[index], Part("joints", index)
    joint, (block, guide) = m.joints[index], slide.links
    assert isinstance(joint, Face)
    place, normal = sheet.at(slide.at), base_of(m, joint, slide, pose.points).normal
    corners = silhouette(sheet, pose, block, body)
    face = [sheet.at(pose.points[point]) for point in joint.edge or ()] or _side_on_axis(corners, place, slide.axis)
    tag = Tag("frame", f"guide-{index + 1}", part)
    ends = [sheet.at(pose.points[point]) for point in joint.along or ()]
    if not face and guide == m.frame:
        face, ends = _on_a_line(sheet, pose, corners, slide.axis)
    if not face and guide == m.frame:
        return _walls(sheet, joint, corners, place, sheet.at(drawn.slides[index].at), normal, tag)
    if face and not joint.edge and sum(((corner - face[0]) / normal).real for corner in corners) < -_TOUCHING:
        normal = -normal
    face = face or [place - 2 * slide.axis, place + 2 * slide.axis]
    # The link's outline has this line already. It is drawn again so that a click on it selects the joint.
    sheet.path(face, _FACE, Tag("links", f"face-{index + 1}", part))

    travel = [sheet.at(end) - place for end in (slide.at, *stroke)]
    swept = [end + shift for end in face for shift in travel]
    if guide == m.frame:
        return _ground(sheet, ends, swept, -1j * normal, tag)
    if not ends:
        sheet.line_over(face, Style(width=HEAVY), Tag("links", f"link-{guide}", Part("links", guide)), _BEYOND)
    return _ground(sheet, face, face, 1j * normal, tag) if block == m.frame else []


def _side_on_axis(corners: list[complex], place: complex, axis: complex) -> list[complex]:
    for side in pairwise([*corners, corners[0]] if len(corners) > 2 else []):
        if all(abs(((end - place) / axis).imag) < _TOUCHING for end in side) and abs(side[1] - side[0]) > 1:
            return list(side)
    return []


def _on_a_line(sheet: Sheet, pose: Pose, corners: list[complex], axis: complex) -> tuple[list[complex], list[complex]]:
    """The side of an outline that lies on a line of the frame, and that line's ends; or else nothing."""
    for line in pose.mechanism.lines:
        start, end = (sheet.at(pose.points[point]) for point in line.points)
        if abs(((end - start) / axis).imag) < _TOUCHING and (side := _side_on_axis(corners, start, axis)):
            return side, [start, end]
    return [], []


def _ground(sheet: Sheet, ends: list[complex], swept: list[complex], way: complex, tag: Tag) -> list[complex]:
    """Hatched on the right of its `way`. It runs between any `ends`, and on under all that is `swept`."""
    origin = min(ends, key=lambda end: (end / way).real) if ends else sheet.at(0)
    origin += 1j * way * ((swept[0] - origin) / way).imag
    stations = [((place - origin) / way).real for place in (*ends, *swept)]
    margin = 0 if ends else _BEYOND
    # Whole pitches from a fixed place, so that the hatching stands still as the block moves.
    first = _HATCH_PITCH * math.floor((min(stations) - margin) / _HATCH_PITCH + 1e-6)
    start, end = origin + first * way, origin + (max(stations) + margin) * way
    if not sheet.once(("ground", start, end)):
        return []
    sheet.hatch(start, end, tag._replace(part=None) if ends else tag)
    return [start + 0.88 * (end - start) - 2j * way]


def _walls(
    sheet: Sheet, joint: Face, corners: list[complex], place: complex, fixed: complex, normal: complex, tag: Tag
) -> list[complex]:
    """On either side of a ram or a rod, or under one that rests. They stand beside the place `fixed`."""
    walls = []
    for side in (-normal,) if joint.rests else (-normal, normal):
        middle = fixed + side * (_reach(corners, place, side) + (0 if joint.rests else _PLAY))
        walls.append((middle - 1j * side * _WALL, middle + 1j * side * _WALL))
        sheet.hatch(*walls[-1], tag)
    if len(corners) < 2:
        sheet.line(
            place - 1j * normal * _WALL, place + 1j * normal * _WALL, Style(width=HEAVY), tag._replace(layer="links")
        )
    return [walls[0][1] - (2 + MEDIUM) * normal]


def _reach(corners: list[complex], place: complex, side: complex) -> float:
    """How far a link's outline is from a place in it, in one direction."""
    reaches = [0.0]
    for a, b in pairwise((corner - place) / side for corner in [*corners, *corners[:1]]):
        if a.imag * b.imag <= 0 and a.imag != b.imag:
            reaches.append(a.real + (b.real - a.real) * a.imag / (a.imag - b.imag))
    return max(reaches)
