"""The tensions along the arc of a curve, in every load case and state."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from beltcalc.conveyor.curves.bends import Bend
from beltcalc.conveyor.loop.loadings import LoadCase
from beltcalc.conveyor.loop.model import Situation
from beltcalc.conveyor.names import T_tu, q_B, v_a
from beltcalc.conveyor.route import distances
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive.starter import t_up

Ends = list[tuple[int, int]]  # for each section, the points at its start and its end
Walks = dict[Situation, list[float]]
Highest = list[tuple[LoadCase, bool, list[float]]]  # of a normal load, running steadily or else, at each point


class Arc(NamedTuple):
    """The first three are on the carrying strand, and `back` is the greatest on the return strand.

    The last three lift a bare belt, on either strand: in steady running, in a start or a stop, and running evenly
    loaded or empty. Where a load lies, the tension counts only with the belt's share of the weight.
    """

    least: float = 0
    running: float = 0
    greatest: float = 0
    back: float = 0
    lift_running: float = 0
    lift_starting: float = 0
    lift_even: float = 0


def _across(pick: Callable[[Sequence[float]], float], rows: Iterable[Sequence[float]]) -> list[float]:
    return [pick(column) for column in zip(*rows, strict=True)]


def _ends_at(case: LoadCase, corner: int) -> bool:
    before, after = case.loaded[corner - 1 : corner + 1][:: case.way]
    return bool(before and not after)


class Envelope:
    """The extremes at both ends of each section.

    Each tension is linear along a section, so the line between those extremes bounds them all. An arc lies between
    its tangents and its chord, and the weight of the belt makes its tension do the same.
    """

    def __init__(self, sheet: ConveyorSheet, fronts: Sequence[Bend], *, may_lift: bool) -> None:
        """A load that ends at a bend is often its worst case, and the loop's table has that for the main ones only."""
        self._sheet, self._along, loop = sheet, distances(sheet), sheet.conveyor.loop
        legs = sorted(loop.legs, key=lambda leg: leg.index)
        self._carry = [(leg.start.index, leg.end.index) for leg in legs if leg.strand == "carry"]
        self._back = [(leg.end.index, leg.start.index) for leg in legs if leg.strand == "return"]
        self._take_up = loop.take_up
        self._least = [sheet[point.least] for point in loop.points]
        self._running = [sheet[point.running] for point in loop.points]
        self._greatest = [sheet[point.greatest] for point in loop.points]
        self.tighter: dict[int, Situation] = {}  # by a point's index, where the loop's own table has not the worst
        self.slacker: dict[int, Situation] = {}
        self._highest = self._highest_of(sheet.conveyor.cases.starting) if may_lift else []
        self._lifts: dict[Bend, list[dict[int, list[float]]]] = {}
        for bend in fronts:
            if cases := list(sheet.conveyor.cases.fronts_at(bend.corner)):
                self._add_front(bend.point.index, self._walks(sheet.conveyor.states.of(cases)))
                self._highest += self._highest_of(cases) if may_lift else []

    def _walks(self, situations: Iterable[Situation]) -> Walks:
        return {each: self._take_up.tensions(each, self._sheet[T_tu]) for each in situations}

    def _add_front(self, at: int, walks: Walks) -> None:
        slackest, tightest = (pick(walks, key=lambda each: walks[each][at]) for pick in (min, max))
        if walks[slackest][at] < self._least[at] - 1e-6:
            self.slacker[at] = slackest
        if walks[tightest][at] > self._greatest[at] + 1e-6:
            self.tighter[at] = tightest
        self._least = _across(min, [self._least, *walks.values()])
        self._greatest = _across(max, [self._greatest, *walks.values()])
        self._running = _across(max, [self._running, *(walk for each, walk in walks.items() if each.is_steady)])

    def _highest_of(self, cases: Iterable[LoadCase]) -> Highest:
        """No curve is made for a flood, nor for a starter that does not work as it is set."""
        sheet, found = self._sheet, []
        for case in (each for each in cases if not each.upset):
            start = sheet.conveyor.states.start.usual(case, sheet[v_a], sheet[t_up])
            running, *others = self._walks([*sheet.conveyor.states.stop.situations(case), start]).values()
            found += [(case, True, running), (case, False, _across(max, others))]
        return found

    def _lifting(self, bend: Bend) -> list[dict[int, list[float]]]:
        """The three of an arc, by section: at both ends of the carrying strand, and then of the return strand.

        A load that ends at this bend is left out, since `_filling` ends it where the arc begins.
        """
        if bend not in self._lifts:
            belt, corner = self._sheet[q_B], bend.corner
            rows = [row for row in self._highest if row[0].is_even or not _ends_at(row[0], corner)]
            running, other = ([row for row in rows if row[1] == is_steady] for is_steady in (True, False))
            even = [row for row in running if row[0].is_even]

            def ends(kind: Highest, at: int) -> list[float]:
                bare = [(belt / (belt + case.line_mass * case.loaded[at]), walk) for case, _steady, walk in kind]
                carry = [max([share * walk[point] for share, walk in bare]) for point in self._carry[at]]
                return carry + [max([walk[point] for _share, walk in bare]) for point in self._back[at]]

            sections = range(corner - len(bend.before), corner + len(bend.after))
            self._lifts[bend] = [{at: ends(kind, at) for at in sections} for kind in (running, other, even)]
        return self._lifts[bend]

    def _filling(self, bend: Bend, tangent: float, end: tuple[int, float], way: int) -> list[float]:
        """The same three, with the belt loaded up to the arc and bare in it."""
        front = max(bend.along - tangent, self._along[bend.corner - len(bend.before)])
        if way < 0:
            front = min(bend.along + tangent, self._along[bend.corner + len(bend.after)])
        shares = [min(max((front - start) / (stop - start), 0), 1) for start, stop in pairwise(self._along)]
        shares = shares if way > 0 else [1 - share for share in shares]
        (at, share), found = end, [0.0, 0.0, 0.0]
        for _case, is_steady, walk in self._highest_of(self._sheet.conveyor.cases.filling(shares, way)):
            points = (self._carry[bend.corner][0], self._back[bend.corner][0])
            tops = (
                (1 - share) * walk[strand[at][0]] + share * walk[strand[at][1]] for strand in (self._carry, self._back)
            )
            found[not is_steady] = max(found[not is_steady], *(walk[point] for point in points), *tops)
        return found

    def over(self, bend: Bend, tangent: float) -> Arc:
        """A curve that does not fit is taken as far as its two stretches go."""
        along, reach = self._along, max(tangent, 1e-6)
        start = max(bend.along - reach, along[bend.corner - len(bend.before)])
        end = min(bend.along + reach, along[bend.corner + len(bend.after)])
        places = [
            (at, min(max((place - along[at]) / (along[at + 1] - along[at]), 0), 1))
            for at in range(bisect_right(along, start) - 1, bisect_left(along, end))
            for place in (start, end)
        ]

        def on(strand: Ends, tensions: list[float]) -> list[float]:
            return [(1 - share) * tensions[strand[at][0]] + share * tensions[strand[at][1]] for at, share in places]

        def lifting(ends: dict[int, list[float]]) -> float:
            return max(
                (1 - share) * ends[at][first] + share * ends[at][first + 1] for at, share in places for first in (0, 2)
            )

        lifts = []
        if bend.is_concave:
            ways = (1, -1) if self._sheet.conveyor.reverses else (1,)
            filling = (self._filling(bend, tangent, places[-1 if way > 0 else 0], way) for way in ways)
            lifts = _across(max, [list(map(lifting, self._lifting(bend))), *filling])
        return Arc(
            min(on(self._carry, self._least)),
            max(on(self._carry, self._running)),
            max(on(self._carry, self._greatest)),
            max(on(self._back, self._greatest)),
            *lifts,
        )
