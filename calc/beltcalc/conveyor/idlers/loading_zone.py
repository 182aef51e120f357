"""Whether closer idlers after the loading point earn their place: where sag alone sets the take-up, they lower it."""

import math

from beltcalc.conveyor.curves.asked import T_curves
from beltcalc.conveyor.idlers.sets import CLEAR, ZONE, L_c, d_R
from beltcalc.conveyor.loop import setting
from beltcalc.conveyor.loop.governing import LIMITS
from beltcalc.conveyor.loop.names import T_fit
from beltcalc.conveyor.names import L, T_tu, a_o, g
from beltcalc.conveyor.pulleys.names import TAKE_UP
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.transfer import hopper
from beltcalc.conveyor.waves import names as waves
from beltcalc.sheet.solver import once_settled

# Our own rule: they must save this share of the take-up's tension and this much, within this share of the route.
WORTH_SHARE, WORTH, LONGEST = 0.15, 1e3, 1 / 3  # N
STILL_WORTH = 0.05


@once_settled
def consider(sheet: ConveyorSheet) -> None:
    """Ask for the shortest zone that saves all it can, and give it up if the waves or the curves take that back."""
    if sheet.conveyor.reverses:  # which is fed at both ends
        return
    if sheet.is_given(a_o) or sheet.is_given(L_c) or hopper.is_used(sheet) or sheet[a_o] < sheet[2 * CLEAR * d_R]:
        return
    length, without = sheet.asked(ZONE)
    if length and not setting.is_fixed(sheet) and sheet[T_tu] > (1 - STILL_WORTH) * without:
        sheet.ask(ZONE, (0.0, without))
    if without or sheet[LIMITS["sag_carry"].need] < (1 - WORTH_SHARE) * sheet[T_tu]:
        return
    first = sheet[sheet.conveyor.sections[0].length]
    most = math.floor(min(first, LONGEST * sheet[L]) / sheet[a_o])
    others, at_tail = _needs(sheet)
    without = max(others, *(need for need, _sag, _rise in at_tail))
    best = max(others, *(need - min(sag / 2, rise * most * sheet[a_o] / first) for need, sag, rise in at_tail))
    is_needed = not setting.is_fixed(sheet) or sheet[T_tu] < without  # a given setting may be high enough as it is
    if is_needed and without - best >= max(WORTH, WORTH_SHARE * without):
        share = max((need - best) / rise for need, _sag, rise in at_tail if need > best and rise > 0)
        sheet.ask(ZONE, (round(math.ceil(share * first / sheet[a_o] - 1e-6) * sheet[a_o], 6), without))


def _needs(sheet: ConveyorSheet) -> tuple[float, list[tuple[float, float, float]]]:
    """What all else asks of the take-up. For sag at the loading point: each need, its limit and the leg's rise."""
    loop, at_tail = sheet.conveyor.loop, []
    others = [sheet[each] for each in (waves.T_ask, T_curves, T_fit) if sheet.has(each)]
    others += [sheet[TAKE_UP.mass * g / 2]] if loop.path.has_loop and not loop.locks else []
    for situation in sheet.conveyor.states.table:
        held, loading = loop.take_up.held(situation), situation.loading
        others += [bound.floor + held for name, bound in situation.bounds().items() if name != "sag_carry"]
        leg, points = loading.legs[loop.first_carrying], loading.loading_points(loop.first_carrying)
        for point, sag in loading.sags[0] if situation.is_steady else ():
            need = sag - situation.offsets[point] + held
            if point in points:
                at_tail.append((need, sag, leg.friction + leg.weight))
            else:
                others.append(need)
    return max(others), at_tail
