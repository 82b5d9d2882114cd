"""Finds the parameter that gives a result, plots a result over a parameter, and solves a table of variants."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPixmap
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QWidget,
)

from mechdraw.analysis.parameter_studies import VariedParameter, find, formula_kind, tabulate
from mechdraw.analysis.results import askable, named_results
from mechdraw.analysis.tabulation import Column, Tabulated, variants_csv
from mechdraw.analysis.variants import read_variants, solve_variants
from mechdraw.base.errors import MechanismError
from mechdraw.base.progress import with_progress
from mechdraw.base.units import figures
from mechdraw.export.painting import Easel
from mechdraw.export.svg import svg
from mechdraw.figure.documents.table_chart import table_chart
from mechdraw.figure.paper.shapes import Figure
from mechdraw.files.tables.csv_files import for_spreadsheet, read_table
from mechdraw.gui import theme
from mechdraw.gui.canvas.callout import sentence
from mechdraw.gui.files.filing import Filing
from mechdraw.model.edits.parameters import with_parameters
from mechdraw.model.mechanism import Mechanism

T = TypeVar("T")
_STEPS = 41
_STALE = "The mechanism changed meanwhile, so there is no answer; ask again."


def _list_in(box: QComboBox, names: list[str]) -> None:
    """The choice stays if it is still there, and so does a formula that the user has typed."""
    listed, before = [box.itemText(n) for n in range(box.count())], box.currentText()
    if names != listed:
        box.clear()
        box.addItems(names)
        box.setCurrentIndex(max(box.findText(before), 0))
        if before and before not in listed:
            box.setEditText(before)


class ExplorePanel(QWidget):
    def __init__(self, filing: Filing) -> None:
        super().__init__()
        self.filing, self.document = filing, filing.document
        self.parameter, self.result = QComboBox(), QComboBox(editable=True)
        self.result.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self._is_solving = False
        self.goal, self.start, self.end = QLineEdit(), QLineEdit(), QLineEdit()
        self.goal.setPlaceholderText("the wanted value")
        self.message = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.picture = QLabel()
        self.picture.setMinimumSize(1, 1)
        self.table: Tabulated | None = None
        self.buttons: dict[str, QPushButton] = {}
        form = QFormLayout(self)
        form.setContentsMargins(6, 4, 6, 4)
        form.setVerticalSpacing(3)
        form.addRow("Vary", self.parameter)
        form.addRow("Result", self.result)
        form.addRow("Equal to", self._row(self.goal, self._button("Find", self._find)))
        form.addRow("From, to", self._row(self.start, self.end, self._button("Plot", self._plot)))
        form.addRow(
            self._row(
                self._button("Save CSV…", self._save_table),
                self._button("Save SVG…", self._save_plot),
                self._button("Variants…", self._variants),
            )
        )
        form.addRow(self.message)
        form.addRow(self.picture)
        self.goal.returnPressed.connect(self.buttons["Find"].click)
        self.start.returnPressed.connect(self.buttons["Plot"].click)
        self.end.returnPressed.connect(self.buttons["Plot"].click)
        self.document.changed.connect(self.refresh)
        self.refresh()

    @staticmethod
    def _row(*widgets: QWidget) -> QHBoxLayout:
        row = QHBoxLayout()
        row.setSpacing(3)
        for widget in widgets:
            row.addWidget(widget)
        return row

    def _button(self, words: str, work: Callable[[], Awaitable[None]]) -> QPushButton:
        async def guarded() -> None:
            try:
                await work()
            except MechanismError as error:
                self.message.setText(sentence(error))

        # Find and Plot are about the mechanism as it is now. A file that has been asked for is written in any case.
        is_replaced = words in ("Find", "Plot")
        button = self.buttons[words] = QPushButton(words)
        button.setMinimumWidth(50)
        start = partial(self.document.tasks.beside, self) if is_replaced else self.document.tasks.start

        async def begin() -> None:
            # Other values of a parameter are solved at the first driver's position, with any others as drawn.
            if self.document.position.pose is not None:
                self.document.halted.emit()
                await self.document.go_home()
            start(guarded)

        button.clicked.connect(lambda: self.document.act(begin))
        return button

    def refresh(self) -> None:
        m, was_solving = self.document.mechanism, self._is_solving
        self.document.tasks.drop(self)
        # Text has no range, so such a parameter is never the first choice.
        _list_in(self.parameter, sorted(m.parameters, key=m.scope.is_text))
        _list_in(self.result, list(named_results(m) | askable(m)))
        self.table = None
        self.picture.clear()
        if was_solving:
            self.message.setText(_STALE)
        else:
            self.message.setText(
                "" if m.parameters else "Name a value first, as in f = 0.2, and it can be varied here."
            )
        self._enable()

    def _enable(self) -> None:
        for words, button in self.buttons.items():
            button.setEnabled(self.table is not None if words.startswith("Save") else bool(self.parameter.count()))

    async def _solved(self, work: Callable[[], T]) -> T:
        self.message.setText("…")
        self._is_solving = True
        try:
            return await self.document.tasks.work("Solving", work)
        finally:
            self._is_solving = False

    async def _find(self) -> None:
        m = self.document.mechanism
        varied, wanted = VariedParameter.of(m, self.parameter.currentText()), self.goal.text().strip()
        equation = f"{self.result.currentText()} = {wanted}" if wanted else self.result.currentText()
        found = await self._solved(partial(find, varied, equation, self.document.move))
        await self.filing.user_is_free()
        self.document.typing_ended.emit()
        self.document.tasks.last_in_turn(partial(self._take, m, varied, found))

    async def _take(self, m: Mechanism, varied: VariedParameter, found: float) -> None:
        column, value = Column.of(m, varied.name, varied.kind), varied.written(found, 10)
        if m is not self.document.mechanism:
            self.message.setText(_STALE)
        elif await self.document.apply(f"Find {varied.name}", lambda m: with_parameters(m, {varied.name: value})):
            self.message.setText(f"{column.heading} is now {figures(found / column.unit, 8)}.")
        else:
            self.message.setText(f"{varied.name} = {value} was found, but not applied.")

    async def _plot(self) -> None:
        m, formulas, move = self.document.mechanism, [self.result.currentText()], self.document.move
        varied = VariedParameter.of(m, self.parameter.currentText())
        formula_kind(m, formulas[0])
        start, end = (
            varied.read(field.text()) if field.text().strip() else varied.now * by
            for field, by in ((self.start, 0.5), (self.end, 1.5))
        )
        rows = await self._solved(lambda: list(tabulate(varied, start, end, _STEPS, formulas, move)))
        self.table = Tabulated(varied, formulas, rows)
        self._enable()
        self.message.setText(
            next((sentence(f"some values have no answer: {row.fault}") for row in rows if row.fault), "")
        )
        self._draw(table_chart(self.table))

    def _draw(self, figure: Figure) -> None:
        ratio = self.devicePixelRatioF()
        density = (self.width() - 14) / figure.page.size.real
        pixmap = QPixmap(int(figure.page.size.real * density * ratio), int(figure.page.size.imag * density * ratio))
        pixmap.setDevicePixelRatio(ratio)
        pixmap.fill(QColor(theme.colours()["paper"]))
        with QPainter(pixmap) as painter:
            Easel(painter, theme.colours(), density, density * complex(-figure.page.left, figure.page.top)).paint(
                figure.shapes
            )
        self.picture.setPixmap(pixmap)

    async def _save_table(self) -> None:
        if self.table is not None:
            await self.filing.export_csv(self.table.csv())

    async def _save_plot(self) -> None:
        table = self.table
        if table is not None and (path := await self.filing.choose("Export SVG", "SVG figures (*.svg)", "svg")):
            self.filing.write(path, svg(table_chart(table)))

    async def _variants(self) -> None:
        """If the table states a result, the parameter that is chosen above is found for each variant."""
        m, move, chosen = self.document.mechanism, self.document.move, self.parameter.currentText()
        if not (source := await self.filing.choose("Table of variants", "CSV tables (*.csv *.tsv *.txt)")):
            return
        variants = await self.document.tasks.work("Reading the table", lambda: read_variants(m, read_table(source)))
        states = any(name not in m.parameters for variant in variants for name in variant.given)
        sought = chosen if states else None
        if not (target := await self.filing.choose_csv()):
            return

        def solve() -> tuple[int, str | bytes]:
            answers = list(with_progress(solve_variants(m, variants, sought, None, move), len(variants)))
            table = for_spreadsheet(variants_csv(m, answers, sought), m.notation.decimal)
            return sum(bool(own.values) and None not in own.values.values() for own in answers), table

        answered, table = await self.filing.output("Solving the variants", solve)
        notes = "".join(f" Note: {note}." for note in variants.notes)
        self.message.setText(f"{answered} of {len(variants)} variants have an answer.{notes}")
        self.filing.write(target, table)
