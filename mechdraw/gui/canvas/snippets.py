"""What the palette's buttons do to the text that is being typed."""

import re
from typing import NamedTuple

from mechdraw.base.mathematics.parser import is_in_formula

_LAST_SYMBOL = re.compile(r"(\\[A-Za-z]+ ?|[^\W\d_])$")
_LONE_LETTER = re.compile(r"(?<![^\W\d_])[^\W\d_]$")
_LAST_WORD = re.compile(r"\w+$")


class Snippet(NamedTuple):
    """The cursor ends up between `before` and `after`."""

    before: str
    after: str = ""
    wraps: bool = False  # it takes in what is selected, as an accent does
    follows: bool = False  # it belongs to the symbol on its left, as a subscript does


class Typing(NamedTuple):
    left: str
    selected: str
    right: str


def inserted(typing: Typing, snippet: Snippet) -> tuple[str, int]:
    """The new text, and the cursor's place in it. Dollar signs are added where they are needed."""
    left, selected, right = typing
    if (snippet.wraps or snippet.follows) and "$" in selected:
        left, selected = left + selected, ""  # a whole formula is added to
    left, selected, right = _in_formula(Typing(left, selected, right), snippet)
    if snippet.follows:
        left += selected
    elif snippet.wraps:
        is_accent = snippet.after == "}"
        if is_accent and not selected and (symbol := _LAST_SYMBOL.search(left)):
            left, selected = left[: symbol.start()], symbol[0]
        if selected and is_accent:
            left += snippet.before + selected + snippet.after
            return left + right, len(left)
        if selected:  # it is a fraction's numerator
            left += snippet.before + selected + snippet.after[:-1]
            return left + snippet.after[-1] + right, len(left)
    left += snippet.before
    return left + snippet.after + right, len(left)


def _in_formula(typing: Typing, snippet: Snippet) -> Typing:
    left, selected, right = typing
    if is_in_formula(left, len(left)):
        is_closed = is_in_formula(right, len(right))
        return Typing(left, selected, right if is_closed else right + "$")
    if left and is_in_formula(left, len(left) - 1):  # the cursor is just behind a formula
        return Typing(left[:-1], selected, "$" + right)
    taken = None
    if not selected and (snippet.follows or snippet.wraps):
        taken = (_LAST_WORD if snippet.follows else _LONE_LETTER).search(left)
    start = taken.start() if taken else len(left)
    return Typing(f"{left[:start]}${left[start:]}", selected, "$" + right)


def next_gap(text: str, cursor: int) -> int | None:
    """Where Tab leads: out of the braces and into any that follow, or else out of the formula."""
    if not is_in_formula(text, cursor):
        return None
    found = re.compile(r"(?<!\\)(\}\{?|\$)").search(text, cursor)
    return found.end() if found else None
