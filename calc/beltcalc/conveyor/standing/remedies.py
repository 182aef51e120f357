"""The smallest change of parts that lifts a check at a load, with whatever must change with it, and its cost."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from beltcalc.conveyor import names as n
from beltcalc.conveyor.as_built import values_of
from beltcalc.conveyor.options import prices
from beltcalc.conveyor.pulleys.names import SNUB
from beltcalc.conveyor.standing.judged import judged_by
from beltcalc.conveyor.standing.trials import Settings, Trials, failing, is_too_fast, value_of
from beltcalc.conveyor.standing.unknown import present, variables_of
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.drive.gear_unit import ratio
from beltcalc.drive.motor import MOTOR
from beltcalc.machine import Held, all_held
from beltcalc.machine.part import assemblies
from beltcalc.machine.standing import is_unknown
from beltcalc.sheet import Variable
from beltcalc.sheet.variable import AUTO, Value

MOST_ROUNDS = 6
WIDEST_WRAP = 220.0  # degrees, where there is a snub pulley to move
DEEPER = (35.0, 45.0)  # degrees of trough
KEPT = (n.v.name, n.B.name, n.take_up.name, "drive_pulley.diameter")  # which would make it another conveyor
_PRICED = {
    "belt": ("belt.type", "belt.strength", "belt.width", "belt.stiffness"),
    "drive": ("motor.", "gear_unit."),
    "idler_set": ("idlers.trough_angle", "idlers.transom", "belt.width", "carry_roller.", "return_roller."),
}


@dataclass(frozen=True)
class Change:
    variable: Variable
    old: Value | None
    new: Value


@dataclass(frozen=True)
class Remedy:
    settings: Settings  # as a brief gives them
    changes: list[Change]  # the same, as far as they tell a reader what to buy
    cost: float | None  # of the new parts that have a price
    is_priced: bool  # whether all have


def _groups(names: list[str]) -> list[Held]:
    return [each for each in all_held() if not set(names).isdisjoint(each.values)]


def _freeing(sheet: ConveyorSheet, names: tuple[str, ...]) -> dict[str, Value]:
    """Another speed takes another ratio, and another shaft end another bore. Else a gear unit keeps its ratio."""
    there = present(sheet, names)
    tied = {n.v: ratio} | {drive.pulley.end.diameter: drive.gear_unit.bore for drive in sheet.conveyor.drives}
    there += [other.name for own, other in tied.items() if own.name in there and sheet.has(other)]
    moves: dict[str, Value] = dict.fromkeys([*there, *sorted(values_of(_groups(there)))], AUTO)
    if ratio.name in moves and ratio.name not in there and sheet.is_given(ratio) and sheet.has(ratio):
        moves[ratio.name] = sheet.stated(ratio)
    return moves


def _first_moves(sheet: ConveyorSheet, check: str) -> Iterator[dict[str, Value]]:
    if check in ("belt.capacity", "belt.actual_capacity") and sheet.values.get(n.rolls.name) == 3:
        for angle in DEEPER:
            if math.radians(angle) > sheet[n.trough] + 1e-6:
                yield {n.trough.name: angle}
    if check.endswith("slip") and math.pi + 1e-6 < sheet[n.wrap] < math.radians(WIDEST_WRAP) - 1e-6:
        yield {n.wrap.name: WIDEST_WRAP}
    yield from filter(None, (_freeing(sheet, names) for names in judged_by(check)))


def _all_at_once(sheet: ConveyorSheet, check: str) -> dict[str, Value]:
    """Every part that it judges, and all that belongs with them, as a shaft does with its end."""
    judged = {name for names in judged_by(check) for name in present(sheet, names)}
    whole = (
        [name for part in members for held in part.as_built for name in held.values]
        for members in assemblies().values()
    )
    return _freeing(
        sheet, tuple(name for names in whole if judged.intersection(names) for name in names if name not in KEPT)
    )


def _rounded_up(value: Value) -> Value:
    """To three figures, unless it is a size of a series."""
    if isinstance(value, str | bool) or math.isclose(short := float(f"{value:.4g}"), value, rel_tol=1e-9):
        return value if isinstance(value, str | bool) else short
    step = 10 ** (math.floor(math.log10(abs(value))) - 2)
    return float(f"{math.ceil(value / step) * step:.3g}")


def _found(sheet: ConveyorSheet, variables: dict[str, Variable], held: Held | None, name: str) -> Value | None:
    source = name if name in variables or not held else held.specified.get(name, name)
    return value_of(sheet, variables[source]) if source in variables else None


def _in_figures(trials: Trials, moves: Settings, chosen: ConveyorSheet) -> dict[str, Value]:
    """What was chosen for the freed parts: under the names that the brief gives, or else the first that differs."""
    given, variables = trials.machine.given, variables_of(chosen)
    settings = {name: value for name, value in moves.items() if value != AUTO}
    freed = [name for name in moves if name not in settings]
    settings |= {name: AUTO for name in freed if name in given and not _groups([name])}
    for held in _groups(freed):
        new = {name: _found(chosen, variables, held, name) for name in held.values}
        differing = [name for name, value in new.items() if not (name in given and _same(value, given[name].value))]
        main = [name for name in differing if name not in held.details and new[name] is not None]
        own = [name for name in held.values if name in given and not given[name].revision]
        if not main:
            names = [name for name in differing if name in given and new[name] is not None]
        else:
            names = own if set(own) & set(main) else [*own, main[0]]
            names += held.specified if any(name in names and name not in variables for name in held.specified) else ()
        if any(name in given for name in held.values):
            settings |= {name: AUTO if (value := new[name]) is None else _rounded_up(value) for name in names}
    return settings


def _same(first: Value | None, second: Value) -> bool:
    return first == second or (isinstance(first, float) and isinstance(second, float) and math.isclose(first, second))


def _followed(
    trials: Trials, load: float, check: str, moves: dict[str, Value]
) -> tuple[Settings, ConveyorSheet] | None:
    """Make the moves, and replace in turn each part that they cause to fail."""
    before = trials.at(load)
    for _round in range(MOST_ROUNDS):
        if not (before and (chosen := trials.changed(load, moves))):
            return None
        settings = _in_figures(trials, moves, chosen)
        if not (after := trials.changed(load, settings)) or (is_too_fast(after) and not is_too_fast(before)):
            return None
        if not (broken := [name for name in failing(after) if name not in failing(before)]):
            return None if check in failing(after) else (settings, after)
        options = ([_freeing(before, names) for names in judged_by(name)] for name in broken)
        more = [next((each for each in own if not each.keys() <= moves.keys()), {}) for own in options]
        if not any(more):
            return None
        moves = {name: value for each in (*more, moves) for name, value in each.items()}
    return None


def _changes(trials: Trials, settings: Settings, after: ConveyorSheet) -> Iterator[Change]:
    """A motor is told by its power, which says more than its designation."""
    variables, given = variables_of(trials.sheet) | variables_of(after), trials.machine.given
    names = (name.replace("motor.model", "motor.power") for name, value in settings.items() if value != AUTO)
    replaced = [
        each for each in _groups(list(settings)) if ({*each.values} - {*each.details, ratio.name}) & settings.keys()
    ]
    details = {name for each in replaced for name in each.details} | {MOTOR.n_N.name}
    names = (name for name in names if name not in details)
    for name in dict.fromkeys(filter(after.values.__contains__, names)):
        new, old = value_of(after, variables[name]), given.get(name)
        if not (old and _same(old.value, new)):
            yield Change(variables[name], None if is_unknown(trials.sheet, name) or not old else old.value, new)
    before = trials.sheet
    if after.has(SNUB.diameter) and not before.has(SNUB.diameter):
        yield Change(SNUB.diameter, None, value_of(after, SNUB.diameter))
    if (
        ratio.name not in settings
        and after.has(ratio)
        and before.has(ratio)
        and abs(after[ratio] / before[ratio] - 1) > 0.01
    ):
        yield Change(ratio, float(f"{before[ratio]:.3g}"), float(f"{after[ratio]:.3g}"))


def _cost(changes: list[Change], after: ConveyorSheet) -> tuple[float | None, bool]:
    """A new part costs its whole price, since the old one is bought already."""
    listed, amounts, masses = prices.given_prices(after), prices.amounts(after), prices.pulley_masses(after)
    items: dict[str, float] = {}
    is_priced = True
    for name in (each.variable.name for each in changes):
        plain = name.split(".", 2)[2] if name.startswith("drives.") else name
        own = {
            kind: listed[kind] * amounts[kind]
            for kind, starts in _PRICED.items()
            if plain.startswith(starts) and kind in listed
        }
        for pulley, mass in masses.items():
            if name in (pulley.diameter.name, pulley.face.name, pulley.shaft.name) and "pulleys" in listed:
                own[pulley.name] = listed["pulleys"] * mass
        items, is_priced = items | own, is_priced and (bool(own) or name == n.v.name)
    return sum(items.values()) if items else None, is_priced and bool(items)


def remedy(trials: Trials, check: str, load: float) -> Remedy | None:
    """Of the changes that make the check pass at this load and no other fail: the cheapest, or else the fewest."""

    def made(moves: dict[str, Value]) -> Iterator[Remedy]:
        if moves and (followed := _followed(trials, load, check, moves)):
            changes = sorted(_changes(trials, *followed), key=lambda each: each.variable.name not in moves)
            yield from [Remedy(followed[0], changes, *_cost(changes, followed[1]))] * bool(changes)

    found = [each for moves in _first_moves(trials.sheet, check) for each in made(moves)]
    found = found or list(made(_all_at_once(trials.sheet, check)))
    if found and all(each.is_priced for each in found):
        return min(found, key=lambda each: each.cost or 0)
    return min(found, key=lambda each: len(each.changes), default=None)
