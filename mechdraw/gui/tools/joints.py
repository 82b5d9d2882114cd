"""Tools that put a slider or a driver on what is drawn."""

from mechdraw.base.errors import Notice, Part
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import ANGLE, ANGULAR_SPEED, SPEED
from mechdraw.export.painting import Easel
from mechdraw.gui.canvas.picking import Snap, SnapKind
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.document import Document
from mechdraw.gui.driving import with_new_driver, with_speed_unit
from mechdraw.gui.tools.base import Keys, Tool
from mechdraw.gui.typed import Typed
from mechdraw.model.edits import adding
from mechdraw.model.edits.adding import Hit
from mechdraw.model.edits.carrying import without_drivers
from mechdraw.model.elements.fields import Pair
from mechdraw.model.mechanism import Mechanism


async def add_driver(document: Document, links: Pair) -> bool:
    """If every freedom has its driver already, the new one takes the place of the last."""
    m = document.mechanism
    is_new = all(set(driver.links) != set(links) for driver in m.drivers)
    if is_new and document.solver.is_driven:
        return await document.apply(
            tr("Move driver"), lambda m: adding.with_driver(without_drivers(m, [len(m.drivers) - 1]), links)
        )
    return await document.apply(tr("Add driver"), lambda m: with_new_driver(m, links))


class SliderTool(Tool):
    name, title, key = "slider", translatable("Slider"), "S"
    tip = translatable("Click the point that slides, or drop a new slider on a link or a line.")

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.block: Hit | None = None

    @property
    def anchor(self) -> complex | None:
        return self.block.at if self.block else None

    @property
    def takes_values(self) -> bool:
        return self.block is not None

    def hint(self) -> str:
        if self.block is None:
            return tr(self.tip)
        return tr(
            "Click the link or the line that guides it. For a fixed guide, click in its direction or type its angle."
        )

    def locate(self, pixel: complex, keys: Keys) -> Snap:
        snapped = super().locate(pixel, keys)
        # A bar that ends at the block only shows the way, unless the block swivels on a fixed pivot.
        m = self.document.mechanism
        pin = self.block.point if self.block else None
        if pin and snapped.hit.edge and pin in snapped.hit.edge and m.frame not in m.carriers[pin]:
            return Snap(Hit(snapped.hit.at), SnapKind.ANGLE, tr("along this link"))
        return snapped

    async def click(self, hit: Hit, pixel: complex) -> None:
        if self.block is not None:
            if abs(hit.at - self.block.at) * self.canvas.view.zoom > 3:
                await self.place(self.block, hit)
            return
        if hit.edge:
            await self.place(hit, hit)
        else:
            self.block = hit

    async def place(self, block: Hit, guide: Hit) -> None:
        await self.document.apply(tr("Add slider"), lambda m: adding.add_slider(m, block, guide))

    async def value(self, text: str, final: bool) -> bool:
        angle, block = Typed(self.document.mechanism, text, ANGLE), self.block
        assert block is not None

        def edit(m: Mechanism) -> Mechanism:
            joint = Part("joints", len(m.joints))
            m = adding.add_slider(angle.define(m), block, Hit(block.at + 1))
            return adding.with_element(m, joint, angle=angle.quantity)

        return await self.document.apply(tr("Add slider"), edit)

    def cancel(self) -> bool:
        busy, self.block = self.block is not None, None
        return busy

    def paint(self, easel: Easel) -> None:
        if self.block is not None:
            self.paint_snap(easel, Snap(self.block, SnapKind.POINT))
            if self.snap is not None and self.snap.hit.edge:
                a, b = self.snap.hit.edge
                self.paint_line(easel, self.pose.points[a], self.pose.points[b], 4)
            elif self.snap is not None:
                self.paint_line(easel, 2 * self.block.at - self.snap.hit.at, self.snap.hit.at, 1.5, dashed=True)
        super().paint(easel)


class DriverTool(Tool):
    name, title, key = "driver", translatable("Driver"), "M"
    tip = translatable("Click the pin, the slider or the link that is driven.")

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.links: Pair | None = None

    @property
    def takes_values(self) -> bool:
        return self.links is not None

    def hint(self) -> str:
        if self.links is None:
            return tr(self.tip)
        return tr("Type its speed (10 rad/s, 95 rpm cw, 0.1 m/s), or press Space to play.")

    async def move(self, pixel: complex, keys: Keys) -> None:
        part = self.canvas.part_at(pixel)
        self.canvas.hover = part if part and adding.drivable(self.document.mechanism, part) else None

    async def click(self, hit: Hit, pixel: complex) -> None:
        part = self.canvas.part_at(pixel)
        links = adding.drivable(self.document.mechanism, part) if part else None
        if links is None:
            message = tr("a driver needs a joint: click a pin between two links, a fixed pivot or a slider")
            self.canvas.tell(Notice(message, (part,) if part else ()))
        elif await add_driver(self.document, links):
            self.links = links

    async def value(self, text: str, final: bool) -> bool:
        m, links = self.document.mechanism, self.links
        assert links is not None
        now = next((driver.speed for driver in m.drivers if set(driver.links) == set(links)), None)
        speed = Typed(m, with_speed_unit(text, now), SPEED if m.slide_between(links) else ANGULAR_SPEED)
        return await self.document.apply(
            tr("Set speed"), lambda m: adding.with_driver(speed.define(m), links, speed.quantity)
        )

    def on_change(self) -> None:
        """A speed can be typed for as long as the driver is there."""
        if all(set(driver.links) != set(self.links or ()) for driver in self.document.mechanism.drivers):
            self.links = None

    def cancel(self) -> bool:
        self.links = None
        return False
