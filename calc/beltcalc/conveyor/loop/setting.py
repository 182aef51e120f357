"""The setting of the take-up: the least that serves every limit in every case and state, and the checks on it."""

from beltcalc.conveyor.curves.asked import TENSION, T_curves
from beltcalc.conveyor.loop import steady
from beltcalc.conveyor.loop.cases import Q_peak, report
from beltcalc.conveyor.loop.governing import Governing, limits_of
from beltcalc.conveyor.loop.marks import wording
from beltcalc.conveyor.loop.model import TakeUp, slip_of
from beltcalc.conveyor.loop.names import FOR_TRANSITIONS, T_fit
from beltcalc.conveyor.loop.steady import T_ask, check_tension, dT_ref
from beltcalc.conveyor.modes.loads import Load
from beltcalc.conveyor.modes.names import side
from beltcalc.conveyor.names import F_U, T_1, T_2, T_3, F_max, T_tu, g, m_cw, take_up_position
from beltcalc.conveyor.pulleys.names import TAKE_UP
from beltcalc.conveyor.resistance.power import governing
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.waves import names as waves
from beltcalc.sheet import Amount, Condition, Expression, Text, Variable, _, maximum
from beltcalc.sheet.solver import once_settled, reports

T_steady = Variable("tension.steady_need", "T_st", _("Take-up tension that steady running needs"), "N")
WORTH_MOVING = 0.9  # of the greatest tension, below which the counterweight leaves its usual place
COSTLY, COSTLY_FROM = 1.25, 20e3  # times the tension of the normal loads, and N


def place_take_up(sheet: ConveyorSheet) -> None:
    """Choose the end of the return strand at which the counterweight hangs, unless the brief gives it."""
    loop = sheet.conveyor.loop
    load, table = governing(sheet, F_U), sheet.conveyor.states.table
    pull = load.mode.way * sheet[F_U.at(load.case)]
    if sheet.has(side) and not sheet.is_given(side):
        why = _("The take-up goes on the side of the drive that is slack at the maximum pull.")
        _decide(sheet, side, "tail" if pull >= 0 else "head", why)
    if loop.held is None or sheet.is_given(take_up_position) or sheet.word(take_up_position) == "return":
        return
    if sheet.conveyor.luffs:
        return
    usual, other = ("head", "tail") if pull >= 0 else ("tail", "head")

    def greatest(place: str) -> float:
        take_up = TakeUp(loop.lengths, loop.ends[place].index, locks=loop.locks)
        return max(map(take_up.need, table)) + max(map(take_up.peak, table))

    place = other if greatest(other) < WORTH_MOVING * greatest(usual) else usual
    why = _("The counterweight goes on the slack side of the drive, unless the other end lowers the greatest tension.")
    if loop.locks:
        why = _("The winch goes on the slack side of the drive, unless the other end lowers the maximum tension.")
    _decide(sheet, take_up_position, place, why)


def _decide(sheet: ConveyorSheet, variable: Variable, place: str, why: str) -> None:
    used = sheet.word(variable)
    sheet.decide(variable, sheet.kept(variable) or place, why, [F_max])
    sheet.conveyor.take_up_moves |= sheet.word(variable) != used
    sheet.values[variable.name] = used  # another place has other pulleys, which only the next pass can have


def _follows_weight(sheet: ConveyorSheet) -> bool:
    return sheet.conveyor.loop.held is not None and sheet.is_given(m_cw)


def is_fixed(sheet: ConveyorSheet) -> bool:
    """Say whether the brief fixes the take-up's setting, by a tension or by the counterweight."""
    return _follows_weight(sheet) or any(map(sheet.is_given, (T_tu, T_1, T_2, T_3)))


def _fix(sheet: ConveyorSheet) -> None:
    loop = sheet.conveyor.loop
    if sheet.take(T_tu):
        return
    if _follows_weight(sheet):
        sheet.take(m_cw)
        weight = (m_cw + TAKE_UP.mass if sheet.conveyor.path.has_loop else m_cw) * g
        sheet.derive(T_tu, weight / 2, _("The brief gives the counterweight, which hangs on two strands."))
        return
    places = ((T_2, loop.slack(sheet[F_U])), (T_3, loop.tail), (T_1, loop.tight(sheet[F_U])))
    fixed = [(tension, point) for tension, point in places if sheet.is_given(tension)]
    sheet.need(*(tension for tension, _point in fixed))
    why = _("The brief gives a tension, which fixes the setting.")
    sheet.derive(T_tu, maximum(*(tension - point.offset for tension, point in fixed)) + dT_ref, why)


def fixed_ahead(sheet: ConveyorSheet) -> float | None:
    """Return the take-up's tension if the brief fixes it, without recording a step."""
    if not is_fixed(sheet):
        return None
    steady.walk(scratch := sheet.fork(), sheet.conveyor.loads[0])
    steady.take_up_offset(scratch)
    _fix(scratch)
    return scratch[T_tu]


@wording
def asks_most(sheet: ConveyorSheet) -> Load:
    """Return the load case that needs the most take-up tension in steady running."""
    return max(sheet.conveyor.loads, key=lambda load: sheet[T_ask.at(load.case)])


def set_take_up(sheet: ConveyorSheet, worst: dict[Governing, Text]) -> Text:
    """Set the take-up to the greatest tension needed, unless the brief fixes it. Return what needs the most.

    `worst` has the case and state of each limit.
    """
    asked: dict[Expression, Text] = {
        T_steady: Text(_("{case}; {state}"), case=asks_most(sheet).title, state=Text("running"))
    }
    asked |= {limit.need: title for limit, title in worst.items()}
    if (
        sheet.conveyor.path.has_loop
        and not sheet.conveyor.loop.locks
        and sheet[weight := TAKE_UP.mass * g / 2] > sheet[T_steady]
    ):
        asked[weight] = Text(_("the weight of the take-up pulley"))
    if for_waves := sheet.asked(waves.TENSION):
        sheet.note(_("The elastic waves, which are simulated further on, need more than the rigid belt did."))
        report(sheet, waves.T_ask, for_waves)
        asked[waves.T_ask] = Text(_("the elastic waves"))
    if for_curves := sheet.asked(TENSION):
        sheet.note(_("A slacker belt would buckle in any vertical curve that fits the route."))
        report(sheet, T_curves, for_curves)
        asked[T_curves] = Text(_("the vertical curves"))
    if for_transitions := sheet.asked(FOR_TRANSITIONS):
        report(sheet, T_fit, for_transitions)
        asked[T_fit] = Text(_("the short transitions"))
    most = _greatest(sheet, asked)
    if is_fixed(sheet):
        _fix(sheet)
    else:
        sheet.derive(
            T_tu, maximum(*asked), Text(_("One setting must serve them all. What governs is: {case}."), case=most)
        )
        _cost_of_the_flood(sheet)
    return most


@wording
def _greatest(sheet: ConveyorSheet, asked: dict[Expression, Text]) -> Text:
    return asked[max(asked, key=lambda need: round(sheet[need], 3))]


@reports
def _cost_of_the_flood(sheet: ConveyorSheet) -> None:
    is_raised = sheet.has(waves.T_ask) or sheet.has(T_curves)
    if sheet.is_given(Q_peak) or sheet[T_tu] < COSTLY_FROM or is_raised:
        return
    take_up = sheet.conveyor.loop.take_up
    normal = max(
        sheet[T_steady], *(take_up.need(each) for each in sheet.conveyor.states.table if not each.loading.upset)
    )
    if sheet[T_tu] > COSTLY * normal:
        text = _(
            "The flooded belt raises the take-up's tension from {normal} to {tension}. If the feed cannot flood the "
            "belt, give duty.peak_capacity."
        )
        sheet.open_item("advice", Q_peak.name, Text(text, normal=Amount(normal, "N"), tension=T_tu))


def _severity(sheet: ConveyorSheet, condition: Condition) -> float:
    demand, capacity = sheet[condition.demand], sheet[condition.capacity]
    return round(demand / capacity, 9) if capacity > 0 else 1e9 - capacity


@once_settled
def check(sheet: ConveyorSheet, worst: dict[Governing, Text]) -> None:
    """Check slip and sag at their worst, by the method's rule for steady running and in every other state."""
    loop = sheet.conveyor.loop
    found: dict[str, list[tuple[Condition, Text]]] = {
        name: [(limit.condition(sheet), worst[limit])] for name, limit in limits_of(sheet).items()
    }
    for load in sheet.conveyor.loads:
        case, pull = load.case, load.mode.way * sheet[F_U.at(load.case)]
        limits = [(slip_of(each.number), each.T_slip, loop.slack(pull, each)) for each in loop.sides]
        limits += [
            (steady.SAG_CHECKS[limit], limit, point) for limit, point in steady.sag_points(sheet, load, case).items()
        ]
        for name, limit, point in limits:
            tension = T_tu if point is loop.held else T_tu - dT_ref.at(case)
            tension = tension if point in (loop.held, loop.leaving) else tension + point.offset.at(case)
            found[name].insert(-1, (limit.at(case) <= tension, load.title))
    for name, conditions in found.items():
        condition, title = max(conditions, key=lambda pair: _severity(sheet, pair[0]))
        check_tension(sheet, name, condition, Text(_("The worst case is: {case}."), case=title))
