"""The main window: a tab for each open document, and the menus of the one in front."""

from functools import partial
from html import escape
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QSettings, QSize
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QMainWindow, QMenuBar, QSizePolicy, QStackedWidget, QWidget

from mechdraw.base.translation import tr
from mechdraw.gui import theme
from mechdraw.gui.canvas.layouts import LayoutShortcuts
from mechdraw.gui.files.filing import Opened, is_picture
from mechdraw.gui.shell.buttons import FlatButton
from mechdraw.gui.shell.tabs import DocumentTabs
from mechdraw.gui.workspace import Workspace

_LARGEST = QSize(1500, 950)
_WINDOW_ICON = 48  # pixels


class _MenuBar(QMenuBar):
    def paintEvent(self, event: QPaintEvent) -> None:
        """Without the style's line under it, which would end where the tabs begin."""
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.fillRect(0, self.height() - 2, self.width(), 2, self.palette().window())


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspaces: list[Workspace] = []  # in the order of the tabs
        self._stack = QStackedWidget()
        self._menu_bar = _MenuBar()
        self._front: Workspace | None = None
        self._layout_shortcuts = LayoutShortcuts(self, lambda: self.current.menus.actions.values())
        self.tabs = DocumentTabs()
        self.new_tab = FlatButton()
        self._lay_out()
        self.tabs.currentChanged.connect(self._on_tab)
        self.tabs.tabCloseRequested.connect(lambda index: self._close(self.workspaces[index]))
        self.new_tab.clicked.connect(self.new_document)
        self.setAcceptDrops(True)
        self.setWindowIcon(theme.icon("mechdraw", _WINDOW_ICON))
        geometry = QSettings().value("window/geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(self.screen().availableSize().boundedTo(_LARGEST) * 0.96)
        self.new_document()

    def _lay_out(self) -> None:
        """The tabs stand beside the menus, for height is what a small screen lacks."""
        self.new_tab.setIcon(theme.icon("add"))
        self.new_tab.setAccessibleName(tr("New document"))
        self.new_tab.setToolTip(tr("New document"))
        self._menu_bar.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        top = QWidget()
        row = QHBoxLayout(top)
        row.setContentsMargins(2, 1, 4, 0)
        row.setSpacing(0)
        row.addWidget(self._menu_bar)
        row.addSpacing(16)
        row.addWidget(self.tabs)
        row.addWidget(self.new_tab)
        row.addStretch(1)
        self.setMenuWidget(top)
        self.setCentralWidget(self._stack)

    def menuBar(self) -> QMenuBar:
        return self._menu_bar

    @property
    def current(self) -> Workspace:
        assert self._front is not None
        return self._front

    def new_document(self) -> Workspace:
        workspace = Workspace(self)
        workspace.document.name = self._free_name(workspace.document.name)
        workspace.filing.another = lambda: self.new_document().filing
        workspace.document.changed.connect(self._show_names)
        workspace.document.practised.connect(self._show_names)
        workspace.filing.saved.connect(partial(self._give_up_file, workspace))
        workspace.closing.needs_user.connect(partial(self.bring_forward, workspace))
        workspace.closing.kept_open.connect(self._keep_open)
        self.workspaces.append(workspace)
        self._stack.addWidget(workspace)
        self.tabs.addTab("")
        self.bring_forward(workspace)
        return workspace

    def _free_name(self, name: str) -> str:
        taken = {own.document.name for own in self.workspaces}
        return next(own for own in (name, *(f"{name} {n + 2}" for n in range(len(taken)))) if own not in taken)

    def open(self, path: str, then: Opened | None = None) -> None:
        """In a tab of its own. A file that is open already comes to the front, and is read again if it has changed."""
        whole = str(Path(path).resolve())
        self.bring_forward(next((own for own in self.workspaces if own.document.path == whole), self.current))
        self.current.filing.open(path, then)

    def _give_up_file(self, saver: Workspace) -> None:
        """A document whose file another has been saved over is unsaved work again."""
        for workspace in self.workspaces:
            document = workspace.document
            if workspace is not saver and document.path and document.path == saver.document.path:
                document.path = document.saved = None
                workspace.filing.kept.follow()
                workspace.filing.autosave.write()
        self._show_names()

    def bring_forward(self, workspace: Workspace) -> None:
        self.tabs.setCurrentIndex(self.workspaces.index(workspace))
        self._on_tab()

    def turn_by(self, tabs: int) -> None:
        self.bring_forward(self.workspaces[(self.tabs.currentIndex() + tabs) % len(self.workspaces)])

    def _on_tab(self) -> None:
        before, workspace = self._front, self.workspaces[self.tabs.currentIndex()]
        if workspace is not before:
            if before in self.workspaces:
                before.put_aside()
            self._front = workspace
            self._stack.setCurrentWidget(workspace)
            for action in self._menu_bar.actions():
                self._menu_bar.removeAction(action)
            for menu in workspace.menus.top:
                self._menu_bar.addMenu(menu)
            workspace.canvas.setFocus()
        self._show_names()

    def _show_names(self) -> None:
        for index, workspace in enumerate(self.workspaces):
            document = workspace.document
            self.tabs.name_tab(index, document.name, document.is_modified)
            self.tabs.setTabToolTip(index, f"<span>{escape(document.path or document.name)}</span>")
        document = self.current.document
        self.setWindowTitle(f"{document.name.replace('[*]', '[ * ]')}[*] – mechdraw")
        self.setWindowModified(document.is_modified)

    def close_document(self) -> None:
        self._close(self.current)

    def _close(self, workspace: Workspace) -> None:
        """The last one leaves an empty canvas. Closing that closes the window."""
        if workspace not in self.workspaces:
            return
        if self.workspaces == [workspace] and workspace.filing.is_vacant:
            self.close()
            return
        workspace.bar.stop()
        if not workspace.closing.is_allowed(partial(self._close, workspace)):
            return
        workspace.shut_down()
        if len(self.workspaces) == 1:
            workspace.document.name = ""  # it is free for the next
            self.new_document()
        index = self.workspaces.index(workspace)
        del self.workspaces[index]
        self.tabs.removeTab(index)
        self._on_tab()
        self._stack.removeWidget(workspace)
        workspace.deleteLater()

    def _keep_open(self) -> None:
        """One document stays, so they all do, and each is asked about again at the next closing."""
        for workspace in self.workspaces:
            workspace.closing.forget()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.current.bar.stop()
        # The one in front is asked about first.
        for workspace in sorted(self.workspaces, key=lambda own: own is not self.current):
            if not workspace.closing.is_allowed(self.close):
                event.ignore()
                return
        for workspace in self.workspaces:
            workspace.shut_down()
        QSettings().setValue("window/geometry", self.saveGeometry())

    def event(self, event: QEvent) -> bool:
        if (
            event.type() == QEvent.Type.ShortcutOverride
            and isinstance(event, QKeyEvent)
            and self._layout_shortcuts.claims(event)
        ):
            event.accept()
            return True
        return super().event(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and "new_tab" in vars(self):
            self.new_tab.setIcon(theme.icon("add"))
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        paths = [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]
        pictures = list(filter(is_picture, paths))
        if pictures and not self.current.practice.is_on:
            self.current.document.act(partial(self.current.filing.trace_file, pictures[0]))
        for path in paths:
            if path not in pictures:
                self.open(path)
