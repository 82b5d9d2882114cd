"""A class's tables follow their document through saving, closing, opening, renaming and a crash."""

import gc
import random
from unittest.mock import AsyncMock

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mechdraw.files.store import read_text
from mechdraw.gui.dialogs import Button
from mechdraw.gui.files import recovery
from mechdraw.gui.files.filing import Filing
from mechdraw.model.edits.parameters import rename_parameter
from tests.gui.test_classroom import Lecturer
from tests.gui.user import LEFT, wait_until


def close(user, *answers):
    closed = user.workspace
    user.answer(*answers)
    user.window.close_document()
    wait_until(lambda: closed not in user.window.workspaces)
    user.finish()


def rename(user, old, new):
    user.document.act(lambda: user.document.apply("Rename", lambda m: rename_parameter(m, old, new)))
    user.finish()


def test_tables_follow_any_sequence_of_saving_closing_and_opening(user, tmp_path, monkeypatch):
    chance, paths = random.Random(5), [tmp_path / f"{name}.mech" for name in "abc"]
    for path in paths:
        path.write_text('format = 1\n[points]\nA = [0, 0]\n[links]\n1 = ["A"]\n', encoding="utf-8")
    kept, path, done = dict.fromkeys(paths, ""), paths[0], set()
    user.open(path)
    for step in range(40):
        action = chance.choice(["type", "type", "look", "save as", "save as", "reopen", "reopen", "clear"])
        done.add(action)
        if action == "save as":
            other = chance.choice(paths)
            monkeypatch.setattr(Filing, "choose", AsyncMock(return_value=str(other)))  # Qt would ask to replace it
            user.workspace.menus.actions["save-as"].trigger()
            user.finish()
            kept[other], path = kept[path], other
        elif action == "reopen":
            close(user)
            user.open(path := chance.choice(paths))
        else:
            lecturer = Lecturer(user)
            assert [row[0] for row in lecturer.rows] == kept[path].split(), step
            assert kept[path] or "as you left it" not in lecturer.page.news.text()
            if action == "type":
                lecturer.click(0, 0)
                lecturer.type(f"S{step}\n")
                kept[path] = f"S{step}"
            elif action == "clear":
                lecturer.press("new")
                kept[path] = ""
            lecturer.window.close()
    assert len(done) == 5 and any(kept.values())


def test_an_unsaved_document_asks_before_its_table_is_lost_and_passes_it_to_no_other(user, tmp_path, qtbot):
    user.open("example:four-bar")
    lecturer = Lecturer(user)
    for character in "Ada":  # and no Enter
        QTest.keyClick(lecturer._focus(), character)
    with qtbot.waitSignal(lecturer.window.destroyed):
        close(user, Button.Save, tmp_path / "a.mech")
    assert "tables are kept only if it is saved" in user.messages[-1]
    user.open("example:four-bar")
    other = Lecturer(user)
    assert other.rows == [] and not other.page.news.text()
    other.type("Bob\n")
    close(user, Button.Discard)
    user.open(tmp_path / "a.mech")
    again = Lecturer(user)
    assert again.rows[0][:2] == ["Ada", "40"] and "as you left it" in again.page.news.text()
    assert len(list((recovery.folder() / "tables").iterdir())) == 1
    user.window.close()
    assert not again.window.isVisible()


def test_an_unsaved_documents_table_is_restored_after_a_crash(user):
    user.open("example:four-bar")
    Lecturer(user).type("Ada\n")
    autosave = user.workspace.filing.autosave
    wait_until(autosave.file.exists)
    autosave._lock.unlock()
    (draft,) = recovery.abandoned_drafts()
    filing = user.window.new_document().filing
    filing.tasks.in_turn(lambda: filing.restore(draft))
    user.finish()
    assert Lecturer(user).rows[0][0] == "Ada"


def test_headings_follow_a_renamed_parameter_with_or_without_the_window(user, tmp_path):
    (path := tmp_path / "a.mech").write_text(read_text("example:four-bar"), encoding="utf-8")
    user.open(path)
    Lecturer(user).paste("Name\ta [cm]\nAnn\t4.2\n")
    marker = Lecturer(user, "mark-class")
    marker.type("1\n")
    before = dict(marker.findings)
    rename(user, "a", "r")
    marker.finish()
    assert [page.grid.headings[1] for page in marker.window.pages] == ["r [cm]"] * 2 and marker.findings == before
    marker.key("Ctrl+Z")
    assert marker.page.grid.headings[1] == "r [cm]"
    close(user, Button.Discard)
    user.open(path)
    assert user.workspace.filing.kept.tables["students"][0][1] == "a [cm]"
    rename(user, "a", "crank")
    assert Lecturer(user).page.grid.headings[1] == "crank [cm]"


def test_a_dialog_is_dropped_with_its_document(user, qtbot):
    user.open("example:four-bar")
    lecturer = Lecturer(user)
    user._timer.stop()
    QTest.mouseClick(lecturer.page.ask_button, LEFT)
    assert QApplication.activeModalWidget() is not None
    with qtbot.waitSignal(lecturer.window.destroyed):
        user.window.close_document()
        assert QApplication.activeModalWidget() is None
    gc.collect()  # a coroutine that was left waiting would warn now


def test_tables_follow_a_file_that_is_moved_and_not_one_that_is_copied(user, tmp_path):
    first, copy, moved = (tmp_path / f"{name}.mech" for name in ("first", "copy", "moved"))
    for path in (first, copy):
        path.write_text(read_text("example:four-bar"), encoding="utf-8")
    user.open(first)
    lecturer = Lecturer(user)
    lecturer.click(0, 0)
    lecturer.type("S1\n")
    lecturer.window.close()
    close(user)
    user.open(copy)
    assert not user.workspace.filing.kept.tables
    first.rename(moved)
    user.open(moved)
    assert [row[0] for row in Lecturer(user).rows] == ["S1"]
