"""Commands on the selection, for the Edit menu and the canvas's context menu."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.translation import tr
from mechdraw.figure.overlays.registry import overlay_named
from mechdraw.files.mech.reader import parse
from mechdraw.geometry.pose import extent
from mechdraw.gui.canvas.picking import edges_at
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.gui.document import SOLVING
from mechdraw.gui.tools.inline import edit_in_place, main_field
from mechdraw.gui.tools.joints import add_driver
from mechdraw.kinematics.posing import assemblies, kept
from mechdraw.kinematics.sketch.dimensions import settled
from mechdraw.model.edits import adding, fragments, restructure
from mechdraw.model.edits.loads import add_load
from mechdraw.model.edits.removing import delete
from mechdraw.model.edits.rolling import flip_wrap
from mechdraw.model.elements.dimensions import Dimension
from mechdraw.model.elements.loads import Load
from mechdraw.model.elements.settings import METHODS
from mechdraw.model.mechanism import Mechanism


class Commands(QObject):
    reported = Signal(str)
    picture_pasted = Signal(object)
    pasted = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.canvas, self.document = canvas, canvas.document
        self._put_aside = False  # whether the dimensions were hidden to make room for a construction

    def _selected(self, *tables: str) -> list[str]:
        return [str(part.key) for part in self.document.selection if part.table in tables]

    def _say(self, words: str) -> None:
        self.canvas.tell(MechanismError(words))

    async def delete(self) -> None:
        parts = self.document.selection
        if parts == (Part("links", self.document.mechanism.frame),):
            self._say("the frame stays; delete its fixed pivots instead")
        elif await self.document.apply("Delete", lambda m: delete(m, parts)):
            self.document.select(())

    def select_all(self) -> None:
        m = self.document.mechanism
        self.document.select([*(Part("points", p) for p in m.points), *(Part("links", k) for k in list(m.links)[1:])])

    async def copy(self) -> bool:
        """The clipboard gets the text of a .mech file, so that it also pastes into another window."""
        m, parts = self.document.mechanism, self.document.selection
        piece = await self.document.tasks.work(SOLVING, lambda: fragments.fragment(settled(m), parts))
        if piece.points:
            from mechdraw.files.mech.writer import dumps  # at first use, so that the window opens sooner

            QGuiApplication.clipboard().setText(dumps(piece))
        else:
            self._say("select the links to copy first")
        return bool(piece.points)

    async def cut(self) -> None:
        if await self.copy():
            await self.delete()

    async def paste(self) -> None:
        clipboard, view = QGuiApplication.clipboard(), self.canvas.view
        if not (image := clipboard.image()).isNull():
            self.picture_pasted.emit(image)
            return
        parts: list[Part] = []
        text, target = clipboard.text(), view.world(self.canvas.cursor_at)

        def edit(m: Mechanism) -> Mechanism:
            if "[points]" not in text:
                raise MechanismError("the clipboard holds no mechanism and no picture")
            piece = settled(parse(text, "the clipboard"))
            shift = target - extent(piece.sketch.values())[0]
            # Never exactly on top of the original, where it could not be told apart.
            shift += (30 - 30j) / view.zoom * (abs(shift) * view.zoom < 10)
            m, parts[:] = fragments.paste(m, piece, shift)
            return m

        if await self.document.apply("Paste", edit):
            self.pasted.emit()
            self.document.select(parts)

    async def mirror(self, upside_down: bool = False) -> None:
        parts = self.document.selection
        await self.document.apply("Mirror", lambda m: fragments.mirror(m, parts, upside_down))

    def edit(self) -> None:
        if len(parts := self.document.selection) == 1 and (box := self.canvas.box_of(parts)):
            edit_in_place(self.canvas, parts[0], box.centre, rename=True)
        else:
            self._say("select one point or link to rename")

    async def join(self) -> None:
        if len(points := self._selected("points")) == 2:
            await self.document.apply("Join points", lambda m: restructure.join_points(m, points[1], points[0]))
        else:
            self._say("select the two points to join, with Shift held")

    async def split(self) -> None:
        points, gap = self._selected("points"), 24 / self.canvas.view.zoom
        if len(points) == 1 and len(self.document.mechanism.carriers[points[0]]) > 1:
            await self.document.apply("Split pin", lambda m: restructure.split_pin(m, points[0], gap))
        else:
            self._say("select the pin to split")

    async def make_frame(self) -> None:
        if len(links := self._selected("links")) == 1:
            await self.document.apply("Change frame", lambda m: restructure.with_frame(m, links[0]))
        else:
            self._say("select the link that is to be the frame")

    async def next_assembly(self) -> None:
        count = 0

        def edit(m: Mechanism) -> Mechanism:
            nonlocal count
            poses = assemblies(self.document.solver)
            if (count := len(poses)) < 2:
                raise MechanismError("the links go together in only this way at this position of the driver")
            return kept(poses[1])

        if await self.document.apply("Next assembly", edit):
            self.reported.emit(f"One of {count} assemblies at this position of the driver.")
            if not all(self.canvas.view.shows(at, 20) for at in self.document.study.pose.points.values()):
                self.canvas.fit()

    async def remove_picture(self) -> None:
        await self.document.apply("Remove picture", lambda m: replace(m, underlay=None))

    async def show(self, overlay: str, on: bool) -> None:
        show = [name for name in self.document.mechanism.figure.show if name != overlay]
        kind = overlay_named(overlay)
        if on and kind.needs_poles and not set(show) & set(METHODS):
            # The first construction needs its poles, and the room that the dimensions take.
            self._put_aside = "dimensions" in show
            show = [*(name for name in show if name not in ("dimensions", "poles")), "poles"]
        elif not on and overlay in METHODS and self._put_aside and not set(show) & set(METHODS):
            show, self._put_aside = (
                [*(name for name in show if name not in ("dimensions", "poles")), "dimensions"],
                False,
            )
        await self.document.set_figure("Change overlays", show=(*show, *[overlay] * on))
        if on and kind.fits_view:
            self.canvas.fit(unless_seen=True)

    async def construct_for(self, point: str) -> None:
        await self.document.set_figure("Choose point", point=point)
        if not set(self.document.mechanism.figure.show) & set(METHODS):
            await self.show(METHODS[0], True)

    def context_menu(self, pixel: complex) -> QMenu:
        m, part, menu = self.document.mechanism, self.canvas.part_at(pixel), QMenu(self.canvas)
        if part not in self.document.selection:
            self.document.select([part] if part else [])
        items: list[tuple[str, Callable[[], object]]] = []
        if len(self._selected("points")) == len(self.document.selection) == 2:
            items.append(("Join points", self.join))
        elif part is not None and len(self.document.selection) == 1:
            items += self._items_for(m, part, pixel)
        if part is None:
            items += [("Paste", self.paste), ("Select all", self.select_all), ("Zoom to fit", self.canvas.fit)]
            items.append(("Next assembly", self.next_assembly))
        elif part.table != "poles":
            items += [("Copy", self.copy), ("Mirror", self.mirror)] * (
                part.table == "links" or len(self.document.selection) > 1
            )
            items.append(("Delete", self.delete))
        for words, command in items:
            menu.addAction(words).triggered.connect(lambda _=False, command=command: self.document.act(command))
        # Its items are about the mechanism as it is now.
        self.document.changed.connect(menu.close)
        return menu

    def _loads_for(self, m: Mechanism, part: Part) -> list[tuple[str, Callable[[], object]]]:
        """Each starts with an ordinary size, and is selected so that Properties shows it."""

        async def add(load: Load) -> None:
            if await self.document.apply("Add load", lambda m: add_load(m, load)):
                self.document.select([Part("loads", list(self.document.mechanism.loads)[-1])])

        offers = (kind.offered(m, part) for kind in Load.kinds().values())
        return [(tr(load.offer), partial(add, load)) for load in offers if load]

    def _items_for(self, m: Mechanism, part: Part, pixel: complex) -> list[tuple[str, Callable[[], object]]]:
        apply, name = self.document.apply, str(part.key)
        items: list[tuple[str, Callable[[], object]]] = []
        if part.table == "points":
            if m.frame not in m.carriers[name]:
                items.append(("Construct its velocity", lambda: self.construct_for(name)))
                items.append(
                    ("Fix to the frame", lambda: apply("Fix pivot", lambda m: adding.attach(m, m.frame, name)))
                )
            items += [("Split pin", self.split)] * (len(m.carriers[name]) > 1)
        if part.table == "links" and name != m.frame:
            items.append(("Make this link the frame", self.make_frame))
            for hit in edges_at(self.document.study.pose, self.canvas.view, self.canvas.view.world(pixel))[:1]:
                for kind in ("horizontal", "vertical"):
                    level = Dimension(kind, hit.edge or ())
                    items.append(
                        (
                            f"Make {kind}",
                            partial(apply, "Add dimension", partial(adding.with_dimension, dimension=level)),
                        )
                    )
        if part.table == "circles":
            items.append(("Change size", lambda: edit_in_place(self.canvas, part, pixel)))
            if m.circles[name].link != m.frame:
                items.append(("Fix to the frame", lambda: apply("Fix wheel", lambda m: restructure.fix_wheel(m, name))))
        if part.table == "cords" and isinstance(index := part.key, int):
            for position, circle in enumerate(name for name in m.cords[index].path if name in m.circles):
                flip = partial(flip_wrap, index=index, position=position)
                items.append(
                    (f"Lead it the other way round {circle.replace('&', '&&')}", partial(apply, "Flip wrap", flip))
                )
        items += self._loads_for(m, part)
        slide = m.joints[part.key] if part.table == "joints" and isinstance(part.key, int) else None
        pin = slide.at if slide else name if part.table == "points" else None
        if pin and len([link for link in m.carriers[pin] if link != m.frame]) > 1:
            items.append(
                ("Weld the links here into one", lambda: apply("Weld links", lambda m: restructure.weld(m, pin)))
            )
        parts = [
            part,
            *(Part("joints", n) for n, joint in enumerate(m.joints) if joint.at == pin),
            Part("points", pin or ""),
        ]
        for links in dict.fromkeys(filter(None, (adding.drivable(m, part) for part in parts))):
            words = "Drive the slide" if m.slide_between(links) else "Drive the turn"
            items.append((words, partial(add_driver, self.document, links)))
        if isinstance(part.key, str):
            items.append(("Rename", self.edit))
        elif main_field(m, part) is not None:
            items.append(("Change value", self.edit))
        return items
