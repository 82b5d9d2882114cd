"""Every force and couple on the links, written in terms of the unknowns, for one sense of motion."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.quantities import Quantity
from mechdraw.base.units import ANGLE, INERTIA, LENGTH, MASS, NUMBER, STIFFNESS, Kind
from mechdraw.geometry.pairs.contacts import Touch
from mechdraw.geometry.pairs.cords import Belt, Station, Strand
from mechdraw.geometry.pairs.joints import Equation, Pin, Slide, Turn
from mechdraw.geometry.pose import Pose
from mechdraw.kinematics import motion as kinematics
from mechdraw.kinematics.motion import Motion
from mechdraw.model.elements.loads import GRAVITY, Load
from mechdraw.model.mechanism import Mechanism
from mechdraw.statics.screws import Screw

PRESSURE_ANGLE = math.radians(20)
_MOST_RATIO = 1e8


class Term(NamedTuple):
    """A force and a couple in proportion to one unknown, or with `rubs` to the size of one or two."""

    unknowns: tuple[int, ...]
    force: complex = 0
    couple: float = 0
    rubs: bool = False


@dataclass
class Action:
    """What acts `on` a link; the link `by`, if there is one, takes the opposite at `far`."""

    kind: str  # load, inertia, spring, screw, driver, pin, slider, contact, strand or implied
    name: str
    part: Part
    on: str
    by: str | None
    at: complex
    terms: list[Term] = field(default_factory=list)
    force: complex = 0
    couple: float = 0
    far: complex | None = None
    way: complex = 0  # of a load, a strand or a normal force
    one_way: tuple[int, ...] = ()  # the unknowns that cannot be negative: a cord's tension, or a contact's pressures
    friction: float = 0  # the coefficient, or in a pin the friction circle's radius


class Relation(NamedTuple):
    """A further equation between unknowns: the sum of the terms' couples is `value`."""

    terms: tuple[Term, ...]
    value: float


class Sought(NamedTuple):
    """A load's size: the index of its unknown, or else its given value; and its power for a size of 1."""

    unknown: int | None
    given: float
    rate: float


class Tipping(NamedTuple):
    """A resting block that turns about one end of its base, and does not slide."""

    joint: int
    end: int  # 1 for the end towards which its axis points, and −1 for the other


class Actions:
    """`senses` is the motion whose directions set the friction; with `sign` −1 it runs the other way."""

    def __init__(
        self,
        pose: Pose,
        motion: Motion,
        senses: Motion,
        sign: int,
        loads: Mapping[str, Load],
        friction: bool,
        implied: Sequence[Equation] = (),
        tipping: Sequence[Tipping] = (),
    ) -> None:
        self.pose, self.mechanism, self.motion, self.senses, self.sign = pose, pose.mechanism, motion, senses, sign
        self.friction, self.implied, self.tipping = friction, implied, dict(tipping)
        self.count = 0
        self.actions: list[Action] = []
        self.relations: list[Relation] = []
        self.sizes: dict[str, Sought] = {}
        self.meshes: list[tuple[Action, int, int]] = []  # of gears: the unknowns of the radial and the tangential force
        self.at_rest: list[Action] = []  # joints with friction that do not move
        self.misdrawn: list[str] = []  # circles whose typed wrap is not the drawn one
        speeds = [
            abs(self.velocity(k, at)) for k in self.mechanism.links for at in (pose.centre, pose.centre + pose.size)
        ]
        self.least_speed = 1e-9 * max(speeds)
        for name, load in loads.items():
            self._load(name, load)
        if not any(load.is_unknown for load in loads.values()):
            self._drivers()
        for joint in pose.joints:
            if isinstance(joint, Pin) and joint.links[1] == self.mechanism.carriers[joint.point][0]:
                self._pin(joint)
        for index, slide in enumerate(pose.slides):
            self._slider(index, slide)
        for contact in pose.contacts:
            self._contact(contact)
        for cord in pose.cords:
            self._cord(cord)
        for equation in implied:
            self._implied(equation)

    def velocity(self, link: str, at: complex) -> complex:
        return self.sign * kinematics.field(self.senses, link, at)

    def omega(self, link: str) -> float:
        return self.sign * self.senses.omega(link).item()

    def power(self, action: Action, force: complex, couple: float) -> float:
        power = (force.conjugate() * self.velocity(action.on, action.at)).real + couple * self.omega(action.on)
        if action.by is not None:
            power -= (force.conjugate() * self.velocity(action.by, action.at)).real + couple * self.omega(action.by)
        return power

    def _new(self) -> int:
        self.count += 1
        return self.count - 1

    def _si(self, quantity: Quantity | None, kind: Kind) -> float:
        return self.mechanism.scope.si(quantity or 0, kind)

    def _add(self, action: Action) -> Action:
        self.actions.append(action)
        return action

    def _sense(self, action: Action, speed: float) -> int:
        """Of a joint's relative motion. Where there is none, its friction has no set direction and is left out."""
        if abs(speed) <= self.least_speed and action.friction and action not in self.at_rest:
            self.at_rest.append(action)
        return 0 if abs(speed) <= self.least_speed else 1 if speed > 0 else -1

    def _turning(self, action: Action) -> int:
        assert action.by is not None
        return self._sense(action, (self.omega(action.on) - self.omega(action.by)) * self.pose.size)

    def _sliding(self, action: Action, way: complex) -> int:
        return self._sense(action, self.power(action, way, 0))

    def _sized(self, name: str, load: Load | None, action: Action, force: complex, couple: float) -> None:
        """An action of one size, which is given or unknown."""
        turn = self.sign if load and load.reverses else 1
        force, couple, action.way = turn * force, turn * couple, turn * force
        if load is None or load.is_unknown:
            action.terms.append(Term((unknown := self._new(),), force, couple))
            self.sizes[name] = Sought(unknown, 0, self.power(action, force, couple))
        else:
            size = self._si(load.value, load.value_kind)
            action.force, action.couple = size * force, size * couple
            self.sizes[name] = Sought(None, size, self.power(action, force, couple))

    def _load(self, name: str, load: Load) -> None:
        m, points, part = self.mechanism, self.pose.points, Part("loads", name)
        if load.kind == "screw":
            self._screw(name, load)
        elif load.kind == "spring":
            (a, b), ends = load.points, [m.loaded_link(point) for point in load.points]
            run = points[b] - points[a]
            if not run:
                raise MechanismError(f"spring {name} has no direction: its ends coincide", [part])
            pull = self._si(load.stiffness, STIFFNESS) * (abs(run) - self._si(load.length, LENGTH))
            way = run / abs(run)
            self._add(
                Action("spring", name, part, ends[0], ends[1], points[a], force=pull * way, far=points[b], way=way)
            )
        elif load.kind == "couple":
            own = [points[point] for point in m.links[load.link or ""]] or [self.pose.centre]
            self._sized(
                name, load, self._add(Action("load", name, part, load.link or "", None, sum(own) / len(own))), 0, 1
            )
        elif load.at is not None:
            link, at = load.link or m.loaded_link(load.at), points[load.at]
            if load.kind == "mass":
                mass, acceleration = self._si(load.mass, MASS), complex(*self.motion.acceleration(load.at)[0])
                inertia = Action("inertia", name, part, link, None, at, force=-mass * acceleration)
                inertia.couple = -self._si(load.inertia, INERTIA) * self.motion.alpha(link).item()
                self._add(inertia)
                if not load.weightless:
                    self._add(Action("load", f"{name}g", part, link, None, at, force=-1j * mass * GRAVITY, way=-1j))
            else:
                self._sized(
                    name, load, self._add(Action("load", name, part, link, None, at)), load_way(self.pose, load), 0
                )

    def _screw(self, name: str, load: Load) -> None:
        slide = next(slide for slide in self.pose.slides if set(slide.links) == set(load.links))
        screw, part, thrust = Screw.of(load, self.mechanism.scope, self.friction), Part("loads", name), self._new()
        action = Action(
            "screw", name, part, load.links[0], load.links[1], slide.at, [Term((thrust,), slide.axis)], way=slide.axis
        )
        sense = self._sliding(self._add(action), slide.axis)
        pushing, pulling = screw.arm(sense), screw.arm(-sense)
        terms = [Term((thrust,), 0, (pushing + pulling) / 2), Term((thrust,), 0, (pushing - pulling) / 2, True)]
        rate = self.power(action, slide.axis, 0) * math.tau / screw.lead * screw.handle
        self.sizes[name] = size = (
            Sought(self._new(), 0, rate)
            if load.is_unknown
            else Sought(None, self._si(load.value, load.value_kind), rate)
        )
        terms += [] if size.unknown is None else [Term((size.unknown,), 0, -screw.handle)]
        self.relations.append(Relation(tuple(terms), size.given * screw.handle))

    def _drivers(self) -> None:
        """With no unknown load, the drivers supply the effort."""
        for index, drive in enumerate(self.pose.drives):
            joint, name = self.pose.joint_of(drive), self.mechanism.effort_name(index)
            action = self._add(Action("driver", name, Part("drivers", index), *drive.links, joint.at))
            self._sized(name, None, action, *((joint.axis, 0) if isinstance(joint, Slide) else (0, 1)))

    def _pin(self, pin: Pin) -> None:
        x, y = self._new(), self._new()
        action = self._add(
            Action("pin", pin.point, Part("points", pin.point), *pin.links, pin.at, [Term((x,), 1), Term((y,), 1j)])
        )
        if self.friction and (bearing := self.mechanism.bearings.get(pin.point)):
            action.friction = (
                self._si(bearing.diameter, LENGTH) / 2 * math.sin(math.atan(self._si(bearing.friction, NUMBER)))
            )
            action.terms.append(Term((x, y), 0, -self._turning(action) * action.friction, True))

    def _slider(self, index: int, slide: Slide) -> None:
        joint, normal = self.mechanism.joints[index], 1j * slide.axis
        normal = -normal if joint.rests and normal.imag < 0 else normal
        side = (normal / slide.axis).imag
        action = self._add(Action("slider", slide.point, Part("joints", index), *slide.links, slide.at, way=normal))
        half = self._si(joint.length, LENGTH) / 2
        if index in self.tipping:
            pressure = (self._new(),)
            action.at += self.tipping[index] * half * slide.axis
            action.terms = [Term(pressure, normal), Term((self._new(),), slide.axis)]
            action.one_way = pressure
            return
        action.friction = sliding_friction(self.mechanism, index) * self.friction
        drag = -self._sliding(action, slide.axis) * action.friction * slide.axis
        # A guide of a given length presses at its two ends, and both rub: that is what jams a drawer.
        for arm in (half, -half) if half else (0.0,):
            pressure = (self._new(),)
            action.terms += [Term(pressure, normal, side * arm), Term(pressure, drag, 0, not joint.rests)]
            action.one_way += pressure * joint.rests
        if not half:
            action.terms.append(Term((self._new(),), 0, self.pose.size))

    def _contact(self, touch: Touch) -> None:
        m, normal, pressure = self.mechanism, touch.normal, self._new()
        contact, tangent = m.contacts[touch.number], 1j * touch.normal
        action = self._add(
            Action("contact", touch.point, Part("contacts", touch.number), *touch.links, touch.at, way=normal)
        )
        is_slot = contact.kind == "slot"
        action.terms, action.one_way = [Term((pressure,), normal)], () if is_slot else (pressure,)
        if touch.rolls:
            action.terms.append(Term((grip := self._new(),), tangent))
            arm = self._si(contact.resistance, LENGTH) * self.friction
            action.terms.append(Term((pressure,), 0, -self._turning(action) * arm))
            if any(m.circles[name].teeth for name in (contact.subject, contact.on) if name):
                self.meshes.append((action, pressure, grip))
        else:
            action.friction = self._si(contact.friction, NUMBER) * self.friction
            action.terms.append(
                Term((pressure,), -self._sliding(action, tangent) * action.friction * tangent, 0, is_slot)
            )

    def _cord(self, belt: Belt) -> None:
        cord, part = self.mechanism.cords[belt.number], Part("cords", belt.number)
        f, typed = self._si(cord.friction, NUMBER) * self.friction, dict(cord.angles)
        for span in belt.spans:
            tension, factor = self._new(), 1.0
            speed = self._along(span[0].start, span[0], 0)
            for before, strand in zip([None, *span], span, strict=False):
                number = belt.strands.index(strand)
                a, b = strand.start.disc, strand.end.disc
                action = Action("strand", str(number + 1), part, a.link, b.link, strand.places[0], far=strand.places[1])
                if before is not None:
                    # Euler's formula: the tension grows in the direction in which the cord slips.
                    slip, action.friction = speed - self._along(strand.start, before, 1), f
                    wrap = self._si(typed[a.name], ANGLE) if a.name in typed else belt.wraps[number]
                    factor *= math.exp(min(self._sense(action, slip) * f * wrap, 200))
                    if not 1 / _MOST_RATIO < factor < _MOST_RATIO:
                        fault = f"the tensions of cord {belt.number + 1} differ by more than 10⁸ times"
                        raise MechanismError(
                            f"{fault}, which is beyond calculation; reduce its friction or wrap", [part]
                        )
                    if abs(math.remainder(wrap - belt.wraps[number], math.tau)) > 0.01:
                        self.misdrawn.append(a.name)
                    speed = slip + self._along(strand.start, strand, 0)
                action.terms, action.way, action.one_way = (
                    [Term((tension,), factor * strand.way)],
                    strand.way,
                    (tension,),
                )
                self._add(action)

    def _implied(self, equation: Equation) -> None:
        """What holds a link that its joints keep still, though they have no arm to do it with."""
        link, other = equation.links
        at = next((self.pose.points[point] for point in self.mechanism.links[link]), self.pose.centre)
        if isinstance(equation, Turn):
            name, term = "M*", Term((self._new(),), 0, self.pose.size)
        else:
            name, term = "R*", Term((self._new(),), equation.direction)
        self._add(Action("implied", name, Part("links", link), link, other, at, [term]))

    def _along(self, station: Station, strand: Strand, end: int) -> float:
        return (self.velocity(station.disc.link, strand.places[end]) / strand.way).real


def sliding_friction(m: Mechanism, index: int) -> float:
    """A slider's coefficient, with its groove."""
    joint = m.joints[index]
    groove = 1 if joint.groove is None else math.sin(m.scope.si(joint.groove, ANGLE))
    return m.scope.si(joint.friction or 0, NUMBER) / groove


def load_way(pose: Pose, load: Load) -> complex:
    """The direction of a force or a weight."""
    m = pose.mechanism
    if load.along:
        run = pose.points[load.along[1]] - pose.points[load.along[0]]
        return run / abs(run) if run else 1
    if load.kind != "force":
        return -1j
    turn = pose.turns[load.link or m.loaded_link(load.at or "")] * load.follows
    return cmath.rect(1, m.scope.si(load.angle or 0, ANGLE) + turn)
