"""A figure as DXF, in millimetres, with a layer for each of the figure's."""

import io
import math
from typing import Any

from ezdxf import colors, filemanagement, units
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.enums import TextEntityAlignment
from ezdxf.lldxf import const

from mechdraw.export.dxf_labels import Sign, Words, parts_of
from mechdraw.figure.paper.shapes import Box, Circle, Figure, Label, Polyline, at_true_size
from mechdraw.figure.paper.sheet import arc

# LibreCAD takes a style's name for the font, and this one of its fonts has Czech, Cyrillic and Greek.
# Other programs take the style's file.
_STYLE, _FONT_FILE = "lc_opengost-br", "times.ttf"
# LibreCAD goes by a line type's name alone, and draws one that it does not know solid. The finest come first.
_DASHED = ("DASHEDTINY", "HIDDEN2", "HIDDEN", "DASHED2", "DASHED", "DASHEDX2")
_DOTTED = ("DOTTINY", "DOT2", "DOT")
_CHAINED = ("CENTERTINY", "DASHDOTTINY", "DASHDOT2", "CENTER2", "CENTER")
_LONGEST_DOT = 0.5  # of its gap
_SLANT = 12  # degrees
_PALE = ("paper", "plate")  # on a dark screen, the white lines and letters would not show on them
_MASK_STEP = 0.2  # radians
_STRETCHED_FROM = 3  # characters


def dxf(figure: Figure, true_size: bool = False) -> bytes:
    """In millimetres of paper, or with `true_size` in those of the mechanism."""
    if true_size:
        return _Writer(at_true_size(figure), print_scale=figure.ratio).written()
    return _Writer(figure, print_scale=1).written()


class _Writer:
    def __init__(self, figure: Figure, print_scale: float) -> None:
        self.figure, self.print_scale = figure, print_scale
        self.document = filemanagement.new("R2018", units=units.MM)
        self.space = self.document.modelspace()
        self.line_types: dict[tuple[float, ...], str] = {}

    def written(self) -> bytes:
        self.document.styles.add(_STYLE, font=_FONT_FILE)
        self.document.objects.set_wipeout_variables(frame=0)
        for layer in dict.fromkeys(shape.tag.layer for shape in self.figure.shapes):
            self.document.layers.add(layer)
        for shape in self.figure.shapes:
            if isinstance(shape, Label):
                self.label(shape)
            else:
                self.fill(shape)
                self.stroke(shape)
        self.open_on_the_page()
        output = io.StringIO()
        self.document.write(output)
        return output.getvalue().encode()

    def open_on_the_page(self) -> None:
        page = self.figure.page
        self.space.reset_limits(*map(self.xy, page.corners))
        view = self.document.set_modelspace_vport(page.size.imag, self.xy(page.centre))
        view.dxf.aspect_ratio = page.size.real / page.size.imag

    def xy(self, place: complex) -> tuple[float, float]:
        return place.real - self.figure.page.left, place.imag - self.figure.page.bottom

    def look(self, layer: str, role: str) -> dict[str, Any]:
        code = self.figure.colours[role]
        if code == self.figure.colours["ink"]:
            return {"layer": layer}  # the layer's colour shows on a dark screen too
        return {"layer": layer, "true_color": colors.rgb2int(colors.RGB(*bytes.fromhex(code[1:])))}

    def fill(self, shape: Circle | Polyline) -> None:
        if shape.style.fill is None:
            return
        if shape.style.fill in _PALE:
            self.mask(shape)
            return
        hatch = self.space.add_hatch(const.BYLAYER, self.look(shape.tag.layer, shape.style.fill))
        if isinstance(shape, Circle):
            hatch.paths.add_edge_path().add_arc(self.xy(shape.centre), shape.radius)
        else:
            hatch.paths.add_polyline_path(list(map(self.xy, shape.points)))

    def mask(self, shape: Circle | Polyline) -> None:
        """It has the reader's background colour. The lines under it stay whole, to be measured and snapped to."""
        rim = (
            arc(shape.centre, shape.radius, 0, math.tau, _MASK_STEP)[:-1] if isinstance(shape, Circle) else shape.points
        )
        size, has_holes = Box.around(list(rim)).size, len(set(rim)) < len(rim) - 1
        # What lies behind a plate with holes has been cut away already.
        if len(self.space) and size.real and size.imag and not has_holes:
            self.space.add_wipeout(list(map(self.xy, rim)), {"layer": shape.tag.layer})

    def stroke(self, shape: Circle | Polyline) -> None:
        style = shape.style
        if style.stroke is None or style.stroke in _PALE:  # a halo in the paper's colour would glare on a dark screen
            return
        attributes = self.look(shape.tag.layer, style.stroke)
        # A line's weight is in hundredths of a millimetre of the print, whatever the drawing's size.
        wanted = 100 * style.width * self.print_scale
        attributes["lineweight"] = min(const.VALID_DXF_LINEWEIGHTS, key=lambda weight: abs(weight - wanted))
        if style.dash:
            attributes["linetype"] = self.line_type(style.dash)
        if isinstance(shape, Circle):
            self.space.add_circle(self.xy(shape.centre), shape.radius, attributes)
        else:
            line = self.space.add_lwpolyline(
                list(map(self.xy, shape.points)), close=shape.closed, dxfattribs=attributes
            )
            # Or the dashes would start anew at each corner, and a curve of short pieces would be solid.
            line.set_flag_state(const.LWPOLYLINE_PLINEGEN, bool(style.dash))

    def line_type(self, dash: tuple[float, ...]) -> str:
        if dash not in self.line_types:
            names = _CHAINED if len(dash) > 2 else _DOTTED if dash[0] < _LONGEST_DOT * dash[1] else _DASHED
            free = [name for name in names if name not in self.line_types.values()]
            name = free[0] if free else f"DASH_{len(self.line_types)}"
            pattern = [-length if number % 2 else length for number, length in enumerate(dash)]  # gaps are negative
            self.document.linetypes.add(name, [sum(dash), *pattern])
            self.line_types[dash] = name
        return self.line_types[dash]

    def label(self, label: Label) -> None:
        look = self.look(label.tag.layer, label.colour)
        entities = [
            self.words(part, look) if isinstance(part, Words) else self.sign(part, look) for part in parts_of(label)
        ]
        if len(entities) > 1:
            self.document.groups.new().set_data(entities)

    def words(self, words: Words, look: dict[str, Any]) -> DXFGraphic:
        attributes = {**look, "style": _STYLE, "oblique": _SLANT if words.italic else 0}
        entity = self.space.add_text(words.text, height=words.height, dxfattribs=attributes)
        # The reader's font has other widths than ours. A long text is stretched to its room; a letter would deform.
        if len(words.text.strip()) >= _STRETCHED_FROM:
            entity.set_placement(self.xy(words.start), self.xy(words.end), TextEntityAlignment.FIT)
        else:
            entity.set_placement(self.xy((words.start + words.end) / 2), align=TextEntityAlignment.CENTER)
        return entity

    def sign(self, sign: Sign, look: dict[str, Any]) -> DXFGraphic:
        hatch = self.space.add_hatch(const.BYLAYER, look)
        for curve in sign.curves:
            hatch.paths.add_polyline_path(list(map(self.xy, curve)))
        return hatch
