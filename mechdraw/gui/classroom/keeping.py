"""Keeps a document's tables between runs, so that neither closing a window nor a crash loses one.

They are not in the .mech file, which is handed to the students.
"""

import hashlib
import json
from contextlib import suppress
from itertools import count
from pathlib import Path

from PySide6.QtCore import QLockFile

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.files.store import read_text, write_text
from mechdraw.gui.classroom.grid import Grid
from mechdraw.gui.document import Document
from mechdraw.gui.files import recovery


class Keeper:
    def __init__(self, document: Document, kind: str) -> None:
        self.document, self.kind = document, kind
        self._owner = self._present_owner
        self.file, self._lock = self._claim()

    @property
    def _present_owner(self) -> str:
        return self.document.path or self.document.name

    def _claim(self) -> tuple[Path, QLockFile]:
        """Two open documents may have one name, and each needs a file of its own."""
        folder = recovery.folder() / "tables"
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        digest = hashlib.sha256(self._owner.encode(errors="replace")).hexdigest()[:24]
        for number in count(1):
            file = folder / f"{digest}-{self.kind}-{number}.json"
            lock = QLockFile(str(file.with_suffix(".lock")))
            lock.setStaleLockTime(0)
            if lock.tryLock(0) or lock.error() != QLockFile.LockError.LockFailedError:
                break
        return file, lock

    def read(self) -> Grid | None:
        with suppress(MechanismError, ValueError, TypeError):
            headings, *rows = ([str(cell) for cell in line] for line in json.loads(read_text(self.file)))
            return Grid.of(headings, rows)
        return None

    def write(self, grid: Grid) -> None:
        try:
            if grid.rows:
                write_text(self.file, json.dumps([grid.headings, *grid.rows]))
            else:
                self.file.unlink(missing_ok=True)
        except (OSError, MechanismError) as error:
            raise MechanismError(
                tr("the table cannot be kept for next time, so save it: {reason}", reason=error)
            ) from None

    def follow(self, grid: Grid) -> None:
        """The table goes with a document that is saved under another name. An untitled one keeps no copy."""
        if self._owner == self._present_owner:
            return
        old, was_titled = self.file, Path(self._owner).is_absolute()
        self.release()
        self._owner = self._present_owner
        self.file, self._lock = self._claim()
        if grid.rows:
            self.write(grid)
        if not was_titled:
            with suppress(OSError):
                old.unlink(missing_ok=True)

    def release(self) -> None:
        self._lock.unlock()
