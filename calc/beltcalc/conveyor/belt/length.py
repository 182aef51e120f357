"""The length of belt to order: both runs, the pulleys, the take-up's loop, and the splices."""

from beltcalc.conveyor.belt.strength import L_B, L_order, m_order
from beltcalc.conveyor.loop.take_up import splice
from beltcalc.conveyor.modes.names import delta_trip, h_trip
from beltcalc.conveyor.names import q_B
from beltcalc.conveyor.pulleys.names import BEND, DRIVE, TAKE_UP, TRIPPER, TURN
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import Expression, Variable, _, ceil, constant, declare, pi, round_up, tan, total

L_wrap = Variable("belt.wrapped_length", "L_B,p", _("Belt round the pulleys"), "m")
L_loop = declare(
    "belt.loop_length", "L_B,l", _("Belt between the pulleys of a take-up loop or a tandem"), "m", (0, 2000)
)
L_endless = Variable("belt.endless_length", "L_B,e", _("Endless length of the belt"), "m")
L_roll = declare("belt.roll_length", "L_roll", _("Maximum length of a roll of belt"), "m", (10, 5000))
z_sp = Variable("belt.splices", "z_sp", _("Splices"), kind="integer")


def belt_length(sheet: ConveyorSheet) -> None:
    """Add up the belt as it is first fitted, with the take-up at the start of its travel."""
    path = sheet.conveyor.path
    sheet.section("belt-length", _("Length of the belt"))
    arcs = (each.wrap / constant(360, "deg") * each.pulley.diameter for each in path.pulleys)
    sheet.derive(L_wrap, pi * total(arcs), _("Beside its two runs, the belt goes round each pulley."))
    runs: list[Expression] = [BEND.diameter + TAKE_UP.diameter + constant(1, "m")] if path.has_loop else []
    runs += [2 * (DRIVE.diameter + TURN.diameter) for each in path.pulleys if each.is_inner]
    runs += [DRIVE.diameter + TURN.diameter + constant(1, "m") for each in path.driven.values() if each.at is not None]
    if sheet.conveyor.trips:  # up the slope, back to the lower pulley, and on again
        rising = [h_trip * (1 + tan(delta_trip / 2))] if sheet[h_trip] else []
        runs += [*rising, 4 * TRIPPER.diameter]
    if runs:
        why = _("The pulleys near the ends are not laid out, so they are taken to stand close together.")
        sheet.estimate(L_loop, total(runs), why)
    why = _("The belt is fitted with enough to spare for one new splice, for which the take-up has the travel.")
    sheet.derive(L_endless, total([L_B, L_wrap, *[L_loop] * sheet.take(L_loop), splice]), why)
    sheet.assume(L_roll, 300)
    sheet.derive(z_sp, ceil(L_endless / L_roll), _("Each roll takes a splice."))
    sheet.derive(L_order, round_up(L_endless + z_sp * splice, 1, "m"))
    sheet.tabulate(m_order, q_B * L_order)
