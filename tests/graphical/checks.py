"""Compares constructions with the independent solver."""

from mechdraw.graphical.construction_points import LinkPoint
from mechdraw.graphical.kennedy import find_poles
from mechdraw.graphical.normals import poles_by_velocities
from mechdraw.graphical.planner import construct
from mechdraw.kinematics.sketch.dimensions import assemble
from mechdraw.kinematics.solver import Solver
from mechdraw.model.elements.settings import VELOCITY_METHODS
from tests.builders import twists, velocity_of


def check_poles(m, tolerance):
    poles = find_poles(assemble(m))
    for pole in list(poles_by_velocities(poles)):
        poles.add(pole)
    motion = twists(m)
    largest = max(abs(v) + abs(omega) for v, omega in motion.values())
    for i, j in poles.pairs():
        v, omega = motion[i][0] - motion[j][0], motion[i][1] - motion[j][1]
        if abs(v) + abs(omega) < 1e-9 * largest:
            continue  # no relative motion, so no pole
        at = poles[i, j].at
        place = poles.place(at)
        if place is None:
            assert abs(omega) < tolerance * largest
            assert abs((v * poles.direction(at).conjugate()).real) < tolerance * largest
        else:
            assert abs(v + 1j * omega * place) < tolerance * (abs(v) + abs(omega)) * (1 + abs(place)), (i, j)
    return poles


def check_constructions(m, tolerance, methods=VELOCITY_METHODS):
    poles = find_poles(assemble(m))
    exact = {point: velocity_of(m, point) for point in m.points}
    fastest = max(map(abs, exact.values())) or 1
    for method in methods:
        whole = construct(poles, method, next(iter(m.points))) if method == "polygon" else None
        for point in m.points:
            found = (
                whole.arrow(LinkPoint(m.carriers[point][0], point)) if whole else construct(poles, method, point).result
            )
            error = abs(found - exact[point])
            assert error <= tolerance * max(abs(exact[point]), 1e-3 * fastest, 1e-5), (method, point)


def check_accelerations(m, tolerance):
    """Against the analytic solution, which tests/kinematics checks against closed forms and differences."""
    solver = Solver(m)
    polygon = construct(find_poles(solver.drawn), "acceleration", next(iter(m.points)))
    exact = {point: complex(*solver.instant().acceleration(point)[0]) for point in m.points}
    for point in m.points:
        error = abs(polygon.arrow(LinkPoint(m.carriers[point][0], point)) - exact[point])
        assert error <= tolerance * max(*map(abs, exact.values()), 1e-3), point
    return polygon
