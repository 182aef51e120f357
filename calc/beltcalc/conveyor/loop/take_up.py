"""The take-up's force and travel."""

from itertools import pairwise

from beltcalc.conveyor.belt.construction import modulus
from beltcalc.conveyor.loop.cases import report
from beltcalc.conveyor.loop.names import E_B, T_set
from beltcalc.conveyor.modes.names import side, x_tu
from beltcalc.conveyor.motion.starting import t_1
from beltcalc.conveyor.names import T_1, T_2, T_3, B, L, T_tu, carcass, g, m_cw, q_B, take_up, take_up_position, travel
from beltcalc.conveyor.pulleys.names import RETURN, TAKE_UP
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.stations import HEAVIEST, TOO_HEAVY
from beltcalc.conveyor.waves import names as waves
from beltcalc.drive.starter import t_up
from beltcalc.machine import Entry, Group, Held, Part
from beltcalc.sheet import HIGH, LOW, Expression, Text, Variable, _, constant, declare, maximum, minimum, round_up
from beltcalc.sheet.solver import once_settled

stretch = declare("take_up.stretch", "ε_tu", _("Stretch that the take-up must follow"), "%", (0.01, 20), HIGH)
permanent = declare("belt.permanent_stretch", "ε_p", _("Permanent stretch of the belt"), "%", (0, 10))
splice = declare("belt.splice_length", "l_sp", _("Belt that a new splice takes"), "mm", (0, 20_000))
dT_mean = Variable(
    "take_up.tension_range", "ΔT_m", _("Range of the belt's mean tension, over all cases and states"), "N"
)
s_req = Variable("take_up.required_travel", "s_req", _("Least travel of the take-up"), "mm")
h_tu = Variable("take_up.height", "h_tu", _("Height of the screws above the mean height of the belt"), "m")
F_tu = Variable("take_up.force", "F_tu", _("Force on the take-up"), "N")
F_most = Variable("take_up.peak_force", "F_tu,pk", _("Greatest force on the take-up"), "N")
F_waves = Variable("dynamics.take_up_force", "F_tu,w", _("Greatest force of the elastic waves on the take-up"), "N")
v_winch = declare("take_up.winch_speed", "v_tu", _("Speed at which the winch moves its pulley"), "m/s", (0.001, 2), LOW)
s_rigid = Variable("take_up.working_stroke", "s_tu,w", _("Stroke of the winch between the load cases"), "m")
P_winch = Variable("take_up.winch_power", "P_tu", _("Power at the winch's rope"), "kW")
SETTING = Held(m_cw, T_tu, T_set, "belt.fitting_elongation", steered_by=[T_1, T_2, T_3], role="setting")
GEAR = Part(
    "take_up",
    _("Take-up"),
    ratings=[take_up, F_tu, F_most, m_cw, travel, v_winch, P_winch],
    is_made=True,
    incidental=[m_cw],
    held=[
        take_up,
        Held(take_up_position, x_tu, side),
        Held(v_winch, steered_by=[take_up]),
        Held(travel, role="ordered"),
        SETTING,
    ],
    data_sheet=Entry(Group.TAKE_UP, 1, [take_up, take_up_position, x_tu, T_tu, F_tu, m_cw, travel]),
)
LONGEST_SCREWS = 1.5  # m
SLOWEST, FASTEST = 0.05, 0.3  # m/s of a winch's pulley: our own range


@once_settled
def force_and_travel(sheet: ConveyorSheet) -> None:
    """Find the take-up's force and travel, and its counterweight or the greatest load on its screws."""
    sheet.section("take-up", _("Take-up"))
    _force(sheet)
    loop = sheet.conveyor.loop
    if sheet.word(take_up) == "gravity":
        _counterweight(sheet)
    else:
        why = _("The screws and their frame must stand the greatest tension at their pulley.")
        if loop.locks:
            why = _("The winch's brake, its rope and its frame must hold the maximum tension at their pulley.")
        place = loop.held or loop.places_of(RETURN)[0]
        if waves.found(sheet):
            report(sheet, F_waves, waves.greatest_load(sheet, place.index, place.index))
        sheet.derive(F_most, maximum(2 * place.greatest, F_waves) if sheet.has(F_waves) else 2 * place.greatest, why)
    _travel(sheet)
    if loop.locks:
        _winch(sheet)
    GEAR.enter(sheet)


def _counterweight(sheet: ConveyorSheet) -> None:
    if sheet.has(m_cw):  # the tensions have followed it
        return
    if sheet.conveyor.path.has_loop:
        mass, why = F_tu / g - TAKE_UP.mass, _("The take-up pulley hangs in the belt, and is part of the weight.")
    else:
        mass, why = F_tu / g, _("A rope pulls the end pulley's carriage, without reeving.")
    sheet.derive(m_cw, mass, why)
    if sheet.is_given(m_cw):
        advice = _("Give take_up.counterweight or take_up.tension, and not both.")
        weight = (m_cw + TAKE_UP.mass if sheet.conveyor.path.has_loop else m_cw) * g
        sheet.check(m_cw.name, _("Counterweight for the given tension"), F_tu <= weight, advice=advice)
    elif sheet[m_cw] > HEAVIEST and not sheet.is_given(take_up):
        sheet.ask(TOO_HEAVY, sheet[m_cw])
    elif sheet[m_cw] > HEAVIEST:
        text = _("A counterweight of {mass} is seldom hung directly: consider reeving it, or a controlled winch.")
        sheet.open_item("advice", m_cw.name, Text(text, mass=m_cw))
    elif sheet[m_cw] < 0:
        text = _("The take-up pulley alone is heavier than the belt needs: balance it, or raise take_up.tension.")
        sheet.open_item("advice", m_cw.name, text)


def _winch(sheet: ConveyorSheet) -> None:
    if not sheet.take(v_winch):
        means = _means(sheet)
        report(sheet, s_rigid, (max(means) - min(means)) * sheet[L / (E_B * B)])
        why = _("The winch is to make that stroke while the starting force builds up, within the usual speeds.")
        speed = round_up(s_rigid / maximum(t_up, t_1 / 2), SLOWEST, "m/s")
        sheet.estimate(v_winch, minimum(maximum(speed, constant(SLOWEST, "m/s")), constant(FASTEST, "m/s")), why)
    sheet.derive(P_winch, F_tu * v_winch)
    text = _(
        "The winch is taken to hold its tension exactly while its speed suffices. Its supplier is to confirm the "
        "dead band and the delay of its control, and that its brake closes when the power fails."
    )
    sheet.open_item("not-checked", v_winch.name, text)


def _means(sheet: ConveyorSheet) -> list[float]:
    """The belt's mean tension above the setting, in each case and state."""
    held = sheet.conveyor.loop.take_up
    return [held.mean(each) - held.held(each) for each in sheet.conveyor.states.table]


def _travel(sheet: ConveyorSheet) -> None:
    steel, loop = sheet.word(carcass) == "steel-cord", sheet.conveyor.loop
    modulus(sheet)
    sheet.assume(permanent, 0.1 if steel else 1, _("It is the usual figure for this carcass."))
    if loop.held is None:
        elastic, why = T_tu, _("The screws stretch the belt to its tension, and follow it as it creeps.")
    else:
        means = _means(sheet)
        if swings := waves.mean_tensions(sheet):
            sheet.note(_("The range includes the swings of the elastic waves."))
            means += swings
        report(sheet, elastic := dT_mean, max(means) - min(means))
        why = _("The counterweight follows the belt as its mean tension changes, and as it creeps.")
        if loop.locks:
            why = _("The winch follows the belt as its mean tension changes, and as it creeps.")
    sheet.derive(stretch, elastic / (E_B * B) + permanent, why)
    why = _("A splice takes its bias across the width, and its steps or the overlap of its cords.")
    sheet.estimate(splice, 0.3 * B + constant(1000 if steel else 300, "mm"), why)
    sheet.derive(s_req, stretch * L + splice / 2, _("The pulley moves half as far as the two strands lengthen."))
    if not sheet.take(travel):
        sheet.derive(travel, round_up(s_req, 50, "mm"))
    check_travel(sheet, s_req)
    if sheet.word(take_up) == "screw" and sheet[travel] > LONGEST_SCREWS:
        text = _("A travel of {travel} is more than screws usually give: consider a gravity take-up.")
        sheet.open_item("advice", take_up.name, Text(text, travel=travel))


def check_travel(sheet: ConveyorSheet, needed: Expression) -> None:
    advice = _("Give a longer take_up.travel, or leave it out to have it found.")
    sheet.check(travel.name, _("Travel of the take-up"), needed <= travel, advice=advice)


def _force(sheet: ConveyorSheet) -> None:
    if sheet.conveyor.loop.held:
        sheet.derive(F_tu, 2 * T_tu, _("The take-up pulls on both strands of the belt."))
        return
    why = _(
        "The screws pull on both strands, at the return pulley. They are set to this force with the empty belt at rest."
    )
    sections = sheet.conveyor.sections
    if not any(sheet[each.lift] for each in sections):
        sheet.derive(F_tu, 2 * T_tu, why)
        return
    heights = [z for _x, z in sheet.conveyor.path.corners]
    mean = (
        sum(
            sheet[each.length] * (start + end) / 2
            for each, (start, end) in zip(sections, pairwise(heights), strict=True)
        )
        / sheet[L]
    )
    _x, own = sheet.conveyor.path.take_up.place
    sheet.record(h_tu, own - mean, [each.lift for each in sections])
    sheet.derive(F_tu, 2 * (T_tu + q_B * g * h_tu), why)
