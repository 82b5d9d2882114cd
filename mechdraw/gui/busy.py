"""Keeps the window alive during long work, with a progress bar and a Cancel button."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QProgressDialog

from mechdraw.model.errors import MechanismError
from mechdraw.model.progress import Cancelled, is_watched, watched

PATIENCE = 0.5  # seconds before the bar appears
_BREATH = 0.04  # seconds between two turns of the event loop


class _Bar(QProgressDialog):
    """Meanwhile the windows' own timers wait, for they would start the same work again."""

    def __init__(self, words: str) -> None:
        super().__init__(words, "Cancel", 0, 0, QApplication.activeWindow(), autoReset=False)
        self.setWindowTitle("mechdraw")
        self.setWindowModality(Qt.WindowModality.ApplicationModal)
        self._windows = [own for own in QApplication.topLevelWidgets() if own.inherits("QMainWindow")]
        for window in self._windows:
            for timer in window.findChildren(QTimer):
                timer.installEventFilter(self)
        self.show()

    def eventFilter(self, target: QObject, event: QEvent) -> bool:
        return event.type() == QEvent.Type.Timer and target.parent() is not self

    def advance(self, share: float | None) -> None:
        self.setMaximum(0 if share is None else 1000)
        with watched(None):
            self.setValue(round(999 * (share or 0)))
            QApplication.processEvents()
        if self.wasCanceled():
            raise Cancelled

    def finish(self) -> None:
        for window in self._windows:
            for timer in window.findChildren(QTimer):
                timer.removeEventFilter(self)
        self.reset()
        self.hide()
        self.deleteLater()


@contextmanager
def busy(words: str) -> Iterator[None]:
    """For work that may take long. If the user cancels it, that is raised as a MechanismError."""
    if is_watched():
        yield
        return
    due, bar = time.monotonic() + PATIENCE, None

    def listen(share: float | None) -> None:
        nonlocal due, bar
        if time.monotonic() >= due:
            bar = bar or _Bar(f"{words}…")
            bar.advance(share)
            due = time.monotonic() + min(_BREATH, PATIENCE)

    try:
        with watched(listen):
            yield
    except Cancelled:
        raise MechanismError(f"{words.lower()} was cancelled") from None
    finally:
        if bar:
            bar.finish()
