"""The steps that a project's notebook adds to a conveyor's design. In the record, each of their entries is `added`."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from beltcalc.record.accepted import reopened, with_acceptances
from beltcalc.record.results import Record
from beltcalc.sheet.expression import Condition, Stored, evaluate, names_in
from beltcalc.sheet.steps import Check
from beltcalc.sheet.units import in_base

END = 10**6  # as a place: after all of the design's steps
_LISTS, _MAPS = ("steps", "checks", "open_items"), ("values", "parameters")


class Place(NamedTuple):
    """An added step stands `after` that many of the design's. Python had `read` these values as plain numbers."""

    after: int
    read: Sequence[str] = ()


def has_additions(record: Mapping[str, Any]) -> bool:
    return any(step.get("added") for step in record["steps"])


def _part(record: Record, *, added: bool) -> Record:
    record = reopened(record)
    part = {key: [each for each in record[key] if each.get("added", False) == added] for key in _LISTS}
    maps = {key: {name: e for name, e in record[key].items() if e.get("added", False) == added} for key in _MAPS}
    return record | part | maps | {"status": _status(part["checks"])}


def _status(checks: Sequence[Mapping[str, Any]]) -> str:
    return "pass" if all(check["passed"] for check in checks) else "fail"


def design_of(record: Record) -> Record:
    """The record without what was added."""
    return _part(record, added=False)


def added_parameters(record: Record) -> dict[str, Any]:
    return dict(_part(record, added=True)["parameters"])


def carried_over(design: Record, source: Record) -> Record:
    """Another design, with the additions of `source` just as they are stored."""
    own = _part(source, added=True)
    return with_additions(design, own, [Place(END)] * len(own["steps"]))


def with_additions(design: Record, own: Record, places: Sequence[Place]) -> Record:
    """One record of both. `places` has that of each of the notebook's own steps."""
    design = reopened(design)
    ours, theirs = iter(design["checks"]), iter(own["checks"])
    entries = [
        ((at, 1), step, next(ours) if step["kind"] == "check" else None) for at, step in enumerate(design["steps"])
    ]
    for step, place in zip(own["steps"], places, strict=True):
        step = step | {"added": True} | ({"read": list(place.read)} if place.read and "name" in step else {})
        entries.append(((place.after, 0), step, next(theirs) | {"added": True} if step["kind"] == "check" else None))
    entries.sort(key=lambda entry: entry[0])
    chapter = ""
    for _place, step, check in entries:
        chapter = step["chapter"] if step["kind"] == "chapter" or not step.get("added") else chapter
        for each in (step, check or {}) if step.get("added") else ():
            each["chapter"] = chapter
    checks = [check for _place, _step, check in entries if check]
    items = [*design["open_items"], *(item | {"added": True} for item in own["open_items"])]
    merged = {
        "status": _status(checks),
        "steps": [step for _place, step, _check in entries],
        "checks": checks,
        "open_items": sorted(items, key=lambda item: item["kind"] != "in-doubt"),
        "values": design["values"] | {name: e | {"added": True, "givable": True} for name, e in own["values"].items()},
        "parameters": design["parameters"] | {name: e | {"added": True} for name, e in own["parameters"].items()},
        "sources": own["sources"] | design["sources"],
    }
    return with_acceptances(design | merged | {key: own[key] for key in ("warnings", "read") if key in own})


class AddedChecks:
    """A record's added formulas and checks, to be worked again on the values of another design."""

    def __init__(self, record: Record) -> None:
        own = _part(record, added=True)
        self._steps = [step for step in own["steps"] if "name" in step]
        self._values, self.checks = own["values"], own["checks"]
        self.read = list(record.get("read", ()))
        self.lacking: dict[str, None] = {}  # the checks that some design had no value for

    def __call__(self, design: Mapping[str, Any]) -> list[Check]:
        values, made, checks = dict(design), [], iter(self.checks)
        for step in self._steps:
            trees = [step[key] for key in ("formula", "demand", "capacity") if key in step]
            entry = next(checks) if step["kind"] == "check" else self._values[step["name"]]
            if entry.get("origin") in ("given", "assumed"):
                values[step["name"]] = in_base(entry)
            elif not all(name in values for tree in trees for name in names_in(tree)):
                self.lacking |= {step["name"]: None} if step["kind"] == "check" else {}
            elif step["kind"] == "check":
                condition = Condition(*(Stored(tree, 0) for tree in trees), entry.get("strict", False))  # type: ignore[call-arg,arg-type]
                demand, capacity = (_worked(tree, values) for tree in trees)
                made.append(Check(step["name"], entry["title"]["id"], demand, capacity, None, condition))
            else:
                values[step["name"]] = _worked(trees[0], values)
        return made


def _worked(tree: list[Any], values: Mapping[str, Any]) -> float:
    """What cannot be computed is no number, and so fails every check."""
    try:
        return evaluate(tree, values.__getitem__)
    except (ArithmeticError, ValueError):
        return float("nan")
