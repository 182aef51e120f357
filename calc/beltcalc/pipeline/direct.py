"""A conveyor's calculation without a kernel. The notebook runs the same stages, and closes them in the same way."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from beltcalc import __version__
from beltcalc.catalog import Catalog
from beltcalc.conveyor import stages, summary
from beltcalc.conveyor.as_built import Machine, hold
from beltcalc.conveyor.handover.bill import bill_of
from beltcalc.conveyor.loop.take_up import SETTING
from beltcalc.conveyor.options import alternatives
from beltcalc.conveyor.options.alternatives import Studies
from beltcalc.conveyor.standing.trials import Added
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.errors import InputError, Problem
from beltcalc.pipeline.holding import with_order
from beltcalc.pipeline.job import Job
from beltcalc.project.brief import Brief
from beltcalc.project.carried import with_held_rows
from beltcalc.project.catalogues import read_catalog
from beltcalc.project.files import PARAMETERS, sha256
from beltcalc.project.parameters import brief_from_data, brief_from_yaml
from beltcalc.project.survey.source import Source
from beltcalc.record.accepted import is_acceptance, with_acceptances
from beltcalc.record.results import Record, Results
from beltcalc.sheet import Text, _, phrase
from beltcalc.sheet.record import plain_of, record_of
from beltcalc.sheet.variable import AUTO


def validated(job: Job, *, whole: bool = True, is_open: bool = False) -> tuple[Brief, Catalog]:
    """The brief of a project with its own notebook is open to that notebook's names."""
    problems: list[Problem] = []
    catalog = Catalog()
    try:
        catalog = read_catalog(job.files, job.prefix)
    except InputError as error:
        problems, whole = list(error.problems), False
    try:
        file, is_open = job.prefix + PARAMETERS, is_open or job.has_own_notebook
        brief = brief_from_yaml(
            job.files[PARAMETERS], file, catalog, job.settings, whole=whole, source=job.surveys, is_open=is_open
        )
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(problems)
    return brief, with_held_rows(brief.tables, catalog)


def settle(brief: Brief, catalog: Catalog, *, rigid: bool = False) -> ConveyorSheet:
    """The brief's design, on any parts that it holds."""
    with brief.locating():
        machine = hold(brief.order, brief.given, brief.freed)
        return stages.settle(machine.given, catalog, machine.built, rigid=rigid)


def set_again(sheet: ConveyorSheet) -> ConveyorSheet | None:
    """Where a held machine fails: the same parts with the take-up set as is now needed, if that changes a verdict."""
    if all(check.passed for check in sheet.checks):
        return None
    machine = Machine(sheet.given, sheet.built).changed(dict.fromkeys((*SETTING.values, *SETTING.steered_by), AUTO))
    again = stages.settle(machine.given, Catalog(sheet.catalog.own), machine.built)
    verdicts = [{check.name for check in each.checks if not check.passed} for each in (sheet, again)]
    return again if verdicts[0] != verdicts[1] else None


def _advise_setting_again(sheet: ConveyorSheet) -> None:
    with suppress(InputError):  # then it is no remedy
        if again := set_again(sheet):
            failing = [phrase(check.title) for check in again.checks if not check.passed]
            text = (
                _("With the take-up set again, these checks fail: {checks}.")
                if failing
                else _("With the take-up set again, every check passes.")
            )
            sheet.open_item("advice", "take_up.tension", Text(text, checks=failing))


def close(sheet: ConveyorSheet, brief: Brief, studies: Studies = "asked", added: Added | None = None) -> Results:
    """Add the optional study and the summary to a settled sheet."""
    with brief.locating():
        alternatives.alternatives(sheet, studies, added)
        if brief.order:
            _advise_setting_again(sheet)
    sheet.used.update(filter(is_acceptance, sheet.given))
    summary.close(sheet)
    brief.open_doubts(sheet)

    @stages.without_collecting
    def record() -> Record:
        """It changes nothing, since it may be interrupted and called again."""
        tables = {name: sha256(sheet.catalog[name].csv) for name in sorted(sheet.catalog.touched)}
        made = record_of(sheet) | {"bill": plain_of(bill_of(sheet))}
        made |= {"loads": sheet.conveyor.structure.stored()} if sheet.conveyor.structure else {}
        made |= {"version": __version__, "parameters": brief.stored(), "table_hashes": tables}
        return with_acceptances(with_order(made, brief, brief.order) if brief.order else made)

    return Results(record, all(check.passed for check in sheet.checks))


@stages.without_collecting
def calculate(brief: Brief, catalog: Catalog, studies: Studies = "asked") -> Results:
    return close(settle(brief, Catalog(catalog.own)), brief, studies)


def design(parameters: Mapping[str, Any]) -> Results:
    """Design a conveyor from parameters in the shape of `parameters.yaml`, nested or under dotted names."""
    brief = brief_from_data(parameters, Catalog(), Source(Path()))
    return calculate(brief, with_held_rows(brief.tables, Catalog()))
