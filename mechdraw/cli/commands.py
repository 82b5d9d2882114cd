"""What each command does. Figures and Qt are imported only by the commands that need them."""

import json
from argparse import Namespace
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from mechdraw.analysis.parameter_studies import VariedParameter, find, row_note, tabulate
from mechdraw.analysis.results import named_results, over_cycle
from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError, require
from mechdraw.base.progress import with_progress
from mechdraw.base.quantities import Quantity, typed
from mechdraw.base.resources import examples
from mechdraw.base.units import ANGLE, LENGTH
from mechdraw.cli import forces, reports
from mechdraw.cli.idle import idle_flags, idle_routes, overridden_settings, table_notes
from mechdraw.cli.progress import progress_bar
from mechdraw.cli.streams import note, put, tell
from mechdraw.files.store import EXAMPLE, load, write_bytes
from mechdraw.files.tables.csv_files import csv_text, for_spreadsheet, read_table
from mechdraw.kinematics.motion import columns
from mechdraw.kinematics.sketch.dimensions import changed
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits.adding import with_figure
from mechdraw.model.elements.settings import VELOCITY_METHODS, Route
from mechdraw.model.mechanism import Mechanism
from mechdraw.model.validation import validate

_MOST_CELLS = 20_000_000
_WRONG_ANSWER = 1


def run(arguments: Namespace) -> int:
    if arguments.command == "window":
        return _window(arguments)
    with progress_bar():
        return int(_COMMANDS[arguments.command](arguments) or 0)


def _settings(arguments: Namespace) -> dict[str, Quantity]:
    values = {}
    for setting in arguments.set:
        name, sign, value = setting.partition("=")
        if not sign:
            raise MechanismError(f'--set {setting}: write NAME=VALUE, as in --set "a=8 cm"')
        values[name.strip()] = typed(value, ".")
    return values


def _figure(arguments: Namespace, m: Mechanism) -> Mechanism:
    """The mechanism with the command line's figure settings in place of the file's."""
    given = {key: value for key, value in vars(arguments).items() if key in vars(m.figure) and value is not None}
    for key in given.keys() & {"show", "through"}:
        given[key] = tuple(dict.fromkeys(name for word in given[key].split(",") if (name := word.strip())))
    for key in given.keys() & {"velocity_scale", "acceleration_scale", "force_scale"}:
        given[key] = typed(given[key], m.notation.decimal)
    if given.get("show") == ("none",):
        given["show"] = ()
    if "via" in given:
        given["via"] = tuple(_route(words) for words in given["via"])
    try:
        if language := getattr(arguments, "language", None):
            m = replace(m, notation=replace(m.notation, language=language, decimal="." if language == "en" else ","))
        return validate(with_figure(m, **given))
    except MechanismError as error:
        raise MechanismError(error.reason) from None


def _route(words: str) -> Route:
    sides = [side.split(",") if "," in side else list(side) for side in words.replace(" ", "").split("=")]
    if [len(side) for side in sides] != [2, 2]:
        raise MechanismError(f"--via {words}: write the pole's two links and two third links, as in --via 3,1=2,4")
    return Route((sides[0][0], sides[0][1]), (sides[1][0], sides[1][1]))


def _solver(arguments: Namespace, variant: Mapping[str, Quantity] = {}) -> Solver:
    mechanism, values = _figure(arguments, load(arguments.file)), _settings(arguments)
    try:
        return Solver(changed(mechanism, {**values, **variant}))
    except MechanismError as error:
        if variant:
            raise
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


def _study(arguments: Namespace, variant: Mapping[str, Quantity] = {}) -> Study:
    solver = _solver(arguments, variant)
    return Study(solver, _move(arguments, solver))


def _print(arguments: Namespace, data: Callable[[], object], words: Callable[[], str]) -> None:
    put((json.dumps(data(), indent=2, allow_nan=False) if arguments.json else words()) + "\n")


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
        put(f"{name:{max(map(len, names))}}  {load(EXAMPLE + name).title}\n")


def _solve(arguments: Namespace) -> None:
    study, found, line = _study(arguments), {}, ""
    if bool(arguments.find) != bool(arguments.so_that):
        raise MechanismError('--find and --so-that go together, as in --find f --so-that "P=300 N"')
    if arguments.find:
        varied = VariedParameter.of(study.mechanism, arguments.find)
        value = find(varied, arguments.so_that, study.move)
        study = Study(varied.results(value).solver, study.move)
        found, line = {"found": {varied.name: value}}, f"\n\nFound: {varied.name} = {varied.written(value, 8)}"
    _print(arguments, lambda: reports.solution_data(study) | found, lambda: reports.solution_text(study) + line)
    note(overridden_settings(arguments))


def _construct(arguments: Namespace) -> None:
    study = _study(arguments)
    study.check_routes()
    construction = study.construction(arguments.method, study.default_point())
    _print(
        arguments,
        lambda: reports.construction_data(study, construction),
        lambda: reports.construction_text(study, construction),
    )
    note([*study.input_notes, *overridden_settings(arguments), *idle_routes(arguments, [arguments.method])])


def _check(arguments: Namespace) -> int:
    from mechdraw.cli import checking
    from mechdraw.marking.classes import mark_class
    from mechdraw.marking.comparison import compare
    from mechdraw.marking.marker import Marker

    if (arguments.answer and arguments.answers) or (arguments.output and not arguments.answers):
        raise MechanismError("give either --answer, or --answers with or without -o")
    study = _study(arguments)
    pencil = checking.read_pencil(study.mechanism, arguments.pencil)
    method = arguments.method and require(arguments.method, VELOCITY_METHODS, "method")
    notes = [*study.input_notes, *overridden_settings(arguments)]

    def marker_for(variant: Mapping[str, Quantity]) -> Marker:
        own = _study(arguments, variant) if variant else study
        _ = own.motion
        if words := row_note(study.mechanism, own.results, is_missing=False):
            notes.append(words)
        return Marker(own, method, pencil, arguments.tolerance)

    if arguments.answers or arguments.answer:
        notes += idle_routes(arguments, [Marker(study, method).method, "poles"])
        if arguments.tolerance is not None:
            drawing = ("pencil", "scale", "velocity_scale", "acceleration_scale")
            notes += idle_flags(arguments, drawing, "to the verdict, for --tolerance takes the place of the pencil")
    if arguments.answers:
        table = read_table(arguments.answers)
        try:
            marked = mark_class(study.mechanism, table, marker_for)
        except MechanismError as error:
            raise MechanismError(f"{arguments.answers}: {error}") from None
        if arguments.output:
            _put(arguments, study.mechanism, checking.class_csv(marked))
        _print(arguments, lambda: checking.class_data(marked), lambda: checking.class_text(study.mechanism, marked))
        notes += [f"{arguments.answers}: {words}" for words in marked.notes]
        notes += overridden_settings(arguments, marked.varied, "the table")
        right = all(script.is_right for script in marked.scripts)
    elif arguments.answer:
        marker = marker_for({})
        marks = [checking.mark_answer(marker, words) for words in arguments.answer]
        right = all(mark.is_right for mark in marks)
        _print(
            arguments,
            lambda: {"ok": right, "answers": list(map(checking.mark_data, marks))},
            lambda: checking.marks_text(marker, marks),
        )
    else:
        rows, right = compare(study, study.default_point(), pencil), True
        _print(arguments, lambda: checking.comparison_data(rows), lambda: checking.comparison_text(rows))
        notes += idle_flags(arguments, ("tolerance", "method"), "without an answer to mark")
    note(notes)
    return 0 if right else _WRONG_ANSWER


def _sweep(arguments: Namespace) -> None:
    solver = _solver(arguments)
    start, m = _move(arguments, solver), solver.mechanism
    if arguments.steps > (most := _MOST_CELLS // (6 * len(m.points) + 3 * len(m.links))):
        raise MechanismError(f"a table of this mechanism may have {most} steps at most, not {arguments.steps}")
    cells: dict[str, Sequence[float | None]] = {**columns(solver.sweep(arguments.steps, start))}
    notes = []
    if solver.mechanism.loads:
        cells |= forces.cycle_columns(solver, poses := list(over_cycle(solver, arguments.steps, start)))
        notes = forces.cycle_notes(poses)
    _put(arguments, solver.mechanism, csv_text(cells))
    if solver.has_limits:
        tell(solver.range_text(cycle=True))
        note(idle_flags(arguments, ["move"], "to a sweep that runs from limit to limit") if len(m.drivers) == 1 else [])
    elif len(m.drivers) == 1 and solver.span[:2] != (None, None):
        notes.append(f"the table is of one turn, though {solver.range_text()}")
    note([*Study(solver).input_notes, *notes, *overridden_settings(arguments)])


def _range(m: Mechanism, words: str) -> tuple[VariedParameter, float, float]:
    name, _, ends = words.partition("=")
    try:
        if ends.count("..") != 1:
            raise MechanismError("write NAME=FROM..TO, as in f=0.05..0.45")
        varied = VariedParameter.of(m, name.strip())
        start, end = varied.read_range(*ends.split(".."))
    except MechanismError as error:
        raise MechanismError(f"--vary {words}: {error}") from None
    return varied, start, end


def _table(arguments: Namespace) -> None:
    from mechdraw.analysis.tabulation import Tabulated
    from mechdraw.export.formats import encode, format_of
    from mechdraw.figure.documents.table_chart import table_chart

    study = _study(arguments)
    varied, start, end = _range(study.mechanism, arguments.vary)
    results = arguments.result or list(named_results(study.mechanism))
    if not results:
        raise MechanismError("the file names no result; add one under [results]")
    ending = arguments.plot and format_of(arguments.plot)
    formulas = [*filter(None, [arguments.against]), *results]
    rows = tabulate(varied, start, end, arguments.steps, formulas, study.move)
    table = Tabulated(varied, formulas, rows)
    if arguments.plot:
        _write_all(arguments, [(arguments.plot, encode([table_chart(table, bool(arguments.against))], ending))])
    _put(arguments, study.mechanism, table.csv())
    note([*study.input_notes, *overridden_settings(arguments, [varied.name], "--vary")])


def _variants(arguments: Namespace) -> None:
    from mechdraw.analysis.tabulation import variants_csv
    from mechdraw.analysis.variants import read_variants, solve_variants

    study, table = _study(arguments), read_table(arguments.table)
    try:
        variants = read_variants(study.mechanism, table)
        answers = solve_variants(study.mechanism, variants, arguments.find, arguments.so_that, study.move)
        text = variants_csv(study.mechanism, with_progress(answers, len(variants)), arguments.find)
    except MechanismError as error:
        raise MechanismError(f"{arguments.table}: {error}") from None
    _put(arguments, study.mechanism, text)
    note([*study.input_notes, *table_notes(arguments, variants)])


def _put(arguments: Namespace, m: Mechanism, table: str) -> None:
    if arguments.output:
        _write_all(arguments, [(arguments.output, for_spreadsheet(table, m.notation.decimal).encode())])
    else:
        put(table)


def _export(arguments: Namespace) -> None:
    from mechdraw.cli.publishing import figure_files
    from mechdraw.figure.documents.touches import idle_touches
    from mechdraw.figure.scene import Scene

    study = _study(arguments)
    scene = Scene(study, study.mechanism.figure.show)
    if scene.problems and arguments.show is not None:
        raise scene.problems[0]
    _write_all(arguments, figure_files(arguments, scene))
    # An unfinished sketch still exports; only the file's own overlays are left out.
    problems = (scene.problems + scene.remarks)[:1] or filter(None, [scene.study.solver.mobility.problem])
    notes = study.notes if scene.loading else study.input_notes
    note([*map(str, problems), *notes, *idle_touches(scene)])
    note([*overridden_settings(arguments), *idle_routes(arguments, scene.show)])


def _report(arguments: Namespace) -> None:
    from mechdraw.cli.publishing import report_files
    from mechdraw.figure.documents.report import reported_methods

    study = _study(arguments)
    _write_all(arguments, report_files(arguments, study))
    methods = reported_methods(study)
    note([*study.notes, *overridden_settings(arguments), *idle_routes(arguments, methods)])
    if not set(methods) & set(VELOCITY_METHODS):
        note(idle_flags(arguments, ["velocity_scale"], "to a report with no construction of velocities"))
    if "acceleration" not in methods:
        note(idle_flags(arguments, ["acceleration_scale"], "to a report with no acceleration polygon"))


def _worksheets(arguments: Namespace) -> None:
    from mechdraw.cli.publishing import worksheet_files

    study = _study(arguments)
    files, faults, notes = worksheet_files(arguments, study)
    _write_all(arguments, files)
    for fault in faults:
        tell(f"no sheet for {fault}")
    note([*study.input_notes, *notes])
    if study.mechanism.loads:
        note(idle_flags(arguments, ["point", "velocity_scale"], "to the sheets of a problem of forces"))


def _write_all(arguments: Namespace, files: Iterable[tuple[str, bytes]]) -> None:
    inputs = (arguments.file, getattr(arguments, "answers", None), getattr(arguments, "table", None))
    for output, data in files:
        if any(path and Path(output).resolve() == Path(path).resolve() for path in inputs):
            raise MechanismError(f"-o {output}: that would overwrite the input")
        write_bytes(output, data)


_COMMANDS: dict[str, Callable[[Namespace], int | None]] = {
    "examples": _examples,
    "solve": _solve,
    "construct": _construct,
    "check": _check,
    "sweep": _sweep,
    "table": _table,
    "variants": _variants,
    "export": _export,
    "report": _report,
    "worksheets": _worksheets,
}
