"""A new project: the commented starter, or a copy of an example or of another project."""

import json
from contextlib import suppress
from pathlib import Path

from beltcalc import resources
from beltcalc.catalog import Catalog
from beltcalc.conveyor.surveyed import survey
from beltcalc.disk import move, staged, writing
from beltcalc.errors import InputError, Problem, shorten
from beltcalc.project.blocks import rewritten
from beltcalc.project.files import DOCUMENT, NOTEBOOK, PARAMETERS, REFERENCE, read_project
from beltcalc.project.parameters import brief_from_yaml
from beltcalc.project.schema import schema
from beltcalc.project.survey.source import Source
from beltcalc.resources import EXAMPLES

STARTER = "starter"
OF_ONE_JOB = ("as_built", "accepted", "measurements", "standard")  # in a brief
OF_ONE_COVER = ("title", "subtitle", "client", "job", "number", "date", "prepared", "checked", "approved")
SCHEMA = "parameters.schema.json"


def examples() -> list[str]:
    return sorted(path.parent.name for path in EXAMPLES.glob(f"*/{PARAMETERS}"))


def conveyor_examples() -> dict[str, bytes]:
    """The brief of each example that needs no notebook of its own."""
    names = (name for name in examples() if not (EXAMPLES / name / NOTEBOOK).exists())
    return {name: (EXAMPLES / name / PARAMETERS).read_bytes() for name in names}


def is_new(folder: Path) -> bool:
    return not folder.exists() or (folder.is_dir() and all(each.name.startswith(".") for each in folder.iterdir()))


def _notebook() -> bytes:
    """The conveyor's notebook, which in Jupyter reads the brief beside it."""
    return resources.NOTEBOOK.read_bytes().replace(rb"project_folder = \"\"", rb"project_folder = \".\"")


def _for_another_job(source: Path, files: dict[str, bytes]) -> dict[str, bytes]:
    """A firm's criteria, tables, text and letterhead, with any survey that its brief names, so that it builds."""
    brief = rewritten(files[PARAMETERS], str(source / PARAMETERS), OF_ONE_JOB)
    files = {name: content for name, content in files.items() if name != REFERENCE} | {PARAMETERS: brief}
    if DOCUMENT in files:
        files[DOCUMENT] = rewritten(files[DOCUMENT], str(source / DOCUMENT), OF_ONE_COVER)
    with suppress(InputError):  # which the new project's first check reports
        given = brief_from_yaml(brief, PARAMETERS, Catalog(), whole=False, is_open=NOTEBOOK in files).given
        files.update([Source(source).read(str(given[survey.name].value))] if survey.name in given else [])
    return files


def create(folder: Path, example: str = STARTER, *, with_notebook: bool = False) -> list[str]:
    """`example` may also be the path of a project."""
    source = EXAMPLES / example if example in examples() else Path(example)
    if not (example and source.is_dir()):
        message = f"{shorten(example)} is no project's folder, and is not one of: {', '.join(examples())}"
        raise InputError(Problem(message, "--from"))
    if not is_new(folder):
        raise InputError(
            Problem("is not an empty folder, and nothing is overwritten: give a new name", file=str(folder))
        )
    files = read_project(source)
    if example in examples():
        files |= {path.name: path.read_bytes() for path in source.glob("*.csv")}
    else:
        files = _for_another_job(source, files)
    if with_notebook:
        files.setdefault(NOTEBOOK, _notebook())
    if NOTEBOOK not in files:  # or else an editor would mark the notebook's names as unknown
        if example in examples():
            files[PARAMETERS] = f"# yaml-language-server: $schema={SCHEMA}\n".encode() + files[PARAMETERS]
        files[SCHEMA] = json.dumps(schema(), ensure_ascii=False).encode()
    if not (folder / ".gitignore").exists():
        files[".gitignore"] = b"build/\nrevisions/.*\n"
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with staged(folder, files) as new:
            for path in list(new.iterdir()):
                move(path, folder / path.name)
    return sorted(name for name in files if not name.startswith("."))
