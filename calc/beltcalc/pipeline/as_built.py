"""A brief tried on the parts of a stored design."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from beltcalc.catalog import Catalog
from beltcalc.catalog.stored import restored
from beltcalc.conveyor import stages
from beltcalc.conveyor.as_built import STORED, as_it_was
from beltcalc.conveyor.options import alternatives
from beltcalc.machine.standing import revision
from beltcalc.pipeline import direct
from beltcalc.pipeline.check import results_for
from beltcalc.pipeline.job import Job
from beltcalc.project import carried
from beltcalc.project.brief import Brief, nested
from beltcalc.project.files import CARRIED
from beltcalc.project.parameters import brief_from_data
from beltcalc.project.survey.source import Source
from beltcalc.record.additions import carried_over, design_of
from beltcalc.record.results import Record, Results, results_of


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
        order = {key: each for key, each in self.record.get("as_built", {}).items() if key != "replaced"}
        files = {CARRIED: carried.written({"as_built": order} if order else {})}
        return brief_from_data(nested(stored), catalog, Source(Path(), files))


@dataclass(frozen=True)
class Tried:
    results: Results
    set_again: Results | None  # where a check fails: the same parts, with the take-up set as is now needed
    assumed_again: dict[str, Any]  # what this version would have assumed otherwise, in base units
    lost_tables: list[str]


def as_released(kept: Kept) -> Tried:
    """The released machine under today's rules: its own brief, parts, settings and assumptions."""
    catalog, lost = restored(kept.tables, Catalog(), parts=True, own=True)
    brief = kept.brief(catalog)
    with brief.locating():
        machine = as_it_was(design_of(kept.record), brief.given)
        sheet = stages.settle(machine.given, catalog, machine.built)
        again = direct.set_again(sheet)
    reset = direct.close(again, brief, "none") if again else None
    return Tried(direct.close(sheet, brief, "none"), reset, sheet.assumed_again, lost)


def redesigned(kept: Kept, fallback: Mapping[str, bytes] | None = None) -> Results:
    """What this version designs from the stored inputs. What a notebook has added stays as it was stored."""
    catalog, _lost = restored(kept.tables or fallback or {}, Catalog(), parts="as_built" in kept.record, own=True)
    design = direct.calculate(kept.brief(catalog), catalog, "none")
    return results_of(carried_over(design.to_dict(), kept.record))


def holding(job: Job, kept: Kept, letter: str) -> Job:
    """The job as if its brief held the parts of a stored design, which it calls by this `letter`."""
    job.must_be_a_conveyor()
    before = carried.read(job.files[CARRIED]) if CARRIED in job.files else {}
    content = carried.written(before | carried.holding(kept.record, kept.tables, letter))
    return replace(job, files={**job.files, CARRIED: content}, settings=(*job.settings, f"{revision.name}={letter}"))


def on_parts_of(kept: Kept, job: Job, letter: str) -> Results:
    """A project's brief of today on a stored design's parts."""
    return results_for(holding(job, kept, letter or STORED))
