"""Redraws docs/images/tutorial by doing the tutorial. Run it with a Python that has mechdraw installed."""

import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

from PIL import Image
from PySide6.QtCore import QEvent, QRect, QSettings, Qt
from PySide6.QtGui import QFont, QPixmap
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mechdraw.gui import theme
from mechdraw.gui.files import recovery
from mechdraw.gui.window import Window

ROOT = Path(__file__).resolve().parent.parent
IMAGES = ROOT / "docs" / "images" / "tutorial"
# The step after which each picture of the window is taken.
WINDOWS = {4: "sketch", 12: "dimension", 19: "rotated", 20: "step", 24: "check"}
PROBLEM = 17


def save(picture: QPixmap, name: str) -> None:
    """With a palette, to keep the file small."""
    path = IMAGES / f"{name}.png"
    picture.save(str(path))
    with Image.open(path) as image:
        opaque = image.convert("RGB")
    opaque.quantize(256, Image.Quantize.MAXCOVERAGE, 20, dither=Image.Dither.NONE).save(path, optimize=True)


def around_mechanism(window: Window) -> QRect:
    """With room for the dimensions."""
    pixels = [window.current.canvas.pixel_of(name) for name in window.current.document.mechanism.points]
    xs, ys = [round(pixel.real) for pixel in pixels], [round(pixel.imag) for pixel in pixels]
    return QRect(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)).adjusted(-125, -40, 165, 90)


def draw(folder: Path) -> None:
    # The actions live with the tests, which are not typed.
    sys.path.insert(0, str(ROOT))
    tutorial, users = import_module("tests.gui.tutorial"), import_module("tests.gui.user")
    window = Window()
    window.resize(1280, 720)
    window.show()
    window.activateWindow()
    QTest.qWaitForWindowActive(window)
    user = users.User(window)
    user.in_export = lambda dialog: save(dialog.grab(), "export")
    for step in tutorial.follow(user, folder):
        if step in WINDOWS or step == PROBLEM:
            QApplication.sendEvent(window.current.canvas, QEvent(QEvent.Type.Leave))
            QTest.qWait(400)  # until the panels and the labels have settled
            if step == PROBLEM:
                grid = window.current.menus.actions["grid"]
                grid.trigger()
                save(window.current.canvas.grab(around_mechanism(window)), "problem")
                grid.trigger()
            else:
                save(window.grab(), WINDOWS[step])
    window.close()


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    IMAGES.mkdir(exist_ok=True)
    # The default layout, whatever this user has made of theirs, and no autosave among their own.
    with tempfile.TemporaryDirectory() as folder, patch.object(recovery, "folder", lambda: Path(folder, "recovery")):
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        application = QApplication([])
        application.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
        theme.install()
        application.setFont(QFont(["Segoe UI", "Helvetica Neue", "DejaVu Sans"], 9))
        draw(Path(folder))


if __name__ == "__main__":
    main()
