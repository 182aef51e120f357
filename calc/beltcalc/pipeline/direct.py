"""A conveyor's calculation without a kernel. The notebook runs the same stages, and closes them in the same way."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from beltcalc import __version__
from beltcalc.catalog import Catalog
from beltcalc.conveyor import stages, summary
from beltcalc.conveyor.options import alternatives
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.errors import InputError, Problem
from beltcalc.pipeline.job import Job
from beltcalc.project.brief import Brief
from beltcalc.project.catalogues import read_catalog
from beltcalc.project.files import PARAMETERS, sha256
from beltcalc.project.parameters import brief_from_data, brief_from_yaml
from beltcalc.project.survey.source import Source
from beltcalc.record.results import Record, Results
from beltcalc.sheet.record import record_of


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
    return brief, catalog


def settle(brief: Brief, catalog: Catalog, *, rigid: bool = False) -> ConveyorSheet:
    with brief.locating():
        return stages.settle(dict(sorted(brief.given.items())), catalog, rigid=rigid)


def close(
    sheet: ConveyorSheet, brief: Brief, *, with_study: bool = True, added: alternatives.Added | None = None
) -> Results:
    """Add the optional study and the summary to a settled sheet."""
    with brief.locating():
        alternatives.alternatives(sheet, with_study=with_study, added=added)
    summary.close(sheet)
    brief.open_doubts(sheet)

    @stages.without_collecting
    def record() -> Record:
        """It changes nothing, since it may be interrupted and called again."""
        tables = {name: sha256(sheet.catalog[name].csv) for name in sorted(sheet.catalog.touched)}
        return record_of(sheet) | {"version": __version__, "parameters": brief.stored(), "table_hashes": tables}

    return Results(record, all(check.passed for check in sheet.checks))


@stages.without_collecting
def calculate(brief: Brief, catalog: Catalog, *, with_study: bool = True) -> Results:
    return close(settle(brief, Catalog(catalog.own)), brief, with_study=with_study)


def design(parameters: Mapping[str, Any]) -> Results:
    """Design a conveyor from parameters in the shape of `parameters.yaml`, nested or under dotted names."""
    catalog = Catalog()
    return calculate(brief_from_data(parameters, catalog, Source(Path())), catalog)
