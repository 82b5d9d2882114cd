"""The manual's commands, snippets and links work."""

import re
import shlex
from pathlib import Path

import pytest

from mechdraw.cli.main import main
from mechdraw.files.mech.reader import parse
from mechdraw.kinematics.solver import Solver
from mechdraw.model.elements.settings import OVERLAYS
from mechdraw.model.mechanism import SETTINGS, TABLES

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [b for page in PAGES for b in re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)]


@pytest.mark.parametrize("line", [k for b in blocks("sh") for k in b.splitlines() if re.match(r"mechdraw \w+ ", k)])
def test_commands(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(line, comments=True)[1:]) == 0


@pytest.mark.parametrize("code", blocks("python"))
def test_snippets(code, capsys):
    exec(code, {})
    assert capsys.readouterr().out


def test_the_whole_file_in_the_format_page():
    (text,) = [block for block in blocks("toml") if block.startswith("format")]
    assert Solver(parse(text)).instant().velocity("B")[0] == pytest.approx([-0.4, 0.3])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r'(?:\]\(|src=")([\w./-]+)[#)"]', page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_headings(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)#([\w-]+)\)", page.read_text("utf-8")):
        assert anchor in anchors(page.parent / target if target else page)


@pytest.mark.parametrize("source", sorted(ROOT.glob("docs/images/methods/*.mech")), ids=lambda source: source.stem)
def test_each_figure_of_a_method_is_shown_and_exports_with_no_note(source, tmp_path, capsys):
    assert f"(images/methods/{source.stem}.svg)" in (ROOT / "docs" / "methods.md").read_text("utf-8")
    assert main(["export", str(source), "-o", str(tmp_path / "figure.svg")]) == 0
    assert not capsys.readouterr().err


def test_the_architecture_page_names_files_that_exist():
    paths = re.findall(r"`([\w/]+/\w+\.py)`", (ROOT / "docs" / "architecture.md").read_text("utf-8"))
    assert len(paths) > 30
    assert [path for path in paths if not (ROOT / path).exists() and not (ROOT / "mechdraw" / path).exists()] == []


def test_the_manual_has_every_overlay_type_and_key():
    manual = "".join(page.read_text("utf-8") for page in PAGES if page.name != "architecture.md")
    words = {*OVERLAYS, *TABLES, *SETTINGS}
    for family in (*(table.element for table in TABLES.values()), *SETTINGS.values()):
        for kind, element in (family.kinds() or {"": family}).items():
            words.update([kind], (field.key for field in element.fields_of(kind)))
    code = " ".join(re.findall(r"```.*?```|`.*?`", manual, re.DOTALL))
    assert words - {"", *re.findall(r"[\w-]+", code)} == set()
