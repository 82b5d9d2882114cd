"""What all tools share: snapping, previews and asking for typed values."""

from functools import partial
from typing import ClassVar

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor

from mechdraw.base.errors import MechanismError, Notice
from mechdraw.base.translation import tr
from mechdraw.export.painting import Easel, pen, point
from mechdraw.figure.paper.sheet import Sheet
from mechdraw.geometry.pose import Pose
from mechdraw.gui.canvas.picking import Snap, SnapKind, snap
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.tools.inline import set_selected
from mechdraw.model.edits.adding import Hit

Keys = Qt.KeyboardModifier
_VALUE_SIGNS = "=+-−<(.?"


class Tool:
    name: ClassVar[str]  # its id, and its icon's name
    title: ClassVar[str]  # translatable
    key: ClassVar[str] = ""
    tip: ClassVar[str]  # translatable; it is also the hint until a stroke is under way
    cursor = Qt.CursorShape.CrossCursor
    shows_dimensions = False
    shows_problems = False

    def __init__(self, canvas: Canvas) -> None:
        self.canvas, self.document = canvas, canvas.document
        self.snap: Snap | None = None

    @property
    def pose(self) -> Pose:
        return self.document.study.pose

    @property
    def anchor(self) -> complex | None:
        """The place from which round angles are counted."""
        return None

    def hint(self) -> str:
        """What the next click does, in the user's language."""
        return tr(self.tip)

    async def start(self) -> None:
        await self.document.rest()
        self.document.select(())

    async def drop(self) -> None:
        """Another tool is taking over."""
        if word := await self.conclude():
            self.document.tasks.in_turn(partial(self.canvas.tell, word))  # once that one has cleared the canvas
        self.cancel()

    async def conclude(self) -> Notice | None:
        """The user turns to something else, which finishes what Enter would. Says if real work is lost."""
        held_work, before, told = self.holds_work, self.document.mechanism, self.canvas.notice
        if not (await self.finish() or held_work) or self.document.mechanism is not before:
            return None
        self.cancel()
        tool, refusal = tr(self.title), self.canvas.notice
        if isinstance(refusal, MechanismError) and refusal is not told:
            return Notice(tr("{tool}: what you drew was dropped; {reason}", tool=tool, reason=refusal), refusal.parts)
        return Notice(tr("{tool}: what you drew was unfinished, and was dropped", tool=tool)) if held_work else None

    @property
    def holds_work(self) -> bool:
        """Whether more than a first click is under way. Any command, such as Save, then concludes it."""
        return False

    def on_change(self) -> None:
        """The document has changed, perhaps by an undo."""
        self.snap = None
        self.cancel()

    def locate(self, pixel: complex, keys: Keys) -> Snap:
        """Alt lets go of every snap."""
        if keys & Keys.AltModifier:
            return Snap(Hit(self.canvas.view.world(pixel)), SnapKind.NOTHING)
        return snap(self.pose, self.canvas.view, pixel, self.anchor)

    async def move(self, pixel: complex, keys: Keys) -> None:
        self.snap = self.locate(pixel, keys)

    async def before_press(self) -> bool:
        """A click commits a value that is still in the box. False if that is all that the click does."""
        if not self.canvas.entry.is_typed:
            return True
        await self.canvas.commit_typed()
        return False

    async def press(self, pixel: complex, keys: Keys) -> None:
        if self.document.position.is_moved:
            # The click was aimed at a pose that may be about to go.
            before = self.pose.points
            await self.document.rest()
            if any(abs(at - before[name]) > 1e-9 * self.pose.size for name, at in self.pose.points.items()):
                return
        await self.click(self.locate(pixel, keys).hit, pixel)

    async def click(self, hit: Hit, pixel: complex) -> None:
        pass

    async def release(self, pixel: complex, keys: Keys) -> None:
        pass

    async def double_click(self, pixel: complex, keys: Keys) -> None:
        await self.finish()

    async def finish(self) -> bool:
        """Enter, a double click or a right click. False if nothing was under way."""
        return self.cancel()

    async def escape(self) -> bool:
        return self.cancel()

    def cancel(self) -> bool:
        """Drops what is under way. False if nothing was."""
        return False

    @property
    def takes_values(self) -> bool:
        return False

    @property
    def holds_values(self) -> bool:
        """Whether typed values wait for the rest of a stroke."""
        return False

    async def commit_values(self) -> bool:
        """Ends the stroke, so that its typed values are not lost."""
        return True

    def wants(self, character: str, is_shortcut: bool) -> bool:
        """Whether a key starts a value. A tool's letter stays a shortcut, unless it is a parameter's name."""
        if not self.takes_values:
            return not is_shortcut and (character.isdigit() or character in _VALUE_SIGNS)
        is_named = character in self.document.mechanism.parameters
        return is_named or self.holds_values or not is_shortcut

    def type(self, text: str) -> None:
        self.canvas.entry.ask(text, self.canvas.cursor_at, self._accept, keep=len(text))
        self.canvas.entry.setModified(True)

    async def _accept(self, text: str, final: bool) -> bool:
        self.canvas.tell(None)
        self.canvas.forget_refusal()
        try:
            if not text:
                return True
            if self.takes_values:
                return await self.value(text, final)
            return await set_selected(self.document, text)
        except MechanismError as error:
            self.canvas.tell(error)
            return False
        finally:
            self.canvas.hinted.emit()

    async def value(self, text: str, final: bool) -> bool:
        """Takes a typed value. False, or an error, leaves it in the box to be mended."""
        raise NotImplementedError

    def draw(self, sheet: Sheet) -> None:
        """Adds shapes of the tool's own to the figure."""

    def paint(self, easel: Easel) -> None:
        if self.snap is not None and self.canvas.underMouse():
            self.paint_snap(easel, self.snap)

    def paint_snap(self, easel: Easel, snapped: Snap, caption: str = "") -> None:
        painter, at = easel.painter, point(self.canvas.view.pixel(snapped.hit.at))
        painter.setPen(pen(easel.colours["accent"], 1.6))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if snapped.kind is SnapKind.POINT:
            painter.drawEllipse(at, 8, 8)
        elif snapped.kind is SnapKind.EDGE:
            painter.drawPolygon([at + QPointF(x, y) for x, y in ((7, 0), (0, 7), (-7, 0), (0, -7))])
        elif snapped.kind is not SnapKind.NOTHING:
            painter.drawRect(QRectF(at.x() - 3.5, at.y() - 3.5, 7, 7))
        if snapped.kind is SnapKind.ANGLE and self.anchor is not None:
            self.paint_line(easel, self.anchor, self.anchor + 1.6 * (snapped.hit.at - self.anchor), 1, dashed=True)
        captions = [caption] if caption and snapped.kind is SnapKind.ANGLE else [caption, snapped.caption]
        if words := "   ".join(filter(None, captions)):
            self._paint_caption(easel, at, words)

    def _paint_caption(self, easel: Easel, at: QPointF, words: str) -> None:
        painter = easel.painter
        box = painter.boundingRect(QRectF(at.x() + 16, at.y() + 12, 0, 0), 0, words)
        box.moveRight(min(box.right(), self.canvas.width() - 6))
        painter.fillRect(box.adjusted(-3, -1, 3, 1), QColor(easel.colours["paper"]))
        painter.setPen(QColor(easel.colours["accent"]))
        painter.drawText(box, words)

    def paint_line(self, easel: Easel, a: complex, b: complex, width: float = 2.5, dashed: bool = False) -> None:
        easel.painter.setPen(pen(easel.colours["accent"], width, (5, 4) if dashed else ()))
        easel.painter.drawLine(QLineF(point(self.canvas.view.pixel(a)), point(self.canvas.view.pixel(b))))
