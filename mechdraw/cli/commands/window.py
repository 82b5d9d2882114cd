"""With no command, the window opens. Qt is imported only once the file and the display are known to be good."""

from argparse import Namespace

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.cli.flags import read_study
from mechdraw.gui.display import display_problem


def window(arguments: Namespace) -> int:
    if arguments.file is None and (arguments.set or arguments.move):
        raise MechanismError(tr("--set and --move need a FILE"))
    study = None if arguments.file is None else read_study(arguments)
    if problem := display_problem():
        raise MechanismError(problem)
    from mechdraw.gui.application import run_window

    changed = study.mechanism if study and arguments.set else None
    return run_window(arguments.file, changed, study.moves if study else ())
