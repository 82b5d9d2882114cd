"""Each method's result for one point, beside the analytic one and with its pencil band."""

from typing import NamedTuple

from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError
from mechdraw.graphical.construction import Construction
from mechdraw.graphical.pencil import Pencil
from mechdraw.marking.marker import Marker
from mechdraw.model.elements.results import Result
from mechdraw.model.elements.settings import METHODS


class Row(NamedTuple):
    construction: Construction
    exact: complex
    error: float
    band: float
    worst_step: int
    share: float  # of that step in the variance


def compare(study: Study, point: str | None, pencil: Pencil) -> dict[str, Row | MechanismError]:
    """A method that cannot be carried out gives its reason."""
    _ = study.motion
    rows: dict[str, Row | MechanismError] = {}
    for method in METHODS:
        try:
            construction = study.construction(method, point)
            subject = Result("acceleration" if construction.basis else "speed", (construction.point,))
            spread, read = Marker(study, None if construction.basis else method, pencil).spread(subject)
            exact, error = study.exact(construction), study.error(construction)
            rows[method] = Row(construction, exact, error, spread.band(read), *spread.worst_step(read))
        except MechanismError as error:
            rows[method] = error
    return rows
