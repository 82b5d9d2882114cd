"""Other programs' pictures of our files, and how far two pictures differ."""

import io
import shutil
import subprocess

import ezdxf
import numpy as np
import pytest
from PIL import Image

from mechdraw.export.formats import encode

_INCH = 25.4
_INK = 150  # a darker pixel is part of a line or a letter


def _run(folder, *words):
    if not shutil.which(words[0]):
        pytest.skip(f"needs {words[0]}")
    done = subprocess.run(words, cwd=folder, capture_output=True, timeout=120)
    assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")[-2000:]


def _from_svg(data, folder, dpi):
    (folder / "figure.svg").write_bytes(data)
    _run(folder, "rsvg-convert", "-b", "white", "-d", f"{dpi}", "-p", f"{dpi}", "-o", "svg.png", "figure.svg")
    return Image.open(folder / "svg.png").convert("RGB")


def _from_pdf(name, folder, dpi):
    _run(folder, "pdftoppm", "-r", f"{dpi}", "-singlefile", name, "pdf")
    return Image.open(folder / "pdf.ppm").convert("RGB")


def by_rsvg(figure, folder, dpi):
    return _from_svg(encode([figure], "svg"), folder, dpi)


def by_poppler(figure, folder, dpi):
    (folder / "figure.pdf").write_bytes(encode([figure], "pdf"))
    return _from_pdf("figure.pdf", folder, dpi)


def by_pdflatex(figure, folder, dpi):
    (folder / "document.tex").write_bytes(encode([figure], "tex"))
    _run(folder, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "document.tex")
    return _from_pdf("document.pdf", folder, dpi)


def by_ezdxf(figure, folder, dpi):
    """Its drawing add-on shares no code with our writer."""
    from ezdxf.addons.drawing import Frontend, RenderContext, config, layout, svg
    from ezdxf.math import BoundingBox2d

    document = ezdxf.read(io.StringIO(encode([figure], "dxf").decode()))
    backend, size = svg.SVGBackend(), figure.page.size
    on_paper = config.Configuration(background_policy=config.BackgroundPolicy.WHITE)
    Frontend(RenderContext(document), backend, on_paper).draw_layout(document.modelspace())
    box = BoundingBox2d([(0, 0), (size.real, size.imag)])
    return _from_svg(backend.get_string(layout.Page(size.real, size.imag), render_box=box).encode(), folder, dpi)


RENDERERS = {"svg": by_rsvg, "pdf": by_poppler, "tikz": by_pdflatex, "dxf": by_ezdxf}


def reference(figure, dpi):
    """As the canvas paints it."""
    return Image.open(io.BytesIO(encode([figure], "png", dpi=dpi))).convert("RGB")


def _same_size(picture, other):
    sheet = Image.new("RGB", other.size, "white")
    sheet.paste(picture)
    return sheet


def _darkest(pixels, dpi, millimetres):
    """Within so far of each pixel."""
    reach = round(millimetres * dpi / _INCH)
    for axis in (0, 1):
        pixels = np.minimum.reduce([np.roll(pixels, shift, axis) for shift in range(-reach, reach + 1)])
    return pixels


def stray_ink(one, other, dpi, within):
    """The share of either picture's ink that has no trace in the other within so many millimetres."""
    greys = [np.asarray(picture.convert("L")) for picture in (_same_size(one, other), other)]
    return max((_darkest(rest, dpi, within)[own < _INK] > _INK + 50).mean() for own, rest in (greys, greys[::-1]))


def wrong_colour(one, other, dpi):
    """The share of what is evenly filled in the `other` picture that has another colour in the first."""
    wanted, shown = np.asarray(other), np.asarray(_same_size(one, other))
    is_even = (_darkest(wanted, dpi, 0.3) == ~_darkest(~wanted, dpi, 0.3)).all(axis=2)
    is_filled = is_even & (wanted.min(axis=2) < 255)
    return (np.abs(wanted[is_filled].astype(int) - shown[is_filled]).max(axis=1) > 8).mean()
