"""Cords, ropes and belts."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import TYPE_CHECKING, Annotated, Self

from mechdraw.base.errors import MechanismError, listed, require
from mechdraw.base.quantities import Quantity
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import (
    ANGLE,
    NUMBER,
)
from mechdraw.model.elements.circles import teeth_against_radii
from mechdraw.model.elements.element import Element, Mirror
from mechdraw.model.elements.fields import (
    Amount,
    Flag,
    Keywords,
    Lookup,
    Name,
    Names,
    Noun,
    Pair,
    require_distinct,
)

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism


@dataclass(frozen=True, eq=False, repr=False)
class Cord(Element):
    """It runs along a `path` of points and circles, and `wraps` each circle cw or ccw.

    It grips a moving circle unless that is among its `slips`, and slides over a fixed one unless that is among its
    `grips`. `angles` are angles of wrap, in place of the drawn ones.
    """

    path: Annotated[tuple[str, ...], Names(Noun.POINT_OR_CIRCLE, may_repeat=True)]
    wraps: Annotated[tuple[str, ...], Keywords()] = ()
    closed: Annotated[bool, Flag()] = False
    slips: Annotated[tuple[str, ...], Names(Noun.CIRCLE)] = ()
    grips: Annotated[tuple[str, ...], Names(Noun.CIRCLE)] = ()
    friction: Annotated[Quantity | None, Amount(NUMBER, translatable("Friction"))] = None  # where it slips
    angles: Annotated[
        tuple[tuple[str, Quantity], ...],
        Lookup(Name(Noun.POINT_OR_CIRCLE), Amount(ANGLE, key="angle"), '{ drum = "270°" }'),
    ] = ()
    # The strand that is tied to a sliding link runs along that link's guide.
    parallel: Annotated[bool, Flag(translatable("Parallel to the slope or guide"), since=2)] = False

    def guided_ends(self, m: "Mechanism") -> list[tuple[str, int]]:
        """Each end that is tied to a link that slides on a guide or a face, with that joint's index."""
        ends = [] if self.closed else [end for end in (self.path[0], self.path[-1]) if end in m.points]
        guides = [n for n, joint in enumerate(m.joints) if joint.kind in ("prismatic", "face") and not joint.cylinder]
        return [(end, n) for end in ends for n in guides if end in m.links[m.joints[n].links[0]]]

    @property
    def on_the_way(self) -> tuple[str, ...]:
        """The path without its ends."""
        return self.path if self.closed else self.path[1:-1]

    @property
    def strands(self) -> list[Pair]:
        return list(pairwise(self.path + self.path[:1] if self.closed else self.path))

    def slides_over(self, m: "Mechanism", name: str) -> bool:
        """For a point or a circle on the way."""
        if name not in m.circles or name in self.slips:
            return True
        return m.circles[name].link == m.frame and name not in self.grips

    def _has_strands(self) -> bool:
        return len(self.path) > 1 and all(a != b for a, b in self.strands)

    def check_rules(self, m: "Mechanism") -> None:
        if not self._has_strands():
            raise MechanismError(tr("its path needs at least two points or circles, and none twice in a row"))
        circles = [name for name in self.path if name in m.circles]
        if len(self.wraps) != len(circles) or not set(self.wraps) <= {"cw", "ccw"}:
            raise MechanismError(
                tr('"wraps" needs "cw" or "ccw" for each of the {count} circles of its path', count=len(circles))
            )
        require_distinct((*self.slips, *self.grips), circles, tr("circle of its path"))
        for name, _ in self.angles:
            require(name, self.path, tr("point or circle of its path"))

    def remarks(self, m: "Mechanism") -> Iterator[str]:
        sliding = {name for name in self.on_the_way if self.slides_over(m, name)}
        yield from self._idle_keys(m, sliding)
        gripped = [name for name in self.path if name in m.circles and name not in sliding]
        for a, b in combinations(gripped, 2):
            if mismatch := teeth_against_radii(m, a, b):
                yield tr("on {mismatch}; a cord runs on the radii", mismatch=mismatch)
                break
        if m.loads and not self.closed:
            for point in filter(m.rubs_at, dict.fromkeys((self.path[0], self.path[-1]))):
                yield tr(
                    "it is taken to be tied to link {link}, the first on the rubbing pin {point}",
                    link=m.carriers[point][0],
                    point=point,
                )

    def _idle_keys(self, m: "Mechanism", sliding: Collection[str]) -> Iterator[str]:
        fixed = {name for name, circle in m.circles.items() if circle.link == m.frame}
        if idle := listed(name for name in self.slips if name not in self.on_the_way or name in fixed):
            yield tr('"slips" has no effect on {names}; it is for moving circles between the cord\'s ends', names=idle)
        if idle := listed(name for name in self.grips if name not in self.on_the_way or name not in fixed):
            yield tr('"grips" has no effect on {names}; it is for fixed circles between the cord\'s ends', names=idle)
        if self.parallel and not self.guided_ends(m):
            yield tr('"parallel" has no effect, for neither end is tied to a link that slides')
        if self.friction is not None and not sliding:
            yield tr('"friction" has no effect, for the cord slips nowhere')
        if idle := listed(name for name, _ in self.angles if name not in sliding or self.friction is None):
            yield tr('"angles" has no effect on {names}; it counts only where the cord slips with friction', names=idle)

    @property
    def has_friction(self) -> bool:
        return bool(self.friction or self.angles)

    def after_edit(self, m: "Mechanism", before: "Mechanism") -> Self | None:
        """A cord outlives a pulley on its way, but not the loss of an end."""
        left = {*m.points, *m.circles}
        if not self.closed and not {self.path[0], self.path[-1]} <= left:
            return None
        circles = [name for name in self.path if name in before.circles]
        cord = self.changed(
            path=tuple(name for name in self.path if name in left),
            wraps=tuple(sense for name, sense in zip(circles, self.wraps, strict=True) if name in left),
            slips=tuple(name for name in self.slips if name in left),
            grips=tuple(name for name in self.grips if name in left),
            angles=tuple((name, angle) for name, angle in self.angles if name in left),
        )
        return cord if cord._has_strands() else None

    def mirrored(self, m: "Mechanism", mirror: Mirror) -> Self:
        centres = [m.circles[name].centre if name in m.circles else name for name in self.path]
        if not all(centre in mirror.points for centre in centres):
            return self
        return self.changed(wraps=tuple(map(other_way, self.wraps)))


def other_way(sense: str) -> str:
    return "cw" if sense == "ccw" else "ccw"
