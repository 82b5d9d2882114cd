"""Several documents at once."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox, QTabBar

import mechdraw
from mechdraw.files.store import read_text
from tests.gui.user import LEFT, wait_until

Button = QMessageBox.StandardButton


def names(user):
    return [user.window.tabs.tabText(index) for index in range(user.window.tabs.count())]


def click_tab(user, index, button=LEFT):
    QTest.mouseClick(user.window.tabs, button, pos=user.window.tabs.tabRect(index).center())
    user.finish()


def edited(user, example):
    user.open(f"example:{example}")
    user.key("Ctrl+M")


def test_each_document_keeps_its_own_history_tool_and_pose(user):
    edited(user, "four-bar")
    user.key("Right", "Right")
    move = user.document.move
    user.key("Ctrl+N", "L")
    user.click(0, 50)
    assert names(user) == ["● four-bar", "● Untitled"]
    click_tab(user, 0)
    assert (user.canvas.tool.name, user.document.move) == ("move", move)
    user.key("Ctrl+Z")
    assert user.mechanism == mechdraw.load("example:four-bar")
    assert names(user) == ["four-bar", "● Untitled"] and not user.window.isWindowModified()
    user.key("Ctrl+Tab")
    assert (user.canvas.tool.name, list(user.points)) == ("link", ["A", "B"])
    assert user.window.isWindowModified()


def test_links_are_copied_from_one_document_into_another(user):
    user.open("example:slider-crank")
    source = user.points
    user.key("Ctrl+A", "Ctrl+C")
    user.press(user.window.new_tab)
    user.key("Ctrl+V")
    assert user.points["C"] - user.points["A"] == pytest.approx(source["C"] - source["A"])


def test_a_document_that_goes_behind_stops_playing_and_applies_what_is_typed(user):
    user.open("example:slider-crank")
    user.open("example:four-bar")
    user.show_tab("Parts")
    user.key("Space")
    second = user.workspace
    user.fill(second.properties.fields["Title"], "Mine", end=None)
    click_tab(user, 0)
    assert second.document.mechanism.title == "Mine" and not second.bar.is_playing
    assert user.canvas.hasFocus()


def test_a_file_has_one_tab_and_is_read_again_once_it_has_changed(user, tmp_path):
    path = tmp_path / "a&b.mech"
    path.write_text(read_text("example:four-bar"), encoding="utf-8")
    user.open(path)
    user.key("Ctrl+M", "Ctrl+N")
    user.open(path)
    assert names(user) == ["● a&&b.mech", "Untitled"] and user.document.is_modified
    path.write_text(read_text("example:watt"), encoding="utf-8")
    user.answer(Button.Cancel)
    user.window.open(str(path))
    user.finish()
    assert user.document.is_modified and "changed on the disk" in user.messages[0]
    user.answer(Button.Discard)
    user.open(path)
    assert user.mechanism == mechdraw.load("example:watt") and len(names(user)) == 2


def test_one_file_is_not_saved_from_two_tabs(user, tmp_path):
    path = tmp_path / "a.mech"
    path.write_text(read_text("example:four-bar"), encoding="utf-8")
    user.open(path)
    user.open("example:watt")
    user.document.act(lambda: user.workspace.filing._save_to(str(path)))
    user.finish()
    first = user.window.workspaces[0].document
    assert first.path is None and first.is_modified, "its file holds another mechanism now"


def test_closing_a_tab_asks_about_that_document_alone(user):
    edited(user, "four-bar")
    edited(user, "watt")
    user.open("example:jansen")
    user.answer(Button.Discard)
    user.press(user.window.tabs.tabButton(0, QTabBar.ButtonPosition.RightSide))
    wait_until(lambda: len(names(user)) == 2)
    assert user.messages == ["Save the changes to four-bar?"] and names(user) == ["● watt", "jansen"]
    click_tab(user, 1, Qt.MouseButton.MiddleButton)
    wait_until(lambda: names(user) == ["● watt"])
    user.key("Ctrl+Z", "Ctrl+W")
    assert names(user) == ["Untitled"] and user.window.isVisible()
    user.key("Ctrl+W")
    wait_until(lambda: not user.window.isVisible())


def test_quitting_asks_about_each_and_a_cancel_keeps_them_all(user, tmp_path):
    edited(user, "four-bar")
    edited(user, "watt")
    user.answer(Button.Discard, Button.Cancel)
    user.key("Ctrl+Q")
    wait_until(lambda: not user.answers)
    user.finish()
    assert user.window.isVisible() and names(user) == ["● four-bar", "● watt"]
    user.answer(Button.Save, tmp_path / "a.mech", Button.Discard)
    user.key("Ctrl+Q")
    wait_until(lambda: not user.window.isVisible())
    assert [words.split()[-1] for words in user.messages] == ["watt?", "four-bar?", "four-bar?", "watt?"]
    assert mechdraw.load(tmp_path / "a.mech").title == "Four-bar"
    assert not list((tmp_path / "recovery").glob("*.json"))
