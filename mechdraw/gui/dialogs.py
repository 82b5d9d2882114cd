"""Dialogs that a task awaits, so that none runs an event loop of its own."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QMessageBox, QWidget
from shiboken6 import isValid

from mechdraw.gui.work.tasks import Until

Button = QMessageBox.StandardButton


async def answered(dialog: QDialog) -> int:
    """Shows a dialog, and gives its result. It can still be read until the task next waits."""
    results: list[int] = []
    dialog.finished.connect(results.append)
    QDialog.open(dialog)  # some dialogs hide it behind an `open` of their own, which takes a slot
    try:
        await Until(lambda: bool(results))
    finally:
        if isValid(dialog):  # or it has gone with its parent
            dialog.hide()  # at once, if the task is dropped
            dialog.deleteLater()
    return results[0]


def _message(parent: QWidget, icon: QMessageBox.Icon, words: str, buttons: Button) -> QMessageBox:
    box = QMessageBox(icon, "mechdraw", words, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


async def ask(parent: QWidget, question: str, buttons: Button) -> Button:
    box = _message(parent, QMessageBox.Icon.Question, question, buttons)
    await answered(box)
    clicked = box.clickedButton()
    return box.standardButton(clicked) if clicked else Button.Cancel


def tell(parent: QWidget, words: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning) -> None:
    box = _message(parent, icon, words, Button.Ok)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
