"""What the export, report and worksheets commands write, as paths and their bytes."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from mechdraw.export.formats import encode, format_of
from mechdraw.figure.page import lay_out
from mechdraw.figure.report import worked_solution
from mechdraw.figure.scene import Scene
from mechdraw.figure.series import cycle_figures, step_figures
from mechdraw.figure.shapes import Figure
from mechdraw.figure.study import Study
from mechdraw.figure.typesetting import A4
from mechdraw.files.tables import read_table
from mechdraw.model.errors import MechanismError, counted
from mechdraw.model.mechanism import FRAMES
from mechdraw.model.progress import counted_off

Files = list[tuple[str, bytes]]


def _beside(path: str, tail: str) -> str:
    return str(Path(path).with_stem(f"{Path(path).stem}-{tail}"))


def _require_pdf(path: str) -> None:
    if Path(path).suffix.lower() != ".pdf":
        raise MechanismError(f"-o {path}: the ending must be .pdf")


def _pdf(path: str, pages: list[Figure]) -> bytes:
    if large := [str(number) for number, page in enumerate(pages, 1) if page.page.size != A4]:
        advice = "to stay true to scale; choose a smaller --scale to print on A4"
        print(f"mechdraw: note: in {path}, {counted('page', large)} had to be larger than A4 {advice}", file=sys.stderr)
    return encode(pages, "pdf")


def figure_files(arguments: Namespace, scene: Scene) -> Iterator[tuple[str, bytes]]:
    path, ending = arguments.output, format_of(arguments.output)
    moves = ending == "gif" or arguments.animate is not None
    if moves and (arguments.steps or ending not in ("svg", "gif")):
        raise MechanismError("an animation is one .svg or .gif file, and does not go with --steps")
    if moves:
        series = {path: cycle_figures(scene, FRAMES if arguments.animate is None else arguments.animate)}
    elif not arguments.steps:
        series = {path: [lay_out(scene)]}
    elif ending == "pdf":
        series = {path: step_figures(scene)}
    else:
        series = {_beside(path, f"{n:02}"): [figure] for n, figure in enumerate(step_figures(scene), 1)}
    for name, figures in series.items():
        yield name, encode(figures, ending, arguments.outlines, arguments.dpi, arguments.true_size)


def report_files(arguments: Namespace, study: Study) -> Files:
    _require_pdf(arguments.output)
    return [(arguments.output, _pdf(arguments.output, worked_solution(study)))]


def worksheet_files(arguments: Namespace, study: Study) -> tuple[Files, list[str]]:
    """Also the faults of the variants that got no sheet."""
    from mechdraw.marking.variants import read_variants
    from mechdraw.marking.worksheets import worksheets

    _require_pdf(arguments.output)
    table = read_table(arguments.table)
    try:
        variants = read_variants(study.mechanism, table)
        made = worksheets(study.mechanism, counted_off(variants, len(variants)), study.move)
        if not made.sheets:
            raise MechanismError(f"no variant gives a sheet; {made.faults[0]}")
    except MechanismError as error:
        raise MechanismError(f"{arguments.table}: {error}") from None
    pages = {arguments.output: made.sheets, _beside(arguments.output, "key"): made.key}
    return [(path, _pdf(path, own)) for path, own in pages.items()], made.faults
