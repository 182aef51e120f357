"""The load cases of one mode, leg by leg: what lies on each stretch, and which friction holds."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

from beltcalc.conveyor.loop.model import Drive, Leg, Loading
from beltcalc.conveyor.loop.patterns import Lying, Pattern, Patterns
from beltcalc.conveyor.method import resistances_of
from beltcalc.conveyor.modes.loads import EMPTY_LOW, FALLS
from beltcalc.conveyor.modes.names import Mode, h_trip
from beltcalc.conveyor.motion.actual_speed import as_it_runs
from beltcalc.conveyor.names import F_U, g, q_B, q_G, q_RO, q_RU
from beltcalc.conveyor.resistance.parts import F_trip
from beltcalc.conveyor.route import F_at_head, Section
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import Case, Expression, Text, Variable, _, constant

q_F = Variable("material.flooded_line_mass", "q_F", _("Mass of the load per length, flooded"), "kg/m")
FLOODED = Case("flooded", "Fl", _("flooded"))


class LoadCase(Loading):
    """Cases with one `row` share a row of the dossier's tables."""

    title: Text
    row: Text
    mode: Mode
    line_mass: float  # of the load, on the sections that have any
    loaded: Pattern
    is_low: bool  # in its friction
    is_even: bool  # empty, or loaded as far as the load goes
    is_passing: bool  # as the belt fills or empties
    front = 0  # the rank, from 1, of the bend at which the load begins or ends
    lasting_friction: float  # that of the load and the rollers alone, since a belt wears and cleaners are taken off


class Fixed(NamedTuple):
    """What is the same in every mode."""

    drives: list[Drive]
    pulleys: list[float]  # the mass of those that are counted with each leg
    lumped: float
    carry_sag: float  # the least tension, for each kilogram a metre
    return_sag: float
    closer: tuple[int, float] | None


@cache
def _trees(carry: Callable[..., Expression], back: Callable[..., Expression], section: Section) -> list[Expression]:
    return [carry(section, q_B), carry(section, q_B + constant(1, "kg/m")), back(section)]


class _Friction(NamedTuple):
    """Of one section."""

    carry: float  # empty
    per_load: float  # more, for each kilogram a metre
    back: float
    rollers: float  # of both strands


def _frictions(sheet: ConveyorSheet) -> list[_Friction]:
    rules = resistances_of(sheet)
    beltless = sheet.values | {q_B.name: 0.0}
    return [
        _Friction(
            sheet[carry], sheet[with_load] - sheet[carry], sheet[back], carry.value(beltless) + back.value(beltless)
        )
        for carry, with_load, back in (_trees(rules.carry, rules.back, section) for section in sheet.conveyor.sections)
    ]


class Loadings:
    def __init__(self, sheet: ConveyorSheet, mode: Mode, fixed: Fixed) -> None:
        conveyor = sheet.conveyor
        self.mode, self.patterns, self._fixed, self._loop = mode, Patterns(sheet, mode), fixed, conveyor.loop
        self.loads = [load for load in conveyor.loads if load.mode == mode]
        with sheet.case(mode.case(EMPTY_LOW)):
            low = _frictions(sheet)
        with sheet.case(mode.case(None)):
            self._frictions = {False: _frictions(sheet), True: low}
            self.lifts = [sheet[section.lift] for section in conveyor.sections]
        self._trip = None if mode.trip is None else conveyor.trips[mode.trip]
        self._tripper = (sheet[h_trip], sheet[F_trip]) if self._trip else (0.0, 0.0)
        self._feeds = [
            (leg.start.index, self.patterns.gains[leg.index] if mode.way > 0 else 1)
            for leg in self._loop.legs
            if leg.strand == "loading" and (leg.own is F_at_head) == (mode.way < 0)
        ]
        self._constants = sheet[q_B], sheet[g], sheet[q_RO], sheet[q_RU]
        self._normal, self._flooded = sheet[q_G.at(as_it_runs(sheet, None))], sheet[q_F]

        def rest(case: Case | None, loaded: Pattern, line_mass: float, low: bool) -> float:
            return sheet[F_U.at(case)] - sum(leg.friction + leg.weight for leg in self._legs(loaded, line_mass, low))

        # What each known pull has beyond the stretches, by its load and friction.
        known = {(self.patterns.of_load(load), load.kind is FALLS): load.case for load in self.loads}
        known |= {(self.patterns.empty, True): mode.case(EMPTY_LOW)}
        self._rests = {key: rest(as_it_runs(sheet, case), key[0], self._normal, key[1]) for key, case in known.items()}
        self._in_flood = rest(mode.case(FLOODED), _brimful(self.patterns.full), self._flooded, False)

    def _legs(self, loaded: Pattern, line_mass: float, low: bool) -> list[Leg]:
        (belt, gravity, upper, lower), fixed, (height, drag) = self._constants, self._fixed, self._tripper
        legs = []
        for leg, length, pulleys in zip(self._loop.legs, self._loop.lengths, fixed.pulleys, strict=True):
            own, lift = self._frictions[low][leg.index], self.lifts[leg.index]
            load = line_mass * loaded[leg.index]
            sag_limit = fixed.carry_sag * (belt + load)
            if leg.strand == "return":
                mass = (belt + lower) * length + pulleys
                legs.append(Leg(own.back, -belt * gravity * lift, mass, fixed.return_sag * belt, "return"))
            elif leg.strand == "carry":
                friction, mass = own.carry + load * own.per_load, (belt + load + upper) * length + pulleys
                legs.append(Leg(friction, (belt + load) * gravity * lift, mass, sag_limit, "carry"))
            elif leg.trip and leg.trip is not self._trip:
                legs.append(Leg(0, sag=fixed.carry_sag * belt, strand="carry"))
            elif leg.strand == "up":
                moving = belt + line_mass * loaded[-1]
                legs.append(Leg(0, moving * gravity * height, 0, fixed.carry_sag * moving, "carry"))
            elif leg.strand == "down":
                legs.append(Leg(drag, -belt * gravity * height, pulleys, fixed.carry_sag * belt, "carry"))
            else:
                legs.append(Leg(0) if leg.drive else Leg(0, sag=sag_limit, strand="carry"))
        return legs

    def cases(self, lyings: Iterable[Lying]) -> Iterator[LoadCase]:
        """What a pull has beyond the stretches acts at the loading point. With low friction the feed is off."""
        floods = {self.patterns.empty}
        for pattern, title, row, front in lyings:
            loads = [(pattern, self._normal * any(pattern), False)]
            if (brimful := _brimful(pattern)) not in floods and self._flooded > self._normal * (1 + 1e-9):
                floods.add(brimful)
                loads.append((brimful, self._flooded, True))
            for (loaded, line_mass, upset), low in product(loads, (False, True)):
                stand_in = self._stand_in(any(loaded), low)
                rest = (stand_in if low else self._in_flood) if upset else self._rests.get((loaded, low), stand_in)
                case = self._case(loaded, line_mass, rest, upset=upset, low=low)
                case.title = self.mode.titled(_titled(title, upset, low))
                case.row = self.mode.titled(_titled(row, upset, low)) if row else case.title
                case.is_passing, case.front = bool(row), front
                yield case

    def filling(self, covered: Iterable[float]) -> list[LoadCase]:
        """A normal load on these shares of the sections' lengths. No table has it, so it has no title."""
        loaded = self.patterns.of(covered, lifted=False)
        return [
            self._case(loaded, self._normal, self._stand_in(True, low), upset=False, low=low) for low in (False, True)
        ]

    def _stand_in(self, is_fed: bool, low: bool) -> float:
        """For a load whose own pull is not known."""
        return self._rests[self.patterns.full if is_fed and not low else self.patterns.empty, low]

    def _case(self, loaded: Pattern, line_mass: float, rest: float, *, upset: bool, low: bool) -> LoadCase:
        legs, fixed = self._legs(loaded, line_mass, low), self._fixed
        for at, gain in self._feeds:
            legs[at] = Leg(rest * gain, *legs[at][1:])
        case = LoadCase(legs, fixed.drives, upset=upset, lumped=fixed.lumped, closer=fixed.closer, way=self.mode.way)
        case.mode, case.line_mass, case.loaded, case.is_low = self.mode, line_mass, loaded, low
        case.is_even = _brimful(loaded) in (self.patterns.empty, _brimful(self.patterns.full))
        sections = zip(self._frictions[True], loaded, strict=False)
        case.lasting_friction = sum([own.rollers + own.per_load * line_mass * has for own, has in sections])
        return case


def _brimful(pattern: Pattern) -> Pattern:
    return tuple(float(each > 0) for each in pattern)


def _titled(title: Text, flooded: bool, low: bool) -> Text:
    if flooded:
        title = Text(_("flooded")) if title.message == "full load" else Text(_("{case}, flooded"), case=title)
    return Text(_("{case}, low friction"), case=title) if low else title
