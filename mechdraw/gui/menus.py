"""The window's menus and tool bars."""

import sys
from collections.abc import Mapping
from functools import partial
from html import escape
from types import ModuleType

from PySide6.QtCore import QObject, QPoint, QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QComboBox, QDockWidget, QLabel, QMainWindow, QMenu, QToolBar, QToolButton

from mechdraw.base.translation import tr
from mechdraw.figure.overlays.base import ToolBar
from mechdraw.figure.overlays.registry import ALL_OVERLAYS
from mechdraw.gui import ghost_commands, popups
from mechdraw.gui.actions import Actions, Key
from mechdraw.gui.canvas.callout import mid_sentence
from mechdraw.gui.classroom.menu import add_class_actions
from mechdraw.gui.commands import Commands
from mechdraw.gui.docks import Dock
from mechdraw.gui.files.filing import Filing, recent_files
from mechdraw.gui.panels.choices import offer
from mechdraw.gui.panels.motion import MotionBar
from mechdraw.gui.panels.practice import PracticePanel
from mechdraw.gui.panels.steps import StepsPanel
from mechdraw.gui.tools.base import Tool
from mechdraw.gui.tools.calibrate import CalibrateTool
from mechdraw.gui.tools.marks import MARK_TOOLS
from mechdraw.gui.tools.pointer import MoveTool
from mechdraw.gui.tools.registry import TOOLS

# The actions that leave a practice question as it is.
_IN_PRACTICE = {
    "undo",
    "practice",
    "quit",
    "minimise",
    "help",
    "about",
    "zoom-in",
    "zoom-out",
    "grid",
    "save",
    "save-as",
}


def _is_mac() -> bool:
    return sys.platform == "darwin"


def _exporting() -> ModuleType:
    """Printing and typesetting would slow every start, so they load on first use."""
    from mechdraw.gui.files import exporting

    return exporting


def _tool_bar(window: QMainWindow, object_name: str, title: str, area: Qt.ToolBarArea) -> QToolBar:
    """Saved layouts know it by its `object_name`."""
    bar = QToolBar(title)
    bar.setObjectName(object_name)
    bar.setMovable(False)
    bar.setIconSize(QSize(22, 22))
    bar.toggleViewAction().setVisible(False)
    window.addToolBar(area, bar)
    return bar


class Menus(QObject):
    tool_chosen = Signal(object)  # its class
    plots_toggled = Signal()

    def __init__(
        self,
        window: QMainWindow,
        filing: Filing,
        commands: Commands,
        motion: MotionBar,
        steps: StepsPanel,
        practice: PracticePanel,
        docks: Mapping[Dock, QDockWidget],
    ) -> None:
        super().__init__(window)
        self.window, self.filing, self.commands = window, filing, commands
        self.steps, self.practice = steps, practice
        self.canvas, self.document = commands.canvas, commands.document
        self.actions = Actions(self.canvas, lambda name: name in _IN_PRACTICE or not practice.is_on)
        self.overlays: dict[str, QAction] = {}
        self.tools: dict[type[Tool], QAction] = {}
        self.mark_tools: dict[type[Tool], QAction] = {}
        self.point = QComboBox()
        self._is_working = False
        add_menu = window.menuBar().addMenu
        self._file(add_menu(tr("&File")))
        self._edit(add_menu(tr("&Edit")))
        self._draw(add_menu(tr("&Draw")))
        self._solve(add_menu(tr("&Solve")))
        self._motion(add_menu(tr("M&otion")), motion)
        add_class_actions(self.actions, add_menu(tr("&Class")), filing, practice)
        self._view(add_menu(tr("&View")), docks)
        if _is_mac():
            menu = add_menu(tr("&Window"))
            self.actions.add(menu, "minimise", tr("&Minimise"), window.showMinimized, "Ctrl+M", at_once=True)
        self._help(add_menu(tr("&Help")))
        self._left_bar()
        self._top_bar()
        self.actions.show_icons()

    def _file(self, menu: QMenu) -> None:
        add, filing = partial(self.actions.add, menu), self.filing
        add("new", tr("&New"), filing.new, Key.New)
        add("open", tr("&Open…"), filing.ask_to_open, Key.Open, icon="open")
        self.recent = menu.addMenu(tr("Open &recent"))
        self.recent.aboutToShow.connect(self._list_recent)
        add("examples", tr("E&xamples…"), partial(popups.show_gallery, self.window, filing.open), at_once=True)
        menu.addSeparator()
        add("save", tr("&Save"), filing.save, Key.Save, icon="save")
        add("save-as", tr("Save &as…"), filing.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        add("export", tr("&Export…"), lambda: _exporting().export(filing), "Ctrl+E", icon="export")
        add("report", tr("&Worked solution…"), lambda: _exporting().export_report(filing), "Ctrl+Shift+E")
        add("copy-figure", tr("&Copy figure"), lambda: _exporting().copy_figure(filing), "Ctrl+Shift+C")
        add("print", tr("&Print…"), lambda: _exporting().print_figure(filing), "Ctrl+P")
        menu.addSeparator()
        add("quit", tr("&Quit"), self.window.close, "Ctrl+Q", Key.Close, at_once=True)
        self.actions["quit"].setMenuRole(QAction.MenuRole.QuitRole)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in recent_files():
            action = self.recent.addAction(path.replace("&", "&&"))
            action.triggered.connect(lambda _=False, path=path: self.filing.open(path))
        if self.recent.isEmpty():
            self.recent.addAction(tr("No recent files")).setEnabled(False)

    def _edit(self, menu: QMenu) -> None:
        add, commands = partial(self.actions.add, menu), self.commands
        add("undo", tr("&Undo"), self._undo, Key.Undo, icon="undo")
        add("redo", tr("&Redo"), self.document.redo, Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z", icon="redo")
        menu.addSeparator()
        add("cut", tr("Cu&t"), commands.cut, "Ctrl+X")
        add("copy", tr("&Copy"), commands.copy, "Ctrl+C")
        add("paste", tr("&Paste"), commands.paste, "Ctrl+V")
        add("delete", tr("&Delete"), commands.delete, "Del", "Backspace")
        add("select-all", tr("Select &all"), commands.select_all, "Ctrl+A")
        menu.addSeparator()
        add("rename", tr("Re&name"), commands.edit, "F2")
        # On macOS, Cmd+M minimises a window.
        add("mirror", tr("&Mirror left to right"), commands.mirror, "Ctrl+Shift+L" if _is_mac() else "Ctrl+M")
        add("mirror-upside-down", tr("Mirror top to &bottom"), partial(commands.mirror, True), "Ctrl+Shift+M")
        add("join", tr("&Join points"), commands.join, "Ctrl+J")
        add("split", tr("&Split pin"), commands.split, "Ctrl+Shift+J")
        add("make-frame", tr("Make link the &frame"), commands.make_frame)
        add("next-assembly", tr("Next assembl&y"), commands.next_assembly, "Ctrl+F")

    async def _undo(self) -> None:
        if self.practice.is_on:
            self.practice.undo()
        else:
            await self.document.undo()

    def _draw(self, menu: QMenu) -> None:
        add, group = partial(self.actions.add, menu), QActionGroup(self.window)
        for tool, caption in TOOLS.items():
            title, choose = tr(tool.title), partial(self.tool_chosen.emit, tool)
            action = self.tools[tool] = add(f"tool-{tool.name}", title, choose, tool.key, icon=tool.name)
            action.setCheckable(True)
            action.setIconText(tr(caption))
            action.setToolTip(f"<b>{title}</b> ({tool.key})<br>{escape(tr(tool.tip))}")
            group.addAction(action)
        self._marks(menu.addMenu(tr("&Marks and ghosts")), group)
        menu.addSeparator()
        add("trace", tr("Trace a &picture…"), self.filing.ask_to_trace)
        add("calibrate", tr("&Calibrate picture"), partial(self.tool_chosen.emit, CalibrateTool))
        add("remove-picture", tr("&Remove picture"), self.commands.remove_picture)

    def _marks(self, menu: QMenu, group: QActionGroup) -> None:
        """They share one button of the tool bar."""
        add, self.marks = partial(self.actions.add, menu), menu
        for tool in MARK_TOOLS:
            choose, keys = partial(self.tool_chosen.emit, tool), filter(None, [tool.key])
            action = self.mark_tools[tool] = add(f"tool-{tool.name}", tr(tool.title), choose, *keys, icon=tool.name)
            action.setCheckable(True)
            group.addAction(action)
        menu.addSeparator()
        add(
            "ghost",
            tr("Leave a &ghost here"),
            partial(ghost_commands.leave_ghost, self.commands),
            "Ctrl+G",
            icon="ghost",
        )
        add("ghost-extremes", tr("Ghosts at the &extremes"), partial(ghost_commands.show_extremes, self.commands))
        add("ghost-evenly", tr("Evenly &spaced ghosts"), partial(ghost_commands.space_evenly, self.commands))
        add("remove-ghosts", tr("&Remove ghosts"), partial(ghost_commands.remove_ghosts, self.commands))

    def _solve(self, menu: QMenu) -> None:
        add = partial(self.actions.add, menu)
        for kind in ALL_OVERLAYS:
            keys = [kind.shortcut] if kind.shortcut else []
            action = add(f"show-{kind.name}", tr(kind.title), partial(self._toggled, kind.name), *keys)
            action.setCheckable(True)
            action.setIconText(tr(kind.short_title))
            self.overlays[kind.name] = action
        menu.addSeparator()
        add("next-step", tr("&Next step"), partial(self.steps.go, 1), "PgDown", "Down")
        add("previous-step", tr("Pre&vious step"), partial(self.steps.go, -1), "PgUp", "Up")

    async def _toggled(self, name: str) -> None:
        await self.commands.show(name, name not in self.document.mechanism.figure.show)

    def _motion(self, menu: QMenu, motion: MotionBar) -> None:
        add = partial(self.actions.add, menu)
        add("play", tr("&Play or pause"), motion.toggle, "Space")
        add("forward", tr("&Forward"), partial(motion.nudge, 1), "Right")
        add("back", tr("&Back"), partial(motion.nudge, -1), "Left")
        add("home", tr("Back to the &drawn pose"), motion.go_home, "Home")
        add("keep-pose", tr("&Keep pose"), motion.keep_pose)
        menu.addSeparator()
        add("plots", tr("P&lots"), self.plots_toggled.emit, "Ctrl+8", at_once=True).setCheckable(True)

    def _view(self, menu: QMenu, docks: Mapping[Dock, QDockWidget]) -> None:
        add, canvas, set_figure = partial(self.actions.add, menu), self.canvas, self.document.set_figure
        add("zoom-in", tr("Zoom &in"), partial(canvas.zoom, 1.25), "Ctrl++", "Ctrl+=", at_once=True)
        add("zoom-out", tr("Zoom &out"), partial(canvas.zoom, 0.8), "Ctrl+-", at_once=True)
        add("fit", tr("Zoom to &fit"), canvas.fit, "Ctrl+0", icon="fit", at_once=True)
        grid = add("grid", tr("&Grid"), canvas.toggle_grid, at_once=True)
        grid.setCheckable(True)
        grid.setChecked(True)
        add("unhide", tr("Show &hidden parts"), partial(set_figure, tr("Show hidden parts"), hide=()))
        add("reset-labels", tr("Put &labels back"), partial(set_figure, tr("Put labels back"), labels=()))
        menu.addSeparator()
        menu.addActions([dock.toggleViewAction() for dock in docks.values()])

    def _help(self, menu: QMenu) -> None:
        add = partial(self.actions.add, menu)
        add("help", tr("&Help"), partial(popups.show_help, self.window), "F1", at_once=True)
        add("about", tr("&About mechdraw"), partial(popups.show_about, self.window), at_once=True)
        self.actions["about"].setMenuRole(QAction.MenuRole.AboutRole)

    def _left_bar(self) -> None:
        bar = _tool_bar(self.window, "Tools", tr("Tools"), Qt.ToolBarArea.LeftToolBarArea)
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.addActions(list(self.tools.values()))
        self._marks_button(bar)
        widest = max(bar.fontMetrics().horizontalAdvance(action.iconText()) for action in bar.actions())
        for action in bar.actions():
            bar.widgetForAction(action).setMinimumWidth(widest + 42)

    def _marks_button(self, bar: QToolBar) -> None:
        def pop_up() -> None:
            action.setChecked(type(self.canvas.tool) in self.mark_tools)
            button = bar.widgetForAction(action)
            self.marks.popup(button.mapToGlobal(QPoint(button.width(), 0)))

        action = self.actions.add(bar, "marks", tr("Marks") + " ▸", pop_up, icon="angle", at_once=True)
        action.setCheckable(True)
        action.setToolTip(tr("Angle marks, axes, lines, arrows, ground and ghost positions"))

    def _overlays_in(self, place: ToolBar) -> list[QAction]:
        return [self.overlays[kind.name] for kind in ALL_OVERLAYS if kind.tool_bar is place]

    def _top_bar(self) -> None:
        top = _tool_bar(self.window, "Commands", tr("Commands"), Qt.ToolBarArea.TopToolBarArea)
        top.addActions([self.actions[name] for name in ("open", "save", "export", "undo", "redo", "fit")])
        top.addSeparator()
        top.addActions(self._overlays_in(ToolBar.BEFORE_POINT))
        top.addWidget(QLabel(" " + tr("for point") + " "))
        self.point.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.point.setToolTip(tr("The point whose velocity is constructed"))
        self.point.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.point.textActivated.connect(lambda point: self.document.act(partial(self.commands.construct_for, point)))
        top.addWidget(self.point)
        top.addSeparator()
        top.addActions(self._overlays_in(ToolBar.AFTER_POINT))
        more, rest = QToolButton(), QMenu(top)
        rest.addActions(self._overlays_in(ToolBar.MORE))
        more.setText(tr("More") + " ▾")
        more.setAutoRaise(True)
        # A button's own menu would run an event loop inside its handler.
        more.clicked.connect(lambda: rest.popup(more.mapToGlobal(QPoint(0, more.height()))))
        top.addWidget(more)
        top.addSeparator()
        top.addActions([self.actions["plots"], self.actions["practice"]])

    def show_tool(self, kind: type) -> None:
        """A tool that has no button, such as that of practice, shows as Move."""
        (self.tools | self.mark_tools).get(kind, self.tools[MoveTool]).setChecked(True)
        self.actions["marks"].setChecked(kind in self.mark_tools)

    def restrict(self, practising: bool) -> None:
        """In practice mode, only what leaves the question as it is stays on."""
        for name, action in self.actions.items():
            action.setEnabled(not practising or name in _IN_PRACTICE)
        self.point.setEnabled(not practising)
        if not practising:
            self.show_state()

    def follow_work(self) -> None:
        """A click toggles a button at once; when its turn has come and gone, it shows how things really are."""
        is_working = self.document.tasks.is_taken
        if is_working != self._is_working:
            self._is_working = is_working
            if is_working:
                self._show_history()
            else:
                self.show_state()

    def _show_history(self) -> None:
        if self.practice.is_on:
            return
        undo, redo = self.document.history.to_undo, self.document.history.to_redo
        self.actions["undo"].setText(tr("&Undo {change}", change=mid_sentence(undo.label)) if undo else tr("&Undo"))
        self.actions["redo"].setText(tr("&Redo {change}", change=mid_sentence(redo.label)) if redo else tr("&Redo"))
        # While an edit is being solved, Undo is for that edit.
        self.actions["undo"].setEnabled(undo is not None or self._is_working)
        self.actions["redo"].setEnabled(redo is not None or self._is_working)

    def show_state(self) -> None:
        m = self.document.mechanism
        for name, action in self.overlays.items():
            action.setChecked(name in m.figure.show)
        self._show_history()
        for name in ("calibrate", "remove-picture"):
            self.actions[name].setEnabled(m.underlay is not None and not self.practice.is_on)
        points = [point for point in m.points if m.frame not in m.carriers[point] or point == m.figure.point]
        offer(self.point, [(point, point) for point in points], self.document.scene.point)
