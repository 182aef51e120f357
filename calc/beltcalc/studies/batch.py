"""A plant: a conveyor for each row of a table, on top of one project's parameters."""

import os
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from beltcalc.catalog import Catalog
from beltcalc.errors import BeltcalcError, InputError, Problem, shorten
from beltcalc.pipeline import direct
from beltcalc.pipeline.attachments import parameters_yaml
from beltcalc.pipeline.cache import STAMP
from beltcalc.pipeline.job import Job
from beltcalc.pipeline.products import empty_dossier
from beltcalc.project.brief import Brief
from beltcalc.project.carried import carry_over
from beltcalc.project.files import PARAMETERS, REFERENCE, must_stay_inside, read_file
from beltcalc.project.parameters import faults
from beltcalc.project.revisions import History
from beltcalc.project.survey.sections import lay_out
from beltcalc.project.survey.source import Source
from beltcalc.project.values.quantity import read_text
from beltcalc.project.values.tree import Node
from beltcalc.record.results import Record, load
from beltcalc.studies.equipment_list import EquipmentList, Row, read_list
from beltcalc.studies.list_kinds import must_have_its_figures
from beltcalc.studies.parallel import Order, build_all

MOST_CONVEYORS = 2000
DEVICES = r"(?i)con|prn|aux|nul|(com|lpt)[0-9¹²³]"  # Windows allows no folder of such a name


@dataclass
class Conveyor:
    line: int
    name: str
    folder: str = ""
    job: Job | None = None
    error: BeltcalcError | None = None
    record: Record | None = None  # only the parts that the summary prints
    was_current: bool = False
    warnings: list[str] = field(default_factory=list)


def read_plant(
    job: Job, table: Path, notes: list[str] | None = None, doubts: list[str] | None = None
) -> list[Conveyor]:
    """A fault in the header or the project refuses the whole plant; a fault in a row is that conveyor's own.

    `notes` gets what was made of the columns and which rows were skipped, and `doubts` what may be misread.
    """
    job.must_be_a_conveyor()
    job.must_be_trusted()
    empty_dossier(job)
    base, catalog = direct.validated(job, whole=False)
    listed = read_list(read_file(table), str(table), base)
    if not 0 < len(listed.rows) <= MOST_CONVEYORS:
        message = f"has {len(listed.rows)} conveyors: give from 1 to {MOST_CONVEYORS}"
        raise InputError([Problem(message, file=str(table)), *map(Problem, listed.notes)])
    found = list(map(str, listed.doubts))
    conveyors: dict[str, Conveyor] = {}
    for row in listed.rows:
        name = row.name or f"row {row.line}"
        conveyor = Conveyor(row.line, "".join(filter(str.isprintable, name)), _folder_name(name) or f"row-{row.line}")
        try:
            if twin := conveyors.get(conveyor.folder.lower()):
                raise InputError(f"{shorten(name)} is also the name in row {twin.line}: give each conveyor its own")
            if row.fault:
                raise InputError(row.fault)
            brief = _brief(base, catalog, listed, row, str(table), job.surveys)
            conveyor.job = _job(job, brief, row, conveyor.name)
            found += [str(each) for each in brief.warnings() if each.file == str(table)]
        except InputError as error:
            conveyor.error = _in_row(error, table, conveyor)
        conveyors[conveyor.folder.lower() if not twin else f"/{conveyor.line}"] = conveyor
    for wanted, lines in ((notes, listed.notes), (doubts, found)):
        if wanted is not None:
            wanted += lines
    return list(conveyors.values())


def _folder_name(name: str) -> str:
    folder = re.sub(r"[^\w]+", "-", unicodedata.normalize("NFC", name)).strip("-")[:60]
    if re.fullmatch(DEVICES, folder):
        folder += "-"
    try:
        os.fsencode(folder)
    except UnicodeEncodeError:  # the locale lacks a letter, so the folder gets the bytes that it has in any other
        return os.fsdecode(folder.encode())
    return folder


def _in_row(error: BeltcalcError, table: Path, conveyor: Conveyor) -> BeltcalcError:
    place = f"{table}, row {conveyor.line}"
    if not isinstance(error, InputError):
        return type(error)(f"{place}: {error}")
    own = (str(table), "")
    return InputError(
        replace(each, file=place, line=0)
        if each.file in own or each.file.endswith(PARAMETERS)
        else replace(each, file=f"{place}: {each.file}")
        for each in error.problems
    )


def _brief(base: Brief, catalog: Catalog, listed: EquipmentList, row: Row, file: str, surveys: Source) -> Brief:
    brief, problems = base.copy(), list[Problem]()
    marks = replace(listed.marks, commas=listed.marks.commas or base.marks.commas or base.marks.declared == ",")
    for column, node in row.cells.items():
        if column.role == "parameter":
            brief.set(column.name, node, file, problems, marks, column.unit)
    for name, value in row.settings.items():
        brief.set(name, Node(value, row.line), file, problems, marks)
    must_have_its_figures(row.words, {*brief.given, *(column.name for column in row.cells)})
    problems += lay_out(brief, surveys)
    problems += carry_over(brief, surveys)
    if problems := problems + faults(brief, catalog, lacking=not problems):
        raise InputError(problems)
    return brief


def _job(job: Job, brief: Brief, row: Row, title: str) -> Job:
    document = {"title": title, "subtitle": ""}
    for column, node in row.cells.items():
        if column.role == "document":
            document[column.name.partition(".")[2]] = read_text(str(node.content))
    files = {name: content for name, content in job.files.items() if name != REFERENCE}
    return replace(job, files=files | {PARAMETERS: parameters_yaml(brief.passed_on())}, settings=(), document=document)


def build_plant(
    conveyors: Sequence[Conveyor],
    table: Path,
    folder: Path,
    formats: Sequence[str],
    jobs: int,
    finished: Callable[[Conveyor], None],
) -> None:
    ready = [each for each in conveyors if each.job]
    for each in ready:
        must_stay_inside(folder / each.folder, folder)
    orders = [Order(each.job, folder / each.folder, formats, History()) for each in ready if each.job]
    for index, outcome in build_all(orders, jobs):
        conveyor = ready[index]
        if isinstance(outcome, BeltcalcError):
            conveyor.error = _in_row(outcome, table, conveyor)
        else:
            path = outcome.folder / "results.json"
            conveyor.record = _essentials(load(path.read_bytes(), str(path)))
            conveyor.was_current, conveyor.warnings = outcome.was_current, outcome.warnings
        finished(conveyor)


def stale_folders(conveyors: Sequence[Conveyor], folder: Path) -> list[Path]:
    """The outputs of earlier runs for rows that are now gone or faulty. They are the user's to delete."""
    current = {each.folder.lower(): folder / each.folder for each in conveyors if each.record}

    def is_current(path: Path) -> bool:
        """A disk that ignores case keeps a folder's first spelling, and some take its accents apart."""
        own = current.get(unicodedata.normalize("NFC", path.name).lower())
        return own is not None and own.samefile(path)

    return sorted(path.parent for path in folder.glob(f"*/{STAMP}") if not is_current(path.parent))


def _essentials(record: Record) -> Record:
    """A plant's memory must not grow with its steps."""
    about = record["about"]
    parts = [each for part in record["components"] for each in (*part["ratings"], part["designation"]) if each]
    names = {each["var"] for each in (*parts, *about["brief"], *about["key_results"])}
    names |= {"power.governing"} & record["values"].keys()
    checks = [
        {"name": check["name"], "passed": check["passed"], "title": check["title"]}
        for check in record["checks"]
        if not check["passed"]
    ]
    kept = {
        "values": {name: record["values"][name] for name in names},
        "checks": checks,
        "open_items": [None] * len(record["open_items"]),
    }
    return kept | {"status": record["status"], "components": record["components"]}
