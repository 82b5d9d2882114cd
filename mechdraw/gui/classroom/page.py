"""What the pages for worksheets and for marking share: the table, its commands, and a check after each edit."""

from collections.abc import Awaitable, Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QComboBox, QLabel, QMenu, QToolBar, QToolButton, QWidget

from mechdraw.base.errors import MechanismError, listed
from mechdraw.base.translation import tr
from mechdraw.files.store import write_bytes
from mechdraw.files.tables.cells import is_numeric
from mechdraw.files.tables.csv_files import Table, parse_table
from mechdraw.files.tables.headings import Heading, Lookup, heading_parts, with_unit
from mechdraw.files.tables.layout import AS_NAME, AS_REMARK, Layout
from mechdraw.files.tables.storing import open_table, table_file
from mechdraw.gui.canvas.callout import sentence
from mechdraw.gui.classroom.drawing_edits import edit_in_turn
from mechdraw.gui.classroom.grid import HEADINGS, Grid, Place, has_own_headings, pasted
from mechdraw.gui.classroom.model import SIGNS, Finding, GridModel, Tone
from mechdraw.gui.classroom.strays import Meaning, StrayStrip, column_title, stray_columns
from mechdraw.gui.classroom.view import GridView
from mechdraw.gui.editing import Edit
from mechdraw.gui.files.filing import Filing
from mechdraw.gui.files.tables import choose_table, choose_table_to_write
from mechdraw.gui.work.tasks import Step, Tasks
from mechdraw.marking.variation import Variable, variables
from mechdraw.model.mechanism import Mechanism

T = TypeVar("T")
Key = QKeySequence.StandardKey
_PAUSE = 150  # ms after an edit, before the table is checked
_LONGEST = 600  # characters of a message


def plain_label(words: str = "") -> QLabel:
    label = QLabel(words, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return label


class TablePage(QWidget):
    """A subclass says what its headings may name, and checks the table. It calls `begin` once it is laid out."""

    kind = ""  # in the names of its files

    def __init__(self, filing: Filing, tasks: Tasks) -> None:
        super().__init__()
        self.filing, self.document, self.tasks = filing, filing.document, tasks
        self.mechanism, self.moves = self.document.mechanism, self.document.study.moves
        self.lookup = self.lookup_for(self.mechanism)
        self._blank = self.blank()
        self.cells = GridModel(self, self._kept_grid() or self._blank, self.defaults)
        self.view = GridView(self.cells)
        self.state, self.news = plain_label(), plain_label()
        self.strays = StrayStrip()
        self.summary = ""  # of the last check
        self.commands: dict[str, QAction] = {}
        self.bar = QToolBar()
        self.sheets = QComboBox()
        self._workbook = ""
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._add_commands()

    def _kept_grid(self) -> Grid | None:
        if lines := self.filing.kept.tables.get(self.kind):
            with suppress(MechanismError):
                return Grid.of(lines[0], lines[1:])
        return None

    # What a subclass says.

    def lookup_for(self, m: Mechanism) -> Lookup:
        raise NotImplementedError

    def layout_of(self, m: Mechanism, table: Table) -> Layout | None:
        raise NotImplementedError

    def fits(self, m: Mechanism, table: Table) -> bool:
        """Whether a workbook's sheet is the one that is wanted."""
        return self.layout_of(m, table) is not None

    def blank(self) -> Grid:
        raise NotImplementedError

    def defaults(self, grid: Grid) -> Mapping[int, str]:
        return {}

    def completed(self, grid: Grid, notes: list[str]) -> Grid:
        """A table from a file or the clipboard, with the columns that it lacks."""
        return grid

    @property
    def is_users_own(self) -> bool:
        """Or else the table can be made again, and need not be kept."""
        return True

    def quantities(self) -> list[Variable]:
        """That a column may hold."""
        return variables(self.mechanism)

    def as_read(self, table: Table) -> Table:
        """A table from a file or the clipboard, before its headings are looked for."""
        return table

    def offer_columns(self, menu: QMenu) -> None:
        raise NotImplementedError

    async def check(self) -> None:
        raise NotImplementedError

    def show_row(self) -> None:
        """The cursor has come to another student."""

    def wide_columns(self) -> set[int]:
        return set()

    # The commands.

    def _add_commands(self) -> None:
        view, cells = self.view, self.cells
        self.add_command("open", tr("Open table…"), self._open, Key.Open)
        self.add_command("save", tr("Save table…"), self._save, Key.Save)
        self.add_command("new", tr("New table"), self._new)
        self.bar.addSeparator()
        self.add_command("undo", tr("Undo"), cells.undo, Key.Undo)
        self.add_command("redo", tr("Redo"), cells.redo, Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z")
        self.add_command("paste", tr("Paste"), self._paste, Key.Paste)
        self.bar.addSeparator()
        self.add_command("add-row", tr("Add row"), self._add_row)
        self.columns_menu = QMenu(self)
        self.columns_menu.aboutToShow.connect(self._list_columns)
        self.columns_button = QToolButton()
        self.columns_button.setText(tr("Add column") + " ▾")
        self.columns_button.clicked.connect(self._pop_columns)
        self.bar.addWidget(self.columns_button)
        self.add_command("remove-rows", tr("Remove row"), self._remove_rows)
        self.add_command("remove-columns", tr("Remove column"), self._remove_columns)
        self.add_command("copy", tr("Copy"), view.copy, Key.Copy, in_bar=False)
        self.add_command("cut", tr("Cut"), self._cut, Key.Cut, in_bar=False)
        self.add_command("clear", tr("Clear"), view.clear, in_bar=False)
        self.add_command("rename", tr("Change heading"), lambda: view.edit_heading(view.place[1]), in_bar=False)

    def add_command(self, name: str, title: str, step: Step, *keys: Key | str, in_bar: bool = True) -> QAction:
        action = self.commands[name] = QAction(title, self)
        bound = [
            own
            for key in keys
            for own in (QKeySequence.keyBindings(key) if isinstance(key, Key) else [QKeySequence(key)])
        ]
        action.setShortcuts(list({own.toString(): own for own in bound}.values()))
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        action.triggered.connect(lambda: self.run(step))
        self.addAction(action)
        if in_bar:
            self.bar.addAction(action)
        return action

    def run(self, step: Step) -> None:
        """Does what the user asks for, after taking what they have typed."""
        self.view.commit()
        self.say()
        self.tasks.start(partial(self._guarded, step))

    async def _guarded(self, step: Step) -> None:
        try:
            if isinstance(result := step(), Awaitable):
                await result
        except MechanismError as error:
            self.complain(error)

    def begin(self) -> None:
        self._sheets_action = self.bar.addWidget(self.sheets)
        self._sheets_action.setVisible(False)
        self.sheets.setAccessibleName(tr("The sheet of the workbook"))
        self.sheets.setToolTip(tr("The sheet of the workbook"))
        self.sheets.textActivated.connect(lambda name: self.run(partial(self.open, self._workbook, name)))
        for widget in (self.view, self.view.horizontalHeader(), self.view.verticalHeader()):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            widget.customContextMenuRequested.connect(partial(self._pop_menu, widget))
        self.cells.changed.connect(self._on_edit)
        self.cells.refused.connect(self.complain)
        self.view.selectionModel().currentChanged.connect(self.show_state)
        self.view.selectionModel().currentRowChanged.connect(self.show_row)
        self._pause.timeout.connect(self._check_now)
        self.document.shown.connect(self._on_shown)
        self.document.typing_ended.connect(self.view.commit)
        self.filing.kept.renamed.connect(self.rename)
        self.filing.kept.failed.connect(self._on_failure)
        self.say(tr("This is the table as you left it.") if self.grid.rows else "")
        self.refresh()

    @property
    def grid(self) -> Grid:
        return self.cells.grid

    @property
    def named(self) -> dict[int, Heading]:
        return self.grid.named(self.lookup)

    @property
    def is_settled(self) -> bool:
        return not self._pause.isActive()

    def _pop_menu(self, widget: QWidget, at: QPoint) -> None:
        view = self.view
        view.commit()
        if widget is view.horizontalHeader() and view.columnAt(at.x()) not in {n for _, n in view.chosen}:
            view.selectColumn(view.columnAt(at.x()))
        if widget is view.verticalHeader() and view.rowAt(at.y()) not in {n for n, _ in view.chosen}:
            view.selectRow(view.rowAt(at.y()))
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for group in (("cut", "copy", "paste", "clear"), ("add-row", "remove-rows"), ("rename", "remove-columns")):
            menu.addActions([self.commands[name] for name in group])
            menu.addSeparator()
        menu.popup((view.viewport() if widget is view else widget).mapToGlobal(at))

    def _pop_columns(self) -> None:
        """A button's own menu would run an event loop inside its handler."""
        self.columns_menu.popup(self.columns_button.mapToGlobal(QPoint(0, self.columns_button.height())))

    def _list_columns(self) -> None:
        self.columns_menu.clear()
        self.offer_columns(self.columns_menu)
        self.columns_menu.addSeparator()
        self.offer(self.columns_menu, tr("Another, such as a group or remarks"), self._add_own_column)

    def offer(self, menu: QMenu, words: str, step: Step) -> None:
        menu.addAction(words.replace("&", "&&")).triggered.connect(lambda: self.run(step))

    def add_column(self, heading: str, cell: str = "") -> None:
        if self.cells.edit(lambda grid: grid.with_column(heading, cell)):
            self.view.go_to(0, len(self.grid.headings) - 1)
            self.view.setFocus()

    def _add_own_column(self) -> None:
        self.add_column(tr("Remarks"))
        self.view.edit_heading(len(self.grid.headings) - 1)

    def _add_row(self) -> None:
        """Under the cursor, or else after the last student."""
        row = min(self.view.place[0] + 1, len(self.grid.rows))
        self.cells.edit(lambda grid: grid.with_row(row))
        self.view.go_to(row, 0)
        self.view.setFocus()

    def _remove_rows(self) -> None:
        self.cells.edit(lambda grid: grid.without_rows({row for row, _ in self.view.chosen}))

    def _remove_columns(self) -> None:
        self.cells.edit(lambda grid: grid.without_columns({column for _, column in self.view.chosen}))

    def _cut(self) -> None:
        self.view.copy()
        self.view.clear()

    def _new(self) -> None:
        had_rows = bool(self.grid.rows)
        self.cells.edit(lambda _: self.blank())
        self.view.go_to(0, 0)
        self.say(tr("Undo brings the old table back.") if had_rows else "")

    # Edits of the drawing.

    async def promote(self, wanted: Sequence[Variable]) -> None:
        """Values of the drawing become parameters."""
        new = {variable.name: variable.promote for variable in wanted if variable.promote}

        def edit(m: Mechanism) -> Mechanism:
            for promote in new.values():
                m = promote(m)
            return m

        if new:
            await self.edit_drawing(tr("Name values"), edit)
            self.say(tr("New in the drawing's parameters: {names}.", names=listed(new)))

    async def edit_drawing(self, label: str, edit: Edit, keeps_pose: bool = False) -> None:
        await edit_in_turn(self.document, self.mechanism, label, edit, keeps_pose)
        self.follow_document()

    # Columns that name nothing.

    def _ask_about_strays(self) -> None:
        strays = stray_columns(self.grid, self.lookup)
        offered = self.quantities() if strays else []
        self.strays.ask({n: (column_title(self.grid, n), list(self._meanings(n, offered))) for n in strays})

    def _meanings(self, column: int, offered: Sequence[Variable]) -> Iterator[Meaning]:
        """A quantity is offered if it suits the heading's unit, and has no column yet with values of its own."""
        text, idle = self.grid.headings[column], self._idle_columns()
        unit, present = heading_parts(text)[1], {own.name for n, own in self.named.items() if n not in idle}
        for own in offered:
            if own.name not in present and self._is_alike(unit, own.unit):
                heading = with_unit(own.name, unit or own.unit)
                words = f"{heading}: {own.meaning}" if own.meaning else heading
                yield Meaning(words, partial(self.run, partial(self._assign, column, heading, own)))
        for words, tail in ((tr("remarks, which are not used"), AS_REMARK), (tr("part of the names"), AS_NAME)):
            yield Meaning(words, partial(self.run, partial(self._assign, column, f"{text} {tail}".strip(), None)))

    def _is_alike(self, one: str, other: str) -> bool:
        if one and other:
            with suppress(MechanismError):
                return len({self.mechanism.scope.value(f"1 {unit}").powers for unit in (one, other)}) == 1
        return True

    def _idle_columns(self) -> set[int]:
        """Those of quantities that hold nothing but the drawing's values."""
        grid, defaults = self.grid, self.defaults(self.grid)
        return {n for n in self.named if all(row[n] in ("", defaults.get(n)) for row in grid.rows)}

    async def _assign(self, column: int, heading: str, variable: Variable | None) -> None:
        before, notes = self.grid, list[str]()
        await self.promote([variable] if variable else [])
        if self.grid != before:
            raise MechanismError(tr("the table has changed meanwhile; try again"))
        replaced = [n for n in self._idle_columns() if variable and self.named[n].name == variable.name and n != column]
        grid = before.with_cells({(HEADINGS, column): heading}).without_columns(replaced)
        if column == 0 and variable:
            grid = grid.with_column(tr("Name"), at=0)
        if self.cells.edit(lambda _: self.completed(grid, notes)) and notes:
            self.say(*map(sentence, notes))

    # Tables from elsewhere.

    def _paste(self) -> None:
        """Cells go in at the cursor. With their headings, they go in under those."""
        text = QApplication.clipboard().text()
        if not text.strip():
            raise MechanismError(tr("there is nothing to paste; copy some cells in a spreadsheet first"))
        if layout := self._headed(text):
            self._paste_headed(layout)
            return
        rows, chosen = pasted(text), self.view.chosen
        top, left = chosen[0]
        if top == left == 0 and has_own_headings(rows):
            self._take(Grid.of(rows[0], rows[1:]), [], tr("Pasted a table with its headings."))
            return
        if top == left == 0 and len(rows) > 1 and rows[0][0].casefold() == self.grid.headings[0].casefold():
            rows = rows[1:]
        if len(rows) == len(rows[0]) == 1:
            students = [place for place in chosen if self.grid.is_filled(place[0])]
            self.cells.put(dict.fromkeys(students or chosen[:1], rows[0][0]))
        else:
            self.cells.put({(top + i, left + j): cell for i, row in enumerate(rows) for j, cell in enumerate(row)})

    def _headed(self, text: str) -> Layout | None:
        """A student may be called A, as a parameter is, but has no numbers under that name."""
        try:
            table = parse_table(text.replace("\r\n", "\n").replace("\r", "\n"), "")
        except MechanismError:
            return None  # as plain cells, the fault is marked at its place
        layout = self.layout_of(self.mechanism, self.as_read(table))
        if layout is None or any(map(is_numeric, layout.headings.cells)):
            return None
        is_headed = any(map(layout.holds_numbers, layout.named)) or any(own.unit for own in layout.named.values())
        return layout if is_headed else None

    def _paste_headed(self, layout: Layout) -> None:
        incoming = Grid.laid_out(layout)
        if layout.others or not self.grid.rows:
            self._take(incoming, list(layout.notes), tr("Pasted a table with its headings."))
            return
        columns, cells = {heading.name: n for n, heading in self.named.items()}, {}
        for n, heading in incoming.named(self.lookup).items():
            column = columns.setdefault(heading.name, max(len(self.grid.headings) - 1, *columns.values(), 0) + 1)
            for row in range(HEADINGS, max(len(incoming.rows), len(self.grid.rows))):
                cells[row, column] = incoming.cell(row, n)
        self.cells.put(cells)

    async def _open(self) -> None:
        if path := await choose_table(self, self.document, tr("Open a table")):
            await self.open(path)

    async def open(self, path: str, sheet: str | None = None) -> None:
        m = self.mechanism
        opened = await self.tasks.work(tr("Reading the table"), partial(open_table, path, sheet, partial(self.fits, m)))
        self._workbook = path
        self.sheets.clear()
        self.sheets.addItems(list(opened.sheets))
        self.sheets.setCurrentText(opened.sheet)
        self._sheets_action.setVisible(len(opened.sheets) > 1)
        table = self.as_read(opened.table)
        try:
            layout = await self.tasks.work(tr("Reading the table"), partial(self.layout_of, m, table))
        except MechanismError as error:
            if not error.quoted:
                raise error.within(path) from None
            layout = None  # a bad heading is marked at its place, where it can be mended
        if layout and not layout.lines and layout.headings.number != table[-1][0]:
            layout = None  # what looked like headings would leave no student, so the table is shown as it is
        grid = Grid.laid_out(layout) if layout else Grid.listing(table)
        notes = [*opened.notes, *(layout.notes if layout else ())]
        self._take(grid, notes, tr("Opened {file}.", file=Path(path).name))

    def _take(self, grid: Grid, notes: list[str], words: str) -> None:
        self.view.commit()
        undo = [tr("Undo brings the old table back.")] if self.grid.rows else []
        if self.cells.edit(lambda _: self.completed(grid, notes)):
            self.view.go_to(0, 0)
            self.say(words, *map(sentence, notes), *undo)

    async def _save(self) -> None:
        await self.export(lambda: self.grid.csv(self.named), self.kind)

    async def export(self, table: Callable[[], str], tail: str, warning: str = "") -> None:
        if path := await choose_table_to_write(self, self.document, tail):
            make = partial(table_file, path, table(), self.mechanism.notation.decimal)
            write_bytes(path, await self.output(tr("Writing the table"), make))
            self.say(tr("Wrote {file}.", file=path), warning)

    async def output(self, words: str, make: Callable[[], T]) -> T:
        """Work that the user is waiting for, so that the document does not close on it without asking."""
        self.filing.outputs.append(words)
        try:
            return await self.tasks.work(words, make)
        finally:
            self.filing.outputs.remove(words)

    # Following the table and the drawing.

    def _on_edit(self) -> None:
        self.filing.kept.keep(self.kind, [self.grid.headings, *self.grid.rows] if self.is_users_own else [])
        if self.news.text() == tr("This is the table as you left it."):
            self.say()
        self.refresh()

    def _on_failure(self, words: str) -> None:
        self.say(SIGNS[Tone.FAULT], words)

    def rename(self, rename: Callable[[str], str]) -> None:
        self._blank = self._blank.reheaded(rename)
        self.cells.rename(rename)
        self.follow_document()

    def _on_shown(self) -> None:
        if self.isVisible() and not self.document.is_moving:
            self.follow_document()

    def follow_document(self) -> None:
        m, moves = self.document.mechanism, self.document.study.moves
        if m is not self.mechanism or moves != self.moves:
            self.mechanism, self.moves, self.lookup = m, moves, self.lookup_for(m)
            self.forget()
            self.refresh()
        untouched, self._blank = self.grid == self._blank, self.blank()
        if untouched and self.grid != self._blank:
            self.cells.show(self._blank)

    def forget(self) -> None:
        """What was found for the drawing as it was."""

    def refresh(self) -> None:
        self.tasks.drop(self)
        self.commands["undo"].setEnabled(bool(self.cells.earlier))
        self.commands["redo"].setEnabled(bool(self.cells.later))
        self.view.fit_columns(self.wide_columns())
        self._ask_about_strays()
        self._pause.start()

    def _check_now(self) -> None:
        self.tasks.beside(self, partial(self._guarded, self.check))

    def show_findings(self, findings: Mapping[Place, Finding], summary: str) -> None:
        self.cells.find(findings)
        self.view.fit_columns(self.wide_columns())
        self.summary = summary
        self.show_state()

    def show_refusal(self, error: MechanismError) -> None:
        """Of the table as a whole. It is marked at the heading or the cells that it quotes."""
        if strays := stray_columns(self.grid, self.lookup):
            unknown = Finding(Tone.FAULT, tr("it names no parameter or result"))
            self.show_findings(
                {(HEADINGS, n): unknown for n in strays}, f"{SIGNS[Tone.FAULT]} {sentence(error.reason)}"
            )
            return
        lines = enumerate((self.grid.headings, *self.grid.rows), HEADINGS)
        places = [(row, n) for row, line in lines for n, cell in enumerate(line) if cell == error.quoted]
        if not error.quoted:
            places = [(row, n) for row, n in places if row == HEADINGS]
        words = sentence(error.reason)
        if any(row == HEADINGS for row, _ in places):
            words += " " + tr("Double-click the heading to change it, or remove the column.")
        self.show_findings(dict.fromkeys(places, Finding(Tone.FAULT, error.reason)), f"{SIGNS[Tone.FAULT]} {words}")

    def show_state(self) -> None:
        """The summary, and what was found about the cell under the cursor."""
        finding = self.cells.findings.get(self.view.place)
        about = f"\n{SIGNS[finding.tone]} {sentence(finding.words)}" if finding else ""
        self.state.setText(self.summary[:_LONGEST] + about[:_LONGEST])

    def say(self, *sentences: str) -> None:
        words = " ".join(filter(None, sentences))
        self.news.setText(words if len(words) < _LONGEST else words[:_LONGEST] + "…")
        self.news.setVisible(bool(words))

    def complain(self, error: MechanismError) -> None:
        self.say(SIGNS[Tone.FAULT], str(error))

    def release(self) -> None:
        """Its document has gone."""
        self._pause.stop()
        self.document.shown.disconnect(self._on_shown)
        self.document.typing_ended.disconnect(self.view.commit)
        self.filing.kept.renamed.disconnect(self.rename)
        self.filing.kept.failed.disconnect(self._on_failure)
