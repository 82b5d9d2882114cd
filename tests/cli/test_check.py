import csv
import math
from pathlib import Path

import pytest

from tests.builders import build


def test_the_texts_reading_is_within_what_a_pencil_can_do(run):
    status, out, _ = run("check", "example:six-bar", "--answer", "v61=0.105 m/s")
    assert status == 0
    assert all(words in out for words in ("−6.3 %", "Band: ±", "0.3 mm and 0.5°", "comes from step"))
    assert run("check", "example:six-bar", "--answer", "v61=0.105 m/s").out == out


def test_its_misprint_is_a_likely_factor_of_ten(run):
    status, out, _ = run("check", "example:six-bar", "--answer", "v61=1.105 m/s")
    assert status == 1
    assert "factor of ten" in out


@pytest.mark.parametrize(("tolerance", "status"), [("5%", 1), ("6,5 %", 0), ("7 mm/s", 1), ("0.0071 m/s", 0)])
def test_a_given_tolerance_replaces_the_band(run, tolerance, status):
    assert run("check", "example:six-bar", "--answer", "v61=10,5 cm/s", "--tolerance", tolerance).status == status


def test_the_band_follows_from_the_pencil(run):
    # A crank 50 mm long on paper, with an arrow of 25 mm: two ends, the arrow's tip and its reading each add an error.
    crank = build({"A": 0, "B": 0.05}, ["A", "AB"])
    words = ["check", crank, "--answer", "vB=0.05", "--json", "--scale", "1:1", "--velocity-scale", "0.02 m/s"]
    band = run(*words, "--method", "decomposition").json["answers"][0]["tolerance"]
    assert band / 0.05 == pytest.approx(0.3 * math.sqrt(2 / 50**2 + 2 / 25**2), rel=0.12)
    doubled = run(*words, "--method", "decomposition", "--pencil", "0.6mm,1deg").json["answers"][0]["tolerance"]
    assert doubled == pytest.approx(2 * band, rel=0.02)


def test_the_first_wrong_step_is_named(run):
    answers = ["v61=0.2", "vC=0.1", "P31=(13.2, 22.9)", "P41=15,2; -0,4 cm", "v21B=9 cm/s", "P61=inf", "omega31=0.516"]
    status, out, _ = run("check", "example:six-bar", *(word for a in answers for word in ("--answer", a)))
    assert (status, out.count("OUTSIDE")) == (1, 3)
    assert "The first to go wrong is vC, in step 7" in out
    assert "the sign is not" in out


@pytest.mark.parametrize(
    "text",
    [
        "Name,a [cm],v61 [m/s]\nAnna,9,0.11\n=1+1,8,0.0957\nČeněk,9,1.1\nDan,9,\nEva,40,0.1\n",
        "\ufeffTest\r\n\r\nName;A (cm);V61\r\nAnna;9;0,11\r\n=1+1;8;9,57 cm/s\r\n"
        "Čeněk;9;1,1\r\nDan;9\r\nEva;40;0,1\r\n",
    ],
)
def test_a_class_with_variants(run, text):
    Path("class.csv").write_text(text, encoding="utf-8", newline="")
    status, out, _ = run("check", "example:six-bar", "--answers", "class.csv", "-o", "marks.csv")
    assert status == 1
    assert "2 of 5 are within tolerance" in out
    rows = list(csv.DictReader(Path("marks.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [(row["student"], row["ok"]) for row in rows[:3]] == [
        ("Anna", "True"),
        ("'=1+1", "True"),
        ("Čeněk", "False"),
    ]
    assert [
        words in row["hint"] for words, row in zip(("ten", "no answer", "cannot all hold"), rows[2:], strict=True)
    ] == [True] * 3


def test_an_unquoted_decimal_comma_is_not_misread(run):
    Path("class.csv").write_text("name,v61\nAnna,0,11\n")
    status, out, _ = run("check", "example:six-bar", "--answers", "class.csv")
    assert status == 1
    assert "more cells than there are headings" in out


def test_with_no_answer_the_methods_are_compared(run):
    methods = run("check", "example:six-bar", "--json").json["methods"]
    assert [m["result"][0] for m in methods.values()] == pytest.approx([-0.11203034] * 3 + [-0.13494734])
    assert methods["rotated"]["tolerance"] > methods["decomposition"]["tolerance"]  # its lines meet at 10°


def test_a_trial_pole_has_a_band_too(run):
    assert 0 < run("check", "example:double-butterfly", "--json").json["methods"]["rotated"]["tolerance"] < 1


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--answer", "v62=1"], 'no result "v62"'),
        (["--answer", "v61"], "NAME=VALUE"),
        (["--answer", "v61=3 kg"], "a linear speed is needed"),
        (["--answer", "P31=3"], "two coordinates"),
        (["--answer", "v61=0.1", "--tolerance", "5"], "with % or a unit"),
        (["--answer", "v61=0.1", "--pencil", "thick"], "--pencil thick"),
        (["--answers", "absent.csv"], "cannot read"),
    ],
)
def test_bad_input(run, words, message):
    status, _, err = run("check", "example:six-bar", *words)
    assert status == 2
    assert message in err


@pytest.mark.parametrize(
    ("answer", "status"), [("0; 0", 1), ("inf", 0), ("100; 15000", 0), ("100; 9000", 1), ("3000; 0", 1)]
)
def test_a_far_pole_is_judged_by_direction_and_inverse_distance(run, answer, status):
    assert run("check", "example:slider-crank", "--set", "phi=89.7", "--answer", f"P31={answer}").status == status


def test_a_decompositions_own_vectors_can_be_checked(run):
    words = ["--answer", "v41B=0.1219", "--answer", "v46B=0.2", "--answer", "v61=0.2", "--method", "decomposition"]
    out = run("check", "example:six-bar", *words).out
    assert out.count("OUTSIDE") == 2
    assert "The first to go wrong is v46B" in out


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [
        ("name,a_cm,v 61,Points (max 10)\nX,8,0.096,7\n", 0, "1 of 1"),
        ("name,a,v61\nX,,0.096\n", 1, "a: no value"),
        ("name,v61,v99\nX,0.11,3\n", 2, 'the column "v99"'),
        ('name,v61 [mm/s]\nX,"1,173"\n', 2, "thousands or decimals"),
    ],
)
def test_no_column_or_cell_is_silently_misread(run, text, status, words):
    Path("class.csv").write_text(text)
    outcome = run("check", "example:six-bar", "--answers", "class.csv")
    assert outcome.status == status
    assert words in outcome.out + outcome.err
