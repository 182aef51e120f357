"""ISO 5048: main, secondary, special and slope resistances. docs/methods.md gives the standing of each formula."""

import math

from beltcalc.catalog.sources import ISO_5048
from beltcalc.conveyor.method import Margins, Method, Resistances
from beltcalc.conveyor.modes.loads import Load
from beltcalc.conveyor.modes.names import h_trip
from beltcalc.conveyor.names import (
    F_H,
    F_N,
    F_S,
    F_U,
    B,
    C,
    F_St,
    H,
    L,
    carcass,
    delta,
    f,
    g,
    q_B,
    q_G,
    q_RO,
    q_RU,
    rho,
    t_B,
    temperature,
    trough,
    v,
)
from beltcalc.conveyor.pulleys.names import DRIVE
from beltcalc.conveyor.pulleys.size import anticipate
from beltcalc.conveyor.resistance import parts
from beltcalc.conveyor.resistance.parts import F_acc, F_cl, F_p, F_pl, F_sk, F_tilt, b_1, l_s, mu_2, v_0, z_cl, z_pl
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import Amount, Expression, Text, Variable, _, constant, cos, declare, maximum, minimum, sin, total
from beltcalc.sheet.solver import reports

itemise = declare("resistance.itemise", "", _("Secondary resistances itemised"), kind="flag")
mu_1 = declare("loading.belt_friction", "μ_1", _("Friction between load and belt"), "", (0.05, 2))
t_cl = declare("cleaners.thickness", "t_cl", _("Thickness of a cleaner's blade"), "mm", (0.5, 100))
p_cl = declare("cleaners.pressure", "p_cl", _("Pressure of a cleaner on the belt"), "kPa", (0, 1000))
mu_3 = declare("cleaners.friction", "μ_3", _("Friction between cleaner and belt"), "", (0, 2))
k_pl = declare("ploughs.resistance", "k_pl", _("Resistance of a plough per width of belt"), "N/m", (0, 1e5))
epsilon = declare("idlers.tilt", "ε", _("Forward tilt of the side rollers"), "deg", (0, 10))
L_eps = declare("idlers.tilted_length", "L_ε", _("Length with tilted rollers"), "m", (0, 50_000))
C_eps = declare("idlers.tilt_factor", "C_ε", _("Trough factor of tilted rollers"), "", (0, 1))
mu_0 = declare("idlers.belt_friction", "μ_0", _("Friction between rollers and belt"), "", (0, 2))
F_f = parts.resistance("loading_friction", "F_f", _("Friction on the skirts while the load accelerates"))
l_b = Variable("loading.acceleration_length", "l_b", _("Length over which the load accelerates"), "m")
T_p = Variable("resistance.pulley_tension", "T_p", _("Typical belt tension at the pulleys"), "N")
T_further = Variable("resistance.further_tension", "T_p,b", _("Typical belt tension at the further pulleys"), "N")

SHORTEST_FOR_C = constant(80, "m")


def coefficients(sheet: ConveyorSheet) -> None:
    """Find the friction and length coefficients, and the values for the feed, skirts, pulleys and fittings."""
    sheet.note(_("The standard adds up four resistances: main, secondary, special, and that of the slope."), ISO_5048)
    sheet.assume(f, 0.02, _("This is the basic value, for a well aligned conveyor."), ISO_5048)
    if sheet[temperature] < 273.15 - 1e-6 and not sheet.is_given(f):
        text = _("The basic friction coefficient makes no allowance for frost: give resistance.friction.")
        sheet.open_item("out-of-range", f.name, text)
    parts.skirts(sheet)
    _length_coefficient(sheet)
    if sheet[itemise]:
        parts.feed(sheet)
        sheet.assume(mu_1, 0.5)
        if sheet.is_given(itemise) or _is_short(sheet):
            _pulleys(sheet)
    _fittings(sheet)


def _length_coefficient(sheet: ConveyorSheet) -> None:
    """One that is given below the table's is meant to lower the secondary resistances, so they are not itemised."""
    if sheet.take(itemise) and not sheet[itemise]:
        why = _("On a long conveyor the secondary resistances are a small share of the main one.")
        sheet.look_up(C, "iso_length_factors", "factor", L, why=why)
        return
    if not _is_short(sheet):
        why = _("The length coefficient is an allowance for the secondary resistances.")
        sheet.look_up(C, "iso_length_factors", "factor", L, why=why)
    listed = sheet.peek("iso_length_factors", "factor", maximum(L, SHORTEST_FOR_C)) or 0
    is_lowered = sheet.take(C) and sheet.is_given(C) and sheet[C] < 0.999 * listed
    if not sheet.has(itemise):
        with sheet.tabulated():
            sheet.record(itemise, not is_lowered, [L, *filter(sheet.has, [C])])


def _is_short(sheet: ConveyorSheet) -> bool:
    return sheet[L] < sheet[SHORTEST_FOR_C]


def _bending(sheet: ConveyorSheet, tension: Expression) -> Expression:
    """The resistance of bending the belt round a pulley, but for the ratio of its thickness to the diameter."""
    scale, stiffness = (12, 200) if sheet.word(carcass) == "steel-cord" else (9, 140)
    return scale * B * (constant(stiffness, "N/m") + 0.01 * tension / B)


def _typical_pulleys(sheet: ConveyorSheet) -> None:
    """On a long belt they are a small share of the pull, which is not worth a loop through the whole design.

    A conveyor whose own pulleys have been worked, and every load case after the first, has the value already.
    """
    if sheet.take(F_p):
        return
    why = _(
        "Each pulley is taken at about the tension of the pull, with a diameter of 40 belt thicknesses and of four "
        "shaft diameters."
    )
    sheet.derive(T_p, F_H + q_G * g * abs(H), why)
    sheet.estimate(F_p, len(sheet.conveyor.path.usual) * _typical(sheet, T_p))


def _typical(sheet: ConveyorSheet, tension: Expression) -> Expression:
    return _bending(sheet, tension) / 40 + 0.005 * (2 * tension) / 4


def per_pulley(sheet: ConveyorSheet) -> Expression:
    """A pulley of the usual proportions, at about the tension of the pull."""
    height = abs(H) + h_trip if sheet.has(h_trip) else abs(H)
    pull = f * L * g * (q_RO + q_RU + 2 * q_B + q_G) + q_G * g * height
    sheet.derive(T_further, pull, _("Each further pulley is taken at about the tension of the pull."))
    return _typical(sheet, T_further)


def _pulleys(sheet: ConveyorSheet) -> None:
    if sheet.take(F_p):
        return
    sheet.note(
        _(
            "The belt resists bending round each pulley, and the bearings of those that are not driven add friction. "
            "The pulleys and their tensions are those found later; this is the final pass."
        )
    )
    terms: list[Expression] = []
    for pulley in sheet.conveyor.path.usual_kinds:
        anticipate(sheet, pulley)
        D, T = pulley.diameter, pulley.tension
        sheet.derive(pulley.wrap_resistance, _bending(sheet, T) * t_B / D, source=ISO_5048)
        own: Expression = pulley.wrap_resistance
        if pulley is not DRIVE:
            sheet.derive(
                pulley.bearing_resistance, 0.005 * (pulley.shaft / D) * (2 * T + pulley.mass * g), source=ISO_5048
            )
            own += pulley.bearing_resistance
        terms.append(own if (count := len(sheet.conveyor.path.of(pulley))) == 1 else count * own)
    sheet.derive(F_p, total(terms))


def _fittings(sheet: ConveyorSheet) -> None:
    parts.cleaners(sheet)
    if sheet[z_cl]:
        sheet.assume(t_cl, 10)
        sheet.assume(p_cl, 50)
        sheet.assume(mu_3, 0.6)
        sheet.derive(
            F_cl, z_cl * t_cl * B * p_cl * mu_3, _("Each cleaner presses its blade on the whole width."), ISO_5048
        )
    if sheet.take(z_pl):
        sheet.assume(k_pl, 1500)
        sheet.derive(F_pl, z_pl * B * k_pl, _("A plough pushes the load off the belt."), ISO_5048)
    if sheet.take(epsilon):
        sheet.estimate(L_eps, L, _("All carrying sets are taken to be tilted."))
        sheet.assume(
            C_eps,
            0.4 if sheet[trough] <= math.radians(30.01) else 0.43 if sheet[trough] <= math.radians(35.01) else 0.5,
        )
        sheet.assume(mu_0, 0.4)
    for each in (F_cl, F_pl):
        sheet.take(each)


def _loading_point(sheet: ConveyorSheet, q: Expression) -> None:
    why = _("At the loading point the material is brought up to speed, and rubs on the skirts meanwhile.")
    sheet.derive(F_acc, q * v * parts.speed_gain(sheet), why, ISO_5048)
    sheet.derive(l_b, (v + v_0) * parts.speed_gain(sheet) / (2 * g * mu_1))
    sheet.derive(F_f, mu_2 * (q * v) ** 2 * g * l_b / (rho * ((v + v_0) / 2) ** 2 * b_1**2))


def _secondary(sheet: ConveyorSheet, load: Load) -> None:
    """The larger of the two ways is safe for the motor alone, so the low friction keeps the standard's own way."""
    itemised, allowed = F_acc + F_f + F_p, (C - 1) * F_H
    if sheet[itemise] and sheet.has(C) and not load.low_friction:
        why = _("With the pulleys, these are the secondary resistances, unless the length coefficient allows more.")
        sheet.derive(F_N, maximum(itemised, allowed), why)
    elif sheet[itemise] and _is_short(sheet):
        sheet.derive(F_N, itemised, _("With the pulleys, these are the secondary resistances."))
    else:
        sheet.derive(F_N, allowed, _("The length coefficient gives the secondary resistances."), ISO_5048)
        if load.case is None:
            _warn_of_the_loading_point(sheet)


@reports
def _warn_of_the_loading_point(sheet: ConveyorSheet) -> None:
    """Where the brief asks for the length coefficient alone."""
    scratch = sheet.fork()
    scratch.assume(v_0, 0)
    scratch.assume(mu_1, 0.5)
    _loading_point(scratch, q_G)
    if (needed := scratch[F_acc + F_f]) > sheet[F_N]:
        text = _("The secondary resistances are taken as {allowed}, but the loading point alone takes {needed}.")
        sheet.open_item("less-safe", F_N.name, Text(text, allowed=F_N, needed=Amount(needed, F_N.unit)))


def pull(sheet: ConveyorSheet, load: Load) -> None:
    """Find the main, secondary, special and slope resistances for one load case, and add them to the effective pull."""
    why = _("The main resistance is that of the idlers, the belt and the load along the whole route.")
    sheet.derive(F_H, parts.main_resistance(sheet, load), why, ISO_5048)
    q = load.fed
    if sheet[itemise]:
        _loading_point(sheet, q)
        _typical_pulleys(sheet)
    _secondary(sheet, load)
    sheet.derive(
        F_sk, mu_2 * q**2 * g * l_s / (rho * b_1**2), _("Further on, the load still rubs on the skirts."), ISO_5048
    )
    if sheet.has(epsilon):
        loaded = q_G * minimum(load.length, L_eps) / L_eps if load.partial and sheet[L_eps] else q_G
        why = _("Side rollers that are tilted to steer the belt slide on it.")
        sheet.derive(F_tilt, C_eps * mu_0 * L_eps * (q_B + loaded) * g * cos(delta) * sin(epsilon), why, ISO_5048)
    sheet.take(F_tilt)
    special = [each for each in (F_sk, F_cl, F_pl, F_tilt) if sheet.has(each)]
    sheet.derive(F_S, total(special), _("The fittings together make the special resistances."))
    parts.slope_resistance(sheet, load, ISO_5048)
    sheet.derive(
        F_U,
        parts.with_fittings(sheet, load, F_H + F_N + F_S + F_St),
        _("The drive pulley must overcome the sum."),
        ISO_5048,
    )


METHOD = Method(
    "iso5048",
    _("ISO 5048"),
    _(
        "The standard is meant for simple conveyors on carrying idlers, with one drive and no undulating profile. "
        "Its formulas are taken from secondary sources, so no clause is cited."
    ),
    ISO_5048,
    {},
    Resistances(
        coefficients, pull, parts.carry_friction, parts.return_friction, f, per_pulley, margins=Margins(1.1, 90)
    ),
    lengths=(0, 5000),
    undulating=False,
)
