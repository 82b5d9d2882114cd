"""The real window under a window manager, worked by real keys and clicks."""

import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

import mechdraw
from mechdraw.files.store import read_text
from tests.gui.random_user.__main__ import hunt
from tests.gui.x_display import IS_AVAILABLE, PROGRAMS, running, x_display

pytestmark = pytest.mark.skipif(not IS_AVAILABLE, reason=f"it needs {', '.join(PROGRAMS)} and Qt's libraries for X11")

CTRL, SHIFT = "37", "50"  # X11's key codes, which name a key's place whatever the layout
CODES = {"1": "10", "2": "11", "3": "12", "4": "13", "5": "14", "L": "46", "S": "39", "Z": "52"}


def test_a_random_user_loses_nothing(tmp_path):
    counts, failure = hunt(seed=1, actions=150, folder=tmp_path)
    assert not failure, failure
    assert counts["actions"] == 150 and counts["actions during work"] and counts["edits"] > 1


@pytest.fixture
def program(tmp_path):
    """Starts mechdraw with a keyboard layout. Gives xdotool, and a function that saves and reads the mechanism."""
    file = tmp_path / "a.mech"
    file.write_text(read_text("example:slider-crank"), encoding="utf-8")
    with x_display(tmp_path) as variables, ExitStack() as stack:

        def xdotool(*words):
            subprocess.run(["xdotool", *words], env=variables, check=True, capture_output=True, timeout=60)

        def saved():
            before = file.stat().st_ino  # a save replaces the file
            xdotool("key", f"{CTRL}+{CODES['S']}")
            for _ in range(1200):
                if file.stat().st_ino != before:
                    return mechdraw.load(file)
                time.sleep(0.05)
            pytest.fail("Ctrl+S did not save")

        def start(layout):
            xdotool("key", SHIFT)  # the first key from xdotool replaces the server's keyboard
            subprocess.run(["setxkbmap", layout], env=variables, check=True)
            stack.enter_context(running([sys.executable, "-m", "mechdraw", str(file)], env=variables))
            xdotool("search", "--sync", "--onlyvisible", "--name", "a.mech", "windowactivate", "--sync")
            return xdotool, saved

        yield start


def test_ctrl_and_a_digit_on_a_czech_keyboard(program):
    xdotool, saved = program("cz")
    xdotool("key", *(f"{CTRL}+{CODES[digit]}" for digit in "2145"))
    assert set(saved().figure.show) == {"polygon", "acceleration"}
    xdotool("key", *(f"{CTRL}+{SHIFT}+{CODES[digit]}" for digit in "145"))
    assert set(saved().figure.show) == {"poles"}


def test_a_tool_and_undo_on_a_russian_keyboard(program):
    xdotool, saved = program("ru")
    xdotool("key", CODES["L"], "mousemove", "300", "200", "click", "1", "mousemove", "400", "200", "click", "1")
    assert len(saved().links) == 5
    xdotool("key", f"{CTRL}+{CODES['Z']}")
    assert len(saved().links) == 4


def test_a_letter_in_an_open_menu_chooses_its_item_and_no_tool(program):
    xdotool, saved = program("us")
    xdotool("key", "alt+e", "sleep", "0.3", "key", "m")
    mirrored, before = saved().sketch, mechdraw.load("example:slider-crank").sketch
    assert (mirrored["C"] - mirrored["A"]).real < 0 < (before["C"] - before["A"]).real
