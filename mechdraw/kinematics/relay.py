"""The cycle of several drivers that all have end stops: each waits at its stop while the others go on."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mechdraw.base.errors import MechanismError
from mechdraw.geometry.pairs.protocol import Clearance
from mechdraw.geometry.pose import Drive, Pose
from mechdraw.kinematics.branch import Branch, Span
from mechdraw.kinematics.motion import Motion, carried, poses
from mechdraw.kinematics.tracks import PointMotion, Track, Tracks, standing, unit
from mechdraw.numerics.algebra import Array


class Run(NamedTuple):
    """From one pose, with every driver at its speed there, until one of them meets a stop."""

    start: Pose
    branch: Branch
    motion: Callable[[Array], Motion]  # at the branch's own progress


class _Leg(NamedTuple):
    run: Run
    first: float  # the cycle's progress at the start of the run, and at its end
    last: float
    pace: float  # the run's progress for a unit of the cycle's
    anchors: Mapping[str, complex]  # where each link has taken the centre of the drawn pose, at the start

    def own(self, u: float) -> float:
        return (u - self.first) * self.pace


def is_relay(drawn: Pose) -> bool:
    moving = [drive for drive in drawn.drives if drive.speed]
    return len(moving) > 1 and all(drive.stops for drive in moving)


class RelayBranch(Branch):
    """Its progress is what the leading driver's would be with no stops."""

    def __init__(self, first: Run, run_from: Callable[[Pose], Run]) -> None:
        super().__init__(first.start, first.branch.shares, first.branch.lead)
        self.ambiguous = first.branch.ambiguous
        back, on = (list(self._legs_towards(sense, first, run_from)) for sense in (-1, 1))
        self._outermost = back[-1], on[-1]
        self._legs = [leg for leg in (*reversed(back), *on) if abs(leg.last - leg.first) > 1e-9] or on

    def _legs_towards(self, sense: int, run: Run, run_from: Callable[[Pose], Run]) -> Iterator[_Leg]:
        rate = float(self.drawn.drive_rates[0][self.lead])
        first, anchors = 0.0, dict.fromkeys(self.drawn.mechanism.links, self.drawn.centre)
        while True:
            pace = float(run.branch.drawn.drive_rates[0][run.branch.lead]) / rate
            end = run.branch.clamp(math.copysign(math.inf, sense * pace))
            yield _Leg(run, first, first + end / pace, pace, anchors)
            if run.branch.end_stop_at(end) is None:
                return
            try:
                motion = run.motion(np.array([end]))
                pose = _waiting_at_stops(next(poses(motion)), sense * rate > 0)
                if not 0 < _running(pose) < _running(run.start):
                    return
                run = run_from(pose)
            except MechanismError:
                return  # the others are at a dead centre
            anchors = {link: carried(motion, (link, at)).item() for link, at in anchors.items()}
            first += end / pace

    @property
    def span(self) -> Span:
        return Span(self._outermost[0].last, self._outermost[1].last, None)

    def clamp(self, u: float) -> float:
        return min(max(u, self._outermost[0].last), self._outermost[1].last)

    def _ending_at(self, u: float) -> _Leg | None:
        return next((leg for leg in self._outermost if abs(u - leg.last) < 1e-9), None)

    def is_limit(self, u: float) -> bool:
        leg = self._ending_at(u)
        return leg is not None and leg.run.branch.is_limit(leg.own(u))

    def end_stop_at(self, u: float) -> int | None:
        leg = self._ending_at(u)
        return leg.run.branch.end_stop_at(leg.own(u)) if leg else None

    def stop_at(self, u: float) -> Clearance | None:
        leg = self._ending_at(u)
        return leg.run.branch.stop_at(leg.own(u)) if leg else None

    def _leg_numbers(self, u: Array) -> Array:
        return np.asarray(np.searchsorted([max(leg.first, leg.last) for leg in self._legs[:-1]], u))

    def as_driven(self, pose: Pose, u: float) -> Pose:
        given = self._legs[int(self._leg_numbers(np.array(u)))].run.start.drives
        return replace(pose, drives=tuple(replace(a, moved=b.moved) for a, b in zip(given, pose.drives, strict=True)))

    def tracks(self, u: Array, rates: bool = True) -> Tracks:
        frame, *links = self.drawn.mechanism.links
        paths = {link: np.zeros((3, len(u)), complex) for link in links}
        turns = {link: np.zeros((3, len(u))) for link in (frame, *links)}
        numbers = self._leg_numbers(u)
        for number, leg in enumerate(self._legs):
            if len(rows := np.flatnonzero(numbers == number)):
                motion = leg.run.motion((u[rows] - leg.first) * leg.pace)
                for link in links:
                    paths[link][:, rows] = [carried(motion, (link, leg.anchors[link]), order) for order in range(3)]
                    turn = motion.rotation(link) - self.drawn.turns[link]
                    turns[link][:, rows] = turn, motion.omega(link), motion.alpha(link)
        tracks = {frame: standing()}
        for link in links:
            (place, velocity, acceleration), (turn, omega, alpha) = paths[link], turns[link]
            path = PointMotion(place - self.drawn.centre, velocity, acceleration)
            tracks[link] = Track(0j, path, unit(turn), omega, alpha)
        return Tracks(tracks, lambda link: turns[link][0])


def _running(pose: Pose) -> int:
    return sum(bool(drive.speed) for drive in pose.drives)


def _waiting_at_stops(pose: Pose, is_forwards: bool) -> Pose:
    """Each driver that has met the stop ahead of it stands still. Before the drawn pose, time runs backwards."""

    def is_stopped(drive: Drive, size: float) -> bool:
        room = drive.stops.room(drive.moved) if drive.stops else (0, 0)
        return abs(room[(drive.speed > 0) == is_forwards]) < 1e-8 * size

    drives = (
        replace(drive, speed=0.0, acceleration=0.0) if is_stopped(drive, size) else drive
        for drive, size in zip(pose.drives, pose.drive_units, strict=True)
    )
    return replace(pose, drives=tuple(drives))
