"""Turns a sheet into the results record, the plain data of `results.json`. docs/formats.md specifies it."""

from collections.abc import Mapping
from typing import Any, Protocol

from beltcalc.sheet.expression import Expression
from beltcalc.sheet.sheet import Sheet
from beltcalc.sheet.steps import Check, Step
from beltcalc.sheet.text import Amount, Source, Text, Wording, phrase
from beltcalc.sheet.units import unit
from beltcalc.sheet.variable import Variable, marked, unit_of

FORMAT = 1
_WORDED = ("title", "caption")
_PLAIN = frozenset((str, int, float, bool, type(None)))


class Consulted(Protocol):
    """A table that a step read."""

    name: str

    def excerpt(self, cells: set[tuple[int, str]]) -> dict[str, Any]: ...


def record_of(sheet: Sheet) -> dict[str, Any]:
    return _Recorder(sheet).record()


def plain_of(item: Any) -> Any:
    """Any data that refer to no value, as the record stores them."""
    return _Recorder(Sheet()).plain(item)


class _Recorder:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.consulted: dict[Consulted, set[tuple[int, str]]] = {}
        self.values: dict[str, dict[str, Any]] = {}
        self.checks: list[dict[str, Any]] = []
        self.sources: dict[str, str] = {}
        self.chapter = ""
        self.step: Step | None = None
        self.read: list[str] = []

    def record(self) -> dict[str, Any]:
        sheet = self.sheet
        steps = [self.write_step(step) for step in sheet.steps]
        self.step = None
        return {
            "format": FORMAT,
            "status": "pass" if all(check.passed for check in sheet.checks) else "fail",
            "about": self.plain(sheet.about),
            "values": self.values,
            "checks": self.checks,
            "components": [self.plain(part) for part in sheet.components.values()],
            "open_items": [
                {"kind": kind, "name": name, "text": self.message(text)} for kind, name, text in sheet.open_items
            ],
            "not_covered": [self.message(text) for text in sheet.not_covered],
            "steps": steps,
            "tables": {table.name: self.plain(table.excerpt(cells)) for table, cells in self.consulted.items()},
            "sources": self.sources,
        }

    def rename(self, name: str) -> str:
        """The name under which the current step reads a variable: the case's own, if it was found there before."""
        step = self.step
        if step and step.scope and step.scope.found.get(name, step.position) < step.position:
            name = step.scope.case.name_of(name)
        self.read.append(name)
        return name

    def write_step(self, step: Step) -> dict[str, Any]:
        self.step, self.read = step, []
        kind, variable, _origin, text, source, detail, scope, _position, shown, part = step
        if kind == "chapter":
            self.chapter = detail["id"]
        entry: dict[str, Any] = {"kind": kind, "chapter": self.chapter}
        if scope:
            entry["case"] = scope.case.name
        if part:
            entry["part"] = part.prefix
        if not shown:
            entry["shown"] = False
        if source:
            entry["source"] = self.cited(source)
        if variable:
            self.write_value(step, variable, entry)
        if len(detail) == 1 and "formula" in detail:  # as most steps have
            entry["formula"] = detail["formula"].tree(self.rename)
        elif detail:
            self.write_detail(step, dict(detail), entry)
        if variable or kind == "check":
            entry["depends"] = list(dict.fromkeys(self.read))
        if text is not None:
            entry["text"] = self.message(text)
        return entry

    def write_detail(self, step: Step, detail: dict[str, Any], entry: dict[str, Any]) -> None:
        if step.variable:
            detail.pop("computed", None)
        if "check" in detail:
            entry |= self.write_check(detail.pop("check"), step)
        if explain := detail.pop("explain", None):  # deferred, since most passes of a design are never recorded
            detail |= explain()
        self.plain(detail.pop("uses", ()))
        if table := detail.pop("table", None):
            self.consulted.setdefault(table, set()).update(detail["cells"])
            entry["table"] = table.name
        if isinstance(detail.get("formula"), Variable):  # a formula that is one variable is still a tree
            entry["formula"] = detail.pop("formula").tree(self.rename)
        for key, item in detail.items():
            entry[key] = self.plain(phrase(item) if key in _WORDED else item)

    def write_value(self, step: Step, declared: Variable, in_step: dict[str, Any]) -> None:
        case = step.scope.case if step.scope else None
        variable = declared.at(case) if case else declared
        value = _in_unit(self.sheet.values[variable.name], variable)
        entry = {
            "value": value,
            "unit": variable.unit,
            "origin": step.origin,
            "symbol": self.symbol(variable),
            "meaning": self.message(variable.meaning),
        }
        if declared.choices and value in declared.choices:
            entry["label"] = self.message(declared.choices[value])
        if step.origin == "given":
            given = self.sheet.given.get(variable.name) or self.sheet.given.get(declared.name)
            if given and given.because:
                entry["because"] = given.because
            if given and given.revision:
                entry["revision"] = given.revision
        if declared.is_parameter and not case:
            entry["givable"] = True
        if declared.digits:
            entry["digits"] = declared.digits
        if (computed := step.detail.get("computed")) is not None:
            entry["computed"] = _in_unit(computed, variable)
        self.values[variable.name] = entry
        in_step["name"] = variable.name
        if "route.sections." in variable.name:
            in_step["route_section"] = int(variable.name.partition("route.sections.")[2].partition(".")[0])

    def write_check(self, check: Check, step: Step) -> dict[str, Any]:
        condition = check.condition
        demand, capacity = condition.demand.tree(self.rename), condition.capacity.tree(self.rename)
        shown_in = unit_of(condition)
        entry = {"name": check.name, "passed": check.passed, "utilisation": check.utilisation}
        entry |= {"title": self.message(check.title), "unit": shown_in, "chapter": self.chapter}
        entry |= {
            "demand": unit(shown_in).from_base(check.demand),
            "capacity": unit(shown_in).from_base(check.capacity),
        }
        if condition.is_strict:
            entry["strict"] = True
        if step.source:
            entry["source"] = step.source.key
        if check.advice is not None:
            entry["advice"] = self.message(check.advice)
        self.checks.append(entry)
        return {"name": check.name, "demand": demand, "capacity": capacity}

    def symbol(self, variable: Variable) -> str:
        if variable.of:
            return marked(self.symbol(variable.of[0]), variable.of[1].mark)
        return self.sheet.notation.get(variable.name, variable.symbol)

    def message(self, wording: Wording) -> dict[str, Any]:
        if isinstance(wording, str):
            return {"id": wording}
        if not wording.arguments:
            return {"id": wording.message}
        return {"id": wording.message, "args": self.entries(wording.arguments)}

    def cited(self, source: Source) -> str:
        self.sources[source.key] = source.citation
        return source.key

    def entries(self, items: Mapping[Any, Any]) -> dict[Any, Any]:
        return {key: each if type(each) in _PLAIN else self.plain(each) for key, each in items.items()}

    def plain(self, item: Any) -> Any:
        """The most common kinds come first. `match` would take twice as long."""
        if isinstance(item, Text):
            return self.message(item)
        if isinstance(item, Variable):
            return {"var": self.rename(item.name)}
        if isinstance(item, (list, tuple)):
            return [each if type(each) in _PLAIN else self.plain(each) for each in item]
        if isinstance(item, Amount):
            return {"value": unit(item.unit).from_base(item.base), "unit": item.unit}
        if isinstance(item, (dict, Mapping)):
            return self.entries(item)
        if isinstance(item, Source):
            return self.cited(item)
        return item.tree(self.rename) if isinstance(item, Expression) else item


def _in_unit(value: Any, variable: Variable) -> Any:
    if isinstance(value, (str, bool)):
        return value
    return round(value) if variable.kind == "integer" else variable.scale.from_base(value)
