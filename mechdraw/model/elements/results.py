"""The named quantities that a file asks for."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Self

from mechdraw.base.errors import MechanismError, require
from mechdraw.base.translation import tr, translatable
from mechdraw.base.units import (
    ACCELERATION,
    ANGLE,
    ANGULAR_ACCELERATION,
    ANGULAR_SPEED,
    FORCE,
    LENGTH,
    NUMBER,
    POWER,
    SPEED,
    Kind,
)
from mechdraw.model.elements.element import Element
from mechdraw.model.elements.fields import (
    Flag,
    MathText,
    Noun,
    OneOrMore,
    Rewrite,
)
from mechdraw.model.elements.labels import LONGEST_LABEL

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism

# What each kind of result is taken of, and what it gives.
RESULTS: dict[str, tuple[str, Kind]] = {
    "x": ("point", LENGTH),
    "y": ("point", LENGTH),
    "speed": ("point", SPEED),
    "vx": ("point", SPEED),
    "vy": ("point", SPEED),
    "acceleration": ("point", ACCELERATION),
    "ax": ("point", ACCELERATION),
    "ay": ("point", ACCELERATION),
    "rotation": ("link", ANGLE),
    "omega": ("link", ANGULAR_SPEED),
    "alpha": ("link", ANGULAR_ACCELERATION),
    "length": ("segment", LENGTH),
    "angle": ("segment", ANGLE),
    "load": ("load", FORCE),
    "reaction": ("joint", FORCE),
    "tension": ("strand", FORCE),
    "loss": ("machine", POWER),
    "efficiency": ("machine", NUMBER),
    "self_locking": ("machine", NUMBER),
}
STATIC_RESULTS = ("load", "reaction", "tension", "loss", "efficiency", "self_locking")
_WHAT_OF_MUST_BE = {
    "point": translatable('"of" names one point or two'),
    "link": translatable('"of" names one link or two'),
    "segment": translatable('"of" names two points'),
    "load": translatable('"of" must be a load\'s name'),
    "joint": translatable('"of" must be a joint\'s point'),
    "strand": translatable('"of" must be the numbers of a cord and its strand'),
    "machine": translatable('"of" must be left out'),
}


class _Subject(OneOrMore):
    """What its names stand for depends on the kind of result."""

    def rewritten(self, value: tuple[str, ...], owner: "Result", m: "Mechanism", rewrite: Rewrite) -> tuple[str, ...]:
        if owner.subject == "load":
            for driver in m.drivers:
                if value == (driver.effort_name(m),) and value[0] not in m.loads:
                    return (driver.effort_name(m, driver.rewritten(m, Rewrite(rewrite.name)).links),)
        if owner.subject == "joint":
            return rewrite.name(value[0], Noun.POINT), *(rewrite.name(link, Noun.LINK) for link in value[1:])
        if owner.kind in STATIC_RESULTS:
            return value
        return tuple(rewrite.name(name, owner.noun) for name in value)


@dataclass(frozen=True, eq=False, repr=False)
class Result(Element):
    """A second name in `of` is what it is relative to."""

    kind: str
    of: Annotated[tuple[str, ...], _Subject()] = ()
    unsigned: Annotated[bool, Flag()] = False
    reverse: Annotated[bool, Flag()] = False  # for the other sense of motion
    label: Annotated[str, MathText(longest=LONGEST_LABEL, since=2)] = ""  # shown in place of its name

    @classmethod
    def kinds(cls) -> dict[str, type[Self]]:
        return dict.fromkeys(RESULTS, cls)

    @property
    def subject(self) -> str:
        return RESULTS[self.kind][0]

    @property
    def noun(self) -> Noun:
        """What a result of motion is taken of."""
        return Noun.LINK if self.subject == "link" else Noun.POINT

    def written(self) -> dict[str, Any]:
        data = super().written()
        return data | {"of": list(map(int, self.of))} if self.subject == "strand" else data

    def has_subject(self, m: "Mechanism") -> bool:
        """Whether what it is taken of exists."""
        if self.kind not in STATIC_RESULTS:
            return all(name in self.noun.names_in(m) for name in self.of)
        if not m.loads:
            return False
        if self.subject == "load":
            return len(self.of) == 1 and self.of[0] in (*m.sized_loads, *m.unknowns)
        if self.subject == "joint":
            return self._names_a_joint(m)
        if self.subject == "strand":
            counts = [len(cord.strands) for cord in m.cords]
            return self.of in [(str(n + 1), str(k + 1)) for n, count in enumerate(counts) for k in range(count)]
        return not self.of

    def _names_a_joint(self, m: "Mechanism") -> bool:
        if not self.of:
            return False
        place, *links = self.of
        carriers = m.carriers.get(place, ())
        if not links and len(carriers) > 2 and m.frame not in carriers:
            return False  # each link there takes a different force
        return place in {*m.points, *(contact.name for contact in m.contacts)} and set(links) <= set(m.links)

    def check_name(self, m: "Mechanism", name: str) -> None:
        """Any name will do."""

    def check_rules(self, m: "Mechanism") -> None:
        require(self.kind, RESULTS, tr("type"))
        if self.kind in STATIC_RESULTS:
            if not self.has_subject(m):
                raise MechanismError(tr(_WHAT_OF_MUST_BE[self.subject]) if m.loads else tr("there are no loads"))
            return
        if self.reverse:
            raise MechanismError(tr('"reverse" is for forces'))
        if len(self.of) not in ((2,) if self.subject == "segment" else (1, 2)):
            raise MechanismError(tr(_WHAT_OF_MUST_BE[self.subject]))
        self.noun.require(m, self.of)

    def remarks(self, m: "Mechanism") -> Iterator[str]:
        if self.reverse and self.kind == "self_locking":
            yield tr('"reverse" has no effect, for locking has only one sense')

    def after_edit(self, m: "Mechanism", before: "Mechanism") -> Self | None:
        # Strands are named by number, which a change of cords would hand to others.
        if self.subject == "strand" and m.cords != before.cords:
            return None
        return self if self.has_subject(m) else None
