"""Commands that leave ghost positions in the figure."""

import math

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.translation import tr
from mechdraw.gui.commands import Commands
from mechdraw.kinematics.ghosts import ghost_poses
from mechdraw.model.elements.ghosts import Ghost
from mechdraw.model.elements.places import rounded

_EVENLY = 6


async def leave_ghost(commands: Commands) -> None:
    """At the pose on show. The mechanism then goes back to its drawn pose, or it would cover the ghost."""
    document = commands.document
    _require_motion(commands)
    drawn, was_moved = document.solver.drawn, document.position.is_moved
    positions = []
    for index, move in enumerate(document.position.moves(len(drawn.drives))):
        position = drawn.driver_position(index) + move
        in_units = math.degrees(position) if drawn.drives[index].rotary else position / drawn.mechanism.scope.metres
        positions.append(rounded(in_units, 6))
    ghost = Ghost(at=tuple(positions)) if len(positions) == 1 else Ghost(pose=tuple(positions))
    if await _add(commands, ghost, goes_home=True) and not was_moved:
        commands.reported.emit(tr("The ghost is under the mechanism, and shows when that moves."))


async def show_extremes(commands: Commands) -> None:
    """Of the selected link or point, or else of the driver or the output."""
    _require_motion(commands)
    links, points = commands.selected("links"), commands.selected("points")
    await _add(
        commands, Ghost(extremes=True, link=next(iter(links), None), point=None if links else next(iter(points), None))
    )


async def space_evenly(commands: Commands) -> None:
    _require_motion(commands)
    await _add(commands, Ghost(count=_EVENLY))


async def remove_ghosts(commands: Commands) -> None:
    await commands.document.restyle(tr("Remove ghosts"), lambda m: m.changed(ghosts=()))


def _require_motion(commands: Commands) -> None:
    solver = commands.document.solver
    if not solver.mechanism.drivers:
        raise MechanismError(tr("ghost positions need a driver; add one (M)"))
    if problem := solver.mobility.problem:
        raise problem


async def _add(commands: Commands, ghost: Ghost, goes_home: bool = False) -> bool:
    """And selects it, so that Properties shows it. One that would show nothing is refused."""
    document, canvas = commands.document, commands.canvas
    document.halted.emit()
    solver = document.solver
    await document.solve(lambda: ghost_poses(solver, ghost))
    is_new = ghost not in document.mechanism.ghosts
    if is_new and not await document.restyle(tr("Add ghost"), lambda m: m.changed(ghosts=(*m.ghosts, ghost))):
        return False
    if goes_home:
        await document.go_home()
    document.select([Part("ghosts", document.mechanism.ghosts.index(ghost))])
    canvas.fit(unless_seen=True)
    return True
