"""What a scene shows of a mechanism's statics."""

from collections.abc import Collection

from mechdraw.analysis.lever import Lever
from mechdraw.analysis.results import result_kind
from mechdraw.analysis.study import Study
from mechdraw.figure.overlays import panels
from mechdraw.figure.overlays.reactions import draw_reactions
from mechdraw.figure.paper.sheet import Scales, Sheet
from mechdraw.figure.parts.loads import draw_loads
from mechdraw.model.elements.results import Result
from mechdraw.statics.equilibrium import Balance
from mechdraw.statics.senses import Sense
from mechdraw.wording.forces import equations, friction_laws
from mechdraw.wording.notation import Notation, Text, between, name, text


class Loading:
    def __init__(self, study: Study, notation: Notation, show: Collection[str], lever: Lever | None) -> None:
        self.study, self.notation, self.show, self.lever = study, notation, show, lever
        self.statics, self.pose = study.results.statics, study.pose
        self.balance = self.statics.stated if isinstance(self.statics.stated, Balance) else None
        self.links = list(study.mechanism.links)[1:]

    def largest_force(self) -> float:
        """Of those in the force polygons."""
        shown = self.links if self.balance and "force-polygons" in self.show else ()
        return max((abs(f) for k in shown if self.balance for _, f in panels.polygon_sides(self.balance, k)), default=0)

    def panels(self, scales: Scales) -> list[panels.Panel]:
        found = []
        if (balance := self.balance) is not None:
            parts = self.notation, self.pose, balance
            found += [panels.free_body(*parts, link, scales.ratio) for link in self.links if "free-bodies" in self.show]
            closed = [
                link for link in self.links if "force-polygons" in self.show and panels.polygon_sides(balance, link)
            ]
            found += [panels.force_polygon(*parts, link, scales.force) for link in closed]
        return found + ([panels.lever_panel(self.notation, self.lever)] if self.lever else [])

    def draw(self, sheet: Sheet) -> None:
        draw_loads(sheet, self.pose, self.balance)
        if self.balance and "reactions" in self.show:
            draw_reactions(sheet, self.pose, self.balance)
        for panel in self.panels(sheet.scales):
            if panel.key in sheet.scales.origins:
                panel.draw(sheet, sheet.at(sheet.scales.origins[panel.key]), sheet.scale / 1000 / sheet.scales.ratio)

    def steps(self) -> list[Text]:
        if self.balance is None:
            return []
        lines = {link: equations(self.notation, self.pose, self.balance, link) for link in self.links}
        return [
            text(self.notation.say("free-body", link=link), *(text(" ", line, ";") for line in own))
            for link, own in lines.items()
        ] + self.friction_laws()

    def friction_laws(self) -> list[Text]:
        laws = friction_laws(self.notation, self.pose, self.balance) if self.balance else []
        return [self.notation.say("friction-law", law=law) for law in laws]

    def _size(self, unknown: str, value: float | None) -> Text:
        if value is None:
            return self.notation.say("no-value")
        return text(
            f"{self.notation.number(value)} {result_kind(self.study.mechanism, Result('load', (unknown,))).unit}"
        )

    def _in_sense(self, force: Text, sense: Sense) -> Text:
        say = self.notation.say
        motion = say(f"sense-{'tips' if sense.tipped else sense.way}", link=sense.link)
        if sense.against is not None:
            motion = say("sense-against", motion=motion, link=sense.against)
        if not sense.driving:
            return say("caption-sense", force=force, motion=motion)
        return say("caption-driven", force=force, motion=motion, loads=between(", ", map(name, sense.driving)))

    def results(self) -> list[Text]:
        statics, lines = self.statics, []
        for unknown in statics.unknowns:
            stated, reverse = (self._size(unknown, statics.size(unknown, other)) for other in (False, True))
            force = self.notation.say("caption-force", name=name(unknown), size=stated)
            is_same_both_ways = statics.size(unknown) is not None and stated == reverse and not statics.sense().tipped
            if is_same_both_ways or not self.pose.drives:
                lines.append(force)
                continue
            other = self.notation.say("caption-force", name=name(unknown), size=reverse)
            lines += [self._in_sense(force, statics.sense()), self._in_sense(other, statics.sense(reverse=True))]
        if statics.efficiency is not None and statics.efficiency < 1 - 1e-9:
            lines.append(self.notation.say("caption-efficiency", share=self.notation.number(statics.efficiency, 4)))
        if statics.self_locking:
            lines.append(self.notation.say("caption-locking"))
        if self.lever:
            plain = statics.frictionless
            exact = self._size(
                self.lever.unknown, plain.sizes[self.lever.unknown] if isinstance(plain, Balance) else None
            )
            size = self._size(self.lever.unknown, round(self.lever.effort, 9))
            lines.append(self.notation.say("caption-lever", name=name(self.lever.unknown), size=size, exact=exact))
        return lines
