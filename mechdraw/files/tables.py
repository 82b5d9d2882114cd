"""A motion as a CSV table."""

import csv
import io
from collections.abc import Mapping, Sequence


def csv_text(columns: Mapping[str, Sequence[float]]) -> str:
    """Numbers at full precision. Headings must not start with a user's name, which could read as a formula."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(zip(*columns.values(), strict=True))
    return buffer.getvalue()
