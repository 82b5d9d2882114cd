"""Draws poles and the Kennedy lines that find them."""

from collections.abc import Mapping

from mechdraw.base.errors import Part
from mechdraw.figure.paper.shapes import Polyline, Style, Tag
from mechdraw.figure.paper.sheet import DASHED, Sheet, foot, unit
from mechdraw.figure.parts.linkage import point_gap
from mechdraw.geometry.pairs.joints import Slide
from mechdraw.geometry.pairs.protocol import PoleLine
from mechdraw.graphical import ruler
from mechdraw.graphical.poles import FoundBy, LineAtInfinity, Normal, Pole, Poles, Via
from mechdraw.graphical.ruler import Triple
from mechdraw.model.elements.fields import Pair
from mechdraw.wording.notation import Text, between, name, text

_LINE = Style("pole")
_TRIAL = Style("faint", dash=DASHED)
_TO_INFINITY = 17.0
_DIRECTION = 11.0  # the length of an arrow that shows a direction alone
_EDGE = 2.0
IDENTICAL = "\u2009≡\u2009"


def pole_part(poles: Poles, pair: Pair) -> Part:
    return Part("poles", poles.number(pair))


def on_paper(sheet: Sheet, poles: Poles, at: Triple) -> complex | None:
    place = poles.place(at)
    return None if place is None else sheet.at(place)


def draw_poles(sheet: Sheet, poles: Poles, shown: Mapping[Pair, Pole], lines: bool, steps: Mapping[Pair, int]) -> None:
    """`steps` gives the step of the construction in which each pole is first found or used."""
    drawing = _Drawing(sheet, poles)
    for pole in shown.values() if lines else ():
        tag = Tag(
            "construction",
            f"kennedy-{sheet.notation.indices(*pole.links)}",
            pole_part(poles, pole.links),
            steps.get(pole.links),
        )
        drawing.derivation(pole, tag)
    groups: list[list[tuple[Pair, Pole]]] = []
    for pair, pole in shown.items():
        weight = abs(pole.at[2])  # which tells most poles apart at less cost
        alike = (group for group in groups if abs(abs(group[0][1].at[2]) - weight) < 1e-6)
        near = (group for group in alike if ruler.cross(group[0][1].at, pole.at)[1] < 1e-6)
        if group := next(near, None):
            group.append((pair, pole))
        else:
            groups.append([(pair, pole)])
    for group in groups:
        first = group[0][1]
        step = min((steps[pole.links] for _, pole in group if pole.links in steps), default=None)
        tag = Tag("poles", f"pole-{sheet.notation.indices(*first.links)}", pole_part(poles, first.links), step)
        symbols = [text(sheet.notation.pole(*pair), "*" * (pole.found_by == FoundBy.ANALYTIC)) for pair, pole in group]
        drawing.mark([pole for _, pole in group], symbols[:4] + [text("…")] * (len(symbols) > 4), tag)


class _Drawing:
    def __init__(self, sheet: Sheet, poles: Poles) -> None:
        self.sheet, self.poles = sheet, poles
        self.rays: dict[Pair, tuple[complex, complex]] = {}  # a line that leads to each distant pole
        self.named = [(point, sheet.at(at)) for point, at in (*poles.pose.points.items(), *poles.pose.marks.items())]
        self.slides = {poles.pair(*slide.links): slide for slide in poles.pose.slides}

    def derivation(self, pole: Pole, tag: Tag) -> None:
        if trial := pole.trial:
            for number, positions in enumerate(trial.positions):
                for pair, via in (trial.seed, *trial.chain):
                    for third in via:
                        self.line(pair, third, _TRIAL, tag, positions)
                    if (place := on_paper(self.sheet, self.poles, positions[pair])) is not None:
                        self.sheet.circle(place, 0.6, Style("faint", fill="paper"), tag._replace(layer="poles"))
                        if pair in (trial.seed[0], pole.links):
                            symbol = self.sheet.notation.pole(*pair, mark="′″"[number])
                            key = f"{tag.group}-{self.sheet.notation.indices(*pair)}-{number + 1}"
                            self.sheet.label(key, symbol, [place], tag, "faint", rank=4)
            tried = [pole.at, *(positions[pole.links] for positions in trial.positions)]
            places = [p for at in tried if (p := on_paper(self.sheet, self.poles, at)) is not None]
            if places:
                self.sheet.line_over(places, _LINE, tag)
        for third in dict.fromkeys(pole.via):
            self.line(pole.links, third, _LINE, tag, {})
        for number, normal in enumerate(pole.normals, 1):
            self.normal(pole, normal, tag, f"{tag.group}-normal-{number}")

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
            sheet.label(f"{key}-point", name(normal.point), [start], tag, "faint", gap=1.3)
        symbol = sheet.notation.vector("v", *pole.links, normal.point)
        sheet.label(key, symbol, [start + _DIRECTION * way], tag, "pole", size=3.2, rank=4)

    def line(self, pair: Pair, third: Via, style: Style, tag: Tag, guessed: Mapping[Pair, Triple]) -> None:
        if isinstance(third, LineAtInfinity):
            return
        sheet, poles = self.sheet, self.poles
        if isinstance(third, PoleLine):
            pole_line = third
            found = on_paper(sheet, poles, guessed.get(pair) or poles[pair].at)
            sheet.line_over([*map(sheet.at, pole_line.places), *([] if found is None else [found])], style, tag)
            return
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
                continue
            # The arrow to infinity leaves the line at the end away from the pole that is found.
            way = poles.direction(at)
            start = next(iter(finite.values()))
            if ((finite.get(pair, start) - start) / way).real > 1e-6:
                way = -way
            if key not in self.rays and not guessed:
                start = max(finite.values(), key=lambda place: (place / way).real)
                self.rays[key] = start, way
            if key in self.slides and not guessed:
                self.square(self.slides[key], places, way, tag)
        sheet.line_over(places, style, tag)

    def square(self, slide: Slide, places: list[complex], way: complex, tag: Tag) -> None:
        """Marks where a line is square to a guide, unless the block hides that corner."""
        block = self.sheet.at(slide.at)
        corner = foot(places[0], block, slide.axis)
        if abs(corner - block) < 1e-6:
            m = self.poles.pose.mechanism
            way *= -1 if m.frame in m.carriers[slide.point] else 1  # clear of a swivel block's support
            self.sheet.right_angle(corner + 2.95 * way, way, slide.axis, "pole", tag)
        elif abs(corner - block) > 8 and any(abs(corner - place) < 1e-6 for place in places):
            self.sheet.line(corner, block, Style("pole", dash=DASHED), tag)
            self.sheet.right_angle(corner, way, block - corner, "pole", tag)

    def mark(self, group: list[Pole], symbols: list[Text], tag: Tag) -> None:
        sheet, pose, first = self.sheet, self.poles.pose, group[0]
        place, label = on_paper(sheet, self.poles, first.at), between(IDENTICAL, symbols)
        ray = next((self.rays[pole.links] for pole in group if pole.links in self.rays), None)
        inner = sheet.window.grown(-_EDGE)
        if place is None:
            start, way = ray or self.ray_to_infinity(group)
            if inside := inner.clip(start, start + self.clear_length(start, way) * way):
                sheet.arrow(*inside, _LINE, tag._replace(layer="construction"), 2.6)
                sheet.label(tag.group, text(label, "\u2009∞"), [inside[1], inside[1] - 3 * way], tag, "pole", rank=1)
        elif inner.holds(place):
            near = 1e-6 * pose.size * sheet.scale
            names = [point for point, at in self.named if abs(at - place) < near]
            if not names:
                sheet.circle(place, 1.15, Style("pole", 0.25, "paper"), tag)
                sheet.circle(place, 0.5, Style(None, fill="pole"), tag)
                sheet.label(tag.group, label, [place], tag, "pole", gap=1.8, rank=0)
                return
            sheet.circle(place, 0.45, Style(None, fill="pole"), tag._replace(part=None))
            label, own = (
                between(IDENTICAL, [name(names[0]), label]),
                Tag("points", part=Part("points", names[0]) if names[0] in pose.points else tag.part),
            )
            sheet.label(f"point-{names[0]}", label, [place], own, gap=point_gap(pose, names[0]), rank=0)
        else:
            start = ray[0] if ray and inner.holds(ray[0]) else inner.centre
            if inside := inner.clip(start, place):
                tip, way = inside[1], unit(place - start)
                sheet.arrow(tip - 9 * way, tip, Style("pole", 0.25), tag, 2.6)
                origin = min(pose.points, key=lambda point: abs(sheet.at(pose.points[point]) - start))
                distance = sheet.notation.length(abs(place - sheet.at(pose.points[origin])) / sheet.scale, 3)
                label = self.sheet.notation.say("pole-far", pole=label, distance=distance, point=name(origin))
                anchors = [tip - back * way for back in (4, 9, 15)]
                sheet.label(tag.group, label, anchors, tag, "pole", size=3.5, rank=1)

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
