"""Edits that remove or rename parts, and mend whatever referred to them."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from mechdraw.base.errors import MechanismError, Part
from mechdraw.model.edits.adding import attach, coordinates, detach, new_point_name, with_dimension, with_figure
from mechdraw.model.elements.loads import Load
from mechdraw.model.mechanism import RESULTS, Contact, Cord, Dimension, Mechanism, Pair, Prismatic, Result, joined

Names = Callable[[str], str]


def delete(m: Mechanism, parts: Iterable[Part]) -> Mechanism:
    """Removes parts, and with them only what cannot exist without them."""
    doomed = set(parts)

    def kept(table: str) -> tuple[object, ...]:
        return tuple(item for index, item in enumerate(getattr(m, table)) if Part(table, index) not in doomed)

    links = {}
    for link, points in m.links.items():
        tables = ("points", "supports") if link == m.frame else ("points",)
        if link == m.frame or Part("links", link) not in doomed:
            links[link] = tuple(p for p in points if all(Part(table, p) not in doomed for table in tables))
    lists = {table: kept(table) for table in ("joints", "contacts", "cords", "drivers", "dimensions", "lines")}
    loads = {name: load for name, load in m.loads.items() if Part("loads", name) not in doomed}
    circles = {name: circle for name, circle in m.circles.items() if Part("circles", name) not in doomed}
    after = replace(m, links=links, circles=circles, loads=loads, **lists)  # type: ignore[arg-type]
    # A deleted line takes its end points along, unless something else uses them.
    for point in {point for line in m.lines if line not in after.lines for point in line}:
        uses = (
            *after.lines,
            *(cord.path for cord in after.cords),
            *((c.centre,) for c in circles.values()),
            *(joint.along or () for joint in after.joints),
        )
        if m.carriers[point] == (m.frame,) and not any(point in use for use in uses):
            after = detach(after, m.frame, point)
    return pruned(after, m)


def pruned(m: Mechanism, before: Mechanism) -> Mechanism:
    """Drops what an edit has left dangling."""
    while True:
        joints = tuple(_mended(m, j, before) for j in m.joints if _has_block(m, j))
        circles = {name: circle for name, circle in m.circles.items() if circle.centre in m.links.get(circle.link, ())}
        # A block or a wheel is whole with one point, but only while it has its joint or its circle.
        sliding = {link for joint in joints for link in joint.links} | {circle.link for circle in circles.values()}
        was_sliding = {link for joint in before.joints for link in joint.links} | {
            c.link for c in before.circles.values()
        }
        links = {
            link: points
            for link, points in m.links.items()
            if link == m.frame
            or len(points) > 1
            or link in sliding
            or (points and len(before.links.get(link, ())) == 1 and link not in was_sliding)
        }
        if (joints, links) == (m.joints, m.links):
            break
        m = replace(m, joints=joints, links=links)
    m = replace(m, circles=circles)
    m = replace(m, points={name: at for name, at in m.points.items() if m.carriers[name]})

    m = replace(m, contacts=tuple(c for c in m.contacts if _touches(m, c)), cords=tuple(_led(m, before)))

    def is_meaningful(dimension: Dimension) -> bool:
        """A link's own dimension goes with the link."""
        if not set(dimension.uses) <= set(m.points):
            return False
        own = set(dimension.uses) <= set(before.points) and before.common_link(dimension.uses) is not None
        return not own or m.common_link(dimension.uses) is not None

    def is_joined(pair: Pair) -> bool:
        if not set(pair) <= set(m.links):
            return False
        return bool(
            m.slide_between(pair) or m.rolls_between(pair) or (not before.slide_between(pair) and m.pins_between(pair))
        )

    m = replace(
        m,
        drivers=tuple(driver for driver in m.drivers if is_joined(driver.links)),
        dimensions=tuple(filter(is_meaningful, m.dimensions)),
        lines=tuple(line for line in m.lines if set(line) <= set(m.points) and m.common_link(line)),
        loads={name: load for name, load in m.loads.items() if _acts(m, load, before)},
        bearings={point: bearing for point, bearing in m.bearings.items() if len(m.carriers.get(point, ())) > 1},
    )
    # Strands are named by number, which a change of cords would hand to others.
    results = {
        k: r for k, r in m.results.items() if m.has_subject(r) and (r.kind != "tension" or m.cords == before.cords)
    }
    m = replace(m, results=results)
    figure, moving = m.figure, list(m.links)[1:]
    return with_figure(
        m,
        point=figure.point if figure.point in m.points else None,
        at=figure.at if figure.at in m.points else None,
        link=figure.link if figure.link in moving else None,
        through=figure.through if set(figure.through) <= set(moving) else (),
        via=tuple(route for route in figure.via if {*route[0], *route[1]} <= set(m.links)),
    )


def _acts(m: Mechanism, load: Load, before: Mechanism) -> bool:
    """A load stays with its link, and goes with it."""
    if not {*load.along, *load.points, *filter(None, [load.at])} <= set(m.points):
        return False
    if load.kind == "screw":
        return set(load.links) <= set(m.links) and m.slide_between((load.links[0], load.links[1])) is not None
    link = load.link or (before.loaded_link(load.at) if load.at and load.at in before.points else None)
    return link is None or (link in m.links and (load.link is None or load.at in (None, *m.links[link])))


def _touches(m: Mechanism, contact: Contact) -> bool:
    if contact.subject not in (m.points if contact.kind == "slot" else m.circles):
        return False
    edge = contact.edge or ()
    whole = contact.on in m.circles if contact.on else set(edge) <= set(m.points) and m.common_link(edge) is not None
    return whole and len(set(m.contact_links(contact))) == 2


def _led(m: Mechanism, before: Mechanism) -> Iterator[Cord]:
    """A cord outlives a pulley on its way, but not the loss of an end."""
    for cord in m.cords:
        senses = iter(cord.wraps)
        way = [(name, next(senses) if name in before.circles else None) for name in cord.path]
        left = [stop for stop in way if stop[0] in m.points or stop[0] in m.circles]
        path = tuple(name for name, _ in left)
        has_ends = cord.closed or (left[:1], left[-1:]) == (way[:1], way[-1:])
        if has_ends and len(path) > 1 and all(a != b for a, b in pairwise(path + path[: cord.closed])):
            slips, grips = (tuple(name for name in names if name in path) for names in (cord.slips, cord.grips))
            angles = tuple(angle for angle in cord.angles if angle[0] in path)
            yield replace(
                cord,
                path=path,
                wraps=tuple(sense for _, sense in left if sense),
                slips=slips,
                grips=grips,
                angles=angles,
            )


def _has_block(m: Mechanism, joint: Prismatic) -> bool:
    return joint.links[1] in m.links and joint.at in m.links.get(joint.links[0], ())


def _mended(m: Mechanism, joint: Prismatic, before: Mechanism) -> Prismatic:
    """A guide that has lost one of its points keeps its direction."""
    if joint.along is None or set(joint.along) <= set(m.links[joint.links[1]]):
        return joint
    way = before.sketch[joint.along[1]] - before.sketch[joint.along[0]]
    return replace(joint, angle=math.degrees(math.atan2(way.imag, way.real)), along=None)


def renamed(m: Mechanism, point: Names = str, link: Names = str) -> Mechanism:
    """The mechanism with every name mapped to a new one. Circles share their names with points."""

    def subject(result: Result) -> tuple[str, ...]:
        kind, of = RESULTS[result.kind][0], result.of
        efforts = {
            m.effort_name(n): m.effort_name(n)[0] + joined(pair(d.links, link), "_") for n, d in enumerate(m.drivers)
        }
        if kind == "load":
            return of if of[0] in m.loads else (efforts[of[0]],)
        if kind == "joint":
            return (point(of[0]), *map(link, of[1:]))
        return of if kind == "strand" else tuple(map(link if kind == "link" else point, of))

    ids = {f"{kind}-{old}": f"{kind}-{point(old)}" for kind in ("point", "support", "velocity") for old in m.points}
    ids |= {f"{kind}-{old}": f"{kind}-{link(old)}" for kind in ("link", "plate") for old in m.links}
    ids |= {f"label-{old}": f"label-{new}" for old, new in ids.items()}

    def pair(names: Pair, to: Names) -> Pair:
        return to(names[0]), to(names[1])

    return replace(
        m,
        points={point(name): at for name, at in m.points.items()},
        links={link(name): tuple(map(point, points)) for name, points in m.links.items()},
        joints=tuple(
            replace(j, links=pair(j.links, link), at=point(j.at), along=j.along and pair(j.along, point))
            for j in m.joints
        ),
        circles={point(name): replace(c, link=link(c.link), centre=point(c.centre)) for name, c in m.circles.items()},
        contacts=tuple(
            replace(c, subject=point(c.subject), on=c.on and point(c.on), edge=c.edge and pair(c.edge, point))
            for c in m.contacts
        ),
        cords=tuple(
            replace(
                c,
                path=tuple(map(point, c.path)),
                slips=tuple(map(point, c.slips)),
                grips=tuple(map(point, c.grips)),
                angles=tuple((point(k), a) for k, a in c.angles),
            )
            for c in m.cords
        ),
        drivers=tuple(replace(driver, links=pair(driver.links, link)) for driver in m.drivers),
        loads={
            name: replace(
                load,
                link=load.link and link(load.link),
                at=load.at and point(load.at),
                along=tuple(map(point, load.along)),
                points=tuple(map(point, load.points)),
                links=tuple(map(link, load.links)),
            )
            for name, load in m.loads.items()
        },
        bearings={point(name): bearing for name, bearing in m.bearings.items()},
        dimensions=tuple(_repointed(dimension, point) for dimension in m.dimensions),
        lines=tuple(pair(line, point) for line in m.lines),
        results={name: replace(result, of=subject(result)) for name, result in m.results.items()},
        figure=replace(
            m.figure,
            point=m.figure.point and point(m.figure.point),
            at=m.figure.at and point(m.figure.at),
            link=m.figure.link and link(m.figure.link),
            through=tuple(map(link, m.figure.through)),
            via=tuple((pair(pole, link), pair(thirds, link)) for pole, thirds in m.figure.via),
            hide=tuple(ids.get(id, id) for id in m.figure.hide),
            labels=tuple({ids.get(id, id): offset for id, offset in m.figure.labels}.items()),
        ),
    )


def _repointed(d: Dimension, point: Names) -> Dimension:
    return replace(d, points=tuple(map(point, d.points)), line=d.line and (point(d.line[0]), point(d.line[1])))


def _swap(old: str, new: str) -> Names:
    return lambda name: new if name == old else name


def rename(m: Mechanism, part: Part, name: str) -> Mechanism:
    is_link = part.table == "links"
    if name != part.key and name in (m.links if is_link else [*m.points, *m.circles]):
        raise MechanismError(f'there is a {"link" if is_link else "point"} "{name}" already', [Part(part.table, name)])
    swap = _swap(str(part.key), name)
    return renamed(m, link=swap) if is_link else renamed(m, point=swap)


def renumbered(m: Mechanism, frame: int) -> Mechanism:
    """Numbers the links in their order, from the frame's number. Links with names of their own keep them."""
    numbered = [link for link in m.links if link.isdigit() or link == m.frame]
    numbers = {link: str(number) for number, link in enumerate(numbered, frame)}
    return renamed(m, link=lambda link: numbers.get(link, link))


def join_points(m: Mechanism, point: str, onto: str) -> Mechanism:
    """Makes one pin of two points, at the second one's place."""
    if link := m.common_link((point, onto)):
        raise MechanismError(
            f"{point} and {onto} are both on link {link}, so they cannot be one pin", [Part("links", link)]
        )

    def survives(d: Dimension) -> bool:
        groups = (d.points, d.line or ()) if d.kind == "angle" else (d.uses,)
        return not any({point, onto} <= set(group) for group in groups)

    dimensions = tuple(filter(survives, m.dimensions))
    points = {name: at for name, at in m.points.items() if name != point}
    return renamed(replace(m, points=points, dimensions=dimensions), _swap(point, onto))


def weld(m: Mechanism, point: str) -> Mechanism:
    """Makes one link of the moving links on a pin. A rod welded to its block is laid along the guide."""
    first, *others = [link for link in m.carriers[point] if link != m.frame] or [m.frame]
    if not others or any(set(joint.links) <= {first, *others} for joint in m.joints):
        raise MechanismError(f"{point} joins no two moving links that could be one", [Part("points", point)])
    points = tuple(dict.fromkeys(own for link in (first, *others) for own in m.links[link]))
    kept = {link: own for link, own in m.links.items() if link not in others}
    figure = replace(m.figure, through=(), via=())
    welded = replace(
        m,
        drivers=tuple(driver for driver in m.drivers if not set(driver.links) <= {first, *others}),
        results={k: result for k, result in m.results.items() if not set(result.of) & set(others)},
        figure=figure,
    )
    welded = replace(renamed(welded, link=lambda link: first if link in others else link), links=kept | {first: points})
    for joint in welded.joints:
        ends = [end for end in points if end != point and end not in (joint.along or ())]
        if joint.at == point and joint.along and len(ends) == 1:
            way = (m.sketch[ends[0]] - m.sketch[point]) / (m.sketch[joint.along[1]] - m.sketch[joint.along[0]])
            if abs(way.imag) < 0.5 * abs(way.real):
                welded = with_dimension(welded, Dimension("on-line", (ends[0],), joint.along))
    return welded


def fix_wheel(m: Mechanism, name: str) -> Mechanism:
    """Makes a circle part of the frame, as a ring gear or a fixed drum is."""
    circle = m.circles[name]
    fixed = replace(attach(m, m.frame, circle.centre), circles={**m.circles, name: replace(circle, link=m.frame)})
    return pruned(fixed, m)


def split_pin(m: Mechanism, point: str, gap: float) -> Mechanism:
    """Gives each link on a pin its own point, `gap` from the last."""
    before = m
    for number, link in enumerate(m.carriers[point][1:], 1):
        name, own = new_point_name(m.points), set(m.links[link])
        swap = _swap(point, name)
        others = [m.sketch[other] - m.sketch[point] for other in m.links[link] if m.sketch[other] != m.sketch[point]]
        at = m.sketch[point] + number * gap * (1j * others[0] / abs(others[0]) if others else 1)
        joints = [replace(j, at=swap(j.at)) if j.links[0] == link else j for j in m.joints]
        m = replace(
            m,
            points={**m.points, name: coordinates(m, at)},
            links={**m.links, link: tuple(map(swap, m.links[link]))},
            joints=tuple(
                replace(j, along=(swap(j.along[0]), swap(j.along[1]))) if j.along and j.links[1] == link else j
                for j in joints
            ),
            loads={
                k: replace(load, at=name)
                if load.at == point and link == (load.link or before.loaded_link(point))
                else load
                for k, load in m.loads.items()
            },
            circles={k: replace(c, centre=swap(c.centre)) if c.link == link else c for k, c in m.circles.items()},
            contacts=tuple(
                replace(c, edge=(swap(c.edge[0]), swap(c.edge[1]))) if c.edge and set(c.edge) <= own else c
                for c in m.contacts
            ),
            dimensions=tuple(_repointed(d, swap) if _concerns(d, point, own) else d for d in m.dimensions),
        )
    return pruned(m, before)


def _concerns(dimension: Dimension, point: str, own: Collection[str]) -> bool:
    return point in dimension.uses and set(dimension.uses) <= set(own)


def with_frame(m: Mechanism, link: str) -> Mechanism:
    """The inversion in which another link stands still."""
    inverted = replace(m, links={link: m.links[link], **m.links})
    return pruned(inverted, m)
