"""What the export, report and worksheets commands write, as paths and their bytes."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path

from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError, listed
from mechdraw.base.progress import with_progress
from mechdraw.base.translation import tr
from mechdraw.cli.idle import table_notes
from mechdraw.cli.streams import note
from mechdraw.export.formats import encode, format_of, lettering_note
from mechdraw.export.timing import CYCLE_SECONDS, MOST_GIF_FRAMES
from mechdraw.figure.documents.page import lay_out
from mechdraw.figure.documents.report import worked_solution
from mechdraw.figure.documents.scaling import used_scales
from mechdraw.figure.documents.series import cycle_figures, step_figures
from mechdraw.figure.paper.shapes import Figure
from mechdraw.figure.paper.typesetting import A4
from mechdraw.figure.scene import Scene
from mechdraw.files.tables.csv_files import read_table
from mechdraw.model.elements.settings import FRAMES, METHODS

Files = list[tuple[str, bytes]]


def _beside(path: str, tail: str) -> str:
    return str(Path(path).with_stem(f"{Path(path).stem}-{tail}"))


def _require_pdf(path: str) -> None:
    if Path(path).suffix.lower() != ".pdf":
        raise MechanismError(f"-o {path}: the ending must be .pdf")


def _note(words: str) -> None:
    note([words])


def _pdf(path: str, pages: list[Figure]) -> bytes:
    if large := [str(number) for number, page in enumerate(pages, 1) if page.page.size != A4]:
        advice = "to stay true to scale; choose a smaller --scale to print on A4"
        _note(f"in {path}, page{'s' * (len(large) > 1)} {listed(large)} had to be larger than A4 {advice}")
    if lacking := lettering_note(pages, "pdf"):
        _note(f"in {path}, {lacking}")
    return encode(pages, "pdf")


def figure_files(arguments: Namespace, scene: Scene) -> Iterator[tuple[str, bytes]]:
    """Notes come after the files, so that a refusal stands alone."""
    path, ending = arguments.output, format_of(arguments.output)
    moves = ending == "gif" or arguments.animate is not None
    if moves and (arguments.steps or ending not in ("svg", "gif")):
        raise MechanismError("an animation is one .svg or .gif file, and does not go with --steps")
    notes = [*_idle_flags(arguments, ending), *_idle_scales(arguments, scene)]
    if moves:
        asked = FRAMES if arguments.animate is None else arguments.animate
        series = {path: cycle_figures(scene, asked, MOST_GIF_FRAMES if ending == "gif" else None)}
        notes += _animation_notes(arguments, scene, asked, len(series[path]))
    elif not arguments.steps:
        series = {path: [lay_out(scene)]}
    elif ending == "pdf":
        series = {path: step_figures(scene)}
    else:
        series = {_beside(path, f"{n:02}"): [figure] for n, figure in enumerate(step_figures(scene), 1)}
    for name, figures in series.items():
        yield name, encode(figures, ending, arguments.outlines, arguments.dpi, arguments.true_size)
    all_figures = [figure for figures in series.values() for figure in figures]
    if lacking := lettering_note(all_figures, ending, arguments.outlines):
        notes.append(lacking)
    for words in notes:
        _note(words)


def _idle_flags(arguments: Namespace, ending: str) -> Iterator[str]:
    """A note for each flag that this format has no use for."""
    idle = f"does nothing to a .{ending} file"
    if arguments.dpi is not None and ending not in ("png", "gif"):
        yield f"--dpi {idle}, which has no pixels; it is for .png and .gif"
    if arguments.outlines and ending != "svg":
        yield f"--outlines {idle}; it is for .svg"
    if arguments.true_size and ending != "dxf":
        yield f"--true-size {idle}; it is for .dxf, and --scale 1:1 gives true size on paper"


def _idle_scales(arguments: Namespace, scene: Scene) -> Iterator[str]:
    for kind in ("velocity", "acceleration", "force"):
        if getattr(arguments, f"{kind}_scale") is not None and kind not in used_scales(scene):
            yield f"--{kind}-scale does nothing, for nothing that is shown draws {kind} to a scale; see --show"


def _animation_notes(arguments: Namespace, scene: Scene, asked: int, made: int) -> Iterator[str]:
    if made != asked:
        if made == MOST_GIF_FRAMES and format_of(arguments.output) == "gif":
            reason = f"browsers show no more of a GIF in {CYCLE_SECONDS} seconds; an .svg keeps them all"
        else:
            reason = "a driver that rocks takes as many back as there"
        yield f"the animation has {made} frames, not {asked}, for {reason}"
    if paper := scene.pose.mechanism.figure.paper:
        source = f"--paper {paper}" if arguments.paper else f"the file's paper, {paper},"
        yield f"{source} does nothing to an animation, which is cropped tight"
    if arguments.language:
        yield "an animation has no caption, so --language changes only the words and decimals in its labels"
    for overlay in scene.insets:
        yield tr(overlay.left_out_of_animation)


def report_files(arguments: Namespace, study: Study) -> Files:
    _require_pdf(arguments.output)
    data = _pdf(arguments.output, worked_solution(study))
    if arguments.show is not None:
        _note_unreported(study.mechanism.figure.show)
    return [(arguments.output, data)]


def _note_unreported(show: Sequence[str]) -> None:
    others = [overlay for overlay in show if overlay not in METHODS]
    if others or not show:
        names = ",".join(others) or "none"
        _note(f"--show {names} does nothing to a report; it chooses among the methods {listed(METHODS)}")


def worksheet_files(arguments: Namespace, study: Study) -> tuple[Files, list[str], list[str]]:
    """Also the faults of the variants that got no sheet, and the notes on the table."""
    from mechdraw.analysis.variants import read_variants
    from mechdraw.marking.worksheets import worksheets

    _require_pdf(arguments.output)
    table = read_table(arguments.table)
    try:
        variants = read_variants(study.mechanism, table)
        made = worksheets(study.mechanism, with_progress(variants, len(variants)), study.move)
        if not made.sheets:
            raise MechanismError(f"no variant gives a sheet; {made.faults[0]}")
    except MechanismError as error:
        raise MechanismError(f"{arguments.table}: {error}") from None
    pages = {arguments.output: made.sheets, _beside(arguments.output, "key"): made.key}
    return (
        [(path, _pdf(path, own)) for path, own in pages.items()],
        made.faults,
        [*table_notes(arguments, variants), *made.notes],
    )
