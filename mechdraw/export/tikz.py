"""A figure as TikZ in millimetres, with its symbols as LaTeX mathematics."""

import re
import unicodedata
from itertools import groupby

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
        lines.append(f"  % {layer}{': ' * bool(group)}{re.sub(r'[^ -~]', '?', group)}")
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
    options += [f"fill=md{style.fill}"] * bool(style.fill)
    dashes = (f"{'off' if n % 2 else 'on'} {_number(length)}mm" for n, length in enumerate(style.dash))
    return ", ".join(options + [f"dash pattern={' '.join(dashes)}"] * bool(style.dash))


def _command(shape: Shape, corner: complex) -> str:
    if isinstance(shape, Label):
        # Computer Modern is wider than the font for which the labels were placed.
        size = _number(0.88 * shape.size * _POINTS)
        options = (
            rf"anchor=base{' west' * shape.left}, text=md{shape.colour}, font=\fontsize{{{size}}}{{{size}}}\selectfont"
        )
        return rf"\node[{options}] at {_at(complex(shape.at.real, shape.baseline) - corner)} {{{_label(shape.text)}}}"
    if isinstance(shape, Circle):
        return rf"\path[{_options(shape.style)}] {_at(shape.centre - corner)} circle[radius={_number(shape.radius)}]"
    places = [_at(point - corner) for point in shape.points] + ["cycle"] * shape.closed
    rows = (" -- ".join(places[start : start + 6]) for start in range(0, len(places), 6))
    return rf"\path[{_options(shape.style)}] " + "\n    -- ".join(rows)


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


def _maths(run: Run) -> str:
    if all(
        c in _SIGNS or (c.isascii() and (c.isdigit() or c == "," or (c.isalpha() and run.italic))) for c in run.text
    ):
        return "".join(f"{_SIGNS[c]} " if c in _SIGNS else c for c in run.text).strip()
    return rf"\text{'it' * run.italic}{{{_words(run.text)}}}"


def _label(text: Text) -> str:
    runs = [piece.run for piece in set_line(text).pieces]
    pieces = []
    for is_symbol, own in groupby(runs, lambda run: run.italic or bool(run.drop) or run.text in ("′", "″")):
        if not is_symbol:
            pieces.append(_words("".join(run.text for run in own)))
            continue
        formula = ""
        for drop, same in groupby(own, lambda run: run.drop):
            inner = " ".join(map(_maths, same))
            formula += f"{'_' if drop > 0 else '^'}{{{inner}}}" if drop else " " * bool(formula) + inner
        pieces.append(f"${formula}$")
    return "".join(pieces).replace("$$", "${}$")
