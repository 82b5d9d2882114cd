"""Colours and icons that suit the desktop's light or dark theme."""

from functools import cache
from html import escape

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer

from mechdraw.base.resources import RESOURCES
from mechdraw.figure.paper.colours import Palette
from mechdraw.figure.paper.shapes import PRINT
from mechdraw.wording.runs import Text, flattened

LIGHT = PRINT | {
    "grid": "#f0f1f3",
    "major": "#dfe2e6",
    "accent": "#2f7de1",
    "warning": "#e69f00",
    "error": "#d4322c",
    "note": "#fff8e1",
}
DARK = {
    "ink": "#ececec",
    "paper": "#1f2226",
    "plate": "#383d44",
    "faint": "#a9aeb5",
    "pole": "#3fcfa2",
    "velocity": "#ff9a4d",
    "rotated": "#62b8f5",
    "relative": "#e79ac8",
    "acceleration": "#ff8078",
    "load": "#ff8078",
    "reaction": "#62b8f5",
    "cord": "#d9a873",
    "curve": "#e3c65a",
    "path": "#8fd0f0",
    "grid": "#272b30",
    "major": "#343940",
    "accent": "#6aa9ff",
    "warning": "#f0b840",
    "error": "#ff6b62",
    "note": "#3a3424",
}


def colours(monochrome: bool = False) -> Palette:
    return _palette(QGuiApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128, monochrome)


@cache
def _palette(is_dark: bool, monochrome: bool) -> Palette:
    """In black and white, only the figure loses its colours, and not the window's own marks."""
    roles = DARK if is_dark else LIGHT
    hues = PRINT.keys() - {"paper", "plate", "faint"} if monochrome else ()
    return Palette(roles | dict.fromkeys(hues, roles["ink"]), is_grey=monochrome)


def icon(name: str) -> QIcon:
    return _icon(name, colours()["ink"])


@cache
def _icon(name: str, ink: str) -> QIcon:
    source = (RESOURCES / "icons" / f"{name}.svg").read_text(encoding="utf-8")
    renderer = QSvgRenderer(QByteArray(source.replace("currentColor", ink).encode()))
    result = QIcon()
    for size in (24, 48):
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
        result.addPixmap(pixmap)
    return result


def html(runs: Text) -> str:
    """For Qt's rich text, with the user's own characters escaped."""
    pieces = []
    for run in flattened(runs):
        piece = f"<i>{escape(run.text)}</i>" if run.italic else escape(run.text)
        if run.subscript:
            piece = f"<sub>{piece}</sub>"
        elif run.drop:
            piece = f"<sup>{piece}</sup>"
        pieces.append(piece)
    return "".join(pieces)
