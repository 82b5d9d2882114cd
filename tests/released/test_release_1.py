"""A program written against the first release, with every public call, flag and JSON key.

Every later release must pass it unchanged. Expected values are closed forms or published figures.
"""

import csv
import io
import json
import math
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pytest import approx

import mechdraw

EVERYTHING = Path(__file__).with_name("format-1.mech")
SIX_BAR, V61 = "example:six-bar", 0.11203


@pytest.fixture
def run(tmp_path):
    def run(*words, status=0):
        command = [sys.executable, "-m", "mechdraw", *map(str, words)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stderr
        return json.loads(done.stdout) if "--json" in words else done.stdout or done.stderr

    return run


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_the_library():
    assert {"MechanismError", "Motion", "load", "sweep"} <= set(mechdraw.__all__)
    assert isinstance(mechdraw.__version__, str)
    motion = mechdraw.sweep(mechanism=mechdraw.load(path=EVERYTHING), steps=8)
    assert isinstance(motion, mechdraw.Motion) and len(motion) == 8
    assert motion.position(point="B")[0] == approx([0, 0.03])
    assert motion.velocity(point="B")[0] == approx([-0.03 * math.tau, 0])
    assert motion.acceleration(point="B")[0] == approx([-0.06, -0.03 * math.tau**2])
    assert motion.driver()[0] == approx(math.pi / 2)
    assert motion.rotation(link="2") == approx(motion.driver() - math.pi / 2)
    assert motion.omega(link="5") == approx([2] * 8)
    assert motion.alpha(link="2") == approx([2] * 8)
    assert motion.value(name="w12") == approx([1] * 8)
    assert mechdraw.sweep(mechdraw.load("example:slider-crank")).position("C").shape == (360, 2)
    assert issubclass(mechdraw.MechanismError, ValueError)
    with pytest.raises(mechdraw.MechanismError):
        motion.position("nowhere")


def test_the_file_with_every_element(run):
    data = run("solve", EVERYTHING, "--json")
    helix, friction = math.atan(4 / (math.tau * 9)), math.atan(0.1 / math.cos(math.radians(15)))
    expected = {
        "xT": 0.02,
        "yT": 0.035,
        "vC": 0.03 * math.tau,
        "vxC": -0.03 * math.tau,
        "vyCB": 0,
        "aB": 0.03 * math.hypot(2, math.tau**2),
        "axB": -0.06,
        "ayU": -0.04,
        "turn": 0,
        "w12": 1,
        "alpha2": 2,
        "AC": 0.04,
        "BC": -math.atan(3 / 4),
        "M6": 0.1 * 20 * 0.09 * 20 / 50,
        "RN": 0.1 * 20 * 9 / 5 / math.cos(math.radians(20)),
        "S1": 400 * 0.5 / 20,
        "G9": 10 * math.exp(0.1 * math.pi / 2),
        "P": 1000 * (2 * 0.009 * math.tan(helix + friction) + 0.05 * 0.01) / 0.25,
        "M11": 50 * 0.015 * (1 - math.exp(-0.2 * math.pi)),
    }
    assert {name: data["values"][name] for name in expected} == approx(expected, abs=1e-9)
    assert {"M2", "back", "lost", "eta", "locks"} <= data["values"].keys()
    assert data["mobility"] == 5 and len(data["poles"]) == 14 * 13 / 2
    assert data["points"]["T′"].keys() >= {"position", "velocity", "acceleration"}
    assert data["links"]["lever"].keys() >= {"rotation", "omega", "alpha"}
    assert (
        data["drivers"][0] | {"links": ["2", "1"], "position": approx(math.pi / 2), "limits": None}
        == data["drivers"][0]
    )
    assert [data["contacts"][1][key] for key in ("name", "links", "point")] == ["R", ["6", "5"], approx([0.25, 0])]
    assert data["cords"][0]["wraps"][1] == approx(math.pi / 2) and len(data["cords"][0]["strands"]) == 2
    assert all(isinstance(note, str) for note in data["notes"])
    statics = data["statics"]
    assert statics.keys() >= {"efficiency", "reverse_efficiency", "self_locking"}
    assert statics["unknowns"]["P"].keys() >= {"value", "reverse", "range"}
    assert statics["reactions"][0].keys() >= {"type", "name", "links", "point", "force", "couple"}
    assert sum(loss["power"] for loss in statics["losses"] if loss["at"]) == approx(data["values"]["lost"])


def test_its_figure(run, tmp_path):
    run("export", EVERYTHING, "-o", "all.svg")
    root = ElementTree.parse(tmp_path / "all.svg").getroot()
    named = {element.get("id"): element for element in root.iter()}
    assert {root.get("width"), root.get("height")} == {"297mm", "420mm"}
    assert float(named["point-H"].get("cx")) - float(named["point-G"].get("cx")) == approx(140 / 4, abs=1e-2)
    assert "label-point-B" in named and "label-point-G" not in named
    assert "zvedák" in "".join(root.itertext())


def test_solve(run):
    assert run("--version").startswith("mechdraw ") and "six-bar" in run("examples")
    assert "v61 = 0.11203" in run("solve", SIX_BAR)
    data = run("solve", SIX_BAR, "--set", "a=8 cm", "--set", "omega=2", "--move=-30deg", "--json")
    assert data["points"]["B"]["velocity"] == approx([-0.08, 0.08 * 3**0.5])
    poles = {tuple(pole["links"]): pole for pole in data["poles"]}
    assert (poles["6", "1"]["found_by"], poles["6", "1"]["direction"]) == ("joint", [0, 1])
    assert (poles["4", "1"]["found_by"], poles["4", "1"]["via"]) == ("kennedy", ["5", "6"])
    assert len(poles["4", "1"]["point"]) == 2
    found = run("solve", SIX_BAR, "--find", "omega", "--so-that", f"v61={2 * V61} m/s", "--json")["found"]
    assert found == {"omega": approx(2, rel=1e-4)}
    assert run("solve", "no-such.mech", status=2).startswith("mechdraw: ")


@pytest.mark.parametrize(
    "flags",
    [
        ["--method", "rotated", "--turn=-90", "--via", "4,1=5,6", "--language", "ru"],
        ["--method", "decomposition", "--at", "B", "--through", "3,4,6"],
        ["--method", "polygon"],
        ["--method", "acceleration"],
    ],
)
def test_construct(run, flags):
    data = run("construct", SIX_BAR, "--point", "E", "--json", *flags)
    assert (data["method"], data["point"], data["velocity"]) == (flags[1], "E", approx([-V61, 0], abs=1e-5))
    assert data["error"] < 1e-9 and data.get("acceleration", data["velocity"]) == approx(data["analytic"])
    assert all(step["text"] for step in data["steps"])
    assert any(step.keys() >= {"link", "point", "position"} for step in data["steps"])


def test_check(run, tmp_path):
    drawing = ["--method", "rotated", "--point", "E", "--pencil", "0.3mm,0.5deg", "--scale", "1:1", "--turn", "90"]
    drawing += ["--velocity-scale", "0.03 m/s", "--acceleration-scale", "0.05 m/s^2", "--via", "4,1=5,6"]
    data = run("check", SIX_BAR, "--answer", "v61=0.11 m/s", "--json", *drawing)
    (answer,) = data["answers"]
    assert data["ok"] and answer.keys() >= {"name", "answer", "exact", "error", "tolerance", "ok", "step", "hint"}
    assert answer["error"] == approx(0.11 / V61 - 1, abs=1e-4)
    run("check", SIX_BAR, "--answer", "v61=0.11 m/s", "--tolerance", "1 %", status=1)
    methods = run("check", SIX_BAR, "--at", "B", "--through", "3,4,6", "--json")["methods"]
    assert methods["decomposition"].keys() >= {"result", "analytic", "error", "tolerance", "worst"}
    (tmp_path / "class.csv").write_text("student,v61\nfirst,0.112\nsecond,1.12\n")
    data = run("check", SIX_BAR, "--answers", "class.csv", "--output", "marks.csv", "--json", status=1)
    assert [(own["student"], own["ok"], own["faults"]) for own in data["students"]] == [
        ("first", True, []),
        ("second", False, []),
    ]
    assert len(rows((tmp_path / "marks.csv").read_text("utf-8-sig"))) == 2


def test_tables(run, tmp_path):
    run("sweep", "example:four-bar", "--steps", "4", "-o", "cycle.csv")
    first, _, third, _ = rows((tmp_path / "cycle.csv").read_text("utf-8-sig"))
    assert float(first["x_B [m]"]) == approx(0.04 * math.cos(math.radians(65))) == -float(third["x_B [m]"])
    assert first.keys() >= {"driver [rad]", "vy_B [m/s]", "ax_B [m/s^2]", "omega_4 [rad/s]", "result_vE [m/s]"}
    flags = ["--vary", "omega=1..2", "--steps", "2", "--result", "v61", "--against", "2*omega", "--plot", "plot.svg"]
    run("table", SIX_BAR, *flags, "-o", "table.csv")
    assert float(rows((tmp_path / "table.csv").read_text("utf-8-sig"))[1]["v61 [m/s]"]) == approx(2 * V61, rel=1e-4)
    assert (tmp_path / "plot.svg").stat().st_size
    (tmp_path / "variants.csv").write_text("variant,a [cm]\nI,9\n")
    run("variants", SIX_BAR, "variants.csv", "--find", "omega", "--so-that", f"v61={3 * V61} m/s", "-o", "key.csv")
    assert float(rows((tmp_path / "key.csv").read_text("utf-8-sig"))[0]["omega [rad/s]"]) == approx(3, rel=1e-4)


SCALES = ["--scale", "1:2", "--velocity-scale", "0.03 m/s", "--acceleration-scale", "0.05 m/s^2"]
PRINT = [*SCALES, "--point", "E", "--monochrome", "--language", "cs"]
ROUTE = ["--turn", "90", "--at", "B", "--through", "3,4,6", "--via", "4,1=5,6"]
MOVING = "poles,all-poles,rotated,decomposition,polygon,acceleration,circle,centrodes,inflection,velocities,paths"
FORCES = "reactions,free-bodies,force-polygons,lever,dimensions"


@pytest.mark.parametrize(
    ("words", "file", "start"),
    [
        (["export", SIX_BAR, "--show", MOVING, "--link", "3", *PRINT, *ROUTE], "a.svg", b"<"),
        (["export", "example:vee-slider", "--show", FORCES, "--force-scale", "200 N", "--outlines"], "a.svg", b"<"),
        (["export", SIX_BAR, "--show", "none", "--paper", "A4"], "a.pdf", b"%PDF"),
        (["export", SIX_BAR, "--dpi", "50"], "a.png", b"\x89PNG"),
        (["export", SIX_BAR, "--animate", "2"], "a.gif", b"GIF"),
        (["export", SIX_BAR, "--steps"], "a.pdf", b"%PDF"),
        (["export", SIX_BAR], "a.tikz", b"tikzpicture"),
        (["export", SIX_BAR], "a.tex", b"documentclass"),
        (["export", SIX_BAR], "a.dxf", b"SECTION"),
        (["report", SIX_BAR, "--show", "rotated,decomposition", *PRINT, *ROUTE], "a.pdf", b"%PDF"),
        (["worksheets", SIX_BAR, "variants.csv", *PRINT], "a.pdf", b"%PDF"),
    ],
)
def test_figures(run, tmp_path, words, file, start):
    (tmp_path / "variants.csv").write_text("variant,a [cm]\nI,8\n")
    run(*words, "-o", file)
    assert start in (tmp_path / file).read_bytes()[:2000]
