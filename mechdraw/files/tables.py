"""CSV tables, in and out."""

import csv
import io
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest

from mechdraw.files.store import read_text
from mechdraw.model.errors import MechanismError
from mechdraw.model.units import UNITS

Table = list[tuple[int, list[str]]]  # each row that is not empty, with its line number


def csv_text(columns: Mapping[str, Sequence[float | None]]) -> str:
    """Numbers at full precision."""
    return csv_rows([list(columns), *zip(*columns.values(), strict=True)])


def csv_rows(rows: Iterable[Sequence[str | float | None]]) -> str:
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    for row in rows:
        # An apostrophe keeps a spreadsheet from running a user's text as a formula.
        writer.writerow([f"'{c}" if isinstance(c, str) and re.match(r"\s*[-+=@]", c) else c for c in row])
    return buffer.getvalue()


def for_spreadsheet(table: str, decimal: str) -> str:
    """One of our tables as a file that Excel opens properly where numbers are written with this `decimal`."""
    if decimal == ",":
        buffer, number = io.StringIO(), re.compile(r"-?\d+\.\d+(e[-+]?\d+)?")
        rows = (
            [c.replace(".", ",") if number.fullmatch(c) else c for c in row] for row in csv.reader(io.StringIO(table))
        )
        csv.writer(buffer, delimiter=";", lineterminator="\n").writerows(rows)
        table = buffer.getvalue()
    # Without the mark, Excel misreads anything but ASCII.
    return table if table.isascii() or table.startswith("\ufeff") else "\ufeff" + table


def read_table(path: str | os.PathLike[str]) -> Table:
    """Cells may be parted by tabs, semicolons or commas."""
    text = re.sub(r"(?m)^```\w*$", "", read_text(path))
    declared = re.match(r"sep=(.)\n", text)
    lines = [re.sub(r'"[^"]*"', "", line) for line in text.split("\n") if line.strip()][bool(declared) :]
    # Commas come last: where there are semicolons throughout, commas are decimal.
    common = (mark for mark in "\t;," if sum(mark in line for line in lines) > max(len(lines) - 3, len(lines) // 2))
    delimiter = declared[1] if declared else next(common, ",")
    if (
        len(lines) > 1
        and delimiter == ","
        and not any("," in line for line in lines[:1])
        and all(re.fullmatch(r"[^,]*(\d,\d[^,]*)?", line) for line in lines)
    ):
        delimiter = ";"  # a single column
    reader = csv.reader(io.StringIO(text), delimiter=delimiter)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise MechanismError(f"{os.fspath(path)}, line {reader.line_num}: {error}") from None
    for line, cells in rows if delimiter == "," else ():
        if cell := next((cell for cell in cells if re.match(r"-?[1-9]\d{0,2},\d{3}(?!\d)", cell)), None):
            raise MechanismError(
                f'{os.fspath(path)}, line {line}: the comma in "{cell}" may part thousands or decimals; write a '
                "decimal point, and no thousands separator"
            )
    has_commas = any(re.fullmatch(r"[-−]?[\d.]+,\d+\D*", cell) for _, cells in rows for cell in cells)
    for line, cells in rows if has_commas else ():
        if cell := next((cell for cell in cells if re.match(r"[-−]?[1-9]\d{0,2}\.\d{3}(?!\d)", cell)), None):
            raise MechanismError(
                f'{os.fspath(path)}, line {line}: the table has decimal commas, so the point in "{cell}" may part '
                "thousands; write the number without it, or with a decimal comma"
            )
    table: Table = []
    for line, cells in (row for row in rows[bool(declared) :] if any(row[1])):
        if table and (headings := with_units(table[-1][1], cells)):
            table[-1] = table[-1][0], headings
        else:
            table.append((line, cells))
    return table


def with_units(headings: list[str], cells: list[str]) -> list[str] | None:
    """The headings with the units that stand under them; None if the cells are not just units."""
    units = ["" if (bare := cell.strip("[]() ")) in ("-", "–", "—") else bare for cell in cells]
    if not all(re.split(r"[/^²]", unit)[0] in UNITS for unit in filter(None, units)) or not any(cells[1:]):
        return None
    if any(re.match(r"[-−]?[\d.,]", heading) for heading in headings[1:]):
        return None
    return [
        f"{name} [{unit}]" if unit and not name.endswith("]") else name
        for name, unit in zip_longest(headings, units, fillvalue="")
    ]
