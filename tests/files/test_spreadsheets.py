"""Tables as people lay them out in a spreadsheet, and tables that we write for one."""

import csv
import io
import math
import random
import time
from contextlib import suppress

import pytest

import mechdraw
from mechdraw.analysis.variants import read_variants
from mechdraw.base.errors import MechanismError
from mechdraw.base.units import ANGULAR_SPEED, FORCE, LENGTH, NUMBER
from mechdraw.files.tables.csv_files import csv_rows, for_spreadsheet, read_table
from mechdraw.files.tables.headings import heading_parts
from mechdraw.marking.classes import mark_class
from mechdraw.marking.questions import read_place, read_value
from mechdraw.model.elements.results import Result

PRESS, SIX_BAR = mechdraw.load("example:wedge-press"), mechdraw.load("example:six-bar")


@pytest.fixture
def table(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "t.csv").write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return read_table(tmp_path / "t.csv")

    return read


class Reader:
    """Stands for a marker, and gives back what it read: the length a and the answer, in SI."""

    def __init__(self, values):
        self.a = SIX_BAR.scope.si(values.get("a", "a"), LENGTH)

    def mark(self, question, text, unit):
        if isinstance(question.subject, Result):
            return round(self.a, 9), round(read_value(SIX_BAR, text, question.kind, unit), 9)
        return read_place(SIX_BAR, text, unit)


VARIANTS = [
    "Klínový lis;;;\r\nZadání, 2. ročník;;;\r\n;;;\r\nč.;Q;f;\r\nI;12 500;0,1;\r\nII;500;0,2;\r\n;;;\r\n",
    "Press\nSpring term\nSecond year\nGroup 4\nn;Q;f\nI;12500;0,1\nII;500;0,2\n",
    "Table of Q\nn,Q,f\nI,12500,0.1\nII,500,0.2\n",
    ";;;;\n;n;Q;;f\n;I;12500;;0,1\n;;;;\n;II;500;;0,2\n",
    "N,Q [KN],F\nI,12.5,0.1\nII,0.5,0.2\n",
    "n;q (kn);f (-)\nI;12,5;0,1\nII;0,5;0,2\n",
    "n;Síla Q, kN;f, –\nI;12,5;0,1\nII;0,5;0,2\n",
    "n;Q/kN;f [1]\nI;12,5;0,1\nII;0,5;0,2\n",
    'n;"Q\n[кН]";f [%]\nI;12,5;10\nII;0,5;20\n',
    "n;Q;f\nI;1,25E+04;1,0E-01\nII;5,00E+02;2E−1\n",
    "n;Q;f\nI;12\u202f500,00;10%\nII;\u200b500\xa0;20,00\xa0%\n",
    'n,Q,f\nI,"12,500.00",10%\nII,500.00,20.00%\n',
    'n,Q [kN],f\nI,"12,500","0,1"\nII,"0,500","0,2"\n',
    'n, Q, f\nI, 12500, "0,1"\nII, 500, "0,2"\n',
    "sep=;\nn;Q;f\nI;12500;0,1\nII;500;0,2\n",
    "n;Q;f\nI;12500;0,1\nII;500;0,2\nCelkem:;13000;0,3\nPrůměr;6500;0,15\n",
    "n;Q;f\nI;12500;0,1\nn;Q;f\nII;500;0,2\nИТОГО;13000;\n",
    "n;I;II\n-;-;-\nQ;12500;500\nf;0,1;0,2\n",
    "n;Q;f\nI;12500;0,1\nII;500;0,2\nИтого по группе;13000;#ДЕЛ/0!\n",
    "n;Q;f;\nI;12500;0,1;late\nII;500;0,2;\n",
    "n;Q;f;Poznámka\nI;12500;0,1;2. pokus\nII;500;0,2;\n",
    ";kN;\nn;Q;f\nI;12,5;0,1\nII;0,5;0,2\n",
    "n,I,II,Total,\nQ,12500,500,13000,\nf,0.1,0.2,0.3,\n",
    "Press, spring term\nn,I,II,Remarks\nQ,12500,500,checked\nf,0.1,0.2,\n",
    "Величина;Обозначение;Ед. изм.;I;II\nВес;Q;кН;12,5;0,5\nТрение;f;—;0,1;0,2\n",
    "n;I;II;jednotka\nQ;12,5;0,5;kN\nf;0,1;0,2;\n",
    "n\tI\t\tII\nQ\t12500\t\t500\nf\t0,1\t\t0,2\n",
]
CLASSES = [
    "NAME,A [CM],V61 [M/S]\nAnna,9,0.11\nBob,8,0.096\nAverage,8.5,0.103\n",
    "Úloha v61;;\nJméno;Délka a, mm;v61 [m·s⁻¹];Poznámka\nAnna;90;0,11;pozdě\nBob;80;9,6E-02;\n",
    "Имя;а, ММ;v₆₁, см/с\nAnna;90;11\nBob;80;9,6\nСреднее;85;10,3\n",  # the а is Cyrillic
    ";a;v61\nunit;mm;mm.s-1\nAnna;90;110\nBob;80;96\n",
]


@pytest.mark.parametrize("text", VARIANTS)
def test_variants(table, text):
    found, si = read_variants(PRESS, table(text)), PRESS.scope.si
    assert [(v.name, si(v.given["Q"], FORCE), si(v.given["f"], NUMBER), v.fault) for v in found] == [
        ("I", 12500, 0.1, ""),
        ("II", 500, 0.2, ""),
    ]


@pytest.mark.parametrize("text", CLASSES)
def test_classes(table, text):
    scripts = mark_class(SIX_BAR, table(text), Reader).scripts
    assert [(s.student, s.marks, s.faults) for s in scripts] == [
        ("Anna", [(0.09, 0.11)], []),
        ("Bob", [(0.08, 0.096)], []),
    ]


def test_a_poles_semicolon_is_no_separator(table):
    scripts = mark_class(SIX_BAR, table("name,P31\n" + "Anna,13; 22\n" * 5), Reader).scripts
    assert [s.marks for s in scripts] == [[pytest.approx(0.13 + 0.22j)]] * 5


def test_a_row_of_dashes_is_a_student_with_no_answers(table):
    scripts = mark_class(SIX_BAR, table("name;v61\nAnna;-\nBob;0,1\n"), Reader).scripts
    assert [(s.student, s.faults) for s in scripts] == [("Anna", ["v61: no answer"]), ("Bob", [])]


@pytest.mark.parametrize("text", ["Q, kN\n12,5\n0,5\n", "Press, spring\nQ [kN]\n12,5\n0,5\n", "Q;12500;500\n"])
def test_a_single_quantity(table, text):
    assert [PRESS.scope.si(v.given["Q"], FORCE) for v in read_variants(PRESS, table(text))] == [12500, 500]


@pytest.mark.parametrize("text", ["variant,a\nA,9\nB,8\nC,7\n", "variant,A,B,C\na,9,8,7\n"])
def test_variants_named_like_parameters(table, text):
    found = read_variants(SIX_BAR, table(text))
    assert [(v.name, v.given) for v in found] == [("A", {"a": 9}), ("B", {"a": 8}), ("C", {"a": 7})]


def test_several_numbers_may_name_a_variant(table):
    assert read_variants(PRESS, table("№ п/п;Osobní číslo;Group;Q\n1;123;4;300\n"))[0].name == "1 123 4"


def test_any_motion_may_head_a_column(table):
    assert mark_class(SIX_BAR, table("name,v34B\nAnna,1\n"), Reader).questions[0].name == "v34B"


def test_a_name_like_a_total_is_kept(table):
    found = read_variants(PRESS, table("n;;Q\nleast;;1\nmean;;2\ngreatest;;3\nSuma;Jan;4\n"))
    assert [v.name for v in found] == ["least", "mean", "greatest", "Suma Jan"]


def test_variants_of_one_name_are_told_apart(table):
    assert [v.name for v in read_variants(PRESS, table("n;Q\nI;1\nII;2\nI;3\n"))] == ["I (line 2)", "II", "I (line 4)"]
    assert [v.name for v in read_variants(PRESS, table("n;I;I\nQ;1;2\n"))] == ["I (column B)", "I (column C)"]


@pytest.mark.parametrize("heading", ["n [1/min]", "n, мин⁻¹", "n (ot./min)", "n [RPM]"])
def test_a_rate_per_minute_counts_turns(heading):
    assert SIX_BAR.scope.si(f"60 {heading_parts(heading)[1]}", ANGULAR_SPEED) == pytest.approx(2 * math.pi)


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        *((f"III;{date}", "is a date") for date in ("7/5/2026", "2026-05-07", "07.V", "07.май", "7-May", "7.5.2026")),
        ("III;#ДЕЛ/0!", "spreadsheet's error"),
        ("III;(500)", "may stand for a minus"),
        ("III;10%", "is a percentage"),
        (";300", "the sum or the mean"),
        (";150", "the sum or the mean"),
    ],
)
def test_a_doubtful_variant_gets_a_note(table, row, fault):
    *good, bad = read_variants(PRESS, table(f"n;Q\nI;100\nII;200\n{row}\n"))
    assert [v.fault for v in good] == ["", ""] and fault in bad.fault


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Q [pood],f\n300,0.1\n", 'line 1: .* "pood" is not a unit'),
        ("Q [mn],f\n300,0.1\n", '"mn" is not a unit'),
        ("n;Q;gamma\n;pood;deg\nI;300;7\n", 'line 2: "pood", for Q, is not a unit'),
        ("n;Q [N]\n;kN\nI;3\n", "two units"),
        ("n;Q\nI;3\n;kN\nII;3\n", "line 3: units stand among the values"),
        ("n;Q;q\nI;1;2\n", "both stand for Q"),
        ("?;Q\n7;300\n", "Greek letters"),
        ("variant;weight;f\n1;300;0,1\n", '"weight" is no parameter'),
        ("n;Q;Number of turns\nI;300;2\n", '"Number of turns" is no parameter'),
        ("n;Q;;f\nI;1;2;0,1\n", "cell 3 has no heading"),
        ("n\tQ\tf\nI\t12,500\t0.1\n", "thousands or decimals"),
        ("n;Q;f\nI;12,500;0.1\n", "thousands or decimals"),
        ('n,Q\n"I,1\nII,2\n', "line 2: a quote"),
        (";;\n;;\n", "empty"),
        (b"PK\3\4\x14\0", "workbook"),
    ],
)
def test_what_could_be_misread_is_refused(table, text, message):
    with pytest.raises(MechanismError, match=message):
        read_variants(PRESS, table(text))


def test_a_misspelt_parameter_does_not_name_a_student(table):
    with pytest.raises(MechanismError, match='did you mean "omega"'):
        mark_class(SIX_BAR, table("name,omga,v61\nAnna,2,0.2\n"), Reader)


@pytest.mark.parametrize(
    ("word", "encoding"),
    [("č.", "cp1250"), ("Vyšší", "cp1250"), ("Šárka…", "cp1250"), ("Ёж", "cp1251"), ("Имя", "utf-16-le")],
)
def test_one_word_tells_the_encoding(table, word, encoding):
    assert table(f"{word};Q\n1;2\n", encoding)[0][1][0] == word


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: "n,Q\n" + "1,2\n" * 10_000, "line 10001: .* 10,000 rows"),
        (lambda: "Q" + ",1" * 1_000, "1,000 columns"),
        (lambda: ("1," * 900 + "\n") * 300, "200,000 cells"),
        (lambda: "n,Q\n" + "x" * 2_001 + ",1", "line 2: a cell may have 2,000"),
        (lambda: "n,Q\n" + "x" * 900_000, "line 2: a cell may have 2,000"),
        (lambda: "Иванов;1\r\n" * 1_000_000, "1,000,000 characters"),
    ],
)
def test_an_absurd_size_is_refused_at_once(table, make, message):
    data, start = make().encode("cp1251"), time.process_time()
    with pytest.raises(MechanismError, match=message):
        table(data)
    assert time.process_time() - start < 1


def test_empty_rows_and_columns_count_against_no_limit(table):
    text = "n;Q" + ";" * 16_000 + "\r\nI;3" + ";" * 16_000 + "\r\n" + ";;\r\n" * 1_000_000
    assert table(text) == [(1, ["n", "Q"]), (2, ["I", "3"])]


def mutated(rng, text):
    pieces = [*',;\t\n\r"[]()%-−.0 1/^°\0\ufeff\uffff²٣?#', "Q", "a", "v61", "kN", "Total", "1e999", "sep=", "\n;;\n"]
    for _ in range(rng.randint(1, 6)):
        at, other = rng.randrange(len(text) + 1), rng.randrange(len(text) + 1)
        text = text[:at] + rng.choice(["", rng.choice(pieces), text[other:][:12]]) + text[at + rng.choice([0, 1, 5]) :]
    data = bytearray(text.encode(rng.choice(["utf-8", "utf-8", "utf-16", "cp1250", "cp1251"]), "replace"))
    if data and rng.random() < 0.1:
        data[rng.randrange(len(data))] = rng.randrange(256)
    return bytes(data)


def test_a_damaged_table_raises_only_our_error(table):
    rng = random.Random(1)
    for _ in range(1000):
        with suppress(MechanismError):
            read_variants(PRESS, table(mutated(rng, rng.choice(VARIANTS))))
        with suppress(MechanismError):
            mark_class(SIX_BAR, table(mutated(rng, rng.choice(CLASSES))), Reader)


def test_written_names_stay_text_and_numbers_take_the_decimal_comma():
    text = csv_rows([["1.10", 'Novák; "J", ml.', 1.5, -2.5e-07, None, 3]])
    assert list(csv.reader(io.StringIO(text))) == [["1.10", 'Novák; "J", ml.', "1.5", "-2.5e-07", "", "3"]]
    assert for_spreadsheet(text, ",") == '\ufeff"1.10";"Novák; ""J"", ml.";1,5;-2,5e-07;;3\n'
