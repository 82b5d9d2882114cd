"""Opening, saving and exporting, with their dialogs and the list of recent files."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtGui import QImage, QImageReader
from PySide6.QtWidgets import QFileDialog, QMessageBox

from mechdraw.files.reader import parse
from mechdraw.files.store import EXAMPLE, read_text, write_bytes
from mechdraw.files.tables import for_spreadsheet
from mechdraw.gui import backdrop
from mechdraw.gui.busy import busy
from mechdraw.gui.callout import sentence
from mechdraw.gui.canvas import Canvas
from mechdraw.gui.document import BLANK
from mechdraw.gui.recovery import Autosave, Draft
from mechdraw.kinematics.posing import pose_holders
from mechdraw.kinematics.solver import Solver
from mechdraw.model.errors import MechanismError

_RECENT = 8
_MECHANISMS = "Mechanisms (*.mech)"
Button = QMessageBox.StandardButton


def recent_files() -> list[str]:
    stored = QSettings().value("recent", [])
    return [stored] if isinstance(stored, str) else [str(path) for path in stored] if isinstance(stored, list) else []


def is_picture(path: str) -> bool:
    return not QImageReader.imageFormat(path).isEmpty()


class Filing(QObject):
    reported = Signal(str)
    saved = Signal()
    traced = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.canvas, self.document = canvas, canvas.document
        self.autosave = Autosave(self.document)
        self.autosave.failed.connect(self.reported)

    def _box(self, icon: QMessageBox.Icon, words: str, buttons: Button = Button.Ok) -> int:
        box = QMessageBox(icon, "mechdraw", words, buttons, self.canvas)
        box.setTextFormat(Qt.TextFormat.PlainText)
        answer = box.exec()
        box.deleteLater()
        return answer

    def _complain(self, error: MechanismError) -> None:
        self._box(QMessageBox.Icon.Warning, sentence(error) if str(error).startswith("cannot") else str(error))

    def may_discard(self) -> bool:
        if not self.document.is_modified:
            return True
        question = f"Save the changes to {self.document.name}?"
        answer = self._box(QMessageBox.Icon.Question, question, Button.Save | Button.Discard | Button.Cancel)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def choose(self, title: str, kinds: str, ending: str = "") -> str | None:
        """A file to read, or with an `ending` one to write."""
        known = self.document.path or next(iter(recent_files()), None)
        dialog = QFileDialog(self.canvas, title, str(Path(known).parent) if known else "", kinds)
        if ending:
            dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
            dialog.setDefaultSuffix(ending)
            dialog.selectFile(f"{Path(self.document.name).stem}.{ending}")
        else:
            dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        chosen = dialog.selectedFiles()[0] if dialog.exec() else None
        dialog.deleteLater()
        return chosen

    def new(self) -> None:
        if self.may_discard():
            self.document.open(BLANK)

    def ask_to_open(self) -> None:
        if path := self.choose("Open", f"{_MECHANISMS};;All files (*)"):
            self.open(path)

    def open(self, path: str) -> bool:
        try:
            with busy("Opening"):
                Solver(mechanism := parse(text := read_text(path), path))
            if not self.may_discard():
                return False
            if (saved := read_text(path)) != text:  # the answer was to save over this very file
                mechanism = parse(text := saved, path)
            if path.startswith(EXAMPLE):
                self.document.open(mechanism, None, text, path.removeprefix(EXAMPLE))
            else:
                self.document.open(mechanism, str(Path(path).resolve()), text, Path(path).name)
                self._remember(path)
            if mechanism.underlay and backdrop.decoded(mechanism.underlay.image).isNull():
                self.canvas.tell(MechanismError("the picture to trace is damaged or too large, so it is not shown"))
        except MechanismError as error:
            self._complain(error if path in str(error) else MechanismError(f"{path}: {error}"))
            return False
        return True

    def restore(self, draft: Draft) -> None:
        self.document.open(parse(draft.text, str(draft.file)), draft.path, draft.text, draft.name)
        self.document.saved = None
        self.autosave.adopt(draft)
        self.saved.emit()
        self.canvas.tell(MechanismError(f"unsaved work on {draft.name} has been restored"), "accent")

    def save(self) -> bool:
        return self._save_to(self.document.path) if self.document.path else self.save_as()

    def save_as(self) -> bool:
        path = self.choose("Save", _MECHANISMS, "mech")
        return path is not None and self._save_to(path)

    def _save_to(self, path: str) -> bool:
        document = self.document
        if document.move and not pose_holders(document.study.pose):
            document.keep_pose()
        text = document.dumps()
        if not self.write(path, text):
            return False
        document.path, document.name, document.text, document.saved = path, Path(path).name, text, document.mechanism
        self.autosave.discard()
        self._remember(path)
        self.saved.emit()
        return True

    def write(self, path: str, data: str | bytes) -> bool:
        try:
            write_bytes(path, data.encode() if isinstance(data, str) else data)
        except MechanismError as error:
            self._complain(error)
            return False
        self.reported.emit(f"Wrote {path}")
        return True

    def _remember(self, path: str) -> None:
        QSettings().setValue("recent", list(dict.fromkeys([str(Path(path).resolve()), *recent_files()]))[:_RECENT])

    def export_csv(self, table: str) -> None:
        if path := self.choose("Export CSV", "CSV tables (*.csv)", "csv"):
            self.write(path, for_spreadsheet(table, self.document.mechanism.notation.decimal))

    def ask_to_trace(self) -> None:
        endings = " ".join(f"*.{bytes(kind.data()).decode()}" for kind in QImageReader.supportedImageFormats())
        if path := self.choose("Picture to trace", f"Pictures ({endings})"):
            self.trace_file(path)

    def trace_file(self, path: str) -> None:
        try:
            self.trace(backdrop.read_picture(path))
        except MechanismError as error:
            self._complain(error)

    def trace(self, image: QImage) -> None:
        underlay = backdrop.underlay_for(image, self.canvas.view, self.document.mechanism.scope.metres)
        if self.document.apply("Add picture", lambda m: replace(m, underlay=underlay)):
            self.traced.emit()
