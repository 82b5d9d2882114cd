"""A figure as DXF, in millimetres of paper, with a layer for each of the figure's."""

import io
import re
from typing import Any

from ezdxf import colors, filemanagement, units
from ezdxf.lldxf import const

from mechdraw.figure.notation import Run
from mechdraw.figure.shapes import INDEX_SIZE, Circle, Figure, Label, at_true_size

_CAPITAL = 0.66  # a capital's height, in sizes of the font


def dxf(figure: Figure, true_size: bool = False) -> bytes:
    to_paper = figure.ratio if true_size else 1  # line weights are those of the print
    if true_size:
        figure = at_true_size(figure)
    document = filemanagement.new("R2018", units=units.MM)
    space, corner = document.modelspace(), complex(figure.page.left, figure.page.bottom)
    document.styles.add("mechdraw", font="times.ttf")
    for layer in dict.fromkeys(shape.tag.layer for shape in figure.shapes):
        document.layers.add(layer)

    def xy(place: complex) -> tuple[float, float]:
        return (place - corner).real, (place - corner).imag

    def look(layer: str, role: str) -> dict[str, Any]:
        # Ink takes the layer's colour, which shows on a dark screen too.
        return {"layer": layer} | ({} if role == "ink" else {"true_color": colors.rgb2int(_rgb(figure.colours[role]))})

    for shape in figure.shapes:
        if isinstance(shape, Label):
            own = {"char_height": _CAPITAL * shape.size, "style": "mechdraw", **look(shape.tag.layer, shape.colour)}
            anchor = const.MTEXT_MIDDLE_LEFT if shape.left else const.MTEXT_MIDDLE_CENTER
            space.add_mtext("".join(map(_run, shape.text)), own).set_location(xy(shape.at), attachment_point=anchor)
            continue
        style = shape.style
        if style.fill and style.fill not in ("paper", "plate"):
            hatch = space.add_hatch(const.BYLAYER, look(shape.tag.layer, style.fill))
            if isinstance(shape, Circle):
                hatch.paths.add_edge_path().add_arc(xy(shape.centre), shape.radius)
            else:
                hatch.paths.add_polyline_path(list(map(xy, shape.points)))
        if style.stroke:
            weight = min(const.VALID_DXF_LINEWEIGHTS, key=lambda weight: abs(weight - 100 * to_paper * style.width))
            own = {"lineweight": weight, **look(shape.tag.layer, style.stroke)}
            if style.dash:
                own["linetype"] = name = "DASH_" + "_".join(f"{100 * length:.0f}" for length in style.dash)
                if name not in document.linetypes:
                    document.linetypes.add(name, [sum(style.dash), *((-1) ** n * d for n, d in enumerate(style.dash))])
            if isinstance(shape, Circle):
                space.add_circle(xy(shape.centre), shape.radius, own)
            else:
                space.add_lwpolyline(list(map(xy, shape.points)), close=shape.closed, dxfattribs=own)
    output = io.StringIO()
    document.write(output)
    return output.getvalue().encode()


def _rgb(code: str) -> colors.RGB:
    return colors.RGB(*bytes.fromhex(code[1:]))


def _run(run: Run) -> str:
    """Backslashes, braces, carets and doubled per cent signs are commands in MTEXT."""
    words = re.sub(r"[\\{}]", lambda found: "\\" + found[0], re.sub("[\x00-\x1f]", " ", run.text))
    words = re.sub("%(?=[%<])", "%{}", words).replace("^", "^ ")
    codes = r"\Q12;" * run.italic + (rf"\H{INDEX_SIZE}x;\A{0 if run.subscript else 2};" if run.drop else "")
    return f"{{{codes}{words}}}" if codes else words
