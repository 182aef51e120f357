"""The backstop: on an end of the drive pulley's shaft, or within each of its gear units."""

from beltcalc.catalog import DesignSheet, Need
from beltcalc.drive.enquiries import of_a_lone_drive
from beltcalc.drive.gear_unit import GearUnit, is_hung
from beltcalc.drive.transmission import chain
from beltcalc.errors import InputError, Said
from beltcalc.machine import Enquiry, Entry, Fit, Group, Held, Part, When
from beltcalc.sheet import LOW, NOT_NEGATIVE, Text, Variable, _, declare

SMALLEST_SHARE = 0.2  # of a backstop's rating, below which it is out of proportion to its duty
BRIEF_OVERLOAD = 1.5  # of its rating, which a backstop stands in a stall
PLACES = {"pulley": _("on the pulley's shaft"), "gear-unit": _("within the gear unit")}


class Backstop(Part):
    """Its torques are at the pulley's shaft, and those of all the pulley's gear units together."""

    model: Variable = declare("backstop.model", "", _("Backstop"), kind="text")
    shaft = declare("backstop.shaft", "", _("Place of the backstop"), choices=PLACES)
    M_back = declare("backstop.torque", "M_back", _("Torque of the backstop, at the pulley"), "N*m", NOT_NEGATIVE, LOW)
    M_least = Variable("backstop.required_torque", "M_back,req", _("Least torque of the backstop"), "N*m")
    M_held = Variable("backstop.standing_torque", "M_back,0", _("Torque of the standing load on the backstop"), "N*m")
    M_peak = Variable("backstop.peak_torque", "M_back,pk", _("Peak torque of the backstop"), "N*m")
    M_unit = Variable("backstop.unit_torque", "M_1back", _("Backstop torque at the output of each gear unit"), "N*m")
    M_slip = Variable("backstop.slip_torque", "M_1back,s", _("Maximum torque at which each backstop slips"), "N*m")
    F_catch = Variable("backstop.wave_force", "F_back,w", _("Greatest force of the elastic waves on the backstop"), "N")
    bore = declare("backstop.bore", "d_back", _("Greatest bore of the backstop"), "mm", (10, 1500), LOW)
    seat = Variable("backstop.seat_diameter", "d_back,s", _("Diameter of the backstop's seat"), "mm")
    weighs: Variable = Variable("backstop.mass", "m_back", _("Mass of the backstop"), "kg")

    ratings = (shaft, When.first_of(M_unit, M_back), "drive_pulley.speed", seat, bore)
    variant = (seat,)
    held = (
        Held(model, M_back, details=[bore], specified={M_back: M_back}, role="ordered"),
        Held(shaft, steered_by=["gear_unit.mounting"]),
    )
    enquiry = Enquiry(
        [
            When("backstop.sharing", [M_slip], [of_a_lone_drive("backstop.stall_torque")]),
            "motor.power motor.speed",
            When(M_unit, ["drive.ratio"]),
        ],
        [
            When(
                M_unit,
                [_("It is supplied within the gear unit, and its torque includes the service factor.")],
                [_("It sits on the pulley's shaft, and its torque includes the service factor.")],
            ),
            When("backstop.sharing", [_("It must limit its torque, so that all the backstops share the load.")]),
        ],
        [_("Direction of rotation, seen from the shaft's end")],
    )
    data_sheet = Entry(Group.DRIVE, 6, [M_back, shaft])


BACKSTOP = Backstop("backstop", _("Backstop"))


def place(sheet: DesignSheet, backstop: Backstop, gears: GearUnit, motors: int) -> None:
    """Choose the backstop's shaft. Two motors leave no end free for it, and further drives follow the first."""
    is_bought = sheet.has(gears.M_req)
    if sheet.take(backstop.shaft):
        if sheet.word(backstop.shaft) == "gear-unit" and not is_bought:
            raise InputError(Said("needs a bought gear unit: choose pulley"), backstop.shaft.name)
    elif sheet.is_given(backstop.model) or sheet.is_given(backstop.bore):
        sheet.assume(backstop.shaft, "pulley")
    else:
        why = _(
            "The backstop goes on the free end of the pulley's shaft. A gear unit that is mounted on the shaft has its "
            "own, and so has each of two on one pulley."
        )
        is_within = is_bought and (motors > 1 or is_hung(sheet, gears) or sits_on(sheet, BACKSTOP) == "gear-unit")
        sheet.decide(backstop.shaft, "gear-unit" if is_within else "pulley", why, [gears.mounting] * is_bought)


def sits_on(sheet: DesignSheet, backstop: Backstop) -> str | None:
    """Its place, or None where there is no backstop."""
    is_fitted = sheet.has(backstop.shaft) and sheet.stated(backstop.M_back) != 0
    return sheet.word(backstop.shaft) if is_fitted else None


def design(sheet: DesignSheet, backstop: Backstop, speed: Variable, seat: Variable, motors: int) -> None:
    """Select or specify a backstop for its least torque, the pulley's `speed` and its `seat`, and check it."""
    M_back, M_least, where = backstop.M_back, backstop.M_least, sits_on(sheet, backstop)
    if where == "pulley":
        sheet.tabulate(backstop.seat, seat)
        _select(sheet, backstop, speed)
    elif where and sheet.take(backstop.model) and not sheet.is_given(M_back):
        message = Said("is within a gear unit, so no table rates it: give {name} too", name=M_back.name)
        raise InputError(message, backstop.model.name)
    if not sheet.take(M_back):
        sheet.tabulate(M_back, M_least)
    advice = _("Give a stronger backstop, or leave its torque out to have it found.")
    sheet.check("backstop.torque", _("Torque of the backstop"), M_least <= M_back, advice=advice)
    if sheet.has(backstop.seat) and sheet.take(backstop.bore):
        text = _("Give a larger backstop, or a thinner {seat}, or leave them out to have them chosen.")
        fits = Fit(backstop.seat).condition(sheet, backstop.bore)
        sheet.check("backstop.bore", _("Bore of the backstop"), fits, advice=Text(text, seat=seat.name))
    elif sheet.has(backstop.seat, backstop.model):
        text = _("The backstop's bore is not known. Its maker is to confirm that it takes a shaft of {shaft}.")
        sheet.not_checked("backstop.bore", Text(text, shaft=backstop.seat))
    if where == "gear-unit":
        sheet.tabulate(backstop.M_unit, chain.torque_before(sheet, M_back / motors if motors > 1 else M_back, True))
        if "backstop.sharing" in sheet.values:
            sheet.tabulate(backstop.M_slip, BRIEF_OVERLOAD * backstop.M_unit)
    if where:
        backstop.enter(sheet, motors if where == "gear-unit" else 1)


def _select(sheet: DesignSheet, backstop: Backstop, speed: Variable) -> None:
    model, torque, needed = backstop.model, backstop.M_back, backstop.M_least
    if sheet.is_given(model):
        rows = sheet.named(model, "backstops", unless=torque)
    else:
        rows = sheet.catalog["backstops"].ordered("rated torque")
        if sheet.is_given(torque) or (rows and sheet[needed] < SMALLEST_SHARE * rows[0]["rated torque"]):
            return
    needs = [Need(_("Rated torque"), "rated torque", ">=", needed), Need(_("Speed"), "greatest speed", ">=", speed)]
    needs.append(Fit(backstop.seat).need(_("Bore")))
    ratings = {torque: "rated torque", backstop.bore: "greatest bore"}
    row = sheet.select(model, "backstops", rows, needs, _("It sits on the pulley's shaft."), ratings)
    sheet.weigh(backstop.weighs, "backstops", row, model)
