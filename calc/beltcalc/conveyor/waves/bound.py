"""A bound on the waves, from the rigid walk alone. A belt that is safe by it need not be simulated.

A force that changes at once swings the tension about its new value, by as much as that has changed. This happens as a
start or a stop sets in, and again as it ends. A wave carries the swing along, so every point gets the largest.
"""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from beltcalc.conveyor.belt.strength import allowed_peak
from beltcalc.conveyor.loop.model import Situation
from beltcalc.conveyor.motion.starting import t_1
from beltcalc.conveyor.names import T_tu
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.waves.events import before_and_after, build_up, events_of, is_ramped
from beltcalc.conveyor.waves.model import MOMENT
from beltcalc.conveyor.waves.names import wanted


class Swing(NamedTuple):
    """About one state of a start or a stop."""

    about: Situation
    tensions: list[float]
    size: float


def is_quick(sheet: ConveyorSheet) -> bool:
    """Whether each swing is over in a moment. Sag and slip then need to hold only as the rigid walk has them."""
    return sheet[t_1] <= 2 * MOMENT


def swings(sheet: ConveyorSheet) -> Iterator[Swing]:
    """Yield a bound on the swing of tension as each start or stop begins, and as it ends."""
    take_up = sheet.conveyor.loop.take_up
    for event in events_of(sheet):
        before, after = before_and_after(event)
        first, during, last = (take_up.tensions(each, sheet[T_tu]) for each in (before, event, after))
        onset, ending = (
            max(abs(one - other) for one, other in zip(each, during, strict=True)) for each in (first, last)
        )
        # A stop begins with the cut of the power, and a ramp with whatever force breaks the belt away.
        if event.state == "starting" and not is_ramped(sheet) and (time := build_up(sheet, event)):
            onset *= min(sheet[t_1] / (math.pi * time), 1)
        yield Swing(event, during, onset)
        yield Swing(after, last, max(onset, ending))


def _lack(sheet: ConveyorSheet, swing: Swing) -> float:
    """Of tension, to stay taut; and if the swing lasts, against sag and slip."""
    about, tensions, size = swing
    if is_quick(sheet):
        return size - min(tensions)
    lacks = [sag - tensions[point] + size for strand in about.loading.transient_sags for point, sag in strand]
    for drive in about.loading.drives:
        sides = tensions[drive.leg], tensions[(drive.leg + 1) % len(tensions)]
        lacks.append(drive.grip * (abs(sides[0] - sides[1]) + 2 * size) - min(sides) + size)
    return max(lacks)


def is_due(sheet: ConveyorSheet, found: Iterable[Swing]) -> bool:
    """Say whether the swings could slacken or overload the belt, so that its waves must be simulated."""
    allowed = allowed_peak(sheet)
    return any(max(_lack(sheet, each), max(each.tensions) + each.size - allowed) > 0 for each in found)


def is_wanted(sheet: ConveyorSheet) -> bool:
    """Say whether to simulate the waves: as the brief says, or else if the bound leaves the belt in doubt."""
    if sheet.is_given(wanted):
        return bool(sheet.stated(wanted))
    return sheet.conveyor.loop.locks or is_due(sheet, swings(sheet))  # no bound knows how fast a winch is
