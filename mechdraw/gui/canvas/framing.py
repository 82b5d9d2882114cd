"""Fits a scene into the view, together with the panels of its statics."""

from collections.abc import Collection
from typing import NamedTuple

from mechdraw.figure.documents.scaling import flowed
from mechdraw.figure.paper.shapes import Box
from mechdraw.figure.paper.sheet import Scales
from mechdraw.figure.scene import Scene
from mechdraw.graphical.methods import Method
from mechdraw.graphical.ruler import SHEET
from mechdraw.gui.canvas.view import DENSITY, View

# The lettering shrinks no further than this to make room. What does not fit then is reached by panning.
_DENSITIES = (DENSITY, 3.4, 3.0)
_SMALLEST = 42.0  # mm of paper for a mechanism beside panels; its free bodies are drawn at the same scale
_SHRINK, _TRIES = 0.88, 20
_NEAR = 12  # sizes of the mechanism, within which a polygon is brought into view


class Flow(NamedTuple):
    """How panels were last fitted: the scale of their bodies, and the length of their rows in millimetres."""

    ratio: float
    width: float
    around: Box  # the part of the world that is left to the mechanism

    def scales(self, scene: Scene, printed: Scales, paper_ratio: float) -> Scales:
        around = Box.around([*self.around.corners, *scene.pose.outermost])
        return flowed(scene, printed, self.ratio, paper_ratio, self.width, around)


def has_panels(scene: Scene) -> bool:
    return scene.loading is not None and bool(scene.show & {"free-bodies", "force-polygons", "lever"})


def places_to_show(scene: Scene, scales: Scales, also: Collection[complex] = ()) -> list[complex]:
    """The mechanism with its nearer poles, its arrows and its polygons."""
    pose = scene.pose
    places = [scene.source.place(pole.at) for pole in scene.poles.values()]
    for c in (c for c in scene.constructions if not c.is_polygon):
        turns = (1, 1j * pose.mechanism.figure.turn / 90) if c.method == Method.ROTATED else (1,)
        for move in c.moves:
            places += [c.place(move.target.point) + c.arrow(move.target) * turn * scales.pace() for turn in turns]
    places += [place for path in (scene.paths or {}).values() for place in path]
    near = [place for place in places if place is not None and abs(place - pose.centre) < SHEET * pose.size]
    polygons = scales.beside[: 2 * sum(c.is_polygon for c in scene.constructions)]  # the panels' corners follow
    near += [corner for corner in polygons if abs(corner - pose.centre) < _NEAR * pose.size]
    return [*near, *pose.outermost, *also]


def plain_flow(view: View, scene: Scene, scales: Scales) -> Flow:
    """For panels that have appeared in a view of the user's own."""
    ratio = max(view.paper_ratio, _SMALLEST / 1000 / scene.pose.size)
    return Flow(ratio, view.window.size.real, Box.around(places_to_show(scene, scales)))


def fit_with_panels(view: View, scene: Scene, scales: Scales, places: list[complex]) -> Flow:
    """Text keeps its size, so this tries smaller and smaller scales until everything fits."""
    around, least = Box.around(places), _SMALLEST / 1000 / scene.pose.size

    def attempt(ratio: float) -> tuple[Flow, Box]:
        flow = Flow(max(ratio, least), view.window.size.real, around)
        needed = Box.around(list(flow.scales(scene, scales, ratio).beside))
        view.zoom, view.centre = 1000 * ratio * view.density, needed.centre
        return flow, needed

    for density in _DENSITIES:
        view.density = density
        view.fit(places, 0.2 * min(view.size.real, view.size.imag))
        largest = view.paper_ratio
        smallest = min(least, largest)
        flow, needed = attempt(smallest)
        if not all(map(view.shows, needed.corners)):
            continue
        ratios = [ratio for n in range(_TRIES) if (ratio := largest * _SHRINK**n) > smallest]
        for ratio in [*ratios, smallest]:
            flow, needed = attempt(ratio)
            if all(map(view.shows, needed.corners)):
                return flow
    # Start at the top left, where the mechanism is.
    corner = view.pixel(complex(needed.left, needed.top))
    view.pan(-complex(min(corner.real, 0), min(corner.imag, 0)))
    return flow
