"""Keeps a copy of unsaved work, and finds the copies that a crash has left."""

import json
import uuid
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer, Signal

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.files.store import write_text
from mechdraw.gui.document import Document

_DELAY = 300  # ms after an edit


class Draft(NamedTuple):
    file: Path
    lock: QLockFile
    text: str
    path: str | None
    name: str


def folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)) / "recovery"


def _lock(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process has gone, however old it is
    return lock


def abandoned_drafts() -> Iterator[Draft]:
    """Each comes locked, so that two programs starting together do not both take it."""
    for file in sorted(folder().glob("*.json")):
        lock = _lock(file)
        if lock.tryLock(0):
            with suppress(OSError, ValueError, KeyError, TypeError):
                data = json.loads(file.read_text(encoding="utf-8"))
                yield Draft(file, lock, str(data["text"]), data["path"], str(data["name"]))


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.file = folder() / f"{uuid.uuid4().hex}.json"
        self._lock = _lock(self.file)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY)
        self._timer.timeout.connect(self.write)
        document.changed.connect(self._timer.start)
        document.practised.connect(self._timer.start)

    @property
    def is_due(self) -> bool:
        return self._timer.isActive()

    def adopt(self, draft: Draft) -> None:
        """Carries on in an old draft's file, so that there is no moment without a copy."""
        self.discard()
        self.file, self._lock = draft.file, draft.lock

    def write(self) -> None:
        if not self.document.is_modified:
            self.discard()
            return
        data = {"path": self.document.path, "name": self.document.name, "text": self.document.dumps()}
        try:
            self.file.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            write_text(self.file, json.dumps(data))
        except (OSError, MechanismError) as error:
            self.failed.emit(tr("Autosave failed, so save often: {reason}", reason=error))

    def discard(self) -> None:
        self._timer.stop()
        with suppress(OSError):
            self.file.unlink(missing_ok=True)
        self._lock.unlock()
