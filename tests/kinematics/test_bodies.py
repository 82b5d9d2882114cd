"""Mechanisms whose parts stand exactly square, and limits that are far away."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import mechdraw
from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError
from mechdraw.files.mech.reader import parse
from mechdraw.graphical import kennedy, ruler
from mechdraw.kinematics import solver as solver_module
from mechdraw.kinematics.bodies import Bodies
from mechdraw.kinematics.solver import Solver
from mechdraw.model.elements.circles import Circle
from mechdraw.model.elements.contacts import Rolling, Slot
from mechdraw.model.elements.dimensions import Dimension
from mechdraw.model.elements.settings import METHODS
from tests.builders import build, circles, twists
from tests.running import CASES

CROSSHEAD = mechdraw.load(CASES / "crosshead-two-rails.mech")


def on_rails(kind):
    """The crosshead, with slots or rollers in place of its two blocks."""
    if kind == "blocks":
        return CROSSHEAD
    y = 20 if kind == "slots" else 25
    ends = {"E": (0, y), "F": (200, y), "G": (0, -y), "H": (200, -y)}
    m = replace(CROSSHEAD, joints=(), points={**CROSSHEAD.points, **ends}, links={**CROSSHEAD.links, "1": ("A", *ends)})
    if kind == "slots":
        contacts = Slot("U", edge=("E", "F")), Slot("V", edge=("G", "H"))
        return replace(m, links=dict(list(m.links.items())[:4]), contacts=contacts)
    contacts = Rolling("u", edge=("E", "F")), Rolling("v", edge=("G", "H"))
    return replace(m, circles={"u": Circle("5", "U", 5), "v": Circle("6", "V", 5)}, contacts=contacts)


@pytest.mark.parametrize("kind", ["blocks", "slots", "rollers"])
def test_a_crosshead_on_two_rails_is_a_slider(run, kind):
    m = on_rails(kind)
    motion = mechdraw.sweep(m, 360)
    angle = math.atan2(12, 16) + np.radians(np.arange(360))
    assert motion.driver() == approx(angle)
    assert motion.position("C")[:, 0] == approx(
        0.02 * np.cos(angle) + np.sqrt(0.074**2 + 0.012**2 - (0.02 * np.sin(angle)) ** 2)
    )
    data = run("solve", m, "--json").json
    assert data["points"]["C"]["velocity"] == approx([-0.014594595, 0]) and data["drivers"][0]["limits"] is None
    assert "analytic" not in {pole["found_by"] for pole in data["poles"]}
    for method in METHODS:
        assert run("construct", m, "--method", method, "--point", "C", "--move=70deg", "--json").json["error"] < 1e-9


def test_a_motion_that_misses_the_drawn_pose_is_refused(monkeypatch):
    monkeypatch.setattr(solver_module, "find_bodies", lambda system: Bodies())
    with pytest.raises(MechanismError, match="no motion from the drawn pose"):
        mechdraw.sweep(CROSSHEAD)


def test_a_bracket_is_part_of_the_frame(run):
    file = CASES / "pivot-on-bracket.mech"
    poles = {"".join(pole["links"]): pole for pole in run("solve", file, "--json").json["poles"]}
    assert "analytic" not in {pole["found_by"] for pole in poles.values()}
    assert poles["41"]["point"] == approx([0.09, 0]) and poles["51"]["found_by"] == "undefined"
    for method in METHODS:
        data = run("construct", file, "--method", method, "--point", "C", "--json").json
        assert data["velocity"] == approx([-0.013043478, -0.002173913])
        assert data["steps"][0]["text"].startswith("Links 1 and 5 cannot move against each other")
    assert run("report", file, "-o", "a.pdf").status == 0
    answers = ["vC=0.0132", "omega45=0.217", "omega51=0", "P53=67.5; 135", "v35C=0.0132"]
    assert run("check", file, *(word for answer in answers for word in ("--answer", answer))).status == 0


def test_a_slow_gear_is_not_taken_for_the_frame():
    text = (CASES / "gear-pair.mech").read_text().replace("radius = 20", "radius = 1e-5").replace("= 60", "= 79.99999")
    study = Study(Solver(parse(text)))
    assert study.bodies is study.pose and study.motion.omega("3")[0] == approx(-3e-5 / 79.99999)


def test_a_limit_just_past_a_full_turn(run):
    data = run("solve", CASES / "eight-links.mech", "--json").json
    assert data["points"]["C"]["velocity"] == approx([0.1752381, -0.0495238])
    low, high = data["drivers"][0]["limits"]
    assert math.tau < high - math.pi < math.tau + 0.05 and low < math.pi


@pytest.mark.parametrize("length", [300, 2000])
def test_a_rack_runs_out_at_both_ends(run, length):
    m = parse((CASES / "long-rack.mech").read_text().replace("300.0", str(length)))
    limits = run("solve", m, "--json").json["drivers"][0]["limits"]
    assert limits == approx([math.pi / 2 - length / 20, math.pi / 2 + length / 20])
    # A cycle runs from limit to limit, unless both are more than two turns away.
    assert mechdraw.sweep(m, 4).driver()[0] == approx(limits[0] if length == 300 else math.pi / 2, abs=1e-3)


def test_a_linkage_behind_a_reduction_has_both_its_limits():
    points = {"O": -2.1, "A": 0, "B": 2.5, "C": circles(2.5, 2, 4, 2.5), "D": 4}
    gears = {"pinion": Circle("5", "O", 0.1), "wheel": Circle("2", "A", 2)}
    mesh = (Rolling("pinion", on="wheel"),)
    m = build(points, ["OAD", "AB", "BC", "DC", "O"], drivers=[("5", "1", 1)], circles=gears, contacts=mesh)
    swing = math.acos((2.5**2 + 4**2 - 4.5**2) / (2 * 2.5 * 4))
    assert Solver(m).span[:2] == approx((-20 * swing, 20 * swing))


def test_with_two_drivers_no_pole_is_sought_by_trial_and_each_has_its_normals(monkeypatch):
    monkeypatch.setattr(kennedy, "pole_by_trial", pytest.fail)
    m = mechdraw.load(CASES / "seventeen-links.mech")
    poles = Study(Solver(m)).poles
    in_metres = replace(m, points={name: (at.real, at.imag) for name, at in m.sketch.items()})
    exact = twists(replace(in_metres, drivers=tuple(replace(d, speed=n) for n, d in enumerate(m.drivers, 1))))
    drawn = [pole for pole in poles if pole.found_by == "trial"]
    assert len(poles) == 17 * 16 / 2 and drawn
    for pole in drawn:
        (v, omega), (other_v, other_omega) = (exact[link] for link in pole.links)
        for normal in pole.normals:
            assert normal.velocity == approx(v - other_v + 1j * (omega - other_omega) * normal.at)
            assert ruler.incidence(pole.at, ruler.line_through(poles.scaled(normal.at), 1j * normal.velocity)) < 1e-9
        assert len(pole.normals) == 2


def test_a_pivot_on_a_bracket_stays_put_when_a_dimension_changes():
    m = mechdraw.load(CASES / "pivot-on-bracket.mech")
    lengths = (Dimension("length", ("B", "C"), value=95), Dimension("length", ("A", "B"), value=math.hypot(10, 20)))
    assert Solver(replace(m, dimensions=lengths)).drawn.points["D"] == approx(0.09)


def test_a_load_stops_at_its_drum_though_another_wrap_is_nearer_its_end():
    low, _ = Solver(mechdraw.load("example:rope-drums")).span[:2]
    assert -0.1625 < low < -0.16  # it hangs 162.5 mm below the place where the rope meets the drum


def test_a_sweep_of_one_turn_names_the_limits_beyond_it(run):
    m = parse((CASES / "long-rack.mech").read_text().replace("300.0", "2000"))
    assert "the table is of one turn, though the driver stops at" in run("sweep", m, "--steps", "2").err
