"""The driver's scrubber and play button."""

import math

from PySide6.QtCore import QElapsedTimer, Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLineEdit, QSlider, QToolButton, QWidget

from mechdraw.gui import theme
from mechdraw.gui.busy import busy
from mechdraw.gui.canvas import Canvas
from mechdraw.gui.typed import Typed
from mechdraw.model.errors import MechanismError, Part
from mechdraw.model.units import ANGLE, LENGTH

_TICKS = 3600
_SECONDS = 5.0  # for a turn, or for a swing there and back


class MotionBar(QWidget):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self.canvas, self.document = canvas, canvas.document
        self.play, self.home, self.keep = QToolButton(), QToolButton(), QToolButton()
        self.keep.setText("Keep pose")
        self.play.setToolTip("Play or pause (Space)")
        self.home.setToolTip("Back to the drawn pose (Home)")
        self.keep.setToolTip("Make this the drawn pose, and change the dimensions that fix it")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(_TICKS)
        self.slider.setPageStep(_TICKS // 24)
        self.slider.setSingleStep(_TICKS // 360)
        self.slider.setAccessibleName("Driver position")
        self.position = QLineEdit()
        self.position.setMaximumWidth(110)
        self.position.setToolTip("The driver's position; type one to go there")
        self.low, self.high = QLabel(), QLabel()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 3, 6, 3)
        for widget in (self.play, self.home, self.low, self.slider, self.high, self.position, self.keep):
            widget.setFocusPolicy(Qt.FocusPolicy.ClickFocus if widget is self.position else Qt.FocusPolicy.NoFocus)
            layout.addWidget(widget)
        self.range = 0.0, 0.0
        self.rocks = False
        self._phase = 0.0
        self._clock, self._timer = QElapsedTimer(), QTimer(self, interval=16)
        self._timer.timeout.connect(self._tick)
        self.play.clicked.connect(self.toggle)
        self.home.clicked.connect(self.go_home)
        self.keep.clicked.connect(self.document.keep_pose)
        self.slider.valueChanged.connect(self._scrubbed)
        self.position.returnPressed.connect(self._typed)
        self.document.changed.connect(self._measure)
        self.document.moved.connect(self._show)
        self.document.halted.connect(self.stop)
        canvas.appeared.connect(self._measure)
        self._measure()

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    def show_icons(self) -> None:
        self.play.setIcon(theme.icon("pause" if self.is_playing else "play"))
        self.home.setIcon(theme.icon("home"))

    def toggle(self) -> None:
        solver = self.document.solver
        self.canvas.tell(None)
        if self.is_playing:
            self.stop()
        elif not solver.is_driven:
            self.canvas.tell(
                solver.mobility.problem or MechanismError("there is nothing to play: draw links and add a driver (M)")
            )
        elif self.range[0] == self.range[1]:
            self._measure()  # that was cancelled
        else:
            low, high = self.range
            share = min(max((self.document.move - low) / (high - low), 0), 1)
            self._phase = math.acos(1 - 2 * share) * self._sense
            with busy("Following the motion"):
                cycle = [solver.outline.position(point) @ (1, 1j) for point in solver.mechanism.points]
            self.canvas.fit(
                unless_seen=True,
                also=[
                    at
                    for path in cycle
                    for at in (*path[::6].tolist(), path[-1].item())
                    if abs(at - solver.drawn.centre) < 3 * solver.drawn.size
                ],
            )
            self._clock.start()
            self._timer.start()
            self.show_icons()

    def stop(self) -> None:
        if self.is_playing:
            self._timer.stop()
            self.show_icons()
            if self.document.study.solver is not self.document.solver:
                self.document.preview(None)

    def go_home(self) -> None:
        self.stop()
        if self.document.move:
            self.document.drive(0)

    def nudge(self, steps: int) -> None:
        """By a degree, or by a hundredth of a slider's travel."""
        if self.document.solver.is_driven:
            rotary = self.document.solver.drawn.drives[0].rotary
            self.go(self.document.move + steps * (math.radians(1) if rotary else (self.range[1] - self.range[0]) / 100))

    def go(self, move: float) -> None:
        self.stop()
        self.canvas.tell(None)
        if not self.document.drive(move):
            self.canvas.tell(MechanismError(self.document.solver.limit_text(self.document.move), [Part("drivers", 0)]))

    @property
    def _sense(self) -> int:
        return -1 if self.document.solver.drawn.drives[0].speed < 0 else 1

    def _tick(self) -> None:
        (low, high), share = self.range, min(self._clock.restart(), 100) / 1000 / _SECONDS
        if self.rocks:
            # Slowing into each limit keeps the rest of the mechanism from whipping round there.
            self._phase += math.tau * share
            inside = min(max((1 - math.cos(self._phase)) / 2, 1e-5), 1 - 1e-5)
            self.document.drive(low + (high - low) * inside, backwards=math.sin(self._phase) * self._sense < 0)
        else:
            self.document.drive(self.wrapped(self.document.move + self._sense * math.tau * share))

    def wrapped(self, move: float) -> float:
        low, high = self.range
        return move if self.rocks or low <= move <= high else low + (move - low) % (high - low)

    def _measure(self) -> None:
        solver = self.document.solver
        try:
            with busy("Following the motion"):
                is_known = self.canvas.has_appeared and solver.is_driven and solver.span is not None
        except MechanismError as error:
            is_known, self.range = False, (0.0, 0.0)
            self.canvas.tell(error)
        for widget in (self.slider, self.position):
            widget.setEnabled(is_known)
        ends = ["", ""]
        if is_known:
            self.range, self.rocks = solver.travel, solver.span.period is None
            if solver.span.period:
                # Laid out from a round angle, so that the scrubber reads like a protractor.
                start = -solver.driver_position(0)
                self.range = start, start + solver.span.period
                ends = ["0°", f"{round(math.degrees(solver.span.period))}°"]
            else:
                ends = [solver.describe(end, digits=4).replace("-", "−") for end in self.range]
            self.slider.setToolTip(solver.range_text().capitalize())
        else:
            self.stop()
        self.low.setText(ends[0])
        self.high.setText(ends[1])
        self.show_icons()
        self._show()

    def _show(self) -> None:
        solver, (low, high) = self.document.solver, self.range
        driven = solver.is_driven and high > low
        move = self.wrapped(self.document.move) if driven else 0
        self.slider.blockSignals(True)
        self.slider.setValue(round(_TICKS * min(max((move - low) / (high - low), 0), 1)) if driven else 0)
        self.slider.blockSignals(False)
        self.position.setText(solver.describe(move, digits=5) if driven else "")
        for button in (self.home, self.keep):
            button.setEnabled(bool(self.document.move))

    def _scrubbed(self, tick: int) -> None:
        low, high = self.range
        share = min(max(tick / _TICKS, 1e-5), 1 - 1e-5) if self.rocks else tick / _TICKS
        self.go(low + (high - low) * share)

    def _typed(self) -> None:
        solver = self.document.solver
        try:
            position = Typed(solver.mechanism, self.position.text(), ANGLE if solver.drawn.drives[0].rotary else LENGTH)
        except MechanismError as error:
            self.canvas.tell(error)
            return
        self.go(position.si - solver.driver_position(0))
        self.canvas.setFocus()
