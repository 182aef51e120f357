"""Alternatives to a design, ranked; and the studies that a brief asks for."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from beltcalc.conveyor import names as n
from beltcalc.conveyor.as_built import Machine
from beltcalc.conveyor.drives.choice import held_layout
from beltcalc.conveyor.light.pull import WIDTHS as LIGHT_WIDTHS
from beltcalc.conveyor.load.speed import v_max
from beltcalc.conveyor.options import prices
from beltcalc.conveyor.standing import ladder
from beltcalc.conveyor.standing.trials import Added, Trials, as_briefed, failing, is_too_fast, load_of, value_of, worked
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.waves import bound as waves
from beltcalc.drive.sizes import series_of
from beltcalc.errors import InputError, Said
from beltcalc.machine.standing import existing, is_existing, revision
from beltcalc.sheet import Amount, Given, Text, Variable, Wording, _, declare, phrase
from beltcalc.sheet.steps import Check
from beltcalc.sheet.variable import Value

MOST_DESIGNS = 2000
SHOWN = 12
REASONS = 4
NO_DESIGN = _("No design is possible")
SPEEDS = (0.8, 1.0, 1.25, 1.6, 2.0, 2.5, 3.15, 4.0, 5.0)  # m/s
TROUGHS = (20.0, 30.0, 35.0, 45.0)
GOALS = {"power": _("power"), "belt-mass": _("belt mass"), "cost": _("cost")}

wanted = declare("study.alternatives", "", _("Include the study of alternatives"), kind="flag")
goal = declare("study.rank_by", "", _("What the alternatives are ranked by"), choices=GOALS)
headroom_value = Variable("study.headroom", "", _("Highest load, as a share of the brief's"), "%")

Studies = Literal["none", "asked", "dossier"]
Choice = Mapping[Variable, Value]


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
class Loss:
    """A check that rules out `count` of the designs. With no name, they cannot be designed at all."""

    check: str
    title: Wording
    count: int


@dataclass(frozen=True)
class Study:
    goal: str
    tried: int
    passing: int
    ranked: list[Alternative]
    present: Alternative
    headroom: Headroom | None
    added: Added | None = None
    lost: Sequence[Loss] = ()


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
    machine, vary = as_briefed(sheet), vary or usual_values(sheet)
    given = dict(machine.given)
    if n.Q in vary or n.Q_V in vary:  # either takes the place of the other
        given = {name: value for name, value in given.items() if name not in (n.Q.name, n.Q_V.name)}
    machine = Machine(held_layout(sheet) | given, machine.built)
    priced = bool(prices.given_prices(sheet))
    rank_by = rank_by or (str(given[goal.name].value) if goal.name in given else "cost" if priced else "power")
    present = _alternative(sheet, {each: value_of(sheet, each) for each in vary if sheet.has(each)})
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
    passing, lost = [], dict[str, Loss]()
    for done, values in enumerate(itertools.product(*vary.values()), 1):
        choice = dict(zip(vary, values, strict=True))
        tried = worked(machine.changed({each.name: value for each, value in choice.items()}), sheet, added)
        reasons: dict[str, Wording] = (
            {name: check.title for name, check in failing(tried).items()} if tried else {"": NO_DESIGN}
        )
        if tried and n.v in vary and is_too_fast(tried):
            reasons[v_max.name] = v_max.meaning
        for name, title in reasons.items():
            lost[name] = Loss(name, title, lost[name].count + 1 if name in lost else 1)
        if tried and not reasons:
            passing.append(_alternative(tried, choice))
        progress(done, count)
    ranked = sorted(passing, key=lambda each: (each.scores[rank_by], *each.scores.values()))
    ranked = _distinct(ranked) if usual else ranked
    losses = sorted(lost.values(), key=lambda each: -each.count)
    return Study(rank_by, count, len(passing), ranked, present, headroom(sheet, added), added, losses)


def _distinct(ranked: list[Alternative]) -> list[Alternative]:
    """A deeper trough that changes no score is no other design."""
    first: dict[tuple[object, ...], Alternative] = {}
    for each in ranked:
        first.setdefault((each.choice[n.B], each.choice[n.v], *each.scores.values()), each)
    return list(first.values())


def _alternative(sheet: ConveyorSheet, choice: Choice) -> Alternative:
    scores = {"power": sheet[n.P_max]}
    if (mass := prices.belt_mass(sheet)) is not None:
        scores["belt-mass"] = mass
    if listed := prices.given_prices(sheet):
        scores["cost"] = sum(price * prices.amounts(sheet)[name] for name, price in listed.items())
    power = prices.installed_power(sheet)
    size = {each: value_of(sheet, each) for each in (n.B, n.v) if sheet.has(each)}
    return Alternative(choice, size, sheet.word(n.belt_type) if sheet.has(n.belt_type) else "", power, scores)


def headroom(sheet: ConveyorSheet, added: Added | None = None) -> Headroom | None:
    """The highest load at which the same components pass, to a thousandth, and the check that then gives out."""
    own = [*sheet.checks, *(added(sheet.values) if added else ())]
    if (load := load_of(sheet)) is None or not all(check.passed for check in own):
        return None
    trials = Trials(sheet, load, added)
    first = next(ladder.limits(trials), None) or ladder.Limit(max(trials.tried), None)
    return Headroom(load, first.value, first.value / trials.start, first.check)


def asked_in(given: Mapping[str, Given], studies: Studies) -> tuple[bool, bool]:
    """Whether the alternatives are wanted, and the limits: which come with them, and in an existing one's dossier."""
    flags = {name: bool(each.value) for name, each in given.items() if studies != "none"}
    others = flags.get(wanted.name, False)
    return others, flags.get(ladder.wanted.name, others or (studies == "dossier" and flags.get(existing.name, False)))


def alternatives(sheet: ConveyorSheet, studies: Studies = "asked", added: Added | None = None) -> None:
    """Add the chapters on alternatives and limits that the brief asks for. No value of the design depends on them."""
    sheet.used.update(each.name for each in (goal, prices.years, *prices.PRICES.values()))  # `explore` reads them
    with sheet.tabulated():
        sheet.take(wanted)
        sheet.take(ladder.wanted)
    with_others, with_limits = asked_in(sheet.given, studies)
    limits = ladder.ladder(sheet, added) if with_limits else None
    if with_others:
        write(sheet, explore(sheet, added=added))
    if limits:
        ladder.write(sheet, limits)


def write(sheet: ConveyorSheet, study: Study, shown: int = SHOWN) -> None:
    """Write a study as a chapter: the best alternatives, their trade-off, and the design's headroom."""
    sheet.chapter("alternatives", _("Alternatives"))
    text = _(
        "Of {tried} combinations, each designed in full, {passing} pass every check at an advised speed. "
        "They are ranked by {goal}, and the design of this document stands in the last row."
    )
    sheet.note(Text(text, tried=str(study.tried), passing=str(study.passing), goal=Text(GOALS[study.goal])))
    _say_why_others_lost(sheet, study.lost)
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
            *(ladder.cell(variable, each.choice.get(variable, each.size.get(variable))) for variable in varied),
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
        if is_existing(sheet) or sheet.is_given(revision):
            text = _("With the same components and settings, it passes up to {load}, which is {share} of the brief.")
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


def _say_why_others_lost(sheet: ConveyorSheet, lost: Sequence[Loss]) -> None:
    reasons = [Text(_("{name} ({count})"), name=phrase(each.title), count=str(each.count)) for each in lost[:REASONS]]
    if reasons:
        sheet.note(Text(_("What rules out the most of the others, and how many: {reasons}."), reasons=reasons))
