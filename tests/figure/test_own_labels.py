"""Labels of the user's own, and notes with mathematics: in files, through edits, and wherever a name is shown."""

import random
import re
import tomllib

import pytest

import mechdraw
from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError, Part
from mechdraw.figure.documents.page import lay_out
from mechdraw.figure.documents.report import worked_solution
from mechdraw.figure.paper.shapes import Label
from mechdraw.figure.scene import Scene
from mechdraw.files.mech.reader import parse
from mechdraw.files.mech.writer import dumps
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits.adding import with_element
from mechdraw.model.edits.fragments import fragment, paste
from mechdraw.model.edits.labelling import with_label
from mechdraw.model.edits.removing import delete
from mechdraw.model.edits.renaming import rename, renamed, renumbered
from mechdraw.model.edits.restructure import join_points, split_pin, weld, with_frame
from mechdraw.model.elements.labels import Labels
from mechdraw.model.remarks import remarks
from mechdraw.model.validation import validate
from mechdraw.wording.mathematics import typeset_note
from mechdraw.wording.notation import plain
from tests.running import run  # noqa: F401

BAR = '[points]\nA = [0, 0]\nB = [30, 40]\n[links]\n1 = ["A"]\n2 = ["A", "B"]\n'
FOUR_BAR = mechdraw.load("example:four-bar")
LABELLED = FOUR_BAR.changed(labels=Labels((("A", "$O_2$"), ("B", "Q")), (("1", "frame"), ("3", "rod"), ("4", "$c$"))))


def with_note(heading, words):
    return f"{heading}\n{BAR}[figure]\nnotes = [{{ text = '{words}', at = [0, 9] }}]\n"


def shown(m):
    return plain(typeset_note(m.figure.notes[0].text))


def words_of(figure):
    return [plain(shape.text) for shape in figure.shapes if isinstance(shape, Label)]


@pytest.mark.parametrize("heading", ["format = 1", ""])
def test_old_dollar_signs_stay_plain_through_saving_in_either_format(heading):
    chance = random.Random(2)
    for words in ["$5", r"$\theta_2$", "$" * 1000, *("".join(chance.choices("$\\a{", k=6)) for _ in range(12))]:
        source = with_note(heading, words)
        m = parse(source)
        old = dumps(rename(m, Part("points", "B"), "C"), source)
        assert (tomllib.loads(old)["format"], tomllib.loads(old)["figure"]["notes"][0]["text"]) == (1, words)
        new = dumps(with_label(m, Part("points", "A"), "$O_2$"), source)
        assert tomllib.loads(new)["format"] == 2
        back = dumps(with_label(parse(new), Part("points", "A"), ""), new)
        assert tomllib.loads(back)["format"] == 1
        assert [shown(own) for own in (m, parse(old), parse(new), parse(back))] == [words] * 4


def test_mathematics_needs_format_2_and_a_file_without_it_gets_a_note():
    m = parse(with_note("format = 2", r"$\theta_2$"))
    assert (shown(m), remarks(m)) == ("θ2", [])
    assert dumps(m).startswith("format = 2") and r"'$\theta_2$'" in dumps(m)
    assert "needs format = 2" in remarks(parse(with_note("format = 1", r"$\theta_2$")))[0]
    assert remarks(parse(with_note("format = 1", "$5 or $6"))) == []


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (with_note("format = 2", r"$\thta$"), r"line 8: figure: note 1: unknown command .*\\theta"),
        (BAR + "[labels]\npoints = { A = '$O_{2$' }", 'line 7: labels: point A: "{" is not closed'),
        (BAR + '[labels]\npoints = { A = "$\\beta$" }', "single quotes"),
        (BAR + '[labels]\npoints = { A = "$\\omega$" }', "single quotes"),
        (BAR + '[labels]\npoints = { C = "x" }', 'there is no point "C"'),
        (BAR + '[labels]\nA = "x"', "choose from points or links"),
        (BAR + f'[labels.links]\n2 = "{"x" * 101}"', "100 characters at most"),
    ],
    ids=range(7),
)
def test_a_fault_in_a_file_names_its_place(source, message):
    with pytest.raises(MechanismError, match=message):
        parse(source)


def test_labels_follow_edits():
    def labels(m):
        assert parse(dumps(validate(m))) == m
        return dict(m.labels.points + m.labels.links)

    before = labels(LABELLED)

    def without(*names):
        return {name: label for name, label in before.items() if name not in names}

    assert labels(rename(LABELLED, Part("points", "A"), "Z")) == without("A") | {"Z": "$O_2$"}
    assert labels(renumbered(LABELLED, 0)) == without("1", "3", "4") | {"0": "frame", "2": "rod", "3": "$c$"}
    assert labels(delete(LABELLED, [Part("links", "4")])) == without("4")
    assert labels(delete(LABELLED, [Part("points", "A")])) == without("A")
    assert labels(weld(LABELLED, "C")) == without("4")
    assert labels(split_pin(LABELLED, "B", 0.01)) == labels(with_frame(LABELLED, "3")) == before
    assert labels(join_points(LABELLED.changed(dimensions=()), "A", "E")) == without("A")

    pasted, parts = paste(LABELLED, parse(dumps(fragment(LABELLED, [Part("links", "2")]))), 0.3)
    assert labels(pasted) == before | {parts[0].key: "$O_2$", parts[1].key: "Q"}


@pytest.mark.parametrize(
    ("example", "show"),
    [
        ("six-bar", ["poles", "rotated", "decomposition", "circle", "inflection", "velocities", "dimensions"]),
        ("quick-return", ["polygon", "acceleration"]),
        ("planetary", ["poles", "polygon"]),
        ("wedge-press", ["reactions", "free-bodies", "force-polygons", "lever"]),
    ],
)
def test_a_label_is_shown_wherever_a_new_name_would_be(example, show):
    m = mechdraw.load(f"example:{example}")
    points, links = dict(zip(m.points, "БГДЖЗИЛПФЦЧШЩЭЮЯ", strict=False)), dict(zip(m.links, "αβγδεζηθ", strict=False))

    def lettering(own):
        scene = Scene(Study(Solver(own)), show)
        lines = words_of(lay_out(scene)) + [plain(step.sentence) for step in scene.steps()]
        # Auxiliary points take the letters that names leave free.
        return sorted(re.sub("[A-Z]|(?<![a-z])[a-z](?![a-z])", "?", line) for line in lines)

    labelled = m.changed(labels=Labels(tuple(points.items()), tuple(links.items())))
    named = renamed(m, lambda name: points.get(name, name), links.get)
    for load, letter in zip(m.loads, "ЮЯЭЩ", strict=False):
        labelled = with_element(labelled, Part("loads", load), label=letter)
        named = rename(named, Part("loads", load), letter)
    assert lettering(labelled) == lettering(named)


def test_a_worked_solution_has_the_labels_and_commands_keep_the_names(run):  # noqa: F811
    m = with_label(LABELLED, Part("results", next(iter(FOUR_BAR.results))), r"$\Omega_9$")
    words = " ".join(line for page in worked_solution(Study(Solver(m))) for line in words_of(page))
    assert all(part in words for part in ("O2\u2009≡\u2009P21", "rod (3)", "turns about O2", "square to O2Q", "Ω9 = "))
    for command in (["solve"], ["solve", "--json"], ["construct"], ["construct", "--json"]):
        assert run(command[0], m, *command[1:]) == run(command[0], FOUR_BAR, *command[1:])


@pytest.mark.parametrize(
    ("label", "index"),
    [("crank", "21"), ("rod", "21"), ("$c$", "c1"), ("AB", "AB,1"), ("II", "II,1"), ("$a_1$", "a1,1")],
)
def test_a_symbol_goes_into_indices_and_a_word_does_not(label, index):
    m = with_label(FOUR_BAR, Part("links", "2"), label)
    assert f"ω{index}" in words_of(lay_out(Scene(Study(Solver(m)), ())))


def test_a_word_has_its_links_number_beside_it_where_the_figure_has_indices():
    study = Study(Solver(LABELLED))
    assert "rod" in words_of(lay_out(Scene(study, ["paths"])))
    assert {"rod (3)", "P31", "c"} <= set(words_of(lay_out(Scene(study, ["poles"]))))
