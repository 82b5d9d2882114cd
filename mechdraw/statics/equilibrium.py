"""Solves the equilibrium of every link, with friction forces that agree with the pressures that cause them."""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from mechdraw.kinematics.algebra import Array, largest, least_norm
from mechdraw.model.errors import MechanismError, Part, listed
from mechdraw.model.progress import pulse
from mechdraw.statics.actions import PRESSURE_ANGLE, Action, Actions, Relation, Term

_RANK = 1e-10
_MOST_STARTS = 300


class Jammed(MechanismError):
    """No finite forces are in equilibrium with friction that opposes this motion."""


class Parted(MechanismError):
    """The equilibrium needs a cord that pushes, or a contact that pulls."""


class Solved(NamedTuple):
    """An action's force and couple. One that is statically indeterminate holds just one of its possible values."""

    action: Action
    force: complex
    couple: float
    has_force: bool
    has_couple: bool


@dataclass(frozen=True)
class Balance:
    actions: list[Solved]
    sizes: dict[str, float]  # of every load, given or found
    powers: dict[str, float]  # the same loads' powers, and those of springs, weights and inertia
    losses: dict[Part, float]
    notes: list[str]


class _Equations:
    """linear @ x + Σ columns[k] · |x[groups[k]]| = right, in units of force."""

    def __init__(self, actions: Actions) -> None:
        self.actions, self.pose = actions, actions.pose
        self.index = {link: 3 * n for n, link in enumerate(list(actions.mechanism.links)[1:])}
        self._build()
        for _, pressure, grip in actions.meshes:
            # Between held centres nothing else sets a gear's radial force, so its pressure angle does.
            if largest(self.freedom(self.linear)[:, pressure]) > 1e-8:
                terms = (
                    Term((pressure,), 0, self.pose.size),
                    Term((grip,), 0, -math.tan(PRESSURE_ANGLE) * self.pose.size, True),
                )
                actions.relations.append(Relation(terms, 0))
                self._build()

    def _build(self) -> None:
        actions, size = self.actions, self.pose.size
        self.rows = 3 * len(self.index) + len(actions.relations)
        self.linear, self.right = np.zeros((self.rows, actions.count)), np.zeros(self.rows)
        self.rubbing: dict[tuple[int, ...], Array] = {}
        for action in actions.actions:
            self.right -= self._wrench(action, action.force, action.couple)
            for term in action.terms:
                self._enter(term, self._wrench(action, term.force, term.couple))
        for row, relation in enumerate(actions.relations, 3 * len(self.index)):
            self.right[row] = relation.value / size
            for term in relation.terms:
                self._enter(term, np.eye(1, self.rows, row)[0] * term.couple / size)

    def _enter(self, term: Term, column: Array) -> None:
        if not term.rubs:
            self.linear[:, term.unknowns[0]] += column
        elif column.any():
            self.rubbing[term.unknowns] = self.rubbing.get(term.unknowns, 0) + column

    def _wrench(self, action: Action, force: complex, couple: float) -> Array:
        column = np.zeros(self.rows)
        moment = (((action.at - self.pose.centre).conjugate() * force).imag + couple) / self.pose.size
        for link, sign in ((action.on, 1), (action.by, -1)):
            if link in self.index:
                column[self.index[link] : self.index[link] + 3] += sign * np.array([force.real, force.imag, moment])
        return column

    def about(self, x: Array) -> Array:
        """The equations, which are linear once the direction of each pressure is taken from `x`."""
        matrix = self.linear.copy()
        for group, column in self.rubbing.items():
            own = x[list(group)]
            matrix[:, list(group)] += np.outer(column, own / (np.linalg.norm(own) or 1))
        return matrix

    @staticmethod
    def _scales(matrix: Array) -> Array:
        """A couple's column, or a tight strand's, may be of any size; the rank must not depend on that."""
        norms = np.linalg.norm(matrix, axis=0)
        return np.where((norms > 10) | ((norms > 1e-12) & (norms < 0.1)), norms, 1.0)

    def freedom(self, matrix: Array) -> Array:
        """Rows that span the self-stresses."""
        scales = self._scales(matrix)
        _, values, rows = np.linalg.svd(matrix / scales) if matrix.size else (None, np.zeros(0), np.eye(len(scales)))
        return np.asarray(rows[int(np.sum(values > _RANK * max(largest(values), 1))) :] / scales)

    def slack_strand(self) -> Action | None:
        """The slackest strand of a belt whose preload is open and presses on something that rubs."""
        strands = [action for action in self.actions.actions if action.kind == "strand"]
        if not strands or not self.rubbing:
            return None
        freedom, rubbed = self.freedom(self.linear), [k for group in self.rubbing for k in group]
        shared = np.abs(freedom.T @ freedom[:, rubbed]).max(axis=1)
        plain = self._step(np.zeros(self.actions.count))
        loose = (strand for strand in strands if shared[strand.one_way[0]] > 1e-7)
        return min(loose, key=lambda strand: plain[strand.one_way[0]], default=None)

    def _step(self, x: Array) -> Array:
        pulse()
        matrix = self.about(x)
        scales = self._scales(matrix)
        return least_norm(matrix / scales, self.right, _RANK) / scales if matrix.size else x

    def _starts(self) -> Iterator[Array]:
        """First the pressures without friction; then every choice of sides on which the guides could press."""
        plain = self._step(np.zeros(self.actions.count))
        yield plain
        sides, chance = [group[0] for group in self.rubbing if len(group) == 1], random.Random(0)
        for signs in islice(product((1.0, -1.0), repeat=len(sides)), _MOST_STARTS if self.rubbing else 0):
            x = plain.copy()
            x[sides] = signs
            yield x
        for _ in range(20 if len(sides) < len(self.rubbing) else 0):
            yield np.array([chance.gauss(0, 1) for _ in plain])

    def solve(self) -> Array | None:
        for x in self._starts():
            for _ in range(60):
                x, before = self._step(x), x
                if largest(x - before) <= 1e-14 * largest(x):
                    break
            if largest(self.about(x) @ x - self.right) <= 1e-9 * largest(self.right):
                return x
        return None


def balance(actions: Actions) -> Balance:
    """Raises, with the reason, where no forces will do."""
    equations, notes = _Equations(actions), []
    while slack := equations.slack_strand():
        actions.relations.append(Relation((Term(slack.one_way, 0, actions.pose.size),), 0))
        notes.append(
            f"cord {int(slack.part.key) + 1} is taken with no tension in its slack side; preload adds to the loss"
        )
        equations = _Equations(actions)
    unknowns = [name for name, size in actions.sizes.items() if size.unknown is not None]
    parts = [
        action.part
        for action in actions.actions
        if action.name in unknowns and action.kind in ("load", "screw", "driver")
    ]
    x = equations.solve()
    if x is None:
        if len(unknowns) < len(actions.pose.drives):
            raise MechanismError(f"{len(actions.pose.drives)} freedoms need as many unknown loads, or none", parts)
        if equations.rubbing and largest(
            equations.linear @ least_norm(equations.linear, equations.right, _RANK) - equations.right
        ) <= 1e-9 * largest(equations.right):
            raise Jammed(
                f"it jams: no finite {listed(unknowns, 'or')} keeps it moving this way against friction", parts
            )
        raise MechanismError(
            f"no finite {listed(unknowns, 'or') or 'reaction'} can balance the loads in this pose", parts
        )
    freedom = equations.freedom(equations.about(x))
    freedom /= np.abs(freedom).max(axis=1, initial=1e-300, keepdims=True)
    x, is_slack = _least_preload(actions, x, freedom)

    def is_set(weights: Array) -> bool:
        return largest(freedom @ weights) <= 1e-7 * largest(weights)

    def unit(unknown: int) -> Array:
        return np.asarray(np.eye(1, len(x), unknown)[0])

    solved, noise = [], 1e-11 * max(largest(x), largest(equations.right))
    for action in actions.actions:
        by_x = np.zeros((3, len(x)))
        for term in action.terms:
            own = x[list(term.unknowns)]
            way = own / (np.linalg.norm(own) or 1) if term.rubs else np.ones(1)
            by_x[:, list(term.unknowns)] += np.outer([term.force.real, term.force.imag, term.couple], way)
        fx, fy, couple = (
            0.0 if abs(value) < noise * scale else value
            for value, scale in zip((by_x @ x).tolist(), (1, 1, actions.pose.size), strict=True)
        )
        solved.append(
            Solved(
                action,
                action.force + complex(fx, fy),
                action.couple + couple,
                is_set(by_x[0]) and is_set(by_x[1]),
                is_set(by_x[2]),
            )
        )
        if any(x[k] * abs(action.terms[0].force) < -noise for k in action.one_way):
            number = int(action.part.key) + 1
            fault = (
                f"cord {number} would have to push"
                if action.kind == "strand"
                else f"the contact at {action.name} would lift off"
            )
            raise Parted(
                f"{fault}, so no finite {listed(unknowns, 'or') or 'reaction'} holds this equilibrium", [action.part]
            )
    sizes = {}
    for name, size in actions.sizes.items():
        if size.unknown is not None and not is_set(unit(size.unknown)):
            raise MechanismError(f"{name} is statically indeterminate: the joints could carry any value of it", parts)
        sizes[name] = size.given if size.unknown is None else float(x[size.unknown] * (abs(x[size.unknown]) > noise))
    if not all(own.has_force and own.has_couple for own in solved):
        notes.append("some reactions are statically indeterminate, and are marked so")
    if not all(is_set(unit(k)) for group in equations.rubbing for k in group):
        taken = "the least preload that holds, so the real loss may be more" if is_slack else "the most even sharing"
        notes.append(f"friction acts where the pressure is indeterminate; it is taken for {taken}")
    return _with_powers(actions, solved, sizes, notes)


def _least_preload(actions: Actions, x: Array, freedom: Array) -> tuple[Array, bool]:
    """Of many equilibria, one in which no cord pushes and no contact pulls, and whether one had to go slack."""
    loose = [k for action in actions.actions for k in action.one_way if largest(freedom[:, k]) > 1e-7]
    is_slack = False
    while loose and x[worst := min(loose, key=lambda k: x[k])] < -1e-11 * largest(x):
        loose.remove(worst)
        actions.relations.append(Relation((Term((worst,), 0, actions.pose.size),), 0))
        if (eased := _Equations(actions).solve()) is None:
            break
        x, is_slack = eased, True
    return x, is_slack


def _with_powers(actions: Actions, solved: list[Solved], sizes: dict[str, float], notes: list[str]) -> Balance:
    powers = {name: sizes[name] * size.rate for name, size in actions.sizes.items()}
    losses: dict[Part, float] = {}
    for own in solved:
        action, power = own.action, actions.power(own.action, own.force, own.couple)
        if action.kind == "screw":
            losses[action.part] = powers[action.name] - power
        elif action.kind in ("pin", "slider", "contact", "strand"):
            losses[action.part] = losses.get(action.part, 0) - power
        elif action.name not in sizes:
            powers[action.name] = powers.get(action.name, 0) + power
    noise = 1e-10 * max(map(abs, powers.values()), default=0)
    if actions.misdrawn:
        notes.append(
            f"the typed wrap on {listed(actions.misdrawn)} is not the drawn one, which sets the strands' directions"
        )
    if resting := list(
        dict.fromkeys(f"cord {int(a.part.key) + 1}" if a.kind == "strand" else a.name for a in actions.at_rest)
    ):
        notes.append(f"nothing slides at {listed(resting)} in this pose, so the friction there is left out")
    return Balance(solved, sizes, powers, {part: loss for part, loss in losses.items() if abs(loss) > noise}, notes)
