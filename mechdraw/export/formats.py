"""Chooses a writer by a file's ending. Each is imported only when it is needed."""

from collections.abc import Sequence
from pathlib import PurePath
from types import ModuleType

from mechdraw.export.svg import Outliner, animated_svg, svg
from mechdraw.figure.shapes import Figure
from mechdraw.model.errors import MechanismError, listed

FORMATS = {
    "svg": "SVG",
    "pdf": "PDF",
    "png": "PNG",
    "tikz": "TikZ picture",
    "tex": "TikZ in a LaTeX document",
    "dxf": "DXF",
    "gif": "Animated GIF",
}
_CYCLE = 4.0  # seconds


def format_of(path: str) -> str:
    if (ending := PurePath(path).suffix.lower().removeprefix(".")) not in FORMATS:
        raise MechanismError(
            f"{path}: the ending chooses the format, and must be {listed((f'.{e}' for e in FORMATS), 'or')}"
        )
    return ending


def encode(
    figures: Sequence[Figure], ending: str, outlines: bool = False, dpi: float | None = None, true_size: bool = False
) -> bytes:
    """Several figures are the pages of a PDF, or the frames of an SVG or a GIF. `true_size` is for a DXF."""
    if ending == "svg":
        outliner = _outliner() if outlines else None
        return (animated_svg(figures, _CYCLE, outliner) if figures[1:] else svg(figures[0], outliner)).encode()
    if ending in ("tikz", "tex"):
        from mechdraw.export import tikz

        return (tikz.latex if ending == "tex" else tikz.tikz)(figures[0]).encode()
    if ending == "dxf":
        from mechdraw.export.dxf import dxf

        return dxf(figures[0], true_size)
    printing = _printing()
    if ending == "pdf":
        return bytes(printing.pdf(figures))
    dpi = (96 if ending == "gif" else 300) if dpi is None else dpi
    return bytes(printing.gif(figures, _CYCLE, dpi) if ending == "gif" else printing.png(figures[0], dpi))


def _printing() -> ModuleType:
    try:
        from mechdraw.export import printing
    except ImportError as error:
        raise MechanismError(f"this format needs Qt, which cannot be loaded: {error}") from None
    return printing


def _outliner() -> Outliner:
    _printing().start_qt()
    from mechdraw.export.painting import letter_outlines

    return letter_outlines
