"""One page: a state as one view shows it. Templates know it as `page`."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property, partial
from typing import Any, TypeVar

from markupsafe import Markup

from beltcalc.catalog import Catalog, Row, material_names
from beltcalc.conveyor.options import alternatives, prices
from beltcalc.dossier.figures.registry import draw
from beltcalc.dossier.language import Printer
from beltcalc.dossier.translation import languages
from beltcalc.errors import Problem
from beltcalc.pipeline.changes import changes_since
from beltcalc.pipeline.job import FORMATS
from beltcalc.project.files import looks_at
from beltcalc.project.revisions import next_letter
from beltcalc.project.starter import conveyor_examples
from beltcalc.sheet import _
from beltcalc.sheet.text import similar
from beltcalc.studies.explore import Studied, settings_of, study
from beltcalc.workbench.bench import Bench
from beltcalc.workbench.building.builder import Builder
from beltcalc.workbench.building.orders import FIRST_STAGES, Release, dossier_of
from beltcalc.workbench.later import Answer, Counter, Later
from beltcalc.workbench.saving.brief_edits import ADOPTED
from beltcalc.workbench.state import State
from beltcalc.workbench.views import finder, refusals
from beltcalc.workbench.views.brief_form import BriefForm
from beltcalc.workbench.views.fields import Fields
from beltcalc.workbench.views.title_page import TitlePage
from beltcalc.workbench.views.trace import CHECK, Trace

T = TypeVar("T")
TABS = {
    "design": _("Results"), "parts": _("Parts"), "figures": _("Figures"), "calculation": _("Calculation"),
    "alternatives": _("Alternatives"), "changes": _("Changes"), "dossier": _("Dossier"), "examples": _("Examples"),
}  # fmt: skip
ACCENT = "#14575e"  # as in the style sheet
MOST_OFFERED, MOST_LISTED = 6, 500


@dataclass(frozen=True)
class View:
    """What a page looks at. It stands in the address, so that the browser's Back and Reload work."""

    tab: str = "design"
    show: str = ""  # the value or check in the inspector
    chapter: str = ""
    vary: str = ""
    among: str = ""
    language: str = ""
    preferred: str = ""  # the browser's language

    @classmethod
    def of(cls, query: Mapping[str, str], accepted: str) -> "View":
        given = {each.name: query[each.name][:500] for each in fields(cls) if each.name in query}
        tab = given["tab"] if given.get("tab") in TABS else cls.tab
        return cls(**given | {"tab": tab, "preferred": accepted[:2].lower()})


class Site:
    """What outlasts a page."""

    def __init__(self, bench: Bench, builder: Builder, token: str) -> None:
        self.bench, self.builder, self.token = bench, builder, token
        self.studies: Later[Studied] = Later(bench.touch)
        self.comparisons: Later[dict[str, Any]] = Later(bench.touch)


class Page:
    tabs, formats = TABS, FORMATS

    def __init__(self, site: Site, state: State, view: View) -> None:
        self._site, self.state, self.view = site, state, view
        self.token, self.task, self.languages = site.token, site.builder.task, languages()
        self.record = state.design.record if state.design else None
        # A document's English may be only the default, so the browser's language comes before it.
        wishes = (view.language, state.document.language.replace("en", ""), view.preferred, "en")
        self.language = next(each for each in wishes if each in self.languages)
        self.printer = self.printer_of(self.record or {"values": {}})
        self.field = Fields(state, self.printer)
        self.brief = BriefForm(state, self.record, self.field)
        self.title_page = TitlePage(state, self.printer)
        self.trace = Trace(self.record, self.printer) if self.record else None
        self.folder = state.job.folder.resolve()

    def printer_of(self, record: Mapping[str, Any]) -> Printer:
        return Printer(record, self.language, self.state.document.units)

    def located(self, problem: Problem | str) -> str:
        return refusals.located(problem, self.state, self.printer)

    @property
    def noticed_readings(self) -> tuple[tuple[str, str], ...]:
        return refusals.readings(self.state.notice, self.state.noticed, self.state, self.printer)

    def linked(self, text: str) -> list[tuple[str, str]]:
        """Advice in pieces. Each dotted name in it becomes its meaning, beside the name to which that leads."""
        pieces = re.split(r"(?<!['.])\b([a-z][a-z_0-9]*(?:\.[a-z_0-9]+)+)", text)
        return [
            (self.field.meaning(piece), piece) if at % 2 and self.field.variable(piece) else (piece, "")
            for at, piece in enumerate(pieces)
        ]

    # The design

    @cached_property
    def key_results(self) -> list[str]:
        values = self.printer.values
        named = [each["var"] for each in self.record["about"].get("key_results", ())] if self.record else []
        return named or [name for name, entry in values.items() if entry["origin"] != "given"]

    @cached_property
    def _changed(self) -> dict[str, Mapping[str, Any]]:
        change = self.state.change or {}
        rows = (*change.get("values", ()), *(row for row in change.get("inputs", ()) if "id" not in (row["old"] or ())))
        return {row["name"]: row for row in rows if row["old"]}

    def before(self, name: str) -> Any:
        """What a value was before the last edit, if that changed it."""
        return row["old"] if (row := self._changed.get(name)) and self.is_visible(row) else None

    def is_visible(self, row: Mapping[str, Any]) -> bool:
        """Whether a change shows in the figures that are printed."""
        return self.printer.show(row["old"]) != self.printer.show(row["new"])

    def effects(self, change: Mapping[str, Any]) -> list[Mapping[str, Any]]:
        """The key results that changed, with what is bought before what is only worked out."""
        rows = {row["name"]: row for row in change["values"] if row["key"] and self.is_visible(row)}
        ordered = sorted(self.key_results, key=lambda name: self.printer.values[name]["origin"] == "derived")
        return [rows.pop(name) for name in ordered if name in rows] + list(rows.values())

    def fixed_behind(self, checks: Sequence[Mapping[str, Any]]) -> list[str]:
        """The nearest fixed values of each check. What describes the duty is no choice, and is never offered."""
        assert self.trace is not None
        fixed = {each.name for each in self.brief.fixed if each.is_given}
        nearest = ([name for name in self.trace.roots(CHECK + each["name"]) if name in fixed] for each in checks)
        return list(dict.fromkeys(name for names in nearest for name in names[:2]))[:MOST_OFFERED]

    def filled(self, check: Mapping[str, Any]) -> int:
        return round(100 * min(max(float(check["utilisation"]), 0), 1))

    @property
    def figures(self) -> list[Mapping[str, Any]]:
        return [step for step in self.record["steps"] if step["kind"] == "figure"] if self.record else []

    def drawing(self, step: Mapping[str, Any]) -> Markup:
        return Markup(self._kept(id(step), partial(draw, self.printer, step, ACCENT)))

    def _kept(self, what: object, make: Callable[[], T]) -> T:
        kept = self.state.design.kept if self.state.design else {}
        if (key := (what, self.language, self.state.document.units)) not in kept:
            kept[key] = make()
        return kept[key]  # type: ignore[no-any-return]

    # Searching

    def found(self, typed: str) -> list[str]:
        make = partial(finder.index, self.record, self.printer, with_declared=self.brief.is_conveyor)
        return finder.found(typed, self._kept("index", make))

    def materials(self, typed: str) -> list[Row]:
        catalog = self.state.design.catalog if self.state.design else Catalog()
        return material_names.completions(catalog["materials"], typed)

    def designations(self, name: str, typed: str = "") -> list[str]:
        """Those of the table from which a part is taken."""
        step = self.trace.steps.get(name, {}) if self.trace else {}
        if not (self.state.design and step.get("cells") and step["kind"] == "selection"):
            return []
        cells = (row[step["cells"][0][1]] for row in self.state.design.catalog[step["table"]].rows)
        named = list(dict.fromkeys(cell for cell in cells if isinstance(cell, str)))
        is_whole = not typed.strip() or typed == self.printer.values[name]["value"]
        return named[:MOST_LISTED] if is_whole else similar(typed, named, MOST_LISTED)

    @property
    def examples(self) -> list[str]:
        return list(conveyor_examples())

    # What takes a while

    def _is_still_current(self) -> bool:
        state = self._site.bench.state
        return state.is_current and state.design is self.state.design

    @cached_property
    def study(self) -> Answer[Studied] | None:
        design, view = self.state.design, self.view
        if design is None or not self.state.is_current:
            return None
        vary = [f"{view.vary}={view.among}" if view.among.strip() else view.vary] if view.vary else []
        return self._site.studies.ask((design, vary), partial(study, design.job, vary, None), self._is_still_current)

    @property
    def study_settings(self) -> tuple[str, list[str]]:
        """What the alternatives are ranked by, and the prices."""
        return alternatives.goal.name, [each.name for each in (*prices.PRICES.values(), prices.years)]

    def goal(self, studied: Studied) -> str:
        return self.printer.say(alternatives.GOALS[studied.found.goal])

    def plot(self, studied: Studied) -> Markup | None:
        return Markup(draw(self.printer_of(studied.record), studied.figure, ACCENT)) if studied.figure else None

    def adoption(self, alternative: alternatives.Alternative) -> str:
        because = self.printer.say(ADOPTED)
        return json.dumps([{"name": n, "text": t, "because": because} for n, t in settings_of(alternative).items()])

    @cached_property
    def since_release(self) -> Answer[dict[str, Any]] | None:
        design, history = self.state.design, self.state.history
        if design is None or not history.revisions or history.last_conveyors or not self.state.is_current:
            return None

        def work(_count: Counter) -> dict[str, Any]:
            return changes_since(history, design.record, design.job)

        return self._site.comparisons.ask((design, history.fingerprint), work, self._is_still_current)

    @property
    def is_busy(self) -> bool:
        """Whether more is soon to come."""
        awaited: Answer[Any] | None = self.study if self.view.tab == "alternatives" else None
        awaited = self.since_release if self.view.tab == "changes" else awaited
        return self.state.is_calculating or bool(
            (self.task and self.task.is_running) or (awaited and awaited.is_awaited)
        )

    # Building and releasing

    @property
    def next_letter(self) -> str:
        revisions = self.state.history.revisions
        return next_letter(revisions[-1]["letter"] if revisions else "")

    def released(self, letter: str) -> str:
        return dossier_of(self.folder, letter)

    @property
    def is_releasing(self) -> bool:
        return self.task is not None and isinstance(self.task.order, Release)

    @property
    def progress(self) -> tuple[int, int, str, str]:
        """The stages begun and in all, and the present one's wording or the format that it writes."""
        assert self.task is not None
        stage = self.task.stages[-1] if self.task.stages else FIRST_STAGES[0]
        formats = self.task.order.formats
        writing = next((each for each in formats if f"({each})" in stage), "")
        begun = (
            len(FIRST_STAGES) + formats.index(writing) + 1
            if writing
            else FIRST_STAGES.index(stage) + 1
            if stage in FIRST_STAGES
            else 1
        )
        return begun, len(FIRST_STAGES) + len(formats) + 1, self.printer.say(stage), writing

    @property
    def products(self) -> dict[str, str]:
        """The file of each format that was asked for."""
        files: Sequence[str] = self.task.made.files if self.task and self.task.made and not self.is_replaced else ()
        return {kind: path for kind, name in FORMATS.items() for path in files if path.endswith(f"/{name}")}

    @property
    def is_replaced(self) -> bool:
        """Whether another build, as from the command line, has since written over what was built here."""
        made = self.task.made if self.task else None
        return made is not None and not made.revision and made.looks != looks_at(look[0] for look in made.looks)
