"""What is not known of an existing conveyor: it is sized to what it would have to be, and nothing is passed of it."""

from collections.abc import Iterable, Iterator
from fnmatch import filter as matching
from typing import Any

from beltcalc.conveyor.standing.judged import judged_by
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.machine import Held, Part, all_held
from beltcalc.machine.part import assemblies
from beltcalc.machine.standing import existing, is_existing, is_unknown
from beltcalc.sheet import Text, _, phrase
from beltcalc.sheet.steps import Check, Step

# Held as built, but not worth a line of a checklist.
_TRIFLES = {"belt.cover_mass", "drive.reducer", "idlers.impact_pitch", "idlers.impact_length", "idlers.bracket"}
_OF_A_SHAFT = ("hub_offset", "hub_spacing", "journal_diameter", "end_diameter", "far_end_diameter", "locking_torque")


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
    parts = (present(sheet, names) for names in judged_by(check.name))
    return any(names and all(is_unknown(sheet, name) for name in names) for names in parts)


def _lacking(sheet: ConveyorSheet, held: Held) -> tuple[str, str] | None:
    """If nothing gives it: the value that a site visit has to find, and the name under which a brief gives that.

    Of a bought part that is its rating, since any make may be there.
    """
    main = [name for name in held.values if name not in held.details]
    rating = next((name for name in held.specified if name in main), None)
    telling = (main[0], rating) if rating else (*main, *(held.steered_by if held.role == "setting" else ()))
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


def _not_made(step: Step) -> Step:
    text = _("{check}: not checked, since the part is not known. It would have to be as it is sized here.")
    return step._replace(kind="note", text=Text(text, check=phrase(step.detail["check"].title)), source=None, detail={})


def set_apart(sheet: ConveyorSheet) -> list[dict[str, Any]]:
    """Take back the checks of unknown parts, mark those parts, and return the checklist for the site visit."""
    unmade = {id(check) for check in sheet.checks if cannot_be_made(sheet, check)}
    sheet.checks[:] = [check for check in sheet.checks if id(check) not in unmade]
    sheet.steps[:] = [_not_made(step) if id(step.detail.get("check")) in unmade else step for step in sheet.steps]
    unknown, order = dict(_unknown(sheet)), {name: at for at, name in enumerate(sheet.values)}
    lacking = {part.name for parts in unknown.values() for part in parts}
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
    rows: list[dict[str, Any]] = []
    for assembly, parts in unknown.items():
        asked = {shown: name for own in parts.values() for shown, name in own.items() if _matters(sheet, shown)}
        values = [{"var": each} for each in asked]
        rows.append(
            {"name": assembly.name, "title": phrase(assembly.heading), "values": values, "names": [*asked.values()]}
        )
    if rows:
        text = _("The parts on the checklist for the site visit are not known, or not wholly, and are not checked.")
        sheet.open_item("not-checked", existing.name, text)
    return sorted(rows, key=lambda row: min(order[each["var"]] for each in row["values"]))


def unknown_values(sheet: ConveyorSheet) -> list[str]:
    """All the values of the parts that nothing is known of."""
    lacking = (each for each in all_held() if _lacking(sheet, each))
    return [name for each in lacking for name in each.values if name in sheet.values and is_unknown(sheet, name)]
