"""Colours and icons that suit the desktop's light or dark theme."""

from enum import StrEnum
from functools import cache
from html import escape

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QToolTip

from mechdraw.base.resources import RESOURCES
from mechdraw.base.translation import translatable
from mechdraw.figure.paper.colours import Palette
from mechdraw.figure.paper.shapes import PRINT
from mechdraw.wording.runs import Text, flattened

ICON = 20  # pixels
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


class Scheme(StrEnum):
    SYSTEM = "system"
    LIGHT = "light"
    DARK = "dark"


SCHEMES = {
    Scheme.SYSTEM: translatable("As the desktop"),
    Scheme.LIGHT: translatable("Light theme"),
    Scheme.DARK: translatable("Dark theme"),
}
Role = QPalette.ColorRole
# The colours of the window round the canvas: light, and dark.
_WINDOW = {
    (Role.Window,): ("#f5f6f8", "#292d33"),
    (Role.Base,): ("#ffffff", "#1f2226"),
    (Role.AlternateBase,): ("#eef0f3", "#30353c"),
    (Role.Button,): ("#fdfdfe", "#2a2e34"),
    (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText): ("#1d2127", "#ececec"),
    (Role.PlaceholderText,): ("#626a75", "#a3a9b2"),
    (Role.Light, Role.Midlight): ("#ffffff", "#454b54"),
    (Role.Mid,): ("#d8dce2", "#434952"),
    (Role.Dark, Role.Shadow): ("#b4bac4", "#666e7a"),
    (Role.Highlight, Role.Accent, Role.Link): ("#2468c8", "#6aa9ff"),
    (Role.HighlightedText,): ("#ffffff", "#11151a"),
    (Role.ToolTipBase,): ("#fffdf3", "#383d44"),
}
_DISABLED = ("#a0a6af", "#727983")


def chosen() -> Scheme:
    stored = QSettings().value("theme")
    return next((scheme for scheme in Scheme if scheme == stored), Scheme.SYSTEM)


def choose(scheme: Scheme) -> None:
    QSettings().setValue("theme", str(scheme))
    _apply()


def install() -> None:
    """One style on every system, so that the window looks as it was tested."""
    _was_dark_at_start()
    QApplication.setStyle("Fusion")
    QGuiApplication.styleHints().colorSchemeChanged.connect(_apply)
    _apply()


@cache
def _was_dark_at_start() -> bool:
    return _is_dark()


def _is_dark() -> bool:
    return QGuiApplication.palette().color(Role.Window).lightness() < 128


def _apply() -> None:
    desktop = QGuiApplication.styleHints().colorScheme()
    is_desktop_dark = _was_dark_at_start() if desktop is Qt.ColorScheme.Unknown else desktop is Qt.ColorScheme.Dark
    is_dark = is_desktop_dark if chosen() is Scheme.SYSTEM else chosen() is Scheme.DARK
    palette = QPalette()
    for roles, both in _WINDOW.items():
        for role in roles:
            palette.setColor(role, QColor(both[is_dark]))
    for role in (Role.WindowText, Role.Text, Role.ButtonText, Role.Highlight):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(_DISABLED[is_dark]))
    QApplication.setPalette(palette)
    QToolTip.setPalette(palette)


def colours(monochrome: bool = False) -> Palette:
    return _palette(_is_dark(), monochrome)


@cache
def _palette(is_dark: bool, monochrome: bool) -> Palette:
    """In black and white, only the figure loses its colours, and not the window's own marks."""
    roles = DARK if is_dark else LIGHT
    hues = PRINT.keys() - {"paper", "plate", "faint"} if monochrome else ()
    return Palette(roles | dict.fromkeys(hues, roles["ink"]), is_grey=monochrome)


def icon(name: str, size: int = ICON) -> QIcon:
    """Drawn for each screen's density, so that it is sharp on all."""
    sizes = frozenset(round(size * screen.devicePixelRatio()) for screen in QGuiApplication.screens())
    return _icon(name, colours()["ink"], sizes)


@cache
def _icon(name: str, ink: str, sizes: frozenset[int]) -> QIcon:
    source = (RESOURCES / "icons" / f"{name}.svg").read_text(encoding="utf-8")
    renderer = QSvgRenderer(QByteArray(source.replace("currentColor", ink).encode()))
    result = QIcon()
    for size in sizes:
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
