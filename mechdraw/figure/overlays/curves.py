"""Paths, centrodes, and the inflection circle with a centre of curvature."""

import math
from itertools import groupby

from mechdraw.base.translation import translatable
from mechdraw.figure.overlays.base import CAPTION_DIGITS, Overlay, Topic
from mechdraw.figure.paper.shapes import Style, Tag
from mechdraw.figure.paper.sheet import CHAIN, Scales, Sheet, arc
from mechdraw.kinematics.curvature import centre_of_curvature, inflection_diameter
from mechdraw.wording.notation import Text

_CURVE = Style("curve", 0.3)


def curve(sheet: Sheet, places: list[complex], style: Style, tag: Tag) -> list[complex]:
    """Draws the parts of a curve that are on the sheet, and returns some places on them for a label."""
    shown: list[complex] = []
    for inside, run in groupby(places, sheet.window.holds):
        if inside and len(points := list(run)) > 1:
            sheet.path(points, style, tag)
            shown += points
    inner = list(filter(sheet.window.grown(-12).holds, shown)) or shown
    return [inner[int(len(inner) * share)] for share in (0.3, 0.7, 0.5, 0.1, 0.9)] if inner else []


class Paths(Overlay):
    name = "paths"
    title = translatable("Paths of points")
    short_title = translatable("Paths")
    shortcut = "Ctrl+6"
    has_button = True
    topic = Topic.PATHS
    settings = ("point",)

    def solve(self) -> None:
        """Of the tracer points and the point that is asked about; with neither, of every moving point."""
        paths, carriers = self.study.solver.paths, self.study.mechanism.carriers
        asked = self.scene.point if self.scene.is_asked else None
        chosen = [point for point in paths if len(carriers[point]) == 1 or point == asked]
        self.paths = {point: paths[point] for point in chosen or paths}

    def places_in_view(self, scales: Scales) -> list[complex]:
        return [place for path in self.paths.values() for place in path]

    def draw(self, sheet: Sheet) -> None:
        for point, path in self.paths.items():
            curve(sheet, list(map(sheet.at, path)), Style("path", 0.35), Tag("paths", f"path-{point}"))


class Centrodes(Overlay):
    name = "centrodes"
    title = short_title = translatable("Centrodes")
    topic = Topic.CURVES
    settings = ("point", "link")
    fits_view = False
    marks_link_pole = True

    def solve(self) -> None:
        self.centrodes = self.study.centrodes(self.scene.link)

    def draw(self, sheet: Sheet) -> None:
        _draw_centrode(sheet, "fixed-centrode", self.centrodes.fixed, _CURVE)
        _draw_centrode(sheet, "moving-centrode", self.centrodes.moving, Style("relative", 0.3, dash=(2.0, 1.0)))


def _draw_centrode(sheet: Sheet, key: str, pieces: list[list[complex]], style: Style) -> None:
    tag = Tag("curves", key)
    anchors: list[complex] = []
    for piece in pieces:
        own = curve(sheet, list(map(sheet.at, piece)), style, tag)
        anchors = anchors or own
    sheet.label(key, sheet.notation.say(key), anchors, tag, style.stroke or "ink", size=3.5, rank=4)


class Inflection(Overlay):
    """A link's inflection circle, and the centre of curvature of one point's path."""

    name = "inflection"
    title = translatable("Inflection circle and path curvature")
    short_title = translatable("Inflection circle")
    topic = Topic.CURVES
    settings = ("point", "link")
    fits_view = False
    marks_link_pole = True

    def solve(self) -> None:
        study, point = self.study, self.scene.point
        self.pole, self.inflection_pole = inflection_diameter(study.motion, self.scene.link, self.pose.size)
        self.is_moving = False
        self.centre: complex | None = None
        if point and abs(study.velocities[point]) > 1e-9 * max(map(abs, study.velocities.values())):
            self.is_moving = True
            self.centre = centre_of_curvature(study.motion, point, self.pose.size)

    def captions(self) -> list[Text]:
        notation, point = self.notation, self.scene.point
        diameter = notation.length(round(abs(self.inflection_pole - self.pole), 12), CAPTION_DIGITS)
        lines = [notation.say("caption-inflection", link=self.scene.link, diameter=diameter)]
        if point and self.centre is not None:
            radius = notation.length(abs(self.centre - self.pose.points[point]), CAPTION_DIGITS)
            centre = notation.of_points("S", point)
            lines.append(notation.say("caption-curvature", point=notation.point(point), radius=radius, centre=centre))
        elif point:
            lines.append(
                notation.say("caption-straight" if self.is_moving else "caption-cusp", point=notation.point(point))
            )
        return lines

    def draw(self, sheet: Sheet) -> None:
        self._draw_circle(sheet)
        if self.scene.point and self.centre is not None:
            self._draw_curvature(sheet, self.scene.point, sheet.at(self.centre))

    def _draw_circle(self, sheet: Sheet) -> None:
        pole, far_end = sheet.at(self.pole), sheet.at(self.inflection_pole)
        if abs(far_end - pole) > 0.01:
            tag = Tag("curves", "inflection-circle")
            middle = (pole + far_end) / 2
            rim = [middle + (pole - middle) * way for way in arc(0, 1, 0, math.tau, step=0.02)]
            anchors = curve(sheet, rim, _CURVE._replace(dash=CHAIN), tag)
            sheet.label(tag.group, sheet.notation.say(tag.group), anchors, tag, "curve", size=3.5, rank=4)

    def _draw_curvature(self, sheet: Sheet, point: str, centre: complex) -> None:
        tag = Tag("curves", "curvature")
        place = sheet.at(self.pose.points[point])
        sheet.line_over([place, centre], Style("curve"), tag)
        sweep = min(1.0, 18 / abs(place - centre))
        osculating = [centre + (place - centre) * way for way in arc(0, 1, -sweep, 2 * sweep, step=sweep / 12)]
        curve(sheet, osculating, _CURVE, tag)
        sheet.circle(centre, 0.8, Style("curve", 0.3, "paper"), Tag("points", "centre-of-curvature"))
        sheet.label(tag.group, sheet.notation.of_points("S", point), [centre], tag, "curve", gap=1.4, rank=1)
