"""The brake of one motor, on the pulley's shaft or on the reducer's input, which turns with the motor."""

from beltcalc.catalog import DesignSheet, Need
from beltcalc.drive.enquiries import BRAKE_ON_MOTOR, BRAKE_TORQUE, MOUNTING, STARTS, VOLTAGE
from beltcalc.drive.gear_unit import BRIEF_OVERLOAD, GearUnit, is_hung
from beltcalc.machine import Enquiry, Entry, Fit, Group, Held, Part, When
from beltcalc.sheet import LOW, NOT_NEGATIVE, Expression, Text, Variable, _, declare

M_brake = declare("brake.torque", "M_brake", _("Torque of the brake, at the pulley"), "N*m", NOT_NEGATIVE)
t_on = declare("brake.build_up", "t_b,br", _("Time in which the brake's force builds up"), "s", (0, 120))
bore_share = declare(
    "brake.bore_ratio", "k_br", _("Maximum bore of a brake's drum, over its diameter"), "", (0.05, 0.8)
)
heat = Variable("brake.heat", "E_br", _("Heat that the longest stop leaves in the brake"), "kJ")
SHAFTS = {"pulley": _("the pulley's"), "motor": _("the reducer's input")}


class Brake(Part):
    model: Variable = declare("brake.model", "", _("Brake"), kind="text")
    shaft = declare("brake.shaft", "", _("Shaft of the brake"), choices=SHAFTS)
    M_set = Variable("brake.setting", "M_set", _("Torque that the brake is set to"), "N*m")
    M_rated = declare("brake.rated_torque", "M_br,N", _("Rated torque of the brake"), "N*m", safe=LOW)
    drum = Variable("brake.drum_diameter", "D_br", _("Diameter of the brake's drum"), "mm")
    seat = Variable("brake.seat_diameter", "d_br", _("Diameter of the brake's seat"), "mm")
    # Where several motors share the pull, each brake's own.
    M_one = Variable("drives.1.brake_torque", "M_1br", _("Torque of one brake, at the pulley"), "N*m")
    heat_one = Variable("drives.1.brake_heat", "E_1br", _("Heat that the longest stop leaves in one brake"), "kJ")

    variant = (seat,)
    ratings = (
        shaft, M_set, BRAKE_TORQUE, t_on, When(shaft, ["motor.speed"], ["drive_pulley.speed"], equals="motor"),
        "stopping.time", When.first_of(heat_one, heat), seat,
    )  # fmt: skip
    held = (Held(M_brake, model, M_rated, shaft, specified={M_brake: M_brake}, role="ordered"),)
    enquiry = Enquiry(
        ["stopping.distance stopping.mass drive_pulley.diameter", BRAKE_ON_MOTOR],
        [
            _("It must close when the power fails, and hold the stopped belt."),
            _("Its torque must be set to the figure below, since a harder stop may slacken the belt."),
        ],
        [VOLTAGE, STARTS, MOUNTING],
        omitted=[When(shaft, [M_set], equals="pulley")],  # which is then the torque at the pulley
    )
    data_sheet = Entry(Group.DRIVE, 5, ["stopping.time", M_brake])


BRAKE = Brake("brake", _("Brake"))


def place(
    sheet: DesignSheet, brake: Brake, gears: GearUnit, torque: Variable, at_motor: Expression, motors: int
) -> None:
    """Put a brake for `torque` at the pulley on its shaft. On the motor's it takes `at_motor`.

    It goes there if the gear unit stands that, and if the pulley's shaft would need too large a brake or has no room.
    """
    rows = sheet.catalog["brakes"].ordered("rated torque")
    carried = next((BRIEF_OVERLOAD * each for each in (gears.M_G, gears.M_req) if sheet.has(each)), None)
    if not sheet.take(brake.shaft):
        is_better = not rows or sheet[torque] > rows[-1]["rated torque"] or motors > 1 or is_hung(sheet, gears)
        on_motor = is_better and carried is not None and sheet[torque] <= sheet.stated(gears.M_pk, sheet[carried])
        sheet.put("rating", brake.shaft, "motor" if on_motor else "pulley", "selected", uses=[torque])
    if sheet.word(brake.shaft) == "pulley":
        sheet.tabulate(brake.M_set, torque)
        return
    sheet.derive(brake.M_set, at_motor, _("On the motor's shaft the brake is helped by the losses of the drive."))
    sheet.note(
        _(
            "Its drum sits on the reducer's input shaft, beyond any fluid coupling, which could not hold the belt. "
            "That shaft is taken to be as thick as the motor's."
        )
    )
    if carried is None:
        sheet.not_checked("gear_unit.braking", _("The reducer is not checked for the torque of the brake."))
        return
    why = _("The gear unit then carries the braking torque, and stands twice its rating for a moment.")
    remedy = Text(_("Give {name} as pulley, or give a larger gear unit."), name=brake.shaft.name)
    fits = torque <= (gears.M_pk if sheet.take(gears.M_pk) else carried)
    sheet.check("gear_unit.braking", _("Gear unit while braking"), fits, why, advice=remedy)


def is_on_pulley(sheet: DesignSheet, brake: Brake) -> bool:
    return sheet.has(brake.shaft) and sheet.word(brake.shaft) == "pulley"


def design(sheet: DesignSheet, brake: Brake, seat: Variable) -> None:
    """Select and check a brake for its setting, with a drum that can be bored for the `seat`."""
    model, M_set, M_rated = brake.model, brake.M_set, brake.M_rated
    given = sheet.is_given(model)
    rows = sheet.named(model, "brakes", unless=M_rated) if given else sheet.catalog["brakes"].ordered("rated torque")
    sheet.tabulate(brake.seat, seat)
    sheet.assume(bore_share, 0.3, _("The drum is bored to suit its shaft, as far as its hub leaves room."))
    needs = [Need(_("Rated torque"), "rated torque", ">=", M_set)]
    needs.append(Need(_("Drum for the shaft"), "drum diameter", ">=", brake.seat / bore_share, if_known=True))
    sheet.select(model, "brakes", rows, needs, ratings={M_rated: "rated torque", brake.drum: "drum diameter"})
    advice = _("Give a larger brake, or leave it out to have it chosen.")
    if sheet.take(M_rated):
        sheet.check("brake.rating", _("Rating of the brake"), M_set <= M_rated, advice=advice)
        text = _("The brake's thermal rating is not known: have its maker confirm the heat of a stop.")
        sheet.not_checked("brake.heat", text)
    if sheet.has(brake.drum):
        fits = Fit(brake.seat).condition(sheet, bore_share * brake.drum)
        sheet.check("brake.bore", _("Bore of the brake's drum"), fits, advice=advice)
