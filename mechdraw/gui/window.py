"""The main window: puts the canvas, the panels and the menus together."""

from functools import partial

from PySide6.QtCore import QByteArray, QEvent, QPoint, QSettings, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import (
    QLabel,
    QMainWindow,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from mechdraw.gui import theme
from mechdraw.gui.canvas.interactive import InteractiveCanvas
from mechdraw.gui.canvas.layouts import LayoutShortcuts
from mechdraw.gui.commands import Commands
from mechdraw.gui.context_menu import context_menu
from mechdraw.gui.docks import Dock, add_docks
from mechdraw.gui.document import Document
from mechdraw.gui.files.closing import Closing
from mechdraw.gui.files.filing import Filing, is_picture
from mechdraw.gui.menus import Menus
from mechdraw.gui.panels.comparison import ComparisonPanel
from mechdraw.gui.panels.explore import ExplorePanel
from mechdraw.gui.panels.gallery import Gallery
from mechdraw.gui.panels.motion import MotionBar
from mechdraw.gui.panels.notes import Notes
from mechdraw.gui.panels.options import OptionsPanel
from mechdraw.gui.panels.parameters import ParametersPanel
from mechdraw.gui.panels.practice import PracticePanel
from mechdraw.gui.panels.properties import PropertiesPanel
from mechdraw.gui.panels.status import freedom_text
from mechdraw.gui.panels.steps import StepsPanel
from mechdraw.gui.panels.work_bar import WorkBar
from mechdraw.gui.tools.base import Tool
from mechdraw.gui.tools.calibrate import CalibrateTool
from mechdraw.gui.tools.pointer import MoveTool, ReshapeTool

_MESSAGE_TIME = 6000
_LARGEST = QSize(1500, 950)


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = Document(self)
        self.canvas = InteractiveCanvas(self.document)
        self.canvas.tool = MoveTool(self.canvas)
        self.filing = Filing(self.canvas)
        self.commands = Commands(self.canvas)
        self.bar = MotionBar(self.canvas)
        self.steps = StepsPanel(self.canvas)
        self.properties = PropertiesPanel(self.canvas)
        self.parameters = ParametersPanel(self.canvas)
        self.options = OptionsPanel(self.canvas)
        self.comparison = ComparisonPanel(self.document)
        self.practice = PracticePanel(self.canvas)
        self.explore = ExplorePanel(self.filing)
        self.notes = Notes(self.canvas)
        self.gallery = Gallery(self.canvas)
        self.gallery.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plots: QWidget | None = None
        self.hint = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.freedom = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.work = WorkBar(self.document.tasks)
        self.closing = Closing(self.filing)
        self._shows_practice = False
        self._lay_out()
        self.menus = Menus(self, self.filing, self.commands, self.bar, self.steps, self.practice, self.docks)
        self._layout_shortcuts = LayoutShortcuts(self, self.menus.actions.values())
        self._connect()
        self.setAcceptDrops(True)
        self.setWindowIcon(theme.icon("mechdraw"))
        self._restore_layout()
        self.use(MoveTool)
        self.show_state()

    def _lay_out(self) -> None:
        centre = QWidget()
        self.splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.splitter.addWidget(self.canvas)
        layout = QVBoxLayout(centre)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.splitter, 1)
        layout.addWidget(self.bar)
        self.setCentralWidget(centre)
        upper = {Dock.PROPERTIES: self.properties, Dock.PARAMETERS: self.parameters, Dock.OPTIONS: self.options}
        lower = {
            Dock.STEPS: self.steps,
            Dock.COMPARE: self.comparison,
            Dock.PRACTICE: self.practice,
            Dock.EXPLORE: self.explore,
        }
        self.docks = add_docks(self, upper, lower)
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.statusBar().addWidget(self.hint, 1)
        for widget in (self.work, self.notes.button):
            self.statusBar().addPermanentWidget(widget)
            widget.hide()
        self.statusBar().addPermanentWidget(self.freedom)

    def _connect(self) -> None:
        self.document.changed.connect(self.show_state)
        self.document.opened.connect(self._on_opened)
        self.document.refused.connect(self.show_state)
        self.document.tasks.polled.connect(self.menus.follow_work)
        self.menus.tool_chosen.connect(self.use)
        self.menus.plots_toggled.connect(self._toggle_plots)
        self.tabifiedDockWidgetActivated.connect(self.document.typing_ended)
        self.canvas.tool_changed.connect(self._on_tool)
        self.canvas.hinted.connect(self._show_hint)
        self.canvas.backed_out.connect(self._back_out)
        self.canvas.menu_wanted.connect(self._pop_menu)
        self.canvas.resized.connect(self._place_gallery)
        self.gallery.chosen.connect(self.filing.open)
        self.filing.saved.connect(self.show_state)
        self.filing.traced.connect(lambda: self.use(CalibrateTool))
        self.filing.reported.connect(self.report)
        self.commands.reported.connect(self.report)
        self.commands.picture_pasted.connect(lambda image: self.document.act(partial(self.filing.trace, image)))
        self.docks[Dock.COMPARE].visibilityChanged.connect(self.comparison.schedule)
        self.practice.tool_wanted.connect(self._practise)
        self.commands.pasted.connect(lambda: self.use(ReshapeTool))

    def _restore_layout(self) -> None:
        geometry, state = (QSettings().value(key) for key in ("window/geometry", "window/state"))
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(self.screen().availableSize().boundedTo(_LARGEST) * 0.96)
        if not (isinstance(state, QByteArray) and self.restoreState(state)):
            self.resizeDocks([self.docks[Dock.PROPERTIES]], [320], Qt.Orientation.Horizontal)
            self.resizeDocks([self.docks[Dock.PROPERTIES], self.docks[Dock.STEPS]], [200, 420], Qt.Orientation.Vertical)

    def use(self, tool: type[Tool]) -> None:
        self.document.tasks.in_turn(lambda: self._use(tool(self.canvas)))

    async def _use(self, tool: Tool) -> None:
        if not isinstance(tool, MoveTool):
            self.bar.stop()
        await self.canvas.use(tool)

    def _on_tool(self) -> None:
        if self._shows_practice != self.practice.is_on:
            self._shows_practice = self.practice.is_on
            self._show_practice(self.practice.is_on)
        self.menus.show_tool(type(self.canvas.tool))
        self.statusBar().clearMessage()
        self._place_gallery()

    def _practise(self, tool: Tool | None) -> None:
        self.steps.list.setCurrentRow(-1)
        self.document.tasks.in_turn(partial(self._use, tool or MoveTool(self.canvas)))

    def _show_practice(self, on: bool) -> None:
        """Whatever would give the answer away, or change the question, is put aside."""
        self.menus.actions["practice"].setChecked(on)
        for widget in (self.bar, self.parameters, self.options, self.explore):
            widget.setEnabled(not on)
        self.menus.restrict(on)
        self.properties.rebuild()
        if self.plots is not None:
            self.plots.setVisible(not on and self.menus.actions["plots"].isChecked())
        if on:
            self.docks[Dock.PRACTICE].show()
        self.docks[Dock.PRACTICE if on else Dock.STEPS].raise_()

    def _on_opened(self) -> None:
        self.bar.stop()
        self.use(MoveTool)

    def _back_out(self) -> None:
        self.steps.list.setCurrentRow(-1)
        self.bar.stop()
        self.use(MoveTool)

    def _pop_menu(self, pixel: complex) -> None:
        menu = context_menu(self.commands, pixel)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(self.canvas.mapToGlobal(QPoint(int(pixel.real), int(pixel.imag))))

    def report(self, words: str) -> None:
        self.statusBar().showMessage(words, _MESSAGE_TIME)

    def show_state(self) -> None:
        self.setWindowTitle(f"{self.document.name.replace('[*]', '[ * ]')}[*] – mechdraw")
        self.setWindowModified(self.document.is_modified)
        self.menus.show_state()
        self._place_gallery()

    def _show_hint(self) -> None:
        tool = self.canvas.tool
        hint = tool.hint()
        self.hint.setText(hint)
        self.hint.setToolTip(hint)
        self.freedom.setText(freedom_text(self.document.study.solver, tool.shows_dimensions))

    def _place_gallery(self) -> None:
        m, canvas = self.document.mechanism, self.canvas
        size = self.gallery.size_within(canvas.width() - 60, canvas.height() - 60)
        self.gallery.setGeometry(
            (canvas.width() - size.width()) // 2, (canvas.height() - size.height()) // 2, size.width(), size.height()
        )
        self.gallery.setVisible(not (m.points or m.marks or m.underlay) and isinstance(canvas.tool, MoveTool))

    def _toggle_plots(self) -> None:
        if self.plots is None:
            from mechdraw.gui.panels.plots import PlotPanel  # pyqtgraph is slow to import

            self.plots = panel = PlotPanel(self.bar)
            panel.export_wanted.connect(lambda table: self.document.act(partial(self.filing.export_csv, table)))
            self.splitter.addWidget(panel)
            self.splitter.setSizes([2 * self.height() // 3, self.height() // 3])
        self.canvas.setFocus()
        self.plots.setVisible(self.menus.actions["plots"].isChecked())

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
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "menus"):
            self.menus.actions.show_icons()
            self.bar.show_icons()
            self.notes.place()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile())
        event.acceptProposedAction()
        if is_picture(path):
            self.document.act(partial(self.filing.trace_file, path))
        else:
            self.filing.open(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.bar.stop()
        if not self.closing.is_allowed():
            event.ignore()
            return
        self.document.tasks.drop_all()
        self.filing.autosave.discard()
        QSettings().setValue("window/geometry", self.saveGeometry())
        QSettings().setValue("window/state", self.saveState())
