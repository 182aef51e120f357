"""What can be told of a project's notebook without running it."""

import fnmatch
import itertools
import json
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

_DATA: tuple[str, ...] = (
    ".png",
    ".jpg",
    ".jpeg",
    ".gif",
    ".svg",
    ".pdf",
    ".csv",
    ".tsv",
    ".txt",
    ".dat",
    ".json",
    ".xlsx",
    ".xls",
)
_DATA += (".yaml", ".yml", ".toml", ".npy", ".npz", ".parquet", ".py")
_QUOTED = re.compile(r"""(?=["']([^"'\n]{1,200})["'])""")
_LINKED = re.compile(r"""["'(<]([^"'()<>\n]{1,200}\.\w{2,7})["') >]""")
_IMPORT = re.compile(r"(?m)^\s*(?:from|import) +(.+)")
_MOST_FOLDERS, _LONGEST_MODULE = 500, 2**20
_OUTPUTS = ("build", "revisions", "results.json")


def _sources(notebook: bytes, *kinds: str) -> list[str]:
    try:
        content = json.loads(notebook)
        cells = [cell for part in content.get("worksheets", [content]) for cell in part["cells"]]  # as in format 3
        return ["".join(cell.get("input", cell.get("source"))) for cell in cells if cell["cell_type"] in kinds]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):  # whatever runs it refuses it
        return []


def extends_the_conveyor(notebook: bytes) -> bool:
    """Whether it is a copy of `notebooks/conveyor.ipynb`."""
    code = "\n".join(_sources(notebook, "code"))
    return bool(re.search(r"(?m)^\s*from beltcalc\.pipeline\.notebook import", code))


def spells(notebook: bytes, name: str) -> bool:
    """Whether its code has this name in quotes."""
    return any(name in _QUOTED.findall(source) for source in _sources(notebook, "code"))


def files_named(notebook: bytes, folder: Path) -> Iterator[Path]:
    """The project's pictures, data and modules that it names. They are inputs, which a revision keeps.

    A name in quotes may be that of a folder, or a pattern. The modules' own code is read too.
    """
    if not (waiting := _sources(notebook, "code")) and not _sources(notebook, "markdown"):
        return
    names = [name for source in _sources(notebook, "markdown") for name in _LINKED.findall(source)]
    names += [unquote(each) for each in names]
    left = dict(_candidates(folder))
    while True:
        code, waiting = "\n".join(waiting), []
        names += _QUOTED.findall(code)
        modules = {word for line in _IMPORT.findall(code) for word in re.findall(r"\w+", line)}
        for name in _matching(left, names, modules):
            yield (path := left.pop(name))
            if name.endswith(".py"):
                with suppress(OSError), path.open("rb") as module:
                    waiting.append(module.read(_LONGEST_MODULE).decode(errors="replace"))
        if not waiting:
            return
        names = []


def _candidates(folder: Path) -> Iterator[tuple[str, Path]]:
    """Not the outputs, what is hidden, or a Python environment."""
    for parent, folders, names in itertools.islice(os.walk(folder), _MOST_FOLDERS):
        if "pyvenv.cfg" in names:
            folders.clear()
            continue
        skipped = _OUTPUTS if parent == str(folder) else ()
        folders[:] = sorted(each for each in folders if each[0] != "." and each not in (*skipped, "__pycache__"))
        for name in sorted(names):
            if name[0] != "." and name not in skipped and name.lower().endswith(_DATA):
                path = Path(parent, name)
                if path.is_file():
                    yield path.relative_to(folder).as_posix(), path


def _matching(files: Iterable[str], names: Iterable[str], modules: set[str]) -> list[str]:
    paths = {re.sub(r"\\+", "/", each).removeprefix("./").rstrip("/") for each in names}
    # A pattern must end in a type of file: few other strings with a star or a field do.
    fields = (re.sub(r"\{[^{}]*\}|%[sd]", "*", each) for each in paths)
    patterns = [each for each in fields if "*" in each and each.lower().endswith(_DATA)]

    def is_named(file: str) -> bool:
        parts = file.split("/")
        if file.endswith(".py") and parts[0].removesuffix(".py") in modules:
            return True
        is_in_a_folder = any("/".join(parts[:end]) in paths for end in range(1, len(parts)))
        return is_in_a_folder or file in paths or any(fnmatch.fnmatchcase(file, each) for each in patterns)

    return list(filter(is_named, files))
