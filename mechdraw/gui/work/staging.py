"""What a worker prepares, so that the window's thread has only to paint it."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError
from mechdraw.figure.parts.linkage import Strokes
from mechdraw.figure.scene import Scene
from mechdraw.geometry.pose import Pose
from mechdraw.kinematics.motion import Motion
from mechdraw.kinematics.solver import Solver
from mechdraw.model.mechanism import Mechanism


class Position(NamedTuple):
    """Where a mechanism has been moved to: by its first driver, or else to a pose of all its drivers' cycle."""

    move: float = 0.0
    pose: Pose | None = None
    backwards: bool = False  # on a return stroke, whose velocities are shown

    @property
    def is_moved(self) -> bool:
        return bool(self.move) or self.pose is not None


class Stage(NamedTuple):
    scene: Scene
    strokes: Strokes | None = None


class _InCycle(Solver):
    """Stands in one pose of another solver's cycle, and shows that one's curves."""

    def __init__(self, whole: Solver, pose: Pose) -> None:
        super().__init__(whole.mechanism, pose)
        self._whole = whole

    @cached_property
    def outline(self) -> Motion:
        return self._whole.outline

    @property
    def is_periodic(self) -> bool:
        return self._whole.is_periodic

    @cached_property
    def paths(self) -> Mapping[str, list[complex]]:
        return self._whole.paths


def study_at(solver: Solver, position: Position, before: Study | None = None) -> Study:
    if position.pose is None:
        return Study(solver.reversed if position.backwards else solver, position.move, before)
    pose = Solver(solver.mechanism, position.pose).reversed.drawn if position.backwards else position.pose
    return Study(_InCycle(solver, pose), 0, before)


def staged(solver: Solver, position: Position, show: Collection[str], before: Study | None = None) -> Stage:
    scene = Scene(study_at(solver, position, before), show)
    _ = scene.poles, scene.study.solver.mobility
    if position.is_moved:
        with suppress(MechanismError):
            return Stage(scene, solver.strokes)
    return Stage(scene)


def ready_solver(mechanism: Mechanism) -> Solver:
    return readied(Solver(mechanism))


def readied(solver: Solver) -> Solver:
    _ = solver.mobility, solver.loose_points
    return solver


def scene_maker(solver: Solver, position: Position, show: Collection[str]) -> Callable[[], Scene]:
    """For a job beside the turn: it makes a scene that shares no solver with the document."""
    return lambda: Scene(study_at(solver.copy(), position._replace(backwards=False)), show)
