"""Editing a name or a value where it stands on the canvas, and marking what the dimensions leave loose."""

from PySide6.QtCore import Qt

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.quantities import Quantity, shown, typed
from mechdraw.base.units import ANGLE, LENGTH, NUMBER, Kind
from mechdraw.export.painting import Easel, pen, point
from mechdraw.gui.canvas.entry import Accept
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.document import Document
from mechdraw.gui.panels.load_fields import set_load
from mechdraw.gui.typed import Typed
from mechdraw.model.edits import adding, restructure
from mechdraw.model.edits.loads import rename_load
from mechdraw.model.edits.parameters import define, with_parameters
from mechdraw.model.edits.rolling import with_circle
from mechdraw.model.mechanism import DIMENSIONS, Mechanism

_FIELDS = {"dimensions": "value", "drivers": "speed", "joints": "angle"}


def spelt(m: Mechanism, quantity: Quantity) -> str:
    """A value for editing. A parameter comes with its own value, so that typing changes the parameter."""
    return (
        f"{quantity} = {shown(m.parameters[quantity])}"
        if isinstance(quantity, str) and quantity in m.parameters
        else shown(quantity)
    )


def _kind(m: Mechanism, part: Part, field: str) -> Kind | None:
    item = getattr(m, part.table)[part.key]
    if part.table == "drivers":
        speed, gain = m.rate_kinds(item)
        return speed if field == "speed" else gain
    return DIMENSIONS[item.kind] if part.table == "dimensions" else ANGLE


async def set_value(document: Document, part: Part, field: str, text: str) -> bool:
    def edit(m: Mechanism) -> Mechanism:
        value = Typed(m, text, _kind(m, part, field))
        return adding.with_item(value.define(m), part, **{field: value.quantity})

    return await document.apply(f"Change {field}", edit)


async def set_size(document: Document, circle: str, field: str, text: str) -> bool:
    """A circle's radius, teeth or module. Whichever is given, the others are kept consistent with it."""

    def edit(m: Mechanism) -> Mechanism:
        old, radius = m.circles[circle], m.radius(circle) / m.scope.metres
        if not text and field != "radius":
            return with_circle(
                m, circle, module=None, radius=old.radius or radius, teeth=old.teeth if field == "module" else None
            )
        value = Typed(m, text, NUMBER if field == "teeth" else LENGTH)
        changes: dict[str, object] = {field: value.quantity}
        if field == "radius":
            changes["module"] = None
        elif field == "module":
            changes |= {"radius": None, "teeth": old.teeth or max(1, round(2 * m.radius(circle) / (value.si or 1)))}
        return with_circle(value.define(m), circle, **changes)

    return await document.apply(f"Change {field}", edit)


async def set_name(document: Document, part: Part, name: str) -> bool:
    part = Part("points", part.key) if part.table == "supports" else part
    if done := await document.apply(
        "Rename",
        lambda m: rename_load(m, str(part.key), name) if part.table == "loads" else restructure.rename(m, part, name),
    ):
        document.select([Part(part.table, name)])
    return done


def editable_value(m: Mechanism, part: Part) -> Quantity | None:
    return getattr(getattr(m, part.table)[part.key], _FIELDS[part.table]) if part.table in _FIELDS else None


async def set_selected(document: Document, text: str) -> bool:
    """A value typed while no tool asks for one: it is for the selected part, or it defines a parameter."""
    m, selection = document.mechanism, document.selection
    if len(selection) == 1 and editable_value(m, selection[0]) is not None:
        return await set_value(document, selection[0], _FIELDS[selection[0].table], text)
    name, is_definition, words = (part.strip() for part in text.removeprefix("=").partition("="))
    if not is_definition:
        raise MechanismError(f'nothing here takes "{text}"; start a stroke, or select a dimension or a driver first')
    return await set_parameter(document, name, words)


async def set_parameter(document: Document, name: str, text: str) -> bool:
    m = document.mechanism
    value = text if m.scope.is_text(name) else typed(text, m.notation.decimal)
    if name in m.parameters:
        return await document.apply(f"Set {name}", lambda m: with_parameters(m, {name: value}))
    return await document.apply("Add parameter", lambda m: define(m, name, value))


def edit_in_place(canvas: Canvas, part: Part, pixel: complex, rename: bool = False) -> None:
    document, m = canvas.document, canvas.document.mechanism
    accept: Accept
    if part.table == "loads" and not rename and (value := m.loads[str(part.key)].value) is not None:
        text, accept = spelt(m, value), lambda text, _: set_load(document, str(part.key), "value", text)
    elif part.table == "circles" and not rename:
        field = "teeth" if m.circles[str(part.key)].radius is None else "radius"
        size = getattr(m.circles[str(part.key)], field)
        text, accept = spelt(m, size), lambda text, _: set_size(document, str(part.key), field, text)
    elif isinstance(part.key, str):
        text, accept = part.key, lambda text, _: set_name(document, part, text)
    elif (value := editable_value(m, part)) is not None:
        text, accept = spelt(m, value), lambda text, _: set_value(document, part, _FIELDS[part.table], text)
    else:
        canvas.tell(MechanismError("this has no value to change", [part]))
        return
    keep = text.find("= ") + 2 if "= " in text and text != part.key else 0
    canvas.entry.ask(text, pixel, accept, lambda: canvas.tell(None), keep)


def paint_looseness(canvas: Canvas, easel: Easel) -> None:
    """Rings the points that the dimensions do not fix yet."""
    easel.painter.setPen(pen(easel.colours["warning"], 1.6, (3, 3)))
    easel.painter.setBrush(Qt.BrushStyle.NoBrush)
    for name in canvas.document.study.solver.loose_points:
        easel.painter.drawEllipse(point(canvas.pixel_of(name)), 10, 10)
