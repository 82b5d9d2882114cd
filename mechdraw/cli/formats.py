"""Small pieces of the command line's output."""

from collections.abc import Iterable, Sequence


def xy(vector: complex) -> list[float]:
    return [vector.real + 0.0, vector.imag + 0.0]


def table(heading: Sequence[str], rows: Iterable[Sequence[str]], numbers: slice = slice(1, None)) -> str:
    lines = [heading, *rows]
    widths = [max(len(line[n]) for line in lines) for n in range(len(heading))]
    right = range(len(heading))[numbers]
    cells = [[c.rjust(widths[n]) if n in right else c.ljust(widths[n]) for n, c in enumerate(line)] for line in lines]
    return "\n".join("  ".join(line).rstrip() for line in cells)
