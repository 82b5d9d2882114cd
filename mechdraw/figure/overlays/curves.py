"""Draws paths, centrodes, the inflection circle and a centre of curvature."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby

from mechdraw.analysis.study import Study
from mechdraw.figure.paper.shapes import Style, Tag
from mechdraw.figure.paper.sheet import CHAIN, Sheet, arc
from mechdraw.kinematics.curvature import Centrodes, centre_of_curvature, inflection_diameter
from mechdraw.wording.notation import Notation, Text, name


def curve(sheet: Sheet, places: list[complex], style: Style, tag: Tag) -> list[complex]:
    """Draws the parts of a curve that are on the sheet, and returns some places on them for a label."""
    shown: list[complex] = []
    for inside, run in groupby(places, sheet.window.holds):
        if inside and len(points := list(run)) > 1:
            sheet.path(points, style, tag)
            shown += points
    inner = list(filter(sheet.window.grown(-12).holds, shown)) or shown
    return [inner[int(len(inner) * share)] for share in (0.3, 0.7, 0.5, 0.1, 0.9)] if inner else []


def draw_paths(sheet: Sheet, paths: Mapping[str, list[complex]]) -> None:
    for point, path in paths.items():
        curve(
            sheet,
            [sheet.at(place) for place in path],
            Style("path", 0.35),
            Tag("paths", f"path-{point}"),
        )


def draw_centrodes(sheet: Sheet, centrodes: Centrodes) -> None:
    styles = {"fixed": Style("curve", 0.3), "moving": Style("relative", 0.3, dash=(2.0, 1.0))}
    for (key, style), pieces in zip(styles.items(), centrodes, strict=True):
        tag = Tag("curves", f"{key}-centrode")
        anchors = max((curve(sheet, list(map(sheet.at, piece)), style, tag) for piece in pieces), key=len, default=[])
        sheet.label(tag.group, sheet.notation.say(tag.group), anchors, tag, style.stroke or "ink", size=3.5, rank=4)


@dataclass(frozen=True)
class Inflection:
    """A link's inflection circle, and the centre of curvature of one point's path."""

    link: str
    pole: complex
    far_end: complex  # the inflection pole
    point: str | None
    is_moving: bool
    centre: complex | None

    @classmethod
    def of(cls, study: Study, link: str, point: str | None) -> "Inflection":
        pole, far_end = inflection_diameter(study.motion, link, study.pose.size)
        moving = point is not None and abs(study.velocities[point]) > 1e-9 * max(map(abs, study.velocities.values()))
        centre = centre_of_curvature(study.motion, point, study.pose.size) if point and moving else None
        return cls(link, pole, far_end, point, moving, centre)

    def captions(self, notation: Notation, at: Mapping[str, complex]) -> list[Text]:
        diameter = notation.length(round(abs(self.far_end - self.pole), 12))
        lines = [notation.say("caption-inflection", link=self.link, diameter=diameter)]
        if self.point and self.centre is not None:
            radius, centre = notation.length(abs(self.centre - at[self.point])), notation.of_points("S", self.point)
            lines.append(notation.say("caption-curvature", point=name(self.point), radius=radius, centre=centre))
        elif self.point:
            lines.append(notation.say("caption-straight" if self.is_moving else "caption-cusp", point=name(self.point)))
        return lines

    def draw(self, sheet: Sheet, at: Mapping[str, complex]) -> None:
        tag, pole, far_end = Tag("curves", "inflection-circle"), sheet.at(self.pole), sheet.at(self.far_end)
        if abs(far_end - pole) > 0.01:
            middle = (pole + far_end) / 2
            rim = [middle + (pole - middle) * way for way in arc(0, 1, 0, math.tau, step=0.02)]
            anchors = curve(sheet, rim, Style("curve", 0.3, dash=CHAIN), tag)
            sheet.label(tag.group, sheet.notation.say(tag.group), anchors, tag, "curve", size=3.5, rank=4)
        if self.point and self.centre is not None:
            tag, place, centre = Tag("curves", "curvature"), sheet.at(at[self.point]), sheet.at(self.centre)
            sheet.line_over([place, centre], Style("curve"), tag)
            sweep = min(1.0, 18 / abs(place - centre))
            osculating = [centre + (place - centre) * way for way in arc(0, 1, -sweep, 2 * sweep, step=sweep / 12)]
            curve(sheet, osculating, Style("curve", 0.3), tag)
            sheet.circle(centre, 0.8, Style("curve", 0.3, "paper"), Tag("points", "centre-of-curvature"))
            sheet.label(tag.group, sheet.notation.of_points("S", self.point), [centre], tag, "curve", gap=1.4, rank=1)
