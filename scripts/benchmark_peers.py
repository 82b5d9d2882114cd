"""Runs in the peers' own environment. For each case named on standard input, it times one sweep.

The answer is a line of JSON: the seconds, and the last point's path at every 100th step.
"""

import cmath
import json
import math
import sys
import time
from collections.abc import Callable
from importlib import import_module
from itertools import combinations
from typing import Any

from benchmark_cases import STEPS, Linkage

Run = Callable[[], Any]  # gives the last point's x and y after each step


def with_pylinkage(case: Linkage) -> Run:
    """Positions, velocities and accelerations, by its compiled path."""
    import_module("numba")  # without it, pylinkage silently runs as plain Python
    peer, dyads, at = import_module("pylinkage"), import_module("pylinkage.dyads"), case.points
    parts = {name: peer.Ground(at[name].real, at[name].imag) for name in case.links[0]}
    shaft, pin = case.links[1]
    crank = peer.Crank(parts[shaft], abs(at[pin] - at[shaft]), math.tau / STEPS, cmath.phase(at[pin] - at[shaft]))
    known = parts | {pin: crank.output}
    parts[pin] = crank
    while len(parts) < len(at):
        # The next point is one with two known neighbours.
        waiting = {
            name: [[other for other in own if other in known] for own in case.links if name in own]
            for name in at
            if name not in parts
        }
        name, neighbours = next(entry for entry in waiting.items() if sum(map(len, entry[1])) >= 2)
        if plate := next((own for own in neighbours if len(own) == 2), None):
            a, b = (at[other] for other in plate)
            part = dyads.FixedDyad(*map(known.get, plate), abs(at[name] - a), cmath.phase((at[name] - a) / (b - a)))
        else:
            ends = [own[0] for own in neighbours if own]
            lengths = [abs(at[name] - at[end]) for end in ends]
            part = dyads.RRRDyad(*map(known.get, ends), *lengths, at[name].real, at[name].imag)
        parts[name] = known[name] = part
    linkage = peer.Linkage(list(parts.values()))
    linkage.set_input_velocity(crank, 1.0)
    return lambda: linkage.step_fast_with_kinematics(STEPS)[0][:, -1]


def with_solvespace(case: Linkage) -> Run:
    """Positions alone. The system is built once, and each step starts from the last."""
    system, at = import_module("python_solvespace").SolverSystem(), case.points
    plane, (shaft, pin) = system.create_2d_base(), case.links[1]
    given = [*case.links[0], pin]
    points = {name: system.add_point_2d(at[name].real, at[name].imag, plane) for name in given}
    system.set_group(2)
    points |= {name: system.add_point_2d(at[name].real, at[name].imag, plane) for name in at if name not in given}
    for a, b in (pair for own in case.links[2:] for pair in combinations(own, 2)):
        system.distance(points[a], points[b], abs(at[a] - at[b]), plane)

    def run() -> list[list[float]]:
        path = []
        for step in range(1, STEPS + 1):
            place = at[shaft] + (at[pin] - at[shaft]) * cmath.rect(1, math.tau * step / STEPS)
            system.set_params(points[pin].params, (place.real, place.imag))
            if system.solve():
                raise RuntimeError(f"python-solvespace failed at step {step}")
            path.append([system.params(point.params) for point in points.values()][-1])
        return path

    return run


def main() -> None:
    """Each line of input is a peer's name and a linkage; each line of output is its time and its path."""
    runs: dict[str, Run] = {}
    for line in sys.stdin:
        if line not in runs:
            peer, points, links = json.loads(line)
            case = Linkage({name: complex(*at) for name, at in points.items()}, links)
            runs[line] = (with_pylinkage if peer == "pylinkage" else with_solvespace)(case)
        start = time.perf_counter()
        path = runs[line]()
        seconds = time.perf_counter() - start
        print(json.dumps([seconds, [list(path[step - 1]) for step in range(0, STEPS, 100)]]), flush=True)


if __name__ == "__main__":
    main()
