"""Coasting, the brake, and the backstop. Both parts are rated at the drive pulley's shaft."""

from beltcalc.conveyor.drives.names import FIRST, Drive, each_drive, is_shared
from beltcalc.conveyor.drives.units import brake_torque, of_all, of_one
from beltcalc.conveyor.loop.cases import Q_peak, report
from beltcalc.conveyor.loop.loadings import LoadCase
from beltcalc.conveyor.motion.sliding import warn_of_sliding
from beltcalc.conveyor.names import eta, v_a
from beltcalc.conveyor.pulleys.names import DRIVE, RADIUS
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer.hopper import is_feeder
from beltcalc.conveyor.waves import names as waves
from beltcalc.drive import backstop as backstops
from beltcalc.drive import brake as brakes
from beltcalc.drive import motor
from beltcalc.drive.backstop import BACKSTOP, BRIEF_OVERLOAD
from beltcalc.drive.brake import BRAKE, M_brake, heat, t_on
from beltcalc.drive.duty import i
from beltcalc.drive.motor import MOTOR
from beltcalc.errors import InputError, Said
from beltcalc.sheet import FACTOR, Amount, Expression, Text, Variable, _, constant, declare, maximum

t_max = declare("stopping.max_time", "t_max", _("Longest time in which a loaded belt may stop"), "s", (0.5, 3600))
F_C = Variable("stopping.coasting_pull", "F_C", _("Pull in the case that coasts longest"), "N")
m_C = Variable("stopping.coasting_mass", "m_C", _("Moving mass in the case that coasts longest"), "kg")
t_C = Variable("starting.coasting_time", "t_C", _("Coasting time"), "s")
s_C = Variable("starting.coasting_distance", "s_C", _("Coasting distance"), "m")
F_S = Variable("stopping.pull", "F_stop", _("Pull in the slowest stop"), "N")
m_S = Variable("stopping.mass", "m_stop", _("Moving mass in the slowest stop"), "kg")
t_S = Variable("stopping.time", "t_stop", _("Longest stopping time of the loaded belt"), "s")
s_S = Variable("stopping.distance", "s_stop", _("Longest stopping distance"), "m")

needs_brake = Variable("brake.needed", "", _("Brake needed"), kind="flag")
a_brake = declare(
    "brake.deceleration", "a_br", _("Least deceleration that the brake is chosen for"), "m/s^2", (0.01, 5)
)
t_lost = Variable("brake.delay", "Δt_br", _("Time that the stop loses while the brake closes"), "s")
K_hold = declare("brake.holding_factor", "K_hold", _("Safety of the brake against the standing load"), "", FACTOR)
R_sized = Variable("brake.friction", "F_fr,br", _("Friction that the brake counts on"), "N")
m_sized = Variable("brake.sizing_mass", "m_br", _("Moving mass in the case that sizes the brake"), "kg")
W_down = Variable("brake.downhill_weight", "W_down", _("Weight of the load down the slope"), "N")
F_hold = Variable("brake.standing_load", "F_hold", _("Greatest weight down the slope, less half the friction"), "N")
W_held = Variable("brake.held_weight", "W_hold", _("Maximum weight of the load along the slope"), "N")
F_brake = Variable("brake.force", "F_brake", _("Force of the brake at the belt"), "N")
M_needed = Variable("brake.required_torque", "M_brake,req", _("Least torque of the brake"), "N*m")

needs_backstop = Variable("backstop.needed", "", _("Backstop needed"), kind="flag")
W_up = Variable("backstop.uphill_weight", "W_up", _("Weight of the load against the direction of travel"), "N")
R_up = Variable("backstop.friction", "F_fr", _("Friction in that case"), "N")
F_back = Variable("backstop.force", "F_back", _("Force that would run the stopped belt backwards"), "N")
K_back = declare("backstop.service_factor", "K_back", _("Service factor of the backstop"), "", FACTOR)
M_stall = Variable("backstop.stall_torque", "M_stall", _("Rating that the stalled motor needs"), "N*m")
M_whole = Variable("backstop.whole_torque", "M_back,tot", _("Torque that all backstops must hold"), "N*m")
F_usual = Variable("backstop.recurring_force", "F_back,f", _("Standing load on the backstop, with no flood"), "N")
sharing = Variable("backstop.sharing", "", _("The backstops share the load"), kind="flag")

COSTLY, COSTLY_FROM = 1.5, 20e3  # times the force that the normal loads need, and N
CLOSED = 1 - t_on / (2 * t_max)  # the mean share of its force that a brake gives in the longest stop


def _slowest(sheet: ConveyorSheet, braking: float) -> LoadCase:
    """An empty belt may take its time, unless it runs away. So may a feeder whose hopper has run empty."""

    def is_timed(case: LoadCase) -> bool:
        return bool(case.line_mass) and not (case.is_low and is_feeder(sheet))

    cases = [
        case for case in sheet.conveyor.cases.running if is_timed(case) or case.pull + braking <= 0
    ] or sheet.conveyor.cases.running
    return min(cases, key=lambda case: (case.pull + braking) / case.mass)


def _must_hold(sheet: ConveyorSheet) -> bool:
    """Whether a brake takes the place of a backstop. It then holds the load's weight with no help from friction."""
    return sheet.conveyor.reverses and min(case.weight for case in sheet.conveyor.cases.running) < -1e-6


def _is_fitted(sheet: ConveyorSheet, torque: Variable, needed: bool) -> bool:
    """A given torque of zero says that there is no such part."""
    if sheet.stated(torque) == 0:
        with sheet.tabulated(not needed):
            sheet.take(torque)
        return False
    return needed or sheet.is_given(torque)


def stopping(sheet: ConveyorSheet) -> float:
    """Find how the belt stops, and size a brake if it has or needs one. Return the brake's force, or zero."""
    sheet.section("holding", _("Stopping"))
    needed = _coasting(sheet)
    if not (_is_fitted(sheet, M_brake, needed) or needed or sheet.is_given(BRAKE.model)):
        with sheet.tabulated():
            sheet.derive(t_S, t_C)
            sheet.derive(s_S, s_C)
        _check_time(sheet, t_S, t_max)
        return 0
    sheet.assume(K_hold, 1.5)
    sheet.assume(t_on, 0.3, _("A spring-applied brake closes quickly, unless it is damped."))
    if sheet[t_on] >= sheet[t_max]:
        raise InputError(Said("must be less than {name}", name=t_max.name), t_on.name)
    if not sheet.take(M_brake):
        _choose_brake(sheet)
    _brake(sheet)
    if sheet[M_brake]:
        _place_brakes(sheet)
        warn_of_sliding(sheet, "brake.torque", lambda case: -(case.pull + sheet[F_brake]) / case.mass)
    return sheet[F_brake]


def _place_brakes(sheet: ConveyorSheet) -> None:
    for drive in each_drive(sheet):
        brake, torque = drive.brake, brake_torque(sheet, drive)
        if is_shared(sheet):
            why = _("Each motor has a brake, with its share of the torque.")
            sheet.derive(torque, of_one(sheet, M_brake, drive), why)
            if sheet.has(heat):
                sheet.derive(brake.heat_one, of_one(sheet, heat, drive))
        brakes.place(sheet, brake, drive.gear_unit, torque, torque * eta / drive.i, drive.count(sheet))


def _coasting(sheet: ConveyorSheet) -> bool:
    """Says whether a brake is needed."""
    case = _slowest(sheet, 0)
    sheet.assume(t_max, 60)
    if is_feeder(sheet):
        text = _(
            "The cases at low friction stand for a hopper that has run empty. The feeder then delivers no more than "
            "its last bed, however long it coasts, so they are not timed."
        )
        sheet.note(text)
    if case.pull > 0:
        why = _("With the power off, its own resistance stops the belt. Loaded, that takes longest with: {case}.")
        sheet.note(Text(why, case=case.title))
        report(sheet, F_C, case.pull)
        report(sheet, m_C, case.mass)
        sheet.derive(t_C, m_C * v_a / F_C)
        sheet.derive(s_C, v_a * t_C / 2)
        needed = sheet[t_C] > sheet[t_max]
        if not needed and _must_hold(sheet):
            sheet.note(
                _("That is soon enough, but a belt that is inclined and has no backstop needs a brake to hold it.")
            )
            needed = True
        else:
            too_long, soon = (
                _("That is too long, so a brake is needed."),
                _("That is soon enough, so no brake is needed."),
            )
            sheet.note(too_long if needed else soon)
    else:
        text = _("The load runs the belt away, so a brake is needed that closes when the power fails: {case}.")
        sheet.note(Text(text, case=case.title))
        needed = True
    with sheet.tabulated():
        report(sheet, needs_brake, needed)
    return needed


def _choose_brake(sheet: ConveyorSheet) -> None:
    """Neither term falls as the belt gets heavier, so a design for more friction never gets a weaker brake."""
    sheet.estimate(a_brake, maximum(constant(0.1, "m/s^2"), v_a / t_max), _("A gentle stop is asked of the brake."))
    holds = _must_hold(sheet)

    def force(case: LoadCase) -> float:
        weight, friction = -case.weight, case.lasting_friction
        in_time = (case.mass * sheet[v_a / t_max] + weight - friction) / sheet[CLOSED]
        stopping = case.mass * sheet[a_brake] + weight - friction
        return max(stopping, sheet[K_hold] * (weight - friction / 2), in_time, *[weight] * holds)

    case = max(reversed(sheet.conveyor.cases.running), key=force)  # of two alike, the one at low friction
    why = _(
        "The brake is chosen to stop any load so, and to hold it with a margin. Of the friction it counts on that of "
        "the load and the rollers alone, at its lowest, and on half of that at rest. It is sized by: {case}."
    )
    sheet.note(Text(why, case=case.title))
    sheet.conveyor.governs[_("Brake")] = case.title
    report(sheet, W_down, -case.weight)
    report(sheet, R_sized, case.lasting_friction)
    report(sheet, m_sized, case.mass)
    usual = maximum(m_sized * a_brake + W_down - R_sized, K_hold * (W_down - R_sized / 2), *[W_down] * holds)
    in_time = (m_sized * v_a / t_max + W_down - R_sized) / CLOSED
    sheet.derive(M_brake, (in_time if sheet[in_time] > sheet[usual] else usual) * RADIUS)
    normal = max(force(each) for each in sheet.conveyor.cases.running if not each.upset)
    if force(case) > max(COSTLY * normal, COSTLY_FROM) and not sheet.is_given(Q_peak):
        text = _(
            "The flooded belt raises the brake's force from {normal} to {force}. If the feed cannot flood the belt, "
            "give duty.peak_capacity."
        )
        forces = {"normal": Amount(max(normal, 0), "N"), "force": Amount(force(case), "N")}
        sheet.open_item("advice", M_brake.name, Text(text, **forces))


def _brake(sheet: ConveyorSheet) -> None:
    sheet.derive(F_brake, 2 * M_brake / DRIVE.diameter)
    case = _slowest(sheet, sheet[F_brake])
    sheet.note(Text(_("With that force, the slowest stop is with: {case}."), case=case.title))
    report(sheet, F_S, case.pull)
    report(sheet, m_S, case.mass)
    if sheet[F_brake + F_S] > 1e-6:
        sheet.derive(t_S, m_S * v_a / (F_brake + F_S))
        sheet.derive(s_S, v_a * t_S / 2)
        sheet.derive(heat, F_brake * s_S)
        sheet.derive(t_lost, t_on / 2 * F_brake / (F_brake + F_S), _("The brake takes a moment to give that force."))
        _check_time(sheet, t_S + t_lost, t_max)
    else:
        _check_time(sheet, m_S * v_a / t_max - F_S, F_brake)
    forces = [(m_S * v_a / t_max - F_S) / CLOSED]
    if (standing := min(each.standing_load for each in sheet.conveyor.cases.running)) < 0:
        report(sheet, F_hold, -standing)
        forces.append(K_hold * F_hold)
    if _must_hold(sheet):
        report(sheet, W_held, -min(case.weight for case in sheet.conveyor.cases.running))
        forces.append(W_held)
    if sheet[maximum(*forces)] > 0:
        why = _("Any brake must stop the belt in time, and hold the standing load with a margin.")
        sheet.derive(M_needed, maximum(*forces) * RADIUS, why)
        advice = _("Give a stronger brake, or leave its torque out to have it found.")
        sheet.check("brake.torque", _("Torque of the brake"), M_needed <= M_brake, advice=advice)


def _check_time(sheet: ConveyorSheet, demand: Expression, limit: Expression) -> None:
    advice = _("Give a stronger brake, or leave its torque out to have it found.")
    sheet.check("stopping.time", _("Stopping in time"), demand <= limit, advice=advice)


def backstop(sheet: ConveyorSheet) -> bool:
    """Size the backstops, if the load can run the belt backwards. Says whether there are any."""
    M_back = BACKSTOP.M_back
    sheet.section("backstop", _("Backstop"))
    if sheet.conveyor.reverses:
        sheet.note(_("A belt that runs both ways cannot have a backstop."))
        with sheet.tabulated():
            sheet.take(M_back)
            report(sheet, needs_backstop, False)
        return False
    case = max(sheet.conveyor.cases.running, key=lambda each: (each.standing_load, each.weight - each.friction / 2))
    if case.weight > 1e-6:
        why = _(
            "A stopped belt runs back if the slope resistance exceeds half the friction. The worst case is: {case}."
        )
        sheet.note(Text(why, case=case.title))
        report(sheet, W_up, case.weight)
        report(sheet, R_up, case.friction)
        sheet.derive(F_back, W_up - R_up / 2)
    needed = sheet.has(F_back) and sheet[F_back] > 0
    with sheet.tabulated():
        report(sheet, needs_backstop, needed)
    if not needed:
        sheet.note(_("The load cannot run the belt backwards, so no backstop is needed."))
    if not (_is_fitted(sheet, M_back, needed) or needed or sheet.is_given(BACKSTOP.model)):
        return False
    why = _(
        "A motor that stalls against a jam stretches the belt, and the backstop then holds that torque. It stands "
        "half as much again as its rating for that moment."
    )
    sheet.derive(M_stall, of_all(sheet, motor.k_pk * MOTOR.M_N * i / BRIEF_OVERLOAD), why)
    if needed:
        sheet.assume(K_back, 1.5)
        sheet.conveyor.governs[_("Backstop")] = case.title
    if (usual := max(each.standing_load for each in sheet.conveyor.cases.running if not each.upset)) > 0:
        with sheet.tabulated():
            report(sheet, F_usual, usual)
    terms = [*[K_back * F_back * RADIUS] * needed, M_stall]
    _share_out(sheet, terms, _("The load can run the belt backwards, so a backstop is needed.") if needed else None)
    return backstops.sits_on(sheet, BACKSTOP) is not None


def _share_out(sheet: ConveyorSheet, terms: list[Expression], why: str | None) -> None:
    """Place each drive's backstop, and find its part of the largest of the `terms`."""
    driven = sheet.conveyor.drives if sheet.stated(BACKSTOP.M_back) != 0 else [FIRST]
    for drive in (each for each in each_drive(sheet) if each in driven):
        backstops.place(sheet, drive.backstop, drive.gear_unit, drive.count(sheet))
    is_within = all(backstops.sits_on(sheet, drive.backstop) == "gear-unit" for drive in driven)
    if holds_all := len(driven) == 1 or not is_within:
        path = sheet.conveyor.path
        beside = [drive for drive, placed in path.driven.items() if placed.end == path.driven[FIRST].end]
        sheet.derive(BACKSTOP.M_least, maximum(*terms, *_caught(sheet, beside)), why)
    if is_within and (len(driven) > 1 or FIRST.count(sheet) > 1):
        sheet.note(_("Each backstop limits its torque, so that they share the load as their motors' ratings do."))
        with sheet.tabulated():
            sheet.record(sharing, True, [BACKSTOP.shaft])
    if not holds_all:
        sheet.derive(M_whole, maximum(*terms), why)
    elif len(driven) > 1:
        sheet.note(_("The first drive's backstop holds it all, since it may close first. Each other holds its share."))
        sheet.tabulate(M_whole, BACKSTOP.M_least)
    for drive in (each for each in each_drive(sheet) if each in driven):
        own, has_share = drive.backstop, bool(drive.owner) or not holds_all
        if has_share:
            sheet.derive(own.M_least, maximum(drive.rated_fraction * M_whole, *_caught(sheet, [drive])))
        sheet.tabulate(own.M_peak, BRIEF_OVERLOAD * own.M_least)
        if sheet.has(F_usual):
            sheet.tabulate(own.M_held, (drive.rated_fraction * F_usual if has_share else F_usual) * RADIUS)


def _caught(sheet: ConveyorSheet, drives: list[Drive]) -> list[Expression]:
    """The rating that the elastic waves ask of the first one's backstop, which holds them all, if they ask any."""
    if not (force := waves.greatest_catch(sheet, [drive.number for drive in drives])):
        return []
    report(sheet, drives[0].backstop.F_catch, force)
    return [drives[0].backstop.F_catch * RADIUS / BRIEF_OVERLOAD]
