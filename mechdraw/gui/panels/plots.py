"""Any position, velocity, acceleration or transmission angle over the cycle."""

from enum import Enum
from functools import partial
from typing import NamedTuple

import numpy as np
import pyqtgraph  # type: ignore[import-untyped]
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from mechdraw.analysis.results import Results, named_results, result_kind
from mechdraw.base.errors import MechanismError
from mechdraw.base.progress import with_progress
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import DEGREE, KINDS, LENGTH, figures
from mechdraw.files.tables.csv_files import csv_text
from mechdraw.gui import theme
from mechdraw.gui.canvas.callout import sentence
from mechdraw.gui.panels.motion import MotionBar
from mechdraw.gui.travel import Travel, travel_of
from mechdraw.kinematics.motion import Motion, measure
from mechdraw.kinematics.quality import transmission_angle, transmission_pins
from mechdraw.kinematics.solver import Solver
from mechdraw.model.elements.results import RESULTS, STATIC_RESULTS, Result
from mechdraw.model.mechanism import Mechanism
from mechdraw.numerics.algebra import Array
from mechdraw.wording.units import ShownUnit, Units

_QUANTITIES = {
    "speed": translatable("Speed"),
    "vx": translatable("Velocity x"),
    "vy": translatable("Velocity y"),
    "x": translatable("Position x"),
    "y": translatable("Position y"),
    "acceleration": translatable("Acceleration"),
    "ax": translatable("Acceleration x"),
    "ay": translatable("Acceleration y"),
    "rotation": translatable("Rotation"),
    "omega": translatable("Angular velocity"),
    "alpha": translatable("Angular acceleration"),
    "transmission": translatable("Transmission angle"),
    "load": translatable("Unknown load"),
    "reaction": translatable("Reaction"),
}


class _Noun(Enum):
    """What a quantity is of."""

    POINT = translatable("point {name}")
    LINK = translatable("link {name}")
    PIN = translatable("pin {name}")
    JOINT = translatable("joint {name}")
    LOAD = translatable("load {name}")


def _subjects(solver: Solver, kind: str) -> tuple[_Noun, list[str]]:
    m = solver.mechanism
    if kind == "transmission":
        return _Noun.PIN, transmission_pins(m)
    if kind == "load":
        return _Noun.LOAD, [name for name, result in named_results(m).items() if result.of == (name,)]
    if kind == "reaction":
        joints = solver.drawn.joints if m.loads else ()
        return _Noun.JOINT, list(dict.fromkeys(joint.point for joint in joints))
    if kind in ("rotation", "omega", "alpha"):
        return _Noun.LINK, list(m.links)[1:]
    return _Noun.POINT, [point for point in m.points if m.frame not in m.carriers[point]]


class _Curve(NamedTuple):
    mechanism: Mechanism
    kind: str
    name: str
    travel: Travel
    x: Array
    y: Array
    unit: str


def _driver_unit(m: Mechanism) -> tuple[float, str]:
    return (DEGREE, "°") if m.drivers[0].is_rotary(m) else (m.scope.metres, m.units)


def _values(solver: Solver, motion: Motion, kind: str, name: str) -> tuple[Array, str]:
    m = solver.mechanism
    if kind in STATIC_RESULTS:
        result, moves = Result(kind, (name,)), (motion.driver() - solver.driver_position(0)).tolist()
        found = [Results(solver, move).value(result) for move in with_progress(moves, len(moves))]
        return np.array([np.nan if value is None else value for value in found]), result_kind(m, result).unit
    if kind == "transmission":
        return np.degrees(transmission_angle(solver.drawn, motion, name)), "°"
    if kind == "rotation":
        return np.degrees(motion.rotation(name)), "°"
    values, unit = measure(motion, kind, (name,)), RESULTS[kind][1]
    return (values / m.scope.metres, m.units) if unit is LENGTH else (values, unit.unit)


def _curve(solver: Solver, kind: str, name: str | None) -> _Curve:
    m = solver.mechanism
    if not solver.is_driven:
        raise solver.mobility.problem or MechanismError(tr("a plot needs a driver"))
    if name is None:
        raise MechanismError(tr("this mechanism has no such quantity"))
    travel = travel_of(solver)
    inside = 1e-4 * (travel.high - travel.low) if travel.rocks and not all(travel.stops) else 0
    # Each pose's equilibrium is solved on its own, so forces get fewer of them.
    count = 121 if kind in STATIC_RESULTS else 721
    motion = solver.motion_at(np.linspace(travel.low + inside, travel.high - inside, count))
    values, unit = _values(solver, motion, kind, name)
    return _Curve(m, kind, name, travel, motion.driver() / _driver_unit(m)[0], values, unit)


def _shown_unit(curve: _Curve) -> ShownUnit:
    """The plot has the problem's own unit. Its table for export stays in SI."""
    kind = next((kind for kind in KINDS if kind.unit == curve.unit), None)
    return Units(curve.mechanism).of(kind) if kind else ShownUnit(curve.unit, 1)


def _reading(solver: Solver, curve: _Curve, move: float) -> str:
    value, unit = _values(solver, solver.instant(move), curve.kind, curve.name)[0], _shown_unit(curve)
    size = (
        f"{figures(round(value.item(), 12) / unit.size, 4)} {unit.name}"
        if np.isfinite(value)
        else tr("No finite value")
    )
    return tr("{value} at {position}", value=size, position=solver.describe(move, digits=5))


def _range_to_show(curve: _Curve) -> tuple[float, float]:
    values = curve.y
    if curve.travel.rocks and not all(curve.travel.stops) and curve.kind not in ("x", "y", "rotation", "transmission"):
        # Rates grow without bound at a limit, and would flatten the rest of the curve.
        edge = len(values) // 28
        values = values[edge:-edge]
    finite = values[np.isfinite(values)]
    low, high = (finite.min(), finite.max()) if finite.size else (0.0, 0.0)
    size = max(abs(low), abs(high))
    is_constant = high - low < 1e-6 * size + 1e-12
    margin = 0.05 * size + 1e-9 if is_constant else 0
    return low - margin, high + margin


class PlotPanel(QWidget):
    export_wanted = Signal(str)

    def __init__(self, bar: MotionBar) -> None:
        super().__init__()
        self.bar, self.document = bar, bar.document
        self.quantity, self.subject = QComboBox(), QComboBox()
        for kind, title in _QUANTITIES.items():
            self.quantity.addItem(tr(title), kind)
        self._noun: _Noun | None = None  # of the subjects on offer
        self.reading = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.export = QPushButton(tr("Save table…"))
        self.plot = pyqtgraph.PlotWidget(enableMenu=False)
        self.plot.showGrid(x=True, y=True, alpha=0.15)
        for axis in ("left", "bottom"):
            self.plot.getAxis(axis).enableAutoSIPrefix(False)
        self.plot.setMinimumHeight(130)
        self.curve = self.plot.plot(antialias=True)
        self.cursor_line = pyqtgraph.InfiniteLine(movable=True)
        self.plot.addItem(self.cursor_line, ignoreBounds=True)
        self.columns: dict[str, Array] = {}
        self._plotted: _Curve | None = None
        for widget, name in ((self.quantity, tr("Plotted quantity")), (self.subject, tr("Plotted part"))):
            widget.setAccessibleName(name)
        self.plot.setAccessibleName(tr("Plot"))
        self._arrange()
        self.quantity.activated.connect(self.refresh)
        self.subject.activated.connect(self.refresh)
        self.export.clicked.connect(self._export)
        self.cursor_line.sigDragged.connect(self._dragged)
        self.document.changed.connect(self.refresh)
        self.document.moved.connect(self._follow)
        self.document.shown.connect(self._on_shown)

    def _arrange(self) -> None:
        side, layout = QVBoxLayout(), QHBoxLayout(self)
        layout.setContentsMargins(6, 2, 6, 2)
        for widget in (self.quantity, self.subject, self.reading, self.export):
            widget.setFixedWidth(170)
            side.addWidget(widget, stretch=widget is self.reading)
        layout.addLayout(side)
        layout.addWidget(self.plot)

    def _export(self) -> None:
        cells = {
            heading: np.where(np.isfinite(values), values, np.array(None)).tolist()
            for heading, values in self.columns.items()
        }
        self.export_wanted.emit(csv_text(cells))

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self.refresh()
        super().changeEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self.document.tasks.drop(self)

    def refresh(self) -> None:
        self.columns, self._plotted = {}, None
        if not self.isVisible():
            return
        kind = self.quantity.currentData()
        self._offer_subjects(kind)
        self.curve.clear()
        self.reading.setText("…")
        self.export.setEnabled(False)
        self.cursor_line.hide()
        colours = theme.colours()
        self.plot.setBackground(colours["paper"])
        self.curve.setPen(colours["rotated"], width=2)
        self.cursor_line.setPen(colours["velocity"], width=2)
        for side in ("left", "bottom"):
            self.plot.getAxis(side).setPen(colours["faint"])
            self.plot.getAxis(side).setTextPen(colours["ink"])
        self.document.tasks.beside(self, partial(self._compute, kind, self.subject.currentData()))

    def _offer_subjects(self, kind: str) -> None:
        """The choice stays if it can. Otherwise it is the point that is being constructed, or the last one."""
        noun, names = _subjects(self.document.solver, kind)
        before = self.subject.currentData() if noun is self._noun else None
        self._noun = noun
        self.subject.clear()
        for name in names:
            self.subject.addItem(tr(noun.value, name=name), name)
        liked = [name for name in (before, self.document.scene.point) if name in names]
        self.subject.setCurrentIndex(names.index(liked[0]) if liked else len(names) - 1)

    async def _compute(self, kind: str, name: str | None) -> None:
        try:
            curve = await self.document.tasks.work(
                tr("Plotting"), partial(_curve, self.document.solver.copy(), kind, name)
            )
        except MechanismError as error:
            self.reading.setText(sentence(error))
            return
        self._plotted = curve
        self._draw(curve)
        self.export.setEnabled(True)
        self.cursor_line.show()
        self._follow()
        self._on_shown()

    def _draw(self, curve: _Curve) -> None:
        driver = tr("Driver [{unit}]", unit=_driver_unit(curve.mechanism)[1])
        quantity, subject = self.quantity.currentText(), self.subject.currentText()
        heading = tr("{quantity} of {subject} [{unit}]", quantity=quantity, subject=subject, unit=curve.unit)
        self.columns = {driver: curve.x, heading: curve.y}
        unit = _shown_unit(curve)
        self.curve.setData(curve.x, curve.y / unit.size, connect="finite")
        self.plot.setLabel("bottom", driver)
        self.plot.setLabel("left", unit.name)
        self.plot.setXRange(curve.x[0], curve.x[-1], padding=0.01)
        self.plot.setYRange(*(end / unit.size for end in _range_to_show(curve)), padding=0.08)

    @property
    def _current(self) -> _Curve | None:
        curve = self._plotted
        return curve if curve and curve.mechanism is self.document.mechanism and self.isVisible() else None

    def _follow(self) -> None:
        if (curve := self._current) and not self.cursor_line.moving:
            position = self.document.solver.driver_position(curve.travel.wrapped(self.document.move))
            self.cursor_line.setValue(position / _driver_unit(curve.mechanism)[0])

    def _on_shown(self) -> None:
        if self._current:
            self.document.tasks.refresh(self._read)

    async def _read(self) -> None:
        if not (curve := self._current):
            return
        self._follow()
        read = partial(_reading, self.document.solver, curve, curve.travel.wrapped(self.document.move))
        try:
            words = await self.document.tasks.work(tr("Reading the plot"), read)
        except MechanismError:
            words = "–"
        if curve is self._current:
            self.reading.setText(words)

    def _dragged(self) -> None:
        if curve := self._current:
            position = self.cursor_line.value() * _driver_unit(curve.mechanism)[0]
            move = position - self.document.solver.driver_position(0)
            self.document.act(partial(self.bar.go_within_travel, move), key="scrub")
