"""What a figure shows in place of the names of points and links."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, ClassVar, Self

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr, translatable
from mechdraw.model.elements.element import Element
from mechdraw.model.elements.fields import Lookup, MathText, Name, Noun, Rewrite

if TYPE_CHECKING:
    from mechdraw.model.mechanism import Mechanism

LONGEST_LABEL = 100
_Entries = tuple[tuple[str, str], ...]


class _LabelsOf(Lookup):
    def __init__(self, noun: Noun, example: str) -> None:
        super().__init__(Name(noun), MathText(longest=LONGEST_LABEL), example, since=2)
        self.noun = noun

    def check(self, value: _Entries, owner: "Labels", m: "Mechanism") -> None:
        self.noun.require(m, (name for name, _ in value))
        for name, label in value:
            try:
                self.values.check(label, owner, m)
            except MechanismError as error:
                raise error.within(f"{tr(self.noun.value)} {name}") from None

    def rewritten(self, value: _Entries, owner: "Labels", m: "Mechanism", rewrite: Rewrite) -> _Entries:
        """A part that is merged into another one loses its label with its name."""

        def is_merged(name: str) -> bool:
            new = rewrite.name(name, self.noun)
            return new != name and new in self.noun.names_in(m) and rewrite.name(new, self.noun) == new

        return tuple((rewrite.name(name, self.noun), label) for name, label in value if not is_merged(name))


@dataclass(frozen=True, eq=False, repr=False)
class Labels(Element):
    """Files, commands and JSON keep the names."""

    misplaced: ClassVar[Mapping[str, str]] = {
        "results": translatable('a result\'s label is its own key "label", under [results]')
    }

    points: Annotated[_Entries, _LabelsOf(Noun.POINT, "{ A = '$O_2$' }")] = ()
    links: Annotated[_Entries, _LabelsOf(Noun.LINK, '{ 2 = "crank" }')] = ()

    def of(self, table: str, name: str) -> str:
        """Nothing, for a part that is shown by its name."""
        return next((str(label) for own, label in getattr(self, table) if own == name), "")

    def with_label(self, table: str, name: str, label: str) -> Self:
        """An empty one brings the name back."""
        entries = dict(getattr(self, table)) | {name: label}
        return self.changed(**{table: tuple(entry for entry in entries.items() if entry != (name, ""))})

    def joined(self, other: "Labels") -> Self:
        return self.changed(points=self.points + other.points, links=self.links + other.links)

    def after_edit(self, m: "Mechanism", before: "Mechanism") -> Self:
        return self.changed(
            points=tuple(entry for entry in self.points if entry[0] in m.points),
            links=tuple(entry for entry in self.links if entry[0] in m.links),
        )
