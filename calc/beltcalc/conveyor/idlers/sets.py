"""The sets of idlers: diameter, pitch, rotating mass, and the loads on their rollers."""

import math

from beltcalc.catalog.sources import RULMECA
from beltcalc.conveyor.names import (
    B,
    L,
    a_o,
    a_u,
    aggressiveness,
    g,
    hours,
    lump,
    q_B,
    q_G,
    q_RO,
    q_RU,
    rho,
    rolls,
    trough,
    v,
)
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer.hopper import is_feeder
from beltcalc.drive.sizes import INCH, next_size, series_of
from beltcalc.machine import Entry, Group, Held, Part
from beltcalc.sheet import HIGH, LOW, Expression, Variable, _, ceil, constant, declare, maximum, minimum, pi
from beltcalc.sheet.solver import Request

d_R = declare("idlers.diameter", "d_R", _("Diameter of the rollers"), "mm", (40, 300), HIGH)
n_R = Variable("idlers.speed", "n_rol", _("Speed of the rollers"), "rpm")
a_i = declare("idlers.impact_pitch", "a_i", _("Pitch of the impact sets"), "m", (0.05, 6), LOW)
z_o = declare("idlers.carry_sets", "z_o", _("Number of carrying sets"), "", (1, 1e6), HIGH, kind="integer")
z_u = declare("idlers.return_sets", "z_u", _("Number of return sets"), "", (0, 1e6), HIGH, kind="integer")
L_c = declare("idlers.loading_zone", "L_cl", _("Length from the tail with idlers at half the pitch"), "m", (0, 50_000))
z_c = Variable("idlers.closer_sets", "z_o,cl", _("Further carrying idlers after the loading point"), kind="integer")
m_o = declare("idlers.carry_set_mass", "m_RO", _("Rotating mass of a carrying set"), "kg", (0, 1000), HIGH)
m_u = declare("idlers.return_set_mass", "m_RU", _("Rotating mass of a return set"), "kg", (0, 1000), HIGH)
K_p = declare("idlers.participation_factor", "K_p", _("Participation factor"), "", (0.1, 1), HIGH)
K_d = declare("idlers.shock_factor", "K_d", _("Shock factor"), "", (1, 10), HIGH)
K_s = declare("idlers.service_factor", "K_s", _("Service factor of the rollers"), "", (0.5, 5), HIGH)
K_m = declare("idlers.environment_factor", "K_m", _("Environment factor"), "", (0.5, 5), HIGH)
K_v = declare("idlers.speed_factor", "K_v", _("Speed factor"), "", (0.5, 5), HIGH)
C_a = declare("idlers.carry_set_load", "C_a", _("Static load on a carrying set"), "N", safe=HIGH)
C_a1 = declare("idlers.carry_dynamic_load", "C_a1", _("Dynamic load on a carrying set"), "N", safe=HIGH)
c_a = declare("idlers.carry_roller_load", "c_a", _("Load on the most loaded carrying roller"), "N", safe=HIGH)
C_r = declare("idlers.return_set_load", "C_r", _("Static load on a return set"), "N", safe=HIGH)
c_r = declare("idlers.return_roller_load", "c_r", _("Load on a return roller"), "N", safe=HIGH)

SETS = Part(
    "idlers",
    _("Idlers"),
    held=[Held(rolls, trough, "idlers.centre_roll"), d_R, a_o, a_u, a_i, L_c],
    data_sheet=Entry(Group.IDLERS, 1, [trough, d_R, a_o, L_c, a_u, "carry_roller.model return_roller.model"]),
)

CLOSEST = 0.3  # m between sets
CLEAR = 1.1  # roll diameters, the pitch at which the rolls of two sets just clear each other
D_FLOOR = Request("idlers.diameter_floor", 0.0)  # asked where a roller's bearing needs a larger shell
ZONE = Request("closer idlers", (0.0, 0.0))  # their length, and what the take-up needed without them
SHORTENED = {pitch: Request(f"{pitch.name}.shortened", 0.0) for pitch in (a_o, a_u)}


def sets(sheet: ConveyorSheet) -> None:
    """Find the idlers' diameter, pitch, number and rotating mass, and the loads on their rollers."""
    sheet.section("idler-sizes", _("Size and spacing of the idlers"))
    _sizes(sheet)
    _rotating_masses(sheet)
    sheet.section("roller-loads", _("Loads on the rollers"))
    _loads(sheet)


def _diameter(sheet: ConveyorSheet) -> None:
    listed = sheet.peek("roller_diameters", v, B) or 0
    series = INCH.rollers if sheet.conveyor.method.name == "cema" else series_of(sheet).rollers
    least = max(listed, 0.108 if sheet[v] > 3 else 0, sheet.asked(D_FLOOR))
    if (size := next_size(series, 0.95 * least)) and abs(size - listed) > 1e-9:
        why = _("It is the next usual size that suits the belt's width and speed, and the rollers' bearings.")
        sheet.assume(d_R, d_R.scale.from_base(size), why)
    else:
        sheet.look_up(d_R, "roller_diameters", v, B, why=_("A wide or fast belt needs larger rollers."))


def _sizes(sheet: ConveyorSheet) -> None:
    _diameter(sheet)
    sheet.derive(n_R, v / (pi * d_R), _("The belt turns them at the following speed."))
    why = _("The sets stand no further apart than is advised for this width and density.")
    columns: dict[Variable, Variable | str] = {a_o: rho, a_u: "return pitch"}
    for pitch, column in columns.items():
        if shortened := sheet.asked(SHORTENED[pitch]):
            sheet.assume(pitch, shortened, _("At the advised pitch, no roller would carry the load."))
        elif pitch is a_o and is_feeder(sheet):
            sheet.assume(pitch, 0.6, _("The sets of a feeder stand close, or the belt would sag from its skirts."))
        else:
            sheet.look_up(pitch, "idler_pitches", column, B, why=why if pitch is a_o else None)
    if sheet[a_o / 3] >= sheet[CLEAR * d_R]:
        sheet.estimate(a_i, a_o / 3, _("Under the loading point they stand three times as close."))
    else:
        sheet.estimate(a_i, CLEAR * d_R, _("Under the loading point they stand as close as their rolls allow."))
    sheet.derive(
        z_o, ceil(L / a_o) + 2, _("The length gives the number of sets, with two more at the loading point."), RULMECA
    )
    sheet.derive(z_u, maximum(ceil(L / a_u) - 1, 0))
    if length := sheet.asked(ZONE)[0]:
        why = _(
            "Sag at the loading point would otherwise set the take-up. The idlers stand twice as close there, as far "
            "as the tension has risen enough."
        )
        sheet.decide(L_c, length, why, [a_o])
    if sheet.take(L_c) and sheet[L_c]:
        sheet.derive(z_c, ceil(minimum(L_c, L) / a_o))


def carrying_sets(sheet: ConveyorSheet) -> Expression:
    return z_o + z_c if sheet.has(z_c) else z_o


def shorten(sheet: ConveyorSheet, pitch: Variable, share: float) -> None:
    """Ask for another pass with closer sets, if the strongest roller carries only `share` of its load."""
    closer = round(math.floor(sheet[pitch] * share / 0.05) * 0.05, 2)
    if share < 1 and closer >= CLOSEST and not sheet.is_given(pitch):
        sheet.ask(SHORTENED[pitch], closer)


def _rotating_masses(sheet: ConveyorSheet) -> None:
    for line_mass, set_mass, pitch, column in ((q_RO, m_o, a_o, "carrying set"), (q_RU, m_u, a_u, "return set")):
        if not sheet.is_given(set_mass) and sheet.take(line_mass):
            continue
        why = _("The rotating parts of each set are spread over its pitch.") if line_mass is q_RO else None
        if not sheet.look_up(set_mass, "idler_masses", column, B, d_R, why=why, optional=True):
            row = min(
                sheet.catalog["idler_masses"].rows,
                key=lambda row: (
                    abs(math.log(row["belt width"] / sheet[B])) + abs(math.log(row["roller diameter"] / sheet[d_R]))
                ),
            )
            width, diameter = (constant(round(row[name] * 1000), "mm") for name in ("belt width", "roller diameter"))
            why = _("The table has no such set, so its rotating mass is scaled from the nearest one.")
            sheet.estimate(set_mass, constant(row[column], "kg") * (B / width) * (d_R / diameter) ** 2, why)
        is_closer = pitch is a_o and sheet.has(z_c)
        sheet.derive(line_mass, set_mass * (1 / pitch + z_c / L) if is_closer else set_mass / pitch)


def _loads(sheet: ConveyorSheet) -> None:
    why = _(
        "Five factors allow for the share of the most loaded roller, shocks, hours of work, surroundings and speed."
    )
    sheet.look_up(K_p, "participation_factors", "factor", rolls, trough, why=why)
    sheet.look_up(K_d, "shock_factors", v, lump)
    sheet.look_up(K_s, "service_factors", "factor", hours)
    sheet.look_up(K_m, "environment_factors", "factor", aggressiveness)
    sheet.look_up(K_v, "speed_factors", d_R, v)
    sheet.derive(C_a, a_o * (q_B + q_G) * g, _("A carrying set bears one pitch of belt and load."), RULMECA)
    sheet.derive(C_a1, C_a * K_d * K_s * K_m)
    sheet.derive(c_a, C_a1 * K_p)
    sheet.derive(C_r, a_u * q_B * g, _("A return set bears the belt alone, all of it on one roller."), RULMECA)
    sheet.derive(c_r, C_r * K_s * K_m * K_v)
