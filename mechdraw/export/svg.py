"""A figure as SVG: one unit is a millimetre, parts are named groups, and labels stay editable text."""

import re
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, tostring

from mechdraw.figure.shapes import (
    FONTS,
    INDEX_SIZE,
    PRINT,
    Circle,
    Figure,
    Label,
    Shape,
    Style,
)


def svg(figure: Figure) -> str:
    width, height = _number(figure.page.size.real), _number(figure.page.size.imag)
    root = Element(
        "svg",
        {
            "xmlns": "http://www.w3.org/2000/svg",
            "xmlns:inkscape": "http://www.inkscape.org/namespaces/inkscape",
            "width": f"{width}mm",
            "height": f"{height}mm",
            "viewBox": f"0 0 {width} {height}",
            "font-family": ", ".join([*(f"'{font}'" for font in FONTS), "serif"]),
            "stroke-linecap": "round",
            "stroke-linejoin": "round",
        },
    )
    if figure.title:
        SubElement(root, "title").text = _printable(figure.title)
    writer = _Writer(figure)
    for name, shapes in groupby(figure.shapes, lambda shape: shape.tag.layer):
        layer = SubElement(root, "g", {"id": f"layer-{name}", "inkscape:groupmode": "layer", "inkscape:label": name})
        groups = {"": layer}
        for shape in shapes:
            if shape.tag.group not in groups:
                groups[shape.tag.group] = SubElement(layer, "g", id=writer.unique(shape.tag.group))
            writer.add(groups[shape.tag.group], shape)
    for element in root.iter():
        # Line breaks between elements, but none inside text, where they would show as spaces.
        if element.tag != "tspan":
            element.tail = "\n"
        if element.tag in ("svg", "g"):
            element.text = "\n"
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, encoding="unicode")


def _number(value: float) -> str:
    return f"{round(value, 4) + 0.0:.4f}".rstrip("0").rstrip(".")


def _printable(words: str) -> str:
    return re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", words)


def _paint(style: Style) -> dict[str, str]:
    paint = {"fill": PRINT[style.fill] if style.fill else "none"}
    if style.stroke:
        paint |= {"stroke": PRINT[style.stroke], "stroke-width": _number(style.width)}
    if style.dash:
        paint["stroke-dasharray"] = " ".join(map(_number, style.dash))
    return paint


class _Writer:
    def __init__(self, figure: Figure) -> None:
        self.page = figure.page
        self.ids: set[str] = set()

    def unique(self, id: str) -> str:
        while id in self.ids:
            id += "_"
        self.ids.add(id)
        return id

    def xy(self, point: complex) -> tuple[str, str]:
        return _number(point.real - self.page.left), _number(self.page.top - point.imag)

    def add(self, parent: Element, shape: Shape) -> None:
        if isinstance(shape, Label):
            self.text(parent, shape)
        elif isinstance(shape, Circle):
            x, y = self.xy(shape.centre)
            named = {"id": self.unique(shape.id)} if shape.id else {}
            SubElement(
                parent,
                "circle",
                {**named, "cx": x, "cy": y, "r": _number(shape.radius), **_paint(shape.style)},
            )
        else:
            points = " ".join(",".join(self.xy(point)) for point in shape.points)
            SubElement(parent, "polygon" if shape.closed else "polyline", {"points": points, **_paint(shape.style)})

    def text(self, parent: Element, label: Label) -> None:
        x, y = self.xy(complex(label.at.real, label.baseline))
        element = SubElement(parent, "text", id=self.unique(label.id), x=x, y=y, fill=PRINT[label.colour])
        element.attrib |= {"font-size": _number(label.size), "xml:space": "preserve"}
        if not label.left:
            element.set("text-anchor", "middle")
        drop = 0.0
        for run in label.text:
            span = SubElement(element, "tspan")
            span.text = _printable(run.text)
            if run.italic:
                span.set("font-style", "italic")
            if run.drop:
                span.set("font-size", _number(label.size * INDEX_SIZE))
            # A shift by dy is the one kind of subscript that every renderer draws.
            if run.drop != drop:
                span.set("dy", _number(label.size * (run.drop - drop)))
                drop = run.drop
