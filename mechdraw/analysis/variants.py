"""Solves a table of variants, which may hold one in each row or, as textbooks print them, one in each column."""

from collections.abc import Iterator
from typing import NamedTuple

from mechdraw.analysis.parameter_studies import row_note, solve_variant
from mechdraw.analysis.results import Value, askable
from mechdraw.base.errors import MechanismError, alternatives, listed, suggestion
from mechdraw.base.quantities import Quantity
from mechdraw.files.tables.cells import cell_quantity, plain_names
from mechdraw.files.tables.csv_files import Table
from mechdraw.files.tables.headings import heading_parts
from mechdraw.files.tables.layout import Layout, by_name, lay_out
from mechdraw.model.mechanism import Mechanism
from mechdraw.model.threads import is_designation


class Variant(NamedTuple):
    name: str
    given: dict[str, Quantity]  # parameters, and any result that is stated
    fault: str = ""


class Variants(list[Variant]):
    """With `notes` on whatever in their table was not used."""

    def __init__(self, notes: list[str]) -> None:
        super().__init__()
        self.notes = notes


class Answered(NamedTuple):
    variant: Variant
    found: float | None
    values: dict[str, Value]
    fault: str


def read_variants(m: Mechanism, table: Table) -> Variants:
    layout = lay_out(table, by_name({*m.parameters, *askable(m)}), may_run_across=True)
    if layout is None:
        raise MechanismError(f"no heading names a parameter, such as {alternatives(list(m.parameters)[:3]) or 'a'}")
    if not layout.lines:
        raise MechanismError(f"there are no variants after the headings in {layout.headings.place}")
    require_thread_parameter(m, layout)
    plain, labels = plain_names(m, [heading.name for heading in layout.named.values()]), _labels(m, layout)
    variants = Variants(layout.unused(labels))
    for line, name, fault in layout.records(labels, lambda number, _: str(number)):
        given, faults = {}, [fault]
        if missing := [heading.name for n, heading in layout.named.items() if not line.cells[n]]:
            faults.append(f"{listed(missing)}: no value")
        for n, heading in layout.named.items():
            try:
                if line.cells[n]:
                    given[heading.name] = cell_quantity(line.cells[n], heading.unit, heading.name in plain)
            except MechanismError as error:
                given[heading.name] = line.cells[n]
                faults.append(f"{heading.name}: {error}")
        variants.append(Variant(name, given, "; ".join(filter(None, faults))))
    return variants


def require_thread_parameter(m: Mechanism, layout: Layout) -> None:
    """A table's threads must reach the screw, or every variant would get the same one."""
    if not m.screws:
        return
    for n in layout.others:
        cells = [line.cells[n] for line in layout.lines]
        if all(map(is_designation, cells)) and not layout.is_remark(n):
            if any(m.scope.is_text(heading.name) for heading in layout.named.values()):
                continue  # the variants are only named after their threads
            texts = [name for name in m.parameters if m.scope.is_text(name)]
            advice = f'add thread = "{cells[0]}" to the parameters, and give the screw threads = "thread"'
            advice = f'give them the heading "{texts[0]}"' if texts else advice
            raise MechanismError(f'"{layout.headings.cells[n]}" holds threads, but is no parameter; {advice}')


def _labels(m: Mechanism, layout: Layout) -> list[int]:
    """The positions that name the variants. One of them may hold numbers; any other such is a misspelt parameter's."""
    headings, first = layout.headings, min(layout.named)
    others = [n for n in layout.others if not layout.is_remark(n)]
    # In a table that runs across, a title's cells fall among those of the first variants.
    if layout.across and (full := [n for n in others if n < first and all(line.cells[n] for line in layout.lines)]):
        others = [n for n in others if n >= full[0] or layout.is_misspelt(n, m.parameters)]
    numeric = [n for n in others if layout.holds_numbers(n) and not layout.is_naming(n)]
    is_named = any(n < first and layout.is_naming(n) for n in others)
    for n in numeric:
        text = headings.cells[n]
        is_label = n < first and n == numeric[0] and not (is_named and text)
        if not text and not is_label:
            raise MechanismError(f"{headings.place}: cell {n + 1} has no heading, but there are numbers for it")
        if not is_label or layout.is_misspelt(n, m.parameters):
            advice = "; to keep Greek letters, save as CSV UTF-8" * ("?" in text)
            advice = advice or suggestion(heading_parts(text)[0], m.parameters)
            raise MechanismError(f'{headings.place}: "{text}" is no parameter{advice}')
    return [n for n in others if n < first] or others[:1]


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
            yield Answered(variant, found, values, row_note(m, results, None in values.values()))
        except MechanismError as error:
            yield Answered(variant, None, {}, str(error))
