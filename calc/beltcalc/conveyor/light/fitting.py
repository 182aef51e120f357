"""A light belt's tensions, its type, its elongation at fitting, and its take-up."""

from beltcalc.catalog import Need
from beltcalc.catalog.sources import ICONSMAT
from beltcalc.conveyor.belt.strength import TYPE
from beltcalc.conveyor.light.pull import (
    F_empty,
    F_return,
    L_g,
    carries_bulk,
    coating,
    free_pull,
    m_area,
    m_B,
    return_side,
    top,
    underside,
)
from beltcalc.conveyor.loop.steady import check_tension
from beltcalc.conveyor.loop.take_up import GEAR, check_travel
from beltcalc.conveyor.names import (
    F_U,
    T_1,
    T_2,
    B,
    F_max,
    T_max,
    T_sag_o,
    T_slip,
    a_o,
    a_u,
    belt_type,
    condition,
    g,
    k_u,
    lagging,
    m_cw,
    position,
    q_G,
    sag,
    take_up,
    travel,
    wrap,
)
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.machine import Enquiry, Entry, Group, Part
from beltcalc.sheet import FACTOR, HIGH, LOW, Expression, Variable, _, constant, cos, declare, maximum, minimum

ELONGATION = (0.001, 20)
PERCENT = constant(1, "%")

drive_face = declare("belt.drive_face", "", _("Coating that runs on the drive drum"), kind="text")
member = declare(
    "belt.tension_member",
    "",
    _("Tension member"),
    choices={
        "polyester": _("polyester"),
        "high-tech polyester": _("high-tech polyester"),
        "aramid": _("aramid"),
        "elastic": _("elastic"),
    },
)
k_1 = declare("belt.stiffness", "k_1%", _("Pull per width at 1 % elongation"), "N/mm", (0.01, 1000))
C_1 = declare("drive.tension_factor", "C_1", _("Tension factor of the drive drum"), "", FACTOR, HIGH)
K = declare("drive.position_factor", "K", _("Factor for the position of the drive"), "", (0, 1), LOW)
eps_run = declare("belt.max_elongation", "ε_max", _("Greatest elongation while running"), "%", ELONGATION, LOW)
eps = declare("belt.fitting_elongation", "ε", _("Elongation at fitting"), "%", ELONGATION)
tolerance = declare("belt.length_tolerance", "t_L", _("Tolerance on the belt's length"), "%", (0, 5))
Z = declare("take_up.margin", "Z", _("Margin on the take-up's travel"), "mm", (0, 5000))
m_TR = declare("take_up.drum_mass", "m_TR", _("Mass of the take-up drum"), "kg", (0, 1e4))
gamma = declare("take_up.opening_angle", "γ", _("Angle between the strands at the take-up drum"), "deg", (0, 170))
eps_low = Variable("belt.least_fitting_elongation", "ε_low", _("Least elongation at fitting"), "%")
eps_high = Variable("belt.greatest_fitting_elongation", "ε_high", _("Greatest elongation at fitting"), "%")
eps_req = Variable("belt.required_elongation", "ε_req", _("Elongation that the grip needs"), "%")
k_req = Variable("belt.required_stiffness", "k_req", _("Required pull per width at 1 % elongation"), "N/mm")
C_2 = Variable("belt.allowed_tension", "C_2", _("Allowed tension per width"), "N/mm")
F_R = Variable("take_up.weight", "F_TW", _("Force of the tensioning weight"), "N")
stretch = Variable("take_up.belt_stretch", "ΔL", _("Stretch of the belt"), "mm")
T_least = Variable("tension.least", "F_least", _("Least slack tension"), "N")
a_max = Variable("idlers.greatest_pitch", "l_0,max", _("Greatest pitch of the carrying rollers"), "m")

BELT = Part(
    "belt",
    _("Belt"),
    model=belt_type,
    ratings=[B, L_g, k_1, member, drive_face, eps],
    weighs=m_B,
    variant=[B, L_g, member, drive_face],
    incidental=[eps],
    priced_by="belt",
    held=[TYPE, m_area, L_g, underside, top, drive_face],
    enquiry=Enquiry([k_req, T_max, eps, "drive_pulley.diameter"]),
    data_sheet=Entry(Group.BELT, 2, [eps, L_g]),
)


def drum_keys(sheet: ConveyorSheet) -> tuple[str, str, str]:
    """The row of the drum factors: the group of the coating on the drum, the drum's surface, and its condition."""
    group = coating(sheet, drive_face if sheet.is_given(drive_face) else underside)["group"]
    return (
        group,
        "bare" if sheet.word(lagging) == "bare" else "lagged",
        "dry" if sheet.word(condition) == "dry" else "wet",
    )


def tensions(sheet: ConveyorSheet) -> None:
    """Find a light belt's stiffness, elongation at fitting and tensions, check them, and size the take-up."""
    sheet.chapter(
        "tensions",
        _("Belt tensions and take-up"),
        _(
            "The belt grips the drum only if it is stretched when it is fitted. That stretch must lie within the "
            "limits of its fabric."
        ),
    )
    sheet.section("grip", _("Grip and type of belt"))
    sheet.assume(wrap, 180)
    sheet.assume(lagging, "rubber")
    sheet.assume(condition, "dry")
    sheet.look_up(
        C_1,
        "light_belt_drum_factors",
        wrap,
        *drum_keys(sheet),
        why=_("The coating, the drum and the wrap set the ratio of the tensions."),
    )
    sheet.derive(T_slip, (C_1 - 1) * F_max, _("The belt must not slip on the drive pulley."), ICONSMAT)
    sheet.assume(member, "polyester")
    for variable, column in (
        (eps_run, "running, at most"),
        (eps_low, "fitted, at least"),
        (eps_high, "fitted, at most"),
    ):
        sheet.look_up(variable, "light_belt_elongations", column, member)
    place = "tail" if sheet[F_U] < 0 else sheet.word(position)  # a drive that holds back is taken at its worst
    usual = {"head": 0.75, "return": 0.62, "tail": 0.25}[place]
    if place != "tail" and return_side(sheet):
        sheet.derive(K, maximum(usual - F_return / (2 * F_max), 0.25))
    else:
        sheet.assume(K, usual, source=ICONSMAT)
    least = _least_tension(sheet)
    # On a belt that holds back, a weight after the drive holds the tight side, and the empty belt's pull comes on top.
    holds_back = sheet.word(take_up) == "gravity" and sheet[free_pull(sheet)] < 0
    _stiffness(sheet, least, F_empty if holds_back else None)
    sheet.section("fitting", _("Elongation and tensions"))
    screws = sheet.word(take_up) == "screw"
    sheet.derive(
        eps_req,
        (F_max * (C_1 - K) if least is T_slip else least + (1 - K) * F_max) / (k_1 * B) * PERCENT,
        _("The mean of the running tensions is the stretch that the belt must be given."),
        ICONSMAT,
    )
    sheet.derive(eps, maximum(eps_req, eps_low))
    advice = _("Give a belt of another stiffness or width, or leave them out to have the type chosen.")
    sheet.check("belt.fitting_elongation", _("Elongation at fitting"), eps <= eps_high, advice=advice)
    if sheet.is_given(eps):
        sheet.check("belt.least_elongation", _("Least elongation at fitting"), eps_low <= eps, advice=advice)
    slack: Expression = least
    why = _("The tensions on the two sides of the drum differ by the pull.")
    if sheet.counts(abs(sheet[eps] - sheet[eps_req]) - 1e-12):
        slack = least + (eps - eps_req) / PERCENT * k_1 * B
        why = _("Any other stretch than the grip needs changes both tensions. They differ by the pull.")
    sheet.derive(T_2, slack, why)
    sheet.derive(T_1, T_2 + F_max)
    with sheet.tabulated(not holds_back):
        why = _(
            "The weight holds the tight side while the load drives the belt, so the empty belt's pull adds to that."
        )
        sheet.derive(T_max, T_1 + F_empty if holds_back else T_1, why)
    check_tension(sheet, "slip", T_slip <= T_2)
    sheet.derive(
        k_u, (T_max if holds_back else T_1) / B, _("The tight side must not stretch the belt beyond its limit.")
    )
    sheet.derive(C_2, eps_run / PERCENT * k_1, source=ICONSMAT)
    sheet.check("belt.strength", _("Strength of the belt"), k_u <= C_2, advice=advice)
    BELT.enter(sheet)
    if carries_bulk(sheet):
        _pitch(sheet)
    _take_up(sheet, screws, T_1 if holds_back else T_2)


def _least_tension(sheet: ConveyorSheet) -> Variable:
    """Against slip; and for bulk goods, which lie on rollers, against sag too."""
    if not carries_bulk(sheet):
        return T_slip
    sheet.estimate(a_o, B, _("The carrying rollers stand one belt width apart."))
    sheet.assume(sag, 1, source=ICONSMAT)
    why = _("Between two sets the belt hangs in a shallow curve, whose sag the tension limits.")
    sheet.derive(T_sag_o, a_o * (q_G + m_area * B) * g / (8 * sag), why, ICONSMAT)
    sheet.derive(T_least, maximum(T_slip, T_sag_o))
    return T_least


def _stiffness(sheet: ConveyorSheet, least: Variable, extra: Variable | None) -> None:
    if sheet.is_given(k_1):
        sheet.take(belt_type)
        sheet.take(k_1)
        return
    why = _("The belt must be stiff enough to keep both its running and its fitted elongation within their limits.")
    running = least + F_max if extra is None else least + F_max + extra
    sheet.derive(k_req, maximum(running / eps_run, (least + (1 - K) * F_max) / eps_high) * (PERCENT / B), why, ICONSMAT)
    if sheet.is_given(belt_type):
        rows = sheet.named(belt_type, "light_belt_classes", unless=k_1)
    else:
        rows = sheet.catalog["light_belt_classes"].where("tension member", sheet.word(member), "stiffness")
    if row := sheet.select(belt_type, "light_belt_classes", rows, [Need(_("Stiffness"), "stiffness", ">=", k_req)]):
        sheet.rating(k_1, "light_belt_classes", row, "stiffness", belt_type)
    else:
        sheet.estimate(k_1, k_req, _("The belt is specified with just that stiffness."))


def _pitch(sheet: ConveyorSheet) -> None:
    sheet.section("roller-pitch", _("Pitch of the rollers"))
    why = _(
        "The rollers stand so close that the slack belt sags no more than is allowed, and at most two widths apart."
    )
    sheet.derive(a_max, minimum(8 * sag * T_2 / ((q_G + m_area * B) * g), 2 * B), why, ICONSMAT)
    sheet.check(
        "tension.sag_carry", _("Sag of the carrying strand"), a_o <= a_max, advice=_("Shorten idlers.carry_pitch.")
    )
    sheet.derive(a_u, 2 * a_o, source=ICONSMAT)


def _take_up(sheet: ConveyorSheet, screws: bool, held: Variable) -> None:
    sheet.section("take-up", _("Take-up"))
    sheet.assume(tolerance, 0.2)
    sheet.assume(Z, 200)
    if screws:
        why = _(
            "The screws take up the tolerance on the length, both ways, and the stretch. The drum moves half as far."
        )
        sheet.derive(travel, needed := (2 * tolerance + eps) * L_g / 2 + Z, why, ICONSMAT)
    else:
        sheet.assume(gamma, 0)
        sheet.assume(m_TR, 0, _("The weight found here then includes the drum."))
        sheet.derive(
            F_R,
            2 * held * cos(gamma / 2) - m_TR * g,
            _("The weight hangs just after the drive, and keeps the tension there."),
            ICONSMAT,
        )
        sheet.derive(m_cw, F_R / g)
        if sheet.is_given(m_cw):
            advice = _("Give a heavier take_up.counterweight, or leave it out to have it found.")
            sheet.check(m_cw.name, _("Weight of the take-up"), F_R <= m_cw * g, advice=advice)
        why = _("It must follow the stretch of the running belt, and the tolerance on its length.")
        sheet.derive(stretch, ((1 - K) * F_max + m_TR * g + F_R) / (k_1 * B) * PERCENT * L_g, why, ICONSMAT)
        sheet.derive(travel, needed := (2 * tolerance * L_g + stretch) / 2 + Z)
    if sheet.is_given(travel):
        check_travel(sheet, needed)
    GEAR.enter(sheet)
