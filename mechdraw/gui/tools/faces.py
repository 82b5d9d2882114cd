"""The tool for blocks and wedges that slide on their faces."""

from mechdraw.base.errors import Part
from mechdraw.base.translation import tr, translatable
from mechdraw.export.painting import Easel
from mechdraw.gui.canvas.picking import Snap, SnapKind, edges_at, snap
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.document import Document
from mechdraw.gui.editing import Edit
from mechdraw.gui.tools.base import Keys, Tool
from mechdraw.model.edits.adding import Hit
from mechdraw.model.edits.faces import add_block, add_face

_BLOCK = 90  # pixels of a new block's length


async def _join(document: Document, label: str, edit: Edit) -> None:
    """Selects the new joint, so that Properties asks for its friction."""
    if await document.apply(label, edit):
        document.select([Part("joints", len(document.mechanism.joints) - 1)])


async def put_block(canvas: Canvas, guide: Hit) -> None:
    length = _BLOCK / canvas.view.zoom
    if guide.edge:
        start, end = (canvas.document.study.pose.points[point] for point in guide.edge)
        length = min(length, 0.4 * abs(end - start))
    await _join(canvas.document, tr("Add block"), lambda m: add_block(m, guide, float(f"{length:.2g}")))


class FaceTool(Tool):
    name, title, key = "face", translatable("Block or sliding face"), "U"
    tip = translatable(
        "Click a line, or in the open, to stand a block there; or click the edge of a plate that slides."
    )

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.face: Hit | None = None

    def hint(self) -> str:
        if self.face is None:
            return tr(self.tip)
        return tr("Click the edge or the line that it slides on, or in the open to put the ground under it.")

    def locate(self, pixel: complex, keys: Keys) -> Snap:
        """Of two edges that lie on each other, the second click takes the other link's."""
        view = self.canvas.view
        hits = edges_at(self.pose, view, view.world(pixel))
        if self.face is not None:
            hits.sort(key=lambda hit: self.face is not None and hit.link == self.face.link)
        if hits:
            return Snap(hits[0], SnapKind.EDGE)
        free = snap(self.pose, view, pixel, points=False)
        return free if free.kind is SnapKind.GRID else Snap(Hit(view.world(pixel)), SnapKind.NOTHING)

    async def click(self, hit: Hit, pixel: complex) -> None:
        if self.face is not None:
            await self._lay(hit if hit.edge else None)
        elif hit.edge and hit.link != self.document.mechanism.frame:
            self.face = hit
        else:
            await put_block(self.canvas, hit)

    async def _lay(self, guide: Hit | None) -> None:
        face, self.face = self.face, None
        assert face is not None
        await _join(self.document, tr("Add sliding face"), lambda m: add_face(m, face, guide))

    def cancel(self) -> bool:
        busy, self.face = self.face is not None, None
        return busy

    def paint(self, easel: Easel) -> None:
        for hit in (self.face, self.snap.hit if self.snap else None):
            if hit is not None and hit.edge:
                a, b = hit.edge
                self.paint_line(easel, self.pose.points[a], self.pose.points[b], 4)
        super().paint(easel)
