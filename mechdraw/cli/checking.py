"""The check command's output, for one student, for a class, or with no answers for the methods themselves."""

import math
from collections.abc import Sequence
from typing import Any

from mechdraw.base.errors import MechanismError
from mechdraw.base.units import ANGLE, LENGTH, Kind, figures
from mechdraw.cli.formats import table, xy
from mechdraw.figure.documents.page import scale_text
from mechdraw.files.tables.csv_files import csv_rows
from mechdraw.graphical.pencil import Pencil
from mechdraw.marking.bands import Basis
from mechdraw.marking.classes import Marked
from mechdraw.marking.comparison import Row
from mechdraw.marking.marker import Mark, Marker, first_wrong, step_words
from mechdraw.marking.questions import read_value, require_question
from mechdraw.model.elements.results import Result
from mechdraw.model.mechanism import Mechanism
from mechdraw.wording.notation import Notation, plain, say


def read_pencil(m: Mechanism, words: str | None) -> Pencil:
    if words is None:
        return Pencil()
    try:
        length, angle = words.split(";" if ";" in words else ",")
        pencil = Pencil(read_value(m, length, LENGTH, "mm"), read_value(m, angle, ANGLE))
    except ValueError:
        pencil = Pencil(-1)
    if not (0 <= pencil.length < 0.1 and 0 <= pencil.angle < 1):
        raise MechanismError(f"--pencil {words}: write a small length and a small angle, as in 0.3mm,0.5deg")
    return pencil


def mark_answer(marker: Marker, words: str) -> Mark:
    name, sign, value = words.rpartition("=")
    try:
        if not sign:
            raise MechanismError('write NAME=VALUE, as in "v61=0.105 m/s"')
        return marker.mark(require_question(marker.mechanism, name), value)
    except MechanismError as error:
        raise MechanismError(f"--answer {words}: {error}") from None


def _percent(share: float, sign: str = "+") -> str:
    return f"{100 * share:{sign}.{2 if abs(share) < 0.01 else 1}f} %".replace("-", "−")


def _amount(m: Mechanism, value: float, kind: Kind, digits: int = 6) -> str:
    if kind is LENGTH:
        return Notation(m).length(value, digits)
    return (
        f"{figures(math.degrees(value), digits)}°" if kind is ANGLE else f"{figures(value, digits)} {kind.unit}".strip()
    )


def _value(m: Mechanism, mark: Mark, value: complex | None) -> str:
    if value is None:
        return "at infinity"
    if isinstance(mark.question.subject, Result):
        return _amount(m, value.real, mark.question.kind)
    return "({}; {})".format(*(_amount(m, round(part, 12), LENGTH) for part in xy(value)))


def _error(m: Mechanism, mark: Mark) -> str:
    if mark.error is not None:
        return _percent(mark.error)
    return "" if math.isinf(mark.miss) else _amount(m, mark.miss, mark.question.kind, 3)


def _band(m: Mechanism, mark: Mark) -> str:
    if mark.far_verdict is not None:
        return "off the sheet"
    if mark.error is not None and mark.exact:
        return "±" + _percent(mark.band / abs(mark.exact), "")
    return "±" + _amount(m, mark.band, mark.question.kind, 3)


def mark_data(mark: Mark) -> dict[str, Any]:
    def value(number: complex | None) -> object:
        return None if number is None else number.real if isinstance(mark.question.subject, Result) else xy(number)

    return {
        "name": mark.question.name,
        "answer": value(mark.given),
        "exact": value(mark.exact),
        "error": mark.error,
        "tolerance": mark.band if math.isfinite(mark.band) and mark.far_verdict is None else None,
        "ok": mark.is_right,
        "step": None if mark.step is None else mark.step + 1,
        "hint": mark.hint or None,
        "note": mark.note or None,
    }


def marks_text(marker: Marker, marks: Sequence[Mark]) -> str:
    m, lines = marker.mechanism, []
    for mark in marks:
        verdict = "within tolerance" if mark.is_right else "OUTSIDE tolerance"
        given, exact = _value(m, mark, mark.given), _value(m, mark, mark.exact)
        error = f", error {words}" if (words := _error(m, mark)) else ""
        if isinstance(subject := mark.question.subject, Result) and subject.kind == "self_locking":
            said, truth = ("yes" if value else "no" for value in (mark.given, mark.exact))
            lines.append(f"{mark.question.name} = {said}; exact {truth}: {'right' if mark.is_right else 'WRONG'}")
            continue
        lines.append(f"{mark.question.name} = {given}; exact {exact}{error}: {verdict}")
        if mark.hint:
            lines.append(f"  Hint: {mark.hint}.")
        if mark.note:
            lines.append(f"  Note: {mark.note}.")
        if mark.basis is Basis.GIVEN:
            lines.append(f"  Tolerance: {_band(m, mark)}, as given.")
        elif mark.basis is Basis.WIDEST:
            lines.append(f"  Tolerance: {_band(m, mark)}, the widest that is allowed.")
        elif mark.basis is Basis.CALCULATED:
            lines.append(f"  Tolerance: {_band(m, mark)}, for a calculated answer.")
        elif mark.far_verdict is not None:
            lines.append("  This pole is off the sheet, so its direction and inverse distance are what is judged.")
        elif mark.exact is not None:
            spread, read = marker.spread(mark.question.subject)
            (step, share), c = spread.worst_step(read), spread.construction
            how = f" by {plain(say(f'method-{c.method}'))}" * bool(c.moves)
            pencil = f"{figures(1000 * marker.pencil.length)} mm and {figures(math.degrees(marker.pencil.angle))}°"
            scale, source = scale_text(spread.paper.length), step_words(c, step).removesuffix(".")
            lines.append(f"  Band: {_band(m, mark)} holds 95 % of drawings{how} at {scale}, pencil errors {pencil}.")
            lines.append(f"  The largest part ({100 * share:.0f} %) comes from {source}.")
    wrong = first_wrong(marks)
    if len(marks) > 1 and wrong and marker.main and wrong.step is not None:
        lines.append(f"The first to go wrong is {wrong.question.name}, in {step_words(marker.main, wrong.step)}")
    return "\n".join(lines)


def class_data(marked: Marked) -> dict[str, Any]:
    students = [
        {"student": s.student, "ok": s.is_right, "answers": list(map(mark_data, s.marks)), "faults": s.faults}
        for s in marked.scripts
    ]
    return {"ok": all(script.is_right for script in marked.scripts), "students": students}


def class_text(m: Mechanism, marked: Marked) -> str:
    rows = []
    for script in marked.scripts:
        wrong = first_wrong(script.marks) if len(script.marks) > 1 else None
        for mark in script.marks:
            notes = ["ok" if mark.is_right else "WRONG", *["the first to go wrong"] * (mark is wrong)]
            notes += [mark.hint, mark.note]
            values = [_value(m, mark, mark.given), _value(m, mark, mark.exact), _error(m, mark), _band(m, mark)]
            rows.append([script.student, mark.question.name, *values, "; ".join(filter(None, notes))])
        rows += [[script.student, *[""] * 5, f"line {script.line}: {fault}"] for fault in script.faults]
    heading = [", ".join(marked.labels) or "Student", "Result", "Answer", "Exact", "Error", "Tolerance", "Verdict"]
    right = sum(script.is_right for script in marked.scripts)
    return f"{table(heading, rows, slice(2, 6))}\n\n{right} of {len(marked.scripts)} are within tolerance throughout."


def class_csv(marked: Marked) -> str:
    """A row for each answer, in SI."""
    keys = ["name", "answer", "exact", "error", "tolerance", "ok", "step", "hint", "note"]
    rows: list[list[Any]] = [["student", *keys]]
    for script in marked.scripts:
        for data in map(mark_data, script.marks):
            cells = [
                "({:.12g}; {:.12g})".format(*data[key]) if isinstance(data[key], list) else data[key] for key in keys
            ]
            rows.append([script.student, *cells])
        rows += [[script.student, *[None] * 5, False, None, fault, None] for fault in script.faults]
    return csv_rows(rows)


def comparison_data(rows: dict[str, Row | MechanismError]) -> dict[str, Any]:
    def entry(row: Row | MechanismError) -> dict[str, Any]:
        if isinstance(row, MechanismError):
            return {"fault": str(row)}
        worst = step_words(row.construction, row.worst_step)
        return {
            "result": xy(row.construction.result),
            "analytic": xy(row.exact),
            "error": row.error,
            "tolerance": row.band,
            "worst": worst,
        }

    return {"methods": {method: entry(row) for method, row in rows.items()}}


def comparison_text(rows: dict[str, Row | MechanismError]) -> str:
    lines, point = [], ""
    for method, row in rows.items():
        if isinstance(row, MechanismError):
            lines.append([method, "", "", "", "", str(row)])
            continue
        c, point = row.construction, f" for {row.construction.point}"
        unit, size = "m/s²" if c.basis else "m/s", c.diagram.pose.size
        sizes = [f"{figures(c.length(value / size))} {unit}" for value in (c.result, row.exact)]
        band = (
            _percent(row.band / abs(row.exact), "") if c.length(row.exact / size) else f"{figures(row.band, 2)} {unit}"
        )
        lines.append([method, *sizes, f"{row.error:.0e}", f"±{band}", step_words(c, row.worst_step).partition(":")[0]])
    return table([f"Method{point}", "Constructed", "Analytic", "Error", "By pencil", "Mostly from"], lines, slice(1, 5))
