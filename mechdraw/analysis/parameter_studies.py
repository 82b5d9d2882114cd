"""Results as parameters change: tables over a range, and the value that gives a wanted result."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from mechdraw.analysis.results import Results, askable, result_kind
from mechdraw.base.errors import MechanismError, require
from mechdraw.base.expressions import Value, evaluate, written_unit
from mechdraw.base.progress import report_progress, with_progress
from mechdraw.base.quantities import Quantity, typed
from mechdraw.base.units import ANGLE, BARE, DEGREE, KINDS, LENGTH, NUMBER, Kind, kind_name
from mechdraw.kinematics.sketch.dimensions import changed
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits.parameters import quantities
from mechdraw.model.mechanism import Mechanism
from mechdraw.model.remarks import remarks

MAX_ROWS = 10_000


class _NoAnswer(Exception):
    pass


class VariedParameter(NamedTuple):
    """A parameter, and the kind of quantity that it stands for."""

    mechanism: Mechanism
    name: str
    kind: Kind

    @classmethod
    def of(cls, m: Mechanism, name: str) -> "VariedParameter":
        if m.scope.is_text(require(name, m.parameters, "parameter")):
            raise MechanismError(f"parameter {name} is text, with no range; list its values in a table of variants")
        powers = m.scope.value(m.parameters[name]).powers
        used = (kind for quantity, kind in quantities(m) if quantity == name and powers == BARE)
        kind = next(used, None) or next((kind for kind in KINDS if kind.powers == powers), None)
        if kind is None:
            raise MechanismError(f"parameter {name} is {kind_name(powers)}, which cannot be varied")
        return cls(m, name, kind)

    @property
    def now(self) -> float:
        return self.read(self.name)

    def read(self, text: str) -> float:
        return self.mechanism.scope.si(typed(text), self.kind)

    def written(self, value: float, digits: int = 17) -> Quantity:
        """In the way that the file gives it, so that it means the same wherever it is used."""
        m, own = self.mechanism, self.mechanism.scope.value(self.name)
        sense = " ccw" if own.has_sense and value >= 0 else ""  # or the parameter would keep its own
        if own.powers == BARE:
            number = float(f"{value / m.scope.si(1, self.kind):.{digits}g}")
            return f"{number!r}{sense}" if sense else number
        units = {ANGLE: ("°", DEGREE), LENGTH: (f" {m.units}", m.scope.metres)}
        unit, size = (" min^-1", math.tau / 60) if own.per_minute else units.get(self.kind, (f" {self.kind.unit}", 1))
        return f"{value / size:.{digits}g}{unit}{sense}"

    def read_range(self, start: str, end: str) -> tuple[float, float]:
        """In "100..600 rpm", the unit is that of both ends."""
        ends = [start.strip(), end.strip()]
        for bare, other in ((0, 1), (1, 0)):
            unit, sense = written_unit(ends[other])
            if unit and not isinstance(typed(ends[bare]), str):
                ends[bare] = f"{ends[bare]} {unit} {sense}"
        return self.read(ends[0]), self.read(ends[1])

    @property
    def is_whole(self) -> bool:
        """Whether it is a number of teeth."""
        return any(circle.teeth == self.name for circle in self.mechanism.circles.values())

    def results(self, value: float, move: float = 0) -> Results:
        return Results(Solver(changed(self.mechanism, {self.name: self.written(value)})), move)


def formula(results: Results, text: str) -> Value | None:
    """Arithmetic on results and parameters, such as F/G. None where a result in it has no answer."""
    m = results.mechanism
    named = askable(m)

    def lookup(name: str) -> Value:
        if name in named:
            value = results.value(named[name])
            if value is None:
                raise _NoAnswer
            return Value(float(value), result_kind(m, named[name]).powers)
        return m.scope.value(require(name, [*named, *m.parameters], "result or parameter"))

    try:
        return lookup(text) if text in named else evaluate(text, lookup, m.scope.metres, {*named, *m.parameters})
    except _NoAnswer:
        return None


def formula_kind(m: Mechanism, text: str) -> Kind:
    """Also checks the names in it, before any long work."""
    named = askable(m)

    def lookup(name: str) -> Value:
        require(name, [*named, *m.parameters], "result or parameter")
        return Value(0.7371, result_kind(m, named[name]).powers) if name in named else m.scope.value(name)

    powers = (lookup(text) if text in named else evaluate(text, lookup, m.scope.metres, {*named, *m.parameters})).powers
    return next((kind for kind in KINDS if kind.powers == powers), Kind("a quantity", powers, "SI"))


class Row(NamedTuple):
    parameter: float
    values: list[float | None]
    fault: str


def row_note(base: Mechanism, results: Results, is_missing: bool) -> str:
    """Why a value is missing, and whatever should be said of this row but not of the file that it comes from."""
    known = remarks(base)
    notes = [note for note in remarks(results.mechanism) if note not in known]
    if results.mechanism.loads:
        notes.insert(0, results.statics.obstacle if is_missing else results.statics.caveat)
    return "; ".join(filter(None, notes))


def tabulate(
    varied: VariedParameter, start: float, end: float, steps: int, formulas: list[str], move: float = 0
) -> Iterator[Row]:
    """Both ends are included. A value that does not assemble gives a row with its reason, and the rest go on."""
    if not 2 <= steps <= MAX_ROWS:
        raise MechanismError(f"the number of steps must be between 2 and {MAX_ROWS}, not {steps}")
    for n in with_progress(range(steps), steps):
        value = (start * (steps - 1 - n) + end * n) / (steps - 1)
        try:
            results = varied.results(value, move)
            found = [None if own is None else own.number for own in (formula(results, text) for text in formulas)]
            yield Row(value, found, row_note(varied.mechanism, results, None in found))
        except MechanismError as error:
            yield Row(value, [None] * len(formulas), str(error))


def find(varied: VariedParameter, goal: str, move: float = 0) -> float:
    """The value nearest to the present one at which a goal such as "P = 300 N" is met.

    A goal that only names a yes-or-no result, such as self_locking, finds where that changes.
    """
    m = varied.mechanism
    text, sign, wanted = (part.strip() for part in goal.partition("="))
    kind, named = formula_kind(m, text), askable(m)
    is_switch = text in named and named[text].kind == "self_locking"
    if not sign and not is_switch:
        raise MechanismError(f'write the goal with its value, as in "{text} = 300"')
    wanted = f"({wanted[:-1]}) / 100" if wanted.endswith("%") else wanted
    target = 0.5 if is_switch else m.scope.si(typed(wanted), NUMBER if kind.unit == "SI" else kind)

    def miss(value: float) -> float | None:
        report_progress()
        try:
            found = formula(varied.results(round(value) if varied.is_whole else value, move), text)
        except MechanismError:
            return None
        if found is None:
            return None
        return 0 if varied.is_whole and math.isclose(found.number, target, rel_tol=1e-6) else found.number - target

    for low, high in _brackets(varied, miss):
        if (root := _bisect(miss, low, high, is_switch, abs(target))) is not None:
            return round(root) if varied.is_whole else root
    raise MechanismError(f"no value of {varied.name} was found that gives {goal}{_why_not(varied, text, move)}")


def _why_not(varied: VariedParameter, text: str, move: float) -> str:
    """What the present value of the parameter shows of the reason."""
    try:
        results = varied.results(varied.now, move)
        now = formula(results, text)
        locks = varied.mechanism.loads and text != "self_locking" and results.statics.self_locking
        if locks and (now is None or results.statics.is_brake):
            return ": the machine locks by itself, and holds the load with no effort"
        if now is None:
            return f": {results.statics.obstacle}"
        others = [formula(varied.results(values[0], move), text) for values in _candidates(varied)]
    except MechanismError:
        return ""
    is_constant = all(other is not None and math.isclose(other.number, now.number) for other in others)
    return f": {text} does not change with {varied.name}" if is_constant else ""


def _candidates(varied: VariedParameter) -> tuple[list[float], list[float]]:
    """Values above and below the present one, outwards."""
    now = varied.now
    if varied.kind is ANGLE:
        steps = [DEGREE * step for step in (*range(2, 30, 2), *range(30, 180, 5), *range(180, 1081, 30))]
        return [now + step for step in steps], [now - step for step in steps]
    base = abs(now) or varied.mechanism.scope.si(1, varied.kind) / 100
    factors = [1.15**n for n in range(1, 12)] + [5 * 2.0**n for n in range(12)]
    away, towards = [base * factor for factor in factors], [*(base / factor for factor in factors), 0.0]
    if now and varied.kind.powers.time and not varied.kind.powers.mass:
        towards += [-value for value in (*towards[-2::-1], base, *away)]  # a speed may go the other way
    if now == 0:
        return [*towards[-2::-1], *away], [-value for value in (*towards[-2::-1], *away)]
    sign = math.copysign(1, now)
    return [sign * value for value in away], [sign * value for value in towards]


def _brackets(varied: VariedParameter, miss: Callable[[float], float | None]) -> Iterator[tuple[float, float]]:
    sides, last = _candidates(varied), [(varied.now, miss(varied.now))] * 2
    for n in range(max(map(len, sides))):
        for side, values in enumerate(sides):
            if n < len(values):
                (a, before), b = last[side], values[n]
                last[side] = b, (after := miss(b))
                # Where the answers end, the goal may lie just short of that edge.
                if (before is None) != (after is None) or (
                    before is not None and after is not None and before * after <= 0
                ):
                    yield (a, b) if before is not None else (b, a)


def _bisect(
    miss: Callable[[float], float | None], good: float, other: float, is_switch: bool, size: float
) -> float | None:
    start = miss(good)
    assert start is not None
    crossed = None
    for _ in range(52):
        found = miss(middle := (good + other) / 2)
        if found is not None and found * start > 0:
            good = middle
        else:
            other, crossed = middle, found
        if abs(good - other) <= 1e-13 * abs(good):
            break
    crossed = miss(other) if crossed is None else crossed
    # A change of sign through infinity is no root.
    is_root = start == 0 or (crossed is not None and (is_switch or abs(crossed) <= 1e-7 * (size + abs(start))))
    return (good if start == 0 else other) if is_root else None


def solve_variant(
    m: Mechanism, given: Mapping[str, Quantity], sought: str | None, goal: str | None, move: float = 0
) -> tuple[Results, float | None]:
    """The results for some parameters; with `sought`, at the value of that one which meets the goal."""
    m = changed(m, given)
    if sought is None or goal is None:
        return Results(Solver(m), move), None
    varied = VariedParameter.of(m, sought)
    found = find(varied, goal, move)
    return varied.results(found, move), found
