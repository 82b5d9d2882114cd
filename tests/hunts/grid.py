"""Random mechanisms on a coarse grid, and the redundant parts that people add to them."""

import cmath
import math
import random
from dataclasses import replace
from itertools import count, product

import numpy as np

from mechdraw.model.elements.circles import Circle
from mechdraw.model.elements.contacts import Rolling, Slot
from mechdraw.model.elements.joints import Prismatic
from mechdraw.model.validation import validate
from tests.builders import CHAINS, EIGHT_LINK_CHAINS, _velocity_equations, build

GRID = [complex(x, y) for x, y in product(range(5), repeat=2)]


def on_grid(seed):
    """A regular mechanism with its frame first, whose guides are level, upright or at 45°."""
    chance = random.Random(seed)
    edges = chance.choice([*CHAINS.values(), *CHAINS.values(), chance.choice(EIGHT_LINK_CHAINS)])
    pairs = [tuple(edge) for edge in edges.split()]
    while True:
        order = sorted({link for pair in pairs for link in pair})
        chance.shuffle(order)
        places = dict(zip("ABCDEFGHIJ", chance.sample(GRID, len(pairs)), strict=False))
        links, joints = {link: [] for link in order}, []
        sliding = chance.sample(pairs, chance.choice((0, 1, 1, 2)))
        for name, pair in zip(places, pairs, strict=True):
            block, guide = chance.sample(pair, 2)
            links[block].append(name)
            if pair in sliding:
                joints.append(Prismatic((block, guide), name, chance.choice((0, 0, 90, 45))))
            else:
                links[guide].append(name)
        driven = chance.choice([pair for pair in pairs if order[0] in pair])
        m = build(places, links, joints, [(*sorted(driven, key=order.index, reverse=True), 2, 0.5)])
        if np.linalg.cond(_velocity_equations(m)[0]) < 500:
            return m


class Addition:
    """Each method adds one kind of part, and says whether the mechanism had a place for it."""

    KINDS = ("bar", "bracket", "stay", "taut_stay", "rail", "blocks", "slots", "rollers")

    def __init__(self, m, seed):
        self.m, self.chance = m, random.Random(seed)

    def point(self, at, *links):
        name = next(f"Q{n}" for n in count() if f"Q{n}" not in self.m.points)
        own = {link: (*self.m.links.get(link, ()), name) for link in links}
        self.m = replace(self.m, points={**self.m.points, name: (at.real, at.imag)}, links={**self.m.links, **own})
        return name

    def link(self, *points):
        name = str(len(self.m.links) + 1)
        self.m = replace(self.m, links={**self.m.links, name: points})
        return name

    def two_points(self, host):
        """Of its own where it has them, and else new ones."""
        names = self.chance.sample(self.m.links[host], min(len(self.m.links[host]), self.chance.choice((0, 1, 2, 2))))
        while len(names) < 2:
            free = [at for at in GRID if at not in [self.m.sketch[name] for name in names]]
            names.append(self.point(self.chance.choice(free), host))
        return names

    def bar(self):
        self.link(*self.two_points(self.chance.choice(list(self.m.links))))
        return True

    def bracket(self):
        """A plate, pinned twice to a link, takes over one of its pins."""
        m, host = self.m, self.chance.choice(list(self.m.links))
        fixed = {joint.at for joint in m.joints} | {p for d in m.drivers for p in m.pins_between(d.links)}
        pins = [point for point in m.links[host] if point not in fixed and point in "ABCDEFGHIJ"]
        if not pins:
            return False
        pin = self.chance.choice(pins)
        self.m = replace(m, links={**m.links, host: tuple(point for point in m.links[host] if point != pin)})
        self.link(pin, *self.two_points(host))
        return True

    def stay(self, taut=False):
        """Two bars from a link to a common pin."""
        a, b = self.two_points(self.chance.choice(list(self.m.links)))
        start, end = self.m.sketch[a], self.m.sketch[b]
        self.point((start + end) / 2 + 1j * (end - start) * (not taut), self.link(a), self.link(b))
        return True

    def taut_stay(self):
        return self.stay(taut=True)

    def slider(self):
        joints = [joint for joint in self.m.joints if self.m.sketch[joint.at] in GRID]
        joint = self.chance.choice(joints) if joints else None
        return joint, joint and cmath.rect(1, math.radians(joint.angle))

    def rail(self):
        """A second rail: for the block itself, or for another block that is pinned to it."""
        joint, _ = self.slider()
        if joint:
            block, guide = joint.links
            second = self.chance.choice([block, str(len(self.m.links) + 1)])
            at = self.point(self.chance.choice([at for at in GRID if at != self.m.sketch[joint.at]]), *{block, second})
            self.m = replace(self.m, joints=(*self.m.joints, Prismatic((second, guide), at, joint.angle)))
        return bool(joint)

    def crosshead(self, guide_at):
        """In place of a slider, two pins square across two rails."""
        joint, axis = self.slider()
        if not joint or any(set(driver.links) == set(joint.links) for driver in self.m.drivers):
            return False
        self.m = replace(self.m, joints=tuple(other for other in self.m.joints if other != joint))
        for side in (1j * axis, -1j * axis):
            at = self.m.sketch[joint.at] + side
            guide_at(joint, self.point(at, joint.links[0]), at, axis, side)
        return True

    def edge(self, link, at, axis):
        return self.point(at - 3 * axis, link), self.point(at + 3 * axis, link)

    def touch(self, contact):
        self.m = replace(self.m, contacts=(*self.m.contacts, contact))

    def blocks(self):
        def block(joint, pin, at, axis, side):
            slide = Prismatic((self.link(pin), joint.links[1]), pin, joint.angle)
            self.m = replace(self.m, joints=(*self.m.joints, slide))

        return self.crosshead(block)

    def slots(self):
        def slot(joint, pin, at, axis, side):
            self.touch(Slot(pin, edge=self.edge(joint.links[1], at, axis), endless=True))

        return self.crosshead(slot)

    def rollers(self):
        def roller(joint, pin, at, axis, side):
            wheel = Circle(self.link(pin), pin, 0.5)
            self.m = replace(self.m, circles={**self.m.circles, f"k{pin}": wheel})
            self.touch(Rolling(f"k{pin}", edge=self.edge(joint.links[1], at + side / 2, axis), endless=True))

        return self.crosshead(roller)


def with_redundancy(m, seed):
    """The mechanism with one or two additions, and their kinds."""
    adding, kinds = Addition(m, seed), []
    while len(kinds) < 1 + (seed % 3 == 0):
        kind = Addition.KINDS[seed % 8] if not kinds else adding.chance.choice(Addition.KINDS[:5])
        kinds.append(kind if getattr(adding, kind)() else adding.bar() and "bar")
    return validate(adding.m), kinds
