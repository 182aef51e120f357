"""A belt that draws its load from a slot under a mass-flow hopper at the tail."""

import math

from beltcalc.catalog.sources import FEEDER
from beltcalc.conveyor.load.material import greatest_density, rho_max
from beltcalc.conveyor.names import B, L, g
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.errors import InputError, Said
from beltcalc.machine import Part
from beltcalc.sheet import FACTOR, HIGH, Amount, Expression, Text, Variable, _, asin, constant, declare, exp, sin, tan
from beltcalc.sheet.solver import reports

L_o = declare("hopper.opening_length", "L_o", _("Length of the hopper's opening"), "m", (0.05, 100))
B_o = declare("hopper.opening_width", "B_o", _("Width of the hopper's opening"), "m", (0.02, 4))
H_g = declare("hopper.gate_height", "H_g", _("Height of the gate above the belt"), "mm", (5, 4000))
feeder = declare("hopper.feeder", "", _("Belt feeder, skirted from end to end"), kind="flag")
D = declare("hopper.bin_width", "D_h", _("Width of the bin above the hopper"), "m", (0.05, 100))
alpha = declare("hopper.half_angle", "α_h", _("Angle of the hopper's walls from the vertical"), "deg", (1, 60))
phi = declare("hopper.wall_friction", "φ_w", _("Angle of friction on the hopper's walls"), "deg", (1, 60))
delta_e = declare("hopper.internal_friction", "δ_e", _("Effective angle of internal friction"), "deg", (15, 80))
h = declare("hopper.fill_height", "h_h", _("Height of the fill above the hopper"), "m", (0, 100))
overload = declare("hopper.start_overload", "k_h", _("Overload of the drive in a start after filling"), "", FACTOR)
F_start = declare("hopper.start_pull", "F_h,A", _("Pull to shear the load after filling"), "N", safe=HIGH)
F_run = declare("hopper.run_pull", "F_h", _("Pull to shear the flowing load"), "N", safe=HIGH)
HOPPER = Part("hopper", _("Hopper"), held=[feeder, H_g])
p_s = Variable("hopper.surcharge", "p_s", _("Pressure of the bin's fill on the hopper"), "kPa")
beta = Variable("hopper.stress_angle", "β_h", _("Angle of the greatest stress at the wall"), "deg")
X = Variable("hopper.x_factor", "X_h", _("First factor of the flowing stress"))
Y = Variable("hopper.y_factor", "Y_h", _("Second factor of the flowing stress"))
q_start = Variable("hopper.start_factor", "q_h,A", _("Load factor after filling"))
q_run = Variable("hopper.run_factor", "q_h", _("Load factor in flow"))
V_start = Variable("hopper.start_load", "V_h,A", _("Vertical load on the belt after filling"), "N")
V_run = Variable("hopper.run_load", "V_h", _("Vertical load on the belt in flow"), "N")
F_hopper = Variable("resistance.hopper", "F_hop", _("Resistance under the hopper"), "N")
F_more = Variable("hopper.extra_pull", "ΔF_hop", _("Further resistance in a start after filling"), "N")
B_least = Variable("hopper.belt_width", "B_h", _("Least width of belt under the opening"), "mm")

GEOMETRY = (L_o, B_o, D, alpha, phi, delta_e)
LATERAL = constant(0.4)  # of the vertical pressure in a bin, which acts on its walls


def is_used(sheet: ConveyorSheet) -> bool:
    """Say whether the brief describes a hopper."""
    return any(name.startswith("hopper.") for name in sheet.given)


def is_feeder(sheet: ConveyorSheet) -> bool:
    return sheet.has(feeder) and bool(sheet[feeder])


def _is_measured(sheet: ConveyorSheet) -> bool:
    """Whether the brief gives both pulls, and so needs no geometry."""
    return sheet.is_given(F_start) and sheet.is_given(F_run) and not all(map(sheet.is_given, GEOMETRY))


def opening(sheet: ConveyorSheet) -> None:
    """Find the least width of belt that the hopper's opening needs."""
    if sheet.take(B_o):
        why = _("The hopper's opening must lie within the usable width of the belt.")
        sheet.derive(B_least, (B_o + constant(50, "mm")) / 0.9, why)


def check_width(sheet: ConveyorSheet) -> bool:
    """Check that the belt is wide enough for the hopper's opening, if that is known."""
    if not sheet.has(B_least):
        return True
    return sheet.check("hopper.width", _("Width for the hopper"), B_least <= B, advice=_for_width(sheet))


@reports
def _for_width(sheet: ConveyorSheet) -> Text:
    text = _("Raise belt.width to {width}, or narrow hopper.opening_width.")
    return Text(text, width=Amount(math.ceil(sheet[B_least] / 0.05 - 1e-9) * 0.05, "mm"))


def resistance(sheet: ConveyorSheet, friction: Variable) -> None:
    """Find the pull that draws the load from the hopper, while running and at the first start after filling.

    `friction` is the method's coefficient for a load on the idlers.
    """
    sheet.section("hopper", _("Feeder under the hopper"))
    running: Expression = F_run
    starting: Expression = F_start
    if _is_measured(sheet):
        sheet.need(F_start, F_run)
    else:
        _loads(sheet)
        why = _("The belt shears the load off under that force.")
        sheet.derive(F_start, V_start * sin(delta_e), why, FEEDER)
        sheet.derive(F_run, V_run * sin(delta_e))
        running, starting = F_run + friction * V_run, F_start + friction * V_start
        text = _("The rollers under the hopper are not chosen: together they must carry {load} after filling.")
        sheet.not_checked("hopper.rollers", Text(text, load=V_start))
    sheet.derive(F_hopper, running, _("The flowing load, with its friction on the rollers, counts in the pull."))
    if sheet[starting] > sheet[running]:
        sheet.derive(F_more, starting - F_hopper, _("The first start after the hopper is filled takes more."))


def _loads(sheet: ConveyorSheet) -> None:
    sheet.need(*GEOMETRY)
    _must_be_a_hopper(sheet)
    greatest_density(sheet)
    sheet.assume(h, 0)
    if not sheet.is_given(h):
        text = _("The bin is taken to be empty above the hopper. If it is filled higher, give hopper.fill_height.")
        sheet.open_item("advice", h.name, text)
    factor = (D / B_o - 1) / (2 * tan(alpha))
    if sheet[h]:
        held = 2 * LATERAL * tan(phi) / D
        why = _("The bin's walls carry part of the fill, by Janssen's formula with a lateral ratio of 0.4.")
        sheet.derive(p_s, rho_max * g / held * (1 - exp(-held * h)), why)
        factor += p_s / (rho_max * g * B_o)
    sheet.derive(q_start, factor, _("When it has just been filled, the hopper leans on the belt."), FEEDER)
    why = _("Once the load flows it arches, and the walls carry most of it.")
    sheet.derive(beta, (phi + asin(sin(phi) / sin(delta_e))) / 2, why, FEEDER)
    sheet.derive(X, (sin(2 * beta + alpha) / sin(alpha) + 1) * sin(delta_e) / (1 - sin(delta_e)))
    if sheet[X] <= 1:
        raise _too_flat(sheet)
    both = alpha + beta
    sheet.derive(Y, (both.taken_in("rad") * sin(alpha) + sin(beta) * sin(both)) / ((1 - sin(delta_e)) * sin(both) ** 2))
    sheet.derive(q_run, Y * (1 + sin(delta_e)) / (2 * (X - 1) * sin(alpha)))
    why = _("Each factor gives the load on the belt, at the greatest density.")
    sheet.derive(V_start, q_start * rho_max * g * L_o * B_o**2, why, FEEDER)
    sheet.derive(V_run, q_run * rho_max * g * L_o * B_o**2)
    sheet.not_covered.append(_("Whether the hopper flows in mass without arching, and draws evenly along its slot."))


def _too_flat(sheet: ConveyorSheet) -> InputError:
    """The load grows without bound as `X` nears 1, so the advice is half of the angle at which it does."""
    twice = 2 * sheet[beta]
    limit = math.atan2(math.sin(twice), 1 / math.sin(sheet[delta_e]) - 2 - math.cos(twice))
    angle = str(max(math.floor(math.degrees(limit) / 2), 1))
    message = Said("is too flat for the load to flow along the walls: give {angle} deg or less", angle=angle)
    return InputError(message, alpha.name)


def _must_be_a_hopper(sheet: ConveyorSheet) -> None:
    for small, large in ((B_o, D), (phi, delta_e), (L_o, L)):
        if sheet[small] >= sheet[large]:
            found, most = (f"{each.scale.from_base(sheet[each]):g} {each.unit}" for each in (small, large))
            raise InputError(
                Said("{found} is not less than {name}: give less than {most}", found=found, name=large.name, most=most),
                small.name,
            )
