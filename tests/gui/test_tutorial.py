"""The tutorial works as it is written."""

import re
import xml.etree.ElementTree as ET
from functools import partial
from pathlib import Path

import pytest
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtWidgets import QLabel, QLineEdit, QListWidget

import mechdraw
from mechdraw.kinematics.solver import Solver
from tests.gui.tutorial import SKETCH, follow

PAGE = Path(__file__).parents[2] / "docs" / "tutorial.md"
STEPS = {
    int(number): " ".join(words.split()).translate(str.maketrans("₁₂₃₄₅₆", "123456"))
    for number, words in re.findall(r"^(\d+)\. (.*(?:\n +\S.*)*)", PAGE.read_text("utf-8"), re.MULTILINE)
}
ROUGH = {"A": 7 - 6j, "B": 38 + 71j, "C": 141 + 88j, "D": 118 + 9j, "E": 163 + 131j}


def on_screen(window):
    def showing(kind):
        return [widget for widget in window.findChildren(kind) if widget.isVisible()]

    texts = [widget.text() for widget in showing(QLabel) + showing(QLineEdit)]
    texts += [view.item(row).text() for view in showing(QListWidget) for row in range(view.count())]
    texts += [window.windowTitle(), window.current.side.compare.toPlainText()]
    return "\n".join(QTextDocumentFragment.fromHtml(text).toPlainText() for text in texts).replace("\xa0", " ")


def record(user, monkeypatch):
    """A list that fills with the keys pressed, the values typed and the names of the files saved."""
    given = []

    def note(action, *values):
        given.extend(value.name if isinstance(value, Path) else value for value in values)
        action(*values)

    for name in ("key", "type", "answer"):
        monkeypatch.setattr(user, name, partial(note, getattr(user, name)))
    return given


def test_each_step_takes_the_keys_and_shows_the_words_that_the_page_gives(user, tmp_path, monkeypatch):
    given, done = record(user, monkeypatch), []
    for step in follow(user, tmp_path):
        words = STEPS[step]
        assert set(given) == {key or typed for key, typed in re.findall(r"\*\*(.+?)\*\*|`(.+?)`", words)}, step
        for quoted in re.findall("“(.+?)”", words):
            assert quoted in on_screen(user.window), step
        assert not user.notice, step
        given.clear()
        done.append(step)
    assert done == list(STEPS)


@pytest.mark.parametrize("sketch", [SKETCH, ROUGH], ids=["on the grid", "rough"])
def test_it_ends_with_the_six_bar_solved_saved_and_exported(user, tmp_path, sketch):
    for step in follow(user, tmp_path, sketch):
        if step == 15:
            crank = user.points["B"] - user.points["A"]
            assert crank == pytest.approx(90j, abs=1)
            assert abs(crank) == pytest.approx(90)
        elif step == 20:
            assert user.canvas.step == 2
        elif step == 21:
            assert (user.canvas.step, user.workspace.steps.list.count()) == (None, 10)
        elif step == 22:
            assert "±9.3 %" in user.workspace.side.compare.toPlainText()

    assert [c.result for c in user.document.scene.constructions] == pytest.approx([-0.11203], abs=5e-7)
    assert not user.document.is_modified
    saved, example = mechdraw.load(tmp_path / "six-bar.mech"), mechdraw.load("example:six-bar")
    assert saved.links == example.links
    assert Solver(saved).instant().velocity("E")[0] == pytest.approx([-0.11203, 0], abs=5e-7)

    root = ET.parse(tmp_path / "six-bar.svg").getroot()
    lines = ["".join(element.itertext()) for element in root.iter() if element.tag.endswith("text")]
    assert any(line.startswith("v61 = 0.112 m/s by rotated velocities") for line in lines)
    a, d = (float(root.find(f".//*[@id='point-{name}']").get("cx")) for name in "AD")
    assert d - a == pytest.approx(130 / 2, abs=0.01)
