"""Redraws the gallery and the pictures in docs/images. Run it with a Python that has mechdraw installed."""

import os
import tempfile
from pathlib import Path

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"


def gallery() -> None:
    from mechdraw import load
    from mechdraw.base.resources import examples
    from mechdraw.cli.main import main as command

    lines = ["# Gallery", "", "Each figure is `mechdraw export example:NAME -o NAME.svg`, untouched."]
    lines += ["`scripts/make_images.py` writes this page."]
    for name in examples():
        command(["export", f"example:{name}", "-o", str(IMAGES / f"{name}.svg")])
        title = load(f"example:{name}").title
        lines += ["", f"## {title}", "", f"`example:{name}`", "", f"![{title}](images/{name}.svg)"]
    (IMAGES.parent / "gallery.md").write_text("\n".join([*lines, ""]), encoding="utf-8")


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from PySide6.QtCore import QSettings
    from PySide6.QtGui import QFont
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from mechdraw.gui.window import Window

    IMAGES.mkdir(exist_ok=True)
    gallery()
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
        QTest.qWait(200)
        window.grab().save(str(IMAGES / "window.png"))


if __name__ == "__main__":
    main()
