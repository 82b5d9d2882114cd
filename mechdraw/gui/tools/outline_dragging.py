"""Drags a corner of an outline or a hole. Those of the selected links show as small squares."""

from itertools import pairwise
from typing import NamedTuple, Self

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from mechdraw.base.errors import Part
from mechdraw.base.translation import tr
from mechdraw.export.painting import Easel, pen, point
from mechdraw.figure.paper.shapes import Style, Tag
from mechdraw.figure.paper.sheet import Sheet
from mechdraw.figure.parts.bodies import course
from mechdraw.geometry.marks import coordinates_on, stops_of
from mechdraw.gui.canvas.picking import REACH, SnapKind, snap
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.model.edits.adding import with_element
from mechdraw.model.elements.outlines import Outline

_HALF = 3.5  # pixels, of a square


class _Corner(NamedTuple):
    outline: Part
    number: int  # in its path
    pixel: complex


def _corners(canvas: Canvas) -> list[_Corner]:
    """One that is a point of the link follows that point, and is left out."""
    pose, selection = canvas.document.study.pose, canvas.document.selection
    corners = []
    for part, outline in pose.mechanism.entries("outlines"):
        wheels = (Part("circles", name) for name, own in pose.mechanism.circles.items() if own.link == outline.link)
        if any(own in selection for own in (Part("links", outline.link), *wheels)):
            for number, (at, _) in enumerate(stops_of(pose, outline)):
                if not isinstance(outline.path[number].place, str):
                    corners.append(_Corner(part, number, canvas.view.pixel(at)))
    return corners


def paint_corners(canvas: Canvas, easel: Easel) -> None:
    for corner in _corners(canvas):
        easel.painter.setPen(pen(easel.colours["accent"], 1.4))
        easel.painter.setBrush(QColor(easel.colours["paper"]))
        easel.painter.drawRect(QRectF(point(corner.pixel - _HALF * (1 + 1j)), point(corner.pixel + _HALF * (1 + 1j))))


class CornerDrag:
    def __init__(self, canvas: Canvas, corner: _Corner) -> None:
        self.canvas, self.corner, self.pose = canvas, corner, canvas.document.study.pose
        self.outline: Outline = self.pose.mechanism.element(corner.outline)

    @classmethod
    def at(cls, canvas: Canvas, pixel: complex) -> Self | None:
        """A point that is nearer than any corner gets the press."""
        corner = min(_corners(canvas), key=lambda own: abs(own.pixel - pixel), default=None)
        if corner is None:
            return None
        to_points = (abs(canvas.pixel_of(name) - pixel) for name in canvas.document.study.pose.points)
        return cls(canvas, corner) if abs(corner.pixel - pixel) < min([REACH, *to_points]) else None

    def follow(self, pixel: complex, snaps: bool) -> None:
        pose, view, link = self.pose, self.canvas.view, self.outline.link
        snapped = snap(pose, view, pixel)
        # On an edge it would cling to its own old line.
        hit = snapped.hit if snaps and snapped.kind is not SnapKind.EDGE else None
        path = list(self.outline.path)
        if hit and hit.point and hit.point in pose.mechanism.links[link]:
            path[self.corner.number] = path[self.corner.number]._replace(place=hit.point)
        else:
            place = coordinates_on(pose, link, hit.at if hit else view.world(pixel))
            path[self.corner.number] = path[self.corner.number]._replace(place=place)
        self.outline = self.outline.changed(path=tuple(path))
        self.canvas.redraw()

    def draw(self, sheet: Sheet) -> None:
        stops, style, tag = stops_of(self.pose, self.outline), Style("accent", 0.4), Tag("points", "preview")
        places = list(map(sheet.at, course(stops)))
        for a, b in pairwise([*places, places[0]]):
            sheet.line(a, b, style, tag)
        sheet.circle(sheet.at(stops[self.corner.number][0]), 0.9, style, tag)

    async def drop(self) -> None:
        self.canvas.redraw()
        part, path = self.corner.outline, self.outline.path
        await self.canvas.document.restyle(tr("Move corner"), lambda m: with_element(m, part, path=path))
