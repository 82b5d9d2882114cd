"""The circle diagram: links round a circle, and a chord for each pole that is known."""

import cmath
import math
from collections.abc import Mapping

from mechdraw.figure.overlays.poles import pole_part
from mechdraw.figure.paper.shapes import Style, Tag
from mechdraw.figure.paper.sheet import DASHED, Sheet
from mechdraw.graphical.poles import FoundBy, Pole, Poles
from mechdraw.model.elements.fields import Pair

_DOTTED = (0.1, 0.9)


def circle_radius(links: int) -> float:
    return min(max(11.0, 1.6 * links), 30.0)


def draw_circle_diagram(
    sheet: Sheet, poles: Poles, shown: Mapping[Pair, Pole], steps: Mapping[Pair, int], centre: complex
) -> None:
    """A chord that closes two triangles of known chords is a pole that the theorem gives."""
    radius, tag = circle_radius(len(poles.links)), Tag("poles", "circle-diagram")
    ways = {
        link: cmath.rect(1, -math.pi / 2 - math.tau * (n + 0.5) / len(poles.links))
        for n, link in enumerate(poles.links)
    }
    at = {link: centre + radius * way for link, way in ways.items()}
    sheet.circle(centre, radius, Style("faint", fill="paper"), tag)
    for pole in poles:
        if not pole.is_constructed:
            chord = [at[link] for link in pole.links]
            sheet.path(chord, Style(width=0.35), tag._replace(part=pole_part(poles, pole.links)))
    for pole in shown.values():
        if pole.is_constructed:
            own = tag._replace(part=pole_part(poles, pole.links), step=steps.get(pole.links))
            style = Style("pole", 0.35, dash=DASHED if pole.found_by == FoundBy.KENNEDY else _DOTTED)
            sheet.path([at[link] for link in pole.links], style, own)
            for third in pole.via:
                if isinstance(third, str):
                    sheet.circle(at[third], 1.2, Style("pole", 0.2), own._replace(part=None))
    for link, place in at.items():
        sheet.circle(place, 0.55, Style(None, fill="ink"), tag)
        words, outwards = sheet.notation.link_index(link), 4 * ways[link]
        sheet.label(f"circle-{link}", words, [place], Tag("labels"), gap=1.5, size=3.5, side=outwards, rank=0)
