"""Draws loads, and the reactions that they cause, on the mechanism."""

import cmath
import math

from mechdraw.base.errors import Part
from mechdraw.base.units import ANGLE, LENGTH, MASS
from mechdraw.figure.paper.shapes import Circle, Style, Tag
from mechdraw.figure.paper.sheet import DASHED, MEDIUM, Sheet, arc, unit
from mechdraw.geometry.pose import Pose
from mechdraw.model.elements.loads import Load
from mechdraw.statics.actions import load_way
from mechdraw.statics.equilibrium import Balance, Solved
from mechdraw.wording.forces import force_symbol
from mechdraw.wording.notation import Text, name, text

LOAD, REACTION = Style("load", 0.55), Style("reaction", 0.42)
_LOAD_LENGTH, _REACTION_LENGTH = 17.0, 13.0
_SMALL = 3.6
_SCREW = 3.0  # half its width


def force_arrow(
    sheet: Sheet, id: str, words: Text, at: complex, way: complex, style: Style, tag: Tag, pushes: bool = False
) -> None:
    """An arrow of a standard length that starts at a place, or with `pushes` ends there."""
    length = _LOAD_LENGTH if style is LOAD else _REACTION_LENGTH
    tail, tip = (at - (length + 1) * way, at - way) if pushes else (at, at + length * way)
    sheet.arrow(tail, tip, style, tag, 3.6 if style is LOAD else 3)
    free = tail if pushes else tip
    size = {} if style is LOAD else {"size": _SMALL}
    sheet.label(id, words, [free, (tail + tip) / 2], tag, style.stroke or "ink", side=unit(free - at), rank=1, **size)


def couple_arrow(
    sheet: Sheet, id: str, words: Text, at: complex, sense: float, style: Style, tag: Tag, radius: float = 7
) -> None:
    sheet.curved_arrow(at, radius, -1.3 * sense - math.pi / 2, 2.6 * sense, style, tag)
    anchors = [at + radius * way for way in (-1j, 0.7 - 0.7j, -0.7 - 0.7j)]
    sheet.label(id, words, anchors, tag, style.stroke or "ink", size=_SMALL, rank=1)


def draw_loads(sheet: Sheet, pose: Pose, solved: Balance | None) -> None:
    """An unknown shows its value if the equilibrium is `solved`."""
    m = pose.mechanism
    for key, load in m.loads.items():
        tag = Tag("forces", f"load-{key}", Part("loads", key))
        size = None if load.value is None or load.is_unknown else m.scope.si(load.value, load.value_kind)
        size = solved.sizes[key] if solved and load.is_unknown else size
        value = "?" if size is None else f"{sheet.notation.number(abs(size), 4)} {load.value_kind.unit}"
        words, sign = text(name(key), f" = {value}"), -1 if (size or 0) < 0 else 1
        if load.kind == "spring":
            _spring(sheet, [sheet.at(pose.points[point]) for point in load.points], key, tag)
        elif load.kind == "screw":
            _screw(sheet, pose, load, words, tag)
        elif load.kind == "couple":
            own = [pose.points[point] for point in m.links[load.link or ""]] or [pose.centre]
            couple_arrow(sheet, tag.group, words, sheet.at(sum(own) / len(own)), sign, LOAD, tag, 11)
        elif load.kind == "mass":
            mass = f" = {sheet.notation.number(m.scope.si(load.mass or 0, MASS), 4)} kg"
            _mass(sheet, sheet.at(pose.points[load.at or ""]), text(name(key), mass), tag)
        else:
            way, point = sign * load_way(pose, load), load.at or ""
            # It pushes where pulling would draw it over its own link.
            others = [
                pose.points[p] - pose.points[point] for p in m.links[load.link or m.loaded_link(point)] if p != point
            ]
            pushes = sum((unit(other) / way).real for other in others) > 0.3
            force_arrow(sheet, tag.group, words, sheet.at(pose.points[point]), way, LOAD, tag, pushes)
    for cord in pose.cords:
        typed = dict(m.cords[cord.number].angles)
        for station in (station for station in cord.stations if station.disc.name in typed):
            degrees = sheet.notation.number(math.degrees(m.scope.si(typed[station.disc.name], ANGLE)))
            rim = [sheet.at(station.disc.at + station.disc.radius * 1j ** (n / 2)) for n in (2, 1, 3)]
            tag = Tag("labels", part=Part("cords", cord.number))
            sheet.label(f"wrap-{station.disc.name}", text(name("α"), f" = {degrees}°"), rim, tag, "cord", size=_SMALL)


def _spring(sheet: Sheet, ends: list[complex], key: str, tag: Tag) -> None:
    run = ends[1] - ends[0]
    coils = [ends[0] + run * (0.2 + 0.6 * (n + 0.5) / 12) + 1.7j * unit(run) * (-1) ** n for n in range(12)]
    sheet.path(
        [ends[0], ends[0] + 0.2 * run, *coils, ends[1] - 0.2 * run, ends[1]],
        Style(width=MEDIUM),
        tag._replace(layer="cords"),
    )
    sheet.label(tag.group, name(key), [ends[0] + run / 2], tag, gap=2.4)


def _mass(sheet: Sheet, at: complex, words: Text, tag: Tag) -> None:
    sheet.circle(at, 1.9, Style(width=0.3, fill="paper"), tag)
    for start in (0, math.pi):
        sheet.path([at, *arc(at, 1.9, start, math.pi / 2, 0.3)], Style(None, fill="ink"), tag, closed=True)
    sheet.label(tag.group, words, [at], tag, gap=2.5, size=_SMALL)


def _screw(sheet: Sheet, pose: Pose, load: Load, words: Text, tag: Tag) -> None:
    """Seen from the side: the spindle behind its slider, the nut, and the handle."""
    m, slide = pose.mechanism, next(slide for slide in pose.slides if set(slide.links) == set(load.links))
    own = [((pose.points[point] - slide.at) / slide.axis) for point in m.links[slide.links[0]]]
    rear = [place for place in own if place.real < min(p.real for p in own) + 1e-6 * pose.size]
    start = sheet.at(slide.at + sum(rear) / len(rear) * slide.axis) - 4.6 * slide.axis * (abs(rear[0]) < 1e-9)

    def at(back: float, aside: float) -> complex:
        return start + slide.axis * complex(-back, aside)

    body, length = tag._replace(layer="links"), 18 + 14 * len(load.threads)
    sheet.path(
        [at(0, _SCREW), at(length, _SCREW), at(length, -_SCREW), at(0, -_SCREW)],
        Style(width=MEDIUM, fill="paper"),
        body,
        True,
    )
    for n, designation in enumerate(sheet.notation.mechanism.designations(load)):
        first, slant = 6 + 14 * n, -1 if designation.upper().endswith("LH") else 1
        for back in (first + 1.5 * k for k in range(9)):
            sheet.line(at(back + 0.5 * slant, _SCREW), at(back - 0.5 * slant, -_SCREW), Style(), body)
        for side in (1, -1):
            ends = at(first + 2, side * (_SCREW + 0.4)), at(first + 10, side * (_SCREW + 0.4))
            sheet.hatch(*(ends if side > 0 else ends[::-1]), body)
        sheet.label(
            f"{tag.group}-thread-{n}", text(designation), [at(first + 6, s * 5.5) for s in (-1, 1)], tag, size=_SMALL
        )
    if load.pivot is not None:
        sheet.path([at(0, 5), at(2, 5), at(2, -5), at(0, -5)], Style(width=MEDIUM, fill="plate"), body, closed=True)
    arm = 8 if load.handle is None else min(max(m.scope.si(load.handle, LENGTH) * sheet.scale / 4, 14), 40)
    sheet.line(at(length - 3, -6), at(length - 3, arm), Style(width=0.8), body)
    # The effort is square to the page.
    sheet.circle(at(length - 3, arm), 1.9, Style("load", 0.4, "paper"), tag)
    sheet.circle(at(length - 3, arm), 0.5, Style(None, fill="load"), tag)
    sheet.label(tag.group, words, [at(length - 3, arm)], tag, "load", gap=2.5, rank=1)


def draw_reactions(sheet: Sheet, pose: Pose, balance: Balance) -> None:
    """Each joint's force on its first link, with the friction angle or the friction circle that sets it."""
    for number, own in enumerate(balance.actions):
        action, tag = own.action, Tag("forces", f"reaction-{number + 1}")
        if action.kind in ("load", "screw") or not (own.force or own.couple or not own.has_force):
            continue
        at, symbol = sheet.at(action.at), force_symbol(sheet.notation, pose, own)
        size, unit_ = (abs(own.force), "N") if own.force or not own.has_force else (abs(own.couple), "N·m")
        words = text(symbol, f" = {sheet.notation.number(size, 4)} {unit_}" if own.has_force else " = ?")
        if action.far is not None or not own.has_force:
            run = sheet.at(action.far) - at if action.far is not None else 0
            sheet.label(
                tag.group, words, [at + run * share for share in (0.5, 0.3, 0.7)], tag, "reaction", gap=1.6, size=_SMALL
            )
        elif not own.force:
            words = text(force_symbol(sheet.notation, pose, own, "M"), words[-1:])
            couple_arrow(sheet, tag.group, words, at, math.copysign(1, own.couple), REACTION, tag, 12)
        else:
            _reaction(sheet, own, words, tag)


def _reaction(sheet: Sheet, own: Solved, words: Text, tag: Tag) -> None:
    action, at, way = own.action, sheet.at(own.action.at), unit(own.force)
    thin = tag._replace(group=f"{tag.group}-friction")
    if action.kind == "pin" and action.friction:
        # The line of action touches the friction circle, which is drawn no smaller than can be seen.
        radius = max(action.friction * sheet.scale, 2.0)
        sheet.shapes.append(Circle(at, radius, Style("reaction"), thin))
        at -= 1j * way * radius * (own.couple / abs(own.force) / action.friction)
    is_surface = action.kind in ("slider", "contact")
    if is_surface and action.friction and abs(tilt := (way / action.way).imag) > 1e-9:
        normal = action.way if (way / action.way).real > 0 else -action.way
        sheet.line(at, at - 15 * normal, Style("reaction", dash=DASHED), thin)
        sheet.path(arc(at, 12, cmath.phase(-normal), cmath.phase(way / normal)), Style("reaction"), thin)
        angle = f" = {sheet.notation.number(math.degrees(math.asin(abs(tilt))), 3)}°"
        sheet.label(
            f"{tag.group}-angle",
            text(name("φ"), angle),
            [at - 12 * normal, at - 15 * normal],
            tag,
            "reaction",
            size=3.2,
            rank=3,
        )
    force_arrow(sheet, tag.group, words, at, way, REACTION, tag, pushes=is_surface)
