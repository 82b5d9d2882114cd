"""Adds a hydraulic cylinder: a barrel and a rod, with the slider and the driver between them."""

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.translation import tr
from mechdraw.model.edits.adding import Hit, add_point, attach, with_driver
from mechdraw.model.elements.joints import Prismatic
from mechdraw.model.mechanism import Mechanism
from mechdraw.model.names import new_link_name, new_point_name


def add_cylinder(m: Mechanism, barrel_end: Hit, rod_end: Hit) -> Mechanism:
    """An end in the open is fixed to the frame. Its slider and its driver come last in their tables."""
    m, base = _mount(m, barrel_end)
    m, eye = _mount(m, rod_end)
    if link := m.common_link((base, eye)):
        message = tr("both ends of the cylinder would be on link {link}, so it could not move", link=link)
        if link == m.frame:
            message = tr("both ends of the cylinder would be on the frame; put one on the link that it moves")
        raise MechanismError(message, [Part("links", link)])
    m = attach(m, barrel := new_link_name(m.links), base)
    m = attach(m, rod := new_link_name(m.links), eye)
    joint = Prismatic((rod, barrel), eye, along=(base, eye), cylinder=True)
    return with_driver(m.changed(joints=(*m.joints, joint)), joint.links)


def _mount(m: Mechanism, hit: Hit) -> tuple[Mechanism, str]:
    name = hit.point or new_point_name(m.names_in_use)
    return add_point(m, hit, [] if hit.point or hit.link else [m.frame]), name
