"""`beltcalc explore`: what to vary as the user types it, and the study as a table, a plot and data."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from beltcalc.conveyor.options import alternatives
from beltcalc.conveyor.resistance import measured
from beltcalc.conveyor.standing import ladder
from beltcalc.conveyor.standing.ladder import Ladder
from beltcalc.conveyor.standing.remedies import Remedy
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.dossier.figures.registry import draw
from beltcalc.dossier.language import Printer, capitalised
from beltcalc.errors import InputError, Problem
from beltcalc.machine.standing import existing
from beltcalc.pipeline import direct
from beltcalc.pipeline.check import results_for
from beltcalc.pipeline.job import Job
from beltcalc.project.brief import Brief
from beltcalc.project.display_units import units_of
from beltcalc.project.parameters import find
from beltcalc.project.values.quantity import read_choice
from beltcalc.project.values.tree import Node, normal_key
from beltcalc.record.additions import AddedChecks
from beltcalc.record.results import Record
from beltcalc.sheet import Variable, _
from beltcalc.sheet.record import record_of
from beltcalc.sheet.units import unit as read_unit
from beltcalc.sheet.variable import AUTO, Value
from beltcalc.studies.settings import as_text, typed

SCORE_UNITS = {"power": ("kW", 1000), "belt-mass": ("kg", 1), "cost": ("", 1)}


@dataclass(frozen=True)
class Studied:
    """A study, and its steps in a record, to be printed in any language."""

    found: alternatives.Study
    record: Record
    table: dict[str, Any]  # a row for each of `found.ranked`, and then the present design
    figure: dict[str, Any] | None
    notes: list[dict[str, Any]]
    ladder: Ladder | None = None
    limits: Sequence[dict[str, Any]] = ()  # the steps of its chapter


@dataclass(frozen=True)
class Explored:
    data: dict[str, Any]
    rows: list[list[str]]  # a header, every passing design, and the present one
    plot: bytes
    points: list[tuple[float, float]]
    axes: tuple[str, str]
    headroom: list[str]
    limits: list[list[str]]  # a header, and a row for each


def _values(option: str, brief: Brief, sheet: ConveyorSheet) -> tuple[Variable, Sequence[Value]]:
    typed, equals, listed = option.partition("=")
    name, problems = normal_key(typed), list[Problem]()
    if (variable := find(name)) is None:
        brief = replace(brief, is_open=False)  # an input of the notebook's changes no design
    if variable and not equals:
        if usual := alternatives.usual_values(sheet).get(variable) or list(variable.choices or ()):
            return variable, usual
        raise InputError(Problem(f"has no usual values: list them, as in --vary '{name}=A;B;C'", name, "--vary"))
    span = re.fullmatch(r"(.+?)\.\.(.+?)(?::\s*(\d{1,4}))?", listed)
    # A comma separates values where it cannot be a decimal mark.
    texts = span.group(1, 2) if span else re.split(r";|(?<![0-9]),|,(?![0-9])" if ";" not in listed else ";", listed)
    unit = (
        re.sub(r"^[-+\d\s.,]+", "", texts[-1]) if variable and variable.unit else ""
    )  # `1;1.5;2 m/s` shares the last unit
    values = []
    for text in texts:
        (copy := brief.copy()).set(name, Node(text), "--vary", problems, unit=unit)
        values += [copy.given[name].value] if name in copy.given else []
    if problems or variable is None or not values:
        raise InputError(dict.fromkeys(problems) or Problem("has no values", name, "--vary"))
    if span and variable.kind == "number":
        first, last, count = float(values[0]), float(values[-1]), max(int(span[3] or 5), 2)
        values = [float(f"{first + (last - first) * step / (count - 1):.6g}") for step in range(count)]
    return variable, list(dict.fromkeys(values))


def study(
    job: Job, vary: Sequence[str], rank_by: str | None, progress: Callable[[int, int], None], *, limits: bool = False
) -> Studied:
    job.must_be_a_conveyor()
    brief, catalog = direct.validated(job)
    sheet = direct.settle(brief, catalog, rigid=not (brief.order or existing.name in brief.given))
    added = AddedChecks(results_for(job).to_dict()) if job.has_own_notebook and job.trusted else None
    with brief.locating():
        found = alternatives.explore(
            sheet,
            dict(_values(each, brief, sheet) for each in vary),
            rank_by and read_choice(rank_by, list(alternatives.GOALS)),
            progress,
            added,
        )
    steps_up = ladder.ladder(sheet, added) if limits else None
    start = len(sheet.steps)
    alternatives.write(sheet, found, len(found.ranked))
    if job.has_own_notebook and not added:
        sheet.note(_("These designs are not held to the checks that the notebook adds: it runs only with --trust."))
    end = len(sheet.steps)
    if steps_up:
        ladder.write(sheet, steps_up)
    record = record_of(sheet)
    steps = record["steps"][start:end]
    table = next(step for step in steps if step["kind"] == "table")
    figure = next((step for step in steps if step["kind"] == "figure"), None)
    notes = [step["text"] for step in steps if step["kind"] == "note"][1:]
    return Studied(found, record, table, figure, notes, steps_up, record["steps"][end:])


def explore(job: Job, vary: Sequence[str], rank_by: str | None, progress: Callable[[int, int], None]) -> Explored:
    studied = study(job, vary, rank_by, progress, limits=True)
    found, table, figure = studied.found, studied.table, studied.figure
    printer = Printer(studied.record, units=units_of(job.files))
    rows = [[capitalised(printer.show(cell)) for cell in row] for row in (table["header"], *table["rows"])]
    tables = (step for step in studied.limits if step["kind"] == "table")
    limits = [[*map(printer.show, row)] for step in tables for row in (step["header"], *step["rows"])]
    room = found.headroom
    data = {
        "ranked_by": found.goal,
        "tried": found.tried,
        "passing": found.passing,
        "designs": [_design(each) for each in found.ranked],
        **(
            {"held_to_added_checks": bool(found.added and not found.added.lacking and not found.added.read)}
            if job.has_own_notebook
            else {}
        ),
        "failing": [{"check": each.check or None, "count": each.count} for each in found.lost],
        "present": _design(found.present),
        **_limits(studied.ladder, [row[2] for row in limits[1:]]),
        "headroom": room
        and {
            "name": room.load.name,
            "value": room.value,
            "unit": room.load.unit,
            "check": room.check and room.check.name,
        },
    }
    notes = [*studied.notes, *(step["text"] for step in studied.limits if step["kind"] == "note")]
    said = [*map(printer.show, notes)]
    if figure is None:
        return Explored(data, rows, b"", [], ("", ""), said, limits)
    plotted = figure["data"]
    units = {axis: printer.unit(plotted[axis]["unit"]) for axis in "xy"}
    across, up = (read_unit(units[axis]).from_base for axis in "xy")
    points = [(across(x), up(y)) for x, y in (*plotted["points"], plotted["present"])]
    x, y = (f"{printer.show(plotted[axis]['title'])} ({units[axis]})".removesuffix(" ()") for axis in "xy")
    return Explored(data, rows, draw(printer, figure).encode(), points, (x, y), said, limits)


def _limits(found: Ladder | None, remedies: list[str]) -> dict[str, Any]:
    """`held` is what keeps the parts that the brief leaves to be chosen. A remedy's `set` goes on top of it."""
    if found is None:
        return {"limits": [], "held": []}
    trials, unit = found.trials, found.trials.load.unit
    frozen = {name: each.value for name, each in measured.frozen(trials.sheet).items()}
    own = trials.machine.given.keys() - trials.sheet.given.keys() - frozen.keys()
    held = {name: trials.machine.given[name].value for name in sorted(own) if find(name)}

    def settings(remedy: Remedy) -> list[str]:
        with_it = sorted(held.keys() - trials.machine.changed(remedy.settings).given.keys())
        return typed({**remedy.settings, **dict.fromkeys(with_it, AUTO), **frozen})

    steps = [
        {
            "capacity": {"value": step.value, "unit": unit},
            "check": step.check.name,
            "remedy": words if step.remedy else None,
            "set": settings(step.remedy) if step.remedy else [],
            "sized_for": {"value": step.sized_for, "unit": unit},
            "cost": step.remedy and step.remedy.cost,
            "all_priced": bool(step.remedy and step.remedy.is_priced),
        }
        for step, words in zip(found.steps, remedies, strict=True)
    ]
    return {"limits": steps, "held": typed(held)}


def _design(alternative: alternatives.Alternative) -> dict[str, Any]:
    return {
        "set": [f"{name}={text}" for name, text in settings_of(alternative).items()],
        "belt": alternative.belt,
        "motor": {"value": alternative.motor / 1000, "unit": "kW"},
        "scores": {
            name: {"value": score / SCORE_UNITS[name][1], "unit": SCORE_UNITS[name][0]}
            for name, score in alternative.scores.items()
        },
    }


def settings_of(alternative: alternatives.Alternative) -> dict[str, str]:
    """What a brief must give to get this design."""
    return as_text({each.name: value for each, value in alternative.choice.items()})
