"""The font that ships in the package, and the widths of text set in it. Lengths are in sizes of the font."""

import json
import unicodedata
from functools import cache
from pathlib import Path
from typing import NamedTuple

from mechdraw.base.resources import RESOURCES
from mechdraw.wording.notation import Run

FAMILY = "Mechdraw Serif"
CAPITAL_HEIGHT = 0.657
INDEX_SIZE = 0.68

_FOLDER = RESOURCES / "fonts"
_UNITS = 1000  # of the table, to one size of the font
_FOREIGN_WIDTH = 1.0  # the room for a character that must come from another font


Outline = tuple[complex, ...]  # a closed curve that is filled, from the start of the baseline and with y up


class Piece(NamedTuple):
    """A run of plain characters in its place on a line."""

    run: Run
    start: float
    width: float
    size: float
    drop: float  # below the baseline


class Line(NamedTuple):
    pieces: tuple[Piece, ...]
    width: float
    outlines: tuple[Outline, ...] = ()  # of accents, rules and roots
    top: float = 0  # the ink of its formulas reaches from `bottom` up to here
    bottom: float = 0

    def moved(self, by: complex) -> "Line":
        pieces = tuple(own._replace(start=own.start + by.real, drop=own.drop - by.imag) for own in self.pieces)
        outlines = tuple(tuple(point + by for point in outline) for outline in self.outlines)
        return Line(pieces, self.width, outlines, self.top + by.imag, self.bottom + by.imag)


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


def overhang(words: str, side: str) -> float:
    """How far the ink of words in italics reaches out at their "left" or "right"."""
    return _tables()["Italic"][side].get(words[0 if side == "left" else -1], 0) / _UNITS
