"""The layout of the drives, where the brief is silent and one drive may be too much: each usual one is designed."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from beltcalc.conveyor.drives.arrangement import BEFORE_PARTS, LAYOUT, ROUGH, TRIED, Layout, listed, own_transmission
from beltcalc.conveyor.drives.names import DRIVES, is_shared
from beltcalc.conveyor.loop.names import T_A
from beltcalc.conveyor.names import B, L, P_max, T_tu, belt_type, k_N, position
from beltcalc.conveyor.pulleys.names import PULLEYS
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive.derating import derated
from beltcalc.drive.motor import MOTOR, is_chosen, reserve
from beltcalc.errors import DesignError, InputError
from beltcalc.machine.standing import existing
from beltcalc.sheet import Amount, Given, Text, _
from beltcalc.sheet.solver import Pass, Requests, Solver

# Our own rules of thumb.
WORTH_TRYING = 110e3  # W of one motor, below which a second drive costs more than a class of belt
MOTOR_STEPS = (315e3, 1000e3, 2500e3)  # W
LONG, POWERFUL = 1000, 1000e3  # m from which a tail drive, and W from which more motors, are tried

NEARLY = 0.7  # of WORTH_TRYING: a smaller power never gets so large a motor, whatever the other parts

# A brief that gives any of these places its drives, or has figures of a drive that exists.
_PLACED = re.compile(
    r"drive\.(position|at)|drives\.\d\.(position|at|share|wrap|friction|motors)$|tension\.|motor\.(inertia|torque)"
    r"|starting\.(torque_limit|drive_mass|fluid_coupling)"
)
# The values whose size follows from the layout, so that they have no say in its choice.
_SIZED = (
    "drives.", "drive.wrap", "drive_pulley.", "motor.model", "motor.power", "gear_unit.model", "gear_unit.ratio",
    "gear_unit.torque", "coupling.model", "coupling.torque", "take_up.tension", "take_up.counterweight",
    "brake.torque", "brake.model", "brake.rated_torque", "backstop.torque", "backstop.model",
)  # fmt: skip
_UNIT = re.compile(r"((?:drives\.\d\.)?(?:motor|gear_unit))\.(?:model|power|ratio|torque)$")
Work = Callable[[Mapping[str, Given], Pass, str | None], ConveyorSheet]  # one pass of a brief, up to a stage


def is_open(given: Mapping[str, Given]) -> bool:
    """Say whether the brief leaves the layout to be chosen. A motor with its gear unit describes one drive."""
    units = {found[1] for name in given if (found := _UNIT.match(name))}
    if given.get(existing.name, Given(False)).value:  # whose drives are where they are
        return False
    return len(units) < 2 and not own_transmission(given) and not any(map(_PLACED.match, given))


def best(given: Mapping[str, Given], work: Work) -> ConveyorSheet:
    """Design with the best layout of the drives for the duty, and with the parts that the brief gives."""
    duty = {name: each for name, each in given.items() if not name.startswith(_SIZED)}
    solver = _solver(given, work)
    if len(duty) == len(given):
        return _finished(_search(duty, work), solver)
    try:
        plain = solver.solve()  # with one drive, or with as many as the brief names
    except (DesignError, InputError) as error:
        if isinstance(error, InputError) and listed(given) <= 2:  # a third drive has no place but in a layout
            raise
        found = _search(duty, work)
        if len(found.layout) < max(listed(given), 1):
            raise
        return _finished(found, solver, BEFORE_PARTS.of(True))
    if plain[derated(plain, P_max)] * plain.stated(reserve, 1) < NEARLY * WORTH_TRYING:
        return plain
    try:
        return _with_given_parts(_search(duty, work), plain, solver)
    except DesignError:
        return plain


class _Found(NamedTuple):
    """The outcome of a search. It has no layout where one small motor serves."""

    sheet: ConveyorSheet
    layout: Layout = ()
    tried: Sequence[Mapping[str, Any]] = ()
    single_motor: float = math.inf  # the rated power that one drive would have


def _finished(found: _Found, solver: Solver[ConveyorSheet], more: Requests | None = None) -> ConveyorSheet:
    if not found.layout:
        return found.sheet
    requests = LAYOUT.of(found.layout) | TRIED.of(found.tried) | ROUGH.of(False)
    return solver.resume(found.sheet, {**requests, **(more or {})})


def _with_given_parts(found: _Found, plain: ConveyorSheet, solver: Solver[ConveyorSheet]) -> ConveyorSheet:
    """Put the given parts into the layout that was found, unless they are evidently meant for the `plain` one."""
    if len(found.layout) < max(listed(plain.given), 1):
        return plain
    if _motors(found.layout) == 1:
        return _finished(found._replace(sheet=plain), solver, BEFORE_PARTS.of(True))
    is_nearer_one = plain[MOTOR.P_N] ** 2 > found.single_motor * found.sheet[MOTOR.P_N]
    if is_nearer_one and not is_chosen(plain, MOTOR):
        return plain
    shared = _finished(found, solver, BEFORE_PARTS.of(True))
    return plain if _failed(shared) and not _failed(plain) else shared


def _solver(given: Mapping[str, Given], work: Work) -> Solver[ConveyorSheet]:
    return Solver(lambda iteration: work(given, iteration, None))


def _search(given: Mapping[str, Given], work: Work) -> _Found:
    """Design with one drive, try the usual layouts too if that fails or its motor is large, and return the best.

    If no layout can be built, the fault raised is the strongest's.
    """
    solver, single_motor = _solver(given, work), math.inf
    designs: dict[Layout, ConveyorSheet] = {}
    try:
        known = solver.solve()
        if (single_motor := _largest_motor(known)) < WORTH_TRYING * (NEARLY if _has_weak_belt(known) else 1):
            return _Found(known)
        designs[((known.word(position), 1),)] = known
    except DesignError as error:
        known, refusal = work(given, Pass(), "drive"), error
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
    return _Found(designs[won], won, tried, single_motor)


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


def _motors(layout: Layout) -> int:
    return sum(count for _end, count in layout)


def _failed(sheet: ConveyorSheet) -> int:
    return sum(not check.passed for check in sheet.checks)


def _has_weak_belt(sheet: ConveyorSheet) -> bool:
    """Whether a given belt is too weak. One that is strong enough would be heavier, and take more power."""
    is_given = sheet.is_given(belt_type) or sheet.is_given(k_N)
    return is_given and any(check.name == k_N.name and not check.passed for check in sheet.checks)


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
    step = sum(_largest_motor(sheet) > each for each in MOTOR_STEPS)
    return _failed(sheet), round(sheet[k_N * B]), step, len(layout), _motors(layout), sheet[T_A]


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
