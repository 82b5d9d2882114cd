"""Nothing that is drawn may be lost."""

import os
import subprocess
import sys
import time
import warnings

import pytest
from PySide6.QtCore import QEvent, QEventLoop, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QImage, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

import mechdraw
from mechdraw.files.store import read_text
from mechdraw.gui.application import Guard, open_window
from mechdraw.gui.files.filing import recent_files
from mechdraw.gui.window import Window
from mechdraw.model.edits import adding
from tests.gui.user import LEFT, PLAIN, wait_until

Button = QMessageBox.StandardButton

DRAW_AND_WAIT = """
import pathlib, sys
from PySide6.QtWidgets import QApplication
from mechdraw.gui.files import recovery
from mechdraw.gui.application import open_window
from tests.gui.user import User
recovery.folder = lambda: pathlib.Path(sys.argv[1])
application = QApplication([])
window = open_window(None)
window.resize(1366, 720)
User(window).draw_four_bar()
application.exec()
"""


def test_work_comes_back_after_the_program_is_killed(desktop, tmp_path, qtbot, pytestconfig):
    folder = tmp_path / "recovery"
    process = subprocess.Popen([sys.executable, "-c", DRAW_AND_WAIT, str(folder)], cwd=pytestconfig.rootpath)
    try:
        while not any("drivers" in file.read_text() for file in folder.glob("*.json")):
            assert process.poll() is None
            time.sleep(0.05)
        meanwhile = open_window(None)
        assert not meanwhile.current.document.mechanism.points, "a running program's work is not taken from it"
        meanwhile.close()
    finally:
        process.kill()
        process.wait()
    window = open_window(None)
    wait_until(lambda: window.current.document.tasks.is_idle)
    m = window.current.document.mechanism
    assert ([d.value for d in m.dimensions], len(m.drivers)) == ([40, 120, 80], 1)
    assert window.isWindowModified()
    window.current.document.saved = m
    window.close()
    assert not list(folder.iterdir())


def test_a_save_that_fails_midway_leaves_the_old_file_and_the_work(user, tmp_path, monkeypatch):
    path, text = tmp_path / "mine.mech", read_text("example:four-bar")
    path.write_text(text, encoding="utf-8")
    user.open(path)
    user.click("E")
    user.key("Del")

    def full(descriptor):
        os.ftruncate(descriptor, 100)
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        user.answer(Button.Ok)
        user.key("Ctrl+S")
    assert "No space left" in user.messages[0]
    assert path.read_text(encoding="utf-8") == text
    assert user.window.isWindowModified()
    user.key("Ctrl+S")
    assert mechdraw.load(path) == user.mechanism
    assert "# crank" in path.read_text(encoding="utf-8")
    assert not user.window.isWindowModified()


def test_an_unexpected_exception_shows_a_message_and_the_document_still_saves(user, tmp_path, monkeypatch):
    user.draw_four_bar()
    before = user.mechanism
    monkeypatch.setattr(sys, "excepthook", Guard(user.window))
    monkeypatch.setattr(adding, "add_link", lambda *_: 1 / 0)
    user.key("L")
    user.click(-30 + 90j)
    # Posted, so that the error surfaces in the event loop as it would in use.
    at, loop = user.pixel(40 + 110j), QEventLoop()
    at = QPointF(at.real, at.imag)
    QApplication.postEvent(user.canvas, QMouseEvent(QEvent.Type.MouseButtonPress, at, at, LEFT, LEFT, PLAIN))
    QTimer.singleShot(0, loop.quit)
    loop.exec()
    user.wait()
    box = user.window.findChild(QMessageBox)
    assert "intact" in box.text()
    box.close()
    user.answer(tmp_path / "rescued")
    user.key("Ctrl+S")
    assert mechdraw.load(tmp_path / "rescued.mech") == before


def test_discarding_asks_first(user, tmp_path):
    user.draw_four_bar()
    drawn = user.mechanism
    user.answer(Button.Cancel)
    user.key("Ctrl+W")
    user.answer(Button.Cancel)
    user.window.close()
    user.wait()
    assert user.window.isVisible()
    assert user.mechanism is drawn
    user.answer(Button.Save, tmp_path / "kept.mech")
    user.key("Ctrl+W")
    user.finish()
    assert not user.mechanism.points
    assert recent_files() == [str(tmp_path / "kept.mech")]
    user.answer(tmp_path / "kept.mech")
    user.key("Ctrl+O")
    assert user.mechanism == drawn


def drop(user, path):
    window = user.window
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    with warnings.catch_warnings(action="ignore"):  # the QPointF form is newer than the oldest Qt supported
        enter = QDragEnterEvent(QPoint(400, 300), Qt.DropAction.CopyAction, data, LEFT, PLAIN)
    QApplication.sendEvent(window, enter)
    QApplication.sendEvent(window, QDropEvent(QPointF(400, 300), Qt.DropAction.CopyAction, data, LEFT, PLAIN))
    user.wait()


def test_a_dropped_file_opens_and_a_bad_one_changes_nothing(user, tmp_path):
    (tmp_path / "good.mech").write_text(read_text("example:six-bar"), encoding="utf-8")
    (tmp_path / "bad.mech").write_text("[points]\nA = [0]")
    drop(user, tmp_path / "good.mech")
    user.answer(Button.Ok)
    drop(user, tmp_path / "bad.mech")
    assert "line 2" in user.messages[0]
    assert user.mechanism == mechdraw.load("example:six-bar")


def test_a_picture_is_calibrated_by_two_points_and_saved(user, tmp_path):
    image = QImage(400, 200, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.red)
    image.save(str(tmp_path / "scan.png"))
    drop(user, tmp_path / "scan.png")
    picture = user.mechanism.underlay
    middle = complex(*picture.at) + picture.width * (0.5 + 0.25j)
    user.click(middle - picture.width / 4, middle + picture.width / 4)
    user.type("1 m")
    assert user.mechanism.underlay.width == pytest.approx(2000, rel=0.005)
    user.answer(tmp_path / "traced.mech")
    user.key("Ctrl+S")
    user.key("Ctrl+W")
    user.open(tmp_path / "traced.mech")
    assert QImage.fromData(user.mechanism.underlay.image).size() == image.size()
    colour = user.canvas.grab().toImage().pixelColor(user.canvas.rect().center())
    assert colour.red() > colour.green() + 80


def test_an_example_opens_from_its_thumbnail(user):
    gallery = user.workspace.welcome.gallery
    item = gallery.findItems("Four-bar", Qt.MatchFlag.MatchExactly)[0]
    QTest.mouseClick(gallery.viewport(), LEFT, pos=gallery.visualItemRect(item).center())
    user.wait()
    assert user.mechanism == mechdraw.load("example:four-bar")
    assert user.document.path is None
    assert not gallery.isVisible()


def test_the_size_of_the_window_is_remembered(user, qtbot):
    user.window.resize(777, 555)
    user.window.close()
    again = Window()
    qtbot.addWidget(again)
    again.show()
    assert again.height() == 555
