"""Tables, plots, variants and unknown parameters, as a reader of the manual would ask for them."""

import csv
import io
from dataclasses import replace
from math import atan, cos, degrees, exp, radians, sin, tan
from pathlib import Path
from xml.etree import ElementTree

import pytest

import mechdraw


def rows(text):
    return list(csv.reader(io.StringIO(text)))


def test_the_ropes_table_and_plot(run):
    done = run("table", "example:rope-drums", "--vary", "alpha2=0..180", "--steps", "37", "--plot", "rope.svg")
    heading, *table = rows(done.out)
    assert heading == ["alpha2 [°]", "F [N]"]
    assert [float(cell) for row in table for cell in row] == pytest.approx(
        [value for a in range(0, 181, 5) for value in (a, 2000 * exp(-0.4 * radians(240 + a)))]
    )
    assert "F [N]" in "".join(ElementTree.parse("rope.svg").getroot().itertext())


def test_a_ratio_is_tabulated_against_another(run):
    done = run(
        "table", "example:band-brake", "--vary", "r2=0.25..0.9", "--result", "F/G", "--against", "r2/b", "--steps", "14"
    )
    assert [float(cell) for cell in rows(done.out)[6]] == pytest.approx([0.5, 0.5, 69.98439 / 200])


def test_a_plot_may_run_over_the_varied_parameter_by_name(run):
    table = ("table", "example:band-brake", "--vary", "f=0.1..0.3", "--steps", "3", "--result", "F")
    assert run(*table, "--plot", "plain.svg").status == 0
    assert run(*table, "--against", "f", "--plot", "named.svg").status == 0
    assert Path("named.svg").read_text("utf-8") == Path("plain.svg").read_text("utf-8")


def test_a_row_without_an_answer_is_empty_and_says_why(run):
    table = rows(
        run("table", "example:differential-band-brake", "--vary", "f=0.2..0.4", "--steps", "3", "--result", "Q").out
    )
    assert [bool(row[1]) for row in table[1:]] == [True, True, False]
    assert "push" in table[3][2]


@pytest.mark.parametrize(
    ("example", "sought", "goal", "expected"),
    [
        ("wedge-press", "Q", "P=1065 N", 1065 / tan(radians(7) + 2 * atan(0.1))),
        (
            "two-inclines",
            "f",
            "Q2=750",
            (375 - 375 * sin(radians(45))) / (375 * cos(radians(45)) + 750 * cos(radians(30))),
        ),
        ("vee-slider", "gamma", "efficiency=0.625", atan(0.14 / sin(radians(70)) * 0.625 / 0.375)),
        ("wedge-press", "gamma", "self_locking", 2 * atan(0.1)),
    ],
)
def test_any_parameter_can_be_the_unknown(run, example, sought, goal, expected):
    found = run("solve", f"example:{example}", "--find", sought, "--so-that", goal, "--json").json["found"]
    assert found == {sought: pytest.approx(expected)}


def test_a_steep_wedge_does_not_lock(run):
    assert degrees(2 * atan(0.1)) < 14
    assert run("solve", "example:wedge-press", "--set", "gamma=14°", "--json").json["values"]["self_locking"] is False


@pytest.mark.parametrize(
    "text",
    [
        "variant,Q [kN],gamma,f\nI,3,7,0.1\nII,2.5,12,0.15\n",
        "Вариант\tI\tII\nВес Q , Н\t3000\t2500\nγ , град\t7\t12\nf\t0,1\t0,15\n",
        "\ufeffvariant;I;II\r\nQ;3000;2500\r\ngamma;7°;12°\r\nf;0,1;0,15\r\n\r\n",
    ],
)
def test_variants_in_rows_or_in_columns(run, text):
    Path("v.csv").write_text(text, encoding="utf-8", newline="")
    done = run("variants", "example:wedge-press", "v.csv")
    table = list(csv.DictReader(io.StringIO(done.out)))
    assert [row["variant"] for row in table] == ["I", "II"], done.err
    assert [float(row["P [N]"]) for row in table] == pytest.approx(
        [999.19939, 2500 * tan(radians(12) + 2 * atan(0.15))]
    )


def test_variants_with_a_stated_result_find_a_parameter_and_a_bad_one_stops_no_other(run):
    Path("v.csv").write_text("n,P,gamma\n1,1065,7\n2,900,seven\n3,900,9\n", encoding="utf-8")
    table = list(csv.DictReader(io.StringIO(run("variants", "example:wedge-press", "v.csv", "--find", "Q").out)))
    assert [float(table[n]["Q [N]"]) for n in (0, 2)] == pytest.approx(
        [3197.559994, 900 / tan(radians(9) + 2 * atan(0.1))]
    )
    assert (table[1]["Q [N]"], "seven" in table[1]["note"]) == ("", True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["table", "example:incline", "--vary", "f=0.1"], "NAME=FROM..TO"),
        (["table", "example:incline", "--vary", "gama=1..2"], "gamma"),
        (["table", "example:incline", "--vary", "f=0..1", "--result", "P/W"], '"W"'),
        (["solve", "example:incline", "--find", "f", "--so-that", "efficiency=2"], "no value of f"),
        (["solve", "example:incline", "--set", "f=-0.1"], "friction"),
    ],
)
def test_a_bad_request_is_named(run, words, message):
    done = run(*words)
    assert done.status and message in done.err


def test_the_effort_over_a_cycle(run):
    table = list(csv.DictReader(io.StringIO(run("sweep", "example:cart", "--steps", "5").out)))
    assert [float(row["result_P [N]"]) for row in table] == pytest.approx([8705.029] * 5)


def test_with_decimal_commas_a_file_is_written_for_a_czech_spreadsheet(run):
    m = mechdraw.load("example:rollers")
    run(
        "table",
        replace(m, notation=replace(m.notation, decimal=",")),
        "--vary",
        "Q=105..205",
        "--steps",
        "2",
        "-o",
        "a.csv",
    )
    assert Path("a.csv").read_text(encoding="utf-8") == "Q [N];P [N]\n105,0;2,05\n205,0;3,05\n"
