"""Every message can be translated, and nothing depends on what a message says."""

import ast
import re
from pathlib import Path
from string import Formatter

import pytest
from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.mofile import write_mo

import mechdraw
from mechdraw.base import translation
from mechdraw.gui.window import Window
from tests.gui.conftest import desktop  # noqa: F401
from tests.running import CASES

PACKAGE = Path(mechdraw.__file__).parent
KEYWORDS = {"tr": None, "tr_plural": (1, 2), "translatable": None}
MARK = "⟦"
CALLS = [
    (f"{file.relative_to(PACKAGE)}:{node.lineno}", getattr(node.func, "id", getattr(node.func, "attr", "")), node)
    for file in sorted(PACKAGE.rglob("*.py"))
    for node in ast.walk(ast.parse(file.read_text("utf-8")))
    if isinstance(node, ast.Call)
]


def gaps(message):
    return {name for _, name, _, _ in Formatter().parse(message) if name is not None}


def test_each_message_is_a_literal_whose_gaps_are_filled():
    faults = []
    for place, name, call in CALLS:
        for message in call.args[: 2 if name == "tr_plural" else 1] if name in KEYWORDS else ():
            terms = {keyword.arg for keyword in call.keywords}
            if isinstance(message, ast.JoinedStr | ast.BinOp | ast.IfExp):
                faults.append(f"{place}: no translator can find this")
            elif isinstance(message, ast.Constant) and name != "translatable" and None not in terms:
                wanted = gaps(message.value) - ({"count"} if name == "tr_plural" else set())
                if not wanted <= terms or (name == "tr" and wanted != terms):
                    faults.append(f"{place}: it has the gaps {wanted}, and is given {terms}")
    assert faults == []


def bare_words(node):
    """The literal text in an expression that no `tr` has taken."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return [node.value] if re.search("[A-Za-z]{2} [A-Za-z]|^[A-Z][a-z]{2}", node.value) else []
    if isinstance(node, ast.Call | ast.Subscript | ast.Compare):
        return []
    return [words for child in ast.iter_child_nodes(node) for words in bare_words(child)]


def test_no_error_or_widget_is_given_untranslated_words():
    shown = re.compile(
        r".*Error|Notice|Jammed|Parted|Tips|Q(Label|\w+Box|\w+Button)|set\w*(Text|Title|Tip)|add(Row|Menu)"
    )
    internal = ("AttributeError", "NotImplementedError", "TypeError", "ValueError")
    faults = [
        f"{place}: {words}"
        for place, name, call in CALLS
        if shown.fullmatch(name) and name not in internal
        for argument in call.args
        for words in bare_words(argument)
    ]
    assert faults == []


def garbled(message):
    """Unlike the English in every letter, so that code which reads it goes wrong."""
    pieces = re.split(r"(\{[^{}]*\}|%\(\w+\)s)", message)
    pieces[::2] = [re.sub("[A-Za-z]", lambda letter: chr(0x430 + ord(letter[0]) % 32), own) for own in pieces[::2]]
    return MARK + "".join(pieces)


@pytest.fixture(scope="module")
def catalogues(tmp_path_factory):
    catalogue = Catalog(locale="de")
    for _, _, message, _, _ in extract_from_dir(PACKAGE, keywords=KEYWORDS):
        catalogue.add(message, garbled(message) if isinstance(message, str) else tuple(map(garbled, message)))
    folder = tmp_path_factory.mktemp("locale")
    (folder / "de" / "LC_MESSAGES").mkdir(parents=True)
    with (folder / "de" / "LC_MESSAGES" / "mechdraw.mo").open("wb") as file:
        write_mo(file, catalogue)
    return folder


@pytest.fixture
def translate(catalogues, monkeypatch):
    def start():
        monkeypatch.setattr(translation, "CATALOGUES", catalogues)
        monkeypatch.setenv("LANGUAGE", "de")
        translation._catalogue.cache_clear()

    yield start
    translation._catalogue.cache_clear()


def without_words(data):
    if isinstance(data, dict):
        return {key: without_words(value) for key, value in data.items() if key not in ("motion", "hint", "note")}
    return [without_words(item) for item in data if not isinstance(item, str)] if isinstance(data, list) else data


@pytest.mark.parametrize(
    "words",
    [
        ["solve", "example:wheel-drive"],
        ["solve", CASES / "box.mech"],
        ["solve", CASES / "two-equilibria.mech"],
        ["solve", CASES / "teeth-and-radii.mech"],
        ["solve", "example:band-brake", "--find", "f", "--so-that", "F=100 N"],
        ["construct", "example:six-bar", "--method", "acceleration"],
        ["check", "example:six-bar", "--answer", "v61=0.11 m/s"],
        ["check", "example:six-bar"],
    ],
)
def test_results_are_the_same_in_another_language(run, translate, words):
    english = run(*words, "--json").json
    translate()
    translated = run(*words, "--json").json
    assert without_words(translated) == without_words(english)
    assert all(MARK in note for note in translated.get("notes", ()))


@pytest.mark.parametrize(
    "words",
    [
        ["solve", "nowhere.mech"],
        ["solve", "example:four-bar", "--set", "a=3 s"],
        ["solve", "example:four-bar", "--set", "a=4 m"],
        ["solve", "example:wheel-drive", "--move", "900"],
        ["export", "example:four-bar", "-o", "a.svg", "--show", "pole"],
        ["export", "example:four-bar", "-o", "a.doc"],
        ["export", "example:four-bar", "-o", "a.svg", "--show", "reactions"],
        ["table", "example:four-bar", "--vary", "a"],
        ["sweep", CASES / "truss.mech"],
    ],
)
def test_a_refusal_is_in_the_users_language(run, translate, words):
    translate()
    status, _, err = run(*words)
    assert status == 2 and MARK in err
    assert not re.search(r"\b(the|is|no|not|of|and|with|cannot)\b", err.replace("No such file or directory", "")), err


def test_what_programs_read_is_not_translated(run, translate):
    def outputs():
        brake = "example:band-brake"
        values = run("solve", brake).out.split("\n\n")[-1]
        tables = run("sweep", brake, "--steps", "2"), run("table", brake, "--vary", "f=0.1..0.3", "--steps", "2")
        return [values, *(table.out for table in tables)]

    english = outputs()
    translate()
    assert outputs() == english and all(english)


def test_every_menu_and_panel_has_a_translated_title(desktop, qtbot, translate):  # noqa: F811
    translate()
    qtbot.addWidget(window := Window())
    menus = [action.menu() for action in window.menuBar().actions()]
    titles = [action.text() for menu in menus for action in menu.actions() if not action.isSeparator()]
    titles += [menu.title() for menu in menus] + [button.text() for button in window.current.rail.buttons.values()]
    assert len(titles) > 80 and [title for title in titles if MARK not in title] == []
