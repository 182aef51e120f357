"""All that the page shows of a project at one moment. A state never changes, so a page is never of two moments."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from beltcalc.catalog import Catalog
from beltcalc.errors import BeltcalcError, InputError, Problem
from beltcalc.pipeline import direct
from beltcalc.pipeline.cautions import cautions
from beltcalc.pipeline.check import results_for
from beltcalc.pipeline.job import Job
from beltcalc.project.document import Document
from beltcalc.project.files import DOCUMENT
from beltcalc.project.revisions import History
from beltcalc.record.results import Record
from beltcalc.workbench.saving.outline import Entry, Outline


@dataclass(frozen=True, eq=False)
class Design:
    job: Job
    record: Record
    catalog: Catalog
    cautions: list[str]
    kept: dict[Any, Any] = field(default_factory=dict)  # what pages have made of it, such as its figures


@dataclass(frozen=True)
class Refusal:
    """What was typed into a field and not saved. Without problems, the file changed there in the meantime."""

    typed: Entry
    problems: tuple[Problem, ...]


@dataclass(frozen=True)
class State:
    job: Job  # the files, as they were last read
    version: int = 0
    outlines: Mapping[str, Outline] = field(default_factory=dict)  # the last that could be read, by file
    document: Document = field(default_factory=Document)
    history: History = field(default_factory=History)
    design: Design | None = None  # the last good one
    is_calculating: bool = False
    unread: tuple[Problem, ...] = ()  # why the folder cannot be read
    faults: tuple[Problem, ...] = ()  # why its files give no design
    document_faults: tuple[Problem, ...] = ()  # or no dossier
    change: Mapping[str, Any] | None = None  # from the design before
    is_from_outside: bool = False  # whether another program made that change
    refused: Mapping[tuple[str, str], Refusal] = field(default_factory=dict)  # by file and name
    notice: tuple[Problem | None, ...] = ()  # why the last action, which had no field, was not carried out
    noticed: Mapping[str, Entry] = field(default_factory=dict)  # what it gave, until the brief changes
    can_undo: bool = False

    @property
    def problems(self) -> tuple[Problem, ...]:
        return self.unread or self.faults

    @property
    def is_current(self) -> bool:
        """Whether the design is that of the files."""
        return self.design is not None and not self.is_calculating and not self.problems


def has_same_inputs(first: Job, second: Job) -> bool:
    return {**first.files, DOCUMENT: b""} == {**second.files, DOCUMENT: b""}


def design_of(job: Job) -> Design:
    """The dossier's study of alternatives is left out: it takes seconds, and the page has its own."""
    if job.has_own_notebook:
        record = results_for(job).to_dict()
        return Design(job, record, direct.validated(job)[1] if job.is_a_conveyor else Catalog(), cautions(job, record))
    brief, catalog = direct.validated(job)
    return Design(job, direct.calculate(brief, catalog, "none").to_dict(), catalog, cautions(job))


def problems_of(error: Exception) -> tuple[Problem, ...]:
    if isinstance(error, InputError):
        return error.problems
    if isinstance(error, BeltcalcError | OSError):
        return (Problem(str(error)),)
    return (Problem(f"beltcalc itself failed ({type(error).__name__}: {error}). Report that, with the project."),)
