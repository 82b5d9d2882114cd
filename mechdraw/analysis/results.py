"""A file's named results in one pose, of motion and of forces alike."""

from functools import cached_property

from mechdraw.base.units import Kind
from mechdraw.kinematics.motion import Motion, measure
from mechdraw.kinematics.solver import Solver
from mechdraw.model.elements.results import RESULTS, STATIC_RESULTS, Result
from mechdraw.model.mechanism import Mechanism
from mechdraw.statics.machine import Statics

Value = float | bool | None


def named_results(m: Mechanism) -> dict[str, Result]:
    """Those under [results]; with loads, also each unknown by its own name."""
    unknowns = m.unknowns if m.loads else []
    return {name: Result("load", (name,)) for name in unknowns} | dict(m.results)


def askable(m: Mechanism) -> dict[str, Result]:
    """The named results, and those that every loaded machine has."""
    if not m.loads:
        return named_results(m)
    always = ("efficiency", "self_locking")
    return {name: Result(name, ()) for name in always if name not in m.parameters} | named_results(m)


def result_kind(m: Mechanism, result: Result) -> Kind:
    return m.size_kind(result.of[0]) if result.kind == "load" else RESULTS[result.kind][1]


class Results:
    def __init__(self, solver: Solver, move: float = 0) -> None:
        self.solver, self.move, self.mechanism = solver, move, solver.mechanism

    @cached_property
    def motion(self) -> Motion:
        return self.solver.instant(self.move)

    @cached_property
    def statics(self) -> Statics:
        return Statics(self.solver, self.move)

    def value(self, result: Result) -> Value:
        if result.kind in STATIC_RESULTS:
            return self.statics.value(result)
        value = float(measure(self.motion, result.kind, result.of).item())
        return abs(value) if result.unsigned else value

    def values(self) -> dict[str, Value]:
        return {name: self.value(result) for name, result in named_results(self.mechanism).items()}
