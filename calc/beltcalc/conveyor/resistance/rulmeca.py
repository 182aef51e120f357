"""The Rulmeca handbook method: one coefficient for friction, one for length and one for temperature."""

from beltcalc.catalog.sources import ISO_5048, RULMECA
from beltcalc.conveyor.drives.names import Drive
from beltcalc.conveyor.method import Method, Resistances
from beltcalc.conveyor.modes.loads import Load
from beltcalc.conveyor.names import (
    F_H,
    F_U,
    C,
    C_t,
    F_St,
    L,
    f,
    g,
    lagging,
    q_B,
    q_G,
    q_RO,
    q_RU,
    rho,
    take_up,
    temperature,
    v,
)
from beltcalc.conveyor.resistance import iso5048, parts
from beltcalc.conveyor.route import Section
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer.hopper import H_g
from beltcalc.sheet import Expression, _, constant

SHORTEST = constant(10, "m")


def coefficients(sheet: ConveyorSheet) -> None:
    """Look up the handbook's coefficients for friction, temperature and length."""
    why = _(
        "Three coefficients describe the friction: that of the idlers and the load, the fixed resistances of pulleys, "
        "loading point and cleaners, and the stiffening of belt and grease in the cold."
    )
    if not sheet.has(f):  # from measurements
        sheet.look_up(f, "rulmeca_friction", "factor", v, why=why)
    sheet.look_up(C_t, "rulmeca_temperature_factors", "factor", temperature)
    if sheet[L] >= sheet[SHORTEST]:
        sheet.look_up(C, "rulmeca_length_factors", "factor", L)
    else:
        why = _("The table starts at 10 m. A shorter conveyor is taken to have the friction of one that long.")
        sheet.estimate(C, sheet.peek("rulmeca_length_factors", "factor", SHORTEST) * SHORTEST / L, why)
    if sheet.has(H_g):
        parts.skirts(sheet)


def pull(sheet: ConveyorSheet, load: Load) -> None:
    """Find the resistances and the effective pull for one load case, by the Rulmeca handbook."""
    loaded = q_G * load.length / L if load.partial else q_G
    why = _("Friction acts on all that moves: both strands of the belt, the load and the rollers.")
    sheet.derive(F_H, L * C * C_t * f * g * (2 * q_B + loaded + q_RO + q_RU), why, RULMECA)
    parts.slope_resistance(sheet, load, RULMECA)
    resistances = F_H + F_St
    if sheet.has(H_g):
        why = _("The coefficients do not cover the deep bed from a hopper, which rubs on the skirts.")
        sheet.derive(parts.F_sk, parts.mu_2 * load.fed**2 * g * parts.l_s / (rho * parts.b_1**2), why, ISO_5048)
        resistances += parts.F_sk
    why = _("The drive pulley must overcome the sum.")
    sheet.derive(F_U, parts.with_fittings(sheet, load, resistances), why, RULMECA)


def carry(section: Section, moving: Expression) -> Expression:
    """Return the friction of a carrying section, where `moving` is the mass per length of belt and load."""
    return section.length * C * C_t * f * g * (moving + q_RO)


def back(section: Section) -> Expression:
    """Return the friction of a section of the return strand."""
    return section.length * C * C_t * f * g * (q_B + q_RU)


def wrap_factor(sheet: ConveyorSheet, drive: Drive) -> None:
    """Look up a drive's wrap factor, by its wrap, the pulley's surface and the kind of take-up."""
    C_w, C_0, wrap = drive.C_w, drive.C_0, drive.wrap
    surface = "bare" if sheet.word(lagging) == "bare" else "lagged"
    why = _("The handbook's wrap factor gives the slack tension that the drive needs. No start factor is added to it.")
    kind = "screw" if sheet.word(take_up) == "screw" else "gravity"
    sheet.look_up(C_w, "rulmeca_wrap_factors", f"{kind}, {surface}", wrap, why=why)
    if sheet.word(take_up) == "screw" and not sheet.is_given(C_w):
        why = _("Its allowance for screws is left out of the starts and stops, which are walked in full.")
        sheet.look_up(C_0, "rulmeca_wrap_factors", f"gravity, {surface}", wrap, why=why)


METHOD = Method(
    "rulmeca",
    _("the Rulmeca handbook method"),
    _(
        "The method is meant for troughed belts from 10 to 1000 m long that are level, rise or fall gently. "
        "It takes pulleys, loading point and cleaners together in one coefficient."
    ),
    RULMECA,
    {C.name: "C_q", F_U.name: "F_u", q_B.name: "q_b"},
    Resistances(
        coefficients,
        pull,
        carry,
        back,
        f,
        iso5048.per_pulley,
        low_friction=0.01,
        lower=parts.without_cold,
        own_tensions=True,
        heap="arc",
        roll_length="centre roll with ends",
        local=False,
        slip=wrap_factor,
    ),
    lengths=(10, 1000),
)
