"""A bought gear unit."""

import math
import re

from beltcalc.catalog import DesignSheet, Need, Row
from beltcalc.drive.duty import SPEED_TOLERANCE, Duty, Margin, d_out, i
from beltcalc.drive.enquiries import (
    BRAKE_ON_MOTOR,
    HOLDING_TORQUE,
    MOUNTING,
    POWER,
    REGENERATES,
    STARTS,
    TORQUE_LIMIT,
    of_a_lone_drive,
)
from beltcalc.drive.fluid_coupling import output_speed
from beltcalc.drive.motor import Motor, k_pk, required
from beltcalc.drive.transmission import chain
from beltcalc.errors import InputError, Said
from beltcalc.machine import Enquiry, Entry, Group, Held, Part, When
from beltcalc.machine.standing import is_unknown
from beltcalc.machine.terms import Listed
from beltcalc.sheet import FACTOR, HIGH, LOW, Expression, Text, Variable, _, constant, declare, maximum, root, round_up
from beltcalc.sheet.solver import Request

K_G = declare("gear_unit.service_factor", "K_G", _("Service factor of the gear unit"), "", FACTOR)
MOUNTINGS = {"foot": _("on feet"), "shaft": _("on the pulley's shaft, with a torque arm")}
HEAVIEST_HUNG = 160e3, 50e3  # W and N*m: our own rule for the largest unit that is usually mounted on the shaft
# A brief that gives a coupling, or the details of the pulley's shaft, has not reckoned with an overhung load.
_ON_FEET = re.compile(
    r"(drives\.\d\.)?(coupling\.|(drive_)?pulley\.(hub_|journal_|end_l|bending_m|bearing_|housing(?!_iron)))"
)
OFF_THE_SHAFT = Request("gear_unit.off_the_shaft", False)  # asked where a given shaft or bearing does not carry it
NO_ROOM = Request("gear_unit.no_room", 0.0)  # the speed of a pulley that is too small for the shaft of a hung unit
BRIEF_OVERLOAD = 2  # times its rated torque, which a gear unit is taken to stand for a moment
R40 = (
    1, 1.06, 1.12, 1.18, 1.25, 1.32, 1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2, 2.12, 2.24, 2.36, 2.5, 2.65, 2.8, 3, 3.15, 3.35,
    3.55, 3.75, 4, 4.25, 4.5, 4.75, 5, 5.3, 5.6, 6, 6.3, 6.7, 7.1, 7.5, 8, 8.5, 9, 9.5,
)  # fmt: skip
NOMINAL_RATIOS = [round(each * 10**power, 6) for power in range(-1, 5) for each in R40]


class GearUnit(Part):
    model: Variable = declare("gear_unit.model", "", _("Gear unit"), kind="text")
    ratio = declare("gear_unit.ratio", "i_G", _("Ratio of the gear unit"), "", (0.5, 10_000))
    M_G = declare("gear_unit.torque", "M_G", _("Rated output torque of the gear unit"), "N*m", safe=LOW)
    M_req = Variable("gear_unit.required_torque", "M_G,req", _("Required output torque"), "N*m")
    M_pk = declare("gear_unit.peak_torque", "M_G,pk", _("Allowed peak torque of the gear unit"), "N*m")
    M_pk_req = Variable("gear_unit.required_peak_torque", "M_G,pk,req", _("Required peak torque"), "N*m")
    P_th = declare("gear_unit.thermal_power", "P_th", _("Thermal rating of the gear unit on this site"), "kW")
    P_th_req = Variable("gear_unit.required_thermal_power", "P_th,req", _("Required thermal rating"), "kW")
    margin = Variable("gear_unit.speed_margin", "k_v,G", _("Margin of the gear unit for the actual speed"))
    peak_margin = Variable("gear_unit.peak_margin", "k_pk,G", _("Margin of the gear unit for its peak torque"))
    d_out = d_out
    M_stall = declare(
        "drive.stall_torque", "M_dr,st", _("Torque of the drive with the motor stalled"), "N*m", safe=HIGH
    )
    mounting = declare("gear_unit.mounting", "", _("Mounting of the gear unit"), choices=MOUNTINGS)
    # Of one that is mounted on the pulley's shaft.
    bore = declare("gear_unit.bore", "d_G", _("Bore of the hollow shaft"), "mm", (10, 1500))
    m_hung = declare("gear_unit.hung_mass", "m_G", _("Mass of gear unit and motor on the shaft"), "kg", (1, 1e5), HIGH)
    l_arm = declare("gear_unit.torque_arm", "l_arm", _("Length of the torque arm"), "mm", (50, 10_000), LOW)
    F_arm = Variable("gear_unit.arm_force", "F_arm", _("Maximum force on the torque arm"), "N")
    arm = Part("torque_arm", _("Torque arm"), ratings=[l_arm, F_arm], is_made=True, held=[l_arm], priced_by="drive")

    restated = (ratio,)
    variant = (ratio, mounting, bore, When("backstop.shaft", ["backstop.shaft"], equals="gear-unit"))
    incidental = (When(M_G, [M_req, M_pk_req, P_th_req]),)  # which its enquiry sheet has
    priced_by = "drive"
    held = (
        Held(
            model, ratio, M_G, details=[M_pk, P_th, bore, m_hung],
            steered_by=[mounting], specified={M_G: M_req, M_pk: M_pk_req},
        ),
        mounting,
    )  # fmt: skip
    enquiry = Enquiry(
        [
            K_G, When.first_of("drives.1.unit_torque", "drive_pulley.torque"), "drive_pulley.speed",
            "motor.power motor.speed motor.shaft_diameter", POWER, "drive.starter", TORQUE_LIMIT,
            of_a_lone_drive("starting.direct_torque"), "drive_pulley.end_diameter drive_pulley.end_length", m_hung,
            l_arm, HOLDING_TORQUE, BRAKE_ON_MOTOR, When("backstop.shaft", ["backstop.unit_torque"], equals="gear-unit"),
        ],
        [
            _("The required torque includes the service factor. State the exact ratio and the thermal rating."),
            _("Supply it with the flange or the coupling for the motor's shaft."),
            When(
                mounting,
                [_("Its hollow shaft goes onto the pulley's. Keep within the length and the mass below.")],
                [_("State the diameter of its output shaft, for the bore of the coupling.")],
                equals="shaft",
            ),
            When("backstop.shaft", [_("It has a backstop built in.")], equals="gear-unit"),
            When("brake.shaft", [_("Its input shaft takes the brake's drum.")], equals="motor"),
            REGENERATES,
        ],
        [STARTS, MOUNTING],
    )  # fmt: skip
    data_sheet = Entry(Group.DRIVE, 3, [model, i, mounting])

    @property
    def ratings(self) -> Listed:  # type: ignore[override]
        """A further drive's unit has a ratio of its own only where it is a catalogue's."""
        rated = self.M_req, self.M_G, self.M_pk_req, self.P_th_req
        return When.first_of(self.ratio, ratio), *rated, self.mounting, self.bore, self.d_out


GEAR_UNIT = GearUnit("gear_unit", _("Gear unit"))
ratio = GEAR_UNIT.ratio  # which the further drives follow


def design(
    sheet: DesignSheet,
    gears: GearUnit,
    motor: Motor,
    duty: Duty,
    place: tuple[Expression, Variable, Variable],
    count: int = 1,
) -> None:
    """Select or specify a gear unit for the duty's torque and speed, and check it.

    `place` is its input speed, the ratio asked and the ratio given: the whole drive's, unless it is only a part.
    """
    (n_N, i_req, i), model, M_G, M_req = place, gears.model, gears.M_G, gears.M_req
    sheet.section("gear-unit", _("Gear unit"))
    sheet.derive(i_req, n_N / duty.speed, _("The gear unit brings the motor's speed down to the pulley's."))
    sheet.assume(K_G, 1.5)
    why = _("It must give the pulley's torque, with a service factor.")
    sheet.derive(M_req, Margin(gears.margin).on(sheet, K_G * duty.torque), why)
    column, needs = _torque_needs(sheet, gears, motor, duty, n_N)
    if not sheet.is_given(ratio):
        needs += _ratio_needs(sheet, duty, n_N, i_req)
    why = _("Its ratio must keep the belt within 5 % of the design speed, and fast enough for the capacity.")
    rows = _candidates(sheet, model, column, i_req, needs)
    _mounting(sheet, gears, motor, duty, is_listed=any(sheet.meeting(rows, needs)))
    if is_hung(sheet, gears):
        rows = _hollow(sheet, gears, rows)
    if duty.is_pull_fixed and not sheet.is_given(ratio):
        needs += _sparing_the_motor(sheet, motor, duty, i_req, list(sheet.meeting(rows, needs)))
    if row := sheet.select(model, "gear_units", rows, needs, why):
        sheet.give_too(gears.ratio, ratio)
        sheet.rating(gears.ratio, "gear_units", row, "ratio", model)
        sheet.rating(M_G, "gear_units", row, column, model)
        if not is_hung(sheet, gears):
            sheet.rating(gears.d_out, "gear_units", row, "output shaft", model)
    else:
        _nominal_ratio(sheet, duty, n_N, i_req)
    sheet.tabulate(i, gears.ratio if row else ratio)
    if sheet.take(M_G):
        check_torque(sheet, gears, "gear_unit.torque", _("Torque of the gear unit"), duty.torque)
    elif sheet.has(model):
        sheet.not_checked("gear_unit.torque", _("The gear unit is not checked, since its rated torque is not known."))
    gears.enter(sheet, count)
    if is_hung(sheet, gears):
        gears.arm.enter(sheet, count)


def _torque_needs(
    sheet: DesignSheet, gears: GearUnit, motor: Motor, duty: Duty, n_N: Expression
) -> tuple[str, list[Need]]:
    """A unit carries less torque the faster it runs, so the column for the nearest listed input speed is read."""
    column = f"torque at {900 if sheet[n_N] <= 1000 / 60 else 1400 if sheet[n_N] <= 1500 / 60 else 2800} rpm"
    stalled = k_pk * motor.M_N * (output_speed(sheet, motor) / duty.speed) * duty.relief / BRIEF_OVERLOAD
    if not chain.is_used(sheet) and sheet.take(gears.M_stall):
        stalled = gears.M_stall / BRIEF_OVERLOAD
    running = Need(_("Output torque"), column, ">=", gears.M_req)
    return column, [running, Need(_("Half the peak torque"), column, ">=", peak_margin(gears).on(sheet, stalled))]


def _ratio_needs(sheet: DesignSheet, duty: Duty, n_N: Expression, i_req: Expression) -> list[Need]:
    slowest = maximum((1 - SPEED_TOLERANCE) * duty.speed, duty.slowest(sheet))
    return [
        Need(_("Ratio for the highest belt speed"), "ratio", ">=", i_req / (1 + SPEED_TOLERANCE)),
        Need(_("Ratio for the lowest belt speed"), "ratio", "<=", n_N / slowest),
    ]


def _sparing_the_motor(sheet: DesignSheet, motor: Motor, duty: Duty, i_req: Variable, rows: list[Row]) -> list[Need]:
    """Where the first of `rows` runs too fast for the motor, a slower one is preferred to a larger motor."""
    if not rows:
        return []
    need = Need(_("Ratio for the motor's power"), "ratio", ">=", i_req * required(sheet, motor, duty.power) / motor.P_N)
    slower = next(iter(sheet.meeting(rows, [need])), rows[0])
    return [] if slower is rows[0] else [need]


def is_listed_for(sheet: DesignSheet, gears: GearUnit, motor: Motor, duty: Duty, growth: float) -> bool:
    """Whether a listed unit, straight after the motor, would serve a pulley that is `growth` times as large."""
    scratch, n_N = sheet.fork(), output_speed(sheet, motor)
    scratch.values[duty.speed.name] /= growth
    scratch.values[gears.M_req.name] *= growth
    column, needs = _torque_needs(scratch, gears, motor, duty, n_N)
    needs += _ratio_needs(scratch, duty, n_N, n_N / duty.speed)
    return any(scratch.meeting(sheet.catalog["gear_units"].ordered(column), needs))


def peak_margin(gears: GearUnit) -> Margin:
    return Margin(gears.peak_margin, _("The next smaller size proves too weak for the peak torque."))


def is_hung(sheet: DesignSheet, gears: GearUnit) -> bool:
    """Whether the unit is mounted on the pulley's shaft."""
    return sheet.has(gears.mounting) and sheet.word(gears.mounting) == "shaft"


def _mounting(sheet: DesignSheet, gears: GearUnit, motor: Motor, duty: Duty, *, is_listed: bool) -> None:
    """The catalogue's units stand on feet. So does one that the brief describes, unless it says otherwise."""
    mounting = gears.mounting
    if sheet.take(mounting):
        if is_hung(sheet, gears) and chain.is_used(sheet):
            raise InputError(Said("cannot be shaft with a chain: choose foot, or leave the chain out"), mounting.name)
        return
    is_described = any(map(sheet.is_given, (gears.model, gears.M_G))) or chain.is_used(sheet)
    if any(map(sheet.is_given, (gears.bore, gears.m_hung, gears.l_arm))) and not chain.is_used(sheet):
        sheet.assume(mounting, "shaft")
    elif is_described or any(map(_ON_FEET.match, sheet.given)) or sheet.asked(OFF_THE_SHAFT):
        sheet.assume(mounting, "foot")
    elif gears.owner:
        sheet.assume(mounting, sheet.word(mounting.original))
    elif (speed := sheet.asked(NO_ROOM)) and speed == sheet[duty.speed]:
        why = _("The unit stands on feet, since on the pulley's shaft it would need a larger pulley.")
        sheet.decide(mounting, "foot", why, [duty.speed])
    else:
        is_light = sheet[motor.P_N] <= HEAVIEST_HUNG[0] and sheet[gears.M_req] <= HEAVIEST_HUNG[1]
        why = _(
            "A listed unit stands on feet. Any other is mounted on the pulley's shaft, which needs no coupling and no "
            "alignment, up to 160 kW and 50 kN·m."
        )
        sheet.decide(mounting, "shaft" if is_light and not is_listed else "foot", why, [motor.P_N, gears.M_req])


def _hollow(sheet: DesignSheet, gears: GearUnit, rows: list[Row]) -> list[Row]:
    """The catalogue lists no hollow shafts, so a unit from it must be named, and have its bore given."""
    if not sheet.is_given(gears.model):
        return []
    if any(row["output shaft"] for row in rows) and not sheet.is_given(gears.bore):
        message = Said("is listed with a solid output shaft: choose foot, or give {name}", name=gears.bore.name)
        raise InputError(Said("{model} {fault}", model=sheet.stated(gears.model), fault=message), gears.mounting.name)
    return rows


def check_peak(sheet: DesignSheet, gears: GearUnit, torque: Expression, *, knows_start: bool) -> None:
    """Check the unit for the most that it ever passes, or specify that. A chosen one that is too weak is replaced."""
    sheet.derive(gears.M_pk_req, torque)
    if sheet.has(gears.M_G):
        why = _("A gear unit is taken to stand twice its rating for a moment.")
        sheet.estimate(gears.M_pk, BRIEF_OVERLOAD * gears.M_G, why)
    if not sheet.take(gears.M_pk):
        if sheet.has(gears.model):
            sheet.not_checked("gear_unit.peak", _("The gear unit's peak torque is not known, and is to be confirmed."))
        return
    is_chosen = sheet.has(gears.M_G) and not any(map(sheet.is_given, (gears.model, gears.M_G)))
    if not (knows_start or is_chosen) and sheet[gears.M_pk] < sheet[gears.M_pk_req] and not sheet.is_given(gears.M_pk):
        text = _(
            "Unless its torque is limited, the motor can put {torque} on the gear unit, over twice its rating. "
            "This method does not know how the motor is started or protected, so that is to be confirmed."
        )
        sheet.not_checked("gear_unit.peak", Text(text, torque=gears.M_pk_req))
        return
    advice = _("Give a larger gear unit or a smaller motor, or leave them out to have them chosen.")
    sheet.check("gear_unit.peak", _("Peak torque of the gear unit"), gears.M_pk_req <= gears.M_pk, advice=advice)
    if is_chosen and (excess := sheet[gears.M_pk_req / (BRIEF_OVERLOAD * gears.M_G)]) > 1 + 1e-9:
        margin = peak_margin(gears)
        margin.raise_to(sheet, margin.factor(sheet) * max(excess, 1.02))


def check_heat(sheet: DesignSheet, gears: GearUnit, power: Expression) -> None:
    """Check the thermal rating where the brief gives it. No catalogue has one, so it is otherwise specified."""
    sheet.derive(gears.P_th_req, power, _("It must pass the motor's power continuously without overheating."))
    if sheet.take(gears.P_th):
        advice = _("Give a gear unit with a fan or a cooler, or a larger one.")
        title = _("Thermal rating of the gear unit")
        sheet.check("gear_unit.thermal", title, gears.P_th_req <= gears.P_th, advice=advice)
    elif sheet.has(gears.model):
        text = _("The gear unit's thermal rating is not listed. Its maker is to confirm {power} on this site.")
        sheet.not_checked("gear_unit.thermal", Text(text, power=gears.P_th_req))


def _size(sheet: DesignSheet, gears: GearUnit, peak: Variable) -> Expression:
    return (gears.M_G if sheet.has(gears.M_G) else maximum(gears.M_req, peak / BRIEF_OVERLOAD)).taken_in("N*m")


def masses(sheet: DesignSheet, gears: GearUnit, motor: Motor, peak: Variable) -> tuple[Expression, Expression]:
    """Estimates for the unit and for its motor."""
    motor_mass = motor.weighs if sheet.has(motor.weighs) else constant(8, "kg") * motor.P_N.taken_in("kW")
    return constant(0.2, "kg") * _size(sheet, gears, peak) ** 0.83, motor_mass


def hang(sheet: DesignSheet, gears: GearUnit, motor: Motor, peak: Variable) -> None:
    """Estimate the mass and the torque arm of a unit on the pulley's shaft. Its supplier is held to both."""
    torque, (own_mass, motor_mass) = _size(sheet, gears, peak), masses(sheet, gears, motor, peak)
    why = _("The gear unit hangs on the pulley's shaft with its motor, and a torque arm keeps it from turning.")
    sheet.estimate(gears.m_hung, round_up(own_mass + motor_mass, 10, "kg"), why)
    sheet.estimate(gears.l_arm, round_up(constant(35, "mm") * root(torque, 3), 50, "mm"))


def _nominal_ratio(sheet: DesignSheet, duty: Duty, n_N: Expression, i_req: Variable) -> None:
    """Makers step their ratios by the preferred numbers R20, and offer the finer R40 on request."""
    if sheet.take(ratio):
        return
    if is_unknown(sheet, ratio):
        sheet.estimate(ratio, i_req, _("Its ratio is not known, so it is taken to give the belt's speed."))
        return
    exact = sheet[i_req]
    least, most = (
        exact / (1 + SPEED_TOLERANCE),
        sheet[n_N / maximum((1 - SPEED_TOLERANCE) * duty.speed, duty.slowest(sheet))],
    )
    for step in (2, 1):
        if fitting := [each for each in NOMINAL_RATIOS[::step] if least <= each <= most]:
            why = _("The unit is specified with the nearest nominal ratio that does so.")
            nearest = min(fitting, key=lambda each: abs(math.log(each / exact)))
            sheet.decide(ratio, float(nearest), why, [i_req])
            return
    sheet.estimate(ratio, i_req, _("No nominal ratio does, so the unit is specified with the exact one."))


def check_torque(sheet: DesignSheet, gears: GearUnit, name: str, title: str, torque: Expression) -> bool:
    """Check the unit's rating for a running torque, with the service factor."""
    advice = _("Give a larger gear unit, or leave it out to have it chosen.")
    return sheet.check(name, title, K_G * torque <= gears.M_G, advice=advice)


def _candidates(sheet: DesignSheet, model: Variable, column: str, i_req: Variable, needs: list[Need]) -> list[Row]:
    table = sheet.catalog["gear_units"]
    rows = [] if is_unknown(sheet, model) else table.ordered(column)
    if sheet.is_given(model):
        rows = sheet.named(model, "gear_units", unless=ratio)
    if sheet.take(ratio):
        rows = [row for row in rows if math.isclose(row["ratio"], sheet[ratio], rel_tol=2e-3)]
    if not sheet.is_given(model):
        return rows
    rows = sorted(rows, key=lambda row: abs(math.log(row["ratio"] / sheet[i_req])))
    if sheet.has(ratio):
        return rows
    # Of its ratios that serve, a named unit gets the one with which it would be chosen.
    return list(sheet.meeting([row for row in table.ordered(column) if row in rows], needs)) or rows[:2]
