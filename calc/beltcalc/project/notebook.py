"""What can be told of a project's notebook without running it."""

import json
import os
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

_DATA = "png|jpe?g|svg|pdf|csv|tsv|txt|dat|json|xlsx|ya?ml|toml|npy|npz|py"
_NAMED = re.compile(rf"""["'(<]([^"'()<>\n]{{1,200}}\.(?:{_DATA}))["') >]""", re.IGNORECASE)
_OUTPUTS = ("build", "revisions", "results.json")


def _sources(notebook: bytes, *kinds: str) -> list[str]:
    try:
        return ["".join(cell["source"]) for cell in json.loads(notebook)["cells"] if cell["cell_type"] in kinds]
    except (ValueError, KeyError, TypeError, RecursionError):  # whatever runs it refuses it
        return []


def extends_the_conveyor(notebook: bytes) -> bool:
    """Whether it is a copy of `notebooks/conveyor.ipynb`."""
    code = "\n".join(_sources(notebook, "code"))
    return bool(re.search(r"(?m)^\s*from beltcalc\.pipeline\.notebook import", code))


def files_named(notebook: bytes, folder: Path) -> Iterator[Path]:
    """The project's pictures, data and modules that it names. They are inputs, which a revision keeps."""
    modules = re.findall(r"(?m)^\s*(?:from|import) +(\w+)", "\n".join(_sources(notebook, "code")))
    names = [name for source in _sources(notebook, "code", "markdown") for name in _NAMED.findall(source)]
    for name in dict.fromkeys([*names, *map(unquote, names), *(f"{each}.py" for each in modules)]):
        parts = Path(name.replace("\\", "/")).parts
        if parts[0] in _OUTPUTS or any(each.startswith((".", "/")) or "\0" in each or ":" in each for each in parts):
            continue
        if os.path.isfile(path := folder.joinpath(*parts)):  # noqa: PTH113  (which also takes a name that is too long)
            yield path
