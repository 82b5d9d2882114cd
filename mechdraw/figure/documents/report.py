"""A worked solution: the given data, the drawing, every step with its figure, and the results."""

import math

from mechdraw.analysis.results import named_results, result_kind
from mechdraw.analysis.study import Study
from mechdraw.base.quantities import shown
from mechdraw.base.units import ANGLE, ANGULAR_SPEED, LENGTH, Kind
from mechdraw.figure.documents.page import cropped, scales_text
from mechdraw.figure.documents.scaling import choose_scales, standard_scale
from mechdraw.figure.documents.series import up_to
from mechdraw.figure.overlays.registry import overlay_named
from mechdraw.figure.paper.shapes import Figure, extent
from mechdraw.figure.paper.sheet import Sheet
from mechdraw.figure.paper.typesetting import WIDTH, Pages
from mechdraw.figure.scene import Scene
from mechdraw.model.elements.settings import METHODS
from mechdraw.wording.notation import Notation, Text, between, parameter, plain, text

_STEP_HEIGHT = 112.0  # mm, so that two steps share a page
_ROOM = complex(196, 225)


def amount(notation: Notation, value: float, kind: Kind, digits: int = 6) -> str:
    if kind is LENGTH:
        return notation.length(value, digits)
    if kind is ANGLE:
        return f"{notation.number(math.degrees(value), digits)}°"
    return f"{notation.number(value, digits)} {kind.unit}".strip()


def given(study: Study) -> Text:
    """The parameters that are stated, as against those that follow from others."""
    m, notation = study.mechanism, Notation(study.mechanism)
    stated = {key: shown(value) for key, value in m.parameters.items() if not m.scope.names(value)}
    values = [
        text(parameter(key), " = ", notation.localised(value.replace(",", ".")).replace(" ", "\u00a0"))
        for key, value in stated.items()
    ]
    if study.move:
        values.append(notation.say("report-moved", position=notation.localised(study.solver.describe(study.move))))
    return between("; ", values)


def fitting_scale(scene: Scene) -> float:
    """The file's own, or else a standard one at which the scene goes on a page."""
    ratio, figure = choose_scales(scene).ratio, cropped(scene)
    for _ in range(0 if scene.pose.mechanism.figure.scale else 4):
        if figure.page.size.real > _ROOM.real or figure.page.size.imag > _ROOM.imag:
            figure = cropped(scene, ratio := standard_scale(0.99 * ratio))
    return ratio


def to_fit(scene: Scene) -> Figure:
    return cropped(scene, fitting_scale(scene))


def reported_methods(study: Study) -> list[str]:
    """Those that the file shows. Else rotated velocities, unless it has loads, or no point of it moves."""
    m = study.mechanism
    shown = [method for method in METHODS if method in m.figure.show]
    return shown or ([] if m.loads or study.default_point() is None else ["rotated"])


def worked_solution(study: Study) -> list[Figure]:
    """By constructions, and by equilibrium if it has loads."""
    m, notation = study.mechanism, Notation(study.mechanism)
    methods = reported_methods(study)
    _ = study.motion
    scenes = [Scene(study, ["poles", method] if overlay_named(method).needs_poles else [method]) for method in methods]
    forces = Scene(study, ["reactions"]) if m.loads else None
    for problem in (problem for scene in (*scenes, *filter(None, [forces])) for problem in scene.problems):
        raise problem
    pages = Pages(m.title, m.figure.monochrome)
    pages.heading(between(": ", filter(None, [notation.say("report-title"), text(m.title)])), 6.4)
    if data := given(study):
        pages.heading(notation.say("report-given"))
        pages.paragraph(data)
    pages.heading(notation.say("report-drawing"))
    pages.figure(to_fit(Scene(study, ["dimensions"])).shapes)
    for method, scene in zip(methods, scenes, strict=True):
        _construction(pages, scene, method)
    if forces:
        _statics(pages, forces)
    pages.heading(notation.say("report-results"))
    lines = [line for scene in (*scenes, *filter(None, [forces])) for line in scene.results()]
    for key, result in named_results(m).items():
        if result.kind not in ("efficiency", "self_locking") and key not in m.loads:
            value = study.results.value(result)
            size = notation.say("no-value") if value is None else amount(notation, value, result_kind(m, result))
            own = text(parameter(key), " = ", size)
            lines += [own] * (not any(plain(line).startswith(plain(own)) for line in lines))
    if not lines:
        for link in list(m.links)[1:]:
            omega = amount(notation, study.motion.omega(link).item(), ANGULAR_SPEED)
            lines.append(text(notation.vector("ω", link, m.frame), " = ", omega))
    for line in lines:
        pages.paragraph(line)
    return pages.finished()


def _construction(pages: Pages, scene: Scene, method: str) -> None:
    notation, figure = scene.notation, cropped(scene)
    pages.heading(notation.say("report-solution", method=notation.say(f"method-{method}")))
    frame = extent(shape for shape in figure.shapes if shape.tag.layer != "caption")
    scale = math.floor(20 * min(1, WIDTH / frame.size.real, _STEP_HEIGHT / frame.size.imag)) / 20
    scale = max(scale, min(0.55, WIDTH / frame.size.real))
    reduced = text(" ", notation.say("report-reduced", share=f"{100 * scale:.0f}\u00a0%")) if scale < 1 else ()
    pages.paragraph(text(scales_text(scene, choose_scales(scene)), ".", reduced), stays=True)
    for step, (_, sentence) in enumerate(scene.steps()):
        pages.paragraph(text(notation.say("report-step", number=str(step + 1)), " ", sentence), stays=True)
        shapes = [shape for shape in up_to(figure, step).shapes if shape.tag.layer != "caption"]
        # A step that draws nothing shares the next one's figure.
        if any(shape.tag.step == step for shape in shapes):
            pages.figure(shapes, extent(shapes)._replace(left=frame.left, right=frame.right), scale)


def _statics(pages: Pages, scene: Scene) -> None:
    notation, bodies = scene.notation, Scene(scene.study, ["free-bodies"])
    pages.heading(notation.say("report-forces"))
    pages.figure(to_fit(scene).shapes)
    for note in scene.study.results.statics.notes if scene.remarks or scene.study.results.statics.caveat else ():
        pages.paragraph(text(note))
    scales = choose_scales(bodies)
    panels = bodies.panels(scales)
    if panels:
        pages.heading(notation.say("report-free-bodies"))
    for panel in panels:
        sheet = Sheet(notation, 1000 * scales.ratio, scales, 0, panel.box.grown(10))
        panel.draw(sheet, 0, 1)
        shapes = sheet.finished()
        pages.figure(shapes, scale=min(1, WIDTH / extent(shapes).size.real))
    for law in bodies.loading.friction_laws() if bodies.loading else ():
        pages.paragraph(law)
