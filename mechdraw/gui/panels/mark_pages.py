"""The pages of Properties for a mark and for ghost positions."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import cast

from mechdraw.base.errors import MechanismError, Part, links_named
from mechdraw.base.quantities import shown, typed
from mechdraw.base.translation import tr
from mechdraw.base.units import LENGTH, figures
from mechdraw.gui.field_edits import set_field
from mechdraw.gui.panels.choices import choices_of
from mechdraw.gui.panels.form import Form
from mechdraw.gui.typed import Typed
from mechdraw.model.edits.adding import with_element
from mechdraw.model.edits.marks import on_link, with_angle_value
from mechdraw.model.elements.fields import Choice, Field, Flag, MathText, Names, Number
from mechdraw.model.elements.ghosts import Ghost, Positions
from mechdraw.model.elements.marks import Mark
from mechdraw.model.elements.places import Place, PlaceField
from mechdraw.model.mechanism import Mechanism


def _spelt(values: tuple[str | float, ...]) -> str:
    return "; ".join(shown(value) if isinstance(value, str) else figures(round(value, 6), 6) for value in values)


def _parted(words: str) -> list[str]:
    """At semicolons, or else at commas that are no decimal ones."""
    return [part.strip() for part in words.strip("[]() ").split(";" if ";" in words else ", ") if part.strip()]


def _place(m: Mechanism, words: str) -> tuple[Mechanism, Place]:
    """The mechanism with any parameter that the words define, and the place."""
    if words in m.points:
        return m, words
    if len(parts := _parted(words)) != 2:
        raise MechanismError(tr("type the name of a point, or two coordinates, as in 30; 40"))
    x = Typed(m, parts[0], LENGTH)
    y = Typed(x.define(m), parts[1], LENGTH)
    return y.define(x.define(m)), (x.quantity, y.quantity)


class MarkPages(Form):
    def _marks(self, m: Mechanism, part: Part) -> None:
        mark: Mark = m.element(part)
        self._reading("", lambda: tr(mark.title))
        self._rows(m, part)
        self._choice(
            tr("Moves with"),
            [(tr("the frame") if link == m.frame else links_named([link]), link) for link in m.links],
            mark.home(m),
            lambda link: self.document.apply(tr("Attach mark"), lambda m: on_link(m, part, str(link))),
        )

    def _ghosts(self, m: Mechanism, part: Part) -> None:
        ghost: Ghost = m.element(part)
        self._reading("", lambda: tr("Ghost positions"))
        if ghost.extremes:
            choices: list[tuple[str, object]] = [(tr("the driver or the output"), (None, None))]
            choices += [(links_named([link]), (link, None)) for link in list(m.links)[1:]]
            moving = [point for point, links in m.carriers.items() if m.frame not in links]
            choices += [(tr("point {point}", point=point), (None, point)) for point in moving]
            self._choice(tr("Extremes of"), choices, (ghost.link, ghost.point), partial(self._set_subject, part))
        self._rows(m, part)

    async def _set_subject(self, part: Part, subject: object) -> bool:
        link, point = cast(tuple[str | None, str | None], subject)
        return await self.document.restyle(tr("Change ghost"), lambda m: with_element(m, part, link=link, point=point))

    async def _set_positions(self, part: Part, field: Positions, words: str) -> bool:
        def edit(m: Mechanism) -> Mechanism:
            positions = []
            for number, own in enumerate(_parted(words)):
                value = Typed(m, own, field.kind(number, m))
                m = value.define(m)
                positions.append(value.quantity)
            return with_element(m, part, **{field.attribute: tuple(positions)})

        return await self.document.restyle(tr("Change ghost"), edit)

    def _rows(self, m: Mechanism, part: Part) -> None:
        element = m.element(part)
        # What is changed most comes first.
        first = [own for own in element.fields if isinstance(own, MathText | Positions | Number)]
        first += [own for own in element.fields if own.attribute in ("show_value", "fill")]
        for field in (*first, *(own for own in element.fields if own not in first)):
            if field.label and element.shows(field):
                self._row(part, field, getattr(element, field.attribute))

    def _row(self, part: Part, field: Field, value: object) -> None:
        label, restyle = tr(field.label), self._restyler(part, field)
        if isinstance(field, MathText):
            self._field(label, str(value), restyle, tr("none") if field.key == "label" else tr("automatic"))
        elif isinstance(field, Choice):
            choices = list(choices_of(field))
            is_listed = any(own == value for _, own in choices)  # a colour's code is not
            self._choice(label, choices if is_listed else [*choices, (str(value), value)], value, restyle)
        elif field.attribute == "show_value":
            is_shown = self.document.mechanism.element(part).has_value
            self._switch(label, is_shown, lambda m, on: with_angle_value(m, part, on), restyles=True)
        elif isinstance(field, Flag):
            self._switch(label, bool(value), lambda m, on: with_element(m, part, **{field.attribute: on}))
        elif isinstance(field, PlaceField):
            words = _spelt(value) if isinstance(value, tuple) else str(value or "")
            self._field(label, words, partial(self._set_place, part, field), tr("the horizontal") * (not value))
        elif isinstance(field, Positions):
            self._field(label, _spelt(cast(tuple[str, ...], value)), partial(self._set_positions, part, field))
        elif isinstance(field, Number):
            self._field(label, str(value), lambda words: restyle(field.read(typed(words))))
        elif isinstance(field, Names):
            names = " ".join(cast(tuple[str, ...], value))
            self._field(label, names, partial(set_field, self.document, part, field), tr("all"))
        else:
            assert value is None or isinstance(value, str | int | float)
            self._optional(label, value, partial(set_field, self.document, part, field), tr("automatic"))

    def _restyler(self, part: Part, field: Field) -> Callable[[object], Awaitable[bool]]:
        """It leaves the mechanism where it has been moved to."""
        label = tr("Change {property}", property=tr(field.label).lower())
        return lambda value: self.document.restyle(label, lambda m: with_element(m, part, **{field.attribute: value}))

    async def _set_place(self, part: Part, field: PlaceField, words: str) -> bool:
        def edit(m: Mechanism) -> Mechanism:
            old: Mark = m.element(part)
            m, place = _place(m, words) if words or field.is_required else (m, None)
            mark = old.changed(**{field.attribute: place})
            link = getattr(old, field.on) or (old.home(m) if field.on == "link" else m.frame)
            needs_link = mark.needs_link(field.on) and link != m.frame
            return with_element(m, part, **{field.attribute: place, field.on: link if needs_link else None})

        return await self.document.restyle(tr("Move mark"), edit)
