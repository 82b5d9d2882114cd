"""Edits that size gears by their teeth, so that those which mesh keep one module."""

import math

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.quantities import Quantity
from mechdraw.base.translation import tr
from mechdraw.model.edits.adding import Hit, attach, coordinates, with_element
from mechdraw.model.edits.removing import pruned
from mechdraw.model.edits.rolling import add_circle
from mechdraw.model.gear_trains import mates, planetary_sets, train_of
from mechdraw.model.mechanism import Mechanism
from mechdraw.model.names import new_link_name

_USUAL_MODULE = 0.002  # metres
_SERIES = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)  # of standard modules, within one power of ten


def _changed(m: Mechanism, circle: str, **changes: object) -> Mechanism:
    return with_element(m, Part("circles", circle), **changes)


def _module_of(m: Mechanism, gear: str) -> Quantity:
    own = m.circles[gear].module
    return coordinates(m, 2 * m.radius(gear) / m.teeth(gear))[0] if own is None else own


def _last_module(m: Mechanism) -> Quantity | None:
    return next((_module_of(m, name) for name in reversed(list(m.circles)) if m.teeth(name)), None)


def _standard(m: Mechanism, module: float) -> Quantity:
    power = 10.0 ** math.floor(math.log10(module))
    return coordinates(m, min((power * own for own in _SERIES), key=lambda own: abs(math.log(own / module))))[0]


def add_gear(m: Mechanism, centre: Hit, teeth: int, link: str | None = None) -> Mechanism:
    """With the module of the gear before it."""
    module = _last_module(m) or coordinates(m, _USUAL_MODULE)[0]
    m = add_circle(m, centre, 1, link)
    return _changed(m, list(m.circles)[-1], radius=None, teeth=teeth, module=module)


def shaft_at(m: Mechanism, point: str | None) -> str | None:
    """The link that a new gear round this point most likely turns with: that of the last wheel there, but a ring."""
    for name, circle in reversed(list(m.circles.items())):
        is_ring = any(m.radius(mate) < m.radius(name) for mate in mates(m, name, inside=True))
        if circle.centre == point and circle.link != m.frame and not is_ring:
            return circle.link
    return None


def shares_shaft(m: Mechanism, name: str) -> bool:
    own = m.circles[name]
    on_axis = [other for other in m.circles.values() if (other.link, other.centre) == (own.link, own.centre)]
    return own.link != m.frame and len(on_axis) > 1


def on_own_link(m: Mechanism, circle: str) -> Mechanism:
    """Takes a circle off its shaft, to turn by itself on the same axis."""
    link = new_link_name(m.links)
    return pruned(_changed(attach(m, link, m.circles[circle].centre), circle, link=link), m)


def with_sets_freed(m: Mechanism, before: Mechanism) -> Mechanism:
    """A sun and a ring on one shaft would lock the planet that now meshes with both, so the later of them comes off."""
    known = list(planetary_sets(before))
    for own in [own for own in planetary_sets(m) if own not in known]:
        if m.circles[own.sun].link == m.circles[own.ring].link != m.frame:
            m = on_own_link(m, max(own.sun, own.ring, key=list(m.circles).index))
    return m


def with_teeth(m: Mechanism, before: Mechanism, gear: str) -> Mechanism:
    """Sizes a gear whose teeth have just been set, and then whatever must fit round it."""
    own = m.circles[gear]
    own.check(m)
    if own.module is None and not m.scope.names(own.radius or 0) and (module := _module_for(m, before, gear)):
        m = _changed(m, gear, radius=None, module=module)
    return _with_sets_closed(m, gear)


def _module_for(m: Mechanism, before: Mechanism, gear: str) -> Quantity | None:
    """For a circle that is given by its radius. None leaves it that radius."""
    if before.teeth(gear):
        return _module_of(before, gear) if before.teeth(gear) != m.teeth(gear) else None
    if mate := next(filter(m.teeth, mates(m, gear)), None):
        return _module_of(m, mate)
    if float(f"{m.radius(gear):.2g}") == round(m.radius(gear), 12):
        return None  # so round a radius was meant
    return _last_module(before) or _standard(m, 2 * m.radius(gear) / m.teeth(gear))


def _with_sets_closed(m: Mechanism, gear: str) -> Mechanism:
    """A ring follows its sun and its planets, and the planets follow each other and their ring."""
    sets = list(planetary_sets(m))
    for sun, planet, ring in (own for own in sets if gear in own):
        room = m.teeth(ring) - m.teeth(sun)
        if gear != ring:
            m = _following(m, ring, m.teeth(sun) + 2 * m.teeth(planet), gear)
        elif room <= 0 or room % 2:
            message = tr(
                "ring {ring} needs an even number of teeth more than sun {sun}, which has {teeth}",
                ring=ring,
                sun=sun,
                teeth=m.teeth(sun),
            )
            raise MechanismError(message, [Part("circles", ring), Part("circles", sun)])
        for other in (own for own in sets if (own.sun, own.ring) == (sun, ring)):
            m = _following(m, other.planet, (m.teeth(ring) - m.teeth(sun)) // 2, gear)
    return m


def _following(m: Mechanism, gear: str, teeth: int, leader: str) -> Mechanism:
    """Teeth that a parameter gives stay as they are typed."""
    own = m.circles[gear]
    if gear == leader or m.scope.names(own.teeth or 0) or m.scope.names(own.radius or 0):
        return m
    return _changed(m, gear, teeth=teeth, radius=None, module=_module_of(m, gear))


def with_module_of(m: Mechanism, gear: str) -> Mechanism:
    """Gives a gear's module to its whole train, but for those whose size a parameter gives."""
    for other in train_of(m, gear)[1:]:
        own = m.circles[other]
        if not m.scope.names(own.module or own.radius or 0):
            m = _changed(m, other, radius=None, module=_module_of(m, gear))
    return m


def ready_to_mesh(m: Mechanism, a: str, b: str) -> Mechanism:
    """Of two gears with different modules, one that meshes with nothing yet takes the other's."""
    if not (m.teeth(a) and m.teeth(b)) or math.isclose(m.radius(a) * m.teeth(b), m.radius(b) * m.teeth(a)):
        return m
    for gear, other in ((b, a), (a, b)):
        module = m.circles[gear].module
        if module is not None and not m.scope.names(module) and not mates(m, gear):
            return _changed(m, gear, module=_module_of(m, other))
    return m
