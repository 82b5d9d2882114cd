"""Notes on input that is accepted, but has no effect or may not mean what was meant."""

import math
import re
from collections.abc import Iterator
from itertools import combinations

from mechdraw.base.errors import Part, counted, listed
from mechdraw.base.quantities import Quantity
from mechdraw.base.units import ANGULAR_SPEED, NUMBER, Powers, figures
from mechdraw.model.edits.parameters import used_parameters
from mechdraw.model.elements.loads import Load
from mechdraw.model.mechanism import Contact, Cord, Mechanism, Prismatic
from mechdraw.model.threads import thread
from mechdraw.model.validation import place_name

_LEAST_POWER_SCREW = 0.003  # m of mean radius; the smallest standard trapezoidal thread is Tr 8
_NAMED_ID = re.compile(r"(?:label-)?(point|support|link|plate|disc)-(.*)")


def remarks(m: Mechanism) -> list[str]:
    notes = [*_idle_parameters(m), *_converted_twice(m), *_idle_friction(m)]
    for index, joint in enumerate(m.joints):
        notes += _placed(Part("joints", index), _slider(m, joint))
    for index, contact in enumerate(m.contacts):
        notes += _placed(Part("contacts", index), _mesh(m, contact))
    for index, cord in enumerate(m.cords):
        notes += _placed(Part("cords", index), _cord(m, cord))
    for name, load in m.loads.items():
        notes += _placed(Part("loads", name), _screw(m, load) if load.kind == "screw" else _load(m, load))
    for name, result in m.results.items():
        if result.reverse and result.kind == "self_locking":
            notes.append(f'result {name}: "reverse" has no effect, for locking has only one sense')
    return notes + [idle_id_note(m, id) for id in misnamed_ids(m)]


def _placed(part: Part, notes: Iterator[str]) -> list[str]:
    return [f"{place_name(part)}: {note}" for note in notes]


def _is_set(m: Mechanism, friction: Quantity | None) -> bool:
    return bool(m.scope.si(friction or 0, NUMBER))


def _idle_parameters(m: Mechanism) -> Iterator[str]:
    used = used_parameters(m)
    if idle := [name for name in m.parameters if name not in used]:
        yield f"nothing depends on {counted('parameter', idle)}"


def _converted_twice(m: Mechanism) -> Iterator[str]:
    """As in ω = πn/30, with an n that has its unit."""
    numbers = (value for name, value in m.parameters.items() if not m.scope.is_text(name))
    for quantity in dict.fromkeys([*numbers, *(driver.speed for driver in m.drivers)]):
        value = m.scope.value(quantity)
        if value.powers._replace(angle=0) != Powers(time=-1):
            continue
        for name in sorted(m.scope.names(quantity)):
            rate = m.scope.value(name)
            factor = abs(value.number / rate.number) if rate.powers == ANGULAR_SPEED.powers and rate.number else 1
            # A rate per minute gives up its own 2π beside a pi, so πn/30 comes to n/60.
            mistakes = (1 / 60,) if rate.per_minute and not value.powers.angle else (math.tau, math.pi / 30)
            if any(math.isclose(factor, own, rel_tol=1e-3) for own in mistakes):
                given = f'{name} = "{m.parameters[name]}" has its unit'
                yield f'"{quantity}" converts {name} a second time, for {given}; write just "{name}"'


def _idle_friction(m: Mechanism) -> Iterator[str]:
    places = [Part("joints", n) for n, joint in enumerate(m.joints) if joint.friction or joint.rests or joint.groove]
    places += [Part("contacts", n) for n, contact in enumerate(m.contacts) if contact.friction or contact.resistance]
    places += [Part("cords", n) for n, cord in enumerate(m.cords) if cord.friction or cord.angles]
    places += [Part("bearings", point) for point in m.bearings]
    if places and not m.loads:
        yield f"there are no loads, so the friction of {listed(map(place_name, places))} has no effect"


def _slider(m: Mechanism, joint: Prismatic) -> Iterator[str]:
    if joint.groove is not None and joint.friction is None:
        yield '"groove" has no effect without "friction"'
    if joint.length is not None and not (m.loads and (joint.friction is not None or joint.rests)):
        yield '"length" has no effect without loads, and "friction" or "rests"'


def _mesh(m: Mechanism, contact: Contact) -> Iterator[str]:
    if contact.kind != "rolling" or contact.on is None:
        return
    names = contact.subject, contact.on
    if disagreement := _disagreement(m, *names):
        if m.pitch_radii(contact) != tuple(map(m.radius, names)):
            yield f"in the mesh of {disagreement}; the teeth decide the ratio"
        else:
            yield f"in the mesh of {disagreement}; a ring needs more teeth than its pinion, so the radii decide"


def _disagreement(m: Mechanism, a: str, b: str) -> str:
    """Empty unless both circles have teeth, and these are not as their radii."""
    if not (m.teeth(a) and m.teeth(b)) or math.isclose(m.radius(a) * m.teeth(b), m.radius(b) * m.teeth(a)):
        return ""
    radii = " : ".join(figures(m.radius(name) / m.scope.metres) for name in (a, b))
    return f"{a} and {b}, the teeth are as {m.teeth(a)} : {m.teeth(b)}, but the radii as {radii}"


def _cord(m: Mechanism, cord: Cord) -> Iterator[str]:
    on_the_way = cord.path if cord.closed else cord.path[1:-1]
    fixed = {name for name in cord.path if name in m.circles and m.circles[name].link == m.frame}
    sliding = {name for name in on_the_way if name not in m.circles or name in cord.slips or name in fixed}
    sliding -= set(cord.grips)
    if idle := [name for name in cord.slips if name not in on_the_way or name in fixed]:
        yield f'"slips" has no effect on {listed(idle)}; it is for moving circles between the cord\'s ends'
    if idle := [name for name in cord.grips if name not in on_the_way or name not in fixed]:
        yield f'"grips" has no effect on {listed(idle)}; it is for fixed circles between the cord\'s ends'
    if cord.friction is not None and not sliding:
        yield '"friction" has no effect, for the cord slips nowhere'
    if idle := [name for name, _ in cord.angles if name not in sliding or cord.friction is None]:
        yield f'"angles" has no effect on {listed(idle)}; it counts only where the cord slips with friction'
    gripped = [name for name in cord.path if name in m.circles and name not in sliding]
    if disagreement := next(filter(None, (_disagreement(m, *two) for two in combinations(gripped, 2))), None):
        yield f"on {disagreement}; a cord runs on the radii"
    for point in {cord.path[0], cord.path[-1]} & set(m.points) if m.loads and not cord.closed else ():
        if _rubs(m, point):
            yield f"it is taken to be tied to link {m.carriers[point][0]}, the first on the rubbing pin {point}"


def _rubs(m: Mechanism, point: str) -> bool:
    return point in m.bearings and _is_set(m, m.bearings[point].friction)


def _load(m: Mechanism, load: Load) -> Iterator[str]:
    links = [load.link or m.loaded_link(point) for point in load.points or [load.at or ""]]
    if set(links) == {m.frame} or (load.points and m.common_link(load.points) == m.frame):
        yield "it acts on the frame, so it has no effect"
    elif load.at is not None and load.link is None and (reason := _why_the_link_matters(m, load, load.at)):
        yield f'it is taken to act on link {links[0]}, the last at {load.at}; {reason}, so say which with "link"'
    for point, link in zip(load.points, links, strict=False):
        if _rubs(m, point):
            yield f"it is taken to be hooked to link {link}, the last on the rubbing pin {point}"
    if load.follows and load.along:
        yield '"follows" has no effect with "along"'
    elif load.follows and _slides_on_frame(m, links[0]):
        yield f'"follows" has no effect, for link {links[0]} does not turn'
    if not m.drivers:
        given = {"reverses": load.reverses, "effort": load.effort}
        yield from (f'"{key}" has no effect without a driver' for key, is_given in given.items() if is_given)


def _slides_on_frame(m: Mechanism, link: str) -> bool:
    """Directly, or through a chain of sliders."""
    reached = [link]
    for known in reached:
        reached += [k for joint in m.joints if known in joint.links for k in joint.links if k not in reached]
    return m.frame in reached


def _why_the_link_matters(m: Mechanism, load: Load, point: str) -> str:
    if len(m.carriers[point]) < 2:
        return ""
    if _rubs(m, point):
        return "the friction in that pin depends on it"
    moving = [link for link in m.carriers[point] if link != m.frame]
    if len(moving) > 1 and (load.inertia or (load.follows and not load.along)):
        return "the links there turn differently"
    asked = [name for name, result in m.results.items() if result.kind == "reaction" and result.of[0] == point]
    return f"the reaction {asked[0]} depends on it" if asked and len(moving) > 1 else ""


def _screw(m: Mechanism, load: Load) -> Iterator[str]:
    for designation in m.designations(load):
        own = thread(designation)
        is_tiny = own.flank < math.radians(20) and own.radius < _LEAST_POWER_SCREW
        if m.units == "in" or is_tiny:
            size = f"{figures(2000 * own.radius)} mm, and the lead {figures(1000 * own.lead)} mm"
            yield f"a thread's designation is in millimetres, not inches: the mean diameter of {designation} is {size}"
    if load.pivot is None:
        given = {"pivot_friction": load.pivot_friction is not None, "run_in": load.run_in}
        yield from (f'"{key}" has no effect without "pivot"' for key, is_given in given.items() if is_given)
    elif load.friction is None and load.pivot_friction is None:
        yield '"pivot" has no effect without "friction" or "pivot_friction"'


def misnamed_ids(m: Mechanism) -> list[str]:
    """The hidden or moved parts of the figure that are named after nothing in the mechanism."""
    marks = {contact.name for contact in m.contacts}
    misnamed = []
    for id in (*m.figure.hide, *(label for label, _ in m.figure.labels)):
        kind, name = match.groups() if (match := _NAMED_ID.fullmatch(id)) else ("", "")
        known = m.links if kind in ("link", "plate") else m.circles if kind == "disc" else {*m.points, *marks}
        # Places of contact and the ends of strands get names of this form.
        is_mark = kind == "point" and (m.contacts or m.cords) and re.fullmatch(r"[KLMNT]\d*", name)
        if "-" not in id or (kind and name not in known and not is_mark):
            misnamed.append(id)
    return misnamed


def idle_id_note(m: Mechanism, id: str) -> str:
    key = "hide" if id in m.figure.hide else "labels"
    return f'figure: "{id}" in "{key}" has no effect, for nothing in the figure has that id'
