"""The driver's scrubber and play button."""

import math
from functools import partial

from PySide6.QtCore import QElapsedTimer, Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSlider, QToolButton, QWidget

from mechdraw.base.errors import MechanismError, Notice, Part
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import ANGLE, LENGTH
from mechdraw.gui import theme
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.panels.field import Field
from mechdraw.gui.travel import Cycle, Travel, cycle_of, travel_of
from mechdraw.gui.typed import Typed
from mechdraw.gui.work.staging import readied
from mechdraw.kinematics.solver import Solver

_TICKS = 3600
_SECONDS = 5.0  # for a turn, or for a swing there and back
_LONGEST_TICK = 100  # ms; a slow frame slows the movement, and does not make it jump
_FOLLOWING = translatable("Following the motion")


class MotionBar(QWidget):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self.canvas, self.document, self.tasks = canvas, canvas.document, canvas.document.tasks
        self._make_widgets()
        self.travel: Travel | None = None  # None until it is known for the present mechanism
        self._cycle: Cycle | None = None
        self._phase = 0.0  # the share of a cycle that has been played; the second half of a swing is its way back
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=16)
        self._timer.timeout.connect(self._on_timer)
        self.play.clicked.connect(lambda: self.document.act(self.toggle))
        self.home.clicked.connect(lambda: self.document.act(self.go_home))
        self.keep.clicked.connect(lambda: self.document.act(self.keep_pose))
        self.slider.valueChanged.connect(lambda tick: self.document.act(partial(self._scrub, tick), key="scrub"))
        self.document.changed.connect(self._on_change)
        self.document.moved.connect(self._show)
        self.document.halted.connect(self.stop)
        canvas.appeared.connect(self._on_change)
        self._take(None)
        self.show_icons()

    def _make_widgets(self) -> None:
        self.play, self.home, self.keep = QToolButton(), QToolButton(), QToolButton()
        self.keep.setText(tr("Keep pose"))
        self.play.setToolTip(tr("Play or pause (Space)"))
        self.home.setToolTip(tr("Back to the drawn pose (Home)"))
        self.keep.setToolTip(tr("Make this the drawn pose, and change the dimensions that fix it"))
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(_TICKS)
        self.slider.setPageStep(_TICKS // 24)
        self.slider.setSingleStep(_TICKS // 360)
        self.slider.setAccessibleName(tr("Driver position"))
        self.position = Field(self.canvas, self._go_to_typed)
        self.position.setMaximumWidth(110)
        self.position.setToolTip(tr("The driver's position; type one to go there"))
        self.low, self.high = QLabel(), QLabel()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 3, 6, 3)
        for widget in (self.play, self.home, self.low, self.slider, self.high, self.position, self.keep):
            widget.setFocusPolicy(Qt.FocusPolicy.ClickFocus if widget is self.position else Qt.FocusPolicy.NoFocus)
            layout.addWidget(widget)

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    def show_icons(self) -> None:
        self.play.setIcon(theme.icon("pause" if self.is_playing else "play"))
        self.home.setIcon(theme.icon("home"))

    def _on_change(self) -> None:
        self.travel = self._cycle = None
        self.tasks.drop("travel")
        if self.canvas.has_appeared and self.document.solver.is_driven:
            self.tasks.beside("travel", self._measure)
        else:
            self._take(None)

    async def _measure(self) -> None:
        """Beside the turn, for the user may well go on drawing and never need it."""
        own = self.document.solver.copy()

        def follow() -> tuple[Solver, Travel]:
            solver = readied(own)
            return solver, travel_of(solver)

        try:
            solver, travel = await self.tasks.work(tr(_FOLLOWING), follow)
        except MechanismError:
            self._take(None)
            raise
        self._take(travel)
        self.tasks.in_turn(partial(self.document.adopt, solver), key="adopt")

    async def _known_travel(self) -> Travel:
        solver = self.document.solver
        if not solver.is_driven:
            raise solver.mobility.problem or MechanismError(
                tr("there is nothing to play: draw links and add a driver (M)")
            )
        travel = self.travel
        if travel is None:
            self.tasks.drop("travel")
            travel = await self.tasks.work(tr(_FOLLOWING), partial(travel_of, solver))
            self._take(travel)
        return travel

    def _take(self, travel: Travel | None) -> None:
        self.travel = travel
        for widget in (self.slider, self.position):
            widget.setEnabled(travel is not None)
        self.low.setText(travel.ends[0] if travel else "")
        self.high.setText(travel.ends[1] if travel else "")
        self.slider.setToolTip(travel.words if travel else "")
        if travel is None:
            self.stop()
            self.position.show_value("")
        self._show()

    def _show(self) -> None:
        travel, position = self.travel, self.document.position
        for button in (self.home, self.keep):
            button.setEnabled(position.is_moved)
        # The next mechanism is on show a moment before its change is announced.
        if travel is None or travel.mechanism is not self.document.mechanism:
            return
        if position.pose is not None:
            self.position.show_value(tr("all drivers"))  # which no position of the first one alone reaches
            return
        move = travel.wrapped(position.move)
        if not self.slider.isSliderDown():
            self.slider.blockSignals(True)
            self.slider.setValue(round(_TICKS * travel.share_of(move)))
            self.slider.blockSignals(False)
        self.position.show_value(self.document.solver.describe(move, digits=5))

    async def toggle(self) -> None:
        self.canvas.tell(None)
        if self.is_playing:
            self.stop()
            return
        cycle = await self._known_cycle()
        self.canvas.fit(unless_seen=True, also=cycle.places)
        self._clock.start()
        self._timer.start()
        self.show_icons()

    async def _known_cycle(self) -> Cycle:
        """Playing goes on from the pose that is on show."""
        await self._known_travel()
        if self._cycle is None or not self.is_playing:
            self._cycle = self._cycle or await self.tasks.work(tr(_FOLLOWING), partial(cycle_of, self.document.solver))
            self._phase = self._cycle.phase_at(self.document.study.pose, self.document.move)
        return self._cycle

    def stop(self) -> None:
        if self.is_playing:
            self._timer.stop()
            self.show_icons()
            self.tasks.refresh(self.document.end_preview)

    def _on_timer(self) -> None:
        if not self.tasks.is_taken:
            self.tasks.refresh(self._tick)

    async def _tick(self) -> None:
        try:
            cycle, travel = await self._known_cycle(), await self._known_travel()
        except MechanismError:
            self.stop()
            raise
        turns = min(self._clock.restart(), _LONGEST_TICK) / 1000 / _SECONDS
        self._phase = (self._phase + turns / cycle.turns) % 1
        share, backwards = cycle.share_at(self._phase)
        if cycle.poses:
            await self.document.drive_all(cycle.pose_at(share), backwards)
        elif cycle.swings:
            await self.document.drive(cycle.move_at(share), backwards)
        else:
            await self.document.drive(travel.wrapped(cycle.move_at(share)))

    async def go_home(self) -> None:
        self.stop()
        await self.document.go_home()

    async def keep_pose(self) -> None:
        self.stop()
        await self.document.keep_pose()

    async def nudge(self, steps: int) -> None:
        """By a degree, or by a hundredth of a slider's travel."""
        if self.document.solver.is_driven:
            travel, is_rotary = await self._known_travel(), self.document.solver.drawn.drives[0].rotary
            step = math.radians(1) if is_rotary else (travel.high - travel.low) / 100
            await self.go(self.document.move + steps * step)

    async def go(self, move: float) -> bool:
        """False if the driver does not get there."""
        self.stop()
        self.canvas.tell(None)
        if not await self.document.drive_to(lambda: move):
            return False
        if self.document.move != move:
            self.canvas.tell(Notice(self.document.solver.limit_text(self.document.move), (Part("drivers", 0),)))
        return self.document.move == move

    async def go_within_travel(self, move: float) -> None:
        travel = await self._known_travel()
        await self.go(min(max(move, travel.low), travel.high))

    async def _scrub(self, tick: int) -> None:
        travel = await self._known_travel()
        await self.go(travel.move_at(tick / _TICKS))

    async def _go_to_typed(self, text: str) -> bool:
        await self._known_travel()
        solver = self.document.solver
        position = Typed(solver.mechanism, text, ANGLE if solver.drawn.drives[0].rotary else LENGTH)
        if position.name:
            raise MechanismError(
                tr("a position defines no parameter; add {name} in the Parameters tab", name=position.name)
            )
        return await self.go(position.si - solver.driver_position(0))
