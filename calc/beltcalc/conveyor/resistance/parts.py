"""Inputs and terms that several bulk methods share."""

from beltcalc.conveyor.modes.loads import Load
from beltcalc.conveyor.modes.names import h_trip
from beltcalc.conveyor.names import B, C_t, F_St, L, delta, f, g, q_B, q_G, q_RO, q_RU, v
from beltcalc.conveyor.route import STRAIGHT, L_h, Section
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer import hopper
from beltcalc.errors import InputError, Said
from beltcalc.machine import Part, When
from beltcalc.sheet import (
    HIGH,
    NOT_NEGATIVE,
    Expression,
    Source,
    Variable,
    _,
    constant,
    cos,
    declare,
    minimum,
    round_up,
)

v_0 = declare("loading.feed_speed", "v_0", _("Speed of the feed along the belt"), "m/s", (0, 15))
b_1 = declare("loading.skirt_width", "b_1", _("Width between the skirts"), "mm", (50, 4000))
l_s = declare("loading.skirt_length", "l_s", _("Length of the skirts"), "m", (0, 1000))
mu_2 = declare("loading.skirt_friction", "μ_2", _("Friction between load and skirts"), "", (0, 2))
z_cl = declare("cleaners.count", "z_cl", _("Number of belt cleaners"), "", (0, 50), kind="integer")
z_pl = declare("ploughs.count", "z_pl", _("Number of discharge ploughs"), "", (0, 50), kind="integer")
l_end = Variable("loading.end_skirt_length", "l_s,e", _("Length of the skirts at each end"), "m")
SKIRTS = Part(
    "loading",
    _("Skirt with sealing strip"),
    ratings=[When.first_of(l_end, l_s), b_1, "loading.skirt_depth"],
    is_made=True,
    held=[b_1],
)


def resistance(name: str, symbol: str, meaning: str) -> Variable:
    """Declare a resistance, in newtons, as the parameter `resistance.<name>`."""
    return declare(f"resistance.{name}", symbol, meaning, "N", NOT_NEGATIVE, HIGH)


F_acc = resistance("acceleration", "F_bA", _("Resistance of accelerating the load"))
F_sk = resistance("skirts", "F_gl", _("Friction on the skirts"))
F_cl = resistance("cleaners", "F_cl", _("Friction of the cleaners"))
F_pl = resistance("ploughs", "F_pl", _("Resistance of the ploughs"))
F_p = resistance("pulleys", "F_p", _("Resistance of the pulleys"))
F_tilt = resistance("tilt", "F_ε", _("Friction of skewed rollers"))
F_one = resistance("per_pulley", "F_p,1", _("Resistance of one further pulley"))
F_further = Variable("resistance.further_pulleys", "F_p,b", _("Resistance of the further pulleys"), "N")
F_trip = Variable("resistance.tripper", "F_p,tr", _("Resistance of the tripper's pulleys"), "N")
F_lift = Variable("resistance.tripper_lift", "F_St,tr", _("Slope resistance of the tripper"), "N")


def feed(sheet: ConveyorSheet) -> None:
    """Take the speed at which the material is fed onto the belt, and refuse one above the belt's speed."""
    sheet.assume(v_0, 0, _("The material falls straight onto the belt."))
    if sheet[v_0] > sheet[v]:
        raise InputError(Said("is above the belt's speed: give at most {amount} m/s", amount=f"{sheet[v]:g}"), v_0.name)


def speed_gain(sheet: ConveyorSheet) -> Expression:
    """What the belt must add to the feed's speed, or take from it where the actual speed is below the feed's."""
    return v - v_0 if sheet[v] >= sheet[v_0] else v_0 - v


def loading_points(sheet: ConveyorSheet) -> int:
    return 1 + len(sheet.conveyor.feeds) + sheet.conveyor.reverses


def cleaners(sheet: ConveyorSheet) -> None:
    """Assume one at each end at which the belt discharges."""
    sheet.assume(z_cl, 1 + sheet.conveyor.reverses)


def skirt_length(sheet: ConveyorSheet) -> None:
    """Take the total length of the skirts from the brief, or estimate it from the hopper and the feeds."""
    count = loading_points(sheet)
    if hopper.is_feeder(sheet):
        if not sheet.take(l_s):
            sheet.estimate(l_s, L, _("The skirts of a feeder run from end to end."))
    elif sheet.take(hopper.L_o):
        sheet.estimate(l_s, hopper.L_o + constant(2 * count, "m"), _("The skirts run along the hopper, and 2 m on."))
    elif sheet.conveyor.reverses and sheet[L] < 4 * count:
        sheet.estimate(l_s, L / 2, _("The skirts at the two ends cover half of so short a belt."))
    sheet.assume(l_s, 2 * count, _("That is 2 m at each feed, all taken at the whole flow.") if count > 1 else None)


def skirt_width(sheet: ConveyorSheet) -> None:
    """Take the width between the skirts from the brief, or estimate it from the belt or the hopper."""
    if not sheet.has(hopper.B_o):
        why = _("The skirts of the loading chute stand well inside the belt's edges.")
        sheet.estimate(b_1, round_up(0.6 * B, 10, "mm"), why)
    elif not sheet.take(b_1):
        sheet.estimate(b_1, hopper.B_o, _("The skirts continue the sides of the hopper's opening."))


def skirts(sheet: ConveyorSheet) -> None:
    """Find the length of the skirts, the width between them, and the material's friction on them."""
    skirt_length(sheet)
    skirt_width(sheet)
    sheet.assume(mu_2, 0.7)


def without_cold(sheet: ConveyorSheet) -> None:
    """Remove the allowance for cold, by limiting the temperature factor to 1."""
    sheet.derive(C_t, minimum(C_t, 1))


def main_resistance(sheet: ConveyorSheet, load: Load) -> Expression:
    """Return the main resistance for a load case: the friction of idlers, belt and load along the route."""
    if sheet.conveyor.sections == [STRAIGHT]:
        return f * L * g * (q_RO + q_RU + (2 * q_B + q_G) * cos(delta))
    return f * g * (L * (q_RO + q_RU) + 2 * q_B * L_h + q_G * load.plan)


def carry_friction(section: Section, moving: Expression) -> Expression:
    """Return the friction of a carrying section, where `moving` is the mass per length of belt and load."""
    return f * section.length * g * (q_RO + moving * cos(section.slope))


def return_friction(section: Section) -> Expression:
    """Return the friction of a section of the return strand."""
    return f * section.length * g * (q_RU + q_B * cos(section.slope))


def slope_resistance(sheet: ConveyorSheet, load: Load, source: Source) -> None:
    """Find the force that lifts the load, which is negative where the load is lowered."""
    why = _("The load is lifted or lowered; the belt's own weight balances between the two strands.")
    sheet.derive(F_St, q_G * g * load.lift, why, source)


def with_fittings(sheet: ConveyorSheet, load: Load, pull: Expression) -> Expression:
    """Add what no method knows of: a hopper's shear, a tripper, and the resistances in `Conveyor.fittings`."""
    shear = [hopper.F_hopper] if sheet.has(hopper.F_hopper) and sheet[load.fed] else []
    if load.lifted:
        sheet.derive(F_lift, q_G * g * h_trip, _("The tripper lifts the whole load once more."))
    tripper = [F_trip] * bool(sheet.conveyor.trips) + [F_lift] * load.lifted
    return sum([*shear, *tripper, *sheet.conveyor.fittings], pull)
