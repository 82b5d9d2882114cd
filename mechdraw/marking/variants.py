"""Solves a table of variants, which may hold one in each row or, as textbooks print them, one in each column."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import zip_longest
from typing import NamedTuple

from mechdraw.files.tables import Table, with_units
from mechdraw.marking.classes import heading_parts, with_heading_unit
from mechdraw.model.errors import MechanismError, listed, suggestion
from mechdraw.model.mechanism import Mechanism
from mechdraw.model.quantities import Quantity
from mechdraw.statics.exploring import solve_variant
from mechdraw.statics.results import Value, askable

_GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "θ": "theta", "φ": "phi", "ψ": "psi", "ω": "omega"}


class Variant(NamedTuple):
    name: str
    given: dict[str, Quantity]  # parameters, and any result that is stated
    fault: str = ""


class Answered(NamedTuple):
    variant: Variant
    found: float | None
    values: dict[str, Value]
    fault: str


def _quantity(m: Mechanism, heading: str) -> tuple[str, str] | None:
    """The name and unit under a heading such as "Q [N]" or "Вес Q , Н", whose last word is the symbol."""
    words, unit = heading_parts(heading)
    known = [*m.parameters, *askable(m)]
    last = re.sub("|".join(_GREEK), lambda letter: _GREEK[letter[0]], (words.split() or [""])[-1].strip(","))
    name = next((name for name in (words, (words.split() or [""])[-1], last) if name in known), None)
    alike = [name for name in known if name.casefold() == last.casefold()]
    return (name or alike[0], unit) if name or len(alike) == 1 else None


def read_variants(m: Mechanism, table: Table) -> list[Variant]:
    rows = [cells for _, cells in table]
    columns = [list(cells) for cells in zip_longest(*rows, fillvalue="")]
    counts = [[sum(_quantity(m, cell) is not None for cell in line) for line in lines] for lines in (rows, columns)]
    if not any(counts[0]):
        raise MechanismError(f"no heading names a parameter, such as {listed(list(m.parameters)[:3], 'or') or 'a'}")
    best = [max(own) for own in counts]
    # With a single quantity, its values run the way that has more of them.
    across = best[1] > best[0] or (
        best[1] == best[0]
        and len(columns) - counts[1].index(1 if best[1] == 1 else best[1]) > len(rows) - counts[0].index(best[0])
    )
    lines, start = (columns, counts[1].index(best[1])) if across else (rows, counts[0].index(best[0]))
    headings = lines[start]
    if lines[start + 1 :] and (united := with_units(headings, lines[start + 1])):
        headings, start = united, start + 1
    named = {n: found for n, heading in enumerate(headings) if (found := _quantity(m, heading))}
    labels = [
        n
        for n in range(len(headings))
        if n not in named and any(line[n : n + 1] != [""] for line in lines[start + 1 :])
    ]
    # One column of numbers may name the variants. Any other is a misspelt parameter's.
    numeric = sorted(
        {n for line in lines[start + 1 :] for n in labels if re.match(r"[-−]?[.,]?\d", "".join(line[n : n + 1]))}
    )
    for n in labels:
        words, unit = heading_parts(headings[n])
        is_like = get_close_matches(words, m.parameters, cutoff=0.75)
        if unit or (n in numeric and (n > min(named) or n != numeric[0] or is_like)):
            raise MechanismError(f'"{headings[n]}" is no parameter{suggestion(words, m.parameters)}')
    labels, variants = [n for n in labels if n < min(named)] or labels[:1], []
    for number, line in enumerate(lines[start + 1 :], 1):
        cells = [*line, *[""] * len(headings)]
        missing = [name for n, (name, _) in named.items() if not cells[n]]
        fault = (
            f"{listed(missing)}: no value"
            if missing
            else "it has more cells than there are headings" * any(cells[len(headings) :])
        )
        given = {name: with_heading_unit(cells[n], unit) for n, (name, unit) in named.items() if cells[n]}
        variants.append(Variant(" ".join(filter(None, (cells[n] for n in labels))) or str(number), given, fault))
    if not variants:
        raise MechanismError("there are no variants beside the headings")
    return variants


def solve_variants(
    m: Mechanism, variants: list[Variant], sought: str | None, goal: str | None, move: float = 0
) -> Iterator[Answered]:
    """A result that the table states is the goal for `sought`. A variant with a fault does not stop the rest."""
    for variant in variants:
        stated = [f"{name} = {value}" for name, value in variant.given.items() if name not in m.parameters]
        if len(stated) + bool(goal) != bool(sought):
            raise MechanismError(
                "a stated result needs a parameter to find, and a parameter to find needs one stated result"
            )
        try:
            if variant.fault:
                raise MechanismError(variant.fault)
            given = {name: value for name, value in variant.given.items() if name in m.parameters}
            results, found = solve_variant(m, given, sought, next(iter(stated), goal), move)
            values = results.values()
            yield Answered(
                variant, found, values, "".join(results.statics.notes[:1]) if None in values.values() else ""
            )
        except MechanismError as error:
            yield Answered(variant, None, {}, str(error))
