"""What the cells of `notebooks/conveyor.ipynb` call. Users have copies of it, so its names and arguments stay."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from beltcalc.catalog import Catalog
from beltcalc.conveyor.options import alternatives
from beltcalc.disk import write_file
from beltcalc.dossier.writers import jupyter
from beltcalc.errors import InputError
from beltcalc.pipeline import direct
from beltcalc.pipeline.job import Job
from beltcalc.pipeline.kernel import dotted_names
from beltcalc.pipeline.own import host
from beltcalc.project.brief import Brief, nested
from beltcalc.project.carried import with_held_rows
from beltcalc.project.catalogues import read_catalog
from beltcalc.project.files import CARRIED, PARAMETERS, read_project
from beltcalc.project.parameters import brief_from_data, is_section
from beltcalc.project.survey.source import Source
from beltcalc.record.additions import END, AddedChecks
from beltcalc.record.results import Record, dump

if TYPE_CHECKING:
    from beltcalc.pipeline.own.sheet import Sheet
    from beltcalc.pipeline.own.work import Work

EXAMPLE = {"duty": {"capacity": "450 t/h"}, "material": {"name": "Salt, common dry, fine"}, "route": {"length": "40 m"}}
SETTINGS = ("results_file", "project_folder", "tables_folder", "before_parameters", "calculation")

dotted_names.accept()  # here, since importing this is all that copies of the notebook do before their parameters


def parameters_in(namespace: Mapping[str, Any], before: set[str]) -> dict[str, Any]:
    """Every plain value set since `before`, so that a misspelt name is refused, where papermill would only warn.

    A build says which names it has given, and so a project's cells may set others.
    """
    folder = host.build_folder()
    given = json.loads((folder / host.GIVEN).read_bytes()) if folder else None
    sections = {
        name: value
        for name, value in namespace.items()
        if (
            name not in before
            if given is None
            else name in given or (is_section(name) and isinstance(value, dict | list))
        )
        and name not in SETTINGS
        and not name.startswith("_")
        and isinstance(value, dict | list | str | int | float)
        and value not in ({}, [])
    }
    return dotted_names.overridden(sections, namespace.get(dotted_names.KEPT_IN, {}))


def _catalog(project_folder: str, tables_folder: str) -> Catalog:
    if build := host.build_folder():
        project_folder, tables_folder = "", str(build / host.TABLES) * (build / host.TABLES).is_dir()
    if tables_folder:
        return Catalog.from_files({path.name: path.read_bytes() for path in Path(tables_folder).iterdir()})
    return read_catalog(read_project(Path(project_folder))) if project_folder else Catalog()


class Calculation:
    """Validates the parameters and settles the design. `stage` displays a part of it, and `sheet` adds to it."""

    def __init__(self, parameters: Mapping[str, Any], project_folder: str = "", tables_folder: str = "") -> None:
        self._work: Work | None = None
        self._brief: Brief | None = None
        self._after, self._file, self._is_projects = 0, "", False
        self._studied: list[Any] | None = None
        self._stages: Mapping[str, slice] = {}
        build = host.build_folder()
        if (
            build and (build / host.DESIGN).exists()
        ):  # a stored machine, which the build has checked with its parts held
            self._design: Record = json.loads((build / host.DESIGN).read_bytes())
            self._parameters = parameters
        else:
            self._settle(parameters, project_folder, _catalog(project_folder, tables_folder))
        if build:
            self._begin_work()

    def _settle(self, parameters: Mapping[str, Any], project_folder: str, catalog: Catalog) -> None:
        if not parameters and project_folder:
            job = Job.open(Path(project_folder))
            parameters, self._is_projects = nested(direct.validated(job, is_open=True)[0].passed_on()), True
            host.show([jupyter.remark(f"The parameters are those of {PARAMETERS}.")])
        elif not parameters:
            host.show([jupyter.remark("No parameters were given, so the three-line example is worked.")])
        held = (host.build_folder() or Path()) / CARRIED  # which a build hands over
        files = {CARRIED: held.read_bytes()} if held.exists() and (host.build_folder() or not project_folder) else {}
        source = Source(Path(project_folder), files)
        self._brief = brief_from_data(parameters or EXAMPLE, catalog, source, is_open=True)
        catalog = with_held_rows(self._brief.tables, catalog)
        self._parameters, self._catalog = nested(self._brief.added), catalog
        sheet = direct.settle(self._brief, Catalog(catalog.own))
        self._stages, passes = sheet.conveyor.stages, sheet.iteration.number + 1
        self._design = direct.close(sheet, self._brief, "none").to_dict()
        host.show([jupyter.remark(f"The parameters are valid, and the design settles in {passes} passes.")])

    def _begin_work(self) -> "Work":
        from beltcalc.pipeline.own.work import Work

        if self._work is None:
            self._work = Work(self._design)
            self._work.inputs.offer(self._parameters)
            self._work.move_to(self._after)
            self._work.file = Path(self._file) if self._file else None
            if shell := host.shell():
                shell.events.register("pre_run_cell", self._take_back)
                shell.events.register("post_run_cell", self._show_added)
        return self._work

    def _take_back(self, _request: object) -> None:
        if self._work and (run := host.cell_run()):
            self._work.take_back(run[0])

    def _show_added(self, _result: object) -> None:
        if self._work and host.namespace().get("calculation") is self:
            self._work.show()
            if self._file and self._add_study():  # which steps after `finish` bear on too
                self._work.design = self._design
                self._work.save(Path(self._file))

    @cached_property
    def sheet(self) -> "Sheet":
        """The public sheet. It reads the settled design, and its steps follow the stage that was last displayed."""
        from beltcalc.pipeline.own.sheet import Sheet

        return Sheet._of(self._begin_work())

    def _move_to(self, after: int) -> None:
        self._after = after
        if self._work:
            self._work.show()
            self._work.move_to(after)

    def stage(self, name: str, *, inputs: Sequence[str] = (), results: Sequence[str] = ()) -> None:
        """Display a stage: its main `inputs` and `results`, as far as this design has them, and then all its steps."""
        design, span = self._design, self._stages.get(name, slice(0, 0))
        if name in self._stages:
            # Added steps must not part the design's from their heading.
            steps = enumerate(design["steps"][span.stop :], span.stop)
            self._move_to(next((at for at, step in steps if step["kind"] in ("chapter", "section")), END))
        if bundles := list(jupyter.displays(design, design["steps"][span])):
            host.show([*jupyter.main_values(design, inputs, results), *bundles])
        else:
            host.show([jupyter.remark("This design has no such stage.")])

    def finish(self, results_file: str) -> None:
        """Add the optional study, display the verdict, and write the results."""
        self._move_to(END)
        if not self._file:
            self._refuse_unknown()
            self._add_study()
        self._file = results_file
        if self._work:
            self._work.design = self._design
            record = self._work.save(Path(results_file))
        else:
            write_file(Path(results_file), dump(record := self._design))
        last = max((each.stop for each in self._stages.values()), default=END)
        host.show([*jupyter.displays(self._design, self._design["steps"][last:]), jupyter.verdict(record)])

    def _refuse_unknown(self) -> None:
        """A build does so itself, once the last cell has run. In a project's folder, later cells may yet use a name."""
        if self._brief and not host.build_folder() and not self._is_projects:
            declared = self._work.notes.variables if self._work else {}
            if problems := self._brief.unknown(declared):
                raise InputError(replace(each, file="", line=0) for each in problems)

    def _add_study(self) -> bool:
        """Make it, if it is wanted and the added checks are not those of the last one."""
        if not self._brief or not any(alternatives.asked_in(self._brief.given, "dossier")):
            return False
        added = AddedChecks(self._work.record()) if self._work else None
        if self._studied == (held := [added.checks, added.read] if added else []):
            return False
        self._studied = held
        sheet = direct.settle(self._brief, Catalog(self._catalog.own))
        self._design = direct.close(sheet, self._brief, "dossier", added).to_dict()
        return True
