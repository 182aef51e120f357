"""CPython keeps frames in blocks of 16 kB, and asks the system for one, and frees it, at each call across an edge.

Work that recurses deeply, as a page layout does, can spend a tenth of its time on that.
"""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def with_room(work: Callable[[], T]) -> T:
    """Does the work under a frame so large that CPython takes one block of 1 MB for it and for all that it calls."""
    return work()


with_room.__code__ = with_room.__code__.replace(co_stacksize=2**16)
