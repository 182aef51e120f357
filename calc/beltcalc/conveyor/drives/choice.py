"""The layout of the drives, where the brief is silent and one drive may be too much: each usual one is designed."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from beltcalc.conveyor.drives.arrangement import LAYOUT, ROUGH, TRIED, Layout, own_transmission
from beltcalc.conveyor.drives.names import DRIVES, is_shared
from beltcalc.conveyor.loop.names import T_A
from beltcalc.conveyor.names import B, L, P_max, T_tu, belt_type, k_N, position
from beltcalc.conveyor.pulleys.names import PULLEYS
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.errors import DesignError
from beltcalc.sheet import Amount, Given, Text, _
from beltcalc.sheet.solver import Solver

# Our own rules of thumb.
WORTH_TRYING = 110e3  # W of one motor, below which a second drive costs more than a class of belt
MOTOR_STEPS = (315e3, 1000e3, 2500e3)  # W
LONG, POWERFUL = 1000, 1000e3  # m from which a tail drive, and W from which more motors, are tried

# A brief that gives any of these describes one drive.
_ONE_DRIVE = (
    "drives.", "drive.position", "drive.at", "drive.wrap", "drive_pulley.", "motor.model", "motor.power",
    "motor.inertia", "motor.torque", "gear_unit.model", "gear_unit.ratio", "gear_unit.torque",
    "coupling.model", "coupling.torque",
    "tension.", "take_up.tension", "take_up.counterweight", "starting.torque_limit", "starting.drive_mass",
    "starting.fluid_coupling", "brake.torque", "brake.model", "brake.rated_torque", "backstop.torque", "backstop.model",
)  # fmt: skip


def is_open(given: Mapping[str, Given]) -> bool:
    """Say whether the brief leaves the layout of the drives to be chosen."""
    return not own_transmission(given) and not any(name.startswith(_ONE_DRIVE) for name in given)


def best(solver: Solver[ConveyorSheet], ahead: Callable[[], ConveyorSheet]) -> ConveyorSheet:
    """Design with one drive, try the usual layouts too if that fails or its motor is large, and return the best.

    `ahead` gives the sheet as far as the power. If no layout can be built, the fault raised is the strongest's.
    """
    designs: dict[Layout, ConveyorSheet] = {}
    try:
        known = solver.solve()
        if _largest_motor(known) < WORTH_TRYING:
            return known
        designs[((known.word(position), 1),)] = known
    except DesignError as error:
        known, refusal = ahead(), error
    sizes = {each.hub_diameter.name: size for each in PULLEYS if (size := known.expected(each.hub_diameter))}
    for layout in _usual(known.word(position), known[L], known[P_max]):
        try:
            designs[layout] = solver.solve(sizes | LAYOUT.of(layout) | ROUGH.of(True))
        except DesignError as error:
            refusal = error
    if not designs:
        raise refusal
    won = min(designs, key=lambda layout: _rank(layout, designs[layout]))
    tried = [
        {"layout": layout, "cells": _cells(sheet), "rank": _rank(layout, sheet)}
        | {"loss": _loss(layout, sheet, won, designs[won])}
        for layout, sheet in designs.items()
    ]
    return solver.resume(designs[won], LAYOUT.of(won) | TRIED.of(tried) | ROUGH.of(False))


def held_layout(sheet: ConveyorSheet) -> dict[str, Given]:
    """Return the given values that would keep the chosen layout of the drives, if one was chosen."""
    chosen = sheet.asked(LAYOUT)
    if chosen and not is_shared(sheet):
        return {position.name: Given(chosen[0][0])}
    held: dict[str, Given] = {}
    for drive, (end, count) in zip(sheet.conveyor.drives, chosen, strict=False):
        held |= {f"{DRIVES}.{drive.number}.position": Given(end), drive.motors.name: Given(count)}
    return held


def _largest_motor(sheet: ConveyorSheet) -> float:
    return max(sheet[drive.motor.P_N] for drive in sheet.conveyor.drives)


def _usual(end: str, length: float, power: float) -> Iterator[Layout]:
    """A falling belt is held back by the pulley that it meets last, so that one has the more motors."""
    if power > MOTOR_STEPS[0] / 1.1:
        yield ((end, 2),)
    yield ((end, 1), (end, 1))
    if power > MOTOR_STEPS[0] / 1.1:
        yield ((end, 2), (end, 1)) if end == "head" else ((end, 1), (end, 2))
    if power > POWERFUL:
        yield ((end, 2), (end, 2))
    if end == "head" and length >= LONG:
        yield (("head", 2), ("tail", 1))
        if power > POWERFUL:
            yield (("head", 2), ("head", 1), ("tail", 1))
        if power > 4 * POWERFUL:
            yield (("head", 2), ("head", 2), ("tail", 2))


def _rank(layout: Layout, sheet: ConveyorSheet) -> tuple[float, ...]:
    failed = sum(not check.passed for check in sheet.checks)
    step = sum(_largest_motor(sheet) > each for each in MOTOR_STEPS)
    return failed, round(sheet[k_N * B]), step, len(layout), sum(count for _end, count in layout), sheet[T_A]


def _cells(sheet: ConveyorSheet) -> list[Any]:
    belt = sheet.word(belt_type) if sheet.has(belt_type) else Amount(sheet[k_N], k_N.unit)
    return [belt, Amount(_largest_motor(sheet), "kW"), Amount(sheet[T_tu], "kN"), Amount(sheet[T_A], "kN")]


def _loss(layout: Layout, sheet: ConveyorSheet, won: Layout, winner: ConveyorSheet) -> dict[str, Any] | None:
    """The first count on which a layout is worse: what it needs, against what the winner does."""
    counts = (
        (_("Failed checks"), ""), (_("Breaking force of the belt"), "kN"), (_("Rated power"), "kW"),
        (_("Driven pulleys"), ""), (_("Motors"), ""), (_("Greatest tension"), "kN"),
    )  # fmt: skip
    for (title, unit), own, other in zip(counts, _rank(layout, sheet), _rank(won, winner), strict=True):
        if own > other:
            own, other = (_largest_motor(sheet), _largest_motor(winner)) if unit == "kW" else (own, other)
            return {"criterion": Text(title), "required": Amount(own, unit), "offered": Amount(other, unit)}
    return None
