"""Draws poles and the Kennedy lines that find them."""

from collections.abc import Iterable, Mapping

from mechdraw.base.errors import Part
from mechdraw.figure.paper.shapes import Polyline, Style, Tag
from mechdraw.figure.paper.sheet import DASHED, Sheet, foot, unit
from mechdraw.figure.parts.linkage import point_gap
from mechdraw.geometry.pairs.joints import Slide
from mechdraw.geometry.pairs.protocol import PoleLine
from mechdraw.graphical import ruler
from mechdraw.graphical.poles import FoundBy, Normal, Pole, Poles, Trial, Via
from mechdraw.graphical.ruler import Triple
from mechdraw.model.elements.fields import Pair
from mechdraw.wording.notation import Text, between, text

_LINE = Style("pole")
_TRIAL = Style("faint", dash=DASHED)
_TO_INFINITY = 17.0
_DIRECTION = 11.0  # the length of an arrow that shows a direction alone
_EDGE = 2.0
_NAMED_TOGETHER = 4  # poles in one label, at most
IDENTICAL = "\u2009≡\u2009"


def pole_part(poles: Poles, pair: Pair) -> Part:
    return Part("poles", poles.number(pair))


def on_paper(sheet: Sheet, poles: Poles, at: Triple) -> complex | None:
    place = poles.place(at)
    return None if place is None else sheet.at(place)


def draw_poles(sheet: Sheet, poles: Poles, shown: Mapping[Pair, Pole], lines: bool, steps: Mapping[Pair, int]) -> None:
    """`steps` gives the step of the construction in which each pole is first found or used."""
    drawing = _Drawing(sheet, poles)
    if lines:
        for pole in shown.values():
            group = f"kennedy-{sheet.notation.indices(*pole.links)}"
            drawing.derivation(pole, Tag("construction", group, pole_part(poles, pole.links), steps.get(pole.links)))
    for pairs in _coincident(shown):
        together = [shown[pair] for pair in pairs]
        first = together[0].links
        step = min((steps[pole.links] for pole in together if pole.links in steps), default=None)
        tag = Tag("poles", f"pole-{sheet.notation.indices(*first)}", pole_part(poles, first), step)
        symbols = [_symbol(sheet, pair, shown[pair]) for pair in pairs[:_NAMED_TOGETHER]]
        if len(pairs) > _NAMED_TOGETHER:
            symbols.append(text("…"))
        drawing.mark(together, between(IDENTICAL, symbols), tag)


def _coincident(shown: Mapping[Pair, Pole]) -> list[list[Pair]]:
    """The pairs, grouped by their pole's place."""
    groups: list[tuple[Triple, list[Pair]]] = []
    for pair, pole in shown.items():
        weight = abs(pole.at[2])  # which tells most poles apart at less cost
        for at, pairs in groups:
            if abs(abs(at[2]) - weight) < 1e-6 and ruler.cross(at, pole.at)[1] < 1e-6:
                pairs.append(pair)
                break
        else:
            groups.append((pole.at, [pair]))
    return [pairs for _, pairs in groups]


def _symbol(sheet: Sheet, pair: Pair, pole: Pole) -> Text:
    return text(sheet.notation.pole(*pair), "*" if pole.found_by == FoundBy.ANALYTIC else "")


class _Drawing:
    def __init__(self, sheet: Sheet, poles: Poles) -> None:
        self.sheet, self.poles = sheet, poles
        self.inner = sheet.window.grown(-_EDGE)
        self.rays: dict[Pair, tuple[complex, complex]] = {}  # a line that leads to each distant pole
        self.named = [(point, sheet.at(at)) for point, at in (*poles.pose.points.items(), *poles.pose.marks.items())]
        self.slides = {poles.pair(*slide.links): slide for slide in poles.pose.slides}

    def finite(self, points: Iterable[Triple]) -> list[complex]:
        """On paper, those that are not at infinity."""
        return [place for at in points if (place := on_paper(self.sheet, self.poles, at)) is not None]

    def derivation(self, pole: Pole, tag: Tag) -> None:
        if pole.trial:
            self.trial(pole, pole.trial, tag)
        for via in dict.fromkeys(pole.via):
            self.line(pole.links, via, _LINE, tag, {})
        for number, normal in enumerate(pole.normals, 1):
            self.normal(pole, normal, tag, f"{tag.group}-normal-{number}")

    def trial(self, pole: Pole, trial: Trial, tag: Tag) -> None:
        """Both guesses, faintly, and the straight locus of their results."""
        sheet, notation = self.sheet, self.sheet.notation
        for number, (prime, positions) in enumerate(zip("′″", trial.positions, strict=True), 1):
            for pair, lines in (trial.seed, *trial.chain):
                for via in lines:
                    self.line(pair, via, _TRIAL, tag, positions)
                if (place := on_paper(sheet, self.poles, positions[pair])) is None:
                    continue
                sheet.circle(place, 0.6, Style("faint", fill="paper"), tag._replace(layer="poles"))
                if pair in (trial.seed[0], pole.links):
                    key = f"{tag.group}-{notation.indices(*pair)}-{number}"
                    sheet.label(key, notation.pole(*pair, mark=prime), [place], tag, "faint", rank=4)
        if places := self.finite([pole.at, *(positions[pole.links] for positions in trial.positions)]):
            sheet.line_over(places, _LINE, tag)

    def normal(self, pole: Pole, normal: Normal, tag: Tag, key: str) -> None:
        """The direction of a relative velocity, and the line square to it."""
        sheet, start, way = self.sheet, self.sheet.at(normal.at), unit(normal.velocity)
        end = on_paper(sheet, self.poles, pole.at)
        if end is None:
            end = start + _TO_INFINITY * self.poles.direction(pole.at)
        elif not sheet.window.holds(end):
            self.rays.setdefault(pole.links, (start, unit(end - start)))
        sheet.line_over([start, end], _LINE, tag)
        sheet.arrow(start, start + _DIRECTION * way, _LINE, tag, 2.2)
        sheet.right_angle(start, way, end - start, "pole", tag)
        if normal.point not in self.poles.pose.points and sheet.once(("trial point", normal.point)):
            sheet.circle(start, 0.6, Style(None, fill="faint"), tag._replace(layer="points", group="", part=None))
            sheet.label(f"{key}-point", sheet.notation.point(normal.point), [start], tag, "faint", gap=1.3)
        symbol = sheet.notation.vector("v", *pole.links, normal.point)
        sheet.label(key, symbol, [start + _DIRECTION * way], tag, "pole", size=3.2, rank=4)

    def line(self, pair: Pair, via: Via, style: Style, tag: Tag, guessed: Mapping[Pair, Triple]) -> None:
        """One line through a pole. The line at infinity cannot be drawn."""
        if isinstance(via, PoleLine):
            found = self.finite([guessed.get(pair) or self.poles[pair].at])
            self.sheet.line_over([*map(self.sheet.at, via.places), *found], style, tag)
        elif isinstance(via, str):
            self.kennedy_line(pair, via, style, tag, guessed)

    def kennedy_line(self, pair: Pair, third: str, style: Style, tag: Tag, guessed: Mapping[Pair, Triple]) -> None:
        """Through the three poles of three links. It is noted as the way to those of them that are out of sight."""
        sheet, poles = self.sheet, self.poles
        pairs = [poles.pair(pair[0], third), poles.pair(third, pair[1]), pair]
        triples = {key: guessed.get(key) or poles[key].at for key in pairs}
        finite = {key: place for key, at in triples.items() if (place := on_paper(sheet, poles, at)) is not None}
        if not finite:
            return
        places = list(finite.values())
        near = min(places, key=lambda place: abs(place - sheet.window.centre))
        for key, at in triples.items():
            if key in finite:
                if not sheet.window.holds(finite[key]) and finite[key] != near:
                    self.rays.setdefault(key, (near, unit(finite[key] - near)))
            elif not guessed:
                # The arrow to infinity leaves the line at the end away from the pole that is found.
                way = poles.direction(at)
                if ((finite.get(pair, places[0]) - places[0]) / way).real > 1e-6:
                    way = -way
                self.rays.setdefault(key, (max(places, key=lambda place: (place / way).real), way))
                if key in self.slides:
                    self.square(self.slides[key], places, way, tag)
        sheet.line_over(places, style, tag)

    def square(self, slide: Slide, places: list[complex], way: complex, tag: Tag) -> None:
        """Marks where a line is square to a guide, unless the block hides that corner."""
        block = self.sheet.at(slide.at)
        corner = foot(places[0], block, slide.axis)
        if abs(corner - block) < 1e-6:
            m = self.poles.pose.mechanism
            if m.frame in m.carriers[slide.point]:
                way = -way  # clear of a swivel block's support
            self.sheet.right_angle(corner + 2.95 * way, way, slide.axis, "pole", tag)
        elif abs(corner - block) > 8 and any(abs(corner - place) < 1e-6 for place in places):
            self.sheet.line(corner, block, Style("pole", dash=DASHED), tag)
            self.sheet.right_angle(corner, way, block - corner, "pole", tag)

    def mark(self, group: list[Pole], label: Text, tag: Tag) -> None:
        """Poles that coincide."""
        place = on_paper(self.sheet, self.poles, group[0].at)
        ray = next((self.rays[pole.links] for pole in group if pole.links in self.rays), None)
        if place is None:
            self.mark_at_infinity(*(ray or self.ray_to_infinity(group)), label, tag)
        elif self.inner.holds(place):
            self.mark_on_sheet(place, label, tag)
        else:
            self.mark_off_sheet(ray[0] if ray and self.inner.holds(ray[0]) else self.inner.centre, place, label, tag)

    def mark_at_infinity(self, start: complex, way: complex, label: Text, tag: Tag) -> None:
        if inside := self.inner.clip(start, start + self.clear_length(start, way) * way):
            self.sheet.arrow(*inside, _LINE, tag._replace(layer="construction"), 2.6)
            self.sheet.label(tag.group, text(label, "\u2009∞"), [inside[1], inside[1] - 3 * way], tag, "pole", rank=1)

    def mark_on_sheet(self, place: complex, label: Text, tag: Tag) -> None:
        """At a named point, the label takes the place of that point's own."""
        sheet, pose = self.sheet, self.poles.pose
        near = 1e-6 * pose.size * sheet.scale
        point = next((point for point, at in self.named if abs(at - place) < near), None)
        if point is None:
            sheet.circle(place, 1.15, Style("pole", 0.25, "paper"), tag)
            sheet.circle(place, 0.5, Style(None, fill="pole"), tag)
            sheet.label(tag.group, label, [place], tag, "pole", gap=1.8, rank=0)
            return
        sheet.circle(place, 0.45, Style(None, fill="pole"), tag._replace(part=None))
        own = Tag("points", part=Part("points", point) if point in pose.points else tag.part)
        label = between(IDENTICAL, [sheet.notation.point(point), label])
        sheet.label(f"point-{point}", label, [place], own, gap=point_gap(pose, point), rank=0)

    def mark_off_sheet(self, start: complex, place: complex, label: Text, tag: Tag) -> None:
        """An arrow at the edge, with the pole's distance from the point nearest to `start`."""
        sheet, points = self.sheet, self.poles.pose.points
        if inside := self.inner.clip(start, place):
            tip, way = inside[1], unit(place - start)
            sheet.arrow(tip - 9 * way, tip, Style("pole", 0.25), tag, 2.6)
            origin = min(points, key=lambda point: abs(sheet.at(points[point]) - start))
            distance = sheet.notation.length(abs(place - sheet.at(points[origin])) / sheet.scale, 3)
            label = sheet.notation.say("pole-far", pole=label, distance=distance, point=sheet.notation.point(origin))
            sheet.label(tag.group, label, [tip - back * way for back in (4, 9, 15)], tag, "pole", size=3.5, rank=1)

    def clear_length(self, start: complex, way: complex) -> float:
        """Long enough to show beyond any rotated velocity that lies on the same ray."""
        arrows = (s for s in self.sheet.shapes if isinstance(s, Polyline) and s.tag.layer == "velocities" and s.closed)
        tips = [(head.points[1] - start) / way for head in arrows]
        return max([_TO_INFINITY, *(tip.real + 10 for tip in tips if abs(tip.imag) < 0.5)])

    def ray_to_infinity(self, group: list[Pole]) -> tuple[complex, complex]:
        """With no line to follow: from the slider, or from the link, and away from the mechanism."""
        pose, way = self.poles.pose, self.poles.direction(group[0].at)
        own = [pose.points[point] for point in pose.mechanism.links[group[0].links[0]]] or [pose.centre]
        start = next((self.slides[p.links].at for p in group if p.links in self.slides), sum(own) / len(own))
        return self.sheet.at(start), way if ((start - pose.centre) / way).real >= 0 else -way
