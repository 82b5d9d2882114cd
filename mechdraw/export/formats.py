"""Chooses a writer by a file's ending. Each is imported only when it is needed."""

from collections.abc import Callable, Sequence
from pathlib import PurePath
from types import ModuleType

from mechdraw.base.errors import MechanismError, alternatives, listed
from mechdraw.base.translation import tr, translatable
from mechdraw.export.svg import Outliner, animated_svg, svg
from mechdraw.export.timing import CYCLE_SECONDS
from mechdraw.figure.paper.line_setting import set_line
from mechdraw.figure.paper.shapes import Figure, Label

FORMATS = {
    "svg": "SVG",
    "pdf": "PDF",
    "png": "PNG",
    "tikz": translatable("TikZ picture"),
    "tex": translatable("TikZ in a LaTeX document"),
    "dxf": "DXF",
    "gif": translatable("Animated GIF"),
}
_QUOTED = 20  # characters of a label, at each side of one that cannot be shown
_DEFAULT_DPI = {"png": 300, "gif": 96}


def format_of(path: str) -> str:
    if (ending := PurePath(path).suffix.lower().removeprefix(".")) not in FORMATS:
        endings = alternatives(f".{known}" for known in FORMATS)
        raise MechanismError(
            tr("{path}: the ending chooses the format, and must be {endings}", path=path, endings=endings)
        )
    return ending


def encode(
    figures: Sequence[Figure], ending: str, outlines: bool = False, dpi: float | None = None, true_size: bool = False
) -> bytes:
    """Several figures are the pages of a PDF, or the frames of an SVG or a GIF. `true_size` is for a DXF."""
    if ending == "svg":
        outliner = _outliner() if outlines else None
        if len(figures) > 1:
            return animated_svg(figures, CYCLE_SECONDS, outliner).encode()
        return svg(figures[0], outliner).encode()
    if ending in ("tikz", "tex"):
        from mechdraw.export import tikz

        return (tikz.latex if ending == "tex" else tikz.tikz)(figures[0]).encode()
    if ending == "dxf":
        from mechdraw.export.dxf import dxf

        return dxf(figures[0], true_size)
    printing = _printing()
    if ending == "pdf":
        return bytes(printing.pdf(figures))
    dpi = _DEFAULT_DPI[ending] if dpi is None else dpi
    if ending == "png":
        return bytes(printing.png(figures[0], dpi))
    from mechdraw.export.gif import gif

    return gif(figures, dpi)


def lettering_note(figures: Sequence[Figure], ending: str, outlines: bool = False) -> str | None:
    """What to tell the user if the file cannot show some character of the labels."""
    if ending == "dxf" or (ending == "svg" and not outlines):
        return None  # these keep the text, and the reader's program finds the font
    if ending in ("tikz", "tex"):
        from mechdraw.export.tikz import can_set

        return _lacking(
            figures,
            can_set,
            translatable('pdflatex cannot set {names}, as in "{excerpt}"; the code is printed instead'),
        )
    _printing().start_qt()
    from mechdraw.export.painting import can_draw

    return _lacking(
        figures, can_draw, translatable('no installed font has {names}, as in "{excerpt}"; a box is drawn instead')
    )


def _lacking(figures: Sequence[Figure], is_shown: Callable[[str], bool], sentence: str) -> str | None:
    texts = dict.fromkeys(shape.text for figure in figures for shape in figure.shapes if isinstance(shape, Label))
    lines = ["".join(piece.run.text for piece in set_line(text).pieces) for text in texts]
    lacking = [character for character in dict.fromkeys("".join(lines)) if not is_shown(character)]
    if not lacking:
        return None
    names = listed(f"{character} (U+{ord(character):04X})" for character in lacking)
    first = next(line for line in lines if lacking[0] in line)
    place = first.index(lacking[0])
    excerpt = first[max(place - _QUOTED, 0) : place + _QUOTED]
    return tr(sentence, names=names, excerpt=excerpt)


def _printing() -> ModuleType:
    try:
        from mechdraw.export import printing
    except ImportError as error:
        raise MechanismError(tr("this format needs Qt, which cannot be loaded: {error}", error=error)) from None
    return printing


def _outliner() -> Outliner:
    _printing().start_qt()
    from mechdraw.export.painting import letter_outlines

    return letter_outlines
