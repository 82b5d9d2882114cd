"""A figure as TikZ in millimetres, with its symbols as LaTeX mathematics.

A user's formula is written afresh from its tree, so only the commands of this file can reach LaTeX.
"""

import re
import unicodedata
from collections.abc import Iterable
from itertools import cycle, groupby

from mechdraw.base.mathematics.formulas import (
    Accent,
    Accented,
    Formula,
    Fraction,
    Role,
    Scripted,
    Symbol,
    Term,
    role_of,
)
from mechdraw.base.mathematics.vocabulary import STANDARD_SIGNS
from mechdraw.figure.paper.font import printable
from mechdraw.figure.paper.line_setting import tidied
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
_SIGNS |= {c: f"{{}}^{n}" for n, c in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹") if c != "¹"} | {"⁻": "{}^-"}
_SIGNS = {sign: f"\\{command}" for command, sign in STANDARD_SIGNS.items() if sign != "÷"} | _SIGNS
_IN_FORMULAS = _SIGNS | {"·": r"\cdot", "÷": r"\div", "{": r"\{", "}": r"\}", "\\": r"\backslash"}
_IN_FORMULAS |= {c: c for c in "+=<>()[]/|.,;:!?"} | {"\u2009": r"\,", "\u2005": r"\;", "\u2003": r"\quad"}
_ACCENTS = {  # over one symbol, and over several
    Accent.ARROW: ("vec", "overrightarrow"),
    Accent.DOT: ("dot", "dot"),
    Accent.TWO_DOTS: ("ddot", "ddot"),
    Accent.THREE_DOTS: ("dddot", "dddot"),
    Accent.BAR: ("bar", "overline"),
    Accent.HAT: ("hat", "widehat"),
    Accent.TILDE: ("tilde", "widetilde"),
}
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
    has_cyrillic = re.search(_CYRILLIC, picture)
    encodings = "T2A,T1" if has_cyrillic else "T1"
    preamble = [
        r"\RequirePackage{fix-cm}",  # or each size of text would be rounded to one of a few
        r"\documentclass{article}",
        rf"\usepackage[paperwidth={size.real:.2f}mm, paperheight={size.imag + 0.1:.2f}mm, margin=0mm]{{geometry}}",
        rf"\usepackage[{encodings}]{{fontenc}}",
        # In a small installation, words would be bitmaps without it. It has no Cyrillic.
        *([] if has_cyrillic else [r"\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}"]),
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


def _written(formula: Formula) -> str:
    """A space ends a command, and stands beside a relation or an operator for whoever edits the file."""
    written = ""
    for term in formula:
        if role_of(term) in (Role.RELATION, Role.OPERATOR):
            written = f"{written.rstrip()} {_term(term)} "
        else:
            is_after_command = re.search(r"\\[A-Za-z]+$", written)
            written += f" {_term(term)}" if is_after_command else _term(term)
    return written.strip()


def _term(term: Term) -> str:
    if isinstance(term, Symbol):
        return _symbol(term)
    if isinstance(term, Scripted):
        is_simple = len(term.base) == 1 and isinstance(term.base[0], Symbol) and term.base[0].text not in "′°"
        base = _written(term.base) if is_simple else f"{{{_written(term.base)}}}"
        above = r"\prime " * term.primes + _written(term.above)
        scripts = (("_", _written(term.below)), ("^", above.strip()))
        return base + "".join(f"{mark}{{{script}}}" for mark, script in scripts if script)
    if isinstance(term, Accented):
        return rf"\{_ACCENTS[term.accent][len(term.body) > 1]}{{{_written(term.body)}}}"
    if isinstance(term, Fraction):
        command = r"\dfrac" if term.is_large else r"\frac"
        return f"{command}{{{_written(term.numerator)}}}{{{_written(term.denominator)}}}"
    return rf"\sqrt{{{_written(term.body)}}}"


def _symbol(symbol: Symbol) -> str:
    words = unicodedata.normalize("NFC", printable(symbol.text))
    if words == "," and symbol.role is Role.ORDINARY:
        return "{,}"  # a decimal comma
    if words in _IN_FORMULAS:
        sign = _IN_FORMULAS[words]
        return f"{{{sign}}}" if sign.startswith("{}") else sign  # one that is raised may get a script of its own
    if words.isascii() and words.isalnum():
        if symbol.role is Role.FUNCTION:
            return rf"\operatorname{{{words}}}"
        return words if symbol.italic or words.isdigit() else rf"\mathrm{{{words}}}"
    command = r"\textit" if symbol.italic else r"\text"
    return f"{command}{{{_words(words)}}}"


def _maths(run: Run) -> str:
    if run.formula:
        return f"{{{_written(run.formula)}}}"
    if all(_is_mathematical(c, run.italic) for c in run.text):
        return "".join(f"{_SIGNS[c]} " if c in _SIGNS else c for c in run.text).strip()
    command = r"\textit" if run.italic else r"\text"
    return f"{command}{{{_words(run.text)}}}"


def _is_symbol(run: Run) -> bool:
    return run.italic or bool(run.drop or run.formula) or run.text in ("′", "″")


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
    pieces = []
    for is_symbol, alike in groupby(tidied(text), _is_symbol):
        own = list(alike)
        pieces.append(_formula(own) if is_symbol else _words("".join(run.text for run in own)))
    return "".join(pieces).replace("$$", "${}$")
