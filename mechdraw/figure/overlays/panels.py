"""The panels under a loaded mechanism: free-body diagrams, force polygons and Zhukovsky's lever."""

import cmath
import math
from collections.abc import Callable
from functools import partial
from itertools import accumulate, combinations
from typing import NamedTuple

from mechdraw.analysis.lever import Lever
from mechdraw.figure.paper.shapes import Box, Circle, Label, Style, Tag, text_extent
from mechdraw.figure.paper.sheet import DASHED, HEAVY, Sheet, foot, unit
from mechdraw.figure.parts.linkage import block_corners, outline
from mechdraw.figure.parts.loads import LOAD, REACTION, couple_arrow, force_arrow
from mechdraw.geometry.pose import Pose
from mechdraw.statics.actions import Cause
from mechdraw.statics.equilibrium import Balance, Solved
from mechdraw.wording.forces import components, equations, force_symbol, load_symbol, on_link
from mechdraw.wording.notation import Notation, Text, name, text

_TEXT = 3.4
_LINE = 4.8

Draw = Callable[[Sheet, complex, float], None]  # with the place of its zero, and the zoom against the print scale


class Panel(NamedTuple):
    """`box` is the paper that it needs, in millimetres at the print scale, about its own zero."""

    key: str
    box: Box
    draw: Draw


def arrange(boxes: list[Box], width: float) -> list[complex]:
    """Each box's zero, in rows that run down from the top left corner at 0."""
    zeros, x, y, height = [], 0.0, 0.0, 0.0
    for box in boxes:
        if x and x + box.size.real > width:
            x, y, height = 0.0, y - height, 0.0
        zeros.append(complex(x - box.left, y - box.top))
        x, height = x + box.size.real, max(height, box.size.imag)
    return zeros


def _never_smaller(draw: Draw) -> Draw:
    """Text and arrows keep their size at any zoom, so a panel that shrank would print them over each other."""
    return lambda sheet, zero, zoom: draw(sheet, zero, max(zoom, 1))


def _caption(sheet: Sheet, key: str, lines: list[Text], at: complex) -> None:
    for n, line in enumerate(lines):
        sheet.shapes.append(Label(line, at - 1j * _LINE * n, "ink", Tag("caption"), f"label-{key}-{n}", _TEXT, True))


def free_body(notation: Notation, pose: Pose, balance: Balance, link: str, ratio: float) -> Panel:
    m, key, scale = pose.mechanism, f"free-body-{link}", 1000 * ratio
    parts, discs = components(notation, pose, balance, link), [d for d in pose.discs.values() if d.link == link]
    places = [pose.points[point] for point in m.links[link]] + [part.at for part in parts]
    body = Box.around([scale * at for at in (*places, *(d.at + d.radius * 1j**n for d in discs for n in range(4)))])
    lines = [notation.say("free-body", link=link), *equations(notation, pose, balance, link)]
    # Forces that would cover each other follow one another along their line of action.
    shifts = [
        14 * part.way * sum(abs(p.at - part.at) * scale < 1 and abs(p.way - part.way) < 0.1 for p in parts[:n])
        for n, part in enumerate(parts)
    ]
    room = Box.around([*body.corners, *(scale * p.at + by for p, by in zip(parts, shifts, strict=True))]).grown(22)
    caption_width = max(text_extent(line, _TEXT).real for line in lines)
    width = max(room.size.real + 26, caption_width)
    box = Box(
        room.centre.real - width / 2, room.bottom - _LINE * len(lines) - 2, room.centre.real + width / 2 + 4, room.top
    )

    def draw(sheet: Sheet, zero: complex, zoom: float) -> None:
        def at(world: complex) -> complex:
            return zero + world * scale * zoom

        tag, corners = Tag("links", key), outline([at(pose.points[point]) for point in m.links[link]])
        for disc in discs:
            sheet.shapes.append(Circle(at(disc.at), disc.radius * scale * zoom, Style(width=0.5), tag))
        if len(corners) > 1:
            sheet.path(
                corners, Style(width=0.5, fill="plate") if corners[2:] else Style(width=HEAVY), tag, bool(corners[2:])
            )
        for slide in (slide for slide in pose.slides if link in slide.links):
            if slide.links[0] == link:
                sheet.path(block_corners(at(slide.at), slide.axis), Style(width=0.5, fill="plate"), tag, closed=True)
            else:
                sheet.line(at(slide.at) - 9 * slide.axis, at(slide.at) + 9 * slide.axis, Style(width=HEAVY), tag)
        for point in m.links[link]:
            sheet.circle(at(pose.points[point]), 0.7, Style(width=0.3, fill="paper"), Tag("points", f"{key}-points"))
            sheet.label(f"{key}-{point}", name(point), [at(pose.points[point])], tag, gap=1.4, size=_TEXT, rank=3)
        for number, part in enumerate(parts):
            own, words = Tag("forces", f"{key}-{number}"), part.reading(notation)
            if part.way:
                force_arrow(sheet, own.group, words, at(part.at) + shifts[number], part.way, REACTION, own)
            else:
                couple_arrow(sheet, own.group, words, at(part.at), part.turn, REACTION, own)
        _caption(sheet, key, lines, zero + zoom * complex(room.centre.real, room.bottom) - caption_width / 2)

    return Panel(key, box, _never_smaller(draw))


def polygon_sides(balance: Balance, link: str) -> list[tuple[Solved, complex]]:
    """The forces on a link, in the order that makes their polygon convex; none if one is indeterminate."""
    own = on_link(balance, link)
    sides = [(solved, sign * solved.force) for solved, sign, _ in own if solved.force]
    return sorted(sides, key=lambda side: cmath.phase(side[1])) if all(s.has_force for s, _, _ in own) else []


def force_polygon(notation: Notation, pose: Pose, balance: Balance, link: str, per_cm: float) -> Panel:
    key, sides = f"force-polygon-{link}", polygon_sides(balance, link)
    corners = [0j, *accumulate(10 * force / per_cm for _, force in sides)]
    room = Box.around(corners).grown(12)
    caption = notation.say("force-polygon", link=link)
    right = max(room.right + 6, room.left + text_extent(caption, _TEXT).real + 4)
    box = Box(room.left - 6, room.bottom - _LINE, right, room.top)

    def draw(sheet: Sheet, zero: complex, zoom: float) -> None:
        middle = zero + zoom * sum(corners[1:]) / len(sides)
        for number, ((own, force), tail, tip) in enumerate(zip(sides, corners, corners[1:], strict=False)):
            tag, style = Tag("forces", f"{key}-{number}"), LOAD if own.action.kind == Cause.LOAD else REACTION
            # Forces that all lie on one line are drawn side by side.
            aside = 0.8j * unit(force) * all(abs((unit(other) / unit(force)).imag) < 0.02 for _, other in sides)
            tail, tip = zero + zoom * tail - aside, zero + zoom * tip - aside
            sheet.arrow(tail, tip, style, tag)
            symbol, centre = force_symbol(notation, pose, own), (tail + tip) / 2
            words = text("−" * (own.action.by == link and own.action.far is None), symbol)
            sheet.label(
                tag.group,
                words,
                [centre],
                tag,
                style.stroke or "ink",
                side=2 * unit(-aside or centre - middle),
                size=3.8,
                rank=1,
            )
        _caption(sheet, key, [caption], zero + zoom * complex(box.left + 4, room.bottom + 2))

    return Panel(key, box, _never_smaller(draw))


def lever_panel(notation: Notation, lever: Lever) -> Panel:
    longest = max((abs(velocity) for velocity in lever.images.values()), default=0) or 1
    room = Box.around([0j, *(55j * velocity / longest for velocity in lever.images.values())]).grown(24)
    width = text_extent(notation.say("lever"), _TEXT).real + 8
    box = room._replace(bottom=room.bottom - _LINE - 2, right=max(room.right, room.left + width))
    return Panel("lever", box, _never_smaller(partial(_draw_lever, notation, lever, 55j / longest, room)))


def _draw_lever(
    notation: Notation, lever: Lever, turn: complex, room: Box, sheet: Sheet, zero: complex, zoom: float
) -> None:
    tag, m = Tag("velocities", "lever"), notation.mechanism
    tips = {point: zero + zoom * turn * velocity for point, velocity in lever.images.items()}
    for points in list(m.links.values())[1:]:
        for a, b in combinations(outline([tips[point] for point in points]), 2):
            sheet.line(a, b, Style("rotated", 0.42), tag)
    for point, tip in tips.items():
        if abs(tip - zero) > 0.5:
            sheet.line(zero, tip, Style("rotated"), tag)
            sheet.label(f"lever-{point}", name(point.lower()), [tip], tag, "rotated", gap=1.2, size=3.8)
    sheet.path([zero, zero - 2.7 - 5j, zero + 2.7 - 5j], Style(width=0.35, fill="paper"), tag, closed=True)
    sheet.hatch(zero - 5 - 5j, zero + 5 - 5j, tag)
    for number, weight in enumerate(lever.weights):
        own, at = Tag("forces", f"lever-{number}"), zero + zoom * turn * weight.velocity
        if weight.force:
            way = unit(weight.force)
            force_arrow(sheet, own.group, load_symbol(weight.action), at, way, LOAD, own)
            for a, b in ((zero, foot(zero, at, way)), (foot(zero, at, way), at)):
                sheet.line(a, b, Style("faint", dash=DASHED), Tag("construction", "lever-arms"))
        if weight.moment:
            words = text(load_symbol(weight.action, "M"), " · ", name("ω"))
            couple_arrow(
                sheet, f"{own.group}-couple", words, zero, math.copysign(1, -weight.moment), LOAD, own, 9 + 3 * number
            )
    _caption(sheet, "lever", [notation.say("lever")], zero + zoom * complex(room.left + 4, room.bottom - 3))
