"""Tables of results over a parameter's range or over variants, in the units that a reader expects."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mechdraw.analysis.parameter_studies import Row, VariedParameter, formula_kind
from mechdraw.analysis.results import named_results, result_kind
from mechdraw.analysis.variants import Answered
from mechdraw.base.units import ANGLE, DEGREE, LENGTH, Kind
from mechdraw.files.tables.csv_files import Cell, csv_rows
from mechdraw.model.mechanism import Mechanism


class Column(NamedTuple):
    """Angles are in degrees, lengths in the document's units, and the rest in SI."""

    heading: str
    unit: float

    @classmethod
    def of(cls, m: Mechanism, name: str, kind: Kind) -> "Column":
        unit, size = {ANGLE: ("°", DEGREE), LENGTH: (m.units, m.scope.metres)}.get(kind, (kind.unit, 1.0))
        return cls(f"{name} [{unit}]" if unit else name, size)

    def cell(self, value: float | None) -> float | None:
        if value is None or isinstance(value, bool):
            return value
        return float(f"{value / self.unit:.12g}")


class Tabulated:
    """A column for the varied parameter, and one for each formula."""

    def __init__(self, varied: VariedParameter, formulas: Sequence[str], rows: Iterable[Row]) -> None:
        self.mechanism = m = varied.mechanism
        self.columns = [Column.of(m, varied.name, varied.kind)]
        self.columns += [Column.of(m, formula, formula_kind(m, formula)) for formula in formulas]
        self.rows = list(rows)
        self.cells = [list(map(Column.cell, self.columns, [row.parameter, *row.values])) for row in self.rows]

    def csv(self) -> str:
        headings = [column.heading for column in self.columns]
        if not any(row.fault for row in self.rows):
            return csv_rows([headings, *self.cells])
        noted: list[list[Cell]] = [[*cells, row.fault] for cells, row in zip(self.cells, self.rows, strict=True)]
        return csv_rows([[*headings, "note"], *noted])

    def series(self) -> list[tuple[str, list[float | None]]]:
        """Each column's heading and its cells."""
        return [(column.heading, [cells[n] for cells in self.cells]) for n, column in enumerate(self.columns)]


def variants_csv(m: Mechanism, answers: Iterable[Answered], sought: str | None) -> str:
    results = {name: Column.of(m, name, result_kind(m, result)) for name, result in named_results(m).items()}
    found = [Column.of(m, sought, VariedParameter.of(m, sought).kind)] if sought else []
    headings = [column.heading for column in (*found, *results.values())]
    rows: list[list[Cell]] = [["variant", *headings, "note"]]
    for answer in answers:
        values = [column.cell(answer.found) for column in found]
        values += [column.cell(answer.values.get(name)) for name, column in results.items()]
        cells = [str(value).lower() if isinstance(value, bool) else value for value in values]
        rows.append([answer.variant.name, *cells, answer.fault])
    return csv_rows(rows)
