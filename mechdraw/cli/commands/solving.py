"""The solve command."""

from argparse import Namespace

from mechdraw.analysis import solution
from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.cli.flags import read_study
from mechdraw.cli.idle import overridden_settings
from mechdraw.cli.output import put_result
from mechdraw.cli.streams import note
from mechdraw.cli.text.solution import solution_text


def solve(arguments: Namespace) -> None:
    study = read_study(arguments)
    if bool(arguments.find) != bool(arguments.so_that):
        raise MechanismError(tr('--find and --so-that go together, as in --find f --so-that "P=300 N"'))
    result = solution.solve_for(study, arguments.find, arguments.so_that) if arguments.find else solution.solve(study)
    put_result(arguments, result, solution_text)
    note(overridden_settings(arguments))
