"""Chooses round scales for a scene, and a place for each polygon."""

import math

from mechdraw.base.quantities import Quantity
from mechdraw.base.units import ACCELERATION, FORCE, SPEED, Kind
from mechdraw.figure.overlays.panels import arrange
from mechdraw.figure.overlays.polygons import polygon_corners
from mechdraw.figure.paper.shapes import Box
from mechdraw.figure.paper.sheet import Scales
from mechdraw.figure.scene import Scene
from mechdraw.graphical.methods import Method
from mechdraw.graphical.ruler import SHEET
from mechdraw.model.elements.settings import scale_ratio

_LARGEST = 150.0  # mm of paper for the mechanism, where the scale is ours to choose
_POLYGON = 8.0  # cm
_ROW = 175.0  # mm of paper for a row of panels, at least
_LABEL_ROOM = 32 + 22j  # mm of paper beside and above a mechanism on the screen, for its loads and their labels
_SMALLEST_POLYGON = 0.7  # of a force polygon's size in print
_GAP = 0.032  # m of paper between the mechanism and a polygon


def round_up(value: float, series: tuple[float, ...]) -> float:
    """The least number of the series, times a power of ten, that is not below the value."""
    power = math.floor(math.log10(value))
    return min(round_ for n in (*series, 10) if (round_ := float(f"{n}e{power}")) >= value * (1 - 1e-9))


def standard_scale(most: float) -> float:
    return 1 / round_up(1 / most, (1, 2, 2.5, 4, 5) if most < 1 else (1, 2, 2.5, 5))


def choose_scales(scene: Scene, ratio: float | None = None) -> Scales:
    """The file's own where it has them, and else the largest standard ones that fit."""
    m, drawn = scene.pose.mechanism, scene.study.solver.drawn
    body = Box.around(drawn.outermost)
    if ratio is None:
        fits = _LARGEST / 1000 / (max(body.size.real, body.size.imag) or drawn.size)
        ratio = scale_ratio(m.figure.scale) if m.figure.scale else standard_scale(fits)
    room = min(max(0.36 * drawn.size * ratio * 100, 2.0), 8.0)
    polygons = {c.method.value: Box.around(polygon_corners(c)) for c in scene.constructions if c.is_polygon}
    arrows = [c.arrow(move.target) for c in scene.constructions if not c.is_polygon for move in c.moves]
    arrows += [
        c.arrow(move.target) - drawn.size * c.diagram.given(locus.driven, locus.link, move.target.point)
        for c in scene.constructions
        for move in c.moves
        for locus in move.loci
        if locus.driven and not c.is_polygon
    ]
    needs = {method: max(box.size.real, box.size.imag) / _POLYGON for method, box in polygons.items()}
    on_body = max(map(abs, [*arrows, *(scene.velocities or {}).values()]), default=0) / room

    def per_cm(given: Quantity | None, kind: Kind, need: float, noise: float) -> float:
        # Where all arrows vanish, as at a dead centre, the drivers' own speed sets the scale.
        automatic = round_up(need if need > 1e-9 * noise else noise / 10 or 1, (1, 1.5, 2, 2.5, 3, 4, 5))
        return (given is not None and abs(m.scope.si(given, kind))) or automatic

    noise = {c.method == Method.ACCELERATION: c.diagram.reference * drawn.size for c in scene.constructions}
    speed = per_cm(m.figure.velocity_scale, SPEED, max(on_body, needs.get("polygon", 0)), noise.get(False, 0))
    gain = per_cm(m.figure.acceleration_scale, ACCELERATION, needs.get("acceleration", 0), noise.get(True, 0))
    force = per_cm(m.figure.force_scale, FORCE, scene.loading.largest_force() / 5 if scene.loading else 0, 0)
    scales = Scales(ratio, speed, gain, force)
    origins = _origins(scene, scales, polygons)
    beside = [
        origins[method] + corner * scales.pace(method) for method, box in polygons.items() for corner in box.corners
    ]
    # Panels stand in rows underneath.
    panels, metre = scene.loading.panels(scales) if scene.loading else [], 1000 * ratio
    above = Box.around([*scene.pose.outermost, *beside]).grown(0.8 * _GAP / ratio)
    zeros = arrange([panel.box for panel in panels], max(above.size.real * metre, _ROW))
    for panel, zero in zip(panels, zeros, strict=True):
        origins[panel.key] = complex(above.left, above.bottom - 0.012 / ratio) + zero / metre
        beside += [origins[panel.key] + corner / metre for corner in panel.box.corners]
    return scales._replace(origins=origins, beside=tuple(beside))


def flowed(scene: Scene, printed: Scales, ratio: float, paper_ratio: float, width: float, around: Box) -> Scales:
    """Scales for a screen, where the panels follow the mechanism in rows of `width` millimetres.

    Their bodies are drawn at `ratio`. The screen shows the world at `paper_ratio`; where that is less, they keep their
    size and stand further apart. The mechanism has the part `around` of the world, and its arrows keep their lengths.
    """
    factor = printed.ratio / ratio
    scales = printed._replace(
        ratio=ratio,
        speed=printed.speed * factor,
        acceleration=printed.acceleration * factor,
        force=printed.force * min(max(factor, 1), 1 / _SMALLEST_POLYGON),
    )
    panels = scene.loading.panels(scales) if scene.loading else []
    metre = 1000 * min(ratio, paper_ratio)
    low, high = around.corners
    boxes = [Box.around([metre * low - _LABEL_ROOM, metre * high + _LABEL_ROOM]), *(panel.box for panel in panels)]
    zeros = arrange(boxes, width)
    places = [(zero - zeros[0]) / metre for zero in zeros]
    origins = {panel.key: place for panel, place in zip(panels, places[1:], strict=True)}
    corners = [place + corner / metre for box, place in zip(boxes, places, strict=True) for corner in box.corners]
    return scales._replace(origins={**printed.origins, **origins}, beside=tuple(corners))


def _origins(scene: Scene, scales: Scales, polygons: dict[str, Box]) -> dict[str, complex]:
    """The polygons stand to the right of the mechanism and its nearer poles, one under the other."""
    pose, gap = scene.pose, _GAP / scales.ratio
    poles = [scene.source.place(pole.at) for pole in scene.poles.values()] if polygons else []
    body = Box.around(
        [*pose.outermost, *(p for p in poles if p is not None and abs(p - pose.centre) < SHEET * pose.size)]
    )
    heights = [box.size.imag * scales.pace(method) for method, box in polygons.items()]
    top, origins = body.centre.imag + (sum(heights) + 0.6 * gap * (len(heights) - 1)) / 2, {}
    for (method, box), height in zip(polygons.items(), heights, strict=True):
        origins[method] = complex(body.right + gap, top) - complex(box.left, box.top) * scales.pace(method)
        top -= height + 0.6 * gap
    return origins
