"""A user's own text, with the mathematics between its dollar signs, as runs."""

import re
from functools import lru_cache

from mechdraw.base.mathematics.parser import parse
from mechdraw.base.mathematics.vocabulary import LOWERED, PRIMES
from mechdraw.wording.runs import FORMULA, Run, Text

_PRIMES = "".join(PRIMES)
_LETTER = "[A-Za-zΑ-Ωα-ωϑϕϵϱА-я]"
_LONE_SYMBOL = re.compile(f"{_LETTER}[{_PRIMES}]*[{''.join(LOWERED)}]*[{_PRIMES}]*")


@lru_cache(maxsize=1024)
def typeset(string: str) -> Text:
    """For a label. One that is a single symbol, such as x, θ₂ or B′, needs no dollar signs to be set as one."""
    return typeset_note(f"${string.strip()}$" if _LONE_SYMBOL.fullmatch(string.strip()) else string)


@lru_cache(maxsize=1024)
def typeset_name(label: str) -> Text:
    """For a label that stands in for a name. O2 or O_2 gets its subscript, as a name would."""
    return typeset(re.sub(f"^({_LETTER})_?([0-9]+)$", r"$\1_{\2}$", label.strip()))


@lru_cache(maxsize=1024)
def typeset_note(string: str) -> Text:
    """Only what stands between dollar signs is mathematics. It is all one line."""
    return tuple(
        Run(re.sub(r"\s+", " ", piece)) if isinstance(piece, str) else Run(FORMULA, formula=piece)
        for piece in parse(string.strip())
    )
