"""A pose in which each rigid group of links is one link, with the name of its first. It is what is solved."""

import cmath
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from types import MappingProxyType

from mechdraw.geometry.measures import Equation
from mechdraw.geometry.pairs.joints import Slide
from mechdraw.geometry.placing import pins_at
from mechdraw.geometry.pose import Pose
from mechdraw.kinematics.bodies import Bodies
from mechdraw.kinematics.tracks import Tracks
from mechdraw.model.edits.renaming import renamed
from mechdraw.model.elements.fields import Pair
from mechdraw.model.mechanism import Mechanism


class Merger:
    def __init__(self, drawn: Pose, bodies: Bodies) -> None:
        self.drawn, self.bodies = drawn, bodies

    def body(self, link: str) -> str:
        return self.bodies.merged.get(link, link)

    def pair(self, links: Pair) -> Pair:
        return self.body(links[0]), self.body(links[1])

    @cached_property
    def mechanism(self) -> Mechanism:
        m = self.drawn.mechanism
        if not self.bodies.merged:
            return m
        links: dict[str, tuple[str, ...]] = {}
        for link, points in m.links.items():
            links[self.body(link)] = tuple(dict.fromkeys((*links.get(self.body(link), ()), *points)))
        merged = renamed(m, link=self.body)
        joints = tuple(joint for joint in merged.joints if joint.links[0] != joint.links[1])
        through = tuple(link for link in dict.fromkeys(merged.figure.through) if link != m.frame)
        return replace(merged, links=links, joints=joints, figure=replace(merged.figure, through=through))

    def __call__(self, pose: Pose) -> Pose:
        return self.pose if pose is self.drawn else self._merged(pose)

    def _merged(self, pose: Pose) -> Pose:
        if not self.bodies.merged and not self.bodies.guides:
            return pose
        m = self.mechanism
        touches = [contact.on_bodies(self.body) for contact in pose.contacts]
        contacts = tuple(touch for touch in touches if touch.links[0] != touch.links[1])
        slides = self._slides([*pose.slides, *(self._moved(guide, pose) for guide in self.bodies.guides)])
        return Pose(
            m,
            pose.points,
            (*pins_at(m, pose.points), *slides, *(contact for contact in contacts if contact.rolls)),
            tuple(replace(drive, links=self.pair(drive.links)) for drive in pose.drives),
            MappingProxyType({link: pose.turns[link] for link in m.links}),
            contacts,
            tuple(cord.on_bodies(self.body) for cord in pose.cords),
            self.bodies.merged,
        )

    @cached_property
    def pose(self) -> Pose:
        """The drawn one."""
        return self._merged(self.drawn)

    @property
    def implied(self) -> list[Equation]:
        """Those of the implied equations that neither merging nor a guide stands for."""
        guided = [set(slide.links) for slide in self.pose.slides]
        equations = [replace(equation, links=self.pair(equation.links)) for equation in self.bodies.implied]
        return [own for own in equations if len(set(own.links)) == 2 and set(own.links) not in guided]

    def of_links(self, tracks: Tracks) -> Tracks:
        """From the bodies' tracks, those of all links."""
        if not self.bodies.merged:
            return tracks
        links = {link: tracks.links[self.body(link)] for link in self.drawn.mechanism.links}
        return Tracks(links, lambda link: tracks.turn(self.body(link)))

    def _moved(self, guide: Slide, pose: Pose) -> Slide:
        turn = pose.turns[guide.links[1]] - self.drawn.turns[guide.links[1]]
        return replace(guide, at=pose.points[guide.point], axis=guide.axis * cmath.rect(1, turn))

    def _slides(self, slides: Iterable[Slide]) -> list[Slide]:
        """Parallel rails between the same two bodies are one guide."""
        kept: dict[frozenset[str], Slide] = {}
        for slide in slides:
            links = self.pair(slide.links)
            if links[0] != links[1]:
                kept.setdefault(frozenset(links), replace(slide, links=links))
        return list(kept.values())
