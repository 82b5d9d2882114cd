"""Solutions and constructions as JSON data and as plain text."""

from collections.abc import Iterable
from typing import Any

from mechdraw.analysis.results import named_results, result_kind
from mechdraw.analysis.study import Study
from mechdraw.base.units import ANGLE, DEGREE, figures
from mechdraw.cli.forces import statics_data, statics_text
from mechdraw.cli.formats import table, xy
from mechdraw.geometry.pairs.protocol import Along, PoleLine
from mechdraw.graphical.construction import Construction, StepRule
from mechdraw.graphical.poles import FoundBy, LineAtInfinity, Poles
from mechdraw.model.elements.fields import Pair
from mechdraw.wording.notation import Notation, plain
from mechdraw.wording.sentences import Wording


def _pole_data(study: Study, pair: Pair) -> dict[str, Any]:
    poles, pole = study.poles, study.pole(pair)
    if pole is None:
        return {"links": list(pair), "found_by": "undefined"}
    pin = next((j.at for j in study.bodies.joints if set(j.links) == set(pole.links) and j.pole()[1]), None)
    place = poles.place(pole.at) if pin is None else pin
    where = {"direction": xy(poles.direction(pole.at))} if place is None else {"point": xy(place)}
    data = {"links": list(pair), **where, "found_by": pole.found_by}
    if pole.found_by == FoundBy.KENNEDY:
        # The line at infinity is that of any third link which translates against these two.
        partners = ((k, poles.get(k, pole.links[0])) for k in poles.links if k not in pole.links)
        others = (k for k, own in partners if own and poles.is_infinite(own.at))
        thirds = [third for third in pole.via if not isinstance(third, PoleLine)]
        data["via"] = [next(others, pair[0]) if isinstance(third, LineAtInfinity) else third for third in thirds]
        if pole_lines := [third for third in pole.via if isinstance(third, PoleLine)]:
            data["on"] = ["strand" if pole_line.kind == Along.STRAND else "normal" for pole_line in pole_lines]
    return data


def solution_data(study: Study) -> dict[str, Any]:
    m, motion, solver = study.mechanism, study.motion, study.solver
    drivers = []
    for index, drive in enumerate(study.pose.drives):
        position = solver.driver_position(0 if index else study.move, index)
        drivers.append({"links": list(drive.links), "position": position})
    if drivers:
        ends = [None if end is None else solver.driver_position(end) for end in solver.span[:2]]
        drivers[0]["limits"] = None if ends == [None, None] else ends
    return {
        "mobility": solver.mobility.degrees,
        "points": {
            point: {
                "position": motion.position(point)[0].tolist(),
                "velocity": motion.velocity(point)[0].tolist(),
                "acceleration": motion.acceleration(point)[0].tolist(),
            }
            for point in m.points
        },
        "links": {
            k: {"rotation": motion.rotation(k).item(), "omega": motion.omega(k).item(), "alpha": motion.alpha(k).item()}
            for k in m.links
        },
        "poles": [_pole_data(study, pair) for pair in Poles(study.pose).pairs()],
        "values": study.results.values(),
        "drivers": drivers,
        "contacts": [{"name": c.point, "links": list(c.links), "point": xy(c.at)} for c in study.pose.contacts],
        "cords": [
            {"strands": [list(map(xy, strand.places)) for strand in cord.strands], "wraps": list(cord.wraps)}
            for cord in study.pose.cords
        ],
        "notes": study.notes,
        **({"statics": statics_data(study.results.statics)} if m.loads else {}),
    }


def _tidy(values: Iterable[float], largest: float, unit: float = 1) -> list[str]:
    """Rounding noise beside much larger values reads as 0."""
    return [figures(value / unit if abs(value) > 1e-10 * largest else 0, 8) for value in values]


def solution_text(study: Study) -> str:
    data, m, size = solution_data(study), study.mechanism, study.pose.size
    notation, metres = Notation(m), m.scope.metres
    fastest = max(map(abs, study.velocities.values()), default=0)
    spin = max(fastest / size, *(abs(link["omega"]) for link in data["links"].values()))
    head = [m.title] * bool(m.title) + [f"Degrees of freedom: {data['mobility']}"]
    if study.pose.drives:
        head.append(f"Driver at {study.solver.describe(study.move)}; {study.solver.range_text()}")
    head += [f"Note: {note}" for note in data["notes"]]
    points = table(
        [
            "Point",
            f"x [{m.units}]",
            f"y [{m.units}]",
            "vx [m/s]",
            "vy [m/s]",
            "v [m/s]",
            "ax [m/s²]",
            "ay [m/s²]",
        ],
        (
            [
                name,
                *_tidy(p["position"], size, metres),
                *_tidy([*p["velocity"], abs(study.velocities[name])], fastest),
                *_tidy(p["acceleration"], spin**2 * size),
            ]
            for name, p in data["points"].items()
        ),
    )
    links = table(
        ["Link", "turned [°]", "ω [rad/s]", "α [rad/s²]"],
        (
            [name, *_tidy([k["rotation"]], 1, DEGREE), *_tidy([k["omega"]], spin), *_tidy([k["alpha"]], spin**2)]
            for name, k in data["links"].items()
        ),
    )
    rows = []
    for pole in data["poles"]:
        (i, j), index = pole["links"], notation.indices
        how = [f"{index(i, j)} = {index(i, k)} + {index(k, j)}" for k in pole.get("via", ())]
        how = [*(f"on the {line}" for line in pole.get("on", ())), *how] or [pole["found_by"]]
        if "point" in pole:
            where = "({}, {})".format(*_tidy(pole["point"], size, metres))
        elif "direction" in pole:
            where = "at infinity, towards ({}, {})".format(*_tidy(pole["direction"], 1))
        else:
            where = "none: the links have no relative motion"
        rows.append([plain(notation.pole(i, j)), where, "; ".join(dict.fromkeys(how))])
    poles = table(["Pole", f"Place [{m.units}]", "Found by"], rows, slice(0))
    values = []
    for name, value in data["values"].items():
        kind = result_kind(m, named_results(m)[name])
        if value is None or isinstance(value, bool):
            values.append(f"{name} = {'no finite or determinate value' if value is None else str(value).lower()}")
            continue
        scale = 0 if kind.powers.mass else size**kind.powers.length * spin**-kind.powers.time
        number = _tidy([value], scale, DEGREE if kind is ANGLE else 1)[0]
        values.append(f"{name} = {number}{'°' if kind is ANGLE else ' ' + kind.unit}".strip())
    return "\n\n".join(
        filter(
            None,
            [
                "\n".join(head),
                points,
                links,
                poles,
                statics_text(study.results.statics) if m.loads else "",
                "\n".join(values),
            ],
        )
    )


def construction_data(study: Study, construction: Construction) -> dict[str, Any]:
    symbols = Wording(Notation(study.mechanism), construction)
    kind, steps = "acceleration" if construction.basis else "velocity", []
    for step in construction.steps:
        entry: dict[str, Any] = {"text": plain(symbols.sentence(step))}
        if step.pole:
            entry["pole"] = _pole_data(study, step.pole.links)
        elif step.move and step.rule == StepRule.MOVE:
            node = step.move.target
            entry |= {"link": step.move.link, "point": symbols.point_name(node.point)}
            entry |= {
                "position": xy(construction.place(node.point)),
                kind: xy(construction.arrow(node)),
            }
        steps.append(entry)
    return {
        "method": construction.method,
        "point": construction.point,
        "velocity": xy((construction.basis or construction).result),
        kind: xy(construction.result),
        "analytic": xy(study.exact(construction)),
        "error": study.error(construction),
        "steps": steps,
    }


def construction_text(study: Study, construction: Construction) -> str:
    data, largest = construction_data(study, construction), construction.diagram.reference * study.pose.size
    kind, letter, unit = ("Acceleration", "a", "m/s²") if construction.basis else ("Velocity", "v", "m/s")
    steps = [f"{number:2}. {step['text']}" for number, step in enumerate(data["steps"], 1)]
    rows = [
        [name, *_tidy([*data[key], abs(complex(*data[key]))], largest)]
        for name, key in (("constructed", kind.lower()), ("analytic", "analytic"))
    ]
    heading = [f"{kind} of {construction.point}", *(f"{letter}{axis} [{unit}]" for axis in ("x", "y", ""))]
    return "\n".join([*steps, "", table(heading, rows), f"Relative error: {data['error']:.1e}"])
