"""Finds the parameter that gives a result, plots a result over a parameter, and solves a table of variants."""

from collections.abc import Callable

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

from mechdraw.export.painting import Easel
from mechdraw.export.svg import svg
from mechdraw.files.tables import read_table
from mechdraw.gui import theme
from mechdraw.gui.busy import busy
from mechdraw.gui.callout import sentence
from mechdraw.gui.filing import Filing
from mechdraw.marking.tabulation import Column, Tabulated, variants_csv
from mechdraw.marking.variants import read_variants, solve_variants
from mechdraw.model.errors import MechanismError
from mechdraw.model.parameters import with_parameters
from mechdraw.model.progress import counted_off
from mechdraw.model.units import figures
from mechdraw.statics.exploring import Dial, find, formula_kind, tabulate
from mechdraw.statics.results import askable, named_results

_STEPS = 41


class ExplorePanel(QWidget):
    def __init__(self, filing: Filing) -> None:
        super().__init__()
        self.filing, self.document = filing, filing.document
        self.parameter, self.result = QComboBox(), QComboBox(editable=True)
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

    def _button(self, words: str, work: Callable[[], None]) -> QPushButton:
        def guarded() -> None:
            try:
                work()
            except MechanismError as error:
                self.message.setText(sentence(error))

        button = self.buttons[words] = QPushButton(words)
        button.setMinimumWidth(50)
        button.clicked.connect(guarded)
        return button

    def refresh(self) -> None:
        m = self.document.mechanism
        for box, names in ((self.parameter, list(m.parameters)), (self.result, list(named_results(m) | askable(m)))):
            if names != [box.itemText(n) for n in range(box.count())]:
                before = box.currentText()
                box.clear()
                box.addItems(names)
                box.setCurrentIndex(max(box.findText(before), 0))
        self.table = None
        self.picture.clear()
        self.message.setText("" if m.parameters else "Name a value first, as in f = 0.2, and it can be varied here.")
        self._enable()

    def _enable(self) -> None:
        for words, button in self.buttons.items():
            button.setEnabled(self.table is not None if words.startswith("Save") else bool(self.parameter.count()))

    def _find(self) -> None:
        m = self.document.mechanism
        dial, wanted = Dial.of(m, self.parameter.currentText()), self.goal.text().strip()
        with busy("Solving"):
            found = find(dial, self.result.currentText() + f" = {wanted}" * bool(wanted), self.document.move)
        column = Column.of(m, dial.name, dial.kind)
        if self.document.apply(f"Find {dial.name}", lambda m: with_parameters(m, {dial.name: dial.written(found, 10)})):
            self.message.setText(f"{column.heading} is now {figures(found / column.unit, 8)}.")

    def _plot(self) -> None:
        m, formulas = self.document.mechanism, [self.result.currentText()]
        dial = Dial.of(m, self.parameter.currentText())
        formula_kind(m, formulas[0])
        start, end = (
            dial.read(field.text()) if field.text().strip() else dial.now * by
            for field, by in ((self.start, 0.5), (self.end, 1.5))
        )
        with busy("Solving"):
            rows = list(tabulate(dial, start, end, _STEPS, formulas, self.document.move))
        self.table = Tabulated(dial, formulas, rows)
        self._enable()
        self.message.setText(
            next((sentence(f"some values have no answer: {row.fault}") for row in rows if row.fault), "")
        )
        figure, ratio = self.table.chart(), self.devicePixelRatioF()
        density = (self.width() - 14) / figure.page.size.real
        pixmap = QPixmap(int(figure.page.size.real * density * ratio), int(figure.page.size.imag * density * ratio))
        pixmap.setDevicePixelRatio(ratio)
        pixmap.fill(QColor(theme.colours()["paper"]))
        with QPainter(pixmap) as painter:
            Easel(painter, theme.colours(), density, density * complex(-figure.page.left, figure.page.top)).paint(
                figure.shapes
            )
        self.picture.setPixmap(pixmap)

    def _save_table(self) -> None:
        if self.table is not None:
            self.filing.export_csv(self.table.csv())

    def _save_plot(self) -> None:
        if self.table is not None and (path := self.filing.choose("Export SVG", "SVG figures (*.svg)", "svg")):
            self.filing.write(path, svg(self.table.chart()))

    def _variants(self) -> None:
        """If the table states a result, the parameter that is chosen above is found for each variant."""
        m = self.document.mechanism
        if path := self.filing.choose("Table of variants", "CSV tables (*.csv *.tsv *.txt)"):
            variants = read_variants(m, read_table(path))
            states = any(name not in m.parameters for variant in variants for name in variant.given)
            sought = self.parameter.currentText() if states else None
            with busy("Solving"):
                answers = list(
                    counted_off(solve_variants(m, variants, sought, None, self.document.move), len(variants))
                )
            self.message.setText(f"{sum(not own.fault for own in answers)} of {len(answers)} variants have an answer.")
            self.filing.export_csv(variants_csv(m, answers, sought))
