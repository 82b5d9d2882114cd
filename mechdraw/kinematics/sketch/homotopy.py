"""Carries a sketch to its dimensions without passing a pose in which its assembly could change."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mechdraw.kinematics.sketch.conditions import Condition, angle, misses
from mechdraw.numerics.algebra import Array, largest, least_norm, spectral_bound

MET = 1e-9
_HOP = 2e-3
_MANY = 60  # coordinates


class Outcome(NamedTuple):
    x: Array
    conflict: tuple[Condition, ...] | None  # None when every condition is met


def meet(rows: Sequence[Condition], x: Array, thorough: bool = True, slack: float = 0) -> Outcome:
    """Move the coordinates `x` until the conditions hold; `slack` allows for their own rounding."""
    if (miss := largest(misses(rows, x)[0])) < MET + slack:
        # A large sketch that was saved exact is not worth a cubic amount of work.
        return Outcome(x if len(x) > _MANY and miss < 1e-11 else _polish(rows, x), None)
    first: Outcome | None = None
    for stopped, followed in _routes(rows, x, thorough):
        if largest(misses(followed, stopped)[0]) < 2e-3:
            polished = _polish(rows, stopped)
            if largest(misses(rows, polished)[0]) < MET + slack:
                return Outcome(polished, None)
        first = first or Outcome(stopped, _conflict(rows, followed, stopped))
    assert first is not None
    return first


def nearest(rows: Sequence[Condition], x: Array, sketch: Array) -> Array:
    """Slide a solution along the freedom that the conditions leave, to where it is closest to the sketch."""
    best = x
    for _ in range(20 if (x != sketch).any() else 0):
        jacobian = misses(rows, best)[1]
        slide = sketch - best - least_norm(jacobian, jacobian @ (sketch - best))
        # A long slide would shrink a bar that was only meant to turn, so then the solution stays.
        if largest(slide) < 1e-13 or largest(best + slide - x) > 0.02:
            break
        moved = _polish(rows, best + slide)
        if largest(misses(rows, moved)[0]) > 1e-12:
            break
        best = moved
    return best


def _routes(rows: Sequence[Condition], x: Array, thorough: bool) -> Iterator[tuple[Array, list[Condition]]]:
    """The ends of several ways to the targets, each with the independent conditions that it followed."""
    followed = _independent(rows, x)
    gap = -misses(followed, x)[0]
    yield _follow(followed, x, gap), followed
    if len(followed) < len(rows):
        # Points drawn exactly in line cannot tell which way to bend.
        bent = x + 1e-3 * np.sin(np.arange(len(x)) ** 2 + 1.0)
        if len(more := _independent(rows, bent)) > len(followed):
            yield _follow(more, bent, -misses(more, bent)[0]), more
    if not thorough:
        return
    for i, row in enumerate(followed):
        if row.measure is angle and abs(gap[i]) > 1:
            long_way = gap.copy()
            long_way[i] -= math.copysign(math.tau, gap[i])
            yield _follow(followed, x, long_way), followed
    # Changed all at once, the values may leave the possible region; so change them in turn.
    for _ in range(4):
        before = x
        for i in np.argsort(-np.abs(gap))[:12]:
            alone = -misses(followed, x)[0] * (np.arange(len(gap)) == i)
            if abs(alone[i]) > 1e-6:
                x = _follow(followed, x, alone, shortest=0.1)
        if largest(x - before) < 1e-3:
            break
        yield _follow(followed, x, -misses(followed, x)[0]), followed


def _independent(rows: Sequence[Condition], x: Array) -> list[Condition]:
    jacobian = misses(rows, x)[1]
    chosen, basis = [], np.zeros((0, len(x)))
    for row, gradient in zip(rows, jacobian, strict=True):
        rest = gradient - basis @ gradient @ basis
        if np.linalg.norm(rest) > 1e-6 * np.linalg.norm(gradient):
            chosen.append(row)
            basis = np.vstack([basis, rest / np.linalg.norm(rest)])
    return chosen


def _follow(rows: Sequence[Condition], x: Array, gap: Array, shortest: float = 1e-5) -> Array:
    """Change the values by `gap` in steps, each with the least movement. Stops where that is blocked."""
    miss, jacobian = misses(rows, x)
    start = miss + np.array([row.target for row in rows])
    done, step, trail = 0.0, 1.0, [(0.0, x)]
    shortest /= max(1, largest(gap))
    inverse = np.linalg.pinv(jacobian)
    for _ in range(2000):
        if done < 1 and step < shortest and (beyond := _hop(rows, start, gap, trail)):
            (done, x, jacobian), step = beyond, _HOP / 4 / max(1, largest(gap))
            inverse = np.linalg.pinv(jacobian)
            trail.append((done, x))
        if done >= 1 or step < shortest:
            break
        step = min(step, 1 - done)
        ahead = _correct(rows, x + inverse @ gap * step, start + (done + step) * gap)
        if ahead is None or spectral_bound((ahead[1] - jacobian) @ inverse) > 0.6:
            step /= 2
            continue
        (x, jacobian), done, step = ahead, done + step, step * 1.5
        trail.append((done, x))
        inverse = np.linalg.pinv(jacobian)
    return x


def _hop(
    rows: Sequence[Condition], start: Array, gap: Array, trail: list[tuple[float, Array]]
) -> tuple[float, Array, Array] | None:
    """Goes straight on through a change point, as the motion does. Past a true limit there is nothing to land on."""
    (done, x), hop = trail[-1], _HOP / max(1, largest(gap))
    earlier = next((past for past in reversed(trail) if done - past[0] > hop / 4), None)
    if earlier is None or done + hop > 1:
        return None
    run = (x - earlier[1]) * hop / (done - earlier[0])
    landed = _correct(rows, x + run, start + (done + hop) * gap)
    return (done + hop, *landed) if landed and largest(landed[0] - x - run) < 0.05 * largest(run) else None


def _correct(rows: Sequence[Condition], x: Array, targets: Array) -> tuple[Array, Array] | None:
    previous = math.inf
    for _ in range(10):
        try:
            miss, jacobian = misses(rows, x, targets)
        except (ZeroDivisionError, ValueError):
            return None
        if largest(miss) < 1e-10 * (1 + largest(x)):
            return x, jacobian
        if not largest(miss) < min(previous / 2, 0.5 + largest(x)):
            return None
        x, previous = x - least_norm(jacobian, miss, 1e-12), largest(miss)
    return None


def _polish(rows: Sequence[Condition], x: Array) -> Array:
    """Newton steps for as long as they help; many are needed where the pose itself is singular."""
    miss, jacobian = misses(rows, x)
    for _ in range(60):
        if largest(miss) < 2e-16:
            break
        moved = x - least_norm(jacobian, miss, 1e-9)
        after, jacobian = misses(rows, moved)
        if not np.linalg.norm(after) < np.linalg.norm(miss):
            break
        x, miss = moved, after
    return x


def _conflict(rows: Sequence[Condition], followed: Sequence[Condition], x: Array) -> tuple[Condition, ...]:
    """The conditions that hold each other back: those in a vanishing combination of gradients."""
    blocked = largest(misses(followed, x)[0]) > MET
    suspects = followed if blocked else rows
    miss, jacobian = misses(suspects, x)
    norms = np.linalg.norm(jacobian, axis=1) + 1e-300
    jacobian, miss = jacobian / norms[:, None], miss / norms
    unmendable = miss - jacobian @ least_norm(jacobian, miss)
    weights = np.linalg.svd(jacobian)[0][:, -1] if blocked else unmendable
    return tuple(row for row, w in zip(suspects, weights, strict=True) if abs(w) > 0.03 * largest(weights))
