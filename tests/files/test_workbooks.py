"""A workbook gives what the same table gives as CSV, or a message that names the cause."""

import csv
import datetime
import io
import random
import re
import struct
import zipfile

import openpyxl
import pytest

from mechdraw.base.errors import MechanismError
from mechdraw.files.tables.storing import open_table

SHEET = "xl/worksheets/sheet1.xml"
FOUR_BAR = ("variants", "example:four-bar")


def book(*rows, path="t.xlsx", prepare=lambda sheet: None):
    made = openpyxl.Workbook()
    for row in rows:
        made.active.append(row)
    prepare(made.active)
    made.save(path)
    return str(path)


def rewrite(path, part, change):
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    parts[part] = change(parts.get(part, b""))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name, data in parts.items():
            new.writestr(name, data)


def rows(outcome):
    assert outcome.status == 0, outcome.err
    return list(csv.DictReader(io.StringIO(outcome.out)))


def test_a_lecturers_workbook_gives_what_its_csv_does(run, tmp_path):
    def prepare(sheet):
        sheet.merge_cells("B1:E1")
        sheet.merge_cells("D4:D5")
        sheet["E4"].number_format = sheet["E5"].number_format = '0.0 "cm"'
        sheet["H900"].number_format = "0.00"

    title, headings = [None, "2. test, autumn"], [None, "Name", "a [mm]", "omega", "c"]
    book(title, [], headings, [None, "Novák", 41.125, 12, 7.1], [None, "Иванов", "38,5", None, 7], prepare=prepare)
    (tmp_path / "t.csv").write_text("Name,a [mm],omega,c\nNovák,41.125,12,7.1 cm\nИванов,38.5,12,7 cm\n", "utf-8")
    assert run(*FOUR_BAR, "t.xlsx") == run(*FOUR_BAR, "t.csv")
    assert [row["note"] for row in rows(run(*FOUR_BAR, "t.xlsx"))] == ["", ""]


def test_cells_come_as_they_are_shown_but_with_every_digit(tmp_path):
    def prepare(sheet):
        for column, style in zip("ABCD", ("0%", '0"%"', "0.0", "#,##0"), strict=True):
            sheet[f"{column}1"].number_format = style

    cells = [0.125, 10, 0.1 + 0.2, 1234567, datetime.date(2026, 5, 7), True, "#DIV/0!", " a\n b "]
    table = open_table(book(cells, path=tmp_path / "t.xlsx", prepare=prepare)).table
    assert table == [(1, ["12.5%", "10 %", "0.3", "1234567", "2026-05-07", "true", "#DIV/0!", "a b"])]


@pytest.mark.parametrize(("stored", "is_calculated"), [(b"", False), (b"0", False), (b"42", True)])
def test_a_formula_gives_its_stored_value_or_an_error_in_its_row(run, stored, is_calculated):
    book(["Name", "a"], ["plain", 42], ["formula", "=B2"], ["date", datetime.date(2026, 5, 7)])
    rewrite("t.xlsx", SHEET, lambda xml: re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>%s</v>" % stored, xml))
    plain, formula, date = rows(run(*FOUR_BAR, "t.xlsx"))
    assert "is a date" in date["note"]
    if is_calculated:
        assert formula | {"variant": "plain"} == plain
    else:
        assert 'a: "=B2" is a formula with no value' in formula["note"]


def test_the_sheet_with_the_headings_is_read_unless_another_is_named(run):
    def prepare(sheet):
        for name, state in (("Old", "hidden"), ("Monday", "visible"), ("Friday", "visible")):
            other = sheet.parent.create_sheet(name)
            other.sheet_state = state
            other.append(["Name", "a"])
            other.append([f"on {name}", 41])

    book(["Read me first"], prepare=prepare)
    chosen = run(*FOUR_BAR, "t.xlsx")
    assert rows(chosen)[0]["variant"] == "on Monday"
    assert 'the sheet "Monday" was read, and not "Sheet" and "Friday"; --sheet' in chosen.err
    named = run(*FOUR_BAR, "t.xlsx", "--sheet", "Friday")
    assert (rows(named)[0]["variant"], named.err) == ("on Friday", "")
    assert 'did you mean "Friday"' in run(*FOUR_BAR, "t.xlsx", "--sheet", "Fryday").err


def test_a_wrong_stated_size_does_not_cut_the_table(tmp_path):
    path = book(["a", "b"], [1, 2], path=tmp_path / "t.xlsx")
    rewrite(path, SHEET, lambda xml: xml.replace(b'ref="A1:B2"', b'ref="A1"'))
    assert open_table(path).table == [(1, ["a", "b"]), (2, ["1", "2"])]


ENTITIES = b'<!DOCTYPE x [<!ENTITY a "aaaaaaaaaa"><!ENTITY b "&a;&a;&a;&a;">]>'
ALL_MERGED = b'</sheetData><mergeCells><mergeCell ref="A2:XFD1048576"/></mergeCells>'
FAR_ROW = b'<row r="900000"><c r="C900000"><v>1</v></c></row>'


@pytest.mark.parametrize(
    ("part", "change", "words"),
    [
        (SHEET, lambda xml: xml[:-40], "damaged"),
        (SHEET, lambda xml: ENTITIES + xml, "damaged"),
        (SHEET, lambda xml: xml + b" " * 21 * 2**20, "too large"),
        (SHEET, lambda xml: xml.replace(b"</sheetData>", FAR_ROW + ALL_MERGED), "too large"),
        (SHEET, lambda xml: xml.replace(b'r="B2"', b'r="XFD2"'), "line 2: a table may have 1,000 columns"),
        (SHEET, lambda xml: re.sub(rb"<row.*</row>", b"", xml), "the table is empty"),
        ("xl/workbook.xml", lambda xml: b"", "damaged"),
    ],
)
def test_a_bad_workbook_is_refused_by_name(tmp_path, part, change, words):
    path = book(["a", "b"], [1, 2], path=tmp_path / "t.xlsx")
    rewrite(path, part, change)
    with pytest.raises(MechanismError, match=f"t.xlsx: .*{words}"):
        open_table(path)


def test_a_part_that_is_larger_than_it_says_is_refused(tmp_path):
    path = tmp_path / "t.xlsx"
    rewrite(book(["a"], path=path), "xl/styles.xml", lambda xml: xml + b" " * 2**22)
    with zipfile.ZipFile(path) as archive:
        size = archive.getinfo("xl/styles.xml").file_size
    path.write_bytes(path.read_bytes().replace(struct.pack("<I", size), struct.pack("<I", 100)))
    with pytest.raises(MechanismError, match="damaged"):
        open_table(str(path))


def test_other_kinds_of_workbook_are_named(run, tmp_path):
    (tmp_path / "t.xls").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(500))
    with zipfile.ZipFile("t.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", "<a/>")
    assert "t.xls: this is an old .xls workbook" in run(*FOUR_BAR, "t.xls").err
    assert "t.ods: this is an OpenDocument file" in run(*FOUR_BAR, "t.ods").err


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_randomly_damaged_workbooks_are_read_or_refused(tmp_path):
    path, chance, refused = tmp_path / "t.xlsx", random.Random(1), 0
    book(["Name", "a"], ["x", 1.5], ["y", "=B2"], path=path)
    whole = path.read_bytes()

    def damaged(data):
        at = chance.randrange(len(data))
        return data[:at] + bytes([chance.choice(b'09<>"AZ-\0')]) + data[at + 1 :]

    for _ in range(40):
        path.write_bytes(whole)
        rewrite(path, chance.choice([SHEET, SHEET, "xl/styles.xml", "xl/workbook.xml"]), damaged)
        try:
            assert open_table(str(path)).table
        except MechanismError:
            refused += 1
    assert 5 < refused < 40


def test_a_written_workbook_has_numbers_and_no_formulas(run, tmp_path):
    names = ["=1+1", "@x", "007", "1.10", 'a, "b"']
    book(
        ["Name", "omega"], *([name, 10] for name in names), prepare=lambda sheet: setattr(sheet["A2"], "data_type", "s")
    )
    assert run(*FOUR_BAR, "t.xlsx", "-o", "out.xlsx").status == 0
    _, *written = openpyxl.load_workbook("out.xlsx").active.rows
    assert [(row[0].value, row[0].data_type) for row in written] == [(name, "s") for name in names]
    assert [row[1].value for row in written] == [float(row["vE [m/s]"]) for row in rows(run(*FOUR_BAR, "t.xlsx"))]
    with zipfile.ZipFile(tmp_path / "out.xlsx") as archive:
        assert b"<f>" not in archive.read(SHEET)
