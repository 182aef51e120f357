"""The effective pull and the power, at full load and in every other load case."""

from collections.abc import Sequence

from beltcalc.conveyor.method import resistances_of
from beltcalc.conveyor.modes.loads import FALLS, RISES, Load, by_mode, set_route, spread, ways_of_loading
from beltcalc.conveyor.names import F_H, F_N, F_S, F_U, P_A, P_M, F_max, F_St, L, P_max, eta, v
from beltcalc.conveyor.resistance import measured
from beltcalc.conveyor.resistance.parts import F_further, F_lift, F_one, F_trip
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer import hopper
from beltcalc.drive import fluid_coupling, train
from beltcalc.drive.starter import starter
from beltcalc.drive.transmission import bought, losses
from beltcalc.sheet import FRACTION, Amount, Expression, Text, Variable, _, declare, maximum, minimum, phrase
from beltcalc.sheet.sheet import ROUNDED
from beltcalc.sheet.solver import reports

f_low = declare("resistance.low_friction", "f_low", _("Lowest friction coefficient to be expected"), "", (0, 0.2))
k_low = declare("resistance.braking_factor", "k_low", _("Low friction as a share of the usual"), "", FRACTION)
F_first = Variable("hopper.rating_pull", "F_h,N", _("Pull that a start after filling asks of the drive's rating"), "N")
F_given = Variable("power.implied_pull", "F_P", _("Effective pull that the given power implies"), "N")
USUAL_SHARE = 0.6


def resistance(sheet: ConveyorSheet) -> None:
    """Find the method's coefficients, any hopper's resistance, and the effective pull at full load."""
    sheet.chapter(
        "resistance",
        _("Resistances and power"),
        _("The drive must overcome friction and lift the load. Their sum is the effective pull, which sets the power."),
    )
    sheet.conveyor.loads = list(ways_of_loading(sheet))
    measured.fit(sheet, _as_measured)
    sheet.section("coefficients", _("Coefficients"))
    _range(sheet)
    _coefficients(sheet)
    sheet.section("pull", _("Effective pull at full load"))
    _full_load(sheet)


def _coefficients(sheet: ConveyorSheet) -> None:
    resistances_of(sheet).coefficients(sheet)
    _further_pulleys(sheet)
    if hopper.is_used(sheet):
        hopper.resistance(sheet, resistances_of(sheet).friction)


def _full_load(sheet: ConveyorSheet) -> None:
    spread(sheet, sheet.conveyor.loads[0])
    resistances_of(sheet).pull(sheet, sheet.conveyor.loads[0])


def _as_measured(scratch: ConveyorSheet) -> float:
    """Given resistances are those of the design's load. A fluid coupling counts only where one is known to be there."""
    _coefficients(scratch)
    scratch.given = {name: each for name, each in scratch.given.items() if not name.startswith("resistance.")}
    _full_load(scratch)
    efficiency(scratch)
    return scratch[for_power(scratch) if scratch.is_given(starter) else eta]


def _further_pulleys(sheet: ConveyorSheet) -> None:
    conveyor = sheet.conveyor
    if (conveyor.trips or conveyor.further) and not sheet.take(F_one):
        why = _("Each pulley beyond those that the method counts bends the belt, and turns in its bearings.")
        sheet.estimate(F_one, resistances_of(sheet).per_pulley(sheet), why)
    if conveyor.trips:
        sheet.derive(F_trip, 2 * F_one)
    if conveyor.further:
        sheet.derive(F_further, len(conveyor.further) * F_one)


def _range(sheet: ConveyorSheet) -> None:
    method = sheet.conveyor.method
    shortest, longest = method.lengths
    if not shortest <= sheet[L] <= longest:
        text = _("A length of {length} is outside the range of the method, which is from {shortest} to {longest}.")
        sheet.open_item(
            "out-of-range", L.name, Text(text, length=L, shortest=Amount(shortest, "m"), longest=Amount(longest, "m"))
        )
    lifts = [sheet[section.lift] for section in sheet.conveyor.sections]
    if not method.undulating and min(lifts) < 0 < max(lifts):
        text = _("The method is not meant for a route that both rises and falls. It is applied section by section.")
        sheet.open_item("out-of-range", "route.sections", text)


def efficiency(sheet: ConveyorSheet, usual: float = 0.94) -> None:
    """Find the drive's efficiency, for a designed reducer or a bought gear unit."""
    if train.is_designed(sheet):
        train.efficiency(sheet, eta)
    else:
        bought.efficiency(sheet, eta, usual)
    if sheet.conveyor.method.resistances:  # the other methods know no starter
        fluid_coupling.take_slip(sheet, F_U)


def for_power(sheet: ConveyorSheet) -> Expression:
    """The share of the motor's power that reaches the pulley. A fluid coupling's slip costs power, but no torque."""
    return losses.product([eta, *losses.slipping(sheet)])


def absorbed_power(sheet: ConveyorSheet) -> None:
    """Find the power at the drive pulley and at the motor, whether the motor drives or generates."""
    sheet.derive(P_A, F_U * v, _("The pull at the belt's speed is the power at the drive pulley."))
    if sheet[P_A] >= 0:
        sheet.derive(P_M, P_A / for_power(sheet), _("The motor also supplies the losses of the drive."))
    else:
        sheet.derive(
            P_M,
            P_A * for_power(sheet),
            _("The load drives the belt, so the motor generates, and the losses relieve it."),
        )


def pull_in(sheet: ConveyorSheet, load: Load) -> None:
    """Work the method again for a load, inside that load's case."""
    rules = resistances_of(sheet)
    set_route(sheet, load.mode)
    if rules.in_mode:
        rules.in_mode(sheet, load)
    spread(sheet, load)
    if load.low_friction:
        sheet.derive(rules.friction, minimum(f_low, rules.friction))
        if rules.lower:
            rules.lower(sheet)
    rules.pull(sheet, load)
    absorbed_power(sheet)


def power(sheet: ConveyorSheet) -> None:
    """Find the pull and the power in every load case, and the greatest of each, for which the drive is sized."""
    sheet.section("power", _("Power at full load"))
    efficiency(sheet)
    absorbed_power(sheet)
    sheet.section("load-cases", _("Load cases"))
    loads = sheet.conveyor.loads
    sheet.note(
        _("The same equations, with the same coefficients, are worked for each way in which the belt can be loaded.")
    )
    if any(load.kind is RISES for load in loads):
        sheet.note(_("Level sections are loaded together with the rising ones, since that takes the most power."))
    _low_friction(sheet)
    if any(load.kind is FALLS for load in loads):
        sheet.note(_("With only the falls loaded, the feed is stopped and the friction is low, since that is worse."))
    for load in loads[1:]:
        with sheet.case(load.case):
            pull_in(sheet, load)
    by_case(
        sheet, "load-cases", _("Pull and power in each load case"), [F_H, F_N, F_S, F_St, F_lift, F_U, P_A, P_M], loads
    )
    why = _("The drive is sized for the greatest pull and power. The governing case is: {case}.")
    pulls, powers = ([each.at(load.case) for load in loads] for each in (F_U, P_M))
    first, given = _first_start(sheet, pulls), pull_of_given_power(sheet)
    sheet.derive(F_max, greatest(sheet, [*pulls, *first, *given]), Text(why, case=governing(sheet, P_M).title))
    sheet.derive(P_max, greatest(sheet, [*powers, *(pull * v / for_power(sheet) for pull in first)]))


def pull_of_given_power(sheet: ConveyorSheet) -> list[Variable]:
    """Find the pull that a given power implies. Return it in a list if it exceeds the effective pull."""
    if not (sheet.is_given(P_M) or sheet.is_given(P_A)):
        return []
    pulls: list[Expression] = [P_A / v] if sheet.is_given(P_A) else []
    if sheet.is_given(P_M):
        pulls.append(P_M * for_power(sheet) / v if sheet[P_M] >= 0 else P_M / (for_power(sheet) * v))
    if sheet[pull := greatest(sheet, pulls)] <= abs(sheet[F_U]) * (1 + 1e-6):
        return []
    sheet.derive(F_given, pull, _("The given power is more than the pull needs, and the drive must carry its torque."))
    if sheet[F_given] > abs(sheet[F_U]) * (1 + ROUNDED):
        text = _(
            "The given power implies an effective pull of {implied}, against {pull}. The drive is sized for the "
            "greater. Which of the two holds for the belt and its tensions is to be confirmed."
        )
        sheet.open_item("advice", (P_M if sheet.is_given(P_M) else P_A).name, Text(text, implied=F_given, pull=F_U))
    return [F_given]


def _first_start(sheet: ConveyorSheet, pulls: Sequence[Variable]) -> list[Variable]:
    """The pull for which a feeder's drive must be rated, so that it starts under a hopper that has just been filled."""
    if not sheet.has(hopper.F_more):
        return []
    sheet.assume(hopper.overload, 1.5, _("A motor and its gear unit give this much for a few seconds."))
    why = _("To start after the hopper is filled, the drive must be rated for the following pull too.")
    sheet.derive(F_first, maximum(max(pulls, key=sheet.__getitem__) + hopper.F_more, 0) / hopper.overload, why)
    return [F_first]


def _low_friction(sheet: ConveyorSheet) -> None:
    rules = resistances_of(sheet)
    why = _("A belt that is run in and warm may run this easily, whatever the drive is designed for.")
    if sheet.take(k_low):
        sheet.estimate(f_low, k_low * minimum(rules.friction, round(rules.low_friction / USUAL_SHARE, 3)), why)
    else:
        sheet.assume(f_low, rules.low_friction, why)
    if min(sheet[f_low], sheet[rules.friction]) > rules.low_friction * (1 + 1e-9):
        text = _("The brake and the backstop count on a friction of {given}, where {usual} is the usual lowest.")
        sheet.open_item("less-safe", f_low.name, Text(text, given=f_low, usual=Amount(rules.low_friction, "")))


def greatest(sheet: ConveyorSheet, terms: Sequence[Expression]) -> Expression:
    """The greatest of the terms by size, whatever its sign."""
    return maximum(*(abs(term) if sheet[term] < 0 else term for term in terms))


def governing(sheet: ConveyorSheet, variable: Variable) -> Load:
    """Return the load case in which a variable is greatest in size, whatever its sign."""
    return max(sheet.conveyor.loads, key=lambda load: abs(sheet[variable.at(load.case)]))


@reports
def by_case(
    sheet: ConveyorSheet, name: str, caption: str, variables: Sequence[Variable], loads: Sequence[Load]
) -> None:
    """A table for each mode, with a row for each variable that some load case finds, and a column for each case."""
    for mode, own in by_mode(loads):
        rows = [
            [phrase(variable.meaning), *(each if sheet.has(each) else None for each in found)]
            for variable in variables
            if any(map(sheet.has, found := [variable.at(load.case) for load in own]))
        ]
        titles = (load.heading if mode.titles else load.title for load in own)
        sheet.table(mode.named(name), mode.titled(caption), [None, *titles], rows)
