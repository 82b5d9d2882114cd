"""The colours of links, and what becomes of each in print, in black and white and on a dark screen."""

import colorsys
from collections.abc import Mapping
from enum import StrEnum
from functools import lru_cache

# Okabe and Ito's hues, dark enough for a link's number. Each has its own grey, for fills in black and white.
_NAMED = {
    "blue": ("#0068a8", 0.79),
    "red": ("#c8401a", 0.96),
    "green": ("#00805e", 0.67),
    "purple": ("#a8508a", 0.87),
    "orange": ("#c98200", 0.75),
    "sky": ("#2f9bd6", 0.83),
    "grey": ("#6e6e6e", 0.71),
    "black": ("#1a1a1a", 0.91),
}
_LEAST_ON_DARK = 0.66  # lightness
_DARKEST_GREY = 0.55  # of a fill, so that black lines and letters show on it

_Channels = tuple[float, ...]


class Use(StrEnum):
    """Of a colour. Each has four letters, with which its role starts."""

    LINE = "line"
    PALE = "pale"
    DEEP = "deep"
    FLAT = "flat"  # a fill in the very colour

    def of(self, colour: str) -> str:
        """The role for a colour's name or code. It has only letters and digits, so any format can name it."""
        return self.value + colour.removeprefix("#")


_STRENGTHS = {Use.PALE: 0.18, Use.DEEP: 0.45, Use.FLAT: 1.0}


def is_link_fill(role: str) -> bool:
    return role[:4] in _STRENGTHS


class Palette(dict[str, str]):
    """The code of each role. Those of links' colours are worked out when they are asked for."""

    def __init__(self, roles: Mapping[str, str], is_grey: bool = False) -> None:
        super().__init__(roles)
        self.is_grey = is_grey

    def __missing__(self, role: str) -> str:
        use, colour = Use(role[:4]), role[4:]
        if self.is_grey:
            return self["ink"] if use is Use.LINE else _grey_fill(use, colour, self["paper"])
        return _in_colour(use, colour, self["paper"])


@lru_cache(maxsize=1024)
def _in_colour(use: Use, colour: str, paper: str) -> str:
    full, strength = _channels(_NAMED[colour][0] if colour in _NAMED else colour), _STRENGTHS.get(use, 1)
    if _brightness(_channels(paper)) < 0.5:
        hue, lightness, saturation = colorsys.rgb_to_hls(*full)
        lightness = max(lightness, _LEAST_ON_DARK) if saturation else max(lightness, 1 - lightness, _LEAST_ON_DARK)
        full = colorsys.hls_to_rgb(hue, lightness, min(saturation, 0.8))
        if use is Use.FLAT:
            strength = _STRENGTHS[Use.DEEP]  # the screen's light letters must show on it
    return _mixed(_channels(paper), full, strength)


@lru_cache(maxsize=1024)
def _grey_fill(use: Use, colour: str, paper: str) -> str:
    if colour in _NAMED:
        shade = 1 - _NAMED[colour][1]
    else:
        shade = (1 - _brightness(_channels(colour))) * (1 if use is Use.FLAT else 0.3)
    if use is Use.DEEP:
        shade = 0.25 + 0.6 * shade
    ground = _channels(paper)
    ink = (float(_brightness(ground) < 0.5),) * 3
    return _mixed(ground, ink, min(shade, 1 - _DARKEST_GREY))


def _channels(code: str) -> _Channels:
    return tuple(byte / 255 for byte in bytes.fromhex(code.removeprefix("#")))


def _brightness(colour: _Channels) -> float:
    return colorsys.rgb_to_yiq(*colour)[0]


def _mixed(ground: _Channels, colour: _Channels, share: float) -> str:
    return "#" + bytes(round(255 * (a + share * (b - a))) for a, b in zip(ground, colour, strict=True)).hex()
