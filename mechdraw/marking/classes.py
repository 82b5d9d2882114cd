"""Marks a table with a row for each student."""

import re
from collections.abc import Callable
from typing import NamedTuple

from mechdraw.files.tables import Table
from mechdraw.marking.marker import Mark, Marker
from mechdraw.marking.questions import Question, find_question
from mechdraw.model.errors import MechanismError, listed, suggestion
from mechdraw.model.mechanism import Mechanism
from mechdraw.model.quantities import Quantity, typed
from mechdraw.model.units import UNITS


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


def heading_parts(heading: str) -> tuple[str, str]:
    """The name and the unit in "v61 [m/s]", "a (cm)", "a, cm" or "a_cm"."""
    match = re.fullmatch(r"(.+?)\s*[\[(,_ ]\s*([^\[(,_ ]+?)\s*[\])]?", heading.strip())
    if match and re.split(r"[/^²]", match[2])[0] in UNITS:
        return match[1], match[2]
    return heading.strip(), ""


def mark_class(m: Mechanism, table: Table, marker_for: Callable[[dict[str, Quantity]], Marker]) -> Marked:
    """A column named after a parameter gives each student's variant. A fault in one row does not stop the rest."""
    start = next((n for n, (_, cells) in enumerate(table) if any(_question(m, cell) for cell in cells)), None)
    if start is None:
        raise MechanismError(f"no column is headed by a result, such as {next(iter(m.results), 'vB')}")
    headings = [heading_parts(cell) for cell in table[start][1]]
    asked = {n: q for n, cell in enumerate(table[start][1]) if (q := _question(m, cell))}
    given = {n: name for n, (heading, _) in enumerate(headings) if (name := _parameter(m, heading)) and n not in asked}
    labels = [n for n, (heading, _) in enumerate(headings) if n not in asked and n not in given and heading]
    for name, unit in (headings[n] for n in labels):
        known = [*m.parameters, *m.results]
        if unit or re.fullmatch(r"(v|a|P|omega|alpha|ω)[ _]?(\d\S*|[A-Z]\d*)", name):
            raise MechanismError(
                f'the column "{name}" looks like a quantity, but is no parameter or result{suggestion(name, known)}'
            )
    markers: dict[object, Marker] = {}
    scripts = []
    for line, cells in table[start + 1 :]:
        script = Script("", line, [], [])
        if any(cells[len(headings) :]):
            script.faults.append("the row has more cells than there are headings; a decimal comma needs quotes here")
        cells = [*cells, *[""] * len(headings)]
        scripts.append(script._replace(student=" ".join(filter(None, (cells[n] for n in labels))) or f"line {line}"))
        values = {name: with_heading_unit(cells[n], headings[n][1]) for n, name in given.items() if cells[n]}
        script.faults.extend(f"{name}: no value" for name in given.values() if name not in values)
        try:
            if not script.faults and (key := tuple(values.items())) not in markers:
                markers[key] = marker_for(values)
        except MechanismError as error:
            script.faults.append(f"{listed(f'{k} = {v}' for k, v in values.items())}: {error}")
        for n, question in {} if script.faults else asked.items():
            try:
                if not cells[n]:
                    raise MechanismError("no answer")
                script.marks.append(markers[key].mark(question, cells[n], headings[n][1]))
            except MechanismError as error:
                script.faults.append(f"{question.name}: {error}")
    if not scripts:
        raise MechanismError("there are no rows under the headings")
    return Marked(list(asked.values()), [headings[n][0] for n in labels], scripts)


def _question(m: Mechanism, heading: str) -> Question | None:
    name = heading_parts(heading)[0]
    return None if name in m.parameters and name not in m.results else find_question(m, name)


def _parameter(m: Mechanism, heading: str) -> str | None:
    alike = [name for name in m.parameters if name.casefold() == heading.casefold()]
    return heading if heading in alike else alike[0] if len(alike) == 1 else None


def with_heading_unit(cell: str, unit: str) -> Quantity:
    value = typed(cell)
    if unit and isinstance(value, str) and not re.search(r"[^\W\d]|°", value):
        return f"({value}) {unit}"
    return f"{value} {unit}" if unit and not isinstance(value, str) else value
