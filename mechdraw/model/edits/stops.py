"""Keeps end stops where they are on the machine, when an edit changes its scale or what an angle is counted from."""

from mechdraw.base.errors import Part
from mechdraw.base.quantities import typed
from mechdraw.model.elements.drivers import Driver
from mechdraw.model.elements.joints import Prismatic
from mechdraw.model.elements.stops import datum
from mechdraw.model.mechanism import Mechanism


def with_same_stops(m: Mechanism, before: Mechanism) -> Mechanism:
    """After a change of frame, a weld, or a crank's first point added or deleted."""

    def recounted(part: Part, driver: Driver) -> Driver:
        old = _earlier(m, before, int(part.key))
        if old is None or driver.limits is None or old.limits != driver.limits:
            return driver
        if not (old.is_rotary(before) and driver.is_rotary(m)) or _datums(before, old) == _datums(m, driver):
            return driver
        return driver.drawn_at(m, old.sketched_position(before))

    return m.mapped(recounted, ["drivers"]) if any(driver.limits for driver in m.drivers) else m


def with_scaled_stops(m: Mechanism, factor: float) -> Mechanism:
    """For a rough sketch that is enlarged as a whole. A stop that was typed with a unit or a parameter stays."""

    def scaled(_: Part, driver: Driver) -> Driver:
        if driver.limits is None or driver.is_rotary(m):
            return driver
        limits = (own if isinstance(own, str) else typed(f"{own * factor:.3g}") for own in driver.limits)
        return driver.changed(limits=tuple(limits))

    return m if factor == 1 else m.mapped(scaled, ["drivers"])


def _earlier(m: Mechanism, before: Mechanism, index: int) -> Driver | None:
    if len(m.drivers) == len(before.drivers):
        return before.drivers[index]
    return next((old for old in before.drivers if old.links == m.drivers[index].links), None)


def _datums(m: Mechanism, driver: Driver) -> list[object]:
    datums = (datum(m, driver.links, link) for link in driver.links)
    return [frozenset(own.links) if isinstance(own, Prismatic) else own for own in datums]
