"""The load cases of the loop, in every mode."""

import weakref
from collections.abc import Iterator

from beltcalc.conveyor.drives.names import Drive as Unit
from beltcalc.conveyor.drives.names import is_shared
from beltcalc.conveyor.idlers.sets import z_c
from beltcalc.conveyor.load.cross_section import A_1, A_2, A, k_feed, k_slope
from beltcalc.conveyor.load.feeds import flow_of
from beltcalc.conveyor.load.material import greatest_density, rho_max
from beltcalc.conveyor.loop import patterns, steady
from beltcalc.conveyor.loop.loadings import FLOODED, Fixed, LoadCase, Loadings, q_F
from beltcalc.conveyor.loop.masses import m_drive, m_line, moving_mass
from beltcalc.conveyor.loop.model import Drive
from beltcalc.conveyor.loop.stations import Kind, loop_round
from beltcalc.conveyor.modes.loads import EMPTY_LOW, load_of, reached
from beltcalc.conveyor.motion.actual_speed import as_it_runs
from beltcalc.conveyor.names import F_U, L, Q_max, a_o, a_u, g, q_G, rho, v, v_a
from beltcalc.conveyor.path import BeltPath, Placed
from beltcalc.conveyor.pulleys.names import TRIPPER
from beltcalc.conveyor.resistance.power import pull_in
from beltcalc.conveyor.route import steepest
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer import hopper
from beltcalc.errors import InputError, Said
from beltcalc.sheet import Text, Variable, _, declare, maximum, minimum, total

Q_peak = declare("duty.peak_capacity", "Q_peak", _("Greatest flow that the feed can give"), "t/h", (0.001, 200_000))


def report(sheet: ConveyorSheet, variable: Variable, value: float | bool) -> None:
    """Put on the sheet a value that is read from the loop."""
    sheet.record(variable, value, sheet.conveyor.cases.inputs)


def load_cases(sheet: ConveyorSheet) -> None:
    """Build the loop, and its load cases at the actual speed."""
    sheet.conveyor.loop = loop_round(sheet)
    sheet.section("moving-mass", _("Moving mass"))
    moving_mass(sheet)
    sheet.section("all-load-cases", _("Load cases for starting and stopping"))
    _flood(sheet)
    for mode in sheet.conveyor.modes:
        with sheet.case(mode.case(FLOODED)):
            sheet.derive(q_G, q_F)
            sheet.derive(v, v_a)
            pull_in(sheet, load_of(mode, FLOODED, reached(sheet, mode)))
        with sheet.case(mode.case(EMPTY_LOW)):
            pull_in(sheet, load_of(mode, EMPTY_LOW, (False,) * len(sheet.conveyor.sections)))
    cases = sheet.conveyor.cases = LoadCases(sheet)
    if patterns.has_untried_bends(sheet):
        text = _(
            "Slip and sag are found with the front of the load at the {count} main bends of the route, and not at the "
            "rest."
        )
        sheet.not_checked("tension.fronts", Text(text, count=str(len(cases.tried))))
    pulls = [F_U.at(as_it_runs(sheet, load.case)) for load in sheet.conveyor.loads]
    cases.depend_on(*pulls, F_U.at(EMPTY_LOW), q_F, m_line, m_drive, hopper.F_more)


def _after_filling(sheet: ConveyorSheet, cases: list[LoadCase]) -> Iterator[LoadCase]:
    """Each whole load at the design friction, under a hopper that has just been filled."""
    at = sheet.conveyor.loop.tail.index
    for before in cases:
        if not (before.upset or before.is_passing or before.is_low):
            more = sheet[hopper.F_more] + (0 if before.line_mass else sheet[hopper.F_hopper])
            legs = [*before.legs[:at], before.legs[at]._replace(friction=before.legs[at].friction + more)]
            case = LoadCase([*legs, *before.legs[at + 1 :]], before.drives, lumped=before.lumped)
            case.title, case.row = (
                Text(_("{case}, hopper just filled"), case=before.title),
                Text(_("hopper just filled")),
            )
            case.line_mass, case.is_passing, case.is_low = before.line_mass, True, False
            case.mode, case.loaded, case.is_even = before.mode, before.loaded, before.is_even
            yield case


def _flood(sheet: ConveyorSheet) -> None:
    greatest_density(sheet)
    # A capacity or a factor that the brief understates, to be safe, does not make the belt any smaller.
    area = maximum(A, A_1 + A_2) if sheet.is_given(A) and sheet.has(A_1) else A
    listed = sheet.is_given(k_slope) and (sheet.peek("slope_factors", "factor", steepest(sheet)) or 1)
    brim = area * (maximum(k_slope, round(listed, 9)) if listed else k_slope) * rho_max
    if sheet.is_given(Q_max):
        brim = maximum(brim, Q_max * rho_max / (v * rho * k_feed))
    why = _(
        "A feed that runs out of control floods the belt: it fills the whole cross-section, at the greatest density."
    )
    if sheet.take(Q_peak):
        if sheet[Q_peak] < sheet[flow_of(sheet)] * (1 - 1e-9):
            raise InputError(
                Said("is below {name}: give at least that, or leave it out", name=flow_of(sheet).name), Q_peak.name
            )
        brim = minimum(brim, Q_peak / v_a)
        why = _("The belt is flooded no further than the feed's greatest flow fills it.")
    sheet.derive(q_F, maximum(brim, q_G.at(as_it_runs(sheet, None))), why)


def _drive(sheet: ConveyorSheet, drive: Unit, grip: float) -> Drive:
    leg = sheet.conveyor.loop.sides[drive][0].index
    if not is_shared(sheet):
        return Drive(leg, 1, grip, sheet[m_drive], min(sheet[drive.m_rotor], sheet[m_drive]))
    mass = sheet[m_drive * drive.m_own / total(each.m_own for each in sheet.conveyor.drives)]
    return Drive(leg, sheet[drive.rated_fraction], grip, mass, min(sheet[drive.motors * drive.m_rotor], mass))


def _beside(path: BeltPath, placed: Placed) -> list[tuple[tuple[Kind, int], int, float]]:
    """The legs that a pulley is counted with: each with 1 if it stands at the start or -1, and with its share."""
    corner = path.corners.index(list(placed.place))
    if placed.end.startswith("carry"):
        return [(("carry", corner - 1), -1, 1)]
    group = [each for each in path.pulleys if each.end == placed.end]
    drives = [at for at, each in enumerate(group) if each.drive]
    before = float(not corner)
    if placed.at is not None:  # the share on the head's side of a drive there, or else of the point there
        before = float(group.index(placed) < drives[0]) if drives else 0.5
    legs: list[tuple[tuple[Kind, int], int, float]] = [
        (("return", corner), -1, before),
        (("return", corner - 1), 1, 1 - before),
    ]
    return [each for each in legs if each[2]]


def _pulley_masses(sheet: ConveyorSheet) -> tuple[list[float], float]:
    """Each is counted with a leg beside it, at whose start or end it stands. A tripper's are in each of its places."""
    loop = sheet.conveyor.loop
    masses, lumped = [0.0] * len(loop.legs), 0.0
    stretches = {(leg.strand, leg.index): leg.start.index for leg in loop.legs if leg.is_stretch}
    for pulley, placed in loop.path.idle.items():
        for each in placed if pulley is not TRIPPER else ():
            for beside, sign, share in _beside(loop.path, each):
                masses[at := stretches[beside]] += share * sheet[pulley.mass]
                lumped += sign * share * sheet[pulley.mass] * loop.lengths[at] / sheet[4 * L]
    for leg in (leg for leg in loop.legs if leg.strand == "down"):
        masses[leg.start.index] = 2 * sheet[TRIPPER.mass]
    return masses, lumped


class LoadCases:
    """`running` has the first mode's full load at the design friction first."""

    def __init__(self, sheet: ConveyorSheet) -> None:
        self.sheet: ConveyorSheet = weakref.proxy(sheet)  # which keeps these cases, and is freed sooner with no cycle
        conveyor, (grips, allowed) = sheet.conveyor, steady.limits_ahead(sheet)
        drives = [_drive(sheet, *each) for each in zip(conveyor.drives, grips, strict=True)]
        carry_sag, return_sag = (sheet[pitch] * sheet[g] / (8 * allowed) for pitch in (a_o, a_u))
        is_closer = sheet.has(z_c) and not conveyor.reverses
        self.closer = (conveyor.loop.first_carrying, sheet[steady.zone_share(sheet)]) if is_closer else None
        fixed = Fixed(drives, *_pulley_masses(sheet), carry_sag, return_sag, self.closer)
        self._modes = [Loadings(sheet, mode, fixed) for mode in conveyor.modes]
        self.tried = patterns.tried_of(sheet)
        self.running = [
            case
            for each in self._modes
            for case in each.cases(each.patterns.all(each.loads, (lift > 0 for lift in each.lifts), self.tried))
        ]
        # A start may also be under a hopper that has just been filled.
        self.starting = self.running + (list(_after_filling(sheet, self.running)) if sheet.has(hopper.F_more) else [])
        self.inputs: list[Variable] = []

    def depend_on(self, *variables: Variable) -> None:
        """Add to the values that lead to whatever is read from the loop from here on."""
        self.inputs = [*self.inputs, *filter(self.sheet.has, variables)]

    def fronts_at(self, corner: int) -> Iterator[LoadCase]:
        """The belt loaded up to a corner of the route, and after it, unless the load cases have those."""
        for each in () if corner in self.tried else self._modes:
            yield from each.cases(each.patterns.fronts(corner))

    def filling(self, covered: list[float], way: int) -> list[LoadCase]:
        """A normal load on these shares of the sections' lengths, in the modes that run one way."""
        return [case for each in self._modes if each.mode.way == way for case in each.filling(covered)]
