"""What changed between two results, and which changed inputs each change comes from."""

import math
from collections.abc import Mapping
from typing import Any

from beltcalc.record.accepted import is_acceptance
from beltcalc.record.parts import item_of, title_of
from beltcalc.record.results import STATUSES, Record
from beltcalc.sheet.text import _
from beltcalc.sheet.units import convert
from beltcalc.sheet.variable import AUTO

Entry = Mapping[str, Any]
VERSION, NOTEBOOK = "version", "notebook"  # as causes


def same(old: Entry | None, new: Entry | None) -> bool:
    """Equal but for the last digits, in which one machine's mathematics library differs from another's."""
    if old and new and old["value"] == new["value"] and old["unit"] == new["unit"]:
        return True
    if old is None or new is None or isinstance(old["value"], str | bool) or isinstance(new["value"], str | bool):
        return (old and old["value"]) == (new and new["value"]) and (old is None) == (new is None)
    try:
        return math.isclose(convert(old["value"], old["unit"], new["unit"]), new["value"], rel_tol=1e-9, abs_tol=1e-8)
    except ValueError:
        return False


def _changed(old: Record, new: Record) -> list[str]:
    if old is new:
        return []
    return [
        name
        for name in dict.fromkeys([*new["values"], *old["values"]])
        if not same(old["values"].get(name), new["values"].get(name))
    ]


def _moved(old: Record, new: Record) -> set[str]:
    """Every value, verdict and part that differs. The study of alternatives is not worked again, and is left aside."""
    moved = {name for name in _changed(old, new) if not name.startswith("study.")}
    for kind, part, keys in (("check", "checks", ("passed",)), ("part", "components", ("status", "quantity"))):
        before, after = ({(each["name"], *map(each.get, keys)) for each in record[part]} for record in (old, new))
        moved |= {f"{kind} {name}" for name, *_state in before ^ after}
    return moved


def agree(old: Record, new: Record) -> bool:
    return not _moved(old, new)


def _row(name: str, title: Any, old: Any, new: Any, **more: Any) -> dict[str, Any]:
    return {"name": name, "title": title, "old": old, "new": new, **more}


def _rewritten(old: Record, new: Record) -> set[str]:
    """The values and checks of a project's notebook whose formula or assumption is not the same in both."""

    def written(record: Record) -> dict[str, Any]:
        steps = [each for each in record["steps"] if "name" in each and (each.get("added") or not record["about"])]
        found = {}
        for step in steps:
            entry = {} if step["kind"] == "check" else record["values"][step["name"]]
            trees = [step[key] for key in ("formula", "demand", "capacity") if key in step]
            found["check " * (not entry) + step["name"]] = trees or (entry["origin"] == "assumed" and [entry["value"]])
        return found

    before, after = written(old), written(new)  # False for what the brief gives, which is an input already
    return {
        name
        for name in before | after
        if False not in (pair := (before.get(name), after.get(name))) and pair[0] != pair[1]
    }


class _Tracer:
    """Follows each changed input through the steps of two records of one version."""

    def __init__(self, old: Record, new: Record, inputs: list[str]) -> None:
        self.inputs, self.changed = inputs, set(_changed(old, new))
        self.users: dict[str, set[str]] = {}
        for step in (*old["steps"], *new["steps"]):
            if "name" in step:
                name = ("check " if step["kind"] == "check" else "") + step["name"]
                for source in (*step.get("depends", ()), *([f"table {step['table']}"] if "table" in step else [])):
                    self.users.setdefault(source, set()).add(name)
        self.users[NOTEBOOK] = _rewritten(old, new)
        self.direct = {each: self._reach(each, through_changes=True) for each in inputs}
        self.possible = {each: self._reach(each, through_changes=False) for each in inputs}

    def _reach(self, start: str, through_changes: bool) -> set[str]:
        reached, front = {start}, [start]
        while front:
            for user in self.users.get(front.pop(), ()):
                if user not in reached:
                    reached.add(user)
                    front += [user] if user in self.changed or not through_changes else []
        return reached

    def causes(self, *names: str) -> list[str]:
        """The inputs joined to a name by values that all changed; failing that, by any; failing that, every input."""
        for reach in (self.direct, self.possible):
            if found := [each for each in self.inputs if not reach[each].isdisjoint(names)]:
                return found
        return self.inputs


class _Causes:
    """With both sets of inputs worked by one version, what still differs is theirs, and the rest is the version's."""

    def __init__(self, old: Record, new: Record, today: tuple[Record, Record] | None) -> None:
        before, after = today or (old, new)
        self.inputs = [*_inputs(old, new), *_tables(before, after)]
        if rewritten := _rewritten(old, new):
            count = {"id": _("{count} steps changed"), "args": {"count": str(len(rewritten))}}
            count = count if len(rewritten) > 1 else {"id": _("1 step changed")}
            self.inputs.append(_row(NOTEBOOK, {"id": _("The project's own calculation")}, None, count))
        self.tracer = _Tracer(
            before,
            after,
            [name for row in self.inputs if not (is_acceptance(name := row["name"]) or name.endswith(".because"))],
        )
        self.by_inputs = _moved(before, after) if today else None
        self.by_version = _moved(old, before) | _moved(after, new)
        self.unsure = today is None and old["version"] != new["version"]
        if self.by_version or old["version"] != new["version"]:
            self.inputs.append(_row(VERSION, "beltcalc", old["version"], new["version"]))

    def of(self, *names: str) -> list[str]:
        by_version = self.unsure or not self.by_version.isdisjoint(names)
        by_inputs = not by_version or self.by_inputs is None or not self.by_inputs.isdisjoint(names)
        return [*(self.tracer.causes(*names) if by_inputs else ()), *[VERSION] * by_version]


def _as_given(record: Record, name: str) -> Any:
    if (entry := record["parameters"].get(name)) is None:
        return {"id": _("not given")}
    return (
        {"id": _("chosen again")}
        if entry["value"] == AUTO
        else record["values"].get(name, {}).get("label") or item_of(entry)
    )


def _inputs(old: Record, new: Record) -> list[dict[str, Any]]:
    rows = []
    for name in dict.fromkeys([*new["parameters"], *old["parameters"]]):
        before, after = old["parameters"].get(name), new["parameters"].get(name)
        title = (new["values"].get(name) or old["values"].get(name) or {}).get("meaning") or title_of(name)
        if not same(before, after):
            rows.append(_row(name, title, _as_given(old, name), _as_given(new, name)))
            rows[-1] |= {"found": item_of(old["values"][name])} if before is None and name in old["values"] else {}
        elif before.get("because") != after.get("because"):
            rows.append(_row(f"{name}.because", title, before.get("because"), after.get("because")))
    return rows


def _tables(old: Record, new: Record) -> list[dict[str, Any]]:
    rows = []
    for name, hashed in new["table_hashes"].items():
        if old["table_hashes"].get(name, hashed) != hashed:
            title = {"id": _("Table {number}"), "args": {"number": name}}
            rows.append(_row(f"table {name}", title, old["table_hashes"][name][:12], hashed[:12]))
    return rows


def _describe(record: Record, part: Entry | None, other: Record, counterpart: Entry | None) -> list[Any] | None:
    """A bought part is known by its designation and size; any other by the ratings that differ."""
    if part is None:
        return None
    values = record["values"]
    names = [rating["var"] for rating in part["ratings"]]
    names = [name for name in names if not same(values[name], other["values"].get(name))]
    if part["designation"]:
        names = [part["designation"]["var"], *(name for name in names if values[name]["origin"] != "derived")]
    words = [] if part["designation"] else [{"id": STATUSES[part["status"]]}]
    count = [f"× {part['quantity']}"] if counterpart and counterpart["quantity"] != part["quantity"] else []
    return [*words, *(item_of(values[name]) for name in names), *count]


def difference(old: Record, new: Record, today: tuple[Record, Record] | None = None) -> dict[str, Any]:
    """`today` is what one version makes of the inputs of each."""
    causes, changed = _Causes(old, new, today), dict.fromkeys(_changed(old, new))
    components, verdicts, values = [], [], []
    before, after = ({part["name"]: part for part in record["components"]} for record in (old, new))
    for name, part in (before | after).items():
        was, now = (
            _describe(old, before.get(name), new, after.get(name)),
            _describe(new, after.get(name), old, before.get(name)),
        )
        if was != now:
            names = [each["var"] for each in [*part["ratings"], part["designation"]] if each and each["var"] in changed]
            components.append(_row(name, part["title"], was, now, causes=causes.of(f"part {name}", *names)))
    before, after = ({check["name"]: check for check in record["checks"]} for record in (old, new))
    for name, check in (before | after).items():
        states = [each.get(name, {}).get("passed") for each in (before, after)]
        if states[0] != states[1] and (False in states or "added" in check):
            words = [None if each is None else {"id": _("passes") if each else _("FAILS")} for each in states]
            verdicts.append(_row(name, check["title"], *words, causes=causes.of(f"check {name}")))
    key = {each["var"] for each in new["about"].get("key_results", ())}
    for name in changed:
        was, now = old["values"].get(name), new["values"].get(name)
        if name not in causes.tracer.inputs:
            values.append(
                _row(
                    name,
                    (now or was)["meaning"],
                    item_of(was),
                    item_of(now),
                    causes=causes.of(name),
                    key=name in key or not key or "added" in (now or was),
                )
            )
    return {
        "status": {"old": old["status"], "new": new["status"]},
        "inputs": causes.inputs,
        "components": components,
        "verdicts": verdicts,
        "values": values,
    }
