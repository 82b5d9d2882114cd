"""What a figure shows of a study. The canvas and every exported file draw this same scene."""

from collections.abc import Callable, Collection
from functools import cached_property, partial
from typing import TypeVar

from mechdraw.analysis.lever import zhukovsky
from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError
from mechdraw.figure.overlays import curves
from mechdraw.figure.overlays.circle_diagram import draw_circle_diagram
from mechdraw.figure.overlays.loading import Loading
from mechdraw.figure.overlays.poles import draw_poles
from mechdraw.figure.overlays.polygons import Polygon
from mechdraw.figure.overlays.velocities import Drawing, Rotated, Triangles, draw_velocities
from mechdraw.figure.paper.sheet import Sheet
from mechdraw.figure.parts.dimensioning import draw_dimensions
from mechdraw.figure.parts.linkage import Strokes, draw_linkage
from mechdraw.figure.parts.loads import draw_loads
from mechdraw.graphical.construction import Construction
from mechdraw.graphical.poles import FoundBy, Pole, Poles
from mechdraw.model.elements.fields import Pair
from mechdraw.model.elements.settings import FORCE_OVERLAYS, METHODS
from mechdraw.wording.notation import Notation, Text, between
from mechdraw.wording.sentences import Wording, explain_bodies, explain_joints, explain_pole
from mechdraw.wording.symbols import Symbols

T = TypeVar("T")

_ALL_POLES_UP_TO = 4  # links
_ROOM_FOR_POLES = 16  # links
_DRAWINGS: dict[str, type[Drawing]] = {"rotated": Rotated, "decomposition": Triangles}


class Scene:
    """An overlay that cannot be drawn is left out, and the reason is kept in `problems`."""

    def __init__(self, study: Study, show: Collection[str], point: str | None = None) -> None:
        self.study, self.show, self.pose = study, set(show), study.pose
        self.notation = Notation(study.mechanism)
        self.problems: list[MechanismError] = []
        self.remarks: list[MechanismError] = []  # answers such as "it jams", which are no fault of the request
        self.is_asked = bool(point or study.mechanism.figure.point)
        self.point = point or study.default_point()
        if "all-poles" in self.show and (links := len(study.bodies.mechanism.links)) > _ROOM_FOR_POLES:
            self.show.remove("all-poles")
            words = f"a figure has room for all poles of {_ROOM_FOR_POLES} links at most, and this has {links}"
            self.problems.append(MechanismError(f"{words}; the solve command lists them"))
        self.constructions = [c for method in METHODS if (c := self._attempt(method, partial(self._construct, method)))]
        self.velocities = self._attempt("velocities", lambda: study.velocities | study.rim_velocities)
        self.paths = self._attempt("paths", self._paths)
        self.centrodes = self._attempt("centrodes", lambda: study.centrodes(self.link))
        self.inflection = self._attempt("inflection", lambda: curves.Inflection.of(study, self.link, self.point))
        self.loading = self._attempt(next(iter(self.show & set(FORCE_OVERLAYS)), ""), self._loading)
        if study.mechanism.figure.via:
            self._attempt(next(iter(self.show & {"poles", "all-poles", *METHODS}), ""), study.check_routes)

    def _attempt(self, overlay: str, work: Callable[[], T]) -> T | None:
        try:
            return work() if overlay in self.show else None
        except MechanismError as error:
            if all(str(error) != str(earlier) for earlier in self.problems):
                self.problems.append(error)
            return None

    def _construct(self, method: str) -> Construction:
        return self.study.construction(method, self.point)

    def _loading(self) -> Loading:
        if not self.study.mechanism.loads:
            raise MechanismError("there are no loads, so there are no forces to show")
        if isinstance(fault := self.study.results.statics.stated, MechanismError):
            self.remarks.append(fault)
        return Loading(self.study, self.notation, self.show, self._attempt("lever", lambda: zhukovsky(self.study)))

    def _paths(self) -> dict[str, list[complex]]:
        """Of the tracer points and the point that is asked about; with neither, of every moving point."""
        paths, carriers = self.study.solver.paths, self.study.mechanism.carriers
        chosen = [point for point in paths if len(carriers[point]) == 1 or (self.is_asked and point == self.point)]
        return {point: paths[point] for point in chosen or paths}

    @cached_property
    def link(self) -> str:
        return self.study.default_link(self.point)

    @property
    def _lists_poles(self) -> bool:
        """Whether poles are asked for that no construction on the mechanism chooses."""
        return bool(self.show & {"poles", "circle"}) and not any(
            c.poles or not c.is_polygon for c in self.constructions
        )

    @cached_property
    def source(self) -> Poles:
        """The full set of poles is worked out only where the figure goes beyond a construction."""
        if "all-poles" in self.show:
            return self.study.poles
        if self._lists_poles or self.centrodes or self.inflection:
            return self.study.frame_poles
        if self.pose.mechanism.figure.link or not self.constructions:
            return self.study.ruler_poles
        return max((construction.diagram.poles for construction in self.constructions), key=len)

    @cached_property
    def poles(self) -> dict[Pair, Pole]:
        """Those that the question needs. With no question, each link's pole against the frame."""
        m = self.study.bodies.mechanism
        wanted = [pair for construction in self.constructions for pair in construction.poles]
        if self._lists_poles:
            links = m.carriers[self.point] if self.point and self.is_asked else m.links
            try:
                wanted += self._construct("rotated").poles if self.is_asked else ()
            except MechanismError:
                links = m.links
            wanted += [(link, m.frame) for link in links if link != m.frame]
            wanted += self.source.pairs() if not self.is_asked and len(m.links) <= _ALL_POLES_UP_TO else ()
        wanted += [(m.figure.link, m.frame)] if m.figure.link and "poles" in self.show else []
        wanted += filter(self.study.has_pole, self.source.pairs()) if "all-poles" in self.show else ()
        shown = self.source.needed_for(wanted) if wanted else {}
        if (self.centrodes or self.inflection) and (pole := self.source.get(self.study.body(self.link), m.frame)):
            shown = (
                self.source.needed_for([*wanted, pole.links]) if "poles" in self.show else {pole.links: pole} | shown
            )
        return shown

    @cached_property
    def _further_poles(self) -> list[Pole]:
        """The constructed poles that are shown, but are no step of a construction."""
        own = {pole.links for c in self.constructions for pole in c.poles.values()}
        return [pole for pole in self.poles.values() if pole.found_by != FoundBy.JOINT and pole.links not in own]

    def steps(self) -> list[tuple[str, Text]]:
        """The method and the sentence of each step, numbered as the shapes' tags are."""
        steps: list[tuple[str, Text]] = [
            (c.method, Wording(self.notation, c).sentence(step)) for c in self.constructions for step in c.steps
        ]
        if not self.constructions and any(pole.found_by == FoundBy.JOINT for pole in self.poles.values()):
            joints = explain_joints(self.notation, self.source, self.poles)
            bodies = explain_bodies(self.notation, self.source.pose)
            steps.append(("poles", between(" ", filter(None, [bodies, joints]))))
        steps += [("poles", explain_pole(self.notation, self.source, pole)) for pole in self._further_poles]
        for i, j in self.source.pairs() if "all-poles" in self.show and self.study.is_solved else ():
            if not self.study.has_pole((i, j)):
                steps.append(("poles", self.notation.say("pole-undefined", pole=self.notation.pole(i, j), i=j, j=i)))
        return steps + [("statics", line) for line in (self.loading.steps() if self.loading else ())]

    @cached_property
    def pole_steps(self) -> dict[Pair, int]:
        found = [step.pole for c in self.constructions for step in c.steps]
        joints = {pole.links: 0 for pole in self.poles.values() if pole.found_by == FoundBy.JOINT}
        found += [*[None] * (bool(joints) and not self.constructions), *self._further_poles]
        return joints | {pole.links: number for number, pole in reversed(list(enumerate(found))) if pole}

    def results(self) -> list[Text]:
        """What each construction reads, beside the analytic value; and what the curves measure."""
        lines = []
        for c in self.constructions:
            symbols, exact = Symbols(self.notation, c), self.study.exact(c) / self.pose.size
            sizes = {"size": symbols.size(c.values[c.target]), "exact": symbols.size(exact)}
            lines.append(
                self.notation.say(
                    "caption-result", result=symbols.result(), method=self.notation.say(f"method-{c.method}"), **sizes
                )
            )
        lines += self.loading.results() if self.loading else []
        return lines + (self.inflection.captions(self.notation, self.pose.points) if self.inflection else [])

    def draw(
        self, sheet: Sheet, strokes: Strokes | None = None, dimensions: bool = False, circle: complex | None = None
    ) -> None:
        """`circle` is the place on the paper for the circle diagram, if it is to be drawn."""
        curves.draw_paths(sheet, self.paths or {})
        dimensions |= "dimensions" in self.show
        draw_linkage(sheet, self.pose, self.study.solver.drawn, strokes or {}, given=dimensions)
        if dimensions:
            draw_dimensions(sheet, self.pose)
        if self.loading:
            self.loading.draw(sheet)
        else:
            draw_loads(sheet, self.pose, None)
        if self.centrodes:
            curves.draw_centrodes(sheet, self.centrodes)
        if self.inflection:
            self.inflection.draw(sheet, self.pose.points)
        first = 0
        for construction in self.constructions:
            _DRAWINGS.get(construction.method, Polygon)(sheet, construction).draw(first)
            first += len(construction.steps)
        if self.velocities:
            draw_velocities(sheet, self.pose, self.velocities)
        if self.poles:
            lines = bool(self.show & {"poles", "all-poles"})
            draw_poles(sheet, self.source, self.poles, lines, self.pole_steps)
        if circle is not None:
            draw_circle_diagram(sheet, self.source, self.poles, self.pole_steps, circle)
