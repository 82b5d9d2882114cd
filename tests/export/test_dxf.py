"""A DXF is readable in CAD programs, and can have the mechanism's true size."""

import io
import math
import re
from dataclasses import replace
from pathlib import Path

import ezdxf
import pytest
from ezdxf import bbox

import mechdraw
from mechdraw.analysis.study import Study
from mechdraw.base.resources import examples
from mechdraw.export.formats import encode
from mechdraw.figure.documents.page import lay_out
from mechdraw.figure.paper import shapes
from mechdraw.figure.paper.shapes import Box, Figure, Label, Tag
from mechdraw.figure.scene import Scene
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits.adding import with_figure
from mechdraw.wording.notation import Run, text

LIBRECAD_FONTS = Path("/usr/share/librecad/fonts")


def read(figure, **options):
    return ezdxf.read(io.StringIO(encode([figure], "dxf", **options).decode())).modelspace()


def example(name, language="en", **settings):
    m = with_figure(mechdraw.load(f"example:{name}"), **settings)
    m = replace(m, notation=replace(m.notation, language=language))
    return lay_out(Scene(Study(Solver(m)), m.figure.show))


def figure_of(words):
    return Figure(Box(0, 0, 100, 20), (Label(words, 5 + 10j, "ink", Tag("labels"), "label", left=True),))


@pytest.mark.parametrize(("scale", "ratio"), [("1:2", 0.5), ("1:5", 0.2), ("2:1", 2)])
def test_at_true_size_the_crank_measures_90_and_prints_as_before(scale, ratio):
    figure = example("six-bar", scale=scale)
    paper, true = read(figure), read(figure, true_size=True)
    crank = true.query('LWPOLYLINE[layer=="links"]')[0]
    assert math.dist(*crank.get_points("xy")) == pytest.approx(90)
    assert crank.dxf.lineweight == paper.query('LWPOLYLINE[layer=="links"]')[0].dxf.lineweight
    assert true.query("TEXT")[0].dxf.height * ratio == pytest.approx(paper.query("TEXT")[0].dxf.height)


def test_a_dashed_line_has_a_standard_name_and_the_figures_pattern():
    line = shapes.Polyline((0, 50), shapes.Style(dash=(1.6, 0.9)), Tag("construction"))
    space = read(Figure(Box(0, 0, 100, 20), (line,)))
    name = space[0].dxf.linetype
    assert name.startswith("DASHED")
    assert space.doc.linetypes.get(name).simplified_line_pattern() == pytest.approx((1.6, 0.9))


def test_a_dotted_curve_keeps_its_pattern_round_the_corners():
    curve = shapes.Polyline((0, 1 + 1j, 2 + 1j, 3), shapes.Style(dash=(0.1, 1.4)), Tag("links"))
    (line,) = read(Figure(Box(0, 0, 100, 20), (curve,)))
    assert line.dxf.linetype.startswith("DOT") and line.dxf.flags & ezdxf.const.LWPOLYLINE_PLINEGEN


def test_a_subscript_is_a_smaller_lower_text_with_no_codes():
    space = read(figure_of((Run("P", italic=True), Run("31", subscript=True))))
    letter, index = space
    assert [(entity.dxftype(), entity.dxf.text) for entity in space] == [("TEXT", "P"), ("TEXT", "31")]
    shift = index.dxf.align_point - letter.dxf.align_point
    assert shift.x > 1.5 and shift.y < -0.5 and index.dxf.height < 0.8 * letter.dxf.height
    assert [set(group) for _, group in space.doc.groups] == [{letter, index}]


def test_a_sign_that_cad_fonts_lack_is_drawn():
    before, sign, after = read(figure_of(text("1 cm ≙ 2 N")))
    assert (before.dxf.text, after.dxf.text, len(sign.paths)) == ("1 cm", "2 N", 3)  # two bars and a hat
    box = bbox.extents([sign])
    assert before.dxf.align_point.x < box.extmin.x < box.extmax.x < after.dxf.insert.x


@pytest.mark.parametrize(
    "words", ['A<&>"', "50%_x", "\\input", "=1+1", "Č′ Б", "%%d %%%u %<x>%", r"a\P\~\U+0041", r"{\fArial;x}", "^I a^"]
)
def test_a_users_text_stays_text(words):
    entities = list(read(figure_of(text(words))))
    assert "".join(entity.plain_text() for entity in entities).replace(" ", "") == words.replace(" ", "")
    assert not [e.dxf.text for e in entities if re.search(r"%[%<]|\\[P~]|\\U\+|\{\\|\^[^ ]", e.dxf.text)]


def test_black_and_white_takes_the_layers_colour_which_shows_on_a_dark_screen():
    grey = (0x6E, 0x6E, 0x6E)
    assert {entity.rgb for entity in read(example("six-bar", monochrome=True))} == {None, grey}


@pytest.mark.skipif(not LIBRECAD_FONTS.is_dir(), reason="needs LibreCAD")
@pytest.mark.parametrize("language", ["en", "cs", "ru"])
@pytest.mark.sampled(3)
def test_librecads_font_has_every_character_of_the_examples(language):
    names = list(examples())[:: 1 if language == "en" else 2]
    texts = [entity for name in names for entity in read(example(name, language)).query("TEXT")]
    (style,) = {entity.dxf.style for entity in texts}
    codes = re.findall(r"^\[#?(\w{4})\]", (LIBRECAD_FONTS / f"{style}.lff").read_text("utf-8"), re.MULTILINE)
    used = set("".join(entity.dxf.text for entity in texts))
    assert set("≡′∞ω") <= used
    assert used - {" ", *(chr(int(code, 16)) for code in codes)} == set()
