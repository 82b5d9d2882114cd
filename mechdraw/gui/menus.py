"""The window's menus and tool bars."""

import sys
from functools import partial
from html import escape
from types import ModuleType
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QComboBox, QLabel, QMenu, QToolBar, QToolButton

from mechdraw.base.translation import tr
from mechdraw.figure.overlays.base import ToolBar
from mechdraw.figure.overlays.registry import ALL_OVERLAYS
from mechdraw.gui import theme
from mechdraw.gui.files.filing import recent_files
from mechdraw.gui.panels.choices import offer
from mechdraw.gui.tools.base import Tool
from mechdraw.gui.tools.dimension import DimensionTool
from mechdraw.gui.tools.drawing import LineTool, LinkTool, PinTool, PivotTool, PlateTool
from mechdraw.gui.tools.joints import DriverTool, SliderTool
from mechdraw.gui.tools.labelling import LabelTool
from mechdraw.gui.tools.loads import ForceTool, SpringTool
from mechdraw.gui.tools.pointer import MoveTool, ReshapeTool
from mechdraw.gui.tools.rolling import CordTool, RollTool, SlideTool, WheelTool
from mechdraw.gui.work.tasks import Step

if TYPE_CHECKING:
    from mechdraw.gui.window import Window

Key = QKeySequence.StandardKey
TOOLS: dict[type[Tool], str] = {
    MoveTool: "Move",
    ReshapeTool: "Reshape",
    LinkTool: "Link",
    PlateTool: "Plate",
    PinTool: "Point",
    PivotTool: "Pivot",
    SliderTool: "Slider",
    LineTool: "Line",
    WheelTool: "Wheel",
    RollTool: "Roll",
    SlideTool: "Cam, slot",
    CordTool: "Cord",
    DriverTool: "Driver",
    ForceTool: "Force",
    SpringTool: "Spring",
    DimensionTool: "Dimension",
    LabelTool: "Label",
}
_IN_PRACTICE = (
    "Undo",
    "Practice",
    "Quit",
    "Minimise",
    "Help",
    "About mechdraw",
    "Zoom in",
    "Zoom out",
    "Grid",
    "Save",
    "Save as",
)


def _is_mac() -> bool:
    return sys.platform == "darwin"


def _exporting() -> ModuleType:
    """Printing and typesetting would slow every start, so they load on first use."""
    from mechdraw.gui.files import exporting

    return exporting


class Menus:
    def __init__(self, window: "Window") -> None:
        self.window = window
        self.actions: dict[str, QAction] = {}
        self.overlays: dict[str, QAction] = {}
        self.tools: dict[type[Tool], QAction] = {}
        self._icons: dict[QAction, str] = {}
        self.point = QComboBox()
        self._is_working = False
        add_menu = window.menuBar().addMenu
        self._file(add_menu("&File"))
        self._edit(add_menu("&Edit"))
        self._draw(add_menu("&Draw"))
        self._solve(add_menu("&Solve"))
        self._motion(add_menu("M&otion"))
        self._view(add_menu("&View"))
        if _is_mac():
            self._add(add_menu("&Window"), "&Minimise", window.showMinimized, "Ctrl+M", at_once=True)
        self._help(add_menu("&Help"))
        self._bars()
        self.show_icons()

    def _add(
        self, menu: QMenu, title: str, command: Step, *keys: str | Key, icon: str = "", at_once: bool = False
    ) -> QAction:
        """A command waits its turn, unless it has nothing to do with the document and can be done `at_once`."""
        action = menu.addAction(title)
        sequences = [
            s for key in keys for s in (QKeySequence.keyBindings(key) if isinstance(key, Key) else [QKeySequence(key)])
        ]
        action.setShortcuts(list({sequence.toString(): sequence for sequence in sequences}.values()))
        name = title.replace("&", "").removesuffix("…")
        do = command if at_once else partial(self.window.document.act, partial(self._if_allowed, name, command))
        action.triggered.connect(lambda: do())
        if keys and all(isinstance(key, str) and "Ctrl" not in key and key != "F1" for key in keys):
            # Plain keys belong to the canvas, so that tables and lists keep theirs.
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.window.canvas.addAction(action)
        action.setToolTip(
            f"{name} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})" if sequences else name
        )
        self.actions[name] = action
        if icon:
            self._icons[action] = icon
        return action

    def _if_allowed(self, name: str, command: Step) -> object:
        """Practice may have begun while the command waited."""
        return command() if name in _IN_PRACTICE or not self.window.practice.is_on else None

    def show_icons(self) -> None:
        for action, name in self._icons.items():
            action.setIcon(theme.icon(name))

    def _file(self, menu: QMenu) -> None:
        window, filing = self.window, self.window.filing
        self._add(menu, "&New", filing.new, Key.New)
        self._add(menu, "&Open…", filing.ask_to_open, Key.Open, icon="open")
        self.recent = menu.addMenu("Open &recent")
        self.recent.aboutToShow.connect(self._list_recent)
        self._add(menu, "E&xamples…", window.show_gallery, at_once=True)
        menu.addSeparator()
        self._add(menu, "&Save", filing.save, Key.Save, icon="save")
        self._add(menu, "Save &as…", filing.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "&Export…", lambda: _exporting().export(filing), "Ctrl+E", icon="export")
        self._add(menu, "&Worked solution…", lambda: _exporting().export_report(filing), "Ctrl+Shift+E")
        self._add(menu, "&Copy figure", lambda: _exporting().copy_figure(filing), "Ctrl+Shift+C")
        self._add(menu, "&Print…", lambda: _exporting().print_figure(filing), "Ctrl+P")
        menu.addSeparator()
        self._add(menu, "&Quit", window.close, "Ctrl+Q", Key.Close, at_once=True).setMenuRole(QAction.MenuRole.QuitRole)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in recent_files():
            self.recent.addAction(path.replace("&", "&&")).triggered.connect(
                lambda _=False, p=path: self.window.filing.open(p)
            )
        if self.recent.isEmpty():
            self.recent.addAction("No recent files").setEnabled(False)

    def _edit(self, menu: QMenu) -> None:
        commands = self.window.commands
        self._add(menu, "&Undo", self.window.undo, Key.Undo, icon="undo")
        self._add(menu, "&Redo", self.window.document.redo, Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z", icon="redo")
        menu.addSeparator()
        self._add(menu, "Cu&t", commands.cut, "Ctrl+X")
        self._add(menu, "&Copy", commands.copy, "Ctrl+C")
        self._add(menu, "&Paste", commands.paste, "Ctrl+V")
        self._add(menu, "&Delete", commands.delete, "Del", "Backspace")
        self._add(menu, "Select &all", commands.select_all, "Ctrl+A")
        menu.addSeparator()
        self._add(menu, "Re&name", commands.edit, "F2")
        # On macOS, Cmd+M minimises a window.
        self._add(menu, "&Mirror left to right", commands.mirror, "Ctrl+Shift+L" if _is_mac() else "Ctrl+M")
        self._add(menu, "Mirror top to &bottom", partial(commands.mirror, True), "Ctrl+Shift+M")
        self._add(menu, "&Join points", commands.join, "Ctrl+J")
        self._add(menu, "&Split pin", commands.split, "Ctrl+Shift+J")
        self._add(menu, "Make link the &frame", commands.make_frame)
        self._add(menu, "Next assembl&y", commands.next_assembly, "Ctrl+F")

    def _draw(self, menu: QMenu) -> None:
        window, group = self.window, QActionGroup(self.window)
        for tool, caption in TOOLS.items():
            action = self.tools[tool] = self._add(
                menu, tr(tool.title), partial(window.use, tool), tool.key, icon=tool.name
            )
            action.setCheckable(True)
            action.setIconText(caption)
            action.setToolTip(f"<b>{tr(tool.title)}</b> ({tool.key})<br>{escape(tr(tool.tip))}")
            group.addAction(action)
        menu.addSeparator()
        self._add(menu, "Trace a &picture…", window.filing.ask_to_trace)
        self._add(menu, "&Calibrate picture", window.calibrate)
        self._add(menu, "&Remove picture", window.commands.remove_picture)

    def _solve(self, menu: QMenu) -> None:
        for kind in ALL_OVERLAYS:
            keys = [kind.shortcut] if kind.shortcut else []
            action = self.overlays[kind.name] = self._add(
                menu, tr(kind.title), partial(self._toggled, kind.name), *keys
            )
            action.setCheckable(True)
            action.setIconText(tr(kind.short_title))
        menu.addSeparator()
        self._add(menu, "&Next step", partial(self.window.steps.go, 1), "PgDown", "Down")
        self._add(menu, "Pre&vious step", partial(self.window.steps.go, -1), "PgUp", "Up")
        menu.addSeparator()
        self._add(menu, "&Practice", self.window.toggle_practice, "Ctrl+T").setCheckable(True)

    async def _toggled(self, name: str) -> None:
        await self.window.commands.show(name, name not in self.window.document.mechanism.figure.show)

    def _motion(self, menu: QMenu) -> None:
        window = self.window
        self._add(menu, "&Play or pause", window.bar.toggle, "Space")
        self._add(menu, "&Forward", partial(window.bar.nudge, 1), "Right")
        self._add(menu, "&Back", partial(window.bar.nudge, -1), "Left")
        self._add(menu, "Back to the &drawn pose", window.bar.go_home, "Home")
        self._add(menu, "&Keep pose", window.bar.keep_pose)
        menu.addSeparator()
        self._add(menu, "P&lots", window.toggle_plots, "Ctrl+8", at_once=True).setCheckable(True)

    def _view(self, menu: QMenu) -> None:
        canvas = self.window.canvas
        self._add(menu, "Zoom &in", partial(canvas.zoom, 1.25), "Ctrl++", "Ctrl+=", at_once=True)
        self._add(menu, "Zoom &out", partial(canvas.zoom, 0.8), "Ctrl+-", at_once=True)
        self._add(menu, "Zoom to &fit", canvas.fit, "Ctrl+0", icon="fit", at_once=True)
        grid = self._add(menu, "&Grid", canvas.toggle_grid, at_once=True)
        grid.setCheckable(True)
        grid.setChecked(True)
        self._add(menu, "Show &hidden parts", partial(self.window.document.set_figure, "Show hidden parts", hide=()))
        self._add(menu, "Put &labels back", partial(self.window.document.set_figure, "Put labels back", labels=()))
        menu.addSeparator()
        menu.addActions([dock.toggleViewAction() for dock in self.window.docks.values()])

    def _help(self, menu: QMenu) -> None:
        self._add(menu, "&Help", self.window.show_help, "F1", at_once=True)
        self._add(menu, "&About mechdraw", self.window.show_about, at_once=True).setMenuRole(QAction.MenuRole.AboutRole)

    def _overlays_in(self, place: ToolBar) -> list[QAction]:
        return [self.overlays[kind.name] for kind in ALL_OVERLAYS if kind.tool_bar is place]

    def _bars(self) -> None:
        tools, top = QToolBar("Tools"), QToolBar("Commands")
        for bar, area in ((tools, Qt.ToolBarArea.LeftToolBarArea), (top, Qt.ToolBarArea.TopToolBarArea)):
            bar.setObjectName(bar.windowTitle())
            bar.setMovable(False)
            bar.setIconSize(QSize(22, 22))
            bar.toggleViewAction().setVisible(False)
            self.window.addToolBar(area, bar)
        tools.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        tools.addActions(list(self.tools.values()))
        for action in tools.actions():
            tools.widgetForAction(action).setMinimumWidth(tools.fontMetrics().horizontalAdvance("Dimension") + 42)
        top.addActions([self.actions[name] for name in ("Open", "Save", "Export", "Undo", "Redo", "Zoom to fit")])
        top.addSeparator()
        top.addActions(self._overlays_in(ToolBar.BEFORE_POINT))
        top.addWidget(QLabel(" for point "))
        self.point.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.point.setToolTip("The point whose velocity is constructed")
        self.point.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.point.textActivated.connect(
            lambda point: self.window.document.act(partial(self.window.commands.construct_for, point))
        )
        top.addWidget(self.point)
        top.addSeparator()
        top.addActions(self._overlays_in(ToolBar.AFTER_POINT))
        more, rest = QToolButton(), QMenu(top)
        rest.addActions(self._overlays_in(ToolBar.MORE))
        more.setText("More ▾")
        more.setAutoRaise(True)
        # A button's own menu would run an event loop inside its handler.
        more.clicked.connect(lambda: rest.popup(more.mapToGlobal(QPoint(0, more.height()))))
        top.addWidget(more)
        top.addSeparator()
        top.addActions([self.actions["Plots"], self.actions["Practice"]])

    def restrict(self, practising: bool) -> None:
        """In practice mode, only what leaves the question as it is stays on."""
        for name, action in self.actions.items():
            action.setEnabled(not practising or name in _IN_PRACTICE)
        self.point.setEnabled(not practising)
        if not practising:
            self.show_state()

    def follow_work(self) -> None:
        """A click toggles a button at once; when its turn has come and gone, it shows how things really are."""
        is_working = self.window.document.tasks.is_taken
        if is_working != self._is_working:
            self._is_working = is_working
            if is_working:
                self._show_history()
            else:
                self.show_state()

    def _show_history(self) -> None:
        if self.window.practice.is_on:
            return
        history = self.window.document.history
        for name, change in (("Undo", history.to_undo), ("Redo", history.to_redo)):
            what = change.label if change else ""
            # While an edit is being solved, Undo is for that edit.
            self.actions[name].setEnabled(change is not None or self._is_working)
            self.actions[name].setText(f"&{name} {what[:1].lower()}{what[1:]}".strip())

    def show_state(self) -> None:
        document = self.window.document
        m = document.mechanism
        for name, action in self.overlays.items():
            action.setChecked(name in m.figure.show)
        self._show_history()
        for name in ("Calibrate picture", "Remove picture"):
            self.actions[name].setEnabled(m.underlay is not None and not self.window.practice.is_on)
        points = [point for point in m.points if m.frame not in m.carriers[point] or point == m.figure.point]
        offer(self.point, [(point, point) for point in points], document.scene.point)
