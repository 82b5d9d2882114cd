"""Tables, paragraphs and numbers in plain text."""

from collections.abc import Iterable, Sequence

from mechdraw.base.units import figures

DIGITS = 8


def table(heading: Sequence[str], rows: Iterable[Sequence[str]], numbers: slice = slice(1, None)) -> str:
    """The columns of `numbers` are set flush right."""
    lines = [heading, *rows]
    columns = range(len(heading))
    widths = [max(len(line[n]) for line in lines) for n in columns]

    def padded(n: int, cell: str) -> str:
        return cell.rjust(widths[n]) if n in columns[numbers] else cell.ljust(widths[n])

    return "\n".join("  ".join(map(padded, columns, line)).rstrip() for line in lines)


def paragraphs(*parts: str) -> str:
    return "\n\n".join(part for part in parts if part)


def tidy(value: float, ordinary: float, unit: float = 1) -> str:
    """Rounding noise beside an `ordinary` value of its kind reads as 0."""
    return figures(value / unit if abs(value) > 1e-10 * ordinary else 0, DIGITS)


def components(vector: complex, ordinary: float, unit: float = 1) -> list[str]:
    return [tidy(vector.real, ordinary, unit), tidy(vector.imag, ordinary, unit)]
