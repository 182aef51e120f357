"""The start: direct on line where the tensions stand it, and otherwise the simplest starter that is gentle enough."""

import math
from dataclasses import dataclass
from typing import Any

from beltcalc.conveyor.belt.construction import modulus
from beltcalc.conveyor.belt.strength import allowed_peak
from beltcalc.conveyor.drives.units import ON_THE_MAINS, SAME_SLIP, of_all, of_one, slip_ratio
from beltcalc.conveyor.loop import setting, steady
from beltcalc.conveyor.loop.cases import report
from beltcalc.conveyor.loop.loadings import LoadCase
from beltcalc.conveyor.loop.masses import m_line
from beltcalc.conveyor.loop.names import E_B
from beltcalc.conveyor.loop.states import Start
from beltcalc.conveyor.motion import starters
from beltcalc.conveyor.motion.sliding import HARMLESS, slide, warn_of_sliding
from beltcalc.conveyor.names import B, L, eta, q_G, v_a, xi
from beltcalc.conveyor.pulleys.names import DRIVE
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer.hopper import is_feeder
from beltcalc.drive import fluid_coupling, motor
from beltcalc.drive.duty import i
from beltcalc.drive.motor import MOTOR
from beltcalc.drive.starter import STARTERS, M_hold, M_lim, shape, starter, t_A, t_up
from beltcalc.sheet import (
    EXACT,
    Amount,
    Expression,
    Text,
    Variable,
    _,
    constant,
    declare,
    maximum,
    minimum,
    pi,
    round_up,
    sqrt,
)
from beltcalc.sheet.solver import Request, once_settled, reports

m = declare("starting.mass", "m", _("Moving mass in the hardest start"), "kg", safe=EXACT)
F_U = Variable("starting.pull", "F_U,A", _("Pull in the hardest start"), "N")
F_top = Variable("starting.greatest_pull", "F_U,max", _("Greatest pull to be started against"), "N")
F_A = Variable("starting.force", "F_A", _("Greatest force of the drive while starting"), "N")
F_pk = Variable("starting.direct_force", "F_dol", _("Force of the motor's greatest torque at the belt"), "N")
M_dol = Variable("starting.direct_torque", "M_dol", _("Greatest torque of the motor"), "N*m")
F_gen = Variable("starting.overrun", "F_gen", _("Greatest force with which the load drives the motor"), "N")
t_force = Variable("starting.least_time", "t_F", _("Shortest linear ramp that keeps within the starting force"), "s")
t_1 = Variable("starting.wave_period", "t_1", _("Period of the belt's slowest elastic wave"), "s")

# Our own rules of thumb.
LONGEST_DIRECT = 100  # m
LONG = 300  # m, above which a start must take three periods of the belt's slowest wave
S_CURVE_FROM = 1000  # m
SMALL_MOTOR = 7.5e3  # W, up to which a tighter belt is cheaper than a starter
LARGEST_SOFT_STARTER, LARGEST_FLUID_COUPLING = 30e3, 500e3  # W
BRISKEST_RAMP = constant(0.3, "m/s^2")
PERIODS = 3
BUILD_UP = constant(2, "s"), constant(10, "s")  # the range that is asked of a starter
LONGEST_SLIP = {"direct": 20, "soft-starter": 30, "fluid-coupling": 90}  # s, for the heat of a start

TORQUE_TO_FORCE = 2 * i * eta / DRIVE.diameter


@dataclass(frozen=True)
class Loss:
    """Why a way of starting is ruled out."""

    kind: str
    criterion: str
    offered: Amount
    required: Amount


RULED_OUT = Request[tuple[Loss, ...]]("starters ruled out", ())  # by the waves or the curves


def gentler(sheet: ConveyorSheet, criterion: str, offered: Amount, required: Amount) -> dict[str, Any]:
    """The request for the next gentler way of starting, if the brief leaves one open."""
    if sheet.is_given(starter) or sheet.word(starter) == "variable-speed":
        return {}
    return RULED_OUT.of((*sheet.asked(RULED_OUT), Loss(sheet.word(starter), criterion, offered, required)))


def motor_forces(sheet: ConveyorSheet) -> None:
    """Find the motor's greatest torque, and the force that all the motors then put on the belt."""
    why = _("Switched on directly, or stalled, the motor gives its greatest torque.")
    sheet.derive(M_dol, motor.k_pk * MOTOR.M_N, why)
    sheet.derive(F_pk, of_all(sheet, M_dol * TORQUE_TO_FORCE))


def _duties(sheet: ConveyorSheet) -> list[LoadCase]:
    return [case for case in sheet.conveyor.cases.starting if not case.upset]


def period_with(load: Expression) -> Expression:
    """Return the period of the belt's slowest wave, with the drive at a steady speed and the mass spread evenly."""
    return 8 * L * sqrt((m_line + load * L) / (2 * L * E_B * B))


def _wave_period(sheet: ConveyorSheet) -> None:
    modulus(sheet)
    why = _("The belt is a spring. It surges if a force sets in faster than its slowest wave swings.")
    sheet.derive(t_1, period_with(q_G), why)


def is_curved(sheet: ConveyorSheet) -> bool:
    """Say whether the starting ramp is an S-curve."""
    return sheet.has(shape) and sheet.word(shape) == "s-curve"


def _steepest(sheet: ConveyorSheet, mean: Expression) -> Expression:
    """An S-curve is half a cosine wave, whose greatest acceleration is π/2 times the mean."""
    return pi / 2 * mean if is_curved(sheet) else mean


def _shape(sheet: ConveyorSheet) -> None:
    if sheet[L] > S_CURVE_FROM:
        sheet.assume(shape, "s-curve", _("A ramp that sets in gradually excites the belt's waves less."))
    sheet.assume(shape, "linear")
    if is_curved(sheet):
        sheet.note(_("The speed follows half a cosine wave. The rigid belt is walked at its greatest acceleration."))


def starting(sheet: ConveyorSheet) -> None:
    """Choose the way of starting, work out and check the start, and select any starters."""
    sheet.section("start", _("Starting"))
    steady.start_factor(sheet)
    report(sheet, F_top, max(case.pull for case in _duties(sheet)))
    _wave_period(sheet)
    if is_feeder(sheet):
        sheet.assume(starter, "variable-speed", _("A feeder's flow is set by its speed."))
    if not sheet.take(starter):
        _choose(sheet)
    start = _work(sheet, kind := sheet.word(starter))
    if not sheet.is_given(starter) and (kind == "fluid-coupling") != sheet.asked(fluid_coupling.FITTED):
        sheet.ask(fluid_coupling.FITTED, kind == "fluid-coupling")
    _build_up(sheet, kind)
    sheet.conveyor.states.add_starts(start)
    _check(sheet, kind)
    if (least := min(case.pull for case in _duties(sheet))) < 0:
        _overrun(sheet, kind, -least)
    warn_of_sliding(sheet, starter.name, lambda case: start.ramp or max(start.force - case.pull, 0) / case.mass)
    if kind != "direct":
        starters.fit(sheet, kind)


def _build_up(sheet: ConveyorSheet, kind: str) -> None:
    if kind == "direct":
        sheet.assume(t_up, 0.1, _("Switched on directly, the motor gives its torque almost at once."))
    else:
        why = _("The starter is specified to raise its force over one period, which spares the belt a surge.")
        sheet.estimate(t_up, minimum(maximum(round_up(t_1, 1, "s"), BUILD_UP[0]), BUILD_UP[1]), why)


def _overrun(sheet: ConveyorSheet, kind: str, force: float) -> None:
    report(sheet, F_gen, force)
    why = _("The limit is for starting only. Where the load drives, the motor holds it back and feeds the supply.")
    sheet.derive(M_hold, of_one(sheet, F_gen * DRIVE.diameter * eta / (2 * i)), why)
    if kind != "variable-speed":
        text = _("The load runs by itself, and this way of starting does not restrain it until the motor is at speed.")
        sheet.open_item("advice", starter.name, text)


def _started(case: LoadCase, rotor_free: bool) -> float:
    """The mass that the start must bring up to speed."""
    return case.mass - rotor_free * sum(drive.rotor for drive in case.drives)


def _hardest(sheet: ConveyorSheet, case: LoadCase, rotor_free: bool) -> None:
    sheet.note(Text(_("The hardest start is with: {case}."), case=case.title))
    sheet.conveyor.governs[_("Starter")] = case.title
    report(sheet, F_U, case.pull)
    report(sheet, m, _started(case, rotor_free))


def _work(sheet: ConveyorSheet, kind: str) -> Start:
    """The force and the time of one way of starting."""
    duties, ramped, fluid = _duties(sheet), kind == "variable-speed", kind == "fluid-coupling"
    if kind == "direct":
        sheet.derive(F_A, F_pk, _("The motor pushes with its greatest torque, whatever the load."))
    elif ramped or (sheet.is_given(t_A) and not sheet.is_given(M_lim)):
        if ramped:
            _shape(sheet)
        if not sheet.take(t_A):
            _ramp(sheet)
        acceleration = sheet[_steepest(sheet, v_a / t_A)]
        _hardest(sheet, max(duties, key=lambda case: case.pull + _started(case, fluid) * acceleration), fluid)
        if not sheet.is_given(M_lim):
            force = F_U + _steepest(sheet, m * v_a / t_A)
            sheet.derive(F_A, maximum(force, 0) if sheet[F_U] < 0 else force)
    elif not sheet.is_given(M_lim):
        sheet.derive(F_A, xi * F_top, _("The starter limits the force, and gives that to any load."))
    if sheet.has(F_A):
        with sheet.tabulated(kind == "direct"):
            why = _("The tensions hold only if the motor starts with no more than the following torque.")
            sheet.derive(M_lim, of_one(sheet, F_A * DRIVE.diameter / (2 * i * eta)), why)
    else:
        sheet.take(M_lim)
        sheet.derive(
            F_A, of_all(sheet, M_lim * TORQUE_TO_FORCE), _("The starter limits the force, and gives that to any load.")
        )
    if not sheet.has(m):
        _hardest(sheet, min(duties, key=lambda case: (sheet[F_A] - case.pull) / _started(case, fluid)), fluid)
        if sheet[F_A - F_U] > 1e-6:
            why = _("The surplus of the starting force over the running pull brings it up to speed.")
            sheet.derive(t_A, m * v_a / (F_A - F_U), why)
    return Start(sheet[F_A], sheet[_steepest(sheet, v_a / t_A)] if ramped else None, fluid)


def _ramp(sheet: ConveyorSheet) -> None:
    times: list[Expression] = [v_a / BRISKEST_RAMP, *[PERIODS * t_1] * (sheet[L] > LONG)]
    force = sheet[of_all(sheet, M_lim * TORQUE_TO_FORCE)] if sheet.take(M_lim) else sheet[xi * F_top]
    why = _("The drive takes every load up one ramp, which is gentle, and keeps within the starting force.")
    if force > sheet[F_top]:
        needed = max(case.mass * sheet[v_a] / (force - case.pull) for case in _duties(sheet))
        report(sheet, t_force, needed)
        times.append(t_force)
    sheet.derive(t_A, round_up(_steepest(sheet, maximum(*times)), 1, "s"), why)


@once_settled
def _check(sheet: ConveyorSheet, kind: str) -> None:
    if sheet.has(slip_ratio) and kind in ON_THE_MAINS:
        why = _("Coupled rigidly and fed from the mains, motors share as their ratings do only if their slips agree.")
        advice = _("Give motors of one rated speed, or a drive.starter that is fluid-coupling or variable-speed.")
        sheet.check("drives.sharing", _("Slips of the motors"), slip_ratio <= SAME_SLIP, why, advice=advice)
    ratios = {sheet.values.get(drive.motor.k_st.name) for drive in sheet.conveyor.drives}
    if kind == "direct" and len(ratios) > 1:
        text = _(
            "These motors do not start alike, so direct on line they may share the start otherwise than is walked."
        )
        sheet.not_checked("drives.starting", text)
    need: Expression = F_U + _steepest(sheet, m * v_a / t_A) if kind == "variable-speed" else F_top
    if kind == "direct" or sheet.is_given(M_lim):
        advice = _for_more_force(kind)
        sheet.check("starting.force", _("Force to start the loaded belt"), need <= F_A, advice=advice)
    if kind != "direct":
        advice = _for_less_torque(sheet, kind)
        sheet.check("starting.torque", _("Torque of the motor while starting"), M_lim <= M_dol, advice=advice)
    elif sheet.is_given(M_lim):
        advice = _("Give a drive.starter that limits the torque, or leave starting.torque_limit out.")
        sheet.check("starting.torque", _("Torque of the motor while starting"), M_dol <= M_lim, advice=advice)
    if kind != "variable-speed" and sheet[F_A - F_U] <= 1e-6:
        text = _("No starting time is found, since the starter leaves no force to accelerate with.")
        sheet.not_checked(t_A.name, text)
    else:
        _advise_on_time(sheet, kind)


def _for_more_force(kind: str) -> str:
    if kind == "direct":
        return _("Give a larger motor, or leave it out to have it chosen.")
    if kind == "variable-speed":
        return _("Give a higher starting.torque_limit, or a longer starting.time.")
    return _("Give a higher starting.torque_limit, or leave it out.")


def _for_less_torque(sheet: ConveyorSheet, kind: str) -> str:
    """It names what sets the starter's torque."""
    if sheet.is_given(M_lim):
        return _("Give a lower starting.torque_limit, or a larger motor.")
    if kind == "variable-speed" or sheet.is_given(t_A):
        return _("Give a longer starting.time, or a larger motor.")
    return _("Give a lower drive.start_factor, or a larger motor.")


@reports
def _advise_on_time(sheet: ConveyorSheet, kind: str) -> None:
    time = Amount(sheet[maximum(t_A if kind == "variable-speed" else m * v_a / (F_A - F_U), t_up)], "s")
    if time.base > LONGEST_SLIP.get(kind, math.inf):
        text = _("A start of {time} may overheat the motor or its starter: have their maker confirm it.")
        sheet.open_item("advice", t_A.name, Text(text, time=time))


def _choose(sheet: ConveyorSheet) -> None:
    power, lost = sheet[MOTOR.P_N], []
    limited = "soft-starter" if power <= LARGEST_SOFT_STARTER and not _slips_differ(sheet) else "fluid-coupling"
    found = {each.kind: each for each in sheet.asked(RULED_OUT)}
    gentle = "variable-speed" if (loss := _against_a_torque_limit(sheet, limited) or found.get(limited)) else limited
    lost += [loss] if loss else []
    if loss := _against_direct(sheet, gentle) or found.get("direct"):
        lost.append(loss)
    kind = gentle if loss else "direct"
    kind = max(kind, sheet.kept(starter) or kind, key=list(STARTERS).index)  # only a gentler one may follow
    rejected = [
        {"candidate": [Text(STARTERS[each.kind])], "criterion": Text(each.criterion)}
        | {"offered": each.offered, "required": each.required}
        for each in reversed(lost)
        if kind != "direct"
    ]
    why = _("The motor starts direct on line where the tensions stand it, and otherwise through the simplest starter.")
    sheet.decide(starter, kind, why, [F_pk, F_top, L, MOTOR.P_N], rejected)


def _tried(sheet: ConveyorSheet, kind: str) -> tuple[ConveyorSheet, Start]:
    scratch = sheet.fork()
    return scratch, _work(scratch, kind)


def _against_a_torque_limit(sheet: ConveyorSheet, kind: str) -> Loss | None:
    """A limit on the torque cannot restrain a load that runs by itself, and sets no time."""
    if sheet[MOTOR.P_N] > LARGEST_FLUID_COUPLING:
        return Loss(kind, _("Rated power"), Amount(LARGEST_FLUID_COUPLING, "kW"), Amount(sheet[MOTOR.P_N], "kW"))
    if (least := min(case.pull for case in _duties(sheet))) < 0:
        return Loss(kind, _("Force to hold the load back"), Amount(0, "N"), Amount(-least, "N"))
    scratch, _start = _tried(sheet, kind)
    if not scratch.has(t_A):
        return Loss(kind, _("Force to start the loaded belt"), Amount(scratch[F_A], "N"), Amount(sheet[F_top], "N"))
    if sheet[L] > LONG and scratch[t_A] < PERIODS * sheet[t_1]:
        return Loss(kind, _("Starting time"), Amount(scratch[t_A], "s"), Amount(PERIODS * sheet[t_1], "s"))
    if scratch[t_A] > LONGEST_SLIP[kind]:
        return Loss(kind, _("Starting time"), Amount(LONGEST_SLIP[kind], "s"), Amount(scratch[t_A], "s"))
    return None


def _slips_differ(sheet: ConveyorSheet) -> bool:
    return sheet.has(slip_ratio) and sheet[slip_ratio] > sheet[SAME_SLIP]


def _against_direct(sheet: ConveyorSheet, gentle: str) -> Loss | None:
    if _slips_differ(sheet):
        return Loss("direct", _("Slips of the motors"), Amount(sheet[SAME_SLIP], ""), Amount(sheet[slip_ratio], ""))
    if sheet[L] > LONGEST_DIRECT:
        return Loss("direct", _("Length"), Amount(LONGEST_DIRECT, "m"), Amount(sheet[L], "m"))
    force = sheet[F_pk]
    if sheet[M_dol] > (limit := sheet.stated(M_lim, math.inf)) * (1 + 1e-6):
        return Loss("direct", _("Torque limit"), Amount(limit, "N*m"), Amount(sheet[M_dol], "N*m"))
    time = max(case.mass * sheet[v_a] / max(force - case.pull, 1e-9) for case in _duties(sheet))
    if sheet.is_given(t_A) and not math.isclose(asked := sheet.stated(t_A), time, rel_tol=1e-3):
        return Loss("direct", _("Starting time"), Amount(time, "s"), Amount(asked, "s"))
    if (distance := slide(sheet, lambda case: max(force - case.pull, 0) / case.mass)) > HARMLESS:
        return Loss("direct", _("Sliding of the load"), Amount(HARMLESS, "m"), Amount(distance, "m"))
    take_up = sheet.conveyor.loop.take_up
    starts = sheet.conveyor.states.starts_with(Start(force))
    needed, anyway = (max(map(take_up.need, each)) for each in (starts, sheet.conveyor.states.stops))
    if (at_hand := setting.fixed_ahead(sheet)) is None:
        if sheet[MOTOR.P_N] <= SMALL_MOTOR:
            at_hand = max(needed, anyway)
        else:
            at_hand = max(anyway, *map(take_up.need, sheet.conveyor.states.starts_with(_tried(sheet, gentle)[1])))
    if needed > at_hand * (1 + 1e-9):
        return Loss("direct", _("Take-up tension"), Amount(at_hand, "N"), Amount(needed, "N"))
    peak, allowed = at_hand + max(map(take_up.peak, starts)), allowed_peak(sheet)
    return (
        Loss("direct", _("Strength of the belt"), Amount(allowed, "N"), Amount(peak, "N")) if peak > allowed else None
    )
