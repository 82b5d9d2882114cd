"""A solver belongs to its caller: nothing is kept behind the caller's back, and what it hands out cannot be changed."""

import gc
import weakref

import pytest

import mechdraw
from mechdraw.kinematics import solver as solver_module
from mechdraw.kinematics.solver import Solver


def test_nothing_outlives_a_sweep():
    m = mechdraw.load("example:four-bar")
    mechdraw.sweep(m, 4)
    kept = weakref.ref(m)
    del m
    gc.collect()
    assert kept() is None


def test_a_copy_shares_the_drawn_pose_alone(monkeypatch):
    solver = Solver(mechdraw.load("example:six-bar"))
    monkeypatch.delattr(solver_module, "assemble")
    copy = solver.copy()
    assert copy.drawn is solver.drawn
    assert copy.outline is not solver.outline
    assert copy.paths == solver.paths


@pytest.mark.parametrize("name", ["slider-crank", "rolling-wheel", "vee-slider"])
def test_mappings_are_read_only(name):
    solver = Solver(mechdraw.load(f"example:{name}"))
    mappings = [solver.paths, solver.strokes, solver.families, solver.system.index, solver.merger.bodies.merged]
    for pose in (solver.drawn, solver.pose(solver.travel[1] / 10), solver.merger.pose):
        mappings += [pose.points, pose.turns, pose.discs, pose.marks, pose.merged]
    for mapping in mappings:
        with pytest.raises(TypeError):
            mapping["new"] = 0
