"""Names the forces on a link, splits them into components, and writes the link's equations of equilibrium."""

import math
from typing import NamedTuple

from mechdraw.geometry.pose import Pose
from mechdraw.statics.actions import Action, Cause
from mechdraw.statics.equilibrium import Balance, Solved
from mechdraw.wording.notation import Notation, Run, Text, name, text


class Component(NamedTuple):
    """`size` times a unit force along `way`; or, with no `way`, a couple in the sense `turn`."""

    symbol: Text
    size: float | None  # None where it is indeterminate
    at: complex
    way: complex = 0
    turn: int = 0

    def reading(self, notation: Notation) -> Text:
        unit = "N" if self.way else "N·m"
        return text(self.symbol, " = ?" if self.size is None else f" = {notation.number(self.size, 4)} {unit}")


def force_symbol(notation: Notation, pose: Pose, solved: Solved, letter: str = "R", axis: str = "") -> Text:
    action = solved.action
    if action.kind == Cause.STRAND:
        before = sum(len(cord.strands) for cord in pose.cords[: int(action.part.key)])
        return name(f"S{before + int(action.name)}")
    if action.kind in (Cause.PIN, Cause.SLIDER, Cause.CONTACT, Cause.SCREW) and action.by is not None:
        return notation.vector("X" if action.kind == Cause.SCREW else letter, action.on, action.by, axis)
    return load_symbol(action, letter)


def load_symbol(action: Action, letter: str = "R") -> Text:
    if action.kind == Cause.INERTIA:
        return Run("D" if letter == "R" else letter, True), Run(action.name, True, True)
    return name(action.name)


def on_link(balance: Balance, link: str) -> list[tuple[Solved, int, complex]]:
    """Each action on a link, with its sign there and its place."""
    found = []
    for own in balance.actions:
        action = own.action
        if action.on != action.by and link in (action.on, action.by):
            at = action.at if link == action.on or action.far is None else action.far
            found.append((own, 1 if link == action.on else -1, at))
    return found


def components(notation: Notation, pose: Pose, balance: Balance, link: str) -> list[Component]:
    found = []
    for own, sign, at in on_link(balance, link):
        action, ways = own.action, []
        if action.kind == Cause.PIN:
            ways = [("R", "x", 1 + 0j), ("R", "y", 1j)]
        elif action.kind in (Cause.SLIDER, Cause.CONTACT):
            along = [action.way, 1j * action.way]
            along = [way if (own.force / way).real >= 0 else -way for way in along]
            rubs = any(abs((term.force / action.way).imag) > 1e-12 for term in action.terms)
            ways = [("N", "", along[0]), *[("T", "", along[1])] * rubs]
        elif action.way or own.force:
            ways = [("R", "", action.way or own.force / abs(own.force))]
        for letter, axis, way in ways:
            size = round((own.force / way).real, 9) if own.has_force else None
            found.append(Component(force_symbol(notation, pose, own, letter, axis), size, at, sign * way))
        if own.couple or not own.has_couple or (not ways and action.kind != Cause.INERTIA):
            symbol = force_symbol(notation, pose, own, "M")
            found.append(Component(symbol, own.couple if own.has_couple else None, at, 0, sign))
    return found


def equations(notation: Notation, pose: Pose, balance: Balance, link: str) -> list[Text]:
    """Along x, along y, and of moments about one of the link's pins, with arms in metres."""
    m, parts = pose.mechanism, components(notation, pose, balance, link)
    pivot = max(m.links[link], key=lambda point: (m.frame in m.carriers[point], len(m.carriers[point])), default=None)
    centre = pose.centre if pivot is None else pose.points[pivot]
    rows = [
        (text("Σ", notation.of_points("F", "x")), [part.way.real for part in parts], 1.0),
        (text("Σ", notation.of_points("F", "y")), [part.way.imag for part in parts], 1.0),
        (
            text("Σ", notation.of_points("M", pivot or "")),
            [((part.at - centre).conjugate() * part.way).imag + part.turn for part in parts],
            min(pose.size, 1),
        ),
    ]
    lines = []
    for heading, factors, scale in rows:
        terms: list[str | Text] = []
        for factor, part in zip(factors, parts, strict=True):
            if abs(factor) > 1e-9 * scale:
                number = "" if math.isclose(abs(factor), 1) else f"{notation.number(abs(factor), 4)}\u2009"
                terms += [(" − " if terms else "−") if factor < 0 else " + " * bool(terms), number, part.symbol]
        lines += [text(heading, ": ", *terms, " = 0")] * bool(terms)
    return lines


def friction_laws(notation: Notation, pose: Pose, balance: Balance) -> list[Text]:
    """The further equation that each rubbing joint adds."""
    laws = []
    for before, own in zip([None, *balance.actions], balance.actions, strict=False):
        action, f = own.action, notation.number(own.action.friction, 4)
        if not action.friction:
            continue
        if action.kind == Cause.STRAND and before is not None:
            slack, tight = sorted((before, own), key=lambda strand: abs(strand.action.terms[0].force))
            ratio = abs(tight.action.terms[0].force / slack.action.terms[0].force)
            power = Run(f"{f}·{notation.number(math.log(ratio) / action.friction, 4)}", superscript=True)
            symbols = [force_symbol(notation, pose, strand) for strand in (tight, slack)]
            exponent = (Run("fα", True, superscript=True),)
            laws.append(
                text(
                    symbols[0], " / ", symbols[1], " = e", exponent, " = e", (power,), f" = {notation.number(ratio, 4)}"
                )
            )
        elif action.kind == Cause.PIN and own.couple:
            moment, force = (force_symbol(notation, pose, own, letter) for letter in "MR")
            laws.append(
                text(
                    "|",
                    moment,
                    "| = ",
                    name("ρ"),
                    " ",
                    force,
                    "; ",
                    name("ρ"),
                    f" = {notation.length(action.friction, 4)}",
                )
            )
        elif action.kind != Cause.PIN and abs((own.force / action.way).imag) > 1e-9 * abs(own.force):
            drag, pressure = (force_symbol(notation, pose, own, letter) for letter in "TN")
            # A guide of a given length rubs at both its ends, whose pressures need not add up to the resultant.
            ratio = abs((own.force / action.way).imag) / (abs((own.force / action.way).real) or math.inf)
            if math.isclose(ratio, action.friction, rel_tol=1e-6):
                laws.append(text(drag, f" = {f}\u2009", pressure))
    return laws
