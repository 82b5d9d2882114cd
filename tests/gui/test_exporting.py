from itertools import combinations

import ezdxf
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mechdraw.base.errors import MechanismError
from mechdraw.export.printing import print_on
from mechdraw.figure.documents.page import lay_out
from mechdraw.figure.paper.shapes import Label
from mechdraw.files.mech.reader import parse
from mechdraw.wording.notation import plain


def labels(user):
    return {shape.id: shape for shape in user.canvas.shapes if isinstance(shape, Label)}


def test_a_label_is_dragged_a_part_hidden_and_a_note_written(user):
    user.draw_four_bar()
    user.key("X")
    target = user.points["B"] - 15 + 15j
    user.drag("@point-B", target)
    assert user.pixel("@point-B") == pytest.approx(user.pixel(target), abs=2)
    user.click("@link-3", keys=Qt.KeyboardModifier.ShiftModifier)
    user.click(("C", "D"), keys=Qt.KeyboardModifier.ShiftModifier)
    assert user.mechanism.figure.hide == ("label-link-3", "link-4")
    user.click(60 + 20j)
    user.type("<b>50%_x Б")
    assert plain(labels(user)["label-note-1"].text) == "<b>50%_x Б"
    user.drag("@note-1", 70 + 5j)
    assert user.pixel("@note-1") == pytest.approx(user.pixel(70 + 5j), abs=2)
    assert parse(user.document.dumps()) == user.mechanism
    user.workspace.menus.actions["unhide"].trigger()
    user.wait()
    assert "label-link-3" in labels(user)


def test_the_export_dialog_previews_and_writes_a_pdf_on_a4(user, tmp_path):
    def choose(dialog):
        dialog.kind.setCurrentText("PDF")
        QTest.keyClicks(dialog.paper, "A4")

    user.open("example:six-bar")
    user.in_export = choose
    user.answer(tmp_path / "a.pdf")
    user.key("Ctrl+E")
    assert user.previews[0].startswith("210 × 297 mm")
    assert round(PdfReader(tmp_path / "a.pdf").pages[0].mediabox.height) == 842


def test_the_worked_solution_and_the_clipboard(user, tmp_path):
    user.open("example:band-brake")
    user.answer(tmp_path / "a.pdf")
    user.key("Ctrl+Shift+E")
    assert len(PdfReader(tmp_path / "a.pdf").pages) > 1
    user.key("Ctrl+Shift+C")
    data = QApplication.clipboard().mimeData()
    assert b"point-M" in bytes(data.data("image/svg+xml").data()) and data.hasImage()
    QApplication.clipboard().clear()


def test_printing_never_shrinks_a_figure(user, tmp_path):
    user.open("example:six-bar")
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(tmp_path / "p.pdf"))
    print_on(printer, lay_out(user.document.scene))
    assert "1:2" in PdfReader(tmp_path / "p.pdf").pages[0].extract_text()
    with pytest.raises(MechanismError, match="true scale"):
        print_on(printer, lay_out(user.document.scene, 2))


@pytest.mark.parametrize(("true_size", "millimetres"), [(False, 130 / 2), (True, 130)])
def test_the_export_dialog_offers_a_dxf_at_true_size(user, tmp_path, true_size, millimetres):
    def choose(dialog):
        assert not dialog.true_size.isEnabled()
        dialog.kind.setCurrentText("DXF")
        if true_size:
            QTest.mouseClick(dialog.true_size, Qt.MouseButton.LeftButton, pos=QPoint(8, 8))

    user.open("example:six-bar")
    user.in_export = choose
    user.answer(tmp_path / "a.dxf")
    user.key("Ctrl+E")
    centres = [circle.dxf.center for circle in ezdxf.readfile(tmp_path / "a.dxf").modelspace().query("CIRCLE")]
    level = [abs(a.x - b.x) for a, b in combinations(centres, 2) if abs(a.y - b.y) < 1e-6]
    assert pytest.approx(millimetres, abs=0.01) in level  # between the fixed pivots
    assert user.previews[0].endswith("at 1:1" if true_size else "at 1:2")
