"""How large a document may be. Each limit is far above real use, and keeps a refusal quick."""

from collections.abc import Mapping

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.mathematics.parser import unescaped
from mechdraw.base.translation import tr
from mechdraw.model.mechanism import TABLES, Mechanism, place_name

_COUNTED = ("links", "points", "parameters", *TABLES)
_MOST = {"links": 300, "drivers": 300, "dimensions": 2000}
_MOST_OF_OTHERS = 1000
_MOST_ON_A_PIN = 100
_LONGEST_LIST = 100
_LONGEST_TEXT = 1000


def check_counts(counts: Mapping[str, int]) -> None:
    """Of the entries of each table."""
    for table in _COUNTED:
        count, most = counts.get(table, 0), _MOST.get(table, _MOST_OF_OTHERS)
        if count > most:
            raise MechanismError(
                tr(
                    "a mechanism may have {most} {table} at most, and this has {count}",
                    most=most,
                    table=table,
                    count=count,
                )
            )


def check_size(m: Mechanism) -> None:
    check_counts({table: len(getattr(m, table)) for table in _COUNTED})
    for point, links in m.carriers.items():
        if len(set(links)) > _MOST_ON_A_PIN:
            part = Part("points", point)
            error = MechanismError(tr("a pin may join {most} links at most", most=_MOST_ON_A_PIN))
            raise error.within(place_name(part), [part])
    lengths = {"notes": len(m.figure.notes), "via": len(m.figure.via)}
    lengths |= {place_name(part): len(cord.path) for part, cord in m.entries("cords")}
    for name, length in lengths.items():
        if length > _LONGEST_LIST:
            raise MechanismError(tr("{name} may have {most} entries at most", name=name, most=_LONGEST_LIST))
    if any(len(text) > _LONGEST_TEXT for text in (m.title, *(unescaped(note.text) for note in m.figure.notes))):
        raise MechanismError(tr("the title and each note may have {most} characters at most", most=_LONGEST_TEXT))
