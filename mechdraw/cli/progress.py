"""A progress bar for commands that take a while."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from mechdraw.base.progress import watched

_PATIENCE = 1.0  # seconds before it appears
_WIDTH = 30


@contextmanager
def progress_bar() -> Iterator[None]:
    """On a terminal only. The cursor stays at the start of its line, so that output writes over it."""
    due, shown = time.monotonic() + _PATIENCE, False

    def listen(share: float | None) -> None:
        nonlocal due, shown
        if (now := time.monotonic()) >= due:
            bar = " " * (int(10 * now) % _WIDTH) + "#" if share is None else "#" * round(_WIDTH * share)
            print(f"[{bar:{_WIDTH}}]", end="\r", file=sys.stderr, flush=True)
            due, shown = now + 0.1, True

    try:
        with watched(listen if sys.stderr.isatty() else None):
            yield
    finally:
        if shown:
            print(" " * (_WIDTH + 2), end="\r", file=sys.stderr, flush=True)
