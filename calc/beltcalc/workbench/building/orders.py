"""What can be ordered, and the one way in which it differs from the command: it does not wait for the notebook."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from beltcalc.errors import BuildError
from beltcalc.pipeline.build import CALCULATION, OUTPUTS, build_job, output_folder
from beltcalc.pipeline.check import results_for
from beltcalc.pipeline.job import Job, Progress
from beltcalc.pipeline.products import Making
from beltcalc.project.files import looks_at
from beltcalc.project.revisions import FOLDER
from beltcalc.record.results import dump
from beltcalc.sheet import _

Files: TypeAlias = Mapping[str, bytes]
Runner: TypeAlias = Callable[[Job], Callable[[], Files]]  # starts a job's notebook, and gives a way to wait for it
Maker: TypeAlias = Callable[[Job, Files | None, Progress], Making]

RESULTS = CALCULATION[0]
FIRST_STAGES = (_("Validating the project"), _("Running the notebook"))  # as the pipeline says them


class MakingAhead(Making):
    """Prints from the direct calculation while the notebook runs. The pages stand only if that gives the same bytes."""

    def __init__(self, run: Runner, job: Job, calculated: Files | None, progress: Progress, **options: Any) -> None:
        self._notebook = None
        if not calculated and not job.has_own_notebook:
            self._notebook = run(job)
            progress(FIRST_STAGES[1])
            calculated = dict.fromkeys(CALCULATION, b"") | {RESULTS: dump(results_for(job, "dossier").to_dict())}
        super().__init__(job, calculated, progress, **options)

    def outputs(self, *arguments: Any, **options: Any) -> dict[str, bytes]:
        files = super().outputs(*arguments, **options)
        if self._notebook is None:
            return files
        if (calculated := self._notebook())[RESULTS] == files[RESULTS]:
            return files | dict(calculated)
        with Making(self.job, calculated, self.progress) as again:
            if again.record["status"] != self.record["status"]:  # on which a release has been decided
                raise BuildError("the notebook's verdict is not the workbench's: start the workbench again")
            files = again.outputs(*arguments, **options)
        self.record, self.report, self.warnings = again.record, again.report, again.warnings
        return files


def dossier_of(project: Path, letter: str) -> str:
    """The path of a revision's dossier within its project."""
    paths = [f"{FOLDER}/{letter}/{name}" for name in OUTPUTS if name.startswith("dossier.")]
    return next((path for path in paths if (project / path).exists()), paths[0])


@dataclass(frozen=True)
class Made:
    files: Sequence[str] = ()  # by their paths within the project
    warnings: Sequence[str] = ()
    revision: str = ""
    looks: Sequence[tuple[Path, int, int]] = ()  # of a build's files, which a later build may replace


@dataclass(frozen=True)
class Build:
    job: Job
    formats: Sequence[str]

    def carry_out(self, progress: Progress, maker: Maker) -> Made:
        built = build_job(self.job, output_folder(self.job, None), self.formats, progress, maker=maker)
        files = [f"{built.folder.name}/{name}" for name in built.outputs]
        return Made(files, built.warnings, looks=looks_at(self.job.folder / name for name in files))


@dataclass(frozen=True)
class Release:
    job: Job
    note: str
    date: str
    allow_failing: bool
    formats: Sequence[str] = ("pdf",)

    def carry_out(self, progress: Progress, maker: Maker) -> Made:
        from beltcalc.archive.release import release

        folder, _report, warnings = release(self.job, self.note, self.date, self.allow_failing, progress, maker)
        if folder is None:
            return Made((), warnings)
        return Made([dossier_of(self.job.folder, folder.name)], warnings, folder.name)
