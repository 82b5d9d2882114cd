"""The table and variants commands, which solve one file many times."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

from mechdraw.model.errors import MechanismError
from mechdraw.model.mechanism import Mechanism
from mechdraw.statics.exploring import Dial

T = TypeVar("T")
_PATIENCE = 1.0  # seconds before a progress bar appears
_BAR = 30


def with_progress(items: Iterable[T], count: int) -> Iterator[T]:
    """Shows a bar on a terminal once the work has taken a while."""
    start, shown = time.monotonic(), False
    for done, item in enumerate(items, 1):
        if sys.stderr.isatty() and time.monotonic() - start > _PATIENCE:
            print(f"\r[{'#' * (_BAR * done // count):{_BAR}}] {done}/{count}", end="", file=sys.stderr, flush=True)
            shown = True
        yield item
    if shown:
        print(file=sys.stderr)


def read_range(m: Mechanism, words: str) -> tuple[Dial, float, float]:
    name, _, ends = words.partition("=")
    try:
        if ends.count("..") != 1:
            raise MechanismError("write NAME=FROM..TO, as in f=0.05..0.45")
        dial = Dial.of(m, name.strip())
        start, end = map(dial.read, ends.split(".."))
    except MechanismError as error:
        raise MechanismError(f"--vary {words}: {error}") from None
    return dial, start, end
