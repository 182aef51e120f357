"""What goes onto the ends of the drive pulleys' shafts, once those are sized: couplings, brakes and backstops."""

from operator import attrgetter

from beltcalc.conveyor.drives.arrangement import side_by_side
from beltcalc.conveyor.drives.names import FIRST, Drive, each_drive
from beltcalc.conveyor.pulleys.names import DRIVE
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive import backstop, brake, coupling, gear_unit
from beltcalc.drive.duty import i
from beltcalc.drive.transmission import chain
from beltcalc.machine import Fit
from beltcalc.sheet import Text, Variable, _
from beltcalc.sheet.solver import once_settled


@once_settled
def fit_to_shafts(sheet: ConveyorSheet) -> None:
    """Select each part for its torque and for its seat, and check both."""
    if not sheet.has(i):
        return
    if chain.is_used(sheet):
        chain.fit_to_pulley(sheet, DRIVE.end.diameter)
    else:
        _relieve_given_shafts(sheet)
        _outputs(sheet)
    if sheet.has(FIRST.brake.shaft):
        _brakes(sheet)
    if sheet.has(FIRST.backstop.shaft):
        _backstops(sheet)


def _relieve_given_shafts(sheet: ConveyorSheet) -> None:
    """Have the gear units put on feet, if one would hang on a given shaft or bearing whose pulley then fails."""
    for drive in sheet.conveyor.drives:
        pulley, gears = drive.pulley, drive.gear_unit
        own = pulley.shaft, pulley.end.diameter, pulley.seat.model, pulley.seat.housing.iron, pulley.locking.model
        is_hung_by_choice = gear_unit.is_hung(sheet, gears) and not sheet.is_given(gears.mounting)
        if not (is_hung_by_choice and any(map(sheet.is_given, own))) or sheet.asked(gear_unit.OFF_THE_SHAFT):
            continue
        if any(check.name.startswith(f"{pulley.prefix}.") and not check.passed for check in sheet.checks):
            sheet.ask(gear_unit.OFF_THE_SHAFT, True, last_resort=True)


def _outputs(sheet: ConveyorSheet) -> None:
    for drive in each_drive(sheet):
        if gear_unit.is_hung(sheet, drive.gear_unit):
            _hollow_shaft(sheet, drive)
        else:
            coupling.design(sheet, drive, sheet.duty, drive.pulley.end.diameter)
    shown = attrgetter("coupling.M_req", "coupling.model", "coupling.M_C", "gear_unit.bore", "gear_unit.F_arm")
    side_by_side(sheet, "couplings", _("What joins each gear unit to its pulley"), shown)


def _hollow_shaft(sheet: ConveyorSheet, drive: Drive) -> None:
    gears, end = drive.gear_unit, drive.pulley.end.diameter
    sheet.section("hollow-shaft", _("Hollow shaft and torque arm"))
    why = _("The torque arm's anchor takes the reaction of the peak torque.")
    sheet.derive(gears.F_arm, drive.M_peak / gears.l_arm, why)
    if not sheet.has(end):
        sheet.take(gears.bore)
    elif sheet.take(gears.bore):
        advice = Text(_("Leave {model} out to have it chosen."), model=end.name)
        fits = Fit(end, end).condition(sheet, gears.bore)
        sheet.check("gear_unit.bore", _("Bore of the hollow shaft"), fits, advice=advice)
    else:
        sheet.derive(gears.bore, end, _("The hollow shaft is ordered to the diameter of the shaft's end."))


def _free_seat(drive: Drive, motors: int) -> Variable:
    """With a motor at each end, a part sits between the bearing and the drive."""
    return (drive.pulley.end if motors > 1 else drive.pulley.far_end).diameter


def _brakes(sheet: ConveyorSheet) -> None:
    sheet.section("brake", _("Brake"))
    for drive in each_drive(sheet):
        count = drive.count(sheet)
        seat = _free_seat(drive, count) if brake.is_on_pulley(sheet, drive.brake) else drive.motor.d_M
        brake.design(sheet, drive.brake, seat)
        drive.brake.enter(sheet, count)
    shown = attrgetter(
        *(f"brake.{each}" for each in ("M_one", "heat_one", "shaft", "M_set", "seat", "model", "M_rated"))
    )
    side_by_side(sheet, "brakes", _("The brake of each motor"), shown)


def _backstops(sheet: ConveyorSheet) -> None:
    sheet.section("backstop-size", _("Size of the backstop"))
    for drive in each_drive(sheet):
        if sheet.has(drive.backstop.shaft):
            count = drive.count(sheet)
            backstop.design(sheet, drive.backstop, DRIVE.speed, _free_seat(drive, count), count)
    shown = attrgetter(*(f"backstop.{each}" for each in ("shaft", "M_least", "seat", "model", "M_back", "bore")))
    side_by_side(sheet, "backstops", _("The backstops"), shown)
