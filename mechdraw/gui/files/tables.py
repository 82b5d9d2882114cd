"""The dialogs for a table's file, which may be CSV or xlsx."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from mechdraw.base.translation import tr
from mechdraw.gui import dialogs
from mechdraw.gui.document import Document
from mechdraw.gui.files.filing import Filing, recent_files


def _dialog(parent: QWidget, document: Document, title: str, kinds: list[str]) -> QFileDialog:
    known = document.path or next(iter(recent_files()), None)
    return QFileDialog(parent, title, str(Path(known).parent) if known else "", ";;".join(kinds))


async def choose_table(parent: QWidget, document: Document, title: str) -> str | None:
    dialog = _dialog(parent, document, title, [tr("Tables (*.csv *.xlsx *.xlsm *.tsv *.txt)"), tr("All files (*)")])
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return dialog.selectedFiles()[0] if await dialogs.answered(dialog) else None


async def choose_to_write(
    parent: QWidget, document: Document, title: str, endings: dict[str, str], tail: str = ""
) -> str | None:
    """`endings` has one for each kind of file that is offered. `tail` follows the document's name."""
    dialog = _dialog(parent, document, title, list(endings))
    stem = Path(document.name).stem + (f"-{tail}" if tail else "")

    def offer(kind: str) -> None:
        dialog.setDefaultSuffix(endings[kind])

    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    offer(next(iter(endings)))
    dialog.selectFile(f"{stem}.{dialog.defaultSuffix()}")
    dialog.filterSelected.connect(offer)
    return dialog.selectedFiles()[0] if await dialogs.answered(dialog) else None


async def choose_table_to_write(parent: QWidget, document: Document, tail: str = "") -> str | None:
    endings = {tr("CSV tables (*.csv)"): "csv", tr("Excel workbooks (*.xlsx)"): "xlsx"}
    return await choose_to_write(parent, document, tr("Save the table"), endings, tail)


async def export_table(filing: Filing, table: str) -> None:
    if path := await choose_table_to_write(filing.canvas, filing.document):
        from mechdraw.files.tables.storing import table_file  # at first use, so that the window opens sooner

        decimal = filing.document.mechanism.notation.decimal
        filing.write(path, await filing.output(tr("Writing the table"), lambda: table_file(path, table, decimal)))
