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
from mechdraw.gui import theme
from mechdraw.gui.document import Document
from mechdraw.gui.files.recovery import abandoned_drafts
from mechdraw.gui.window import Window
from mechdraw.gui.work.jobs import workers
from mechdraw.kinematics.several import Moves, posed
from mechdraw.model.mechanism import Mechanism

_YOUNG_OBJECTS = 10_000  # between collections; a frame makes a few thousand, and frees them itself
_SWITCH_INTERVAL = 0.001  # seconds for which a worker may keep the window's thread waiting, each time


def run_window(path: str | None, changed: Mechanism | None = None, moves: Moves = ()) -> int:
    """`changed` is the file's mechanism with parameters set on the command line."""
    application = QApplication(sys.argv[:1])
    application.setOrganizationName("mechdraw")
    application.setApplicationName("mechdraw")
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    theme.install()
    sys.excepthook = Guard(open_window(path, changed, moves))
    gc.freeze()  # or each full collection walks all that was imported, and a drag stutters
    gc.set_threshold(_YOUNG_OBJECTS)
    workers.enable_collector()
    sys.setswitchinterval(_SWITCH_INTERVAL)
    status = application.exec()
    workers.stop()
    return status


async def _set_and_move(changed: Mechanism | None, moves: Moves, document: Document) -> None:
    if changed is not None:
        await document.apply(tr("Set parameters"), lambda _: changed)
    if any(moves[1:]):
        solver = document.solver
        await document.drive_all(lambda: Study(*posed(solver, moves)).pose)
    elif any(moves):
        await document.drive(moves[0])


def open_window(path: str | None, changed: Mechanism | None = None, moves: Moves = ()) -> Window:
    """With a tab for the file that was asked for, and one for each piece of unsaved work."""
    window = Window()
    if path is not None:
        window.open(path, partial(_set_and_move, changed, moves))
    for number, draft in enumerate(abandoned_drafts()):
        workspace = window.new_document() if number or path is not None else window.current
        workspace.document.tasks.in_turn(partial(workspace.filing.restore, draft))
    window.show()
    return window


def _is_repeated(error: MechanismError, shown: object) -> bool:
    """Telling of an error paints the canvas again, so one that arises in painting would come for ever."""
    if not isinstance(shown, MechanismError):
        return False
    return traceback.extract_tb(shown.__traceback__) == traceback.extract_tb(error.__traceback__)


class Guard:
    """Takes the place of `sys.excepthook`. A mechanism is never changed in place, so the document is still whole."""

    def __init__(self, window: Window) -> None:
        self.window = window
        self._seen: set[str] = set()

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        workspace = self.window.current
        if isinstance(error, MechanismError):
            if not _is_repeated(error, workspace.canvas.notice):
                workspace.canvas.tell(error)
            return
        details = "".join(traceback.format_exception(kind, error, trace))
        workspace.bar.stop()
        workspace.report(tr("Unexpected error: {error}. Your document is intact.", error=error))
        # An error in painting comes again with every frame; one message is enough.
        if details not in self._seen:
            self._seen.add(details)
            words = tr(
                "Something went wrong inside mechdraw: {error}\n\nYour document is intact, and you can save it.",
                error=error,
            )
            box = QMessageBox(QMessageBox.Icon.Warning, "mechdraw", words, parent=self.window)
            box.setTextFormat(Qt.TextFormat.PlainText)
            box.setDetailedText(details)
            box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            box.setModal(False)
            box.show()
