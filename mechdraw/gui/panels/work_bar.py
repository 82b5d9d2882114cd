"""The progress of long work, with its Cancel button, for the status bar."""

import time
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QProgressBar, QToolButton, QWidget

from mechdraw.base.translation import tr
from mechdraw.gui.work.jobs import Job
from mechdraw.gui.work.tasks import Tasks

DELAY = 0.3  # seconds before a job shows
_STEPS = 1000


class WorkBar(QWidget):
    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self.tasks = tasks
        self.job: Job[Any] | None = None
        self.words = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedSize(120, self.fontMetrics().height() - 2)
        self.progress.setAccessibleName(tr("Progress"))
        self.cancel = QToolButton()
        self.cancel.setText(tr("Cancel"))
        self.cancel.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        # No higher than the status bar's text, or the canvas would jump whenever work shows.
        self.cancel.setFixedHeight(self.fontMetrics().height() + 2)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 6, 0)
        for widget in (self.words, self.progress, self.cancel):
            layout.addWidget(widget)
        self.cancel.clicked.connect(self._cancel)
        tasks.polled.connect(self._follow)
        self.hide()

    def _follow(self) -> None:
        now = time.monotonic()
        jobs = [job for job in self.tasks.jobs if now - job.started >= DELAY]
        # It stays with one job, so that Cancel does not change its meaning under the cursor.
        if self.job not in jobs:
            self.job = jobs[0] if jobs else None
        self.setVisible(self.job is not None)
        if self.job is None:
            return
        words = tr("Cancelling…") if self.job.is_cancelled else f"{self.job.words}…"
        if len(jobs) > 1:
            words = tr("{work} (and {count} more)", work=words, count=len(jobs) - 1)
        self.words.setText(words)
        self.cancel.setEnabled(not self.job.is_cancelled)
        share = self.job.share
        self.progress.setMaximum(0 if share is None else _STEPS)
        self.progress.setValue(round(_STEPS * (share or 0)))

    def _cancel(self) -> None:
        if self.job is not None:
            self.job.cancel()
            self._follow()
