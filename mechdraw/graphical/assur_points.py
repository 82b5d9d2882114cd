"""Assur points, for a link of which several points have one locus each and none has two.

A locus fixes a velocity's projection on the locus's normal, and all points of a link on that normal share the
projection. So the point where two such normals meet has both loci, and they give its arrow.
"""

from itertools import combinations

from mechdraw.graphical import ruler
from mechdraw.graphical.construction_points import AssurPoint, LinkPoint
from mechdraw.graphical.search import Search


def offer_assur_points(search: Search) -> bool:
    """True if that gave a new move."""
    for link, points in search.on_link.items():
        # A known point of the link would have given every other point a second locus.
        if not any(search.link_point(link, point) in search.found for point in points):
            _offer_on_link(search, link, [point for point in points if isinstance(point, str)])
    return bool(search.offers)


def _offer_on_link(search: Search, link: str, points: list[str]) -> None:
    places = search.places
    lines = {point: loci[0] for point in points if (loci := search.loci.get(search.link_point(link, point)))}
    for a, b in combinations(lines, 2):
        target = LinkPoint(link, AssurPoint(link, a, b))
        if abs(ruler.sine(lines[a].along, lines[b].along)) < 1e-3 or target in search.loci or search.is_barred(target):
            continue
        at = places[target.point] = ruler.crossing(places[a], 1j * lines[a].along, places[b], 1j * lines[b].along)
        nearest = min(abs(at - places[point]) for point in points)
        search.point_costs[target.point] = 2 * max(0.0, abs(at) - 1) + ruler.glancing(4 * nearest + 1e-9)
        for point in (a, b):
            search.add_locus(target, lines[point].locus._replace(relay=LinkPoint(link, point)))
