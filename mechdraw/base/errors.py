"""The one error that users see, and the parts of a mechanism that it points at."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from mechdraw.base.translation import tr, tr_plural

_MOST_LISTED = 24


class Part(NamedTuple):
    """One element of a mechanism: the table that holds it, and its name or index there."""

    table: str
    key: str | int


class MechanismError(ValueError):
    """Bad input, or a mechanism that cannot do what was asked. The message names cause and place."""

    def __init__(self, message: str, parts: Iterable[Part] = (), quoted: str | None = None) -> None:
        super().__init__(message)
        self.parts = tuple(parts)
        self.quoted = quoted  # what the user wrote, if the message quotes it
        self.reason = message  # without the place that `within` has put in front

    def within(self, place: str, parts: Iterable[Part] | None = None, quoted: str | None = None) -> "MechanismError":
        """The same error, with the place where it arose in front."""
        error = MechanismError(f"{place}: {self}", self.parts if parts is None else parts, quoted or self.quoted)
        error.reason = str(self)
        return error


class Notice(NamedTuple):
    """Something to tell the user that is no fault, such as what to click next."""

    text: str
    parts: tuple[Part, ...] = ()

    def __str__(self) -> str:
        return self.text


def _all_but_last(names: Iterable[str]) -> tuple[str, str]:
    *first, last = list(names) or [""]
    if len(first) >= _MOST_LISTED:
        shown = first[: _MOST_LISTED - 2]
        return ", ".join(shown), tr("{count} more", count=len(first) + 1 - len(shown))
    return ", ".join(first), last


def listed(names: Iterable[str]) -> str:
    """As in "A, B and C"."""
    first, last = _all_but_last(names)
    return tr("{first} and {last}", first=first, last=last) if first else last


def alternatives(names: Iterable[str]) -> str:
    """As in "A, B or C"."""
    first, last = _all_but_last(names)
    return tr("{first} or {last}", first=first, last=last) if first else last


def links_named(links: Collection[str]) -> str:
    return tr_plural("link {links}", "links {links}", len(links), links=listed(links))


def suggestion(name: str, known: Iterable[str]) -> str:
    """What to add to a message about an unknown name."""
    from difflib import get_close_matches  # at first use, to keep start-up short

    folded = {choice.casefold(): choice for choice in known}
    if close := get_close_matches(name[:100].casefold(), folded, n=1):
        return "; " + tr('did you mean "{name}"?', name=folded[close[0]])
    if 0 < len(folded) <= 20:
        return "; " + tr("choose from {names}", names=alternatives(folded.values()))
    return ""


def require(name: str, known: Collection[str], noun: str) -> str:
    """`noun` says what was looked for, and is translated already."""
    if name not in known:
        raise MechanismError(
            tr('there is no {noun} "{name}"', noun=noun, name=name) + suggestion(name, known), quoted=name
        )
    return name
