"""Files as Notepad and spreadsheets save them give what clean ones give."""

import pytest

import mechdraw
from mechdraw.analysis.variants import read_variants
from mechdraw.base.errors import MechanismError
from mechdraw.base.units import FORCE
from mechdraw.files.store import read_text
from mechdraw.files.tables.csv_files import read_table

PRESS = mechdraw.load("example:wedge-press")


def variants(tmp_path, text, encoding="utf-8"):
    (tmp_path / "v.csv").write_bytes(text.encode(encoding))
    found = read_variants(PRESS, read_table(tmp_path / "v.csv"))
    return [(own.name, PRESS.scope.si(own.given["Q"], FORCE), own.given["f"]) for own in found]


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("Příliš žluťoučký kůň, 60°", "cp1250"),
        ("Клиновой пресс № 3, угол 60°", "cp1251"),
        ("Mécanisme à coulisse, façade, 60°", "cp1252"),
        ("Kurbelschwinge für 60°", "cp1252"),
        ("Č′ Б", "utf-16-le"),
        ("Č′ Б", "utf-16"),
    ],
)
def test_a_mechanism_in_any_usual_encoding(tmp_path, title, encoding):
    text = read_text("example:wedge-press").replace("Wedge press", title).replace("\n", "\r\n")
    (tmp_path / "a.mech").write_bytes(text.encode(encoding))
    assert mechdraw.load(tmp_path / "a.mech").title == title


def test_damaged_utf8_is_not_taken_for_a_code_page(tmp_path):
    (tmp_path / "a.mech").write_bytes("# žluťoučký\n".encode() + b"# \xff\n")
    with pytest.raises(MechanismError, match="line 2: this is not UTF-8"):
        mechdraw.load(tmp_path / "a.mech")


@pytest.mark.parametrize(
    "text",
    [
        "n;Q;f\nI;12\xa0500;0,1\nII;500;0,2\n",
        "n;Q;f\n;[kN];–\nI;12,5;0,1\nII;1/2;0,2\n",
        "n;;I;II\nQ;kN;12,5;0,5\nf;-;0,1;0,2\n",
        "I;II;n\n12500;500;Q\n0,1;0,2;f\n",
        "Q,f,n\n12 500 N,0.1,I\n500,0.2,II\n",
        "Press, spring term,,\n\nn,Q,f,Remarks\nI,12500,0.1,late\nII,500,0.2,\n,,,\n",
    ],
)
def test_tables_as_people_lay_them_out(tmp_path, text):
    assert variants(tmp_path, text) == [("I", 12500, 0.1), ("II", 500, 0.2)]


def test_a_russian_table_with_its_units_in_a_code_page(tmp_path):
    assert variants(tmp_path, "Вариант;Вес Q, кН;f\r\nИванов;12,5;0,1\r\n", "cp1251") == [("Иванов", 12500, 0.1)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("n;Q;f\nI;3.000;0,1\n", 'line 2: .* "3.000" may part thousands'),
        ("n,gama,Q,f\n1,7,1,0.1\n", "gamma"),
        ("n,Q,f,gama\nI,1,0.1,7\n", "gamma"),
    ],
)
def test_what_could_be_misread_is_refused(tmp_path, text, message):
    with pytest.raises(MechanismError, match=message):
        variants(tmp_path, text)
