"""Symbols with true subscripts. Text is a list of runs, so that a user's name is never read as markup."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache, lru_cache
from string import Formatter
from typing import NamedTuple

from mechdraw.base.resources import RESOURCES
from mechdraw.base.units import figures
from mechdraw.model.mechanism import Mechanism
from mechdraw.model.names import joined

_GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon theta lambda mu rho tau phi psi omega".split(),  # noqa: SIM905
        "αβγδεθλμρτφψω",
        strict=True,
    )
)
_RAISED = str.maketrans("ntcp", "ⁿᵗᶜᵖ")


class Run(NamedTuple):
    text: str
    italic: bool = False
    subscript: bool = False
    superscript: bool = False

    @property
    def drop(self) -> float:
        """How far below the baseline it stands, in sizes of the font."""
        if self.subscript:
            return 0.22
        return -0.38 if self.superscript else 0


Text = tuple[Run, ...]


def text(*pieces: str | Text) -> Text:
    runs: Text = ()
    for piece in filter(None, pieces):
        runs += (Run(piece),) if isinstance(piece, str) else piece
    return runs


def between(separator: str, pieces: Iterable[Text]) -> Text:
    return text(*(part for piece in pieces for part in (separator, piece)))[1:]


def plain(runs: Text) -> str:
    return "".join(run.text.translate(_RAISED) if run.superscript else run.text for run in runs)


@lru_cache(maxsize=1024)
def name(symbol: str) -> Text:
    """A point's name in italics; digits after a letter become its subscript."""
    if match := re.fullmatch(r"([^\W\d_])(\d+)", symbol):
        return Run(match[1], italic=True), Run(match[2], subscript=True)
    return (Run(symbol, italic=True),)


def parameter(symbol: str) -> Text:
    if match := re.fullmatch(r"([^\W\d_])_(\w+)", symbol):
        return Run(match[1], italic=True), Run(match[2], subscript=True)
    stem = symbol.rstrip("0123456789")
    return name(_GREEK.get(stem, stem) + symbol[len(stem) :])


@cache
def _phrases(language: str) -> dict[str, str]:
    return tomllib.loads((RESOURCES / "translations" / f"{language}.toml").read_text(encoding="utf-8"))


def say(key: str, language: str = "en", /, **terms: str | Text) -> Text:
    pieces: list[str | Text] = []
    for words, term, _, _ in Formatter().parse(_phrases(language)[key]):
        pieces += [words, terms[term] if term else ""]
    return text(*pieces)


@cache
def _marked(letter: str, mark: str) -> Text:
    return text((Run(letter, italic=True),), (Run(mark, superscript=mark.isalpha()),) if mark else "")


class Notation:
    """How one document writes its symbols and numbers."""

    def __init__(self, mechanism: Mechanism) -> None:
        self.mechanism = mechanism
        # Past nine links, P₁₁₂ could be 11 and 2 or 1 and 12.
        self._separator = "," if any(len(link) > 1 for link in mechanism.links) else ""

    def say(self, key: str, /, **terms: str | Text) -> Text:
        return say(key, self.mechanism.notation.language, **terms)

    def indices(self, i: str, j: str) -> str:
        """Of the motion of link i against link j."""
        return self._separator.join((i, j) if self.mechanism.notation.order == "41" else (j, i))

    def composition(self, i: str, k: str, j: str) -> str:
        """The motion of i against j is the sum of two, by way of k: 31 = 34 + 41."""
        return f"{self.indices(i, j)} = {self.indices(i, k)} + {self.indices(k, j)}"

    def pole(self, i: str, j: str, mark: str = "") -> Text:
        if self.mechanism.notation.order == "14":
            j, i = sorted((i, j), key=list(self.mechanism.links).index)
        return self.vector(self.mechanism.notation.pole, i, j, mark=mark)

    def vector(self, letter: str, i: str, j: str, point: str = "", mark: str = "") -> Text:
        """The motion of link i against link j at a point, as in v′₃₁C. A letter as the mark is raised."""
        if not point:
            return *_marked(letter, mark), Run(self.indices(i, j), subscript=True)
        indices = Run(self.indices(i, j) + self._separator, subscript=True)
        return *_marked(letter, mark), indices, Run(point, italic=True, subscript=True)

    def of_points(self, letter: str, *points: str, mark: str = "") -> Text:
        """A point's vector, or that of the first point about the second, as in v_CB."""
        return text(_marked(letter, mark), (Run(joined(points, ","), italic=True, subscript=True),))

    def segment(self, a: str, b: str) -> Text:
        return text(name(a), "" if joined((a, b)) == a + b else "–", name(b))

    def number(self, value: float, digits: int = 6) -> str:
        return self.localised(figures(value, digits))

    def localised(self, number: str) -> str:
        return number.replace("-", "−").replace(".", self.mechanism.notation.decimal)

    def length(self, metres: float, digits: int = 6) -> str:
        return f"{self.number(metres / self.mechanism.scope.metres, digits)} {self.mechanism.units}"
