"""A plant's revision: its own files, and within it a whole revision of each conveyor."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from beltcalc.archive import release, stored
from beltcalc.disk import move, staged, write_file
from beltcalc.errors import InputError, Problem
from beltcalc.pipeline.as_built import Kept
from beltcalc.pipeline.attachments import tables_used
from beltcalc.pipeline.build import Built
from beltcalc.pipeline.changes import changes_between
from beltcalc.pipeline.check import results_for
from beltcalc.pipeline.job import Job
from beltcalc.pipeline.products import Making
from beltcalc.project import revisions
from beltcalc.project.files import must_stay_inside, read_file, sha256
from beltcalc.project.revisions import LARGEST, History
from beltcalc.record.plant import FOLDER, PLANT
from beltcalc.studies.batch import Conveyor, build_plant, read_plant
from beltcalc.studies.parallel import Order
from beltcalc.studies.plant_summary import Plant, files_of

Side = Mapping[str, Callable[[], Kept]]  # the conveyors of a plant by name, each opened when it is wanted


def _freeze(entry: Mapping[str, str], order: Order) -> Built:
    with Making(order.job, None, lambda _stage: None) as making:
        files = release.revision_files(order.job, making, order.history or History(), entry)
    for name, content in files.items():
        write_file(order.folder / name, content)
    return Built(order.folder, list(files), making.report, making.warnings, False)


def release_plant(
    plant: Plant, note: str, date: str, allow_failing: bool, jobs: int, finished: Callable[[Conveyor], None]
) -> tuple[Path | None, list[str]]:
    """The new revision's folder, or None if a row is refused or a failing design was not allowed; and any warnings."""
    job, table = plant.job, read_file(plant.table)
    with (
        release.next_revision(job, note, date) as (entry, history, warnings),
        staged(job.folder / revisions.FOLDER, {}) as new,
    ):
        if not any(each.error for each in plant.conveyors):
            build_plant(job, plant.conveyors, plant.table, new / FOLDER, (), jobs, finished, partial(_freeze, entry))
        status = plant.record()["status"]
        if any(each.error for each in plant.conveyors) or (status != "pass" and not allow_failing):
            return None, []
        files = files_of(plant, history, warnings, entry, FOLDER + "/")
        files |= {f"inputs/{name}": content for name, content in {**job.files, plant.table.name: table}.items()}
        for name, content in files.items():
            write_file(new / name, content)
        paths = (path for path in sorted(new.rglob("*")) if path.is_file())
        hashes = {path.relative_to(new).as_posix(): sha256(read_file(path, largest=LARGEST)) for path in paths}
        manifest = revisions.sealed_hashes(hashes, **entry, status=status, packages=release.packages())
        for name, content in {revisions.MANIFEST: manifest, **revisions.GIT_ATTRIBUTES}.items():
            write_file(new / name, content)
        move(new, folder := job.folder / revisions.FOLDER / entry["letter"])
    return folder, warnings


def stored_plant(path: Path) -> dict[str, Any] | None:
    """What a revision or an output folder says of its plant, if it has one."""
    if not (path.is_dir() and (path / "results.json").is_file()):
        return None
    plant: dict[str, Any] | None = stored.open_results(path).get(PLANT)
    return plant


def whole(path: Path) -> Path:
    """The folder of a plant's report or results, which lack its conveyors' own. Any other path stays."""
    if not (path.suffix.lower() in (".pdf", ".json") and (plant := stored.open_design(path).record.get(PLANT))):
        return path
    if stored_plant(path.parent) != plant or not all(each.is_dir() for _name, each in folders_of(path.parent, plant)):
        message = "is a plant's, and lacks the conveyors' own results: give the folder that it was written in"
        raise InputError(Problem(message, file=str(path)))
    return path.parent


def folders_of(path: Path, plant: Mapping[str, Any]) -> Iterator[tuple[str, Path]]:
    for line in plant["conveyors"]:
        if line["status"] != "refused":
            must_stay_inside(folder := path / line["folder"], path)
            yield line["name"], folder


def worked(job: Job) -> Kept:
    """A project's design, in the form of a stored one."""
    return Kept(record := results_for(job).to_dict(), tables_used(job, record))


def side_of(path: Path, table: Path | None, other: Mapping[str, Any] | None, trust: bool) -> Side:
    """A project is taken with `table`, or else with the one of the name that the `other` side has."""
    if plant := stored_plant(path):
        return {name: partial(stored.open_design, folder) for name, folder in folders_of(path, plant)}
    job = Job.open(path, trust=trust)
    if table is None and not (other and (table := job.folder / Path(other["table"]).name).is_file()):
        raise InputError(Problem("is compared with a plant: name its equipment list with --table", file=str(path)))
    assert table is not None
    conveyors = read_plant(job, table)
    if problems := [
        problem for each in conveyors if isinstance(each.error, InputError) for problem in each.error.problems
    ]:
        raise InputError(problems)
    return {each.name: partial(worked, each.job) for each in conveyors if each.job}


def compared(old: Side, new: Side) -> Iterator[tuple[str, Kept, Kept, dict[str, Any]]]:
    """Each conveyor that both have, with its two designs and what changed."""
    for name in filter(old.__contains__, new):
        before, after = old[name](), new[name]()
        yield name, before, after, changes_between(before, after)
