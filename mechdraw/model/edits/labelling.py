"""Gives points, links and results labels of the user's own."""

from mechdraw.base.errors import Part
from mechdraw.base.mathematics.parser import escaped
from mechdraw.model.edits.adding import with_element
from mechdraw.model.mechanism import Mechanism


def label_of(m: Mechanism, part: Part) -> str:
    """Nothing, for a part that is shown by its name."""
    if part.table == "results":
        return m.results[str(part.key)].label
    return m.labels.of(part.table, str(part.key))


def with_label(m: Mechanism, part: Part, label: str) -> Mechanism:
    """An empty label, or the part's own name, takes the label away."""
    label = "" if label == escaped(str(part.key)) else label
    if part.table == "results":
        return with_element(m, part, label=label)
    return m.changed(labels=m.labels.with_label(part.table, str(part.key), label))
