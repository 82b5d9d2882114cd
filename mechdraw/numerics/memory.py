"""A hint to the memory allocator, for speed alone. No result depends on it."""

from functools import cache

import numpy as np

_LARGEST_RESERVE = 31 * 2**20  # above 32 MB, glibc takes no hint


def reserve(size: int) -> None:
    """Keeps a sweep's arrays from being handed back to the system and fetched again, which can double its time.

    glibc retains up to twice the largest block that was ever freed; see M_MMAP_THRESHOLD in mallopt(3).
    """
    _free_once(min(2 ** size.bit_length(), _LARGEST_RESERVE))


@cache
def _free_once(size: int) -> None:
    np.empty(size, np.uint8)
