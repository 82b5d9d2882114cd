"""A linkage's Assur groups, solved one after another, in a time that grows only as the number of links."""

from collections.abc import Callable, Sequence

import numpy as np

from mechdraw.geometry.pose import Pose
from mechdraw.kinematics.assur.dyads import Dyad, dyad
from mechdraw.kinematics.assur.groups import assur_groups
from mechdraw.kinematics.assur.loops import Loops
from mechdraw.kinematics.tracks import Coordinate, Track, Tracks, standing
from mechdraw.numerics.algebra import Array

# Adds a larger group's links to the tracks, and gives its regularity, which is not positive where that fails.
_LoopSolver = Callable[[Loops, dict[str, Track], Sequence[Coordinate]], Array]
_SAFELY_REGULAR = 1e-4


class Chain:
    def __init__(self, drawn: Pose, groups: Sequence[Dyad | Loops]) -> None:
        self.drawn, self.groups = drawn, groups
        self.has_loops = any(isinstance(group, Loops) and group.unknowns for group in groups)
        self.speeds = [(drive.speed, drive.acceleration) for drive in drawn.drives]

    @classmethod
    def of(cls, drawn: Pose) -> "Chain | None":
        """None unless the drivers move a linkage that splits into groups which can all be solved here."""
        if not drawn.drives:
            return None
        groups = []
        for group in assur_groups(drawn) or ():
            solver = dyad(group, drawn.size) or Loops.of(drawn, group)
            if solver is None:
                return None
            groups.append(solver)
        return cls(drawn, groups) if groups else None

    def solve(
        self, moves: Sequence[Array], rates: Sequence[tuple[float, float]], solve_loops: _LoopSolver
    ) -> tuple[dict[str, Track], list[Array]]:
        """The tracks for each driver's moves, speed and acceleration; and each group's regularity."""
        drivers = [Coordinate(own, np.array([v]), np.array([a])) for own, (v, a) in zip(moves, rates, strict=True)]
        tracks = {self.drawn.mechanism.frame: standing()}
        regularities = []
        with np.errstate(all="ignore"):  # past a limit there are no rates, and the regularities say so
            for group in self.groups:
                if not isinstance(group, Loops):
                    regularities.append(group(tracks))
                elif group.unknowns:
                    regularities.append(solve_loops(group, tracks, drivers))
                else:
                    group.place(tracks, drivers, np.zeros((3, 0, 0)))
        return tracks, regularities

    def as_drawn(self) -> Tracks | None:
        """The motion in the drawn pose, if that is far from any singular one."""

        def solve_loops(loops: Loops, tracks: dict[str, Track], drivers: Sequence[Coordinate]) -> Array:
            solution = loops.solve(tracks, drivers, np.zeros((1, len(loops.unknowns))))
            return np.where(solution.determinant != 0, loops.regularity(tracks), 0.0)

        tracks, regularities = self.solve([np.zeros(1)] * len(self.speeds), self.speeds, solve_loops)
        if all(regularity[0] > _SAFELY_REGULAR for regularity in regularities):
            return Tracks(tracks, lambda _: np.zeros(1))
        return None
