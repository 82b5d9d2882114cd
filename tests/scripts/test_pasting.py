"""Each command line of the README and the manual can be pasted into an interactive zsh, and into cmd.exe."""

import re
import shlex
import shutil
import subprocess

import pytest
from checkout import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
_BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
_SHELLS = ("sh", "bash", "zsh", "shell", "console", "bat")
_COMMAND = re.compile(r"(?:mechdraw|python3?|py|pip|bash) |--[a-z]")
_OPTIONAL = re.compile(r" \[(?:-|[A-Z])")  # as in a synopsis, which nobody pastes
_FOR_LINUX = {".venv/bin/python scripts/benchmark.py"}  # the benchmark runs nowhere else


def command_lines(page):
    """Those in blocks, and the commands and flags quoted in sentences and tables."""
    text = page.read_text("utf-8")
    lines = []
    for language, block in _BLOCK.findall(text):
        lines += [line for line in block.splitlines() if line and (language in _SHELLS or _COMMAND.match(line))]
    spans = re.findall(r"`([^`\n]+)`", _BLOCK.sub("", text))
    return lines + [span for span in spans if _COMMAND.match(span) and not _OPTIONAL.search(span)]


def faults(line):
    bare = re.sub(r'"[^"]*"', "quoted", line)
    found = {
        "a comment, which becomes arguments": "#" in bare,
        "a glob or braces, for zsh": re.search(r"[*?\[\](){}]", bare),
        "a word that zsh expands": re.search(r"(?:^| )[=~]", bare),
        "an operator": re.search(r"[;&|<>^]", bare),
        "single quotes, which cmd.exe keeps": "'" in bare,
        "an open quote": '"' in bare,
        "a sign that acts even in quotes": re.search(r"[$`!\\]|%[^%]*%", line),
        "a program's path or a variable, for cmd.exe": re.match(r"[^-\s]\S*[/=]", bare),
    }
    return [fault for fault, is_found in found.items() if is_found]


@pytest.mark.parametrize(
    "line",
    [
        "python3 scripts/start.py  # opens the six-bar",
        "pip install .[test]",
        "mechdraw table a.mech --result F*2",
        "mechdraw solve a.mech --so-that =3",
        "mechdraw solve a.mech --set 'a=8 cm'",
        "mechdraw check a.mech --answer P=1;2",
        "mechdraw export a.mech --acceleration-scale 1m/s^2",
        'mechdraw check a.mech --tolerance "5 %" --answer "e=30 %"',
        'mechdraw solve "$FILE"',
        ".venv/bin/python scripts/benchmark.py",
        "LANG=C mechdraw examples",
    ],
)
def test_a_line_that_a_shell_would_change_is_found(line):
    assert len(faults(line)) == 1


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_line_holds_what_a_shell_would_change(page):
    lines = set(command_lines(page)) - _FOR_LINUX
    assert {line: faults(line) for line in lines if faults(line)} == {}


@pytest.mark.skipif(not shutil.which("zsh"), reason="needs zsh")
def test_an_interactive_zsh_passes_each_line_on_as_it_is_meant(tmp_path):
    lines = [line for page in PAGES for line in command_lines(page)]
    typed = "".join(f"print -rl -- {line} >> words\n" for line in lines)
    subprocess.run(["zsh", "-f", "-i"], input=typed.encode(), cwd=tmp_path, capture_output=True, start_new_session=True)
    meant = [word for line in lines for word in shlex.split(line, comments=True)]
    assert (tmp_path / "words").read_text("utf-8").splitlines() == meant


def test_the_readme_starts_with_the_two_commands_by_a_name_that_debian_and_macos_have():
    assert command_lines(PAGES[0])[:2] == ["python3 scripts/start.py", "python3 scripts/run_tests.py"]
