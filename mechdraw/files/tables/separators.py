"""What the commas, points, semicolons and tabs of a table mean: they part cells, decimals or thousands."""

import re
from collections.abc import Collection
from typing import NamedTuple

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.files.tables.headings import heading_parts

_SAMPLE = 100_000  # characters from which the delimiter is told
_LONGEST_HEADING = 2_000


def delimiter_of(text: str) -> str:
    unquoted = re.sub(r'"[^"]*"', "x", text[:_SAMPLE])
    lines = [line for line in unquoted.split("\n") if line.strip(";,\t ")]
    # A title has no separator, or only the commas of prose.
    body = [line for line in lines if re.search(r"\t|;|,(?! [^\W\d])", line.strip(" "))]
    with_tabs = [line for line in body if re.search(r"[^;,]\t|^\t", line.rstrip())]
    if len(with_tabs) > len(body) / 2:
        return "\t"
    # Commas come last: where there are semicolons throughout, commas are decimal.
    with_semicolons = [line for line in body if ";" in line]
    if len(with_semicolons) > len(body) / 2:
        return "," if _has_semicolons_in_cells(lines) else ";"
    if any("," in line for line in body):
        return ";" if _is_one_column_with_decimal_commas(lines) else ","
    if any("\t" in line for line in body):
        return "\t"
    return ";" if with_semicolons else ","


def _has_semicolons_in_cells(lines: list[str]) -> bool:
    """A pole, "13.2; 22.9", stands unquoted among commas, under headings that have no semicolon."""
    first = next(n for n, line in enumerate(lines) if ";" in line)
    if first == 0 or not re.match(r"[^;]*, ?[-−(]*\d", lines[first]):
        return False
    comma_counts = {line.count(",") for line in lines[first - 1 :]}
    return len(comma_counts) == 1


def _is_one_column_with_decimal_commas(lines: list[str]) -> bool:
    first = next((n for n, line in enumerate(lines) if re.match(r" *[-−]?\d", line)), 0)
    if first == 0:
        return False
    name, _ = heading_parts(lines[first - 1][:_LONGEST_HEADING].strip())
    return "," not in name and all(re.fullmatch(r"[^,]*(,\d[^,]*)?", line) for line in lines[first:])


class Thousands(NamedTuple):
    """A table's cells, by the mark that parts their thousands or that may do so."""

    by_commas: set[str]
    by_points: set[str]
    doubtful_commas: set[str]
    doubtful_points: set[str]

    @classmethod
    def among(cls, cells: Collection[str], delimiter: str) -> "Thousands":
        """Whether 3,000 is three or three thousand is told from the other numbers, where they allow it."""
        marked = {cell for cell in cells if "," in cell or "." in cell}

        def starting_with(number: str) -> set[str]:
            return set(filter(re.compile(rf"[-+−–]?(?:{number})(?![\d.,])").match, marked))

        by_commas = starting_with(r"[1-9]\d{0,2}(?:(?:,\d{3})+\.\d+|(?:,\d{3}){2,})")  # 1,234.5 or 1,234,567
        by_points = starting_with(r"[1-9]\d{0,2}(?:\.\d{3})+,\d+")  # 1.234,5
        doubtful_commas = starting_with(r"[1-9]\d{0,2},\d{3}(?![eE])")  # 1,234
        doubtful_points = starting_with(r"[1-9]\d{0,2}\.\d{3}(?![eE])")  # 1.234
        has_decimal_commas = bool(by_points or starting_with(r"[\d ]+,\d+") - doubtful_commas)
        has_decimal_points = bool(by_commas or starting_with(r"[\d ]+\.\d+") - doubtful_points)
        if delimiter == ";":
            commas_are_decimal = has_decimal_commas or not has_decimal_points
        else:
            commas_are_decimal = has_decimal_commas and not has_decimal_points

        if by_commas and not has_decimal_commas:
            by_commas |= doubtful_commas
            doubtful_commas = set()
        elif commas_are_decimal:
            has_decimal_commas = has_decimal_commas or bool(doubtful_commas)
            doubtful_commas = set()
        return cls(by_commas, by_points, doubtful_commas, doubtful_points if has_decimal_commas else set())

    def removed(self, cell: str) -> str:
        """The cell with no mark between its thousands. Raises where the mark may be a decimal one."""
        if cell in self.doubtful_commas:
            raise MechanismError(
                tr(
                    'the comma in "{cell}" may part thousands or decimals; write a decimal point, and '
                    "no thousands separator",
                    cell=cell,
                ),
                quoted=cell,
            )
        if cell in self.doubtful_points:
            raise MechanismError(
                tr(
                    'the table has decimal commas, so the point in "{cell}" may part thousands; write '
                    "the number without it, or with a decimal comma",
                    cell=cell,
                ),
                quoted=cell,
            )
        if cell in self.by_points:
            return re.sub(r"(?<=\d)\.(?=\d{3})", "", cell)
        if cell in self.by_commas:
            return re.sub(r"(?<=\d),(?=\d{3})", "", cell)
        return cell
