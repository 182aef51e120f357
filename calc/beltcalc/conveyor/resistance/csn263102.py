"""ČSN 26 3102. Its fixed forces are in kiloponds; they stand here as masses under g."""

from beltcalc.catalog.sources import CSN
from beltcalc.conveyor.method import Method, Resistances
from beltcalc.conveyor.modes.loads import Load
from beltcalc.conveyor.names import (
    F_H,
    F_N,
    F_S,
    F_U,
    B,
    C_t,
    F_St,
    L,
    a_o,
    delta,
    f,
    g,
    q_B,
    q_G,
    q_RO,
    q_RU,
    rho,
    temperature,
    v,
    wrap,
)
from beltcalc.conveyor.resistance import parts
from beltcalc.conveyor.resistance.parts import F_acc, F_cl, F_p, F_sk, F_tilt, b_1, l_s, mu_2, v_0, z_cl
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import Variable, _, constant, cos, declare, floor

f_1 = declare("resistance.basic_friction", "f_1", _("Friction coefficient at room temperature"), "", (0, 0.2))
n_VV = Variable("idlers.whole_pitches", "n_VV", _("Number of whole pitches on the carrying strand"), kind="integer")


def coefficients(sheet: ConveyorSheet) -> None:
    """Find the friction coefficient, the forces of the pulleys and cleaners, and the number of carrying sets."""
    sheet.note(_("The standard adds up a main resistance, secondary resistances and additional ones."), CSN)
    if not sheet.take(f):
        sheet.assume(f_1, 0.02, _("This is the value for good working conditions."), CSN)
        sheet.look_up(C_t, "csn_temperature_factors", "factor", temperature)
        sheet.derive(f, f_1 * C_t, _("Friction grows in the cold."), CSN)
    parts.feed(sheet)
    parts.skirts(sheet)
    idle = (count := len(sheet.conveyor.path.usual)) - len(sheet.conveyor.drives)
    why = _("Bending the belt costs a fixed force at each pulley, and so do the bearings of each that is not driven.")
    sheet.derive(F_p, (count * constant(15, "kg") + idle * constant(5, "kg")) * g, why, CSN)
    parts.cleaners(sheet)
    sheet.derive(
        F_cl, z_cl * constant(30, "kg/m") * B * g, _("A cleaner's friction goes with the width of the belt."), CSN
    )
    sheet.derive(n_VV, floor(L / a_o), _("Each carrying set stands slightly askew, and adds friction."))


def pull(sheet: ConveyorSheet, load: Load) -> None:
    """Find the resistances and the effective pull for one load case, by ČSN 26 3102."""
    why = _("The main resistance is that of the idlers, the belt and the load along the whole route.")
    sheet.derive(F_H, parts.main_resistance(sheet, load), why, CSN)
    q = load.fed
    why = _("At the loading point the material is brought up to speed, and rubs on the skirts meanwhile.")
    sheet.derive(F_acc, q * v * parts.speed_gain(sheet) * (1 + q / (rho * b_1**2) * (1 + v_0 / v)), why, CSN)
    sheet.derive(F_N, F_acc + F_p, _("With the pulleys, these are the secondary resistances."))
    loaded = q_G * load.length / L if load.partial else q_G
    why = _("The skewed sets, the skirts and the cleaners make the additional resistances, apart from the slope.")
    sheet.derive(F_tilt, constant(0.004, "m") * n_VV * (loaded + q_B) * g * cos(delta), why, CSN)
    sheet.derive(F_sk, mu_2 * q**2 * g * l_s / (rho * b_1**2))
    sheet.derive(F_S, F_tilt + F_sk + F_cl)
    parts.slope_resistance(sheet, load, CSN)
    sheet.derive(
        F_U, parts.with_fittings(sheet, load, F_H + F_N + F_S + F_St), _("The drive pulley must overcome the sum."), CSN
    )


METHOD = Method(
    "csn263102",
    _("ČSN 26 3102"),
    _("The standard follows ISO 5048, and is meant for simple conveyors with one drive and no undulating profile."),
    CSN,
    {
        F_H.name: "O_H",
        F_N.name: "O_V",
        F_S.name: "O_P",
        F_St.name: "S_Z",
        F_U.name: "S",
        F_acc.name: "S_N",
        F_tilt.name: "S_VV",
        F_cl.name: "S_C",
        F_sk.name: "S_BV",
        F_p.name: "S_OC",
        C_t.name: "k_2",
        q_RO.name: "q_rh",
        q_RU.name: "q_rd",
        b_1.name: "b_n",
        delta.name: "ε",
        wrap.name: "α",
    },
    Resistances(
        coefficients,
        pull,
        parts.carry_friction,
        parts.return_friction,
        f,
        lambda _sheet: constant(20, "kg") * g,
        basic_friction=f_1,
        fabric="PA",
        own_tensions=True,
    ),
    undulating=False,
)
