"""The route line, which joins the centres of the end pulleys, with its vertical curves. All is in millimetres."""

import cmath
import math
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

from beltcalc.dossier.drawings.shapes import CENTRES, Arc, Line, Plain

STEP = math.radians(0.5)  # of a curve, between the points of the belt along it


@dataclass(frozen=True)
class Bend:
    along: float  # from the tail
    point: complex  # where the straights meet
    tangent: float = 0
    arc: Arc | None = None  # none where no radius is known


class Route:
    """Distances are along the straights, as the calculation has them, so a curve stands for both its tangents."""

    def __init__(self, data: Mapping[str, Any]) -> None:
        corners = [1000 * complex(*each) for each in data["corners"]]
        self.distances = list(accumulate((abs(b - a) for a, b in pairwise(corners)), initial=0.0))  # of every corner
        self.length, self.tail, self.head = self.distances[-1], corners[0], corners[-1]
        self.bends: list[Bend] = []
        for each in data["bends"]:
            before, point, after = corners[each["corner"] - 1 : each["corner"] + 2]
            heading, turn = cmath.rect(1, cmath.phase(point - before)), cmath.phase((after - point) / (point - before))
            radius = 1000 * each.get("radius", 0)
            tangent, inwards = radius * math.tan(abs(turn) / 2), 1j * heading * math.copysign(1, turn)
            arc = Arc(CENTRES, point - heading * tangent + inwards * radius, radius, cmath.phase(-inwards), turn)
            self.bends.append(Bend(self.distances[each["corner"]], point, tangent, arc if radius else None))
        self.knots = [Bend(0, self.tail), *self.bends, Bend(self.length, self.head)]
        self._along = [each.along for each in self.bends]

    def frame(self, along: float) -> tuple[complex, complex]:
        """The point at a distance from the tail, and the direction there, towards the head."""
        index = bisect_right(self._along, along)
        start, end = self.knots[index : index + 2]
        for bend in (start, end):
            if bend.arc and abs(along - bend.along) < bend.tangent:
                point = bend.arc.at(0.5 + (along - bend.along) / (2 * bend.tangent))
                return point, 1j * (point - bend.arc.centre) / math.copysign(bend.arc.radius, bend.arc.sweep)
        heading = cmath.rect(1, cmath.phase(end.point - start.point))
        return start.point + heading * (along - start.along), heading

    def at(self, along: float, above: float = 0) -> complex:
        point, heading = self.frame(along)
        return point + 1j * heading * above

    def turns(self, start: float, end: float) -> list[float]:
        """The distances between two others at which a line that follows the route must turn."""
        found = []
        for bend in self.bends:
            steps = math.ceil(abs(bend.arc.sweep) / STEP) if bend.arc else 0
            found += [bend.along + bend.tangent * (2 * step / (steps or 1) - 1) for step in range(steps + 1)]
        return sorted(each for each in found if start < each < end)

    def shapes(self) -> Iterator[Plain]:
        for start, end in pairwise(self.knots):
            yield Line(
                CENTRES, [start.arc.at(1) if start.arc else start.point, end.arc.at(0) if end.arc else end.point]
            )
        yield from (bend.arc for bend in self.bends if bend.arc)
