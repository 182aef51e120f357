"""The limits of a machine: the load at which each check gives out, in order, and what lifts it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count, islice

from beltcalc.conveyor.loop.cases import Q_peak
from beltcalc.conveyor.standing.remedies import Change, Remedy, remedy
from beltcalc.conveyor.standing.trials import Added, Trials, load_of
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.waves import bound as waves
from beltcalc.machine.standing import is_existing
from beltcalc.sheet import Amount, Text, Variable, _, declare, phrase
from beltcalc.sheet.steps import Check
from beltcalc.sheet.variable import Value

wanted = declare("study.limits", "", _("Include the limits of the machine"), kind="flag")
MOST_LIMITS = 20
MOST_NAMED = 6  # of the changes of one remedy
BELOW = (0.05, 0.25, 0.5, 0.75)  # of the brief's load; tried only where that fails
ABOVE = (1, 1.1, 1.25, 1.5, 2)  # and then doubled, until something gives out
FARTHEST = 1000
CLOSE = 1.001
LIFT = 1.1  # a remedy is sized for this much more than the limit, and at least for the brief


@dataclass(frozen=True)
class Limit:
    value: float  # the highest load that passes, in the unit of the load; zero if none does
    check: Check | None  # None where the method's tables end


@dataclass(frozen=True)
class Step:
    value: float
    check: Check
    sized_for: float
    remedy: Remedy | None


@dataclass(frozen=True)
class Ladder:
    trials: Trials
    steps: list[Step]
    reach: float  # the load up to which no other check gives out


def _cut(value: float, figures: int = 4) -> float:
    digits = figures - 1 - math.floor(math.log10(value))
    return float(f"{math.trunc(value * 10**digits + 1e-6) / 10**digits:.12g}")


def _crossing(trials: Trials, low: float, high: float, name: str | None) -> tuple[float, float]:
    """The loads on each side of where a check fails; or with no `name`, of where there is no design."""

    def fails(load: float) -> bool:
        return (failed := trials.failing(load)) is None or name in failed

    def share(load: float) -> float:
        sheet = trials.at(load)
        return max((each.utilisation for each in sheet.checks if each.name == name), default=0) if sheet else 0

    for load in sorted(trials.tried):
        if low < load < high:
            low, high = (low, load) if fails(load) else (load, high)
    for turn in count(1):
        if high / low <= CLOSE:
            break
        below, above, margin = share(low), share(high), low * (CLOSE - 1) / 2
        is_straight = turn % 4 and 0 < below < 1 - 1e-6 < above < 10
        load = low + (high - low) * ((1 - below) / (above - below) if is_straight else 0.5)
        load = min(max(load, low + margin), high - margin)
        low, high = (low, load) if fails(load) else (load, high)
    return low, high


def _loads(trials: Trials, has_found: Callable[[], bool]) -> Iterator[float]:
    yield from (trials.start * share for share in (*(BELOW if trials.failing(trials.start) else ()), *ABOVE))
    share = ABOVE[-1]
    while not has_found() and (share := 2 * share) < FARTHEST:
        yield trials.start * share


def limits(trials: Trials) -> Iterator[Limit]:
    """From the lowest load up. A check that fails only under less than the brief's load is no limit."""
    if (today := trials.failing(trials.start)) is None:
        return
    seen: set[str] = set()
    low = 0.0
    for high in _loads(trials, lambda: bool(seen)):
        ends = bool(low) and trials.at(high) is None
        high = _crossing(trials, low, high, None)[0] if ends else high
        if (failed := trials.failing(high)) is None:
            continue
        names = [name for name in failed if name not in seen and (high > trials.start or name in today)]
        found = [Limit(low and _cut(_crossing(trials, low, high, name)[0]), failed[name]) for name in names]
        seen.update(names)
        yield from sorted(found, key=lambda each: each.value)
        if ends:
            yield Limit(_cut(high), None)
            return
        low = high


def ladder(sheet: ConveyorSheet, added: Added | None = None) -> Ladder | None:
    """None where the brief states no load."""
    if (load := load_of(sheet)) is None:
        return None
    trials, steps = Trials(sheet, load, added), []
    found = list(islice(limits(trials), MOST_LIMITS + 1))
    reach = max(trials.tried, default=trials.start)
    for at, limit in enumerate(found):
        if limit.check is None or at == MOST_LIMITS:
            reach = limit.value
            break
        sized_for = max(trials.start, limit.value and _cut(LIFT * limit.value, 3))
        steps.append(Step(limit.value, limit.check, sized_for, remedy(trials, limit.check.name, sized_for)))
    return Ladder(trials, steps, reach)


def cell(variable: Variable, value: Value | None) -> Amount | Text | str | None:
    """A value in the variable's own unit, for a table or a sentence."""
    if isinstance(value, bool):
        return Text(_("yes") if value else _("no"))
    if isinstance(value, str):
        return Text(variable.choices[value]) if variable.choices else value
    return None if value is None else Amount(variable.scale.to_base(value), variable.unit)


def _said(change: Change) -> Text:
    name, old, new = phrase(change.variable.meaning), *(cell(change.variable, e) for e in (change.old, change.new))
    if old is None:
        return Text(_("{name}: {value}"), name=name, value=new)
    return Text(_("{name}: from {old} to {new}"), name=name, old=old, new=new)


def _in_words(found: Remedy | None) -> Text:
    if not found:
        return Text(_("None was found with which the other checks still pass."))
    first, *others = map(_said, found.changes[:MOST_NAMED])
    if (more := len(found.changes) - MOST_NAMED) > 0:
        others.append(Text(_("and {count} more"), count=str(more)))
    for other in others:
        first = Text(_("{first}; {second}"), first=first, second=other)
    return first


def _price(found: Remedy | None) -> Amount | Text | None:
    if not found or found.cost is None:
        return Text(_("not priced")) if found else None
    cost = Amount(float(f"{found.cost:.3g}"), "")
    return cost if found.is_priced else Text(_("{cost}, and parts not priced"), cost=cost)


def write(sheet: ConveyorSheet, found: Ladder) -> None:
    """Write a ladder as a chapter."""
    trials, load = found.trials, found.trials.load
    why = _(
        "The load is raised on the same parts, and each row gives the load up to which one check passes. Its remedy "
        "raises that limit by a tenth, and at least to the required load, without failing another check. The rows "
        "above it need their own remedies too."
    )
    sheet.chapter("machine-limits", _("Limits of the machine"), why)
    if is_existing(sheet):
        sheet.note(_("A part that is not known sets no limit here, and may well set a lower one on site."))
    if parts := [phrase(part.heading) for part in dict.fromkeys(trials.to_the_load.values())]:
        text = _(
            "These parts are made or ordered to the required load, and so set no limit here. For any higher load "
            "they are to be specified again: {parts}."
        )
        sheet.note(Text(text, parts=parts))
    if not trials.is_standing and sheet.conveyor.method.resistances:
        sheet.note(_("The take-up is set again for each load."))
        if waves.is_wanted(sheet):
            sheet.note(_("The belt is taken as rigid, so the dynamic analysis may set lower limits."))
    if sheet.conveyor.method.resistances and not sheet.is_given(Q_peak) and not all(e.value for e in found.steps):
        text = _(
            "A check may fail at any load because the belt is also checked when it is flooded. If the feed cannot "
            "flood it, the maximum flow of the feed is to be stated first."
        )
        sheet.note(text)
    has_prices = any(step.remedy and step.remedy.cost is not None for step in found.steps)
    header = [Text(_("Passes up to")), Text(_("Check")), Text(_("Remedy")), Text(_("Cost"))]
    rows = [
        [
            cell(load, step.value) if step.value else Text(_("fails at any load")),
            phrase(step.check.title),
            _in_words(step.remedy),
            *[_price(step.remedy)] * has_prices,
        ]
        for step in found.steps
    ]
    if rows:
        sheet.table("machine-limits", _("The limits, from the lowest"), header[: 3 + has_prices], rows)
    text = _("The required load is {load}. No other check reaches its limit below {reach}.")
    sheet.note(Text(text, load=load, reach=cell(load, _cut(found.reach))))
