"""A new project: the commented starter, or a copy of an example."""

import json
from pathlib import Path

from beltcalc import resources
from beltcalc.disk import move, staged, writing
from beltcalc.errors import InputError, Problem, shorten
from beltcalc.project.files import NOTEBOOK, PARAMETERS, read_project
from beltcalc.project.schema import schema
from beltcalc.resources import EXAMPLES

STARTER = "starter"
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


def create(folder: Path, example: str = STARTER, *, with_notebook: bool = False) -> list[str]:
    if example not in examples():
        raise InputError(Problem(f"{shorten(example)} is not one of: {', '.join(examples())}", "--from"))
    if not is_new(folder):
        raise InputError(
            Problem("is not an empty folder, and nothing is overwritten: give a new name", file=str(folder))
        )
    files = read_project(EXAMPLES / example) | {
        path.name: path.read_bytes() for path in (EXAMPLES / example).glob("*.csv")
    }
    if with_notebook:
        files.setdefault(NOTEBOOK, _notebook())
    if NOTEBOOK not in files:  # or else an editor would mark the notebook's names as unknown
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
