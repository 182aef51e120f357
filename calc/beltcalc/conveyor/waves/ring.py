"""The rigid loop cut into cells, which are its masses. Link `j`, a spring, joins cell `j - 1` to cell `j`.

Each run between drives or a take-up is cut evenly, and the drives at one place are one cell of no length. A link's
tension is that at its cut, so a belt that moves as one body has the rigid walk's tensions exactly.
"""

import operator
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from beltcalc.conveyor.loop.model import Loading, Situation

LIGHTEST_DRIVE = 0.25  # of the lightest other cell, below which a drive would ask for very short steps
SHORTEST = 0.25  # of an ordinary cell's length, for the same reason


class Cell(NamedTuple):
    length: float
    mass: float
    friction: float
    weight: float  # along the slope
    share: float  # of the force of all drives, or of all brakes


class Gauge(NamedTuple):
    """A place where the tension is read, and how much of its cell lies behind it."""

    cell: int
    weight: float
    mass: float  # as a share of the cell's
    rest: float  # as a share of the cell's friction, or of its drives' force
    sag: float  # the least tension against sag in steady running
    point: int  # the loop's nearest


def _at(by_point: Sequence[float], place: float) -> float:
    leg = min(int(place), len(by_point) - 2)
    return by_point[leg] + (place - leg) * (by_point[leg + 1] - by_point[leg])


class Ring:
    """A place is a leg's number and a share of that leg, counted from the start of a strand."""

    def __init__(self, loading: Loading, lengths: Sequence[float], cells: int, held: int | None = None) -> None:
        strands = [*(leg.strand for leg in loading.legs), None]  # the first drive closes the loop
        first = next(leg for leg, strand in enumerate(strands) if strand)
        self._order = [*range(first, len(strands)), *range(first)]
        self._along = self._summed([*lengths, 0])
        self._cuts: list[float] = []
        self._ordinary, at_take_up = self._along[-1] / 2 / cells, self._order.index(held or 0) * (held is not None)
        runs = groupby(range(len(strands)), lambda at: (strands[self._order[at]], at >= at_take_up))
        for (strand, _is_past), group in runs:
            start, *_others = legs = list(group)
            self._cuts.append(start)
            begin, end = self._along[start], self._along[legs[-1] + 1]
            count = round((end - begin) / self._ordinary)
            for cut in range(1, count if strand else 0):
                leg = bisect_right(self._along, distance := begin + (end - begin) * cut / count) - 1
                self._cuts.append(leg + (distance - self._along[leg]) / (self._along[leg + 1] - self._along[leg]))
        self._places = [
            *((point - first) % len(strands) for point in range(len(strands))),
            *(cut for cut in self._cuts if cut % 1),
        ]
        self._homes = [bisect_right(self._cuts, place) - 1 for place in self._places]
        self._known: dict[tuple[Loading, float], tuple[tuple[Cell, ...], tuple[Gauge, ...]]] = {}

    def _summed(self, by_leg: Sequence[float]) -> list[float]:
        return list(accumulate((by_leg[leg] for leg in self._order), initial=0.0))

    def link_at(self, point: int) -> int:
        """Of a point at the end of a strand, or at the take-up."""
        return self._cuts.index(self._order.index(point))

    def tensions(self, by_point: Sequence[float]) -> tuple[float, ...]:
        """Of the links, from those of a rigid walk."""
        closed = [by_point[point] for point in (*self._order, self._order[0])]
        return tuple(_at(closed, cut) for cut in self._cuts)

    def cut(self, situation: Situation) -> tuple[tuple[Cell, ...], tuple[Gauge, ...]]:
        """The cells; and a gauge at each point of the loop, in its order, and then at each cut."""
        if (key := (situation.loading, situation.mass)) not in self._known:
            self._known[key] = self._cut(situation)
        return self._known[key]

    def _cut(self, situation: Situation) -> tuple[tuple[Cell, ...], tuple[Gauge, ...]]:
        loading, count = situation.loading, len(self._order)
        masses = [after - before for before, after in pairwise([*situation.masses, situation.mass])]
        shares = {drive.leg: drive.share for drive in loading.drives}
        sums = [
            self._along,
            self._summed(masses),
            self._summed([*(leg.friction for leg in loading.legs), 0]),
            self._summed([*(leg.weight for leg in loading.legs), 0]),
            self._summed([shares.get(leg, 0) for leg in range(count)]),
        ]
        summed: dict[float, tuple[float, ...]] = dict(enumerate(zip(*sums, strict=True)))
        summed |= {cut: tuple(_at(each, cut) for each in sums) for cut in self._places[count:]}
        starts = [summed[cut] for cut in self._cuts]
        cells = [Cell(*map(operator.sub, end, start)) for start, end in pairwise([*starts, summed[count]])]

        upper, lower = (dict(limits) for limits in loading.sags)
        sags = [max(upper.get(point, 0), lower.get(point, 0)) for point in range(count)]
        sags += [loading.legs[self._order[int(cut)]].sag for cut in self._places[count:]]
        gauges = []
        for place, at, sag in zip(self._places, self._homes, sags, strict=True):
            _length, mass, friction, weight, share = map(operator.sub, summed[place], starts[at])
            rest = _share(share, cells[at].share) or _share(friction, cells[at].friction)
            gauges.append(Gauge(at, weight, _share(mass, cells[at].mass), rest, sag, self._order[round(place) % count]))
        lightest = LIGHTEST_DRIVE * min(cell.mass for cell in cells if cell.length > self._ordinary / 2)
        shortest = SHORTEST * self._ordinary
        cells = [
            Cell(cell.length and max(cell.length, shortest), max(cell.mass, lightest), *cell[2:]) for cell in cells
        ]
        return tuple(cells), tuple(gauges)


def _share(part: float, whole: float) -> float:
    return part / whole if whole else 0
