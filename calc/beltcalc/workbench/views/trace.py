"""Where each value of a record comes from, and what hangs on it."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any
from xml.etree.ElementTree import Element, tostring

from markupsafe import Markup

from beltcalc.dossier.language import Printer
from beltcalc.dossier.maths import equations
from beltcalc.dossier.outline.blocks import rejection
from beltcalc.record.results import Record

Step = Mapping[str, Any]
LINE = 24.0  # em, of the inspector
CHECK = "check:"  # before a check's name, which may be a value's too


class Trace:
    def __init__(self, record: Record, printer: Printer) -> None:
        self._record, self._printer = record, printer
        self.checks = {CHECK + check["name"]: check for check in record["checks"]}

    @cached_property
    def steps(self) -> dict[str, Step]:
        """The step that finds each value, or makes each check. One that only uses a value in advance gives way."""
        found: dict[str, Step] = {}
        for step in self._record["steps"]:
            if step["kind"] == "check":
                found[CHECK + step["name"]] = step
            elif step.get("name") in self._record["values"] and step["kind"] != "unsourced":
                earlier = found.get(step["name"])
                if earlier is None or step["kind"] == "formula" or (earlier["kind"] != "formula" and _says_how(step)):
                    found[step["name"]] = step
        return found

    def inputs(self, name: str) -> list[str]:
        depends = self.steps[name].get("depends", ()) if name in self.steps else ()
        return [each for each in depends if each != name and each in self._record["values"]]

    def users(self, name: str) -> list[str]:
        return [other for other, step in self.steps.items() if other != name and name in step.get("depends", ())]

    def roots(self, name: str) -> list[str]:
        """The given values that it goes back to, nearest first."""
        reached, values = dict.fromkeys(self.inputs(name)), self._record["values"]
        front = list(reached)
        for each in front:
            if values[each]["origin"] != "given":
                further = [other for other in self.inputs(each) if other not in reached and other != name]
                reached |= dict.fromkeys(further)
                front += further
        return [each for each in reached if values[each]["origin"] == "given"]

    def chapters(self) -> list[Step]:
        return [step for step in self._record["steps"] if step["kind"] == "chapter"]

    def sections(self, chapter: str) -> list[tuple[Any, list[str]]]:
        """The title and the values of each section of a chapter. With no chapter, the assumptions of every chapter."""
        parts: list[tuple[Any, list[str]]] = [(None, [])]
        for step in self._record["steps"]:
            if step["kind"] == ("section" if chapter else "chapter"):
                parts.append((step["title"], []))
            elif step["kind"] == "chapter":
                parts.append((None, []))
            elif (name := step.get("name", "")) in self.steps and self.steps[name] is step:
                is_assumed = self._record["values"][name]["origin"] == "assumed" and "case" not in step
                parts[-1][1].extend([name] * (step["chapter"] == chapter if chapter else is_assumed))
        return [part for part in parts if part[1]]

    def equation(self, name: str) -> Markup | None:
        step = self.steps.get(name, {})
        if name in self.checks:
            element = equations.condition(self._printer, step, self.checks[name], LINE)
        elif "formula" in step:
            element = equations.formula(self._printer, step, LINE)
        else:
            return None
        for each in element.iterfind(".//mtext[@class='unit']"):
            each.text = self._printer.worded(each.text or "")
        math = Element("math", {"display": "block"})
        math.append(element)
        return Markup(tostring(math, "unicode", short_empty_elements=False))

    def rejected(self, name: str) -> list[str]:
        return [rejection(self._printer, each, brief=True) for each in self.steps[name].get("rejected", ())]

    def source(self, name: str) -> str:
        step = self.steps[name]
        key = step.get("source") or self._record["tables"].get(step.get("table"), {}).get("source")
        return str(self._record["sources"].get(key, "")).replace("*", "")


def _says_how(step: Step) -> bool:
    return step["kind"] != "ahead" and bool(step.keys() & {"text", "table"} or step.get("depends"))
