"""In which parts two machines differ: by what their parts hold, and not by the loads on them."""

from collections.abc import Mapping
from typing import Any

from beltcalc.machine import PARTS, Held, Part
from beltcalc.machine.part import assemblies
from beltcalc.sheet import phrase
from beltcalc.sheet.record import plain_of
from beltcalc.sheet.units import convert

Entries = Mapping[str, Mapping[str, Any]]
_NO_PARTS = ("belt.speed",)  # held with the belt, which is the same at any other
ALIKE = 5e-4  # closer values print alike


def item_of(entry: Mapping[str, Any] | None) -> Any:
    """A value as the printer shows it, with no need of the record that it came from."""
    return entry and (entry.get("label") or {"value": entry["value"], "unit": entry["unit"]})


def title_of(name: str) -> Any:
    """Of the part that has this name, or whose values start with it. Failing that, the name itself."""
    named = (part for part in PARTS if part.name == name and part.heading)
    holding = (part for part in PARTS for held in part.as_built for each in held.values if each.startswith(name + "."))
    return plain_of(phrase(part.heading)) if (part := next(named, None) or next(holding, None)) else name


def _differ(old: Mapping[str, Any] | None, new: Mapping[str, Any] | None) -> bool:
    if not (old and new):
        return bool((old or new or {}).get("value"))  # a torque of zero is no part
    if isinstance(old["value"], str | bool) or isinstance(new["value"], str | bool):
        return bool(old["value"] != new["value"])
    return bool(abs(convert(old["value"], old["unit"], new["unit"]) - new["value"]) > ALIKE * abs(new["value"]))


def _telling(held: Held, names: list[str], is_main: bool, new: Entries) -> list[str]:
    """Of the values that differ, the first says the most. A main part's designation gets its size beside it."""
    main = [name for name in names if name not in held.details] or names
    is_named = isinstance(new.get(main[0], {"value": ""})["value"], str)
    return main[: 1 + (is_main and is_named)]


def _row(assembly: Part, members: list[Part], old: Entries, new: Entries) -> dict[str, Any] | None:
    differing, told, is_other = [], {}, False
    for part in members:
        for held in (*part.as_built, *map(Held, part.amounts)):
            if names := [name for name in held.values if _differ(old.get(name), new.get(name))]:
                differing += names
                is_other |= bool(set(names) - {*held.details, *_NO_PARTS})
                for name in _telling(held, names, part.name == assembly.name, new):
                    title = (new.get(name) or old[name]).get("meaning", name)
                    told[name] = {
                        "name": name,
                        "title": title,
                        "old": item_of(old.get(name)),
                        "new": item_of(new.get(name)),
                    }
    if not differing:
        return None
    own = [name for part in members for held in (*part.as_built, Held(*part.amounts)) for name in held.values]
    before, now = (any(each.get(name, {}).get("value") for name in own) for each in (old, new))
    return {
        "name": assembly.name,
        "title": plain_of(phrase(assembly.heading)),
        "state": ("changed" if is_other else "corrected") if before and now else "added" if now else "removed",
        "changes": list(told.values()),
        "values": list(dict.fromkeys(differing)),
    }


def changed_parts(old: Entries, new: Entries) -> list[dict[str, Any]]:
    """A row for each assembly that differs, in the order in which the calculation has them."""
    rows = [row for assembly, members in assemblies().items() if (row := _row(assembly, members, old, new))]
    places = {name: at for at, name in enumerate([*new, *(name for name in old if name not in new)])}
    return sorted(rows, key=lambda row: min(map(places.__getitem__, row["values"])))
