"""One pose of a mechanism with both of its solutions: the constructed and the analytic."""

from functools import cached_property

from mechdraw.graphical import ruler
from mechdraw.graphical.construction import Construction, construct, poles_by_velocities
from mechdraw.graphical.kennedy import find_poles
from mechdraw.graphical.poles import Pole, Poles
from mechdraw.kinematics.motion import Motion, field
from mechdraw.kinematics.solver import Solver
from mechdraw.model.errors import MechanismError
from mechdraw.model.mechanism import METHODS, RESULTS, Pair
from mechdraw.model.validation import require


class Study:
    def __init__(self, solver: Solver, move: float = 0) -> None:
        self.solver, self.move, self.mechanism = solver, move, solver.mechanism
        self.pose = solver.pose(move)
        self._constructions: dict[tuple[str, str], Construction] = {}

    @cached_property
    def motion(self) -> Motion:
        return self.solver.instant(self.move)

    @cached_property
    def velocities(self) -> dict[str, complex]:
        return {point: complex(*self.motion.velocity(point)[0]) for point in self.pose.points}

    @cached_property
    def ruler_poles(self) -> Poles:
        """What the geometry alone gives. Constructions get these and no others."""
        return find_poles(self.pose)

    @cached_property
    def poles(self) -> Poles:
        """Every pole that exists. A pair with no relative motion has none, unless a joint gives it."""
        known, result = self.ruler_poles, Poles(self.pose)
        try:
            fields = {link: [field(self.motion, link, at) for at in self._probes] for link in known.links}
        except MechanismError:
            return known
        further = {pole.links: pole for pole in poles_by_velocities(known)} if len(self.pose.drives) > 1 else {}
        fastest = max(abs(velocity) for pair in fields.values() for velocity in pair)
        for i, j in known.pairs():
            here, there = (a - b for a, b in zip(fields[i], fields[j], strict=True))
            pole = known.get(i, j) or further.get((i, j))
            if pole is None and abs(here) + abs(there) > 100 * self.pose.tolerance * fastest:
                omega = (there - here).imag
                pole = Pole((i, j), ruler.point(1j * here, omega), "analytic")
            if pole is not None:
                result.add(pole)
        return result

    def is_at_rest(self, pair: Pair) -> bool:
        """Whether two links have no relative motion while the drivers do move."""
        fastest = max(abs(field(self.motion, link, at)) for link in self.mechanism.links for at in self._probes)
        relative = max(abs(field(self.motion, pair[0], at) - field(self.motion, pair[1], at)) for at in self._probes)
        return relative <= 100 * self.pose.tolerance * fastest and (fastest > 0 or not self.pose.drives)

    @property
    def _probes(self) -> tuple[complex, complex]:
        return self.pose.centre, self.pose.centre + self.pose.size

    def construction(self, method: str, point: str) -> Construction:
        key = require(method, METHODS, "method"), require(point, self.pose.points, "point")
        if key not in self._constructions:
            # A ruler would draw something even for a locked mechanism; this raises the reason not to.
            _ = self.motion
            self._constructions[key] = construct(self.ruler_poles, method, point)
        return self._constructions[key]

    def error(self, construction: Construction) -> float:
        """Relative to the analytic velocity, or to the fastest point where that one is at rest."""
        exact, fastest = self.velocities[construction.point], max(map(abs, self.velocities.values()))
        return abs(construction.velocity - exact) / ((abs(exact) if abs(exact) > 1e-9 * fastest else fastest) or 1)

    def default_point(self) -> str | None:
        """The point that the file asks about, or else the last one that moves."""
        m = self.mechanism
        asked = [result.of[0] for result in m.results.values() if RESULTS[result.kind][0] == "point"]
        moving = [point for point in reversed(list(m.points)) if m.frame not in m.carriers[point]]
        return m.figure.point or next(iter(asked + moving), None)
