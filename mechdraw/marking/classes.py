"""Marks a table with a row for each student."""

import re
from collections.abc import Callable
from itertools import permutations
from typing import NamedTuple

from mechdraw.analysis.variants import plain_names, require_thread_parameter
from mechdraw.base.errors import MechanismError, listed, suggestion
from mechdraw.base.quantities import Quantity
from mechdraw.base.units import NUMBER
from mechdraw.files.tables.cells import cell_quantity, cell_text
from mechdraw.files.tables.csv_files import Table
from mechdraw.files.tables.headings import Lookup, by_name, heading_parts
from mechdraw.files.tables.layout import Layout
from mechdraw.files.tables.recognition import lay_out
from mechdraw.marking.marker import Mark, Marker
from mechdraw.marking.questions import Question, find_question, questions
from mechdraw.model.mechanism import Mechanism
from mechdraw.wording.notation import Notation


class Script(NamedTuple):
    """One student's answers, marked. `faults` says what could not be read or solved."""

    student: str
    line: int
    marks: list[Mark]
    faults: list[str]

    @property
    def is_right(self) -> bool:
        return not self.faults and all(mark.is_right for mark in self.marks)


class Marked(NamedTuple):
    questions: list[Question]
    labels: list[str]  # the headings that are neither a result nor a parameter
    scripts: list[Script]
    varied: list[str]  # the parameters that the table gives
    notes: list[str]  # on whatever in the table was not used


def mark_class(m: Mechanism, table: Table, marker_for: Callable[[dict[str, Quantity]], Marker]) -> Marked:
    """A column named after a parameter gives each student's variant. A fault in one row does not stop the rest."""
    layout = lay_out(table, _lookup(m), may_run_across=False)
    named = layout.named if layout else {}
    asked = {n: question for n, heading in named.items() if (question := _question(m, heading.name))}
    if layout is None or not asked:
        raise MechanismError(f"no column is headed by a result, such as {next(iter(m.results), 'vB')}")
    if not layout.lines:
        raise MechanismError("there are no rows under the headings")
    require_thread_parameter(m, layout)
    given = {n: heading for n, heading in named.items() if n not in asked}
    labels, plain = _labels(m, layout), plain_names(m, [heading.name for heading in given.values()])
    markers: dict[object, Marker] = {}
    scripts = []
    for (_, line, cells), student, fault in layout.records(labels, lambda _, line: line.place):
        scripts.append(script := Script(student, line, [], [fault] if fault else []))
        values = {}
        for n, heading in given.items():
            try:
                if not cells[n]:
                    raise MechanismError("no value")
                values[heading.name] = cell_quantity(cells[n], heading.unit, heading.name in plain)
            except MechanismError as error:
                script.faults.append(f"{heading.name}: {error}")
        key = tuple(values.items())
        try:
            if not script.faults and key not in markers:
                markers[key] = marker_for(values)
        except MechanismError as error:
            script.faults.append(f"{listed(f'{k} = {v}' for k, v in values.items())}: {error}")
        for n, question in {} if script.faults else asked.items():
            try:
                if cells[n] in ("", "-", "–", "—"):
                    raise MechanismError("no answer")
                answer, unit = cell_text(cells[n], named[n].unit, question.kind is NUMBER)
                script.marks.append(markers[key].mark(question, answer, unit))
            except MechanismError as error:
                script.faults.append(f"{question.name}: {error}")
    names = [name for n in labels if (name := layout.headings.cells[n])]
    varied = [heading.name for heading in given.values()]
    return Marked(list(asked.values()), names, scripts, varied, layout.unused(labels))


def _labels(m: Mechanism, layout: Layout) -> list[int]:
    headings, known = layout.headings, [*m.parameters, *m.results]
    for n in layout.others:
        name = heading_parts(headings.cells[n])[0]
        if layout.is_misspelt(n, known) or re.fullmatch(r"(v|a|P|omega|alpha|ω)[ _]?(\d\S*|[A-Z]\d*)", name):
            raise MechanismError(
                f'{headings.place}: the column "{name}" looks like a quantity, but is no parameter or result'
                + suggestion(name, known)
            )
    return [n for n in layout.others if (headings.cells[n] or n < min(layout.named)) and not layout.is_remark(n)]


def _question(m: Mechanism, name: str) -> Question | None:
    return None if name in m.parameters and name not in m.results else find_question(m, name)


def _lookup(m: Mechanism) -> Lookup:
    parameter, known = by_name(m.parameters), questions(m)
    spelling, folded = by_name(known), {name.casefold() for name in known}
    index = Notation(m).indices
    motions = {f"v{index(*pair)}" for pair in permutations(m.links, 2)}

    def lookup(symbol: str) -> str | None:
        bare = re.sub(r"[_\s]", "", symbol)
        # Looking for a question is slow, and most cells are plainly none.
        may_ask = {symbol.casefold(), bare.casefold()} & folded or any(
            bare.endswith(point) and bare.removesuffix(point).rstrip(",") in motions for point in m.points
        )
        if may_ask and _question(m, symbol):
            return spelling(symbol) or spelling(bare) or symbol
        return parameter(symbol)

    return lookup
