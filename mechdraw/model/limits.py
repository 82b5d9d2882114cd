"""How large a document may be. Each limit is far above real use, and keeps a refusal quick."""

from mechdraw.base.errors import MechanismError, Part
from mechdraw.model.mechanism import Mechanism

_MOST = {"links": 300, "drivers": 300, "dimensions": 2000}
_MOST_OF_OTHERS = 1000
_TABLES = ("points", "parameters", "joints", "circles", "contacts", "cords", "loads", "bearings", "lines", "results")
_MOST_ON_A_PIN = 100
_LONGEST_TEXT = 1000


def check_counts(counts: dict[str, int]) -> None:
    """Of the entries of each table."""
    for table in (*_MOST, *_TABLES):
        if counts.get(table, 0) > (most := _MOST.get(table, _MOST_OF_OTHERS)):
            raise MechanismError(f"a mechanism may have {most} {table} at most, and this has {counts[table]}")


def check_size(m: Mechanism) -> None:
    check_counts({table: len(getattr(m, table)) for table in (*_MOST, *_TABLES)})
    for point, links in m.carriers.items():
        if len(set(links)) > _MOST_ON_A_PIN:
            raise MechanismError(
                f"point {point}: a pin may join {_MOST_ON_A_PIN} links at most", [Part("points", point)]
            )
    lists = {"notes": m.figure.notes, "via": m.figure.via} | {f"cord {n}": c.path for n, c in enumerate(m.cords, 1)}
    if name := next((name for name, items in lists.items() if len(items) > _MOST_ON_A_PIN), None):
        raise MechanismError(f"{name} may have {_MOST_ON_A_PIN} entries at most")
    if any(len(text) > _LONGEST_TEXT for text in (m.title, *(note.text for note in m.figure.notes))):
        raise MechanismError(f"the title and each note may have {_LONGEST_TEXT} characters at most")
