"""Puts the steps of a construction into words. The wording itself is in resources/translations."""

import tomllib
from collections.abc import Mapping
from functools import cache
from string import Formatter

from mechdraw.figure.notation import Notation, Text, between, name, text
from mechdraw.files.resources import RESOURCES
from mechdraw.graphical.construction import Construction, Step
from mechdraw.graphical.poles import PARALLEL, Pole, Poles
from mechdraw.graphical.vectors import Locus, Move
from mechdraw.model.mechanism import Pair


@cache
def _phrases() -> dict[str, str]:
    return tomllib.loads((RESOURCES / "translations" / "en.toml").read_text(encoding="utf-8"))


def say(key: str, **terms: str | Text) -> Text:
    pieces = Formatter().parse(_phrases()[key])
    return text(*(piece for words, term, _, _ in pieces for piece in (words, terms[term] if term else "")))


def explain_pole(notation: Notation, poles: Poles, pole: Pole) -> Text:
    """How a pole is found."""
    i, j = pole.links
    symbol = notation.pole(i, j)
    if pole.found_by == "joint":
        joint = next(joint for joint in poles.pose.joints if set(joint.links) == {i, j})
        key = "pole-slider" if poles.is_infinite(pole.at) else "pole-pin"
        return say(key, pole=symbol, i=j, j=i, point=name(joint.point))
    if not pole.via:
        return say("pole-analytic" if pole.found_by == "analytic" else "pole-normals", pole=symbol, i=j, j=i)
    lines = [_kennedy_line(notation, poles, pole.links, third) for third in pole.via]
    if pole.trial:
        seed = pole.trial.seed[0]
        through = between(", ", (notation.pole(*pair) for pair, _ in pole.trial.chain))
        return say("pole-trial", pole=symbol, seed=notation.pole(*seed), through=through, line=lines[0])
    if pole.via[0] == pole.via[1]:
        third = pole.via[0]
        return say("pole-same", pole=symbol, a=notation.pole(i, third), b=notation.pole(third, j))
    key = "pole-parallel" if poles.is_infinite(pole.at) else "pole-meet"
    return say(key, pole=symbol, first=lines[0], second=lines[1])


def explain_joints(notation: Notation, poles: Poles, shown: Mapping[Pair, Pole]) -> Text:
    """The poles that need no construction."""
    joints = {poles.pair(*joint.links): joint for joint in poles.pose.joints}
    pieces = [
        say(
            "joint-slider" if poles.is_infinite(pole.at) else "joint-pin",
            pole=notation.pole(*pair),
            point=name(joint.point),
        )
        for pair, pole in sorted(shown.items(), key=lambda entry: poles.is_infinite(entry[1].at))
        if (joint := joints.get(pole.links))
    ]
    return say("joints", poles=between("; ", pieces))


def _kennedy_line(notation: Notation, poles: Poles, pair: Pair, third: str) -> Text:
    i, j = pair
    if third == PARALLEL:
        return say("line-sliders", i=j, j=i)
    ends = sorted([(i, third), (third, j)], key=lambda end: poles.is_infinite(poles[end].at))
    far = sum(poles.is_infinite(poles[end].at) for end in ends)
    equation = f"{notation.indices(i, j)} = {notation.indices(i, third)} + {notation.indices(third, j)}"
    a, b = (notation.pole(*(poles[end].links if poles[end].found_by != "joint" else end)) for end in ends)
    return say(("line-join", "line-towards", "line-horizon")[far], a=a, b=b, equation=equation)


class Symbols:
    """The names of a construction's arrows, and the sentence for each of its steps."""

    def __init__(self, notation: Notation, construction: Construction) -> None:
        self.notation, self.construction = notation, construction
        self.poles = construction.board.poles
        self.rotated = construction.method == "rotated"
        self._auxiliary = construction.auxiliary

    def spot(self, spot: str) -> str:
        return self._auxiliary.get(spot, spot)

    def relative(self, link: str, other: str, spot: str, rotated: bool = False) -> Text:
        return self.notation.vector("v", link, other, self.spot(spot), "′" * rotated)

    def absolute(self, move: Move, rotated: bool = False) -> Text:
        return self.relative(move.link, self.poles.frame, move.node.spot, rotated)

    def about(self, spot: str, base: str) -> Text:
        return self.notation.of_points("v", self.spot(spot), self.spot(base))

    def result(self) -> Text:
        """v₆₁ for a point of a slider on the frame, and v_E for any other."""
        point, pose = self.construction.point, self.poles.pose
        for link in pose.mechanism.carriers[point]:
            if pose.mechanism.slide_between((link, self.poles.frame)) and link != self.poles.frame:
                return self.notation.vector("v", link, self.poles.frame)
        return self.notation.of_points("v", point)

    def sentence(self, step: Step) -> Text:
        move, frame = step.move, self.poles.frame
        if step.pole:
            return explain_pole(self.notation, self.poles, step.pole)
        if step.rule == "joints":
            return explain_joints(self.notation, self.poles, self.construction.poles)
        if move is None:
            return say("fixed", point=name(self.construction.point), result=self.result())
        terms = {"point": name(self.spot(move.node.spot)), "v": self.absolute(move, self.rotated)}
        if step.rule == "shared":
            same = self.relative(step.link, frame, move.node.spot, self.rotated)
            return say("shared", i=move.link, j=step.link, same=same, **terms)
        if step.rule == "turn":
            return say("turn", true=self.absolute(move), angle="+90°", **terms)
        if step.rule == "read":
            key = "read-rotated" if self.rotated else "read"
            return say(key, result=self.result(), angle="−90°", speed=self._speed(move), **terms)
        sentence = self._move(move, terms)
        if self._introduces(move):
            return text(say("auxiliary", link=move.link, **terms), " ", sentence)
        return sentence

    def _introduces(self, move: Move) -> bool:
        first = next(m for m in self.construction.moves if m.node.spot == move.node.spot)
        return move.node.spot in self._auxiliary and move is first

    def _speed(self, move: Move) -> str:
        return f"{self.notation.number(self.construction.speed(move.node))} m/s"

    def _move(self, move: Move, terms: dict[str, Text]) -> Text:
        frame = self.poles.frame
        pole = self.notation.pole(move.link, frame)
        if move.rule == "driver":
            return self._driver(move, terms)
        if move.rule == "meet":
            return self._meet(move, terms)
        if move.rule == "trial":
            seed, last = move.chain[0], next(m for m in move.chain if m.node == move.closing)
            key = "trial-locus" if move.closing == move.node else "trial-misses"
            line = self._locus(move.loci[0], last.node.spot)
            names = {"seed": self.absolute(seed, self.rotated), "last": self.absolute(last, self.rotated)}
            return say(key, line=line, **names, **terms)
        if move.base is None:
            return say("rest", link=move.link, pole=pole, **terms)
        known = self.relative(move.other or move.link, frame, move.base.spot, self.rotated)
        if move.rule in ("translate", "proportion"):
            return say(move.rule, link=move.link, pole=pole, known=known, **terms)
        if move.other == move.link:
            return say("coincident", known=known, base=name(self.spot(move.base.spot)), **terms)
        return say("common", pole=self.notation.pole(move.other, move.link), known=known, **terms)

    def _driver(self, move: Move, terms: dict[str, Text]) -> Text:
        pose, spot = self.poles.pose, move.node.spot
        drive = next(d for d in pose.drives if set(d.links) == {move.link, move.other})
        given = self.relative(move.link, move.other, spot, self.rotated and move.base is not None)
        if move.base is not None:
            known = self.relative(move.other, self.poles.frame, spot, self.rotated)
            return say("driver-relative", i=move.link, j=move.other, given=given, known=known, **terms)
        if not drive.rotary:
            return say("driver-slide", link=move.link, given=given, speed=self._speed(move))
        pivot = pose.joint_of(drive).point
        arm, omega = (
            self.notation.segment(pivot, self.spot(spot)),
            self.notation.vector("ω", move.link, move.other),
        )
        return say(
            "driver-turn",
            link=move.link,
            pivot=name(pivot),
            given=given,
            arm=arm,
            omega=omega,
            speed=self._speed(move),
        )

    def _meet(self, move: Move, terms: dict[str, Text]) -> Text:
        first, second = move.loci
        spot, frame = move.node.spot, self.poles.frame
        if self.rotated or second.kind != "pole" or first.base is None or first.driven or second.driven:
            lines = {"first": self._locus(first, spot), "second": self._locus(second, spot)}
            if first.kind == "segment" and first.base and self.rotated:
                segment = self.notation.segment(self.spot(first.base.spot), self.spot(spot))
                return say("meet-rigid", link=first.link, segment=segment, **lines, **terms)
            return say("meet", **lines, **terms)
        known = self.relative(first.other or first.link, frame, first.base.spot)
        ways = {"one": self._way(first, spot), "two": self._way(second, spot)}
        if first.kind == "segment":
            return say(
                "triangle-basic",
                link=first.link,
                known=known,
                relative=self.about(spot, first.base.spot),
                **ways,
                **terms,
            )
        i, j, index = first.other, first.link, self.notation.indices
        equation = f"{index(i, frame)} = {index(i, j)} + {index(j, frame)}"
        return say("triangle", equation=equation, known=known, relative=self.relative(i, j, spot), **ways, **terms)

    def _ray(self, locus: Locus, spot: str) -> tuple[str, Text]:
        """What gives a locus its direction: a segment, a ray from a pole, or a guide."""
        if locus.kind == "segment" and locus.base:
            return "segment", self.notation.segment(self.spot(locus.base.spot), self.spot(spot))
        pair = (locus.other, locus.link) if locus.other else (locus.link, self.poles.frame)
        pole = self.poles[pair]
        symbol = self.notation.pole(*(pair if pole.found_by == "joint" else pole.links))
        if not self.poles.is_infinite(pole.at):
            return "ray", text(symbol, name(self.spot(spot)))
        return ("guide", text(self.notation.indices(*pair))) if pole.found_by == "joint" else ("far", symbol)

    def _way(self, locus: Locus, spot: str) -> Text:
        kind, ray = self._ray(locus, spot)
        return say(f"way-{kind}", ray=ray)

    def _locus(self, locus: Locus, spot: str) -> Text:
        kind, ray = self._ray(locus, spot)
        way = say(f"rotated-{kind}", ray=ray) if self.rotated else self._way(locus, spot)
        if locus.base is not None:
            known = self.relative(locus.other or locus.link, self.poles.frame, locus.base.spot, self.rotated)
            line = say("locus-tip", way=way, known=known)
        elif self.rotated and kind == "ray":
            line = say("locus-ray", ray=ray)
        else:
            line = say("locus-point", way=way, point=name(self.spot(spot)))
        if locus.driven:
            return say("locus-driven", line=line, given=self.relative(locus.driven, locus.link, spot, self.rotated))
        return line
