import pytest
from PySide6.QtCore import QSettings, Qt

from mechdraw.gui import recovery
from mechdraw.gui.window import Window
from tests.gui.user import User


@pytest.fixture
def desktop(qapp, tmp_path, monkeypatch):
    """Settings and autosaves go to a folder of the test's own."""
    qapp.setOrganizationName("mechdraw")
    qapp.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    monkeypatch.setattr(recovery, "folder", lambda: tmp_path / "recovery")


@pytest.fixture
def user(desktop, qtbot):
    window = Window()
    qtbot.addWidget(window, before_close_func=lambda w: setattr(w.document, "saved", w.document.mechanism))
    window.resize(1366, 720)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    return User(window)
