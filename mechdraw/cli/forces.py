"""A machine's statics as JSON data, as plain text and as columns over a cycle."""

from typing import Any

from mechdraw.analysis.results import named_results, result_kind
from mechdraw.base.errors import MechanismError, listed
from mechdraw.base.units import figures
from mechdraw.cli.formats import table, xy
from mechdraw.kinematics.solver import Solver
from mechdraw.model.elements.results import STATIC_RESULTS
from mechdraw.model.mechanism import place_name
from mechdraw.statics.actions import Cause
from mechdraw.statics.equilibrium import Balance
from mechdraw.statics.machine import Statics, pin_force

_JOINTS = (Cause.PIN, Cause.SLIDER, Cause.CONTACT, Cause.STRAND, Cause.SCREW, Cause.SPRING)


def statics_data(statics: Statics) -> dict[str, Any]:
    solved = statics.stated if isinstance(statics.stated, Balance) else None
    reactions = [
        {
            "type": own.action.kind,
            "name": f"{int(own.action.part.key) + 1}.{own.action.name}"
            if own.action.kind == Cause.STRAND
            else own.action.name,
            "links": [own.action.on, own.action.by],
            "point": xy(own.action.at),
            "force": xy(own.force) if own.has_force else None,
            "couple": own.couple + 0.0 if own.has_couple else None,
        }
        for own in (solved.actions if solved else ())
        if own.action.kind in _JOINTS
    ]
    m = statics.mechanism
    for point in (point for point in m.links[m.frame] if len(m.carriers[point]) > 2):
        if parts := [own for own, _ in pin_force(solved, point, m.frame)] if solved else []:
            force, noise = sum(own.force for own in parts), 1e-11 * max(abs(own.force) for own in parts)
            total = (
                [part * (abs(part) > noise) + 0.0 for part in xy(force)] if all(s.has_force for s in parts) else None
            )
            place, couple = xy(statics.pose.points[point]), sum(own.couple for own in parts) if total else None
            links: list[str | None] = ["+".join(own.action.on for own in parts), m.frame]
            reactions.append(
                {"type": "support", "name": point, "links": links, "point": place, "force": total, "couple": couple}
            )
    unknowns = {
        name: {
            "value": statics.size(name),
            "reverse": statics.size(name, True),
            "range": list(statics.holding_range(name)),
        }
        for name in statics.unknowns
    }
    losses = solved.losses if solved and statics.is_moving else {}
    return {
        "unknowns": unknowns,
        "senses": {
            key: {"motion": sense.motion, "driven_by": list(sense.driving)}
            for key, sense in (("value", statics.sense()), ("reverse", statics.sense(reverse=True)))
        },
        "reactions": reactions,
        "efficiency": statics.efficiency,
        "reverse_efficiency": statics.reverse_efficiency,
        "self_locking": statics.self_locking,
        "losses": [{"at": place_name(part), "power": loss} for part, loss in losses.items()],
    }


def statics_text(statics: Statics) -> str:
    data, lines = statics_data(statics), []

    def number(value: float | None, absent: str = "no finite value") -> str:
        return absent if value is None else figures(value, 8)

    units = {name: statics.mechanism.size_kind(name).unit for name in statics.unknowns}
    for reverse, key in ((False, "value"), (True, "reverse")):
        sense = statics.sense(reverse)
        sizes = [number(own[key]) for own in data["unknowns"].values()]
        lines.append([sense.motion, listed(sense.driving) or "–", *sizes])
    heading = ["Motion", "Driven by", *(f"{name} [{unit}]" for name, unit in units.items())]
    parts = [table(heading, lines, slice(2, None))] if units else []
    ranges = []
    for name, own in data["unknowns"].items():
        low, high = own["range"]
        if low != high:
            ends = f"up to {number(high)}" if low is None else f"from {number(low)} to {number(high, '∞')}"
            ranges.append(f"It holds still with {name} {ends} {units[name]}")
    parts.append("\n".join(ranges))
    rows = []
    for own in data["reactions"]:
        force = [None] * 3 if own["force"] is None else [*own["force"], abs(complex(*own["force"]))]
        rows.append(
            [
                f"{own['type']} {own['name']}",
                "{} from {}".format(*own["links"]),
                *(number(v, "indeterminate") for v in (*force, own["couple"])),
            ]
        )
    parts += [table(["Reaction", "On link", "x [N]", "y [N]", "size [N]", "couple [N·m]"], rows)] * bool(rows)
    words = [f"Power lost at {loss['at']}: {figures(loss['power'])} W" for loss in data["losses"]]
    for key, title in (("efficiency", "Efficiency"), ("reverse_efficiency", "Efficiency when the load drives")):
        words += [f"{title}: {figures(data[key])}"] if data[key] is not None else []
    words += [f"Self-locking: {'yes' if data['self_locking'] else 'no'}"] * (data["self_locking"] is not None)
    return "\n\n".join(filter(None, [*parts, "\n".join(words)]))


def cycle_columns(solver: Solver, poses: list[Statics | MechanismError]) -> dict[str, list[float | None]]:
    """The static results, and the size of each reaction; an empty cell where there is no finite or determinate one."""
    m, columns = solver.mechanism, dict[str, list[float | None]]()
    for row, statics in enumerate(poses):
        cells: dict[str, float | None] = {}
        if isinstance(statics, Statics):
            for name, result in (entry for entry in named_results(m).items() if entry[1].kind in STATIC_RESULTS):
                cells[f"result_{name} [{result_kind(m, result).unit.replace('·', '*') or '1'}]"] = (
                    None if (value := statics.value(result)) is None else float(value)
                )
            cells.update(_reaction_sizes(statics))
        for heading, value in cells.items():
            columns.setdefault(heading, [None] * len(poses))[row] = value
    return columns


def cycle_notes(poses: list[Statics | MechanismError]) -> list[str]:
    """Why cells are empty, and which answers need a word, each by its first row."""
    faults, caveats = {}, {}
    for row, statics in enumerate(poses, 1):
        if isinstance(statics, MechanismError):
            faults[row] = str(statics)
        elif isinstance(statics.stated, MechanismError):
            faults[row] = str(statics.stated)
        elif statics.caveat:
            caveats[row] = statics.caveat
    notes = []
    for found in filter(None, (faults, caveats)):
        row, words = next(iter(found.items()))
        notes.append(f"in row {row}, {words}" + (f"; {len(found) - 1} more rows are like it" if len(found) > 1 else ""))
    return notes


def _reaction_sizes(statics: Statics) -> list[tuple[str, float | None]]:
    solved = statics.stated.actions if isinstance(statics.stated, Balance) else ()
    return [
        (
            f"{own.action.kind}_{own.action.name}_{own.action.on}_{own.action.by} [N]",
            abs(own.force) if own.has_force else None,
        )
        for own in solved
        if own.action.kind in _JOINTS
    ]
