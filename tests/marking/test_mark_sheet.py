"""The table of marks that is handed on."""

import csv

import mechdraw
from mechdraw.files.tables.csv_files import parse_table
from mechdraw.marking.classes import class_layout, mark_class
from mechdraw.marking.mark_sheet import mark_sheet, without_marks
from mechdraw.marking.marker import Marker
from mechdraw.marking.variation import study_of


def test_a_pole_has_its_own_units_a_dash_scores_nothing_and_the_answers_are_read_again():
    m = mechdraw.load("example:four-bar")
    table = parse_table("Name\tP21 [mm]\tvB [mm/s]\nAnn\t0; 3\t400\nBob\t-\t-\n", "")
    marked = mark_class(m, table, lambda variant: Marker(study_of(m, variant, ()), tolerance="1 %"))
    text = mark_sheet(m, table, class_layout(m, table).named, marked.scripts, {})
    ann, bob = csv.DictReader(text.splitlines())
    assert (ann["P21 error"], ann["vB exact [mm/s]"], ann["Score"]) == ("3 mm", "400.0", "1")  # 10 rad/s at 40 mm
    assert (bob["vB mark"], bob["Score"], bob["Out of"]) == ("no answer", "0", "2")
    assert without_marks(parse_table(text, "")) == table
