"""A progress bar for commands that take a while."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from mechdraw.base.progress import watched

_PATIENCE = 1.0  # seconds before it appears
_WIDTH = 30


def _bar(share: float | None, now: float) -> str:
    if share is None:
        # With no end in sight, one mark runs along.
        return " " * (int(10 * now) % _WIDTH) + "#"
    return "#" * round(_WIDTH * share)


@contextmanager
def progress_bar() -> Iterator[None]:
    """On a terminal only. The cursor stays at the start of its line, so that output writes over it."""
    due, shown = time.monotonic() + _PATIENCE, False

    def listen(share: float | None) -> None:
        nonlocal due, shown
        if (now := time.monotonic()) >= due:
            print(f"[{_bar(share, now):{_WIDTH}}]", end="\r", file=sys.stderr, flush=True)
            due, shown = now + 0.1, True

    try:
        with watched(listen if sys.stderr.isatty() else None):
            yield
    finally:
        if shown:
            print(" " * (_WIDTH + 2), end="\r", file=sys.stderr, flush=True)
