"""What an output folder was built from, so that a build can skip whatever has not changed."""

import hashlib
import itertools
import json
import os
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from beltcalc.disk import move, writing
from beltcalc.errors import InputError
from beltcalc.project.files import read_file, sha256
from beltcalc.resources import CATALOGS, NOTEBOOK, PACKAGE, TEMPLATES

STAMP = ".beltcalc.json"


def digest(parts: Iterable[str | bytes]) -> str:
    hashed = hashlib.sha256()
    for part in parts:
        hashed.update(hashlib.sha256(part if isinstance(part, bytes) else part.encode(errors="surrogatepass")).digest())
    return hashed.hexdigest()


def of_files(files: Mapping[str, bytes]) -> str:
    return digest(part for name in sorted(files) for part in (name, files[name]))


def installation() -> tuple[str, str]:
    """Digests of all that a calculation depends on in this installation, and of the templates.

    The first includes the time of a file of the installation, so a stamp that arrives from elsewhere never matches.
    """
    code = sorted([*PACKAGE.rglob("*.py"), *PACKAGE.glob("*/*.json"), *CATALOGS.iterdir(), NOTEBOOK])
    packages = sorted(
        each.name for path in sys.path if path.endswith("-packages") for each in Path(path).glob("*.dist-info")
    )
    here = [sys.version, str(PACKAGE), str(NOTEBOOK.stat().st_ctime_ns), *packages]
    templates = sorted(path for path in TEMPLATES.rglob("*") if path.is_file())
    return digest([*here, *(path.read_bytes() for path in code)]), digest(
        part for path in templates for part in (path.name, path.read_bytes())
    )


def stamped(files: Mapping[str, bytes], **entries: Any) -> dict[str, bytes]:
    """The outputs, and a stamp that holds their hashes beside `entries`."""
    outputs = {name: sha256(content) for name, content in files.items()}
    return {**files, STAMP: json.dumps(entries | {"outputs": outputs}).encode()}


def read_stamp(folder: Path) -> dict[str, Any]:
    try:
        stamp = json.loads(read_file(folder / STAMP, folder))
    except (InputError, ValueError, RecursionError):
        return {}
    return stamp if isinstance(stamp, dict) else {}


def set_aside(folder: Path, name: str) -> list[str]:
    """Renames an output that its user has changed since it was written. Returns a warning if so."""
    path, stamp = folder / name, read_stamp(folder)
    if not (isinstance(stamp.get("outputs"), dict) and path.is_file()) or intact(folder, stamp, [name]):
        return []
    places = (path.with_stem(f"{path.stem}-edited-{number}") for number in itertools.count(1))
    with writing(folder):
        move(path, place := next(each for each in places if not os.path.lexists(each)))
    return [f"{path} was changed after the last build, and is kept as {place.name}"]


def intact(folder: Path, stamp: Mapping[str, Any], names: Iterable[str]) -> dict[str, bytes] | None:
    """The named outputs, if each is still as the stamp has it."""
    try:
        files = {name: read_file(folder / name, folder, 2**30) for name in names}
    except InputError:
        return None
    return files if all(stamp["outputs"].get(name) == sha256(content) for name, content in files.items()) else None
