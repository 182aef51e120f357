"""CEMA's historical method. Its constants stay in the pounds and feet in which they are published."""

import re

from beltcalc.catalog.sources import CEMA
from beltcalc.conveyor.idlers.rollers import CARRY
from beltcalc.conveyor.idlers.sets import d_R
from beltcalc.conveyor.method import Margins, Method, Resistances
from beltcalc.conveyor.modes.loads import Load
from beltcalc.conveyor.names import F_H, F_N, F_S, F_U, B, C_t, F_St, L, a_o, g, q_B, q_G, temperature, v
from beltcalc.conveyor.pulleys.names import HEAD, RETURN, TAKE_UP, TURN
from beltcalc.conveyor.resistance import flexure, parts
from beltcalc.conveyor.resistance.flexure import A_i, K_y
from beltcalc.conveyor.resistance.parts import F_acc, F_cl, F_p, F_pl, F_sk, l_s, z_cl, z_pl
from beltcalc.conveyor.route import Section
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer.hopper import H_g
from beltcalc.sheet import Expression, Variable, _, constant, declare, total

C_s = declare("loading.skirt_factor", "C_s", _("Skirt friction factor of the material"), "", (0, 1))
h_s = declare("loading.skirt_depth", "h_s", _("Depth of the load against the skirts"), "mm", (0, 2000))
K_x = Variable("resistance.idler_friction", "K_x", _("Idler friction per length"), "N/m")

BLADE = constant(5, "lbf/in")


def coefficients(sheet: ConveyorSheet) -> None:
    """Find CEMA's temperature, idler and flexure factors, and the values for pulleys, cleaners, ploughs and skirts."""
    why = _("The method separates the friction of the idlers from the flexing of belt and load as they pass over them.")
    sheet.look_up(C_t, "cema_temperature_factors", "factor", temperature, why=why)
    _drag(sheet)
    flexure.flexure(sheet)
    parts.feed(sheet)
    path = sheet.conveyor.path
    idle = [each.pulley for placed in path.idle.values() for each in placed if each in path.usual]
    is_tight = path.head.pulley is RETURN or sheet.conveyor.reverses
    pounds = {RETURN: 200 if is_tight else 150, HEAD: 200, TAKE_UP: 150, TURN: 150}
    forces = [constant(pounds.get(pulley, 100), "lbf") for pulley in idle]
    sheet.derive(
        F_p, total(forces), _("Each pulley that is not driven takes a fixed force, by its tension and wrap."), CEMA
    )
    parts.cleaners(sheet)
    sheet.derive(F_cl, z_cl * BLADE * B, _("A cleaner's friction goes with the width of the belt."), CEMA)
    if sheet.take(z_pl):
        sheet.derive(F_pl, z_pl * BLADE * B, _("A plough pushes the load off the belt."), CEMA)
    parts.skirt_length(sheet)
    if sheet[l_s]:
        sheet.assume(C_s, 0.128, _("This is the value for pulverised limestone."))
        if sheet.has(H_g):
            sheet.estimate(h_s, H_g, _("The load stands as high against the skirts as the gate is."))
        else:
            why = _("The load is taken to stand a tenth of the belt's width high against the skirts.")
            sheet.estimate(h_s, 0.1 * B, why)


def _drag(sheet: ConveyorSheet) -> None:
    """By the class of the carrying idlers. Those of no listed class get the most that their diameter has."""
    named = re.fullmatch(r"CEMA (\w+)", sheet.word(CARRY.model).strip().upper()) if sheet.has(CARRY.model) else None
    if sheet.take(A_i) or (named and sheet.look_up(A_i, "cema_idler_drags", "drag", named[1], optional=True)):
        return
    rows = sheet.catalog["cema_idler_drags"].rows
    row = min(rows, key=lambda each: (abs(each["roller diameter"] - sheet[d_R]), -each["drag"]))
    why = _("The idlers are of no listed CEMA class, so this is the highest drag of the nearest roll diameter.")
    sheet.assume(A_i, row["drag"], why, CEMA)


def pull(sheet: ConveyorSheet, load: Load) -> None:
    """Find the resistances and the effective pull for one load case, by CEMA."""
    loaded = q_G * load.length / L if load.partial else q_G
    sheet.derive(
        K_x,
        0.00068 * (q_B + loaded) * g + A_i / a_o,
        _("The idlers' friction has a part that grows with the load."),
        CEMA,
    )
    K_load = flexure.under(sheet, load)
    why = _("The main resistance is that of the idlers, and of flexing both strands of the belt and the load.")
    sheet.derive(F_H, L * C_t * (K_x + (K_y + 0.015) * q_B * g) + q_G * g * load.length * K_load, why, CEMA)
    sheet.derive(
        F_acc,
        load.fed * v * parts.speed_gain(sheet),
        _("At the loading point the material is brought up to speed."),
        CEMA,
    )
    sheet.derive(F_N, F_acc + F_p, _("With the pulleys, these are the secondary resistances."))
    if sheet[l_s]:
        rubbing = C_s * h_s.taken_in("in") ** 2 + 6 if sheet[load.fed] else constant(6)
        sheet.derive(
            F_sk, l_s * rubbing * constant(1, "lbf/ft"), _("The load and the rubber edging rub along the skirts."), CEMA
        )
    special = [each for each in (F_sk, F_cl, F_pl) if sheet.take(each)]
    sheet.derive(F_S, total(special), _("The fittings together make the special resistances."))
    parts.slope_resistance(sheet, load, CEMA)
    sheet.derive(
        F_U,
        parts.with_fittings(sheet, load, F_H + F_N + F_S + F_St),
        _("The drive pulley must overcome the sum."),
        CEMA,
    )


def lower(sheet: ConveyorSheet) -> None:
    """Lower the factors for a case of low friction: no allowance for cold, and no drag from the idlers."""
    parts.without_cold(sheet)
    sheet.derive(A_i, constant(0, "N"))
    flexure.on_every_section(sheet)


def back(section: Section) -> Expression:
    """Return the friction of a section of the return strand."""
    return 0.015 * section.length * C_t * q_B * g


METHOD = Method(
    "cema",
    _("CEMA's historical method"),
    _("The method's tables cover carrying idlers from 3 to 5 ft apart, and a sag of up to 3 %."),
    CEMA,
    {
        F_U.name: "T_e",
        F_p.name: "T_p",
        F_acc.name: "T_am",
        F_S.name: "T_ac",
        F_cl.name: "T_bc",
        F_sk.name: "T_sb",
        F_pl.name: "T_pl",
        C_t.name: "K_t",
        q_B.name: "W_b",
        q_G.name: "W_m",
        a_o.name: "S_i",
        l_s.name: "L_b",
    },
    Resistances(
        coefficients,
        pull,
        flexure.carry,
        back,
        K_y,
        lambda _sheet: constant(200, "lbf"),  # as on the tight side
        low_friction=0.01,
        usual_friction=(flexure.LEAST, flexure.MOST),
        lower=lower,
        in_mode=flexure.in_mode,
        heap="arc",
        margins=Margins(1.1, 80),
    ),
)
