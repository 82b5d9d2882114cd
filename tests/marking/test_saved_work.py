"""Practice work in the file: it comes back for the same question, and for no other."""

import random
from pathlib import Path

import pytest

import mechdraw
from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError
from mechdraw.files.mech.reader import parse
from mechdraw.files.mech.writer import dumps
from mechdraw.gui.work.exercises import set_exercise, set_saved_exercise
from mechdraw.kinematics.posing import kept
from mechdraw.kinematics.several import posed
from mechdraw.kinematics.solver import Solver
from mechdraw.marking.practice import AT_INFINITY, TaskKind
from mechdraw.model.edits.adding import with_figure
from mechdraw.model.edits.fragments import mirror
from mechdraw.model.edits.parameters import with_parameters, with_units
from mechdraw.model.edits.renaming import renamed
from mechdraw.model.elements.practice import MOST
from mechdraw.model.elements.settings import METHODS

RELEASED = Path(__file__).parent.parent / "released" / "format-2-practice.mech"
TEXT = RELEASED.read_text("utf-8")


def scribbled(m, method, moves=()):
    study, chance = Study(*posed(Solver(m), moves)), random.Random(1)
    attempt = set_exercise(study, method, study.default_point(), None).attempt

    def place():
        return complex(chance.uniform(-1, 1), chance.uniform(-1, 1))

    attempt.add_line((place(), 0.6 - 0.8j))
    attempt.lay_off(place(), place())
    for task in attempt.exercise.tasks:
        attempt.answer({TaskKind.VALUE: 0.25, TaskKind.POLE: AT_INFINITY, TaskKind.ARROW: place()}[task.kind])
    return study, attempt


def resumed(m):
    m = parse(dumps(m))
    found = set_saved_exercise(Solver(m), m.practice)
    return found and found[1].attempt


@pytest.mark.parametrize(
    ("name", "method", "moves"),
    [
        *(("six-bar", method, (0.2,)) for method in METHODS),
        ("quick-return", "acceleration", (-1.0,)),
        ("geared-five-bar", "rotated", (0.3,)),
        ("rolling-wheel", "polygon", ()),
        ("excavator", "polygon", (0.02, 0.05, -0.03)),
    ],
)
def test_work_comes_back_through_names_units_scales_and_a_kept_pose(name, method, moves):
    plain = mechdraw.load(f"example:{name}")
    study, attempt = scribbled(plain, method, moves)
    work = attempt.saved()
    m = plain.changed(practice=work)
    for same in (
        m,
        with_units(m, "in"),
        renamed(m, point=lambda name: f"{name}x", link=lambda name: str(20 - int(name))),
        with_figure(m, scale="1:7", velocity_scale="3 m/s", acceleration_scale="3 m/s^2"),
        kept(study.pose).changed(practice=work.recounted(study.moves)),
    ):
        again = resumed(same)
        assert again.answers == pytest.approx(attempt.answers)
        assert [*again.lines[0], *again.laid[0]] == pytest.approx([*attempt.lines[0], *attempt.laid[0]])
        assert again.exercise.pace == attempt.exercise.pace


def test_work_is_not_taken_up_for_another_question():
    m = mechdraw.load("example:six-bar")
    work = scribbled(m, "rotated")[1].saved()
    m = m.changed(practice=work)
    for other in (
        with_parameters(m, {"a": "9.01 cm"}),
        with_parameters(m, {"omega": 2}),
        with_parameters(m, {"omega": -1}),
        with_figure(m, turn=-90),
        mirror(m, []),
        *(
            m.changed(practice=work.changed(**change))
            for change in (
                {"point": "C"},
                {"point": "gone"},
                {"method": "polygon"},
                {"moves": (0.01,)},
                {"moves": (9e14,)},
                {"moves": (0, 1)},
                {"scale": 1e-14},
                {"answers": (work.answers[0].changed(step=99),)},
                {"answers": (work.answers[-1].changed(step=work.answers[0].step),)},
            )
        ),
    ):
        assert resumed(other) is None


def test_the_released_work_is_still_for_its_question():
    assert len(resumed(parse(TEXT)).answers) == 3


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("method", '"guess"', "guess"),
        ("point", '""', "a name needs"),
        ("moves", "0.5", "must be a list"),
        ("scale", "0", "must be positive"),
        ("per_cm", "nan", "plain number"),
        ("lines", "[[1, 2]]", '"lines": it must be a list, such as'),
        ("lines", str([[0, 0, 0]] * (MOST + 1)), "300 entries at most"),
        ("vectors", "[[1, 2, 3, 1e20]]", "too large"),
        ("answers", "[{step = 2}]", "needs one of"),
        ("answers", "[{step = 1.5, value = 1}]", "whole number"),
        ("answers", "[{step = 2, value = 1}, {step = 2, value = 1}]", "two answers"),
    ],
    ids=lambda value: value[:20],
)
def test_a_damaged_table_is_refused_with_its_place(key, value, words):
    head, table = TEXT.split("[practice]\n")
    lines = [f"{key} = {value}" if line.startswith(f"{key} =") else line for line in table.splitlines()]
    with pytest.raises(MechanismError, match=r"line \d+: practice") as caught:
        parse(head + "[practice]\n" + "\n".join(lines))
    assert words in str(caught.value)


def test_what_a_file_could_not_hold_is_refused_as_it_is_drawn():
    attempt = scribbled(mechdraw.load("example:four-bar"), "rotated")[1]
    attempt.lines *= MOST
    before = attempt.saved()
    with pytest.raises(MechanismError, match="room for 300 lines"):
        attempt.add_line((0j, 1))
    with pytest.raises(MechanismError, match="too large"):
        attempt.answer(1e20)
    assert attempt.saved() == before


@pytest.mark.parametrize("command", [["solve", "--json"], ["construct"], ["table"]], ids=lambda words: words[0])
def test_commands_answer_as_if_there_were_no_work(run, tmp_path, command):
    path, outputs = tmp_path / "own.mech", []
    for text in (TEXT, TEXT.split("[practice]")[0]):
        path.write_text(text, "utf-8")
        outputs.append(run(command[0], path, *command[1:]))
    assert outputs[0] == outputs[1]
