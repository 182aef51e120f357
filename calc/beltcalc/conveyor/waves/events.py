"""The starts and stops that can set off waves, as the rigid walk has them."""

from beltcalc.conveyor.loop.model import Loading, Situation, State
from beltcalc.conveyor.loop.states import case_of
from beltcalc.conveyor.motion.starting import F_pk
from beltcalc.conveyor.names import v_a
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive.brake import t_on
from beltcalc.drive.starter import starter, t_A, t_up
from beltcalc.sheet import _

EVENTS: dict[State, str] = {"starting": _("start"), "coasting": _("power cut"), "braking": _("emergency stop")}
NEVER = 1e9  # s; a workbook has no infinity


def is_ramped(sheet: ConveyorSheet) -> bool:
    """Say whether the belt starts along a speed ramp, which takes a variable-speed drive."""
    return sheet.word(starter) == "variable-speed"


def events_of(sheet: ConveyorSheet) -> dict[Situation, int]:
    """Return the starts and stops that can happen, each with its row of the rigid walk's table.

    Of a load that is walked both at the torque limit and on the ramp, the latter is kept.
    """
    table = sheet.conveyor.states.table
    rows = {(each.state, each.loading): row for row, each in enumerate(table) if each.state in EVENTS}.values()
    return {event: row for row in rows if (event := _possible(sheet, table[row]))}


def _possible(sheet: ConveyorSheet, event: Situation) -> Situation | None:
    """A load that stalls the motor does not start. It stops as the load that the motor could just carry."""
    case = case_of(event)
    if event.state == "starting":
        return event if event.acceleration > 0 else None
    if case.pull <= sheet[F_pk]:
        return event
    alike = (each for each in sheet.conveyor.cases.running if (each.mode, each.is_low) == (case.mode, case.is_low))
    empty = next(each for each in alike if not any(each.loaded))
    if empty.pull >= sheet[F_pk]:
        return None
    share = (sheet[F_pk] - empty.pull) / (case.pull - empty.pull)
    legs = [bare.towards(full, share) for bare, full in zip(empty.legs, case.legs, strict=True)]
    return Loading(legs, case.drives, upset=case.upset, lumped=case.lumped, way=case.way).moving(
        event.state, event.force
    )


def time_of(sheet: ConveyorSheet, event: Situation) -> float:
    """Return how long a start or a stop takes, which is `NEVER` for a belt that runs away."""
    if event.state == "starting":
        return sheet[t_A] if is_ramped(sheet) else sheet[v_a] / event.acceleration
    return sheet[v_a] / -event.acceleration if event.acceleration < 0 else NEVER


def shortest(sheet: ConveyorSheet) -> float:
    """Return the duration of the quickest start or stop."""
    return min((time_of(sheet, each) for each in events_of(sheet)), default=NEVER)


def build_up(sheet: ConveyorSheet, event: Situation) -> float:
    """Return the time in which the starter's or the brake's force builds up, or zero if there is none."""
    time = {"starting": t_up, "braking": t_on}.get(event.state)
    return sheet[time] if time and sheet.has(time) else 0


def before_and_after(event: Situation) -> tuple[Situation, Situation]:
    """Return the states before and after a start or a stop. At rest, the drive has the least force that holds."""
    loading = event.loading
    rest = loading.standing("starting" if event.state == "starting" else "held", 0)
    running = loading.moving("running", loading.pull)
    return (rest, running) if event.state == "starting" else (running, rest)
