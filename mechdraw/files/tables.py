"""CSV tables, in and out."""

import csv
import io
import os
import re
from collections.abc import Iterable, Mapping, Sequence

from mechdraw.files.store import read_text
from mechdraw.model.errors import MechanismError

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


def read_table(path: str | os.PathLike[str]) -> Table:
    """Cells may be parted by tabs, semicolons or commas."""
    text = read_text(path)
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
    return [(line, cells) for line, cells in rows[bool(declared) :] if any(cells)]
