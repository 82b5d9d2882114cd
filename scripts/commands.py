"""The work of start.py and run_tests.py."""

import os
from pathlib import Path

from checkout import ROOT, SetupError, say
from environment import set_up


def start(arguments: list[str]) -> int:
    setup_only = "--setup-only" in arguments
    if setup_only and len(arguments) > 1:
        raise SetupError("--setup-only takes no other arguments.")
    environment = set_up(ROOT)
    try:
        environment.provide_system_packages(window=True)
    except SetupError as error:
        if setup_only or not arguments:
            raise
        say(f"{error}\n")  # The command may not need Qt at all.
    if setup_only:
        say("mechdraw is set up.")
        return 0
    return environment.run_module(["mechdraw", *(arguments or ["example:six-bar"])])


def run_tests(arguments: list[str]) -> int:
    environment = set_up(ROOT, ["test"])
    environment.provide_system_packages(window=False)
    arguments = [_anchored(argument) for argument in arguments] or ["-n", "auto"]
    os.chdir(ROOT)
    return environment.run_module(["pytest", *arguments], {**os.environ, "QT_QPA_PLATFORM": "offscreen"})


def _anchored(argument: str) -> str:
    """pytest runs in the checkout, so a path that starts from the caller's directory is made absolute."""
    path, separator, test = argument.partition("::")
    # A bare word may be an option's value, as in `-k gui`, even if a folder has that name.
    is_path = path in (".", "..") or path.endswith(".py") or "/" in path or os.sep in path
    if is_path and os.path.exists(path):
        return f"{Path(path).resolve()}{separator}{test}"
    return argument
