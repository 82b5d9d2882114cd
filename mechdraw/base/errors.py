"""The one error that users see, and the parts of a mechanism that it points at."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches
from typing import NamedTuple

_MOST_LISTED = 24


class Part(NamedTuple):
    """One element of a mechanism: the table that holds it, and its name or index there."""

    table: str
    key: str | int


class MechanismError(ValueError):
    """Bad input, or a mechanism that cannot do what was asked. The message names cause and place."""

    def __init__(self, message: str, parts: Iterable[Part] = ()) -> None:
        super().__init__(message)
        self.parts = tuple(parts)


def listed(names: Iterable[str], word: str = "and") -> str:
    *first, last = list(names) or [""]
    if len(first) >= _MOST_LISTED:
        first, last = first[: _MOST_LISTED - 2], f"{len(first) - _MOST_LISTED + 3} more"
    return f"{', '.join(first)} {word} {last}" if first else last


def counted(noun: str, names: Iterable[str]) -> str:
    """'link 3', or 'links 3 and 4'."""
    names = list(names)
    return f"{noun}{'s' * (len(names) > 1)} {listed(names)}"


def suggestion(name: str, known: Iterable[str]) -> str:
    """What to add to a message about an unknown name."""
    folded = {choice.casefold(): choice for choice in known}
    if close := get_close_matches(name[:100].casefold(), folded, n=1):
        return f'; did you mean "{folded[close[0]]}"?'
    return f"; choose from {listed(folded.values(), 'or')}" if 0 < len(folded) <= 20 else ""


def require(name: str, known: Collection[str], noun: str) -> str:
    if name not in known:
        raise MechanismError(f'there is no {noun} "{name}"{suggestion(name, known)}')
    return name
