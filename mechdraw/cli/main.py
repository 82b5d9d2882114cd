"""The command line's grammar, and how it ends."""

import argparse
import gc
import io
import os
import re
import sys
import traceback
from collections.abc import Sequence
from typing import NoReturn

from mechdraw import __version__
from mechdraw.base.errors import MechanismError, suggestion
from mechdraw.cli.streams import put, tell
from mechdraw.model.elements.settings import FRAMES, METHODS, NOTATION, OVERLAYS, PAPERS, VELOCITY_METHODS

BAD_INPUT, INTERNAL_ERROR = 2, 3
_DEBUG = "MECHDRAW_DEBUG"
_FILE = "a .mech file, or example:NAME"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise MechanismError(f"{message} (see {self.prog} --help)")

    def _print_message(self, message: str, file: object = None) -> None:
        put(message)


def _add_file(parser: argparse.ArgumentParser, optional: bool = False) -> None:
    parser.add_argument("file", metavar="FILE", nargs="?" if optional else None, help=_FILE)
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help='change a parameter, as in "a=8 cm"'
    )
    parser.add_argument("--move", metavar="AMOUNT", help="move the first driver, as in --move=-40deg or --move=5mm")


def _add_route(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--turn", type=int, choices=(90, -90), help="the sense of the rotated velocities")
    parser.add_argument("--at", metavar="POINT", help="where the decomposition triangles are drawn")
    parser.add_argument("--through", metavar="3,4,6", help="the links through which they go")
    parser.add_argument("--via", action="append", metavar="3,1=2,4", help="the two third links that give a pole")


def _add_find(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--find", metavar="NAME", help="the parameter to find")
    parser.add_argument("--so-that", metavar="GOAL", help='as in "P=300 N", or self_locking for where that changes')


def _add_scales(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--scale", metavar="1:2", help="paper to true length (default: the file's, or one that fits)")
    parser.add_argument("--velocity-scale", metavar="SPEED", help='what 1 cm of paper stands for, as in "0.03 m/s"')
    parser.add_argument("--acceleration-scale", metavar="SIZE", help="the same for accelerations")


def _grammar() -> tuple[argparse.ArgumentParser, list[str]]:
    parser = _Parser(
        prog="mechdraw",
        usage="mechdraw [FILE] [--set NAME=VALUE] [--move AMOUNT]\n       mechdraw COMMAND ...",
        description="Graphical solutions of planar mechanisms. With no command, it opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"mechdraw {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", prog="mechdraw")

    def command(name: str, summary: str, json: bool = False) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary.capitalize() + ".", allow_abbrev=False)
        _add_file(sub)
        if json:
            sub.add_argument("--json", action="store_true", help="print JSON, in SI")
        return sub

    commands.add_parser("examples", help="list the bundled examples")
    _add_find(command("solve", "positions, velocities, accelerations, poles, forces and named results", json=True))
    point = "the point whose velocity is sought (default: the file's)"
    construct = command("construct", "the steps of one velocity construction", json=True)
    construct.add_argument("--method", default=METHODS[0], help=f"{', '.join(METHODS)} (default: {METHODS[0]})")
    construct.add_argument("--point", help=point)
    _add_route(construct)
    check = command(
        "check", "answers beside the exact values; with none, every method beside the analytic one", json=True
    )
    check.add_argument("--answer", action="append", default=[], metavar="NAME=VALUE", help='as in "v61=0.105 m/s"')
    check.add_argument("--answers", metavar="CLASS.csv", help="a table with a row for each student")
    check.add_argument("-o", "--output", metavar="MARKS.csv", help="with --answers, also write the marks as a table")
    check.add_argument("--tolerance", help='as in "5 %%" or "0.01 m/s" (default: what a pencil can do)')
    check.add_argument("--pencil", metavar="LENGTH,ANGLE", help="its errors (default: 0.3mm,0.5deg)")
    check.add_argument("--method", help=f"by which the answers were drawn: {', '.join(VELOCITY_METHODS)}")
    check.add_argument("--point", help=point)
    _add_scales(check)
    _add_route(check)
    sweep = command("sweep", "a CSV table over the driver's whole range")
    sweep.add_argument("--steps", type=int, default=360, metavar="N", help="rows of the table (default: 360)")
    sweep.add_argument("-o", "--output", metavar="OUT.csv", help="write to a file, not to standard output")
    table = command("table", "a CSV table and a plot of results over a parameter's range")
    table.add_argument("--vary", required=True, metavar="NAME=FROM..TO", help="as in f=0.05..0.45")
    table.add_argument("--steps", type=int, default=41, metavar="N", help="rows, with both ends (default: 41)")
    table.add_argument("--result", action="append", metavar="FORMULA", help="as in F or F/G (default: all results)")
    table.add_argument("--against", metavar="FORMULA", help="what the plot runs over, as in r2/b")
    table.add_argument("--plot", metavar="OUT.svg")
    variants = command("variants", "the results for each variant in a table")
    variants.add_argument("table", metavar="VARIANTS.csv", help="a variant in each row, or in each column")
    _add_find(variants)
    for own in (table, variants):
        own.add_argument("-o", "--output", metavar="OUT.csv", help="write to a file, not to standard output")
    export = command("export", "a figure, true to scale")
    export.add_argument("-o", "--output", metavar="OUT.svg", required=True, help="the ending chooses the format")
    export.add_argument("--show", metavar="LIST", help=f"none, or some of {','.join(OVERLAYS)} (default: the file's)")
    export.add_argument("--point", help=point)
    export.add_argument("--link", help="the link whose centrodes or inflection circle are drawn")
    _add_scales(export)
    export.add_argument("--force-scale", metavar="FORCE", help="the same for force polygons")
    _add_route(export)
    export.add_argument("--paper", help=f"{', '.join(PAPERS)} (default: a tight crop)")
    export.add_argument("--dpi", type=float, help="of a PNG (default: 300) or a GIF (default: 96)")
    export.add_argument("--outlines", action="store_true", help="draw an SVG's text as outlines")
    export.add_argument("--true-size", action="store_true", help="a DXF in true millimetres, whatever the scale")
    export.add_argument("--steps", action="store_true", help="a figure for each step: OUT-01.svg and so on")
    export.add_argument("--animate", type=int, nargs="?", const=FRAMES, metavar="FRAMES", help="a cycle, as SVG or GIF")
    report = command("report", "a worked solution")
    report.add_argument("--show", metavar="LIST", help=f"some of {','.join(METHODS)} (default: the file's)")
    _add_route(report)
    sheets = command("worksheets", "a sheet for each variant in a table, and a key in OUT-key.pdf")
    sheets.add_argument("table", metavar="VARIANTS.csv", help="a variant in each row, or in each column")
    for own in (report, sheets):
        own.add_argument("-o", "--output", metavar="OUT.pdf", required=True)
        own.add_argument("--point", help=point)
        _add_scales(own)
    for own in (export, report, sheets):
        own.add_argument("--monochrome", action="store_const", const=True, help="black and white")
    for own in (construct, export, report, sheets):
        own.add_argument("--language", choices=NOTATION["language"], help="of sentences and captions")
    return parser, list(commands.choices)


def _parse(words: list[str]) -> argparse.Namespace:
    # "--move -40deg" would otherwise read as two options.
    for index, word in enumerate(words[:-1]):
        if word == "--move" and re.match(r"-[^-]", words[index + 1]):
            return _parse([*words[:index], f"--move={words[index + 1]}", *words[index + 2 :]])
    parser, commands = _grammar()
    if words and words[0] in (*commands, "-h", "--help", "--version"):
        return parser.parse_args(words)
    if words and re.fullmatch(r"[A-Za-z]+", words[0]) and not os.path.exists(words[0]):
        raise MechanismError(f'"{words[0]}" is neither a command nor a file{suggestion(words[0], commands)}')
    window = _Parser(prog="mechdraw", allow_abbrev=False)
    _add_file(window, optional=True)
    return window.parse_args(words, argparse.Namespace(command="window"))


def main(words: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Symbols such as ω and ′ are in no Windows code page.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        return _run(list(sys.argv[1:] if words is None else words))
    except MechanismError as error:
        tell(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        # Python's own status for this would be 1, which says that an answer is wrong.
        tell(f"internal error, which is no fault of the input: {type(error).__name__}: {error}")
        tell(traceback.format_exc() if os.environ.get(_DEBUG) else f"to report it, run again with {_DEBUG}=1 set")
        return INTERNAL_ERROR
    finally:
        gc.enable()


def _run(words: list[str]) -> int:
    arguments = _parse(words)
    if arguments.command == "window":
        gc.disable()  # until the window is up: loading makes no garbage, and looking for some takes time
    from mechdraw.cli import commands

    return commands.run(arguments)
