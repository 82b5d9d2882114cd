"""Splits a linkage into its Assur groups: the smallest sets of links that the links before them determine."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from mechdraw.geometry.pose import Pose

_Node = tuple[bool, str]  # whether it is a pin and not a link, and its name


class Coupling(NamedTuple):
    """A joint as a group sees it. `at` is from the drawn pose's centre."""

    link: str
    other: str
    at: complex
    axis: complex | None = None  # None for a pin
    driver: int | None = None

    def reversed(self) -> "Coupling":
        return self._replace(link=self.other, other=self.link)


class Group(NamedTuple):
    links: tuple[str, ...]
    couplings: tuple[Coupling, ...]  # each one's `link` is of the group; its `other` may be an earlier link


def assur_groups(drawn: Pose) -> list[Group] | None:
    """In an order in which they can be solved. None unless pins, sliders and drivers are just enough by count."""
    m = drawn.mechanism
    if drawn.contacts or drawn.cords:
        return None
    freedoms = {(False, link): 3 for link in m.links if link != m.frame}
    equations: list[tuple[_Node, _Node]] = []
    for point, links in m.carriers.items():
        if len(links) > 1:
            freedoms |= {} if m.frame in links else {(True, point): 2}
            equations += 2 * [((True, point), (False, link)) for link in links if link != m.frame]
    pairs = 2 * [slide.links for slide in drawn.slides] + [drive.links for drive in drawn.drives]
    equations += [((False, a), (False, b)) for a, b in pairs]
    if len(equations) != sum(freedoms.values()) or (needs := _share_out(equations, freedoms)) is None:
        return None
    known, groups, joints = {m.frame}, [], _Joints(drawn)
    for nodes in _strong_components(needs):
        if links := tuple(name for is_pin, name in nodes if not is_pin):
            groups.append(Group(links, tuple(joints.of(links, known))))
            known.update(links)
    driven = sum(coupling.driver is not None for group in groups for coupling in group.couplings)
    return groups if driven == len(drawn.drives) else None


def families(drawn: Pose) -> dict[str, frozenset[str]] | None:
    """For each link: its own group, and the groups that it hangs from, back to the frame."""
    if (groups := assur_groups(drawn)) is None:
        return None
    found = {drawn.mechanism.frame: frozenset([drawn.mechanism.frame])}
    for group in groups:
        family = frozenset(group.links).union(*(found.get(own.other, ()) for own in group.couplings))
        found.update(dict.fromkeys(group.links, family))
    return found


def _share_out(
    equations: Sequence[tuple[_Node, _Node]], freedoms: Mapping[_Node, int]
) -> dict[_Node, list[_Node]] | None:
    """Gives each equation to one of its two ends, which then needs the other. None if some part has too many."""
    needs: dict[_Node, list[_Node]] = {node: [] for node in freedoms}
    for a, b in equations:
        reached: dict[_Node, _Node | None] = {node: None for node in (a, b) if node in needs}
        queue = list(reached)
        for node in queue:
            if len(needs[node]) < freedoms[node]:
                break
            for other in needs[node]:
                if other in needs and other not in reached:
                    reached[other] = node
                    queue.append(other)
        else:
            return None
        # Each node on the way hands one of its equations on, which makes room at the start.
        while before := reached[node]:
            needs[before].remove(node)
            needs[node].append(before)
            node = before
        needs[node].append(b if node == a else a)
    return needs


def _strong_components(needs: Mapping[_Node, Sequence[_Node]]) -> Iterator[list[_Node]]:
    """Nodes that need each other, after all that they need. Gabow's method, with no recursion."""
    unseen, rank = dict.fromkeys(needs), dict[_Node, int]()
    pending: list[_Node] = []
    starts: list[int] = []
    path: list[tuple[int, Iterator[_Node]]] = [(-1, iter(needs))]
    while path:
        own, ahead = path[-1]
        node = next(ahead, None)
        if node is None:
            path.pop()
            if starts and starts[-1] == own:
                component, pending = pending[starts.pop() :], pending[:own]
                rank.update(dict.fromkeys(component, len(needs)))
                yield component
        elif node in unseen:
            del unseen[node]
            rank[node] = len(pending)
            starts.append(len(pending))
            path.append((len(pending), iter(needs[node])))
            pending.append(node)
        else:
            while starts and starts[-1] > rank.get(node, len(needs)):
                starts.pop()


class _Joints:
    def __init__(self, drawn: Pose) -> None:
        self.drawn = drawn
        self.drivers = {(frozenset(drive.links), drive.rotary): index for index, drive in enumerate(drawn.drives)}
        self.slides: dict[str, list[Coupling]] = {link: [] for link in drawn.mechanism.links}
        for slide in drawn.slides:
            driver = self.drivers.get((frozenset(slide.links), False))
            coupling = Coupling(*slide.links, slide.at - drawn.centre, slide.axis, driver)
            self.slides[coupling.link].append(coupling)
            self.slides[coupling.other].append(coupling.reversed())

    def of(self, links: Sequence[str], known: set[str]) -> Iterator[Coupling]:
        """Each link's joints with the known links, and with those before it in the group."""
        m, earlier = self.drawn.mechanism, set[str]()
        for link in links:
            yield from (own for own in self.slides[link] if own.other in known or own.other in earlier)
            for point in m.links[link]:
                others = [k for k in m.carriers[point] if k in known] + [k for k in m.carriers[point] if k in earlier]
                if others:
                    driven = (k for k in others if (frozenset((link, k)), True) in self.drivers)
                    other = next(driven, others[0])
                    at = self.drawn.points[point] - self.drawn.centre
                    yield Coupling(link, other, at, None, self.drivers.get((frozenset((link, other)), True)))
            earlier.add(link)
