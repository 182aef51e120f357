"""A line of many points as a few straight ones that stay within a tolerance of them all."""

import heapq
from collections.abc import Sequence

from beltcalc.project.survey.points import Point


def farthest(points: Sequence[Point], first: int, last: int) -> tuple[float, int]:
    """How far the level of a point between two lies from the line that joins them, at most, and which point that is."""
    (start, level, *_rest), end = points[first], points[last]
    slope = (end.level - level) / (end.chainage - start)
    gaps = [abs(y - level - slope * (x - start)) for x, y, _line, _ground in points[first:last]]
    return max(gaps), first + gaps.index(max(gaps))


def corners(points: Sequence[Point], tolerance: float, most: int) -> list[int] | None:
    """The points that are kept, with both ends; or None, if that takes more than `most` straight lines.

    The worst line is split at its farthest point, after Douglas and Peucker. On a stretch parallel to that line,
    noise decides which point that is, so every corner that turns out not to be needed is then taken out again.
    """

    def line(first: int, last: int) -> tuple[float, int, int, int]:
        gap, at = farthest(points, first, last)
        return -gap, at, first, last

    tolerance *= 1 + 1e-9
    lines = [line(0, len(points) - 1)]
    while -lines[0][0] > tolerance:
        if len(lines) > 2 * most:
            return None
        _gap, at, first, last = heapq.heappop(lines)
        heapq.heappush(lines, line(first, at))
        heapq.heappush(lines, line(at, last))
    kept, at = sorted({0, *(last for *_rest, last in lines)}), 1
    while at < len(kept) - 1:
        if farthest(points, kept[at - 1], kept[at + 1])[0] <= tolerance:
            del kept[at]
            at = max(at - 1, 1)
        else:
            at += 1
    return kept if len(kept) <= most + 1 else None
