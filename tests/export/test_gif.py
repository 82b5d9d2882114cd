"""A GIF lasts four seconds in a browser, whatever its frames."""

import io

import pytest
from PIL import Image, ImageSequence

from mechdraw.base.errors import MechanismError
from mechdraw.export.formats import encode
from mechdraw.export.timing import gif_delays
from mechdraw.figure.paper.shapes import Box, Circle, Figure, Style, Tag

pytestmark = pytest.mark.usefixtures("qapp")


def dots(places, page=Box(0, 0, 200, 4)):  # noqa: B008
    return [Figure(page, (Circle(x + 2j, 1.5, Style(None, fill="velocity"), Tag("points")),)) for x in places]


def delays(data):
    return [frame.info["duration"] for frame in ImageSequence.Iterator(Image.open(io.BytesIO(data)))]


def test_every_count_of_frames_shares_four_seconds_evenly():
    for count in range(2, 201):
        shares = gif_delays(count)
        assert (len(shares), sum(shares)) == (count, 4000)
        assert all(share >= 20 and share % 10 == 0 and abs(share - 4000 / count) < 10 for share in shares)


@pytest.mark.parametrize("count", [2, 3, 48, 199, 200, 201, 240, 720])
def test_a_gif_lasts_four_seconds_with_no_delay_that_browsers_slow(count):
    found = delays(encode(dots(2 + 196 * n / count for n in range(count)), "gif"))
    assert (len(found), sum(found)) == (min(count, 200), 4000)
    assert min(found) >= 20


@pytest.mark.parametrize(("places", "frames"), [([5] * 20 + [9] * 21 + [5] * 7, 3), ([5] * 48, 1), ([5], 1)])
def test_equal_frames_keep_their_time(places, frames):
    found = delays(encode(dots(places), "gif"))
    assert (len(found), sum(found)) == (frames, 4000)


def test_paper_and_ink_keep_their_colours():
    image = Image.open(io.BytesIO(encode(dots([10, 20]), "gif", dpi=254))).convert("RGB")
    assert (image.getpixel((100, 20)), image.getpixel((500, 20))) == ((0xC9, 0x4F, 0x00), (255, 255, 255))


@pytest.mark.parametrize(
    ("count", "page", "message"),
    [
        (126, Box(0, 0, 200, 200), "500 million pixels in all, and 126 frames of 2000 × 2000"),
        (2, Box(0, 0, 7000, 4), "side"),
    ],
)
def test_a_gif_that_is_too_large_is_refused(count, page, message):
    with pytest.raises(MechanismError, match=message):
        encode(dots(range(count), page), "gif", dpi=254)
