"""The Coriolis part's symbol, size and arrow agree."""

import re

import pytest
from pytest import approx

import mechdraw
from mechdraw.analysis.study import Study
from mechdraw.figure.documents.page import lay_out
from mechdraw.figure.paper.shapes import Polyline
from mechdraw.figure.paper.sheet import unit
from mechdraw.figure.scene import Scene
from mechdraw.kinematics.motion import field
from mechdraw.kinematics.solver import Solver
from mechdraw.wording.notation import plain
from tests.running import CASES


@pytest.mark.parametrize("file", [CASES / "geneva.mech", "example:quick-return"])
def test_it_is_that_of_the_pin_or_block_against_its_guide(file):
    study = Study(Solver(mechdraw.load(file)))
    scene = Scene(study, ["acceleration"])
    words = " ".join(plain(sentence) for _, sentence in scene.steps())
    first, second, point, size = re.search(r"aᶜ(\d)(\d)(\w) = 2ωv = ([\d.]+)", words).groups()
    at = study.pose.points[point]
    sliding = field(study.motion, first, at) - field(study.motion, second, at)
    coriolis = 2j * study.motion.omega(second).item() * sliding
    assert point in study.mechanism.links[first] and float(size) == approx(abs(coriolis), rel=1e-3)
    assert f"a{point} − aᶜ{first}{second}{point}" in words

    heads = [
        s.points for s in lay_out(scene).shapes if isinstance(s, Polyline) and s.closed and s.style.fill == "relative"
    ]
    ways = [unit(tip - (left + right) / 2) for left, tip, right in heads]
    assert any(way == approx(unit(coriolis)) for way in ways)
