"""Puts the steps of a construction into words. The wording itself is in resources/translations."""

from collections.abc import Mapping

from mechdraw.geometry.pairs.joints import Pin, Slide
from mechdraw.geometry.pairs.protocol import Along, PoleLine
from mechdraw.geometry.pose import Pose
from mechdraw.graphical.accelerations import AccelerationDiagram
from mechdraw.graphical.construction import Step, StepRule
from mechdraw.graphical.construction_points import LinkPoint
from mechdraw.graphical.moves import Locus, LocusKind, Move, MoveRule
from mechdraw.graphical.poles import FoundBy, LineAtInfinity, Normal, Pole, Poles, Via
from mechdraw.model.elements.fields import Pair
from mechdraw.wording.notation import Notation, Text, between, name, text
from mechdraw.wording.symbols import Symbols


def explain_pole(notation: Notation, poles: Poles, pole: Pole) -> Text:
    """How a pole is found."""
    i, j = pole.links
    symbol = notation.pole(i, j)
    if pole.found_by == FoundBy.JOINT:
        joint = next(joint for joint in poles.pose.joints if set(joint.links) == {i, j})
        key = "pole-slider" if isinstance(joint, Slide) else "pole-pin" if isinstance(joint, Pin) else "pole-rolling"
        return notation.say(key, pole=symbol, i=j, j=i, point=name(joint.point))
    if pole.normals:
        one, two = (_normal(notation, pole.links, normal) for normal in pole.normals)
        return notation.say("pole-normals", pole=symbol, one=one, two=two)
    if not pole.via:
        return notation.say("pole-analytic", pole=symbol)
    lines = [_kennedy_line(notation, poles, pole.links, third) for third in pole.via]
    if pole.trial:
        seed = pole.trial.seed[0]
        through = between(", ", (notation.pole(*pair) for pair, _ in pole.trial.chain))
        return notation.say("pole-trial", pole=symbol, seed=notation.pole(*seed), through=through, line=lines[0])
    if pole.via[0] == pole.via[1] and isinstance(pole.via[0], str):
        third = pole.via[0]
        return notation.say("pole-same", pole=symbol, a=notation.pole(i, third), b=notation.pole(third, j))
    key = "pole-parallel" if poles.is_infinite(pole.at) else "pole-meet"
    return notation.say(key, pole=symbol, first=lines[0], second=lines[1])


def _normal(notation: Notation, pair: Pair, normal: Normal) -> Text:
    size = notation.number(abs(normal.velocity), 4)
    return text(notation.vector("v", *pair, normal.point), f" = {size} m/s")


def explain_bodies(notation: Notation, pose: Pose) -> Text:
    """Which links are taken as one."""
    sentences = []
    for body in dict.fromkeys(pose.merged.values()):
        members = [body, *(link for link, own in pose.merged.items() if own == body)]
        sentences.append(notation.say("body", links=", ".join(members[:-1]), last=members[-1], body=body))
    return between(" ", sentences)


def explain_joints(notation: Notation, poles: Poles, shown: Mapping[Pair, Pole]) -> Text:
    """The poles that need no construction."""
    joints = {poles.pair(*joint.links): joint for joint in poles.pose.joints}
    pieces = [
        notation.say(
            "joint-slider" if isinstance(joint, Slide) else "joint-pin" if isinstance(joint, Pin) else "joint-rolling",
            pole=notation.pole(*pair),
            point=name(joint.point),
        )
        for pair, pole in sorted(shown.items(), key=lambda entry: poles.is_infinite(entry[1].at))
        if (joint := joints.get(pole.links))
    ]
    return notation.say("joints", poles=between("; ", pieces))


def _kennedy_line(notation: Notation, poles: Poles, pair: Pair, third: Via) -> Text:
    i, j = pair
    if isinstance(third, LineAtInfinity):
        return notation.say("line-sliders", i=j, j=i)
    if isinstance(third, PoleLine):
        pole_line = third
        return notation.say(
            f"line-{pole_line.kind}", ray=notation.segment(*pole_line.points), point=name(pole_line.points[0]), i=j, j=i
        )
    ends = sorted([(i, third), (third, j)], key=lambda end: poles.is_infinite(poles[end].at))
    far = sum(poles.is_infinite(poles[end].at) for end in ends)
    equation = f"{notation.indices(i, j)} = {notation.indices(i, third)} + {notation.indices(third, j)}"
    a, b = (notation.pole(*(poles[end].links if poles[end].found_by != FoundBy.JOINT else end)) for end in ends)
    return notation.say(("line-join", "line-towards", "line-horizon")[far], a=a, b=b, equation=equation)


class Wording(Symbols):
    """The sentence for each step of a construction."""

    def sentence(self, step: Step) -> Text:
        move, c = step.move, self.construction
        if step.pole:
            return explain_pole(self.notation, self.poles, step.pole)
        if step.rule == StepRule.BODIES:
            return explain_bodies(self.notation, self.poles.pose)
        if step.rule == StepRule.JOINTS:
            return explain_joints(self.notation, self.poles, c.poles)
        if step.rule == StepRule.ORIGIN:
            return self._origin()
        if move is None:
            return self.notation.say("fixed", point=name(c.point), result=self.result())
        terms = {"point": name(self.point_name(move.target.point)), "v": self.absolute(move, self.rotated)}
        turn = self.poles.pose.mechanism.figure.turn
        if step.rule == StepRule.SHARED:
            same = self.relative(step.link, self.frame, move.target.point, self.rotated)
            return self.notation.say("shared", i=move.link, j=step.link, same=same, **terms)
        if step.rule == StepRule.TURN:
            return self.notation.say(
                "turn", true=self.absolute(move), angle=self.notation.localised(f"{turn:+.0f}°"), **terms
            )
        if step.rule == StepRule.READ:
            key = "read-rotated" if self.rotated else "read-polygon" if c.is_polygon else "read"
            angle, size = self.notation.localised(f"{-turn:+.0f}°"), self.size(c.values[move.target])
            return self.notation.say(
                key, result=self.result(), angle=angle, size=size, tip=self.tip(move.target), **terms
            )
        sentence = self._move(move, terms)
        first = next(m for m in c.moves if m.target.point == move.target.point)
        if move.target.point in c.auxiliary and move is first:
            if len(legs := [name(locus.relay.point) for locus in move.loci if locus.relay]) == 2:
                return text(
                    self.notation.say("assur", link=move.link, one=legs[0], two=legs[1], **terms), " ", sentence
                )
            return text(self.notation.say("auxiliary", link=move.link, **terms), " ", sentence)
        return sentence

    def _origin(self) -> Text:
        diagram = self.construction.diagram
        if not isinstance(diagram, AccelerationDiagram):
            return self.notation.say("origin", origin=self.origin)
        rates = [
            text(
                self.notation.vector("ω", link, self.frame),
                f" = {self.notation.number(round(diagram.omega[link], 12), 4)}",
            )
            for link, gauge in diagram.gauges.items()
            if gauge.segment
        ]
        return (
            self.notation.say("origin-rates", origin=self.origin, rates=between("; ", rates))
            if rates
            else self.notation.say("origin", origin=self.origin)
        )

    def _move(self, move: Move, terms: dict[str, Text]) -> Text:
        pole = self.notation.pole(move.link, self.frame)
        if move.rule == MoveRule.DRIVER:
            return self._driver(move, terms)
        if move.rule == MoveRule.MEET:
            return self._polygon_meet(move, terms) if self.construction.is_polygon else self._meet(move, terms)
        if move.rule == MoveRule.TRIAL:
            return self._trial(move, terms)
        if move.rule in (MoveRule.COMMON, MoveRule.REST) and (parts := self.rolling(move)):
            total = between(" + ", [*([self.known(move.base, move.other)] if move.base else []), parts[0][0]])
            return self.notation.say(
                "rolling", i=move.link, j=move.other or self.frame, total=total, parts=self._sizes(parts), **terms
            )
        if move.base is None:
            return self.notation.say("rest", link=move.link, pole=pole, **terms)
        if move.second is not None:
            nodes = (move.base, move.second, move.target)
            figure, image = (text(*map(f, nodes)) for f in (lambda node: name(self.point_name(node.point)), self.tip))
            return self.notation.say("image", link=move.link, figure=figure, image=image, tip=self.tip(move.target))
        known = self.known(move.base, move.other or move.link)
        if move.rule in (MoveRule.TRANSLATE, MoveRule.PROPORTION):
            key = "translate-slider" if self.construction.is_polygon else move.rule
            return self.notation.say(key, link=move.link, pole=pole, known=known, **terms)
        if move.other == move.link:
            return self.notation.say("coincident", known=known, base=name(self.point_name(move.base.point)), **terms)
        return self.notation.say("common", pole=self.notation.pole(move.link, move.other), known=known, **terms)

    def _trial(self, move: Move, terms: dict[str, Text]) -> Text:
        seed, last = move.chain[0], next(m for m in move.chain if m.target == move.closing)
        loci = [
            *((locus, m.target) for m in move.chain if not m.chain for locus in m.loci),
            (move.loci[0], last.target),
        ]
        parts = (
            [part for locus, node in loci for part in self.known_parts(locus, node.point)] if self.letter == "a" else []
        )
        return self.notation.say(
            "trial-locus" if move.closing == move.target else "trial-misses",
            seed=self.absolute(seed, self.rotated),
            start=self._locus(seed.loci[0], seed.target),
            through=between(", ", (self.absolute(m, self.rotated) for m in move.chain[1:] or move.chain)),
            parts=self.notation.say("trial-parts", parts=self._sizes(parts)) if parts else "",
            last=self.absolute(last, self.rotated),
            line=self._locus(move.loci[0], last.target),
            **terms,
        )

    def _driver(self, move: Move, terms: dict[str, Text]) -> Text:
        diagram, spot = self.construction.diagram, move.target.point
        joint, parts = diagram.drive(move.link, move.other)[0], self.given(move.link, move.other, spot)
        if self.letter == "a":
            known = [] if move.base is None else [self.known(move.base, move.other)]
            total = between(" + ", [*known, *(symbol for symbol, _ in parts)])
            return self.notation.say(
                "driver-acceleration", i=move.link, j=move.other, total=total, parts=self._sizes(parts), **terms
            )
        if move.base is not None:
            given = self.relative(move.link, move.other, spot, self.rotated)
            return self.notation.say(
                "driver-relative",
                i=move.link,
                j=move.other,
                given=given,
                known=self.known(move.base, move.other),
                **terms,
            )
        terms = {"given": self.absolute(move), "speed": text(self.size(self.construction.values[move.target]))}
        if isinstance(joint, Slide):
            return self.notation.say("driver-slide", link=move.link, **terms)
        arm, omega = (
            self.notation.segment(joint.point, self.point_name(spot)),
            self.notation.vector("ω", move.link, move.other),
        )
        return self.notation.say("driver-turn", link=move.link, pivot=name(joint.point), arm=arm, omega=omega, **terms)

    def _sizes(self, parts: list[tuple[Text, complex]]) -> Text:
        keys = [
            next((f"part-{run.text}" for run in symbol if run.superscript and run.text in "ntc"), "part")
            for symbol, _ in parts
        ]
        return between(
            "; ",
            (self.notation.say(key, symbol=s, size=self.size(v, 4)) for key, (s, v) in zip(keys, parts, strict=True)),
        )

    def _meet(self, move: Move, terms: dict[str, Text]) -> Text:
        first, second = move.loci
        spot, frame = move.target.point, self.frame
        if (
            self.rotated
            or second.kind != LocusKind.POLE
            or first.base is None
            or first.driven
            or second.driven
            or first.pole_line
        ):
            lines = {"first": self._locus(first, move.target), "second": self._locus(second, move.target)}
            if first.kind == LocusKind.SEGMENT and first.base and self.rotated:
                segment = self.notation.segment(self.point_name(first.base.point), self.point_name(spot))
                return self.notation.say("meet-rigid", link=first.link, segment=segment, **lines, **terms)
            return self.notation.say("meet", **lines, **terms)
        known = self.known(first.base, first.other or first.link)
        ways = {"one": self._way(first, spot), "two": self._way(second, spot)}
        if first.kind == LocusKind.SEGMENT:
            return self.notation.say(
                "triangle-basic",
                link=first.link,
                known=known,
                relative=self.about(spot, first.base.point),
                **ways,
                **terms,
            )
        i, j, index = first.other, first.link, self.notation.indices
        equation = f"{index(i, frame)} = {index(i, j)} + {index(j, frame)}"
        return self.notation.say(
            "triangle", equation=equation, known=known, relative=self.relative(i, j, spot), **ways, **terms
        )

    def _polygon_meet(self, move: Move, terms: dict[str, Text]) -> Text:
        sums, parts, ways = [], [], []
        for locus in move.loci:
            known, free = self.known_parts(locus, move.target.point), self.free_part(locus, move.target)
            base = [self.known(locus.base, locus.other or locus.link)] if locus.base else []
            base = (
                [self.notation.say("led-round", known=base[0])] if locus.pole_line and locus.pole_line.lengths else base
            )
            if base or known or locus.relay:
                sign = " − " if self.is_backwards(locus) else " + "
                sums.append(between(sign, [*base, *(symbol for symbol, _ in known), free]))
            parts += known
            ways.append(text(free, " ", self._way(locus, move.target.point)))
        equation = between(" = ", [terms["v"], *sums])
        key = "polygon-parts" if parts else "polygon"
        return self.notation.say(
            key, equation=equation, parts=self._sizes(parts), one=ways[0], two=ways[1], tip=self.tip(move.target)
        )

    def _ray(self, locus: Locus, spot: str) -> tuple[str, Text]:
        """What gives a locus its direction: a segment, a ray from a pole, or a guide."""
        if locus.pole_line is not None and locus.pole_line.kind != Along.CENTRES:
            return locus.pole_line.kind, ()
        if base := self.centre(locus):
            return "segment", self.notation.segment(self.point_name(base), self.point_name(spot))
        known_first = locus.other and not self.construction.is_polygon
        pair = (locus.other, locus.link) if known_first else (locus.link, locus.other or self.frame)
        pole = self.poles[pair]
        symbol = self.notation.pole(*(pair if pole.found_by == FoundBy.JOINT else pole.links))
        if not self.poles.is_infinite(pole.at):
            return "ray", text(symbol, name(self.point_name(spot)))
        return ("guide", text(self.notation.indices(*pair))) if pole.found_by == FoundBy.JOINT else ("far", symbol)

    def _way(self, locus: Locus, spot: str) -> Text:
        kind, ray = self._ray(locus, locus.relay.point if locus.relay else spot)
        return self.notation.say(f"way-{kind}", ray=ray)

    def _locus(self, locus: Locus, node: LinkPoint) -> Text:
        spot = node.point
        kind, ray = self._ray(locus, spot)
        way = self.notation.say(f"rotated-{kind}", ray=ray) if self.rotated else self._way(locus, spot)
        if self.construction.is_polygon:
            return self.notation.say("locus-polygon", free=self.free_part(locus, node), way=way)
        if locus.base is not None and kind == "strand":
            line = self.notation.say("locus-strand", way=way, known=self.known(locus.base, locus.other))
        elif locus.base is not None:
            line = self.notation.say("locus-tip", way=way, known=self.known(locus.base, locus.other or locus.link))
        elif self.rotated and kind == "ray":
            line = self.notation.say("locus-ray", ray=ray)
        else:
            line = self.notation.say("locus-point", way=way, point=name(self.point_name(spot)))
        if locus.driven:
            return self.notation.say(
                "locus-driven", line=line, given=self.relative(locus.driven, locus.link, spot, self.rotated)
            )
        return line
