"""The outline of a link, from its points."""

import cmath
import math

from mechdraw.figure.paper.sheet import foot, unit


def outline(places: list[complex]) -> list[complex]:
    """A link's corners: the hull of its points, which is two of them if all are in line."""
    if len(places) < 3:
        return places
    # If they are in line, the place farthest from any one of them is an end.
    end = max(places, key=lambda place: abs(place - places[0]))
    start, end = sorted((max(places, key=lambda place: abs(place - end)), end), key=places.index)
    # The image of a link that translates is one point, but for rounding.
    width = max(1e-3 * abs(end - start), 1e-9 * abs(start))
    if all(abs(place - foot(place, start, unit(end - start))) <= width for place in places):
        return [start, end]
    corners = set(places) if len(places) == 3 else _hull(places)
    centre = sum(corners) / len(corners)
    first = next(place for place in places if place in corners)
    return sorted(corners, key=lambda corner: cmath.phase((corner - centre) / (first - centre)) % math.tau)


def _hull(places: list[complex]) -> set[complex]:
    import shapely  # slow to import, and most linkages have no such plate

    hull = shapely.convex_hull(shapely.multipoints([(place.real, place.imag) for place in places]))
    return {complex(x, y) for x, y in shapely.get_coordinates(hull)}
