"""Decides whether a window may close, without losing an edit, a typed value or an export."""

from PySide6.QtCore import QTimer

from mechdraw.base.errors import Notice
from mechdraw.base.translation import tr
from mechdraw.gui import dialogs
from mechdraw.gui.dialogs import Button
from mechdraw.gui.files.filing import Filing
from mechdraw.model.mechanism import Mechanism


class Closing:
    def __init__(self, filing: Filing) -> None:
        self.filing, self.canvas, self.document, self.tasks = filing, filing.canvas, filing.document, filing.tasks
        self._agreed: Mechanism | None = None  # the user has let the window close with this
        self._is_asking = False

    def is_allowed(self) -> bool:
        """If not yet, it finishes what is under way, asks what it must, and then closes the window again."""
        agreed, self._agreed = self._agreed, None
        refusal = self.canvas.refusal
        self.document.typing_ended.emit()
        if self._has_refused(refusal):
            return False
        has_nothing_to_lose = not (self.document.is_modified or self.filing.outputs)
        if not self.tasks.is_taken and (has_nothing_to_lose or agreed is self.document.mechanism):
            return True
        self.tasks.drop("open")
        # Only an edit is worth waiting for.
        if (job := self.tasks.job_in_turn) and not job.is_edit:
            job.cancel()
        if not self._is_asking:
            self._is_asking = True
            self.tasks.last_in_turn(lambda: self._ask(agreed, refusal))
        return False

    def _has_refused(self, earlier: Notice | None) -> bool:
        """The window stays open, so that the user sees why a typed value was not applied."""
        return self.canvas.refusal is not None and self.canvas.refusal is not earlier

    async def _ask(self, agreed: Mechanism | None, refusal: Notice | None) -> None:
        try:
            if self._has_refused(refusal):
                return
            has_agreed = agreed is self.document.mechanism
            if not (has_agreed or (await self._may_stop() and await self.filing.may_discard())):
                return
        finally:
            self._is_asking = False
        self._agreed = self.document.mechanism
        window = self.canvas.window()
        QTimer.singleShot(0, window, window.close)

    async def _may_stop(self) -> bool:
        if not self.filing.outputs:
            return True
        question = tr("{work} is not finished. Stop it, and close the window?", work=self.filing.outputs[0])
        return await dialogs.ask(self.canvas, question, Button.Close | Button.Cancel) == Button.Close
