"""Alternatives to a design, ranked; and the highest capacity that the chosen components allow."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from beltcalc.catalog import Catalog
from beltcalc.conveyor import names as n
from beltcalc.conveyor.belt.strength import L_B
from beltcalc.conveyor.drives.choice import held_layout
from beltcalc.conveyor.drives.units import installed
from beltcalc.conveyor.given import fits
from beltcalc.conveyor.idlers.sets import z_o, z_u
from beltcalc.conveyor.light.pull import WIDTHS as LIGHT_WIDTHS
from beltcalc.conveyor.light.pull import L_g, carries_bulk, m, m_B, m_line
from beltcalc.conveyor.options.method_comparison import wanted as compares_methods
from beltcalc.conveyor.pulleys.names import DRIVE, RETURN
from beltcalc.conveyor.stages import settle
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.waves import bound as waves
from beltcalc.drive.motor import MOTOR
from beltcalc.drive.sizes import series_of
from beltcalc.errors import InputError, Said
from beltcalc.machine import all_held
from beltcalc.sheet import NOT_NEGATIVE, Amount, Given, Text, Variable, _, declare, phrase
from beltcalc.sheet.steps import Check
from beltcalc.sheet.variable import Value

MOST_DESIGNS = 2000
SHOWN = 12
SPEEDS = (0.8, 1.0, 1.25, 1.6, 2.0, 2.5, 3.15, 4.0, 5.0)  # m/s
TROUGHS = (20.0, 30.0, 35.0, 45.0)
GOALS = {"power": _("power"), "belt-mass": _("belt mass"), "cost": _("cost")}

wanted = declare("study.alternatives", "", _("Include the study of alternatives"), kind="flag")
goal = declare("study.rank_by", "", _("What the alternatives are ranked by"), choices=GOALS)
PRICES = {
    "belt": declare("prices.belt", "", _("Price of a kilogram of belt"), "", NOT_NEGATIVE),
    "idler_set": declare("prices.idler_set", "", _("Price of an idler set, per metre of belt width"), "", NOT_NEGATIVE),
    "pulleys": declare("prices.pulleys", "", _("Price of a kilogram of pulley"), "", NOT_NEGATIVE),
    "drive": declare("prices.drive", "", _("Price of a kilowatt of installed drive"), "", NOT_NEGATIVE),
    "energy": declare("prices.energy", "", _("Price of a kilowatt-hour"), "", NOT_NEGATIVE),
}
years = declare("prices.years", "", _("Years of energy that the cost includes"), "", (0, 100))
headroom_value = Variable("study.headroom", "", _("Highest load, as a share of the brief's"), "%")

Parameters = Mapping[str, Given]
Choice = Mapping[Variable, Value]


class Added(Protocol):
    """The checks that a project's notebook adds. Called with a design's values, it makes them for that design."""

    checks: list[Any]
    read: list[str]  # the values that the notebook reads as plain numbers
    lacking: dict[str, None]  # the checks that could not be made for some design

    def __call__(self, design: Mapping[str, Any]) -> list[Check]: ...


@dataclass(frozen=True)
class Alternative:
    choice: Choice
    size: Choice  # the width and the speed, whether chosen or following from the choice
    belt: str
    motor: float  # W
    scores: Mapping[str, float]  # by goal, in base units


@dataclass(frozen=True)
class Headroom:
    load: Variable
    value: float  # in the variable's unit
    factor: float
    check: Check | None  # None where the method's tables end before any check fails


@dataclass(frozen=True)
class Study:
    goal: str
    tried: int
    passing: int
    ranked: list[Alternative]
    present: Alternative
    headroom: Headroom | None
    added: Added | None = None


def _without_studies(given: Parameters) -> dict[str, Given]:
    return {name: value for name, value in given.items() if name not in (wanted.name, compares_methods.name)}


def usual_values(sheet: ConveyorSheet) -> dict[Variable, Sequence[Value]]:
    """The sensible widths, speeds and trough angles around a design."""
    if not sheet.has(n.B, n.Q_max):
        return {}
    rules = sheet.conveyor.method.resistances
    widths = [
        round(1000 * width, 6)
        for width in (series_of(sheet).widths if rules else LIGHT_WIDTHS)
        if 0.6 <= width / sheet[n.B] <= 1.65
    ]
    speeds = sorted({*(speed for speed in SPEEDS if 0.4 <= speed / sheet[n.v] <= 2), sheet[n.v]})
    troughs = {1: (0.0,), 5: (60.0,)}.get(int(sheet[n.rolls]), TROUGHS) if rules else (0.0, 20.0, 30.0)
    return {n.B: widths or [n.B.scale.from_base(sheet[n.B])], n.v: speeds, n.trough: troughs}


def explore(
    sheet: ConveyorSheet,
    vary: Mapping[Variable, Sequence[Value]] | None = None,
    rank_by: str | None = None,
    progress: Callable[[int, int], None] = lambda done, count: None,
    added: Added | None = None,
) -> Study:
    """Design each combination of the varied values around the settled `sheet`, and rank those that pass."""
    usual = not vary
    given, vary = _without_studies(sheet.given), vary or usual_values(sheet)
    if n.Q in vary or n.Q_V in vary:  # either takes the place of the other
        given = {name: value for name, value in given.items() if name not in (n.Q.name, n.Q_V.name)}
    given = held_layout(sheet) | given
    priced = any(price.name in given for price in PRICES.values())
    rank_by = rank_by or (str(given[goal.name].value) if goal.name in given else "cost" if priced else "power")
    present = _alternative(sheet, {each: _value(sheet, each) for each in vary if sheet.has(each)})
    if not vary:
        raise InputError(
            Said("this method has no usual alternatives: name what to vary, such as --vary 'belt.speed=1 m/s;2 m/s'")
        )
    if rank_by not in present.scores:
        lacking = (
            Said("give at least one of prices.belt, prices.drive and prices.energy")
            if rank_by == "cost"
            else Said("rank by power")
        )
        raise InputError(
            Said("this brief cannot be ranked by {rank_by}: {lacking}", rank_by=rank_by, lacking=lacking), goal.name
        )
    if (count := math.prod(map(len, vary.values()))) > MOST_DESIGNS:
        raise InputError(
            Said("that makes {count} designs: vary fewer values, for at most {most}", count=count, most=MOST_DESIGNS)
        )
    passing = []
    for done, values in enumerate(itertools.product(*vary.values()), 1):
        choice = dict(zip(vary, values, strict=True))
        tried = _try(given | {each.name: Given(value) for each, value in choice.items()}, sheet.catalog, added)
        if tried and all(check.passed for check in tried.checks) and not (n.v in vary and _too_fast(tried)):
            passing.append(_alternative(tried, choice))
        progress(done, count)
    ranked = sorted(passing, key=lambda each: (each.scores[rank_by], *each.scores.values()))
    ranked = _distinct(ranked) if usual else ranked
    return Study(rank_by, count, len(passing), ranked, present, headroom(sheet, added), added)


def _distinct(ranked: list[Alternative]) -> list[Alternative]:
    """A deeper trough that changes no score is no other design."""
    first: dict[tuple[object, ...], Alternative] = {}
    for each in ranked:
        first.setdefault((each.choice[n.B], each.choice[n.v], *each.scores.values()), each)
    return list(first.values())


def _too_fast(sheet: ConveyorSheet) -> bool:
    return any(name == n.v.name for _kind, name, _text in sheet.open_items)


def _try(given: Parameters, catalog: Catalog, added: Added | None) -> ConveyorSheet | None:
    try:
        sheet = settle(given, catalog, rigid=True)
    except InputError:
        return None
    fits.check(sheet)
    sheet.checks += added(sheet.values) if added else []
    return sheet


def _value(sheet: ConveyorSheet, variable: Variable) -> Value:
    value = sheet.values[variable.name]
    return value if isinstance(value, str | bool) else variable.scale.from_base(value)


def _alternative(sheet: ConveyorSheet, choice: Choice) -> Alternative:
    scores = {"power": sheet[n.P_max]}
    if sheet.has(L_B) or sheet.has(L_g):
        scores["belt-mass"] = sheet[m_B] if sheet.has(m_B) else sheet[L_B * n.q_B]
    prices = {name: sheet.stated(price) for name, price in PRICES.items() if sheet.is_given(price)}
    power = sheet[installed(sheet)] if sheet.has(MOTOR.P_N) else sheet[n.P_max]
    if prices:
        bulk = sheet.has(z_o)
        life = sheet.stated(years, 10)
        amounts = {
            "belt": scores.get("belt-mass", 0),
            "idler_set": sheet[(z_o + z_u) * n.B] if bulk else 0,
            "pulleys": sum(
                (len(sheet.conveyor.path.of(each)) if bulk else 1) * sheet[each.mass]
                for each in (sheet.conveyor.path.kinds if bulk else (DRIVE, RETURN))
                if sheet.has(each.mass)
            ),
            "drive": power / 1000,
            "energy": max(sheet[n.P_M], 0) / 1000 * (sheet[n.hours] if sheet.has(n.hours) else 16) * 365 * life,
        }
        scores["cost"] = sum(price * amounts[name] for name, price in prices.items())
    size = {each: _value(sheet, each) for each in (n.B, n.v) if sheet.has(each)}
    return Alternative(choice, size, sheet.word(n.belt_type) if sheet.has(n.belt_type) else "", power, scores)


def headroom(sheet: ConveyorSheet, added: Added | None = None) -> Headroom | None:
    """The highest load at which the same components pass, to a thousandth, and the check that then gives out."""
    bulk = sheet.conveyor.method.resistances or carries_bulk(sheet)
    load = next((each for each in ((n.Q, n.Q_V, n.q_G) if bulk else (m, m_line, n.F_U)) if sheet.is_given(each)), None)
    checks = [*sheet.checks, *(added(sheet.values) if added else ())]
    if load is None or not sheet[load] or not all(check.passed for check in checks):
        return None
    held = {name for each in all_held("chosen") for name in each.values}  # the take-up can be set again
    found = [step.found for step in sheet.steps if step.found]
    fixed = _without_studies(sheet.given) | {
        each.name: Given(_value(sheet, each)) for each in found if each.name in held
    }
    start = sheet.stated(load)

    def outcome(factor: float) -> tuple[bool, Check | None]:
        tried = _try(fixed | {load.name: Given(start * factor)}, sheet.catalog, added)
        failed = [check for check in tried.checks if not check.passed] if tried else []
        return bool(tried and not failed), max(failed, key=lambda check: check.utilisation, default=None)

    low, high = 1.0, 1.25
    while (result := outcome(high))[0] and high < 1000:
        low, high = high, high * 2
    first = result[1]
    while high / low > 1.001:
        passes, check = outcome(middle := (low + high) / 2)
        low, high, first = (middle, high, first) if passes else (low, middle, check)
    digits = 3 - math.floor(math.log10(abs(start * low)))
    value = math.trunc(start * low * 10**digits + 1e-6) / 10**digits
    return Headroom(load, value, value / start, first)


def alternatives(sheet: ConveyorSheet, *, with_study: bool = True, added: Added | None = None) -> None:
    """Add the chapter on alternatives, if the brief asks for it. No value of the design depends on it."""
    sheet.used.update(each.name for each in (goal, years, *PRICES.values()))  # `beltcalc explore` reads them
    with sheet.tabulated():
        asked = sheet.take(wanted) and sheet[wanted]
    if asked and with_study:
        write(sheet, explore(sheet, added=added))


def write(sheet: ConveyorSheet, study: Study, shown: int = SHOWN) -> None:
    """Write a study as a chapter: the best alternatives, their trade-off, and the design's headroom."""
    sheet.chapter("alternatives", _("Alternatives"))
    text = _(
        "Of {tried} combinations, each designed in full, {passing} pass every check at an advised speed. "
        "They are ranked by {goal}, and the design of this document stands in the last row."
    )
    sheet.note(Text(text, tried=str(study.tried), passing=str(study.passing), goal=Text(GOALS[study.goal])))
    if sheet.conveyor.method.resistances and waves.is_wanted(sheet):
        text = _(
            "The alternatives and the highest load are found with a rigid belt. Its elastic waves may ask for a "
            "tighter take-up and a stronger belt: check the one that is chosen."
        )
        sheet.note(text)
    if study.added and (study.added.checks or study.added.read):
        _say_what_was_added(sheet, study.added)
    varied = list(study.ranked[0].choice if study.ranked else study.present.choice)
    varied += [
        each
        for each, value in study.present.size.items()
        if each not in varied and any(other.size[each] != value for other in study.ranked)
    ]
    units = {"power": "kW", "belt-mass": "kg", "cost": ""}
    goals = list(study.present.scores)
    header = [
        Text(_("Rank")),
        *(phrase(each.meaning) for each in varied),
        Text(_("Belt")),
        Text(_("Motor")),
        *(Text(GOALS[each]) for each in goals),
    ]
    rows = [
        [
            rank,
            *(_cell(variable, each.choice.get(variable, each.size.get(variable))) for variable in varied),
            each.belt,
            Amount(each.motor, "kW"),
        ]
        + [Amount(each.scores[name], units[name]) for name in goals]
        for rank, each in [
            *((str(at), each) for at, each in enumerate(study.ranked[:shown], 1)),
            (Text(_("This design")), study.present),
        ]
    ]
    sheet.table("alternatives", _("The best alternatives"), header, rows)
    if study.ranked and len(goals) > 1:
        x, y = "cost" if study.goal == "cost" else goals[1], "power"
        sheet.figure(
            "alternatives",
            "trade_off",
            _("The passing alternatives. None is better on both counts than one on the line"),
            x={"title": Text(GOALS[x]), "unit": units[x]},
            y={"title": Text(GOALS[y]), "unit": units[y]},
            points=[[each.scores[x], each.scores[y]] for each in study.ranked],
            present=[study.present.scores[x], study.present.scores[y]],
        )
    if room := study.headroom:
        with sheet.tabulated():
            sheet.record(headroom_value, room.factor, [room.load])
        amount = Amount(room.load.scale.to_base(room.value), room.load.unit)
        text = _(
            "With the same components, the design passes up to {load}, which is {share} of the brief. The take-up is "
            "set again, and the parts that are still to be sourced are specified for that load."
        )
        sheet.note(Text(text, load=amount, share=headroom_value))
        if room.check:
            sheet.note(Text(_("The first check to give out is: {check}."), check=phrase(room.check.title)))


def _say_what_was_added(sheet: ConveyorSheet, added: Added) -> None:
    sheet.note(Text(_("Each is also held to the project's added checks ({count})."), count=str(len(added.checks))))
    if added.lacking:
        text = _("Some alternatives lack a value for these added checks, and are not held to them: {names}.")
        sheet.note(Text(text, names=", ".join(added.lacking)))
    if added.read:
        text = _("What the added calculation decides from {names}, outside its formulas, stays as for this design.")
        sheet.note(Text(text, names=", ".join(added.read)))


def _cell(variable: Variable, value: Value | None) -> Amount | Text | str | None:
    if isinstance(value, bool):
        return Text(_("yes") if value else _("no"))
    if isinstance(value, str):
        return Text(variable.choices[value]) if variable.choices else value
    return None if value is None else Amount(variable.scale.to_base(value), variable.unit)
