"""Each command reads its flags, calls the analysis, and prints. It returns its exit status, or None for 0."""

from argparse import Namespace
from collections.abc import Callable
from importlib import import_module

from mechdraw.cli.progress import progress_bar

# A command is the function of its name in one of these modules. Only that module is imported, so that a command
# which needs no figure loads none.
_MODULES = {
    "examples": "examples",
    "solve": "solving",
    "construct": "constructing",
    "check": "checking",
    "sweep": "tabulating",
    "table": "tabulating",
    "variants": "tabulating",
    "export": "exporting",
    "report": "publishing",
    "worksheets": "publishing",
}


def run(arguments: Namespace, on_loaded: Callable[[], None]) -> int:
    module = import_module(f"{__name__}.{_MODULES[arguments.command]}")
    on_loaded()
    with progress_bar():
        return getattr(module, arguments.command)(arguments) or 0
