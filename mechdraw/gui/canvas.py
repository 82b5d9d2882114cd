"""The canvas: paints the document's scene, and hands the mouse and the keys to the current tool."""

from collections.abc import Collection
from itertools import groupby
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QEnterEvent,
    QInputDevice,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QLineEdit, QWidget

from mechdraw.export.painting import Easel
from mechdraw.figure.circle_diagram import circle_radius
from mechdraw.figure.labels import Memory
from mechdraw.figure.scaling import choose_scales
from mechdraw.figure.scene import Scene
from mechdraw.figure.shapes import Box, Shape, bounds
from mechdraw.figure.sheet import Scales, Sheet
from mechdraw.graphical.ruler import SHEET
from mechdraw.gui import theme
from mechdraw.gui.backdrop import Backdrop
from mechdraw.gui.callout import paint_callout, sentence
from mechdraw.gui.document import REST, Document
from mechdraw.gui.entry import Entry
from mechdraw.gui.picking import part_at
from mechdraw.gui.screen import ScreenEasel
from mechdraw.gui.view import DENSITY, View
from mechdraw.model.errors import MechanismError, Part

if TYPE_CHECKING:
    from mechdraw.gui.tools.base import Tool

_COMMAND_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.MetaModifier
_REVIEW = 40  # ms
_LABELS_AT_ONCE, _LABELS_AT_REST = 4, 60


def _complex(place: QPointF) -> complex:
    return complex(place.x(), place.y())


class Canvas(QWidget):
    hinted = Signal()  # what the next click does may have changed
    backed_out = Signal()  # Esc, with nothing left for the tool to drop
    menu_wanted = Signal(object)  # at a pixel
    resized = Signal()
    appeared = Signal()  # just after the first painting, which slower panels wait for

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self.view, self.entry = document, View(), Entry(self)
        self.tool: Tool
        self.cursor_at = self.view.size / 2
        self.hover: Part | None = None
        self.step: int | None = None  # the construction is drawn up to this step
        self.notice: MechanismError | None = None  # a refusal, shown until the next action
        self._tone = "error"
        self._all_seen, self._is_held = True, False
        self.shows_grid, self.has_appeared = True, False
        self._shapes: list[Shape] | None = None
        self._sheet: Sheet | None = None
        self._memory: Memory = {}
        self._backdrop = Backdrop()
        self._hurry = QTimer(self, singleShot=True, interval=REST)  # runs while the view moves
        self._hurry.timeout.connect(self.redraw)
        self._review = QTimer(self, singleShot=True, interval=_REVIEW)
        self._scales: Scales | None = None
        self._scaled_for: object = None
        self._pan: tuple[complex, bool] | None = None  # the last pixel, and whether it has moved yet
        self._follows = True  # until the user zooms or pans, the view fits itself to the window
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(320, 240)
        document.moved.connect(self.redraw)
        document.selected.connect(self.update)
        document.changed.connect(self._on_change)
        document.refused.connect(self.tell)
        document.opened.connect(self.fit)
        document.rescaled.connect(self.fit)

    def use(self, tool: "Tool") -> None:
        self.entry.dismiss()
        self.tool, self.hover, self.notice = tool, None, None
        self.setCursor(tool.cursor)
        tool.start()
        self.redraw()

    def tell(self, notice: MechanismError | None, tone: str = "error") -> None:
        self.notice, self._tone = notice, tone
        self.update()

    def redraw(self) -> None:
        self._shapes = None
        self.update()
        self.hinted.emit()

    def _move_on(self) -> None:
        self._hurry.start()
        self.redraw()

    def _on_change(self) -> None:
        self.notice = self.hover = self._scales = None
        self._memory.clear()
        self.tool.on_change()
        if self._all_seen and not all(map(self.view.shows, self.document.study.pose.points.values())):
            self.fit()  # an edit has pushed the mechanism off the canvas
        self.redraw()

    def fit(
        self,
        scene: Scene | None = None,
        scales: Scales | None = None,
        unless_seen: bool = False,
        also: Collection[complex] = (),
    ) -> None:
        """Shows the mechanism with its nearer poles and its arrows."""
        scene, self._follows = scene or self.document.scene, True
        pose, size = scene.pose, self.view.size
        if pose.points:
            places = [scene.source.place(pole.at) for pole in scene.poles.values()]
            scales = scales or self.scales
            for c in (c for c in scene.constructions if not c.is_polygon):
                turns = (1, 1j * pose.mechanism.figure.turn / 90) if c.method == "rotated" else (1,)
                places += [
                    c.place(m.node.spot) + c.arrow(m.node) * turn * scales.pace() for m in c.moves for turn in turns
                ]
            places += [place for path in (scene.paths or {}).values() for place in path]
            near = [place for place in places if place is not None and abs(place - pose.centre) < SHEET * pose.size]
            near += [corner for corner in scales.beside if abs(corner - pose.centre) < 12 * pose.size]
            near += [*pose.outermost, *also]
            if unless_seen and all(self.view.shows(place, 12) for place in near):
                return
            share = 0.1 if scene.constructions else 0.2
            self.view.fit(near, max(55, share * min(size.real, size.imag)))
        else:
            self.view = View(size)
        self.redraw()

    def reveal(self, place: complex) -> None:
        """Zooms out if a typed value has put a point off the canvas."""
        if not self.view.shows(place, 20):
            self.view.fit([place, *self.document.study.pose.points.values()], 0.3 * min(self.width(), self.height()))
            self.redraw()

    def zoom(self, factor: float, pixel: complex | None = None) -> None:
        self.view.zoom_at(self.view.size / 2 if pixel is None else pixel, factor)
        self._follows = False
        self._move_on()

    def toggle_grid(self) -> None:
        self.shows_grid = not self.shows_grid
        self.update()

    def pan(self, pixels: complex) -> None:
        self.view.pan(pixels)
        self._follows = False
        self._move_on()

    @property
    def scales(self) -> Scales:
        """As in print, and steady while the mechanism moves."""
        scene = self.document.scene
        drawn = (
            [c.method for c in scene.constructions],
            bool(scene.velocities),
            bool(scene.loading and scene.loading.balance),
        )
        if self._scales is None or (drawn != self._scaled_for and not scene.problems):
            self._scales, self._scaled_for = choose_scales(scene), drawn
        return self._scales

    @property
    def shapes(self) -> list[Shape]:
        if self._shapes is None:
            scene, window = self.document.scene, self.view.window
            sheet = Sheet(scene.notation, self.view.zoom / DENSITY, self.scales, self.view.centre, window)
            circle = None
            if "circle" in scene.show or (self.step is not None and scene.poles):
                circle = complex(window.right, window.top) - (circle_radius(len(scene.source.links)) + 8) * (1 + 1j)
            strokes = self.document.solver.strokes if self.document.move else None
            scene.draw(sheet, strokes, self.tool.shows_dimensions, circle)
            self.tool.draw(sheet)
            self._shapes, self._sheet = (
                sheet.finished(self._memory, self._share_of_labels()),
                sheet,
            )
        return self._shapes

    def _share_of_labels(self) -> float:
        """How many of them look for a better place now. While the picture moves, a few do so now and then."""
        if not (self._hurry.isActive() or self.document.is_moving):
            return min(_LABELS_AT_REST / max(len(self._memory), 1), 1)
        if self._review.isActive():
            return 0
        self._review.start()
        return min(_LABELS_AT_ONCE / max(len(self._memory), 1), 0.5)

    def anchor_of(self, label: str) -> complex | None:
        return self._sheet.anchor(label) if self.shapes and self._sheet else None

    def part_at(self, pixel: complex) -> Part | None:
        return part_at(self.shapes, self.view.paper(pixel))

    def pixel_of(self, point: str) -> complex:
        return self.view.pixel(self.document.study.pose.points[point])

    def box_of(self, parts: Collection[Part]) -> Box | None:
        """In pixels."""
        corners = [corner for shape in self.shapes if shape.tag.part in parts for corner in bounds(shape)]
        return Box.around([self.view.pixel_of_paper(corner) for corner in corners]) if corners else None

    def problem(self) -> MechanismError | None:
        """What to say on the canvas. A sketch that is merely unfinished is left in peace."""
        if self.notice or not self.tool.shows_problems:
            return self.notice
        study = self.document.study
        driven = study.solver.mobility.problem if study.mechanism.drivers else None
        return (
            next(iter(self.document.scene.problems + self.document.scene.remarks), driven)
            if study.mechanism.points
            else None
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.has_appeared:
            self.has_appeared = True
            QTimer.singleShot(0, self, self.appeared.emit)
        colours, m = theme.colours(), self.document.study.mechanism
        with QPainter(self) as painter:
            self._backdrop.paint(painter, self.view, m, colours, self.shows_grid)
            easel, problem = ScreenEasel(painter, colours, self.view.size / 2), self.problem()
            self._paint_figure(easel, problem)
            self._all_seen = all(map(self.view.shows, self.document.study.pose.points.values()))
            self.tool.paint(easel)
            if problem:
                tone = self._tone if problem is self.notice else "warning"
                about = self.box_of(problem.parts)
                paint_callout(painter, QRectF(self.rect()), sentence(problem), about, tone, colours)

    def _paint_figure(self, easel: Easel, problem: MechanismError | None) -> None:
        shapes, mobility = self.shapes, self.document.study.solver.mobility
        glows: list[tuple[Collection[Part | None], str, float]] = [
            ([self.hover], "accent", 0.22),
            (self.document.selection, "accent", 0.45),
            (problem.parts if problem else (), self._tone if problem is self.notice else "warning", 0.4),
        ]
        if self.tool.shows_problems and not problem:
            free = mobility.free if mobility.degrees > 1 else ()
            glows.append(([Part("links", link) for link in (*free, *mobility.locked)], "warning", 0.3))
        for parts, colour, opacity in glows:
            if glowing := set(filter(None, parts)):
                easel.glow([shape for shape in shapes if shape.tag.part in glowing], colour, opacity)
        for step, some in [(None, shapes)] if self.step is None else groupby(shapes, lambda shape: shape.tag.step):
            if self.step is None or step is None or step <= self.step:
                easel.painter.setOpacity(1 if step in (None, self.step) else 0.42)
                easel.paint(some)
        easel.painter.setOpacity(1)
        # A point may stand on a block, which would hide its glow.
        points = [shape for shape in shapes if shape.tag.layer == "points" and shape.tag.part]
        easel.glow((shape for shape in points if shape.tag.part in self.document.selection), "accent", 0.3)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.view.size = complex(self.width(), self.height())
        if self._follows and not self.document.history.count():
            self.fit()
        self.redraw()
        self.resized.emit()

    def enterEvent(self, event: QEnterEvent) -> None:
        """The one-key shortcuts work wherever the cursor is on the canvas, unless a value is being typed."""
        if self.isActiveWindow() and not isinstance(self.window().focusWidget(), QLineEdit):
            self.setFocus()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.cursor_at = _complex(event.position())
        if event.button() == Qt.MouseButton.LeftButton:
            self.notice, self._is_held = None, True
            self.tool.press(self.cursor_at, event.modifiers())
            self._after_input()
        else:
            self._pan = self.cursor_at, False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._is_held and not event.buttons() & Qt.MouseButton.LeftButton:
            self._release(self.cursor_at, event)  # a dialog has taken the release
        self.cursor_at = _complex(event.position())
        if self._pan is not None:
            last, moved = self._pan
            if moved or abs(self.cursor_at - last) > 4:
                self.pan(self.cursor_at - last)
                self._pan = self.cursor_at, True
            return
        self.tool.move(self.cursor_at, event.modifiers())
        self._after_input()

    def _release(self, pixel: complex, event: QMouseEvent) -> None:
        self._is_held = False
        self.tool.release(pixel, event.modifiers())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._release(_complex(event.position()), event)
        elif self._pan is not None:
            moved, self._pan = self._pan[1], None
            if event.button() == Qt.MouseButton.RightButton and not moved and not self.tool.finish():
                self.menu_wanted.emit(self.cursor_at)
        self._after_input()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.tool.double_click(_complex(event.position()), event.modifiers())
            self._after_input()
        else:
            self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A wheel zooms. Two fingers on a trackpad pan, and zoom with Ctrl held."""
        fingers = (
            event.deviceType() == QInputDevice.DeviceType.TouchPad or event.phase() != Qt.ScrollPhase.NoScrollPhase
        )
        if fingers and not event.modifiers() & _COMMAND_KEYS:
            delta = event.pixelDelta() if not event.pixelDelta().isNull() else event.angleDelta() / 3
            self.pan(complex(delta.x(), delta.y()))
        else:
            self.zoom(1.2 ** (event.angleDelta().y() / 120), _complex(event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.notice = None
        if event.key() == Qt.Key.Key_Escape:
            if not self.tool.cancel():
                self.backed_out.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.tool.finish()
        elif self._starts_a_value(event):
            self.tool.type(event.text())
        else:
            super().keyPressEvent(event)
        self._after_input()

    def _starts_a_value(self, event: QKeyEvent) -> bool:
        # AltGr, which many layouts need for °, arrives as Ctrl with Alt.
        command = event.modifiers() & _COMMAND_KEYS and not event.modifiers() & Qt.KeyboardModifier.AltModifier
        return (
            bool(event.text().strip()) and event.text().isprintable() and not command and self.tool.wants(event.text())
        )

    def event(self, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and self._starts_a_value(event)
        ):
            event.accept()
            return True
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom(1 + event.value(), _complex(event.position()))
            return True
        return super().event(event)

    def _after_input(self) -> None:
        self.update()
        self.hinted.emit()
