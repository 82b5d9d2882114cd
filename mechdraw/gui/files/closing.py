"""Decides whether a document may close, without losing an edit, a typed value or an export."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from mechdraw.base.errors import Notice
from mechdraw.base.translation import tr
from mechdraw.gui import dialogs
from mechdraw.gui.dialogs import Button
from mechdraw.gui.files.filing import Filing
from mechdraw.model.mechanism import Mechanism


class Closing(QObject):
    needs_user = Signal()  # there is a question or a refusal to be seen
    kept_open = Signal()

    def __init__(self, filing: Filing) -> None:
        super().__init__(filing)
        self.filing, self.canvas, self.document, self.tasks = filing, filing.canvas, filing.document, filing.tasks
        self._agreed: Mechanism | None = None  # the user has let the document close with this
        self._is_asking = False

    def forget(self) -> None:
        self._agreed = None

    def is_allowed(self, close: Callable[[], object]) -> bool:
        """If not yet, it finishes what is under way, asks what it must, and then calls `close`, which asks again."""
        refusal = self.canvas.refusal
        self.document.typing_ended.emit()
        if self._has_refused(refusal):
            self._keep_open()
            return False
        if not self.tasks.is_taken and (self._has_agreed or not self.filing.has_unsaved_work):
            return True
        # Only an edit is worth waiting for.
        if (job := self.tasks.job_in_turn) and not job.is_edit:
            job.cancel()
        if not self._is_asking:
            self._is_asking = True
            self.tasks.last_in_turn(lambda: self._ask(refusal, close))
        return False

    @property
    def _has_agreed(self) -> bool:
        return self._agreed is self.document.mechanism

    def _has_refused(self, earlier: Notice | None) -> bool:
        """The document stays open, so that the user sees why a typed value was not applied."""
        return self.canvas.refusal is not None and self.canvas.refusal is not earlier

    def _keep_open(self) -> None:
        self.needs_user.emit()
        self.kept_open.emit()

    async def _ask(self, refusal: Notice | None, close: Callable[[], object]) -> None:
        may_close = False
        try:
            may_close = not self._has_refused(refusal) and (self._has_agreed or await self._may_lose_work())
        finally:
            self._is_asking = False
            if not may_close:
                self._keep_open()
        if may_close:
            self._agreed = self.document.mechanism
            QTimer.singleShot(0, self, close)

    async def _may_lose_work(self) -> bool:
        if not self.filing.has_unsaved_work:
            return True
        self.needs_user.emit()
        return await self._may_stop() and await self.filing.may_discard()

    async def _may_stop(self) -> bool:
        if not self.filing.outputs:
            return True
        question = tr("{work} is not finished. Stop it, and close the document?", work=self.filing.outputs[0])
        return await dialogs.ask(self.canvas, question, Button.Close | Button.Cancel) == Button.Close
