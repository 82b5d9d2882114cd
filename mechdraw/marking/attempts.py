"""A student's work on an exercise: as it is drawn and undone, and as it is kept in the document."""

import cmath
import hashlib
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.figure.paper.sheet import Scaled, Scales
from mechdraw.graphical.diagram import Line
from mechdraw.graphical.methods import Method
from mechdraw.marking.practice import AT_INFINITY, Exercise, Task, TaskKind
from mechdraw.model.elements.practice import MOST, Answer, Numbers, Practice

_GRAIN = 1e-5  # of the mechanism's size or of an ordinary arrow: far above rounding, and far below a pencil
_OFFSET = 1 / math.pi  # keeps round numbers off the borders between grains


class _Drawn(NamedTuple):
    lines: list[Line]
    laid: list[tuple[complex, complex]]
    answers: dict[int, complex]
    earlier: Practice | None


@dataclass
class Attempt:
    exercise: Exercise
    moves: Numbers = ()  # of the drivers, to the pose of the exercise
    earlier: Practice | None = None  # work on another question, which is kept until there is some on this one
    lines: list[Line] = field(default_factory=list)
    laid: list[tuple[complex, complex]] = field(default_factory=list)  # known vectors, drawn on the way to an answer
    answers: dict[int, complex] = field(default_factory=dict)
    history: list[_Drawn] = field(default_factory=list)
    current: int = 0

    def __post_init__(self) -> None:
        self.question = fingerprint(self.exercise)

    @property
    def task(self) -> Task:
        return self.exercise.tasks[self.current]

    @property
    def is_blank(self) -> bool:
        return not (self.lines or self.laid or self.answers)

    def add_line(self, line: Line) -> None:
        self._remember()
        self.lines.append(line)
        self._keep_within_limits()

    def lay_off(self, tail: complex, tip: complex) -> None:
        self._remember()
        self.laid.append((tail, tip))
        self._keep_within_limits()

    def answer(self, value: complex) -> None:
        self._remember()
        self.answers[self.task.step] = value
        self._keep_within_limits()
        self._go_to_unanswered()

    def clear(self) -> None:
        if self.earlier or not self.is_blank:
            self._remember()
            self.lines, self.laid, self.answers, self.earlier, self.current = [], [], {}, None, 0

    def undo(self) -> None:
        if self.history:
            self.lines, self.laid, self.answers, self.earlier = self.history.pop()

    def _remember(self) -> None:
        self.history.append(_Drawn(list(self.lines), list(self.laid), dict(self.answers), self.earlier))

    def _keep_within_limits(self) -> None:
        """What a file could not hold is taken back at once."""
        try:
            if max(len(self.lines), len(self.laid)) > MOST:
                raise MechanismError(tr("practice has room for {most} lines and as many vectors; undo some", most=MOST))
            self._own_work().check(self.exercise.construction.pose.mechanism)
        except MechanismError:
            self.undo()
            raise

    def _go_to_unanswered(self) -> None:
        later = enumerate(self.exercise.tasks[self.current :], self.current)
        self.current = next((index for index, task in later if task.step not in self.answers), self.current)

    # In the document.

    def saved(self) -> Practice | None:
        return self.earlier if self.is_blank else self._own_work()

    def _own_work(self) -> Practice:
        c, scales = self.exercise.construction, self.exercise.scales
        return Practice(
            method=str(c.method),
            point=c.point,
            moves=tuple(map(float, self.moves)) if any(self.moves) else (),
            question=self.question,
            scale=scales.ratio,
            per_cm=scales.per_cm(Scaled.by(c.method)),
            origin=_xy(scales.origins[c.method]) if c.is_polygon else None,
            lines=tuple((*_xy(at), _short(math.degrees(cmath.phase(way)))) for at, way in self.lines),
            vectors=tuple((*_xy(tail), *_xy(tip)) for tail, tip in self.laid),
            answers=tuple(
                _saved(own, self.answers[own.step]) for own in self.exercise.tasks if own.step in self.answers
            ),
        )

    def take_up(self, work: Practice) -> bool:
        """Goes on with saved work. False, and nothing is taken, if that is for another question."""
        kinds = {task.step + 1: task.kind for task in self.exercise.tasks}
        if work.question != self.question or not all(_fits(own, kinds.get(own.step)) for own in work.answers):
            return False
        self.lines = [(complex(x, y), cmath.rect(1, math.radians(angle))) for x, y, angle in work.lines]
        self.laid = [(complex(*own[:2]), complex(*own[2:])) for own in work.vectors]
        self.answers = {own.step - 1: _taken(own) for own in work.answers}
        self._go_to_unanswered()
        return True


def _short(number: float) -> float:
    return float(f"{number:.10g}")


def _xy(at: complex) -> tuple[float, float]:
    return _short(at.real), _short(at.imag)


def _saved(task: Task, answer: complex) -> Answer:
    if task.kind is TaskKind.VALUE:
        return Answer(task.step + 1, value=_short(answer.real))
    return Answer(task.step + 1, infinite=True) if answer == AT_INFINITY else Answer(task.step + 1, _xy(answer))


def _taken(answer: Answer) -> complex:
    if answer.value is not None:
        return answer.value
    return AT_INFINITY if answer.at is None else complex(*answer.at)


def _fits(answer: Answer, kind: TaskKind | None) -> bool:
    if answer.infinite:
        return kind is TaskKind.POLE
    return kind is TaskKind.VALUE if answer.at is None else kind in (TaskKind.POLE, TaskKind.ARROW)


def scales_of(work: Practice, chosen: Scales) -> Scales:
    """Those at which the work was drawn, though the figure may have been given others since."""
    method = Method(work.method)
    if Scaled.by(method) is Scaled.ACCELERATION:
        scales = chosen._replace(ratio=work.scale, acceleration=work.per_cm)
    else:
        scales = chosen._replace(ratio=work.scale, speed=work.per_cm)
    if work.origin is None:
        return scales
    return scales._replace(origins={**chosen.origins, method: complex(*work.origin)})


def fingerprint(exercise: Exercise) -> str:
    """Of the pose, the scales, the steps and their exact results. It tells no result, and has no names."""
    steps = [(task.step, str(task.kind)) for task in exercise.tasks]
    grains = [math.floor(number / _GRAIN + _OFFSET) for number in _numbers(exercise)]
    return hashlib.sha256(repr((str(exercise.construction.method), steps, grains)).encode()).hexdigest()[:16]


def _numbers(exercise: Exercise) -> Iterator[float]:
    c = exercise.construction
    pose, ordinary = c.pose, c.diagram.reference
    yield from map(math.log, (pose.size, ordinary, exercise.pace, exercise.scales.ratio))
    places = [*pose.points.values(), *(task.foot for task in exercise.tasks)]
    vectors = [at / pose.size for at in places] + [task.turn for task in exercise.tasks]
    for output in exercise.spread.ideal.outputs.values():
        if isinstance(output, tuple):
            yield from (a * b for a in output for b in output)  # a triple and its negative are one pole
        else:
            vectors.append(output / ordinary)
    for vector in vectors:
        yield from (vector.real, vector.imag)
