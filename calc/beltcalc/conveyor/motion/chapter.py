"""The chapter on starting and stopping, and what the motor can do with a flooded belt."""

import math

from beltcalc.conveyor.drives import peaks
from beltcalc.conveyor.drives.units import installed
from beltcalc.conveyor.loop.cases import load_cases, report
from beltcalc.conveyor.loop.loadings import LoadCase, q_F
from beltcalc.conveyor.loop.states import States, Stop
from beltcalc.conveyor.motion import starting, stopping
from beltcalc.conveyor.names import eta, v_a
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive.brake import M_brake
from beltcalc.drive.motor import MOTOR
from beltcalc.sheet import Amount, Text, Variable, _
from beltcalc.sheet.solver import once_settled, reports

F_up = Variable("flooded.pull", "F_F", _("Greatest pull of the flooded belt"), "N")
F_down = Variable("flooded.overrun", "F_F,o", _("Greatest force with which the flooded belt drives the motor"), "N")
restarts = Variable("flooded.restarts", "", _("The flooded belt can be restarted"), kind="flag")
held_back = Variable("flooded.held_back", "", _("The motor holds the flooded belt back"), kind="flag")
SURPLUS = 1.05  # of the pull; with less, a restart would take too long to count


def starting_and_stopping(sheet: ConveyorSheet) -> None:
    """Build the load cases, size the brake, the backstop and the starter, and work the flooded belt."""
    sheet.chapter(
        "starting",
        _("Starting and stopping"),
        _(
            "The belt is taken to move as one rigid body, at its actual speed. Its acceleration is the net force over"
            " the whole moving mass. The tensions that go with each start and stop are found next."
        ),
    )
    load_cases(sheet)
    _show_cases(sheet)
    starting.motor_forces(sheet)
    braking = stopping.stopping(sheet)
    has_backstop = stopping.backstop(sheet)
    sheet.conveyor.states = States(sheet.conveyor.cases, Stop(braking, has_backstop, sheet[starting.F_pk]))
    starting.starting(sheet)
    _flooded(sheet)
    sheet.conveyor.cases.depend_on(starting.F_A, M_brake)
    peaks.torques(sheet, starting.F_A)


@reports
def _show_cases(sheet: ConveyorSheet) -> None:
    sheet.note(
        _(
            "Each way in which the load can lie is taken at the design friction, and at the low friction with the "
            "feed stopped. A belt that runs by itself has a negative pull, and never stops without a brake."
        )
    )

    def coasting(case: LoadCase) -> float:
        return case.mass * sheet[v_a] / case.pull if case.pull > 0 else math.inf

    rows = [
        [
            case.title,
            *(Amount(value, unit) for value, unit in ((case.line_mass, "kg/m"), (case.pull, "kN"), (case.mass, "t"))),
            Amount(coasting(case), "s") if case.pull > 0 else None,
        ]
        for case in sheet.conveyor.cases.running
        if not case.is_passing
    ]
    header = [Text(each) for each in (_("Load case"), _("Load"), _("Pull"), _("Moving mass"), _("Coasting time"))]
    sheet.table("all-load-cases", _("The load cases at the actual speed"), header, rows)


@once_settled
def _flooded(sheet: ConveyorSheet) -> None:
    pulls = [case.pull for case in sheet.conveyor.cases.running if case.upset]
    if not pulls:
        return
    if max(pulls) > 0:
        can_start = SURPLUS * max(pulls) < sheet[starting.F_A]
        text = (
            _("The starting force of {force} exceeds the pull of the flooded belt, so the drive can restart it.")
            if can_start
            else _("The starting force of {force} cannot restart the flooded belt, which must first be partly emptied.")
        )
        if not can_start and max(pulls) < sheet[starting.F_A]:
            text = _(
                "The starting force of {force} exceeds the pull of the flooded belt by less than {margin}, which is "
                "too little to count on. The belt must first be partly emptied."
            )
        sheet.note(Text(text, force=starting.F_A, margin=Amount(SURPLUS - 1, "%")))
        report(sheet, F_up, max(pulls))
        with sheet.tabulated():
            sheet.record(restarts, can_start, [F_up, starting.F_A])
    if min(pulls) < 0:
        rated = Amount(sheet[installed(sheet) / (eta * v_a)], "N")
        holds = -min(pulls) <= rated.base
        text = (
            _("At its rated power the motor holds back {force}, which is enough for the flooded belt.")
            if holds
            else _(
                "At its rated power the motor holds back {force}, which is too little for the flooded belt: an "
                "overspeed switch must close the brake."
            )
        )
        sheet.note(Text(text, force=rated))
        report(sheet, F_down, -min(pulls))
        with sheet.tabulated():
            sheet.record(held_back, holds, [F_down, MOTOR.P_N, q_F])
        if not holds:
            sheet.open_item("advice", held_back.name, Text(text, force=rated))
