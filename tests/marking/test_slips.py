"""Seeded slips on random linkages. Velocities and poles come from the linear equations in tests/builders.py."""

import cmath
import random
from collections import Counter
from itertools import combinations

import pytest

from mechdraw.analysis.study import Study
from mechdraw.graphical.construction import StepRule
from mechdraw.gui.work.exercises import set_exercise
from mechdraw.kinematics.solver import Solver
from mechdraw.marking.practice import TaskKind
from mechdraw.marking.slips import SlipKind, slip_behind
from tests.builders import CHAINS, four_bar, random_mechanism, twists


def exercise_on(m, method, point=None):
    study = Study(Solver(m))
    return set_exercise(study, method, point or study.default_point(), None).attempt.exercise


def slip(exercise, task, answer):
    (verdict,) = exercise.judge({task.step: answer})
    return None if verdict.is_right else slip_behind(exercise, verdict, answer) or "unexplained"


def poles_of(m):
    fields = twists(m)
    relative = {(i, j): [a - b for a, b in zip(fields[i], fields[j], strict=True)] for i, j in combinations(m.links, 2)}
    return {frozenset(pair): 1j * at_origin / omega for pair, (at_origin, omega) in relative.items()}


def true_arrow(m, exercise, task):
    move = exercise.construction.steps[task.step].move
    at_origin, omega = twists(m)[move.target.link]
    return (at_origin + 1j * omega * exercise.construction.place(move.point)) * exercise.pace * task.turn


@pytest.mark.parametrize("method", ["rotated", "decomposition", "polygon"])
def test_seeded_slips_are_named_and_a_right_answer_has_none(method):
    chance, seen = random.Random(method), Counter()
    for seed, chain in enumerate(CHAINS.values()):
        m = random_mechanism(chain, seed + 20)
        exercise, poles = exercise_on(m, method), poles_of(m)
        ratio, per_cm = exercise.scales.ratio, exercise.scales.speed
        for task in exercise.tasks:
            shake = cmath.rect(0.1e-3 / ratio, chance.uniform(0, 7))
            if task.kind is TaskKind.POLE:
                own = poles[frozenset(exercise.construction.steps[task.step].pole.links)]
                other = chance.choice([at for at in poles.values() if 0.03 < abs(at - own) * ratio < 0.3] or [None])
                if other is not None:
                    named = slip(exercise, task, other + shake)
                    assert abs(poles[frozenset(named.pole)] - other) * ratio < 1e-3
                    seen["pole"] += 1
            elif task.kind is TaskKind.ARROW and abs(arrow := true_arrow(m, exercise, task)) * ratio > 0.01:
                assert slip(exercise, task, task.foot + arrow + shake) is None
                reverse = slip(exercise, task, task.foot - arrow + shake)
                assert ("reversed" if task.turn == 1 else "wrong way round") in reverse.words
                for factor in (10, 0.1, 1 / ratio, per_cm):
                    if not 0.6 < factor < 1.6:
                        assert slip(exercise, task, task.foot + (arrow + shake) * factor).kind is SlipKind.SCALE
                seen["arrow"] += 1
    assert seen["arrow"] >= 5
    assert seen["pole"] or method != "rotated"


def test_a_wild_answer_gets_no_slip_that_does_not_explain_it():
    chance, found = random.Random(3), Counter()
    m = random_mechanism(CHAINS["watt"], 5)
    exercise, poles = exercise_on(m, "rotated"), poles_of(m)
    ratio, per_cm = exercise.scales.ratio, exercise.scales.speed
    sizes = [*(10.0**n for n in range(-6, 7) if n), ratio, 1 / ratio, per_cm, 1 / per_cm]
    for task in (task for task in exercise.tasks if task.kind is not TaskKind.VALUE):
        for _ in range(25):
            answer = task.foot + cmath.rect(chance.uniform(0, 0.08) / ratio, chance.uniform(0, 7))
            named, band = slip(exercise, task, answer), exercise.miss_and_band(task, answer)[1]
            found[named == "unexplained"] += 1
            if named in (None, "unexplained"):
                continue
            if task.kind is TaskKind.POLE:
                assert abs(poles[frozenset(named.pole)] - answer) * ratio <= 3e-3
            elif named.kind is not SlipKind.POLE:
                factors, arrow = sizes if named.kind is SlipKind.SCALE else (-1, 1 / task.turn), answer - task.foot
                assert min(abs(arrow / own - true_arrow(m, exercise, task)) for own in factors) * ratio <= band
    assert found[True] > 9 * found[False]


def test_a_velocity_about_the_wrong_pivot_names_that_pole():
    m = four_bar(0.1, 0.04, 0.12, 0.08)
    a, b, c, d = (complex(*m.points[name]) for name in "ABCD")
    exercise = exercise_on(m, "polygon", "C")
    steps = exercise.construction.steps
    at_b, at_c = (task for task in exercise.tasks if steps[task.step].rule is StepRule.MOVE)
    assert slip(exercise, at_b, at_b.foot + 1j * (b - d) * exercise.pace).pole == ("4", "1")
    # Square to AC in place of DC, with the same projection on BC as the velocity of B.
    way = 1j * (c - a)
    velocity = way * (1j * b / (c - b)).real / (way / (c - b)).real
    assert slip(exercise, at_c, at_c.foot + velocity * exercise.pace).pole == ("2", "1")


@pytest.mark.parametrize(("method", "words"), [("rotated", "velocity scale"), ("acceleration", "acceleration scale")])
def test_centimetres_typed_as_the_result_name_the_scale_and_no_number(method, words):
    m = four_bar(0.1, 0.04, 0.12, 0.08, drivers=[("2", "1", 7)])
    exercise = exercise_on(m, method, "B")
    exact = 0.04 * (7 if method == "rotated" else 49)
    named = slip(exercise, exercise.tasks[-1], exact * exercise.pace * exercise.scales.ratio * 100)
    assert words in named.words
    assert not any(map(str.isdigit, named.words))
