"""The properties of what is selected, or of the document."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import combinations, islice

from mechdraw.analysis.results import named_results, result_kind
from mechdraw.base.errors import MechanismError, Part, counted, listed
from mechdraw.base.quantities import Quantity, shown, typed
from mechdraw.base.units import ANGLE, DOCUMENT_UNITS, LENGTH, figures
from mechdraw.graphical.poles import Poles
from mechdraw.gui.canvas.entry import take_focus
from mechdraw.gui.panels import load_fields
from mechdraw.gui.panels.form import Form
from mechdraw.gui.tools.inline import set_name, set_size, set_value, spelt
from mechdraw.gui.typed import Typed
from mechdraw.gui.work.jobs import JobCancelled
from mechdraw.kinematics.quality import grashof_class
from mechdraw.kinematics.sketch.conditions import measured
from mechdraw.model.edits import adding
from mechdraw.model.edits.loads import with_load
from mechdraw.model.edits.parameters import with_units
from mechdraw.model.edits.restructure import pruned
from mechdraw.model.elements.loads import LOADS
from mechdraw.model.mechanism import Dimension, Mechanism, Pair
from mechdraw.wording.notation import Text, between, text
from mechdraw.wording.sentences import explain_pole


class PropertiesPanel(Form):
    """The page for a part is made by the method that is named after its table."""

    async def _prepare(self, selection: tuple[Part, ...]) -> None:
        self._ruler_poles: Poles | None = None
        if len(selection) == 1 and selection[0].table == "poles":
            with suppress(JobCancelled):
                self._ruler_poles = await self.document.tasks.work("Finding the poles", self._find_poles)

    def _find_poles(self) -> Poles:
        _ = self.document.scene.source
        return self.document.study.ruler_poles

    def _fill(self, selection: tuple[Part, ...]) -> None:
        if self.document.is_veiled:
            self._given(self.document.mechanism)
        elif len(selection) == 1:
            getattr(self, f"_{selection[0].table}")(self.document.mechanism, selection[0])
        elif selection:
            self._reading("", lambda: f"{len(selection)} parts are selected.")
        else:
            self._document(self.document.mechanism)

    def _document(self, m: Mechanism) -> None:
        document = self.document
        for name in named_results(m):
            self._reading(name, partial(self._result, name))
        if kind := grashof_class(document.solver.drawn):
            self._reading("Class", lambda: kind)
        self._field("Title", m.title, lambda title: document.apply("Set title", lambda m: replace(m, title=title)))
        self._choice("Units", [(units, units) for units in DOCUMENT_UNITS], m.units, self._set_units)
        self._field(
            "Print scale",
            m.figure.scale or "",
            lambda scale: document.set_figure("Set scale", scale=scale or None),
            "automatic",
        )
        speed = m.figure.velocity_scale
        self._field(
            "1 cm stands for",
            "" if speed is None else shown(speed),
            lambda speed: document.set_figure("Set velocity scale", velocity_scale=typed(speed) if speed else None),
            "automatic (m/s)",
        )
        if m.underlay:
            self._field("Picture opacity", figures(100 * m.underlay.opacity) + " %", self._set_opacity)

    def _given(self, m: Mechanism) -> None:
        """For practice: the data of the exercise, and nothing of its solution."""
        pose, notation = self.document.study.pose, self.document.scene.notation
        given = [text("Given")]
        for drive in pose.drives:
            letters, unit = ("ωα", "rad") if drive.rotary else ("va", "m")
            for letter, value, per in zip(letters, (drive.speed, drive.acceleration), ("/s", "/s²"), strict=True):
                given += [text(notation.vector(letter, *drive.links), f" = {self._number(value)} {unit}{per}")] * bool(
                    value
                )
        lengths = [
            text(notation.segment(a, b), f" = {notation.length(abs(pose.points[a] - pose.points[b]), 5)}")
            for own in m.links.values()
            for a, b in combinations(own[:4], 2)
        ]
        for d in (
            d for d in m.dimensions if d.value is not None and not (d.kind == "length" and m.common_link(d.uses))
        ):
            # One that fixes the drawn pose is given as it is now.
            size = measured(d, [pose.points[point] for point in d.uses])
            words = f"{notation.number(math.degrees(size), 5)}°" if d.kind == "angle" else notation.length(size, 5)
            lengths.append(text(str(replace(d, value="")), words))
        for line in (*given, between("; ", lengths)):
            self._reading("", partial(text, line))

    async def _set_units(self, units: object) -> bool:
        take_focus(self.canvas)
        return await self.document.apply("Change units", lambda m: with_units(m, str(units)))

    async def _set_opacity(self, words: str) -> bool:
        def edit(m: Mechanism) -> Mechanism:
            share = typed(words.removesuffix("%"))
            if isinstance(share, str) or not 0 <= share <= 100:
                raise MechanismError("the opacity is a number from 0 to 100")
            return replace(m, underlay=m.underlay and replace(m.underlay, opacity=share / 100))

        return await self.document.apply("Set opacity", edit)

    def _result(self, name: str) -> str:
        study = self.document.study
        result = named_results(study.mechanism)[name]
        value, kind = study.results.value(result), result_kind(study.mechanism, result)
        if value is None or isinstance(value, bool):
            return "no finite value" if value is None else "yes" if value else "no"
        return f"{self._number(math.degrees(value))}°" if kind is ANGLE else f"{self._number(value)} {kind.unit}"

    def _number(self, value: float) -> str:
        return self.document.scene.notation.number(round(value, 12))

    def _points(self, m: Mechanism, part: Part) -> None:
        name, document = str(part.key), self.document
        self._field("Point", name, partial(set_name, document, part))
        drawn = document.solver.drawn.points[name] / m.scope.metres
        for axis, (label, value) in enumerate(zip("xy", (drawn.real, drawn.imag), strict=True)):
            written = m.points[name][axis]
            words = shown(written) if m.scope.names(written) else figures(round(value, 9), 7)
            self._field(f"Drawn {label} [{m.units}]", words, partial(self._set_coordinate, name, axis))
        self._reading("Now at", lambda: self._place(document.study.pose.points[name]))
        self._reading("On", lambda: counted("link", m.carriers[name]))
        self._reading("Speed", lambda: f"{self._number(abs(document.study.velocities[name]))} m/s")
        self._reading(
            "Acceleration", lambda: f"{self._number(math.hypot(*document.study.motion.acceleration(name)[0]))} m/s²"
        )

        for key in ("diameter", "friction") if len(m.carriers[name]) > 1 else ():
            given = getattr(m.bearings.get(name), key, None)
            self._optional(f"Pin {key}", given, partial(load_fields.set_bearing, document, name, key))

    _supports = _points

    def _place(self, at: complex) -> str:
        return "; ".join(self.document.scene.notation.length(round(part, 12)) for part in (at.real, at.imag))

    async def _set_coordinate(self, name: str, axis: int, words: str) -> bool:
        def edit(m: Mechanism) -> Mechanism:
            value = Typed(m, words, LENGTH)
            place: list[Quantity] = list(m.points[name])
            place[axis] = value.quantity
            return adding.with_point(value.define(m), name, *place)

        return await self.document.apply("Move point", edit)

    def _links(self, m: Mechanism, part: Part) -> None:
        name, document = str(part.key), self.document
        self._field("Frame" if name == m.frame else "Link", name, partial(set_name, document, part))
        own = m.links[name]
        self._reading("Points", lambda: listed(own) or "none")
        if len(own) == 2:
            fixed = next((d.value for d in m.dimensions if d.kind == "length" and set(d.points) == set(own)), None)
            length = abs(document.solver.drawn.points[own[0]] - document.solver.drawn.points[own[1]]) / m.scope.metres
            self._field("Length", figures(length) if fixed is None else spelt(m, fixed), partial(self._set_length, own))
        self._reading("ω", lambda: f"{self._number(document.study.motion.omega(name).item())} rad/s")
        self._reading("α", lambda: f"{self._number(document.study.motion.alpha(name).item())} rad/s²")

    async def _set_length(self, points: tuple[str, ...], words: str) -> bool:
        def edit(m: Mechanism) -> Mechanism:
            value = Typed(m, words, LENGTH)
            return adding.with_dimension(value.define(m), Dimension("length", points, value=value.quantity))

        return await self.document.apply("Set length", edit)

    def _value(self, label: str, part: Part, field: str) -> None:
        m = self.document.mechanism
        if (value := getattr(getattr(m, part.table)[part.key], field)) is not None:
            self._field(label, spelt(m, value), partial(set_value, self.document, part, field))

    def _joints(self, m: Mechanism, part: Part) -> None:
        joint = m.joints[int(part.key)]
        along = f", along {listed(joint.along)}" if joint.along else ""
        self._reading("Slider", lambda: f"link {joint.links[0]} slides on link {joint.links[1]} at {joint.at}{along}")
        self._value("Angle", part, "angle")
        self._friction(m, part, "friction", "groove", "length")
        self._switch("Can lift off its guide", joint.rests, lambda m, on: adding.with_item(m, part, rests=on))

    def _friction(self, m: Mechanism, part: Part, *keys: str) -> None:
        for key in keys:
            value = getattr(getattr(m, part.table)[part.key], key)
            self._optional(
                load_fields.FRICTION_FIELDS[key][0], value, partial(load_fields.set_friction, self.document, part, key)
            )

    def _loads(self, m: Mechanism, part: Part) -> None:
        name, document = str(part.key), self.document
        load = m.loads[name]
        self._field(load.kind.capitalize(), name, partial(set_name, document, part))
        if load.is_unknown:
            self._reading("Found", partial(self._result, name))

        def switched(key: str, m: Mechanism, on: bool) -> Mechanism:
            return with_load(m, name, **{key: on})

        for key in (key for keys in LOADS[load.kind] for key in keys if key != "angle" or not load.along):
            value = load_fields.spelt_threads(m, load.threads) if key == "threads" else getattr(load, key)
            if key in load_fields.LOAD_FIELDS:
                self._optional(load_fields.LOAD_FIELDS[key], value, partial(load_fields.set_load, document, name, key))
            elif key in load_fields.LOAD_SWITCHES:
                self._switch(load_fields.LOAD_SWITCHES[key], bool(value), partial(switched, key))
        if load.at and len(m.carriers[load.at]) > 1:
            self._choice(
                "Acts on",
                [(f"link {link}", link) for link in m.carriers[load.at]],
                load.link or m.loaded_link(load.at),
                lambda link: document.apply("Change load", lambda m: with_load(m, name, link=link)),
            )

    def _drivers(self, m: Mechanism, part: Part) -> None:
        self._reading("Driver", lambda: "link {} against link {}".format(*m.drivers[int(part.key)].links))
        self._value("Speed", part, "speed")
        self._value("Acceleration", part, "acceleration")

    def _dimensions(self, m: Mechanism, part: Part) -> None:
        self._reading("Dimension", lambda: str(m.dimensions[int(part.key)]))
        self._value("Value", part, "value")

    def _circles(self, m: Mechanism, part: Part) -> None:
        name, document = str(part.key), self.document
        circle = m.circles[name]
        self._field("Circle", name, partial(set_name, document, part))
        for field, hint in (
            ("radius", figures(m.radius(name) / m.scope.metres)),
            ("teeth", "none"),
            ("module", "none"),
        ):
            value = getattr(circle, field)
            self._field(
                field.capitalize(),
                "" if value is None else spelt(m, value),
                partial(set_size, document, name, field),
                hint,
            )
        self._reading("Of link", lambda: circle.link)
        self._reading("ω", lambda: f"{self._number(document.study.motion.omega(circle.link).item())} rad/s")

    def _contacts(self, m: Mechanism, part: Part) -> None:
        contact = m.contacts[int(part.key)]
        self._reading("Contact", lambda: f"{contact.subject} on {contact.on or listed(contact.edge or ())}")
        if contact.kind != "slot":
            self._field(
                "Name",
                contact.name or "",
                lambda name: self.document.apply("Rename", lambda m: adding.with_item(m, part, name=name or None)),
            )
            self._switch(
                "Rolls without slip",
                contact.kind == "rolling",
                lambda m, on: pruned(
                    adding.with_item(m, part, kind="rolling" if on else "sliding", friction=None, resistance=None), m
                ),
            )
        self._friction(m, part, "resistance" if contact.kind == "rolling" else "friction")
        if contact.on:
            self._switch("Inside", contact.inside, lambda m, on: adding.with_item(m, part, inside=on))
        else:
            self._switch(
                "The edge goes on past its ends", contact.endless, lambda m, on: adding.with_item(m, part, endless=on)
            )

    def _cords(self, m: Mechanism, part: Part) -> None:
        index, cord = int(part.key), m.cords[int(part.key)]
        self._reading("Belt" if cord.closed else "Cord", lambda: " – ".join(cord.path))

        self._friction(m, part, "friction")

        def wrap(n: int) -> str:
            return f"{self._number(round(math.degrees(self.document.study.pose.cords[index].wraps[n]), 4))}°"

        def slipping(name: str, m: Mechanism, on: bool) -> Mechanism:
            now = m.cords[index]
            slips, grips = (tuple(k for k in names if k != name) for names in (now.slips, now.grips))
            is_fixed = m.circles[name].link == m.frame
            slips, grips = slips + (name,) * (on and not is_fixed), grips + (name,) * (is_fixed and not on)
            return adding.with_item(m, part, slips=slips, grips=grips)

        for n, name in list(enumerate(cord.path))[slice(None) if cord.closed else slice(1, -1)]:
            if name in m.circles:
                commit = partial(load_fields.set_wrap, self.document, part, name)
                self._optional(f"Wrap on {name}", dict(cord.angles).get(name), commit, wrap(n))
                slips = name not in cord.grips if m.circles[name].link == m.frame else name in cord.slips
                self._switch(f"Slips on {name}", slips, partial(slipping, name))

    def _lines(self, m: Mechanism, part: Part) -> None:
        self._reading("Line", lambda: f"through {listed(m.lines[int(part.key)])}")

    def _poles(self, m: Mechanism, part: Part) -> None:
        if self._ruler_poles is None:
            return  # finding them was cancelled
        pairs = self.document.scene.source.pairs()
        if int(part.key) >= len(pairs):
            return  # an edit has made links rigid, and left fewer pairs
        pair = pairs[int(part.key)]

        def read(place: bool) -> str | Text:
            scene = self.document.scene
            if (pole := scene.source.get(*pair)) is None:
                return "–"
            if not place:
                return explain_pole(scene.notation, scene.source, pole)
            at = scene.source.place(pole.at)
            return "at infinity" if at is None else self._place(at)

        self._reading("", lambda: read(False))
        self._reading("Place", lambda: read(True))
        self._route(m, self._ruler_poles, pair)

    def _route(self, m: Mechanism, poles: Poles, pair: Pair) -> None:
        """Lets the user choose the two decompositions that give a pole."""
        index = self.document.scene.notation.indices
        if (pole := poles.get(*pair)) is None or pole.found_by != "kennedy":
            return
        (i, j), others = pair, tuple(route for route in m.figure.via if set(route[0]) != set(pair))
        current = next((route[1] for route in m.figure.via if route not in others), None)
        choices: list[tuple[str, object]] = [("automatic", None)]
        for thirds in islice(combinations([link for link in poles.links if link not in pair], 2), 200):
            choices.append((" and ".join(f"{index(i, k)} + {index(k, j)}" for k in thirds), thirds))
        self.route = self._choice(
            f"{index(i, j)} =",
            choices,
            current,
            lambda via: self.document.set_figure("Change route", via=(*others, (pair, via)) if via else others),
        )
