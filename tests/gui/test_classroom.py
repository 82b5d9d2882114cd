"""Worksheets and marking from the window, by real keys and clicks, against the commands and closed forms."""

import csv
import random

import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QApplication, QComboBox, QDialogButtonBox, QLineEdit

from mechdraw.figure.paper.shapes import Label
from mechdraw.gui.classroom.grid import HEADINGS, Grid, copied, pasted
from mechdraw.gui.classroom.menu import class_window
from mechdraw.gui.classroom.model import Tone
from mechdraw.wording.notation import plain
from tests.gui.user import LEFT, wait_until


class Lecturer:
    def __init__(self, user, command="worksheets"):
        self.user = user
        user.workspace.menus.actions[command].trigger()
        user.finish()
        self.window = class_window(user.workspace.filing)
        self.finish()

    @property
    def page(self):
        return self.window.page

    @property
    def rows(self):
        return [list(row) for row in self.page.grid.rows]

    @property
    def findings(self):
        return self.page.cells.findings

    def finish(self):
        wait_until(lambda: self.window.is_idle and self.user.document.tasks.is_idle)

    def _focus(self):
        if QApplication.activeWindow() is not self.window:
            self.window.activateWindow()
            QTest.qWaitForWindowActive(self.window)
        return QApplication.focusWidget()

    def type(self, text):
        for character in text:
            QTest.keyClick(self._focus(), {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}.get(character, character))
        self.finish()

    def key(self, shortcut):
        combination = QKeySequence(shortcut)[0]
        QTest.keyClick(self._focus(), combination.key(), combination.keyboardModifiers())
        self.finish()

    def click(self, row, column):
        view = self.page.view
        QTest.mouseClick(view.viewport(), LEFT, pos=view.visualRect(view.model().index(row, column)).center())

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.key("Ctrl+V")

    def press(self, button, *answers):
        """A button, or a command's in the tool bar."""
        self.user.answer(*answers)
        QTest.mouseClick(self.button(button), LEFT)
        self.finish()

    def button(self, name):
        return self.page.bar.widgetForAction(self.page.commands[name]) if isinstance(name, str) else name

    def choose(self, button, ticks, **ranges):
        self.user._timer.stop()
        QTest.mouseClick(self.button(button), LEFT)
        dialog = QApplication.activeModalWidget()
        for name, tick in dialog.ticks.items():
            if tick.isChecked() != (name in ticks):
                QTest.mouseClick(tick, LEFT, pos=QPoint(6, tick.height() // 2))
        for name, texts in ranges.items():
            for field, text in zip(dialog.fields[name], texts, strict=True):
                field.selectAll()
                QTest.keyClicks(field, text)
        QTest.mouseClick(dialog.buttons.button(QDialogButtonBox.StandardButton.Ok), LEFT)
        self.finish()
        self.user._timer.start()


def words(pages):
    labels = (shape for page in pages for shape in page.shapes if isinstance(shape, Label))
    return " ".join(" ".join(plain(label.text) for label in labels).split())


def pdf_text(path):
    return [page.extract_text() for page in PdfReader(path).pages]


@pytest.fixture
def lecturer(user):
    user.open("example:four-bar")
    return Lecturer(user)


def test_typed_students_get_the_worksheets_that_the_command_writes(lecturer, run, tmp_path):
    assert lecturer.page.grid.headings[:3] == ("Name", "a [mm]", "b [mm]")
    lecturer.type("Ann\t42\n<b>Bob\t400\nCyril\t\tseven\n")
    assert [row[:3] for row in lecturer.rows] == [
        ["Ann", "42", "80"],
        ["<b>Bob", "400", "80"],
        ["Cyril", "40", "seven"],
    ]
    assert set(lecturer.findings) == {(1, 1), (2, 2)}
    assert lecturer.findings[2, 2].words == '"seven" is not a number'
    lecturer.click(0, 1)
    lecturer.finish()
    assert words(lecturer.page.sheet.pages).startswith("Ann:") and "a = 42 mm" in words(lecturer.page.key.pages)
    lecturer.press(lecturer.page.write_button, tmp_path / "window.pdf")
    assert (
        "Wrote 1 worksheet" in lecturer.page.news.text() and "No sheet for variant <b>Bob" in lecturer.page.news.text()
    )
    lecturer.press("save", tmp_path / "class.xlsx")
    assert run("worksheets", "example:four-bar", "class.xlsx", "-o", "command.pdf").status == 0
    for tail in (".pdf", "-key.pdf"):
        assert pdf_text(tmp_path / f"window{tail}") == pdf_text(tmp_path / f"command{tail}")


def test_a_bare_drawing_gets_five_variants_and_a_question(user):
    user.draw_four_bar()
    lecturer = Lecturer(user)
    assert lecturer.page.grid.headings == ("Name",)
    lecturer.choose(lecturer.page.vary_button, ["AB"], AB=("35", "45", "1"))
    lecturer.choose(lecturer.page.ask_button, ["vB"])
    assert dict(user.mechanism.parameters) == {"AB": "40 mm"} and list(user.mechanism.results) == ["vB"]
    lengths = [int(row[1]) for row in lecturer.rows]
    assert len(set(lengths)) == 5 and all(35 <= length <= 45 for length in lengths) and not lecturer.findings
    omega, _ = user.mechanism.drivers[0].rates(user.mechanism)
    assert f"ω21 = {omega:g} rad/s" in words(lecturer.page.sheet.pages)
    assert f"vB = {abs(omega) * lengths[0] / 1000:.5g} m/s" in words(lecturer.page.key.pages)
    user.key("Ctrl+Z", "Ctrl+Z")
    wait_until(lambda: (HEADINGS, 1) in lecturer.findings)  # AB is no parameter any more


def test_cells_are_pasted_cleared_and_undone_and_a_bad_heading_is_marked(lecturer):
    lecturer.paste("A\r\nB\r\n")
    lecturer.click(0, 1)
    lecturer.paste("41\t81\n39,5\t79\n")
    assert [row[:4] for row in lecturer.rows] == [["A", "41", "81", "70"], ["B", "39,5", "79", "70"]]
    lecturer.key("Del")
    assert lecturer.findings == {(0, 1): (Tone.FAULT, "no value")}
    lecturer.key("Ctrl+Z")
    lecturer.paste("c [cm]\n7.1\n7.2\n")
    assert [row[1:4] for row in lecturer.rows] == [["41", "81", "7.1"], ["39,5", "79", "7.2"]] and not lecturer.findings
    header = lecturer.page.view.horizontalHeader()
    at = QPoint(header.sectionViewportPosition(2) + 20, 8)
    QTest.mouseDClick(header.viewport(), LEFT, pos=at)
    lecturer.type("bb [mm]\n")
    assert list(lecturer.findings) == [(HEADINGS, 2)] and 'nothing named "bb [mm]"' in lecturer.page.state.text()


def test_a_column_is_added_from_the_menu_of_its_button(lecturer):
    lecturer.press(lecturer.page.columns_button)
    menu = QApplication.activePopupWidget()
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[-1]).center())
    lecturer.finish()
    assert lecturer.page.grid.headings[-1] == "Remarks"


def test_each_control_of_both_pages_has_a_name_for_a_screen_reader(lecturer):
    kinds = (QAbstractButton, QAbstractItemView, QComboBox, QLineEdit)
    controls = [own for page in lecturer.window.pages for kind in kinds for own in page.findChildren(kind)]
    # Headers, corners, drop-down lists and a tool bar's overflow are Qt's own parts of other controls.
    own = [control for control in controls if not _is_inside(control, kinds) and not control.objectName()]
    assert len(own) > 25
    assert [c for c in own if not (c.accessibleName() or (isinstance(c, QAbstractButton) and c.text()))] == []


def _is_inside(widget, kinds):
    parent = widget.parent()
    return parent is not None and (isinstance(parent, kinds) or _is_inside(parent, kinds))


def test_answers_are_marked_in_their_cells_as_the_command_marks_them(lecturer, user, run, tmp_path):
    lecturer.paste("Name\tomega [rad/s]\nAnn Lee\t5\nBob Ray\t20\nCy\t10\n")
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    for row in (["Test 1"], ["Name", "vB"], ["Ray Bob", 8], ["Ann Lee", 0.2], ["Cy", "fast"], ["Nobody", 0.4]):
        (book["Answers"] if "Answers" in book else book.create_sheet("Answers")).append(row)
    book.save(tmp_path / "answers.xlsx")
    marker = Lecturer(user, "mark-class")
    assert marker.page.grid.headings == ("Name", "omega [rad/s]", "vE [m/s]", "omega41 [rad/s]")
    marker.press("open", tmp_path / "answers.xlsx")
    assert [row[1] for row in marker.rows] == ["20", "5", "10", ""]  # vB is omega times 40 mm
    tones = {place: finding.tone for place, finding in marker.findings.items()}
    assert tones == {(0, 2): Tone.WRONG, (1, 2): Tone.RIGHT, (2, 2): Tone.FAULT, (3, 1): Tone.FAULT}
    assert "factor of ten too large" in marker.findings[0, 2].words and "1 of 4" in marker.page.state.text()
    marker.press(marker.page.export_button, tmp_path / "window.csv")
    marker.press("save", tmp_path / "class.csv")
    for table in ("class", "window"):
        assert run("check", "example:four-bar", "--answers", f"{table}.csv", "-o", f"{table}-marks.csv").status == 1
    assert (tmp_path / "window-marks.csv").read_text("utf-8") == (tmp_path / "class-marks.csv").read_text("utf-8")
    rows = csv.DictReader((tmp_path / "window.csv").read_text("utf-8-sig").splitlines())
    assert [(row["vB mark"], row["vB exact [m/s]"], row["Score"]) for row in rows] == [
        ("wrong", "0.8", "0"),
        ("right", "0.2", "1"),
        ("not marked", "", ""),
        ("not marked", "", ""),
    ]


def test_writing_can_be_cancelled_and_leaves_no_file(lecturer, hold, tmp_path):
    lecturer.paste("Ann\nBob\n")
    hold.words.add("Writing the worksheets")
    lecturer.user.answer(tmp_path / "sheets.pdf")
    QTest.mouseClick(lecturer.page.write_button, LEFT)
    wait_until(lambda: lecturer.window.work.isVisible())
    assert lecturer.user.workspace.filing.outputs == ["Writing the worksheets"]
    QTest.mouseClick(lecturer.window.work.cancel, LEFT)
    lecturer.finish()
    assert "cancelled" in lecturer.page.news.text() and not list(tmp_path.glob("*.pdf"))


def test_any_text_survives_the_clipboard_and_a_file_and_is_no_formula():
    chance = random.Random(3)
    for _ in range(100):
        cells = {(i, j): "x" + "".join(chance.choices('a1 ,;"=.-', k=4)) for i in range(3) for j in range(2)}
        grid = Grid.of(["Name", "Group"]).with_cells(
            {place: text[chance.randrange(2) :] + "y" for place, text in cells.items()}
        )
        assert pasted(copied(grid.rows)) == [list(row) for row in grid.rows]
        written = [*csv.reader(grid.csv(()).splitlines()), *csv.reader(copied(grid.rows).splitlines(), delimiter="\t")]
        assert not [cell for row in written for cell in row if cell.startswith(("=", "-"))]


def test_marks_have_the_tolerance_of_the_key_where_a_sheet_is_drawn_smaller(user, tmp_path):
    (tmp_path / "a.mech").write_text(
        """
        format = 1
        parameters = { omega = "10 rad/s" }
        points = { A = [0, 0], B = [22.5, 38.97], C = [135.9, 75.7], D = [110, 0] }
        links = { 1 = ["A", "D"], 2 = ["A", "B"], 3 = ["B", "C"], 4 = ["C", "D"] }
        drivers = [{ links = ["2", "1"], speed = "omega" }]
        results = { w = { type = "omega", of = "4" } }
        """,
        encoding="utf-8",
    )
    user.open(tmp_path / "a.mech")
    lecturer = Lecturer(user)
    lecturer.paste("Name\tomega [rad/s]\nAnn\t-6\n")
    assert "1:2" in words(lecturer.page.sheet.pages) and "Anticlockwise is positive" in words(lecturer.page.sheet.pages)
    band = float(words(lecturer.page.key.pages).split("± ")[1].split()[0])
    marker = Lecturer(user, "mark-class")
    marker.click(0, 2)
    marker.type("-3\n")
    (mark,) = marker.page.marked.scripts[0].marks
    assert mark.band == pytest.approx(band, abs=0.005)
