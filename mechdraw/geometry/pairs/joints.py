"""The lower pairs: pins and sliders."""

from dataclasses import dataclass

from mechdraw.geometry.measures import Equation, Gap, Shift, Turn
from mechdraw.geometry.pairs.protocol import Mover
from mechdraw.model.elements.fields import Pair


@dataclass(frozen=True)
class Pin:
    links: Pair
    point: str
    at: complex
    pole_acceleration = 0j

    def equations(self) -> tuple[Equation, ...]:
        return Gap(self.links, self.at, 1), Gap(self.links, self.at, 1j)

    def coordinate(self) -> Equation:
        return Turn(self.links)

    def pole(self) -> tuple[complex, int]:
        return self.at, 1

    def moved(self, mover: Mover) -> "Pin":
        return Pin(self.links, self.point, mover.points[self.point])


@dataclass(frozen=True)
class Slide:
    links: Pair
    point: str
    at: complex
    axis: complex
    kind: str = "prismatic"  # its type in the file
    pole_acceleration = 0j

    def equations(self) -> tuple[Equation, ...]:
        return Turn(self.links), Shift(self.links, self.at, 1j * self.axis)

    def coordinate(self) -> Equation:
        return Shift(self.links, self.at, self.axis)

    def pole(self) -> tuple[complex, int]:
        return 1j * self.axis, 0

    def moved(self, mover: Mover) -> "Slide":
        axis = self.axis * mover.rotations[self.links[1]]
        return Slide(self.links, self.point, mover.points[self.point], axis, self.kind)
