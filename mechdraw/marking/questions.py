"""What can be asked about a pose, under which names, and how an answer to it is read."""

import re
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

from mechdraw.analysis.results import named_results, result_kind
from mechdraw.base.errors import MechanismError, suggestion
from mechdraw.base.quantities import typed
from mechdraw.base.units import BARE, LENGTH, NUMBER, Kind
from mechdraw.model.elements.fields import Pair
from mechdraw.model.elements.results import Result
from mechdraw.model.mechanism import Mechanism
from mechdraw.wording.notation import Notation

_TRUTH = {"true": "1", "yes": "1", "false": "0", "no": "0"}
_INFINITY = ("inf", "infinity", "∞")


@dataclass(frozen=True)
class Against(Result):
    """The speed of one link against another at a point, which need belong to neither."""

    links: Pair = ("", "")


class Question(NamedTuple):
    name: str
    subject: Result | Pair  # a quantity, or the two links of a pole

    kind: Kind


def questions(m: Mechanism) -> dict[str, Result | Pair]:
    """The file's results, and the usual symbols: vB, v31B, aB, v61, omega31, alpha31, P31."""
    known: dict[str, Result | Pair] = {}
    index = Notation(m).indices
    for point, links in m.carriers.items():
        for letter, kind in (("v", "speed"), ("a", "acceleration")):
            names = [point, *(index(link, m.frame) + point for link in links)]
            names += [index(link, m.frame) for link in links if m.slide_between((link, m.frame))]
            known |= dict.fromkeys((letter + name for name in names), Result(kind, (point,)))
    for i in m.links:
        for j in (j for j in m.links if j != i):
            known |= dict.fromkeys((letter + index(i, j) for letter in "PI"), (i, j))
            known |= dict.fromkeys((word + index(i, j) for word in ("omega", "ω", "w")), Result("omega", (i, j)))
            known |= dict.fromkeys((word + index(i, j) for word in ("alpha", "α", "ε")), Result("alpha", (i, j)))
    return known | dict(named_results(m))


def _question(m: Mechanism, name: str, subject: Result | Pair) -> Question:
    return Question(name, subject, result_kind(m, subject) if isinstance(subject, Result) else LENGTH)


def find_question(m: Mechanism, name: str) -> Question | None:
    known, name = questions(m), name.strip()
    bare = re.sub(r"[_\s]", "", name)
    for spelling in (name, bare):
        if spelling in known:
            return _question(m, name, known[spelling])
    # Any motion at any point, as in a decomposition: v34B.
    index = Notation(m).indices
    for point in (point for point in m.points if bare.startswith("v") and bare.endswith(point)):
        for pair in permutations(m.links, 2):
            if bare[1 : -len(point)].rstrip(",") == index(*pair):
                return _question(m, name, Against("speed", (point,), links=pair))
    alike = {subject for key, subject in known.items() if key.casefold() == bare.casefold()}
    return _question(m, name, alike.pop()) if len(alike) == 1 else None


def require_question(m: Mechanism, name: str) -> Question:
    if question := find_question(m, name):
        return question
    advice = suggestion(name, [*m.results, *(key for key in questions(m) if key[0] in "vaPo")])
    raise MechanismError(
        f'there is no result "{name}"{advice or "; use a result of the file, or vB, aB, omega31 or P31"}'
    )


def read_value(m: Mechanism, text: str, kind: Kind, unit: str = "") -> float:
    """A bare number is in `unit` if there is one; else lengths are in the file's units, and rates in SI."""
    if kind is NUMBER and text.strip().endswith("%"):
        return read_value(m, text.strip()[:-1], kind) / 100
    value = typed(_TRUTH.get(text.strip().casefold(), text) if kind is NUMBER else text)
    if m.scope.value(value).powers == BARE and (unit or kind.powers.time):
        value = f"({value}) {unit or kind.unit}"
    return m.scope.si(value, kind)


def read_place(m: Mechanism, text: str, unit: str = "") -> complex | None:
    """A pole's place, as in "(13.2, 22.9)" or "13,2; 22,9 cm"; None for "inf"."""
    if text.strip().casefold() in _INFINITY:
        return None
    match = re.fullmatch(r"\s*[(\[]?(.+?)[)\]]?\s*([^\W\d]*)\s*", text)
    body, unit = (match[1], match[2] or unit) if match else ("", unit)
    for separator in (";", r",\s+", r"\s+", ","):
        if len(parts := re.split(separator, body.strip())) == 2:
            return complex(*(read_value(m, part, LENGTH, unit) for part in parts))
    raise MechanismError('a pole is two coordinates, as in "13.2; 22.9", or "inf"')
