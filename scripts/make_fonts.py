"""Builds the font in resources/fonts, and the table of its widths, from STIX Two.

    python scripts/make_fonts.py TEXT-REGULAR.ttf TEXT-ITALIC.ttf MATH-REGULAR.ttf

resources/fonts/README.md says where these three come from.
"""

import json
import sys
from pathlib import Path

from checkout import ROOT, SetupError, exit_status
from fontTools import subset
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

FOLDER = ROOT / "resources" / "fonts"
FAMILY = "Mechdraw Serif"

# What the text faces lack is taken from the mathematical one.
_SIGNS = [
    *range(0x2190, 0x2300),  # arrows and operators
    *range(0x25A0, 0x2600),  # geometric shapes
    *map(ord, "⌀⌈⌉⌊⌋⌒✓⟂⟨⟩⟵⟶⟷⟸⟹⟺⩽⩾"),
]
# The text faces have these glyphs, but no character leads to them.
_RAISED = {"ᶜ": "c.sups", "ᵖ": "p.sups", "ʳ": "r.sups", "ᵗ": "t.sups"}
_THIN_SPACE = 167  # as in TeX; the original's is too tight beside ≡
# Accents stay. Kerning and ligatures go, so that a text is exactly as wide as its characters together.
_FEATURES = ["ccmp", "mark", "mkmk"]


def _map(font: TTFont, code: int, glyph: str) -> None:
    for table in font["cmap"].tables:
        if table.isUnicode():
            table.cmap[code] = glyph


def _add_signs(font: TTFont, maths: TTFont) -> None:
    present, offered, outlines = set(font.getBestCmap()), maths.getBestCmap(), maths.getGlyphSet()
    for code in _SIGNS:
        if code in present or code not in offered:
            continue
        recording, pen = DecomposingRecordingPen(outlines), TTGlyphPen(None)
        outlines[offered[code]].draw(recording)
        recording.replay(pen)
        name = f"sign{code:04X}"
        font["glyf"][name] = pen.glyph()
        font["hmtx"][name] = maths["hmtx"][offered[code]]
        _map(font, code, name)
    font.setGlyphOrder(font["glyf"].glyphOrder)


def _drop_unused(font: TTFont) -> None:
    options = subset.Options(layout_features=_FEATURES, name_IDs=["*"], notdef_outline=True)
    options.drop_tables += ["STAT"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=font.getBestCmap())
    subsetter.subset(font)


def _rename(font: TTFont, face: str) -> None:
    """A changed font must not pass for the original. The copyright and licence entries stay."""
    short = f"{FAMILY.replace(' ', '')}-{face}"
    description = "STIX Two Text with signs from STIX Two Math, and without kerning or ligatures."
    names = {1: FAMILY, 2: face, 3: short, 4: f"{FAMILY} {face}", 6: short, 10: description}
    for number in (*names, 16, 17, 25):
        font["name"].removeNames(nameID=number)
    for number, words in names.items():
        font["name"].setName(words, number, platformID=3, platEncID=1, langID=0x409)


def _measures(font: TTFont) -> dict[str, dict[str, int]]:
    """In thousandths of the font's size: each character's advance, and how far its ink reaches out at each side."""
    advances, left, right = {}, {}, {}
    for code, name in sorted(font.getBestCmap().items()):
        character, glyph = chr(code), font["glyf"][name]
        advances[character] = advance = font["hmtx"][name][0]
        if not advance or not glyph.numberOfContours:
            continue
        if glyph.xMin < 0:
            left[character] = -glyph.xMin
        if glyph.xMax > advance:
            right[character] = glyph.xMax - advance
    return {"advances": advances, "left": left, "right": right}


def main(arguments: list[str]) -> int:
    if len(arguments) != 3:
        raise SetupError(__doc__)
    regular, italic, maths = (TTFont(Path(path), recalcTimestamp=False) for path in arguments)
    measures = {}
    for face, font in {"Regular": regular, "Italic": italic}.items():
        _add_signs(font, maths)
        for character, glyph in _RAISED.items():
            _map(font, ord(character), glyph)
        font["hmtx"][font.getBestCmap()[0x2009]] = (_THIN_SPACE, 0)
        _drop_unused(font)
        _rename(font, face)
        path = FOLDER / f"MechdrawSerif-{face}.ttf"
        font.save(path)
        measures[face] = _measures(TTFont(path))
    (FOLDER / "widths.json").write_text(json.dumps(measures, separators=(",", ":")) + "\n", encoding="ascii")
    return 0


if __name__ == "__main__":
    sys.exit(exit_status(main))
