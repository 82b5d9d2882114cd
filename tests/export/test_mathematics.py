"""Mathematics between dollar signs: how it is read, where its parts stand, and what each format gets."""

import io
import random
import re
import unicodedata
import xml.etree.ElementTree as ET

import ezdxf
import pytest
from PIL import Image, ImageOps
from pypdf import PdfReader

from mechdraw.base.errors import MechanismError
from mechdraw.base.mathematics import vocabulary
from mechdraw.base.mathematics.parser import escaped
from mechdraw.export.formats import encode, lettering_note
from mechdraw.figure.paper.font import has_glyph
from mechdraw.figure.paper.line_setting import set_line
from mechdraw.figure.paper.shapes import Box, Figure, Label, Tag, bounds
from mechdraw.figure.paper.wrapping import wrapped
from mechdraw.gui.theme import html
from mechdraw.wording.mathematics import typeset, typeset_note
from mechdraw.wording.notation import plain, text

pytestmark = pytest.mark.usefixtures("qapp")
# What is typed, the same as plain text, and what LaTeX gets.
FORMULAS = [
    (r"\theta_2", "θ2", r"\theta_{2}"),
    (r"\vec v_{B/A}", "v⃗B/A", r"{\vec{v}}_{B/A}"),
    (r"\dot\theta", "θ̇", r"\dot{\theta}"),
    (r"\ddot x", "ẍ", r"\ddot{x}"),
    ("B'", "B′", r"B^{\prime}"),
    (r"\omega^2 r", "ω2r", r"\omega^{2}r"),
    (r"\frac{a+b}{2}", "(a+b)/2", r"\frac{a+b}{2}"),
    (r"30^\circ", "30°", r"30{{}^\circ}"),
    (r"\mathrm{mm}", "mm", r"\mathrm{m}\mathrm{m}"),
    (r"\sin\alpha", "sin α", r"\operatorname{sin}\alpha"),
    (r"a^n_{O_2}", "aO2ⁿ", r"a_{O_{2}}^{n}"),
    (r"\sqrt{x}\le-0,5", "√x ≤ −0,5", r"\sqrt{x}\le-0{,}5"),
    (r"\overline{AB}\text{ 5\%}", "ĀB̄ 5%", r"\overline{AB}\text{5\%}"),
]


def figure_of(words):
    return Figure(Box(0, 0, 100, 40), (Label(words, 50 + 20j, "ink", Tag("labels"), "label", 10),))


def pieces(string):
    return {piece.run.text: piece for piece in set_line(typeset(string)).pieces}


def latex_of(words):
    return re.search(r"\\node\[.*?\] at \(.*?\) \{(.*)\};", encode([figure_of(words)], "tikz").decode())[1]


@pytest.mark.parametrize(("typed", "words", "latex"), FORMULAS)
def test_a_formula_reaches_every_format(typed, words, latex):
    runs = typeset(f"${typed}$")
    figure = figure_of(runs)
    assert unicodedata.normalize("NFD", plain(runs)) == unicodedata.normalize("NFD", words)
    assert latex_of(runs).replace(" ", "") == f"${{{latex}}}$"

    letters = sorted(c for c in unicodedata.normalize("NFKD", words) if c.isalnum())
    (in_svg,) = ET.fromstring(encode([figure], "svg")).iterfind(".//{*}text")
    in_pdf = PdfReader(io.BytesIO(encode([figure], "pdf"))).pages[0].extract_text()
    in_dxf = ezdxf.read(io.StringIO(encode([figure], "dxf").decode())).modelspace().query("TEXT")
    for written in ("".join(in_svg.itertext()), in_pdf, "".join(entity.dxf.text for entity in in_dxf)):
        assert sorted(filter(str.isalnum, written)) == letters

    # Labels are kept apart by their boxes, so the ink must fill its box and keep to it, but for a tail.
    image = ImageOps.invert(Image.open(io.BytesIO(encode([figure], "png", dpi=254))).convert("L"))
    left, top, right, bottom = (pixels / 10 for pixels in image.getbbox())
    low, high = bounds(figure.shapes[0])
    assert (left, right) == pytest.approx((low.real, high.real), abs=1.2)
    assert 40 - top < high.imag + 0.3 and 40 - bottom > low.imag - 0.5


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("θ₂", r"$\theta_2$"),
        ("$O₂₄²$", "$O_{24}^2$"),
        ("B′", r"$B^\prime$"),
        ("$30°$", r"$30^{\circ}$"),
        ("$θ̇ - 1$", r"$\dot{\theta}−1$"),
        (r"$\frac12$", r"$\frac{1}{2}$"),
        (r"$\left(a\right)$", "$(a)$"),
    ],
)
def test_two_spellings_give_one_formula(one, other):
    assert typeset(one) == typeset(other)


def test_words_stay_words():
    assert typeset(r"crank_2 \theta costs \$5") == text(r"crank_2 \theta costs $5")
    assert typeset_note("θ₂") == text("θ₂")
    assert html(typeset("<b> $a<b_1$")) == "&lt;b&gt; <i>a</i> &lt; <i>b</i><sub>1</sub>"


def test_scripts_fractions_and_accents_stand_where_they_belong():
    a, n, o, two = (pieces("$a^n_{O_2}$")[letter] for letter in "anO2")
    assert n.drop < a.drop == 0 < o.drop < two.drop and a.size > o.size > two.size
    assert n.start == pytest.approx(o.start, abs=0.1)
    assert (a.run.italic, two.run.italic, pieces(r"$\sin x$")["sin"].run.italic) == (True, False, False)

    line = set_line(typeset(r"$\frac{1}{234}$"))
    (above, below), rule = line.pieces, Box.around(list(line.outlines[0]))
    assert -above.drop > rule.top > rule.bottom > -below.drop + 0.66 * below.size
    assert [own.start + own.width / 2 for own in line.pieces] == pytest.approx([rule.centre.real] * 2)

    low, high = (Box.around(list(set_line(typeset(rf"$\vec {letter}$")).outlines[0])) for letter in "vF")
    assert 0.48 < low.bottom < 0.66 < high.bottom
    assert len(set_line(typeset(r"$\ddot x$")).outlines) == 2
    assert pieces("$a-b$")["−"].start > pieces("$a$")["a"].width + 0.2 and pieces("$-b$")["b"].start < 0.8


def test_the_font_and_latex_have_every_sign():
    for command in (*vocabulary.SIGNS, *vocabulary.FUNCTIONS, *vocabulary.SPACES):
        runs = typeset(f"$x\\{command} y$")
        assert all(map(has_glyph, plain(runs))), command
        assert lettering_note([figure_of(runs)], "tikz") is None, command


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        (r"angle $\thta_2$", r'unknown command "\\thta", at character 8 of .*did you mean "\\theta"'),
        (r"$\omga$", r'did you mean "\\omega"'),
        (r"$\Omga$", r'did you mean "\\Omega"'),
        (r"$\omegat$", r'did you mean "\\omega t"'),
        (r"$\input{notes}$", r'unknown command "\\input"'),
        (r"$\text{\input{notes}}$", "a command cannot stand"),
        ("$v_{B$", '"{" is not closed, at character 4 .*add "}"'),
        ("$v}$", '"}" closes nothing, at character 3'),
        ("costs $5", r'not closed, at character 7 .*"\\\$" for a dollar'),
        ("$$x$$", "nothing between"),
        ("$a_1_2$", "second subscript, at character 5"),
        (r"$\frac{a}$", r"must follow .*\\frac\{a\}\{b\}"),
        ("$x^$", "must follow"),
        (r"$\mathbf v$", "no bold"),
        (r"$\sqrt[3]x$", "only square roots"),
        ("$\theta$", r'"\\theta" has lost its backslash.*single quotes'),
        ("$" + "{" * 400 + "$", "too deeply"),
        ("$" + r"\dot" * 200 + " x$", "too deeply"),
    ],
    ids=lambda value: ascii(value[:20]),
)
def test_a_fault_is_refused_with_its_place_and_advice(typed, message):
    with pytest.raises(MechanismError, match=message):
        typeset(typed)


def test_a_line_is_not_broken_inside_a_formula():
    lines = wrapped(typeset(r"first $a + b = c + d$ last"), 24, 3.8)
    assert list(map(plain, lines)) == ["first", "a+b = c+d", "last"]


def test_random_text_is_refused_or_set_and_only_our_commands_reach_latex():
    chance, accepted = random.Random(14), 0
    tokens = [*"{}{}_^'$\\ ,%#&~-=aB2θ₂²°ř", "\u0307", r"\vec ", r"\frac ", r"\sqrt ", r"\text", r"\sin ", r"\def"]
    ours = {"vec", "overrightarrow", "dot", "frac", "sqrt", "text", "textit", "operatorname", "theta", "prime", "circ"}
    for _ in range(1500):
        typed = "".join(chance.choices(tokens, k=chance.randint(1, 7)))
        assert plain(typeset_note(escaped(typed))) == " ".join(typed.split())
        try:
            runs = typeset(f"${typed}$")
        except MechanismError as error:
            assert "at character" in str(error)
            continue
        accepted += 1
        latex = latex_of(runs)
        commands = {name for name in re.findall(r"\\([A-Za-z]+|.)", latex) if name.isalpha()}
        assert {name for name in commands if not name.startswith("text")} <= ours, typed
        bare = re.sub(r"\\.", "", latex)
        assert bare.count("{") == bare.count("}") and bare.count("$") % 2 == 0 and not set(bare) & set("%#&"), typed
        assert ET.fromstring(encode([figure_of(runs)], "svg")).find(".//{*}text") is not None
    assert accepted > 300
