from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from mechdraw.files.store import read_text


def test_a_note_shows_as_plain_text_blocks_nothing_and_goes_with_its_cause(user, tmp_path):
    text = read_text("example:four-bar").replace("[figure]", '[figure]\nhide = ["<b>nothing"]')
    (tmp_path / "a.mech").write_text(text, encoding="utf-8")
    user.open(tmp_path / "a.mech")
    notes = user.workspace.notes
    assert notes.isVisible() and "<b>nothing" in notes.text() and notes.textFormat() == Qt.TextFormat.PlainText
    assert "&lt;b&gt;nothing" in notes.button.toolTip()
    assert QApplication.activeModalWidget() is None and user.canvas.childAt(notes.geometry().center()) is None
    user.press(notes.button)
    assert not notes.isVisible() and notes.button.text() == "1 note"
    user.workspace.menus.actions["unhide"].trigger()
    user.wait()
    assert not notes.button.isVisible()
    user.key("Ctrl+Z")
    assert notes.isVisible()
    user.key("Ctrl+T")
    assert not notes.isVisible(), "a note may give the solution away"
