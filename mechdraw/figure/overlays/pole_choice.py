"""The overlays of poles, and the choice of the poles that a scene shows for all its overlays together."""

from functools import cached_property

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr, translatable
from mechdraw.figure.overlays.base import Content, Overlay, Topic
from mechdraw.figure.overlays.circle_diagram import circle_radius, draw_circle_diagram
from mechdraw.figure.overlays.constructions import ConstructionOverlay, RotatedVelocities
from mechdraw.figure.overlays.poles import draw_poles
from mechdraw.figure.paper.sheet import Sheet
from mechdraw.graphical.poles import FoundBy, Pole, Poles
from mechdraw.model.elements.fields import Pair
from mechdraw.wording.notation import Text, between, plain, say
from mechdraw.wording.poles import explain_bodies, explain_joints, explain_pole

_ALL_POLES_UP_TO = 4  # links
_ROOM_FOR_POLES = 16  # links


class NeededPoles(Overlay):
    """Adds the Kennedy lines to the poles that are shown, and has poles chosen if no construction chooses any."""

    name = "poles"
    title = short_title = translatable("Poles")
    shortcut = "Ctrl+1"
    has_button = True
    topic = Topic.POLES
    settings = ("point", "link", "via")


class AllPoles(Overlay):
    name = "all-poles"
    title = short_title = translatable("All poles")
    shortcut = "Ctrl+9"
    topic = Topic.POLES
    settings = ("via",)
    fits_view = False

    def solve(self) -> None:
        count = len(self.study.bodies.mechanism.links)
        if count > _ROOM_FOR_POLES:
            message = tr(
                "a figure has room for all poles of {most} links at most, and this has {count}; "
                "the solve command lists them",
                most=_ROOM_FOR_POLES,
                count=count,
            )
            raise MechanismError(message)


class CircleDiagram(Overlay):
    name = "circle"
    title = translatable("Circle diagram of poles")
    short_title = translatable("Circle diagram")
    topic = Topic.POLES
    settings = ("point", "via")
    fits_view = False
    left_out_of_animation = translatable("an animation leaves out the circle diagram")

    def solve(self) -> None:
        self.inset_radius = circle_radius(len(self.pose.mechanism.links))

    def draw_inset(self, sheet: Sheet, centre: complex) -> None:
        choice = self.scene.pole_choice
        draw_circle_diagram(sheet, choice.source, choice.shown, choice.step_numbers, centre)


class PoleChoice(Content):
    """Every scene has one, for a construction shows its poles even if no overlay of poles is on."""

    topic = Topic.POLES

    def solve(self) -> None:
        scene = self.scene
        self._constructions = scene.constructions
        self._shows_needed = scene.shows(NeededPoles)
        self._shows_all = scene.shows(AllPoles)
        self._marks_link_pole = any(overlay.marks_link_pole for overlay in scene.overlays)
        self.has_lines = self._shows_needed or self._shows_all

        is_chosen_by_construction = any(c.poles or not c.is_polygon for c in self._constructions)
        self._chooses = (self._shows_needed or scene.shows(CircleDiagram)) and not is_chosen_by_construction

        if self.study.mechanism.figure.via and (self.has_lines or self._constructions):
            scene.attempt(self.study.check_routes)

    @cached_property
    def source(self) -> Poles:
        """The full set of poles is worked out only where the figure goes beyond a construction."""
        if self._shows_all:
            return self.study.poles
        if self._chooses or self._marks_link_pole:
            return self.study.frame_poles
        if self.pose.mechanism.figure.link or not self._constructions:
            return self.study.ruler_poles
        return max((construction.diagram.poles for construction in self._constructions), key=len)

    @cached_property
    def shown(self) -> dict[Pair, Pole]:
        """The poles that are wanted, and those from which they are found."""
        wanted = self._wanted()
        shown = self.source.needed_for(wanted) if wanted else {}
        if not self._marks_link_pole:
            return shown
        pole = self.source.get(self.study.body(self.scene.link), self.study.bodies.mechanism.frame)
        if pole is None:
            return shown
        if self._shows_needed:
            return self.source.needed_for([*wanted, pole.links])
        return {pole.links: pole} | shown

    def _wanted(self) -> list[Pair]:
        m = self.study.bodies.mechanism
        wanted = [pair for construction in self._constructions for pair in construction.poles]
        if self._chooses:
            wanted += self._of_asked_point() if self.scene.is_asked else self._of_mechanism()
        if m.figure.link and self._shows_needed:
            wanted.append((m.figure.link, m.frame))
        if self._shows_all:
            wanted += filter(self.study.has_pole, self.source.pairs())
        return wanted

    def _of_asked_point(self) -> list[Pair]:
        """Those by which its velocity would be constructed, and those of its links against the frame."""
        m, point = self.study.bodies.mechanism, self.scene.point
        try:
            route = list(self.study.construction(RotatedVelocities.name, point).poles)
            links = list(m.carriers[point or ""])
        except MechanismError:
            route, links = [], list(m.links)
        return route + [(link, m.frame) for link in links if link != m.frame]

    def _of_mechanism(self) -> list[Pair]:
        m = self.study.bodies.mechanism
        wanted = [(link, m.frame) for link in m.links if link != m.frame]
        if len(m.links) <= _ALL_POLES_UP_TO:
            wanted += self.source.pairs()
        return wanted

    @cached_property
    def _joints(self) -> list[Pole]:
        return [pole for pole in self.shown.values() if pole.found_by == FoundBy.JOINT]

    @property
    def _explains_joints(self) -> bool:
        """A construction does so itself, in its first step."""
        return bool(self._joints) and not self._constructions

    @cached_property
    def _further_poles(self) -> list[Pole]:
        """The constructed poles that are shown, but are no step of a construction."""
        taken = {pole.links for construction in self._constructions for pole in construction.poles.values()}
        return [pole for pole in self.shown.values() if pole.found_by != FoundBy.JOINT and pole.links not in taken]

    def _undefined_pairs(self) -> list[Pair]:
        if not (self._shows_all and self.study.is_solved):
            return []
        return [pair for pair in self.source.pairs() if not self.study.has_pole(pair)]

    def steps(self) -> list[Text]:
        notation, steps = self.notation, []
        if self._explains_joints:
            sentences = explain_bodies(notation, self.source.pose), explain_joints(notation, self.source, self.shown)
            steps.append(between(" ", filter(None, sentences)))
        steps += [explain_pole(notation, self.source, pole) for pole in self._further_poles]
        for i, j in self._undefined_pairs():
            steps.append(notation.say("pole-undefined", pole=notation.pole(i, j), i=j, j=i))
        return steps

    def step_count(self) -> int:
        return int(self._explains_joints) + len(self._further_poles) + len(self._undefined_pairs())

    @classmethod
    def heading(cls) -> str:
        return plain(say("method-poles")).capitalize()

    @cached_property
    def step_numbers(self) -> dict[Pair, int]:
        """The step in which each pole is first found."""
        numbers: dict[Pair, int] = {}
        for overlay in self.scene.overlays:
            if isinstance(overlay, ConstructionOverlay):
                for number, step in enumerate(overlay.construction.steps, self.scene.first_step(overlay)):
                    if step.pole:
                        numbers.setdefault(step.pole.links, number)
        first = self.scene.first_step(self) + int(self._explains_joints)
        for number, pole in enumerate(self._further_poles, first):
            numbers.setdefault(pole.links, number)
        for pole in self._joints:
            numbers.setdefault(pole.links, 0)
        return numbers

    def places(self) -> list[complex]:
        """In the world, of the poles that are shown and are not at infinity."""
        places = (self.source.place(pole.at) for pole in self.shown.values())
        return [place for place in places if place is not None]

    def trial_places(self) -> list[complex]:
        """The false positions by which a pole was found, where they are drawn."""
        if not self.has_lines:
            return []
        positions = [own for pole in self.shown.values() if pole.trial for own in pole.trial.positions]
        places = (self.source.place(at) for own in positions for at in own.values())
        return [place for place in places if place is not None]

    @property
    def has_analytic_pole(self) -> bool:
        return any(pole.found_by == FoundBy.ANALYTIC for pole in self.shown.values())

    def draw(self, sheet: Sheet) -> None:
        if self.shown:
            draw_poles(sheet, self.source, self.shown, self.has_lines, self.step_numbers)
