"""The font that ships in the package, and the widths of text set in it. Lengths are in sizes of the font."""

import json
import unicodedata
from functools import cache, lru_cache
from itertools import groupby, zip_longest
from pathlib import Path
from typing import NamedTuple

from mechdraw.base.resources import RESOURCES
from mechdraw.wording.notation import Run, Text

FAMILY = "Mechdraw Serif"
CAPITAL_HEIGHT = 0.657
INDEX_SIZE = 0.68

_FOLDER = RESOURCES / "fonts"
_UNITS = 1000  # of the table, to one size of the font
_PRIMES = ("′", "″")
_FOREIGN_WIDTH = 1.0  # the room for a character that must come from another font


class Piece(NamedTuple):
    """A run in its place on a line."""

    run: Run
    start: float
    width: float

    @property
    def size(self) -> float:
        return _size(self.run)


class Line(NamedTuple):
    pieces: tuple[Piece, ...]
    width: float


def font_file(italic: bool) -> Path:
    return _FOLDER / f"MechdrawSerif-{_face(italic)}.ttf"


def _face(italic: bool) -> str:
    return "Italic" if italic else "Regular"


@cache
def _tables() -> dict[str, dict[str, dict[str, int]]]:
    """Written by scripts/make_fonts.py, because a font library takes longer to import than a figure to draw."""
    tables: dict[str, dict[str, dict[str, int]]] = json.loads((_FOLDER / "widths.json").read_bytes())
    return tables


def has_glyph(character: str) -> bool:
    return character in _tables()["Regular"]["advances"]


def printable(words: str) -> str:
    """With spaces for control characters."""
    if words.isprintable():
        return words
    return "".join(" " if _is_control(character) else character for character in words)


def _is_control(character: str) -> bool:
    return unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp") or character in "\ufffe\uffff"


def advance(words: str, italic: bool = False) -> float:
    advances, width = _tables()[_face(italic)]["advances"], 0.0
    for character in words:
        if character in advances:
            width += advances[character] / _UNITS
        elif unicodedata.category(character) not in ("Mn", "Me", "Cf"):
            width += _FOREIGN_WIDTH
    return width


def _size(run: Run) -> float:
    return INDEX_SIZE if run.drop else 1


def _room_before(run: Run) -> float:
    """Keeps the tail of a leaning letter, such as f, off what stands before it."""
    if not run.italic or run.subscript:
        return 0
    return _size(run) * _tables()["Italic"]["left"].get(run.text[0], 0) / _UNITS


def _room_after(run: Run, following: Run | None) -> float:
    """Keeps the top of a leaning letter off what follows it. A subscript tucks in underneath."""
    if not run.italic or (following and following.subscript and not run.subscript):
        return 0
    return _size(run) * _tables()["Italic"]["right"].get(run.text[-1], 0) / _UNITS


def _stands_under(run: Run, previous: Run) -> bool:
    """A subscript starts where a superscript or a prime before it starts."""
    return run.subscript and (previous.superscript or previous.text in _PRIMES)


def _tidied(text: Text) -> list[Run]:
    """Neighbours of one style become one run, and a letter and its accent one character."""
    runs = []
    for _, alike in groupby((run for run in text if run.text), _style):
        first, *others = alike
        words = first.text + "".join(run.text for run in others)
        runs.append(first._replace(text=unicodedata.normalize("NFC", printable(words))))
    return runs


def _style(run: Run) -> tuple[bool, float, bool]:
    return run.italic, run.drop, run.text in _PRIMES


@lru_cache(maxsize=4096)
def set_line(text: Text) -> Line:
    """Every format places its runs by this."""
    runs = _tidied(text)
    pieces: list[Piece] = []
    position = end = 0.0
    for run, following in zip_longest(runs, runs[1:]):
        if pieces and _stands_under(run, pieces[-1].run):
            position = pieces[-1].start
        elif not run.subscript:
            position = end + _room_before(run)
        width = _size(run) * advance(run.text, run.italic)
        pieces.append(Piece(run, position, width))
        position += width + _room_after(run, following)
        end = max(end, position)
    return Line(tuple(pieces), end)
