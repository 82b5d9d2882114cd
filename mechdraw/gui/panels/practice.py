"""Practice mode's list of what to find, with its drawing modes, its verdicts and its hints."""

import math
from functools import partial
from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QLabel, QListWidgetItem, QPushButton, QVBoxLayout, QWidget

from mechdraw.analysis.study import Study
from mechdraw.base.errors import MechanismError
from mechdraw.figure.documents.scaling import choose_scales
from mechdraw.figure.scene import Scene
from mechdraw.graphical.pencil import Pencil
from mechdraw.gui import theme
from mechdraw.gui.canvas.entry import take_focus
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.panels.rich_list import RichList
from mechdraw.gui.tools.practice import MODES, Attempt, PracticeTool
from mechdraw.marking.practice import Exercise, Task, Verdict
from mechdraw.model.elements.settings import METHODS
from mechdraw.wording.notation import plain, say

_INVITATION = "Solve the construction that is on by yourself, with the solution hidden, and have each step checked."


def _exercise(study: Study, method: str) -> tuple[Scene, Exercise]:
    scene = Scene(study, ["poles", method])
    if scene.problems or not scene.constructions[0].moves:
        raise next(iter(scene.problems), MechanismError("choose a moving point to practise on"))
    return scene, Exercise(scene.constructions[0], choose_scales(scene), Pencil())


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
        grid, self._modes = QGridLayout(), QButtonGroup(self)
        grid.setSpacing(3)
        for n, key in enumerate((*MODES, "undo", "hint", "check", "start")):
            button = self.buttons[key] = QPushButton(key.capitalize())
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.setCheckable(key in MODES)
            button.clicked.connect(lambda _=False, key=key: self.document.act(partial(self.press, key)))
            if key in MODES:
                self._modes.addButton(button)
            grid.addWidget(button, *divmod(n, 3))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.addWidget(self.given)
        layout.addWidget(self.message)
        layout.addWidget(self.list, 1)
        layout.addLayout(grid)
        self.document.moved.connect(self._check_still_set)
        self._on_left()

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
        scene, exercise = await self.document.tasks.work("Setting the exercise", partial(_exercise, study, method))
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
        words = f"Find {theme.html(exercise.wording.result())} by {plain(say(f'method-{method}'))}."
        self.message.setText("Draw lines, then <b>Place</b> each item of the list.")
        self.given.setText(" ".join([words, *map(theme.html, exercise.given())]))
        self._list_tasks()

    def _enable(self, on: bool) -> None:
        for key, button in self.buttons.items():
            button.setEnabled(on or key == "start")
        self.buttons["start"].setText("Show solution" if on else "Start")

    def _on_left(self) -> None:
        self._enable(False)
        self.list.blockSignals(True)
        self.list.clear()
        self.list.blockSignals(False)
        self.given.setText(_INVITATION)
        self.message.clear()

    def _check_still_set(self) -> None:
        if self.is_on and self.document.is_veiled and self._set_for != self._question:
            self.tool_wanted.emit(None)

    def _on_worked(self) -> None:
        self.verdicts = {}
        self._list_tasks()

    async def undo(self) -> None:
        await self.press("undo")

    async def press(self, key: str) -> None:
        attempt = self.attempt
        if key == "start":
            await self.toggle()
            return
        if attempt is None or not self.is_on:
            return
        self.canvas.tool.cancel()
        if key in MODES:
            attempt.mode = key
        elif key == "undo":
            attempt.undo()
            self._on_worked()
        elif key == "hint":
            self.message.setText(f"<b>Hint.</b> {theme.html(attempt.exercise.hint(attempt.task))}")
        else:
            await self._check(attempt)
        take_focus(self.canvas)
        self.canvas.redraw()

    async def _check(self, attempt: Attempt) -> None:
        verdicts = await self.document.tasks.work("Checking", partial(attempt.exercise.judge, attempt.answers))
        tasks = attempt.exercise.tasks
        self.verdicts = {verdict.task.step: verdict for verdict in verdicts}
        wrong = next((verdict for verdict in verdicts if not verdict.is_right), None)
        if wrong:
            attempt.current = tasks.index(wrong.task)
            words = f"The first step that went wrong is <b>{theme.html(wrong.task.symbol)}</b>: {self._miss(wrong)}."
            self.message.setText(f"{words} Place it again, or ask for a hint.")
        elif len(verdicts) == len(tasks):
            self.message.setText("<b>All of it is right</b>, within what a pencil can do.")
        else:
            self.message.setText("Right so far." if verdicts else "Nothing is placed yet.")
        self._list_tasks()

    def _miss(self, verdict: Verdict) -> str:
        assert self.attempt is not None
        exercise = self.attempt.exercise
        number, c = exercise.wording.notation.number, exercise.construction
        if math.isinf(verdict.miss):
            return "its direction or its distance is wrong"
        if verdict.task.kind != "value":
            return f"{number(round(1000 * verdict.miss, 1), 3)} mm off on paper"
        if not c.length(c.values[c.target]):
            return f"{number(verdict.miss, 3)} {exercise.wording.unit} off"
        error = self.attempt.answers[verdict.task.step].real / abs(c.result) - 1
        return (
            f"{number(round(100 * abs(error), 1), 3)} % too {'large' if error > 0 else 'small'}"
            if abs(error) > 5e-4
            else "exact"
        )

    def _status(self, task: Task, attempt: Attempt) -> str:
        verdict = self.verdicts.get(task.step)
        if verdict is None:
            return ("typed" if task.kind == "value" else "placed") if task.step in attempt.answers else ""
        words = "✓ right" if verdict.is_right else "✗ follows from an earlier mistake" if verdict.follows else "✗ wrong"
        return f"{words}; {escape(self._miss(verdict))}"

    def _list_tasks(self) -> None:
        attempt = self.attempt
        assert attempt is not None
        self.list.blockSignals(True)
        self.list.clear()
        for task in attempt.exercise.tasks:
            noun = {"pole": "Pole", "arrow": "Vector", "value": "Result"}[task.kind]
            item, status = QListWidgetItem(self.list), self._status(task, attempt)
            RichList.write(item, f"{noun} {theme.html(task.symbol)}{': ' * bool(status)}{status}")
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
