"""A program written against the second release, with every public call, flag and JSON key that it added.

Every later release must pass it unchanged. Expected values are closed forms or published figures.
"""

import csv
import io
import json
import math
import subprocess
import sys
from pathlib import Path

import ezdxf
import pytest
from pytest import approx

EVERYTHING = Path(__file__).with_name("format-2.mech")


@pytest.fixture
def run(tmp_path):
    def run(*words, status=0):
        command = [sys.executable, "-m", "mechdraw", *map(str, words)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stderr
        return json.loads(done.stdout) if "--json" in words else done.stdout or done.stderr

    return run


@pytest.mark.parametrize("scale", ["1:2", "2:1"])
def test_a_crank_of_9_cm_measures_90_in_a_dxf_of_true_size(run, tmp_path, scale):
    run("export", "example:six-bar", "--scale", scale, "--true-size", "-o", "a.dxf")
    crank = ezdxf.readfile(tmp_path / "a.dxf").modelspace().query('LWPOLYLINE[layer=="links"]')[0]
    assert math.dist(*crank.get_points("xy")) == approx(90)


def test_angular_velocities_are_an_overlay(run, tmp_path):
    run("export", "example:planetary", "--show", "angular-velocities", "-o", "a.svg")
    assert "omega-4" in (tmp_path / "a.svg").read_text("utf-8")


def test_a_style_is_a_flag(run, tmp_path):
    run("export", "example:four-bar", "--style", "black-and-white", "-o", "a.svg")
    run("export", "example:four-bar", "--monochrome", "-o", "b.svg")
    assert (tmp_path / "a.svg").read_text("utf-8") == (tmp_path / "b.svg").read_text("utf-8")


def test_the_caption_can_be_left_out(run, tmp_path):
    run("export", "example:four-bar", "-o", "a.svg")
    run("export", "example:four-bar", "--no-caption", "--paper", "16:9", "-o", "b.svg")
    whole, bare = ((tmp_path / name).read_text("utf-8") for name in ("a.svg", "b.svg"))
    assert all(id in whole and id not in bare for id in ("label-scale-bar", "label-caption-1"))


def turnbuckle(diameter, pitch):
    mean = (diameter - pitch / 2) / 1000
    angle = math.atan(pitch / 1000 / math.pi / mean) + math.atan(0.1 / math.cos(math.radians(15)))
    return 980.665 * mean * math.tan(angle)


def test_the_file_with_every_new_element(run):
    data = run("solve", EVERYTHING, "--json")
    assert data["values"] == approx({"T": turnbuckle(20, 4), "M3": -2, "M5": 0.2 * 50 * 0.02, "w": 20 * math.pi / 4})
    assert "pinion and wheel" in data["notes"][0]
    for sense in ("value", "reverse"):
        assert data["statics"]["senses"][sense].keys() >= {"motion", "driven_by"}
    assert "T" in data["statics"]["senses"]["value"]["driven_by"]


def test_each_driver_moves_within_its_end_stops(run):
    data = run("solve", EVERYTHING, "--move", "1=15mm", "--move", "2=40deg", "--json")
    assert data["drivers"][0]["limits"] == approx([-0.01, 0.015]) and data["points"]["J"]["velocity"] == approx(
        [0, 1e-3]
    )
    assert data["links"]["4"]["rotation"] == approx(math.radians(-10))
    assert "end stop" in run("solve", EVERYTHING, "--move=16mm", status=2)


def test_a_thread_varies_like_any_parameter(run, tmp_path):
    assert run("solve", EVERYTHING, "--set", "thread=Tr30x6", "--json")["values"]["T"] == approx(turnbuckle(30, 6))
    (tmp_path / "threads.csv").write_text("variant;1;2\nthread;Tr38x10;Tr50x12\n")
    rows = csv.DictReader(io.StringIO(run("variants", "example:screw-jack", "threads.csv")))
    assert [float(row["P [N]"]) for row in rows] == approx([72.4258, 82.7863], abs=1e-4)
    run("solve", "example:wedge-screw-press", "--set", "thread=M20")


def test_a_mark_may_have_a_note(run):
    (answer,) = run("check", EVERYTHING, "--answer", "w=150 rpm ccw", "--json")["answers"]
    assert answer["ok"] and answer["note"] is None and answer["tolerance"] == approx(0.01 * 5 * math.pi)
