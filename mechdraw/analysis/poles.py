"""Where the pole of two links is, and how it was found."""

from enum import StrEnum
from typing import Any, NamedTuple

from mechdraw.analysis.study import Study
from mechdraw.analysis.vectors import xy
from mechdraw.geometry.pairs.protocol import Along, PoleLine
from mechdraw.graphical.poles import FoundBy, LineAtInfinity, Pole, Poles
from mechdraw.model.elements.fields import Pair


class On(StrEnum):
    """A line through a pole that comes from a cord or a contact, and not from a third link."""

    STRAND = "strand"
    NORMAL = "normal"


class PoleResult(NamedTuple):
    links: Pair
    found_by: FoundBy | None = None  # None where the links have no relative motion, and so no pole
    point: complex | None = None
    direction: complex | None = None  # in place of the point, for a pole at infinity
    via: tuple[str, ...] = ()  # the third links of Kennedy's theorem
    on: tuple[On, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = {"links": list(self.links)}
        if self.point is not None:
            data["point"] = xy(self.point)
        if self.direction is not None:
            data["direction"] = xy(self.direction)
        data["found_by"] = self.found_by.value if self.found_by else "undefined"
        if self.found_by is FoundBy.KENNEDY:
            data["via"] = list(self.via)
        if self.on:
            data["on"] = [line.value for line in self.on]
        return data


def pole_result(study: Study, pair: Pair) -> PoleResult:
    pole = study.pole(pair)
    if pole is None:
        return PoleResult(pair)
    point = _place(study, pole)
    direction = study.poles.direction(pole.at) if point is None else None
    if pole.found_by is not FoundBy.KENNEDY:
        return PoleResult(pair, pole.found_by, point, direction)
    via, on = [], []
    for line in pole.via:
        if isinstance(line, PoleLine):
            on.append(On.STRAND if line.kind is Along.STRAND else On.NORMAL)
        elif isinstance(line, LineAtInfinity):
            via.append(_translating_third(study.poles, pole) or pair[0])
        else:
            via.append(line)
    return PoleResult(pair, pole.found_by, point, direction, tuple(via), tuple(on))


def _place(study: Study, pole: Pole) -> complex | None:
    """A pin's own place is free of the rounding that scaling adds to a pole's."""
    for joint in study.bodies.joints:
        if set(joint.links) == set(pole.links) and joint.pole()[1]:
            return joint.at
    return study.poles.place(pole.at)


def _translating_third(poles: Poles, pole: Pole) -> str | None:
    """The line at infinity is that of any third link which translates against the pole's two."""
    for third in poles.links:
        against_first = None if third in pole.links else poles.get(third, pole.links[0])
        if against_first and poles.is_infinite(against_first.at):
            return third
    return None
