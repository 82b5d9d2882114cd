"""Lays a scene out on a page that fits it, with its scales stated underneath."""

from dataclasses import replace

from mechdraw.base.errors import MechanismError
from mechdraw.base.units import LENGTH, figures
from mechdraw.figure.documents.scaling import choose_scales, round_up, standard_scale
from mechdraw.figure.overlays.circle_diagram import circle_radius
from mechdraw.figure.overlays.poles import on_paper
from mechdraw.figure.paper.shapes import Box, Figure, Label, Polyline, Shape, Style, Tag, bounds, extent, line_of_text
from mechdraw.figure.paper.sheet import Scales, Sheet
from mechdraw.figure.scene import Scene
from mechdraw.graphical.methods import Method
from mechdraw.graphical.poles import FoundBy
from mechdraw.model.elements.settings import PAPERS
from mechdraw.wording.notation import Text, between, text

_MARGIN = 4.0
_UNPRINTABLE = 4.0
_LABEL_ROOM = 20.0
_LARGEST_SIDE = 10_000.0
_CAPTION_SIZE = 3.5
_SOLID = ("plates", "frame", "links", "cords", "forces", "drivers", "points", "velocities", "dimensions", "paths")


def scale_text(ratio: float) -> str:
    return f"{figures(ratio)}:1" if ratio > 1 else f"1:{figures(1 / ratio)}"


def lay_out(scene: Scene, ratio: float | None = None) -> Figure:
    """Cropped tight; or in the middle of the file's paper, at the largest standard scale that fits it."""
    settings = scene.pose.mechanism.figure
    if settings.paper is None:
        return cropped(scene, ratio)
    short, long = PAPERS[settings.paper]
    is_free = ratio is None and settings.scale is None
    if is_free:
        body = Box.around(scene.pose.outermost).size
        ratio = standard_scale(long / 1000 / (max(body.real, body.imag) or scene.pose.size))
    for _ in range(14 if is_free else 1):
        figure = cropped(scene, ratio)
        need = figure.page.grown(_UNPRINTABLE).size
        for size in (complex(short, long), complex(long, short)):
            if need.real <= size.real and need.imag <= size.imag:
                return replace(figure, page=Box.around([figure.page.centre + size / sign for sign in (2, -2)]))
        ratio = ratio and standard_scale(0.99 * ratio)
    advice = "a larger paper or fewer overlays" if is_free else "a smaller scale or a larger paper"
    raise MechanismError(
        f"the figure needs {need.real:.0f} × {need.imag:.0f} mm, more than {settings.paper}; choose {advice}"
    )


def cropped(scene: Scene, ratio: float | None = None) -> Figure:
    """The scene true to scale. A far pole or arrow is cut off at the edge; it never shrinks the rest."""
    pose, scales = scene.pose, choose_scales(scene, ratio)
    scale = 1000 * scales.ratio
    if pose.size * scale > _LARGEST_SIDE:
        raise MechanismError(
            f"at {scale_text(scales.ratio)} the figure would be over 10 m wide; choose a smaller scale"
        )
    body = Box.around([(place - pose.centre) * scale for place in pose.outermost])
    near = body.grown(max(0.95 * max(body.size.real, body.size.imag), 40))
    polygons = [(corner - pose.centre) * scale for corner in scales.beside]
    reach = Box.around([*near.corners, *(corner for corner in polygons if abs(corner) < _LARGEST_SIDE / 4)]).grown(1)

    # A first drawing shows how much paper is needed.
    draft = Sheet(scene.notation, scale, scales, pose.centre, reach)
    scene.draw(draft)
    marks = [point for shape in draft.shapes if shape.tag.layer in _SOLID for point in bounds(shape)]
    places = [on_paper(draft, scene.source, pole.at) for pole in scene.poles.values()]
    tried = [
        at
        for pole in scene.poles.values()
        for own in (pole.trial.positions if pole.trial else ())
        for at in own.values()
    ]
    guesses = [on_paper(draft, scene.source, at) for at in tried if scene.show & {"poles", "all-poles"}]
    marks += [place for place in (*places, *guesses) if place is not None and near.holds(place)]
    marks += [
        point
        for shape in draft.shapes
        if shape.tag.layer == "curves"
        for point in bounds(shape)
        if body.grown(45).holds(point)
    ]
    marks += [corner for corner in polygons if reach.holds(corner)]
    m = pose.mechanism
    marks += [draft.at(complex(*(m.scope.si(part, LENGTH) for part in note.at))) for note in m.figure.notes]
    # An arrow to a pole off the page needs room beside the drawing for its label.
    core = Box.around(marks)
    far = [place for place in places if place is not None and not near.holds(place)]
    marks += [inside[1] for place in far if (inside := core.grown(12).clip(core.centre, place))]
    radius, circle = circle_radius(len(pose.mechanism.links)), None
    if "circle" in scene.show:
        circle = complex(core.left - 22 - radius, core.top - radius)
        marks += [circle - radius, circle - 1j * radius]
    sheet = Sheet(
        scene.notation,
        scale,
        scales,
        pose.centre,
        Box.around(marks).grown(_LABEL_ROOM + 12 * bool(pose.mechanism.loads)),
    )
    scene.draw(sheet, circle=circle)
    shapes = sheet.finished()

    used = extent(shapes)
    shapes += caption(scene, complex(used.left, used.bottom - 7), scales)
    page = extent(shapes).grown(_MARGIN)
    return Figure(page, tuple(shapes), m.title, m.figure.monochrome, scales.ratio)


def used_scales(scene: Scene) -> set[str]:
    """Which of velocity, acceleration and force the scene draws to a scale."""
    used = {"acceleration" if c.method == Method.ACCELERATION else "velocity" for c in scene.constructions}
    if scene.velocities:
        used.add("velocity")
    if scene.loading and scene.loading.largest_force():
        used.add("force")
    return used


def scales_text(scene: Scene, scales: Scales) -> Text:
    number, used = scene.notation.number, used_scales(scene)
    pieces = [scene.notation.say("caption-lengths", scale=scene.notation.localised(scale_text(scales.ratio)))]
    if "velocity" in used:
        pieces.append(scene.notation.say("caption-velocities", size=f"{number(scales.speed)} m/s"))
    if "acceleration" in used:
        pieces.append(scene.notation.say("caption-accelerations", size=f"{number(scales.acceleration)} m/s²"))
    if "force" in used:
        pieces.append(scene.notation.say("caption-forces", size=f"{number(scales.force)} N"))
    return between("; ", pieces)


def caption(scene: Scene, corner: complex, scales: Scales) -> list[Shape]:
    """The scales and the results, downwards from a top left corner. The bar stays true if a book resizes it."""
    tag, metres = Tag("caption"), scene.pose.mechanism.scope.metres
    length = round_up(0.012 / scales.ratio / metres, (1, 2, 5)) * metres
    bar = 1000 * scales.ratio * length
    ticks = (corner + 0.9j, corner - 0.6j, corner + bar - 0.6j, corner + bar + 0.9j)
    lines = [scales_text(scene, scales), *scene.results()]
    if any(pole.found_by == FoundBy.ANALYTIC for pole in scene.poles.values()):
        lines.append(scene.notation.say("caption-analytic"))
    return [
        Polyline(ticks, Style(width=0.25), tag),
        Label(
            text(scene.notation.length(length)), corner + bar + 1.5, "ink", tag, "label-scale-bar", _CAPTION_SIZE, True
        ),
        *(
            line_of_text(line, corner - 1j - 5.2j * n, tag, f"label-caption-{n}", _CAPTION_SIZE)
            for n, line in enumerate(lines, 1)
        ),
    ]
