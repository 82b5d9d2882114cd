"""Marks typed answers: the error of each, whether a pencil could have made it, and what else might have."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError
from mechdraw.base.quantities import typed
from mechdraw.base.units import ANGULAR_SPEED, figures
from mechdraw.figure.documents.scaling import choose_scales
from mechdraw.figure.paper.sheet import Scales
from mechdraw.figure.scene import Scene
from mechdraw.graphical import ruler
from mechdraw.graphical.construction import Construction, StepRule
from mechdraw.graphical.construction_points import ConstructionPoints, LinkPoint, link_point
from mechdraw.graphical.pencil import BASIS, SKETCH, Drawn, Paper, Pencil, Reading, Spread
from mechdraw.graphical.poles import Poles
from mechdraw.graphical.ruler import Triple
from mechdraw.kinematics.motion import field, measure
from mechdraw.marking.bands import CALCULATED, Band, Basis, is_calculated, narrowed
from mechdraw.marking.questions import Against, Question, read_place, read_value
from mechdraw.model.elements.fields import Pair
from mechdraw.model.elements.results import RESULTS, STATIC_RESULTS, Result
from mechdraw.model.elements.settings import VELOCITY_METHODS
from mechdraw.wording.notation import Notation, plain
from mechdraw.wording.sentences import Wording

_NEAR_MISS = 0.15  # an explanation must bring the answer this close, however wide the band


@dataclass(frozen=True)
class Mark:
    """Values are in SI: a number, or a pole's place, which is None at infinity."""

    question: Question
    given: complex | None
    exact: complex | None
    band: float
    hint: str
    step: int | None  # of the main construction, where that finds this very quantity
    basis: Basis = Basis.PENCIL
    note: str = ""  # why the band is not the pencil's own
    far_verdict: bool | None = None  # for a pole off the sheet, to which a band in metres does no justice

    @property
    def miss(self) -> float:
        if self.given is None or self.exact is None:
            return 0 if self.given == self.exact else math.inf
        return abs(self.given - self.exact)

    @property
    def is_right(self) -> bool:
        return self.miss <= self.band * (1 + 1e-9) if self.far_verdict is None else self.far_verdict

    @property
    def error(self) -> float | None:
        """Signed and relative; None for a pole, or where the exact value is zero."""
        if not isinstance(self.question.subject, Result) or self.given is None or not self.exact:
            return None
        return (self.given / self.exact).real - 1


def paper_for(scales: Scales) -> Paper:
    return Paper(scales.ratio, 0.01 / scales.speed, 0.01 / scales.acceleration)


def step_words(construction: Construction, step: int) -> str:
    if step in (SKETCH, BASIS):
        return "drawing the mechanism" if step == SKETCH else "the velocity polygon"
    wording = Wording(Notation(construction.diagram.pose.mechanism), construction)
    return f"step {step + 1}: {plain(wording.sentence(construction.steps[step]))}"


def pole_place(poles: Poles, at: Triple) -> complex:
    """In metres, and merely very far for a pole at infinity."""
    return poles.pose.centre + complex(at[0], at[1]) / (at[2] or 1e-12) * poles.pose.size


class FarVerdict(NamedTuple):
    is_right: bool
    note: str


def judge_far_pole(spread: Spread, pair: Pair, given: complex | None) -> FarVerdict | None:
    """Whether a place, or infinity, will do for a pole that is off the sheet; None for one that is on it.

    Nearly parallel lines fix a direction and an inverse distance, so those are what is compared.
    """
    poles = spread.construction.diagram.poles

    def inverse(drawn: Drawn) -> complex:
        x, y, weight = drawn.diagram.poles[pair].at
        return weight / complex(x, y)

    is_infinite = poles.is_infinite(poles[pair].at)
    if not ruler.off_sheet(poles[pair].at) and not is_infinite:
        return None
    exact, width = inverse(spread.ideal), spread.band(inverse)
    if given is None:
        return FarVerdict(abs(exact) <= width, "")
    band = narrowed(width, 0 if is_infinite else exact)
    return FarVerdict(abs(1 / (poles.scaled(given) or 1e-9) - exact) <= band.width, band.note)


class Marker:
    """`tolerance`, such as "5 %" or "0.01 m/s", takes the place of the pencil's band."""

    def __init__(
        self, study: Study, method: str | None = None, pencil: Pencil | None = None, tolerance: str | None = None
    ) -> None:
        self.study, self.mechanism, self.pencil, self.tolerance = study, study.mechanism, pencil or Pencil(), tolerance
        shown = [name for name in study.mechanism.figure.show if name in VELOCITY_METHODS]
        self.method = method or next(iter(shown), VELOCITY_METHODS[0])
        self._spreads: dict[object, tuple[Spread, Reading]] = {}

    @cached_property
    def main(self) -> Construction | None:
        """The construction for the file's own point, which numbers the steps."""
        try:
            return self.study.construction(self.method, self.study.default_point())
        except MechanismError:
            return None

    def scales(self, method: str) -> Scales:
        shown = ["polygon", method] if method == "acceleration" else [method]
        return choose_scales(Scene(self.study, shown))

    def exact(self, subject: Result | Pair) -> complex | None:
        if not isinstance(subject, Result):
            pole = self.study.pole(subject)
            if pole is None:
                raise MechanismError("links {} and {} have no relative motion, so they have no pole".format(*subject))
            return self.study.poles.place(pole.at)
        if subject.kind in STATIC_RESULTS:
            if (found := self.study.results.value(subject)) is None:
                raise MechanismError(f"it has no finite or determinate value; {self.study.results.statics.obstacle}")
            return float(found)
        value = measure(self.study.motion, subject.kind, subject.of).item()
        if isinstance(subject, Against):
            one, other = (
                field(self.study.motion, link, self.study.pose.points[subject.of[0]]) for link in subject.links
            )
            value = abs(one - other)
        return 0.0 if abs(value) < 1e-9 * self._magnitude(subject) else abs(value) if subject.unsigned else value

    def _magnitude(self, subject: Result) -> float:
        """An ordinary size for such a quantity in this mechanism."""
        size, powers = self.study.pose.size, RESULTS[subject.kind][1].powers
        spins = [abs(self.study.motion.omega(link).item()) for link in self.mechanism.links]
        rate = max(max(map(abs, self.study.velocities.values()), default=0) / size, *spins)
        return float(size**powers.length * rate**-powers.time)

    def mark(self, question: Question, text: str, unit: str = "") -> Mark:
        subject, exact = question.subject, self.exact(question.subject)
        given: complex | None
        if isinstance(subject, Result):
            given = read_value(self.mechanism, text, question.kind, unit)
            if subject.unsigned or subject.kind in ("speed", "acceleration", "reaction", "tension"):
                given = abs(given)
            if subject.kind == "angle" and exact is not None:
                given = exact.real + math.remainder(given - exact.real, math.tau)
        else:
            given = read_place(self.mechanism, text, unit)
        band, basis, note = self.band(question, exact)
        mark = Mark(question, given, exact, band, "", self._step_of(subject), basis, note)
        if not isinstance(subject, Result) and basis is Basis.PENCIL:
            pair = self.study.solver.merger.pair(subject)
            if far := judge_far_pole(self.spread(subject)[0], pair, given):
                mark = replace(mark, far_verdict=far.is_right, note=far.note)
        return mark if mark.is_right else replace(mark, hint=self._hint(mark))

    def band(self, question: Question, exact: complex | None) -> Band:
        subject = question.subject
        if self.tolerance is not None:
            return Band(self._given_band(question, exact, self.tolerance), Basis.GIVEN)
        if is_calculated(self.study, subject):
            return Band(self._calculated_band(subject, exact), Basis.CALCULATED)
        try:
            spread, read = self.spread(subject)
        except MechanismError as error:
            note = f"it cannot be marked by drawing, so it is marked as a calculation: {error}"
            return Band(self._calculated_band(subject, exact), Basis.CALCULATED, note)
        if exact is None:
            return Band(0, Basis.PENCIL)
        band = spread.band(read)
        return narrowed(band, exact) if isinstance(subject, Result) else Band(band, Basis.PENCIL)

    def _calculated_band(self, subject: Result | Pair, exact: complex | None) -> float:
        if not isinstance(subject, Result):
            return 0 if exact is None else CALCULATED * max(abs(exact - self.study.pose.centre), self.study.pose.size)
        return CALCULATED * abs(exact or 0)

    def _given_band(self, question: Question, exact: complex | None, tolerance: str) -> float:
        subject = question.subject
        if exact is None:
            return 0
        try:
            if tolerance.strip().endswith("%"):
                share = typed(tolerance.strip()[:-1])
                whole = (
                    (abs(exact) or self._magnitude(subject)) if isinstance(subject, Result) else self.study.pose.size
                )
                band = self.mechanism.scope.value(share).number / 100 * whole
            elif not isinstance(typed(tolerance), str):
                raise MechanismError('write it with % or a unit, as in "5 %" or "0.01 m/s"')
            else:
                band = read_value(self.mechanism, tolerance, question.kind)
            if band < 0:
                raise MechanismError("it cannot be negative")
        except MechanismError as error:
            raise MechanismError(f'cannot use the tolerance "{tolerance}": {error}') from None
        return band

    def spread(self, subject: Result | Pair) -> tuple[Spread, Reading]:
        """The drawings that would give a quantity, and how it is read off one."""
        if subject not in self._spreads:
            construction, read = self._of_result(subject) if isinstance(subject, Result) else self._of_pole(subject)
            paper = paper_for(self.scales(construction.method))
            self._spreads[subject] = Spread(construction, paper, self.pencil), read
        return self._spreads[subject]

    def _bare(self, poles: Sequence[Pair] = ()) -> Construction:
        """The drawing of the mechanism and some of its poles, with no arrow."""
        known = self.study.ruler_poles
        return Construction.of_poles(known, ConstructionPoints(known).at, poles)

    def _of_pole(self, pair: Pair) -> tuple[Construction, Reading]:
        pair = self.study.solver.merger.pair(pair)
        if self.study.ruler_poles.get(*pair) is None:
            raise MechanismError("the geometry alone does not give the pole of links {} and {}".format(*pair))
        return self._bare([pair]), lambda drawn: pole_place(drawn.diagram.poles, drawn.diagram.poles[pair].at)

    def _of_result(self, result: Result) -> tuple[Construction, Reading]:
        (subject, kind), pose, body = RESULTS[result.kind], self.study.bodies, self.study.body
        spots, frame = ConstructionPoints(self.study.ruler_poles), self.mechanism.frame
        method = "acceleration" if kind.powers.time == -2 else self.method
        signs = dict(zip(result.of[:: -1 if subject == "segment" else 1], (1, -1), strict=False))
        if subject == "link":
            gauges = {link: spots.reference_points(body(link)) for link in result.of if body(link) != frame}
            nodes = [node for gauge in gauges.values() for node in gauge.segment or ()]
            named = (node.point for node in reversed(nodes) if node.point in pose.points and node.link != frame)
            point = next(named, self.study.default_point() or next(iter(pose.points)))

            def rate(drawn: Drawn) -> complex:
                return sum(
                    signs[link] * gauge.rate(drawn.diagram.places, drawn.values) for link, gauge in gauges.items()
                )

            return self.study.construction_with(method, point, nodes), rate
        if isinstance(result, Against):
            ends = [link_point(pose.mechanism, body(link), result.of[0]) for link in result.links]
            moving = [end for end in ends if end.link != frame]

            def apart(drawn: Drawn) -> complex:
                return abs(drawn.values.get(ends[0], 0) - drawn.values.get(ends[1], 0)) * pose.size

            return self.study.construction_with(method, result.of[0], moving), apart
        own = {point: LinkPoint(pose.mechanism.carriers[point][0], point) for point in result.of}

        def part(drawn: Drawn) -> complex:
            if kind.powers.time:
                vector = sum(signs[point] * drawn.values[node] for point, node in own.items()) * pose.size
            else:
                vector = sum(
                    sign * (pose.centre + drawn.diagram.places[point] * pose.size) for point, sign in signs.items()
                )
            if result.kind == "angle":
                return cmath.phase(vector / sum(sign * pose.points[point] for point, sign in signs.items()))
            return (
                vector.real if result.kind.endswith("x") else vector.imag if result.kind.endswith("y") else abs(vector)
            )

        if not kind.powers.time:
            return self._bare(), part
        return self.study.construction_with(method, result.of[0], list(own.values())), part

    def _step_of(self, subject: Result | Pair) -> int | None:
        steps = self.main.steps if self.main else []
        if not isinstance(subject, Result):
            links = set(self.study.solver.merger.pair(subject))
            return next((n for n, step in enumerate(steps) if step.pole and set(step.pole.links) == links), None)
        if subject.kind not in ("speed", "vx", "vy") or len(subject.of) > 1:
            return None
        node = LinkPoint(self.study.bodies.mechanism.carriers[subject.of[0]][0], subject.of[0])
        if isinstance(subject, Against):
            wanted = {LinkPoint(self.study.body(link), node.point) for link in subject.links}
            return max(
                (n for n, s in enumerate(steps) if s.rule == StepRule.MOVE and s.move and s.move.target in wanted),
                default=None,
            )
        return next((n for n, step in enumerate(steps) if step.move and step.move.target == node), None)

    def _hint(self, mark: Mark) -> str:
        """The commonest slips that would turn this answer into the right one."""
        if mark.exact is None or mark.given is None:
            return "the lines that give this pole are " + ("parallel" if mark.exact is None else "not parallel")
        if not mark.exact or not mark.given:
            return ""
        slips = [(-1.0, "the size is right, but the sign is not")]
        for power in range(1, 7):
            factor = "ten" if power == 1 else f"{10**power}"
            advice = "check the decimal point, the unit and the scale"
            slips.append((10.0**power, f"it is likely a factor of {factor} too large; {advice}"))
            slips.append((10.0**-power, f"it is likely a factor of {factor} too small; {advice}"))
        if mark.question.kind.powers.angle:
            slips += [(f, "degrees and radians may be mixed up") for f in (180 / math.pi, math.pi / 180)]
        if mark.question.kind is ANGULAR_SPEED:
            slips += [(f, "rpm and rad/s may be mixed up") for f in (30 / math.pi, math.pi / 30)]
        if (ratio := self.scales(self.method).ratio) != 1:
            slips += [(f, f"it is off by the length scale, {figures(max(f, 1 / f))} times") for f in (ratio, 1 / ratio)]
        misses = [(abs(mark.given / factor - mark.exact), words) for factor, words in slips]
        miss, words = min(misses, key=lambda entry: round(entry[0] / abs(mark.exact or 1), 9))
        return words if miss <= min(max(mark.band, 0.07 * abs(mark.exact)), _NEAR_MISS * abs(mark.exact)) else ""


def first_wrong(marks: Sequence[Mark]) -> Mark | None:
    """In the order of the construction; answers that are no step of it come last."""
    wrong = [mark for mark in marks if not mark.is_right]
    return min(wrong, key=lambda mark: math.inf if mark.step is None else mark.step, default=None)
