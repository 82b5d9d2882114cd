"""The sizes of a hydraulic cylinder, which are found in the drawn pose and hold in every other."""

from collections.abc import Mapping
from typing import NamedTuple

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.translation import tr
from mechdraw.geometry.pairs.joints import Slide
from mechdraw.model.mechanism import Mechanism, place_name

USUAL_STOPS = (-0.2, 0.3)  # in lengths of the cylinder as it is drawn
_LONGEST_STROKE = 4  # closed lengths, which a telescopic cylinder reaches


class Cylinder(NamedTuple):
    base: str  # the point at the barrel's closed end
    eye: str  # the point at the rod's end
    closed: float  # the distance between them, with the rod fully in
    stroke: float


def cylinder_of(m: Mechanism, index: int, slide: Slide, points: Mapping[str, complex]) -> Cylinder:
    part = Part("joints", index)
    base, eye = _ends(m, index, slide, points)
    run = ((points[eye] - points[base]) / slide.axis).real
    shortest, longest = (abs(run) + change for change in _changes_of_length(m, slide, run))
    if shortest <= 0:
        fault = tr("at its end stop, the rod's end {eye} would reach the barrel's end {base}", eye=eye, base=base)
    elif longest - shortest > _LONGEST_STROKE * shortest:
        fault = tr("a cylinder's stroke is at most {most} times its closed length", most=_LONGEST_STROKE)
    else:
        return Cylinder(base, eye, shortest, longest - shortest)
    raise MechanismError(fault).within(place_name(part), [part])


def is_on_axis(slide: Slide, place: complex, length: float) -> bool:
    return abs(((place - slide.at) / slide.axis).imag) <= 1e-3 * length


def _ends(m: Mechanism, index: int, slide: Slide, points: Mapping[str, complex]) -> tuple[str, str]:
    """Of the points on the axis, pins are preferred, and then those that are farthest apart."""
    rod, barrel = slide.links
    along = m.joints[index].along or ()
    length = max(abs(points[point] - slide.at) for point in along)
    bases = [point for point in along if point in m.links[barrel]]
    eyes = [point for point in m.links[rod] if is_on_axis(slide, points[point], length)]

    def merit(ends: tuple[str, str]) -> tuple[bool, int, float]:
        apart = abs(points[ends[1]] - points[ends[0]])
        return apart > 1e-6 * length, len(m.pins.intersection(ends)), apart

    return max(((base, eye) for base in bases for eye in eyes), key=merit)


def _changes_of_length(m: Mechanism, slide: Slide, run: float) -> list[float]:
    """At the two stops, the lesser first. `run` is from the barrel's end to the rod's, along the axis."""
    for driver in m.drivers:
        if set(driver.links) == set(slide.links) and (stops := driver.stops(m)):
            lengthens = (driver.links == slide.links) == (run > 0)
            return sorted(stop if lengthens else -stop for stop in stops)
    return [share * abs(run) for share in USUAL_STOPS]
