"""A figure as TikZ in millimetres, with its symbols as LaTeX mathematics."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import cycle, groupby

from mechdraw.figure.paper.font import set_line
from mechdraw.figure.paper.shapes import Circle, Figure, Label, Shape, Style
from mechdraw.wording.notation import Run, Text

_POINTS = 72.27 / 25.4
_ESCAPES = {c: f"\\{c}" for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    '"': r"\textquotedbl{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    "-": "-{}",
    "\u2009": r"\,",
    "\u00a0": "~",
    "–": "--",
    "—": "---",
}
_SIGNS = {
    "−": "-",
    "′": "{}'",
    "″": "{}''",
    "°": r"{}^\circ",
    "²": "{}^2",
    "³": "{}^3",
    "·": r"{\cdot}",
    "×": r"\times",
    "±": r"\pm",
    "∞": r"\infty",
    "≙": r"\mathrel{\widehat{=}}",
    "≡": r"\equiv",
    "≤": r"\le",
    "≥": r"\ge",
    "≠": r"\ne",
    "≈": r"\approx",
    "→": r"\to",
    "⌀": r"\text{\O}",
    "⊥": r"\perp",
    "∥": r"\parallel",
    "φ": r"\varphi",
    "ε": r"\varepsilon",
    "λ": r"\lambda",
    "Λ": r"\Lambda",
} | {c: "\\" + unicodedata.name(c).split()[-1].lower() for c in "αβγδζηθικμνξπρστυχψω"}
_SIGNS |= {c: "\\" + unicodedata.name(c).split()[-1].capitalize() for c in "ΓΔΘΞΠΣΦΨΩ"}
_SIGNS |= {c: f"{{}}_{n}" for n, c in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_CYRILLIC = "[\u0400-\u045f]+"
_LATIN = re.compile("[ -~¡-¬®-ÿĀ-ĥĨ-ķĹ-ľŁ-ňŌ-ťŨ-ž„“”‘’«»]")


def tikz(figure: Figure) -> str:
    """The picture alone, to be input into a document."""
    lines = [r"% Needs the packages tikz and amsmath, and fontenc with T1 (and T2A, for Cyrillic)."]
    lines.append(r"\begin{tikzpicture}[x=1mm, y=1mm, line cap=round, line join=round, inner sep=0]")
    lines += [rf"  \definecolor{{md{role}}}{{HTML}}{{{code[1:].upper()}}}" for role, code in figure.colours.items()]
    corner = complex(figure.page.left, figure.page.bottom)
    lines.append(rf"  \useasboundingbox (0,0) rectangle {_at(figure.page.size)};")
    for (layer, group), shapes in groupby(figure.shapes, lambda shape: shape.tag[:2]):
        comment = f"{layer}: {group}" if group else layer
        lines.append("  % " + re.sub("[^ -~]", "?", comment))
        lines += [f"  {_command(shape, corner)};" for shape in shapes]
    return "\n".join([*lines, r"\end{tikzpicture}", ""])


def latex(figure: Figure) -> str:
    """A whole document, whose page is the figure's."""
    picture, size = tikz(figure), figure.page.size
    encodings = "T2A,T1" if re.search(_CYRILLIC, picture) else "T1"
    preamble = [
        r"\documentclass{article}",
        rf"\usepackage[paperwidth={size.real:.2f}mm, paperheight={size.imag + 0.1:.2f}mm, margin=0mm]{{geometry}}",
        rf"\usepackage[{encodings}]{{fontenc}}",
        r"\usepackage{amsmath, tikz}",
        r"\pagestyle{empty}",
        r"\begin{document}",
        r"\noindent%",
    ]
    return "\n".join([*preamble, picture + r"\end{document}", ""])


def _number(value: float) -> str:
    return f"{round(value, 3) + 0.0:.3f}".rstrip("0").rstrip(".")


def _at(place: complex) -> str:
    return f"({_number(place.real)},{_number(place.imag)})"


def _options(style: Style) -> str:
    options = [f"draw=md{style.stroke}", f"line width={_number(style.width)}mm"] if style.stroke else []
    if style.fill:
        options.append(f"fill=md{style.fill}")
    if style.dash:
        dashes = (f"{state} {_number(length)}mm" for state, length in zip(cycle(("on", "off")), style.dash))
        options.append("dash pattern=" + " ".join(dashes))
    return ", ".join(options)


def _command(shape: Shape, corner: complex) -> str:
    if isinstance(shape, Label):
        return _node(shape, corner)
    if isinstance(shape, Circle):
        return rf"\path[{_options(shape.style)}] {_at(shape.centre - corner)} circle[radius={_number(shape.radius)}]"
    places = [_at(point - corner) for point in shape.points]
    if shape.closed:
        places.append("cycle")
    rows = (" -- ".join(places[start : start + 6]) for start in range(0, len(places), 6))
    return rf"\path[{_options(shape.style)}] " + "\n    -- ".join(rows)


def _node(label: Label, corner: complex) -> str:
    # Computer Modern is wider than the font for which the labels were placed.
    size = _number(0.88 * label.size * _POINTS)
    anchor = "base west" if label.left else "base"
    options = rf"anchor={anchor}, text=md{label.colour}, font=\fontsize{{{size}}}{{{size}}}\selectfont"
    return rf"\node[{options}] at {_at(complex(label.at.real, label.baseline) - corner)} {{{_label(label.text)}}}"


def can_set(character: str) -> bool:
    is_letter = bool(_LATIN.match(character) or re.match(_CYRILLIC, character))
    return is_letter or character in _ESCAPES or character in _SIGNS or character.isspace()


def _words(text: str) -> str:
    """In text mode. A character that pdflatex cannot set is spelt as its code."""

    def one(c: str) -> str:
        if c in _ESCAPES or c in _SIGNS:
            return _ESCAPES.get(c) or f"${_SIGNS[c]}$"
        if not can_set(c):
            return f"[U+{ord(c):04X}]"
        return " " if c.isspace() else c

    return re.sub(_CYRILLIC, lambda found: rf"{{\fontencoding{{T2A}}\selectfont {found[0]}}}", "".join(map(one, text)))


def _is_mathematical(character: str, italic: bool) -> bool:
    """Whether it can stand in a formula as it is, or as a sign."""
    if character in _SIGNS or character == ",":
        return True
    return character.isascii() and (character.isdigit() or (italic and character.isalpha()))


def _maths(run: Run) -> str:
    if all(_is_mathematical(c, run.italic) for c in run.text):
        return "".join(f"{_SIGNS[c]} " if c in _SIGNS else c for c in run.text).strip()
    command = r"\textit" if run.italic else r"\text"
    return f"{command}{{{_words(run.text)}}}"


def _is_symbol(run: Run) -> bool:
    return run.italic or bool(run.drop) or run.text in ("′", "″")


def _formula(runs: Iterable[Run]) -> str:
    formula = ""
    for drop, alike in groupby(runs, lambda run: run.drop):
        inner = " ".join(map(_maths, alike))
        if drop > 0:
            formula += f"_{{{inner}}}"
        elif drop < 0:
            formula += f"^{{{inner}}}"
        else:
            formula += f" {inner}" if formula else inner
    return f"${formula}$"


def _label(text: Text) -> str:
    runs = [piece.run for piece in set_line(text).pieces]
    pieces = []
    for is_symbol, alike in groupby(runs, _is_symbol):
        own = list(alike)
        pieces.append(_formula(own) if is_symbol else _words("".join(run.text for run in own)))
    return "".join(pieces).replace("$$", "${}$")
