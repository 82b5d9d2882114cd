"""The drawing board of practice mode: lines, parallels and perpendiculars, and the answers placed with them."""

from dataclasses import dataclass, field
from itertools import combinations

from PySide6.QtCore import QObject, Signal

from mechdraw.base.errors import MechanismError
from mechdraw.base.units import ACCELERATION, SPEED
from mechdraw.export.painting import Easel
from mechdraw.figure.overlays.velocities import RELATIVE, ROTATED, TRUE
from mechdraw.figure.paper.shapes import Style, Tag
from mechdraw.figure.paper.sheet import Sheet, foot, unit
from mechdraw.graphical import ruler
from mechdraw.graphical.diagram import Line
from mechdraw.gui.canvas.picking import REACH, Snap, SnapKind, edges, nearest_on
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.tools.base import Keys, Tool
from mechdraw.gui.typed import unusable
from mechdraw.marking.practice import AT_INFINITY, Exercise, Task
from mechdraw.marking.questions import read_place, read_value
from mechdraw.model.edits.adding import Hit
from mechdraw.wording.notation import name, text

MODES = ("line", "parallel", "perpendicular", "lay off", "place")


@dataclass
class Attempt:
    """A student's work on one exercise."""

    exercise: Exercise
    lines: list[Line] = field(default_factory=list)
    laid: list[tuple[complex, complex]] = field(default_factory=list)  # known vectors, drawn on the way to an answer
    answers: dict[int, complex] = field(default_factory=dict)
    history: list[tuple[list[Line], list[tuple[complex, complex]], dict[int, complex]]] = field(default_factory=list)
    current: int = 0
    mode: str = "line"

    @property
    def task(self) -> Task:
        return self.exercise.tasks[self.current]

    def remember(self) -> None:
        self.history.append((list(self.lines), list(self.laid), dict(self.answers)))

    def undo(self) -> None:
        if self.history:
            self.lines, self.laid, self.answers = self.history.pop()

    def answer(self, value: complex) -> None:
        self.remember()
        self.answers[self.task.step] = value
        tasks = self.exercise.tasks
        self.current = next(
            (n for n in range(self.current, len(tasks)) if tasks[n].step not in self.answers), self.current
        )


class Signals(QObject):
    worked = Signal()
    left = Signal()


class PracticeTool(Tool):
    name, title, tip = "line", "Practice", ""

    def __init__(self, canvas: Canvas, attempt: Attempt) -> None:
        super().__init__(canvas)
        self.attempt, self.exercise, self.signals = attempt, attempt.exercise, Signals()
        self.start_at: complex | None = None
        self.way: complex | None = None

    async def start(self) -> None:
        await self.document.veil(True)
        self.document.select(())

    async def drop(self) -> None:
        self.signals.left.emit()
        await self.document.veil(False)

    def cancel(self) -> bool:
        """Esc never leaves practice, which would show the solution."""
        self.start_at = self.way = None
        return True

    def hint(self) -> str:
        mode, kind = self.attempt.mode, self.attempt.task.kind
        if mode == "lay off":
            return (
                "Click where a known vector starts." if self.start_at is None else "Point along it and type its size."
            )
        if kind == "value":
            return "Type the result that you measure, with its unit."
        if mode == "place":
            if kind == "pole":
                return "Click where the pole is, or type its coordinates (13; 23) or inf."
            return "Click the arrow's tip, or point along it and type its size."
        if mode == "line":
            return "Click the line's first point." if self.start_at is None else "Click its second point."
        return "Click a link, a guide, a line or an arrow." if self.way is None else f"Click where the {mode} passes."

    @property
    def _placed(self) -> list[tuple[Task, complex]]:
        answers = self.attempt.answers
        tasks = [task for task in self.exercise.tasks if task.kind != "value" and task.step in answers]
        return [(task, answers[task.step]) for task in tasks if answers[task.step] != AT_INFINITY]

    @property
    def _helpers(self) -> dict[str, complex]:
        """The auxiliary points and the places of contact that the exercise speaks of."""
        c = self.exercise.construction
        return {letter: c.place(spot) for spot, letter in c.auxiliary.items()} | self.pose.marks

    def locate(self, pixel: complex, keys: Keys) -> Snap:
        view, lines = self.canvas.view, self.attempt.lines
        place, reach = view.world(pixel), REACH / view.zoom
        near = [(a, way) for a, way in lines if abs(foot(place, a, way) - place) < reach]
        meets = [ruler.crossing(*a, *b) for a, b in combinations(near, 2) if abs(ruler.sine(a[1], b[1])) > 1e-9]
        marks = [
            *self.pose.points.values(),
            *self._helpers.values(),
            *(tip for _, tip in self.attempt.laid),
            *(at for _, at in self._placed),
            *(t.foot for t in self.exercise.tasks if t.kind == "arrow"),
        ]
        for kind, caption, places in (
            (SnapKind.POINT, "", marks + meets),
            (SnapKind.EDGE, "", [foot(place, *line) for line in near]),
        ):
            best = min(places, key=lambda at: abs(at - place), default=None)
            if best is not None and abs(best - place) < reach and not keys & Keys.AltModifier:
                return Snap(Hit(best), kind, caption)
        return Snap(Hit(place), SnapKind.NOTHING)

    def _direction_at(self, pixel: complex) -> complex | None:
        view = self.canvas.view
        place, block = view.world(pixel), 40 / view.zoom
        pieces = [(a, b) for _, _, a, b in edges(self.pose)]
        pieces += [(task.foot, at) for task, at in self._placed if task.kind == "arrow" and at != task.foot]
        found = [(abs(nearest_on(place, a, b) - place), unit(b - a)) for a, b in pieces]
        found += [(abs(foot(place, a, way) - place), way) for a, way in self.attempt.lines]
        found += [
            (abs(nearest_on(place, s.at - block * s.axis, s.at + block * s.axis) - place) / 2, s.axis)
            for s in self.pose.slides
        ]
        distance, way = min(found, key=lambda entry: entry[0], default=(1e300, 0j))
        return way if distance * view.zoom < REACH else None

    async def press(self, pixel: complex, keys: Keys) -> None:
        attempt, at = self.attempt, self.locate(pixel, keys).hit.at
        if attempt.mode == "place":
            if attempt.task.kind != "value":
                attempt.answer(at)
        elif attempt.mode == "lay off" or (attempt.mode == "line" and self.start_at is None):
            self.start_at = at
        elif attempt.mode != "line" and self.way is None:
            way = self._direction_at(pixel)
            self.way = way and way * (1j if attempt.mode == "perpendicular" else 1)
        elif (line := self._line(at)) is not None:
            attempt.remember()
            attempt.lines.append(line)
            self.cancel()
        self._worked()

    def _line(self, at: complex) -> Line | None:
        if self.way is not None:
            return at, self.way
        return (at, unit(at - self.start_at)) if self.start_at is not None and at != self.start_at else None

    def _worked(self) -> None:
        self.signals.worked.emit()
        self.canvas.redraw()

    @property
    def takes_values(self) -> bool:
        return True

    def wants(self, character: str, is_shortcut: bool) -> bool:
        return True

    async def value(self, text: str, final: bool) -> bool:
        m, task = self.document.mechanism, self.attempt.task
        kind = ACCELERATION if self.exercise.construction.basis else SPEED
        try:
            if self.attempt.mode == "lay off" and self.start_at is not None:
                way = unit(self.locate(self.canvas.cursor_at, Keys.NoModifier).hit.at - self.start_at)
                self.attempt.remember()
                self.attempt.laid.append(
                    (self.start_at, self.start_at + way * read_value(m, text, kind) * self.exercise.pace)
                )
                self.start_at = None
            elif self.attempt.mode != "place" and task.kind != "value":
                raise MechanismError("choose Place to give an answer, or Lay off to draw a known vector")
            elif task.kind == "pole":
                place = read_place(m, text)
                self.attempt.answer(AT_INFINITY if place is None else place)
            elif task.kind == "value":
                self.attempt.answer(abs(read_value(m, text, kind)))
            else:
                way = unit(self.locate(self.canvas.cursor_at, Keys.NoModifier).hit.at - task.foot)
                self.attempt.answer(task.foot + way * read_value(m, text, kind) * self.exercise.pace)
        except MechanismError as error:
            raise unusable(text, error) from None
        self._worked()
        return True

    def draw(self, sheet: Sheet) -> None:
        span, tag = abs(sheet.window.size), Tag("velocities", "practice")
        for at, way in self.attempt.lines:
            middle = foot(sheet.window.centre, sheet.at(at), way)
            sheet.line(middle - span * way, middle + span * way, Style("faint"), Tag("construction", "practice"))
        if self.exercise.construction.is_polygon:
            origin = sheet.at(self.exercise.scales.origins[self.exercise.construction.method])
            sheet.circle(origin, 0.8, Style(width=0.3, fill="paper"), tag)
            sheet.label("origin", self.exercise.wording.origin, [origin], tag)
        for letter, at in self._helpers.items():
            sheet.circle(sheet.at(at), 0.6, Style(None, fill="faint"), tag)
            sheet.label(f"helper-{letter}", name(letter), [sheet.at(at)], tag, "faint", gap=1.3)
        for tail, tip in self.attempt.laid:
            sheet.arrow(sheet.at(tail), sheet.at(tip), RELATIVE, tag)
        for task, at in self._placed:
            if task.kind == "pole":
                sheet.circle(sheet.at(at), 1.0, Style("pole", 0.4, "paper"), tag)
                sheet.label(f"answer-{task.step}", task.symbol, [sheet.at(at)], tag, "pole", gap=1.8)
            else:
                style, ends = TRUE if task.turn == 1 else ROTATED, (sheet.at(task.foot), sheet.at(at))
                sheet.arrow(*ends, style, tag, hollow=style is ROTATED)
                size = self._size(task, at)
                sheet.label_along(
                    f"answer-{task.step}", text(task.symbol, f" = {size}"), *ends, tag, style.stroke or "ink"
                )

    def _size(self, task: Task, tip: complex) -> str:
        wording = self.exercise.wording
        return f"{wording.notation.number(abs(tip - task.foot) / self.exercise.pace, 3)} {wording.unit}"

    def paint(self, easel: Easel) -> None:
        if self.snap is None or not self.canvas.underMouse():
            return
        at, task, caption = self.snap.hit.at, self.attempt.task, ""
        if self.attempt.mode == "place" and task.kind == "arrow":
            self.paint_line(easel, task.foot, at, 2)
            caption = self._size(task, at)
        elif self.attempt.mode != "place" and (line := self._line(at)):
            span = abs(self.canvas.view.size) / self.canvas.view.zoom
            self.paint_line(easel, at - span * line[1], at + span * line[1], 1, dashed=True)
        self.paint_snap(easel, self.snap, caption)
