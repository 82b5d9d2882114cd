"""The export dialog with its preview, the clipboard, printing, and the worked solution."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QMimeData, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPageLayout, QPainter, QPaintEvent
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

from mechdraw.base.errors import MechanismError, Notice
from mechdraw.base.translation import tr, translatable
from mechdraw.export import printing
from mechdraw.export.formats import FORMATS, encode, lettering_note
from mechdraw.export.painting import Easel
from mechdraw.figure.documents.page import lay_out, scale_text
from mechdraw.figure.documents.report import worked_solution
from mechdraw.figure.documents.series import cycle_figures, step_figures
from mechdraw.figure.paper.shapes import Figure
from mechdraw.figure.scene import Scene
from mechdraw.gui import dialogs
from mechdraw.gui.canvas.callout import sentence
from mechdraw.gui.files.filing import Filing
from mechdraw.gui.panels.choices import choice_box, offer
from mechdraw.gui.panels.looks import set_style, style_choices
from mechdraw.model.elements.settings import PAPERS

_SCALES = ("10:1", "5:1", "2:1", "1:1", "1:2", "1:2.5", "1:4", "1:5", "1:10", "1:20", "1:50", "1:100")
_LEAST_DPI, _MOST_DPI = 30, 2400
_Maker = Callable[[Scene], tuple[bytes, str | None]]  # a file's content, and a note on letters that it cannot show


class _Kind(NamedTuple):
    """Of a file that the dialog offers."""

    title: str
    ending: str
    series: Callable[[Scene], Sequence[Figure]] | None = None  # for a file of several figures


_KINDS = [
    *(_Kind(title, ending, cycle_figures if ending == "gif" else None) for ending, title in FORMATS.items()),
    _Kind(translatable("Animated SVG"), "svg", cycle_figures),
    _Kind(translatable("PDF, a page for each step"), "pdf", step_figures),
]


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
        self.setWindowTitle(tr("Export"))
        self.document = document = filing.document
        self.preview = _Preview()
        self.kind = QComboBox()
        self.kind.addItems([tr(kind.title) for kind in _KINDS])
        self.paper = choice_box(document, lambda paper: document.set_figure(tr("Change paper"), paper=paper))
        self.scale = choice_box(document, lambda scale: document.set_figure(tr("Change scale"), scale=scale))
        self.figure_style = choice_box(document, partial(set_style, document))
        self.caption = QCheckBox(tr("Scale bar and captions"))
        self.caption.clicked.connect(self._set_caption)
        self.outlines = QCheckBox(tr("Text as outlines"))
        self.dpi = QSpinBox(minimum=0, maximum=999_999, value=300, suffix=" dpi")  # it would drop what is out of range
        self.true_size = QCheckBox(tr("True size (DXF)"))
        self.true_size.setToolTip(tr("The mechanism at 1:1, to measure or to cut. Symbols and text grow with it."))
        self._problem: MechanismError | Notice | None = None
        self.message = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Save | QDialogButtonBox.StandardButton.Cancel)
        self._arrange()
        for signal in (self.kind.currentIndexChanged, self.dpi.valueChanged, self.true_size.toggled):
            signal.connect(self._show_state)
        self.finished.connect(self._stop_preview)
        document.changed.connect(self.refresh)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.refresh()

    def _arrange(self) -> None:
        form = QFormLayout()
        form.addRow(tr("Format"), self.kind)
        form.addRow(tr("Paper"), self.paper)
        form.addRow(tr("Scale"), self.scale)
        form.addRow(tr("Style"), self.figure_style)
        form.addRow(self.caption)
        form.addRow("PNG", self.dpi)
        for widget in (self.outlines, self.true_size, self.message, self.buttons):
            form.addRow(widget)
        row = QHBoxLayout(self)
        row.addWidget(self.preview, 1)
        row.addLayout(form)
        self.resize(920, 580)

    def _set_caption(self, is_on: bool) -> None:
        self.document.act(partial(self.document.set_figure, tr("Change captions"), caption=is_on))

    @property
    def _chosen(self) -> _Kind:
        return _KINDS[self.kind.currentIndex()]

    def refresh(self) -> None:
        settings = self.document.mechanism.figure
        offer(self.paper, [(tr("tight crop"), None), *((name, name) for name in PAPERS)], settings.paper)
        scales = dict.fromkeys(filter(None, (*_SCALES, settings.scale)))
        offer(self.scale, [(tr("automatic"), None), *((scale, scale) for scale in scales)], settings.scale)
        offer(self.figure_style, *style_choices(settings))
        self.caption.setChecked(settings.caption)
        self.preview.figure = self._problem = None
        self._show_state()
        self.document.tasks.beside("preview", self._lay_out)

    def _stop_preview(self) -> None:
        self.document.changed.disconnect(self.refresh)
        self.document.tasks.drop("preview")

    async def _lay_out(self) -> None:
        make_scene = self.document.scene_maker()
        try:
            self.preview.figure = await self.document.tasks.work(
                tr("Laying out the figure"), lambda: lay_out(make_scene())
            )
        except MechanismError as error:
            self._problem = error
        self._show_state()

    def _show_state(self) -> None:
        ending, problem = self._chosen.ending, self._problem
        self.outlines.setEnabled(ending == "svg")
        self.caption.setEnabled(self._chosen.series is not cycle_figures)  # an animation has none
        self.dpi.setEnabled(ending == "png")
        self.true_size.setEnabled(ending == "dxf")
        dpi = self.dpi.value()
        if ending == "png" and not _LEAST_DPI <= dpi <= _MOST_DPI:
            problem = Notice(
                tr("{dpi} dpi will not do; choose from {least} to {most}", dpi=dpi, least=_LEAST_DPI, most=_MOST_DPI)
            )
        self.message.setText(sentence(problem) if problem else self._size_text())
        self.buttons.button(QDialogButtonBox.StandardButton.Save).setEnabled(problem is None)
        self.preview.update()

    def _size_text(self) -> str:
        if (figure := self.preview.figure) is None:
            return tr("Laying out the figure…")
        size, ratio = figure.page.size, figure.ratio
        if self.true_size.isEnabled() and self.true_size.isChecked():
            size, ratio = size / ratio, 1
        return tr(
            "{width:.0f} × {height:.0f} mm at {scale}", width=size.real, height=size.imag, scale=scale_text(ratio)
        )

    def encoder(self) -> tuple[str, _Maker]:
        """The file's ending, and what a worker makes its content with."""
        _, ending, series = self._chosen
        outlines = self.outlines.isChecked()
        dpi = self.dpi.value() if ending == "png" else None
        true_size = ending == "dxf" and self.true_size.isChecked()

        def make(scene: Scene) -> tuple[bytes, str | None]:
            figures = series(scene) if series else [lay_out(scene)]
            return encode(figures, ending, outlines, dpi, true_size), lettering_note(figures, ending, outlines)

        return ending, make


async def _write(filing: Filing, title: str, ending: str, make: _Maker, suffix: str = "") -> None:
    """What is written is what was on show when it was asked for, however the user goes on meanwhile."""
    make_scene = filing.document.scene_maker()
    if not (path := await filing.choose(title, f"{tr(FORMATS[ending])} (*.{ending})", ending, suffix=suffix)):
        return
    if not path.lower().endswith(f".{ending}"):
        raise MechanismError(tr("nothing was written: this format's file must end in .{ending}", ending=ending))

    async def write() -> None:
        content, note = await filing.output(tr("Exporting"), lambda: make(make_scene()))
        if filing.write(path, content) and note:
            filing.reported.emit(tr("Wrote {file}, but {note}", file=path, note=note))

    filing.tasks.start(write)


def export(filing: Filing) -> None:
    """The dialog does not hold the turn, for its own choices are edits."""

    async def ask() -> None:
        dialog = ExportDialog(filing)
        if await dialogs.answered(dialog):
            filing.tasks.last_in_turn(partial(_write, filing, tr("Export"), *dialog.encoder()))

    filing.document.halted.emit()
    if not any(dialog.isVisible() for dialog in filing.canvas.findChildren(ExportDialog)):
        filing.tasks.start(ask)


async def export_report(filing: Filing) -> None:
    def make(scene: Scene) -> tuple[bytes, str | None]:
        pages = worked_solution(scene.study)
        return encode(pages, "pdf"), lettering_note(pages, "pdf")

    await _write(filing, tr("Worked solution"), "pdf", make, suffix="-" + tr("solution"))


def copy_figure(filing: Filing) -> None:
    """As vectors and as a picture; the program that pastes takes what it can use."""
    make_scene = filing.document.scene_maker()

    def make() -> tuple[bytes, QImage]:
        figure = lay_out(make_scene())
        return encode([figure], "svg"), printing.picture(figure, 300)

    async def copy() -> None:
        vectors, picture = await filing.output(tr("Copying the figure"), make)
        data = QMimeData()
        data.setData("image/svg+xml", vectors)
        data.setImageData(picture)
        QApplication.clipboard().setMimeData(data)
        filing.reported.emit(tr("Copied the figure"))

    filing.tasks.beside("copy", copy)


def print_figure(filing: Filing) -> None:
    make_scene = filing.document.scene_maker()

    async def ask_and_print() -> None:
        figure = await filing.tasks.work(tr("Laying out the figure"), lambda: lay_out(make_scene()))
        await filing.user_is_free()
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        if figure.page.size.real > figure.page.size.imag:
            printer.setPageOrientation(QPageLayout.Orientation.Landscape)
        if await dialogs.answered(QPrintDialog(printer, filing.canvas)):
            await filing.output(tr("Printing"), partial(printing.print_on, printer, figure))

    filing.tasks.start(ask_and_print)
