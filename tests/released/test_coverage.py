"""The released files and programs leave nothing out. What a release adds goes into new ones beside them."""

import inspect
import re
import tomllib
from pathlib import Path

import pytest

import mechdraw
from mechdraw.cli.grammar import COMMANDS, grammar
from mechdraw.files.mech.writer import dumps
from mechdraw.model.elements.element import Entries
from mechdraw.model.elements.settings import OVERLAYS
from mechdraw.model.mechanism import TABLES

FILES = sorted(Path(__file__).parent.glob("*.mech"))
PROGRAMS = "".join(path.read_text("utf-8") for path in Path(__file__).parent.glob("test_release_*.py"))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_a_released_file_is_read_whole_and_saved_as_it_was(path):
    text, mechanism = path.read_text("utf-8"), mechdraw.load(path)
    assert tomllib.loads(dumps(mechanism)) == tomllib.loads(text)
    assert dumps(mechanism, text) == text


def declaring_class(element, field):
    return next(own for own in type(element).__mro__ if field.attribute in inspect.get_annotations(own))


def test_the_files_use_every_field_and_every_kind():
    known, used = set(), set()

    def visit(element):
        for field in element.fields:
            name, value = f"{declaring_class(element, field).__name__}.{field.key}", getattr(element, field.attribute)
            known.add(name)
            if value != field.default:
                used.add(name)
            for entry in value if isinstance(field, Entries) else ():
                visit(entry)

    for path in FILES:
        for _, element in mechdraw.load(path).elements():
            visit(element)
    assert known - used == set()
    kinds = set(re.findall(r'type = "(.*?)"', "".join(path.read_text("utf-8") for path in FILES)))
    assert {kind for table in TABLES.values() for kind in table.element.kinds()} - kinds == set()


def test_the_programs_use_every_call_flag_and_overlay():
    subparsers = grammar()._subparsers._group_actions[0].choices.values()
    flags = {flag for own in subparsers for action in own._actions for flag in action.option_strings} - {"-h", "--help"}
    calls = [name for name in (*mechdraw.__all__, *dir(mechdraw.Motion)) if not name.startswith("_")]
    words = set(re.findall(r"[\w-]+", PROGRAMS))
    assert {*COMMANDS, *flags, *calls, *OVERLAYS} - words == set()
