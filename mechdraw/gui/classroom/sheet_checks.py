"""The work behind the page for worksheets. It runs on workers, and knows no widget."""

from collections.abc import Mapping
from typing import NamedTuple

from mechdraw.analysis.variants import Variant, Variants, read_variants, variants_lookup
from mechdraw.base.errors import MechanismError
from mechdraw.base.progress import with_progress
from mechdraw.base.translation import tr
from mechdraw.files.tables.layout import is_remark
from mechdraw.gui.classroom.grid import Grid, Place
from mechdraw.gui.classroom.strays import refuse_strays
from mechdraw.kinematics.several import Moves
from mechdraw.marking.variation import RandomRows, Range, faults_of
from mechdraw.model.mechanism import Mechanism

Known = dict[object, dict[str, str]]  # the faults of variants that have been tried, for one mechanism and pose


class Checked(NamedTuple):
    variants: Variants
    faults: dict[Place, str]


def variants_of(m: Mechanism, grid: Grid) -> Variants:
    """As the command reads them. With nothing but names in the table, everyone gets the drawing as it is."""
    refuse_strays(grid, variants_lookup(m))
    table, named = grid.table(m.notation.decimal), grid.named(variants_lookup(m))
    for n, (name, *_) in named.items():
        if name not in m.parameters:
            words = tr("{name} is a result, and a worksheet's table gives only parameters", name=name)
            raise MechanismError(words, quoted=grid.headings[n])
    if named and grid.rows:
        return read_variants(m, table, may_run_across=False)
    variants = Variants([])
    names = [n for n, heading in enumerate(grid.headings) if not is_remark(heading)]
    for line, row in enumerate(grid.rows, 1):
        if any(row):
            variants.append(Variant(" ".join(row[n] for n in names if row[n]) or str(line), {}, line=line))
    return variants


def checked(m: Mechanism, moves: Moves, grid: Grid, known: Known) -> Checked:
    """A fault that no one cell is to blame for is put in the first."""
    variants = variants_of(m, grid)
    faults: dict[Place, str] = {}
    columns = {heading.name: n for n, heading in grid.named(variants_lookup(m)).items()}
    for variant in with_progress(variants, len(variants)):
        key = tuple(variant.given.items())
        if not variant.fault and key not in known:
            known[key] = faults_of(m, variant.given, moves)
        own = (variant.unread or {"": variant.fault}) if variant.fault else known[key]
        faults |= {(variant.line - 1, columns.get(name, 0)): words for name, words in own.items()}
    return Checked(variants, faults)


def random_cells(
    m: Mechanism, moves: Moves, grid: Grid, ranges: Mapping[str, Range], seed: int | None = None
) -> dict[Place, str]:
    """For each student, in the columns that have a range."""
    named = {heading.name: (n, heading.unit) for n, heading in grid.named(variants_lookup(m)).items()}
    rows = RandomRows(m, moves, {name: (own, named[name][1]) for name, own in ranges.items()}, seed)
    variants, cells = variants_of(m, grid), {}
    for variant in with_progress(variants, len(variants)):
        others = {name: value for name, value in variant.given.items() if name not in variant.unread}
        for name, cell in rows.next(others).items():
            cells[variant.line - 1, named[name][0]] = cell.replace(".", m.notation.decimal)
    return cells
