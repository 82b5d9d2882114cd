"""The Practice page: it sets the exercise, lists what to find, and has the work checked and kept."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import NamedTuple, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QButtonGroup,
    QFrame,
    QHBoxLayout,
    QLabel,
    QListWidgetItem,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr, translatable
from mechdraw.gui import theme
from mechdraw.gui.canvas.entry import take_focus
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.panels.practice_words import (
    given_words,
    method_words,
    miss_words,
    question_words,
    slip_words,
    task_words,
)
from mechdraw.gui.panels.rich_list import RichList
from mechdraw.gui.shell.buttons import Segment, rule, segmented
from mechdraw.gui.tools.practice import Mode, PracticeTool
from mechdraw.gui.work.exercises import Setting, set_saved_exercise, set_shown_exercise, shown_question
from mechdraw.gui.work.tasks import Step
from mechdraw.marking.attempts import Attempt
from mechdraw.marking.practice import Verdict
from mechdraw.marking.slips import Slip, slip_behind
from mechdraw.model.elements.practice import Practice
from mechdraw.model.elements.settings import METHODS

T = TypeVar("T")
_INVITATION = translatable(
    "Solve the construction that is on by yourself, with the solution hidden, and have each step checked."
)
# In two rows, for a narrow panel.
_MODES = (
    {
        Mode.LINE: translatable("Line"),
        Mode.PARALLEL: translatable("Parallel"),
        Mode.PERPENDICULAR: translatable("Perpendicular"),
    },
    {Mode.LAY_OFF: translatable("Lay off"), Mode.PLACE: translatable("Place")},
)
_MOST_GIVEN = 0.28  # of the page's height; more givens than that scroll
_MARGIN = 8  # pixels


class _Checked(NamedTuple):
    verdicts: dict[int, Verdict]  # by step
    slips: dict[int, Slip | None]


def _checked(attempt: Attempt) -> _Checked:
    exercise, answers = attempt.exercise, attempt.answers
    verdicts = {verdict.task.step: verdict for verdict in exercise.judge(answers)}
    return _Checked(verdicts, {step: slip_behind(exercise, own, answers[step]) for step, own in verdicts.items()})


def _rich_label() -> QLabel:
    return QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText, alignment=Qt.AlignmentFlag.AlignTop)


class PracticePanel(QStackedWidget):
    tool_wanted = Signal(object)  # None to leave practice

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self.canvas, self.document = canvas, canvas.document
        self.attempt: Attempt | None = None
        self.verdicts: dict[int, Verdict] = {}
        self._mode = Mode.LINE
        self._set_for: object = None
        self.buttons: dict[str, QAbstractButton] = {}
        self.question, self.given, self.message = _rich_label(), _rich_label(), _rich_label()
        self.saved_work = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.list = RichList()
        self.list.setAccessibleName(tr("What to find"))
        self.list.currentRowChanged.connect(self._choose_task)
        self._givens = QScrollArea(widgetResizable=True)
        self._before, self._during = self._page_before(), self._page_during()
        self.addWidget(self._before)
        self.addWidget(self._during)
        self.document.moved.connect(self._follow_question)
        self.document.changed.connect(self._show_saved_work)
        self._on_left()

    # The two faces of the page.

    def _page_before(self) -> QWidget:
        page, start = QWidget(), self._button("start", tr("Start"), self.toggle)
        start.setDefault(True)
        start.setMinimumHeight(2 * self.fontMetrics().height() + 4)
        font = start.font()
        font.setBold(True)
        start.setFont(font)
        column = QVBoxLayout(page)
        column.setContentsMargins(_MARGIN, _MARGIN, _MARGIN, _MARGIN)
        column.addWidget(QLabel(tr(_INVITATION), wordWrap=True))
        column.addWidget(start)
        column.addSpacing(2 * _MARGIN)
        column.addWidget(self.saved_work)
        column.addWidget(self._button("go-on", tr("Go on with it"), self.go_on))
        column.addStretch(1)
        return page

    def _page_during(self) -> QWidget:
        page, modes = QWidget(), QButtonGroup(self)
        self._givens.setWidget(self.given)
        self._givens.setFrameShape(QFrame.Shape.NoFrame)
        self._givens.setAccessibleName(tr("What is given"))
        self._givens.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._givens.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        column = QVBoxLayout(page)
        column.setContentsMargins(_MARGIN, _MARGIN, _MARGIN, _MARGIN)
        column.setSpacing(4)
        for widget in (self.question, self._givens, rule(QFrame.Shape.HLine)):
            column.addWidget(widget)
        for titles in _MODES:
            toggles = segmented([self._toggle(mode, tr(title), modes) for mode, title in titles.items()])
            if row := toggles.layout():
                row.setContentsMargins(0, 0, 0, 0)
            column.addWidget(toggles)
        column.addWidget(self.list, 1)
        column.addWidget(self.message)
        work = ("undo", tr("Undo"), self.undo), ("hint", tr("Hint"), self._hint), ("check", tr("Check"), self._check)
        ends = ("clear", tr("Clear my work"), self._clear), ("solution", tr("Show solution"), self.toggle)
        for commands in (work, ends):
            row = QHBoxLayout()
            for command in commands:
                row.addWidget(self._button(*command))
            column.addLayout(row)
        return page

    def _toggle(self, mode: Mode, title: str, group: QButtonGroup) -> Segment:
        toggle = Segment()
        toggle.setCheckable(True)
        toggle.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        group.addButton(toggle)
        self._enter(toggle, mode, title, partial(self._choose_mode, mode))
        return toggle

    def _button(self, name: str, title: str, command: Step) -> QPushButton:
        button = QPushButton()
        button.setMinimumWidth(50)
        self._enter(button, name, title, command)
        return button

    def _enter(self, button: QAbstractButton, name: str, title: str, command: Step) -> None:
        self.buttons[name] = button
        button.setText(title)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.clicked.connect(lambda: self.document.act(command))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_givens()

    def _fit_givens(self) -> None:
        """As if the scroll bar were there; or else, once it had come, it would leave too little room ever to go."""
        bar = self._givens.verticalScrollBar().sizeHint().width()
        needed = self.given.heightForWidth(self.width() - 2 * _MARGIN - bar)
        self._givens.setFixedHeight(max(min(needed, round(_MOST_GIVEN * self.height())), 0))

    def _show_saved_work(self) -> None:
        work = self.document.practice
        self.saved_work.setVisible(work is not None)
        self.buttons["go-on"].setVisible(work is not None)
        if work:
            words = tr(
                "This document holds your work on {point} by {method}.",
                point=work.point,
                method=method_words(work.method),
            )
            self.saved_work.setText(words)

    # Setting the exercise.

    @property
    def is_on(self) -> bool:
        return isinstance(self.canvas.tool, PracticeTool)

    @property
    def _question(self) -> object:
        return self.document.mechanism, self.document.move, self.document.position.pose

    async def toggle(self) -> None:
        if self.is_on:
            self.tool_wanted.emit(None)
        else:
            await self._set(self._set_shown)

    async def go_on(self) -> None:
        """With the document's saved work, in its own pose."""
        await self._set(self._set_saved)

    def _follow_question(self) -> None:
        if self.is_on and self._set_for != self._question:
            self.canvas.hidden_solution = None
            self.document.tasks.refresh(self._set_again)

    async def _set_again(self) -> None:
        """Something has changed the mechanism under the student, who is still not to see the solution."""
        if self.is_on and self.document.is_veiled and self._set_for != self._question:
            await self._set(self._set_shown)

    async def _set(self, make: Callable[[], Awaitable[Setting]]) -> None:
        self.document.halted.emit()
        try:
            await self.document.end_preview()
            setting = await make()
        except MechanismError as error:
            if self.document.is_veiled:
                self.tool_wanted.emit(None)
                self.document.tasks.in_turn(partial(self.document.veil, False))
            self.document.tasks.in_turn(partial(self.document.refused.emit, error))
        else:
            self._begin(setting)

    async def _set_shown(self) -> Setting:
        document = self.document
        return await self._work(partial(set_shown_exercise, document.solver, document.position, document.practice))

    async def _set_saved(self) -> Setting:
        document, work = self.document, self.document.practice
        found = await self._work(partial(set_saved_exercise, document.solver, work)) if work else None
        if work is None or found is None:
            return await self._set_shown()
        position, setting = found
        await document.veil(True)
        await document.go_to(position)
        await self._choose_question(work)
        return setting

    async def _choose_question(self, work: Practice) -> None:
        """So that the solution which shows afterwards is that of the work."""
        if shown_question(self.document.study) != (work.method, work.point):
            others = (name for name in self.document.mechanism.figure.show if name not in METHODS)
            await self.document.set_figure(tr("Go on with practice"), show=(*others, work.method), point=work.point)

    async def _work(self, work: Callable[[], T]) -> T:
        return await self.document.tasks.work(tr("Setting the exercise"), work)

    def _begin(self, setting: Setting) -> None:
        (scene, attempt), last = setting, self.attempt
        # Undo and the verdicts outlast a look at the solution.
        if last and last.question == attempt.question and last.saved() == self.document.practice:
            attempt.history, attempt.current = last.history, last.current
        else:
            self.verdicts = {}
        self.attempt, self._set_for, exercise = attempt, self._question, attempt.exercise
        if isinstance(self.canvas.tool, PracticeTool):
            self.canvas.tool.is_relieved = True
        tool = PracticeTool(self.canvas, attempt, self._mode)
        tool.signals.worked.connect(self._on_worked)
        tool.signals.left.connect(self._on_left)
        self.canvas.hidden_solution = scene, exercise.scales
        if exercise.construction.is_polygon or self.document.is_veiled:
            self.canvas.fit()
        self.tool_wanted.emit(tool)
        self.buttons[self._mode].setChecked(True)
        self.question.setText(f"<big>{question_words(exercise)}</big>")
        self.given.setText(given_words(scene, exercise))
        self.message.setText(_greeting(attempt))
        self.setCurrentWidget(self._during)
        self._fit_givens()
        self._list_tasks()

    def _on_left(self) -> None:
        self.canvas.hidden_solution = None
        self._show_saved_work()
        self.setCurrentWidget(self._before)

    # Working on it.

    def _on_worked(self) -> None:
        assert self.attempt is not None
        self.document.keep_practice(self.attempt.saved())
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
        if self._interrupt() and isinstance(tool := self.canvas.tool, PracticeTool):
            self._mode = tool.mode = mode
            self._back_to_canvas()

    def undo(self) -> None:
        if attempt := self._interrupt():
            attempt.undo()
            self._on_worked()
            self.message.setText(_greeting(attempt) if attempt.is_blank else "")
            self._back_to_canvas()

    def _clear(self) -> None:
        if attempt := self._interrupt():
            attempt.clear()
            self._on_worked()
            self.message.setText(tr("Your work is cleared. Undo brings it back."))
            self._back_to_canvas()

    async def _hint(self) -> None:
        if not (attempt := self._interrupt()):
            return
        task, exercise, slip = attempt.task, attempt.exercise, None
        if task.step in attempt.answers:
            slip = (await self.document.tasks.work(tr("Checking"), partial(_checked, attempt))).slips[task.step]
        hint = tr("<b>Hint.</b> {hint}", hint=theme.html(exercise.hint(task)))
        self._say(slip_words(slip, task, exercise), hint)
        self._back_to_canvas()

    async def _check(self) -> None:
        if not (attempt := self._interrupt()):
            return
        self.verdicts, slips = await self.document.tasks.work(tr("Checking"), partial(_checked, attempt))
        tasks = attempt.exercise.tasks
        if wrong := next((verdict for verdict in self.verdicts.values() if not verdict.is_right), None):
            attempt.current = tasks.index(wrong.task)
            words = tr(
                "The first step that went wrong is <b>{symbol}</b>: {miss}. Place it again, or ask for a hint.",
                symbol=theme.html(wrong.task.symbol),
                miss=miss_words(wrong, attempt),
            )
            self._say(words, slip_words(slips[wrong.task.step], wrong.task, attempt.exercise))
        elif len(self.verdicts) == len(tasks):
            self._say(tr("<b>All of it is right</b>, within what a pencil can do."))
        else:
            self._say(tr("Right so far.") if self.verdicts else tr("Nothing is placed yet."))
        self._list_tasks()
        self._back_to_canvas()

    def _say(self, *paragraphs: str) -> None:
        self.message.setText("<br>".join(filter(None, paragraphs)))

    def _list_tasks(self) -> None:
        attempt = self.attempt
        assert attempt is not None
        self.list.blockSignals(True)
        self.list.clear()
        for task in attempt.exercise.tasks:
            RichList.write(QListWidgetItem(self.list), task_words(task, self.verdicts.get(task.step), attempt))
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


def _greeting(attempt: Attempt) -> str:
    if attempt.earlier:
        return tr(
            "<b>The question has changed</b>, so your earlier work is neither shown nor checked. "
            "It stays in the document until you draw here."
        )
    if attempt.is_blank:
        return tr("Draw lines, then <b>Place</b> each item of the list.")
    return tr("This is your work as you left it.")
