"""The pulleys of a bulk conveyor, each under the load case and the state that are worst for it."""

import math

from beltcalc.conveyor.belt import snub
from beltcalc.conveyor.drives.arrangement import side_by_side
from beltcalc.conveyor.drives.names import Drive, each_drive, is_shared
from beltcalc.conveyor.loop import envelope
from beltcalc.conveyor.loop.cases import report
from beltcalc.conveyor.loop.names import Point
from beltcalc.conveyor.loop.states import title_of
from beltcalc.conveyor.loop.steady import grip_of
from beltcalc.conveyor.names import g
from beltcalc.conveyor.path import Placed
from beltcalc.conveyor.pulleys import figures, shaft, size
from beltcalc.conveyor.pulleys.names import DRIVE, RETURN, DrivePulley, Pulley
from beltcalc.conveyor.resistance.power import F_given
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.waves import names as waves
from beltcalc.drive import motor
from beltcalc.drive.brake import M_brake
from beltcalc.sheet import Expression, Text, Variable, _, cos, maximum, minimum, phrase, round_up, sin, sqrt
from beltcalc.sheet.solver import reports


def pulleys(sheet: ConveyorSheet) -> None:
    """Size every pulley of the belt's path, with its shaft and bearings, for the tensions at its own place."""
    path = sheet.conveyor.path
    shaft.open_chapter(sheet)
    sheet.section(DRIVE.prefix, DRIVE.heading, DRIVE.like)
    size.proportions(sheet, DRIVE)
    for drive in each_drive(sheet):
        _loads(sheet, path.driven[drive])
        _torques(sheet, drive)
        shaft.shaft_and_bearings(sheet, drive.pulley)
        figures.loads(sheet, drive.pulley)
    if len(path.driven) > 1:
        size.room_for(sheet, DRIVE, [drive.pulley.shaft for drive in path.driven])
    side_by_side(sheet, "drive-pulleys", _("The drive pulleys"), lambda drive: _compared(drive.pulley))
    for placed in path.of(RETURN):
        sheet.section(RETURN.prefix, RETURN.heading, RETURN.like)
        _size(sheet, RETURN)
        sheet.tabulate(RETURN.wrap, placed.wrap)
        _loads(sheet, placed)
        shaft.shaft_and_bearings(sheet, RETURN)
        figures.loads(sheet, RETURN)
    if others := [pulley for pulley in path.idle if pulley is not RETURN]:
        _other_pulleys(sheet, others)
    figures.drawings(sheet, [*(drive.pulley for drive in path.driven), *path.idle])
    if sheet.has(DRIVE.tension):  # what the itemised resistances took in advance
        with sheet.tabulated():
            for pulley, tension in running_tensions(sheet).items():
                sheet.derive(pulley.tension, tension)
    snub.for_a_given_take_up(sheet)  # only now are the pulleys' masses known, on which the slip depends


def _size(sheet: ConveyorSheet, pulley: Pulley) -> None:
    size.least_diameter(sheet, pulley)
    size.diameter(sheet, pulley)
    size.proportions(sheet, pulley)


def _loads(sheet: ConveyorSheet, placed: Placed) -> None:
    """Of an end pulley or a drive pulley: running, in the worst state that recurs, and at their peak."""
    pulley, wrap, driven, at_head = placed.pulley, placed.wrap, bool(placed.drive), placed.end == "head"
    carrying, returning = sheet.conveyor.loop.at[placed][:: 1 if at_head else -1]
    slope = sheet.conveyor.sections[-1 if at_head else 0].slope
    turn = wrap if abs(sheet[wrap] - math.pi) > 2e-3 else None
    is_free = placed.is_inner or placed.at is not None or sheet.conveyor.luffs

    def resultant(one: Variable, other: Variable) -> Expression:
        return sqrt(one**2 + other**2 - 2 * one * other * cos(wrap)) + pulley.mass * g

    def strands(among: envelope.Among, pair: tuple[Variable, Variable], lead: str) -> tuple[Variable, Variable]:
        situation, *tensions = envelope.tightest(sheet, among, carrying, returning)
        sheet.note(Text(lead, case=title_of(situation)))
        for variable, tension in zip(pair, tensions[: 1 + driven], strict=False):
            report(sheet, variable, tension)
        return pair if driven else (pair[0], pair[0])

    running = strands(envelope.steady, pulley.running, _("Running, the pulley carries most with: {case}."))
    if is_free:  # of any one direction
        sheet.derive(pulley.load, resultant(*running), _("Its whole weight is added to the resultant of the two."))
    else:
        shaft.end_load(sheet, pulley, running, slope, turn, at_head=at_head)
    cyclic = strands(
        envelope.in_service, pulley.cyclic, _("Of all the states that recur, it carries most with: {case}.")
    )
    along, down = shaft.load_parts(pulley, cyclic, slope, turn, at_head=at_head)
    sheet.derive(pulley.cyclic_load, resultant(*cyclic) if is_free else sqrt(along**2 + down**2))
    report(sheet, pulley.peak_tensions, _peak(sheet, carrying, returning))
    jammed = [_jammed(sheet, placed, placed.drive)] if placed.drive else []
    sheet.derive(pulley.peak_load, maximum(pulley.peak_tensions, *jammed) + pulley.mass * g)


def _jammed(sheet: ConveyorSheet, placed: Placed, drive: Drive) -> Expression:
    """The sum of the two tensions with the belt jammed. In a tandem, the later pulley tightens the other's."""
    loop, pulley = sheet.conveyor.loop, drive.pulley
    here = [each for each in loop.path.pulleys if each.drive and each.end == placed.end]
    if placed.end == "tail":  # where the path begins with the last of them
        here.append(here.pop(0))
    if sheet.conveyor.reverses:  # either may be the later one
        here.sort(key=lambda each: each is not placed)
    report(sheet, pulley.T_jam, min(envelope.tightest(sheet, envelope.steady, *loop.at[here[-1]])[1:]))

    def force(own: Drive, slack: Expression) -> Expression:
        stalled = own.motors * own.M_stall if is_shared(sheet) else own.M_stall
        return minimum(2 * stalled / DRIVE.diameter, slack / grip_of(sheet, own))

    slack: Expression = pulley.T_jam
    if (later := here[-1].drive) and later is not drive:
        slack += force(later, slack)
    why = _("In a jam, the drive tightens the belt until the motor stalls or the belt slips.")
    sheet.derive(pulley.F_jam, force(drive, slack), why)
    return 2 * slack + pulley.F_jam


def _peak(sheet: ConveyorSheet, first: Point, second: Point) -> float:
    """The most that two strands ever pull together, in the rigid walk or in the elastic waves."""
    _situation, *tensions = envelope.tightest(sheet, envelope.ever, first, second)
    return max(sum(tensions), waves.greatest_load(sheet, first.index, second.index))


def _torques(sheet: ConveyorSheet, drive: Drive) -> None:
    table, at, pulley = sheet.conveyor.states.table, drive.number - 1, drive.pulley
    report(sheet, pulley.F_passed, max(abs(each.passed[at]) for each in table if envelope.in_service(each)))
    # The loop knows nothing of a given torque or power, nor of motors that share as their ratings do.
    given = [pulley.torque] * (sheet.is_given(pulley.torque) or sheet.has(F_given) or is_shared(sheet))
    passed = pulley.F_passed * pulley.diameter / 2
    sheet.derive(pulley.cyclic_torque, maximum(passed, *given) if given else passed)
    ever = (abs(each.passed[at]) for each in table)
    report(sheet, pulley.F_once, max(waves.greatest_force(sheet, drive.number), *ever))
    stalled, braked = motor.k_pk * drive.motor.M_N * drive.i, [M_brake] if sheet.has(M_brake) and sheet[M_brake] else []
    torques = [stalled, *braked]
    if is_shared(sheet):
        torques = [drive.motors * stalled, *(drive.rated_fraction * each for each in braked)]
    sheet.derive(pulley.peak_torque, maximum(pulley.F_once * pulley.diameter / 2, *torques, *given))


def running_tensions(sheet: ConveyorSheet) -> dict[Pulley, Expression]:
    """The mean tension on each pulley at full load. It is rounded up, so that the design loop settles."""
    loop = sheet.conveyor.loop
    return {
        pulley: round_up(
            (loop.leaving.tension + loop.meeting.tension) / 2
            if pulley is DRIVE
            else maximum(*(point.tension for point in loop.places_of(pulley))),
            1,
            "kN",
        )
        for pulley in loop.path.usual_kinds
    }


def _other_pulleys(sheet: ConveyorSheet, others: list[Pulley]) -> None:
    sheet.section("other-pulleys", _("Other pulleys"))
    sheet.note(
        _(
            "The other pulleys are worked as the return pulley is. Each carries the resultant of the greatest tension "
            "at its place, to which its whole weight is added."
        )
    )
    with sheet.tabulated():
        for pulley in others:
            placed, points = sheet.conveyor.path.of(pulley), sheet.conveyor.loop.places_of(pulley)
            running, cyclic = (
                max(envelope.tightest(sheet, among, point, point)[1] for point in points)
                for among in (envelope.steady, envelope.in_service)
            )
            _size(sheet, pulley)
            sheet.derive(pulley.wrap, maximum(*dict.fromkeys(each.wrap for each in placed)))
            half, weight = sin(pulley.wrap / 2), pulley.mass * g
            report(sheet, pulley.running[0], running)
            sheet.derive(pulley.load, 2 * pulley.running[0] * half + weight)
            report(sheet, pulley.cyclic[0], cyclic)
            sheet.derive(pulley.cyclic_load, 2 * pulley.cyclic[0] * half + weight)
            report(sheet, pulley.peak_tensions, max(_peak(sheet, at, at) for at in points))
            sheet.derive(pulley.peak_load, pulley.peak_tensions * half + weight)
            shaft.shaft_and_bearings(sheet, pulley, len(placed))
    _show(sheet, others)


@reports
def _show(sheet: ConveyorSheet, others: list[Pulley]) -> None:
    columns = [
        [*_sizes(each), each.running[0], each.cyclic[0], each.peak_tensions, *_compared(each)] for each in others
    ]
    titles = (phrase(each.heading) for each in others)
    sheet.side_by_side("other-pulleys", _("The other pulleys"), titles, zip(*columns, strict=True))


def _compared(pulley: Pulley) -> list[Variable]:
    seat = pulley.seat
    return [
        *(pulley.load, pulley.cyclic_load, pulley.peak_load, pulley.moment, pulley.cyclic_torque, pulley.peak_torque),
        *(pulley.bending_diameter, pulley.slope_diameter, pulley.fatigue_diameter, pulley.peak_diameter, pulley.shaft),
        *(pulley.locking.model, pulley.locking.required, pulley.locking.torque, pulley.hub_offset, pulley.hub_spacing),
        *(pulley.shoulder_diameter, pulley.journal, seat.model, seat.required, seat.rating, seat.life),
        *(seat.housing.model, seat.housing.load, seat.housing.capacity),
        *((pulley.end.diameter, pulley.far_end.diameter) if isinstance(pulley, DrivePulley) else ()),
    ]


def _sizes(pulley: Pulley) -> list[Variable]:
    return [pulley.wrap, pulley.min_diameter, pulley.diameter, pulley.speed, pulley.mass]
