"""The design loop around the simulation, which is run only on a design that has settled."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from beltcalc.conveyor.loop import setting
from beltcalc.conveyor.motion import starting
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.waves import bound, plan
from beltcalc.conveyor.waves.events import EVENTS
from beltcalc.conveyor.waves.model import Findings, Outcome
from beltcalc.conveyor.waves.names import CONFIRMED, FOUND, REQUESTS, TENSION
from beltcalc.drive.motor import MOTOR
from beltcalc.drive.starter import starter
from beltcalc.errors import DesignError, Said
from beltcalc.sheet import Amount, _
from beltcalc.sheet.solver import Solver

COARSE, CELLS = 8, 20  # to each strand: for every load case, and for those that govern
STRAIGHT = 12  # for both, on a route of one section, whose load lies evenly
CLOSE = 3  # runs that are kept for the take-up's tension, since the coarse ring may rank them wrongly
MOST_SIMULATIONS = 10
PATIENT = 3  # simulations, after which no part and no tension gets lighter again, which breaks a cycle
MARGIN = 1.03  # on the take-up's tension, since a heavier counterweight and heavier pulleys change the waves a little


def with_waves(sheet: ConveyorSheet, solver: Solver[ConveyorSheet]) -> ConveyorSheet:
    """Simulate, and size for what is found, until the machine that is sized is the one that was simulated."""
    if not bound.is_wanted(sheet):
        return sheet
    from beltcalc.conveyor.waves.reading import findings_of  # numpy is slow to import

    simulated, is_straight = None, len(sheet.conveyor.sections) == 1
    for count in range(MOST_SIMULATIONS + 1):
        if not (coarse := plan.plan_of(sheet, STRAIGHT if is_straight else COARSE)).trials:
            return sheet
        if coarse == simulated:
            return solver.resume(sheet, CONFIRMED.of(len(coarse.trials)))
        simulated, screened = coarse, findings_of(coarse)
        rows = {each.trial.row for each in _governing(screened)}
        findings = screened.only(rows) if is_straight else findings_of(plan.plan_of(sheet, CELLS, rows))
        if softer := _instead_of_direct(sheet, findings):
            return with_waves(solver.restart(sheet, softer, without=REQUESTS), solver)
        tension = 0 if setting.is_fixed(sheet) else _tension(findings, sheet.asked(TENSION), may_fall=count < PATIENT)
        sheet = solver.resume(sheet, FOUND.of(findings) | TENSION.of(tension), keep_choices=count >= PATIENT)
    raise DesignError(Said("the sizing for the elastic waves does not settle: give belt.type and take_up.tension"))


def _instead_of_direct(sheet: ConveyorSheet, findings: Findings) -> Mapping[str, Any]:
    """As with the rigid belt, only a small motor starts direct on line at the cost of a tighter belt."""
    at_hand, is_direct = findings.plan.belt.setting, sheet.word(starter) == "direct"
    may_tighten = sheet[MOTOR.P_N] <= starting.SMALL_MOTOR and not setting.is_fixed(sheet)
    if not is_direct or may_tighten or findings.asks_most.trial.state != "starting" or findings.need <= at_hand:
        return {}
    return starting.gentler(sheet, _("Take-up tension"), Amount(at_hand, "N"), Amount(findings.need, "N"))


def _governing(screened: Findings) -> Iterator[Outcome]:
    """The rigid walk cannot tell which these are: a partly loaded belt often has the worst waves."""
    outcomes = screened.outcomes
    yield from sorted(outcomes, key=lambda each: -each.worst.lack)[:CLOSE]
    for state in EVENTS:
        if kind := [each for each in outcomes if each.trial.state == state]:
            yield max(kind, key=lambda each: each.worst.lack)
            yield max(kind, key=lambda each: each.peak.tension)
    yield min(outcomes, key=lambda each: each.lowest)

    def measures(each: Outcome) -> list[float]:
        lacks = [moment.lack for moment in each.limits.values()]
        on_pulleys = [*each.drive_loads, *each.drive_forces, *(each.greatest[point] for point in screened.plan.ends)]
        return [*lacks, *on_pulleys, *each.holding, -min(each.means), max(each.means)]

    for column in zip(*map(measures, outcomes), strict=True):
        if max(column) > min(column):
            yield outcomes[column.index(max(column))]


def _tension(findings: Findings, before: float, *, may_fall: bool) -> float:
    """What is asked of the take-up for the waves, rounded up to three figures. It is zero while they need nothing."""
    need = findings.need
    if need <= findings.plan.belt.setting and not (may_fall and before > 0 and need > 0):
        return before
    step: float = 10.0 ** (math.floor(math.log10(need)) - 2)
    return math.ceil(MARGIN * need / step) * step
