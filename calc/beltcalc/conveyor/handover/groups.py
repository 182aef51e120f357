"""Lays out the pulleys that stand at one place, closely enough for statics: each span is tangent to its pulleys.

Places and directions are complex numbers, x + iz.
"""

import cmath
from collections.abc import Sequence
from typing import NamedTuple

from beltcalc.conveyor.path import Placed
from beltcalc.conveyor.pulleys.names import BEND, TAKE_UP
from beltcalc.conveyor.state import ConveyorSheet

GAP = 0.25  # diameters of free belt after a pulley
DROP = 1.0  # m of free belt, at least, on either side of a take-up pulley


class Laid(NamedTuple):
    """The belt arrives along `meets` and goes on along `leaves`, in the order in which the group was laid."""

    placed: Placed
    centre: complex
    radius: float  # negative where the belt turns anticlockwise
    meets: complex
    leaves: complex


class Group(NamedTuple):
    pulleys: list[Laid]
    end: complex  # where the belt leaves it

    def depth(self, corner: complex, along: complex) -> float:
        """How far below the carrying run the belt then lies."""
        return -((self.end - corner) / along).imag


class Run(NamedTuple):
    """The belt comes from `start` along `meets`, and is to go on along `leaves`. The `way` is -1 against its travel."""

    start: complex
    meets: complex
    leaves: complex
    way: int = 1


def lay(sheet: ConveyorSheet, pulleys: Sequence[Placed], run: Run, lower: float = 0) -> Group:
    """The belt hangs plumb in a take-up's loop, and comes out of it `lower` than it would with two like legs."""
    laid, at, heading, is_hanging = [], run.start, run.meets, False
    for placed in pulleys:
        diameter, sense = sheet[placed.pulley.diameter], placed.sense * run.way
        leaves = heading * cmath.exp(-1j * sense * sheet[placed.wrap if placed.laid is None else placed.laid])
        gap = GAP * diameter
        if placed.pulley is TAKE_UP:
            leaves, gap = 1j, DROP + max(-lower, 0)
        elif placed.pulley is BEND:
            is_hanging = not is_hanging
            leaves, gap = (-1j, DROP + max(lower, 0)) if is_hanging else (run.leaves, gap)
        elif placed.at is not None:  # a drive in the return run, which lies evenly between its turning pulleys
            gap = DROP / 2
        radius = sense * diameter / 2
        laid.append(Laid(placed, centre := at - 1j * radius * heading, radius, heading, leaves))
        at, heading = centre + (1j * radius + gap) * leaves, leaves
    return Group(laid, at)


def lay_to(sheet: ConveyorSheet, pulleys: Sequence[Placed], run: Run, corner: complex, depth: float) -> Group:
    """So that the return run goes on at a given depth.

    A take-up's loop does that by the lengths of its legs. A lone idle pulley is put midway between the two runs.
    """
    along = run.leaves * -run.way
    if any(each.pulley is TAKE_UP for each in pulleys):
        return lay(sheet, pulleys, run, (depth - lay(sheet, pulleys, run).depth(corner, along)) / along.real)
    (only,), down = pulleys, -1j * along * depth
    return Group([Laid(only, corner + down / 2, run.way * depth / 2, run.meets, run.leaves)], corner + down)
