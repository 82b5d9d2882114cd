"""Blocks on their faces and loads on their cords, against closed forms and through every edit."""

import cmath
import math
import random

import pytest

import mechdraw
from mechdraw.analysis.solution import solve
from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError, Part
from mechdraw.export.svg import svg
from mechdraw.figure.documents.page import lay_out
from mechdraw.figure.scene import Scene
from mechdraw.files.mech.reader import parse
from mechdraw.files.mech.writer import dumps
from mechdraw.kinematics.posing import kept
from mechdraw.kinematics.sketch.dimensions import changed, settled
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits.fragments import fragment, mirror, paste
from mechdraw.model.edits.removing import delete
from mechdraw.model.edits.restructure import with_frame
from mechdraw.model.validation import validate

CRATE = """
format = 2
parameters = {{ slope = "0°" }}
points = {{ G = [0, 0], H = [400, 0], A = [100, 0], B = [160, 0], C = [160, {h}], D = [100, {h}], S = [130, {mid}] }}
links = {{ 1 = ["G", "H"], 2 = ["A", "B", "C", "D", "S"] }}
joints = [{{ type = "face", links = ["2", "1"], edge = ["A", "B"], along = ["G", "H"], friction = {f} }}]
drivers = [{{ links = ["2", "1"], speed = "0.1 m/s" }}]
dimensions = [{{ type = "angle", points = ["G", "H"], value = "slope" }}]

[loads]
Q = {{ type = "weight", at = "S", value = "100 N" }}
P = {{ type = "force", at = "D", along = ["G", "H"], value = "?" }}
"""
HOIST = """
format = 2
parameters = { r = "20 mm" }
points = { A = [-60, 0], M = [0, 0], C = [-40, -90], E = [20, -60] }
links = { 1 = ["A", "M"], 2 = ["M"], 3 = ["C"], 4 = ["C"], 5 = ["E"] }
circles = { top = { link = "2", centre = "M", radius = "r" }, low = { link = "3", centre = "C", radius = 20 } }
cords = [{ path = ["A", "low", "top", "E"], wraps = ["ccw", "cw"] }]
joints = [{ type = "hanging", links = ["4", "1"], at = "C" }, { type = "hanging", links = ["5", "1"], at = "E" }]
drivers = [{ links = ["5", "1"], speed = "0.2 m/s" }]

[loads]
Q = { type = "weight", at = "C", link = "4", value = "300 N" }
G = { type = "weight", at = "E", value = "?" }
"""


def study(m):
    return Study(Solver(m))


def crate(h=40, f=0.2):
    return parse(CRATE.format(h=h, mid=h / 2, f=f))


def drawing(m, *show):
    return svg(lay_out(Scene(study(m), show)))


@pytest.mark.parametrize("seed", range(12))
def test_a_crate_slides_or_tips_whichever_needs_less(seed):
    dice = random.Random(seed)
    slope, f, h = dice.uniform(0, 20), dice.uniform(0.1, 0.6), dice.uniform(20, 120)
    m = changed(crate(h, f), {"slope": f"{slope}°"})
    along = cmath.rect(1, math.radians(slope))
    assert (m.sketch["D"] - m.sketch["A"], m.sketch["B"] - m.sketch["A"]) == pytest.approx(
        (1e-3j * h * along, 0.06 * along)
    )
    slides, tips = 100 * (along.imag + f * along.real), 100 * (30 * along.real + h / 2 * along.imag) / h
    assert study(m).results.statics.size("P") == pytest.approx(min(slides, tips))


def test_the_reaction_of_a_face_acts_where_the_moments_balance():
    (reaction,) = solve(study(crate())).to_dict()["statics"]["reactions"]
    assert reaction["point"] == pytest.approx([0.13 + 0.2 * 0.04, 0]) and reaction["couple"] == 0


def test_a_face_on_the_ceiling_cannot_pull():
    assert "lift off" in str(study(mirror(crate(), [], upside_down=True)).results.statics.stated)


def test_a_hoist_has_one_freedom_and_no_guide_anywhere():
    m = parse(HOIST)
    own = study(m)
    assert own.solver.mobility.degrees == 1 and own.results.statics.size("G") == pytest.approx(150)
    assert own.motion.velocity("C")[0] == pytest.approx([0, 0.1])
    assert {solved.action.kind for solved in own.results.statics.stated.actions} == {"load", "pin", "strand"}
    for text in (drawing(m, "poles", "free-bodies", "force-polygons", "reactions"), drawing(crate(), "free-bodies")):
        assert 'id="block-' not in text
    assert 'id="guide-' not in drawing(m)


def test_the_loads_stay_under_a_pulley_of_another_size():
    at = changed(parse(HOIST), {"r": "35 mm"}).sketch
    assert [(at[name] - at["M"]).real for name in "ECA"] == pytest.approx([0.035, -0.055, -0.075])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("E = [20, -60]", "E = [45, -60]", "E hanging straight down is 25 mm out of true"),
        ('at = "E" }]', 'at = "E", angle = -60 }]', 'write type = "pulled"'),
        ('["5", "1"], at', '["5", "2"], at', "and then the frame"),
        ('"low", "top", "E"], wraps = ["ccw", "cw"]', '"low", "top"], wraps = ["ccw", "cw"]', "no cord holds link 5"),
        (
            "drivers =",
            'dimensions = [{ type = "dx", points = ["A", "M"], value = 70 }]\ndrivers =',
            "C hanging straight",
        ),
        ('1 = ["A", "M"], 2', '1 = ["A"], 6 = ["A", "M"], 2', "would swing, for M can move sideways"),
        ('5 = ["E"]', '5 = ["E"], 6 = ["E", "M"]', "link 5 is joined to link 6"),
        ("[loads]", '[loads]\nW = { type = "force", at = "E", angle = 0, value = 7 }', "swing aside, for 7 N"),
        ("[loads]", '[loads]\nW = { type = "couple", link = "5", value = 7 }', "link 5 would tilt"),
    ],
)
def test_what_cannot_hang_straight_is_refused(old, new, words):
    assert old in HOIST
    with pytest.raises(MechanismError, match=words):
        solver = Solver(parse(HOIST.replace(old, new)))
        raise solver.mobility.problem or Study(solver).results.statics.stated


@pytest.mark.parametrize(("m", "unknown"), [(parse(HOIST), "G"), (crate(), "P")])
def test_the_answer_outlasts_saving_copying_mirroring_and_a_new_pose(m, unknown):
    def answer(own):
        return study(validate(own)).results.statics.size(unknown)

    everything = [Part("points", name) for name in m.points]
    pasted = paste(mechdraw.load("example:four-bar").changed(drivers=()), fragment(m, everything), 1)[0]
    assert [joint.kind for joint in validate(settled(pasted)).joints] == [joint.kind for joint in m.joints]
    others = parse(dumps(m)), mirror(m, []), kept(Study(Solver(m), 0.02).pose)
    assert [answer(own) for own in others] == pytest.approx([answer(m)] * 3)


def test_a_load_goes_with_its_cord_and_becomes_a_slider_under_another_frame():
    m = parse(HOIST)
    assert list(validate(delete(m, [Part("cords", 0)])).links) == ["1", "2", "3"]
    assert list(validate(delete(m, [Part("links", "3")])).links) == ["1", "2", "5"]
    assert {joint.kind for joint in validate(with_frame(m, "5")).joints} == {"prismatic"}
    assert 'id="guide-1' in drawing(with_frame(crate(), "2").changed(loads={}))
