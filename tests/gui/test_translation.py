"""The window works in another language, for nothing in it goes by a title or a message."""

import gettext

import pytest
from PySide6.QtWidgets import QMessageBox

from mechdraw.base import translation


class Marked(gettext.NullTranslations):
    def gettext(self, message):
        return f"«{message}»"

    def ngettext(self, singular, plural, count):
        return f"«{singular if count == 1 else plural}»"


@pytest.fixture(autouse=True)
def marked(monkeypatch):
    monkeypatch.setattr(translation, "_catalogue", Marked)


def test_titles_are_translated(user):
    window = user.window
    assert [name for name, action in window.current.menus.actions.items() if not action.text().startswith("«")] == []
    assert all(button.text().startswith("«") for button in user.workspace.rail.buttons.values())


def test_drawing_undoing_and_practising(user):
    actions = user.workspace.menus.actions
    user.draw_four_bar()
    assert user.workspace.hint.text().startswith("«")
    assert actions["undo"].text() == "«&Undo «Add driver»»"
    user.key("Ctrl+Z", "Ctrl+Y", "Ctrl+T")
    assert user.workspace.practice.is_on
    assert actions["save"].isEnabled() and not actions["paste"].isEnabled()


@pytest.mark.parametrize("content", [None, "[points]\nA = [0]", "not a mechanism"])
def test_a_file_that_does_not_open_is_named_once(user, tmp_path, content):
    path = tmp_path / "a.mech"
    if content:
        path.write_text(content)
    user.answer(QMessageBox.StandardButton.Ok)
    user.workspace.filing.open(str(path))
    user.finish()
    assert user.messages[0].count(str(path)) == 1
