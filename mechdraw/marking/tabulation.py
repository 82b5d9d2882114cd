"""Tables of results over a parameter's range or over variants, in the units that a reader expects."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mechdraw.analysis.parameter_studies import Row, VariedParameter, formula_kind
from mechdraw.analysis.results import named_results, result_kind
from mechdraw.analysis.variants import Answered
from mechdraw.base.units import ANGLE, DEGREE, LENGTH, Kind
from mechdraw.figure.paper.chart import chart
from mechdraw.figure.paper.shapes import Figure
from mechdraw.files.tables.csv_files import csv_rows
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
        return value if value is None or isinstance(value, bool) else float(f"{value / self.unit:.12g}")


class Tabulated:
    def __init__(self, varied: VariedParameter, formulas: Sequence[str], rows: Iterable[Row]) -> None:
        self.mechanism = m = varied.mechanism
        self.columns = [
            Column.of(m, varied.name, varied.kind),
            *(Column.of(m, f, formula_kind(m, f)) for f in formulas),
        ]
        self.rows = list(rows)
        self.cells = [list(map(Column.cell, self.columns, [row.parameter, *row.values])) for row in self.rows]

    def csv(self) -> str:
        noted = any(row.fault for row in self.rows)
        rows = ([*cells, *[row.fault] * noted] for cells, row in zip(self.cells, self.rows, strict=True))
        return csv_rows([[*(column.heading for column in self.columns), *["note"] * noted], *rows])

    def chart(self, against: int = 0) -> Figure:
        """Of every column after number `against`, over that one."""
        series = {column.heading: [cells[n] for cells in self.cells] for n, column in enumerate(self.columns)}
        names = list(series)
        return chart(
            names[against], series[names[against]], {k: series[k] for k in names[against + 1 :]}, self.mechanism.title
        )


def variants_csv(m: Mechanism, answers: Iterable[Answered], sought: str | None) -> str:
    columns = {name: Column.of(m, name, result_kind(m, result)) for name, result in named_results(m).items()}
    found = [Column.of(m, sought, VariedParameter.of(m, sought).kind)] if sought else []
    rows: list[list[str | float | None]] = [["variant", *(c.heading for c in (*found, *columns.values())), "note"]]
    for own in answers:
        values = [*(c.cell(own.found) for c in found), *(c.cell(own.values.get(name)) for name, c in columns.items())]
        rows.append([own.variant.name, *(str(v).lower() if isinstance(v, bool) else v for v in values), own.fault])
    return csv_rows(rows)
