"""Solves the equilibrium of every link, with friction forces that agree with the pressures that cause them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mechdraw.base.errors import MechanismError, Part, alternatives, links_named, listed
from mechdraw.base.units import figures
from mechdraw.model.mechanism import Mechanism
from mechdraw.numerics.algebra import Array, largest
from mechdraw.statics.actions import Action, Actions, Cause, Relation, Term
from mechdraw.statics.equations import Equations


class Jammed(MechanismError):
    """No finite forces are in equilibrium with friction that opposes this motion."""


class Parted(MechanismError):
    """The equilibrium needs a cord that pushes, or a contact that pulls."""


class Tips(Parted):
    """A resting block would have to be held down at one end."""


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
    caveat: str = ""  # the one of the notes that changes what the answer means
    tips: tuple[str, float] | None = None  # a block that turns over its edge in place of sliding, and its ω


def balance(actions: Actions) -> Balance:
    """Raises, with the reason, where no forces will do."""
    equations, notes = Equations(actions), []
    while slack := equations.slack_strand():
        actions.relations.append(Relation((Term(slack.one_way, 0, actions.pose.size),), 0))
        notes.append(
            f"cord {int(slack.part.key) + 1} is taken with no tension in its slack side; preload adds to the loss"
        )
        equations = Equations(actions)
    unknowns = [name for name, size in actions.sizes.items() if size.unknown is not None]
    parts = [
        action.part
        for action in actions.actions
        if action.name in unknowns and action.kind in (Cause.LOAD, Cause.SCREW, Cause.DRIVER)
    ]
    sought = [size.unknown for size in actions.sizes.values() if size.unknown is not None]
    x = equations.solve()
    if x is None:
        if len(unknowns) < len(actions.pose.drives):
            raise MechanismError(f"{len(actions.pose.drives)} freedoms need as many unknown loads, or none", parts)
        if equations.rubbing and equations.frictionless() is not None:
            words = f"it jams: no finite {alternatives(unknowns)} keeps it moving this way against friction"
            if other := _other_equilibrium(equations, None):
                words += f"; the equations do hold at {other}, but no rise of friction from zero leads there"
            raise Jammed(words, parts)
        raise MechanismError(
            f"no finite {alternatives(unknowns) or 'reaction'} can balance the loads in this pose", parts
        )
    freedom = _self_stresses(equations, equations.about(x))
    if equations.rubbing and largest(freedom[:, sought]) > 1e-7:
        # Each self-stress would add its own friction, so the loads are found with none.
        plain = _self_stresses(equations, equations.linear)
        if largest(plain[:, sought]) <= 1e-7 and (even := _evenly_shared(actions, plain)) is not None:
            x, freedom = even, plain
    caveat = _rival(equations, x)
    notes += [caveat] if caveat else []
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
    _require_pressing(actions, x, noise, unknowns)
    solved = [own for own in solved if own.action.kind != Cause.IMPLIED or own.force or own.couple]
    if strained := list(dict.fromkeys(own.action.on for own in solved if own.action.kind == Cause.IMPLIED)):
        caveat = (
            f"the joints of {links_named(strained)} stand in one line and have no arm against this load, so the "
            "real reactions there are far greater, and their friction is left out"
        )
        notes.append(caveat)
    sizes = {}
    for name, size in actions.sizes.items():
        if size.unknown is not None and not is_set(unit(size.unknown)):
            raise MechanismError(f"{name} is statically indeterminate: the joints could carry any value of it", parts)
        sizes[name] = size.given if size.unknown is None else float(x[size.unknown] * (abs(x[size.unknown]) > noise))
    if not all(own.has_force and own.has_couple for own in solved):
        notes.append("some reactions are statically indeterminate, and are marked so")
    teeth = [(grip,) for _, _, grip in actions.meshes]  # their pressure angle is no friction
    if not all(is_set(unit(k)) for group in equations.rubbing if group not in teeth for k in group):
        taken = "the least preload that holds, so the real loss may be more" if is_slack else "the most even sharing"
        notes.append(f"friction acts where the pressure is indeterminate; it is taken for {taken}")
    return replace(_with_powers(actions, solved, sizes, notes), caveat=caveat)


def _self_stresses(equations: Equations, matrix: Array) -> Array:
    freedom = equations.freedom(matrix)
    return np.asarray(freedom / np.abs(freedom).max(axis=1, initial=1e-300, keepdims=True))


def _evenly_shared(actions: Actions, self_stresses: Array) -> Array | None:
    for row in self_stresses.tolist():
        terms = tuple(Term((k,), 0, share * actions.pose.size) for k, share in enumerate(row))
        actions.relations.append(Relation(terms, 0))
    return Equations(actions).solve()


def _require_pressing(actions: Actions, x: Array, noise: float, unknowns: list[str]) -> None:
    """Raises where a cord would have to push, or a contact to pull. A slack cord is named first."""
    for action in sorted(actions.actions, key=lambda action: action.kind != Cause.STRAND):
        if not any(x[k] * abs(action.terms[0].force) < -noise for k in action.one_way):
            continue
        fault = f"the contact at {action.name} would lift off"
        if action.kind == Cause.STRAND:
            fault = f"cord {int(action.part.key) + 1} would have to push"
        elif len(action.one_way) == 2 and x[list(action.one_way)].sum() > 0:
            raise Tips(f"link {action.on} would tip over the edge of its base", [action.part])
        raise Parted(
            f"{fault}, so no finite {alternatives(unknowns) or 'reaction'} holds this equilibrium", [action.part]
        )


def sizes_text(m: Mechanism, sizes: dict[str, float]) -> str:
    return listed(f"{name} = {figures(size, 5)} {m.size_kind(name).unit}" for name, size in sizes.items())


def _rival(equations: Equations, kept: Array) -> str:
    """A note on a second equilibrium, if one is met."""
    if equations.is_unique() or len(equations.freedom(equations.linear)):
        return ""
    other = _other_equilibrium(equations, kept)
    if not other:
        return ""
    chosen = "grows from the frictionless one" if equations.frictionless() is not None else "was found first"
    return f"the same equations also hold at {other}, with the joints pressed another way; the answer given {chosen}"


def _other_equilibrium(equations: Equations, kept: Array | None) -> str:
    """The unknown loads of a further solution in which no cord pushes and no contact pulls, if one is met."""
    actions = equations.actions
    sought = {name: size.unknown for name, size in actions.sizes.items() if size.unknown is not None}
    one_way, loads = [k for action in actions.actions for k in action.one_way], list(sought.values())
    for x in equations.solutions():
        is_new = kept is None or largest(x[loads] - kept[loads]) > 1e-6 * largest(kept)
        if loads and is_new and x[one_way].min(initial=0) >= -1e-11 * largest(x):
            return sizes_text(actions.mechanism, {name: x[k] for name, k in sought.items()})
    return ""


def _least_preload(actions: Actions, x: Array, freedom: Array) -> tuple[Array, bool]:
    """Of many equilibria, one in which no cord pushes and no contact pulls, and whether one had to go slack."""
    loose = [k for action in actions.actions for k in action.one_way if largest(freedom[:, k]) > 1e-7]
    is_slack = False
    while loose and x[worst := min(loose, key=lambda k: x[k])] < -1e-11 * largest(x):
        loose.remove(worst)
        actions.relations.append(Relation((Term((worst,), 0, actions.pose.size),), 0))
        if (eased := Equations(actions).solve()) is None:
            break
        x, is_slack = eased, True
    return x, is_slack


def _joint_name(actions: Actions, action: Action) -> str:
    if action.kind == Cause.STRAND:
        return f"cord {int(action.part.key) + 1}"
    if action.kind == Cause.PIN and len(actions.mechanism.carriers[action.name]) > 2:
        return f"{action.name} between links {action.by} and {action.on}"
    return action.name


def _with_powers(actions: Actions, solved: list[Solved], sizes: dict[str, float], notes: list[str]) -> Balance:
    powers = {name: sizes[name] * size.rate for name, size in actions.sizes.items()}
    losses: dict[Part, float] = {}
    for own in solved:
        action, power = own.action, actions.power(own.action, own.force, own.couple)
        if action.kind == Cause.SCREW:
            losses[action.part] = powers[action.name] - power
        elif action.kind in (Cause.PIN, Cause.SLIDER, Cause.CONTACT, Cause.STRAND):
            losses[action.part] = losses.get(action.part, 0) - power
        elif action.name not in sizes:
            powers[action.name] = powers.get(action.name, 0) + power
    noise = 1e-10 * max(map(abs, powers.values()), default=0)
    if actions.misdrawn:
        notes.append(
            f"the typed wrap on {listed(actions.misdrawn)} is not the drawn one, which sets the strands' directions"
        )
    if resting := list(dict.fromkeys(_joint_name(actions, action) for action in actions.at_rest)):
        notes.append(f"nothing slides at {listed(resting)} in this pose, so the friction there is left out")
    return Balance(solved, sizes, powers, {part: loss for part, loss in losses.items() if abs(loss) > noise}, notes)
