"""Writing to standard output and standard error, either of which may be full or closed."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr


def put(text: str) -> None:
    if sys.stdout is None:
        raise MechanismError(tr("cannot write to standard output: it is closed"))
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. The command still ends with its own status.
        _discard(sys.stdout)
    except OSError as error:
        _discard(sys.stdout)
        raise MechanismError(tr("cannot write to standard output: {reason}", reason=error.strerror or error)) from None


def tell(message: str) -> None:
    if sys.stderr is None:
        return
    try:
        print(f"mechdraw: {message}", file=sys.stderr, flush=True)
    except OSError:
        _discard(sys.stderr)


def note(notes: Iterable[str]) -> None:
    for words in dict.fromkeys(notes):
        tell(tr("note: {note}", note=words))


def _discard(stream: TextIO) -> None:
    """Or Python would try to write the rest again as it exits, and complain."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
