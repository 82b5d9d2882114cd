"""Poses and end stops that are typed as the angle of a link, where the driver is another."""

from collections.abc import Sequence
from functools import partial

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.quantities import Quantity, typed
from mechdraw.base.translation import tr
from mechdraw.base.units import ANGLE, LENGTH
from mechdraw.geometry.pose import Pose
from mechdraw.gui.document import Document
from mechdraw.gui.typed import Typed
from mechdraw.gui.work.staging import Position
from mechdraw.kinematics.several import running
from mechdraw.kinematics.solver import Solver
from mechdraw.kinematics.turning import move_to_angle, turned_by_cylinder
from mechdraw.model.edits.adding import with_element
from mechdraw.model.elements.fields import Pair
from mechdraw.model.mechanism import Mechanism


def led_by(solver: Solver, index: int, position: Position) -> Solver:
    """For one driver's moves, while the others stand where they have been moved to."""
    moves = position.moves(len(solver.drawn.drives))
    if not any(moves[:index] + moves[index + 1 :]):
        return solver.led_by(index)
    return solver.led_by(index, running(position.pose or solver.pose(position.move)))


def typed_position(m: Mechanism, words: str, is_angle: bool) -> float:
    value = Typed(m, words, ANGLE if is_angle else LENGTH)
    if value.name:
        raise MechanismError(tr("a position defines no parameter; add {name} under Parameters", name=value.name))
    return value.si


def is_angle(m: Mechanism, words: str) -> bool:
    """Whether it is typed with the unit of one."""
    return Typed(m, words).kind is ANGLE


async def turn_to(document: Document, line: Pair, words: str) -> bool:
    """Moves the mechanism until a line has the typed angle, by the last driver that can bring it there."""
    solver, position = document.solver, document.position
    angle, count = typed_position(document.mechanism, words, is_angle=True), len(solver.drawn.drives)
    if not solver.is_driven:
        raise solver.mobility.problem or MechanismError(tr("add a driver first (M)"))
    document.halted.emit()
    if count == 1:
        move = await document.tasks.work(
            tr("Following the motion"), partial(move_to_angle, solver, line, angle, position.move)
        )
        return await document.drive_to(lambda: move)

    def find() -> Pose:
        errors = []
        for index in reversed(range(count)):
            own = led_by(solver, index, position)
            try:
                now = position.moves(count)[index] - own.drawn.drives[index].moved
                return own.pose(move_to_angle(own, line, angle, now))
            except MechanismError as error:
                errors.append(str(error))
        raise MechanismError("; ".join(reversed(errors)))

    pose = await document.tasks.work(tr("Following the motion"), find)
    return await document.drive_all(lambda: pose)


def stops_at_angles(m: Mechanism, part: Part, ends: Sequence[str]) -> tuple[Quantity, ...] | None:
    """A cylinder's two travels at which the link that it pushes has these angles. None if they are no such angles."""
    if m.element(part).is_rotary(m) or not any(is_angle(m, end) for end in ends):
        return None
    solver = Solver(with_element(m, part, limits=None)).led_by(int(part.key))
    if (line := turned_by_cylinder(solver.drawn, solver.lead)) is None:
        return None
    moves = sorted(move_to_angle(solver, line, typed_position(m, end, is_angle=True)) for end in ends)
    return tuple(typed(f"{round(move / m.scope.metres, 9) + 0:.6g}") for move in moves)
