"""A free outline of a link, or a hole in it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, Self

from mechdraw.base.errors import MechanismError
from mechdraw.base.quantities import Quantity
from mechdraw.base.translation import tr
from mechdraw.base.units import LENGTH
from mechdraw.model.elements.element import folded, read_key
from mechdraw.model.elements.fields import Amount, Field, Flag, Name, Noun, Rewrite
from mechdraw.model.elements.places import Attached, Carry, Place, PlaceField, located, place_at

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism

MOST_STOPS = 200
_FARTHEST = 1e4  # metres
_PLACE = PlaceField()


class Stop(NamedTuple):
    """A corner; or a place on the arc between the corners before and after it."""

    place: Place
    is_on_arc: bool = False


class Stops(Field):
    def read(self, data: Any) -> tuple[Stop, ...]:
        if not isinstance(data, list) or not 1 <= len(data) <= MOST_STOPS:
            example = '["A", [20, 10], { through = [30, 0] }, [20, -10]]'
            raise MechanismError(
                tr("it must be a list of 1 to {most} places, such as {example}", most=MOST_STOPS, example=example)
            )
        return tuple(map(self._stop, data))

    def _stop(self, data: Any) -> Stop:
        if isinstance(data, dict):
            return Stop(read_key(folded(data, ["through"]), "through", _PLACE.read), is_on_arc=True)
        return Stop(_PLACE.read(data))

    def write(self, value: tuple[Stop, ...]) -> list[Any]:
        return [{"through": _PLACE.write(place)} if is_on_arc else _PLACE.write(place) for place, is_on_arc in value]

    def check(self, value: tuple[Stop, ...], owner: Any, m: "Mechanism") -> None:
        for stop in value:
            _PLACE.check(stop.place, owner, m)

    def rewritten(self, value: tuple[Stop, ...], owner: Any, m: "Mechanism", rewrite: Rewrite) -> tuple[Stop, ...]:
        return tuple(stop._replace(place=_PLACE.rewritten(stop.place, owner, m, rewrite)) for stop in value)


@dataclass(frozen=True, eq=False, repr=False)
class Outline(Attached):
    """Its path is closed. With a `radius` it runs that far outside the path, so that one place gives a circle."""

    since = 2

    link: Annotated[str, Name(Noun.LINK)]
    path: Annotated[tuple[Stop, ...], Stops()]
    radius: Annotated[Quantity, Amount(LENGTH)] = 0
    hole: Annotated[bool, Flag()] = False

    def check_rules(self, m: "Mechanism") -> None:
        for (place, is_on_arc), before in zip(self.path, (self.path[-1], *self.path), strict=False):
            if isinstance(place, str) and place not in m.links[self.link]:
                raise MechanismError(tr("{point} is not a point of link {link}", point=place, link=self.link))
            if is_on_arc and (before.is_on_arc or len(self.path) < 3):
                raise MechanismError(tr('each "through" stands between two corners, which are the ends of its arc'))
        radius = m.scope.si(self.radius, LENGTH)
        if len(self.path) < 3 and not radius:
            raise MechanismError(tr('it needs three places or more, or a "radius"'))
        if len(self.path) > MOST_STOPS:
            raise MechanismError(tr("it may have {most} places at most", most=MOST_STOPS))
        first, *others = self._sketched(m)
        if max([radius, *(abs(place - first) for place in others)]) > _FARTHEST:
            raise MechanismError(tr("it may measure 10 km at most"))

    def _sketched(self, m: "Mechanism") -> list[complex]:
        return [located(m, stop.place, self.link) for stop in self.path]

    def remarks(self, m: "Mechanism") -> Iterator[str]:
        first, *others = self._sketched(m)
        run = max((place - first for place in others), key=abs, default=0)
        is_flat = not run or all(abs(((place - first) / run).imag) < 1e-9 for place in others)
        if is_flat and not m.scope.si(self.radius, LENGTH):
            yield tr("its places are in line, so it encloses nothing")

    def attributes_on(self, m: "Mechanism", link: str) -> Collection[str]:
        return ["path"] if link == self.link else []

    def carried(self, carry: Carry, key: str | int) -> Self:
        if not carry.concerns(self.link):
            return self
        after, link = carry.after, carry.link(self.link) or self.link
        path = []
        for stop in self.path:
            place = carry.place(stop.place, self.link)
            if isinstance(place, str) and place in after.points and place not in after.links[link]:
                place = place_at(after, link, after.sketch[place])  # the point has left the link
            path.append(stop._replace(place=place))
        return self.changed(link=link, path=tuple(path))
