"""Colours, shapes and depth of links, the styles of a figure, and gears with teeth."""

import cmath
import io
import math
import random
import re
from itertools import combinations, pairwise

import ezdxf
import pytest
import shapely
from PIL import Image
from pytest import approx

import mechdraw
from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError, Part
from mechdraw.export.dxf import dxf
from mechdraw.export.gif import gif
from mechdraw.export.svg import svg
from mechdraw.export.tikz import tikz
from mechdraw.figure.documents.page import cropped
from mechdraw.figure.paper.shapes import Label, Polyline
from mechdraw.figure.parts.gears import profile
from mechdraw.figure.scene import Scene
from mechdraw.files.mech.reader import parse
from mechdraw.files.mech.writer import dumps
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits.adding import with_figure
from mechdraw.model.edits.fragments import fragment, mirror, paste
from mechdraw.model.edits.looks import with_look
from mechdraw.model.edits.parameters import with_units
from mechdraw.model.edits.removing import delete
from mechdraw.model.edits.renaming import rename
from mechdraw.model.edits.restructure import split_pin, weld, with_frame
from mechdraw.model.elements.looks import COLOURS, Look
from mechdraw.model.elements.places import located
from mechdraw.model.remarks import remarks
from mechdraw.model.validation import validate

# Crank 2 and rocker 4 cross at (30, 30). Link 3 is a plate.
CROSSED = """
[points]
A = [0, 0]
B = [60, 60]
C = [10, 50]
D = [60, 0]
E = [30, 90]
[links]
1 = ["A", "D"]
2 = ["A", "B"]
3 = ["B", "C", "E"]
4 = ["D", "C"]
[[drivers]]
links = ["2", "1"]
speed = 1
[looks]
"""


def drawn(m, move=0, show=()):
    return cropped(Scene(Study(Solver(m), move), show), 1)


def group(figure, name):
    return [shape for shape in figure.shapes if shape.tag.group == name]


def pin(figure, name):
    return next(shape.centre for shape in figure.shapes if getattr(shape, "id", "") == f"point-{name}")


def label(figure, name):
    return next(shape for shape in figure.shapes if isinstance(shape, Label) and shape.id == f"label-{name}")


def length(shapes):
    return sum(abs(b - a) for shape in shapes for a, b in pairwise(shape.points))


def polygon(shape):
    return shapely.make_valid(shapely.Polygon([(place.real, place.imag) for place in shape.points]))


def test_a_colour_reaches_every_format(qapp):
    figure = drawn(parse(CROSSED + '3 = { colour = "#12A456", fill = "#ffee00" }'))
    assert figure.colours[label(figure, "link-3").colour] == "#12a456"
    assert 'stroke="#12a456"' in svg(figure) and 'fill="#ffee00"' in svg(figure)
    defined = dict(re.findall(r"definecolor\{(\w+)\}\{HTML\}\{(\w+)\}", tikz(figure)))
    assert {defined[name] for name in re.findall(r"=(md\w+)", tikz(figure))} >= {"12A456", "FFEE00"}
    entities = ezdxf.read(io.StringIO(dxf(figure).decode())).modelspace()
    assert {entity.rgb for entity in entities} >= {(0x12, 0xA4, 0x56), (255, 238, 0)}
    assert (255, 238, 0) in {
        colour for _, colour in Image.open(io.BytesIO(gif([figure], 40))).convert("RGB").getcolors()
    }


def test_named_colours_have_different_greys():
    greys = []
    for colour in COLOURS:
        figure = drawn(with_figure(parse(CROSSED + f'3 = {{ colour = "{colour}" }}'), style="black-and-white"))
        assert all(code[1:3] == code[3:5] == code[5:] for code in figure.colours.values())
        greys.append(int(figure.colours[group(figure, "plate-3")[0].style.fill][1:3], 16))
    assert min(abs(a - b) for a, b in combinations(greys, 2)) >= 8


def test_a_look_holds_for_a_block_a_wheel_and_a_free_body():
    m = mechdraw.load("example:rolling-wheel").changed(looks={"2": Look("red"), "4": Look("blue", line="dashed")})
    figure = drawn(m)
    assert {figure.colours[shape.style.stroke] for shape in group(figure, "circle-wheel")} == {"#c8401a"}
    (block,) = group(figure, "block-1")
    assert figure.colours[block.style.stroke] == "#0068a8" and block.style.dash
    assert {shape.style.stroke for shape in group(figure, "guide-1")} == {"ink"}
    figure = drawn(mechdraw.load("example:wedge-press").changed(looks={"2": Look("blue")}), show=["free-bodies"])
    assert {figure.colours[shape.style.stroke] for shape in group(figure, "free-body-2")} == {"#0068a8"}


def test_hatching_fills_its_plate_and_turns_with_it():
    m, slopes = parse(CROSSED + '3 = { hatch = "rising" }'), []
    for move in (0, 0.2):
        figure = drawn(m, move)
        plate, *lines = group(figure, "plate-3")
        assert 2 * length(lines) == approx(polygon(plate).area, rel=0.02)
        a, b = lines[3].points
        slopes.append(cmath.phase((b - a) / (pin(figure, "B") - pin(figure, "C"))) % math.pi)
    assert slopes == approx([math.pi / 4 - math.atan2(10, 50)] * 2)


def test_a_line_that_passes_behind_a_bar_gets_a_gap():
    figure = drawn(parse(CROSSED + "4 = { order = 1 }"))
    assert length(group(figure, "link-2")) == approx(60 * math.sqrt(2) - 2.4)
    assert length(group(figure, "link-4")) == approx(50 * math.sqrt(2))


@pytest.mark.parametrize(("order", "hidden"), [(1, 10), (0, 0), (-1, 0)])
def test_a_beam_hides_its_width_of_a_bar_behind_it(order, hidden):
    figure = drawn(parse(CROSSED + f'4 = {{ shape = "beam", width = 10, order = {order} }}'))
    assert length(group(figure, "link-2")) == approx(60 * math.sqrt(2) - hidden, abs=0.01)


def test_a_rounded_plate_has_the_area_of_steiners_formula():
    (plate,) = group(drawn(parse(CROSSED + '3 = { shape = "plate", width = 8 }')), "plate-3")
    perimeter = abs(50 + 10j) + abs(20 + 40j) + abs(30 - 30j)
    assert polygon(plate).area == approx(900 + 4 * perimeter + 16 * math.pi, rel=1e-3)


@pytest.mark.parametrize(("keys", "corner", "ends"), [("", "C", "BE"), (', corner = "E"', "E", "BC")])
def test_bars_are_welded_at_their_corner(keys, corner, ends):
    figure = drawn(parse(CROSSED + f'3 = {{ shape = "bars"{keys} }}'))
    *bars, mark = group(figure, "link-3")
    assert {frozenset(bar.points) for bar in bars} == {frozenset((pin(figure, corner), pin(figure, e))) for e in ends}
    assert mark.style.fill and mark.points[0] == pin(figure, corner) and not group(figure, "plate-3")


@pytest.mark.parametrize("seed", range(12))
def test_random_looks_are_saved_and_no_fill_lies_under_one_in_front(seed):
    pick = random.Random(seed).choice
    m = mechdraw.load("example:" + pick(["jansen", "six-bar", "quick-return", "planetary", "cart", "scotch-yoke"]))
    m = with_figure(m, style=pick(["slide", "textbook"]), gears=pick(["teeth", "circles"]))
    for link in m.links:
        for field in Look.fields_of(""):
            values = getattr(field, "choices", {"order": (-1, 0, 1, 2), "corner": m.links[link]}.get(field.key))
            m = with_look(m, [link], field.key, pick(list(values or [None])))
    assert parse(dumps(m)) == m and not [note for note in remarks(m) if "look" in note]
    figure = cropped(Scene(Study(Solver(m)), ()))
    assert "nan" not in svg(figure)
    fills = [
        (m.looks.get(link, Look()).order, polygon(shape))
        for link in m.links
        for shape in group(figure, f"plate-{link}")
        if shape.style.fill
    ]
    assert all(a.intersection(b).area < 1e-6 for (i, a), (j, b) in combinations(fills, 2) if i != j)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ('9 = { colour = "red" }', 'line 17: look of link 9: there is no link "9"'),
        ('2 = { colour = "#12" }', '"colour" cannot be "#12"; write a code'),
        ('2 = { color = "red" }', 'write "colour"'),
        ('2 = { shape = "bar" }', 'did you mean "bars"'),
        ("2 = { order = 0.5 }", "whole number"),
        ("2 = { width = 0 }", '"width" must be between'),
        ('2 = { corner = "Q" }', 'no point "Q"'),
    ],
)
def test_a_bad_look_is_refused(entry, words):
    with pytest.raises(MechanismError, match=words):
        parse(CROSSED + entry)


@pytest.mark.parametrize("entry", ['1 = { shape = "plate" }', '2 = { fill = "dark" }', "3 = { width = 4 }"])
def test_a_key_that_cannot_act_gets_a_note(entry):
    (note,) = remarks(parse(CROSSED + entry))
    assert note.startswith(f"look of link {entry[0]}") and "has no effect" in note


def test_a_look_follows_its_link_through_edits():
    m = parse(CROSSED + '1 = { colour = "grey" }\n2 = { colour = "red" }\n3 = { shape = "bars", corner = "B" }')
    assert rename(m, Part("links", "2"), "crank").looks["crank"].colour == "red"
    assert set(delete(m, [Part("links", "2")]).looks) == {"1", "3"}
    assert delete(m, [Part("points", "B")]).looks["3"] == Look(shape="bars")
    assert validate(weld(m, "B")).looks == {"1": Look("grey"), "2": Look("red", "bars", "B")}
    split = split_pin(m, "B", 0.005)
    assert split.looks["3"].corner == split.links["3"][0] != "B"
    pasted, _ = paste(parse(CROSSED), fragment(m, [Part("links", "3")]), 0.2)
    assert pasted.looks == {"5": Look(shape="bars", corner=pasted.links["5"][0])}
    assert "format = 1" in dumps(with_look(parse(CROSSED + '2 = { colour = "red" }'), ["2"], "colour", None))


OUTLINED = (
    CROSSED
    + """
[[outlines]]
link = "2"
path = ["A", { through = ["30 * sqrt(2)", "-30 * sqrt(2)"] }, "B"]
[[outlines]]
link = "2"
path = [[30, -20], [50, -20]]
radius = 5
hole = true
"""
)


@pytest.mark.parametrize("edit", [lambda m: m, lambda m: mirror(m, []), lambda m: with_units(m, "in")])
def test_a_half_disc_with_a_slot_keeps_its_area_and_its_side(edit):
    m = edit(parse(OUTLINED))
    assert parse(dumps(m)) == m
    figure = drawn(m, 0.2)
    plate = polygon(group(figure, "plate-2")[0])
    assert plate.area == approx(900 * math.pi - 200 - 25 * math.pi, rel=1e-3)
    a, b = pin(figure, "A"), pin(figure, "B")
    side = ((complex(plate.centroid.x, plate.centroid.y) - a) / (b - a)).imag
    assert side * ((m.sketch["D"] - m.sketch["A"]) / (m.sketch["B"] - m.sketch["A"])).imag > 0


@pytest.mark.parametrize(
    "edit", [lambda m: weld(m, "B"), lambda m: with_frame(m, "2"), lambda m: split_pin(m, "B", 0.005)]
)
def test_an_outline_stays_in_place_through_edits(edit):
    def places(m):
        return [located(m, stop.place, own.link) for own in m.outlines for stop in own.path]

    m = parse(OUTLINED)
    assert places(validate(edit(m))) == approx(places(m))


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ('["A", "B"]', "three places or more"),
        ('["A", "B", "C"]', "C is not a point of link 2"),
        ('["A", { through = [1, 2] }, { through = [2, 2] }]', "between two corners"),
        ("[]", "1 to 200 places"),
    ],
)
def test_a_bad_outline_is_refused(path, words):
    with pytest.raises(MechanismError, match=words):
        parse(CROSSED + f'[[outlines]]\nlink = "2"\npath = {path}')


def test_a_copy_has_the_outlines_of_its_links_alone():
    m = parse(OUTLINED + '[[outlines]]\nlink = "1"\npath = [[0, -20]]\nradius = 5')
    pasted, _ = paste(m, fragment(m, [Part("links", "2")]), 0.2)
    assert [outline.link for outline in validate(pasted).outlines] == ["2", "2", "1", "5", "5"]


def test_a_slide_has_heavier_lines_larger_text_and_a_colour_for_each_link():
    m = parse(CROSSED + '3 = { colour = "blue" }')
    book, slide = drawn(m), drawn(with_figure(m, style="slide"))
    assert group(slide, "link-2")[0].style.width > 1.5 * group(book, "link-2")[0].style.width
    assert label(slide, "point-A").size > 1.3 * label(book, "point-A").size
    assert len({slide.colours[label(slide, f"link-{link}").colour] for link in "1234"}) == 4


def test_links_on_one_pin_differ_on_a_slide_though_colours_run_out():
    m = with_figure(mechdraw.load("example:excavator"), style="slide")
    figure = cropped(Scene(Study(Solver(m)), ()))
    for links in m.carriers.values():
        assert len({group(figure, f"link-{link}")[0].style.stroke for link in links if link != m.frame}) == len(
            set(links) - {m.frame}
        )


def test_a_flank_is_an_involute():
    """Its normal touches the base circle, so each of its points unwinds from one place on that circle."""
    base = math.cos(math.radians(20))
    flank = [place for place in profile(40, False) if 0 < cmath.phase(place) < math.pi / 40 and abs(place) > 0.97]
    strings = [math.sqrt(abs(place) ** 2 - base**2) / base for place in flank]
    starts = [cmath.phase(place) + string - math.atan(string) for place, string in zip(flank, strings, strict=True)]
    assert len(starts) > 4 and starts == approx([math.pi / 80 + 0.014904] * len(starts), abs=1e-6)


def gear_train(seed):
    """A pinion drives a wheel, which drives a rack and a ring."""
    chance = random.Random(seed)
    pinion, wheel = chance.randint(6, 30), chance.randint(18, 30)
    ring, side = wheel + chance.randint(14, 30), chance.choice([1, -1])
    a, c = (cmath.rect(reach, chance.uniform(0, math.tau)) for reach in (pinion + wheel, ring - wheel))
    turn = chance.uniform(0, 180)
    g, h = (cmath.rect(1, math.radians(turn)) * complex(x, side * wheel) for x in (-70 - chance.random(), 70))
    places = "\n".join(f"{name} = [{at.real}, {at.imag}]" for name, at in zip("ABCGH", (a, 0, c, g, h), strict=True))
    return parse(f"""
        joints = [{{ type = "prismatic", links = ["5", "1"], at = "G", angle = {turn} }}]
        contacts = [
            {{ type = "rolling", circle = "pinion", on = "wheel" }},
            {{ type = "rolling", circle = "wheel", on = "ring", inside = true }},
            {{ type = "rolling", circle = "wheel", edge = ["G", "H"] }},
        ]
        drivers = [{{ links = ["2", "1"], speed = 1 }}]
        links = {{ 1 = ["A", "B", "C"], 2 = ["A"], 3 = ["B"], 4 = ["C"], 5 = ["G", "H"] }}
        figure = {{ gears = "teeth" }}
        [circles]
        pinion = {{ link = "2", centre = "A", teeth = {pinion}, module = 2 }}
        wheel = {{ link = "3", centre = "B", teeth = {wheel}, module = 2 }}
        ring = {{ link = "4", centre = "C", teeth = {ring}, module = 2 }}
        [points]
        {places}
    """)


@pytest.mark.parametrize("seed", range(8))
def test_teeth_touch_and_never_overlap(seed):
    for move in (0, 0.37):
        figure = drawn(gear_train(seed), move)
        wheel = polygon(group(figure, "disc-wheel")[0])
        for name in ("disc-pinion", "disc-ring", "plate-5"):
            (mate,) = (polygon(shape) for shape in group(figure, name) if isinstance(shape, Polyline))
            assert wheel.intersection(mate).area < 0.03 and wheel.distance(mate) < 0.03
