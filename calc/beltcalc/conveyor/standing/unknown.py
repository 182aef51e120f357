"""What is not known of an existing conveyor: it is sized to what it would have to be, and nothing is passed of it."""

from collections.abc import Collection, Iterable, Iterator
from fnmatch import filter as matching
from itertools import groupby
from operator import itemgetter
from typing import Any

from beltcalc.conveyor.standing.judged import judged_by
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.machine import Held, Part, all_held
from beltcalc.machine.part import assemblies
from beltcalc.machine.standing import existing, is_existing, is_unknown
from beltcalc.sheet import Amount, Family, Text, Variable, _, phrase
from beltcalc.sheet.steps import Check, Step

# Held as built, but not worth a line of a checklist.
_TRIFLES = {"belt.cover_mass", "drive.reducer", "idlers.impact_pitch", "idlers.impact_length", "idlers.bracket"}
_TRIFLES |= {"reducer.ultimate_strength", "reducer.yield_strength", "gear_unit.torque_arm"}
_LEADING = ("idlers.trough_angle", "drive.starter")  # which the rest of their groups do not tell
_OF_A_SHAFT = ("hub_offset", "hub_spacing", "journal_diameter", "end_diameter", "far_end_diameter", "locking_torque")


def variables_of(sheet: ConveyorSheet) -> dict[str, Variable]:
    """Those of the main case, in the order in which they are found."""
    return {step.variable.name: step.variable for step in sheet.steps if step.variable and not step.scope}


def present(sheet: ConveyorSheet, names: Iterable[str]) -> list[str]:
    """Those of a judged part's names that this design has."""
    return [
        each
        for name in names
        for each in (matching(sheet.values, name) if "*" in name else [name])
        if each in sheet.values
    ]


def cannot_be_made(sheet: ConveyorSheet, check: Check) -> bool:
    """Whether it passes only since a part that nobody has seen was sized for it. One that fails even so stands."""
    if not (is_existing(sheet) and check.passed):
        return False
    parts = ([each for each in present(sheet, names) if sheet.values[each]] for names in judged_by(check.name))
    return any(names and all(is_unknown(sheet, name) for name in names) for names in parts)


def _lacking(sheet: ConveyorSheet, held: Held) -> tuple[str, str] | None:
    """If nothing gives it: the value that a site visit has to find, and the name under which a brief gives that.

    Of a bought part that is its rating, since any make may be there.
    """
    main = [name for name in held.values if name not in held.details]
    rating = next((name for name in held.specified if name in main), None)
    if leading := next((name for name in _LEADING if name in main), None):
        return (leading, leading) if leading in sheet.values and is_unknown(sheet, leading) else None
    telling = [*main, *(held.steered_by if held.role == "setting" else ())]
    if rating:  # a designation that is in no catalogue tells nothing
        telling = [rating, main[0]] if rating in sheet.values or main[0] not in sheet.given else [rating]
    if not all(is_unknown(sheet, name) for name in telling):
        return None
    if rating:
        return next(((name, rating) for name in (held.specified[rating], rating) if sheet.values.get(name)), None)
    there = sorted((name for name in main if sheet.values.get(name)), key=lambda e: isinstance(sheet.values[e], str))
    return (there[0], there[0]) if there else None


def _matters(sheet: ConveyorSheet, name: str) -> bool:
    """The layout of a shaft is worth measuring only once its diameter is known."""
    pulley, _dot, last = name.rpartition(".")
    return name not in _TRIFLES and not (last in _OF_A_SHAFT and is_unknown(sheet, f"{pulley}.shaft_diameter"))


def _unknown(sheet: ConveyorSheet) -> Iterator[tuple[Part, dict[Part, dict[str, str]]]]:
    for assembly, members in assemblies().items():
        lacking = {part: dict(filter(None, (_lacking(sheet, held) for held in part.as_built))) for part in members}
        if lacking := {part: names for part, names in lacking.items() if names.keys() - _TRIFLES}:
            yield assembly, lacking


def _without(steps: list[Step], unmade: Collection[int]) -> Iterator[Step]:
    """One sentence takes the place of each run of checks that are not made."""
    for is_unmade, run in groupby(steps, lambda step: id(step.detail.get("check")) in unmade):
        if not is_unmade:
            yield from run
            continue
        own = list(run)
        titles = [phrase(step.detail["check"].title) for step in own]
        text = Text(_("Not checked, since the part is not known: {checks}."), checks=titles)
        for step in own:  # each keeps its place, by which a notebook finds the stages
            yield step._replace(kind="note", text=text, source=None, detail={}, shown=step.shown and step is own[0])


def set_apart(sheet: ConveyorSheet) -> list[dict[str, Any]]:
    """Take back the checks of unknown parts, mark those parts, and return the checklist for the site visit."""
    unmade = {id(check): check for check in sheet.checks if cannot_be_made(sheet, check)}
    sheet.checks[:] = [check for check in sheet.checks if id(check) not in unmade]
    sheet.steps[:] = _without(list(sheet.steps), unmade)
    unknown = dict(_unknown(sheet))
    _mark(sheet, {part.name for parts in unknown.values() for part in parts})
    if unknown:
        text = _("The parts on the checklist for the site visit are unknown or partly known, and are not checked.")
        sheet.open_item("not-checked", existing.name, text)
    variables, rows = variables_of(sheet), []
    for assembly, parts in unknown.items():
        asked = {shown: name for own in parts.values() for shown, name in own.items() if _matters(sheet, shown)}
        needs = [_need(variables[shown], name, unmade.values()) for shown, name in asked.items()]
        row = {"name": assembly.name, "title": phrase(assembly.heading), "needs": needs, "names": [*asked.values()]}
        rows.append((min(map(list(variables).index, asked)), row))
    return [row for _place, row in sorted(rows, key=itemgetter(0))]


def _need(shown: Variable, name: str, unmade: Iterable[Check]) -> Text:
    """The minimum that its checks ask, where they compare with this very value; or else the value as it is sized."""
    own = [each for each in unmade if isinstance(limit := each.condition.capacity, Variable) and limit.name == name]
    if own and isinstance(rating := own[0].condition.capacity, Variable):
        least = Amount(max(each.demand for each in own), rating.unit)
        return Text(_("{name}: at least {value}"), name=Family.plain_meaning(rating), value=least)
    return Text(_("{name}: {value}"), name=Family.plain_meaning(shown), value=shown)


def _mark(sheet: ConveyorSheet, lacking: Collection[str]) -> None:
    """In the list of components. Nothing of an existing conveyor is to be sourced, unless it is wanted anew."""
    for part, line in sheet.components.items():
        names = [name for held in part.as_built for name in held.values]
        if sheet.built.new.intersection(names):
            continue
        sheet.withdraw(part.name, "to-be-sourced")
        is_known = any(name in sheet.given for name in names)
        line["status"] = "partly-known" if is_known and part.name in lacking else "existing" if is_known else "unknown"
        if not (part.model and sheet.is_given(part.model)):
            line["designation"] = None
            line.pop("mass", None)


def unknown_values(sheet: ConveyorSheet) -> list[str]:
    """All the values of the parts that nothing is known of."""
    lacking = (each for each in all_held() if _lacking(sheet, each))
    return [name for each in lacking for name in each.values if is_unknown(sheet, name)]
