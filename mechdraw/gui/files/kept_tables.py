"""Keeps a document's tables of students and answers, which are not in the .mech file, for students may get that.

There is one record for each document: under its path, or while it has none, beside its copy for recovery.
"""

import hashlib
import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.files.store import write_text
from mechdraw.gui.files import recovery

Lines = list[list[str]]  # the headings, and then the rows
_DAMAGED = (OSError, ValueError, KeyError, TypeError, AttributeError)


class KeptTables(QObject):
    """It lives as long as its document, so the tables follow that whether or not the class's window is open."""

    failed = Signal(str)
    renamed = Signal(object)  # a function that gives each heading as it is after a parameter's renaming

    def __init__(self, autosave: recovery.Autosave) -> None:
        super().__init__(autosave)
        self.autosave, self.document = autosave, autosave.document
        self.tables: dict[str, Lines] = {}  # by kind; each has rows
        self.choices: dict[str, str] = {}  # that go with the tables, such as the tolerance
        self._parameters = self._present_parameters()  # that the headings speak of
        self._path: str | None = None  # the document's, when the record was read or written
        self._file: Path | None = None
        self.document.opened.connect(self.read)
        self.document.changed.connect(self._follow_renaming)

    def _present_parameters(self) -> dict[str, str]:
        return {name: str(value) for name, value in self.document.mechanism.parameters.items()}

    def _present_file(self) -> Path:
        path = self.document.path
        stem = hashlib.sha256(path.encode(errors="replace")).hexdigest()[:24] if path else self.autosave.file.stem
        return recovery.folder() / "tables" / f"{stem}.json"

    def read(self) -> None:
        self._path, self._file = self.document.path, self._present_file()
        self.tables, self.choices, self._parameters = {}, {}, self._present_parameters()
        with suppress(*_DAMAGED):
            data = json.loads(self._own_record(self._file).read_text(encoding="utf-8"))
            tables = {kind: [list(map(str, line)) for line in own] for kind, own in data["tables"].items() if own}
            choices, parameters = ({key: str(own) for key, own in data[k].items()} for k in ("choices", "parameters"))
            self.tables, self.choices, self._parameters = tables, choices, parameters
        if self.tables and not self._file.exists():
            self._write()
        self._follow_renaming()  # one that was not saved is taken back

    def _own_record(self, usual: Path) -> Path:
        """A file that has been moved or renamed is known by its content, and by having gone from its old place."""
        if self._path and not usual.exists():
            for record in sorted(usual.parent.glob("*.json"), key=lambda own: -own.stat().st_mtime):
                with suppress(*_DAMAGED):
                    data = json.loads(record.read_text(encoding="utf-8"))
                    if data["content"] == self._content() and not Path(data["path"]).exists():
                        return record
        return usual

    def _content(self) -> str:
        try:
            return hashlib.sha256(Path(self._path).read_bytes()).hexdigest() if self._path else ""
        except OSError:
            return ""

    def keep(self, kind: str, lines: Sequence[Sequence[str]]) -> None:
        """Headings alone are not kept."""
        tables = {own: table for own, table in self.tables.items() if own != kind}
        if len(lines) > 1:
            tables[kind] = [list(line) for line in lines]
        if tables != self.tables:
            self.tables = tables
            self._write()

    def choose(self, **choices: str) -> None:
        if self.choices | choices != self.choices:
            self.choices |= choices
            self._write()

    def follow(self) -> None:
        """They go with a document that has been saved, or has lost its path. The old file keeps a copy."""
        if self.document.path != self._path or self.tables:
            left = None if self._path or not self.document.path else self._file
            if self._write():
                _remove(left)

    def close(self) -> None:
        """A document that was never saved cannot be opened again, and the user has agreed to lose it."""
        if self._path is None:
            _remove(self._file)

    def _write(self) -> bool:
        self._path, self._file = self.document.path, self._present_file()
        if not self.tables:
            _remove(self._file)
            return True
        if self._path is None:
            self.document.count_as_unsaved()
        record: dict[str, object] = {"tables": self.tables, "choices": self.choices, "parameters": self._parameters}
        record |= {"path": self._path or "", "content": self._content()}
        try:
            self._file.parent.mkdir(parents=True, exist_ok=True)
            write_text(self._file, json.dumps(record))
        except (OSError, MechanismError) as error:
            self.failed.emit(tr("The class's table cannot be kept for next time, so save it: {reason}", reason=error))
            return False
        return True

    def _follow_renaming(self) -> None:
        if self._present_file() != self._file and self.document.path:
            return  # another file is being opened
        old, self._parameters = self._parameters, self._present_parameters()
        if not (names := _new_names(old, self._parameters)):
            return
        from mechdraw.files.tables.headings import renamed_heading  # at first use, so that the window opens sooner

        def rename(heading: str) -> str:
            return renamed_heading(heading, old, names)

        self.tables = {kind: [list(map(rename, lines[0])), *lines[1:]] for kind, lines in self.tables.items()}
        self._write()
        self.renamed.emit(rename)


def _new_names(old: Mapping[str, str], new: Mapping[str, str]) -> dict[str, str]:
    """Renaming keeps a parameter's place and its value."""
    pairs = zip(old, new, strict=False)
    return {was: now for was, now in pairs if was not in new and now not in old and old[was] == new[now]}


def _remove(file: Path | None) -> None:
    if file:
        with suppress(OSError):
            file.unlink(missing_ok=True)
