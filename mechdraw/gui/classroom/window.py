"""A document's window for its class: a page for worksheets, and one for marking."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from mechdraw.base.translation import tr
from mechdraw.gui.classroom.marking_page import MarkingPage
from mechdraw.gui.classroom.page import TablePage
from mechdraw.gui.classroom.worksheets_page import WorksheetsPage
from mechdraw.gui.files.filing import Filing
from mechdraw.gui.panels.work_bar import WorkBar
from mechdraw.gui.work.tasks import Tasks

_LARGEST = QSize(1500, 950)


class ClassWindow(QWidget):
    """Closing it only hides it. It goes with its document, and its tables are kept for the next time."""

    def __init__(self, filing: Filing) -> None:
        super().__init__(filing.canvas, Qt.WindowType.Window)
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.setCursor(Qt.CursorShape.ArrowCursor)  # and not that of the canvas's tool
        self.filing, self.document = filing, filing.document
        self.tasks = Tasks(self)
        self.tasks.is_seen = True
        self.worksheets = WorksheetsPage(filing, self.tasks)
        self.marking = MarkingPage(filing, self.tasks, self.worksheets)
        self.pages: list[TablePage] = [self.worksheets, self.marking]
        self.tabs = QTabWidget()
        self.tabs.addTab(self.worksheets, tr("Worksheets"))
        self.tabs.addTab(self.marking, tr("Marking"))
        self.tabs.tabBar().setAccessibleName(tr("Pages"))
        self.work = WorkBar(self.tasks)
        self._arrange()
        self.tabs.currentChanged.connect(self._on_page)
        self.filing.saved.connect(self._show_title)
        QShortcut(QKeySequence("Ctrl+W"), self).activated.connect(self.close)
        self.setAcceptDrops(True)
        self._show_title()
        self.resize(self.screen().availableSize().boundedTo(_LARGEST) * 0.92)

    def _arrange(self) -> None:
        corner = QWidget()
        corner.setFixedSize(70 * self.fontMetrics().averageCharWidth(), self.fontMetrics().height() + 6)
        row = QHBoxLayout(corner)
        row.setContentsMargins(0, 0, 0, 0)
        row.addStretch()
        row.addWidget(self.work)
        self.work.hide()
        self.tabs.setCornerWidget(corner)
        whole = QVBoxLayout(self)
        whole.setContentsMargins(4, 4, 4, 4)
        whole.addWidget(self.tabs)

    @property
    def page(self) -> TablePage:
        return self.pages[self.tabs.currentIndex()]

    @property
    def is_idle(self) -> bool:
        return self.tasks.is_idle and all(page.is_settled for page in self.pages)

    def present(self, page: TablePage) -> None:
        self.tabs.setCurrentWidget(page)
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()
        self._on_page()

    def _show_title(self) -> None:
        self.setWindowTitle(tr("Class: {file}", file=self.document.name.replace("[*]", "[ * ]")) + " – mechdraw")

    def _on_page(self) -> None:
        for page in self.pages:
            page.view.commit()
            page.follow_document()
        if self.page is self.marking:
            self.marking.start_from_worksheets()
        self.page.view.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        self.page.follow_document()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile())
        event.acceptProposedAction()
        self.page.run(partial(self.page.open, path))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.page.view.commit()
        if self.filing.kept.tables:
            self.filing.reported.emit(
                tr("The class's tables are kept on this computer, for this one file. For a copy, use Save table.")
            )

    def discard(self) -> None:
        """Its document has gone."""
        self.tasks.drop_all()
        for page in self.pages:
            page.release()
        self.hide()
        self.setParent(None)
        self.deleteLater()
