"""One conveyor within a plant's report, with a printer and views of its own record."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from beltcalc.dossier.dossier import Dossier
from beltcalc.dossier.maths import equations
from beltcalc.dossier.pdf.measure import Measure
from beltcalc.dossier.templating.table_views import Links
from beltcalc.dossier.views import Views
from beltcalc.record.results import Record


class Member:
    def __init__(self, plant: Dossier, record: Record, links: Links, measure: Measure, line: float) -> None:
        self._record, self._line = record, line
        self.printer = plant.printer(record)
        self.view = Views(replace(plant, record=record, plant=None), self.printer, links, measure)
        self._equations = list(self._written())

    def equations(self) -> list[dict[str, Any]]:
        return self._equations

    def _written(self) -> Iterator[dict[str, Any]]:
        printer, checks = self.printer, {check["name"]: check for check in self._record["checks"]}
        for step in self._record["steps"]:
            if step["kind"] == "check":
                check = checks[step["name"]]
                title, math = printer.show(check["title"]), equations.condition(printer, step, check, self._line)
            elif step["kind"] == "formula":
                check, title, math = None, printer.meaning(step["name"]), equations.formula(printer, step, self._line)
            else:
                continue
            for each in math.iter("mi"):  # the report has its own list of symbols
                each.attrib.pop("data-name", None)
            yield {"title": title, "math": math, "check": check}
