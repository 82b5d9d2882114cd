"""Sets a practice exercise, on a worker: the one that is on show, or the one that saved work was for."""

from contextlib import suppress
from typing import NamedTuple

from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.figure.documents.scaling import choose_scales
from mechdraw.figure.scene import Scene
from mechdraw.graphical.pencil import Pencil
from mechdraw.gui.work.staging import Position, study_at
from mechdraw.kinematics.several import posed
from mechdraw.kinematics.solver import Solver
from mechdraw.marking.attempts import Attempt, scales_of
from mechdraw.marking.practice import Exercise
from mechdraw.model.elements.practice import Practice
from mechdraw.model.elements.settings import METHODS


class Setting(NamedTuple):
    scene: Scene  # with the solution
    attempt: Attempt


def shown_question(study: Study) -> tuple[str, str | None]:
    """Its method and its point."""
    return next((name for name in METHODS if name in study.mechanism.figure.show), METHODS[0]), study.default_point()


def set_exercise(study: Study, method: str, point: str | None, work: Practice | None) -> Setting:
    """Work that is for another question is left in the attempt's `earlier`."""
    scene = Scene(study, ["poles", method], point)
    if scene.problems:
        raise scene.problems[0]
    construction = scene.constructions[0]
    if not construction.moves:
        raise MechanismError(tr("choose a moving point to practise on"))
    scales = choose_scales(scene)
    if work and work.method == method:
        attempt = Attempt(Exercise(construction, scales_of(work, scales), Pencil()), study.moves)
        if attempt.take_up(work):
            return Setting(scene, attempt)
    return Setting(scene, Attempt(Exercise(construction, scales, Pencil()), study.moves, earlier=work))


def set_shown_exercise(solver: Solver, position: Position, work: Practice | None) -> Setting:
    """From a study of its own. One in a movement keeps earlier routes, which a file could not bring back."""
    study = study_at(solver, position)
    return set_exercise(study, *shown_question(study), work)


def set_saved_exercise(solver: Solver, work: Practice) -> tuple[Position, Setting] | None:
    """None if the mechanism no longer poses that question."""
    if len(work.moves) <= len(solver.mechanism.drivers):
        with suppress(MechanismError):
            standing, move = posed(solver, work.moves)
            position = Position(move) if standing is solver else Position(0.0, standing.pose(move))
            setting = set_exercise(study_at(solver, position), work.method, work.point, work)
            if setting.attempt.earlier is None:
                return position, setting
    return None
