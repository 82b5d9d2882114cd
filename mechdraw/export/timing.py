"""How long an animation lasts, and how a GIF shares that time among its frames."""

from itertools import pairwise

CYCLE_SECONDS = 4
_TICK = 10  # milliseconds; a GIF counts in these
_SHORTEST_DELAY = 20  # milliseconds; browsers show a shorter one as 100
MOST_GIF_FRAMES = 1000 * CYCLE_SECONDS // _SHORTEST_DELAY


def gif_delays(count: int) -> list[int]:
    """In milliseconds. Each frame starts on the tick nearest to its true time, so no error adds up."""
    ticks = 1000 * CYCLE_SECONDS // _TICK
    starts = [round(ticks * number / count) for number in range(count + 1)]
    return [_TICK * (end - start) for start, end in pairwise(starts)]
