"""A construction's steps and its result, in SI. `Constructed.to_dict()` is what `mechdraw construct --json` prints."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mechdraw.analysis.poles import PoleResult, pole_result
from mechdraw.analysis.study import Study
from mechdraw.analysis.vectors import xy
from mechdraw.graphical.construction import Construction, Step, StepRule
from mechdraw.graphical.methods import Method
from mechdraw.wording.notation import Notation, Text, plain
from mechdraw.wording.sentences import Wording


class Arrow(NamedTuple):
    """The velocity of a link's point; or in an acceleration polygon, its acceleration."""

    link: str
    point: str
    position: complex
    vector: complex


class ConstructedStep(NamedTuple):
    """A sentence in the document's language, and the pole or the arrow that it finds, if any."""

    sentence: Text
    pole: PoleResult | None = None
    arrow: Arrow | None = None

    def to_dict(self, quantity: str) -> dict[str, Any]:
        data: dict[str, Any] = {"text": plain(self.sentence)}
        if self.pole:
            data["pole"] = self.pole.to_dict()
        if self.arrow:
            link, point, position, vector = self.arrow
            data |= {"link": link, "point": point, "position": xy(position), quantity: xy(vector)}
        return data


@dataclass(frozen=True)
class Constructed:
    construction: Construction = field(repr=False, compare=False)
    method: Method
    point: str
    result: complex  # the point's velocity, or by the acceleration polygon its acceleration
    velocity: complex  # which that polygon needs first
    analytic: complex
    error: float  # relative
    steps: tuple[ConstructedStep, ...]

    @property
    def is_acceleration(self) -> bool:
        return self.method is Method.ACCELERATION

    def to_dict(self) -> dict[str, Any]:
        quantity = "acceleration" if self.is_acceleration else "velocity"
        return {
            "method": self.method.value,
            "point": self.point,
            "velocity": xy(self.velocity),
            quantity: xy(self.result),
            "analytic": xy(self.analytic),
            "error": self.error,
            "steps": [step.to_dict(quantity) for step in self.steps],
        }


def construct(study: Study, method: str = Method.ROTATED, point: str | None = None) -> Constructed:
    """With no point, it is for the one that the file asks about."""
    study.check_routes()
    construction = study.construction(method, point or study.default_point())
    wording = Wording(Notation(study.mechanism, labels=False), construction)
    return Constructed(
        construction=construction,
        method=Method(construction.method),
        point=construction.point,
        result=construction.result,
        velocity=(construction.basis or construction).result,
        analytic=study.exact(construction),
        error=study.error(construction),
        steps=tuple(_step(study, wording, step) for step in construction.steps),
    )


def _step(study: Study, wording: Wording, step: Step) -> ConstructedStep:
    sentence, construction = wording.sentence(step), wording.construction
    if step.pole:
        return ConstructedStep(sentence, pole=pole_result(study, step.pole.links))
    if step.move and step.rule is StepRule.MOVE:
        target = step.move.target
        name, position = wording.point_name(target.point), construction.place(target.point)
        return ConstructedStep(sentence, arrow=Arrow(step.move.link, name, position, construction.arrow(target)))
    return ConstructedStep(sentence)
