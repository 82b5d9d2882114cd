"""The analytic solution: positions, velocities and accelerations over one or more poses."""

from collections.abc import Iterator

import numpy as np

from mechdraw.kinematics.algebra import Array, Vectors
from mechdraw.kinematics.pose import Pose
from mechdraw.kinematics.system import System
from mechdraw.model.errors import MechanismError
from mechdraw.model.mechanism import RESULTS, STATIC_RESULTS
from mechdraw.model.validation import require


class Motion:
    """A mechanism's motion at its drivers' given speeds, in SI, with one row for each step.

    Made by `mechdraw.sweep`. An unknown name raises MechanismError.
    """

    def __init__(self, system: System, states: Array, driver: Array, rotary: bool = True) -> None:
        self._system = system
        self._mechanism = system.drawn.mechanism
        self._states = states[0]
        self._links = [system.split(state) for state in states]
        self._driver, self._driver_unit = driver, "rad" if rotary else "m"

    def __len__(self) -> int:
        return len(self._driver)

    def driver(self) -> Array:
        """The driver's angle, or its travel from the drawn pose."""
        return self._driver.copy()

    def position(self, point: str) -> Array:
        return _xy(self._point(point, 0))

    def velocity(self, point: str) -> Array:
        return _xy(self._point(point, 1))

    def acceleration(self, point: str) -> Array:
        return _xy(self._point(point, 2))

    def rotation(self, link: str) -> Array:
        """How far a link has turned from the drawn pose, anticlockwise."""
        return self._link(link, 0)

    def omega(self, link: str) -> Array:
        return self._link(link, 1)

    def alpha(self, link: str) -> Array:
        return self._link(link, 2)

    def value(self, name: str) -> Array:
        """A result that the file names under [results]."""
        result = self._mechanism.results[require(name, self._mechanism.results, "result")]
        if result.kind in STATIC_RESULTS:
            raise MechanismError(f"{name} is a result of statics, which the sweep command gives")
        values = measure(self, result.kind, result.of)
        return np.abs(values) if result.unsigned else values

    def _link(self, link: str, order: int) -> Array:
        index = self._system.index
        return self._links[order][1][:, index[require(link, index, "link")]] + 0.0

    def _point(self, point: str, order: int) -> Vectors:
        drawn = self._system.drawn
        link, arm = self._system.arm(require(point, drawn.points, "point"))
        shift, turn = (part[:, link] for part in self._links[order])
        turned = np.exp(1j * self._links[0][1][:, link]) * arm
        if order == 0:
            return np.asarray(drawn.points[point] + (shift + (turned - arm)) * drawn.size)
        inward = self._links[1][1][:, link] ** 2 if order == 2 else 0
        return np.asarray((shift + (1j * turn - inward) * turned) * drawn.size)


def measure(motion: Motion, kind: str, of: tuple[str, ...]) -> Array:
    """One of the kinds of named result."""
    subject = RESULTS[kind][0]
    if subject == "link":
        first, *base = (motion._link(link, ("rotation", "omega", "alpha").index(kind)) for link in of)
        return first - sum(base)
    order = 1 if kind in ("speed", "vx", "vy") else 2 if kind in ("acceleration", "ax", "ay") else 0
    vector, *others = (motion._point(point, order) for point in (of[::-1] if subject == "segment" else of))
    vector = vector - sum(others)
    if kind == "angle":
        return np.unwrap(np.angle(vector))
    return vector.real if kind.endswith("x") else vector.imag if kind.endswith("y") else np.abs(vector)


def field(motion: Motion, link: str, at: complex) -> complex:
    """In the first pose, the velocity of the link's point that lies at `at`."""
    system = motion._system
    index = system.index[link]
    (shift, _), (velocity, omega) = ([part[0, index] for part in state] for state in motion._links[:2])
    arm = system.scaled(at) - system.origins[index] - shift
    return complex((velocity + 1j * omega * arm) * system.drawn.size)


def poses(motion: Motion) -> Iterator[Pose]:
    return map(motion._system.pose, motion._states)


def reference(motion: Motion, link: str, order: int) -> Vectors:
    """The place, velocity or acceleration of the middle of a link's points."""
    system = motion._system
    index = system.index[link]
    shift = motion._links[order][0][:, index]
    return np.asarray(
        shift * system.drawn.size + (system.drawn.centre + system.origins[index] * system.drawn.size) * (order == 0)
    )


def columns(motion: Motion) -> dict[str, list[float]]:
    """Every quantity of the motion under a heading that gives its unit."""
    m = motion._mechanism
    table = {f"driver [{motion._driver_unit}]": motion.driver()}
    for point in m.points:
        for kind in ("x", "y", "vx", "vy", "ax", "ay"):
            table[f"{kind}_{point} [{RESULTS[kind][1].unit}]"] = measure(motion, kind, (point,))
    for link in list(m.links)[1:]:
        table[f"rotation_{link} [rad]"] = motion.rotation(link)
        table[f"omega_{link} [rad/s]"] = motion.omega(link)
        table[f"alpha_{link} [rad/s^2]"] = motion.alpha(link)
    for name, result in (entry for entry in m.results.items() if entry[1].kind not in STATIC_RESULTS):
        table[f"result_{name} [{RESULTS[result.kind][1].unit}]"] = motion.value(name)
    return {heading.replace("s²]", "s^2]"): (values + 0.0).tolist() for heading, values in table.items()}


def _xy(vectors: Vectors) -> Array:
    return np.stack([vectors.real, vectors.imag], axis=-1) + 0.0
