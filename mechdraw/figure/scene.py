"""What a figure shows of a study. The canvas and every exported file draw this same scene."""

import math
from collections.abc import Callable, Collection
from functools import cached_property, partial
from typing import TypeVar

from mechdraw.figure.dimensioning import draw_dimensions
from mechdraw.figure.linkage import Strokes, draw_linkage
from mechdraw.figure.notation import Notation, Text
from mechdraw.figure.poles import draw_poles
from mechdraw.figure.sentences import Symbols, explain_joints, explain_pole, say
from mechdraw.figure.shapes import Style, Tag
from mechdraw.figure.sheet import Sheet
from mechdraw.figure.study import Study
from mechdraw.figure.velocities import draw_construction, draw_velocities
from mechdraw.graphical.construction import Construction
from mechdraw.graphical.poles import Pole, Poles
from mechdraw.model.errors import MechanismError
from mechdraw.model.mechanism import METHODS, Pair
from mechdraw.model.units import SPEED
from mechdraw.model.validation import scale_ratio

T = TypeVar("T")

_LARGEST = 135.0  # mm of paper for the mechanism, where the scale is ours to choose
_ALL_POLES_UP_TO = 4  # links


class Scene:
    """An overlay that cannot be drawn is left out, and the reason is kept in `problems`."""

    def __init__(self, study: Study, show: Collection[str], point: str | None = None) -> None:
        self.study, self.show, self.pose = study, show, study.pose
        self.notation = Notation(study.mechanism)
        self.problems: list[MechanismError] = []
        self.is_asked = bool(point or study.mechanism.figure.point)
        self.point = point or study.default_point()
        methods = [method for method in METHODS if method in show]
        self.constructions = [c for method in methods if (c := self._attempt(partial(self._construct, method)))]
        self.velocities = self._attempt(lambda: study.velocities) if "velocities" in show else None
        self.paths = self._attempt(lambda: study.solver.paths) if "paths" in show else None

    def _attempt(self, work: Callable[[], T]) -> T | None:
        try:
            return work()
        except MechanismError as error:
            if all(str(error) != str(earlier) for earlier in self.problems):
                self.problems.append(error)
            return None

    def _construct(self, method: str) -> Construction:
        if self.point is None:
            raise MechanismError("there is no moving point whose velocity could be constructed")
        return self.study.construction(method, self.point)

    @cached_property
    def source(self) -> Poles:
        """The full set of poles is worked out only where the figure goes beyond a construction."""
        beyond = "all-poles" in self.show or ("poles" in self.show and not self.constructions)
        return self.study.poles if beyond else self.study.ruler_poles

    @cached_property
    def poles(self) -> dict[Pair, Pole]:
        """Those that the question needs. With no question, each link's pole against the frame."""
        if not self.constructions and not {"poles", "all-poles"} & set(self.show):
            return {}
        m, poles = self.study.mechanism, self.source
        wanted = [pair for construction in self.constructions for pair in construction.poles]
        if "poles" in self.show and not self.constructions:
            links = m.carriers[self.point] if self.point and self.is_asked else m.links
            try:
                wanted += self._construct("rotated").poles if self.is_asked else ()
            except MechanismError:
                links = m.links
            wanted += [(link, m.frame) for link in links if link != m.frame]
            wanted += poles.pairs() if not self.is_asked and len(m.links) <= _ALL_POLES_UP_TO else ()
        return poles.needed_for(wanted + (poles.pairs() if "all-poles" in self.show else []))

    def steps(self) -> list[tuple[str, Text]]:
        """The method and the sentence of each step, numbered as the shapes' tags are."""
        if not self.constructions:
            found = [pole for pole in self.poles.values() if pole.found_by != "joint"]
            joints = [explain_joints(self.notation, self.source, self.poles)] if self.poles else []
            return [("poles", s) for s in (*joints, *(explain_pole(self.notation, self.source, p) for p in found))]
        return [(c.method, Symbols(self.notation, c).sentence(step)) for c in self.constructions for step in c.steps]

    def results(self) -> list[Text]:
        """What each construction reads, beside the analytic value."""
        lines = []
        for c in self.constructions:
            exact = abs(self.study.velocities[c.point])
            exact *= exact > 1e-9 * max(map(abs, self.study.velocities.values()))
            read = c.speed(c.moves[-1].node) if c.moves else 0
            speeds = {key: f"{self.notation.number(v)} m/s" for key, v in (("speed", read), ("exact", exact))}
            symbol = Symbols(self.notation, c).result()
            lines.append(say("caption-result", result=symbol, method=say(f"method-{c.method}"), **speeds))
        return lines

    @property
    def has_arrows(self) -> bool:
        return bool(self.constructions or self.velocities)

    def ratio(self) -> float:
        """Paper length over true length: the file's, or the largest standard scale that fits."""
        m, drawn = self.study.mechanism, self.study.solver.drawn
        if m.figure.scale:
            return scale_ratio(m.figure.scale)
        xs, ys = (
            [p.real for p in drawn.points.values()] or [0],
            [p.imag for p in drawn.points.values()] or [0],
        )
        fits = _LARGEST / 1000 / (max(max(xs) - min(xs), max(ys) - min(ys)) or drawn.size)
        return 1 / round_up(1 / fits, (1, 2, 2.5, 4, 5)) if fits < 1 else 1 / round_up(1 / fits, (1, 2, 2.5, 5))

    def speed_per_cm(self, ratio: float) -> float:
        """The velocity that a centimetre of paper stands for."""
        m = self.study.mechanism
        if m.figure.velocity_scale is not None and (given := abs(m.scope.si(m.figure.velocity_scale, SPEED))):
            return given
        speeds = [abs(c.arrow(move.node)) for c in self.constructions for move in c.moves]
        longest = max([*speeds, *map(abs, (self.velocities or {}).values())], default=0)
        room = min(max(0.36 * self.pose.size * ratio * 100, 2.0), 8.0)
        return round_up(longest / room, (1, 1.5, 2, 2.5, 3, 4, 5)) if longest > 1e-30 else 1.0

    def draw(self, sheet: Sheet, strokes: Strokes | None = None, dimensions: bool = False) -> None:
        for point, path in (self.paths or {}).items():
            style = Style("faint", 0.25, dash=(0.05, 0.9))
            sheet.path([sheet.at(place) for place in path], style, Tag("paths", f"path-{point}"))
        draw_linkage(sheet, self.pose, self.study.solver.drawn, strokes or {})
        if dimensions or "dimensions" in self.show:
            draw_dimensions(sheet, self.pose)
        first = 0
        for construction in self.constructions:
            draw_construction(sheet, construction, first)
            first += len(construction.steps)
        if self.poles:
            draw_poles(
                sheet,
                self.source,
                self.poles,
                bool({"poles", "all-poles"} & set(self.show)),
                self._pole_steps(),
            )
        if self.velocities:
            draw_velocities(sheet, self.pose, self.velocities)

    def _pole_steps(self) -> dict[Pair, int]:
        if self.constructions:
            found = [step.pole for c in self.constructions for step in c.steps]
        else:
            found = [None, *(pole for pole in self.poles.values() if pole.found_by != "joint")]
        joints = {pole.links: 0 for pole in self.poles.values() if pole.found_by == "joint"}
        return joints | {pole.links: number for number, pole in reversed(list(enumerate(found))) if pole}


def round_up(value: float, series: tuple[float, ...]) -> float:
    """The least number of the series, times a power of ten, that is not below the value."""
    power = math.floor(math.log10(value))
    return min(round_ for n in (*series, 10) if (round_ := float(f"{n}e{power}")) >= value * (1 - 1e-9))
