"""Any position, velocity, acceleration or transmission angle over the cycle."""

import numpy as np
import pyqtgraph  # type: ignore[import-untyped]
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from mechdraw.files.tables import csv_text
from mechdraw.gui import theme
from mechdraw.gui.busy import busy
from mechdraw.gui.callout import sentence
from mechdraw.gui.panels.motion import MotionBar
from mechdraw.kinematics.algebra import Array
from mechdraw.kinematics.motion import Motion, measure
from mechdraw.kinematics.quality import transmission_angle, transmission_pins
from mechdraw.model.errors import MechanismError
from mechdraw.model.mechanism import RESULTS, STATIC_RESULTS, Result
from mechdraw.model.units import DEGREE, LENGTH, figures
from mechdraw.statics.results import Results, named_results, result_kind

_QUANTITIES = {
    "Speed": "speed",
    "Velocity x": "vx",
    "Velocity y": "vy",
    "Position x": "x",
    "Position y": "y",
    "Acceleration": "acceleration",
    "Acceleration x": "ax",
    "Acceleration y": "ay",
    "Rotation": "rotation",
    "Angular velocity": "omega",
    "Angular acceleration": "alpha",
    "Transmission angle": "transmission",
    "Unknown load": "load",
    "Reaction": "reaction",
}


class PlotPanel(QWidget):
    export_wanted = Signal(str)

    def __init__(self, bar: MotionBar) -> None:
        super().__init__()
        self.bar, self.document = bar, bar.document
        self.quantity, self.subject = QComboBox(), QComboBox()
        self.quantity.addItems(list(_QUANTITIES))
        self.reading = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.export = QPushButton("Export CSV…")
        self.plot = pyqtgraph.PlotWidget(enableMenu=False)
        self.plot.showGrid(x=True, y=True, alpha=0.15)
        for axis in ("left", "bottom"):
            self.plot.getAxis(axis).enableAutoSIPrefix(False)
        self.plot.setMinimumHeight(130)
        self.curve = self.plot.plot(antialias=True)
        self.cursor_line = pyqtgraph.InfiniteLine(movable=True)
        self.plot.addItem(self.cursor_line, ignoreBounds=True)
        self.columns: dict[str, Array] = {}
        side, layout = QVBoxLayout(), QHBoxLayout(self)
        layout.setContentsMargins(6, 2, 6, 2)
        for widget in (self.quantity, self.subject, self.reading, self.export):
            widget.setFixedWidth(170)
            side.addWidget(widget, stretch=widget is self.reading)
        layout.addLayout(side)
        layout.addWidget(self.plot)
        self.quantity.activated.connect(self.refresh)
        self.subject.activated.connect(self.refresh)
        self.export.clicked.connect(
            lambda: self.export_wanted.emit(
                csv_text({k: np.where(np.isfinite(v), v, np.array(None)).tolist() for k, v in self.columns.items()})
            )
        )
        self.cursor_line.sigDragged.connect(self._dragged)
        self.document.changed.connect(self.refresh)
        self.document.moved.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    @property
    def _driver_unit(self) -> tuple[float, str]:
        m = self.document.mechanism
        return (DEGREE, "°") if m.is_rotary(m.drivers[0]) else (m.scope.metres, m.units)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        kind = _QUANTITIES[self.quantity.currentText()]
        self._offer_subjects(kind)
        self.columns = {}
        try:
            with busy("Plotting"):
                self._compute(kind)
        except MechanismError as error:
            self.curve.clear()
            self.reading.setText(sentence(error))
        self.export.setEnabled(bool(self.columns))
        self.cursor_line.setVisible(bool(self.columns))
        colours = theme.colours()
        self.plot.setBackground(colours["paper"])
        self.curve.setPen(colours["rotated"], width=2)
        self.cursor_line.setPen(colours["velocity"], width=2)
        for side in ("left", "bottom"):
            self.plot.getAxis(side).setPen(colours["faint"])
            self.plot.getAxis(side).setTextPen(colours["ink"])
        self._follow()

    def _offer_subjects(self, kind: str) -> None:
        m, before = self.document.mechanism, self.subject.currentText()
        noun, names = "point", [point for point in m.points if m.frame not in m.carriers[point]]
        if kind == "transmission":
            noun, names = "pin", transmission_pins(m)
        elif kind == "load":
            noun, names = (
                "load",
                [name for name, own in named_results(m).items() if own == Result("load", (name,)) or own.of == (name,)],
            )
        elif kind == "reaction":
            joints = self.document.solver.drawn.joints if m.loads else ()
            noun, names = "joint", list(dict.fromkeys(joint.point for joint in joints))
        elif kind in ("rotation", "omega", "alpha"):
            noun, names = "link", list(m.links)[1:]
        self.subject.clear()
        for name in names:
            self.subject.addItem(f"{noun} {name}", name)
        liked = self.subject.findText(before), self.subject.findData(self.document.scene.point), len(names) - 1
        self.subject.setCurrentIndex(next((index for index in liked if index >= 0), -1))

    def _compute(self, kind: str) -> None:
        solver, name = self.document.solver, self.subject.currentData()
        if not solver.is_driven:
            raise solver.mobility.problem or MechanismError("a plot needs a driver")
        if name is None:
            raise MechanismError("this mechanism has no such quantity")
        low, high = self.bar.range
        inside = 1e-4 * (high - low) * self.bar.rocks
        # Each pose's equilibrium is solved on its own, so forces get fewer of them.
        motion = solver.motion_at(np.linspace(low + inside, high - inside, 121 if kind in STATIC_RESULTS else 721))
        values, unit = self._values(motion, kind, name)
        factor, driver_unit = self._driver_unit
        x, title = motion.driver() / factor, self.quantity.currentText()
        self.columns = {f"Driver [{driver_unit}]": x, f"{title} of {self.subject.currentText()} [{unit}]": values}
        self.curve.setData(x, values, connect="finite")
        self.plot.setLabel("bottom", f"Driver [{driver_unit}]")
        self.plot.setLabel("left", unit)
        self.plot.setXRange(x[0], x[-1], padding=0.01)
        # Rates grow without bound at a limit, and would flatten the rest of the curve.
        edge = len(values) // 28
        body = values[edge:-edge] if self.bar.rocks and kind not in ("x", "y", "rotation", "transmission") else values
        body = body[np.isfinite(body)] if np.isfinite(body).any() else np.zeros(1)
        flat = 0.05 * abs(body).max() + 1e-9 if np.ptp(body) < 1e-6 * abs(body).max() + 1e-12 else 0
        self.plot.setYRange(body.min() - flat, body.max() + flat, padding=0.08)

    def _values(self, motion: Motion, kind: str, name: str) -> tuple[Array, str]:
        m = self.document.mechanism
        if kind in STATIC_RESULTS:
            solver, result = self.document.solver, Result(kind, (name,))
            found = [
                Results(solver, move).value(result) for move in (motion.driver() - solver.driver_position(0)).tolist()
            ]
            return np.array([np.nan if value is None else value for value in found]), result_kind(m, result).unit
        if kind == "transmission":
            return np.degrees(transmission_angle(self.document.solver.drawn, motion, name)), "°"
        if kind == "rotation":
            return np.degrees(motion.rotation(name)), "°"
        values, unit = measure(motion, kind, (name,)), RESULTS[kind][1]
        return (values / m.scope.metres, m.units) if unit is LENGTH else (values, unit.unit)

    def _follow(self) -> None:
        solver = self.document.solver
        if self.columns and self.isVisible() and solver.is_driven:
            move = self.bar.wrapped(self.document.move)
            self.cursor_line.setValue(solver.driver_position(move) / self._driver_unit[0])
            try:
                kind = _QUANTITIES[self.quantity.currentText()]
                value, unit = self._values(solver.instant(move), kind, self.subject.currentData())
            except (MechanismError, KeyError):
                self.reading.setText("–")
            else:
                size = f"{figures(round(value.item(), 12))} {unit}" if np.isfinite(value) else "No finite value"
                self.reading.setText(f"{size} at {solver.describe(move, digits=5)}")

    def _dragged(self) -> None:
        move = self.cursor_line.value() * self._driver_unit[0] - self.document.solver.driver_position(0)
        self.bar.go(min(max(move, self.bar.range[0]), self.bar.range[1]))
