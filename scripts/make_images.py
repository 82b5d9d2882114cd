"""Redraws the pictures in docs/images. Run it with a Python that has mechdraw installed."""

import os
import tempfile
from pathlib import Path

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from PySide6.QtCore import QSettings
    from PySide6.QtGui import QFont
    from PySide6.QtWidgets import QApplication

    from mechdraw.cli.main import main as command
    from mechdraw.gui.window import Window

    IMAGES.mkdir(exist_ok=True)
    command(["export", "example:six-bar", "-o", str(IMAGES / "six-bar.svg")])
    with tempfile.TemporaryDirectory() as settings:
        # The default layout, whatever this user has made of theirs.
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
        application = QApplication([])
        application.setStyle("Fusion")
        application.setFont(QFont(["Segoe UI", "Helvetica Neue", "DejaVu Sans"], 9))
        window = Window()
        window.resize(1280, 760)
        window.filing.open("example:six-bar")
        window.show()
        application.processEvents()
        window.grab().save(str(IMAGES / "window.png"))


if __name__ == "__main__":
    main()
