"""Runs the command line, and gives its exit status."""

import gc
import io
import os
import sys
import traceback
from collections.abc import Sequence

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.cli import commands
from mechdraw.cli.grammar import parse
from mechdraw.cli.streams import tell

BAD_INPUT, INTERNAL_ERROR, INTERRUPTED = 2, 3, 130
_DEBUG = "MECHDRAW_DEBUG"


def main(words: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Symbols such as ω and ′ are in no Windows code page.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        return _run(list(sys.argv[1:] if words is None else words), is_program=words is None)
    except MechanismError as error:
        tell(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        # Python's own status for this would be 1, which says that an answer is wrong.
        _tell_internal(error)
        return INTERNAL_ERROR
    finally:
        gc.enable()


def _collect_what_is_new() -> None:
    """Otherwise each full collection, and the last one at exit, walks through all that was imported."""
    gc.freeze()
    gc.enable()


def _run(words: list[str], is_program: bool) -> int:
    gc.disable()  # until all is loaded: loading makes no garbage, and looking for some takes time
    arguments = parse(words)
    if arguments.command:
        return commands.run(arguments, on_loaded=_collect_what_is_new if is_program else gc.enable)
    from mechdraw.cli.commands.window import window

    return window(arguments)


def _tell_internal(error: Exception) -> None:
    tell(tr("internal error, which is no fault of the input: {kind}: {error}", kind=type(error).__name__, error=error))
    if os.environ.get(_DEBUG):
        tell(traceback.format_exc())
    else:
        tell(tr("to report it, run again with {variable}=1 set", variable=_DEBUG))
