"""What is kept between calls, for speed alone. No result depends on it."""

from collections import deque
from collections.abc import Callable
from functools import cache, wraps
from typing import TypeVar

import numpy as np

from mechdraw.model.mechanism import Mechanism

T = TypeVar("T")
_LARGEST_RESERVE = 31 * 2**20  # above 32 MB, glibc takes no hint


def last_few(work: Callable[[Mechanism], T]) -> Callable[[Mechanism], T]:
    """Remembers the results for the latest mechanisms, by identity, for a mechanism never changes."""
    recent: deque[tuple[Mechanism, T]] = deque(maxlen=4)

    @wraps(work)
    def remembered(mechanism: Mechanism) -> T:
        for known, result in tuple(recent):
            if known is mechanism:
                return result
        recent.append((mechanism, result := work(mechanism)))
        return result

    return remembered


def reserve(size: int) -> None:
    """Keeps a sweep's arrays from being handed back to the system and fetched again, which can double its time.

    glibc retains up to twice the largest block that was ever freed; see M_MMAP_THRESHOLD in mallopt(3).
    """
    _free_once(min(2 ** size.bit_length(), _LARGEST_RESERVE))


@cache
def _free_once(size: int) -> None:
    np.empty(size, np.uint8)
