"""One cycle as an animated GIF."""

import io
import sys
from collections.abc import Mapping, Sequence

from PIL import Image, ImageColor

from mechdraw.base.errors import MechanismError
from mechdraw.base.progress import with_progress
from mechdraw.base.translation import tr
from mechdraw.export.printing import picture, pixel_size
from mechdraw.export.timing import MOST_GIF_FRAMES, gif_delays
from mechdraw.figure.paper.colours import is_link_fill
from mechdraw.figure.paper.shapes import Figure

_MOST_PIXELS = 500_000_000  # of all frames together; Pillow holds a byte for each until it writes
_LONGEST_SIDE = 65_535  # pixels; the format has two bytes for it
_TINTS = 16  # of each colour, for smooth edges
_ENTRIES = 256  # of a palette


def gif(frames: Sequence[Figure], dpi: float) -> bytes:
    """Of more frames than a GIF can show in a cycle, an even choice is kept."""
    count = min(len(frames), MOST_GIF_FRAMES)
    kept = [frames[number * len(frames) // count] for number in range(count)]
    _check_size(count, *pixel_size(kept[0], dpi))
    palette = _palette({role: code for frame in kept for role, code in frame.colours.items()})
    images = (_indexed(frame, dpi, palette) for frame in with_progress(kept, count))
    # Pillow adds up the delays of equal frames. For a lone frame it wants no list.
    delays = gif_delays(count)
    output = io.BytesIO()
    next(images).save(
        output, "GIF", save_all=True, append_images=images, duration=delays if count > 1 else delays[0], loop=0
    )
    return output.getvalue()


def _check_size(count: int, width: int, height: int) -> None:
    if count * width * height > _MOST_PIXELS:
        message = tr(
            "a GIF may have {most} million pixels in all, and {count} frames of {width} × {height} have more; "
            "choose fewer frames, a lower dpi or a smaller scale",
            most=_MOST_PIXELS // 10**6,
            count=count,
            width=width,
            height=height,
        )
        raise MechanismError(message)
    if max(width, height) > _LONGEST_SIDE:
        message = tr(
            "a GIF's side may have {most} pixels, and this has {side}; choose a lower dpi or a smaller scale",
            most=_LONGEST_SIDE,
            side=max(width, height),
        )
        raise MechanismError(message)


def _palette(colours: Mapping[str, str]) -> Image.Image:
    """One for all frames, so that what stands still does not flicker."""
    paper = ImageColor.getrgb(colours["paper"])
    flat = ["paper", "plate", *filter(is_link_fill, colours)]
    inks = dict.fromkeys(code for role, code in colours.items() if role not in flat)
    fills = dict.fromkeys(colours[role] for role in flat)
    tints = min(max((_ENTRIES - len(fills)) // len(inks), 1), _TINTS)
    channels = [channel for code in fills for channel in ImageColor.getrgb(code)]
    for code in inks:
        ink = ImageColor.getrgb(code)
        for tint in range(1, tints + 1):
            channels += [round(pale + (full - pale) * tint / tints) for pale, full in zip(paper, ink, strict=True)]
    palette = Image.new("P", (1, 1))
    palette.putpalette(channels[: 3 * _ENTRIES])
    return palette


def _indexed(frame: Figure, dpi: float, palette: Image.Image) -> Image.Image:
    painted = picture(frame, dpi)
    # Qt holds each pixel as a 32-bit number, whose bytes come in the processor's order.
    order = "BGRX" if sys.byteorder == "little" else "XRGB"
    image = Image.frombytes("RGB", (painted.width(), painted.height()), painted.constBits(), "raw", order)
    return image.quantize(palette=palette, dither=Image.Dither.NONE)
