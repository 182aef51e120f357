"""What a survey's ground levels say of each section that is laid through its belt levels."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from beltcalc.conveyor.clearance import surveyed
from beltcalc.project.survey.points import Point
from beltcalc.sheet import Variable


def clearances(
    points: Sequence[Point], kept: Sequence[int], lengths: Sequence[float]
) -> Iterator[tuple[Variable, float]]:
    """`kept` are the points between which the sections run straight, and `lengths` are along the belt."""
    along = 0.0
    for number, ((first, last), length) in enumerate(zip(pairwise(kept), lengths, strict=True), 1):
        start, end, facts, heights = points[first], points[last], surveyed(number), []
        for point in points[first : last + 1]:
            if point.ground is not None:
                share = (point.chainage - start.chainage) / (end.chainage - start.chainage)
                height = start.level + share * (end.level - start.level) - point.ground
                heights.append((round(min(max(height, -1000), 1000), 6), round(along + share * length, 6)))
        if heights:
            yield from zip((facts.least, facts.at), min(heights), strict=True)
        if end.ground is not None:
            yield facts.end, heights[-1][0]
        along += length
