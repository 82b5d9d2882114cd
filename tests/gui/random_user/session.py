"""One random user's session. It runs in its own temporary folder, on a display of its own."""

import faulthandler
import json
import os
import random
import subprocess
import sys
import time
import traceback
from collections import Counter
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QThread, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QImage, QPdfWriter
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QToolButton,
)

from mechdraw.base.errors import MechanismError
from mechdraw.base.progress import report_progress
from mechdraw.base.resources import examples
from mechdraw.files.mech.reader import parse
from mechdraw.files.store import load, read_text
from mechdraw.gui import dialogs, theme
from mechdraw.gui.files import exporting, filing
from mechdraw.gui.panels import work_bar
from mechdraw.gui.window import Window
from mechdraw.gui.work import tasks
from mechdraw.gui.work.jobs import Job, workers
from tests.gui.random_user.moves import Moves, click

FOLDER = Path.cwd()
HANG = 90  # seconds for one handler, or for all work to end once the user stops
ROUND = 50  # actions between two thorough checks
# About the display and not the program; the last is for a window that has closed under xdotool's hands.
HARMLESS = ("XDG_RUNTIME_DIR", "QXcbConnection: XCB error")


def fail(words):
    for window in QApplication.topLevelWidgets():
        if isinstance(window, Window):
            with suppress(Exception):
                print(
                    f"The document, moved by {window.current.document.move}:\n{window.current.document.dumps()[:4000]}",
                    file=sys.stderr,
                )
    print(words, file=sys.stderr, flush=True)
    os._exit(1)


def on_qt_message(kind, _, words):
    if kind not in (QtMsgType.QtDebugMsg, QtMsgType.QtInfoMsg) and not any(part in words for part in HARMLESS):
        fail(f"Qt says: {words}\n{''.join(traceback.format_stack(limit=12))}")


class PaperlessPrinter(QPdfWriter):
    PrinterMode = QPrinter.PrinterMode

    def __init__(self, _):
        super().__init__(str(FOLDER / "printed.pdf"))


class PrintDialog(QDialog):
    def __init__(self, _, parent):
        super().__init__(parent)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel, self)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)


class ConfinedFileDialog(QFileDialog):
    """A stray click must not wander off into other folders, nor a stray key name a file there."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        for kind in (QAbstractItemView, QComboBox, QToolButton):
            for widget in self.findChildren(kind):
                widget.setEnabled(widget.window() is not self)

    def selectedFiles(self):
        files = super().selectedFiles()
        return [file if Path(file).resolve().is_relative_to(FOLDER) else str(FOLDER / "stray") for file in files]


def confine():
    exporting.QPrinter, exporting.QPrintDialog = PaperlessPrinter, PrintDialog
    filing.QFileDialog = ConfinedFileDialog


def slow_down(chance, counts):
    """Few jobs or none are done within their handlers, and some last long enough to be overtaken or cancelled."""
    work_bar.DELAY = 0
    tasks.PATIENCE = chance.choice([0, 0, 0.01])
    start = Job.__init__

    def slowed(job, words, work, *rest):
        end = time.monotonic() + chance.choice([0.001] * 16 + [0.02] * 8 + [0.3])

        def dawdle():
            while time.monotonic() < end:
                report_progress()
                time.sleep(0.002)
            return work()

        counts[f"job: {words}"] += 1
        start(job, words, dawdle, *rest)

    Job.__init__ = slowed


def lay_out_files(chance):
    for name in chance.sample(sorted(examples()), 6):
        (FOLDER / f"{name}.mech").write_text(read_text(f"example:{name}"), encoding="utf-8")
    (FOLDER / "damaged.mech").write_text("[points]\nA = [0]")
    for name in "afb":
        (FOLDER / f"{name}.csv").write_text(f"variant,{name}\n1,0.2\n2,30\n")
    picture = QImage(300, 200, QImage.Format.Format_RGB32)
    picture.fill(Qt.GlobalColor.yellow)
    picture.save(str(FOLDER / "scan.png"))


class Session:
    def __init__(self, seed, actions):
        self.chance, self.counts, self.most = random.Random(seed), Counter(), actions
        self.moves = Moves(self.chance, FOLDER)
        self.hand = None  # xdotool, while it acts
        self.checking_since = None
        self.discarded = []  # the mechanisms that the user has agreed to lose
        self.log = (FOLDER / "actions.log").open("w", encoding="utf-8", buffering=1)
        lay_out_files(self.chance)
        slow_down(random.Random(seed), self.counts)
        self._watch_answers()
        new_document = Window.new_document
        Window.new_document = lambda window: self._watch(new_document(window))
        self._open_window()
        self.timer = QTimer(interval=10)
        self.timer.timeout.connect(self._tick)
        self.timer.start()

    def _watch_answers(self):
        ask = dialogs.ask

        async def watched(canvas, *arguments):
            if (answer := await ask(canvas, *arguments)) == dialogs.Button.Discard:
                self.discarded.append(canvas.document.mechanism)
            return answer

        dialogs.ask = watched

    def _open_window(self):
        self.window = window = Window()
        window.showMaximized()
        window.open(f"example:{self.chance.choice(sorted(examples()))}")
        self.counts["windows"] += 1

    def _watch(self, workspace):
        document, replace_document, shut_down = workspace.document, workspace.document.open, workspace.shut_down

        def checked(go_on, *arguments):
            self._check_nothing_is_lost(document)
            go_on(*arguments)

        document.open, workspace.shut_down = partial(checked, replace_document), partial(checked, shut_down)
        document.changed.connect(partial(self._check_history, document))
        for name, action in workspace.menus.actions.items():
            self.counts[f"command: {name}"] += 0
            action.triggered.connect(lambda _=False, name=name: self.counts.update([f"command: {name}"]))
        self.counts["documents"] += 1
        return workspace

    def _check_nothing_is_lost(self, document):
        is_discarded = any(document.mechanism is own for own in self.discarded)
        assert not document.is_modified or is_discarded, "unsaved work has gone, unasked"

    def _check_history(self, document):
        self.counts["edits"] += 1
        if change := document.history.to_undo:
            assert change.after is document.mechanism
        for earlier, later in zip(document.history.changes, document.history.changes[1:], strict=False):
            assert earlier.after is later.before, "an edit was made to a mechanism that had gone"

    def _check_at_rest(self):
        document, autosave = self.window.current.document, self.window.current.filing.autosave
        assert document.study.mechanism is document.mechanism, "the canvas shows another mechanism"
        assert document.is_veiled == self.window.current.practice.is_on
        assert parse(document.dumps()) == document.whole, f"it would not open as it is:\n{document.dumps()}"
        if document.path:
            assert load(document.path) == document.saved
        if document.is_modified and not autosave.is_due:
            assert parse(json.loads(autosave.file.read_text(encoding="utf-8"))["text"]) == document.whole

    def _act(self, kind, words):
        print(
            f"{kind} [{self.window.current.document.name}, {self.window.current.canvas.tool.name}]:",
            *words,
            file=self.log,
        )
        self.hand = subprocess.Popen(["xdotool", *words], stderr=subprocess.DEVNULL)

    def _tick(self):
        faulthandler.dump_traceback_later(HANG, exit=True)
        # Qt's file dialog asks its own questions, in a loop of its own.
        is_filing = any(dialog.isVisible() for dialog in self.window.findChildren(QFileDialog))
        assert is_filing or QThread.currentThread().loopLevel() == 1, "an event loop runs inside a handler"
        if self.hand is not None:
            if self.hand.poll() is not None:
                self.hand = None  # one more tick lets its events arrive
        elif not self.window.isVisible():
            self.window.deleteLater()
            self._open_window()
        elif self.checking_since is not None:
            self._come_to_rest()
        elif not self.window.current.document.tasks.has_queue or self.chance.random() < 0.1 or self.moves.escape():
            kind, words = self.moves.next(self.window)
            self._act(kind, words)
            self.counts.update(["actions", f"action: {kind}"])
            self.counts["actions during work"] += bool(self.window.current.document.tasks.jobs)
            if self.counts["actions"] % ROUND == 0:
                self.checking_since = time.monotonic()

    def _come_to_rest(self):
        window, waited = self.window, time.monotonic() - self.checking_since
        window.current.bar.stop()
        assert waited < HANG, f"work does not end: {[job.words for job in window.current.document.tasks.jobs]}"
        if words := self.moves.escape():
            self._act("escape", words)
        elif window.current.document.tasks.is_idle:
            self._check_at_rest()
            self.checking_since = None
            if self.counts["actions"] >= self.most:
                QApplication.exit(0)
        elif waited > 10 and window.current.work.isVisible():
            self._act("cancel", click(window.current.work.cancel, window.current.work.cancel.rect().center()))


def on_exception(kind, error, trace):
    # The program's own hook shows such an error on the canvas, but no task should let one get that far.
    note = "a refusal was not caught\n" if isinstance(error, MechanismError) else ""
    fail(note + "".join(traceback.format_exception(kind, error, trace)))


def main(seed, actions):
    faulthandler.enable()
    sys.excepthook = on_exception
    qInstallMessageHandler(on_qt_message)
    application = QApplication([])
    application.setOrganizationName("mechdraw")
    application.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    application.setQuitOnLastWindowClosed(False)
    sys.setswitchinterval(0.001)
    theme.install()
    confine()
    session = Session(seed, actions)
    application.exec()
    workers.stop()
    print(json.dumps(session.counts))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
