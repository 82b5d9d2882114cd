"""What is attached to a link stays where it is on it, through every edit."""

import cmath
import random

import pytest

import mechdraw
from mechdraw.base.errors import MechanismError, Part
from mechdraw.files.mech.reader import parse
from mechdraw.files.mech.writer import dumps
from mechdraw.geometry.marks import arms_of, places_of, sector_of
from mechdraw.kinematics.posing import kept
from mechdraw.kinematics.sketch.dimensions import assemble, changed, settled
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits.adding import Hit, add_point, with_figure
from mechdraw.model.edits.fragments import fragment, mirror, paste
from mechdraw.model.edits.parameters import with_units
from mechdraw.model.edits.removing import delete
from mechdraw.model.edits.restructure import split_pin, weld, with_frame
from mechdraw.model.elements.marks import Angle, Arc, AxesMark, CentreOfMass, FreeLine, Ground
from mechdraw.model.validation import validate

EXAMPLES = ["four-bar", "quick-return", "rolling-wheel", "scotch-yoke", "planetary", "six-bar"]


def marked(name):
    """With a line and axes on every link, each of which has a label of its own."""
    m, dice = settled(mechdraw.load(f"example:{name}")), random.Random(name)

    def place():
        return dice.randint(-50, 50), dice.randint(-50, 50)

    marks = [FreeLine(start=place(), end=place(), label="frame")]
    for link in [link for link, points in m.links.items() if points]:
        marks.append(FreeLine(link=link, start=place(), end=place(), label=f"line {link}"))
        marks.append(AxesMark(link=link, at=place(), angle=dice.randint(-170, 170), label=f"axes {link}"))
    return validate(m.changed(marks=tuple(marks)))


def seen(pose):
    found = {}
    for mark in pose.mechanism.marks:
        places = list(places_of(pose, mark).values())
        found[mark.label] = [*places, places[0] + 0.01 * arms_of(pose, mark)[0]] if mark.kind == "axes" else places
    return found


def drawn(m):
    return seen(assemble(validate(m).changed(dimensions=()), rescale=False))


def assert_same(new, old, image=complex):
    for label, places in new.items():
        assert places == pytest.approx([image(place) for place in old[label]], abs=1e-9), label


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_mark_moves_as_a_point_of_its_link_and_is_kept_with_the_pose(name):
    m = marked(name)
    before, solver = drawn(m), Solver(m)
    move = 0.2 * solver.travel[1]
    pose = solver.pose(move)
    for mark in m.marks:
        tracers = [(mark.link or m.frame, place) for place in before[mark.label]]
        expected = [solver.places(tracer, solver.sweep(1).driver() * 0 + move).item() for tracer in tracers]
        assert seen(pose)[mark.label] == pytest.approx(expected, abs=1e-9)
    assert_same(drawn(kept(pose)), seen(pose))


@pytest.mark.parametrize("name", EXAMPLES)
def test_marks_stay_where_they_are_through_edits(name):
    m = marked(name)
    edits = [with_units(m, "in"), parse(dumps(m)), *(with_frame(m, link) for link in m.links)]
    edits += [delete(m, [Part("points", point)]) for point in m.points]
    edits += [split_pin(m, pin, 0.004) for pin in sorted(m.pins)]
    edits += [add_point(m, Hit(0.013 + 0.017j), [link]) for link in m.links]
    for pin in sorted(m.pins):
        if sum(link != m.frame for link in m.carriers[pin]) > 1:
            edits.append(weld(m, pin))
            assert len(edits[-1].marks) == len(m.marks)
    before = drawn(m)
    for after in edits:
        # The sketch alone, for an edit may leave a mechanism that cannot be assembled.
        pose = assemble(m).__class__(validate(after), after.sketch, (), (), dict.fromkeys(after.links, 0))
        assert_same(seen(pose), before)
        assert {f"line {link}" for link in after.links if after.links[link] and m.links[link]} <= set(seen(pose))


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("upside_down", [False, True])
def test_marks_are_mirrored_with_their_links(name, upside_down):
    m = marked(name)
    after, point = mirror(m, [], upside_down), next(iter(m.points))

    def image(place):
        arm = (place - m.sketch[point]).conjugate()
        return after.sketch[point] + (arm if upside_down else -arm)

    moving = {label: places for label, places in drawn(after).items() if label != f"axes {m.frame}"}
    assert_same(moving, drawn(m), image)


@pytest.mark.parametrize("name", EXAMPLES)
def test_marks_are_pasted_with_their_links(name):
    m = marked(name)
    everything = [Part("points", point) for point in m.points] + [Part("links", link) for link in m.links]
    pasted, _ = paste(mechdraw.load("example:four-bar").changed(units="cm"), fragment(m, everything), 0.5j)
    pose = assemble(m).__class__(validate(pasted), pasted.sketch, (), (), dict.fromkeys(pasted.links, 0))
    assert seen(pose).keys() == drawn(m).keys()
    assert_same(seen(pose), drawn(m), lambda place: place + 0.5j)


def test_a_copy_takes_only_its_own_marks():
    m = marked("four-bar")
    assert [mark.label for mark in fragment(m, [Part("links", "3")]).marks] == ["line 3", "axes 3"]
    alone = fragment(m, [Part("marks", 5)])
    assert not alone.points and drawn(alone).keys() == {"line 3"}
    assert_same(drawn(alone), drawn(m))


def test_coordinates_follow_a_parameter_and_keep_it_in_a_mirror():
    m = mechdraw.load("example:four-bar").changed(marks=(CentreOfMass(link="3", at=("b/2", "a/4"), label="G"),))
    pose = assemble(changed(m, {"b": 90, "phi": 100}))
    b, c = pose.points["B"], pose.points["C"]
    assert seen(pose)["G"] == pytest.approx([(b + c) / 2 + 0.01j * (c - b) / 0.09])
    assert mirror(settled(m), []).marks[0].at == ("b/2", "-(a/4)")


def test_a_deleted_point_leaves_its_coordinates_on_its_link():
    m = settled(mechdraw.load("example:four-bar")).changed(marks=(FreeLine(start="C", end="E"),))
    (line,) = delete(m, [Part("points", "E")]).marks
    assert (line.link, line.start) == ("3", "C")
    assert complex(*line.end) == pytest.approx(cmath.rect(70, cmath.pi * 25 / 180))
    assert delete(m.changed(marks=(Angle(at="A", end="B"),)), [Part("links", "2"), Part("points", "B")]).marks == ()


def test_a_mirror_turns_senses_and_hatching_round():
    marks = (Arc(at="A", start="D", end="B"), Angle(at="A", end="B"), Ground(start=(0, -9), end=(90, -9)))
    after = mirror(settled(mechdraw.load("example:four-bar")).changed(marks=marks), [])
    sweeps = [sector_of(assemble(after), mark).sweep for mark in after.marks[:2]]
    assert sweeps == pytest.approx([-cmath.pi * 65 / 180, cmath.pi * 115 / 180]) and after.marks[2].flip


def test_dragged_labels_stay_with_their_marks_when_another_goes():
    m = with_figure(marked("four-bar"), labels=(("label-mark-4", (1, 1)), ("label-mark-7-x", (2, 2))), hide=("mark-6",))
    after = delete(m, [Part("links", "2")]).figure
    assert (after.labels, after.hide) == ((("label-mark-5-x", (2, 2)),), ("mark-4",))


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ('type = "line"\nfrom = "A"\nto = "Z"', 'mark 1: .*no point "Z"'),
        ('type = "line"\nfrom = "A"\nto = "A"', "the same place"),
        ('type = "line"\nfrom = 1.5\nto = "A"', "name of a point"),
        ('type = "line"\nfrom = [1, "2 s"]\nto = "A"', "a length is needed"),
        ('type = "arrow"\nfrom = "B"\nto = "A"\nline = "dashd"', "dashed"),
        ('type = "angle"\nat = "A"\nto = "B"\nradius = 0', "greater than zero"),
        ('type = "axes"\nat = "A"\nlink = "9"', 'no link "9"'),
    ],
)
def test_a_bad_mark_is_refused(entry, words):
    with pytest.raises(MechanismError, match=words):
        parse(dumps(mechdraw.load("example:four-bar")) + f"\n[[marks]]\n{entry}\n")
