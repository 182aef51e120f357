"""Whether a snub pulley earns its place: more wrap needs less slack tension, and so less take-up and less belt."""

import math
from collections.abc import Callable
from itertools import product

from beltcalc.conveyor.drives.names import FIRST
from beltcalc.conveyor.layout import SNUBBED, WANTS_SNUB
from beltcalc.conveyor.loop import setting, steady
from beltcalc.conveyor.loop.governing import LIMITS
from beltcalc.conveyor.loop.steady import dT_ref
from beltcalc.conveyor.names import F_U, T_tu, m_cw, wrap
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.waves import names as waves
from beltcalc.sheet.solver import once_settled

# Our own rule: a saving counts from this much take-up tension, and is much at this share of it and this size.
LEAST, MUCH_SHARE, MUCH = 2e3, 0.15, 10e3  # N
CLEARLY = 1.1  # times much, from which the estimates of an unsettled design are trusted
NEARLY = 1.1  # times a given tension: the need is estimated with the belt and the pulleys of the design without one


def consider(sheet: ConveyorSheet, saves_a_class: Callable[[float], bool]) -> float:
    """Ask for a snub pulley if it saves much take-up tension, or a class of belt. Return the tension then saved.

    `saves_a_class` says whether the belt would be lighter with all its tensions that much lower. A snub pulley is
    never taken out again, so a close case waits until the design without one has settled.
    """
    if setting.is_fixed(sheet) or not _is_open(sheet) or not _slip_governs(sheet):
        return 0
    saved, much = sheet[T_tu] - _need_when_snubbed(sheet), max(MUCH, MUCH_SHARE * sheet[T_tu])
    is_worth = saved >= much or (saved >= LEAST and saves_a_class(saved))
    return saved if is_worth and sheet.ask(WANTS_SNUB, True, last_resort=saved < CLEARLY * much) else 0


@once_settled
def for_a_given_take_up(sheet: ConveyorSheet) -> None:
    """Ask for a snub pulley if the belt slips at the take-up's given tension or weight, and would grip with one."""
    if not (sheet.is_given(T_tu) or sheet.is_given(m_cw)) or not _is_open(sheet):
        return
    slips = any(not check.passed and check.name.endswith(".slip") for check in sheet.checks)
    if slips and _need_when_snubbed(sheet) <= NEARLY * sheet[T_tu]:
        sheet.ask(WANTS_SNUB, True)


def _is_open(sheet: ConveyorSheet) -> bool:
    """Whether the first drive has no snub pulley yet, and could have one."""
    if sheet.is_given(wrap) or sheet.asked(WANTS_SNUB) or sheet[T_tu] < LEAST:
        return False
    return not (placed := sheet.conveyor.path.driven[FIRST]).is_inner and placed.at is None


def _slip_governs(sheet: ConveyorSheet) -> bool:
    """If a limit of sag asks for nearly as much as the take-up has, no wrap can save enough."""
    return all(sheet[T_tu - limit.need] >= LEAST for limit in LIMITS.values() if not limit.drive)


def _need_when_snubbed(sheet: ConveyorSheet) -> float:
    scratch, loop = sheet.fork(), sheet.conveyor.loop
    scratch.values[wrap.name] = math.radians(SNUBBED)
    steady.grip(scratch)
    first = sheet.conveyor.drives[0]
    share = scratch[steady.grip_of(scratch, first)] / sheet[steady.grip_of(sheet, first)]
    take_up = loop.take_up
    needs = [
        max(bound.floor - (1 - share) * bound.demand * (name == "slip") for name, bound in each.bounds().items())
        + take_up.held(each)
        for each in sheet.conveyor.states.table
    ]
    for (case, way), drive in product(((load.case, load.mode.way) for load in sheet.conveyor.loads), loop.sides):
        slack, least = loop.slack(way * sheet[F_U.at(case)], drive), sheet[drive.T_slip.at(case)]
        needs.append(least * (1 if drive.owner else share) - sheet[slack.offset.at(case)] + sheet[dT_ref.at(case)])
    return max(*needs, sheet[waves.T_ask] if sheet.has(waves.T_ask) else 0)
