"""The places at which a survey's ground may come nearest to the belt."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from beltcalc.conveyor.clearance import MOST_PLACES, place
from beltcalc.project.survey.points import Point
from beltcalc.sheet import Variable

Spot = tuple[float, float]  # the distance along the belt, and the straight section's height above the ground


def _lower_hull(spots: Sequence[Spot]) -> list[Spot]:
    """Whatever a curve at either end takes off the heights, the least is at one of these."""
    hull: list[Spot] = []
    for x, y in spots:
        while len(hull) > 1 and (hull[-1][1] - hull[-2][1]) * (x - hull[-2][0]) >= (y - hull[-2][1]) * (
            hull[-1][0] - hull[-2][0]
        ):
            hull.pop()
        hull.append((x, y))
    return hull


def clearances(
    points: Sequence[Point], kept: Sequence[int], lengths: Sequence[float]
) -> Iterator[tuple[Variable, float]]:
    """`kept` are the points between which the sections run straight, and `lengths` are along the belt."""
    along, found = 0.0, set[Spot]()
    for (first, last), length in zip(pairwise(kept), lengths, strict=True):
        start, end, spots = points[first], points[last], []
        for point in points[first : last + 1]:
            if point.ground is not None:
                share = (point.chainage - start.chainage) / (end.chainage - start.chainage)
                height = start.level + share * (end.level - start.level) - point.ground
                spots.append((round(along + share * length, 6), round(min(max(height, -1000), 1000), 6)))
        found.update(_lower_hull(spots))
        along += length
    for number, spot in enumerate(sorted(sorted(found, key=lambda each: each[::-1])[:MOST_PLACES]), 1):
        yield from zip(place(number), spot, strict=True)
