"""A first length enlarges a rough sketch as a whole, and all that is drawn on it goes along."""

from mechdraw.base.errors import Part
from mechdraw.base.quantities import Quantity
from mechdraw.base.units import LENGTH, Kind
from mechdraw.model.edits.adding import with_figure
from mechdraw.model.edits.stops import with_scaled_stops
from mechdraw.model.elements.element import Element
from mechdraw.model.elements.fields import Rewrite
from mechdraw.model.elements.marks import Mark
from mechdraw.model.elements.outlines import Outline
from mechdraw.model.elements.places import Place, rounded
from mechdraw.model.mechanism import Mechanism


def has_drawing(m: Mechanism) -> bool:
    """Whether anything but its points has a size."""
    return bool(m.marks or m.outlines or m.ghosts or m.looks or m.figure.notes or any(own.limits for own in m.drivers))


def with_enlarged_drawing(m: Mechanism, factor: float) -> Mechanism:
    """Its points are left to the dimensions, which enlarge them about the first fixed one. Parameters stay."""
    if factor == 1:
        return m
    scope = m.scope
    anchor = m.sketch[next(iter(m.links[m.frame] or m.points))]
    shift = (1 - factor) * anchor / scope.metres  # of coordinates in the drawing, which do not count from there

    def enlarged(quantity: Quantity, kind: Kind) -> Quantity:
        if kind is not LENGTH or scope.names(quantity):
            return quantity
        return rounded(factor * scope.si(quantity, LENGTH) / scope.metres)

    def shifted(place: Place, link: str | None) -> Place:
        if isinstance(place, str) or link not in (None, m.frame):
            return place
        x, y = (
            own if isinstance(own, str) else rounded(own + by)
            for own, by in zip(place, (shift.real, shift.imag), strict=True)
        )
        return x, y

    def change(_: Part, element: Element) -> Element:
        element = element.rewritten(m, Rewrite(quantity=enlarged))
        if isinstance(element, Outline):
            path = (stop._replace(place=shifted(stop.place, element.link)) for stop in element.path)
            return element.changed(path=tuple(path))
        if isinstance(element, Mark):
            places = {field.attribute: shifted(at, getattr(element, field.on)) for field, at in element.places()}
            return element.changed(**places)
        return element

    notes = (note.rewritten(m, Rewrite(quantity=enlarged)) for note in m.figure.notes)
    after = with_scaled_stops(m.mapped(change, ["marks", "outlines", "ghosts", "looks"]), factor)
    return with_figure(after, notes=tuple(note.changed(at=shifted(note.at, None)) for note in notes))
