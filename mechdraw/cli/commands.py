"""What each command does. Figures and Qt are imported only by the commands that need them."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from mechdraw.cli import reports
from mechdraw.figure.study import Study
from mechdraw.files.resources import examples
from mechdraw.files.store import EXAMPLE, load, write_text
from mechdraw.files.tables import csv_text
from mechdraw.kinematics.dimensions import changed
from mechdraw.kinematics.motion import columns
from mechdraw.kinematics.solver import Solver
from mechdraw.model.errors import MechanismError
from mechdraw.model.mechanism import OVERLAYS
from mechdraw.model.quantities import Quantity, typed
from mechdraw.model.units import ANGLE, LENGTH
from mechdraw.model.validation import require, validate


def run(arguments: Namespace) -> int:
    return _COMMANDS[arguments.command](arguments) or 0


def _settings(arguments: Namespace) -> dict[str, Quantity]:
    values = {}
    for setting in arguments.set:
        name, sign, value = setting.partition("=")
        if not sign:
            raise MechanismError(f'--set {setting}: write NAME=VALUE, as in --set "a=8 cm"')
        values[name.strip()] = typed(value)
    return values


def _solver(arguments: Namespace) -> Solver:
    mechanism, values = load(arguments.file), _settings(arguments)
    try:
        return Solver(changed(mechanism, values))
    except MechanismError as error:
        settings = "".join(f" --set {setting}" for setting in arguments.set)
        raise MechanismError(f"{arguments.file}{' with' * bool(settings)}{settings}: {error}") from None


def _move(arguments: Namespace, solver: Solver) -> float:
    if arguments.move is None:
        return 0
    try:
        if not solver.drawn.drives:
            raise MechanismError("the mechanism has no driver to move")
        return solver.mechanism.scope.si(typed(arguments.move), ANGLE if solver.drawn.drives[0].rotary else LENGTH)
    except MechanismError as error:
        raise MechanismError(f"--move={arguments.move}: {error}") from None


def _study(arguments: Namespace, solver: Solver | None = None) -> Study:
    solver = solver or _solver(arguments)
    return Study(solver, _move(arguments, solver))


def _print(arguments: Namespace, data: Callable[[], object], words: Callable[[], str]) -> None:
    print(json.dumps(data(), indent=2, allow_nan=False) if arguments.json else words())


def _window(arguments: Namespace) -> int:
    from mechdraw.gui.display import display_problem

    if arguments.file is None and (arguments.set or arguments.move):
        raise MechanismError("--set and --move need a FILE")
    study = None if arguments.file is None else _study(arguments)
    if problem := display_problem():
        raise MechanismError(problem)
    from mechdraw.gui.application import run_window

    return run_window(arguments.file, study.mechanism if study and arguments.set else None, study.move if study else 0)


def _examples(arguments: Namespace) -> None:
    names = examples()
    for name in names:
        print(f"{name:{max(map(len, names))}}  {load(EXAMPLE + name).title}")


def _solve(arguments: Namespace) -> None:
    study = _study(arguments)
    _print(arguments, lambda: reports.solution_data(study), lambda: reports.solution_text(study))


def _construct(arguments: Namespace) -> None:
    study = _study(arguments)
    point = arguments.point or study.default_point()
    if point is None:
        raise MechanismError("there is no moving point whose velocity could be constructed")
    construction = study.construction(arguments.method, point)
    _print(
        arguments,
        lambda: reports.construction_data(study, construction),
        lambda: reports.construction_text(study, construction),
    )


def _sweep(arguments: Namespace) -> None:
    solver = _solver(arguments)
    table = csv_text(columns(solver.sweep(arguments.steps, _move(arguments, solver))))
    if arguments.output:
        _write(arguments, table)
    else:
        sys.stdout.write(table)
    if solver.has_limits:
        print(f"mechdraw: {solver.range_text(cycle=True)}", file=sys.stderr)


def _export(arguments: Namespace) -> None:
    from mechdraw.export.svg import svg
    from mechdraw.figure.page import lay_out
    from mechdraw.figure.scene import Scene

    if Path(arguments.output).suffix.lower() != ".svg":
        raise MechanismError(f"-o {arguments.output}: the ending chooses the format, and must be .svg")
    m = _solver(arguments).mechanism
    figure = m.figure
    if arguments.show is not None:
        names = [name for word in arguments.show.split(",") if (name := word.strip()) not in ("", "none")]
        figure = replace(figure, show=tuple(require(name, OVERLAYS, "overlay") for name in dict.fromkeys(names)))
    speed = figure.velocity_scale if arguments.velocity_scale is None else typed(arguments.velocity_scale)
    figure = replace(
        figure,
        point=arguments.point or figure.point,
        scale=arguments.scale or figure.scale,
        velocity_scale=speed,
    )
    scene = Scene(_study(arguments, Solver(validate(replace(m, figure=figure)))), figure.show)
    if scene.problems and arguments.show is not None:
        raise scene.problems[0]
    _write(arguments, svg(lay_out(scene)))
    # An unfinished sketch still exports; only the file's own overlays are left out.
    for problem in scene.problems[:1] or filter(None, [scene.study.solver.mobility.problem]):
        print(f"mechdraw: note: {problem}", file=sys.stderr)


def _write(arguments: Namespace, text: str) -> None:
    if Path(arguments.output).resolve() == Path(arguments.file).resolve():
        raise MechanismError(f"-o {arguments.output}: that would overwrite the mechanism")
    write_text(arguments.output, text)


_COMMANDS: dict[str, Callable[[Namespace], int | None]] = {
    "window": _window,
    "examples": _examples,
    "solve": _solve,
    "construct": _construct,
    "sweep": _sweep,
    "export": _export,
}
