"""The frame, once it is kept as pixels, looks as it does when painted afresh."""

import numpy as np
import pytest
from PySide6.QtGui import QImage, QPainter

from mechdraw.figure.paper.sheet import around_layer
from mechdraw.gui import theme
from mechdraw.gui.canvas.screen import ScreenEasel, StillLayer


@pytest.mark.parametrize("ratio", [1, 1.5, 2])
def test_kept_pixels_follow_the_shapes_and_the_view(user, ratio):
    user.open("example:six-bar")
    frame, layer = around_layer(user.canvas.shapes, "frame")[1], StillLayer()
    assert frame and {shape.tag.layer for shape in frame} == {"frame"}

    def painted(shapes, zero):
        image = QImage(round(800 * ratio), round(600 * ratio), QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(ratio)
        image.fill("white")
        with QPainter(image) as painter:
            layer.paint(ScreenEasel(painter, theme.colours(), 3.7, zero), shapes)
        return np.frombuffer(image.constBits(), np.uint8).astype(int)

    seen = []
    for shapes, zero in ((frame, 400.3 + 300.6j), (frame, 700 + 300j), (frame[5:], 700 + 300j)):
        afresh, kept = painted(shapes, zero), painted(shapes, zero)
        assert np.abs(afresh - kept).max() < 12 and afresh.min() < 100
        seen.append(kept.sum())
    assert len(set(seen)) == 3
