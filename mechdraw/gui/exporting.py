"""The export dialog with its preview, the clipboard, printing, and the worked solution."""

from collections.abc import Callable

from PySide6.QtCore import QMimeData, QRectF, Qt
from PySide6.QtGui import QColor, QPageLayout, QPainter, QPaintEvent
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QSpinBox,
    QWidget,
)

from mechdraw.export import printing
from mechdraw.export.formats import FORMATS, encode
from mechdraw.export.painting import Easel
from mechdraw.figure.page import lay_out, scale_text
from mechdraw.figure.report import worked_solution
from mechdraw.figure.scaling import choose_scales
from mechdraw.figure.scene import Scene
from mechdraw.figure.series import cycle_figures, step_figures
from mechdraw.figure.shapes import Figure
from mechdraw.gui.busy import busy
from mechdraw.gui.callout import sentence
from mechdraw.gui.filing import Filing
from mechdraw.gui.panels.options import choice_box, offer
from mechdraw.model.errors import MechanismError
from mechdraw.model.mechanism import PAPERS

_SCALES = ("10:1", "5:1", "2:1", "1:1", "1:2", "1:2.5", "1:4", "1:5", "1:10", "1:20", "1:50", "1:100")
_KINDS = {name: (ending, "") for ending, name in FORMATS.items()} | {
    "Animated SVG": ("svg", "cycle"),
    FORMATS["gif"]: ("gif", "cycle"),
    "PDF, a page for each step": ("pdf", "steps"),
}


def _laid_out(scene: Scene) -> Figure:
    with busy("Laying out the figure"):
        return lay_out(scene)


class _Preview(QWidget):
    figure: Figure | None = None

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor("#8a8a8a"))
            if self.figure is not None:
                page, room = self.figure.page, complex(self.width(), self.height())
                density = min((room.real - 16) / page.size.real, (room.imag - 16) / page.size.imag)
                easel = Easel(painter, self.figure.colours, density, room / 2 - density * page.centre.conjugate())
                painter.fillRect(QRectF(*map(easel.pixel, page.corners)).normalized(), QColor("white"))
                easel.paint(self.figure.shapes)


class ExportDialog(QDialog):
    """Paper, scale and colour are part of the document, so they are saved with it and can be undone."""

    def __init__(self, filing: Filing) -> None:
        super().__init__(filing.canvas)
        self.setWindowTitle("Export")
        self.document = document = filing.document
        self.kind, self.preview = QComboBox(), _Preview()
        self.kind.addItems(list(_KINDS))
        self.paper = choice_box(lambda paper: document.set_figure("Change paper", paper=paper))
        self.scale = choice_box(lambda scale: document.set_figure("Change scale", scale=scale))
        self.monochrome, self.outlines = QCheckBox("Black and white"), QCheckBox("Text as outlines")
        self.dpi = QSpinBox(minimum=30, maximum=2400, value=300, suffix=" dpi")
        self.message = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Save | QDialogButtonBox.StandardButton.Cancel)
        form, row = QFormLayout(), QHBoxLayout(self)
        for label, field in {"Format": self.kind, "Paper": self.paper, "Scale": self.scale, "PNG": self.dpi}.items():
            form.addRow(label, field)
        for widget in (self.monochrome, self.outlines, self.message, self.buttons):
            form.addRow(widget)
        row.addWidget(self.preview, 1)
        row.addLayout(form)
        self.resize(920, 580)
        self.monochrome.clicked.connect(lambda on: document.set_figure("Change colours", monochrome=on))
        self.kind.currentTextChanged.connect(self.refresh)
        document.changed.connect(self.refresh)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.refresh()

    def refresh(self) -> None:
        settings, ending = self.document.mechanism.figure, _KINDS[self.kind.currentText()][0]
        offer(self.paper, [("tight crop", None), *((name, name) for name in PAPERS)], settings.paper)
        scales = dict.fromkeys(filter(None, (*_SCALES, settings.scale)))
        offer(self.scale, [("automatic", None), *((scale, scale) for scale in scales)], settings.scale)
        self.monochrome.setChecked(settings.monochrome)
        self.outlines.setEnabled(ending == "svg")
        self.dpi.setEnabled(ending == "png")
        try:
            self.preview.figure = figure = _laid_out(self.document.scene)
            at = f" at {scale_text(choose_scales(self.document.scene).ratio)}" * (settings.paper is None)
            self.message.setText(f"{figure.page.size.real:.0f} × {figure.page.size.imag:.0f} mm{at}")
        except MechanismError as error:
            self.preview.figure = None
            self.message.setText(sentence(error))
        self.buttons.button(QDialogButtonBox.StandardButton.Save).setEnabled(self.preview.figure is not None)
        self.preview.update()


def _write(filing: Filing, title: str, ending: str, make: Callable[[], bytes]) -> None:
    try:
        with busy("Exporting"):
            data = make()
    except MechanismError as error:
        filing.canvas.tell(error)
        return
    if path := filing.choose(title, f"{FORMATS[ending]} (*.{ending})", ending):
        if path.lower().endswith(f".{ending}"):
            filing.write(path, data)
        else:
            filing.canvas.tell(MechanismError(f"nothing was written: this format's file must end in .{ending}"))


def export(filing: Filing) -> None:
    dialog = ExportDialog(filing)
    if dialog.exec():
        (ending, series), scene = _KINDS[dialog.kind.currentText()], filing.document.scene
        dpi = dialog.dpi.value() if ending == "png" else None

        def make() -> bytes:
            several = cycle_figures if series == "cycle" else step_figures
            return encode(several(scene) if series else [lay_out(scene)], ending, dialog.outlines.isChecked(), dpi)

        _write(filing, "Export", ending, make)
    dialog.deleteLater()


def export_report(filing: Filing) -> None:
    _write(filing, "Worked solution", "pdf", lambda: encode(worked_solution(filing.document.study), "pdf"))


def copy_figure(filing: Filing) -> None:
    """As vectors and as a picture; the program that pastes takes what it can use."""
    try:
        figure, data = _laid_out(filing.document.scene), QMimeData()
        data.setData("image/svg+xml", encode([figure], "svg"))
        data.setImageData(printing.picture(figure, 300))
    except MechanismError as error:
        filing.canvas.tell(error)
        return
    QApplication.clipboard().setMimeData(data)
    filing.reported.emit("Copied the figure")


def print_figure(filing: Filing) -> None:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    try:
        figure = _laid_out(filing.document.scene)
        if figure.page.size.real > figure.page.size.imag:
            printer.setPageOrientation(QPageLayout.Orientation.Landscape)
        if QPrintDialog(printer, filing.canvas).exec():
            printing.print_on(printer, figure)
    except MechanismError as error:
        filing.canvas.tell(error)
