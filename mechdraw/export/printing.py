"""The formats that Qt paints: PDF, PNG, and the frames of a GIF. None of them needs a display."""

import sys
from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QBuffer, QIODevice, QLoggingCategory, QMarginsF, QSizeF
from PySide6.QtGui import (
    QColor,
    QGuiApplication,
    QImage,
    QPagedPaintDevice,
    QPageSize,
    QPainter,
    QPdfWriter,
)

from mechdraw.base.errors import MechanismError
from mechdraw.base.progress import with_progress
from mechdraw.base.translation import tr
from mechdraw.export.painting import Easel, load_font
from mechdraw.figure.paper.shapes import Box, Figure, extent

_INCH = 25.4
_MOST_PIXELS = 100e6
_applications: list[QGuiApplication] = []


def start_qt() -> None:
    """Fonts need an application, though no window opens."""
    if QGuiApplication.instance() is None:
        platform = [] if sys.platform in ("win32", "darwin") else ["-platform", "offscreen"]
        # Qt would list every font that lacks a script; our own note says it once.
        QLoggingCategory.setFilterRules("qt.text.font.db=false")
        _applications.append(QGuiApplication(["mechdraw", *platform]))
    load_font()


def _paint(painter: QPainter, figure: Figure, dpi: float) -> None:
    density = dpi / _INCH
    Easel(painter, figure.colours, density, density * complex(-figure.page.left, figure.page.top)).paint(figure.shapes)


def print_pages(device: QPagedPaintDevice, pages: Sequence[Figure], own_sizes: bool = False) -> None:
    """True to scale, from the top left corner of each sheet."""
    painter = QPainter()
    try:
        for number, page in enumerate(with_progress(pages, len(pages))):
            if own_sizes:
                size = QSizeF(page.page.size.real, page.page.size.imag)
                device.setPageSize(QPageSize(size, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch))
                device.setPageMargins(QMarginsF())
            is_taken = device.newPage() if number else painter.begin(device)
            if not is_taken:
                raise MechanismError(tr("cannot print: the printer did not take the page"))
            _paint(painter, page, device.logicalDpiX())
    finally:
        if painter.isActive():
            painter.end()


def print_on(device: QPagedPaintDevice, figure: Figure) -> None:
    """In the middle of the sheet, and never shrunk."""
    room, used = complex(device.widthMM(), device.heightMM()), extent(figure.shapes)
    if used.size.real > room.real or used.size.imag > room.imag:
        need = f"{used.size.real:.0f} × {used.size.imag:.0f}"
        raise MechanismError(
            tr("at true scale the figure needs {size} mm; choose a larger paper or a smaller scale", size=need)
        )
    print_pages(device, [replace(figure, page=Box.around([used.centre - room / 2, used.centre + room / 2]))])


def pdf(pages: Sequence[Figure]) -> bytes:
    start_qt()
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(pages[0].title)
    writer.setCreator("mechdraw")
    print_pages(writer, pages, own_sizes=True)
    return bytes(buffer.data().data())


def pixel_size(figure: Figure, dpi: float) -> tuple[int, int]:
    size = figure.page.size * dpi / _INCH
    if not (10 <= dpi <= 4800 and size.real * size.imag <= _MOST_PIXELS):
        raise MechanismError(
            tr("{dpi} dpi will not do: choose from 10 to 4800, and at most 100 million pixels", dpi=f"{dpi:g}")
        )
    return max(round(size.real), 1), max(round(size.imag), 1)


def picture(figure: Figure, dpi: float) -> QImage:
    start_qt()
    image = QImage(*pixel_size(figure, dpi), QImage.Format.Format_RGB32)
    image.fill(QColor(figure.colours["paper"]))
    with QPainter(image) as painter:
        _paint(painter, figure, dpi)
    image.setDotsPerMeterX(round(1000 * dpi / _INCH))
    image.setDotsPerMeterY(round(1000 * dpi / _INCH))
    return image


def png(figure: Figure, dpi: float) -> bytes:
    image, buffer = picture(figure, dpi), QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())
