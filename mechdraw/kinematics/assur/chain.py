"""A linkage's Assur groups, solved one after another, in a time that grows only as the number of links."""

from collections.abc import Callable, Sequence

import numpy as np

from mechdraw.geometry.pose import Pose
from mechdraw.kinematics.assur.dyads import Dyad, dyad
from mechdraw.kinematics.assur.groups import assur_groups
from mechdraw.kinematics.assur.loops import Loops
from mechdraw.kinematics.tracks import Coordinate, Track, Tracks, standing
from mechdraw.numerics.algebra import Array

# Adds a larger group's links to the tracks, and gives its margin, which is not positive where that fails.
_Closer = Callable[[Loops, dict[str, Track], Sequence[Coordinate]], Array]
_SAFE_MARGIN = 1e-4


class Chain:
    def __init__(self, drawn: Pose, groups: Sequence[Dyad | Loops]) -> None:
        self.drawn, self.groups = drawn, groups
        self.has_loops = any(isinstance(group, Loops) and group.unknowns for group in groups)
        self.speeds = [(drive.speed, drive.acceleration) for drive in drawn.drives]

    @classmethod
    def of(cls, drawn: Pose) -> "Chain | None":
        groups = [dyad(group, drawn.size) or Loops.of(drawn, group) for group in assur_groups(drawn) or ()]
        return cls(drawn, list(filter(None, groups))) if drawn.drives and groups and all(groups) else None

    def solve(
        self, moves: Sequence[Array], rates: Sequence[tuple[float, float]], close: _Closer
    ) -> tuple[dict[str, Track], list[Array]]:
        """The tracks for each driver's moves, speed and acceleration; and each group's margin."""
        drivers = [Coordinate(own, np.array([v]), np.array([a])) for own, (v, a) in zip(moves, rates, strict=True)]
        tracks, margins = {self.drawn.mechanism.frame: standing()}, []
        with np.errstate(all="ignore"):  # past a limit there are no rates, and the margins say so
            for group in self.groups:
                if not isinstance(group, Loops):
                    margins.append(group(tracks))
                elif group.unknowns:
                    margins.append(close(group, tracks, drivers))
                else:
                    group.place(tracks, drivers, np.zeros((3, 0, 0)))
        return tracks, margins

    def as_drawn(self) -> Tracks | None:
        """The motion in the drawn pose, if that is far from any singular one."""

        def close(loops: Loops, tracks: dict[str, Track], drivers: Sequence[Coordinate]) -> Array:
            closed = loops.solve(tracks, drivers, np.zeros((1, len(loops.unknowns)))).determinant != 0
            return np.asarray(closed * loops.margin(tracks), float)

        tracks, margins = self.solve([np.zeros(1)] * len(self.speeds), self.speeds, close)
        return Tracks(tracks, lambda _: np.zeros(1)) if all(margin[0] > _SAFE_MARGIN for margin in margins) else None
