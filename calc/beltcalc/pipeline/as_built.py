"""A brief tried on the parts of a stored design."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from beltcalc.catalog import Catalog
from beltcalc.catalog.stored import restored
from beltcalc.conveyor import stages
from beltcalc.conveyor.as_built import machine_of
from beltcalc.conveyor.loop.take_up import SETTING
from beltcalc.conveyor.options import alternatives
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.errors import InputError, Problem
from beltcalc.pipeline import direct
from beltcalc.pipeline.check import extended
from beltcalc.pipeline.job import Job
from beltcalc.project.brief import Brief, nested
from beltcalc.project.parameters import brief_from_data
from beltcalc.record.additions import carried_over, design_of
from beltcalc.record.results import Record, Results, results_of
from beltcalc.sheet import Text, _, phrase


@dataclass(frozen=True)
class Kept:
    """A stored design: its results, and the files of the tables that it read, as far as they were kept."""

    record: Record
    tables: Mapping[str, bytes]

    @property
    def is_a_conveyor(self) -> bool:
        return bool(self.record.get("about"))

    def brief(self, catalog: Catalog) -> Brief:
        """Without the study of alternatives, which is slow and changes nothing."""
        given = design_of(self.record)["parameters"]
        stored = {name: each for name, each in given.items() if name != alternatives.wanted.name}
        return brief_from_data(nested(stored), catalog)


@dataclass(frozen=True)
class Tried:
    results: Results
    set_again: Results | None  # where a check fails: the same parts, with the take-up set as is now needed
    assumed_again: dict[str, Any]  # what this version would have assumed otherwise, in base units
    lost_tables: list[str]


def _settle(kept: Kept, brief: Brief, catalog: Catalog, **options: bool) -> tuple[ConveyorSheet, list[str]]:
    machine = machine_of(design_of(kept.record), brief.given, **options)
    with brief.locating():
        sheet = stages.settle(machine.given, Catalog(catalog.own), machine.built)
    sheet.used.update(machine.given.keys() - brief.given.keys())
    return sheet, machine.replaced


def _set_again(
    kept: Kept, brief: Brief, catalog: Catalog, held: ConveyorSheet, *, assume_again: bool
) -> ConveyorSheet | None:
    if all(check.passed for check in held.checks):
        return None
    free = {name: each for name, each in brief.given.items() if name not in (*SETTING.values, *SETTING.steered_by)}
    again, _replaced = _settle(kept, replace(brief, given=free), catalog, assume_again=assume_again, set_again=True)
    verdicts = [{check.name for check in sheet.checks if not check.passed} for sheet in (held, again)]
    return again if verdicts[0] != verdicts[1] else None


def as_released(kept: Kept) -> Tried:
    """The released machine under today's rules: its own brief, parts, settings and assumptions."""
    catalog, lost = restored(kept.tables, Catalog(), parts=True, own=True)
    brief = kept.brief(catalog)
    sheet, _replaced = _settle(kept, brief, catalog, assume_again=True)
    again = _set_again(kept, brief, catalog, sheet, assume_again=True)
    return Tried(direct.close(sheet, brief), direct.close(again, brief) if again else None, sheet.assumed_again, lost)


def redesigned(kept: Kept, fallback: Mapping[str, bytes] | None = None) -> Results:
    """What this version designs from the stored inputs. What a notebook has added stays as it was stored."""
    catalog, _lost = restored(kept.tables or fallback or {}, Catalog(), parts=False, own=True)
    return results_of(carried_over(direct.calculate(kept.brief(catalog), catalog).to_dict(), kept.record))


def on_parts_of(kept: Kept, job: Job, place: str) -> Results:
    """A project's brief of today on a stored design's parts, which `place` names."""
    job.must_be_a_conveyor()
    job.must_be_trusted()
    if not kept.is_a_conveyor:
        raise InputError(Problem("comes from a notebook of its own, and has no parts to hold", file=place))
    brief, catalog = direct.validated(job)
    brief.given.pop(alternatives.wanted.name, None)
    catalog, _lost = restored(kept.tables, catalog, parts=True, own=False)
    sheet, replaced = _settle(kept, brief, catalog)
    for name in replaced:
        text = _("The brief gives {name} otherwise than it was built, so that part is not held as built.")
        sheet.open_item("advice", name, Text(text, name=name))
    if again := _set_again(kept, brief, catalog, sheet, assume_again=False):
        failing = [phrase(check.title) for check in again.checks if not check.passed]
        text = (
            _("With the take-up set again, these checks fail: {checks}.")
            if failing
            else _("With the take-up set again, every check passes.")
        )
        sheet.open_item("advice", "take_up.tension", Text(text, checks=failing))
    results = extended(direct.close(sheet, brief), job, brief.added)
    if brief.added and (unknown := brief.unknown([*results.values, *results.to_dict()["parameters"]])):
        raise InputError(unknown)
    return results
