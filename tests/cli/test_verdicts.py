"""A verdict is right, or says that it cannot be given; and a failure never passes for a wrong answer."""

import errno
import io
import math
import os
import subprocess
import sys

import pytest
from pytest import approx

from mechdraw.cli.commands import checking
from mechdraw.cli.main import main
from tests.builders import slider_crank
from tests.running import CASES


def test_gears_with_no_moving_point_are_marked(run, tmp_path):
    assert run("check", CASES / "gear-pair.mech", "--answer", "w=-1 rad/s").status == 0
    assert run("check", CASES / "gear-pair.mech", "--answer", "w=1 rad/s cw").status == 0
    (tmp_path / "t.csv").write_text("variant,n\nI,6\n")
    assert run("worksheets", CASES / "gear-pair.mech", "t.csv", "-o", "s.pdf").status == 0


@pytest.mark.parametrize(("rpm", "status"), [(10, 1), (-4.1475, 0), (-4.15, 0), (-4.3, 1)])
def test_a_gear_ratio_has_a_calculations_tolerance(run, rpm, status):
    outcome = run("check", CASES / "compound-epicyclic.mech", "--answer", f"wB={rpm} rpm")
    assert outcome.status == status and "±1.0 %, for a calculated answer" in outcome.out


@pytest.mark.parametrize(("factor", "status"), [(1, 0), (-1, 1), (2, 1), (0.5, 1)])
def test_a_pose_that_no_pencil_can_draw_is_said_to_be_so(run, factor, status):
    angle = math.radians(89.9)
    omega = -0.03 * math.cos(angle) / math.sqrt(0.1**2 - (0.03 * math.sin(angle)) ** 2)
    outcome = run("check", slider_crank(0.03, 0.1, 89.9), "--answer", f"omega31={factor * omega}", "--json")
    (answer,) = outcome._replace(status=0).json["answers"]
    assert outcome.status == status and "cannot be marked by drawing" in answer["note"]
    assert answer["tolerance"] == approx(abs(omega) / 3)


@pytest.mark.parametrize(("command", "words"), [("sweep", "A CSV table"), ("worksheets", "OUT-")])
def test_help_keeps_the_capitals_of_a_summary(capsys, command, words):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert words in capsys.readouterr().out


def test_an_unexpected_error_has_its_own_status(run, monkeypatch):
    monkeypatch.setattr(checking, "check", lambda arguments: 1 / 0)
    outcome = run("check", "example:six-bar")
    assert outcome.status == 3 and "internal error" in outcome.err and "Traceback" not in outcome.err
    monkeypatch.setenv("MECHDRAW_DEBUG", "1")
    assert "Traceback" in run("check", "example:six-bar").err


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("words", ["solve example:six-bar", "sweep example:six-bar", "examples", "--help"])
def test_a_full_disk_gets_a_message(words):
    with open("/dev/full", "w") as full:
        done = subprocess.run([sys.executable, "-m", "mechdraw", *words.split()], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2 and done.stderr.startswith(b"mechdraw: cannot write") and done.stderr.count(b"\n") == 1


class Failing(io.StringIO):
    def __init__(self, error):
        super().__init__()
        self.error = error

    def write(self, text):
        raise self.error


def test_a_closed_pipe_as_windows_reports_it_gets_a_message(capsys, monkeypatch):
    monkeypatch.setattr(sys, "stdout", Failing(OSError(errno.EINVAL, "Invalid argument")))
    assert main(["solve", "example:six-bar"]) == 2
    assert "cannot write to standard output" in capsys.readouterr().err


def test_a_reader_that_leaves_early_does_not_change_the_verdict(monkeypatch):
    monkeypatch.setattr(sys, "stdout", Failing(BrokenPipeError()))
    assert main(["check", "example:six-bar", "--answer", "v61=5"]) == 1


@pytest.mark.parametrize(("factor", "status"), [(1, 0), (-1, 1), (2, 1)])
def test_a_far_pole_does_not_pass_on_the_wrong_side(run, factor, status):
    m = slider_crank(0.03, 0.1, 89.7)
    x = m.points["C"][0]
    outcome = run("check", m, "--answer", f"P31={x}; {factor * x * math.tan(math.radians(89.7))}")
    assert outcome.status == status and "cannot be marked by drawing" in outcome.out
