"""What the second release adds for tables: workbooks, in and out."""

import json

import openpyxl


def test_a_class_is_marked_from_a_sheet_into_a_workbook(run):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Answers")
    sheet.append(["Name", "omega [rad/s]", "vB"])
    sheet.append(["Ann", 5, 0.2])  # the crank is 40 mm long
    book.save("class.xlsx")
    words = ("--answers", "class.xlsx", "--sheet", "Answers", "-o", "marks.xlsx", "--json")
    assert json.loads(run("check", "example:four-bar", *words).out)["ok"] is True
    marks = dict(zip(*openpyxl.load_workbook("marks.xlsx").active.values, strict=True))
    assert (marks["student"], round(marks["exact"], 12), marks["ok"]) == ("Ann", 0.2, True)
