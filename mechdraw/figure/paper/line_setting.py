"""Places the runs of a text along a line. Lengths are in sizes of the font."""

import unicodedata
from functools import lru_cache
from itertools import groupby

from mechdraw.figure.paper.font import INDEX_SIZE, Line, Outline, Piece, advance, overhang, printable
from mechdraw.figure.paper.formula_setting import set_formula
from mechdraw.wording.notation import Run, Text

_PRIMES = ("′", "″")


def _size(run: Run) -> float:
    return INDEX_SIZE if run.drop else 1


def _room_before(run: Run) -> float:
    """Keeps the tail of a leaning letter, such as f, off what stands before it."""
    if not run.italic or run.subscript:
        return 0
    return _size(run) * overhang(run.text, "left")


def _room_after(run: Run, following: Run | None) -> float:
    """Keeps the top of a leaning letter off what follows it. A subscript tucks in underneath."""
    if not run.italic or (following and following.subscript and not run.subscript):
        return 0
    return _size(run) * overhang(run.text, "right")


def _stands_under(run: Run, previous: Run) -> bool:
    """A subscript starts where a superscript or a prime before it starts."""
    return run.subscript and (previous.superscript or previous.text in _PRIMES)


def tidied(text: Text) -> list[Run]:
    """Neighbours of one style become one run, and a letter and its accent one character."""
    runs: list[Run] = []
    for _, alike in groupby((run for run in text if run.text), _style):
        first, *others = alike
        if first.formula:
            runs += [first, *others]
        else:
            words = first.text + "".join(run.text for run in others)
            runs.append(first._replace(text=unicodedata.normalize("NFC", printable(words))))
    return runs


def _style(run: Run) -> tuple[bool, float, bool, bool]:
    return run.italic, run.drop, run.text in _PRIMES, bool(run.formula)


@lru_cache(maxsize=4096)
def set_line(text: Text) -> Line:
    """Every format places its runs by this."""
    runs = tidied(text)
    pieces: list[Piece] = []
    outlines: list[Outline] = []
    start = position = end = top = bottom = 0.0
    for previous, run, following in zip([None, *runs], runs, [*runs[1:], None], strict=False):
        if previous and _stands_under(run, previous):
            position = start
        elif not run.subscript:
            position = end + _room_before(run)
        start = position
        if run.formula:
            formula = set_formula(run.formula, _size(run)).moved(complex(start, -run.drop))
            pieces += formula.pieces
            outlines += formula.outlines
            width, top, bottom = formula.width, max(top, formula.top), min(bottom, formula.bottom)
        else:
            width = _size(run) * advance(run.text, run.italic)
            pieces.append(Piece(run, start, width, _size(run), run.drop))
        position += width + _room_after(run, following)
        end = max(end, position)
    return Line(tuple(pieces), end, tuple(outlines), top, bottom)
