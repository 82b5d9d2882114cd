"""Tells when a load cannot simply hang on its cord, or a free end cannot keep its direction."""

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.translation import tr
from mechdraw.geometry.pairs.joints import Slide
from mechdraw.geometry.pose import Pose
from mechdraw.model.elements.joints import CordEnd, Hanging
from mechdraw.model.mechanism import Mechanism


def swinging(drawn: Pose) -> MechanismError | None:
    """Its strands must keep to their lines in every pose, for swinging is not solved."""
    for index, joint in enumerate(drawn.mechanism.joints):
        if isinstance(joint, CordEnd) and (fault := _fault(drawn, joint, drawn.slides[index])):
            return MechanismError(fault, [Part("joints", index), Part("links", joint.links[0])])
    return None


def _fault(drawn: Pose, joint: CordEnd, slide: Slide) -> str:
    m, link = drawn.mechanism, joint.links[0]
    if other := _tied_to(m, joint):
        return tr(
            "link {link} is joined to link {other}, so its cord does not hold it alone; give it a slider",
            link=link,
            other=other,
        )
    falls = joint.falls(m)
    for fall in falls:
        if not _keeps_to_line(drawn, fall.high, slide.axis):
            return tr(
                "link {link} would swing, for {point} can move sideways; fix {point} to the frame, "
                "or put a weight on {point} in place of the cord",
                link=link,
                point=fall.high,
            )
    if isinstance(joint, Hanging) and all((drawn.points[own.high] - drawn.points[own.low]).imag <= 0 for own in falls):
        return tr("link {link} cannot hang, for its cord comes from below; make it a free end", link=link)
    return ""


def _tied_to(m: Mechanism, joint: CordEnd) -> str | None:
    """A link other than its own pulleys."""
    link = joint.links[0]
    pinned = [other for point in m.links[link] for other in m.carriers[point] if len(m.links[other]) > 1]
    pinned += [m.frame for point in m.links[link] if m.frame in m.carriers[point]]
    guided = [other for own in m.joints if own is not joint and link in own.links for other in own.links]
    return next((other for other in (*pinned, *guided) if other != link), None)


def _keeps_to_line(drawn: Pose, point: str, axis: complex) -> bool:
    """Whether a point is fixed, or can only move along the axis."""
    m = drawn.mechanism
    parallel = {m.frame}
    for slide in drawn.slides:
        if m.frame in slide.links and abs((slide.axis / axis).imag) < 1e-9:
            parallel.update(slide.links)
    return not parallel.isdisjoint(m.carriers[point])
