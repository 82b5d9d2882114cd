"""Long work shows its progress, and can be cancelled without loss."""

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QProgressDialog, QPushButton

from mechdraw.gui import busy
from mechdraw.gui.document import REST


@pytest.fixture
def cancel(monkeypatch):
    """Makes all work count as long, and presses Cancel when a bar with these words has got far enough."""
    timer, seen = QTimer(interval=0), []

    def when(words, share=None):
        def look():
            bar = QApplication.activeModalWidget()
            if isinstance(bar, QProgressDialog) and bar.labelText() == words:
                seen.append(bar.value() / (bar.maximum() or 1))
                if share is None or seen[-1] >= share:
                    QTest.mouseClick(bar.findChild(QPushButton), Qt.MouseButton.LeftButton)
                    timer.stop()
                    monkeypatch.undo()

        monkeypatch.setattr(busy, "PATIENCE", 0)
        timer.timeout.connect(look)
        timer.start()
        return seen

    yield when
    timer.stop()


def test_an_export_shows_progress_and_writes_nothing_when_cancelled(user, cancel):
    user.open("example:six-bar")
    user.in_export = lambda dialog: dialog.kind.setCurrentText("Animated GIF")
    shares = cancel("Exporting…", 0.1)
    user.key("Ctrl+E")
    assert user.notice == "exporting was cancelled"
    assert shares == sorted(shares) and 0.1 <= shares[-1] < 0.2
    assert QApplication.activeModalWidget() is None


def test_a_cancelled_construction_leaves_the_mechanism_on_show(user, cancel):
    user.open("example:jansen")
    cancel("Constructing…")
    user.key("Ctrl+9")
    assert user.notice.startswith("constructing was cancelled")
    assert not user.document.scene.poles and len(user.points) == 8
    user.key("Right")
    assert len(user.document.scene.poles) == 28 and not user.notice


def test_a_cancelled_movement_does_not_start_again(user, cancel):
    user.open("example:jansen")
    cancel("Constructing…")
    user.key("Right")
    QTest.qWait(2 * REST)
    assert user.notice.startswith("constructing was cancelled")


def test_a_drag_ends_though_a_dialog_took_the_release(user):
    user.open("example:four-bar")
    user.drag("B", 40j, release=False)
    move = user.document.move
    user.point_at(-10 + 38j)
    assert user.document.move == move != 0


def test_a_cancelled_edit_changes_nothing(user, cancel):
    user.open("example:four-bar")
    before = user.mechanism
    cancel("Solving the dimensions…")
    user.key("Ctrl+F")
    assert user.notice == "solving the dimensions was cancelled"
    assert user.mechanism is before and not user.document.history.count()
