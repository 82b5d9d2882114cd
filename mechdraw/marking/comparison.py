"""Each method's result for one point, beside the analytic one and with its pencil band."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from mechdraw.analysis.study import Study
from mechdraw.analysis.vectors import xy
from mechdraw.base.errors import MechanismError
from mechdraw.graphical.construction import Construction
from mechdraw.graphical.pencil import Pencil
from mechdraw.marking.marker import Marker
from mechdraw.marking.readings import step_words
from mechdraw.model.elements.results import Result
from mechdraw.model.elements.settings import METHODS


class Row(NamedTuple):
    construction: Construction
    exact: complex
    error: float
    band: float
    worst_step: int
    share: float  # of that step in the variance

    def sizes(self) -> tuple[float, float]:
        """Of the constructed and the analytic vector; 0 where one is only rounding noise."""
        construction, size = self.construction, self.construction.diagram.pose.size
        return construction.length(construction.result / size), construction.length(self.exact / size)

    def to_dict(self) -> dict[str, Any]:
        return {
            "result": xy(self.construction.result),
            "analytic": xy(self.exact),
            "error": self.error,
            "tolerance": self.band,
            "worst": step_words(self.construction, self.worst_step, translated=False),
        }


class Comparison(NamedTuple):
    """`to_dict()` is what `mechdraw check --json` prints when it is given no answer."""

    point: str | None
    methods: Mapping[str, Row | MechanismError]  # a method that cannot be carried out gives its reason

    def to_dict(self) -> dict[str, Any]:
        methods = {}
        for method, row in self.methods.items():
            methods[method] = row.to_dict() if isinstance(row, Row) else {"fault": str(row)}
        return {"methods": methods}


def compare(study: Study, point: str | None, pencil: Pencil) -> Comparison:
    _ = study.motion  # where there is none, that is the reason for all methods at once
    rows: dict[str, Row | MechanismError] = {}
    for method in METHODS:
        try:
            rows[method] = _row(study, study.construction(method, point), pencil)
        except MechanismError as error:
            rows[method] = error
    return Comparison(point, rows)


def _row(study: Study, construction: Construction, pencil: Pencil) -> Row:
    if construction.basis:
        marker, kind = Marker(study, None, pencil), "acceleration"
    else:
        marker, kind = Marker(study, construction.method, pencil), "speed"
    spread, read = marker.spread(Result(kind, (construction.point,)))
    exact, error = study.exact(construction), study.error(construction)
    return Row(construction, exact, error, spread.band(read), *spread.worst_step(read))
