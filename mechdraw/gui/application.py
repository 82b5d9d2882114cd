"""Starts the window, restores what a crash left, and keeps an unexpected error from costing any work."""

import gc
import signal
import sys
import traceback
from functools import partial
from types import TracebackType

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.gui.document import Document
from mechdraw.gui.files.recovery import abandoned_drafts
from mechdraw.gui.window import Window
from mechdraw.gui.work.jobs import workers
from mechdraw.kinematics.several import Moves, posed
from mechdraw.model.mechanism import Mechanism

_SWITCH_INTERVAL = 0.001  # seconds for which a worker may keep the window's thread waiting, each time


def run_window(path: str | None, changed: Mechanism | None = None, moves: Moves = ()) -> int:
    """`changed` is the file's mechanism with parameters set on the command line."""
    application = QApplication(sys.argv[:1])
    application.setOrganizationName("mechdraw")
    application.setApplicationName("mechdraw")
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    windows = open_windows(path, changed, moves)
    sys.excepthook = Guard(windows)
    gc.freeze()  # or each full collection walks all that was imported, and a drag stutters
    workers.enable_collector()
    sys.setswitchinterval(_SWITCH_INTERVAL)
    status = application.exec()
    workers.stop()
    return status


async def _set_and_move(document: Document, changed: Mechanism | None, moves: Moves) -> None:
    if changed is not None:
        await document.apply(tr("Set parameters"), lambda _: changed)
    if any(moves[1:]):
        solver = document.solver
        await document.drive_all(lambda: Study(*posed(solver, moves)).pose)
    elif any(moves):
        await document.drive(moves[0])


def open_windows(path: str | None, changed: Mechanism | None = None, moves: Moves = ()) -> list[Window]:
    """One for the file that was asked for, and one for each piece of unsaved work."""
    windows = []
    if path is not None:
        windows.append(Window())
        windows[0].filing.open(path, partial(_set_and_move, windows[0].document, changed, moves))
    for draft in abandoned_drafts():
        windows.append(window := Window())
        window.document.tasks.in_turn(partial(window.filing.restore, draft))
    windows = windows or [Window()]
    for window in windows:
        window.show()
    return windows


def _is_repeated(error: MechanismError, shown: object) -> bool:
    """Telling of an error paints the canvas again, so one that arises in painting would come for ever."""
    if not isinstance(shown, MechanismError):
        return False
    return traceback.extract_tb(shown.__traceback__) == traceback.extract_tb(error.__traceback__)


class Guard:
    """Takes the place of `sys.excepthook`. A mechanism is never changed in place, so the document is still whole."""

    def __init__(self, windows: list[Window]) -> None:
        self.windows = windows
        self._seen: set[str] = set()

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        window = next((w for w in self.windows if w.isActiveWindow()), self.windows[0])
        if isinstance(error, MechanismError):
            if not _is_repeated(error, window.canvas.notice):
                window.canvas.tell(error)
            return
        details = "".join(traceback.format_exception(kind, error, trace))
        window.bar.stop()
        window.report(tr("Unexpected error: {error}. Your document is intact.", error=error))
        # An error in painting comes again with every frame; one message is enough.
        if details not in self._seen:
            self._seen.add(details)
            words = tr(
                "Something went wrong inside mechdraw: {error}\n\nYour document is intact, and you can save it.",
                error=error,
            )
            box = QMessageBox(QMessageBox.Icon.Warning, "mechdraw", words, parent=window)
            box.setTextFormat(Qt.TextFormat.PlainText)
            box.setDetailedText(details)
            box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            box.setModal(False)
            box.show()
