"""The open document: its mechanism, its history, the pose on show, and the selection."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from mechdraw.figure.scene import Scene
from mechdraw.figure.study import FEW_LINKS, Study
from mechdraw.gui.busy import busy
from mechdraw.kinematics.dimensions import settled
from mechdraw.kinematics.posing import kept, pose_holders
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits import with_figure
from mechdraw.model.errors import MechanismError, Part
from mechdraw.model.mechanism import DIMENSIONS, FigureSettings, Mechanism
from mechdraw.model.units import LENGTH
from mechdraw.model.validation import validate

Edit = Callable[[Mechanism], Mechanism]
REST = 200  # ms without movement, after which the best routes and places for labels are sought
_WORDS = 120  # ms
BLANK = Mechanism(figure=FigureSettings(show=("dimensions",)))


class _Change(QUndoCommand):
    """Undo is a pair of values."""

    def __init__(self, label: str, before: Mechanism, after: Mechanism, show: Callable[[Mechanism], None]) -> None:
        super().__init__(label)
        self.before, self.after, self.show = before, after, show

    def undo(self) -> None:
        self.show(self.before)

    def redo(self) -> None:
        self.show(self.after)


class Document(QObject):
    changed = Signal()  # the mechanism
    moved = Signal()  # what is on show: after a change, a move of the driver, or a step of a drag
    shown = Signal()  # the same, but only now and then during a movement: words need not keep up with every frame
    selected = Signal()
    refused = Signal(object)  # a MechanismError
    halted = Signal()  # a movement cannot go on
    opened = Signal()
    rescaled = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.selection: tuple[Part, ...] = ()
        self.is_veiled = False  # in practice mode, no part of the solution shows
        self._rest = QTimer(self, singleShot=True, interval=REST)
        self._rest.timeout.connect(lambda: self._refresh(self.study.solver, self.study.move))
        self._words = QTimer(self, singleShot=True, interval=_WORDS)
        self._words.timeout.connect(self.shown)
        self.open(BLANK)

    def open(self, mechanism: Mechanism, path: str | None = None, text: str = "", name: str = "Untitled") -> None:
        """`text` is the file as it was read, whose comments are kept."""
        self.solver = Solver(mechanism)
        self.mechanism, self.path, self.text, self.name = mechanism, path, text, name
        self.saved: Mechanism | None = mechanism
        self.move = 0.0
        self.history.clear()
        self.select(())
        self._refresh(self.solver)
        self.changed.emit()
        self.opened.emit()

    @property
    def is_moving(self) -> bool:
        return self._rest.isActive()

    @property
    def is_modified(self) -> bool:
        """Switching overlays is saved with the rest, but is not worth a prompt on its own."""
        return self.saved is None or _content(self.saved) != _content(self.mechanism)

    def dumps(self) -> str:
        from mechdraw.files.writer import dumps  # at first use, so that the window opens sooner

        return dumps(self.mechanism, self.text)

    def apply(self, label: str, edit: Edit) -> bool:
        """Makes an edit, or leaves everything as it was and says why."""
        self.rest()
        before = self.mechanism
        try:
            with busy("Solving the dimensions"):
                # Start from the exact pose, so that a rough file keeps the assembly that is on the screen.
                start = settled(before)
                after = validate(edit(start))
                first = _lengths(before) == 0 and _lengths(after) == 1 and after.underlay is None
                exact = settled(after, rescale=first, before=start)
                Solver(exact)
        except MechanismError as error:
            self._refresh(self.solver)
            self.refused.emit(error)
            return False
        self._push(label, exact)
        if first and exact.points != after.points:
            self.rescaled.emit()
        return True

    def set_figure(self, label: str, **changes: object) -> bool:
        return self.restyle(label, with_figure(self.mechanism, **changes))

    def veil(self, on: bool) -> None:
        if on != self.is_veiled:
            self.is_veiled = on
            self._refresh(self.solver)

    def restyle(self, label: str, mechanism: Mechanism) -> bool:
        """Changes what is shown, and leaves the mechanism where it has been moved to."""
        try:
            self._push(label, validate(mechanism))
        except MechanismError as error:
            self.refused.emit(error)
            return False
        return True

    def _push(self, label: str, after: Mechanism) -> None:
        if after != self.mechanism or list(after.links) != list(self.mechanism.links):
            self.history.push(_Change(label, self.mechanism, after, self._show))
        else:
            self._refresh(self.solver)

    def _show(self, mechanism: Mechanism) -> None:
        old, self.mechanism, self.solver = self.mechanism, mechanism, Solver(mechanism)
        if (
            replace(old, figure=mechanism.figure, notation=mechanism.notation) != mechanism
            or old.frame != mechanism.frame
        ):
            self.move = 0.0
        # An index names another element once its list has grown or shrunk.
        self.select(part for part in self.selection if _survives(part, old, mechanism))
        self._refresh(self.solver)
        self.changed.emit()

    def _refresh(self, solver: Solver, move: float = 0, moving: bool = False) -> None:
        # A small mechanism can afford the search for its best routes whenever the words are renewed.
        is_hasty = moving and (self._words.isActive() or len(solver.mechanism.links) > FEW_LINKS)
        self.study: Study = Study(
            solver, self.move if solver is self.solver else move, self.study if is_hasty else None
        )
        try:
            with busy("Constructing"):
                scene = Scene(self.study, () if self.is_veiled else solver.mechanism.figure.show)
                _ = scene.poles
        except MechanismError as error:
            scene, moving = Scene(self.study, ()), False
            scene.problems.append(MechanismError(f"{error}; fewer overlays take less time"))
            self.halted.emit()
        self.scene = scene
        if moving:
            self._rest.start()
        else:
            self._rest.stop()
        self.moved.emit()
        if not moving:
            self.shown.emit()
        elif not self._words.isActive():
            self._words.start()

    def preview(self, mechanism: Mechanism | None) -> None:
        """Shows a mechanism in the middle of a drag, or with None the document again."""
        self._refresh(self.solver if mechanism is None else Solver(mechanism), moving=mechanism is not None)

    def drive(self, move: float, backwards: bool = False) -> bool:
        """Moves the driver as far towards `move` as it goes. False if a limit stops it.

        On a return stroke, `backwards` shows the velocities of that stroke.
        """
        before = self.move
        try:
            with busy("Following the motion"):
                self.move = self.solver.clamp(move)
            self._refresh(self.solver.reversed if backwards else self.solver, self.move, moving=True)
        except MechanismError as error:
            self.move = before
            self.halted.emit()
            self.refused.emit(error)
        return self.move == move

    def rest(self) -> None:
        """Before drawing: a moved pose becomes the drawn one, unless a dimension fixes that."""
        if self.move and not pose_holders(self.study.pose):
            self.keep_pose()
        if self.move:
            self.drive(0)

    def keep_pose(self) -> None:
        pose, self.move = self.study.pose, 0.0
        self.apply("Keep pose", lambda _: kept(pose))

    def select(self, parts: Iterable[Part]) -> None:
        parts = tuple(dict.fromkeys(parts))
        if parts != self.selection:
            self.selection = parts
            self.selected.emit()


def _content(m: Mechanism) -> object:
    return with_figure(m, show=(), point=None), m.frame


def _lengths(m: Mechanism) -> int:
    return sum(DIMENSIONS[dimension.kind] is LENGTH for dimension in m.dimensions)


def _survives(part: Part, old: Mechanism, new: Mechanism) -> bool:
    if part.table == "poles":
        return list(old.links) == list(new.links)
    if part.table == "supports":
        return part.key in new.links[new.frame]
    items = getattr(new, part.table)
    return part.key in items if isinstance(part.key, str) else len(items) == len(getattr(old, part.table))
