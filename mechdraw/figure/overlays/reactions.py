"""Draws the joints' reactions on the mechanism."""

import cmath
import math

from mechdraw.figure.paper.shapes import Circle, Style, Tag
from mechdraw.figure.paper.sheet import DASHED, Sheet, arc, unit
from mechdraw.figure.parts.loads import REACTION, SMALL, couple_arrow, force_arrow
from mechdraw.geometry.pose import Pose
from mechdraw.statics.actions import Cause
from mechdraw.statics.equilibrium import Balance, Solved
from mechdraw.wording.forces import force_symbol
from mechdraw.wording.notation import Text, name, text


def draw_reactions(sheet: Sheet, pose: Pose, balance: Balance) -> None:
    """Each joint's force on its first link, with the friction angle or the friction circle that sets it."""
    for number, own in enumerate(balance.actions):
        action, tag = own.action, Tag("forces", f"reaction-{number + 1}")
        if action.kind in (Cause.LOAD, Cause.SCREW) or not (own.force or own.couple or not own.has_force):
            continue
        at, symbol = sheet.at(action.at), force_symbol(sheet.notation, pose, own)
        size, unit_ = (abs(own.force), "N") if own.force or not own.has_force else (abs(own.couple), "N·m")
        words = text(symbol, f" = {sheet.notation.number(size, 4)} {unit_}" if own.has_force else " = ?")
        if action.far is not None or not own.has_force:
            run = sheet.at(action.far) - at if action.far is not None else 0
            sheet.label(
                tag.group, words, [at + run * share for share in (0.5, 0.3, 0.7)], tag, "reaction", gap=1.6, size=SMALL
            )
        elif not own.force:
            words = text(force_symbol(sheet.notation, pose, own, "M"), words[-1:])
            couple_arrow(sheet, tag.group, words, at, math.copysign(1, own.couple), REACTION, tag, 12)
        else:
            _reaction(sheet, own, words, tag)


def _reaction(sheet: Sheet, own: Solved, words: Text, tag: Tag) -> None:
    action, at, way = own.action, sheet.at(own.action.at), unit(own.force)
    thin = tag._replace(group=f"{tag.group}-friction")
    if action.kind == Cause.PIN and action.friction:
        # The line of action touches the friction circle, which is drawn no smaller than can be seen.
        radius = max(action.friction * sheet.scale, 2.0)
        sheet.shapes.append(Circle(at, radius, Style("reaction"), thin))
        at -= 1j * way * radius * (own.couple / abs(own.force) / action.friction)
    is_surface = action.kind in (Cause.SLIDER, Cause.CONTACT)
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
