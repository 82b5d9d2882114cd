"""Columns of numbers whose headings name nothing, and the strip that asks what each holds."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QWidget

from mechdraw.base.errors import MechanismError, listed
from mechdraw.base.translation import tr, tr_plural
from mechdraw.files.tables.cells import is_numeric
from mechdraw.files.tables.headings import Lookup
from mechdraw.files.tables.layout import is_naming, is_remark
from mechdraw.gui.classroom.grid import Grid

_MOST_ASKED = 4  # at a time, so that the table keeps its room
_LONGEST = 40  # characters of a heading


class Meaning(NamedTuple):
    """What a column might hold."""

    words: str
    take: Callable[[], object]


def stray_columns(grid: Grid, lookup: Lookup) -> list[int]:
    """Names stand first, and one may start with a digit, so the first column counts only if it is all numbers."""
    named = grid.named(lookup)

    def holds_numbers(n: int) -> bool:
        are_numbers = [is_numeric(row[n]) for row in grid.rows if row[n]]
        return any(are_numbers) and (n > 0 or all(are_numbers))

    unknown = (n for n, text in enumerate(grid.headings) if not (n in named or is_naming(text) or is_remark(text)))
    return list(filter(holds_numbers, unknown))


def column_title(grid: Grid, column: int) -> str:
    heading = grid.headings[column][:_LONGEST]
    return f'"{heading}"' if heading else tr("column {letters}", letters=column + 1)


def refuse_strays(grid: Grid, lookup: Lookup) -> None:
    """They may be the students' own values, without which every sheet and every mark would be wrong."""
    if strays := stray_columns(grid, lookup):
        raise MechanismError(
            tr_plural(
                "the drawing has nothing named {headings}; say above the table what that column holds",
                "the drawing has nothing named {headings}; say above the table what each column holds",
                len(strays),
                headings=listed(column_title(grid, n) for n in strays),
            )
        )


class StrayStrip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.labels = [QLabel(textFormat=Qt.TextFormat.PlainText) for _ in range(_MOST_ASKED)]
        self.boxes = [QComboBox() for _ in range(_MOST_ASKED)]
        self._meanings: list[Sequence[Meaning]] = []
        rows = QGridLayout(self)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.setColumnStretch(2, 1)
        for row, (label, box) in enumerate(zip(self.labels, self.boxes, strict=True)):
            box.setAccessibleName(tr("What the column holds"))
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.activated.connect(partial(self._take, row))
            rows.addWidget(label, row, 0)
            rows.addWidget(box, row, 1)
        self.hide()

    def ask(self, columns: Mapping[int, tuple[str, Sequence[Meaning]]]) -> None:
        """Each has its title, and what it might hold."""
        asked = list(columns.values())[:_MOST_ASKED]
        self._meanings = [meanings for _, meanings in asked]
        for row, (label, box) in enumerate(zip(self.labels, self.boxes, strict=True)):
            label.setVisible(row < len(asked))
            box.setVisible(row < len(asked))
            box.clear()
            if row < len(asked):
                title, meanings = asked[row]
                label.setText(tr("{column} holds", column=title))
                box.addItems([tr("choose…"), *(meaning.words for meaning in meanings)])
        self.setVisible(bool(asked))

    def _take(self, row: int, index: int) -> None:
        if index:
            self.boxes[row].setCurrentIndex(0)  # in case it is refused
            self._meanings[row][index - 1].take()
