"""The construct command."""

from argparse import Namespace

from mechdraw.analysis import constructed
from mechdraw.cli.flags import read_study
from mechdraw.cli.idle import idle_routes, overridden_settings
from mechdraw.cli.output import put_result
from mechdraw.cli.streams import note
from mechdraw.cli.text.construction import construction_text


def construct(arguments: Namespace) -> None:
    study = read_study(arguments)
    put_result(arguments, constructed.construct(study, arguments.method), construction_text)
    note([*study.input_notes, *overridden_settings(arguments), *idle_routes(arguments, [arguments.method])])
