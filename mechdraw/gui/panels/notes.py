"""Notes on input that has no effect or is doubtful, and on the solution."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QToolButton

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr, tr_plural
from mechdraw.gui import theme
from mechdraw.gui.canvas.callout import sentence
from mechdraw.gui.canvas.widget import Canvas

_MOST_SHOWN = 4
_WIDTH, _MARGIN = 620, 24  # pixels; the margin leaves the grid's numbers clear


class Notes(QLabel):
    """Lies at the foot of the canvas, and lets clicks through. Its `button` is for the status bar, and folds it."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.canvas, self.document = canvas, canvas.document
        self.notes: list[str] = []
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setAccessibleName(tr("Notes"))
        self.button = QToolButton()
        self.button.setCheckable(True)
        self.button.setChecked(True)
        self.button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.button.setFixedHeight(self.fontMetrics().height() + 2)
        self.button.toggled.connect(self.place)
        self.document.shown.connect(self._on_shown)
        canvas.appeared.connect(self._on_shown)
        canvas.resized.connect(self.place)
        self.hide()

    def _on_shown(self) -> None:
        if self.canvas.has_appeared and not self.document.is_moving:
            self.document.tasks.refresh(self._refresh)

    async def _refresh(self) -> None:
        notes = [] if self.document.is_veiled else [sentence(note) for note in await self._find_notes()]
        if not set(notes) <= set(self.notes):
            self.button.setChecked(True)  # a new note is not left folded away
        self.notes = notes
        self.place()

    async def _find_notes(self) -> Sequence[str]:
        study = self.document.study
        try:
            return await self.document.tasks.work(tr("Checking"), lambda: study.notes)
        except MechanismError as error:
            return [tr("notes are missing: {reason}", reason=error)]

    def place(self) -> None:
        count = len(self.notes)
        self.button.setVisible(bool(count))
        self.setVisible(bool(count) and self.button.isChecked())
        if not count:
            self.canvas.keep_foot_clear(0)
            return
        self.button.setText(tr_plural("{count} note", "{count} notes", count))
        self.button.setToolTip("".join(f"<p>{escape(note)}</p>" for note in self.notes))
        lines = [tr("Note: {note}", note=note) for note in self.notes[:_MOST_SHOWN]]
        if count > _MOST_SHOWN:
            lines.append(tr("Point at the status bar's button for {count} more.", count=count - _MOST_SHOWN))
        self.setText("\n".join(lines))
        colours = theme.colours()
        self.setStyleSheet(
            f"color: {colours['ink']}; background: {colours['note']}; border: 1px solid {colours['warning']};"
            "border-radius: 4px; padding: 3px 6px;"
        )
        longest = max(map(self.fontMetrics().horizontalAdvance, lines)) + _MARGIN
        width = min(longest, _WIDTH, self.canvas.width() - 2 * _MARGIN)
        height = self.heightForWidth(width)
        self.setGeometry(self.canvas.width() - width - _MARGIN, self.canvas.height() - height - _MARGIN, width, height)
        self.canvas.keep_foot_clear(height if self.button.isChecked() else 0)
