"""A slider-crank for a class: unknown columns, values that change after marking, and marks that open again."""

import csv
import math
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from mechdraw.gui.classroom.grid import HEADINGS
from mechdraw.gui.classroom.model import Tone
from tests.gui.test_classroom import Lecturer, words
from tests.gui.user import LEFT

SLIDER = Path(__file__).parents[1] / "released" / "format-2-worksheets.mech"
CLASS = "Name\tr [mm]\tomega [rpm]\r\nAnn\t30\t200\r\nBob\t50\t400\r\n"


def speed(crank, rpm, angle=60):
    r, phi = crank / 1000, math.radians(angle)
    return (
        r * rpm * math.pi / 30 * math.sin(phi) * (1 + r * math.cos(phi) / math.sqrt(0.12**2 - (r * math.sin(phi)) ** 2))
    )


@pytest.fixture
def lecturer(user):
    user.open(SLIDER)
    return Lecturer(user)


def say_it_holds(lecturer, start):
    """Of the first column that is asked about."""
    box = lecturer.page.strays.boxes[0]
    assert box.isVisible()
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findText(start, Qt.MatchFlag.MatchStartsWith), 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    lecturer.finish()


def dialog_of(lecturer, button):
    lecturer.user._timer.stop()
    QTest.mouseClick(button, LEFT)
    return QApplication.activeModalWidget()


def tones(lecturer):
    return {place: finding.tone for place, finding in lecturer.findings.items()}


def test_unknown_columns_are_assigned_with_one_choice_each(lecturer, tmp_path):
    text = "Student,Crank (mm),Speed (rpm),Angle,Seat\nAnn,30,200,45,17\nBob,35,250,120,4\n"
    (tmp_path / "mine.csv").write_text(text, encoding="utf-8")
    lecturer.paste(text.replace(",", "\t"))
    as_pasted = lecturer.page.grid
    lecturer.press("open", tmp_path / "mine.csv")
    assert lecturer.page.grid == as_pasted and len(as_pasted.headings) == 5
    assert list(lecturer.findings) == [(HEADINGS, n) for n in (1, 2, 3, 4)]
    assert lecturer.page.strays.boxes[0].findText("omega", Qt.MatchFlag.MatchStartsWith) < 0  # it is no length
    for choice in ("r [mm]", "omega [rpm]", "phi [°]: angle of the crank AB", "remarks"):
        say_it_holds(lecturer, choice)
    assert lecturer.page.grid.headings == ("Student", "r [mm]", "omega [rpm]", "phi [°]", "Seat (remark)")
    assert (
        not lecturer.findings and not lecturer.page.strays.isVisible() and lecturer.page.state.text() == "2 students."
    )
    assert f"vC = {speed(30, 200, 45):.5g} m/s" in words(lecturer.page.key.pages)


def test_a_column_of_unknown_numbers_stops_the_marking(lecturer, user):
    marker = Lecturer(user, "mark-class")
    marker.paste(f"Name\tAB2\tvC\nAnn\t30\t{speed(30, 300):.4f}\n")
    assert tones(marker) == {(HEADINGS, 1): Tone.FAULT}
    marker.press(marker.page.export_button)
    assert 'nothing named "AB2"' in marker.page.news.text()
    say_it_holds(marker, "r [mm]")
    assert tones(marker) == {(0, 2): Tone.RIGHT}


def test_changed_worksheets_are_flagged_and_taken_without_losing_an_answer(lecturer, user, run, tmp_path):
    lecturer.paste(CLASS + "Cy\t45\t300\r\n")
    marker = Lecturer(user, "mark-class")
    answers = [f"{speed(35, 200):.4f}", f"{speed(50, 400) * 30 / math.pi:.4f}", f"{speed(45, 300):.4f}"]
    marker.paste("\r\n".join(answers))
    assert "rpm was likely taken for rad/s" in marker.findings[1, 3].words
    Lecturer(user).paste("Name\tr [cm]\tomega [rpm]\nBob\t5\t400\nAnn\t3.5\t200\nDi\t4\t100\n")
    marker = Lecturer(user, "mark-class")
    assert [place for place, tone in tones(marker).items() if tone is Tone.FAULT] == [(0, 1)]
    assert (
        marker.findings[0, 1].words == "the worksheet has r = 3.5 cm" and "1 student has other" in marker.page.summary
    )
    marker.press("take")
    assert marker.rows == [
        ["Bob", "5", "400", answers[1]],
        ["Ann", "3.5", "200", answers[0]],
        ["Di", "4", "100", ""],
        ["Cy", "45 mm", "300", answers[2]],
    ]
    marked = {(0, 3): Tone.WRONG, (1, 3): Tone.RIGHT, (3, 3): Tone.RIGHT}
    assert tones(marker) == marked
    for name in ("marks.csv", "marks.xlsx"):
        marker.press(marker.page.export_button, tmp_path / name)
        marker.press("new")
        marker.press("open", tmp_path / name)
        assert marker.page.grid.headings == ("Name", "r [cm]", "omega [rpm]", "vC [m/s]") and tones(marker) == marked
    bob = next(csv.DictReader((tmp_path / "marks.csv").read_text("utf-8-sig").splitlines()))
    assert (bob["vC mark"], bob["vC exact [m/s]"], bob["vC error [%]"]) == ("wrong", f"{speed(50, 400):.4g}", "854.9")
    run("check", str(SLIDER), "--answers", "marks.csv", "-o", "list.csv")
    marker.press("open", tmp_path / "list.csv")
    assert [row[:2] for row in marker.rows[:2]] == [["Bob", "5"], ["Ann", "3.5"]] and tones(marker)[1, 3] is Tone.RIGHT


def test_a_sheet_states_its_task_its_method_and_what_is_only_drawn(lecturer, user):
    dialog = dialog_of(lecturer, lecturer.page.vary_button)
    QTest.mouseClick(dialog.typing, LEFT)
    lecturer.finish()
    assert lecturer.rows == [[str(n), "40", "300"] for n in range(1, 6)]
    sheet = words(lecturer.page.sheet.pages)
    assert sheet.startswith("Variant 1 The crank turns") and "Solution by velocity polygon" in sheet.replace("the ", "")
    assert "As drawn: AB at 60° to the x axis; yC − yA = 0 mm" in sheet
    dialog = dialog_of(lecturer, lecturer.page.word_button)
    dialog.task.selectAll()
    QTest.keyClicks(dialog.task, r"Find $\nonsense$")
    QTest.keyClick(dialog.method, Qt.Key.Key_End)
    ok = dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)
    QTest.mouseClick(ok, LEFT)
    assert dialog.isVisible() and "nonsense" in dialog.message.text()
    dialog.task.selectAll()
    QTest.keyClicks(dialog.task, "Work <b>alone.")
    QTest.mouseClick(ok, LEFT)
    lecturer.finish()
    sheet = words(lecturer.page.sheet.pages)
    assert "Work <b>alone." in sheet and "Solution by" not in sheet and 'method = "any"' in user.document.dumps()
