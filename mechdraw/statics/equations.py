"""The equations of equilibrium of every link, and the solution in which friction agrees with its pressures."""

import math
import random
from collections.abc import Iterator
from itertools import islice, product

import numpy as np

from mechdraw.base.progress import report_progress
from mechdraw.numerics.algebra import Array, largest, least_norm
from mechdraw.statics.actions import PRESSURE_ANGLE, Action, Actions, Cause, Relation, Term

_RANK = 1e-10
_MOST_STARTS = 300
_STARTS_FOR_A_SECOND = 32
_FIRST_SHARE = 1e-3
_JAMMED = 1e9  # times the forces without friction


class Equations:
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

    def about(self, x: Array, share: float = 1) -> Array:
        """The equations with a `share` of the friction. They are linear once `x` gives each pressure's direction."""
        matrix = self.linear.copy()
        for group, column in self.rubbing.items():
            own = x[list(group)]
            matrix[:, list(group)] += np.outer(share * column, own / (np.linalg.norm(own) or 1))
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
        strands = [action for action in self.actions.actions if action.kind == Cause.STRAND]
        if not strands or not self.rubbing:
            return None
        freedom, rubbed = self.freedom(self.linear), [k for group in self.rubbing for k in group]
        shared = np.abs(freedom.T @ freedom[:, rubbed]).max(axis=1)
        plain = self._step(np.zeros(self.actions.count))
        loose = (strand for strand in strands if shared[strand.one_way[0]] > 1e-7)
        return min(loose, key=lambda strand: plain[strand.one_way[0]], default=None)

    def _step(self, x: Array, share: float = 1) -> Array:
        report_progress()
        matrix = self.about(x, share)
        scales = self._scales(matrix)
        return least_norm(matrix / scales, self.right, _RANK) / scales if matrix.size else x

    def _holds(self, x: Array, share: float = 1) -> bool:
        return largest(self.about(x, share) @ x - self.right) <= 1e-9 * largest(self.right)

    def _settled(self, x: Array, share: float = 1) -> Array | None:
        """The solution to which Newton's method leads from `x`."""
        for _ in range(60):
            x, before = self._step(x, share), x
            if largest(x - before) <= 1e-14 * largest(x):
                break
        return x if self._holds(x, share) else None

    def frictionless(self) -> Array | None:
        """None for a brake, which holds by friction alone."""
        plain = self._step(np.zeros(self.actions.count))
        return plain if self._holds(plain, 0) else None

    def solve(self) -> Array | None:
        """The equilibrium that the frictionless one grows into as friction rises. None where it jams on the way."""
        plain = self.frictionless()
        if not self.rubbing:
            return plain
        if plain is not None and self.is_unique():
            return self._settled(plain)
        if plain is not None and (start := self._settled(plain, _FIRST_SHARE)) is not None:
            return self._grown(start)
        return next(self.solutions(_MOST_STARTS), None)

    def is_unique(self) -> bool:
        """Whether friction is too weak to give a second solution: it feeds back less than it gets."""
        if not self.rubbing:
            return True
        columns = np.column_stack(list(self.rubbing.values()))
        scales = self._scales(self.linear)
        caused = least_norm(self.linear / scales, columns, _RANK) / scales[:, None]
        if largest(self.linear @ caused - columns) > 1e-9 * largest(columns) or len(self.freedom(self.linear)):
            return False
        gains = np.array([np.linalg.norm(caused[list(group)], axis=0) for group in self.rubbing])
        return largest(np.abs(np.linalg.eigvals(gains))) < 0.9

    def _grown(self, x: Array) -> Array | None:
        share, step, limit = _FIRST_SHARE, 0.25, _JAMMED * largest(x)
        while share < 1:
            if step < 1e-9 or largest(x) > limit:
                return None
            ahead = self._settled(x, min(share + step, 1))
            if ahead is not None and self._follows(x, ahead, step):
                x, share, step = ahead, share + step, min(2 * step, 0.25)
            else:
                step /= 2
        return x

    def _follows(self, x: Array, ahead: Array, step: float) -> bool:
        """Whether a step stayed with its solution. A pressure may change sides only in a short one."""
        if largest(ahead - x) > 0.5 * max(largest(x), largest(self.right)):
            return False
        noise = (1e-9 * largest(x)) ** 2
        return step < 0.01 or all(x[list(group)] @ ahead[list(group)] >= -noise for group in self.rubbing)

    def solutions(self, most: int = _STARTS_FOR_A_SECOND) -> Iterator[Array]:
        """From the pressures without friction, then from each choice of sides on which the guides could press."""
        plain = self._step(np.zeros(self.actions.count))
        sides, chance = [group[0] for group in self.rubbing if len(group) == 1], random.Random(0)
        starts = [plain]
        for signs in islice(product((1.0, -1.0), repeat=len(sides)), most if sides else 0):
            starts.append(plain.copy())
            starts[-1][sides] = signs
        for _ in range(20 if len(sides) < len(self.rubbing) else 0):
            starts.append(np.array([chance.gauss(0, 1) for _ in plain]))
        return (x for x in map(self._settled, starts) if x is not None)
