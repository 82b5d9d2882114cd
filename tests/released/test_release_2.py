"""A program written against the second release, with every public call, flag and JSON key that it added.

Every later release must pass it unchanged. Expected values are closed forms or published figures.
"""

import json
import math
import subprocess
import sys

import ezdxf
import pytest
from pytest import approx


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
