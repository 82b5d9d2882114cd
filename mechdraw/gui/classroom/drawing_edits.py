"""Edits that the class's window makes to the drawing."""

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.gui.document import Document
from mechdraw.gui.editing import Edit
from mechdraw.gui.work.tasks import Until
from mechdraw.model.mechanism import Mechanism


async def edit_in_turn(document: Document, seen: Mechanism, label: str, edit: Edit, keeps_pose: bool) -> None:
    """In the document's own turn, so that it is undone and saved there. Raises if it is refused."""
    done, refusals = [], [MechanismError(tr("the drawing has changed meanwhile; try again"))]

    def hear(error: MechanismError) -> None:
        refusals.append(error)

    async def step() -> None:
        document.refused.connect(hear)
        is_applied, apply = False, document.restyle if keeps_pose else document.apply
        try:
            is_applied = document.mechanism is seen and await apply(label, edit)
        finally:
            document.refused.disconnect(hear)
            done.append(is_applied)

    document.act(step)
    await Until(lambda: bool(done))
    if not done[0]:
        raise refusals[-1]
