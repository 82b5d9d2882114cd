"""Lays a scene out on a page that fits it, with its scales stated underneath."""

from mechdraw.figure.notation import Text, text
from mechdraw.figure.poles import on_paper
from mechdraw.figure.scene import Scene, round_up
from mechdraw.figure.sentences import say
from mechdraw.figure.shapes import Box, Figure, Label, Path, Shape, Style, Tag, bounds
from mechdraw.figure.sheet import Sheet
from mechdraw.model.errors import MechanismError
from mechdraw.model.units import figures

_MARGIN = 4.0
_LABEL_ROOM = 20.0
_LARGEST_SIDE = 10_000.0
_CAPTION_SIZE = 3.5
_SOLID = ("plates", "frame", "links", "drivers", "points", "velocities", "dimensions", "paths")


def scale_text(ratio: float) -> str:
    return f"{figures(ratio)}:1" if ratio > 1 else f"1:{figures(1 / ratio)}"


def lay_out(scene: Scene, ratio: float | None = None) -> Figure:
    """The scene true to scale. A far pole or arrow is cut off at the edge; it never shrinks the rest."""
    pose, ratio = scene.pose, ratio or scene.ratio()
    scale, speed = 1000 * ratio, scene.speed_per_cm(ratio)
    if pose.size * scale > _LARGEST_SIDE:
        raise MechanismError(f"at {scale_text(ratio)} the figure would be over 10 m wide; choose a smaller scale")
    body = Box.around([(place - pose.centre) * scale for place in pose.points.values()])
    reach = body.grown(max(0.95 * max(body.size.real, body.size.imag), 40))

    # A first drawing shows how much paper is needed.
    draft = Sheet(scene.notation, scale, 10 / speed, pose.centre, reach)
    scene.draw(draft)
    marks = [point for shape in draft.shapes if shape.tag.layer in _SOLID for point in bounds(shape)]
    places = [on_paper(draft, scene.source, pole.at) for pole in scene.poles.values()]
    marks += [place for place in places if place is not None and reach.holds(place)]
    # An arrow to a pole off the page needs room beside the drawing for its label.
    core = Box.around(marks)
    far = [place for place in places if place is not None and not reach.holds(place)]
    marks += [inside[1] for place in far if (inside := core.grown(12).clip(core.centre, place))]
    sheet = Sheet(scene.notation, scale, 10 / speed, pose.centre, Box.around(marks).grown(_LABEL_ROOM))
    scene.draw(sheet)
    shapes = sheet.finished()

    used = Box.around([point for shape in shapes for point in bounds(shape)])
    shapes += caption(scene, complex(used.left, used.bottom - 7), ratio, speed)
    page = Box.around([point for shape in shapes for point in bounds(shape)]).grown(_MARGIN)
    return Figure(page, tuple(shapes), pose.mechanism.title)


def caption(scene: Scene, corner: complex, ratio: float, speed: float) -> list[Shape]:
    """The scales and the results, downwards from a top left corner. The bar stays true if a book resizes it."""
    tag, notation = Tag("caption"), scene.notation
    metres = scene.pose.mechanism.scope.metres
    length = round_up(0.012 / ratio / metres, (1, 2, 5)) * metres
    bar = 1000 * ratio * length
    ticks = (corner + 0.9j, corner - 0.6j, corner + bar - 0.6j, corner + bar + 0.9j)
    scales = [say("caption-lengths", scale=scale_text(ratio))]
    if scene.has_arrows:
        scales += [text("; "), say("caption-velocities", speed=f"{notation.number(speed)} m/s")]
    lines: list[tuple[str, Text]] = [("scales", text(*scales))]
    lines += [(f"result-{c.method}", line) for c, line in zip(scene.constructions, scene.results(), strict=True)]
    if any(pole.found_by == "analytic" for pole in scene.poles.values()):
        lines.append(("analytic", say("caption-analytic")))
    return [
        Path(ticks, Style(width=0.25), tag),
        Label(
            text(notation.length(length)),
            corner + bar + 1.5,
            "ink",
            tag,
            "label-scale-bar",
            _CAPTION_SIZE,
            True,
        ),
        *(
            Label(line, corner - 5.2j * (n + 1), "ink", tag, f"label-{key}", _CAPTION_SIZE, True)
            for n, (key, line) in enumerate(lines)
        ),
    ]
