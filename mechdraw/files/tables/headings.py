"""The symbol and the unit in a table's heading, in the ways that people write them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from mechdraw.base.unit_names import UNITS, read_unit
from mechdraw.files.tables.cells import is_numeric

Lookup = Callable[[str], str | None]  # the name of the quantity that a symbol stands for

_LONGEST = 200  # characters
_GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "θ": "theta", "φ": "phi", "ψ": "psi", "ω": "omega"}
_SPELT = str.maketrans({**_GREEK, **{letter.upper(): name for letter, name in _GREEK.items()}})
_LATIN = str.maketrans("аеорсухАВЕКМНОРСТХ", "aeopcyxABEKMHOPCTX")  # Cyrillic letters that look the same


class Heading(NamedTuple):
    name: str
    unit: str
    is_exact: bool = True  # in letter case and alphabet
    is_described: bool = False  # has words before its symbol


def by_name(known: Collection[str]) -> Lookup:
    """In any letter case, unless that leaves a choice."""
    counts = Counter(name.casefold() for name in known)
    folded = {name.casefold(): name for name in known if counts[name.casefold()] == 1}
    return lambda symbol: symbol if symbol in known else folded.get(symbol.casefold())


def read_heading(text: str, lookup: Lookup) -> Heading | None:
    """The quantity under a heading such as "Q [N]" or "Вес Q , Н", whose last word is the symbol."""
    if not text or len(text) > _LONGEST or is_numeric(text):
        return None
    whole = text.rstrip(": ")
    words, unit = heading_parts(text)
    # In "a m" the m is a unit, if there is an a; in "mass m" it is the symbol.
    readings = [
        (whole, "", False),
        (words, unit, False),
        (words.rpartition(" ")[2], unit, True),
        (whole.rpartition(" ")[2], "", True),
    ]
    for symbol, unit, is_described in readings:
        spelt = unicodedata.normalize("NFKC", symbol).translate(_SPELT)
        for spelling in (symbol, spelt, spelt.replace("_", ""), spelt.translate(_LATIN)):
            name = lookup(spelling)
            is_exact = name in (symbol, spelt)
            # "Group A" is not the length a.
            if name and (is_exact or unit or not is_described or len(name) > 1 or text.isupper()):
                return Heading(name, unit, is_exact, is_described)
    return None


def renamed_heading(text: str, known: Collection[str], names: Mapping[str, str]) -> str:
    """With its unit, after some of the `known` quantities have got new `names`."""
    heading = read_heading(text, by_name(known))
    if heading is None or heading.name not in names:
        return text
    return with_unit(names[heading.name], heading.unit)


def with_unit(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def heading_parts(heading: str) -> tuple[str, str]:
    """The name and the unit in "v61 [m/s]", "a (cm)", "a, cm", "a/cm" or "a_cm"; else the heading and nothing."""
    words, written = marked_parts(heading)
    if written and (unit := read_unit(written)) is not None:
        return words, unit
    if (with_sense := re.fullmatch(r"(.+?),? (c?cw)", written)) and (unit := read_unit(with_sense[1])):
        return words, f"{unit} {with_sense[2]}"
    if written or len(words) >= _LONGEST:
        return heading, ""
    match = re.fullmatch(r"(.*?[^ ]) ?[_ /] ?([^_ ]+)", words)
    # With nothing to mark it as a unit, one letter in the wrong case is more likely a symbol, as in "weight G".
    if match and (len(match[2]) > 1 or match[2] in (*UNITS, "%")) and (unit := read_unit(match[2])):
        return match[1], unit
    return heading, ""


def marked_parts(heading: str) -> tuple[str, str]:
    """A heading, and what follows it in brackets or after a comma, be that a unit or not."""
    heading = heading.rstrip(": ")
    match = re.fullmatch(r"(.+)[\[(]([^\[(]+)[\])]", heading) or re.fullmatch(r"(.+),([^,]+)", heading)
    if not match:
        return heading, ""
    return match[1].rstrip(", "), match[2].strip()
