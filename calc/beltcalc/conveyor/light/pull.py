"""The goods on a light belt, and the effective pull that moves them."""

from beltcalc.catalog import Row
from beltcalc.catalog.sources import ICONSMAT
from beltcalc.conveyor import driving, route
from beltcalc.conveyor.load import cross_section, material
from beltcalc.conveyor.load.cross_section import I_1, k_feed, k_slope
from beltcalc.conveyor.names import (
    F_H,
    F_U,
    P_M,
    B,
    F_max,
    F_St,
    H,
    L,
    P_max,
    Q,
    Q_max,
    T_sag_o,
    T_slip,
    delta,
    eta,
    f,
    g,
    position,
    q_G,
    rho,
    take_up,
    theta,
    trough,
    v,
    v_a,
)
from beltcalc.conveyor.resistance import power
from beltcalc.conveyor.resistance.parts import resistance as declare_resistance
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive.duty import Margin
from beltcalc.errors import DesignError, InputError, Said
from beltcalc.machine import Held, Part
from beltcalc.sheet import HIGH, Amount, Expression, Text, Variable, _, constant, declare, maximum, sin, total

SUPPORTS = {"table": _("slider table"), "rollers": _("rollers")}
MASS = (0, 1e7)

m = declare("goods.mass", "m_1", _("Mass of the goods on the carrying side"), "kg", MASS, HIGH)
m_line = declare("goods.line_mass", "m_o", _("Mass of the goods per length"), "kg/m", (0, 20_000))
m_2 = declare("goods.return_mass", "m_2", _("Mass of the goods on the return side"), "kg", MASS)
m_held = declare("goods.accumulated_mass", "m_ST", _("Mass of the goods held back on the running belt"), "kg", MASS)
mu_ST = declare("goods.friction", "μ_ST", _("Friction under held goods"), "", (0, 2), HIGH)
carry = declare("support.carry", "", _("Support of the carrying side"), choices=SUPPORTS)
back = declare("support.return", "", _("Support of the return side"), choices=SUPPORTS)
mu_T = declare("support.table_friction", "μ_T", _("Friction on the table"), "", (0, 2), HIGH)
mu_R = declare("support.roller_friction", "μ_R", _("Friction on rollers"), "", (0, 0.5))
m_R = declare("support.rotating_mass", "m_R", _("Mass of the rollers and of the drums that are not driven"), "kg", MASS)
L_g = declare("belt.length", "L_g", _("Endless length of the belt"), "m", (0.4, 5000))
m_area = declare("belt.area_mass", "m_A", _("Mass of the belt per area"), "kg/m^2", (0.05, 100))
underside = declare("belt.underside", "", _("Coating of the underside"), kind="text")
top = declare("belt.top_face", "", _("Coating of the top face"), kind="text")
m_B = Variable("belt.mass", "m_B", _("Mass of the belt"), "kg")
C_4 = declare("resistance.cleaner_factor", "C_4", _("Factor for scrapers and cleaners"), "", (1, 20), HIGH)
F_held = declare_resistance("accumulation", "F_ST", _("Friction under the held goods"))
F_return = Variable("resistance.return_side", "F_ret", _("Resistance of the return side"), "N")
F_empty = Variable("resistance.empty", "F_0", _("Pull with the carrying side empty"), "N")
F_actual = Variable("actual.effective_pull", "F_U,a", _("Effective pull at the actual speed"), "N")
SUPPORT = Part("support", _("Support of the belt"), held=[Held(carry, back, m_R)])
MARGIN = Margin(
    Variable("resistance.speed_margin", "k_v,F", _("Margin of the pull for the actual speed")),
    _("The belt runs below the design speed, so the same flow is a heavier load on it."),
)

WIDTHS = (0.4, 0.5, 0.65, 0.8, 1.0, 1.2, 1.4)


def carries_bulk(sheet: ConveyorSheet) -> bool:
    """Say whether the light belt carries a flow of bulk material, rather than unit goods."""
    return material.has_flow(sheet) and not (sheet.is_given(m) or sheet.is_given(m_line))


def coating(sheet: ConveyorSheet, face: Variable) -> Row:
    """The catalogue's row for a face of the belt, which is bare fabric unless the brief says otherwise."""
    rows = sheet.named(face, "light_belt_faces") if sheet.is_given(face) else None
    sheet.assume(face, "0", _("That is bare fabric."))
    return (rows or sheet.catalog["light_belt_faces"].where("designation", sheet.word(face)))[0]


def goods(sheet: ConveyorSheet) -> None:
    """Lay out a light belt's route, and find the masses of the goods and the belt."""
    sheet.chapter(
        "conveyor",
        _("Goods and route"),
        _("A design starts from what is carried, how much of it, and over what route."),
    )
    route.geometry(sheet, straight_only=True)
    sheet.assume(position, "head")
    sheet.assume(take_up, "screw")
    sheet.figure(
        "elevation",
        "elevation",
        _("Elevation of the conveyor"),
        corners=route.profile(sheet),
        drive=sheet.word(position),
        take_up=sheet.word(take_up),
        loop=False,
        snub=False,
        length=L,
        lift=H,
    )
    sheet.section("material", _("Goods and belt"))
    sheet.note(_("The goods and the belt are the masses that the drive must move."))
    sheet.assume(v, 1)
    if carries_bulk(sheet):
        _bulk(sheet)
    else:
        _unit_goods(sheet)
    slack = constant(2 if sheet.word(position) == "return" or sheet.word(take_up) == "gravity" else 1, "m")
    sheet.estimate(L_g, 2 * L + slack, _("The belt goes there and back, and round the drums."))
    if sheet[L_g] < 2 * sheet[L]:
        raise InputError(
            Said("is shorter than twice route.length: give at least {amount} m", amount=f"{2 * sheet[L]:g}"), L_g.name
        )
    sheet.assume(m_area, 2.5)
    sheet.derive(m_B, m_area * L_g * B, _("The whole belt moves with the goods."), ICONSMAT)
    sheet.not_covered.append(_("The frame, the support rollers, the tracking of the belt, and starting."))


def _unit_goods(sheet: ConveyorSheet) -> None:
    if not sheet.is_given(m) and not sheet.is_given(m_line):
        raise InputError(Said("missing: give it, or goods.line_mass, or duty.capacity for bulk goods"), m.name)
    sheet.need(B)
    if sheet.take(m_line):
        sheet.derive(m, m_line * L, _("The goods cover the whole length."), ICONSMAT)
    sheet.take(m)
    sheet.take(m_2)
    if sheet.take(m_held) and sheet[m_held] > sheet[m]:
        raise InputError(Said("is part of goods.mass, so it cannot be more"), m_held.name)
    if sheet[H]:
        sheet.not_checked(
            "route.slope",
            _("Whether the goods hold on this slope is not checked, since it depends on the belt's top face."),
        )


def _bulk(sheet: ConveyorSheet) -> None:
    material.flow(sheet)
    material.properties(sheet)
    material.slope_limit(sheet, route.steepest(sheet))
    sheet.assume(trough, 20)
    sheet.look_up(k_slope, "slope_factors", "factor", route.steepest(sheet))
    sheet.assume(k_feed, 0.7, _("An uneven load fills about 30 % less than the table's."), ICONSMAT)

    def capacity(on: ConveyorSheet, width: float = 0) -> None:
        on.look_up(I_1, "light_belt_volumes", B, trough, theta)
        why = _("The belt carries the table's volume at its speed, less the allowances for slope and feed.")
        on.derive(Q_max, I_1 * v.taken_in("m/s") * rho * k_slope * k_feed, why, ICONSMAT)
        cross_section.check_capacity(on)

    cross_section.must_suit_a_width(sheet)
    if not sheet.take(B) and not sheet.choose(
        B, WIDTHS, capacity, _("The width is the smallest of the table that carries the load.")
    ):
        raise DesignError(Said("no light belt carries this much: raise belt.speed, or use the method iso5048"), Q.name)
    capacity(sheet)
    sheet.derive(q_G, Q / v, _("At the required capacity, each length of belt carries the following mass."))
    sheet.derive(m, q_G * L)


def resistance(sheet: ConveyorSheet) -> None:
    """Find a light belt's effective pull and power, and note where it needs a brake or a backstop."""
    sheet.chapter(
        "resistance",
        _("Resistances and power"),
        _("The drive must overcome friction and lift the load. Their sum is the effective pull, which sets the power."),
    )
    sheet.section("pull", _("Effective pull at full load"))
    friction = _bulk_friction if carries_bulk(sheet) else _unit_friction
    sheet.derive(
        F_H, friction(sheet, m), _("Goods, belt and rollers each meet the friction of what carries them."), ICONSMAT
    )
    falling, helping = sheet[H] < 0, [each for each in (m_held, m_2) if sheet.has(each)]
    why = _("The load is lifted or lowered; the belt's own weight balances between the two strands.")
    if falling and helping:
        why = _("Held goods lean on their stop and do not help downhill, and goods on the return side are lifted.")
    sheet.derive(F_St, g * (m - total(helping) if falling and helping else m) * sin(delta), why, ICONSMAT)
    pull = F_H + F_St
    if sheet.has(m_held):
        if not sheet.take(mu_ST) and not sheet.rating(
            mu_ST, "light_belt_faces", coating(sheet, top), "under held goods", top
        ):
            sheet.need(mu_ST)
        sheet.derive(F_held, mu_ST * g * m_held, _("The belt slides under goods that are held back."), ICONSMAT)
        pull += F_held
    sheet.derive(F_U, pull, _("The drive pulley must overcome the sum."), ICONSMAT)
    sheet.section("power", _("Power at full load"))
    power.efficiency(sheet, 0.8)
    power.absorbed_power(sheet)
    pulls: list[Expression] = [F_U, *power.pull_of_given_power(sheet)]
    if varies := falling or (sheet[H] > 0 and sheet.has(m_2)):
        empty = friction(sheet, constant(0, "kg"))
        why = _("Goods that travel downhill help, so the belt is also worked with its carrying side empty.")
        sheet.derive(F_empty, empty - g * m_2 * sin(delta) if sheet.has(m_2) else empty, why)
        pulls += [F_empty, *([free_pull(sheet)] if falling and helping else [])]
    most = MARGIN.on(sheet, power.greatest(sheet, pulls))
    with sheet.tabulated(not (varies or sheet.has(MARGIN.variable))):
        sheet.derive(F_max, most)
        sheet.derive(P_max, maximum(abs(P_M), F_max * v / eta) if varies else P_M)
    if min(sheet[free_pull(sheet)], *(sheet[each] for each in pulls)) < 0:
        sheet.not_checked(
            "brake.torque", _("The load drives the belt, so a brake is needed. This method does not size it.")
        )
    elif sheet[F_St] > sheet[F_H] / 2:
        sheet.not_checked(
            "backstop.torque",
            _("The load can run the stopped belt backwards, so a backstop is needed. This method does not size it."),
        )


def free_pull(sheet: ConveyorSheet) -> Expression:
    """The pull with nothing held back, and no help or hindrance from the return side's goods."""
    return F_H + g * m * sin(delta) if sheet.has(m_held) or sheet.has(m_2) else F_H + F_St


def return_side(sheet: ConveyorSheet) -> bool:
    """Find the return side's own resistance, if it carries goods or slides on a table. Say whether it does.

    The source counts all friction on the carrying side, which is then far from true.
    """
    if carries_bulk(sheet) or not (sheet.has(m_2) or sheet.word(back) == "table"):
        return False
    mass = m_2 + m_B / 2 if sheet.has(m_2) else m_B / 2
    force = (mu_T if sheet.word(back) == "table" else mu_R) * g * mass
    why = _("The return side has a resistance of its own, which raises the tension before the carrying side.")
    sheet.derive(F_return, force - g * m_2 * sin(delta) if sheet.has(m_2) and sheet[H] < 0 else force, why)
    return True


def _rotating_mass(sheet: ConveyorSheet, strands_on_rollers: int) -> None:
    drums = constant(60, "kg/m")
    rollers = drums + strands_on_rollers * constant(8, "kg/m^2") * L if strands_on_rollers else drums
    sheet.estimate(
        m_R, rollers * B, _("The drums and rollers are taken to weigh in proportion to the belt's width and length.")
    )


def _unit_friction(sheet: ConveyorSheet, load: Expression) -> Expression:
    if not sheet.has(m_R):
        sheet.assume(carry, "table")
        sheet.assume(back, "rollers")
        supports = [sheet.word(carry), sheet.word(back)]
        if "table" in supports and not sheet.take(mu_T):
            sheet.rating(mu_T, "light_belt_faces", coating(sheet, underside), "on a table", underside)
            sheet.need(mu_T)
        sheet.assume(mu_R, 0.033, source=ICONSMAT)
        _rotating_mass(sheet, supports.count("rollers"))
    upper = load + m_B / 2
    lower = m_2 + m_B / 2 if sheet.has(m_2) else m_B / 2
    sliding = [mass for mass, support in ((upper, carry), (lower, back)) if sheet.word(support) == "table"]
    rolling = [mass for mass, support in ((upper, carry), (lower, back)) if sheet.word(support) == "rollers"]
    on_rollers = mu_R * g * sum([*rolling, m_R][1:], [*rolling, m_R][0])
    return mu_T * g * sum(sliding[1:], sliding[0]) + on_rollers if sliding else on_rollers


def _bulk_friction(sheet: ConveyorSheet, load: Expression) -> Expression:
    if not sheet.has(m_R):
        sheet.assume(f, 0.025, _("This is the value for rollers on rolling bearings."), ICONSMAT)
        sheet.look_up(C_4, "light_belt_length_factors", "factor", L)
        if not 25 <= sheet[L] <= 200:
            text = _("A length of {length} is outside the range of the method, which is from {shortest} to {longest}.")
            sheet.open_item(
                "out-of-range", L.name, Text(text, length=L, shortest=Amount(25, "m"), longest=Amount(200, "m"))
            )
        _rotating_mass(sheet, 2)
    return g * C_4 * f * (load + m_B + m_R)


def at_actual_speed(sheet: ConveyorSheet) -> None:
    """Check a light belt's drive at the actual speed, at which a bulk flow gives another load and pull."""
    if not carries_bulk(sheet):
        driving.at_constant_pull(sheet)
    elif driving.actual_speed(sheet):
        load = m * v / v_a
        why = _("The same flow at another speed is another load on the belt.")
        sheet.derive(F_actual, _bulk_friction(sheet, load) + g * load * sin(delta), why)
        pull = power.greatest(sheet, [F_max, F_actual])
        driving.recheck_drive(sheet, (pull if sheet[H] < 0 else F_actual) * v_a / eta, pull)
        if sheet[pull] > sheet[F_max]:
            _allow_for(sheet, sheet[pull] / sheet[F_max])


def _allow_for(sheet: ConveyorSheet, growth: float) -> None:
    """Where grip and not sag sets the tension, the belt would slip under that pull, and so is fitted for it."""
    if growth * sheet[T_slip] > sheet[T_sag_o]:
        MARGIN.raise_to(sheet, growth * (sheet[MARGIN.variable] if sheet.has(MARGIN.variable) else 1))
    else:
        text = _("At the actual speed the pull rises to {pull}: make belt.speed the actual speed to fit it for that.")
        sheet.open_item("advice", F_actual.name, Text(text, pull=F_actual))
