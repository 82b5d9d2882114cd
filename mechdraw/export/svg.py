"""A figure as SVG: one unit is a millimetre, parts are named groups, and labels stay editable text."""

from collections.abc import Callable, Sequence
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, tostring

from mechdraw.base.progress import with_progress
from mechdraw.figure.paper.font import FAMILY, Piece, printable
from mechdraw.figure.paper.line_setting import set_line
from mechdraw.figure.paper.shapes import Circle, Figure, Label, Shape, Style

Outliner = Callable[[Label], list[list[complex]]]  # the closed curves of a label's letters

# For a reader without our font: its source, then Times and its look-alikes, which are a little narrower, then signs.
_FONTS = (
    FAMILY,
    "STIX Two Text",
    "Times New Roman",
    "Liberation Serif",
    "Tinos",
    "Nimbus Roman",
    "Times",
    "FreeSerif",
    "STIX Two Math",
    "Cambria Math",
)


def svg(figure: Figure, outliner: Outliner | None = None) -> str:
    root = _root(figure)
    _Writer(figure, outliner).layers(root, figure.shapes)
    return _text(root)


def animated_svg(frames: Sequence[Figure], seconds: float, outliner: Outliner | None = None) -> str:
    """A program that does not animate shows the first frame."""
    root, count = _root(frames[0]), len(frames)
    for n, frame in enumerate(with_progress(frames, count)):
        group = SubElement(root, "g", id=f"frame-{n + 1}", display="none" if n else "inline")
        shown = ";".join("inline" if k == n else "none" for k in range(count))
        timing = {"values": shown, "dur": f"{_number(seconds)}s", "calcMode": "discrete", "repeatCount": "indefinite"}
        SubElement(group, "animate", {"attributeName": "display", **timing})
        _Writer(frame, outliner, f"frame-{n + 1}-").layers(group, frame.shapes)
    return _text(root)


def _root(figure: Figure) -> Element:
    width, height = _number(figure.page.size.real), _number(figure.page.size.imag)
    root = Element(
        "svg",
        {
            "xmlns": "http://www.w3.org/2000/svg",
            "xmlns:inkscape": "http://www.inkscape.org/namespaces/inkscape",
            "width": f"{width}mm",
            "height": f"{height}mm",
            "viewBox": f"0 0 {width} {height}",
            "font-family": ", ".join([*(f"'{font}'" for font in _FONTS), "serif"]),
            "stroke-linecap": "round",
            "stroke-linejoin": "round",
        },
    )
    if figure.title:
        SubElement(root, "title").text = printable(figure.title)
    return root


def _text(root: Element) -> str:
    for element in root.iter():
        # Line breaks between elements, but none inside text, where they would show as spaces.
        if element.tag != "tspan":
            element.tail = "\n"
        if element.tag in ("svg", "g"):
            element.text = "\n"
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, encoding="unicode")


def _number(value: float) -> str:
    return f"{round(value, 4) + 0.0:.4f}".rstrip("0").rstrip(".")


class _Writer:
    def __init__(self, figure: Figure, outliner: Outliner | None, prefix: str = "") -> None:
        self.page, self.colours, self.outliner, self.prefix = figure.page, figure.colours, outliner, prefix
        self.ids: set[str] = set()

    def layers(self, parent: Element, shapes: Sequence[Shape]) -> None:
        for name, own in groupby(shapes, lambda shape: shape.tag.layer):
            marks = {"id": self.unique(f"layer-{name}"), "inkscape:groupmode": "layer", "inkscape:label": name}
            groups = {"": SubElement(parent, "g", marks)}
            for shape in own:
                if shape.tag.group not in groups:
                    groups[shape.tag.group] = SubElement(groups[""], "g", id=self.unique(shape.tag.group))
                self.add(groups[shape.tag.group], shape)

    def paint(self, style: Style) -> dict[str, str]:
        paint = {"fill": self.colours[style.fill] if style.fill else "none"}
        if style.stroke:
            paint |= {"stroke": self.colours[style.stroke], "stroke-width": _number(style.width)}
        if style.dash:
            paint["stroke-dasharray"] = " ".join(map(_number, style.dash))
        return paint

    def unique(self, id: str) -> str:
        id = self.prefix + printable(id)
        while id in self.ids:
            id += "_"
        self.ids.add(id)
        return id

    def xy(self, point: complex) -> tuple[str, str]:
        return _number(point.real - self.page.left), _number(self.page.top - point.imag)

    def pairs(self, points: Sequence[complex]) -> str:
        return " ".join(",".join(self.xy(point)) for point in points)

    def add(self, parent: Element, shape: Shape) -> None:
        if isinstance(shape, Label) and self.outliner:
            curves = "".join(f"M{self.pairs(curve)}Z" for curve in self.outliner(shape))
            SubElement(parent, "path", id=self.unique(shape.id), d=curves, fill=self.colours[shape.colour])
        elif isinstance(shape, Label) and set_line(shape.text).outlines:
            self.text_with_outlines(parent, shape)
        elif isinstance(shape, Label):
            self.text(parent, shape)
        elif isinstance(shape, Circle):
            x, y = self.xy(shape.centre)
            named = {"id": self.unique(shape.id)} if shape.id else {}
            SubElement(
                parent, "circle", {**named, "cx": x, "cy": y, "r": _number(shape.radius), **self.paint(shape.style)}
            )
        else:
            kind = "polygon" if shape.closed else "polyline"
            SubElement(parent, kind, {"points": self.pairs(shape.points), **self.paint(shape.style)})

    def text_element(self, parent: Element, label: Label, anchor: complex) -> Element:
        x, y = self.xy(anchor)
        element = SubElement(parent, "text", id=self.unique(label.id), x=x, y=y, fill=self.colours[label.colour])
        element.attrib |= {"font-size": _number(label.size), "xml:space": "preserve"}
        return element

    def text_with_outlines(self, parent: Element, label: Label) -> None:
        """Each piece has a place of its own, so that it stays under its accent or its rule in any font."""
        group, line, start = SubElement(parent, "g"), set_line(label.text), label.start
        element = self.text_element(group, label, start)
        for piece in line.pieces:
            x, y = self.xy(start + label.size * complex(piece.start, -piece.drop))
            _span(element, label, piece).attrib |= {"x": x, "y": y}
        if len(label.text) > 1 and not label.text[0].formula and not label.text[0].italic:
            # In a narrower font, the words that lead up to a formula must leave no gap before it.
            end = start + label.size * line.pieces[0].width
            element[0].attrib |= {"x": self.xy(end)[0], "text-anchor": "end"}
        curves = (self.pairs([start + label.size * point for point in outline]) for outline in line.outlines)
        SubElement(group, "path", d="".join(f"M{curve}Z" for curve in curves), fill=self.colours[label.colour])

    def text(self, parent: Element, label: Label) -> None:
        element = self.text_element(parent, label, complex(label.at.real, label.baseline))
        if not label.left:
            element.set("text-anchor", "middle")
        drop, end = 0.0, 0.0
        for piece in set_line(label.text).pieces:
            span = _span(element, label, piece)
            # Shifts are relative, so that the runs follow each other in any font, and after editing.
            if (gap := _number(label.size * (piece.start - end))) != "0":
                span.set("dx", gap)
            # A shift by dy is the one kind of subscript that every renderer draws.
            if piece.drop != drop:
                span.set("dy", _number(label.size * (piece.drop - drop)))
            drop, end = piece.drop, piece.start + piece.width


def _span(parent: Element, label: Label, piece: Piece) -> Element:
    span = SubElement(parent, "tspan")
    span.text = piece.run.text
    if piece.run.italic:
        span.set("font-style", "italic")
    if piece.size != 1:
        span.set("font-size", _number(label.size * piece.size))
    return span
