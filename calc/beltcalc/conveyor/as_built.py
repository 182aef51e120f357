"""A stored design's machine as given values, so that it can be checked again without choosing anything anew."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from beltcalc.catalog import Built
from beltcalc.conveyor import stages  # noqa: F401  (importing them declares their parts)
from beltcalc.conveyor.drives.arrangement import with_aliases
from beltcalc.conveyor.standing.earlier import Entries, as_fitted, unstepped
from beltcalc.conveyor.waves.names import T_peak, wanted
from beltcalc.machine import PARTS, Held, all_held
from beltcalc.machine.standing import existing
from beltcalc.sheet import PARAMETERS, Given, _
from beltcalc.sheet.steps import Assumption
from beltcalc.sheet.units import convert, unit
from beltcalc.sheet.variable import AUTO, Value

STORED = "stored"  # stands for the revision, where a record is held for its own sake


def replacing(held: Collection[str]) -> set[str]:
    """Return the parameters that, if the brief changes them, ask for a new part in place of a `held` one."""
    names: set[str] = set()
    for each in all_held("chosen", "ordered"):
        if present := [name for name in each.values if name in held]:
            names.update(each.steered_by, present if len(present) > 1 and each.role == "chosen" else ())
    return names


def within(sections: Collection[str]) -> set[str]:
    """Return the held values that have one of these names, or lie in a section of such a name."""
    if not sections:
        return set()
    starts = tuple(name + "." for name in sections)
    return {name for each in all_held() for name in each.values if name in sections or name.startswith(starts)}


def touched(changed: Collection[str], freed: Collection[str] = ()) -> list[Held]:
    """Return the groups that are chosen again if the brief changes or frees these names."""
    if not (changed or freed):
        return []
    changed, freed = set(changed), {*freed, *within(freed)}
    return [
        each
        for each in all_held()
        if not (changed.difference(each.details) | freed).isdisjoint(each.values + each.steered_by)
    ]


def values_of(groups: Collection[Held]) -> frozenset[str]:
    return frozenset(name for each in groups for name in each.values)


@dataclass(frozen=True)
class Order:
    """The parts of a stored design, as plain data. docs/formats.md specifies it."""

    revision: str
    values: Entries  # those that its parts hold, and those that steer them
    parameters: Entries  # what its brief gave of them
    unsourced: list[str]  # the models of the parts that were ordered to a specification
    has_waves: bool = False
    version: str = ""  # of the beltcalc that designed it


def _slim(entry: Mapping[str, Any]) -> dict[str, Any]:
    return {"unit": ""} | {key: entry[key] for key in ("value", "unit", "meaning", "label") if key in entry}


def order_of(record: Mapping[str, Any], revision: str = STORED, *, with_unknown: bool = False) -> Order:
    """Of an existing conveyor, only the parts that are known, unless it is wanted `with_unknown` ones."""
    fitted, given = as_fitted(record), record["parameters"]
    names = {name for each in all_held() for name in (*each.values, *each.steered_by)}
    values = {name: _slim(entry) for name, entry in fitted.items() if name in names}
    for each in all_held():
        for rating, asked in each.specified.items():
            if rating not in values and asked in fitted:
                values[rating] = _slim(fitted[asked])
    values |= {name: _slim(fitted[name]) for part in PARTS for name in part.amounts if name in fitted}
    for part in record["components"]:
        values[f"{part['name']}.quantity"] = {"value": part["quantity"], "unit": "", "meaning": {"id": _("Qty")}}
    unlisted = {part["name"] for part in record["components"] if not part["designation"]}
    unsourced = {step["name"] for step in record["steps"] if step["kind"] == "unsourced"}
    unsourced |= {part.model.name for part in PARTS if part.model and part.name in unlisted}
    unsourced |= {pulley.locking.model.name for pulley in unstepped(fitted)}  # its maker fixed the hubs
    if given.get(existing.name, {}).get("value") and not with_unknown:
        known = {name for name, entry in fitted.items() if entry.get("origin") == "given"}
        known |= values_of(touched((), [name for name, entry in given.items() if entry["value"] == AUTO]))
        values = {name: entry for name, entry in values.items() if name in known}
        unsourced &= values_of([each for each in all_held() if known.intersection(each.values)])
    parameters = {name: entry for name, entry in given.items() if name in names or name.startswith("v_belt.")}
    return Order(revision, values, parameters, sorted(unsourced), T_peak.name in fitted, str(record.get("version", "")))


@dataclass(frozen=True)
class Machine:
    given: Mapping[str, Given]  # the brief, with the machine's own values added
    built: Built = field(default_factory=Built)

    def changed(self, settings: Mapping[str, Value]) -> "Machine":
        """With these values given, as `--set` would give them. They may be `auto`."""
        freed = [name for name, value in settings.items() if value == AUTO]
        new = {name: Given(value) for name, value in settings.items() if value != AUTO}
        changed = [name for name, each in new.items() if name not in self.given or self.given[name].value != each.value]
        loose, again = values_of(touched(changed, freed)), values_of(touched((), freed))
        kept = {
            name: each
            for name, each in self.given.items()
            if name not in freed and not (each.revision and name in loose)
        }
        return Machine(
            kept | new, replace(self.built, unsourced=self.built.unsourced - loose, new=self.built.new | again)
        )


def hold(
    order: Order | None, brief: Mapping[str, Given], freed: Collection[str] = (), *, set_again: bool = False
) -> Machine:
    """Combine any parts on `order` with `brief`, as given values. With `set_again`, the take-up is set anew."""
    new = values_of(touched((), freed))
    if order is None:
        return Machine(dict(sorted(brief.items())), Built(new=new))
    brief = with_aliases(brief)
    changed = {
        name
        for name, given in brief.items()
        if not _is(given, name, order.parameters.get(name)) and not _is(given, name, order.values.get(name))
    }
    if "v_belt.section" not in order.values:  # a bought gear unit once ignored a V-belt, and was built without it
        brief = {name: given for name, given in brief.items() if name in changed or not name.startswith("v_belt.")}
    loose = values_of(touched(changed, freed))
    groups = all_held("chosen", "ordered", *["setting"] * (not set_again))
    held = {
        name: Given(_in_unit(order.values[name], name), revision=order.revision)
        for name in values_of(groups) - loose
        if name in order.values
    }
    if order.has_waves:  # a belt that was chosen for its waves may be too stiff to have them simulated unasked
        held[wanted.name] = Given(True, revision=order.revision)
    return Machine(dict(sorted((held | dict(brief)).items())), Built(frozenset(order.unsourced) - loose, new=new))


def machine_of(record: Mapping[str, Any], brief: Mapping[str, Given], *, set_again: bool = False) -> Machine:
    """Hold all that a record has, whatever revision `brief` names."""
    return hold(order_of(record, with_unknown=True), brief, set_again=set_again)


def as_it_was(record: Mapping[str, Any], brief: Mapping[str, Given]) -> Machine:
    """Hold a record's parts, and assume again what it assumed."""
    machine = machine_of(record, brief)
    unknown = frozenset(machine.given.keys() - brief.keys() - order_of(record).values.keys())
    return replace(machine, built=replace(machine.built, assumed=_assumptions(record), unknown=unknown))


def _in_unit(entry: Mapping[str, Any], name: str) -> Any:
    if isinstance(entry["value"], str | bool) or name not in PARAMETERS:
        return entry["value"]
    return convert(entry["value"], entry["unit"], PARAMETERS[name].unit)


def _is(given: Given, name: str, entry: Mapping[str, Any] | None) -> bool:
    if entry is None or isinstance(given.value, str | bool):
        return entry is not None and given.value == entry["value"]
    return math.isclose(given.value, _in_unit(entry, name), rel_tol=1e-9)


def _assumptions(record: Mapping[str, Any]) -> dict[str, Assumption]:
    values: Entries = record["values"]

    def base(name: str) -> Any:
        value = values[name]["value"]
        return value if isinstance(value, str | bool) else unit(values[name]["unit"]).to_base(value)

    return {
        step["name"]: Assumption(base(step["name"]), {name: base(name) for name in step["depends"]})
        for step in record["steps"]
        if step["kind"] in ("input", "formula") and values[step["name"]]["origin"] == "assumed"
    }
