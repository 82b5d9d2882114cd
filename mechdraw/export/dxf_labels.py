"""Parts a label into what every CAD program can show: plain texts on one line, and the shapes of rare signs.

MTEXT could hold a whole label, but LibreCAD prints its codes for italics and subscripts as they stand.
"""

import re
from collections.abc import Iterator
from functools import cache
from itertools import groupby
from typing import NamedTuple

from ezdxf.fonts.ttfonts import TTFontRenderer
from fontTools.ttLib import TTFont

from mechdraw.figure.paper.font import CAPITAL_HEIGHT, advance, font_file, has_glyph
from mechdraw.figure.paper.line_setting import set_line
from mechdraw.figure.paper.shapes import Label

# Beyond letters and Latin-1, these are in both Times New Roman and LibreCAD's font.
_COMMON_SIGNS = "–—‘’“”„…′″№−∞≈≠≡≤≥"
_RARE_LETTERS = "ϵϑϱϕ"  # forms of Greek letters that only mathematics uses
# A reader takes %%d, \P, \U+0041 and the like for commands, so no text may hold both halves of one.
_INSIDE_A_COMMAND = re.compile(r"(?<=%)(?=[%<])|(?<=\\)(?=[P~\\]|[UuMm]\+)|(?<=\{)(?=\\)")
_SIDE_BEARING = 0.06  # in sizes of the font: the room beside a text's ink
_FLATNESS = 0.002  # in sizes of the font


class Words(NamedTuple):
    text: str  # as a TEXT entity holds it
    start: complex  # of its baseline
    end: complex
    height: float  # of a capital
    italic: bool


class Sign(NamedTuple):
    curves: list[list[complex]]


def parts_of(label: Label) -> Iterator[Words | Sign]:
    line = set_line(label.text)
    for piece in line.pieces:
        size, italic = label.size * piece.size, piece.run.italic
        place = label.start + label.size * complex(piece.start, -piece.drop)
        for fragment in _fragments(piece.run.text):
            if _is_rare_sign(fragment[0]):
                yield Sign([[place + size * point for point in curve] for curve in _outline(fragment, italic)])
            elif not fragment.isspace():
                yield _words(fragment, place, size, italic)
            place += size * advance(fragment, italic)
    for outline in line.outlines:
        yield Sign([[label.start + label.size * point for point in outline]])


def _is_rare_sign(character: str) -> bool:
    is_common = character <= "ÿ" or character in _COMMON_SIGNS or character.isspace()
    is_letter = (
        character.isalpha() and character < "\u0500" and character not in _RARE_LETTERS
    )  # Latin, Greek or Cyrillic
    return has_glyph(character) and not is_common and not is_letter


def _fragments(words: str) -> Iterator[str]:
    """Each is one rare sign, or text that holds no command."""
    for is_rare, characters in groupby(words, _is_rare_sign):
        if is_rare:
            yield from characters
        else:
            yield from filter(None, _INSIDE_A_COMMAND.split("".join(characters)))


def _words(fragment: str, place: complex, size: float, italic: bool) -> Words:
    """Without the spaces at its ends, which readers do not measure alike."""
    inked = fragment.strip()
    end = advance(fragment.rstrip(), italic)
    start = end - advance(inked, italic)
    text = re.sub(r"\s", " ", inked).replace("^", "^ ")  # DXF's way to write a caret
    if inked.endswith("^"):
        text += " "  # ezdxf drops a caret that stands last
    ends = place + size * (start + _SIDE_BEARING), place + size * (end - _SIDE_BEARING)
    return Words(text, *ends, size * CAPITAL_HEIGHT, italic)


@cache
def _outline(sign: str, italic: bool) -> list[list[complex]]:
    """In sizes of the font."""
    with TTFont(font_file(italic)) as font:
        units = font["head"].unitsPerEm
        path = TTFontRenderer(font).get_glyph_path(sign)
    curves = (part.flattening(_FLATNESS * units) for part in path.sub_paths())
    return [[complex(point.x, point.y) / units for point in curve] for curve in curves]
