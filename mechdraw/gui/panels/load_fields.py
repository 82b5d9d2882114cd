"""What the properties of loads and of friction are called, and the edits behind them."""

import re
from dataclasses import replace

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.expressions import is_name
from mechdraw.base.quantities import Quantity
from mechdraw.base.units import ANGLE, LENGTH, NUMBER, Kind
from mechdraw.gui.document import Document
from mechdraw.gui.typed import Typed
from mechdraw.model.edits import adding
from mechdraw.model.edits.loads import with_load, with_unknown
from mechdraw.model.elements.loads import UNKNOWN, Bearing
from mechdraw.model.mechanism import Mechanism

LOAD_FIELDS = {
    "value": "Size, or ?",
    "angle": "Direction",
    "stiffness": "Stiffness",
    "length": "Free length",
    "mass": "Mass",
    "inertia": "Moment of inertia",
    "threads": "Threads",
    "handle": "Handle",
    "friction": "Thread friction",
    "pivot": "Pivot diameter",
    "bore": "Its bore",
    "pivot_friction": "Pivot friction",
}
LOAD_SWITCHES = {
    "effort": "Is the effort",
    "follows": "Turns with its link",
    "reverses": "Reverses with the motion",
    "weightless": "Has no weight (a level plane)",
    "run_in": "The pivot is run in",
}
FRICTION_FIELDS: dict[str, tuple[str, Kind]] = {
    "friction": ("Friction", NUMBER),
    "groove": ("V half-angle", ANGLE),
    "length": ("Guide length", LENGTH),
    "resistance": ("Rolling arm", LENGTH),
}


def _read(m: Mechanism, text: str, kind: Kind | None) -> tuple[Mechanism, Quantity | None]:
    """An empty field takes the property away."""
    if not text:
        return m, None
    value = Typed(m, text, kind)
    return value.define(m), value.quantity


def spelt_threads(m: Mechanism, threads: tuple[str, ...]) -> str:
    """A parameter comes with its own value, so that typing changes the parameter."""
    return "; ".join(f"{own} = {m.parameters[own]}" if m.scope.is_text(own) else own for own in threads)


def _with_threads(m: Mechanism, load: str, text: str) -> Mechanism:
    """From text such as `M24 M20x2-LH`, `thread`, or `thread = Tr38x10`, which also sets the parameter."""
    threads, parameters = [], dict(m.parameters)
    for entry in re.sub(r"\s*=\s*", "=", text).replace(";", " ").split():
        name, is_defined, designation = entry.partition("=")
        if is_defined:
            if not is_name(name):
                raise MechanismError(f'"{name}" cannot name a parameter; start with a letter, and use no spaces')
            parameters[name] = designation
        threads.append(name)
    return with_load(replace(m, parameters=parameters), load, threads=tuple(threads))


async def set_load(document: Document, name: str, key: str, text: str) -> bool:
    def edit(m: Mechanism) -> Mechanism:
        if key == "threads":
            return _with_threads(m, name, text)
        if key == "value" and text == UNKNOWN:
            statics = document.study.results.statics if document.study.is_solved else None
            solved = {own: statics.size(own) or 0 for own in statics.unknowns} if statics else {}
            return with_unknown(m, name, solved)
        m, value = _read(m, text, m.loads[name].kind_of(key))
        return with_load(m, name, **{key: value})

    return await document.apply("Change load", edit)


async def set_friction(document: Document, part: Part, key: str, text: str) -> bool:
    def edit(m: Mechanism) -> Mechanism:
        m, value = _read(m, text, FRICTION_FIELDS[key][1])
        return adding.with_item(m, part, **{key: value})

    return await document.apply("Change friction", edit)


async def set_wrap(document: Document, part: Part, circle: str, text: str) -> bool:
    def edit(m: Mechanism) -> Mechanism:
        m, angle = _read(m, text, ANGLE)
        others = tuple(entry for entry in m.cords[int(part.key)].angles if entry[0] != circle)
        return adding.with_item(m, part, angles=others if angle is None else (*others, (circle, angle)))

    return await document.apply("Change wrap", edit)


async def set_bearing(document: Document, point: str, key: str, text: str) -> bool:
    def edit(m: Mechanism) -> Mechanism:
        m, value = _read(m, text, LENGTH if key == "diameter" else NUMBER)
        others = {name: bearing for name, bearing in m.bearings.items() if name != point}
        if value is None:
            return replace(m, bearings=others)
        return replace(m, bearings=others | {point: replace(m.bearings.get(point, Bearing(0, 0)), **{key: value})})

    return await document.apply("Change friction", edit)
