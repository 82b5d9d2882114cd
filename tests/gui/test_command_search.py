"""The searchable list of commands."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mechdraw.gui.shell.command_search import _ALSO, entries, matching


def search(user, words, *keys):
    user.key("Ctrl+K")
    popup = QApplication.activePopupWidget()
    QTest.keyClicks(popup.field, words)
    for key in keys:
        QTest.keyClick(popup.field, key)
    user.finish()
    return popup


def test_a_command_is_found_by_its_words_and_run(user):
    search(user, "jansen", Qt.Key.Key_Return)
    assert user.document.name == "jansen"
    search(user, "instant cent", Qt.Key.Key_Return)
    assert "poles" in user.mechanism.figure.show
    search(user, "gears", Qt.Key.Key_Down, Qt.Key.Key_Up, Qt.Key.Key_Return)
    assert user.canvas.tool.name == "wheel" and QApplication.activePopupWidget() is None


def test_words_that_find_nothing_do_nothing(user):
    popup = search(user, "<b>zzz", Qt.Key.Key_Return)
    assert popup.nothing.isVisible() and not popup.found
    user.close_popup()


def test_every_command_is_listed(user):
    menus = user.workspace.menus
    known = entries(menus)
    titles = {entry.title.removesuffix(" ✓") for entry in known}
    unlisted = {name for name, action in menus.actions.items() if action.text().replace("&", "") not in titles}
    assert unlisted == {"search", "marks"}
    assert set(_ALSO) <= set(menus.actions)
    assert matching(known, "svg")[0].title == "Export…"


@pytest.mark.parametrize("words", ["rotated", "compare"])
def test_it_gives_nothing_away_in_practice(user, words):
    user.open("example:four-bar")
    user.key("Ctrl+T")
    before = user.mechanism, user.workspace.side.page
    search(user, words, Qt.Key.Key_Return)
    user.close_popup()
    assert (user.mechanism, user.workspace.side.page) == before
