"""The page that makes a worksheet for each student, and shows the selected one's sheet and key."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QMenu, QPushButton, QScrollArea, QSplitter, QVBoxLayout, QWidget

from mechdraw.analysis.variants import Variant, variants_layout, variants_lookup
from mechdraw.base.errors import MechanismError
from mechdraw.base.progress import with_progress
from mechdraw.base.quantities import typed
from mechdraw.base.translation import tr, tr_plural
from mechdraw.export.formats import encode, lettering_note
from mechdraw.figure.paper.typesetting import A4
from mechdraw.files.store import write_bytes
from mechdraw.files.tables.csv_files import Table
from mechdraw.files.tables.headings import Lookup
from mechdraw.files.tables.layout import Layout
from mechdraw.gui import dialogs, theme
from mechdraw.gui.canvas.callout import sentence
from mechdraw.gui.classroom.choosing import AskingDialog, Column, VaryingDialog
from mechdraw.gui.classroom.grid import Grid
from mechdraw.gui.classroom.model import SIGNS, Finding, Tone
from mechdraw.gui.classroom.page import TablePage, plain_label
from mechdraw.gui.classroom.preview import Preview
from mechdraw.gui.classroom.sheet_checks import Checked, Known, checked, random_cells, variants_of
from mechdraw.gui.classroom.strays import stray_columns
from mechdraw.gui.classroom.wording import WordingDialog
from mechdraw.gui.dialogs import Button
from mechdraw.gui.files.filing import Filing
from mechdraw.gui.files.tables import choose_to_write
from mechdraw.gui.work.jobs import JobCancelled
from mechdraw.gui.work.tasks import Tasks
from mechdraw.marking.asking import asking_for
from mechdraw.marking.variation import Range, Variable, parameters, variables
from mechdraw.marking.worksheets import Worksheets, asked_names, symbol, worksheets
from mechdraw.model.mechanism import Mechanism
from mechdraw.wording.notation import Notation, between

_FIRST_COLUMNS = 20  # of parameters; any others can be added


class WorksheetsPage(TablePage):
    kind = "students"

    def __init__(self, filing: Filing, tasks: Tasks) -> None:
        super().__init__(filing, tasks)
        self.variants: dict[int, Variant] = {}  # by row
        self.asked: list[str] = []
        self._known: Known = {}
        self._ranges: dict[str, Range] = {}
        self._previewed: Variant | None = None
        self.add_command("vary", tr("Choose what varies…"), self._choose_varied, in_bar=False)
        self.guide = plain_label()
        self.question = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.vary_button = self._button(tr("Choose what varies…"), "vary")
        self.add_command("ask", tr("Choose what is asked…"), self._choose_asked, in_bar=False)
        self.ask_button = self._button(tr("Choose what is asked…"), "ask")
        self.add_command("word", tr("Task and method…"), self._choose_wording, in_bar=False)
        self.word_button = self._button(tr("Task and method…"), "word")
        self.add_command("write", tr("Write the worksheets…"), self._write, "Ctrl+E", in_bar=False)
        self.write_button = self._button(tr("Write the worksheets…"), "write")
        self.write_button.setDefault(True)
        self.sheet, self.key = Preview(tr("The student's sheet"), fits_whole=True), Preview(tr("Its key"))
        self._arrange()
        self.begin()

    def _button(self, title: str, command: str) -> QPushButton:
        button = QPushButton(title)
        button.clicked.connect(self.commands[command].trigger)
        return button

    def _arrange(self) -> None:
        left, right, scrolled = QWidget(), QWidget(), QScrollArea(widgetResizable=True)
        column = QVBoxLayout(left)
        column.setContentsMargins(0, 0, 4, 0)
        column.addLayout(_row(self.guide, self.vary_button))
        column.addWidget(self.strays)
        column.addWidget(self.view, 1)
        column.addWidget(self.state)
        scrolled.setWidget(self.sheet)
        scrolled.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or its width would flicker
        scrolled.setFrameShape(QScrollArea.Shape.NoFrame)
        column = QVBoxLayout(right)
        column.setContentsMargins(4, 0, 0, 0)
        column.addLayout(_row(self.question, self.ask_button, self.word_button))
        column.addWidget(scrolled, 1)
        column.addWidget(self.key)
        halves = QSplitter(childrenCollapsible=False)
        halves.addWidget(left)
        halves.addWidget(right)
        halves.setSizes([5800, 4200])
        whole = QVBoxLayout(self)
        whole.addWidget(self.bar)
        whole.addWidget(halves, 1)
        whole.addLayout(_row(self.news, self.write_button))

    # The table.

    def lookup_for(self, m: Mechanism) -> Lookup:
        return variants_lookup(m)

    def layout_of(self, m: Mechanism, table: Table) -> Layout | None:
        return variants_layout(m, table)

    def blank(self) -> Grid:
        return Grid.of([tr("Name"), *(own.heading for own in parameters(self.mechanism)[:_FIRST_COLUMNS])])

    def defaults(self, grid: Grid) -> Mapping[int, str]:
        m, named = self.mechanism, grid.named(self.lookup)
        own = {n: Variable(h.name, m.parameters[h.name], "") for n, h in named.items() if h.name in m.parameters}
        return {n: self._local(variable.in_unit(m, named[n].unit)) for n, variable in own.items()}

    def _local(self, cell: str) -> str:
        return cell if isinstance(typed(cell), str) else cell.replace(".", self.mechanism.notation.decimal)

    def completed(self, grid: Grid, notes: list[str]) -> Grid:
        """A mere list of students gets the parameters."""
        has_values = grid.named(self.lookup) or stray_columns(grid, self.lookup)
        for own in () if has_values else parameters(self.mechanism)[:_FIRST_COLUMNS]:
            grid = grid.with_column(own.heading, self._local(own.cell))
        return grid

    def offer_columns(self, menu: QMenu) -> None:
        present = {heading.name for heading in self.named.values()}
        for variable in variables(self.mechanism):
            if variable.name not in present:
                words = f"{variable.name} = {variable.brief}\t{variable.meaning}"
                self.offer(menu, words, partial(self._add_variable, variable))

    async def _add_variable(self, variable: Variable) -> None:
        await self.promote([variable])
        self.cells.edit(partial(self._with_columns, [variable]))

    def _with_columns(self, wanted: Sequence[Variable], grid: Grid) -> Grid:
        present = {heading.name for heading in grid.named(self.lookup).values()}
        for variable in wanted:
            if variable.name not in present:
                grid = grid.with_column(variable.heading, self._local(variable.cell))
        return grid

    # What the sheets say.

    async def _choose_wording(self) -> None:
        dialog = WordingDialog(self, self.mechanism)
        if await dialogs.answered(dialog):
            title, settings = dialog.title.text().strip(), dialog.settings
            edit = partial(Mechanism.changed, title=title, worksheets=settings)
            await self.edit_drawing(tr("Word the task"), edit, keeps_pose=True)

    async def _choose_asked(self) -> None:
        dialog = AskingDialog(self, self.mechanism, self.asked)
        if await dialogs.answered(dialog):
            await self.edit_drawing(tr("Choose results"), partial(asking_for, names=dialog.ticked))

    # Random values.

    def _columns(self) -> Iterator[Column]:
        units = {heading.name: heading.unit for heading in self.named.values()}
        for variable in variables(self.mechanism):
            unit = units.get(variable.name, "")
            number = typed(variable.in_unit(self.mechanism, unit))
            if not isinstance(number, str):
                yield Column(variable, unit if unit not in ("", variable.unit) else variable.unit, number)

    async def _choose_varied(self) -> None:
        columns = list(self._columns())
        if not columns:
            raise MechanismError(tr("the drawing has no length, speed or load to vary; draw a mechanism first"))
        ticked = [heading.name for n, heading in self.named.items() if n not in self._idle_columns()]
        chosen = [heading.name for n, heading in self.named.items() if n in {own for _, own in self.view.chosen}]
        ticked = chosen or ticked or [columns[0].variable.name]
        dialog = VaryingDialog(self, columns, self._ranges, ticked, sum(map(any, self.grid.rows)))
        if not await dialogs.answered(dialog):
            return
        wanted = [column.variable for column in columns if column.variable.name in dialog.ticked]
        ranges, students = dialog.ranges() if dialog.is_random else {}, dialog.students.value()
        self._ranges |= ranges
        await self.promote(wanted)
        before = self.grid
        grid = self._with_students(self._with_columns(wanted, before), students)
        draw = partial(random_cells, self.mechanism, self.moves, grid, ranges)
        cells = await self.tasks.work(tr("Drawing values"), draw) if ranges else {}
        if self.grid != before:
            raise MechanismError(tr("the table has changed meanwhile, so it was not filled"))
        self.cells.edit(lambda _: grid.with_cells(cells))
        if not ranges:
            self.view.go_to(0, 0)
        self.view.setFocus()

    def _with_students(self, grid: Grid, count: int) -> Grid:
        """Those that are added are numbered, until they are given names."""
        present, cells = sum(map(any, grid.rows)), self.defaults(grid)
        new = {len(grid.rows) + n: {0: str(present + n + 1), **cells} for n in range(count - present)}
        return grid.with_cells({(row, column): cell for row, own in new.items() for column, cell in own.items()})

    # Checks and the preview.

    def forget(self) -> None:
        self._known, self._previewed = {}, None

    async def check(self) -> None:
        m, grid = self.mechanism, self.grid
        self._show_guide()
        self.variants = {}
        try:
            self.asked = await self.tasks.work(tr("Checking the table"), partial(asked_names, m))
            symbols = between(", ", (symbol(Notation(m), name) for name in self.asked))
            self.question.setText(tr("Each student is to find {names}.", names=theme.html(symbols)))
            found = await self.tasks.work(tr("Checking the table"), partial(checked, m, self.moves, grid, self._known))
        except JobCancelled:
            self.show_findings({}, tr("The table has not been checked."))
        except MechanismError as error:
            self.show_refusal(error)
        else:
            self.variants = {variant.line - 1: variant for variant in found.variants}
            faults = {place: Finding(Tone.FAULT, words) for place, words in found.faults.items()}
            self.show_findings(faults, _summary(found))
        self.show_row()

    def _show_guide(self) -> None:
        if self.named or stray_columns(self.grid, self.lookup):
            self.guide.setText(tr("Type or paste a row for each student. It starts with the drawing's values."))
        else:
            self.guide.setText(tr("Nothing differs from student to student yet. Any length, speed or load can."))

    def show_row(self) -> None:
        """With no student yet, the sheet is of the drawing as it is."""
        above = [row for row in self.variants if row <= self.view.place[0]] or list(self.variants)[:1]
        variant = self.variants[above[-1]]._replace(line=0) if above else Variant("…", {})
        if variant != self._previewed:
            self.tasks.beside(self.sheet, partial(self._preview, variant))
        else:
            self.tasks.drop(self.sheet)

    async def _preview(self, variant: Variant) -> None:
        m = self.mechanism
        try:
            made = await self.tasks.work(tr("Laying out"), partial(worksheets, m, [variant], self.moves))
        except MechanismError as error:
            made = Worksheets([], [], [str(error)], [])
        self._previewed = variant if m is self.mechanism else None
        words = sentence(tr("no sheet for {fault}", fault=made.faults[0])) if made.faults else ""
        self.sheet.show_pages(made.sheets, words if m.points else tr("Draw a mechanism first, or open an example."))
        self.key.show_pages(made.key if made.sheets else ())

    # Writing.

    async def _write(self) -> None:
        m, moves = self.mechanism, self.moves
        try:
            variants = variants_of(m, self.grid)
        except MechanismError as error:
            raise MechanismError(sentence(error.reason)) from None
        if not variants:
            raise MechanismError(tr("There are no students yet. Type their names, or choose what varies."))
        kinds = {tr("PDF documents (*.pdf)"): "pdf"}
        path = await choose_to_write(self, self.document, tr("Write the worksheets"), kinds, "worksheets")
        if not path or not await self._may_write(path):
            return

        def make() -> tuple[Worksheets, list[bytes], list[str]]:
            made = worksheets(m, with_progress(variants, len(variants)), moves)
            if not made.sheets:
                raise MechanismError(sentence(tr("no variant gives a sheet; {fault}", fault=made.faults[0])))
            return made, [encode(made.sheets, "pdf"), encode(made.key, "pdf")], list(_notes(made))

        made, (sheets, key), notes = await self.output(tr("Writing the worksheets"), make)
        write_bytes(path, sheets)
        write_bytes(_key_beside(path), key)
        wrote = tr_plural(
            "Wrote {count} worksheet to {file}, and the key to {key}. Print at actual size.",
            "Wrote {count} worksheets to {file}, and the key to {key}. Print at actual size.",
            len(variants) - len(made.faults),
            file=path,
            key=_key_beside(path).name,
        )
        self.say(wrote, *notes)

    async def _may_write(self, path: str) -> bool:
        """The dialog has asked about the sheets' own file, and an old key goes with old sheets."""
        if Path(path).suffix.lower() != ".pdf":
            raise MechanismError(tr("the ending must be .pdf")).within(path)
        if Path(path).exists() or not _key_beside(path).exists():
            return True
        question = tr("{file} exists already. Replace it with the key?", file=_key_beside(path).name)
        return await dialogs.ask(self, question, Button.Yes | Button.No) == Button.Yes


def _row(words: QWidget, *buttons: QWidget) -> QHBoxLayout:
    row = QHBoxLayout()
    row.addWidget(words, 1)
    row.addStretch()
    for button in buttons:
        row.addWidget(button)
    return row


def _key_beside(path: str) -> Path:
    return Path(path).with_stem(f"{Path(path).stem}-key")


def _summary(found: Checked) -> str:
    count, spoilt = len(found.variants), len({row for row, _ in found.faults})
    words = [tr_plural("{count} student.", "{count} students.", count) if count else tr("No students yet.")]
    if spoilt:
        words.append(SIGNS[Tone.FAULT])
        words.append(
            tr_plural(
                "{count} row has a fault, and gets no sheet.", "{count} rows have faults, and get no sheet.", spoilt
            )
        )
    return " ".join([*words, *map(sentence, found.variants.notes)])


def _notes(made: Worksheets) -> Iterator[str]:
    for fault in made.faults:
        yield f"{SIGNS[Tone.FAULT]} {sentence(tr('no sheet for {fault}', fault=fault))}"
    if any(page.page.size != A4 for page in made.sheets):
        yield tr("Some pages are larger than A4, to stay true to the drawing's scale.")
    if lacking := lettering_note(made.sheets, "pdf"):
        yield sentence(lacking)
    yield from map(sentence, made.notes)
