import pytest
from PySide6.QtCore import QSettings, Qt

from mechdraw.gui.files import recovery
from mechdraw.gui.panels import work_bar
from mechdraw.gui.window import Window
from mechdraw.gui.work.jobs import Job, workers
from mechdraw.gui.work.tasks import Tasks
from tests.gui.holds import Holds
from tests.gui.user import User, wait_until


@pytest.fixture
def desktop(qapp, tmp_path, monkeypatch):
    """Settings and autosaves go to a folder of the test's own."""
    qapp.setOrganizationName("mechdraw")
    qapp.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    monkeypatch.setattr(recovery, "folder", lambda: tmp_path / "recovery")


def _give_up_work(window):
    for workspace in window.workspaces:
        workspace.bar.stop()
        workspace.document.tasks.drop_all()
        workspace.document.saved = workspace.document.whole
    wait_until(lambda: workers.tidy() or workers.is_idle)


@pytest.fixture
def user(desktop, qtbot):
    window = Window()
    qtbot.addWidget(window, before_close_func=_give_up_work)
    window.resize(1366, 720)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    user = User(window)
    user.finish()
    return user


@pytest.fixture
def hold(user, monkeypatch):
    """Makes the work with given words last until it is released, and the user go on without waiting for it."""
    holds = Holds(user)
    start = Job.__init__
    monkeypatch.setattr(
        Job, "__init__", lambda job, words, work, *rest: start(job, words, holds.wrapped(words, work), *rest)
    )
    monkeypatch.setattr(work_bar, "DELAY", 0)
    monkeypatch.setattr(Tasks, "frame", Tasks.work)
    yield holds
    holds.words.clear()
