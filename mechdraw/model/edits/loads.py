"""Edits that add and change loads and friction."""

from dataclasses import replace
from itertools import count

from mechdraw.base.errors import MechanismError
from mechdraw.model.edits.adding import Hit, add_point, new_point_name
from mechdraw.model.elements.loads import UNKNOWN, Load
from mechdraw.model.mechanism import Mechanism

_LETTERS = {"force": "F", "weight": "G", "couple": "M", "spring": "S", "mass": "m", "screw": "P"}


def new_load_name(m: Mechanism, kind: str) -> str:
    return next(name for n in count() if (name := f"{_LETTERS[kind]}{n or ''}") not in m.loads)


def add_load(m: Mechanism, load: Load, name: str = "", spot: Hit | None = None) -> Mechanism:
    """With a `spot`, the load acts there, at a new point if need be."""
    if spot is not None:
        if spot.point is None and spot.link is None:
            raise MechanismError("a load needs a link: click a point, a link or a rim")
        load = replace(load, at=spot.point or new_point_name(m.points))
        m = add_point(m, spot, [])
    return replace(m, loads={**m.loads, name if name and name not in m.loads else new_load_name(m, load.kind): load})


def with_load(m: Mechanism, name: str, **changes: object) -> Mechanism:
    """Only one load is the effort."""
    loads = {k: replace(load, effort=False) if changes.get("effort") else load for k, load in m.loads.items()}
    return replace(m, loads={**loads, name: replace(m.loads[name], **changes)})  # type: ignore[arg-type]


def with_unknown(m: Mechanism, name: str, solved: dict[str, float]) -> Mechanism:
    """Makes a load the unknown. With one freedom, the old unknown keeps its `solved` value, and stays the effort."""
    if len(m.drivers) == 1 and len(old := [k for k, load in m.loads.items() if load.is_unknown and k != name]) == 1:
        is_effort = not any(load.effort for load in m.loads.values())
        m = with_load(
            m, old[0], value=float(f"{solved.get(old[0], 0):.6g}"), effort=is_effort or m.loads[old[0]].effort
        )
    return with_load(m, name, value=UNKNOWN)


def rename_load(m: Mechanism, old: str, new: str) -> Mechanism:
    if new != old and new in m.loads:
        raise MechanismError(f'there is a load "{new}" already')
    results = {k: replace(r, of=(new,)) if (r.kind, r.of) == ("load", (old,)) else r for k, r in m.results.items()}
    return replace(m, loads={new if name == old else name: load for name, load in m.loads.items()}, results=results)
