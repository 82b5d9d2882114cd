"""What the scripts share: where the checkout is, and how they report."""

import sys
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


class SetupError(Exception):
    """A failure that the user can act on; shown as a message, without a traceback."""


def say(message: str) -> None:
    # Standard output is kept for the program's results, which may be piped.
    print(message, file=sys.stderr, flush=True)


def exit_status(main: Callable[[list[str]], int]) -> int:
    """Runs a script's main function on the command line's arguments."""
    try:
        return main(sys.argv[1:])
    except (SetupError, OSError) as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        return 130
