"""A sheet for each variant, with the mechanism at true scale and nothing solved, and a key with tolerances."""

from collections.abc import Iterable
from typing import NamedTuple

from mechdraw.analysis.parameter_studies import row_note
from mechdraw.analysis.results import named_results
from mechdraw.analysis.study import Study
from mechdraw.analysis.variants import Variant
from mechdraw.base.errors import MechanismError
from mechdraw.base.units import ACCELERATION, ANGULAR_ACCELERATION
from mechdraw.figure.documents.page import cropped, scale_text, scales_text
from mechdraw.figure.documents.report import amount, fitting_scale, given
from mechdraw.figure.documents.scaling import choose_scales
from mechdraw.figure.paper.shapes import Figure, extent
from mechdraw.figure.paper.typesetting import Pages
from mechdraw.figure.scene import Scene
from mechdraw.kinematics.sketch.dimensions import changed
from mechdraw.kinematics.solver import Solver
from mechdraw.marking.marker import Marker
from mechdraw.marking.questions import require_question
from mechdraw.model.edits.adding import with_figure
from mechdraw.model.elements.results import Result
from mechdraw.model.mechanism import Mechanism
from mechdraw.wording.notation import Notation, Text, between, parameter, text


class Worksheets(NamedTuple):
    sheets: list[Figure]
    key: list[Figure]
    faults: list[str]
    notes: list[str]


def worksheets(m: Mechanism, variants: Iterable[Variant], move: float = 0) -> Worksheets:
    """They ask for the file's results, or else for its point's speed. A variant with a fault does not stop the rest."""
    notation, faults, notes = Notation(m), [], []
    asked = list(named_results(m)) or [_usual_question(m)]
    sheets, key = Pages(m.title, m.figure.monochrome), Pages(m.title, m.figure.monochrome)
    key.heading(_titled(notation.say("sheet-key"), m), 6.4)
    for variant in variants:
        heading = notation.say("sheet-variant", name=variant.name)
        key.heading(heading, 4.4)
        try:
            if variant.fault:
                raise MechanismError(variant.fault)
            if stated := [name for name in variant.given if name not in m.parameters]:
                raise MechanismError(f"{stated[0]} is a result, and a worksheet's table gives only parameters")
            study = Study(Solver(changed(m, variant.given)), move)
            # The student needs room for the construction, and the key's bands hold at the sheet's scale.
            kinds = [require_question(m, name).kind for name in asked]
            shown = [] if m.loads else [Marker(study).method]
            shown += ["acceleration"] * any(kind in (ACCELERATION, ANGULAR_ACCELERATION) for kind in kinds)
            shown = shown if study.default_point() else []
            ratio = fitting_scale(solved := Scene(study, shown))
            marker = Marker(Study(Solver(with_figure(study.mechanism, scale=scale_text(ratio))), move))
            answers = [_answer(marker, name) for name in asked]
            drawing, room = cropped(Scene(study, ["dimensions"]), ratio), cropped(solved, ratio)
        except MechanismError as error:
            faults.append(f"variant {variant.name}: {error}")
            key.paragraph(notation.say("sheet-failed", reason=str(error)))
            continue
        data = given(study)
        sheets.new_page()
        sheets.heading(_titled(heading, m), 6.4)
        sheets.paragraph(text(notation.say("report-given"), ": ", data), stays=True)
        sheets.paragraph(
            notation.say("sheet-find", names=between(", ", (_symbol(notation, name) for name in asked))), stays=True
        )
        methods = between(", ", (notation.say(f"method-{method}") for method in shown))
        how = [notation.say("report-solution", method=methods)] if shown else []
        sheets.paragraph(between(". ", [*how, scales_text(solved, choose_scales(solved, ratio))]), stays=True)
        sheets.figure(drawing.shapes, extent([*drawing.shapes, *(s for s in room.shapes if s.tag.layer != "caption")]))
        key.paragraph(data, 3.2, stays=True)
        key.paragraph(between(";   ", answers))
        if note := row_note(m, study.results, is_missing=False):
            key.paragraph(text(note), 3.2)
            notes.append(f"variant {variant.name}: {note}")
    return Worksheets(sheets.finished(), key.finished(), faults, notes)


def _usual_question(m: Mechanism) -> str:
    """The speed of the file's point; or where no point moves, as in a gear train, the last link's ω."""
    point = Study(Solver(m)).default_point()
    return f"v{point}" if point else f"ω{Notation(m).indices(list(m.links)[-1], m.frame)}"


def _titled(words: Text, m: Mechanism) -> Text:
    return between(": ", filter(None, [words, text(m.title)]))


def _symbol(notation: Notation, name: str) -> Text:
    if name in ("efficiency", "self_locking"):
        return notation.say(name)
    return (
        notation.of_points(name[0], name[1:])
        if name[0] in "va" and name[1:] in notation.mechanism.points
        else parameter(name)
    )


def _answer(marker: Marker, name: str) -> Text:
    notation, question = Notation(marker.mechanism), require_question(marker.mechanism, name)
    assert isinstance(question.subject, Result)
    _ = marker.study.motion
    value = marker.study.results.value(question.subject)
    if value is None or isinstance(value, bool):
        return text(
            _symbol(notation, name), ": ", notation.say("no-value" if value is None else "yes" if value else "no")
        )
    exact = text(_symbol(notation, name), " = ", amount(notation, value, question.kind, 5))
    band = marker.band(question, marker.exact(question.subject))
    marked = text(exact, " ± ", amount(notation, band.width, question.kind, 2))
    return text(marked, " ", notation.say("sheet-undrawable")) if band.note else marked
