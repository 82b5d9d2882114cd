"""Names the points as many textbooks do: O₂ for the pivot of link 2, and A, B, C for the others."""

from mechdraw.model.edits.renaming import renamed
from mechdraw.model.mechanism import Mechanism
from mechdraw.model.names import free_name, new_point_name


def with_textbook_names(m: Mechanism) -> Mechanism:
    """The letters follow the order of the links, and the frame's own points come last."""
    names: dict[str, str] = {}
    others = {*(m.place_names - set(m.points)), *m.loads}  # of circles, contacts and loads
    for point in m.links[m.frame]:
        if turning := [link for link in m.carriers[point] if link != m.frame]:
            taken, wanted = {*others, *names.values()}, f"O{turning[0]}"
            names[point] = wanted if turning[0].isdigit() and wanted not in taken else free_name("O", taken)
    for link in [*list(m.links)[1:], m.frame]:
        for point in m.links[link]:
            if point not in names:
                names[point] = new_point_name({*others, *names.values()})
    return renamed(m, point=lambda name: names.get(name, name))
