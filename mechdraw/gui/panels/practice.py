"""Practice mode's list of what to find, with its drawing modes, its verdicts and its hints."""

import math
from functools import partial
from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QLabel, QListWidgetItem, QPushButton, QVBoxLayout, QWidget

from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr, translatable
from mechdraw.figure.documents.scaling import choose_scales
from mechdraw.figure.scene import Scene
from mechdraw.graphical.pencil import Pencil
from mechdraw.gui import theme
from mechdraw.gui.canvas.entry import take_focus
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.panels.rich_list import RichList
from mechdraw.gui.tools.practice import Attempt, Mode, PracticeTool
from mechdraw.gui.work.tasks import Step
from mechdraw.marking.given import given_rates, given_sizes
from mechdraw.marking.practice import Exercise, Task, TaskKind, Verdict
from mechdraw.model.elements.settings import METHODS
from mechdraw.wording.notation import between, plain, say

_INVITATION = translatable(
    "Solve the construction that is on by yourself, with the solution hidden, and have each step checked."
)
_MODES = {
    Mode.LINE: translatable("Line"),
    Mode.PARALLEL: translatable("Parallel"),
    Mode.PERPENDICULAR: translatable("Perpendicular"),
    Mode.LAY_OFF: translatable("Lay off"),
    Mode.PLACE: translatable("Place"),
}
_TASKS = {
    TaskKind.POLE: translatable("Pole {symbol}"),
    TaskKind.ARROW: translatable("Vector {symbol}"),
    TaskKind.VALUE: translatable("Result {symbol}"),
}


def _exercise(study: Study, method: str) -> tuple[Scene, Exercise]:
    scene = Scene(study, ["poles", method])
    if scene.problems:
        raise scene.problems[0]
    if not scene.constructions[0].moves:
        raise MechanismError(tr("choose a moving point to practise on"))
    return scene, Exercise(scene.constructions[0], choose_scales(scene), Pencil())


def _miss(verdict: Verdict, attempt: Attempt) -> str:
    wording, construction = attempt.exercise.wording, attempt.exercise.construction
    number = wording.notation.number
    if math.isinf(verdict.miss):
        return tr("its direction or its distance is wrong")
    if verdict.task.kind is not TaskKind.VALUE:
        return tr("{distance} mm off on paper", distance=number(round(1000 * verdict.miss, 1), 3))
    if not construction.length(construction.values[construction.target]):
        return tr("{amount} {unit} off", amount=number(verdict.miss, 3), unit=wording.unit)
    error = attempt.answers[verdict.task.step].real / abs(construction.result) - 1
    if abs(error) <= 5e-4:
        return tr("exact")
    percent = number(round(100 * abs(error), 1), 3)
    if error > 0:
        return tr("{percent} % too large", percent=percent)
    return tr("{percent} % too small", percent=percent)


def _status(task: Task, verdict: Verdict | None, attempt: Attempt) -> str:
    if verdict is None:
        if task.step not in attempt.answers:
            return ""
        return tr("typed") if task.kind is TaskKind.VALUE else tr("placed")
    miss = escape(_miss(verdict, attempt))
    if verdict.is_right:
        return tr("✓ right; {miss}", miss=miss)
    if verdict.follows:
        return tr("✗ follows from an earlier mistake; {miss}", miss=miss)
    return tr("✗ wrong; {miss}", miss=miss)


class PracticePanel(QWidget):
    tool_wanted = Signal(object)  # None to leave practice

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self.canvas, self.document = canvas, canvas.document
        self.attempt: Attempt | None = None
        self.verdicts: dict[int, Verdict] = {}
        self._set_for: object = None
        self.list = RichList()
        self.list.currentRowChanged.connect(self._choose_task)
        self.message = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.given = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.buttons: dict[str, QPushButton] = {}
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.addWidget(self.given)
        layout.addWidget(self.message)
        layout.addWidget(self.list, 1)
        layout.addLayout(self._make_buttons())
        self.document.moved.connect(self._check_still_set)
        self._on_left()

    def _make_buttons(self) -> QGridLayout:
        modes = QButtonGroup(self)
        for mode, title in _MODES.items():
            button = self._button(mode, tr(title), partial(self._choose_mode, mode))
            button.setCheckable(True)
            modes.addButton(button)
        self._button("undo", tr("Undo"), self.undo)
        self._button("hint", tr("Hint"), self._hint)
        self._button("check", tr("Check"), self._check)
        self._button("start", tr("Start"), self.toggle)
        grid = QGridLayout()
        grid.setSpacing(3)
        for index, button in enumerate(self.buttons.values()):
            grid.addWidget(button, *divmod(index, 3))
        return grid

    def _button(self, name: str, title: str, command: Step) -> QPushButton:
        button = self.buttons[name] = QPushButton(title)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.clicked.connect(lambda: self.document.act(command))
        return button

    @property
    def is_on(self) -> bool:
        return isinstance(self.canvas.tool, PracticeTool)

    @property
    def _question(self) -> object:
        return self.document.mechanism, self.document.move, self.document.position.pose

    async def toggle(self) -> None:
        if self.is_on:
            self.tool_wanted.emit(None)
            return
        self.document.halted.emit()
        await self.document.end_preview()
        study = self.document.study
        method = next((name for name in METHODS if name in study.mechanism.figure.show), METHODS[0])
        scene, exercise = await self.document.tasks.work(tr("Setting the exercise"), partial(_exercise, study, method))
        # Work is kept over a look at the solution, for as long as the question stays the same.
        if self.attempt is None or self._set_for != self._question:
            self.attempt, self.verdicts, self._set_for = Attempt(exercise), {}, self._question
        tool = PracticeTool(self.canvas, self.attempt)
        tool.signals.worked.connect(self._on_worked)
        tool.signals.left.connect(self._on_left)
        exercise = self.attempt.exercise
        if exercise.construction.is_polygon:
            self.canvas.fit(scene, exercise.scales)
        self.tool_wanted.emit(tool)
        self.buttons[self.attempt.mode].setChecked(True)
        self._enable(True)
        words = tr(
            "Find {result} by {method}.",
            result=theme.html(exercise.wording.result()),
            method=plain(say(f"method-{method}")),
        )
        self.message.setText(tr("Draw lines, then <b>Place</b> each item of the list."))
        pose, notation = study.pose, scene.notation
        data = between("; ", [*given_rates(pose, notation), *given_sizes(pose, notation)])
        lines = [words, tr("Given: {data}.", data=theme.html(data)), *map(theme.html, exercise.given())]
        self.given.setText(" ".join(lines))
        self._list_tasks()

    def _enable(self, on: bool) -> None:
        for key, button in self.buttons.items():
            button.setEnabled(on or key == "start")
        self.buttons["start"].setText(tr("Show solution") if on else tr("Start"))

    def _on_left(self) -> None:
        self._enable(False)
        self.list.blockSignals(True)
        self.list.clear()
        self.list.blockSignals(False)
        self.given.setText(tr(_INVITATION))
        self.message.clear()

    def _check_still_set(self) -> None:
        if self.is_on and self.document.is_veiled and self._set_for != self._question:
            self.tool_wanted.emit(None)

    def _on_worked(self) -> None:
        self.verdicts = {}
        self._list_tasks()

    def _interrupt(self) -> Attempt | None:
        """Drops a half-drawn line. None if practice has ended while the button's command waited."""
        if not self.is_on:
            return None
        self.canvas.tool.cancel()
        return self.attempt

    def _back_to_canvas(self) -> None:
        take_focus(self.canvas)
        self.canvas.redraw()

    def _choose_mode(self, mode: Mode) -> None:
        if attempt := self._interrupt():
            attempt.mode = mode
            self._back_to_canvas()

    def undo(self) -> None:
        if attempt := self._interrupt():
            attempt.undo()
            self._on_worked()
            self._back_to_canvas()

    def _hint(self) -> None:
        if attempt := self._interrupt():
            self.message.setText(tr("<b>Hint.</b> {hint}", hint=theme.html(attempt.exercise.hint(attempt.task))))
            self._back_to_canvas()

    async def _check(self) -> None:
        if not (attempt := self._interrupt()):
            return
        verdicts = await self.document.tasks.work(tr("Checking"), partial(attempt.exercise.judge, attempt.answers))
        tasks = attempt.exercise.tasks
        self.verdicts = {verdict.task.step: verdict for verdict in verdicts}
        if wrong := next((verdict for verdict in verdicts if not verdict.is_right), None):
            attempt.current = tasks.index(wrong.task)
            words = tr(
                "The first step that went wrong is <b>{symbol}</b>: {miss}. Place it again, or ask for a hint.",
                symbol=theme.html(wrong.task.symbol),
                miss=_miss(wrong, attempt),
            )
        elif len(verdicts) == len(tasks):
            words = tr("<b>All of it is right</b>, within what a pencil can do.")
        else:
            words = tr("Right so far.") if verdicts else tr("Nothing is placed yet.")
        self.message.setText(words)
        self._list_tasks()
        self._back_to_canvas()

    def _list_tasks(self) -> None:
        attempt = self.attempt
        assert attempt is not None
        self.list.blockSignals(True)
        self.list.clear()
        for task in attempt.exercise.tasks:
            words = tr(_TASKS[task.kind], symbol=theme.html(task.symbol))
            if status := _status(task, self.verdicts.get(task.step), attempt):
                words += f": {status}"
            RichList.write(QListWidgetItem(self.list), words)
        self.list.setCurrentRow(attempt.current)
        self.list.blockSignals(False)

    def _choose_task(self, row: int) -> None:
        if row >= 0:
            self.document.act(partial(self._turn_to, row))

    def _turn_to(self, row: int) -> None:
        if self.attempt is not None and row < len(self.attempt.exercise.tasks):
            self.attempt.current = row
            self.list.blockSignals(True)
            self.list.setCurrentRow(row)
            self.list.blockSignals(False)
            self.canvas.redraw()
