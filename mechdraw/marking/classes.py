"""Marks a table with a row for each student."""

import re
from collections.abc import Callable, Mapping
from itertools import permutations
from typing import Any, NamedTuple

from mechdraw.analysis.variants import plain_names, require_thread_parameter
from mechdraw.base.errors import MechanismError, listed, suggestion
from mechdraw.base.progress import with_progress
from mechdraw.base.quantities import Quantity
from mechdraw.base.translation import tr
from mechdraw.base.units import NUMBER
from mechdraw.files.tables.cells import cell_quantity, cell_text
from mechdraw.files.tables.csv_files import Cell, Table, csv_rows
from mechdraw.files.tables.headings import Lookup, by_name, heading_parts
from mechdraw.files.tables.layout import Layout, Record, is_declared
from mechdraw.files.tables.recognition import lay_out
from mechdraw.marking.marker import Marker
from mechdraw.marking.marks import Mark
from mechdraw.marking.questions import Question, find_question, questions, unspaced
from mechdraw.model.mechanism import Mechanism
from mechdraw.wording.notation import Notation

MarkerFor = Callable[[dict[str, Quantity]], Marker]  # from the parameters of a student's variant

_MARKERS = 40  # that are kept, for each holds hundreds of drawings
NO_ANSWER = ("", "-", "–", "—")
_LIKE_A_SYMBOL = re.compile(r"(v|a|P|omega|alpha|ω)[ _]?(\d\S*|[A-Z]\d*)")
CSV_COLUMNS = ("student", "name", "answer", "exact", "error", "tolerance", "ok", "step", "hint", "note")


class Script(NamedTuple):
    """One student's answers, marked. `faults` says what could not be read or solved."""

    student: str
    line: int
    marks: list[Mark]
    faults: list[str]
    unread: Mapping[str, str] = {}  # the names whose cells give some of those faults, each with its reason
    variant: Mapping[str, Quantity] = {}

    @property
    def is_right(self) -> bool:
        return not self.faults and all(mark.is_right for mark in self.marks)

    def to_dict(self) -> dict[str, Any]:
        answers = [mark.to_dict() for mark in self.marks]
        return {"student": self.student, "ok": self.is_right, "answers": answers, "faults": list(self.faults)}


Memory = dict[object, Script]  # rows that have been marked, for one mechanism and one way of marking


class Marked(NamedTuple):
    """A whole class. `to_dict()` is what `mechdraw check --answers --json` prints."""

    questions: list[Question]
    labels: list[str]  # the headings that are neither a result nor a parameter
    scripts: list[Script]
    varied: list[str]  # the parameters that the table gives
    notes: list[str]  # on whatever in the table was not used

    @property
    def is_right(self) -> bool:
        return all(script.is_right for script in self.scripts)

    def to_dict(self) -> dict[str, Any]:
        return {"ok": self.is_right, "students": [script.to_dict() for script in self.scripts]}

    def csv(self) -> str:
        """A row for each answer, in SI, and one for each fault."""
        rows: list[list[Cell]] = [list(CSV_COLUMNS)]
        for script in self.scripts:
            entries = [mark.to_dict() for mark in script.marks]
            entries += [{"ok": False, "hint": fault} for fault in script.faults]
            for entry in entries:
                rows.append([script.student, *(_cell(entry.get(key)) for key in CSV_COLUMNS[1:])])
        return csv_rows(rows)


def _cell(value: Cell | list[float]) -> Cell:
    return "({:.12g}; {:.12g})".format(*value) if isinstance(value, list) else value


def class_layout(m: Mechanism, table: Table) -> Layout | None:
    return lay_out(table, class_lookup(m), may_run_across=False)


def has_answers(m: Mechanism, table: Table) -> bool:
    layout = class_layout(m, table)
    return layout is not None and any(question_under(m, heading.name) for heading in layout.named.values())


def mark_class(m: Mechanism, table: Table, marker_for: MarkerFor, memory: Memory | None = None) -> Marked:
    """A column named after a parameter gives each student's variant. A fault in one row does not stop the rest."""
    layout = class_layout(m, table)
    named = layout.named if layout else {}
    asked = {n: question for n, heading in named.items() if (question := question_under(m, heading.name))}
    if layout is None or not asked:
        raise MechanismError(tr("no column is headed by a result, such as {name}", name=next(iter(m.results), "vB")))
    if not layout.lines:
        raise MechanismError(tr("there are no rows under the headings"))
    require_thread_parameter(m, layout)
    labels = _labels(m, layout)
    rows = _RowMarker(m, layout, asked, marker_for)
    records, memory = layout.records(labels, lambda _, line: line.place), {} if memory is None else memory
    scripts = [rows.remembered(record, memory) for record in with_progress(records, len(records))]
    label_names = [name for n in labels if (name := layout.headings.cells[n])]
    return Marked(list(asked.values()), label_names, scripts, rows.varied, layout.unused(labels))


class _RowMarker:
    """Students who have the same variant share one marker, for its drawings take time."""

    def __init__(self, m: Mechanism, layout: Layout, asked: dict[int, Question], marker_for: MarkerFor) -> None:
        self.headings, self.asked, self.marker_for = layout.named, asked, marker_for
        self.given = {n: heading for n, heading in layout.named.items() if n not in asked}
        self.varied = [heading.name for heading in self.given.values()]
        self.plain = plain_names(m, self.varied)
        self.markers: dict[tuple[Quantity, ...], Marker] = {}

    def remembered(self, record: Record, memory: Memory) -> Script:
        key = record.fault, *((heading, record.line.cells[n]) for n, heading in self.headings.items())
        if key not in memory:
            memory[key] = self.mark(record)
        return memory[key]._replace(student=record.name, line=record.line.number)

    def mark(self, record: Record) -> Script:
        cells = record.line.cells
        variant, unread = self._variant(cells)
        script = Script(record.name, record.line.number, [], [record.fault] if record.fault else [], unread, variant)
        script.faults.extend(f"{name}: {fault}" for name, fault in unread.items())
        if script.faults:
            return script
        try:
            marker = self._marker(variant)
        except MechanismError as error:
            values = listed(f"{name} = {value}" for name, value in variant.items())
            script.faults.append(f"{values}: {error}")
            return script
        for n, question in self.asked.items():
            try:
                if cells[n] in NO_ANSWER:
                    raise MechanismError(tr("no answer"))
                answer, unit = cell_text(cells[n], self.headings[n].unit, question.kind is NUMBER)
                script.marks.append(marker.mark(question, answer, unit))
            except MechanismError as error:
                unread[question.name] = str(error)
                script.faults.append(f"{question.name}: {error}")
        return script

    def _variant(self, cells: list[str]) -> tuple[dict[str, Quantity], dict[str, str]]:
        """A row's parameters, and a fault for each that cannot be read."""
        variant, faults = {}, {}
        for n, heading in self.given.items():
            try:
                if not cells[n]:
                    raise MechanismError(tr("no value"))
                variant[heading.name] = cell_quantity(cells[n], heading.unit, heading.name in self.plain)
            except MechanismError as error:
                faults[heading.name] = str(error)
        return variant, faults

    def _marker(self, variant: dict[str, Quantity]) -> Marker:
        key = tuple(variant.values())
        if key not in self.markers:
            if len(self.markers) == _MARKERS:
                del self.markers[next(iter(self.markers))]
            self.markers[key] = self.marker_for(variant)
        return self.markers[key]


def _labels(m: Mechanism, layout: Layout) -> list[int]:
    """The columns that name the students."""
    headings, known = layout.headings, [*m.parameters, *m.results]
    for n in layout.others:
        name, _ = heading_parts(headings.cells[n])
        if not is_declared(headings.cells[n]) and (layout.is_misspelt(n, known) or _LIKE_A_SYMBOL.fullmatch(name)):
            fault = tr('the column "{name}" looks like a quantity, but is no parameter or result', name=name)
            raise MechanismError(fault + suggestion(name, known), quoted=headings.cells[n]).within(headings.place)
    first_quantity = min(layout.named)
    return [n for n in layout.others if (headings.cells[n] or n < first_quantity) and not layout.is_remark(n)]


def question_under(m: Mechanism, name: str) -> Question | None:
    return None if name in m.parameters and name not in m.results else find_question(m, name)


def class_lookup(m: Mechanism) -> Lookup:
    known = questions(m)
    known_spelling, parameter = by_name(known), by_name(m.parameters)
    folded = {name.casefold() for name in known}
    index = Notation(m).indices
    motions = {f"v{index(*pair)}" for pair in permutations(m.links, 2)}

    def may_be_question(symbol: str, bare: str) -> bool:
        """Looking for a question is slow, and most cells are plainly none."""
        if symbol.casefold() in folded or bare.casefold() in folded:
            return True
        return any(bare.endswith(point) and bare.removesuffix(point).rstrip(",") in motions for point in m.points)

    def lookup(symbol: str) -> str | None:
        bare = unspaced(symbol)
        if may_be_question(symbol, bare) and question_under(m, symbol):
            return known_spelling(symbol) or known_spelling(bare) or symbol
        return parameter(symbol)

    return lookup
